"""Checks the heights of the floor and of the sea surface against those that the model wrote.

A check means something only if the layers place that end of a column without the variable that it
is compared with, so `height_checks` asks the vertical coordinate which ends it finds. Each check
allows for rounding, for a surface of another time step, and for the conversion of masses to
heights.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.state import State
from ..._ocean.run import Column
from ..._ocean.water.constants import METRES_PER_DBAR
from .checks import (
    EQUATION_ERROR,
    Agreement,
    Check,
    Doubt,
    Misfit,
    Verdict,
    column_height,
    gravity_error,
)

# Each of these is an allowance for one way in which a sound run may differ from pyeos.
_FLOOR_ERROR = 0.05  # The floor is stored in float32, or summed from float32 layers [m].
_DEPTH_ROUNDING = 1e-5  # The relative round-off of a sum of float32 layers
_SURFACE_LAG = 0.15  # The surface is of another time step, or is a mean over time [m].
_AVERAGED_SURFACE_ERROR = 1.0  # How far a tide moves the surface in a coupling step [m]
_RHO0_SPREAD = 0.01  # The fraction by which the model's rho0 may differ from ours
# A surface that is known only up to a constant is no further off than ice and tides move it [m].
_MAX_SURFACE_OFFSET = 10.0

_MIN_MISSING_DEPTH = 10.0  # Layers that end further above the floor suggest missing levels [m]


def _error_from_masses(state: State, depth: Array) -> Array | float:
    """Return the error in a column's height that comes from finding it from masses [m]."""
    if not state.has_given_masses:
        return 0.0
    return (EQUATION_ERROR + gravity_error(state)) * depth


@dataclass(frozen=True)
class FloorCheck(Check):
    """Compares the bottom of the layers with the model's floor."""

    name = "floor"
    # In place of the floor's depth, a model may give that of the water, which is less under ice.
    water_depth: Stored | None = None

    def compare(self, state: State) -> Misfit:
        computed = state.span.at_floor(state.height)
        if self.water_depth is not None:
            from_model = -state.layers.conditions.draft - state.block.row(self.water_depth)
        else:
            assert state.ends.floor is not None
            from_model = state.ends.floor
        depth = -from_model
        allowance = _FLOOR_ERROR + _DEPTH_ROUNDING * abs(depth) + _error_from_masses(state, depth)
        return Misfit(computed - from_model, allowance, scale=depth)

    def cause(self, agreement: Agreement) -> str:
        is_never_too_deep = (agreement.max_offset >= 0).all()
        if is_never_too_deep and agreement.largest_difference() > _MIN_MISSING_DEPTH:
            return (
                "The layers end above the floor, as where the files hold only the upper levels. "
                "Results at or from the bottom are then of the last level, and not of the floor."
            )
        return "The cause is unknown; the floor may be of another grid, or from before rounding."


@dataclass(frozen=True)
class SurfaceCheck(Check):
    """Compares the top of layers that stand on the floor with the model's sea surface."""

    name = "surface"
    allows_offset: bool  # Whether the model's surface is known only up to a constant at each time
    may_hide_load: bool  # Whether the surface may be corrected for a load that the files lack

    def compare(self, state: State) -> Misfit:
        surface, depth = state.ocean.surface, column_height(state)
        assert surface is not None
        top_by_layers = state.top_by_layers
        computed = state.span.at_top(state.height) if top_by_layers is None else top_by_layers
        from_model = state.ends.top(state.layers.conditions.draft)
        if surface.kind == "corrected" and state.ocean.load is None and top_by_layers is not None:
            # The files have no load, so the surface loses the correction for the load it implies.
            from_model = from_model - surface.metres_per_dbar * state.ends.load_under(top_by_layers)
        error_in_time = _AVERAGED_SURFACE_ERROR if surface.averaged else _SURFACE_LAG
        allowance = np.full(len(depth), error_in_time)
        if surface.corrected_for:
            allowance += _RHO0_SPREAD * METRES_PER_DBAR * abs(state.ends.load)
        return Misfit(
            computed - from_model, allowance + _error_from_masses(state, depth), scale=depth
        )

    def judge(self, agreement: Agreement) -> Verdict:
        if not self.allows_offset:
            return super().judge(agreement)
        # The best offset at each time is the middle of that time's differences.
        highest, lowest = agreement.max_difference, agreement.min_difference
        if abs(highest + lowest).max() / 2 < _MAX_SURFACE_OFFSET:
            half_range = float((highest - lowest).max() / 2)
            return Verdict(passed=agreement.is_uniform, largest_difference=half_range)
        return Verdict(passed=False, largest_difference=agreement.largest_difference())

    def cause(self, agreement: Agreement) -> str:
        if agreement.factor is not None and not agreement.is_uniform:
            tall_or_short = "tall" if agreement.factor > 0 else "short"
            return (
                f"The columns are {abs(agreement.factor):.3%} too {tall_or_short} throughout, as "
                "with a wrong rho0 or gravity, or a mass that is taken for a volume."
            )
        other_causes = (
            "a surface of another kind or unit, a floor that is not the model's own, or a level "
            "that is left out"
        )
        if self.doubt(agreement):
            return (
                f"A load of sea ice would do that, and none is found; or else it is {other_causes}."
            )
        return f"The cause is unknown. It may be {other_causes}."

    def doubt(self, agreement: Agreement) -> Doubt | None:
        # Ice sinks the layers below the surface variable, by its weight, where open water does not.
        spread = float((agreement.max_difference - agreement.min_difference).max())
        is_like_ice = agreement.factor is None and not agreement.is_uniform
        if self.may_hide_load and is_like_ice and spread < _MAX_SURFACE_OFFSET:
            return Doubt({"load"}, f"the weight of that ice, up to {spread:.2g} dbar")
        return None


def height_checks(column: Column) -> Iterator[Check]:
    """Yield the checks of the floor and the surface that a run's files allow."""
    vertical, extent, surface = column.vertical, column.extent, column.surface
    if vertical.is_in_pressure:
        return
    if extent.floor and vertical.finds_floor(extent, surface):
        yield FloorCheck(extent.floor.name)
    elif (water_depth := column.reported.water_depth) and not extent.floor:
        yield FloorCheck(water_depth.name, water_depth)
    if surface and vertical.finds_surface(extent, surface):
        may_be_dynamic = surface.kind in ("dynamic", "unknown")
        has_load = column.load is not None
        yield SurfaceCheck(
            surface.variable.name,
            allows_offset=may_be_dynamic or (surface.kind == "corrected" and has_load),
            may_hide_load=may_be_dynamic and not has_load,
        )
