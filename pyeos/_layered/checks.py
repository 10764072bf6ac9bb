"""Compares a result with what the model wrote of the same things, and did not go into it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from .._core.arrays.containers import Array
from .._files.stored import Stored
from .._ocean.equations import Equation, Fit, Inputs, Linear, Table
from .._ocean.layers import THINNEST_SHELF, Heights, Masses
from .._ocean.pressure import PA_PER_DBAR
from .._ocean.reported import BottomPressure
from .._ocean.run import Column, Run
from .._ocean.sampled import PressureLevels, Sampled
from .._ocean.state import State
from .._ocean.surface import ATMOSPHERE, METRES_PER_DBAR, WEATHER

# What a sound run may differ by. docs/geopotential.md lists these.
_LAG = 0.25  # For terms of another time step, or a mean over time [dbar]
_SURFACE_LAG = 0.15  # The same for the sea surface [m]
_EQUATION = 5e-5  # The part by which the densities of two equations of state differ
_COMPRESSIBILITY = 4.5e-6  # [1/dbar]
_UNKNOWN_SURFACE = 2.5  # The sea's height, where the files do not give it [m]
_AVERAGED_SURFACE = 1.0  # How far a tide moves the surface in a coupling step [m]
_SHELF = 2e-3  # The part by which models differ in the density of what an ice shelf displaces
_USUAL_GRAVITY, _GRAVITY_SPREAD = 9.805, 1e-3  # Models take 9.8 to 9.81 m/s2, at all depths
_FLOOR = 0.05  # For a floor that is stored in float32, or summed from layers that are [m]


class Outcome(NamedTuple):
    """One check of a whole run. `warning` is empty if it passed."""

    name: str
    max_abs_difference: float
    units: str
    passed: bool
    against: str
    warning: str

    @property
    def text(self) -> str:
        """One line for a summary."""
        verdict = "passed" if self.passed else "FAILED"
        return (
            f"{self.name.replace('_', ' ').capitalize()} differs from {self.against!r} by up to "
            f"{self.max_abs_difference:.2g} {self.units}: {verdict}."
        )


class Bounds(NamedTuple):
    """At each time, the offsets and the factors that would bring every column within its allowance.

    A block gives each as a row whose largest value counts, so that blocks combine in any order.
    """

    least_offset: Array
    most_offset: Array
    least_factor: Array
    most_factor: Array
    highest: Array  # Of the differences themselves
    lowest: Array

    @staticmethod
    def rows(difference: Array, allowance: Array, scale: Array) -> Array:
        """Return the rows of some columns."""
        low, high = difference - allowance, difference + allowance
        return np.stack([low, -high, low / scale, -high / scale, difference, -difference])

    @classmethod
    def of(cls, rows: Array) -> "Bounds":
        """Return the bounds at the times that have any column, from the rows' largest values."""
        rows = rows.reshape(len(rows), -1)
        rows = rows[:, ~np.isnan(rows[0])]
        return cls(rows[0], -rows[1], rows[2], -rows[3], rows[4], -rows[5])

    def allow(self, offset: float = 0.0, slack: float = 0.0) -> bool:
        """Return whether one offset accounts for all the differences."""
        low, high = self.least_offset - slack, self.most_offset + slack
        return bool(((low <= offset) & (offset <= high)).all())

    def largest(self, offset: float = 0.0) -> float:
        """Return the largest difference from an offset."""
        return float(max(self.highest.max() - offset, offset - self.lowest.min()))

    @property
    def uniform(self) -> bool:
        """Whether at each time some offset accounts for them."""
        return bool((self.least_offset <= self.most_offset).all())

    @property
    def factor(self) -> float | None:
        """The part of their scale that accounts for them all, if one does."""
        least, most = self.least_factor.max(), self.most_factor.min()
        return float(least + most) / 2 if least <= most else None


@dataclass(frozen=True)
class Check(ABC):
    """One comparison. A column with a gap takes no part."""

    name: ClassVar[str]
    units: ClassVar[str] = "m"
    against: str  # The variable's name

    @property
    def key(self) -> str:
        """Its name among a job's results."""
        return f"check of {self.name}"

    @abstractmethod
    def compare(self, state: State) -> tuple[Array, Array, Array]:
        """Return ours less the model's in each column, what that may be, and the column's size."""

    @abstractmethod
    def cause(self, bounds: Bounds) -> str:
        """Return the likely cause of a failure, or say that it is not known."""

    def judge(self, bounds: Bounds) -> tuple[bool, float]:
        """Return whether it passes, and the largest difference."""
        return bounds.allow(), bounds.largest()

    def rows(self, state: State) -> Array:
        """Return the rows of Bounds."""
        difference, allowance, scale = self.compare(state)
        left_out = state.broken | ~state.span.ocean | np.isnan(allowance)
        return Bounds.rows(np.where(left_out, np.nan, difference), allowance, np.maximum(scale, 1))

    def outcome(self, rows: Array) -> Outcome | None:
        """Return how it came out, or None if no column could be compared."""
        bounds = Bounds.of(rows)
        if not len(bounds.highest):
            return None
        passed, largest = self.judge(bounds)
        warning = (
            f"The {self.name.replace('_', ' ')} differs from the files' own {self.against!r} by up "
            f"to {largest:.3g} {self.units}, which is more than the run's approximations allow. "
        )
        warning = "" if passed else warning + self.cause(bounds)
        return Outcome(self.name, largest, self.units, passed, self.against, warning)


def _water_depth(state: State) -> Array:
    return state.span.at_top(state.height) - state.span.at_floor(state.height)


def _error_of_gravity(state: State) -> Array | float:
    """Return the part by which the model's gravity may differ from ours."""
    if state.ocean.gravity is not None:
        return 0.0
    return abs(state.eos.grav(state.lat, 2500) / _USUAL_GRAVITY - 1) + _GRAVITY_SPREAD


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
        allowance = _LAG + own.variable.error(stored) + _error_of_gravity(state) * ours
        allowance += _SHELF * state.layers.edges.draft
        if not isinstance(state.layers, Heights):
            return ours - theirs, allowance, ours
        if not state.ocean.has_surface or self._has_only_dynamic_surface(state):
            allowance += _UNKNOWN_SURFACE
        # A Boussinesq model takes its densities at rho0 g z, or at the depth as dbar.
        per_metre = (self.rho0 or 1000) * (self.gravity or _USUAL_GRAVITY) / PA_PER_DBAR
        by_rho0 = top + per_metre * _water_depth(state)
        shift = abs(ours - by_rho0) + 2 * abs(top) + 0.005 * ours
        allowance += (_EQUATION + _COMPRESSIBILITY * shift / 2) * ours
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
            abs(theirs - top - (own.weight or np.nan) * _water_depth(state)) < 2e-6 * theirs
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
        own = self.equation.evaluate("rho", Inputs(*water, own_p, level))
        weight = -own * np.diff(state.geopotential, axis=0) / PA_PER_DBAR
        return np.nansum(weight - np.diff(p, axis=0), 0)

    def judge(self, bounds: Bounds) -> tuple[bool, float]:
        slack = 0 if self.has_load else WEATHER / 3
        may_hold = self.reported.may_hold_atmosphere
        if may_hold and not bounds.allow() and bounds.allow(-ATMOSPHERE, slack):
            return True, bounds.largest(-ATMOSPHERE)
        return super().judge(bounds)

    def cause(self, bounds: Bounds) -> str:
        causes = []
        if (factor := bounds.factor) is not None:
            gravity = (
                f": about {self.gravity * (1 - factor):.4g} m/s2 would fit" if self.gravity else ""
            )
            causes.append(
                f"It is {abs(factor):.3%} too {'high' if factor > 0 else 'low'} throughout, as "
                f"with another gravity{gravity}, or with water that is mislabelled."
            )
        if bounds.uniform or (
            (bounds.least_offset <= 0).all() and bounds.largest() < THINNEST_SHELF
        ):
            sign = "higher" if (bounds.least_offset <= 0).all() else "lower"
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
        return ours - state.load - theirs, _FLOOR + 0 * ours, ours

    def cause(self, bounds: Bounds) -> str:
        return "The files may hold only some of the levels, or the grid of another run."


def _error_of_height(state: State, depth: Array) -> Array | float:
    """Return how far the end of a column of masses may be off, that is not its anchor [m]."""
    if not isinstance(state.layers, Masses):
        return 0.0
    return (_EQUATION + _error_of_gravity(state)) * depth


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
        return (
            ours - theirs,
            _FLOOR + 1e-5 * abs(theirs) + _error_of_height(state, -theirs),
            -theirs,
        )

    def cause(self, bounds: Bounds) -> str:
        if (bounds.most_offset >= 0).all() and bounds.largest() > THINNEST_SHELF:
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
        surface, layers, depth = state.ocean.surface, state.layers, _water_depth(state)
        assert surface is not None
        own_top = layers.own_top if isinstance(layers, Heights) else None
        ours = state.span.at_top(state.height) if own_top is None else own_top
        theirs = state.ends.top(layers.edges.draft)
        if surface.kind == "corrected" and state.ocean.load is None and own_top is not None:
            theirs = theirs - surface.metres_per_dbar * state.ends.load_under(own_top)
        allowance = np.full(len(depth), _AVERAGED_SURFACE if surface.averaged else _SURFACE_LAG)
        if surface.corrected_for:  # The model's rho0 may differ from ours by 1%
            allowance += 0.01 * METRES_PER_DBAR * abs(state.ends.load)
        return ours - theirs, allowance + _error_of_height(state, depth), depth

    def judge(self, bounds: Bounds) -> tuple[bool, float]:
        if not self.any_offset:
            return super().judge(bounds)
        near = bool(abs(bounds.highest + bounds.lowest).max() / 2 < THINNEST_SHELF)
        spread = float((bounds.highest - bounds.lowest).max() / 2)
        return bounds.uniform and near, spread if near else bounds.largest()

    def cause(self, bounds: Bounds) -> str:
        if bounds.factor is not None and not bounds.uniform:
            how = "tall" if bounds.factor > 0 else "short"
            return (
                f"The columns are {abs(bounds.factor):.3%} too {how} throughout, as with a wrong "
                "rho0 or gravity, or a mass that is taken for a volume."
            )
        load = "a load of sea ice that is not in the files, " if self.may_hide_load else ""
        return (
            f"The cause is unknown. It may be {load}a surface of another kind or unit, a floor "
            "that is not the model's own, or a level that is left out."
        )


def checks_of(run: Run, column: Column) -> Iterator[Check]:
    """Yield the checks that a run's files allow."""
    vertical, extent, surface, reported = (
        column.vertical,
        column.extent,
        column.surface,
        column.reported,
    )
    if isinstance(vertical, Sampled):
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
        yield RestingPressureCheck(resting.name, resting, getattr(vertical, "excess", None))
    if isinstance(vertical, PressureLevels):
        return
    if extent.floor and vertical.finds_floor(extent, surface):
        yield FloorCheck(extent.floor.name)
    elif reported.water_depth and not extent.floor:
        yield FloorCheck(reported.water_depth.name, reported.water_depth)
    if surface and vertical.finds_surface(extent, surface):
        is_dynamic = surface.kind in ("dynamic", "unknown")
        any_offset = is_dynamic or (surface.kind == "corrected" and column.load is not None)
        yield SurfaceCheck(surface.variable.name, any_offset, is_dynamic and column.load is None)
