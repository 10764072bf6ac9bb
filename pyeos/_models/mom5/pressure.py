"""The pressure that MOM5 gives its equation of state: `press` of the step before."""

from dataclasses import dataclass, replace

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

_WHY = (
    "MOM5's density uses the pressure of the step before. For an exact check, write snapshots of "
    "press at consecutive steps, or check a restart."
)
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
_PARTIAL_CELL = 0.03  # How much further down its cell a level may lie than the one above does
_ONLY_CELL = 0.2  # The same in a column of one cell, whose level is taken to be in its middle
_UNKNOWN_LOAD = 3.0  # Of sea ice and of the surface's height [dbar]
_DBAR_PER_METRE = 1.05  # Of the water in a partial cell, at most


@dataclass(frozen=True)
class Centres:
    """The depth of each level below the surface. It is not in the middle of its cell."""

    nominal: Depth | None
    thickness: Stored | None
    fraction: tuple[float, ...]  # Of each cell that is above its level, if the grid file says

    def at(self, block: Block, wet: Array) -> tuple[Array, Array | float]:
        """Return the depth, and how far off it may be in a partial cell at the floor [m]."""
        at_floor = np.arange(len(wet))[:, None] == WetSpan.of(wet).last
        if self.thickness is None:
            assert self.nominal
            depth = block.full(self.nominal.depth(block))
            return depth, at_floor * np.diff(depth, axis=0, prepend=0)
        thickness = np.where(wet, block[self.thickness], 0)
        top = running_sum(thickness)[:-1]
        if self.fraction:
            return top + np.array(self.fraction)[:, None] * thickness, 0.0
        assert self.nominal
        depth = block.full(self.nominal.depth(block))
        above = np.roll((depth - top) / thickness, 1, 0)
        above[0] = 0.5
        doubt = at_floor * thickness * np.where(top > 0, _PARTIAL_CELL, _ONLY_CELL)
        return np.where(at_floor, top + above * thickness, depth), doubt


@dataclass(frozen=True)
class FromDensity(Recipe):
    """The weight of `rho` between the levels."""

    whole_columns = True
    density: Stored
    centres: Centres
    gravity: Constant
    load: Stored | None

    def compute(self, block: Block, wet: Array) -> Array:
        rho, depth = block[self.density], self.centres.at(block, wet)[0]
        mean = rho - np.diff(rho, axis=0, prepend=rho[:1]) / 2
        mass = np.cumsum(mean * np.diff(depth, axis=0, prepend=0), 0)
        p = self.gravity.value / PA_PER_DBAR * mass
        return np.asarray(p + block[self.load] if self.load else p)

    @property
    def precision(self) -> Precision:
        return Precision(self.density.precision.relative)

    def lag(self, block: Block, wet: Array) -> Array:
        unknown = 0 if self.load and self.centres.fraction else _UNKNOWN_LOAD
        return np.asarray(USUAL_LAG + unknown + _DBAR_PER_METRE * self.centres.at(block, wet)[1])


@dataclass(frozen=True)
class ColdStart(Recipe):
    """rho0 g depth, which is the pressure of a run's first step."""

    whole_columns = True
    centres: Centres
    per_metre: float

    def compute(self, block: Block, wet: Array) -> Array:
        return np.asarray(self.per_metre * self.centres.at(block, wet)[0] - self.offset)

    @property
    def precision(self) -> Precision:
        thickness = self.centres.thickness
        relative = thickness.precision.relative if thickness else 0
        return Precision(relative + 2.0**-45)  # With the round-off of a sum

    def lag(self, block: Block, wet: Array) -> Array | float:
        exact = 0 if self.centres.fraction else USUAL_LAG
        return exact + _DBAR_PER_METRE * self.centres.at(block, wet)[1]


def pressure_recipe(
    water: Water,
    physics: Physics,
    standard: float,
    step: float,
    levels: Array | None,
    recipes: Recipes,
) -> Recipe:
    """Return the recipe. `levels` holds the depths of interfaces and levels in turn, if known."""
    files, source = recipes.files, "MOM5's rule for rho"
    press, thickness = files.find("pressure"), files.find("thickness")
    if press and press.name == "pressure_at_depth":
        return recipes.make("variable", "MOM5's rule for a restart", -standard)
    fraction = ()
    if levels is not None and thickness:
        fraction = tuple(((levels[1::2] - levels[:-1:2]) / np.diff(levels[::2])).tolist())
    centres = Centres(recipes.depth, thickness, fraction)
    placed = files.vertical is not None and (recipes.depth is not None or bool(centres.fraction))
    recipe: Recipe
    if press:
        before = files.at_same_times(press.name, -_in_time_units(files, step)) if step else None
        text = "press of the step before, where that is written" if before else "as stored"
        evidence = recipe_evidence(text, source, -standard)
        recipe = StoredPressure(press, evidence=evidence, offset=-standard, lagged=_WHY)
        if before:
            exact = replace(recipe, variable=replace(before[0], convert=press.convert), lagged="")
            recipe = ByRecord.of(before[1], exact, recipe, _WHY)
    elif placed and thickness and "rho" in files.catalog.variables:
        density = replace(files.variable("rho", whole=True), has_valid_range=False)
        evidence = recipe_evidence("hydrostatic from rho and dzt", source)
        gravity, load = recipes.constant("gravity"), files.find_if_clear("surface_pressure")
        recipe = FromDensity(density, centres, gravity, load, evidence=evidence, lagged=_WHY)
    else:
        raise MissingDataError(
            f"{files.catalog.name}: MOM5's pressure is not here; add press, or rho and dzt, to "
            "the diag_table"
        )
    is_series = len(files.times) == 1 and not files.lead.averaged
    if placed and is_series and "rho" in files.catalog.variables:
        per_metre = recipes.constant("rho0").value * recipes.constant("gravity").value / PA_PER_DBAR
        text = f"{recipe.evidence.value}; rho0 g depth at the cold start"
        evidence = recipe.evidence._replace(value=text)
        start = ColdStart(centres, per_metre, evidence=evidence, offset=recipe.offset)
        cold = ByRecord.of(files.first_record_flag(), start, recipe, _WHY)
        if _starts_cold(files, water, physics, cold):
            return cold
    return recipe


def _in_time_units(files: Files, seconds: float) -> float:
    units = str(files.lead.axis(files.times[0]).attrs.get("units")) if files.times else ""
    return seconds / _SECONDS.get(units.split(" ")[0].removesuffix("s"), np.nan)


def _starts_cold(files: Files, water: Water, physics: Physics, cold: ByRecord) -> bool:
    """Return whether the first record is a cold start's. Only its density shows that."""
    density = files.variable("rho", whole=True)
    first_record = replace(files.grid, sizes={**files.grid.sizes, files.times[0]: 1})

    def spread(recipe: Recipe, block: Block, s: Array, t: Array, wet: Array) -> float:
        inputs = EquationInputs(s, t, recipe.at(block, wet), np.zeros(1, int))
        errors = ((block[density] - e.evaluate("rho", inputs))[wet] for e in physics.equations)
        return min((np.median(abs(x - np.median(x))) for x in errors), default=np.nan)

    for block in sample_blocks(first_record, water, cold, density):
        if (read := water.read(block))[2].any():
            return bool(spread(cold, block, *read) < spread(cold.otherwise, block, *read))
    return False
