"""Computes the one record of a run that the picture shows.

The output may lack the variables that the picture needs, so they are computed afresh, with a lazy
Dataset. The record is the first, or the last if the output is a change against a baseline.
"""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from math import prod
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from ..._core import Array, is_unit_of
from ..._files.series.window import load
from ..._files.variables.periods import known_dates
from ..._files.variables.stored import Stored
from ..._finding.areas.metrics import axis_by_labels
from ..._ocean.water.metrics import Plane
from ..._ocean.water.position import without_fill
from ..._ocean.water.raster import unbroken_longitudes
from ..plan.product import PRESSURE_DIM, DiagnosticsProduct
from ..plan.variables import GROUPS, VELOCITY_COMPONENTS
from ..run.graph import as_dataset
from .time_axis import iso_date

_MAX_COLUMNS = 160_000  # A map of more columns is thinned, since it has no more pixels than this


class Ruler(NamedTuple):
    """A coordinate in units of length, which grows or falls throughout."""

    values: Array
    units: str


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    """One record of a run. Each array has the columns along its last axis."""

    steric_height: Array  # Steric height at the interfaces or samples, from the top down [m]
    p: Array  # The sea pressure of the same interfaces or samples [dbar]
    z: Array  # The height of the same interfaces or samples [m]
    lon: Array | None
    lat: Array | None
    map_sizes: dict[str, int]  # The size of each dimension along which the columns lie in the files
    rulers: dict[str, Ruler]  # The coordinate of each of those dimensions that has a length
    velocity: Array | None  # The velocity to the right and up the map, on the first surface [m/s]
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
    if product.run.water.measured:
        return dims
    dims = [dim for dim in dims if dim not in grid.times]
    if len(dims) == 2 and not position_dims and _has_x_first(product, dims):
        dims.reverse()  # The last dimension runs across the map.
    return dims


def _has_x_first(product: DiagnosticsProduct, dims: list[str]) -> bool:
    if plane := _plane(product):
        return plane.has_x_first
    first, second = (axis_by_labels(dim, product.run.axis(dim).attrs) for dim in dims)
    return first == "X" or second == "Y"


def _plane(product: DiagnosticsProduct) -> Plane | None:
    """Return the plane on which any currents flow."""
    surface = product.job.currents.metrics.surface if product.job.currents else None
    return surface if isinstance(surface, Plane) else None


def _rulers(data: xr.Dataset, map_dims: list[str]) -> dict[str, Ruler]:
    rulers = {}
    for dim in map_dims:
        values, units = data[dim].values, data[dim].attrs.get("units")
        if units and is_unit_of(units, "length") and len(values) > 1:
            steps = np.diff(values)
            if (steps > 0).all() or (steps < 0).all():
                rulers[dim] = Ruler(values, units)
    return rulers


def _along_indices(plane: Plane, velocity: Array, read: Callable[[Stored], Array]) -> Array:
    """Return a velocity along x and y as one along the grid's lines, towards higher indices."""
    u, v = velocity
    if plane.angle:
        angle = read(plane.angle)
        u, v = u * np.cos(angle) + v * np.sin(angle), v * np.cos(angle) - u * np.sin(angle)
    x_sign, y_sign = (
        np.sign(np.nanmedian(read(spacing.variable))) if spacing.kind == "to_next" else 1
        for spacing in (plane.x, plane.y)
    )
    return np.stack([x_sign * u, y_sign * v])


def _along_positions(velocity: Array, positions: Array, has_x_first: bool) -> Array:
    """Return a velocity along the grid's lines as one along the nominal east and north.

    `positions` holds the longitudes and the latitudes, each in the shape of the map.
    """
    lines = [np.gradient(positions, axis=axis) for axis in ((1, 2) if has_x_first else (2, 1))]
    x_line, y_line = (line.reshape(2, -1) / np.hypot(*line).ravel() for line in lines)
    return np.asarray(velocity[0] * x_line + velocity[1] * y_line)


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

    def of_columns(stored: Stored, clean: Callable[[Array], Array] = np.asarray) -> Array:
        values = xr.DataArray(clean(load(stored)), dims=list(stored.sizes))
        values = values.isel(selection, missing_dims="ignore")
        # A glider has a position for each sample, and the largest stands for its column.
        return np.asarray(np.fmax.reduce(as_columns(values)))

    lon, lat = (
        of_columns(stored, without_fill) if stored else None
        for stored in (run.position.longitude, run.position.latitude)
    )
    rulers = _rulers(data, map_dims)
    velocity = None
    if job.currents:
        first_level = job.pressure_levels[:1]
        flow = _compute(product, selection, names=VELOCITY_COMPONENTS, pressure_levels=first_level)
        flow = flow.isel({PRESSURE_DIM: 0})
        velocity = np.concatenate([as_columns(flow[name]) for name in VELOCITY_COMPONENTS])
        plane = _plane(product)
        if plane and (lon is None or lat is None):
            velocity = _along_indices(plane, velocity, of_columns)
            for component, dim in zip(velocity, map_dims[::-1], strict=False):
                if dim in rulers and rulers[dim].values[0] > rulers[dim].values[-1]:
                    component *= -1  # The map puts this dimension in the reverse order.
        elif plane and lon is not None and not plane.angle and len(map_dims) == 2:
            positions = np.reshape([unbroken_longitudes(lon), lat], (2, *map_sizes.values()))
            velocity = _along_positions(velocity, positions, plane.has_x_first)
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
        lon=lon,
        lat=lat,
        map_sizes=map_sizes,
        rulers=rulers,
        velocity=velocity,
        budget=budget,
    )
