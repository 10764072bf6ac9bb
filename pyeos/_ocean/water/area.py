"""The area of sea that each column stands for in a mean, and the masks of regions."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored
from ..evidence import Assumption

# An area this large is an undeclared fill value: the whole Earth has less, even in cm2.
_IMPOSSIBLE_AREA = 1e19


@dataclass(frozen=True)
class Area:
    """A column's area, as the product of `factors` divided by the product of `divisors`.

    The unit does not matter, because areas serve only as weights.
    """

    factors: tuple[Stored, ...]
    divisors: tuple[Stored, ...] = ()
    dims: tuple[str, ...] = ()  # The dimensions that a mean is taken over
    evidence: tuple[Assumption, ...] = ()

    def at(self, block: Block) -> Array:
        """Return the area of each column, with NaN where that is missing or impossible."""
        area = np.ones(block.shape[1])
        for factor in self.factors:
            area = area * block.row(factor)
        for divisor in self.divisors:
            area = area / block.row(divisor)
        return np.where((area >= 0) & (area < _IMPOSSIBLE_AREA), area, np.nan)

    def is_zero(self, block: Block) -> Array:
        """Return which columns have a cell area of 0. A sea fraction of 0 does not count."""
        has_no_area = np.zeros(block.shape[1], bool)
        for factor in self.factors:
            has_no_area |= factor.role == "area" and block.row(factor) == 0
        return has_no_area


@dataclass(frozen=True)
class RegionMasks:
    """Regions that may overlap. Each has a map of the share of each column that lies in it."""

    shares: tuple[Stored, ...]
    labels: tuple[float, ...] | tuple[str, ...] = ()  # A single region may have none
