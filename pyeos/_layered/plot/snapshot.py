"""Computes the one record of a run that the picture shows.

The output may lack the variables that the picture needs, so they are computed afresh, with a lazy
Dataset. The record is the first, or the last if the output is a change against a baseline.
"""

import warnings
from dataclasses import dataclass, replace
from math import prod
from typing import Any

import numpy as np
import xarray as xr

from ..._core import Array
from ..._files.series.window import load
from ..._files.variables.periods import known_dates
from ..._files.variables.stored import Stored
from ..._ocean.water.position import without_fill
from ..plan.product import PRESSURE_DIM, DiagnosticsProduct
from ..plan.variables import GROUPS, VELOCITY_COMPONENTS
from ..run.graph import as_dataset
from .time_axis import iso_date

_MAX_COLUMNS = 160_000  # A map of more columns is thinned, since it has no more pixels than this


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """One record of a run. Each array has the columns along its last axis."""

    steric_height: Array  # Steric height at the interfaces or samples, from the top down [m]
    p: Array  # The sea pressure of the same interfaces or samples [dbar]
    z: Array  # The height of the same interfaces or samples [m]
    lon: Array | None
    lat: Array | None
    map_sizes: dict[str, int]  # The size of each dimension along which the columns lie in the files
    velocity: Array | None  # Eastward and northward velocity on the first pressure surface [m/s]
    budget: dict[str, Array]  # Each term of any budget of sea level, by its name [m]

    @property
    def is_sea(self) -> Array:
        """Which columns have any water."""
        return np.asarray((np.isfinite(self.p) | np.isfinite(self.z)).any(axis=0))

    def at_surface(self, values: Array) -> Array:
        """Return the values at the first interface or sample of each column."""
        first_wet = np.isfinite(self.p).argmax(axis=0)
        return np.asarray(np.take_along_axis(values, first_wet[None], axis=0)[0])


def _drawn_record(product: DiagnosticsProduct) -> int:
    return -1 if product.job.is_change else 0


def record_name(product: DiagnosticsProduct) -> str:
    """Return the words with which a title names the record, or "" if the run has only one."""
    if all(size == 1 for size in product.time_shape) or product.run.water.measured:
        return ""
    record, (dim, *other_dims) = _drawn_record(product), product.run.grid.times
    dates = None if other_dims else known_dates(product.run.axis(dim))
    date = f" ({iso_date(dates[record])})" if dates and dates[record] else ""
    return f"in the {'last' if record else 'first'} record{date}"


def _map_dims(product: DiagnosticsProduct) -> list[str]:
    """Return the dimensions along which the drawn columns lie. Every measured profile is drawn."""
    grid, position = product.run.grid, product.run.position
    coordinates = [
        coordinate for coordinate in (position.latitude, position.longitude) if coordinate
    ]
    position_dims = [dim for coordinate in coordinates for dim in coordinate.sizes]
    dims = [dim for dim in grid.across if dim in (position_dims or grid.map_dims)]
    return dims if product.run.water.measured else [dim for dim in dims if dim not in grid.times]


def _selection(product: DiagnosticsProduct, map_dims: list[str]) -> dict[str, Any]:
    """Return the indexers of one map, which is thinned along its last two dimensions if large."""
    grid = product.run.grid
    record = _drawn_record(product)
    selection: dict[str, Any] = {dim: record if dim in grid.times else 0 for dim in grid.across}
    thinned_dims = map_dims[-2:]
    thinning_factor = prod(grid.sizes[dim] for dim in map_dims) / _MAX_COLUMNS
    for dim in map_dims:
        step = (
            int(np.ceil(thinning_factor ** (1 / len(thinned_dims)))) if dim in thinned_dims else 1
        )
        selection[dim] = slice(None, None, step)
    return selection


def _compute(product: DiagnosticsProduct, selection: dict[str, Any], **changes: Any) -> xr.Dataset:
    """Return a selection of whole columns, computed by the product's job with some `changes`."""
    job = replace(product.job, only_top=False, averaging=None, checks=(), **changes)
    job = replace(job, depth_ranges=job.depth_ranges[:1])  # The map is of the first range.
    product = replace(product, job=job)
    # The command has already given any warnings.
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return as_dataset(product).isel(selection).load()


def take_snapshot(product: DiagnosticsProduct) -> Snapshot:
    """Return the record that the picture shows."""
    run, job = product.run, product.job
    map_dims = _map_dims(product)
    selection = _selection(product, map_dims)
    if job.ocean.vertical.is_at_points:
        names = "steric_height", "p", "z"
    else:
        names = "steric_height", "interface_pressure", "interface_height"
    data = _compute(product, selection, names=names, pressure_levels=(), currents=None, budget=None)
    map_sizes = {dim: data.sizes[dim] for dim in map_dims}

    def as_columns(values: xr.DataArray) -> Array:
        """Return values as (levels, columns), repeated along any dimension that they lack."""
        lacking = {dim: size for dim, size in map_sizes.items() if dim not in values.dims}
        on_map = values.expand_dims(lacking).transpose(..., *map_dims)
        return on_map.values.reshape(-1, prod(map_sizes.values()))

    def position_of_columns(stored: Stored | None) -> Array | None:
        if stored is None:
            return None
        values = xr.DataArray(without_fill(load(stored)), dims=list(stored.sizes))
        values = values.isel(selection, missing_dims="ignore")
        # A glider has a position for each sample, and the largest stands for its column.
        return np.asarray(np.fmax.reduce(as_columns(values)))

    velocity = None
    if job.currents:
        first_level = job.pressure_levels[:1]
        flow = _compute(product, selection, names=VELOCITY_COMPONENTS, pressure_levels=first_level)
        flow = flow.isel({PRESSURE_DIM: 0})
        velocity = np.concatenate([as_columns(flow[name]) for name in VELOCITY_COMPONENTS])
    budget = {}
    if job.budget:
        terms = GROUPS["sea_level_budget"]
        maps = _compute(product, selection, names=terms, pressure_levels=(), currents=None)
        budget = {name: as_columns(maps[name])[0] for name in terms}
    steric_height, p, z = (run.grid.top_first(as_columns(data[name])) for name in names)
    return Snapshot(
        steric_height=steric_height,
        p=p,
        z=z,
        lon=position_of_columns(run.position.longitude),
        lat=position_of_columns(run.position.latitude),
        map_sizes=map_sizes,
        velocity=velocity,
        budget=budget,
    )
