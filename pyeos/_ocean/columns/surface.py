"""The top of a column: the sea surface's height, and the load on it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from ..evidence import Assumption
from ..water.constants import (
    AIR_PRESSURE_RANGE,
    ATMOSPHERE,
    DEEPEST_ICE,
    HIGHEST_SURFACE,
    METRES_PER_DBAR,
)

# "actual" is the top of the water. "corrected" is that plus the load over rho0 g, and "dynamic" is
# the same less its global mean. An "unknown" one is taken as actual, but overrules nothing.
SurfaceKind = Literal["actual", "corrected", "dynamic", "unknown"]
# Under an ice shelf a surface is counted from the resting draft or from sea level; or the ice is a
# rigid lid; or, in a model that is not known, the value shows which of the first two it is.
UnderIce = Literal["from_draft", "from_sea_level", "lid", "by_value"]

_HEAVIEST_ICE = 6000.0  # [dbar]


def _surface_values(block: Block, variable: Stored, zero_is_fill: bool) -> Array:
    values = block.row(variable)
    return np.nan_to_num(values) if zero_is_fill else values


@dataclass(frozen=True)
class Load:
    """The pressure on the sea surface, as the sum of some variables [dbar]."""

    parts: tuple[Stored, ...]
    evidence: Assumption
    whole_atmosphere: bool = False
    zero_is_fill: bool = False  # Whether the files write 0 as missing

    def at(self, block: Block, is_sea: Array) -> Array:
        """Return it as sea pressure, with 0 on land [dbar]."""
        total = sum(_surface_values(block, part, self.zero_is_fill) for part in self.parts)
        load = np.where(is_sea, total - ATMOSPHERE * self.whole_atmosphere, 0)
        if (abs(load) > _HEAVIEST_ICE).any():
            raise InputError(
                f"{self.parts[0].label} reaches {np.nanmax(abs(load)):.4g} dbar, which no ice "
                "weighs; check its units, or name another --surface-pressure"
            )
        if self.whole_atmosphere and (load < -AIR_PRESSURE_RANGE).any():
            raise InputError(
                f"{self.parts[0].label} is taken to hold the whole atmosphere, yet falls to "
                f"{np.nanmin(load) + ATMOSPHERE:.4g} dbar; check it and --surface-pressure-kind"
            )
        return load


@dataclass(frozen=True)
class Surface:
    """A variable for the sea surface, and what it means."""

    variable: Stored  # Positive up [m]
    kind: SurfaceKind
    evidence: Assumption
    under_ice: UnderIce = "by_value"
    corrected_for: Load | None = None  # The load that it includes, as far as the files hold it
    metres_per_dbar: float = METRES_PER_DBAR  # 1/(rho0 g)
    averaged: bool = False  # Whether it is a mean over some steps, even beside snapshots
    zero_is_fill: bool = False

    @property
    def overrules(self) -> bool:
        """Whether it is trusted over the top that the floor and the layers' thickness give."""
        return self.kind == "actual" and not self.averaged

    @property
    def is_from_draft(self) -> bool:
        """Whether it is known to leave an ice shelf's draft out."""
        return self.under_ice in ("from_draft", "lid")

    def height(self, block: Block, is_sea: Array) -> Array:
        """Return its values without any correction for load, and NaN on land [m]."""
        height = np.where(is_sea, _surface_values(block, self.variable, self.zero_is_fill), np.nan)
        if (height > HIGHEST_SURFACE).any() or (height < -DEEPEST_ICE).any():
            raise InputError(
                f"{self.variable.label} ranges {np.nanmin(height):.4g} to {np.nanmax(height):.4g} "
                "m, which no sea surface does; check its units, or name another --surface-height"
            )
        if self.corrected_for is None:
            return height
        return height - self.metres_per_dbar * self.corrected_for.at(block, is_sea)

    def is_from_sea_level(self, height: Array, draft: Array) -> Array:
        """Return where a height is that of an ice shelf's base, and not its change."""
        return (height < -draft / 2) & (draft > 0) & (not self.is_from_draft)

    def top(self, height: Array, draft: Array) -> Array:
        """Return the height of the top of the water, under ice of some resting draft [m]."""
        if self.under_ice == "lid":
            return np.where(draft > 0, -draft, height - draft)
        return np.where(self.is_from_sea_level(height, draft), height, height - draft)
