"""Quality flags: the variables that say which samples are bad."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored

ALL_BITS = -1


@dataclass(frozen=True)
class Flag:
    """A sample is bad if, for any pair of `bad`, its flag has that value under that mask."""

    variable: Stored
    bad: tuple[tuple[int, int], ...]

    def is_bad(self, values: Array) -> Array:
        """Return where its values say that a sample is bad. A missing one says nothing."""
        codes = np.nan_to_num(values).astype(np.int64)
        return np.any([(codes & mask) == value for mask, value in self.bad], 0) & ~np.isnan(values)


def flagged(block: Block, flags: tuple[Flag, ...]) -> Array:
    """Return where any of some flags says that a sample is bad."""
    found = np.zeros((1, 1), bool)
    for flag in flags:
        found = found | flag.is_bad(block.stored(flag.variable))
    return found
