"""The top of a column: the sea surface's height, and the load on it.

Models differ in what their surface variable holds, and in how they count it under an ice shelf.
`SurfaceKind` and `UnderIce` list the cases. `Surface.height` takes out any correction for the load,
and `Surface.top` then allows for the shelf's draft, which gives the top of the water.
"""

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

# What a surface variable holds:
#   actual     The height of the top of the water.
#   corrected  That height plus the load over rho0 g: where the top would be without a load.
#   dynamic    The corrected height less its global mean.
#   unknown    Any of these. It is taken as actual, but is not trusted over the layers.
SurfaceKind = Literal["actual", "corrected", "dynamic", "unknown"]
# What a surface variable holds under an ice shelf:
#   from_draft      The height of the shelf's base above its resting position.
#   from_sea_level  The height of the shelf's base above sea level.
#   lid             Nothing of use, because the ice is a rigid lid.
#   by_value        One of the first two. The model is not known, so the value must show which.
UnderIce = Literal["from_draft", "from_sea_level", "lid", "by_value"]

_HEAVIEST_ICE = 6000.0  # A greater load is refused, because no ice weighs so much [dbar].


def _surface_values(block: Block, variable: Stored, zero_is_fill: bool) -> Array:
    """Return a variable's value in each column. If its fill value is 0, a missing value is 0."""
    values = block.row(variable)
    return np.nan_to_num(values) if zero_is_fill else values


@dataclass(frozen=True)
class Load:
    """The pressure on the sea surface, as the sum of some variables [dbar]."""

    parts: tuple[Stored, ...]
    evidence: Assumption
    whole_atmosphere: bool = False  # Whether the sum is an absolute pressure
    zero_is_fill: bool = False  # Whether the fill value is 0, so that a true 0 reads as missing
    uses_rho0: bool = False  # Whether a part is the weight of the water between two surfaces

    def at(self, block: Block, is_sea: Array) -> Array:
        """Return the load as sea pressure, with 0 on land [dbar]."""
        total = sum(_surface_values(block, part, self.zero_is_fill) for part in self.parts)
        load = np.where(is_sea, total - ATMOSPHERE if self.whole_atmosphere else total, 0)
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
    corrected_for: Load | None = None  # The load in its correction, as far as the files hold that
    metres_per_dbar: float = METRES_PER_DBAR  # 1/(rho0 g), which turns that load into a height
    averaged: bool = False  # Whether the model writes a mean over some steps, even with snapshots
    zero_is_fill: bool = False  # Whether the fill value is 0, so that a true 0 reads as missing

    @property
    def overrules_layers(self) -> bool:
        """Whether the variable is trusted over the top that the floor and the layers give."""
        return self.kind == "actual" and not self.averaged

    @property
    def is_from_draft(self) -> bool:
        """Whether the variable is known to leave out the draft of an ice shelf."""
        return self.under_ice in ("from_draft", "lid")

    def height(self, block: Block, is_sea: Array) -> Array:
        """Return the variable with any correction for the load taken out, and NaN on land [m]."""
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
        """Return where `height` is that of an ice shelf's base, and not that base's motion."""
        # The base's height is near -draft and its motion is near 0, so half the draft divides them.
        return (height < -draft / 2) & (draft > 0) & (not self.is_from_draft)

    def top(self, height: Array, draft: Array) -> Array:
        """Return the height of the top of the water, under ice of some resting draft [m]."""
        if self.under_ice == "lid":
            return np.where(draft > 0, -draft, height - draft)
        return np.where(self.is_from_sea_level(height, draft), height, height - draft)
