"""Quality flags: the variables that say which samples are bad."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored

ALL_BITS = -1  # The mask of a flag whose whole value is compared


@dataclass(frozen=True)
class Flag:
    """A variable of quality flags, and which of its values mark a bad sample."""

    variable: Stored
    # Pairs of (mask, value). A sample is bad if flag & mask == value for any pair.
    bad_codes: tuple[tuple[int, int], ...]

    def is_bad(self, values: Array) -> Array:
        """Return where the flag's values mark a bad sample. A missing flag marks nothing."""
        codes = np.nan_to_num(values).astype(np.int64)
        matches = [(codes & mask) == value for mask, value in self.bad_codes]
        return np.any(matches, axis=0) & ~np.isnan(values)


def flagged(block: Block, flags: tuple[Flag, ...]) -> Array:
    """Return where any of the flags marks a bad sample."""
    is_bad = np.zeros((1, 1), bool)
    for flag in flags:
        is_bad = is_bad | flag.is_bad(block.stored(flag.variable))
    return is_bad
