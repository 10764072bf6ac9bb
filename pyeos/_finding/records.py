"""Cuts a run to the records of some periods, so that no others are read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from .._blocks.parts import with_variables
from .._core import Array, InputError
from .._files.series.window import load
from .._files.variables.periods import Period
from .._files.variables.stored import Axis, Stored
from .._ocean.run import Run


def _indices(axis: Axis, periods: Sequence[Period], label: str) -> slice | Array:
    at = reduce(np.union1d, (period.records(axis, label) for period in periods))
    return slice(int(at[0]), int(at[-1]) + 1) if (np.diff(at) == 1).all() else at


def lead_within(lead: Stored, is_time: Callable[[str], bool], periods: Sequence[Period]) -> Stored:
    """Return the leading variable at the records of any of the periods. The others follow it."""
    times = [dim for dim in lead.sizes if is_time(dim)]
    if not periods or len(times) != 1:
        return lead
    return lead.take(times[0], _indices(lead.axis(times[0]), periods, lead.label))


def run_within(run: Run, periods: Sequence[Period]) -> Run:
    """Return a run at the records of any of the periods. Profiles go by their own dates."""
    dims = tuple(run.dates.sizes) if run.dates else run.grid.times
    if len(dims) != 1:
        count = "no dimension" if not dims else "several dimensions"
        raise InputError(f"{run.grid.label} has {count} of time, so {periods[0].text} cannot apply")
    axis = run.axis(dims[0])
    if run.dates:
        axis = replace(axis, values=load(run.dates), attrs=run.dates.attrs, bounds=None)
    return run_at(run, dims[0], _indices(axis, periods, run.grid.label))


def run_at(run: Run, dim: str, at: slice | Array) -> Run:
    """Return a run at some positions along a dimension."""
    kept = np.arange(run.grid.sizes[dim])[at]
    cut: Run = with_variables(run, lambda x: x.take(dim, at) if dim in x.sizes else x)
    return replace(
        cut,
        grid=replace(run.grid, sizes={**run.grid.sizes, dim: len(kept)}),
        labels=tuple(axis.take(at) if axis.dim == dim else axis for axis in run.labels),
        trusted_dates=None if run.trusted_dates is None else run.trusted_dates[at],
    )
