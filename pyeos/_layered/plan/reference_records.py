"""Reads --reference, chooses the records that make the baseline, and warns of doubtful times."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np

from ..._core import InputError, suggestion
from ..._files.catalog import Inputs
from ..._files.variables.periods import Period, decimal_years, record_lengths
from ..._files.variables.stored import Stored
from ..._finding.opening import Purpose
from ..._finding.options import Options
from ..._finding.records import run_at, run_within
from ..._models import open_run
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Assumption, or_raise
from ..._ocean.run import Run
from ..integrals.baseline import BaselineJob

_DESCRIPTIONS = {
    "standard": "the Standard Ocean (35.16504 g/kg, 0 degC)",
    "first": "the run's first state",
    "mean": "the run's mean state",
}


class ReferenceState(NamedTuple):
    """The state that dynamic and steric height are measured against."""

    name: str = "standard"  # Or "first", "mean", or a period as the user wrote it
    period: Period | None = None
    other_run: "Inputs | None" = None  # The run that has the state, if that is another

    @classmethod
    def of(cls, name: str | None, other_run: "Inputs | None") -> "ReferenceState":
        """Return the state that --reference and --reference-run name."""
        if other_run is not None:
            raise InputError("--reference-run is not available")
        name = "standard" if name is None else str(name)
        if name.strip(" /")[:1].isdigit():  # A period may lack its start, as in "/2014"
            return cls(name, Period.of(name, "--reference"))
        if name not in _DESCRIPTIONS:
            advice = suggestion(name, [*_DESCRIPTIONS, "1995/2014"])
            raise InputError(f"reference is {name!r}; {advice}")
        return cls(name)

    @property
    def needs_baseline(self) -> bool:
        """Whether the state comes from the run's records."""
        return self.name != "standard"

    @property
    def is_mean(self) -> bool:
        """Whether the state is a mean of the run's records, or of those in a period."""
        return self.name not in ("standard", "first")

    @property
    def text(self) -> str:
        """How a result names the state."""
        return _DESCRIPTIONS.get(self.name, f"the run's mean state of {self.name}")


class ReferenceRecords(NamedTuple):
    """The two selections of a run's records that a change needs."""

    output_run: Run  # The records that get results
    baseline_run: Run  # The records that are averaged into the baseline
    lengths: Stored | None  # The relative lengths of the baseline's records, if they are known


class RunWithReference(NamedTuple):
    """A run, and what gives the state that it is measured against."""

    run: Run  # The records that get results
    baseline_run: Run | None  # The records of the baseline, which may be those of another run
    job: BaselineJob | None  # The job that sums `baseline_run`
    warnings: tuple[str, ...]  # The warnings about times, and those of any other run


def open_with_reference(
    data: Inputs,
    options: Options,
    purpose: Purpose,
    reference: ReferenceState,
    ocean_of: Callable[[Run], Ocean],
) -> RunWithReference:
    """Return the run that gets results, with any baseline that the reference needs."""
    run = open_run(data, options, purpose, reference.period)
    if not reference.needs_baseline:
        return RunWithReference(run, None, None, tuple(warnings_of_times(run, options, reference)))
    run, baseline_run, lengths = reference_records(_as_series(run), options, reference)
    job = BaselineJob.of(ocean_of(baseline_run), baseline_run.grid, lengths)
    warnings = tuple(warnings_of_times(baseline_run, options, reference))
    return RunWithReference(run, baseline_run, job, warnings)


def _as_series(run: Run) -> Run:
    """Return a run in which any dated profiles count as a series in time."""
    column = or_raise(run.column)
    if run.dates is not None:
        run = replace(run, grid=replace(run.grid, times=tuple(run.dates.sizes)))
    vertical = column.vertical.as_series(run.grid.times)
    return replace(run, column=replace(column, vertical=vertical))


def reference_records(run: Run, options: Options, reference: ReferenceState) -> ReferenceRecords:
    """Return the records of the output, and those of the baseline."""
    if not run.grid.times:
        raise InputError(
            f"{run.grid.label} has no dimension of time, so it has no {reference.name} state; "
            "give a series, or leave --reference out"
        )
    baseline_run = run
    if reference.period:  # The run was opened with the records of both this period and --time
        baseline_run = run_within(run, [reference.period])
        if "time" in options:
            run = run_within(run, [options["time"]])
    if reference.name == "first":
        for dim in run.grid.times:
            first = run.earliest(dim)
            baseline_run = run_at(baseline_run, dim, slice(first, first + 1))

    count = prod(baseline_run.grid.sizes[dim] for dim in run.grid.times)
    dim, *other_dims = baseline_run.grid.times
    lengths = None if other_dims else record_lengths(baseline_run.axis(dim))
    relative_lengths = None
    if lengths is not None and count > 1:
        path = run.water.temperature.path
        relative_lengths = Stored.of("lengths", [dim], lengths / lengths.max(), path)
    if reference.is_mean:
        if relative_lengths:
            how, why = "by their lengths", "their bounds"
        else:
            how, why = "equally", "no bounds are usable"
        weighting = Assumption("reference", f"the mean of {count:,} records, weighted {how}", why)
        run = replace(run, evidence=(*run.evidence, weighting))
    return ReferenceRecords(run, baseline_run, relative_lengths)


def warnings_of_times(run: Run, options: Options, reference: ReferenceState) -> Iterator[str]:
    """Yield warnings about a run's times. If there is a baseline, `run` has only its records."""
    if run.dates or len(run.grid.times) != 1:
        return
    (dim,), label = run.grid.times, run.grid.label
    axis, sources = run.axis(dim), run.water.temperature.sources

    should_have_bounds = "bounds" in axis.attrs or any(dim in source.bounds for source in sources)
    # A missing bound differs from itself, whether it is a number or a date.
    lacks_bounds = axis.bounds is None or (axis.bounds != axis.bounds).any()
    if lacks_bounds and should_have_bounds and (reference.is_mean or "time" in options):
        yield (
            f"{label} lacks the bounds of some or all of its times, so each record goes by its own "
            "time, and all have the same weight."
        )

    times = axis.values
    if reference.is_mean and times is not None and len(np.unique(times)) < len(times):
        yield f"{label} has a time more than once, and the mean state counts each of its records."

    if (period := reference.period) and (years := decimal_years(axis)) is not None:
        first, last = int(np.nanmin(years)), int(np.nanmax(years))
        asked_years = [date[0] for date in (period.start, period.end) if date]
        if not all(first <= year <= last for year in asked_years):
            years_held = f"{first} to {last}" if last > first else first
            yield f"The records within {period.text} are only from {years_held}."
