"""MPAS-Ocean, alone or in E3SM: its output and its means, whose attributes hold its namelist."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import cftime
import numpy as np

from .._core import Array, Conversion, InputError, MissingDataError
from .._files.catalog import Catalog
from .._files.folders import FolderLayout
from .._files.series.window import load
from .._files.variables.coding import Precision
from .._files.variables.namelist import Group, read_group
from .._files.variables.source import Source, fetch
from .._files.variables.stored import Stored
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions, Role
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.recipes import Recipes
from .._finding.water.tracers import find_water, usual_kinds
from .._ocean.density.equations import Equation, Limits, Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import (
    Depth,
    FromDepth,
    FromLevitus,
    Recipe,
    StackedDepth,
    StoredDepth,
    levitus_pressure,
    recipe_evidence,
)
from .._ocean.evidence import or_error
from .._ocean.run import Physics, Reported, Run
from .._ocean.water.constants import PA_PER_DBAR
from .._ocean.water.position import Position
from .._ocean.water.positive import Positive

_GRAVITY = 9.80616  # [m/s2]
_LAND = -1e34  # Below the floor, undeclared
_TIME_UNITS = "days since 0001-01-01 00:00:00"
_CALENDARS = {"gregorian": "proleptic_gregorian", "360day": "360_day"}  # Else noleap
# What the analysis files put before each name.
_PREFIXES = ["", *(f"time{x}_avg_" for x in ("Monthly", "Daily", "Climatology", "Custom"))]
_TIMED: dict[Role, str] = {
    "temperature": "temperature activeTracers_temperature",
    "salinity": "salinity activeTracers_salinity",
    "thickness": "layerThickness",
    "depth": "zMid",
    "surface_height": "ssh",
    "surface_pressure": "surfacePressure",
}
_FIXED: dict[Role, str] = {
    "deepest_level": "maxLevelCell",
    "top_level": "minLevelCell",
    "floor_depth": "bottomDepth",
    "latitude": "latCell",
    "longitude": "lonCell",
    "area": "areaCell",
}


def _days(source: Source, name: str, calendar: str) -> Array:
    """Return times that are written as text, such as 0001-01-31_12:00:00."""
    entry = source.entries[name]
    rows = fetch(entry.data, (slice(None),) * len(entry.dims)).reshape(entry.shape[0], -1)
    texts = [
        "".join(np.char.decode(row, "latin-1") if row.dtype.kind == "S" else row) for row in rows
    ]
    try:
        numbers = [list(map(int, re.findall(r"\d+", text)[:6])) for text in texts]
        date: Any = partial(cftime.datetime, calendar=calendar, has_year_zero=True)
        dates = [date(*x) for x in numbers]
        return np.array(cftime.date2num(dates, _TIME_UNITS, calendar, has_year_zero=True), float)
    except (TypeError, ValueError):
        raise InputError(
            f"{source.path}: {name!r} is not a list of dates; wait for the model, or copy it again"
        ) from None


def _amend(catalog: Catalog) -> None:
    """Declare the value of land, mark the means, and turn the times into numbers."""
    for source in catalog.sources:
        for entry in source.entries.values():
            if "nVertLevels" in entry.dims and entry.dtype.kind == "f":
                entry.attrs.setdefault("missing_value", _LAND)
        if any(re.match(r"time\w+?_avg_", name) for name in source.entries):
            source.averaged = True
        is_dated = any(name.startswith(("xtime", "Time")) for name in source.entries)
        source.is_restart |= not (is_dated or _config_of(source))  # As an initial state is
        ends = [name for name in source.entries if re.match("xtime_(start|end)", name)]
        names = ends if source.averaged and ends else [x for x in ["xtime"] if x in source.entries]
        if names and source.sizes.get("Time") and "Time" not in source.entries:
            calendar = _CALENDARS.get(str(source.attrs.get("config_calendar_type")), "noleap")
            days = np.sort([_days(source, name, calendar) for name in names], 0)
            source.bounds |= {"Time": days.T} if len(days) == 2 else {}
            catalog.add_times(source, "Time", days.mean(0), units=_TIME_UNITS, calendar=calendar)


CONVENTIONS = Conventions(
    "MPAS-Ocean",
    dims={"T": "Time", "Z": "nVertLevels"},
    names={
        role: " ".join(a + b for a in _PREFIXES for b in x.split()) for role, x in _TIMED.items()
    }
    | _FIXED,
    fields={
        a + b: x
        for a in _PREFIXES
        for b, x in (("density", Meaning()), ("potentialDensity", Meaning(p_ref=0.0)))
    },
    not_roles="pressure",  # It is that of the momentum equation
    parameter_files=("namelist.ocean", "mpaso_in"),
    folders=FolderLayout(usual_output_folders=("analysis_members",)),
    grid_files=("init.nc", "*mesh*.nc", "*mpaso.rst.*.nc"),
    levels_grow_downward=True,
    amend=_amend,
)


def recognise(catalog: Catalog) -> str | None:
    def is_marked(file: Source) -> bool:
        is_ocean = file.attrs.get("core_name", "ocean") == "ocean"
        return is_ocean and {"nCells", "nVertLevels"} <= file.sizes.keys()

    return catalog.first_file(is_marked)


def _config_of(source: Source) -> dict[str, object]:
    return {key.lower(): x for key, x in source.attrs.items() if key.startswith("config_")}


def _config(files: Files) -> Group:
    """Return the run's options: from the attributes of its output, or else from its namelist."""
    if own := _config_of(files.lead.sources[0]):
        return Group(Path(files.lead.path), own)
    path = files.catalog.parameter_file(*CONVENTIONS.parameter_files)
    groups = (read_group(path, x) for x in ("eos", "eos_linear", "eos_wright", "pressure_gradient"))
    return Group(path, {key: x for group in groups for key, x in group.values.items()})


def describe(files: Files) -> Run:
    prefix = next(x for x in reversed(_PREFIXES) if files.lead.name.startswith(x))
    names = {role: " ".join(prefix + x for x in own.split()) for role, own in _TIMED.items()}
    names["thickness"] += " restingThickness"
    files = files.with_conventions(names=names | _FIXED, surfaces={f"{prefix}ssh": "actual"})
    weights: dict[Role, str] = {"ice_mass": "seaIcePressure", "shelf_mass": "landIcePressure"}
    loads = {role: _in_pascals(files, prefix + name) for role, name in weights.items()}
    files = files.with_derived({r: x.scaled(PA_PER_DBAR, _GRAVITY) for r, x in loads.items() if x})

    config, is_plane = _config(files), str(files.attribute("on_a_sphere")).strip() == "NO"
    physics = _physics(config)
    rho0 = files.constant(
        "rho0", config.number("config_density0", 1026), config.source("config_density0")
    )
    fields = {f"{prefix}density": Meaning()}
    p_ref = or_error(lambda: _reference_pressure(files, config))
    if not isinstance(p_ref, InputError):
        fields[f"{prefix}potentialDensity"] = Meaning(p_ref=p_ref)
    elif files.lead.name.endswith("potentialDensity"):
        physics = replace(physics, refusal=p_ref)
    water = find_water(files, *usual_kinds("MPAS-Ocean's convention"))
    air = _in_pascals(files, f"{prefix}atmosphericPressure")
    return assemble(
        files,
        replace(water, top_level=files.find_if_clear("top_level")),
        _in_degrees(find_position(files, is_plane)),
        physics,
        partial(_pressure, config),
        gravity=files.constant("gravity", _GRAVITY, "MPAS-Ocean's constant"),
        rho0=rho0,
        columns=ColumnConventions(
            ("thickness", "depth"),
            stretch=True,
            rho0=rho0,
            under_ice="from_sea_level",
            air_pressure=air,
            reported=Reported(),
        ),
        fields=fields,
    )


def _in_pascals(files: Files, name: str) -> Stored | None:
    found = files.first_usable(name, flat=True) if files.needs_layers else None
    return replace(found, convert=Conversion(over=PA_PER_DBAR)) if found else None


def _in_degrees(position: Position) -> Position:
    """Return the position in degrees. A mesh file may not label its radians."""
    lat, lon = (
        replace(x, convert=Conversion(180, np.pi))
        if x and x.name in _FIXED.values() and not x.text("units")
        else x
        for x in (position.latitude, position.longitude)
    )
    return replace(position, latitude=lat, longitude=lon)


def _physics(config: Group) -> Physics:
    defaults = {"densityref": 1000, "Sref": 35, "Tref": 5, "beta": 0.8, "alpha": 0.2}
    rho, s, t, beta, alpha = (
        config.number(f"config_eos_linear_{k}", x) for k, x in defaults.items()
    )
    known: dict[str, Equation] = {
        "jm": equation("jmd95", Limits(-2, 40, 0, 42)),
        "wright": equation("wright_reduced", Limits(-3, 30, 28, 38)),
        "linear": Linear.about(rho, s, t, beta, -alpha),
    }
    if choice := config.text("config_eos_type").lower():
        own = [known[choice]] if choice in known else []
        return selected_equation(
            f"config_eos_type={choice}", config.source("config_eos_type"), *own
        )
    return possible_equations("the files do not hold the namelist", *known.values())


def _level_middles(files: Files) -> Stored:
    """Return the depth of the middle of each reference level."""
    bottoms = files.variable("refBottomDepth", static=True)
    faces = np.r_[0, load(bottoms)]
    middles = Stored.of(
        bottoms.name, [*bottoms.sizes], (faces[1:] + faces[:-1]) / 2, bottoms.path, "depth"
    )
    return replace(middles, precision=Precision(2 * bottoms.precision.relative))


def _reference_pressure(files: Files, config: Group) -> float:
    """Return the pressure of potentialDensity [dbar]."""
    if config.text("config_eos_type").lower() in ("wright", "linear"):
        return config.number("config_eos_wright_ref_pressure", 0) / PA_PER_DBAR
    return float(levitus_pressure(load(_level_middles(files))[0]))


def _own_middles(files: Files) -> Depth:
    """Return the depth of each cell's middle, as the layers are now."""
    if heights := files.find("depth"):
        return StoredDepth(
            heights, Positive.UP if heights.name.endswith("zMid") else Positive.EITHER
        )
    thickness, floor = files.require("thickness"), files.require("floor_depth")
    if thickness.name == "restingThickness":
        raise MissingDataError(
            f"{files.lead.label} needs zMid or layerThickness; write one of them too"
        )
    return StackedDepth(thickness, floor, files.grid.levels)


def _pressure(config: Group, recipes: Recipes) -> Recipe | tuple[Recipe, ...]:
    files, choice, source = (
        recipes.files,
        config.text("config_eos_type").lower(),
        "MPAS-Ocean's rule",
    )

    def of_weight() -> Recipe:
        constants = recipes.constant("rho0"), recipes.constant("gravity")
        return FromDepth(
            _own_middles(files), *constants, evidence=recipe_evidence("rho0 g depth", source)
        )

    if choice == "wright":
        return of_weight()
    if config.text("config_eos_jm_pressure_from_zMid").lower() in ("yes", "true"):
        return FromLevitus(
            _own_middles(files), evidence=recipe_evidence("POP's function of depth", source)
        )
    if choice == "linear" and "refBottomDepth" not in files.catalog.variables:
        return of_weight()
    text = "POP's function of the reference level's depth"
    usual = FromLevitus(
        StoredDepth(_level_middles(files), Positive.EITHER), evidence=recipe_evidence(text, source)
    )
    other = None if choice else or_error(of_weight)
    return (usual, other) if isinstance(other, Recipe) else usual
