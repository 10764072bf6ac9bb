"""Chooses the records of a run's own reference state, and says what is doubtful about its times."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod
from typing import NamedTuple

import numpy as np

from ..._core import InputError, suggestion
from ..._files.variables.periods import Period, decimal_years, record_lengths
from ..._files.variables.stored import Stored
from ..._finding.options import Options
from ..._finding.records import run_at, run_within
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run

_DESCRIPTIONS = {
    "standard": "the Standard Ocean (35.16504 g/kg, 0 degC)",
    "first": "the run's first state",
    "mean": "the run's mean state",
}


class ReferenceState(NamedTuple):
    """The state that dynamic and steric height are measured against."""

    name: str = "standard"  # Or "first", "mean", or a period as the user wrote it
    period: Period | None = None

    @classmethod
    def of(cls, name: str) -> "ReferenceState":
        """Return the state that --reference names."""
        if name.strip(" /")[:1].isdigit():
            return cls(name, Period.of(name, "--reference"))
        if name not in _DESCRIPTIONS:
            advice = suggestion(name, [*_DESCRIPTIONS, "1995/2014"])
            raise InputError(f"reference is {name!r}; {advice}")
        return cls(name)

    @property
    def text(self) -> str:
        """How a result names the state."""
        return _DESCRIPTIONS.get(self.name, f"the run's mean state of {self.name}")


def reference_records(
    run: Run, options: Options, reference: ReferenceState
) -> tuple[Run, Run, Stored | None]:
    """Return the run at the times that are asked for, its reference's records, and any weights."""
    if not run.grid.times:
        raise InputError(
            f"{run.grid.label} has no dimension of time, so it has no {reference.name} state; "
            "give a series, or leave --reference out"
        )
    records = run
    if reference.period:
        records = run_within(run, [reference.period])
        run = run_within(run, [options["time"]]) if "time" in options else run
    for dim in run.grid.times if reference.name == "first" else ():
        first = run.earliest(dim)
        records = run_at(records, dim, slice(first, first + 1))
    (dim, *others), count = records.grid.times, prod(records.grid.sizes[x] for x in run.grid.times)
    lengths = None if others else record_lengths(records.axis(dim))
    weights = None
    if lengths is not None and count > 1:
        weights = Stored.of("lengths", [dim], lengths / lengths.max(), run.water.temperature.path)
    if reference.name != "first":
        how = (
            ("by their lengths", "their bounds") if weights else ("equally", "no bounds are usable")
        )
        row = Assumption("reference", f"the mean of {count:,} records, weighted {how[0]}", how[1])
        run = replace(run, evidence=(*run.evidence, row))
    return run, records, weights


def doubts_of_times(records: Run, options: Options, reference: ReferenceState) -> Iterator[str]:
    """Yield warnings about the records of the reference, or else about those of the run."""
    if records.dates or len(records.grid.times) != 1:
        return
    axis, label = records.axis(dim := records.grid.times[0]), records.grid.label
    is_mean = reference.name not in ("standard", "first")
    sources = records.water.temperature.sources
    is_bounded = "bounds" in axis.attrs or any(dim in source.bounds for source in sources)
    lacks_some = axis.bounds is None or (axis.bounds != axis.bounds).any()  # Of dates too
    if lacks_some and is_bounded and (is_mean or "time" in options):
        yield (
            f"{label} lacks the bounds of some or all of its times, so each record goes by its own "
            "time, and all have the same weight."
        )
    if is_mean and axis.values is not None and len(np.unique(axis.values)) < len(axis.values):
        yield f"{label} has a time more than once, and the mean state counts each of its records."
    if reference.period and (dates := decimal_years(axis)) is not None:
        first, last = int(np.nanmin(dates)), int(np.nanmax(dates))
        if any(
            not first <= x[0] <= last for x in (reference.period.start, reference.period.end) if x
        ):
            yield f"The records within {reference.period.text} are only from {first} to {last}."
