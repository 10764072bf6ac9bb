"""Checks the pressure at the floor against that which the model wrote.

Where the files give each layer's mass or pressure, the two should agree closely. Where they give
heights, pyeos weighs the water by TEOS-10 at its true pressure, and the model weighed it in its own
way. A difference that can be computed, such as that of a linear equation of state, is added to our
value. A difference that can only be bounded is added to the allowance.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.bottom_pressure import BottomPressure
from ..._ocean.columns.state import Ocean, State
from ..._ocean.density.equations import Equation, EquationInputs, Fit, Linear, Table
from ..._ocean.run import Column, Physics, Run
from ..._ocean.water.constants import AIR_PRESSURE_RANGE, ATMOSPHERE, PA_PER_DBAR
from .checks import (
    EQUATION_ERROR,
    USUAL_GRAVITY,
    Agreement,
    Check,
    Misfit,
    Verdict,
    column_height,
    gravity_error,
)

# Each of these is an allowance for one way in which a sound run may differ from pyeos.
_PRESSURE_LAG = 0.25  # Some terms are of another time step, or are means over time [dbar].
_UNKNOWN_SURFACE = 2.5  # The files do not give the height of the sea surface [dbar].
_SHELF_ERROR = 2e-3  # Models differ in the weight of an ice shelf [dbar for each metre of draft]
_DEPTH_AS_DBAR = 0.005  # The fraction by which a model's pressure may differ further from rho0 g z
_UNKNOWN_AIR = AIR_PRESSURE_RANGE / 3  # The air's pressure is not just one atmosphere [dbar].
_RESTING_PRESSURE_ERROR = 0.05  # Layers in pressure coordinates are summed in float32 [dbar].

_COMPRESSIBILITY = 4.5e-6  # The compressibility of seawater [1/dbar]
_DEFAULT_RHO0 = 1000  # With this, rho0 g z is close to the depth as dbar [kg/m3]
_MAX_SEA_ICE_LOAD = 10.0  # Air, sea ice and tides add less than this to the pressure [dbar]


@dataclass(frozen=True)
class BottomPressureCheck(Check):
    """Compares the pressure at the floor with the model's."""

    name = "bottom_pressure"
    units = "dbar"
    reported: BottomPressure
    rho0: float | None  # [kg/m3]
    equation: Equation | None  # The model's equation of state, if that is far from TEOS-10
    gravity: float | None  # [m/s2]
    has_load: bool  # Whether the files give the load
    has_fixed_salinity: bool = False

    def compare(self, state: State) -> Misfit:
        """Return the misfit, with an allowance for each approximation that the model may make."""
        reported = self.reported
        as_written = np.array(state.block.row(reported.variable))
        computed, load = state.span.at_floor(state.pressure), state.span.at_top(state.pressure)
        from_model = reported.at(state)
        allowance = (
            _PRESSURE_LAG + reported.variable.error(as_written) + gravity_error(state) * computed
        )
        allowance += _SHELF_ERROR * state.layers.conditions.draft
        if not state.has_given_heights:
            return Misfit(computed - from_model, allowance, scale=computed)

        if _lacks_actual_surface(state.ocean):
            allowance += _UNKNOWN_SURFACE
        # A Boussinesq model takes its densities at rho0 g z, or at the depth as dbar. That error of
        # pressure grows from 0 at the top, so a column has half of it on average. But a load that
        # the model ignores is the same at all depths, and so is doubled first.
        by_rho0 = load + self._rho0_g * column_height(state)
        pressure_error = abs(computed - by_rho0) + 2 * abs(load) + _DEPTH_AS_DBAR * computed
        allowance += (EQUATION_ERROR + _COMPRESSIBILITY * pressure_error / 2) * computed
        if reported.between_centres:
            allowance += _error_between_centres(state)
            allowance += _error_below_last_centre(state)

        # In its first steps a model may weigh its water as rho0 alone. A mean over time then holds
        # a share of such steps, and a snapshot may be wholly of one.
        allowance += reported.cold_share(state) * abs(computed - by_rho0)
        is_cold_start = reported.is_cold_start(state, from_model)
        computed = np.where(is_cold_start, by_rho0, computed + self._added_by_equation(state))
        return Misfit(computed - from_model, allowance, scale=computed)

    @property
    def _rho0_g(self) -> float:
        """The weight of water at the reference density [dbar/m]."""
        return (self.rho0 or _DEFAULT_RHO0) * (self.gravity or USUAL_GRAVITY) / PA_PER_DBAR

    def _added_by_equation(self, state: State) -> Array | float:
        """Return how much more each column weighs by the model's equation than by ours [dbar]."""
        if self.equation is None:
            return 0.0
        salinity, temperature = state.sa, state.ct
        if self.equation.kinds != ("conservative", "absolute"):
            salinity, temperature, _ = state.ocean.water.read(state.block)
        depth = -(state.height[:-1] + state.height[1:]) / 2
        # A linear equation is given rho0 g z, and any other is given the depth as dbar.
        p = depth * (self._rho0_g if isinstance(self.equation, Linear) else 1)
        level = np.arange(len(state.sa))[:, None]
        rho = self.equation.evaluate("rho", EquationInputs(salinity, temperature, p, level))
        layer_weight = -rho * np.diff(state.geopotential, axis=0) / PA_PER_DBAR
        return np.nansum(layer_weight - np.diff(state.pressure, axis=0), axis=0)

    def judge(self, agreement: Agreement) -> Verdict:
        if self.reported.may_hold_atmosphere and not agreement.fits_offset(0.0):
            slack = 0 if self.has_load else _UNKNOWN_AIR
            if agreement.fits_offset(-ATMOSPHERE, slack):
                largest = agreement.largest_difference(-ATMOSPHERE)
                return Verdict(passed=True, largest_difference=largest)
        return super().judge(agreement)

    def cause(self, agreement: Agreement) -> str:
        if self.has_fixed_salinity:
            return "The fixed --salinity would do that, if the model's salinity was another."
        causes = []
        if (factor := agreement.factor) is not None:
            gravity = (
                f": about {self.gravity * (1 - factor):.4g} m/s2 would fit" if self.gravity else ""
            )
            causes.append(
                f"It is {abs(factor):.3%} too {'high' if factor > 0 else 'low'} throughout, as "
                f"with another gravity{gravity}, or with water that is mislabelled."
            )
        is_never_too_high = (agreement.min_offset <= 0).all()
        may_lack_load = is_never_too_high and agreement.largest_difference() < _MAX_SEA_ICE_LOAD
        if agreement.is_uniform or may_lack_load:
            direction = "higher" if is_never_too_high else "lower"
            causes.append(
                f"The model's is {direction} by an amount that could be a load on the surface, or "
                "the surface's height, which is missing or misread."
            )
        return " Or: ".join(causes) or "The cause is unknown; check the assumptions."


def _lacks_actual_surface(ocean: Ocean) -> bool:
    """Return whether the height of the sea surface is unknown, or lacks its global mean."""
    if not ocean.has_surface:
        return True
    if ocean.surface is None or ocean.vertical.finds_surface(ocean.extent, ocean.surface):
        return False
    return ocean.surface.kind == "dynamic"


def _error_between_centres(state: State) -> Array:
    """Return the error of summing density from each level's centre to the next [dbar].

    Such a sum moves each interface by a quarter of the change in thickness across it.
    """
    thickness = state.layers.sizes
    dbar_per_metre = np.diff(state.pressure, axis=0) / thickness
    changes = abs(np.diff(dbar_per_metre, axis=0) * np.diff(thickness, axis=0))
    return np.nansum(changes, axis=0) / 4


def _error_below_last_centre(state: State) -> Array:
    """Return the error of leaving the lower half of the last layer uncompressed [dbar].

    That is the compressibility times (dp / 2)**2 / 2, for a layer of weight dp.
    """
    return _COMPRESSIBILITY * state.span.at_lowest(np.diff(state.pressure, axis=0)) ** 2 / 8


@dataclass(frozen=True)
class RestingPressureCheck(Check):
    """Compares the weight of each column with its weight at rest, in pressure coordinates."""

    name = "bottom_pressure"
    units = "dbar"
    resting_pressure: Stored  # The pressure at the floor when the sea is at rest [dbar]
    excess_mass: Stored | None  # Each column's mass less its mass at rest [kg/m2]

    def compare(self, state: State) -> Misfit:
        block, gravity = state.block, state.ocean.gravity
        assert gravity
        computed, from_model = state.span.at_floor(state.pressure), block.row(self.resting_pressure)
        if self.excess_mass is not None:
            from_model = from_model + block.row(self.excess_mass) * gravity.value / PA_PER_DBAR
        allowance = np.full(computed.shape, _RESTING_PRESSURE_ERROR)
        return Misfit(computed - state.load - from_model, allowance, scale=computed)

    def cause(self, agreement: Agreement) -> str:
        return "The files may hold only some of the levels, or the grid of another run."


def _equation_far_from_teos(physics: Physics) -> Equation | None:
    """Return the run's equation of state, if it is known in full and is far from TEOS-10."""
    if not (physics.selected and physics.equations):
        return None
    equation = physics.equations[0]
    is_near_teos = isinstance(equation, Fit | Table)
    lacks_coefficients = isinstance(equation, Linear) and bool(equation.unknown)
    return None if is_near_teos or lacks_coefficients else equation


def pressure_checks(run: Run, column: Column) -> Iterator[Check]:
    """Yield the checks of bottom pressure that a run's files allow."""
    if column.vertical.is_sampled:
        return
    if reported := column.reported.bottom_pressure:
        yield BottomPressureCheck(
            reported.variable.name,
            reported,
            rho0=run.rho0.value if run.rho0 else None,
            equation=reported.equation or _equation_far_from_teos(run.physics),
            gravity=run.gravity.value if run.gravity else None,
            has_load=column.load is not None,
            has_fixed_salinity=run.water.is_salinity_fixed,
        )
    if resting := column.reported.resting_pressure:
        yield RestingPressureCheck(resting.name, resting, column.vertical.excess_mass)
