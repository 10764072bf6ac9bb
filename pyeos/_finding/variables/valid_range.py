"""Finds a valid range that cannot be meant, because it leaves a variable next to no values.

A range is often left behind when the units or the packing change. EN4's analyses are in kelvin, and
their range is in degrees Celsius.
"""

from dataclasses import replace

import numpy as np

from ..._core import Array
from ..._files.profiles.measured import is_measured
from ..._files.series.window import load, sample_indices
from ..._files.variables.stored import Stored

_RANGE_ATTRIBUTES = {"valid_range", "valid_min", "valid_max"}
# Land and gaps hold no more distinct numbers than this, so any more are data.
_MOST_FILL_VALUES = 2
# A range that is meant excludes a few wild values, and not this many for each that it keeps.
_MOST_EXCLUDED_PER_VALID = 10


def has_range_that_excludes_data(stored: Stored) -> bool:
    """Return whether nearly all the data in a sample of a variable lie outside its valid range.

    The range of measurements is always meant, because a broken sensor gives such data.
    """
    if _RANGE_ATTRIBUTES.isdisjoint(stored.attrs) or is_measured(stored.sources[0]):
        return False
    unlimited = replace(stored, has_valid_range=False)
    for index in sample_indices(stored.sizes, uncut_dim=None):
        valid = load(stored, index)
        is_missing = np.isnan(valid)
        # Each count is of distinct numbers, so that land counts as one.
        limit = max(_MOST_EXCLUDED_PER_VALID * _count(valid), _MOST_FILL_VALUES)
        if is_missing.sum() > limit and _count(load(unlimited, index)[is_missing]) > limit:
            return True
        if _count(valid) > _MOST_FILL_VALUES:
            return False
    return False


def _count(values: Array) -> int:
    """Return the number of distinct values, other than NaN."""
    return len(np.unique(values[~np.isnan(values)]))
