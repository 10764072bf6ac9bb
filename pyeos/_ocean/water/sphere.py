"""Geometry on the sphere, by unit vectors, which have no trouble at a pole or a date line."""

import numpy as np

from ..._core import Array

# Away from a seam or a pole, a grid changes little from one step to the next.
MAX_STEP_RATIO = 2.5  # The most by which one step is longer than its neighbour
MIN_COSINE_OF_BEND = 0.7  # A grid line bends by less than about 45 degrees.
# Points are sorted along this direction to find those that are near one another. Any direction will
# do that no grid is aligned with.
SORTING_DIRECTION = np.array([0.5377, 0.7129, 0.4501])


def unit_vectors(lon: Array, lat: Array) -> Array:
    """Return the unit vectors of points given in degrees, with x, y and z on a new first axis."""
    lon, lat = np.radians(lon), np.radians(lat)
    x, y = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon)
    return np.stack([x, y, np.broadcast_to(np.sin(lat), x.shape)])


def length(vectors: Array) -> Array:
    """Return the lengths of vectors whose components lie along the first axis."""
    return np.asarray(np.sqrt((vectors**2).sum(0)))


def polygon_areas(lon: Array, lat: Array) -> Array:
    """Return the areas of polygons on a sphere of radius 1. Their corners lie along the last axis.

    Each polygon is cut into a fan of triangles from its first corner. A polygon with fewer corners
    than the others may repeat its last corner, or have NaN for the rest.
    """
    a, total = unit_vectors(lon[..., 0], lat[..., 0]), np.zeros(lon.shape[:-1])
    for k in range(1, lon.shape[-1] - 1):
        b, c = (unit_vectors(lon[..., j], lat[..., j]) for j in (k, k + 1))
        # Van Oosterom and Strackee (1983) give the solid angle of the triangle abc.
        triple_product = (a * np.cross(b - a, c - a, axis=0)).sum(0)
        angle = 2 * np.arctan2(triple_product, 1 + (a * b + b * c + c * a).sum(0))
        # A polygon that lacks even its first triangle has an unknown area, so that NaN is kept.
        total += np.nan_to_num(angle) if k > 1 else angle
    return abs(total)


def steps(points: Array, axis: int) -> tuple[Array, Array]:
    """Return the steps from each point to the previous and the next point along an axis.

    `points` are unit vectors. A step is tangent to the sphere, and is as long as the arc to its
    neighbour. A step past either end is NaN.
    """

    def to_neighbour(shift: int, end: int) -> Array:
        neighbour = np.roll(points, shift, axis)
        np.moveaxis(neighbour, axis, 0)[end] = np.nan
        cosine = (neighbour * points).sum(0)
        tangent = neighbour - cosine * points
        sine = length(tangent)
        return tangent * (np.arctan2(sine, cosine) / sine)

    return to_neighbour(shift=1, end=0), to_neighbour(shift=-1, end=-1)


def is_smooth(before: Array, after: Array) -> Array:
    """Return where a point's two `steps` continue each other. At a seam or a gap they do not."""
    back, forward = length(before), length(after)
    is_straight = -(before * after).sum(0) > MIN_COSINE_OF_BEND * back * forward
    is_even = (back < MAX_STEP_RATIO * forward) & (forward < MAX_STEP_RATIO * back)
    return np.asarray(is_straight & is_even)


def after_widest_gap(sorted_lon: Array) -> int:
    """Return the index of a region's western edge, among its longitudes sorted from 0 to 360."""
    gaps = np.diff(sorted_lon, append=sorted_lon[0] + 360)
    return int(gaps.argmax() + 1) % len(sorted_lon)
