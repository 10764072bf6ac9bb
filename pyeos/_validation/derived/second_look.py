"""Reads a run again for each derived variable that its survey found beyond tolerance.

This pass allows for values that were widened or unpacked, and looks for the cause: a skipped or
wrong conversion, a wrong sign or a constant factor. A further pass may ask whether time means would
fit.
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
from ..compare.comparison import Comparison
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
    checked, setting = passes.checked, passes.derived.setting
    for derived, tally in zip(passes.derived.derived, passes.survey.tallies, strict=True):
        if not tally.over_tolerance:
            yield derived, Result(tally, derived.doubt)
            continue
        # A second temperature may be in-situ by mistake, which only the pressure can show.
        pressure = setting.pressure if derived.formula.of_pairs else checked.pressure
        is_linear = derived.formula.is_linear(setting.equation, checked.grid.times)
        may_be_mean = not is_linear and _may_be_unmarked_means(passes, lead)
        with_pressure = replace(setting, pressure=pressure)
        yield derived, _look_again(checked.grid, with_pressure, derived, may_be_mean=may_be_mean)


def _may_be_unmarked_means(passes: Passes, lead: FieldReport) -> bool:
    """Return whether neither the files nor their density show that the records are snapshots."""
    checked, hypothesis = passes.checked, passes.choice.hypothesis
    sources = checked.water.temperature.sources
    # Snapshots that have lost their time may have been averaged since the model wrote them.
    are_said_to_be_snapshots = checked.grid.times and all(x.averaged is False for x in sources)
    if checked.is_time_mean or are_said_to_be_snapshots:
        return False
    if isinstance(hypothesis.equation, Linear):
        return True
    # A nonlinear density that is exact in some of the records is no mean.
    comparison = Comparison(checked, checked.fields[0], hypothesis, passes.cells)
    return lead.verdict == "consistent" and bool(comparison.inexact.all())


def _look_again(grid: Grid, setting: Setting, suspect: Derived, *, may_be_mean: bool) -> Result:
    coarser, suspect = with_variables((setting, suspect), _with_earlier_precision)
    tally = _tally_of(grid, DerivedJob(coarser, (suspect,), seeks_causes=True))
    # A cold start's first record may be 0, but no mean and no other formula makes all records so.
    if tally.causes.is_zero and any(grid.sizes[dim] > 1 for dim in grid.times):
        return Result(tally, "")
    worst, doubt = tally.worst, suspect.doubt
    if worst and worst.error - worst.tolerance > suspect.largest_doubtful_error:
        doubt = ""
    fits_mean = may_be_mean and bool(tally.contradicting)
    if fits_mean and suspect.formula.holds_in_means:
        as_mean = _tally_of(grid, DerivedJob(replace(coarser, is_time_mean=True), (suspect,)))
        fits_mean = not as_mean.contradicting
    return Result(tally, doubt or (_MAY_BE_MEANS if fits_mean else ""))


def _tally_of(grid: Grid, job: DerivedJob) -> Tally:
    """Return the tally of a job's one variable, over all the cells of a run."""
    total = Tally()
    run_on_blocks(grid, job, partial(add_tallies, [total]), whole_columns=job.whole_columns)
    return total


def _with_earlier_precision(variable: Stored) -> Stored:
    """Return a variable with the precision that it had before any widening or unpacking."""
    earlier = (storage.precision for _, storage in earlier_storage(variable))
    return replace(variable, precision=Precision.worst([variable.precision, *earlier]))
