"""Compares a result with a variable that the model wrote, and that did not go into the result.

The problem
-----------
A check gives each column a difference from the model, and an allowance for the approximations of a
sound run. We want to know whether every column is within its allowance. If not, we want to know
whether one offset or one factor would bring them all within it, because that points to a cause.
But the columns come a block at a time, in any order, and cannot be kept.

The method
----------
A column is satisfied by any offset between its difference less its allowance, and its difference
plus its allowance. All columns are satisfied by the intersection of those intervals, which runs
from the largest lower end to the smallest upper end. Dividing by each column's scale gives the same
for factors. An upper end is stored with its sign changed, so that blocks combine by taking maxima.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.columns.state import State
from ..._ocean.evidence import Part

EQUATION_ERROR = 5e-5  # The relative difference between the densities of two equations of state
# Models take a gravity of 9.8 to 9.81 m/s2, at all depths and latitudes.
USUAL_GRAVITY = 9.805  # [m/s2]
_GRAVITY_SPREAD = 1e-3  # A model's gravity is within this fraction of USUAL_GRAVITY.
_MID_COLUMN_PRESSURE = 2500  # Gravity here stands for its mean over a deep column [dbar]
_MIN_SCALE = 1  # A difference is divided by no less, as a column may have no height [m or dbar]


class Doubt(NamedTuple):
    """The parts of a run that a warning puts in doubt, so that it can name the results."""

    parts: set[Part]
    size: str  # The likely error, as it follows the words "may be off by"


class Misfit(NamedTuple):
    """How each column differs from the model's, in the units of the check."""

    difference: Array  # Our value less the model's
    allowance: Array  # How large the difference may be in a sound run
    scale: Array  # The depth or pressure to which a wrong factor makes the difference proportional


class Agreement(NamedTuple):
    """The offsets and the factors that would bring every column within its allowance.

    Each field has a value for each time. If a minimum exceeds its maximum, no value would do.
    """

    min_offset: Array
    max_offset: Array
    min_factor: Array
    max_factor: Array
    max_difference: Array
    min_difference: Array

    @staticmethod
    def rows(misfit: Misfit) -> Array:
        """Return a row for each field, signed so that the largest value among columns counts."""
        difference, allowance, scale = misfit
        low, high = difference - allowance, difference + allowance
        return np.stack([low, -high, low / scale, -high / scale, difference, -difference])

    @classmethod
    def of(cls, maxima: Array) -> "Agreement":
        """Return the agreement that the maxima of `rows` give, at the times that have a column."""
        maxima = maxima.reshape(len(maxima), -1)
        maxima = maxima[:, ~np.isnan(maxima[0])]
        low, minus_high, low_factor, minus_high_factor, difference, minus_difference = maxima
        return cls(
            min_offset=low,
            max_offset=-minus_high,
            min_factor=low_factor,
            max_factor=-minus_high_factor,
            max_difference=difference,
            min_difference=-minus_difference,
        )

    def fits_offset(self, offset: float, slack: float = 0.0) -> bool:
        """Return whether an offset, give or take `slack`, accounts for every difference."""
        low, high = self.min_offset - slack, self.max_offset + slack
        return bool(((low <= offset) & (offset <= high)).all())

    def largest_difference(self, offset: float = 0.0) -> float:
        """Return the size of the largest difference, once an offset is taken from it."""
        return float(max(self.max_difference.max() - offset, offset - self.min_difference.min()))

    @property
    def is_uniform(self) -> bool:
        """Whether each time has some offset that accounts for all its differences."""
        return bool((self.min_offset <= self.max_offset).all())

    @property
    def factor(self) -> float | None:
        """The one fraction of each column's scale that accounts for every difference, if any."""
        low, high = self.min_factor.max(), self.max_factor.min()
        return float(low + high) / 2 if low <= high else None


class Verdict(NamedTuple):
    """What a check concludes from an `Agreement`."""

    passed: bool
    largest_difference: float  # The size of the difference, less any offset that the check allows


class Outcome(NamedTuple):
    """The result of one check on a whole run."""

    name: str
    max_abs_difference: float
    units: str
    passed: bool
    variable_name: str  # The model's variable
    warning: str  # Empty if the check passed
    doubt: Doubt | None = None  # What the likely cause of a failure puts in doubt

    @property
    def text(self) -> str:
        """One line for a summary."""
        verdict = "passed" if self.passed else "FAILED"
        return (
            f"{self.name.replace('_', ' ').capitalize()} differs from {self.variable_name!r} by up "
            f"to {self.max_abs_difference:.2g} {self.units}: {verdict}."
        )


@dataclass(frozen=True)
class Check(ABC):
    """A comparison with one of the model's variables. A column with a gap takes no part."""

    name: ClassVar[str]
    units: ClassVar[str] = "m"
    variable_name: str

    @abstractmethod
    def compare(self, state: State) -> Misfit:
        """Return how each column differs from the model's."""

    @abstractmethod
    def cause(self, agreement: Agreement) -> str:
        """Return the likely cause of a failure, or say that it is not known."""

    def doubt(self, agreement: Agreement) -> Doubt | None:
        """Return what the likely cause of a failure puts in doubt, if that is known."""
        return None

    def judge(self, agreement: Agreement) -> Verdict:
        """Return the verdict. By default a check passes only if it needs no offset."""
        return Verdict(agreement.fits_offset(0.0), agreement.largest_difference())

    def rows(self, state: State) -> Array:
        """Return `Agreement.rows` for some columns, with NaN for any that cannot be compared."""
        difference, allowance, scale = self.compare(state)
        is_left_out = state.incomplete | ~state.span.is_sea | np.isnan(allowance)
        difference = np.where(is_left_out, np.nan, difference)
        return Agreement.rows(Misfit(difference, allowance, np.maximum(scale, _MIN_SCALE)))

    def outcome(self, maxima: Array) -> Outcome | None:
        """Return the outcome that the maxima of `rows` give, or None if no column was compared."""
        agreement = Agreement.of(maxima)
        if not len(agreement.max_difference):
            return None
        passed, largest = self.judge(agreement)
        warning = ""
        if not passed:
            warning = (
                f"The {self.name.replace('_', ' ')} differs from the files' own "
                f"{self.variable_name!r} by up to {largest:.3g} {self.units}, which is more than "
                f"the run's approximations allow. {self.cause(agreement)}"
            )
        return Outcome(
            name=self.name,
            max_abs_difference=largest,
            units=self.units,
            passed=passed,
            variable_name=self.variable_name,
            warning=warning,
            doubt=None if passed else self.doubt(agreement),
        )


def column_height(state: State) -> Array:
    """Return the distance from the top of each column to its floor [m]."""
    return state.span.at_top(state.height) - state.span.at_floor(state.height)


def gravity_error(state: State) -> Array | float:
    """Return the fraction by which the model's gravity may differ from ours."""
    if state.ocean.gravity is not None:
        return 0.0
    return abs(state.gravity.at(_MID_COLUMN_PRESSURE) / USUAL_GRAVITY - 1) + _GRAVITY_SPREAD
