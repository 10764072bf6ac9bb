"""Compares a result with what the model itself wrote, where that did not go into the result."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.columns.state import State

# What a sound run may differ by. docs/geopotential.md lists these, and each check's own.
EQUATION_ERROR = 5e-5  # The part by which the densities of two equations of state differ
USUAL_GRAVITY, _GRAVITY_SPREAD = 9.805, 1e-3  # Models take 9.8 to 9.81 m/s2, at all depths
FLOOR_ERROR = 0.05  # For a floor that is stored in float32, or summed from layers that are [m]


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


class Outcome(NamedTuple):
    """One check of a whole run. `warning` is empty if it passed."""

    name: str
    max_abs_difference: float
    units: str
    passed: bool
    against: str
    warning: str

    @property
    def text(self) -> str:
        """One line for a summary."""
        verdict = "passed" if self.passed else "FAILED"
        return (
            f"{self.name.replace('_', ' ').capitalize()} differs from {self.against!r} by up to "
            f"{self.max_abs_difference:.2g} {self.units}: {verdict}."
        )


@dataclass(frozen=True)
class Check(ABC):
    """One comparison. A column with a gap takes no part."""

    name: ClassVar[str]
    units: ClassVar[str] = "m"
    against: str  # The variable's name

    @property
    def key(self) -> str:
        """Its name among a job's results."""
        return f"check of {self.name}"

    @abstractmethod
    def compare(self, state: State) -> tuple[Array, Array, Array]:
        """Return ours less the model's in each column, what that may be, and the column's size."""

    @abstractmethod
    def cause(self, agreement: Agreement) -> str:
        """Return the likely cause of a failure, or say that it is not known."""

    def judge(self, agreement: Agreement) -> tuple[bool, float]:
        """Return whether it passes, and the largest difference."""
        return agreement.allow(), agreement.largest()

    def rows(self, state: State) -> Array:
        """Return the rows of Agreement."""
        difference, allowance, scale = self.compare(state)
        left_out = state.incomplete | ~state.span.is_sea | np.isnan(allowance)
        return Agreement.rows(
            np.where(left_out, np.nan, difference), allowance, np.maximum(scale, 1)
        )

    def outcome(self, rows: Array) -> Outcome | None:
        """Return how it came out, or None if no column could be compared."""
        agreement = Agreement.of(rows)
        if not len(agreement.highest):
            return None
        passed, largest = self.judge(agreement)
        warning = (
            f"The {self.name.replace('_', ' ')} differs from the files' own {self.against!r} by up "
            f"to {largest:.3g} {self.units}, which is more than the run's approximations allow. "
        )
        warning = "" if passed else warning + self.cause(agreement)
        return Outcome(self.name, largest, self.units, passed, self.against, warning)


def column_height(state: State) -> Array:
    """Return the distance from the top of each column to its floor [m]."""
    return state.span.at_top(state.height) - state.span.at_floor(state.height)


def gravity_error(state: State) -> Array | float:
    """Return the part by which the model's gravity may differ from ours."""
    if state.ocean.gravity is not None:
        return 0.0
    return abs(state.gravity.at(2500) / USUAL_GRAVITY - 1) + _GRAVITY_SPREAD
