"""The buoyancy frequency squared, N2, at the interface between two cells.

Models have two ways to leave compression out of the gradient of density. Some compare the densities
that the two cells' waters have at one pressure. Others multiply the gradients of temperature and
salinity by alpha and beta. The two differ by far more than rounding, so each is a formula here.
Neither applies at the surface or the floor, where each model writes what it likes.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._core import Array
from ..density.equations import Equation, Linear
from ..water.constants import PA_PER_DBAR
from .formula import LOWER, UPPER, BlockInputs, Bounded, Estimate, Formula, Place, add_to, scale
from .spacing import Spacing

_N_SQUARED = "Nsquared", "1/s2"
_SLOPE_MARGIN = 1.01  # A slope is taken at the stored inputs, where it is good to 1%.
# These are upper bounds on how fast alpha and beta change.
_COEFFICIENT_PER_TRACER = 2.5e-5  # For each K or g/kg
_COEFFICIENT_PER_DBAR = 1e-7
_LARGEST_COEFFICIENT = 1e-3  # The round-off of alpha and beta is relative to this.


def _gradient(
    written: Bounded, change: Bounded, allowance: Array | None, factor: float, spacing: Spacing,
    inputs: BlockInputs,
) -> Estimate:  # fmt: skip
    """Return the estimate of `factor` times a change from cell to cell, over their distance.

    The arrays of `change` are overwritten.
    """
    distances = spacing.at(inputs.block)
    distance, distance_error = distances.whole
    expected = scale(change.values, factor) / distance
    per_change = abs(factor) / (distance - distance_error)
    relative_error = distance_error / (distance - distance_error) + inputs.setting.round_off
    error = add_to(scale(change.error, per_change), scale(abs(expected), relative_error))
    return Estimate(
        written.rows(slice(1, len(inputs.wet))),
        Bounded(expected, error),
        applies=inputs.wet_pairs & distances.are_neighbours & (distance > 2 * distance_error),
        allowance=0.0 if allowance is None else per_change * allowance,
    )


def _at_pressure(inputs: BlockInputs, rows: slice, p: Array) -> tuple[Array, Array, Array]:
    """Return some levels' density at a pressure, its slope per Pa, and the tracers' error in it."""
    equation, water = inputs.setting.equation, inputs.at(rows, p)
    per_s, per_t, per_pascal = equation.slopes(equation.clipped(water))
    error = scale(np.abs(per_s), inputs.salinity.error[rows])
    error = add_to(error, scale(np.abs(per_t), inputs.temperature.error[rows]))
    return equation.evaluate("rho", water), per_pascal, error


@dataclass(frozen=True)
class Displaced(Formula):
    """The density of the upper cell's water at the lower cell's pressure, less the lower cell's.

    Over the distance between them, that is the upward gradient of locally referenced density.
    """

    uses_equation = True
    spacing: Spacing
    g_over_rho0: float | None  # N2 is minus this times the gradient. None leaves the gradient.

    @property
    def place(self) -> Place:
        return "tops"

    @property
    def quantity(self) -> tuple[str, str]:
        return _N_SQUARED if self.g_over_rho0 else ("density_gradient", "kg/m4")

    @property
    def text(self) -> str:
        what = "N2" if self.g_over_rho0 else "the upward gradient of density"
        return f"{what}, from the densities of two cells at the lower cell's pressure"

    def is_linear(self, equation: Equation, times: Collection[str]) -> bool:
        # Levels that have no time may be the mean of levels that moved, unless the run has a time.
        spacing = self.spacing
        dims = {dim for x in (spacing.thickness, spacing.levels) if x for dim in x.sizes}
        are_at_rest = dims.isdisjoint(times) if times else len(dims) == 1
        return isinstance(equation, Linear) and are_at_rest

    def estimate(self, written: Bounded, inputs: BlockInputs) -> Estimate:
        p = inputs.pressure.rows(LOWER)
        density, per_pascal, error = _at_pressure(inputs, UPPER, p.values)
        lower_density, lower_per_pascal, lower_error = _at_pressure(inputs, LOWER, p.values)
        # Both waters have the same pressure, so most of the effect of its error cancels.
        change_per_dbar = scale(abs(per_pascal - lower_per_pascal), _SLOPE_MARGIN * PA_PER_DBAR)
        error = scale(add_to(error, lower_error), _SLOPE_MARGIN)
        error = add_to(error, change_per_dbar * p.error)
        error += 2 * inputs.setting.density_round_off
        change = Bounded(density - lower_density, error)
        factor = -self.g_over_rho0 if self.g_over_rho0 else 1.0
        allowance = None if inputs.lag is None else change_per_dbar * inputs.lag[LOWER]
        return _gradient(written, change, allowance, factor, self.spacing, inputs)


@dataclass(frozen=True)
class FromCoefficients(Formula):
    """N2 = g (alpha dT/dz - beta dS/dz), with alpha and beta of the two cells' mean water.

    They are taken at the interface, whose pressure is its depth in metres, as dbar.
    """

    uses_equation = True
    spacing: Spacing
    gravity: float
    term: Literal["temperature", "salinity"] | None = None  # The one term that the variable holds
    # A linear equation has constant coefficients, which are its slopes over this density [kg/m3].
    linear_density: float | None = None

    @property
    def place(self) -> Place:
        return "interfaces"

    @property
    def quantity(self) -> tuple[str, str]:
        return _N_SQUARED

    @property
    def text(self) -> str:
        what = f"the term of {self.term} in N2" if self.term else "N2"
        return f"{what}, from alpha and beta at the interface, with g of {self.gravity:g} m/s2"

    def estimate(self, written: Bounded, inputs: BlockInputs) -> Estimate:
        setting, s, t = inputs.setting, inputs.salinity, inputs.temperature
        p, to_interface = inputs.pressure.rows(LOWER), self.spacing.at(inputs.block).lower
        mean_water = inputs.at(LOWER, p.values - to_interface.values)._replace(
            s=(s.values[UPPER] + s.values[LOWER]) / 2, t=(t.values[UPPER] + t.values[LOWER]) / 2
        )
        per_s, per_t, _ = setting.equation.slopes(mean_water)
        density = self.linear_density or setting.equation.rho(mean_water)
        s_steps, t_steps = s.steps(), t.steps()
        coefficient_error = (
            _COEFFICIENT_PER_TRACER * (s_steps.error + t_steps.error) / 2
            + _COEFFICIENT_PER_DBAR * (p.error + to_interface.error)
            + _LARGEST_COEFFICIENT * setting.round_off
        )
        change = error = step_sizes = np.zeros(1)
        for term, slope, steps in (("salinity", per_s, s_steps), ("temperature", per_t, t_steps)):
            if self.term in (None, term):
                change = change + slope / density * steps.values
                error = error + (abs(slope) / density + coefficient_error) * steps.error
                step_sizes = step_sizes + abs(steps.values)
        error = error + coefficient_error * step_sizes
        lag = inputs.lag
        allowance = None if lag is None else _COEFFICIENT_PER_DBAR * lag[LOWER] * step_sizes
        relative_change = Bounded(change, error)
        return _gradient(written, relative_change, allowance, self.gravity, self.spacing, inputs)
