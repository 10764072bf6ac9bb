"""The budget of sea level: the change of the surface, and its steric and manometric parts.

The problem
-----------
A column's top rises if its water expands, or if it gains mass. We want both parts of the change
from a baseline, in such a way that what is left over tests the model's output and not our formula.

The method
----------
A column's height is the integral of specific volume v over pressure, divided by gravity g. Its
change has a term from the integrand, which is steric height, and a term from each limit:

    manometric height = (v_floor dp_floor - v_top dp_top) / g

So added mass counts with the density at the floor, which allows for the compression of the whole
column. Steric height compares layer with layer, rather than at equal pressures, and that leaves a
residual of up to some thousandths of the manometric height.

Where the files give heights, pyeos computes bottom pressure from the same surface and water, and
the budget would close almost by construction. So the change of the model's excess over that
computed pressure is added to it. Records that lack the model's own are left out of the mean excess.

Steric height is measured against the mean water, which is denser than the records are on average,
because water contracts as it mixes. That is some millimetres under a strong seasonal cycle. For all
terms to be changes from one state, the reference's mass is that of the mean water under the mean
surface. Its excess over the mean mass follows from the mean pressure of each interface.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._core import Array, InputError
from ..._ocean.bottom_pressure import BottomPressure
from ..._ocean.columns.layers import running_sum
from ..._ocean.columns.linear import LinearWater, Rise
from ..._ocean.columns.state import Ocean, State
from ..._ocean.evidence import Assumption, or_raise
from ..._ocean.run import Run
from ..._ocean.water.constants import ATMOSPHERE, MEAN_GRAVITY, PA_PER_DBAR
from .baseline import Baseline, BaselineJob

_SAME_FLOOR = 0.005  # Layers in float32 put a floor this close to where it is [m]
# A residual is too large if it exceeds this many metres, plus this share of the manometric height.
_MAX_RESIDUAL, _MAX_SHARE = 0.02, 0.01
_TESTS_LITTLE = "budget_residual then tests little: it closes almost by construction"


class _Ends(NamedTuple):
    """What the budget needs of each column. A baseline keeps the mean of each as a row."""

    top: Array  # The height of the top of the water [m]
    floor: Array  # The height of the floor [m]
    top_pressure: Array  # [dbar]
    floor_pressure: Array  # As pyeos computes it [dbar]
    excess: Array  # The model's bottom pressure less ours, or 0 where that is not known [dbar]
    has_excess: Array  # 1 where the excess is known, and 0 elsewhere


@dataclass(frozen=True)
class EndsOfColumns:
    """Reads the ends of a run's columns, and serves as `BaselineJob.column_values`."""

    reported: BottomPressure | None
    is_for_mean: bool = False  # Whether the baseline is of several records

    @classmethod
    def of(cls, run: Run, ocean: Ocean) -> "EndsOfColumns":
        """Return the reader of a run's ends. Refuse a run that can have no budget."""
        if ocean.vertical.is_sampled:
            raise InputError(
                f"{run.grid.label} is of samples, which do not reach the floor, so it has no "
                "budget of sea level; ask for steric_height with a --depth-range"
            )
        if not ocean.has_surface:
            raise InputError(
                f"{run.grid.label} has no height of the sea surface, which the budget of sea level "
                "needs; add its file, or name a --surface-height"
            )
        return cls(or_raise(run.column).reported.bottom_pressure)

    def __call__(self, state: State) -> Array:
        """Return the rows of `_Ends`, and for a mean the thickness and the pressures."""
        if not self.is_for_mean:
            return np.stack(self.at(state))
        span = state.span
        # Dry layers become layers of no thickness, so that a layer may be dry at some times only.
        p = np.fmax(state.pressure, span.at_top(state.pressure))
        if (is_below_floor := np.arange(len(p))[:, None] > span.last).any():
            np.copyto(p, span.at_floor(state.pressure), where=is_below_floor)
        ends = self.at(state)
        top, floor = state.gravity.geopotential(np.stack([ends.top, ends.floor]))
        return np.concatenate([[*ends, (top - floor) / MEAN_GRAVITY], p])

    def at(self, state: State) -> _Ends:
        """Return the ends of some columns."""
        span, pressure = state.span, state.pressure
        lacks_bottom = state.layers.conditions.lacks_bottom
        floor_pressure = np.where(lacks_bottom, np.nan, span.at_floor(pressure))
        excess = np.full_like(floor_pressure, np.nan)
        if reported := self.reported:
            from_model = reported.at(state)
            is_cold = reported.is_cold_start(state, from_model) | (reported.cold_share(state) > 0)
            excess = np.where(is_cold, np.nan, from_model - floor_pressure)
        has_excess = np.isfinite(excess)
        return _Ends(
            top=span.at_top(state.height),
            floor=span.at_floor(state.height),
            top_pressure=span.at_top(pressure),
            floor_pressure=floor_pressure,
            excess=np.where(has_excess, excess, 0),
            has_excess=has_excess,
        )


class BudgetTerms(NamedTuple):
    """The budget of some columns."""

    variables: dict[str, Array]  # Each term but steric height, by its name [m]
    has_other_floor: Array  # Where a reference run's floor differs, and so its mass is unknown
    lacks_model_pressure: Array  # Where the files' bottom pressure should serve, but cannot
    is_open: Array  # Where the residual is too large for a sound run


@dataclass(frozen=True)
class Budget:
    """How the budget of a run is made."""

    ends: EndsOfColumns
    uses_model_pressure: bool  # Whether both the run and its baseline have their own
    is_test: bool  # Whether the files give both the surface and the mass, each by itself
    is_boussinesq: bool
    is_against_other_run: bool
    may_differ_by_atmosphere: bool  # Whether only one run's bottom pressure may be absolute
    evidence: tuple[Assumption, ...]

    @classmethod
    def of(cls, run: Run, ocean: Ocean, baseline: BaselineJob) -> "Budget":
        """Return the budget of a run, given a job whose `column_values` are `EndsOfColumns`."""
        ends, of_baseline = EndsOfColumns.of(run, ocean), baseline.column_values
        assert isinstance(of_baseline, EndsOfColumns)
        if (ocean.load is None) != (baseline.ocean.load is None):
            label = baseline.grid.label if ocean.load else run.grid.label
            raise InputError(
                f"{label} has no load of air and ice on the sea, but the other run has, so their "
                "masses cannot be compared; add its load, or pass --surface-pressure none"
            )
        uses_model_pressure = bool(ends.reported and of_baseline.reported)
        if ocean.has_given_heights:
            is_test = uses_model_pressure
        else:  # The layers give the mass, so it is the surface that must be the model's own.
            is_test = not ocean.vertical.finds_surface(ocean.extent, ocean.surface)
        if ends.reported and uses_model_pressure:
            mass = Assumption("budget", f"mass from {ends.reported.variable.name!r}", "the files")
        else:
            mass = Assumption("budget", "mass from the layers", "no bottom pressure is found")
        evidence = [mass]
        is_boussinesq = ocean.has_given_heights and not or_raise(run.column).conserves_mass
        if is_boussinesq:
            why = "nothing says that the model conserves mass"
            evidence.append(Assumption("Boussinesq", "so there is a boussinesq_correction", why))
        is_against_other_run = baseline.other_run is not None
        may_be_absolute = any(
            x and x.may_hold_atmosphere for x in (ends.reported, of_baseline.reported)
        )
        return cls(
            ends=ends,
            uses_model_pressure=uses_model_pressure,
            is_test=is_test,
            is_boussinesq=is_boussinesq,
            is_against_other_run=is_against_other_run,
            may_differ_by_atmosphere=is_against_other_run and may_be_absolute,
            evidence=tuple(evidence),
        )

    def warnings(self, ocean: Ocean, names: Collection[str]) -> Iterator[str]:
        """Yield the warnings about some terms that are known before any block is read."""
        if "budget_residual" in names and not self.is_test:
            yield self._why_no_test(ocean)
        surface = ocean.surface
        is_used = not ocean.vertical.finds_surface(ocean.extent, surface)
        if surface and is_used and surface.kind in ("corrected", "dynamic") and not ocean.load:
            yield (
                f"The surface {surface.variable.name!r} is corrected for a load that is not in the "
                "files. So surface_height_change and manometric_height count any sea ice as water, "
                "0.9 m for each metre of it. Name the load with --surface-pressure."
            )

    def _why_no_test(self, ocean: Ocean) -> str:
        if not ocean.has_given_heights:
            return (
                "The files give no actual sea surface at the times of their layers, so it is "
                f"computed from the layers' mass, and {_TESTS_LITTLE}."
            )
        whose = "reference's" if self.ends.reported else "model's"
        return (
            f"The {whose} own bottom pressure is not found, so manometric_height is computed from "
            f"the surface and the water, and {_TESTS_LITTLE}. Name it with --bottom-pressure."
        )

    def terms(self, state: State, baseline: Baseline, steric_height: Array) -> BudgetTerms:
        """Return the budget of some columns. The baseline has the rows of `EndsOfColumns`."""
        assert baseline.of_columns is not None
        rows_of_ends, rows_of_mean = np.split(baseline.of_columns, [len(_Ends._fields)])
        now, then = self.ends.at(state), _Ends(*rows_of_ends)
        has_excess = (now.has_excess > 0) & (then.has_excess > 0)
        has_same_floor = ~(abs(now.floor - then.floor) > _SAME_FLOOR)
        change_of_excess = np.where(has_excess, now.excess - then.excess / then.has_excess, 0)
        floor_change = now.floor_pressure - then.floor_pressure + change_of_excess
        top_change = now.top_pressure - then.top_pressure

        if self.may_differ_by_atmosphere:
            atmospheres = np.round((floor_change - top_change) / ATMOSPHERE).clip(-1, 1)
            floor_change -= np.where(has_excess, ATMOSPHERE * atmospheres, 0)

        span = state.span
        manometric = floor_change * _metres_per_dbar(state, span.at_lowest, now.floor_pressure)
        if np.nan_to_num(top_change).any():
            manometric -= top_change * _metres_per_dbar(state, span.at_top, now.top_pressure)
        if len(rows_of_mean):
            mean_thickness, mean_pressure = rows_of_mean[0], rows_of_mean[1:]
            of_mean_water = partial(_thickness, state, baseline.sa, baseline.ct, mean_pressure)
            manometric -= mean_thickness - state.block.cached(
                "thickness of mean water", baseline.is_ever_wet, of_mean_water, static=True
            )
        # Unless the files give the masses, those of two runs are weighed down to their own floors.
        is_weighed = self.is_against_other_run and state.has_given_heights
        has_other_floor = is_weighed & ~has_same_floor & ~has_excess & ~np.isnan(steric_height)
        # A gap leaves no steric height, and a column of another extent has no manometric one.
        manometric = np.where(np.isnan(steric_height) | has_other_floor, np.nan, manometric)
        surface_change = now.top - then.top
        residual = surface_change - steric_height - manometric
        return BudgetTerms(
            variables={
                "surface_height_change": surface_change,
                "manometric_height": manometric,
                "budget_residual": residual,
            },
            has_other_floor=has_other_floor,
            lacks_model_pressure=self.uses_model_pressure & ~has_excess & ~np.isnan(manometric),
            is_open=abs(residual) > _MAX_RESIDUAL + _MAX_SHARE * abs(manometric),
        )


def _thickness(state: State, sa: Array, ct: Array, p: Array) -> Array:
    """Return the thickness of some water between the interfaces at pressures `p` [m]."""
    if state.ocean.is_linear:
        water = LinearWater.of(np.diff(p, axis=0), sa, ct)  # A dbar stands in for a metre.
        return Rise(state.eos, water, np.ascontiguousarray(p)).at_top / MEAN_GRAVITY
    rises = np.where(p[:-1] == p[1:], 0, state.eos.enthalpy_diff(sa, ct, p[:-1], p[1:]))
    return np.asarray(running_sum(rises)[-1] / MEAN_GRAVITY)


def _metres_per_dbar(state: State, at_end: Callable[[Array], Array], pressure: Array) -> Array:
    """Return the thickness of the water at one end of each column that weighs 1 dbar."""
    specvol = state.eos.specvol(at_end(state.sa), at_end(state.ct), pressure)
    return np.asarray(PA_PER_DBAR * specvol / state.gravity.at(0))
