"""Picks values at levels that differ from one column to the next."""

import numpy as np

from ..._core import Array


def at_levels(values: Array, levels: Array) -> Array:
    """Return the values at some level numbers. Both arrays are (levels, columns)."""
    column_count = values.shape[1]
    if values.flags.c_contiguous and levels.shape[1] == column_count:  # A flat index is faster.
        return np.asarray(values.take(levels * column_count + np.arange(column_count)))
    return np.take_along_axis(values, levels, axis=0)
