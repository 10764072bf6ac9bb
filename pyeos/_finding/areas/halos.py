"""Finds the columns that a grid holds twice: cyclic halos, and the fold of a tripolar grid.

The problem
-----------
Some models write a few rows or columns twice, and no attribute says so. A mean must count each of
those places once. Two cells are the same place if they have the same position, but there are too
many cells to compare every pair.

The method, in `find_copies`
----------------------------
1. Take only the cells near a side of the grid, as points on the unit sphere.
2. Sort the points along one direction, so that points which coincide come close in the order.
3. Compare each point with the next few. Of two that coincide, keep the one that is wet, then the
   one further from the sides, and then the first.
"""

import numpy as np

from ..._core import Array
from ..._ocean.water.sphere import SORTING_DIRECTION, length, unit_vectors

_RIM_CELLS = 4  # Copies, and what they copy, lie within this many cells of a side of the grid
# Two points coincide if they are no further apart than float32 may round a position, even one that
# has 360 degrees added [radians].
_POSITION_ROUNDING = 2e-6
# On a very fine grid, neighbours are as close, so a copy must also be within this share of a step.
_MAX_SHARE_OF_SPACING = 0.05
_POLAR_LATITUDE = 89.999  # Beyond this, a whole row of different cells may share a centre [degrees]
_NEIGHBOURS_COMPARED = 6  # A copy must be within this many places of its original, once sorted


def _cells_from_end(size: int) -> Array:
    """Return how far each index of an axis is from the nearer end, up to the rim's width."""
    index = np.arange(size)
    return np.minimum(np.minimum(index, index[::-1]), _RIM_CELLS)


def find_copies(lon: Array, lat: Array, is_wet: Array) -> Array:
    """Return where the cells of a map are copies of other cells, and are to be left out."""
    shape = is_wet.shape
    row_inset, column_inset = map(_cells_from_end, shape)
    rows, columns = np.nonzero((row_inset[:, None] < _RIM_CELLS) | (column_inset < _RIM_CELLS))
    lon, lat = (np.broadcast_to(degrees, shape)[rows, columns] for degrees in (lon, lat))
    points = unit_vectors(lon, np.where(abs(lat) < _POLAR_LATITUDE, lat, np.nan))

    spacings = length(np.diff(points))
    spacings = spacings[spacings > 0]
    tolerance = 0.0
    if len(spacings):
        tolerance = min(_POSITION_ROUNDING, _MAX_SHARE_OF_SPACING * np.median(spacings))

    # A point's merit is its place in this order, in which the last key counts most.
    keys = -np.arange(len(rows)), row_inset[rows] + column_inset[columns], is_wet[rows, columns]
    merit = np.argsort(np.lexsort(keys))

    order = np.argsort(SORTING_DIRECTION @ points)
    is_copy = np.zeros(shape, bool)
    for offset in range(1, _NEIGHBOURS_COMPARED + 1):
        first, second = order[:-offset], order[offset:]
        coincide = length(points[:, first] - points[:, second]) < tolerance
        dropped = np.where(merit[first] < merit[second], first, second)[coincide]
        is_copy[rows[dropped], columns[dropped]] = True
    return is_copy
