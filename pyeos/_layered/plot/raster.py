"""Lays any grid on a picture of longitude and latitude, as the nearest column of each pixel."""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.water.sphere import after_widest_gap, unit_vectors

_PIXELS = 160_000  # About
_FOLDED = 0.6  # Rows that are folded are this much more alike than those next to each other
_MARGIN = 0.5  # Around the outermost columns, as a part of their spacing
# A grid's own land shows its coast, but its sides and a mesh have only their spacing to show it.
_REACH_WITHIN_GRID, _REACH_OF_EDGE = 3.0, 1.1


class Raster(NamedTuple):
    """Rows go north, and columns east."""

    lon: Array
    lat: Array
    nearest: Array  # For each pixel, the number of its column, or -1 if it has none


def eastward(lon: Array) -> Array:
    """Return longitudes that start after the widest gap, so that a basin is not cut in two."""
    ring = np.sort(lon[np.isfinite(lon)] % 360)
    gaps = np.diff(ring, append=ring[0] + 360)
    west = ring[after_widest_gap(ring)]
    if gaps.max() < max(10, min(1.5 * np.median(gaps[gaps > 0]), 91)):  # It goes round the Earth
        west = -180.0 if np.nanmin(lon) < 0 else 0.0
    shifted = (lon - west) % 360 + west
    return np.asarray(shifted - 360 * (west >= 180))


def _reach(lon: Array, lat: Array, shape: tuple[int, ...]) -> Array:
    """Return how far each column fills the picture, as a multiple of the distance to its next."""
    if len(shape) < 2 or min(shape[-2:]) < 2:
        return np.full(len(lon), _REACH_OF_EDGE)
    points = unit_vectors(lon, lat).reshape(3, *shape)
    dy, dx = (np.linalg.norm(np.gradient(points, axis=k), axis=0) for k in (-2, -1))
    to_corner = _REACH_OF_EDGE * np.hypot(dx, dy) / 2 / np.minimum(dx, dy)
    reach = np.fmin(np.fmax(to_corner, _REACH_OF_EDGE), _REACH_WITHIN_GRID)
    reach[..., 1:-1, 1:-1] = _REACH_WITHIN_GRID
    return np.asarray(reach.ravel())


def raster(lon: Array, lat: Array, shape: tuple[int, ...]) -> Raster:
    """Return that of columns which lie in the files in a certain shape."""
    known, reach = np.flatnonzero(np.isfinite(lon + lat)), _reach(lon, lat, shape)
    x, y = eastward(lon[known]), lat[known]
    spans = np.maximum([np.ptp(x), np.ptp(y)], 1e-3)
    pad = _MARGIN * np.sqrt(spans.prod() / len(known))
    pixel = np.sqrt((spans + 2 * pad).prod() / _PIXELS)
    lons = np.arange(x.min() - pad, x.max() + pad, pixel)
    lats = np.arange(max(y.min() - pad, -90), min(y.max() + pad, 90), pixel)
    pixels, points = unit_vectors(lons, lats[:, None]), unit_vectors(x, y)
    nearest = np.full(pixels.shape[1:], -1)
    nearest[np.searchsorted(lats[1:], y), np.searchsorted(lons[1:], x)] = np.arange(len(known))
    nearest, distance = _spread(nearest, pixels, points)

    spacing = np.full(len(known), np.inf)
    for a, b in ((nearest[1:], nearest[:-1]), (nearest[:, 1:], nearest[:, :-1])):
        a, b = a[a != b], b[a != b]
        apart = ((points[:, a] - points[:, b]) ** 2).sum(0)
        for side in (a, b):
            np.minimum.at(spacing, side, apart)
    within = distance <= np.maximum((reach[known] ** 2 * spacing)[nearest], np.radians(pixel) ** 2)
    return Raster(lons, lats, np.where(within, known[nearest], -1))


def by_index(values: Array, may_be_folded: bool) -> Raster:
    """Return a map that has no position as it lies in the files, but with folded facets unfolded.

    Where each row of a wide facet is folded into several, only every second or third row is alike.
    """
    rows, width = values.shape
    order, start = np.arange(rows), 0
    filled = np.where(np.isnan(values), -np.nanmax(abs(values), initial=1), values)
    while may_be_folded and start < rows and rows % width == 0:
        fold = 1
        for k in (k for k in (2, 3) if start + k * width <= rows):
            parts = filled[start : start + k * width].reshape(k, width, width)
            unlike = [abs(parts[:, lag:] - parts[:, :-lag]).sum((1, 2)) for lag in (1, k)]
            fold = k if (unlike[1] < _FOLDED * unlike[0]).all() else fold
        span = slice(start, start + fold * width)
        order[span], start = order[span].reshape(-1, fold).T.ravel(), span.stop
    return Raster(
        np.arange(width), np.arange(rows), np.arange(values.size).reshape(rows, -1)[order]
    )


def _spread(nearest: Array, pixels: Array, points: Array) -> tuple[Array, Array]:
    """Give each pixel its nearest point, and the square of that distance, by jump flooding."""
    pixels, points = pixels.astype("f4"), np.c_[points, np.full(3, np.inf)].astype("f4")

    def squared(which: Array) -> Array:
        return np.asarray(sum((points[k].take(which) - pixels[k]) ** 2 for k in range(3)))

    distance = squared(nearest)
    for power in [*range(int(np.log2(max(nearest.shape))), -1, -1), 0]:
        for shift in product((-(2**power), 0, 2**power), repeat=2):
            other = np.roll(nearest, shift, (0, 1))
            is_nearer = (apart := squared(other)) < distance
            nearest, distance = np.where(is_nearer, other, nearest), np.fmin(apart, distance)
    return nearest, distance
