"""Works out the areas of cells from the grid's coordinates, for files that hold no areas.

The method, in `area_from_grid`
-------------------------------
The first of these that applies gives the areas, in any unit:

1. Without latitude and longitude, two coordinates in units of length make a plane. The area is the
   product of the widths along them.
2. On a regular grid, the area is the width in longitude times the width in the sine of latitude.
3. If the position has corners, the area is that of the polygon on the sphere within them.
4. On a smooth curvilinear grid, the area is the cross product of the grid's steps along its axes.

A width in 1 or 2 comes from the coordinate's bounds, or else reaches halfway to each neighbour.
"""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from ..._core import Array, is_unit_of
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.water.area import Area
from ..._ocean.water.position import Position, without_fill
from ..._ocean.water.sphere import (
    after_widest_gap,
    is_smooth,
    length,
    polygon_areas,
    steps,
    unit_vectors,
)
from ..variables.files import Files

# A position that varies by no more than this along a dimension does not depend on it [degrees].
_MAX_SPREAD_ALONG_LINE = 1e-5
_DECIMALS_OF_SAME_LONGITUDE = 4  # Longitudes that round to the same value are one meridian
_MIN_STEP_RATIO_OF_GAP = 2.5  # A step this many times its neighbours lies between parts of a grid
_MIN_CORNERS = 3  # Bounds with fewer points are the ends of a line, and not a polygon.
_CELLS_AT_A_TIME = 1 << 16  # The corners of about this many cells are in memory at once


class _Line(NamedTuple):
    """A coordinate that varies along only one dimension."""

    dim: str
    values: Array | None
    bounds: Array | None  # The two ends of each cell, if the files give them


def area_from_grid(files: Files, position: Position, dims: Sequence[str]) -> Area | None:
    """Return the areas of the cells along some dimensions, or None if the grid cannot give them."""
    lat, lon = position.latitude, position.longitude
    if lat is None or lon is None:
        return _area_on_plane(files, dims)
    lat_line, lon_line = _as_line(files, lat), _as_line(files, lon)
    if lat_line and lon_line and len(dims) == 2 and {lat_line.dim, lon_line.dim} == set(dims):
        widths = _widths_in_sine_of_latitude(lat_line), _widths_in_longitude(lon_line)
        return _product_of_widths([lat_line, lon_line], widths, lat.path)
    if (areas := _areas_within_corners(files, lon, lat, dims)) is not None:
        return _with_evidence([Stored.of("area", dims, areas, lat.path)], "the cells' corners")
    if len(dims) == 2 and {*lat.sizes, *lon.sizes} <= set(dims):
        areas = _areas_by_steps(on_map(lon, dims), on_map(lat, dims))
        if areas is not None:
            return _with_evidence([Stored.of("area", dims, areas, lat.path)], "the grid's spacing")
    return None


def on_map(stored: Stored, dims: Sequence[str]) -> Array:
    """Return a longitude or a latitude with an axis for each of some dimensions [degrees]."""
    return without_fill(load(stored, dict.fromkeys(dims, slice(None))))


def _with_evidence(factors: Sequence[Stored], origin: str) -> Area:
    evidence = Assumption("area", f"from {origin}", "no cell areas are found")
    return Area(tuple(factors), evidence=(evidence,))


def _product_of_widths(
    lines: Sequence[_Line], widths: Sequence[Array | None], path: str
) -> Area | None:
    """Return the area that has a factor for each line, unless a line's widths are not known."""
    if any(along_line is None for along_line in widths):
        return None
    factors = [
        Stored.of("width", [line.dim], along_line, path)
        for line, along_line in zip(lines, widths, strict=True)
    ]
    origins = {
        "the grid's spacing" if line.bounds is None else "the cells' bounds" for line in lines
    }
    return _with_evidence(factors, " and ".join(sorted(origins)))


def _area_on_plane(files: Files, dims: Sequence[str]) -> Area | None:
    axes = {dim: files.lead.axis(dim) for dim in dims}
    are_lengths = all(is_unit_of(axis.attrs.get("units"), "length") for axis in axes.values())
    if len(axes) != 2 or not are_lengths:
        return None
    lines = [_Line(dim, axis.values, axis.bounds) for dim, axis in axes.items()]
    widths = [
        None if edges is None else abs(edges[:, 1] - edges[:, 0]) for edges in map(_edges, lines)
    ]
    return _product_of_widths(lines, widths, files.lead.path)


def _as_line(files: Files, stored: Stored) -> _Line | None:
    """Return a latitude or a longitude in degrees, if it varies along only one dimension.

    Some files write the positions of a regular grid as maps, which this reduces to a row.
    """
    values = load(stored)
    varying_axes = [
        axis
        for axis in range(values.ndim)
        if not (np.ptp(values, axis) <= _MAX_SPREAD_ALONG_LINE).all()
    ]
    if len(varying_axes) != 1 and values.ndim != 1:
        return None
    axis = varying_axes[0] if varying_axes else 0
    dim, size = list(stored.sizes)[axis], values.shape[axis]
    line = np.moveaxis(values, axis, 0).reshape(size, -1)[:, 0]

    is_coordinate_of_dim = stored.name == stored.axis(dim).file_dim
    bounds = stored.axis(dim).bounds if is_coordinate_of_dim else None
    if bounds is None and values.ndim == 1 and (pairs := files.as_in_files(stored.text("bounds"))):
        bounds = load(pairs) if list(pairs.sizes.values()) == [size, 2] else None
    return _Line(dim, line, None if bounds is None else stored.convert(bounds))


def _edges(line: _Line) -> Array | None:
    """Return the two ends of each cell: its bounds, or else halfway to its neighbours."""
    if line.bounds is not None or line.values is None:
        return line.bounds
    return _edges_halfway(line.values)


def _edges_halfway(centres: Array) -> Array | None:
    """Return the two ends of cells whose centres are in any order, or None if two coincide."""
    if len(centres) == 1:  # Any width will do, because only ratios of areas count
        return centres[:, None] + np.array([-0.5, 0.5])
    order = np.argsort(centres)
    spacing = np.diff(centres[order])
    if not (spacing > 0).all():
        return None
    to_previous, to_next = np.append(np.inf, spacing), np.append(spacing, np.inf)
    # Beside a gap in the grid, and at its ends, a cell reaches as far as it does on its other side.
    is_gap = spacing > _MIN_STEP_RATIO_OF_GAP * np.maximum(to_previous[:-1], to_next[1:])
    lacks_previous, lacks_next = np.append(True, is_gap), np.append(is_gap, True)
    back = np.where(lacks_previous, to_next, to_previous)
    forward = np.where(lacks_next, to_previous, to_next)
    original_order = np.argsort(order)
    return np.asarray(centres[:, None] + np.stack([-back, forward], axis=1)[original_order] / 2)


def _widths_in_sine_of_latitude(latitudes: _Line) -> Array | None:
    edges = _edges(latitudes)
    if edges is None:
        return None
    sines = np.sin(np.radians(np.clip(edges, -90, 90)))
    return abs(sines[:, 1] - sines[:, 0])


def _widths_in_longitude(longitudes: _Line) -> Array | None:
    """Return the cells' widths [degrees]. They may cross any meridian, in any order, or repeat."""
    centres, bounds = longitudes.values, longitudes.bounds
    assert centres is not None
    if bounds is not None:
        low, high = bounds.min(axis=1), bounds.max(axis=1)
        span = high - low
        # Bounds such as 359 and 1 are of a cell that goes the other way round the globe. Its centre
        # shows that, and so does a span of over half the globe, on a grid of three cells or more.
        is_centre_outside = (centres - low) % 360 > span
        goes_other_way = is_centre_outside | ((span > 180) & (len(span) > 2))
        return np.where(goes_other_way, 360 - span, span)
    # The second modulo is for a longitude that rounds up to 360.
    rounded = np.round(centres % 360, _DECIMALS_OF_SAME_LONGITUDE) % 360
    meridians, meridian_of_cell = np.unique(rounded, return_inverse=True)
    unrounded = np.empty(len(meridians))
    unrounded[meridian_of_cell] = centres
    westernmost = unrounded[after_widest_gap(meridians)]
    edges = _edges_halfway((unrounded - westernmost) % 360)
    return None if edges is None else (edges[:, 1] - edges[:, 0])[meridian_of_cell]


class _Corners(NamedTuple):
    """The longitudes or the latitudes of the corners of each cell."""

    variable: Stored
    corner_dim: str
    centres: Stored  # The position of the cells' centres, whose units the corners share

    def read(self, cells: dict[str, slice]) -> Array:
        """Return the corners of some cells, along the last axis [degrees]."""
        values = load(self.variable, cells | {self.corner_dim: slice(None)})
        return without_fill(self.centres.convert(values))


def _find_corners(files: Files, centres: Stored, dims: Sequence[str]) -> _Corners | None:
    """Return a position's bounds, if they have the grid's dimensions and one more for corners."""
    stored = files.as_in_files(centres.text("bounds"))
    if stored is None:
        return None
    stored = files.frame.with_lead_dims(stored)
    extra_dims = [dim for dim in stored.sizes if dim not in dims]
    if len(extra_dims) != 1 or len(stored.sizes) != len(dims) + 1:
        return None
    (corner_dim,) = extra_dims
    is_on_grid = all(stored.sizes[dim] == files.lead.sizes[dim] for dim in dims)
    if stored.sizes[corner_dim] < _MIN_CORNERS or not is_on_grid:
        return None
    return _Corners(stored, corner_dim, centres)


def _areas_within_corners(
    files: Files, lon: Stored, lat: Stored, dims: Sequence[str]
) -> Array | None:
    lon_corners = _find_corners(files, lon, dims)
    lat_corners = _find_corners(files, lat, dims) if lon_corners else None
    if lon_corners is None or lat_corners is None:
        return None
    row_count, *row_shape = (files.lead.sizes[dim] for dim in dims)
    rows_at_a_time = max(_CELLS_AT_A_TIME // prod(row_shape), 1)
    areas = []
    for start in range(0, row_count, rows_at_a_time):
        cells = dict.fromkeys(dims, slice(None)) | {dims[0]: slice(start, start + rows_at_a_time)}
        areas.append(polygon_areas(lon_corners.read(cells), lat_corners.read(cells)))
    return np.concatenate(areas)


def _areas_by_steps(lon: Array, lat: Array) -> Array | None:
    """Return the areas of a curvilinear grid, unless it has seams, as a cubed sphere does."""
    points = unit_vectors(lon, lat)  # The shape is (3, rows, columns)
    if min(points.shape[1:]) < 2:
        return None
    sides = []
    for axis in (1, 2):
        to_previous, to_next = steps(points, axis)
        has_both_neighbours = ~np.isnan(to_previous + to_next)[0]
        if (has_both_neighbours & ~is_smooth(to_previous, to_next)).any():
            return None
        # A cell's side is the mean of its two steps, or its only step if it lacks a neighbour.
        side = np.where(np.isnan(to_next), -to_previous, (to_next - to_previous) / 2)
        sides.append(np.where(np.isnan(to_previous), to_next, side))
    return length(np.cross(sides[0], sides[1], axis=0))
