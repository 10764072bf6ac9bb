"""POP, the ocean of CESM 1 and 2. Its lengths are in centimetres, and its labels say so."""

from dataclasses import dataclass
from math import inf

import numpy as np

from .._core import Array
from .._files.catalog import Catalog
from .._files.coding import Precision
from .._files.window import load
from .._finding.assembly import assemble, possible_equations
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.geography import find_position
from .._finding.tracers import find_water, usual_kinds
from .._ocean.block import Block
from .._ocean.equations import Limits, Linear, equation
from .._ocean.fields import Meaning
from .._ocean.pressure import Depth, Recipe, recipe_evidence
from .._ocean.run import Run

CONVENTIONS = Conventions(
    "POP",
    dims={"T": "time", "Z": "z_t"},
    names={
        "temperature": "TEMP",
        "salinity": "SALT",
        "deepest_level": "KMT",
        "thickness": "DZT dz",
        "floor_depth": "HT",
        "surface_height": "SSH",
        "latitude": "TLAT",
        "longitude": "TLONG",
        "area": "TAREA",
    },
    fields={"RHO": Meaning(), "PD": Meaning(p_ref=0.0)},
)
_EQUATIONS = (
    equation("mdjwf03", Limits(least_t=-2, least_s=0)),
    equation("mdjwf03"),
    equation("jmd95", Limits(-2, 40, 0, 42)),
    equation("jmd95", Limits(-inf, inf, 0, inf)),
    Linear(constant=1025.022 + 0.255 * 19 - 0.764 * 35, per_s=0.764, per_t=-0.255),
)


def _pressure_at(depth: Array) -> Array:
    return np.asarray(
        10 * (0.059808 * np.expm1(-0.025 * depth) + 0.100766 * depth + 2.28405e-7 * depth**2)
    )


@dataclass(frozen=True)
class _OfDepth(Recipe):
    depth: Depth

    def compute(self, block: Block, wet: Array) -> Array:
        return _pressure_at(self.depth.depth(block))

    @property
    def precision(self) -> Precision:
        own = self.depth.precision
        return Precision(1.1 * own.relative + 2.0**-50, 1.1 * own.absolute)


def recognise(catalog: Catalog) -> str | None:
    if "z_t" in catalog.variables and {"TEMP", "SALT", "RHO", "PD"} & catalog.variables.keys():
        return catalog.variables["z_t"][0].name
    return None


def describe(files: Files) -> Run:
    fields, depth = {"RHO": Meaning()}, files.find_if_clear("depth")
    if depth and (top := abs(load(depth)).min()) < 10:  # PD is at the top level's pressure
        fields["PD"] = Meaning(p_ref=float(_pressure_at(top)))
    return assemble(
        files,
        find_water(files, *usual_kinds("POP's convention")),
        find_position(files),
        possible_equations("POP's output does not say", *_EQUATIONS),
        lambda recipes: _OfDepth(
            recipes.require_depth(),
            evidence=recipe_evidence("POP's function of depth", "POP's rule"),
        ),
        gravity=files.constant("gravity", 9.80616, "CESM's constant"),
        fields=fields,
    )
