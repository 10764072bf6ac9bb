"""Cuts a run to the records of some periods, so that no other records are read."""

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


def _records_within(axis: Axis, periods: Sequence[Period], label: str) -> slice | Array:
    """Return the indices of the records in any of the periods, as a slice if they have no gap."""
    indices = reduce(np.union1d, (period.records(axis, label) for period in periods))
    is_unbroken = (np.diff(indices) == 1).all()
    return slice(int(indices[0]), int(indices[-1]) + 1) if is_unbroken else indices


def lead_within(lead: Stored, is_time: Callable[[str], bool], periods: Sequence[Period]) -> Stored:
    """Return the leading variable at the records of any of the periods.

    It is cut before the run is described, so that the other variables need to have only these
    records. A lead without exactly one dimension of time is left for `run_within`.
    """
    time_dims = [dim for dim in lead.sizes if is_time(dim)]
    if not periods or len(time_dims) != 1:
        return lead
    (dim,) = time_dims
    return lead.take(dim, _records_within(lead.axis(dim), periods, lead.label))


def run_within(run: Run, periods: Sequence[Period]) -> Run:
    """Return a run at the records of any of the periods. Profiles are chosen by their dates."""
    time_dims = tuple(run.dates.sizes) if run.dates else run.grid.times
    if len(time_dims) != 1:
        count = "no dimension" if not time_dims else "several dimensions"
        raise InputError(f"{run.grid.label} has {count} of time, so {periods[0].text} cannot apply")
    (dim,) = time_dims
    axis = run.axis(dim)
    if run.dates:
        axis = replace(axis, values=load(run.dates), attrs=run.dates.attrs, bounds=None)
    return run_at(run, dim, _records_within(axis, periods, run.grid.label))


def run_at(run: Run, dim: str, at: slice | Array) -> Run:
    """Return a run with only some positions along a dimension, in all of its variables."""

    def cut(variable: Stored) -> Stored:
        return variable.take(dim, at) if dim in variable.sizes else variable

    kept_count = len(np.arange(run.grid.sizes[dim])[at])
    cut_run: Run = with_variables(run, cut)
    return replace(
        cut_run,
        grid=replace(run.grid, sizes={**run.grid.sizes, dim: kept_count}),
        labels=tuple(axis.take(at) if axis.dim == dim else axis for axis in run.labels),
        trusted_dates=None if run.trusted_dates is None else run.trusted_dates[at],
    )
