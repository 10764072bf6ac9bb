"""The ways in which models make the pressure that they give their equation of state.

Few models write that pressure, and few use the true one: many take rho0 g times depth, or depth in
metres as dbar. To check a density, pyeos must make the pressure as the model did. A `Recipe` does
so, and several recipes start from a `Depth`.

A recipe also bounds its error, so that a check can allow for it. Its `precision` covers the
rounding of the variables that it reads, and its `lag` covers variables of another time step.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, Protocol

import numpy as np

from ..._blocks.block import Block
from ..._core import EOS, Array, kernels
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..evidence import Assumption, Constant
from ..water.constants import (
    DEEPEST_FLOOR,
    DEEPEST_ICE,
    MAX_HEIGHT_FOR_P_FROM_Z,
    MOST_DBAR_PER_METRE,
    PA_PER_DBAR,
)
from ..water.position import Position
from ..water.positive import Positive

USUAL_LAG = 2.0  # The most by which pressure changes in one time step [dbar]

_ROUNDING = 2.0**-53  # The relative error of one operation in float64
_ROUNDINGS_OF_LEVITUS = 8  # The number of roundings that are allowed for in `levitus_pressure`
_DBAR_PER_BAR = 10
_Z_FROM_P_ERROR = 1e-13  # The relative error of `EOS.z_from_p`
_P_FROM_Z_ERROR = 2e-10  # The error of `EOS.p_from_z` [dbar]
_PRESSURE_CHANGE_PER_DEGREE = 1e-4  # The most that 1 degree of latitude changes p, relative to p
# A `Precision` is relative to the power of two below a value, and no latitude reaches 128.
_POWER_OF_TWO_OF_LATITUDE = 64


class Depth(Protocol):
    """Anything that gives the depth of each cell's centre."""

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre [m]."""

    @property
    def precision(self) -> Precision:
        """How far the rounding of stored variables may have moved the depth."""


def precision_of(variable: Stored, factor: float = 1.0) -> Precision:
    """Return the precision of `factor` times a variable, in pyeos's units."""
    times, over, _ = variable.convert
    as_stored = variable.precision
    return Precision(as_stored.relative, as_stored.absolute * abs(factor * times / over))


@dataclass(frozen=True)
class StoredDepth:
    """A variable of depths, or of heights."""

    variable: Stored
    positive: Positive

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre [m]."""
        return self.positive.depths(block[self.variable])

    @property
    def precision(self) -> Precision:
        """How far rounding may have moved the depth."""
        return precision_of(self.variable)


@dataclass(frozen=True)
class DepthOfPressure:
    """Depth by TEOS-10's z_from_p, for measurements that have only a pressure."""

    pressure: Stored
    latitude: Stored

    def depth(self, block: Block) -> Array:
        """Return the depth of each sample [m]."""
        latitude = np.where(abs(block[self.latitude]) <= 90, block[self.latitude], np.nan)
        return -np.asarray(EOS("teos75").z_from_p(block[self.pressure], latitude))

    @property
    def precision(self) -> Precision:
        """How far rounding may have moved the depth."""
        of_pressure = precision_of(self.pressure)
        relative = of_pressure.relative + self.latitude.precision.relative + _Z_FROM_P_ERROR
        return Precision(relative, of_pressure.absolute)


@dataclass(frozen=True)
class StackedDepth:
    """The depth of the middle of each layer, for layers that are stacked on the floor."""

    whole_columns = True
    thickness: Stored
    floor: Stored
    level_count: int

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre [m]."""
        thickness = np.fmax(block[self.thickness], 0)
        above_floor = np.cumsum(thickness[::-1], axis=0)[::-1] - thickness / 2
        return np.asarray(abs(block[self.floor]) - above_floor)

    @property
    def precision(self) -> Precision:
        """How far rounding may have moved the depth."""
        of_thickness, of_floor = precision_of(self.thickness), precision_of(self.floor)
        relative = of_thickness.relative + of_floor.relative + self.level_count * _ROUNDING
        # The errors of a whole column reach its top, so the bound does not shrink with the depth.
        of_stack = relative * DEEPEST_FLOOR + self.level_count * of_thickness.absolute
        return Precision(relative=0, absolute=of_stack + of_floor.absolute)


@dataclass(frozen=True, kw_only=True)
class Recipe(ABC):
    """How a model makes sea pressure at its cell centres."""

    whole_columns: ClassVar[bool] = False  # Whether each block must hold every level
    evidence: Assumption
    offset: float = 0.0  # A constant that the model adds [dbar]
    # Why the pressure is not exactly the model's, and what to write for an exact check. This is
    # empty if the pressure is exact.
    why_inexact: str = ""
    why_may_lack_levels: str = ""  # What suggests that a sum over the levels leaves some out
    may_start_cold: bool = True  # False if the data show that the first record is no first step

    @abstractmethod
    def compute(self, block: Block, wet: Array) -> Array:
        """Return sea pressure without the offset [dbar]."""

    @property
    @abstractmethod
    def precision(self) -> Precision:
        """How far rounding may have moved the pressure p: `relative` times p, plus `absolute`."""

    def at(self, block: Block, wet: Array) -> Array:
        """Return sea pressure [dbar]."""
        p = self.compute(block, wet)
        return p + self.offset if self.offset else p

    def lag(self, block: Block, wet: Array) -> Array | float:
        """Return how far the pressure may be from the model's, or 0 where it is exact [dbar]."""
        return USUAL_LAG if self.why_inexact else 0.0

    def with_sum_for(self, name: str, density: Stored, thickness: Stored | None) -> "Recipe":
        """Return the recipe with a sum of density in place of a variable, or else unchanged.

        The sum runs over each cell's `thickness`, or without that from level to level.
        """
        return self


def recipe_evidence(text: str, source: str, offset: float = 0.0) -> Assumption:
    """Return the assumption that describes a recipe, and any offset [dbar], in a report."""
    return Assumption("pressure recipe", text + (f" {offset:+.10g} dbar" if offset else ""), source)


@dataclass(frozen=True)
class StoredPressure(Recipe):
    """The pressure that a variable holds."""

    variable: Stored

    def compute(self, block: Block, wet: Array) -> Array:
        return block[self.variable]

    @property
    def precision(self) -> Precision:
        as_stored = precision_of(self.variable)
        absolute = as_stored.absolute + as_stored.relative * abs(self.offset)
        return Precision(as_stored.relative, absolute)


@dataclass(frozen=True)
class FromDepth(Recipe):
    """Pressure as rho0 g times depth. Without both constants, depth in metres is taken as dbar."""

    depth: Depth
    rho0: Constant | None = None
    gravity: Constant | None = None

    @property
    def whole_columns(self) -> bool:  # type: ignore[override]
        return getattr(self.depth, "whole_columns", False)

    @property
    def per_metre(self) -> float:
        """The pressure for each metre of depth [dbar/m]."""
        rho0, gravity = self.rho0, self.gravity
        return gravity.value * rho0.value / PA_PER_DBAR if rho0 and gravity else 1.0

    def compute(self, block: Block, wet: Array) -> Array:
        return self.per_metre * self.depth.depth(block)

    @property
    def precision(self) -> Precision:
        of_depth = self.depth.precision
        return Precision(of_depth.relative + 2 * _ROUNDING, MOST_DBAR_PER_METRE * of_depth.absolute)


def levitus_pressure(depth: Array) -> Array:
    """Return the pressure at a depth in the mean ocean of Levitus (1994), as POP fits it [dbar]."""
    bars = 0.059808 * np.expm1(-0.025 * depth) + 0.100766 * depth + 2.28405e-7 * depth**2
    return np.asarray(_DBAR_PER_BAR * bars)


@dataclass(frozen=True)
class FromLevitus(FromDepth):
    """Pressure by `levitus_pressure`, and 0 above sea level."""

    def compute(self, block: Block, wet: Array) -> Array:
        return levitus_pressure(np.maximum(self.depth.depth(block), 0))

    @property
    def precision(self) -> Precision:
        if_linear = super().precision
        relative = MOST_DBAR_PER_METRE * if_linear.relative + _ROUNDINGS_OF_LEVITUS * _ROUNDING
        return Precision(relative, if_linear.absolute)


@dataclass(frozen=True)
class FromHeight(Recipe):
    """Pressure by TEOS-10's p_from_z, from height and latitude."""

    depth: Depth
    position: Position
    fit: EOS

    def compute(self, block: Block, wet: Array) -> Array:
        height = np.minimum(-self.depth.depth(block), MAX_HEIGHT_FOR_P_FROM_Z)
        lat = self.position.lat(block, wet)
        assert lat is not None
        return np.asarray(self.fit.p_from_z(height, lat))

    @property
    def precision(self) -> Precision:
        assert self.position.latitude
        of_depth, of_lat = self.depth.precision, precision_of(self.position.latitude)
        lat_error = _POWER_OF_TWO_OF_LATITUDE * of_lat.relative + of_lat.absolute  # [degrees]
        relative = MOST_DBAR_PER_METRE * of_depth.relative + _PRESSURE_CHANGE_PER_DEGREE * lat_error
        return Precision(relative, MOST_DBAR_PER_METRE * of_depth.absolute + _P_FROM_Z_ERROR)


@dataclass(frozen=True)
class ByRecord(Recipe):
    """One recipe in the records where `flag` is positive, and another in the rest."""

    flag: Stored
    flagged: Recipe
    otherwise: Recipe

    @classmethod
    def of(cls, flag: Stored, flagged: Recipe, otherwise: Recipe, why_inexact: str) -> "ByRecord":
        """Return two recipes of the same offset as one, with the evidence of `flagged`."""
        evidence, offset = flagged.evidence, flagged.offset
        return cls(
            flag, flagged, otherwise, evidence=evidence, offset=offset, why_inexact=why_inexact
        )

    @property
    def whole_columns(self) -> bool:  # type: ignore[override]
        return self.flagged.whole_columns or self.otherwise.whole_columns

    @property
    def reference(self) -> Recipe:
        """The recipe that holds the run's rho0 and gravity, if the run has them."""
        return getattr(self.flagged, "reference", self.flagged)

    def compute(self, block: Block, wet: Array) -> Array:
        is_flagged = block[self.flag] > 0
        return np.where(
            is_flagged, self.flagged.compute(block, wet), self.otherwise.compute(block, wet)
        )

    @property
    def precision(self) -> Precision:
        return Precision.worst([self.flagged.precision, self.otherwise.precision])

    def lag(self, block: Block, wet: Array) -> Array:
        is_flagged = block[self.flag] > 0
        return np.where(is_flagged, self.flagged.lag(block, wet), self.otherwise.lag(block, wet))

    def with_sum_for(self, name: str, density: Stored, thickness: Stored | None) -> Recipe:
        otherwise = self.otherwise.with_sum_for(name, density, thickness)
        return self if otherwise is self.otherwise else replace(self, otherwise=otherwise)


def to_centres(amount: Array, wet: Array, factor: float = 1.0) -> Array:
    """Return `factor` times the sum of `amount` from the top to the middle of each layer.

    Dry layers add nothing.
    """
    amount = amount if wet.all() else np.where(wet, amount, 0)
    total = np.empty(amount.shape)
    kernels.fortran.to_centres(amount.T, factor, np.zeros(amount.shape[1]), total.T)
    return total


@dataclass(frozen=True)
class Overburden(Recipe):
    """Pressure as g times the mass above the cell's centre.

    Without `rho0`, the variable is each layer's mass. With it, the mass is rho0 times a thickness.
    """

    whole_columns = True
    variable: Stored
    level_count: int
    gravity: Constant
    rho0: Constant | None = None
    holds_interfaces: bool = False  # Whether the variable is the heights of the n + 1 interfaces

    @property
    def _dbar_per_unit(self) -> float:
        """The pressure of one unit of the variable, which is 1 kg/m2 or 1 m [dbar]."""
        return self.gravity.value * (self.rho0.value if self.rho0 else 1.0) / PA_PER_DBAR

    def compute(self, block: Block, wet: Array) -> Array:
        values = block[self.variable]
        amount = abs(np.diff(values, axis=0)) if self.holds_interfaces else values
        return to_centres(amount, wet, self._dbar_per_unit)

    @property
    def precision(self) -> Precision:
        of_variable = precision_of(self.variable, self._dbar_per_unit)
        relative = of_variable.relative + self.level_count * 2 * _ROUNDING
        if self.holds_interfaces:
            # In a sum of differences only the errors of the two ends remain. Under an ice shelf the
            # upper end is far down, so its error is large even where the pressure is small.
            return Precision(2 * relative, 2 * of_variable.absolute + relative * DEEPEST_ICE)
        return Precision(relative, self.level_count * of_variable.absolute)
