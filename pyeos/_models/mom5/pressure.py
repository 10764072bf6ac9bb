"""Rebuilds the pressure that MOM5 gives its equation of state.

The density of a step is computed at `press` of the step before, less `press_standard`. Output
may not hold that step, so the method is to take the first of these that the files allow:

1. A restart's `pressure_at_depth`, which is exact.
2. `press` of the step before, in the records for which it is written, which is exact too.
3. `press` of the record's own step.
4. The weight of `rho` above each level, summed with the thicknesses `dzt`.

A run that starts cold has no step before its first, for which it uses rho0 g depth. No file says
whether a run started cold, so both pressures are tried on the density of the first record. If that
record was made afterwards, as a mean of some snapshots, the cold start's share in it is estimated.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.planning import sample_blocks
from ..._core import Array, MissingDataError
from ..._files.series.window import sample_values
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
_MOST_SNAPSHOTS = 100  # A cold start matters little in a mean of more snapshots than these.
_CLEARLY_BETTER = 3  # A share of a cold start must make the errors this many times smaller.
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
        of_thickness = thickness.precision if thickness else Precision(relative=0)
        of_sum = len(self.levels.fractions_above) * of_thickness.absolute * self.dbar_per_metre
        return Precision(of_thickness.relative + _SUM_ROUND_OFF, absolute=of_sum)

    def lag(self, block: Block, wet: Array) -> Array | float:
        # The depths are exact only with the supergrid.
        in_every_cell = 0 if self.levels.fractions_above else USUAL_LAG
        return in_every_cell + _MAX_DBAR_PER_METRE * self.levels.at(block, wet).error


@dataclass(frozen=True)
class PartlyCold(Recipe):
    """The pressure of a mean of snapshots, one of which is a cold start."""

    whole_columns = True
    cold_start: ColdStart
    later: Recipe
    cold_share: float

    def compute(self, block: Block, wet: Array) -> Array:
        cold, later = self.cold_start.compute(block, wet), self.later.compute(block, wet)
        return np.asarray(self.cold_share * cold + (1 - self.cold_share) * later)

    @property
    def precision(self) -> Precision:
        return Precision.worst([self.cold_start.precision, self.later.precision])

    def lag(self, block: Block, wet: Array) -> Array | float:
        return self.cold_share * self.cold_start.lag(block, wet) + self.later.lag(block, wet)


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
    has_depths = recipes.depth is not None or bool(fractions_above)
    has_rho = "rho" in files.catalog.variables

    recipe: Recipe
    if press:
        recipe = _from_press(files, press, source, offset=offset, step_seconds=step_seconds)
    elif files.vertical and has_depths and thickness and has_rho:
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

    # The model's own means are of so many steps that a cold start matters little.
    is_mean_by_model = (
        "time_avg_info" in files.lead.attrs or "average_DT" in files.catalog.variables
    )
    if not (has_depths and has_rho) or (files.lead.averaged and is_mean_by_model):
        return recipe
    if press and not fractions_above:
        kmt = water.deepest_level
        if kmt is None or (sample_values(kmt) > files.grid.levels).any():
            levels = replace(levels, thickness=None)  # Levels may be missing from a sum.
    return _with_any_cold_start(recipes, recipe, levels, water, physics)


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


def _with_any_cold_start(
    recipes: Recipes, later: Recipe, levels: LevelDepths, water: Water, physics: Physics
) -> Recipe:
    """Return `later`, with rho0 g depth for as much of the first record as its density shows."""
    files = recipes.files
    dbar_per_metre = (
        recipes.constant("rho0").value * recipes.constant("gravity").value / PA_PER_DBAR
    )
    text = f"{later.evidence.value}; rho0 g depth at the cold start"
    described: dict[str, Any] = {
        "evidence": later.evidence._replace(value=text),
        "offset": later.offset,
        "why_inexact": _WHY_INEXACT,
    }
    cold_start = ColdStart(levels, dbar_per_metre, **described)
    if not (share := _cold_share(files, water, physics, cold_start, later)):
        return replace(later, may_start_cold=False)
    first = cold_start if share == 1 else PartlyCold(cold_start, later, share, **described)
    if not files.times:
        return first
    is_first = files.first_record_flag()
    return ByRecord.of(is_first, flagged=first, otherwise=later, why_inexact=_WHY_INEXACT)


def _cold_share(
    files: Files, water: Water, physics: Physics, cold_start: Recipe, later: Recipe
) -> float:
    """Return the share of the first record that is a cold start: 0, 1, or for a mean 1/n."""
    density = files.variable("rho", needs_all_dims=True)
    first_record = replace(files.grid, sizes={**files.grid.sizes, **dict.fromkeys(files.times, 1)})
    may_be_mean = files.lead.averaged or not files.times

    def spread(error: Array) -> float:
        return float(np.median(abs(error - np.median(error))))

    for block in sample_blocks(first_record, water, cold_start, later, density):
        s, t, wet = water.read(block)
        if not wet.any():
            continue
        inputs = [
            EquationInputs(s, t, recipe.at(block, wet), level=np.zeros(1, int))
            for recipe in (cold_start, later)
        ]
        spread_and_share = []
        for equation in physics.equations:
            if_cold, if_not = ((block[density] - equation.evaluate("rho", x))[wet] for x in inputs)
            spread_and_share += [(spread(if_not), 0.0), (spread(if_cold), 1.0)]
            # The error is linear in the share, so each cell gives an estimate of it.
            change = if_not - if_cold
            is_telling = abs(change) > np.median(abs(change))
            if may_be_mean and is_telling.any():
                count = np.round(1 / np.median(if_not[is_telling] / change[is_telling]))
                if 1 < count <= _MOST_SNAPSHOTS:
                    left = _CLEARLY_BETTER * spread(if_not - change / count)
                    spread_and_share.append((left, float(1 / count)))
        return min(spread_and_share, default=(0, 0.0))[1]
    return 0.0
