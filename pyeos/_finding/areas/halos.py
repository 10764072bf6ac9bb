"""Finds the columns that a grid holds twice: cyclic halos, and the fold of a tripolar grid."""

import numpy as np

from ..._core import Array
from ..._ocean.water.sphere import length, unit_vectors

_WIDEST = 4  # Copies, and what they copy, lie within this many cells of a side of the grid
_ROUNDING = 2e-6  # Of a position in float32, even one that has 360 degrees added [radians]
_APART = 0.05  # Points that are further apart than this share of the spacing are not the same
_AT_POLE = 89.999  # A whole row of different cells may have its centre there [degrees]
_DIRECTION = np.array([0.5377, 0.7129, 0.4501])  # Any that no grid is aligned with
_NEIGHBOURS = 6  # In the order along that direction, among which a copy must be


def copies(lon: Array, lat: Array, is_wet: Array) -> Array:
    """Return which cells of a map are copies. The one kept is wet, and then furthest inside."""
    shape = is_wet.shape
    inside = [np.minimum(np.minimum(np.arange(n), np.arange(n)[::-1]), _WIDEST) for n in shape]
    j, i = np.nonzero((inside[0][:, None] < _WIDEST) | (inside[1] < _WIDEST))
    lon, lat = (np.broadcast_to(x, shape)[j, i] for x in (lon, lat))
    points = unit_vectors(lon, np.where(abs(lat) < _AT_POLE, lat, np.nan))
    spacings = length(np.diff(points))
    spacings = spacings[spacings > 0]
    same = min(_ROUNDING, _APART * np.median(spacings)) if len(spacings) else 0.0
    rank = np.argsort(np.lexsort((-np.arange(len(j)), inside[0][j] + inside[1][i], is_wet[j, i])))
    order, found = np.argsort(_DIRECTION @ points), np.zeros(shape, bool)
    for gap in range(1, _NEIGHBOURS + 1):
        a, b = order[:-gap], order[gap:]
        lesser = np.where(rank[a] < rank[b], a, b)[length(points[:, a] - points[:, b]) < same]
        found[j[lesser], i[lesser]] = True
    return found
