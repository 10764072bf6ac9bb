"""Chooses the records of a run's own reference state, and says what is doubtful about its times."""

from collections.abc import Iterator
from dataclasses import replace
from math import prod

import numpy as np

from ..._core import InputError
from ..._files.variables.periods import record_lengths, years
from ..._files.variables.stored import Stored
from ..._finding.options import Options
from ..._finding.records import run_at, run_within
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from .asked import Asked


def reference_records(run: Run, options: Options, asked: Asked) -> tuple[Run, Run, Stored | None]:
    """Return the run at the times that are asked for, its reference's records, and any weights."""
    if not run.grid.times:
        raise InputError(
            f"{run.grid.label} has no dimension of time, so it has no {asked.reference} state; "
            "give a series, or leave --reference out"
        )
    records = run
    if asked.period:
        records = run_within(run, [asked.period])
        run = run_within(run, [options["time"]]) if "time" in options else run
    for dim in run.grid.times if asked.reference == "first" else ():
        first = run.earliest(dim)
        records = run_at(records, dim, slice(first, first + 1))
    (dim, *others), count = records.grid.times, prod(records.grid.sizes[x] for x in run.grid.times)
    lengths = None if others else record_lengths(records.axis(dim))
    weights = None
    if lengths is not None and count > 1:
        weights = Stored.of("lengths", [dim], lengths / lengths.max(), run.water.temperature.path)
    if asked.reference != "first":
        how = (
            ("by their lengths", "their bounds") if weights else ("equally", "no bounds are usable")
        )
        row = Assumption("reference", f"the mean of {count:,} records, weighted {how[0]}", how[1])
        run = replace(run, evidence=(*run.evidence, row))
    return run, records, weights


def doubts_of_times(records: Run, options: Options, asked: Asked) -> Iterator[str]:
    """Yield warnings about the records of the reference, or else about those of the run."""
    if records.dates or len(records.grid.times) != 1:
        return
    axis, label = records.axis(dim := records.grid.times[0]), records.grid.label
    is_mean = asked.reference not in ("standard", "first")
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
    if asked.period and (dates := years(axis)) is not None:
        first, last = int(np.nanmin(dates)), int(np.nanmax(dates))
        if any(not first <= x[0] <= last for x in (asked.period.start, asked.period.end) if x):
            yield f"The records within {asked.period.text} are only from {first} to {last}."
