"""Quality flags: the variables that say which samples are bad."""

from dataclasses import dataclass

import numpy as np

from .._core.arrays.containers import Array
from .._files.stored import Stored
from .block import Block

ALL_BITS = -1


@dataclass(frozen=True)
class Flag:
    """A sample is bad if, for any pair of `bad`, its flag has that value under that mask."""

    variable: Stored
    bad: tuple[tuple[int, int], ...]


def flagged(block: Block, flags: tuple[Flag, ...]) -> Array:
    """Return where any of some flags says that a sample is bad. A missing flag says nothing."""
    found = np.zeros((1, 1), bool)
    for flag in flags:
        values = block.stored(flag.variable)
        known, codes = ~np.isnan(values), np.nan_to_num(values).astype(np.int64)
        for mask, value in flag.bad:
            found = found | (known & ((codes & mask) == value))
    return found
