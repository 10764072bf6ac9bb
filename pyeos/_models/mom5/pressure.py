"""Rebuilds the pressure that MOM5 gives its equation of state.

The density of a step is computed at `press` of the step before, less `press_standard`. Output
may not hold that step, so the method is to take the first of these that the files allow:

1. A restart's `pressure_at_depth`, which is exact.
2. `press` of the step before, in the records for which it is written, which is exact too.
3. `press` of the record's own step.
4. The weight of `rho` above each level, summed with the thicknesses `dzt`.

A run that starts cold has no step before its first, for which it uses rho0 g depth. No file says
whether a run started cold, so both pressures are tried on the density of the first record.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.planning import sample_blocks
from ..._core import Array, MissingDataError
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..._finding.variables.files import Files
from ..._finding.water.recipes import Recipes
from ..._ocean.columns.layers import WetSpan, running_sum
from ..._ocean.density.equations import EquationInputs
from ..._ocean.density.pressure import (
    USUAL_LAG,
    ByRecord,
    Depth,
    Recipe,
    StoredPressure,
    recipe_evidence,
)
from ..._ocean.evidence import Constant
from ..._ocean.run import Physics
from ..._ocean.water.constants import PA_PER_DBAR
from ..._ocean.water.water import Water

_WHY_INEXACT = (
    "MOM5's density uses the pressure of the step before. For an exact check, write snapshots of "
    "press at consecutive steps, or check a restart."
)
_SECONDS_PER_UNIT = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}

# Without the supergrid, the level of a partial cell at the floor is estimated. It is taken to lie
# as far down its cell as the level above does, or in the middle if there is no level above. These
# bound the error of each estimate, as a fraction of the cell's thickness.
_PARTIAL_CELL_ERROR = 0.03
_ONLY_CELL_ERROR = 0.2
_MAX_DBAR_PER_METRE = 1.05  # The greatest weight of the water in a partial cell
_MAX_UNKNOWN_LOAD = 3.0  # The most that sea ice and the surface's height add together [dbar]
_SUM_ROUND_OFF = 2.0**-45  # The relative error of a sum of thicknesses down a column


class _Depths(NamedTuple):
    depth: Array  # [m]
    error: Array | float  # How far off the depth may be, in a partial cell at the floor [m]


@dataclass(frozen=True)
class LevelDepths:
    """The depth of each level below the surface. In MOM5 a level is not in its cell's middle."""

    nominal: Depth | None
    thickness: Stored | None
    fractions_above: tuple[float, ...]  # The part of each cell above its level, by the supergrid

    def at(self, block: Block, wet: Array) -> _Depths:
        """Return the depths of a block's levels, and how far off they may be."""
        is_at_floor = np.arange(len(wet))[:, None] == WetSpan.of(wet).last
        if self.thickness is None:
            assert self.nominal
            nominal = block.full(self.nominal.depth(block))
            return _Depths(nominal, error=is_at_floor * np.diff(nominal, axis=0, prepend=0))
        thickness = np.where(wet, block[self.thickness], 0)
        top = running_sum(thickness)[:-1]
        if self.fractions_above:
            return _Depths(top + np.array(self.fractions_above)[:, None] * thickness, error=0.0)
        assert self.nominal
        nominal = block.full(self.nominal.depth(block))
        # Each cell borrows the fraction of the cell above it, and the first has none to borrow.
        fraction_above = np.roll((nominal - top) / thickness, shift=1, axis=0)
        fraction_above[0] = 0.5
        error = is_at_floor * thickness * np.where(top > 0, _PARTIAL_CELL_ERROR, _ONLY_CELL_ERROR)
        return _Depths(np.where(is_at_floor, top + fraction_above * thickness, nominal), error)


@dataclass(frozen=True)
class FromDensity(Recipe):
    """The weight of `rho`, summed from each level to the next, plus any load."""

    whole_columns = True
    density: Stored
    levels: LevelDepths
    gravity: Constant
    load: Stored | None

    def compute(self, block: Block, wet: Array) -> Array:
        rho, depth = block[self.density], self.levels.at(block, wet).depth
        # Each step down takes the mean density of its two ends. The first takes the top level's.
        mean_rho = rho - np.diff(rho, axis=0, prepend=rho[:1]) / 2
        mass = np.cumsum(mean_rho * np.diff(depth, axis=0, prepend=0), axis=0)
        p = self.gravity.value / PA_PER_DBAR * mass
        return np.asarray(p + block[self.load] if self.load else p)

    @property
    def precision(self) -> Precision:
        return Precision(relative=self.density.precision.relative)

    def lag(self, block: Block, wet: Array) -> Array:
        unknown_load = 0 if self.load and self.levels.fractions_above else _MAX_UNKNOWN_LOAD
        depth_error = self.levels.at(block, wet).error
        return np.asarray(USUAL_LAG + unknown_load + _MAX_DBAR_PER_METRE * depth_error)


@dataclass(frozen=True)
class ColdStart(Recipe):
    """rho0 g depth, which is the pressure of a run's first step."""

    whole_columns = True
    levels: LevelDepths
    dbar_per_metre: float

    def compute(self, block: Block, wet: Array) -> Array:
        # The offset does not apply at a cold start. But `ByRecord` adds it in every record, so it
        # is subtracted here.
        return np.asarray(self.dbar_per_metre * self.levels.at(block, wet).depth - self.offset)

    @property
    def precision(self) -> Precision:
        thickness = self.levels.thickness
        of_thickness = thickness.precision.relative if thickness else 0
        return Precision(relative=of_thickness + _SUM_ROUND_OFF)

    def lag(self, block: Block, wet: Array) -> Array | float:
        # The depths are exact only with the supergrid.
        in_every_cell = 0 if self.levels.fractions_above else USUAL_LAG
        return in_every_cell + _MAX_DBAR_PER_METRE * self.levels.at(block, wet).error


def pressure_recipe(
    recipes: Recipes,
    *,
    water: Water,
    physics: Physics,
    press_standard: float,
    step_seconds: float,
    supergrid: Array | None,
) -> Recipe:
    """Return the best recipe that the files allow.

    `step_seconds` is 0 if the time step is not known. `supergrid` holds the depths of the
    interfaces and the levels in turn.
    """
    files, source, offset = recipes.files, "MOM5's rule for rho", -press_standard
    press, thickness = files.find("pressure"), files.find("thickness")
    if press and press.name == "pressure_at_depth":
        return recipes.make("variable", "MOM5's rule for a restart", offset)
    fractions_above = ()
    if supergrid is not None and thickness:
        interfaces, centres = supergrid[::2], supergrid[1::2]
        fractions_above = tuple(((centres - interfaces[:-1]) / np.diff(interfaces)).tolist())
    levels = LevelDepths(recipes.depth, thickness, fractions_above)
    has_depths = files.vertical is not None and (recipes.depth is not None or bool(fractions_above))
    has_rho = "rho" in files.catalog.variables

    recipe: Recipe
    if press:
        recipe = _from_press(files, press, source, offset=offset, step_seconds=step_seconds)
    elif has_depths and thickness and has_rho:
        density = replace(files.variable("rho", needs_all_dims=True), has_valid_range=False)
        evidence = recipe_evidence("hydrostatic from rho and dzt", source)
        gravity, load = recipes.constant("gravity"), files.find_unless_ambiguous("surface_pressure")
        recipe = FromDensity(
            density, levels, gravity, load, evidence=evidence, why_inexact=_WHY_INEXACT
        )
    else:
        raise MissingDataError(
            f"{files.catalog.name}: MOM5's pressure is not here; add press, or rho and dzt, to "
            "the diag_table"
        )

    is_series_of_snapshots = len(files.times) == 1 and not files.lead.averaged
    if has_depths and is_series_of_snapshots and has_rho:
        with_cold_start = _with_cold_start(recipes, recipe, levels)
        if _starts_cold(files, water, physics, with_cold_start):
            return with_cold_start
    return recipe


def _from_press(
    files: Files, press: Stored, source: str, *, offset: float, step_seconds: float
) -> Recipe:
    """Return `press` of the step before where that is written, and of the same step elsewhere."""
    step_before = None
    if step_seconds:
        step_before = files.at_shifted_times(press.name, shift=-_in_time_units(files, step_seconds))
    text = "press of the step before, where that is written" if step_before else "as stored"
    evidence = recipe_evidence(text, source, offset)
    inexact = StoredPressure(press, evidence=evidence, offset=offset, why_inexact=_WHY_INEXACT)
    if not step_before:
        return inexact
    press_before, is_written = step_before
    exact = replace(inexact, variable=replace(press_before, convert=press.convert), why_inexact="")
    return ByRecord.of(is_written, flagged=exact, otherwise=inexact, why_inexact=_WHY_INEXACT)


def _in_time_units(files: Files, seconds: float) -> float:
    """Return a duration in the units of the files' time, or NaN if the units are not known."""
    units = str(files.lead.axis(files.times[0]).attrs.get("units")) if files.times else ""
    return seconds / _SECONDS_PER_UNIT.get(units.split(" ")[0].removesuffix("s"), np.nan)


def _with_cold_start(recipes: Recipes, later: Recipe, levels: LevelDepths) -> ByRecord:
    """Return a recipe that is rho0 g depth in the first record, and `later` in the others."""
    dbar_per_metre = (
        recipes.constant("rho0").value * recipes.constant("gravity").value / PA_PER_DBAR
    )
    text = f"{later.evidence.value}; rho0 g depth at the cold start"
    evidence = later.evidence._replace(value=text)
    cold_start = ColdStart(levels, dbar_per_metre, evidence=evidence, offset=later.offset)
    is_first = recipes.files.first_record_flag()
    return ByRecord.of(is_first, flagged=cold_start, otherwise=later, why_inexact=_WHY_INEXACT)


def _starts_cold(files: Files, water: Water, physics: Physics, with_cold_start: ByRecord) -> bool:
    """Return whether the first record's density fits a cold start's pressure better."""
    density = files.variable("rho", needs_all_dims=True)
    first_record = replace(files.grid, sizes={**files.grid.sizes, files.times[0]: 1})

    def least_spread(recipe: Recipe, block: Block, s: Array, t: Array, wet: Array) -> float:
        """Return the median absolute deviation of the error, under the equation that fits best."""
        inputs = EquationInputs(s, t, recipe.at(block, wet), level=np.zeros(1, int))
        errors = (
            (block[density] - equation.evaluate("rho", inputs))[wet]
            for equation in physics.equations
        )
        return min((np.median(abs(error - np.median(error))) for error in errors), default=np.nan)

    for block in sample_blocks(first_record, water, with_cold_start, density):
        s, t, wet = water.read(block)
        if wet.any():
            if_cold = least_spread(with_cold_start, block, s, t, wet)
            return bool(if_cold < least_spread(with_cold_start.otherwise, block, s, t, wet))
    return False
