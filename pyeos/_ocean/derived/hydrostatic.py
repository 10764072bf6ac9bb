"""Hydrostatic pressure and geopotential, which a model sums from the density that it writes.

The sum starts from the sea surface and its load, or from the floor, and the files seldom hold all
of those. So what is checked is the step from each level to the next, which needs none of them.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._core import Array
from ..._files.variables.stored import Stored
from ..water.constants import PA_PER_DBAR
from .formula import LOWER, UPPER, BlockInputs, Bounded, Estimate, Formula, add_to
from .spacing import Spacing
from .stretching import LateThickness, UnknownStretching

# A potential is a sum of terms that may cancel, so its round-off is relative to at least this.
_POTENTIAL_SCALE = 100.0  # [m2/s2]
# In a time mean, a step may be off as if density were off by one of these [kg/m3]. Levels at rest
# make the sum linear, so the first covers only the rounding of the snapshots. The second also
# covers the covariance of density with a thickness that moves.
_ERROR_OF_MEAN_AT_REST = 0.01
_ERROR_OF_MEAN_IF_MOVING = 2.0


def _over_pairs(per_distance: Array, upper: Array, lower: Array) -> Array:
    """Return the integral from each level to the next, given each cell's part of the distance."""
    return add_to(per_distance[UPPER] * upper, per_distance[LOWER] * lower)


@dataclass(frozen=True)
class Hydrostatic(Formula):
    """A sum of density over depth, or in pressure coordinates of specific volume over pressure.

    kind            The variable                           `density`   `spacing`
    "pressure"      Pressure [dbar]                        Whole       m
    "potential"     The anomaly of pressure, over rho0     Less rho0   m
    "geopotential"  The anomaly of geopotential            Less rho0   Pa
    """

    holds_in_means = True
    kind: Literal["pressure", "potential", "geopotential"]
    density: Stored
    spacing: Spacing
    gravity: float
    rho0: float = np.nan  # A pressure does not need this.
    stretching: UnknownStretching | LateThickness | None = None

    @property
    def quantity(self) -> tuple[str, str]:
        name = "hydrostatic_potential" if self.kind == "potential" else self.kind
        return name, "dbar" if self.kind == "pressure" else "m2/s2"

    @property
    def text(self) -> str:
        what = self.quantity[0].replace("_", " ")
        fitted = ", with each column's stretching fitted" if self.stretching else ""
        return f"{what}, whose steps from level to level follow from {self.density.name}{fitted}"

    def _slope(self, density: Bounded) -> tuple[Bounded, float]:
        """Return the variable's downward slope in each cell, and the slope that it leaves out."""
        if self.kind == "geopotential":
            whole = density.values + self.rho0
            slope = Bounded(density.values / (self.rho0 * whole), density.error / whole**2)
            return slope, -1 / self.rho0
        factor = self.gravity / (PA_PER_DBAR if self.kind == "pressure" else self.rho0)
        left_out = 0.0 if self.kind == "pressure" else self.gravity
        return Bounded(factor * density.values, factor * density.error), left_out

    def estimate(self, written: Bounded, inputs: BlockInputs) -> Estimate:
        block, distances = inputs.block, self.spacing.at(inputs.block)
        slope, slope_left_out = self._slope(Bounded.read(block, self.density))
        steps = _over_pairs(slope.values, distances.upper.values, distances.lower.values)
        error = _over_pairs(slope.error, distances.upper.values, distances.lower.values)
        error = add_to(
            error, _over_pairs(abs(slope.values), distances.upper.error, distances.lower.error)
        )
        with_round_off = abs(written.values)
        with_round_off += 0.0 if self.kind == "pressure" else _POTENTIAL_SCALE
        with_round_off *= inputs.setting.round_off
        with_round_off += written.error
        written = Bounded(written.values, with_round_off).steps()
        expected, applies = Bounded(steps, error), inputs.wet_pairs & distances.are_neighbours
        allowance: Array | float = 0.0
        if inputs.setting.is_time_mean:
            is_at_rest = block.is_fixed(self.spacing.thickness) and not self.stretching
            size = _ERROR_OF_MEAN_AT_REST if is_at_rest else _ERROR_OF_MEAN_IF_MOVING
            uncertain_slope, _ = self._slope(Bounded(np.zeros(1), np.full(1, size)))
            allowance = uncertain_slope.error * distances.whole.values
        if self.stretching is None:
            return Estimate(written, expected, applies, allowance)

        per_stretch = steps + slope_left_out * distances.whole.values if slope_left_out else steps
        return self.stretching.fitted(
            Estimate(written, expected, applies, allowance), per_stretch, inputs
        )
