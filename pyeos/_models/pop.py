"""POP, the ocean of CESM 1 and 2. Its lengths are in centimetres, and its labels say so."""

from dataclasses import dataclass
from math import inf
from pathlib import Path

import numpy as np

from .._core.arrays.containers import Array
from .._files.catalog import Catalog
from .._files.coding import Precision
from .._files.window import load
from .._finding.assembly import assemble, may_have
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.tracers import Kind, find_position, find_water
from .._ocean.block import Block
from .._ocean.equations import Limits, Linear, equation
from .._ocean.fields import Meaning
from .._ocean.pressure import Depth, Recipe, because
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
    fields="RHO PD",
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
    """Return what shows that POP wrote the files, if anything does."""
    if "z_t" in catalog.holders and {"TEMP", "SALT", "RHO", "PD"} & catalog.holders.keys():
        return Path(catalog.holders["z_t"][0].path).name
    return None


def describe(files: Files) -> Run:
    """Return the run."""
    fields, depth = {"RHO": Meaning()}, files.optional("depth")
    if depth and (top := abs(load(depth)).min()) < 10:  # PD is at the top level's pressure
        fields["PD"] = Meaning(p_ref=float(_pressure_at(top)))
    return assemble(
        files,
        find_water(files, Kind("potential", "POP's habit"), Kind("practical", "POP's habit")),
        find_position(files),
        may_have("POP's output does not say", *_EQUATIONS),
        lambda recipes: _OfDepth(
            recipes.need_depth(), evidence=because("POP's function of depth", "POP's rule")
        ),
        gravity=files.constant("gravity", 9.80616, "CESM's constant"),
        fields=fields,
    )
