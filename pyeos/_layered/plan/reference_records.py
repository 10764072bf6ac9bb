"""Reads --reference, chooses the records that make the baseline, and warns of doubtful times."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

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
from ..checks.column_counts import OF_REFERENCE_RUN
from ..integrals.baseline import BaselineJob
from .reference_run import (
    are_same_stations,
    as_items,
    assumptions_of,
    matched,
    name_of,
    open_reference_run,
)

_DESCRIPTIONS = {
    "standard": "the Standard Ocean (35.16504 g/kg, 0 degC)",
    "first": "the run's first state",
    "mean": "the run's mean state",
}


class ReferenceState(NamedTuple):
    """The state that dynamic and steric height are measured against."""

    name: str = "standard"  # Or "first", "mean", or a period as the user wrote it
    period: Period | None = None
    other_run: tuple[Any, ...] | None = None  # The paths or Datasets of any run that has the state

    @classmethod
    def of(cls, name: str | None, other_run: "Inputs | None") -> "ReferenceState":
        """Return the state that --reference and --reference-run name."""
        items = None if other_run is None else as_items(other_run)
        if items is not None and not items:
            raise InputError("reference_run is empty; give a run's paths, or a Dataset")
        name = str(name) if name is not None else "mean" if items else "standard"
        if items and name == "standard":
            raise InputError(
                "--reference standard is the Standard Ocean, and takes nothing from a "
                "--reference-run; give first, mean or a period, or leave one of the flags out"
            )
        if name.strip(" /")[:1].isdigit():  # A period may lack its start, as in "/2014"
            return cls(name, Period.of(name, "--reference"), items)
        if name not in _DESCRIPTIONS:
            advice = suggestion(name, [*_DESCRIPTIONS, "1995/2014"])
            raise InputError(f"reference is {name!r}; {advice}")
        return cls(name, other_run=items)

    @property
    def needs_baseline(self) -> bool:
        """Whether the state comes from the records of a run."""
        return self.name != "standard"

    @property
    def is_mean(self) -> bool:
        """Whether the state is a mean of the run's records, or of those in a period."""
        return self.name not in ("standard", "first")

    @property
    def text(self) -> str:
        """How a result names the state."""
        text = _DESCRIPTIONS.get(self.name, f"the run's mean state of {self.name}")
        if self.other_run is None:
            return text
        return f"{text.replace('the run', 'the reference run')} ({name_of(self.other_run)})"


class RunWithReference(NamedTuple):
    """A run, and what gives the state that it is measured against."""

    run: Run  # The records that get results
    baseline_run: Run | None  # The records of the baseline, which may be those of another run
    job: BaselineJob | None  # The job that sums `baseline_run`
    warnings: tuple[str, ...]  # The warnings about times, and about how any other run compares
    evidence: tuple[Assumption, ...] = ()  # What is assumed about any other run


def open_with_reference(
    data: Inputs,
    options: Options,
    purpose: Purpose,
    reference: ReferenceState,
    ocean_of: Callable[[Run], Ocean],
) -> RunWithReference:
    """Return the run that gets results, with any baseline that the reference needs."""
    if reference.other_run is not None:
        run = open_run(data, options, purpose)
        try:
            return _with_other_run(run, options, reference, ocean_of)
        except InputError as error:
            raise InputError(f"--reference-run: {error}") from None
    run = open_run(data, options, purpose, reference.period)
    if not reference.needs_baseline:
        return RunWithReference(run, None, None, tuple(warnings_of_times(run, options, reference)))
    run = _as_series(run)
    if not run.grid.times:
        raise InputError(
            f"{run.grid.label} has no dimension of time, so it has no {reference.name} state; "
            "give a series or a --reference-run, or leave --reference out"
        )
    baseline_run = _records_of_baseline(run, reference)
    # The run was opened with the records of both the reference's period and --time.
    if reference.period and "time" in options:
        run = run_within(run, [options["time"]])
    run, job = _with_job(run, baseline_run, reference, ocean_of)
    warnings = tuple(warnings_of_times(baseline_run, options, reference))
    return RunWithReference(run, baseline_run, job, warnings)


def _with_other_run(
    run: Run, options: Options, reference: ReferenceState, ocean_of: Callable[[Run], Ocean]
) -> RunWithReference:
    """Return a run with the baseline from the run of --reference-run."""
    assert reference.other_run
    of_run = tuple(warnings_of_times(run, options, ReferenceState()))
    other = open_reference_run(reference.other_run, options, run)
    if are_same_stations(run, other):
        by_station = Assumption("reference", "each station's own profile", "the same positions")
        run = replace(run, evidence=(*run.evidence, by_station))
    else:
        run, other = _as_series(run), _as_series(other)
    other = _records_of_baseline(other, reference)
    of_times = tuple(warnings_of_times(other, {}, reference))
    run, other, comparison, of_match = matched(run, other, ocean_of)
    source = Assumption("reference run", name_of(reference.other_run), "--reference-run")
    run, job = _with_job(run, other, reference, ocean_of)
    warnings = *of_run, *(OF_REFERENCE_RUN + text for text in (*of_times, *of_match))
    job = replace(job, other_run=comparison)
    return RunWithReference(run, other, job, warnings, (source, *assumptions_of(other)))


def _as_series(run: Run) -> Run:
    """Return a run in which any dated profiles count as a series in time."""
    column = or_raise(run.column)
    if run.dates is not None:
        run = replace(run, grid=replace(run.grid, times=tuple(run.dates.sizes)))
    vertical = column.vertical.as_series(run.grid.times)
    return replace(run, column=replace(column, vertical=vertical))


def _records_of_baseline(run: Run, reference: ReferenceState) -> Run:
    """Return a run with only the records that are averaged into the baseline."""
    if reference.period:
        return run_within(run, [reference.period])
    if reference.name == "first":
        for dim in run.grid.times:
            first = run.earliest(dim)
            run = run_at(run, dim, slice(first, first + 1))
    return run


def _with_job(
    run: Run, baseline_run: Run, reference: ReferenceState, ocean_of: Callable[[Run], Ocean]
) -> tuple[Run, BaselineJob]:
    """Return a run with the evidence of how its baseline is weighted, and the job that sums it."""
    grid, relative_lengths = baseline_run.grid, None
    count = prod(grid.sizes[dim] for dim in grid.times)
    lengths = record_lengths(baseline_run.axis(grid.times[0])) if len(grid.times) == 1 else None
    if lengths is not None and count > 1:
        path = baseline_run.water.temperature.path
        relative_lengths = Stored.of("lengths", grid.times, lengths / lengths.max(), path)
    if reference.is_mean and grid.times:
        if relative_lengths:
            how, why = "by their lengths", "their bounds"
        else:
            how, why = "equally", "no bounds are usable"
        weighting = Assumption("reference", f"the mean of {count:,} records, weighted {how}", why)
        run = replace(run, evidence=(*run.evidence, weighting))
    return run, BaselineJob.of(ocean_of(baseline_run), grid, relative_lengths)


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
