"""The distance from each level to the level above it, as a model measures it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored
from .formula import LOWER, UPPER, Bounded


class Distances(NamedTuple):
    """The distance between the levels of each pair of cells, and each cell's part of it."""

    upper: Bounded
    lower: Bounded
    are_neighbours: Array  # False where the files have lost a level between the two

    @property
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
        above = np.array(self.fractions_above)[:, None] if self.fractions_above else 0.5
        upper = Bounded(((1 - above) * thickness)[UPPER], ((1 - above) * error)[UPPER])
        lower = Bounded((above * thickness)[LOWER], (above * error)[LOWER])
        distances = Distances(upper, lower, are_neighbours=np.ones((1, 1), bool))
        whole = distances.whole
        if self.levels is not None:
            steps = Bounded.read(block, self.levels).steps()
            # A level that was cut out adds its whole thickness to the distance of those beside it.
            slack = np.minimum(thickness[UPPER], thickness[LOWER]) / 2 + steps.error
            are_neighbours = abs(steps.values) < whole.values + slack
            distances = distances._replace(are_neighbours=are_neighbours)
            whole = Bounded(abs(steps.values), steps.error) if self.by_levels else whole
        if self.by_levels or self.fractions_above:
            half = Bounded(whole.values / 2, whole.error / 2)
            return distances._replace(upper=half, lower=half)
        return distances
