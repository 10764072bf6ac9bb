"""The ways in which models make the pressure of their equation of state."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Protocol

import numpy as np

from ..._blocks.block import Block
from ..._core import EOS, Array, kernels
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..evidence import Assumption, Constant
from ..water.constants import DEEPEST_FLOOR, DEEPEST_ICE, MOST_DBAR_PER_METRE, PA_PER_DBAR
from ..water.position import Position
from ..water.positive import Positive

USUAL_LAG = 2.0  # The most by which pressure changes in one time step [dbar]


class Depth(Protocol):
    """What gives the depth of each cell's centre."""

    def depth(self, block: Block) -> Array:
        """Return it [m]."""

    @property
    def precision(self) -> Precision:
        """How far storage may have moved it."""


def precision_of(variable: Stored, factor: float = 1.0) -> Precision:
    """Return the precision of `factor` times a variable, in pyeos's units."""
    times, over, _ = variable.convert
    own = variable.precision
    return Precision(own.relative, own.absolute * abs(factor * times / over))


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
        """How far storage may have moved it."""
        return precision_of(self.variable)


@dataclass(frozen=True)
class DepthOfPressure:
    """TEOS-10's z_from_p, for measurements that have no depth."""

    pressure: Stored
    latitude: Stored

    def depth(self, block: Block) -> Array:
        """Return the depth of each sample [m]."""
        latitude = np.where(abs(block[self.latitude]) <= 90, block[self.latitude], np.nan)
        return -np.asarray(EOS("teos75").z_from_p(block[self.pressure], latitude))

    @property
    def precision(self) -> Precision:
        """How far storage may have moved it."""
        own = precision_of(self.pressure)
        return Precision(own.relative + self.latitude.precision.relative + 1e-13, own.absolute)


@dataclass(frozen=True)
class StackedDepth:
    """The middles of layers that are stacked on the floor."""

    whole_columns = True
    thickness: Stored
    floor: Stored
    levels: int

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre [m]."""
        thickness = np.fmax(block[self.thickness], 0)
        below = np.cumsum(thickness[::-1], 0)[::-1] - thickness / 2
        return np.asarray(abs(block[self.floor]) - below)

    @property
    def precision(self) -> Precision:
        """How far storage may have moved it. The errors of a whole column reach its top."""
        own, floor = precision_of(self.thickness), precision_of(self.floor)
        relative = own.relative + floor.relative + self.levels * 2.0**-53
        return Precision(0, relative * DEEPEST_FLOOR + self.levels * own.absolute + floor.absolute)


@dataclass(frozen=True, kw_only=True)
class Recipe(ABC):
    """How a model makes sea pressure at its cell centres."""

    whole_columns: ClassVar[bool] = False
    evidence: Assumption
    offset: float = 0.0  # [dbar]
    lagged: str = ""  # If it is not exactly the model's: why, and what to write for an exact check

    @abstractmethod
    def compute(self, block: Block, wet: Array) -> Array:
        """Return it without the offset [dbar]."""

    @property
    @abstractmethod
    def precision(self) -> Precision:
        """How far storage may have moved it: `relative` times its size, plus `absolute`."""

    def at(self, block: Block, wet: Array) -> Array:
        """Return sea pressure [dbar]."""
        p = self.compute(block, wet)
        return p + self.offset if self.offset else p

    def lag(self, block: Block, wet: Array) -> Array | float:
        """Return how far it may be from the model's own [dbar], which is 0 where it is exact."""
        return USUAL_LAG if self.lagged else 0.0


def recipe_evidence(text: str, source: str, offset: float = 0.0) -> Assumption:
    """Return a recipe's evidence."""
    return Assumption("pressure recipe", text + (f" {offset:+.10g} dbar" if offset else ""), source)


@dataclass(frozen=True)
class StoredPressure(Recipe):
    """The pressure that a variable holds."""

    variable: Stored

    def compute(self, block: Block, wet: Array) -> Array:
        return block[self.variable]

    @property
    def precision(self) -> Precision:
        own = precision_of(self.variable)
        return Precision(own.relative, own.absolute + own.relative * abs(self.offset))


@dataclass(frozen=True)
class FromDepth(Recipe):
    """rho0 g depth; or without those, depth in metres taken as dbar."""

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
        own = self.depth.precision
        return Precision(own.relative + 2.0**-52, MOST_DBAR_PER_METRE * own.absolute)


def levitus_pressure(depth: Array) -> Array:
    """Return the pressure at a depth in the mean ocean of Levitus (1994), as POP fits it [dbar]."""
    bars = 0.059808 * np.expm1(-0.025 * depth) + 0.100766 * depth + 2.28405e-7 * depth**2
    return np.asarray(10 * bars)


@dataclass(frozen=True)
class FromLevitus(FromDepth):
    """`levitus_pressure`, which is 0 above sea level."""

    def compute(self, block: Block, wet: Array) -> Array:
        return levitus_pressure(np.maximum(self.depth.depth(block), 0))

    @property
    def precision(self) -> Precision:
        own = super().precision
        return Precision(MOST_DBAR_PER_METRE * own.relative + 2.0**-50, own.absolute)


@dataclass(frozen=True)
class FromHeight(Recipe):
    """TEOS-10's p_from_z."""

    depth: Depth
    position: Position
    fit: EOS

    def compute(self, block: Block, wet: Array) -> Array:
        height = np.minimum(-self.depth.depth(block), 5)
        lat = self.position.lat(block, wet)
        assert lat is not None
        return np.asarray(self.fit.p_from_z(height, lat))

    @property
    def precision(self) -> Precision:
        assert self.position.latitude
        own, lat = self.depth.precision, precision_of(self.position.latitude)
        # A degree changes pressure by under 1e-4 of itself, and no latitude's last place is larger
        # than that of 64. p_from_z itself is good to 2e-10 dbar.
        relative = MOST_DBAR_PER_METRE * own.relative + 1e-4 * (64 * lat.relative + lat.absolute)
        return Precision(relative, MOST_DBAR_PER_METRE * own.absolute + 2e-10)


@dataclass(frozen=True)
class ByRecord(Recipe):
    """One recipe in the records where `flag` is positive, and another in the rest."""

    flag: Stored
    flagged: Recipe
    otherwise: Recipe

    @classmethod
    def of(cls, flag: Stored, flagged: Recipe, otherwise: Recipe, lagged: str) -> "ByRecord":
        """Return it with the evidence of `flagged`. The two must have the same offset."""
        evidence, offset = flagged.evidence, flagged.offset
        return cls(flag, flagged, otherwise, evidence=evidence, offset=offset, lagged=lagged)

    @property
    def whole_columns(self) -> bool:  # type: ignore[override]
        return self.flagged.whole_columns or self.otherwise.whole_columns

    @property
    def reference(self) -> Recipe:
        """The recipe that holds the run's rho0 and gravity, if it has them."""
        return getattr(self.flagged, "reference", self.flagged)

    def compute(self, block: Block, wet: Array) -> Array:
        both = (recipe.compute(block, wet) for recipe in (self.flagged, self.otherwise))
        return np.where(block[self.flag] > 0, *both)

    @property
    def precision(self) -> Precision:
        return Precision.worst([self.flagged.precision, self.otherwise.precision])

    def lag(self, block: Block, wet: Array) -> Array:
        both = (recipe.lag(block, wet) for recipe in (self.flagged, self.otherwise))
        return np.where(block[self.flag] > 0, *both)


def to_centres(amount: Array, wet: Array, factor: float = 1.0) -> Array:
    """Return `factor` times the sum down to the middle of each layer. Dry layers add nothing."""
    amount = amount if wet.all() else np.where(wet, amount, 0)
    total = np.empty(amount.shape)
    kernels.fortran.to_centres(amount.T, factor, np.zeros(amount.shape[1]), total.T)
    return total


@dataclass(frozen=True)
class Overburden(Recipe):
    """g times the mass above the cell's centre: of a mass, or of rho0 times a thickness."""

    whole_columns = True
    variable: Stored
    levels: int
    gravity: Constant
    rho0: Constant | None = None
    interfaces: bool = False  # Whether the variable holds the heights of the n + 1 interfaces

    @property
    def _per_unit(self) -> float:
        return self.gravity.value * (self.rho0.value if self.rho0 else 1.0) / PA_PER_DBAR

    def compute(self, block: Block, wet: Array) -> Array:
        values = block[self.variable]
        amount = abs(np.diff(values, axis=0)) if self.interfaces else values
        return to_centres(amount, wet, self._per_unit)

    @property
    def precision(self) -> Precision:
        own = precision_of(self.variable, self._per_unit)
        relative = own.relative + self.levels * 2.0**-52
        if self.interfaces:  # The errors of all but the ends cancel, and the top may be under ice
            return Precision(2 * relative, 2 * own.absolute + relative * DEEPEST_ICE)
        return Precision(relative, self.levels * own.absolute)
