"""Checks of the floor and of the sea surface against the model's own."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.state import State
from ..._ocean.run import Column
from ..._ocean.water.constants import METRES_PER_DBAR, THINNEST_SHELF
from .checks import EQUATION_ERROR, FLOOR_ERROR, Agreement, Check, column_height, gravity_error

_SURFACE_LAG = 0.15  # For a surface of another time step, or a mean over time [m]
_AVERAGED_SURFACE = 1.0  # How far a tide moves the surface in a coupling step [m]
_DEPTH_ROUNDING = 1e-5  # The part of the depth that float32 layers may add up to
_RHO0_SPREAD = 0.01  # The part by which the model's rho0 may differ from ours


def _error_of_height(state: State, depth: Array) -> Array | float:
    """Return how far the end of a column of masses may be off, that is not its anchor [m]."""
    if not state.has_given_masses:
        return 0.0
    return (EQUATION_ERROR + gravity_error(state)) * depth


@dataclass(frozen=True)
class FloorCheck(Check):
    """Against the depth of the floor; or against that of the water, which under ice is less."""

    name = "floor"
    water_depth: Stored | None = None

    def compare(self, state: State) -> tuple[Array, Array, Array]:
        ours = state.span.at_floor(state.height)
        if self.water_depth is not None:
            theirs = -state.layers.edges.draft - state.block.row(self.water_depth)
        else:
            assert state.ends.floor is not None
            theirs = state.ends.floor
        allowance = FLOOR_ERROR + _DEPTH_ROUNDING * abs(theirs) + _error_of_height(state, -theirs)
        return ours - theirs, allowance, -theirs

    def cause(self, agreement: Agreement) -> str:
        if (agreement.most_offset >= 0).all() and agreement.largest() > THINNEST_SHELF:
            return (
                "The layers end above the floor, as where the files hold only the upper levels. "
                "Results at or from the bottom are then of the last level, and not of the floor."
            )
        return "The cause is unknown; the floor may be of another grid, or from before rounding."


@dataclass(frozen=True)
class SurfaceCheck(Check):
    """Against the sea surface's height, where the layers and the floor give that too."""

    name = "surface"
    any_offset: bool  # Whether it is known only up to a constant at each time
    may_hide_load: bool

    def compare(self, state: State) -> tuple[Array, Array, Array]:
        surface, layers, depth = state.ocean.surface, state.layers, column_height(state)
        assert surface is not None
        top_by_layers = state.top_by_layers
        ours = state.span.at_top(state.height) if top_by_layers is None else top_by_layers
        theirs = state.ends.top(layers.edges.draft)
        if surface.kind == "corrected" and state.ocean.load is None and top_by_layers is not None:
            theirs = theirs - surface.metres_per_dbar * state.ends.load_under(top_by_layers)
        allowance = np.full(len(depth), _AVERAGED_SURFACE if surface.averaged else _SURFACE_LAG)
        if surface.corrected_for:
            allowance += _RHO0_SPREAD * METRES_PER_DBAR * abs(state.ends.load)
        return ours - theirs, allowance + _error_of_height(state, depth), depth

    def judge(self, agreement: Agreement) -> tuple[bool, float]:
        if not self.any_offset:
            return super().judge(agreement)
        near = bool(abs(agreement.highest + agreement.lowest).max() / 2 < THINNEST_SHELF)
        spread = float((agreement.highest - agreement.lowest).max() / 2)
        return agreement.uniform and near, spread if near else agreement.largest()

    def cause(self, agreement: Agreement) -> str:
        if agreement.factor is not None and not agreement.uniform:
            how = "tall" if agreement.factor > 0 else "short"
            return (
                f"The columns are {abs(agreement.factor):.3%} too {how} throughout, as with a "
                "wrong rho0 or gravity, or a mass that is taken for a volume."
            )
        load = "a load of sea ice that is not in the files, " if self.may_hide_load else ""
        return (
            f"The cause is unknown. It may be {load}a surface of another kind or unit, a floor "
            "that is not the model's own, or a level that is left out."
        )


def height_checks(column: Column) -> Iterator[Check]:
    """Yield the checks of the floor and the surface that a run's files allow."""
    vertical, extent, surface = column.vertical, column.extent, column.surface
    if vertical.is_in_pressure:
        return
    if extent.floor and vertical.finds_floor(extent, surface):
        yield FloorCheck(extent.floor.name)
    elif (depth := column.reported.water_depth) and not extent.floor:
        yield FloorCheck(depth.name, depth)
    if surface and vertical.finds_surface(extent, surface):
        is_dynamic = surface.kind in ("dynamic", "unknown")
        any_offset = is_dynamic or (surface.kind == "corrected" and column.load is not None)
        yield SurfaceCheck(surface.variable.name, any_offset, is_dynamic and column.load is None)
