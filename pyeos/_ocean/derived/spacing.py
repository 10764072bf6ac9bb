"""The distance from each level to the level above it, as a model measures it."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, cached_property
from ..._files.variables.stored import Stored
from .formula import LOWER, UPPER, Bounded, add_to


@dataclass(frozen=True)
class Distances:
    """The distance between the levels of each pair of cells, and each cell's part of it."""

    upper: Bounded
    lower: Bounded
    are_neighbours: Array  # False where the files have lost a level between the two

    @cached_property
    def whole(self) -> Bounded:
        """The distance from one level to the other."""
        return Bounded(self.upper.values + self.lower.values, self.upper.error + self.lower.error)


@dataclass(frozen=True)
class Spacing:
    """Levels that lie in the middles of their cells, unless one of the last two items is given.

    The variables are in metres, or else both in Pa.
    """

    thickness: Stored
    levels: Stored | None  # Their depths or heights, which show whether any level was cut out
    # With either of the next two, each cell of a pair has half of the distance.
    by_levels: bool = False  # Whether the distance is the difference of `levels`
    fractions_above: tuple[float, ...] = ()  # The part of each cell that is above its level

    def at(self, block: Block) -> Distances:
        """Return the distances in a block."""
        thickness, error = Bounded.read(block, self.thickness)
        if self.fractions_above:
            above = np.array(self.fractions_above)[:, None]
            below = 1 - above[UPPER]
            upper = Bounded(below * thickness[UPPER], below * error[UPPER])
            lower = Bounded(above[LOWER] * thickness[LOWER], above[LOWER] * error[LOWER])
        else:
            half = Bounded(0.5 * thickness, 0.5 * error)
            upper, lower = half.rows(UPPER), half.rows(LOWER)
        are_neighbours, level_steps = np.ones((1, 1), bool), None
        if self.levels is not None:
            steps = Bounded.read(block, self.levels).steps()
            level_steps = Bounded(abs(steps.values), steps.error)
            # A level that was cut out adds its whole thickness to the distance of those beside it.
            slack = 0.5 * np.minimum(thickness[UPPER], thickness[LOWER]) + steps.error
            are_neighbours = level_steps.values < add_to(upper.values + lower.values, slack)
        distances = Distances(upper, lower, are_neighbours)
        if not (self.by_levels or self.fractions_above):
            return distances
        whole = level_steps if self.by_levels and level_steps else distances.whole
        half = Bounded(0.5 * whole.values, 0.5 * whole.error)
        return Distances(half, half, are_neighbours)
