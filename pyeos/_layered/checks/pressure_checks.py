"""Checks of the bottom pressure against the model's own."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.state import State
from ..._ocean.density.equations import Equation, EquationInputs, Fit, Linear, Table
from ..._ocean.run import BottomPressure, Column, Run
from ..._ocean.water.constants import AIR_PRESSURE_RANGE, ATMOSPHERE, PA_PER_DBAR, THINNEST_SHELF
from .checks import (
    EQUATION_ERROR,
    FLOOR_ERROR,
    USUAL_GRAVITY,
    Agreement,
    Check,
    column_height,
    gravity_error,
)

_LAG = 0.25  # For terms of another time step, or a mean over time [dbar]
_COMPRESSIBILITY = 4.5e-6  # [1/dbar]
_UNKNOWN_SURFACE = 2.5  # The sea's height, where the files do not give it [m]
_SHELF = 2e-3  # The part by which models differ in the density of what an ice shelf displaces
_DEPTH_AS_DBAR = 0.005  # The part by which a model's pressure may differ further from rho0 g z
_FLOAT32_SUM = 2e-6  # The relative round-off of a column that is summed from float32 layers


@dataclass(frozen=True)
class BottomPressureCheck(Check):
    """Against the model's bottom pressure."""

    name, units = "bottom_pressure", "dbar"
    reported: BottomPressure
    rho0: float | None
    equation: Equation | None  # The run's own, if it is far from TEOS-10
    gravity: float | None
    has_load: bool

    def compare(self, state: State) -> tuple[Array, Array, Array]:
        block, span, own = state.block, state.span, self.reported
        stored = np.array(block.row(own.variable))
        ours, top = span.at_floor(state.pressure), span.at_top(state.pressure)
        theirs = stored + (0 if own.has_load else top)
        if own.per_metre:
            theirs -= own.per_metre * span.at_floor(state.height)
        if own.written is not None:
            theirs = np.where(block.row(own.written) > 0, theirs, np.nan)
        allowance = _LAG + own.variable.error(stored) + gravity_error(state) * ours
        allowance += _SHELF * state.layers.edges.draft
        if not state.has_given_heights:
            return ours - theirs, allowance, ours
        if not state.ocean.has_surface or self._has_only_dynamic_surface(state):
            allowance += _UNKNOWN_SURFACE
        # A Boussinesq model takes its densities at rho0 g z, or at the depth as dbar.
        per_metre = (self.rho0 or 1000) * (self.gravity or USUAL_GRAVITY) / PA_PER_DBAR
        by_rho0 = top + per_metre * column_height(state)
        shift = abs(ours - by_rho0) + 2 * abs(top) + _DEPTH_AS_DBAR * ours
        allowance += (EQUATION_ERROR + _COMPRESSIBILITY * shift / 2) * ours
        if own.between_centres:  # That moves each interface by a quarter of the change in thickness
            thickness = state.layers.sizes
            weight = np.diff(state.pressure, axis=0) / thickness
            allowance += np.nansum(abs(np.diff(weight, axis=0) * np.diff(thickness, axis=0)), 0) / 4
            # Below the last centre it takes the water to be compressed no further.
            allowance += _COMPRESSIBILITY * span.at_lowest(np.diff(state.pressure, axis=0)) ** 2 / 8
        if own.first_record is not None:
            allowance += block.row(own.first_record) * own.cold_start * abs(ours - by_rho0)
        # In its first steps a model may weigh its water as rho0 alone.
        weighs_rho0 = (
            abs(theirs - top - (own.weight or np.nan) * column_height(state))
            < _FLOAT32_SUM * theirs
        )
        ours = np.where(weighs_rho0, by_rho0, ours + self._by_own_equation(state, per_metre))
        return ours - theirs, allowance, ours

    def _has_only_dynamic_surface(self, state: State) -> bool:
        ocean = state.ocean
        if ocean.surface is None or ocean.vertical.finds_surface(ocean.extent, ocean.surface):
            return False
        return ocean.surface.kind == "dynamic"

    def _by_own_equation(self, state: State, per_metre: float) -> Array | float:
        """Return what the run's own equation adds to each column's weight [dbar]."""
        if self.equation is None:
            return 0.0
        water = state.sa, state.ct
        if self.equation.kinds != ("conservative", "absolute"):
            water = state.ocean.water.read(state.block)[:2]
        p, level = state.pressure, np.arange(len(state.sa))[:, None]
        depth = -(state.height[:-1] + state.height[1:]) / 2
        own_p = depth * (per_metre if isinstance(self.equation, Linear) else 1)
        own = self.equation.evaluate("rho", EquationInputs(*water, own_p, level))
        weight = -own * np.diff(state.geopotential, axis=0) / PA_PER_DBAR
        return np.nansum(weight - np.diff(p, axis=0), 0)

    def judge(self, agreement: Agreement) -> tuple[bool, float]:
        slack = 0 if self.has_load else AIR_PRESSURE_RANGE / 3
        may_hold = self.reported.may_hold_atmosphere
        if may_hold and not agreement.allow() and agreement.allow(-ATMOSPHERE, slack):
            return True, agreement.largest(-ATMOSPHERE)
        return super().judge(agreement)

    def cause(self, agreement: Agreement) -> str:
        causes = []
        if (factor := agreement.factor) is not None:
            gravity = (
                f": about {self.gravity * (1 - factor):.4g} m/s2 would fit" if self.gravity else ""
            )
            causes.append(
                f"It is {abs(factor):.3%} too {'high' if factor > 0 else 'low'} throughout, as "
                f"with another gravity{gravity}, or with water that is mislabelled."
            )
        if agreement.uniform or (
            (agreement.least_offset <= 0).all() and agreement.largest() < THINNEST_SHELF
        ):
            sign = "higher" if (agreement.least_offset <= 0).all() else "lower"
            causes.append(
                f"The model's is {sign} by an amount that could be a load on the surface, or the "
                "surface's height, which is missing or misread."
            )
        return " Or: ".join(causes) or "The cause is unknown; check the assumptions."


@dataclass(frozen=True)
class RestingPressureCheck(Check):
    """Against the pressure at the floor at rest, of a run in pressure coordinates."""

    name, units = "bottom_pressure", "dbar"
    resting: Stored
    excess: Stored | None  # [kg/m2]

    def compare(self, state: State) -> tuple[Array, Array, Array]:
        assert state.ocean.gravity
        ours, theirs = state.span.at_floor(state.pressure), state.block.row(self.resting)
        if self.excess is not None:
            theirs = theirs + state.block.row(self.excess) * state.ocean.gravity.value / PA_PER_DBAR
        return ours - state.load - theirs, FLOOR_ERROR + 0 * ours, ours

    def cause(self, agreement: Agreement) -> str:
        return "The files may hold only some of the levels, or the grid of another run."


def pressure_checks(run: Run, column: Column) -> Iterator[Check]:
    """Yield the checks of bottom pressure that a run's files allow."""
    vertical, reported = column.vertical, column.reported
    if vertical.is_sampled:
        return
    if own := reported.bottom_pressure:
        equation = own.equation
        if equation is None and run.physics.selected and run.physics.equations:
            equation = run.physics.equations[0]
            is_near_teos = isinstance(equation, Fit | Table)
            is_unknown = isinstance(equation, Linear) and bool(equation.unknown)
            equation = None if is_near_teos or is_unknown else equation
        rho0, gravity = (x.value if x else None for x in (run.rho0, run.gravity))
        has_load = column.load is not None
        yield BottomPressureCheck(own.variable.name, own, rho0, equation, gravity, has_load)
    if resting := reported.resting_pressure:
        yield RestingPressureCheck(resting.name, resting, vertical.excess_mass)
