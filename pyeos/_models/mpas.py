"""MPAS-Ocean, alone or in E3SM. The attributes of its output hold its whole namelist.

Recognition. A file has the dimensions `nCells` and `nVertLevels`, and its attribute `core_name`, if
it has one, is "ocean". Means that were remapped to another grid are known by their temperature's
name.

Water. Temperature is potential, and salinity is Practical although it is labelled in grams per
kilogram. Below the floor both are -1e34, which the files do not declare. In a file of means, each
name has a prefix such as `timeMonthly_avg_`. Times are written as text.

Vertical. The layers are placed by `layerThickness`, and the surface stretches all of them. A column
runs from `minLevelCell` to `maxLevelCell`. The air, sea ice and land ice each have their own
variable of pressure on the surface.

Pressure. The variable `pressure` is not what the equation is given. The equation `jm` takes POP's
function of depth, at the middle of the reference level or, by a namelist option, at `zMid`. The
equation `wright` takes rho0 g times the depth of the cell's middle.

Derived variables. `pressure` is summed from `density`, between the middles of the layers.
`BruntVaisalaFreqTop` compares each cell with the water above, brought down to the cell's pressure.
"""

import glob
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
from .._files.series.window import load, sample_values
from .._files.variables.coding import Precision
from .._files.variables.namelist import Group, read_group
from .._files.variables.source import Source, fetch
from .._files.variables.stored import Stored
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions, Role
from .._finding.variables.files import Files
from .._finding.water.derived import Rule, require, written_density
from .._finding.water.geography import find_position
from .._finding.water.recipes import Recipes
from .._finding.water.tracers import find_water, kinds_of_model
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
from .._ocean.derived.hydrostatic import Hydrostatic
from .._ocean.derived.spacing import Spacing
from .._ocean.derived.stratification import Displaced
from .._ocean.evidence import or_error
from .._ocean.run import Physics, Reported, Run
from .._ocean.water.constants import PA_PER_DBAR
from .._ocean.water.position import Position
from .._ocean.water.positive import Positive

_GRAVITY = 9.80616  # [m/s2]
_DEFAULT_RHO0 = 1026  # [kg/m3]
# These choices of config_pressure_gradient_type sum `pressure` from the density.
_SUMS_OF_PRESSURE = "pressure_and_zmid", "jacobian_from_density", "jacobian_from_ts"
_UNDECLARED_FILL = -1e34  # What a variable holds below the floor
_SAME_DEPTH = 0.2  # Two depths that are this close differ only by rounding or packing [m].
_TIME_UNITS = "days since 0001-01-01 00:00:00"
_CF_CALENDARS = {"gregorian": "proleptic_gregorian", "360day": "360_day"}  # Any other is noleap.
_NUMBERS_IN_DATE = 6  # A date has a year, a month, a day, an hour, a minute and a second.
# A snapshot's names have no prefix. In a file of means, each name has the prefix of its period.
_PREFIXES = [
    "",
    *(f"time{period}_avg_" for period in ("Monthly", "Daily", "Climatology", "Custom")),
]
_MEAN_OF_TEMPERATURE = re.compile(r"time\w+_avg_activeTracers_temperature")
_PREFIXED_NAMES: dict[Role, str] = {
    "temperature": "temperature activeTracers_temperature",
    "salinity": "salinity activeTracers_salinity",
    "thickness": "layerThickness",
    "depth": "zMid",
    "surface_height": "ssh pressureAdjustedSSH",
    "surface_pressure": "surfacePressure",
}
_MESH_NAMES: dict[Role, str] = {
    "deepest_level": "maxLevelCell",
    "top_level": "minLevelCell",
    "floor_depth": "bottomDepth",
    "latitude": "latCell",
    "longitude": "lonCell",
    "area": "areaCell",
}


def _names_with(*prefixes: str) -> dict[Role, str]:
    """Return the names for each role. A name that takes a prefix is listed with each prefix."""
    prefixed = {
        role: " ".join(prefix + name for prefix in prefixes for name in names.split())
        for role, names in _PREFIXED_NAMES.items()
    }
    return prefixed | _MESH_NAMES


def _days_from_text(source: Source, name: str, calendar: str) -> Array:
    """Return times that are written as text, such as 0001-01-31_12:00:00, in _TIME_UNITS."""
    entry = source.entries[name]
    rows = fetch(entry.data, (slice(None),) * len(entry.dims)).reshape(entry.shape[0], -1)
    texts = [
        "".join(np.char.decode(row, "latin-1") if row.dtype.kind == "S" else row) for row in rows
    ]
    try:
        make_date: Any = partial(cftime.datetime, calendar=calendar, has_year_zero=True)
        dates = [
            make_date(*map(int, re.findall(r"\d+", text)[:_NUMBERS_IN_DATE])) for text in texts
        ]
        return np.array(cftime.date2num(dates, _TIME_UNITS, calendar, has_year_zero=True), float)
    except (TypeError, ValueError):
        raise InputError(
            f"{source.path}: {name!r} is not a list of dates; wait for the model, or copy it again"
        ) from None


def _add_times(catalog: Catalog, source: Source) -> None:
    """Give a file times that are numbers. A mean is dated at the middle of its period."""
    time_names = [name for name in source.entries if re.match("xtime_(start|end)", name)]
    if not (source.averaged and time_names):
        time_names = ["xtime"] if "xtime" in source.entries else []
    if not time_names or not source.sizes.get("Time") or "Time" in source.entries:
        return
    calendar = _CF_CALENDARS.get(str(source.attrs.get("config_calendar_type")), "noleap")
    # Sorting puts the starts before the ends, in whichever order the file lists them.
    days = np.sort([_days_from_text(source, name, calendar) for name in time_names], axis=0)
    if len(days) == 2:  # A mean has a start and an end.
        source.bounds["Time"] = days.T
    catalog.add_times(source, "Time", days.mean(axis=0), units=_TIME_UNITS, calendar=calendar)


def _open_archived_restart(catalog: Catalog) -> None:
    """Open one restart for its mesh, if the output is in E3SM's archive and has no mesh beside it.

    The archive keeps a case's output in ocn/hist, and its restarts in rest/DATE.
    """
    if "latCell" in catalog.variables:
        return
    for source in catalog.sources:
        path = Path(source.path).absolute()
        case, is_history, _ = path.name.partition("mpaso.hist.")
        if is_history and path.parent.match("ocn/hist") and "nCells" in source.sizes:
            pattern = f"rest/*/{glob.escape(case)}mpaso.rst.*.nc"
            known_count = len(catalog.sources)
            catalog.open(sorted(path.parents[2].glob(pattern))[:1])
            for restart in catalog.sources[known_count:]:
                restart.is_restart = True
            return


def _amend_catalog(catalog: Catalog) -> None:
    """Declare the fill value, mark the means and the initial state, and add the times."""
    _open_archived_restart(catalog)
    for source in catalog.sources:
        for entry in source.entries.values():
            if "nVertLevels" in entry.dims and entry.dtype.kind == "f":
                entry.attrs.setdefault("missing_value", _UNDECLARED_FILL)
        if any(re.match(r"time\w+?_avg_", name) for name in source.entries):
            source.averaged = True
        # A file with neither times nor a namelist is an initial state, whatever its name. But a
        # state keeps the dimension Time, which output loses in a mean.
        is_dated = source.averaged or any(
            name.startswith(("xtime", "Time")) for name in source.entries
        )
        is_mean = "density" in source.entries and "Time" not in source.sizes
        source.is_restart |= not (is_dated or is_mean or _config_in_attributes(source))
        _add_times(catalog, source)


CONVENTIONS = Conventions(
    "MPAS-Ocean",
    dims={"T": "Time", "Z": "nVertLevels"},
    names=_names_with(*_PREFIXES),
    fields={
        prefix + name: meaning
        for prefix in _PREFIXES
        for name, meaning in (("density", Meaning()), ("potentialDensity", Meaning(p_ref=0.0)))
    },
    not_roles="pressure",  # This is the pressure of the momentum equation.
    parameter_files=("namelist.ocean", "mpaso_in"),
    folders=FolderLayout(output_folder_names=("analysis_members",)),
    grid_files=("init.nc", "*mesh*.nc", "*mpaso.rst.*.nc"),
    levels_grow_downward=True,
    amend_catalog=_amend_catalog,
)


def recognise(catalog: Catalog) -> str | None:
    def is_of_mpas_ocean(file: Source) -> bool:
        is_ocean = file.attrs.get("core_name", "ocean") == "ocean"
        has_means = any(map(_MEAN_OF_TEMPERATURE.fullmatch, file.entries))
        return is_ocean and (has_means or {"nCells", "nVertLevels"} <= file.sizes.keys())

    return catalog.first_file(is_of_mpas_ocean)


def _config_in_attributes(source: Source) -> dict[str, object]:
    return {key.lower(): value for key, value in source.attrs.items() if key.startswith("config_")}


def _read_config(files: Files) -> Group:
    """Return the run's options: from the attributes of its output, or else from its namelist."""
    if in_attributes := _config_in_attributes(files.lead.sources[0]):
        return Group(Path(files.lead.path), in_attributes)
    path = files.catalog.parameter_file(*CONVENTIONS.parameter_files)
    groups = (
        read_group(path, name) for name in ("eos", "eos_linear", "eos_wright", "pressure_gradient")
    )
    return Group(path, {key: value for group in groups for key, value in group.values.items()})


def _is_on_plane(files: Files) -> bool:
    """Return whether the mesh is planar. Such a mesh has a latitude of 0 in every cell."""
    if on_a_sphere := files.attribute("on_a_sphere"):
        return str(on_a_sphere).strip() == "NO"
    latitude = files.find_unless_ambiguous("latitude")
    return latitude is not None and not load(latitude).any()


def describe(files: Files) -> Run:
    """Return the run, from the variables that have the same prefix as the lead."""
    # All variables must be of the same kind of mean as the lead. The empty prefix is tried last.
    prefix = next(prefix for prefix in reversed(_PREFIXES) if files.lead.name.startswith(prefix))
    names = _names_with(prefix)
    names["thickness"] += " restingThickness"
    surfaces = {f"{prefix}ssh": "actual", f"{prefix}pressureAdjustedSSH": "corrected"}
    files = files.with_conventions(names=names, surfaces=surfaces)
    files = files.with_derived(_ice_masses(files, prefix))

    config = _read_config(files)
    is_cartesian = _is_on_plane(files)
    physics = _find_physics(config)
    rho0 = files.constant(
        "rho0", config.number("config_density0", _DEFAULT_RHO0), config.source("config_density0")
    )
    fields = {f"{prefix}density": Meaning()}
    p_ref = or_error(lambda: _potential_density_pressure(files, config))
    if not isinstance(p_ref, InputError):
        fields[f"{prefix}potentialDensity"] = Meaning(p_ref=p_ref)
    elif files.lead.name.endswith("potentialDensity"):
        physics = replace(physics, refusal=p_ref)
    water = find_water(files, *kinds_of_model("MPAS-Ocean's convention"))
    gravity = files.constant("gravity", _GRAVITY, "MPAS-Ocean's constant")
    air_pressure = _find_load(files, f"{prefix}atmosphericPressure")
    run = assemble(
        files,
        replace(water, top_level=files.find_unless_ambiguous("top_level")),
        _in_degrees(find_position(files, cartesian=is_cartesian)),
        physics,
        partial(_pressure_recipes, config),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            layer_order=("thickness", "depth"),
            stretches_layers=True,
            rho0=rho0,
            under_ice="from_sea_level",
            air_pressure=air_pressure,
            reported=Reported(),
        ),
        fields=fields,
        derived=_derived_rules(files, config, prefix, gravity=gravity.value, rho0=rho0.value),
    )
    if isinstance(p_ref, InputError) and f"{prefix}potentialDensity" in files.catalog.variables:
        why = f"{prefix}potentialDensity is not checked: {p_ref}"
        return replace(run, unchecked=(*run.unchecked, why))
    return run


def _derived_rules(
    files: Files, config: Group, prefix: str, *, gravity: float, rho0: float
) -> dict[str, Rule]:
    """Return the rule of each derived variable."""

    def spacing() -> Spacing:
        thickness = files.require("thickness")
        require(thickness.name != "restingThickness", "it needs layerThickness; write that too")
        return Spacing(thickness, files.find("depth"))

    def pressure() -> Hydrostatic:
        choice = config.text("config_pressure_gradient_type", _SUMS_OF_PRESSURE[0])
        require(choice.lower() in _SUMS_OF_PRESSURE, f"pyeos does not know its sum under {choice}")
        density = written_density(files, f"{prefix}density")
        return Hydrostatic("pressure", density, spacing(), gravity)

    def n_squared() -> Displaced:
        require("config_density0" in config, "it needs config_density0, which is not here")
        return Displaced(spacing(), g_over_rho0=gravity / rho0)

    doubt = "pyeos knows its formula from the model's source, but has not seen it in real output"
    return {
        f"{prefix}pressure": Rule(pressure, units="Pa"),
        f"{prefix}BruntVaisalaFreqTop": Rule(n_squared, doubt),
    }


def _find_load(files: Files, name: str) -> Stored | None:
    """Return a pressure on the sea surface, which is stored in Pa, if layers are needed [dbar]."""
    pascals = files.first_usable(name, without_levels=True) if files.needs_layers else None
    return replace(pascals, convert=Conversion(over=PA_PER_DBAR)) if pascals else None


def _ice_masses(files: Files, prefix: str) -> dict[Role, Stored]:
    """Return the masses of sea ice and of land ice, from the pressures that they exert [kg/m2]."""
    names: dict[Role, str] = {"ice_mass": "seaIcePressure", "shelf_mass": "landIcePressure"}
    return {
        role: pressure.scaled(times=PA_PER_DBAR, over=_GRAVITY)
        for role, name in names.items()
        if (pressure := _find_load(files, prefix + name))
    }


def _in_degrees(position: Position) -> Position:
    """Return the position in degrees. A mesh file may leave its radians without a label."""

    def converted(angle: Stored | None) -> Stored | None:
        if angle and angle.name in _MESH_NAMES.values() and not angle.text("units"):
            return replace(angle, convert=Conversion(times=180, over=np.pi))
        return angle

    return replace(
        position, latitude=converted(position.latitude), longitude=converted(position.longitude)
    )


def _find_physics(config: Group) -> Physics:
    """Return the equation that config_eos_type selects, or every possible one."""
    # MPAS clips the water that it gives each nonlinear equation to these limits.
    by_choice: dict[str, Equation] = {
        "jm": equation("jmd95", Limits(min_t=-2, max_t=40, min_s=0, max_s=42)),
        "wright": equation("wright_reduced", Limits(min_t=-3, max_t=30, min_s=28, max_s=38)),
        "linear": Linear.about(
            rho=config.number("config_eos_linear_densityref", default=1000),
            s=config.number("config_eos_linear_Sref", default=35),
            t=config.number("config_eos_linear_Tref", default=5),
            per_s=config.number("config_eos_linear_beta", default=0.8),
            per_t=-config.number("config_eos_linear_alpha", default=0.2),
        ),
    }
    if choice := config.text("config_eos_type").lower():
        equations = [by_choice[choice]] if choice in by_choice else []
        return selected_equation(
            f"config_eos_type={choice}", config.source("config_eos_type"), *equations
        )
    return possible_equations("the files do not hold the namelist", *by_choice.values())


def _reference_level_middles(files: Files) -> Stored:
    """Return the depth of the middle of each reference level [m].

    A middle lies halfway between the bottoms of two levels, so where levels are left out only
    `refZMid` gives it.
    """
    bottoms = files.variable("refBottomDepth", static=True)
    interfaces = np.r_[0, load(bottoms)]
    depths = (interfaces[1:] + interfaces[:-1]) / 2
    stated = files.first_usable("refZMid", static=True)
    if stated and load(stated).all():  # Some versions leave refZMid at 0.
        if not np.allclose(abs(load(stated)), depths, rtol=0, atol=_SAME_DEPTH):
            return replace(stated, role="depth")
    elif _lacks_levels(files):
        raise MissingDataError(
            f"{files.lead.label} holds only some levels, whose depths do not follow from "
            "refBottomDepth; give all the levels, or add refZMid"
        )
    middles = Stored.of(bottoms.name, [*bottoms.sizes], depths, bottoms.path, role="depth")
    # Each middle has the rounding errors of two interfaces.
    as_stored = bottoms.precision
    return replace(middles, precision=Precision(2 * as_stored.relative, as_stored.absolute))


def _lacks_levels(files: Files) -> bool:
    deepest_level = files.find_unless_ambiguous("deepest_level")
    return bool(deepest_level and (sample_values(deepest_level) > files.grid.levels).any())


def _potential_density_pressure(files: Files, config: Group) -> float:
    """Return the pressure of potentialDensity, which under `jm` is the top level's [dbar]."""
    if config.text("config_eos_type").lower() in ("wright", "linear"):
        return config.number("config_eos_wright_ref_pressure", default=0) / PA_PER_DBAR
    middle = abs(load(_reference_level_middles(files)).flat[0])
    if abs(load(files.variable("refBottomDepth", static=True)).flat[0] / 2 - middle) > _SAME_DEPTH:
        raise MissingDataError(
            f"{files.lead.path}: potentialDensity is at the pressure of the top level, which is "
            "left out; give all the levels, or its p_ref under [fields] in a --config"
        )
    return float(levitus_pressure(middle))


def _moving_middles(files: Files) -> Depth:
    """Return the depth of each cell's middle, which moves with the layers."""
    if depth_or_height := files.find("depth"):
        is_height = depth_or_height.name.endswith("zMid")
        return StoredDepth(depth_or_height, Positive.UP if is_height else Positive.EITHER)
    thickness, floor = files.require("thickness"), files.require("floor_depth")
    if thickness.name == "restingThickness":
        raise MissingDataError(
            f"{files.lead.label} needs zMid or layerThickness; write one of them too"
        )
    return StackedDepth(thickness, floor, files.grid.levels)


def _pressure_recipes(config: Group, recipes: Recipes) -> Recipe | tuple[Recipe, ...]:
    """Return the recipe of the run's equation, or the recipes of `jm` and `wright` if unstated."""
    files, source = recipes.files, "MPAS-Ocean's rule"
    choice = config.text("config_eos_type").lower()

    def rho0_g_depth() -> Recipe:
        rho0, gravity = recipes.constant("rho0"), recipes.constant("gravity")
        evidence = recipe_evidence("rho0 g depth", source)
        return FromDepth(_moving_middles(files), rho0, gravity, evidence=evidence)

    if choice == "wright":
        return rho0_g_depth()
    if config.text("config_eos_jm_pressure_from_zMid").lower() in ("yes", "true"):
        return FromLevitus(
            _moving_middles(files), evidence=recipe_evidence("POP's function of depth", source)
        )
    # The linear equation takes no pressure, so the lack of reference levels need not stop it.
    if choice == "linear" and "refBottomDepth" not in files.catalog.variables:
        return rho0_g_depth()
    jm_recipe = FromLevitus(
        StoredDepth(_reference_level_middles(files), Positive.EITHER),
        evidence=recipe_evidence("POP's function of the reference level's depth", source),
    )
    wright_recipe = None if choice else or_error(rho0_g_depth)
    return (jm_recipe, wright_recipe) if isinstance(wright_recipe, Recipe) else jm_recipe
