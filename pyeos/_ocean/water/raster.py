"""Lays the columns of any grid on the pixels of a map.

The problem
-----------
A grid may be regular, curvilinear, made of facets, or an unstructured mesh, and only the centres of
its columns are known. Each pixel should show the column that covers it, or nothing if none does.

The method, in `by_position`
----------------------------
1. Mark the pixel in which each column's centre lies.
2. Give every other pixel its nearest column, by jump flooding: a pixel takes the column of another
   pixel if that column is nearer, over jumps that halve in length from the map's size down to 1.
3. Take a column's spacing as the distance to the nearest column whose pixels touch its own.
4. Leave a pixel empty if it is further from its column than a few such spacings, and than the
   corners of a cell that is long and narrow, as those of a regular grid are near a pole.

A grid that has no positions is drawn as it lies in the files, by `by_index`. `on_axes` then
stretches it over any coordinates in units of length.
"""

from itertools import product
from math import ceil, sqrt
from typing import NamedTuple

import numpy as np

from ..._core import Array
from .sphere import after_widest_gap, unit_vectors

NO_COLUMN = -1  # This is the column number of a pixel that shows nothing.

_MIN_MAP_COLUMNS = 4  # Fewer columns are drawn as dots
_POSITION_DECIMALS = 5  # Longitudes or latitudes that agree to so many places are the same
_PIXEL_COUNT = 160_000  # A map has about this many pixels.
_MIN_SPAN = 1e-3  # A map is at least this wide and this high [degrees]
_MARGIN = 0.5  # The space around the outermost columns, as a share of their mean spacing
# A column fills the map out to its reach, which is a multiple of its spacing. Within a grid, the
# land has columns too, so a long reach does no harm. At a grid's sides and in a mesh, only the
# reach shows where the sea ends.
_REACH_WITHIN_GRID = 3.0
_REACH_AT_EDGE = 1.1
# Grid lines cross at an angle with a smaller cosine. The rows of a folded facet do not.
_MAX_COSINE = 0.25

# Longitudes go round the Earth if their widest gap is small, or is not much wider than is usual.
_SMALL_GAP = 10  # [degrees]
_MAX_GAP_IN_USUAL_GAPS = 1.5
_MAX_GAP = 91  # Four evenly spaced longitudes go round the Earth, but three do not [degrees]

_FOLDS = (2, 3)  # The numbers of rows into which a model may fold each row of a wide facet
# A facet is folded if rows that are one fold apart differ by less than this share of the difference
# between rows that are next to each other.
_MAX_FOLDED_DIFFERENCE = 0.6


class Raster(NamedTuple):
    """The pixels of a map."""

    x: Array  # The longitude of the pixels' centres, from west to east, or else x or an index
    y: Array  # The latitude of the pixels' centres, from south to north, or else y or an index
    columns: Array  # At each (y, x): the number of the column to show, or NO_COLUMN


def unbroken_longitudes(lon: Array) -> Array:
    """Return longitudes that start after their widest gap, so that a basin is not cut in two."""
    ring = np.sort(lon[np.isfinite(lon)] % 360)
    gaps = np.diff(ring, append=ring[0] + 360)
    usual_gap = np.median(gaps[gaps > 0])
    is_global = gaps.max() < max(_SMALL_GAP, min(_MAX_GAP_IN_USUAL_GAPS * usual_gap, _MAX_GAP))
    west = ring[after_widest_gap(ring)]
    if is_global:
        west = -180.0 if np.nanmin(lon) < 0 else 0.0
    shifted = (lon - west) % 360 + west
    return np.asarray(shifted - 360 if west >= 180 else shifted)


def covers_no_area(lon: Array, lat: Array) -> bool:
    """Return whether the columns lie on one meridian or parallel, or are too few for a map."""
    has_position = np.isfinite(lon + lat)
    is_line = any(
        len(np.unique(degrees[has_position].round(_POSITION_DECIMALS))) < 2
        for degrees in (lon, lat)
    )
    return is_line or has_position.sum() < _MIN_MAP_COLUMNS


def pixel_edges(centres: Array) -> Array:
    """Return the edges of evenly spaced pixels."""
    step = centres[1] - centres[0] if len(centres) > 1 else 1
    return np.asarray(centres[0] + step * (np.arange(len(centres) + 1) - 0.5))


def in_columns(values: Array, columns: Array) -> Array:
    """Return the values in some numbered columns, with NaN for NO_COLUMN."""
    return np.where(columns == NO_COLUMN, np.nan, values[..., columns])


def by_position(lon: Array, lat: Array, shape: tuple[int, ...]) -> Raster:
    """Return the map of some columns, which have a certain shape in the files."""
    placed = np.flatnonzero(np.isfinite(lon + lat))  # The numbers of the columns with a position
    reach, to_corner = (x[placed] for x in _reach(lon, lat, shape))
    lon, lat = unbroken_longitudes(lon[placed]), lat[placed]
    spans = np.maximum([np.ptp(lon), np.ptp(lat)], _MIN_SPAN)
    margin = _MARGIN * np.sqrt(spans.prod() / len(placed))
    pixel_size = np.sqrt((spans + 2 * margin).prod() / _PIXEL_COUNT)
    x = np.arange(lon.min() - margin, lon.max() + margin, pixel_size)
    y = np.arange(max(lat.min() - margin, -90), min(lat.max() + margin, 90), pixel_size)

    pixels, centres = unit_vectors(x, y[:, None]), unit_vectors(lon, lat)
    nearest = np.full(pixels.shape[1:], NO_COLUMN)
    # A column must start in its nearest pixel, or a neighbour could take that before it spreads.
    y_edges, x_edges = y[:-1] + pixel_size / 2, x[:-1] + pixel_size / 2
    nearest[np.searchsorted(y_edges, lat), np.searchsorted(x_edges, lon)] = np.arange(len(placed))
    nearest, squared_distance = _jump_flood(nearest, pixels, centres)

    squared_reach = np.fmax(reach**2 * _squared_spacing(nearest, centres), to_corner**2)[nearest]
    is_covered = squared_distance <= np.maximum(squared_reach, np.radians(pixel_size) ** 2)
    return Raster(x, y, np.where(is_covered, placed[nearest], NO_COLUMN))


def _reach(lon: Array, lat: Array, shape: tuple[int, ...]) -> tuple[Array, Array]:
    """Return how far each column fills the map, as a multiple of its spacing and as a distance."""
    if len(shape) < 2 or min(shape[-2:]) < 2:
        return np.full(len(lon), _REACH_AT_EDGE), np.zeros(len(lon))
    centres = unit_vectors(lon, lat).reshape(3, *shape)
    dy, dx = (np.linalg.norm(np.gradient(centres, axis=axis), axis=0) for axis in (-2, -1))
    # At a grid's side, a long and narrow cell must still reach its corners.
    to_corner = _REACH_AT_EDGE * np.hypot(dx, dy) / 2 / np.minimum(dx, dy)
    reach = np.fmin(np.fmax(to_corner, _REACH_AT_EDGE), _REACH_WITHIN_GRID)
    reach[..., 1:-1, 1:-1] = _REACH_WITHIN_GRID
    return reach.ravel(), _REACH_AT_EDGE * _distance_to_corner(centres).ravel()


def _distance_to_corner(centres: Array) -> Array:
    """Return half the diagonal of each cell of a grid, or 0 where it has no two crossing lines."""
    widths, directions = [], []
    for axis in (-2, -1):
        before = np.linalg.norm(np.diff(centres, axis=axis, prepend=np.nan), axis=0)
        after = np.roll(before, -1, axis=axis)
        widths.append(np.fmin(before, after))  # The longer step may cross a seam or a gap.
        directions.append(np.gradient(centres, axis=axis))
    y_line, x_line = directions
    lengths = np.linalg.norm(y_line, axis=0) * np.linalg.norm(x_line, axis=0)
    is_crossing = abs((y_line * x_line).sum(axis=0)) <= _MAX_COSINE * lengths
    return np.where(is_crossing, np.hypot(*widths) / 2, 0)


def _jump_flood(nearest: Array, pixels: Array, centres: Array) -> tuple[Array, Array]:
    """Return the nearest column of each pixel, and the square of the distance to it.

    `nearest` starts with only the pixels that hold a centre. The positions are unit vectors.
    """
    # NO_COLUMN indexes a last centre, which is put infinitely far away.
    pixels, centres = pixels.astype("f4"), np.c_[centres, np.full(3, np.inf)].astype("f4")

    def squared_distance_to(columns: Array) -> Array:
        return np.asarray(sum((centres[k].take(columns) - pixels[k]) ** 2 for k in range(3)))

    least_so_far = squared_distance_to(nearest)
    halving_jumps = [2**power for power in range(int(np.log2(max(nearest.shape))), -1, -1)]
    for jump in [*halving_jumps, 1]:  # One more short jump mends pixels that the others missed
        for shift in product((-jump, 0, jump), repeat=2):
            candidate = np.roll(nearest, shift, axis=(0, 1))
            to_candidate = squared_distance_to(candidate)
            nearest = np.where(to_candidate < least_so_far, candidate, nearest)
            least_so_far = np.fmin(to_candidate, least_so_far)
    return nearest, least_so_far


def _squared_spacing(nearest: Array, centres: Array) -> Array:
    """Return the square of the distance from each column to the nearest that touches it."""
    squared_spacing = np.full(centres.shape[1], np.inf)
    for here, beside in ((nearest[1:], nearest[:-1]), (nearest[:, 1:], nearest[:, :-1])):
        is_border = here != beside
        here, beside = here[is_border], beside[is_border]
        squared_distance = ((centres[:, here] - centres[:, beside]) ** 2).sum(axis=0)
        np.minimum.at(squared_spacing, here, squared_distance)
        np.minimum.at(squared_spacing, beside, squared_distance)
    return squared_spacing


def by_index(values: Array, may_be_folded: bool) -> Raster:
    """Return the map of some values as they lie in the files, but with folded facets unfolded."""
    rows, width = values.shape
    row_order = np.arange(rows)
    if may_be_folded and rows % width == 0:
        # Land takes a value that is unlike the sea's, so that coasts help to show which rows match.
        filled = np.where(np.isnan(values), -np.nanmax(abs(values), initial=1), values)
        start = 0
        while start < rows:
            fold = _fold_of_facet(filled[start:])
            facet = slice(start, start + fold * width)
            row_order[facet] = row_order[facet].reshape(-1, fold).T.ravel()
            start = facet.stop
    columns = np.arange(values.size).reshape(rows, -1)[row_order]
    return Raster(np.arange(width), np.arange(rows), columns)


def on_axes(raster: Raster, x: Array | None, y: Array | None) -> Raster:
    """Return a map by index as one over some coordinates, each of which grows or falls."""
    x_pixels, across = (raster.x, slice(None)) if x is None else _pixels_along(x)
    y_pixels, up = (raster.y, slice(None)) if y is None else _pixels_along(y)
    return Raster(x_pixels, y_pixels, raster.columns[up][:, across])


def _pixels_along(centres: Array) -> tuple[Array, Array]:
    """Return evenly spaced pixels that cover some cells, and the index of the cell in each."""
    order = np.argsort(centres)
    rising = centres[order].astype(float)
    steps = np.diff(rising)
    count = len(rising) * ceil(sqrt(_PIXEL_COUNT) / len(rising))
    edges = np.linspace(rising[0] - steps[0] / 2, rising[-1] + steps[-1] / 2, count + 1)
    pixels = (edges[:-1] + edges[1:]) / 2
    return pixels, order[np.searchsorted(rising[:-1] + steps / 2, pixels)]


def _fold_of_facet(values: Array) -> int:
    """Return into how many rows each row of the first facet is folded, or 1 if it is not folded.

    Neighbouring rows of the sea are alike. If each is folded into two, every second row is alike.
    """
    rows, width = values.shape
    best_fold = 1
    for fold in _FOLDS:
        if fold * width <= rows:
            squares = values[: fold * width].reshape(fold, width, width)
            next_rows, folded_rows = (
                abs(squares[:, lag:] - squares[:, :-lag]).sum(axis=(1, 2)) for lag in (1, fold)
            )
            if (folded_rows < _MAX_FOLDED_DIFFERENCE * next_rows).all():
                best_fold = fold
    return best_fold
