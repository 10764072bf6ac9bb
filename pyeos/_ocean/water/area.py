"""The area of sea that each column stands for in a mean."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored
from ..evidence import Assumption

_UNDECLARED_FILL = 1e19  # More than the whole Earth has, even in cm2


@dataclass(frozen=True)
class Area:
    """It is a product of variables over a product of others, in any unit."""

    factors: tuple[Stored, ...]
    divisors: tuple[Stored, ...] = ()
    dims: tuple[str, ...] = ()  # Those of space. A mean keeps all the others
    evidence: tuple[Assumption, ...] = ()

    def at(self, block: Block) -> Array:
        """Return it for each column, with NaN where it is missing or impossible."""
        area = np.ones(block.shape[1])
        for factor in self.factors:
            area = area * block.row(factor)
        for divisor in self.divisors:
            area = area / block.row(divisor)
        return np.where((area >= 0) & (area < _UNDECLARED_FILL), area, np.nan)

    def is_zero(self, block: Block) -> Array:
        """Return the columns to which the files give no area, whatever their sea fraction."""
        zero = np.zeros(block.shape[1], bool)
        for factor in self.factors:
            zero |= factor.role == "area" and block.row(factor) == 0
        return zero
