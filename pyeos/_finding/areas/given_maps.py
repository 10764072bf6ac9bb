"""Lays a DataArray that the user gives, as areas or as regions, on a run's map.

A DataArray goes by the names of its dimensions and by its coordinates, as it would in xarray. So it
may be in another order than the run, or cover more. But it must have every one of the run's points.
"""

from typing import Any

import numpy as np

from ..._core import Array, InputError, listing
from ..._files.variables.stored import Stored
from ..._ocean.run import Run

_FLOAT32_STEP = 2e-7  # Two coordinates that differ by a smaller fraction are the same


def on_run_map(array: Any, run: Run, keyword: str, *, free_dim: str | None = None) -> Any:
    """Return a DataArray in memory at the run's points. It may have one `free_dim` besides."""
    grid = run.grid
    space_dims = [dim for dim in grid.across if dim not in grid.times]
    if array.dtype.kind not in "biuf":
        raise InputError(f"{keyword} holds {array.dtype}; it must hold numbers, or true and false")
    for dim in set(array.dims) - {*space_dims, free_dim}:
        if array.sizes[dim] > 1:
            raise InputError(
                f"{keyword} has the dimension {dim!r}, but must be one map, along "
                f"{listing(space_dims)} as {grid.label} is; rename that dimension, or select one"
            )
        array = array.isel({dim: 0})
    dims = [dim for dim in space_dims if dim in array.dims]
    if not dims:
        raise InputError(f"{keyword} has none of the dimensions {listing(space_dims)} of the run")
    for dim in dims:
        wanted = run.axis(dim).values
        if dim in array.coords and wanted is not None:
            array = array.isel({dim: _positions(array[dim].values, wanted, f"{keyword}'s {dim!r}")})
        elif array.sizes[dim] != grid.sizes[dim]:
            raise InputError(
                f"{keyword} has {array.sizes[dim]} points along {dim!r}, and {grid.label} has "
                f"{grid.sizes[dim]}; cut both in the same way"
            )
    return array.transpose(..., *dims).compute()


def as_variable(array: Any, keyword: str, role: str) -> Stored:
    """Return a map from `on_run_map` as one of the run's variables."""
    values = array.values.astype(np.int8) if array.dtype == bool else array.values
    return Stored.of(
        str(array.name or keyword), array.dims, values, f"the argument {keyword}", role
    )


def _positions(labels: Array, wanted: Array, what: str) -> Array:
    """Return the index of each wanted label among `labels`."""
    if np.array_equal(labels, wanted):
        return np.arange(len(wanted))
    if labels.dtype.kind in "fiu" and wanted.dtype.kind == "f":
        order = np.argsort(labels)
        ordered = labels[order].astype(float)
        nearest = np.searchsorted((ordered[:-1] + ordered[1:]) / 2, wanted)
        is_found = abs(ordered[nearest] - wanted) <= _FLOAT32_STEP * abs(wanted).max()
        positions = order[nearest]
    else:
        index_of = {label: index for index, label in enumerate(labels.tolist())}
        positions = np.array([index_of.get(label, -1) for label in wanted.tolist()])
        is_found = positions >= 0
    if len(np.unique(labels)) < len(labels):
        raise InputError(f"{what} has a value twice, so it cannot be matched to the run's")
    if not is_found.all():
        raise InputError(
            f"{what} lacks the run's {listing(wanted[~is_found].tolist(), most=3)}; give it the "
            "run's coordinates"
        )
    return np.asarray(positions)
