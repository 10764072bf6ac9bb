"""Sums up how a result differs from the model's own, in a form that blocks can combine."""

from typing import NamedTuple

import numpy as np

from ..._core import Array


class Agreement(NamedTuple):
    """At each time, the offsets and the factors that would bring every column within its allowance.

    A block gives each as a row whose largest value counts, so that blocks combine in any order.
    """

    least_offset: Array
    most_offset: Array
    least_factor: Array
    most_factor: Array
    highest: Array  # Of the differences themselves
    lowest: Array

    @staticmethod
    def rows(difference: Array, allowance: Array, scale: Array) -> Array:
        """Return the rows of some columns."""
        low, high = difference - allowance, difference + allowance
        return np.stack([low, -high, low / scale, -high / scale, difference, -difference])

    @classmethod
    def of(cls, rows: Array) -> "Agreement":
        """Return the bounds at the times that have any column, from the rows' largest values."""
        rows = rows.reshape(len(rows), -1)
        rows = rows[:, ~np.isnan(rows[0])]
        return cls(rows[0], -rows[1], rows[2], -rows[3], rows[4], -rows[5])

    def allow(self, offset: float = 0.0, slack: float = 0.0) -> bool:
        """Return whether one offset accounts for all the differences."""
        low, high = self.least_offset - slack, self.most_offset + slack
        return bool(((low <= offset) & (offset <= high)).all())

    def largest(self, offset: float = 0.0) -> float:
        """Return the largest difference from an offset."""
        return float(max(self.highest.max() - offset, offset - self.lowest.min()))

    @property
    def uniform(self) -> bool:
        """Whether at each time some offset accounts for them."""
        return bool((self.least_offset <= self.most_offset).all())

    @property
    def factor(self) -> float | None:
        """The part of their scale that accounts for them all, if one does."""
        least, most = self.least_factor.max(), self.most_factor.min()
        return float(least + most) / 2 if least <= most else None
