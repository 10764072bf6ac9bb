"""Reads a run again for each derived variable that its survey found beyond tolerance.

This pass allows for values that were widened or unpacked, and looks for the cause: a skipped
conversion, a wrong sign or a constant factor. A further pass may ask whether time means would fit.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..._blocks.grid import Grid
from ..._blocks.parts import with_variables
from ..._files.series.earlier_storage import earlier_storage
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..._ocean.density.equations import Linear
from ..._ocean.derived.formula import Derived, Setting
from ..compare.blockwise import run_on_blocks
from ..compare.tallies import DerivedJob, Tally, add_tallies
from ..passes import Passes
from ..report.report import FieldReport

_MAY_BE_MEANS = "the records may be unmarked time means, which density does not rule out"


class Result(NamedTuple):
    """What the data say of one variable."""

    tally: Tally
    doubt: str  # Why a difference with no known cause need not be a fault, if it need not


def results(passes: Passes, lead: FieldReport) -> Iterator[tuple[Derived, Result]]:
    """Yield each variable that was tallied, with its result after any further passes."""
    if passes.derived is None:
        return
    grid, setting = passes.checked.grid, passes.derived.setting
    # Only the exact match of a nonlinear density shows that the records are not unmarked means.
    is_linear = isinstance(setting.equation, Linear)
    may_be_mean = not setting.is_time_mean and (is_linear or lead.verdict == "consistent")
    for derived, tally in zip(passes.derived.derived, passes.survey.tallies, strict=True):
        if tally.over_tolerance:
            yield derived, _look_again(grid, setting, derived, may_be_mean=may_be_mean)
        else:
            yield derived, Result(tally, derived.doubt)


def _look_again(grid: Grid, setting: Setting, suspect: Derived, *, may_be_mean: bool) -> Result:
    coarser, suspect = with_variables((setting, suspect), _with_earlier_precision)
    tally = _tally_of(grid, DerivedJob(coarser, (suspect,), seeks_causes=True))
    fits_mean = may_be_mean and bool(tally.contradicting)
    if fits_mean and suspect.formula.holds_in_means:
        as_mean = _tally_of(grid, DerivedJob(replace(coarser, is_time_mean=True), (suspect,)))
        fits_mean = not as_mean.contradicting
    return Result(tally, suspect.doubt or (_MAY_BE_MEANS if fits_mean else ""))


def _tally_of(grid: Grid, job: DerivedJob) -> Tally:
    """Return the tally of a job's one variable, over all the cells of a run."""
    total = Tally()
    run_on_blocks(grid, job, partial(add_tallies, [total]), whole_columns=job.whole_columns)
    return total


def _with_earlier_precision(variable: Stored) -> Stored:
    """Return a variable with the precision that it had before any widening or unpacking."""
    earlier = (storage.precision for _, storage in earlier_storage(variable))
    return replace(variable, precision=Precision.worst([variable.precision, *earlier]))
