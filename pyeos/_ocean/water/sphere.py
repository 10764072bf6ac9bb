"""Geometry on the sphere, by unit vectors, which have no trouble at a pole or a date line."""

import numpy as np

from ..._core import Array


def unit_vectors(lon: Array, lat: Array) -> Array:
    """Return the position of some points, with x, y and z along a new first axis."""
    lon, lat = np.radians(lon), np.radians(lat)
    x, y = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon)
    return np.stack([x, y, np.broadcast_to(np.sin(lat), x.shape)])


def length(vectors: Array) -> Array:
    """Return the length of some vectors."""
    return np.asarray(np.sqrt((vectors**2).sum(0)))


def polygon_areas(lon: Array, lat: Array) -> Array:
    """Return the areas within corners that lie along the last axis, on a sphere of radius 1.

    A polygon of fewer corners may repeat its last, or have NaN for the rest.
    """
    first, total = unit_vectors(lon[..., 0], lat[..., 0]), np.zeros(lon.shape[:-1])
    for k in range(1, lon.shape[-1] - 1):
        b, c = (unit_vectors(lon[..., j], lat[..., j]) for j in (k, k + 1))
        # The solid angle of a triangle, by Van Oosterom and Strackee (1983).
        volume = (first * np.cross(b - first, c - first, axis=0)).sum(0)
        angle = 2 * np.arctan2(volume, 1 + (first * b + b * c + c * first).sum(0))
        total += np.nan_to_num(angle) if k > 1 else angle
    return abs(total)


def steps(points: Array, axis: int, wraps: bool = False) -> tuple[Array, Array]:
    """Return the vectors from each point to the one before and the one after it along an axis.

    Each has the length of its arc. At the ends they are NaN, unless the axis `wraps` around.
    """
    found = []
    for shift, end in ((1, 0), (-1, -1)):
        other = np.roll(points, shift, axis)
        if not wraps:
            np.moveaxis(other, axis, 0)[end] = np.nan
        cosine = (other * points).sum(0)
        tangent = other - cosine * points
        sine = length(tangent)
        found.append(tangent * (np.arctan2(sine, cosine) / sine))
    return found[0], found[1]


_MOST_STRETCH = 2.5  # No grid's spacing changes by more from one cell to the next
_LEAST_STRAIGHT = 0.7  # Nor does a grid line bend by more than this cosine, but at a seam or a pole


def is_smooth(before: Array, after: Array) -> Array:
    """Return where two `steps` continue each other, as they do but at a seam or a gap."""
    a, b = length(before), length(after)
    is_straight = -(before * after).sum(0) > _LEAST_STRAIGHT * a * b
    return np.asarray(is_straight & (a < _MOST_STRETCH * b) & (b < _MOST_STRETCH * a))


def after_widest_gap(ring: Array) -> int:
    """Return the index of the most western of some longitudes, which are sorted from 0 to 360."""
    return int(np.diff(ring, append=ring[0] + 360).argmax() + 1) % len(ring)
