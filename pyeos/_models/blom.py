"""BLOM, the ocean of NorESM: its means, and its restarts, which alone hold a density to check."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from .._core import Array, ModelEOS
from .._files.catalog import Catalog
from .._files.variables.namelist import number, read_group
from .._files.variables.source import Box, Entry, Source, fetch
from .._finding.assembly import assemble, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.tracers import find_water, usual_kinds
from .._ocean.density.equations import equation
from .._ocean.density.fields import Meaning
from .._ocean.run import Run
from .._ocean.water.constants import PA_PER_DBAR

_GRAVITY = 9.806  # [m/s2]
_USUAL_REFERENCES = 2000.0, 0.0  # Of sigma: NorESM's, and that of the idealised cases [dbar]
_BOTH_TIMES = "kk2"  # A restart's levels, at one time step and then at the next or the last
_REFERENCE = "sigma is at"
_NO_FLOOR = (
    "Without the floor, each column ends where its last depth level does, which may be far too "
    "deep; add grid.nc, or use the model's layers."
)
# A restart has no units. Before version 1.5 they were those of centimetres and grams.
_SI = {"dp": "Pa", "sigma": "kg/m3", "sealv": "m"}
_CGS = {"dp": "dyn/cm2", "sigma": "g/cm3", "sealv": "cm"}


@dataclass(frozen=True)
class _Half:
    """The first or the second half of a variable along one axis."""

    data: Any
    axis: int
    levels: range

    def __getitem__(self, box: Box) -> Array:
        own = self.levels[box[self.axis]]
        span = slice(own.start, own.stop, own.step)
        return fetch(self.data, (*box[: self.axis], span, *box[self.axis + 1 :]))


def _at_one_time(entry: Entry, half: int) -> Entry:
    axis = entry.dims.index(_BOTH_TIMES)
    count = entry.shape[axis] // 2
    return replace(
        entry,
        dims=(*entry.dims[:axis], "kk", *entry.dims[axis + 1 :]),
        shape=(*entry.shape[:axis], count, *entry.shape[axis + 1 :]),
        data=_Half(entry.data, axis, range(half * count, (half + 1) * count)),
    )


def _top_layer(source: Source, name: str, half: int) -> Array:
    entry = _at_one_time(source.entries[name], half)
    return entry.values(tuple(slice(1 if dim == "kk" else None) for dim in entry.dims))


def _amend_restart(catalog: Catalog, source: Source) -> None:
    """Keep the time step of which sigma is the density. BLOM swaps the two at every step."""
    is_cgs = not (abs(_top_layer(source, "sigma", 0)) > 1).any()
    limits = read_group(catalog.parameter_file(*CONVENTIONS.parameter_files), "limits")
    stated = limits.number("pref", 0) / (PA_PER_DBAR * (10 if is_cgs else 1))

    def misfit(choice: tuple[int, float]) -> float:
        s, t, sigma = (_top_layer(source, x, choice[0]) for x in ("saln", "temp", "sigma"))
        error = abs(ModelEOS("blom").rho(s, t, choice[1]) - 1000 - sigma * (1000 if is_cgs else 1))
        return float(np.median(error[~np.isnan(error)])) if np.isfinite(error).any() else 0.0

    references = [stated] if "pref" in limits else _USUAL_REFERENCES
    half, source.attrs[_REFERENCE] = min(product((0, 1), references), key=misfit)
    source.notes["time level"] = f"the {('first', 'second')[half]}, which sigma belongs to"
    for name, entry in source.entries.items():
        entry = source.entries[name] = (
            _at_one_time(entry, half) if _BOTH_TIMES in entry.dims else entry
        )
        if name in _SI:
            entry.attrs.setdefault("units", (_CGS if is_cgs else _SI)[name])
    if {"time", "nyear0"} <= source.attrs.keys() and "time" not in source.entries:
        days = np.array([number(source.attrs["time"], f"{source.path}: time")])
        catalog.add_times(source, "time", days, units="days", long_name="time since the start")


def _amend(catalog: Catalog) -> None:
    for source in catalog.sources:
        if _BOTH_TIMES in source.sizes and {"sigma", "temp", "saln"} <= source.entries.keys():
            _amend_restart(catalog, source)
        source.is_restart |= _REFERENCE in source.attrs
        if "time" in source.sizes and not source.is_restart:
            source.averaged = True


CONVENTIONS = Conventions(
    "BLOM",
    dims={"T": "time", "Z": "layer|sigma|kk"},
    names={
        "temperature": "temp templvl",
        "salinity": "saln salnlvl",
        "thickness": "dz",  # dzlvl is no thickness of the depth levels
        "floor_depth": "pdepth",
        "surface_height": "sealv",
        "surface_pressure": "psrf",
        "latitude": "plat",
        "longitude": "plon",
        "area": "parea",
    },
    fields={"sigma": Meaning(p_ref=0.0, offset=1000.0)},
    not_fields="sigref sigmar",  # The densities that the layers aim at
    parameter_files=("limits", "ocn_in"),
    grid_files=("grid*.nc",),
    restart_files=("*_restphy_*", "*.blom.r.*", "*.micom.r.*", "inicon*"),
    levels_grow_downward=True,
    amend=_amend,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(
        lambda file: {"saln", "salnlvl"} & file.entries.keys() or "vcoord_type" in file.attrs
    )


def describe(files: Files) -> Run:
    gravity = files.constant("gravity", _GRAVITY, "BLOM's constant")
    is_layered = files.vertical and CONVENTIONS.axis(files.vertical)
    if is_layered and (weight := files.first_usable("dp", purpose="mass", whole=True)):
        mass = files.in_role(weight, "pressure").scaled(PA_PER_DBAR, gravity.value)
        files = files.with_derived({"mass": replace(mass, role="mass")})
    physics = selected_equation("its only one", "BLOM's source", equation("blom"))
    if files.needs_layers and not is_layered and files.find_if_clear("floor_depth") is None:
        physics = replace(physics, caveat=_NO_FLOOR)
    return assemble(
        files,
        find_water(files, *usual_kinds("BLOM's convention")),
        find_position(files),
        physics,
        lambda recipes: recipes.make("mass", "BLOM's rule"),
        gravity=gravity,
        columns=ColumnConventions(
            ("thickness", "mass", "depth_bounds", "depth"), conserves_mass=True
        ),
        fields={"sigma": Meaning(p_ref=files.attribute(_REFERENCE) or 0.0, offset=1000.0)},
    )
