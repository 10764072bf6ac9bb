"""A derived variable, the formula by which a model made it, and what such a formula is given.

A field follows from the water of one cell by the equation of state. A derived variable needs more:
a conversion, or the cell above and the distance to it. Its formula returns the written and the
expected values side by side, each with a bound on what rounding may have done to it.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection
from dataclasses import dataclass
from math import inf
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, cached_property
from ..._files.variables.stored import Stored
from ..density.equations import Equation, EquationInputs
from ..density.pressure import Recipe
from ..water.position import Position
from ..water.water import Water

# These cut an array of (levels, columns) to the upper and to the lower cell of each pair.
UPPER, LOWER = slice(None, -1), slice(1, None)

# A variable lies at the cells' levels, at the top of each cell, or at all the n + 1 interfaces.
Place = Literal["levels", "tops", "interfaces"]


def add_to(total: Array, term: Array | float) -> Array:
    """Return a sum, written over `total` if that has its shape. No one else may hold `total`.

    To make a new array of a block's size takes about twice as long.
    """
    is_large_enough = np.broadcast(total, term).shape == total.shape
    return np.add(total, term, out=total if is_large_enough else None)


def scale(values: Array, factor: Array | float) -> Array:
    """Return a product, written over `values` if that has its shape, as `add_to` does a sum."""
    is_large_enough = np.broadcast(values, factor).shape == values.shape
    return np.multiply(values, factor, out=values if is_large_enough else None)


class Bounded(NamedTuple):
    """Some values, and the most by which rounding may have moved each."""

    values: Array
    error: Array

    @classmethod
    def read(cls, block: Block, variable: Stored) -> "Bounded":
        """Return a variable in pyeos's units."""
        values = block[variable]
        return cls(values, variable.error(values))

    def rows(self, rows: slice) -> "Bounded":
        """Return some of the levels."""
        return Bounded(self.values[rows], self.error[rows])

    def steps(self) -> "Bounded":
        """Return the value of each cell less that of the cell above it."""
        values, error = self
        return Bounded(values[LOWER] - values[UPPER], error[LOWER] + error[UPPER])


class Estimate(NamedTuple):
    """A derived variable in a block. A formula of pairs of cells has no row for the top level."""

    written: Bounded
    expected: Bounded
    applies: Array  # Where the formula holds
    # How much further off the variable may be, if the inputs are not quite those of the model
    allowance: Array | float = 0.0
    # If a number was fitted that could hide a wrong factor, this is the estimate without that fit.
    unfitted: "Estimate | None" = None


@dataclass(frozen=True)
class Setting:
    """The parts of a run that all formulas share, as the check of its density has settled them."""

    water: Water
    position: Position
    pressure: Recipe | None
    equation: Equation
    round_off: float  # The relative error that a few dozen of the model's operations may leave
    density_round_off: float  # The error of a density, by the model and pyeos together [kg/m3]
    is_time_mean: bool


class BlockInputs:
    """The water of a block. Each part is computed when a formula first asks for it."""

    def __init__(
        self,
        setting: Setting,
        block: Block,
        water: tuple[Array, Array, Array],
        p: Array | None = None,
    ) -> None:
        """Take the result of `Water.read`, and the recipe's pressure if that is already known."""
        self.setting, self.block, self._p = setting, block, p
        self._s, self._t, self.wet = water

    @cached_property
    def salinity(self) -> Bounded:
        """Salinity, of the kind that the files hold."""
        water = self.setting.water
        error = water.salinity.error(self._s)
        if ratio := water.anomaly_ratio:  # Salinity is then a product of two stored variables.
            error = 2 * error + abs(self._s) * Bounded.read(self.block, ratio).error
        return Bounded(self._s, error)

    @cached_property
    def temperature(self) -> Bounded:
        """Temperature, of the kind that the files hold [degC]."""
        return Bounded(self._t, self.setting.water.temperature.error(self._t))

    @cached_property
    def pressure(self) -> Bounded:
        """The pressure that the model gave its equation [dbar]."""
        recipe = self.setting.pressure
        assert recipe is not None
        p = recipe.at(self.block, self.wet) if self._p is None else self._p
        error = recipe.precision.relative * abs(p) + recipe.precision.absolute
        return Bounded(self.block.full(p), self.block.full(error))

    @cached_property
    def lag(self) -> Array | None:
        """How far that pressure may be off, or None unless it is of another time step [dbar]."""
        assert self.setting.pressure is not None
        lag = self.setting.pressure.lag(self.block, self.wet)
        return self.block.full(lag) if np.any(lag) else None

    @cached_property
    def wet_pairs(self) -> Array:
        """Whether each cell below the top level is wet, and the cell above it too."""
        return np.asarray(self.wet[UPPER] & self.wet[LOWER])

    def at(self, rows: slice, p: Array) -> EquationInputs:
        """Return what the equation is given for the water of some levels, at a pressure."""
        level = np.array(self.block.levels)[rows, None]
        return EquationInputs(self._s[rows], self._t[rows], p, level)


class Formula(ABC):
    """How a model computes a variable. Each subclass is a frozen dataclass."""

    of_pairs: ClassVar[bool] = True  # Whether it needs the cell above, and so whole columns
    uses_equation: ClassVar[bool] = False  # Whether it evaluates the equation of state
    holds_in_means: ClassVar[bool] = False  # Whether its allowance covers a mean over time

    @property
    def place(self) -> Place:
        """Where the variable lies."""
        return "levels"

    @property
    def needs_pressure(self) -> bool:
        """Whether the formula needs the pressure that the model gave its equation."""
        return self.uses_equation

    @property
    @abstractmethod
    def quantity(self) -> tuple[str, str]:
        """The name and the units of what the variable holds, for a report."""

    @property
    @abstractmethod
    def text(self) -> str:
        """The formula in words, for a report."""

    @abstractmethod
    def estimate(self, written: Bounded, inputs: BlockInputs) -> Estimate:
        """Return the variable as it is `written` in a block, beside what it should be."""

    def mistakes(self, inputs: BlockInputs) -> dict[str, Bounded]:
        """Return what each known mistake would make of the variable, by the code of its finding."""
        return {}

    def is_linear(self, equation: Equation, times: Collection[str]) -> bool:
        """Return whether the formula is known to hold for a mean as exactly as for a snapshot."""
        return False


@dataclass(frozen=True)
class Derived:
    """A derived variable to check."""

    variable: Stored
    formula: Formula
    source: str  # What shows that the variable has this formula
    # Why a difference from the formula need not be a fault. This is empty if any difference is one.
    doubt: str = ""
    added_tolerance: float = 0.0  # What the user allows besides round-off, in the quantity's units
    largest_doubtful_error: float = inf  # The `doubt` does not excuse a larger difference.
    wrong_label: str = ""  # A sentence, if the values show that the variable's units are wrong

    @property
    def name(self) -> str:
        """The variable's name in the files."""
        return self.variable.name
