"""Works out the areas of cells from their bounds, or failing those from the grid's spacing."""

from collections.abc import Sequence

import numpy as np

from ..._core import Array, is_unit_of
from ..._files.series.window import load
from ..._files.variables.stored import Axis, Stored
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

_SAME_LINE = (
    1e-5  # A position that varies by less along a dimension does not depend on it [degrees]
)
_GAP = 2.5  # A step this many times those beside it lies between two parts of a grid
_ROWS = 1 << 16  # Of cells whose corners are worked on at a time


def area_from_grid(files: Files, position: Position, dims: Sequence[str]) -> Area | None:
    """Return areas in any unit, if the coordinates give them."""
    lat, lon = position.latitude, position.longitude
    if lat is None or lon is None:
        return _on_a_plane(files, dims)
    lines = _line(files, lat), _line(files, lon)
    if lines[0] and lines[1] and len(dims) == 2 and {lines[0].dim, lines[1].dim} == set(dims):
        widths = _widths_in_latitude(lines[0]), _widths_in_longitude(lines[1])
        return _of_widths([lines[0], lines[1]], widths, lat.path)
    if (areas := _within_corners(files, lon, lat, dims)) is not None:
        return _area([Stored.of("area", dims, areas, lat.path)], "the cells' corners")
    if len(dims) == 2 and not (lat.sizes.keys() | lon.sizes.keys()) - set(dims):
        areas = _by_spacing(*(on_map(x, dims) for x in (lon, lat)))
        if areas is not None:
            return _area([Stored.of("area", dims, areas, lat.path)], "the grid's spacing")
    return None


def on_map(stored: Stored, dims: Sequence[str]) -> Array:
    """Return a longitude or a latitude with an axis for each of some dimensions."""
    return without_fill(load(stored, dict.fromkeys(dims, slice(None))))


def _area(factors: Sequence[Stored], source: str) -> Area:
    return Area(
        tuple(factors), evidence=(Assumption("area", f"from {source}", "no cell areas are found"),)
    )


def _of_widths(axes: Sequence[Axis], widths: Sequence[Array | None], path: str) -> Area | None:
    if any(x is None for x in widths):
        return None
    factors = [Stored.of("width", [str(a.dim)], x, path) for a, x in zip(axes, widths, strict=True)]
    sources = {
        "the cells' bounds" if axis.bounds is not None else "the grid's spacing" for axis in axes
    }
    return _area(factors, " and ".join(sorted(sources)))


def _on_a_plane(files: Files, dims: Sequence[str]) -> Area | None:
    axes = [files.lead.axis(dim) for dim in dims]
    if len(axes) != 2 or not all(is_unit_of(axis.attrs.get("units"), "length") for axis in axes):
        return None
    edges = [_edges(axis) for axis in axes]
    return _of_widths(
        axes, [None if x is None else abs(x[:, 1] - x[:, 0]) for x in edges], files.lead.path
    )


def _line(files: Files, stored: Stored) -> Axis | None:
    """Return a position as a coordinate in degrees, if it varies along only one dimension."""
    values = load(stored)
    varying = [k for k in range(values.ndim) if not (np.ptp(values, k) <= _SAME_LINE).all()]
    if len(varying) != 1 and values.ndim != 1:
        return None
    k = varying[0] if varying else 0
    dim, line = list(stored.sizes)[k], np.moveaxis(values, k, 0).reshape(values.shape[k], -1)[:, 0]
    bounds = stored.axis(dim).bounds if stored.name == stored.axis(dim).file_dim else None
    if bounds is None and values.ndim == 1 and (pairs := files.as_in_files(stored.text("bounds"))):
        bounds = load(pairs) if list(pairs.sizes.values()) == [len(line), 2] else None
    return Axis(
        dim, dim, (), range(len(line)), line, {}, None if bounds is None else stored.convert(bounds)
    )


def _edges(axis: Axis) -> Array | None:
    """Return the two ends of each cell: its bounds, or halfway to its neighbours."""
    if axis.bounds is not None or axis.values is None:
        return axis.bounds
    if len(axis.values) == 1:
        return axis.values[:, None] + np.array([-0.5, 0.5])
    order = np.argsort(axis.values)
    gaps = np.diff(axis.values[order])
    if not (gaps > 0).all():
        return None
    # Beside a gap, and at an end, a cell reaches as far as it does on its other side.
    before, after = np.append(np.inf, gaps), np.append(gaps, np.inf)
    is_gap = np.r_[True, gaps > _GAP * np.maximum(before[:-1], after[1:]), True]
    before, after = np.where(is_gap[:-1], after, before), np.where(is_gap[1:], before, after)
    return np.asarray(axis.values[:, None] + np.stack([-before, after], 1)[np.argsort(order)] / 2)


def _widths_in_latitude(axis: Axis) -> Array | None:
    edges = _edges(axis)
    return (
        None if edges is None else abs(np.diff(np.sin(np.radians(np.clip(edges, -90, 90))))[:, 0])
    )


def _widths_in_longitude(axis: Axis) -> Array | None:
    """Return them for longitudes that may pass any meridian, in any order, or come round again."""
    assert axis.values is not None
    if axis.bounds is not None:
        span = abs(axis.bounds[:, 1] - axis.bounds[:, 0])
        low, high = axis.bounds.min(1), axis.bounds.max(1)
        is_around = ((axis.values - low) % 360 > high - low) | ((span > 180) & (len(span) > 2))
        return np.where(is_around, 360 - span, span)
    ring, inverse = np.unique(np.round(axis.values % 360, 4) % 360, return_inverse=True)
    exact = np.empty(len(ring))
    exact[inverse] = axis.values
    west = exact[after_widest_gap(ring)]
    edges = _edges(Axis(axis.file_dim, axis.dim, (), range(len(ring)), (exact - west) % 360))
    return None if edges is None else np.diff(edges)[inverse, 0]


def _within_corners(files: Files, lon: Stored, lat: Stored, dims: Sequence[str]) -> Array | None:
    corners = []
    for centres in (lon, lat):
        stored = files.as_in_files(centres.text("bounds"))
        stored = files.frame.renamed(stored) if stored else None
        extra = [dim for dim in stored.sizes if dim not in dims] if stored else []
        if stored is None or len(extra) != 1 or len(stored.sizes) != len(dims) + 1:
            return None
        if stored.sizes[extra[0]] < 3 or any(stored.sizes[x] != files.lead.sizes[x] for x in dims):
            return None
        corners.append((stored, centres, extra[0]))
    shape = [files.lead.sizes[dim] for dim in dims]
    step, parts = max(_ROWS * shape[0] // int(np.prod(shape)), 1), []
    for start in range(0, shape[0], step):
        rows = dict.fromkeys(dims, slice(None)) | {dims[0]: slice(start, start + step)}
        degrees = (c.convert(load(x, rows | {corner: slice(None)})) for x, c, corner in corners)
        parts.append(polygon_areas(*map(without_fill, degrees)))
    return np.concatenate(parts)


def _by_spacing(lon: Array, lat: Array) -> Array | None:
    """Return the areas of a curvilinear grid, unless it has seams, as a cubed sphere does."""
    points, sides = unit_vectors(lon, lat), []
    if min(points.shape[1:]) < 2:
        return None
    for axis in (1, 2):
        before, after = steps(points, axis)
        if (~is_smooth(before, after) & ~np.isnan(before + after)[0]).any():
            return None
        sides.append(
            np.where(
                np.isnan(before), after, np.where(np.isnan(after), -before, (after - before) / 2)
            )
        )
    return length(np.cross(sides[0], sides[1], axis=0))
