"""The pressure that MOM5 gives its equation of state: `press` of the step before."""

from dataclasses import dataclass, replace

import numpy as np

from ..._core.arrays.containers import Array
from ..._core.errors import LackingError
from ..._files.coding import Precision
from ..._files.stored import Stored
from ..._finding.files import Files
from ..._finding.recipes import Recipes
from ..._ocean.block import Block
from ..._ocean.blockwise import sample_blocks
from ..._ocean.equations import Inputs
from ..._ocean.evidence import Constant
from ..._ocean.layers import Span, running_sum
from ..._ocean.pressure import PA_PER_DBAR, USUAL_LAG, Depth, Recipe, because, precision_of
from ..._ocean.run import Physics
from ..._ocean.water import Water

_WHY = (
    "MOM5's density uses the pressure of the step before. For an exact check, write snapshots of "
    "press at consecutive steps, or check a restart."
)
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86400}
_PARTIAL_CELL = 0.03  # How much further down its cell a level may lie than the one above does


@dataclass(frozen=True)
class Centres:
    """The depth of each level below the surface. It is not in the middle of its cell."""

    nominal: Depth | None
    thickness: Stored | None
    fraction: tuple[float, ...]  # Of each cell that is above its level, if the grid file says

    def at(self, block: Block, wet: Array) -> tuple[Array, Array | float]:
        """Return the depth, and how far off it may be in a partial cell at the floor [m]."""
        if self.thickness is None:
            assert self.nominal
            depth = block.full(self.nominal.depth(block))
            at_floor = np.arange(len(wet))[:, None] == Span.of(wet).last
            return depth, at_floor * np.diff(depth, axis=0, prepend=0)
        thickness = np.where(wet, block[self.thickness], 0)
        top = running_sum(thickness)[:-1]
        if self.fraction:
            return top + np.array(self.fraction)[:, None] * thickness, 0.0
        assert self.nominal
        depth = block.full(self.nominal.depth(block))
        at_floor = np.arange(len(wet))[:, None] == Span.of(wet).last
        above = np.roll((depth - top) / thickness, 1, 0)
        above[0] = 0.5
        doubt = at_floor * thickness * np.where(top > 0, _PARTIAL_CELL, 0.2)
        return np.where(at_floor, top + above * thickness, depth), doubt


@dataclass(frozen=True)
class StepBefore(Recipe):
    """`press` of the step before where that is written, and elsewhere of the same step."""

    same: Stored
    before: tuple[Stored, Stored] | None = None  # And a flag for the times that have it

    def compute(self, block: Block, wet: Array) -> Array:
        if self.before is None:
            return block[self.same]
        return np.where(block[self.before[1]] > 0, block[self.before[0]], block[self.same])

    @property
    def precision(self) -> Precision:
        own = precision_of(self.same)
        return Precision(own.relative, own.absolute + own.relative * abs(self.offset))

    def lag(self, block: Block, wet: Array) -> Array | float:
        return np.where(block[self.before[1]] > 0, 0, USUAL_LAG) if self.before else USUAL_LAG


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
        p = (
            self.gravity.value
            / PA_PER_DBAR
            * np.cumsum(mean * np.diff(depth, axis=0, prepend=0), 0)
        )
        return np.asarray(p + block[self.load] if self.load else p)

    @property
    def precision(self) -> Precision:
        return Precision(self.density.precision.relative)

    def lag(self, block: Block, wet: Array) -> Array:
        unknown = (
            0 if self.load and self.centres.fraction else 3.0
        )  # Sea ice, and the surface's height
        return np.asarray(USUAL_LAG + unknown + 1.05 * self.centres.at(block, wet)[1])


@dataclass(frozen=True)
class AfterColdStart(Recipe):
    """rho0 g depth in the first record, which is the run's first step."""

    whole_columns = True
    later: Recipe
    first: Stored  # 1 in that record
    centres: Centres
    per_metre: float

    def compute(self, block: Block, wet: Array) -> Array:
        resting = self.per_metre * self.centres.at(block, wet)[0] - self.offset
        return np.where(block[self.first] > 0, resting, self.later.compute(block, wet))

    @property
    def precision(self) -> Precision:
        own, thickness = self.later.precision, self.centres.thickness
        return Precision(
            max(own.relative, thickness.precision.relative if thickness else 0) + 2.0**-45,
            own.absolute,
        )

    def lag(self, block: Block, wet: Array) -> Array:
        doubt = self.centres.at(block, wet)[1]
        exact = 0 if self.centres.fraction else USUAL_LAG
        return np.where(block[self.first] > 0, exact + 1.05 * doubt, self.later.lag(block, wet))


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
    fraction = (
        ()
        if levels is None
        else tuple(((levels[1::2] - levels[:-1:2]) / np.diff(levels[::2])).tolist())
    )
    centres = Centres(recipes.depth, thickness, fraction if thickness else ())
    placed = files.vertical is not None and (recipes.depth is not None or bool(centres.fraction))
    recipe: Recipe
    if press:
        before = files.where_written(press.name, -_in_time_units(files, step)) if step else None
        before = before and (replace(before[0], convert=press.convert), before[1])
        text = "press of the step before, where that is written" if before else "as stored"
        recipe = StepBefore(
            press, before, evidence=because(text, source, -standard), offset=-standard, lagged=_WHY
        )
    elif placed and thickness and "rho" in files.catalog.holders:
        density = replace(files.variable("rho", whole=True), ranged=False)
        evidence = because("hydrostatic from rho and dzt", source)
        recipe = FromDensity(
            density,
            centres,
            recipes.constant("gravity"),
            files.optional("surface_pressure"),
            evidence=evidence,
            lagged=_WHY,
        )
    else:
        raise LackingError(
            f"{files.catalog.name}: MOM5's pressure is not here; add press, or rho and dzt, to "
            "the diag_table"
        )
    if (
        placed
        and len(files.grid.times) == 1
        and not files.lead.averaged
        and "rho" in files.catalog.holders
    ):
        per_metre = recipes.constant("rho0").value * recipes.constant("gravity").value / PA_PER_DBAR
        first = Stored.of(
            "first", files.grid.times, np.arange(files.grid.sizes[files.grid.times[0]]) == 0, ""
        )
        evidence = recipe.evidence._replace(
            value=f"{recipe.evidence.value}; rho0 g depth at the cold start"
        )
        cold = AfterColdStart(
            recipe, first, centres, per_metre, evidence=evidence, offset=recipe.offset, lagged=_WHY
        )
        if _fits_better(files, water, physics, cold):
            return cold
    return recipe


def _in_time_units(files: Files, seconds: float) -> float:
    units = str(files.lead.axis(files.grid.times[0]).attrs.get("units")) if files.grid.times else ""
    return seconds / _SECONDS.get(units.split(" ")[0].removesuffix("s"), np.nan)


def _fits_better(files: Files, water: Water, physics: Physics, cold: AfterColdStart) -> bool:
    """Return whether the first record is a cold start's. Only its density shows that."""
    density = files.variable("rho", whole=True)
    first_record = replace(files.grid, sizes={**files.grid.sizes, files.grid.times[0]: 1})
    for block in sample_blocks(first_record, water, cold, density):
        with np.errstate(all="ignore"):
            s, t, wet = water.read(block)
            spreads = []
            for recipe in (cold, cold.later):
                inputs = Inputs(s, t, recipe.at(block, wet), np.zeros(1, int))
                residuals = (
                    (block[density] - e.evaluate("rho", inputs))[wet] for e in physics.equations
                )
                spreads.append(
                    min(
                        (np.median(abs(r - np.median(r))) for r in residuals if r.size),
                        default=np.nan,
                    )
                )
        if wet.any():
            return bool(spreads[0] < spreads[1])
    return False
