"""BLOM, the ocean of NorESM.

Recognition. A file has the variable `saln` or `salnlvl`, or the attribute `vcoord_type`.

Water. Temperature is potential, and salinity is Practical although it is labelled g kg-1. Every
record of the output is a mean, which nothing in the file says. Only a restart holds a density to
check, which is `sigma`. A restart has no units, and stacks two time levels along one dimension.
`sigma` belongs to only one of them, which is found by trying both.

Vertical. BLOM conserves mass. Its layers are placed by their thickness `dz`, or else by `dp`, which
is their thickness in pressure. Output that was put on depth levels goes by the levels' bounds.

Pressure. `sigma` is a potential density, at the pressure `PREF` of the namelist. Without a
namelist, the usual values of `PREF` are tried. Pressure in the water is g times the mass above.
"""

from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from .._core import Array, ModelEOS
from .._files.catalog import Catalog
from .._files.variables.namelist import number, read_group
from .._files.variables.source import Box, Entry, Source, fetch
from .._finding.assembly import assemble, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.tracers import find_water, kinds_of_model
from .._ocean.density.equations import equation
from .._ocean.density.fields import Meaning
from .._ocean.run import Run
from .._ocean.water.constants import PA_PER_DBAR

_GRAVITY = 9.806  # [m/s2]
_SIGMA_OFFSET = 1000.0  # sigma is density less this [kg/m3]
_USUAL_P_REFS = 2000.0, 0.0  # PREF in NorESM, and in the idealised cases [dbar]
_EXPERIMENTS_ON_A_PLANE = "fuk95", "channel"  # Values of EXPCNF
_TWO_TIME_LEVELS_DIM = "kk2"  # In a restart: all the layers at one time level, then at the other
_LAYER_DIM = "kk"
_P_REF_ATTRIBUTE = "sigma is at"  # `_amend_restart` records the pressure of sigma under this key.

# A restart states no units. Before version 1.5 it was written in centimetres and grams.
_SI_UNITS = {"dp": "Pa", "sigma": "kg/m3", "sealv": "m"}
_CGS_UNITS = {"dp": "dyn/cm2", "sigma": "g/cm3", "sealv": "cm"}
_CGS_PRESSURE_PER_PA = 10  # [dyn/cm2 per Pa]
_SI_PER_CGS_DENSITY = 1000  # [kg/m3 per g/cm3]
_MAX_CGS_SIGMA = 1  # Seawater's sigma is about 0.03 in g/cm3, and about 30 in kg/m3.


@dataclass(frozen=True)
class _OneTimeLevel:
    """The data of a restart's variable, seen as only one of its two time levels."""

    data: Any
    axis: int  # The axis along which the time levels are stacked
    stored_layers: range  # Where this time level's layers lie along that axis

    def __getitem__(self, box: Box) -> Array:
        wanted = self.stored_layers[box[self.axis]]
        span = slice(wanted.start, wanted.stop, wanted.step)
        return fetch(self.data, (*box[: self.axis], span, *box[self.axis + 1 :]))


class _SigmaOrigin(NamedTuple):
    """How a restart's sigma may have been computed."""

    time_level: int  # 0 or 1
    p_ref: float  # [dbar]


def _at_time_level(entry: Entry, time_level: int) -> Entry:
    axis = entry.dims.index(_TWO_TIME_LEVELS_DIM)
    layer_count = entry.shape[axis] // 2
    stored_layers = range(time_level * layer_count, (time_level + 1) * layer_count)
    at_time_level = replace(
        entry,
        dims=(*entry.dims[:axis], _LAYER_DIM, *entry.dims[axis + 1 :]),
        shape=(*entry.shape[:axis], layer_count, *entry.shape[axis + 1 :]),
        data=_OneTimeLevel(entry.data, axis, stored_layers),
    )
    at_time_level.precision = entry.precision
    return at_time_level


def _top_layer(restart: Source, name: str, time_level: int) -> Array:
    entry = _at_time_level(restart.entries[name], time_level)
    return entry.values(tuple(slice(1 if dim == _LAYER_DIM else None) for dim in entry.dims))


def _find_sigma_origin(catalog: Catalog, restart: Source, *, is_cgs: bool) -> _SigmaOrigin:
    """Return the time level and the pressure that best reproduce sigma in the top layer.

    BLOM swaps its two time levels at every step, so either may be the one that sigma belongs to.
    """
    limits = read_group(catalog.parameter_file(*CONVENTIONS.parameter_files), "limits")
    units_per_dbar = PA_PER_DBAR * (_CGS_PRESSURE_PER_PA if is_cgs else 1)
    p_refs = (
        [limits.number("pref", default=0) / units_per_dbar] if "pref" in limits else _USUAL_P_REFS
    )

    def median_error(origin: _SigmaOrigin) -> float:
        s, t, sigma = (
            _top_layer(restart, name, origin.time_level) for name in ("saln", "temp", "sigma")
        )
        expected = ModelEOS("blom").rho(s, t, origin.p_ref) - _SIGMA_OFFSET
        error = abs(expected - sigma * (_SI_PER_CGS_DENSITY if is_cgs else 1))
        return float(np.median(error[~np.isnan(error)])) if np.isfinite(error).any() else 0.0

    origins = (_SigmaOrigin(time_level, p_ref) for time_level in (0, 1) for p_ref in p_refs)
    return min(origins, key=median_error)


def _amend_restart(catalog: Catalog, restart: Source) -> None:
    """Keep only the time level that sigma belongs to, and add the restart's units and time."""
    is_cgs = not (abs(_top_layer(restart, "sigma", time_level=0)) > _MAX_CGS_SIGMA).any()
    origin = _find_sigma_origin(catalog, restart, is_cgs=is_cgs)
    restart.attrs[_P_REF_ATTRIBUTE] = origin.p_ref
    ordinal = ("first", "second")[origin.time_level]
    restart.notes["time level"] = f"the {ordinal}, which sigma belongs to"
    units = _CGS_UNITS if is_cgs else _SI_UNITS
    for name, entry in restart.entries.items():
        if _TWO_TIME_LEVELS_DIM in entry.dims:
            restart.entries[name] = _at_time_level(entry, origin.time_level)
        if name in units:
            restart.entries[name].attrs.setdefault("units", units[name])
    if {"time", "nyear0"} <= restart.attrs.keys() and "time" not in restart.entries:
        days = np.array([number(restart.attrs["time"], f"{restart.path}: time")])
        catalog.add_times(restart, "time", days, units="days", long_name="time since the start")


def _amend_catalog(catalog: Catalog) -> None:
    """Make each restart readable, and mark all other output as means."""
    for source in catalog.sources:
        has_water_and_sigma = {"sigma", "temp", "saln"} <= source.entries.keys()
        if _TWO_TIME_LEVELS_DIM in source.sizes and has_water_and_sigma:
            _amend_restart(catalog, source)
        source.is_restart |= _P_REF_ATTRIBUTE in source.attrs
        if "time" in source.sizes and not source.is_restart:
            source.averaged = True


CONVENTIONS = Conventions(
    "BLOM",
    dims={"T": "time", "Z": "layer|sigma|kk"},
    names={
        "temperature": "temp templvl",
        "salinity": "saln salnlvl",
        "thickness": "dz",  # Despite its name, dzlvl is not the depth levels' thickness.
        "floor_depth": "pdepth",
        "surface_height": "sealv",
        "surface_pressure": "psrf",
        "latitude": "plat",
        "longitude": "plon",
        "area": "parea",
    },
    fields={"sigma": Meaning(p_ref=0.0, offset=_SIGMA_OFFSET)},
    not_fields="sigref sigmar",  # These are the layers' target densities.
    parameter_files=("limits", "ocn_in"),
    grid_files=("grid*.nc",),
    restart_files=("*_restphy_*", "*.blom.r.*", "*.micom.r.*", "inicon*"),
    levels_grow_downward=True,
    amend_catalog=_amend_catalog,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(
        lambda file: {"saln", "salnlvl"} & file.entries.keys() or "vcoord_type" in file.attrs
    )


def describe(files: Files) -> Run:
    """Return the run, with the layers' mass made from `dp`."""
    gravity = files.constant("gravity", _GRAVITY, "BLOM's constant")
    # The output is either on the model's layers, or was put on depth levels.
    is_on_layers = files.vertical and CONVENTIONS.axis(files.vertical)
    if is_on_layers and (dp := files.first_usable("dp", purpose="mass", needs_all_dims=True)):
        mass = files.in_role(dp, "pressure").scaled(times=PA_PER_DBAR, over=gravity.value)
        files = files.with_derived({"mass": replace(mass, role="mass")})
    physics = selected_equation("its only one", "BLOM's source", equation("blom"))
    limits = read_group(files.catalog.parameter_file(*CONVENTIONS.parameter_files), "limits")
    is_on_plane = limits.text("expcnf").lower() in _EXPERIMENTS_ON_A_PLANE
    return assemble(
        files,
        find_water(files, *kinds_of_model("BLOM's convention")),
        find_position(files, cartesian=is_on_plane),
        physics,
        lambda recipes: recipes.make("mass", "BLOM's rule"),
        gravity=gravity,
        columns=ColumnConventions(
            layer_order=("thickness", "mass", "depth_bounds", "depth"), conserves_mass=True
        ),
        fields={
            "sigma": Meaning(p_ref=files.attribute(_P_REF_ATTRIBUTE) or 0.0, offset=_SIGMA_OFFSET)
        },
    )
