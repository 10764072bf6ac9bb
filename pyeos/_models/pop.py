"""POP, alone or as the ocean of CESM 1 and 2. Its units are centimetres and grams.

Recognition. The files have `z_t` and one of `TEMP`, `SALT`, `RHO` and `PD`; or a file has a title
such as "POP TAVG file", which shows that the model ran alone.

Water. Temperature is potential and salinity is Practical. `SALT` may be in g/g under any label.
With the linear equation, `RHO` lacks that equation's constant. POP's polynomial is not known here.

Vertical. `KMT` counts the wet levels of each column. If the files do not give the levels' depths
and thicknesses, those are read from the run's log.

Pressure. The equation is given POP's own function of the level's depth, `levitus_pressure`. The
potential density `PD` is at the pressure of the top level, and not at 0.
"""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from .._core import Conversion
from .._files.catalog import Catalog
from .._files.series.window import load, sample_values
from .._files.variables.coding import Precision
from .._files.variables.namelist import Group, number, read_group
from .._files.variables.source import Source
from .._files.variables.stored import Stored
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import Conventions, Role
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.tracers import find_water, kinds_of_model
from .._ocean.density.equations import Limits, Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import FromLevitus, levitus_pressure, recipe_evidence
from .._ocean.run import Physics, Run

_LENGTHS = {"SSH", "HT", "DZT", "dz", "z_t"}  # POP keeps these in centimetres.
_GRAVITY_ALONE, _GRAVITY_IN_CESM = 9.806, 9.80616  # [m/s2]
_LINEAR_CONSTANT = 1025.022  # RHO lacks this constant of the linear equation; PD has it [kg/m3].
_LETTERS_OF_CHOICE = 4  # The equations go by this many letters from the start of state_choice.
# POP clips its water only with state_range_opt, so a nonlinear equation is possible both with its
# limits and without them.
_EQUATIONS = {
    "mwjf": (equation("mdjwf03", Limits(min_t=-2, min_s=0)), equation("mdjwf03")),
    "jmcd": (
        equation("jmd95", Limits(min_t=-2, max_t=40, min_s=0, max_s=42)),
        equation("jmd95", Limits(min_s=0)),
    ),
    "line": (Linear.about(_LINEAR_CONSTANT, s=35, t=19, per_s=0.764, per_t=-0.255),),
}
_MAY_BE_POLYNOMIAL = (
    "If the run has POP's polynomial equation, pyeos cannot check it; add its pop_in."
)
_MAX_RHO_ANOMALY = 0.5  # A RHO that is smaller than this is not the whole density [g/cm3].
_MAX_SALT_FRACTION = 0.1  # A SALT that is smaller than this is in g/g.

_SECONDS_PER_DAY = 86400
_USUAL_STEPS_PER_DAY = 24  # CESM's 1-degree ocean takes this many time steps in a day.
_FLOAT32_ROUNDING = 2.0**-24  # The relative error of one operation

# The first level lies half its thickness down, and the next level is no thinner, or only a little.
_MAX_TOP_DEPTH_PER_THICKNESS = 0.6
_MAX_LONE_TOP_DEPTH = 15.0  # A lone level that is deeper than this is not the model's first [m].

_LOG_BYTES = 1 << 20  # Only so much is read, because the levels are listed near the log's start.
_NUMBER_IN_LOG = r"\s+(\d\.\d+E[+-]\d+)"
_LOG_PRECISION = Precision(relative=5e-6)  # The log has six digits.
_CM_PER_METRE = 100
_GRAMS_PER_KG = 1000


def _read_group(catalog: Catalog, name: str) -> Group:
    return read_group(catalog.parameter_file(*CONVENTIONS.parameter_files), name)


def _amend_catalog(catalog: Catalog) -> None:
    """Add any units and time that the files leave out, and mark the means and their precision."""
    time_manager = _read_group(catalog, "time_manager_nml")
    states_steps = time_manager.text("dt_option") == "steps_per_day"
    steps_per_day = (
        time_manager.number("dt_count", default=0) if states_steps else _USUAL_STEPS_PER_DAY
    )
    for source in catalog.sources:
        for name in source.entries.keys() & _LENGTHS:
            source.entries[name].attrs.setdefault("units", "centimeter")
        for name in source.entries.keys() & CONVENTIONS.fields.keys():
            source.entries[name].attrs.setdefault("units", "gram/centimeter^3")
        if "tday" in source.attrs and "time" not in source.entries and "k" in source.sizes:
            day = np.array([source.attrs["tday"]], float)
            catalog.add_times(source, "time", day, units="days since 0001-01-01", calendar="noleap")
        if "tavg_sum" not in source.attrs:
            continue
        source.averaged = True
        seconds_in_mean = number(source.attrs["tavg_sum"], f"{source.path}: tavg_sum")
        steps_in_mean = seconds_in_mean / _SECONDS_PER_DAY * steps_per_day
        # A mean that is summed in float32 is rounded at each step.
        precision = Precision(relative=(2 + steps_in_mean / 2) * _FLOAT32_ROUNDING)
        for entry in source.entries.values():
            if len(entry.dims) > 2 and entry.precision.relative >= _FLOAT32_ROUNDING:
                entry.precision = Precision.worst([entry.precision, precision])


CONVENTIONS = Conventions(
    "POP",
    dims={"T": "time", "Z": "z_t|k"},
    names={
        "temperature": "TEMP",
        "salinity": "SALT",
        "deepest_level": "KMT",
        "thickness": "DZT dz",
        "floor_depth": "HT",
        "surface_height": "SSH SHGT",
        "latitude": "TLAT",
        "longitude": "TLONG",
        "area": "TAREA",
    },
    surfaces={"SHGT": "actual"},
    fields={"RHO": Meaning(), "PD": Meaning(p_ref=0.0)},
    parameter_files=("pop_in", "pop2_in"),
    restart_files=("*pop.r.*", "*pop.rh.*", "*pop.ro.*"),
    amend_catalog=_amend_catalog,
)


def recognise(catalog: Catalog) -> str | None:
    if "z_t" in catalog.variables and {"TEMP", "SALT", "RHO", "PD"} & catalog.variables.keys():
        return catalog.variables["z_t"][0].name
    return catalog.first_file(_is_of_pop_alone)


def _is_of_pop_alone(file: Source) -> bool:
    return bool(re.match(r"POP \w+ file", str(file.attrs.get("title"))))


def describe(files: Files) -> Run:
    """Return the run, by pop_in, or else by the size of its values."""
    files = files.with_derived(_levels_in_log(files))
    if "KMT" not in files.catalog.variables:
        files = files.with_conventions(zero_is_land=True)
    water = find_water(files, *kinds_of_model("POP's convention"))
    largest_salt = sample_values(water.salinity).max(initial=0)
    if "salinity_units" not in files.options and 0 < largest_salt < _MAX_SALT_FRACTION:
        # Means of SALT are in g/g under the label g/kg.
        salinity = replace(
            water.salinity, convert=Conversion(times=_GRAMS_PER_KG), attrs={"units": "g/g"}
        )
        water = replace(water, salinity=salinity)

    rho = None if files.needs_layers else files.first_usable("RHO", needs_all_dims=True)
    rho_is_anomaly = rho is not None and abs(sample_values(rho)).max(initial=0) < _MAX_RHO_ANOMALY
    physics = _find_physics(_read_group(files.catalog, "state_nml"), rho_is_anomaly=rho_is_anomaly)
    is_linear = [possible.name for possible in physics.equations] == ["linear"]
    fields = {"RHO": Meaning(offset=_LINEAR_CONSTANT if is_linear else 0.0)}
    if (top_depth := _top_level_depth(files)) is not None:
        fields["PD"] = Meaning(p_ref=float(levitus_pressure(np.array(top_depth))))
    elif files.lead.name == "PD":
        physics = physics.refusing(
            f"{files.lead.label} is at the pressure of POP's top level, whose depth is not in the "
            "files; give all the levels, or its p_ref under [fields] in a --config"
        )

    if _is_of_pop_alone(files.lead.sources[0]):
        gravity, gravity_source = _GRAVITY_ALONE, "POP's constant"
    else:
        gravity, gravity_source = _GRAVITY_IN_CESM, "CESM's constant"
    return assemble(
        files,
        water,
        find_position(files),
        physics,
        lambda recipes: FromLevitus(
            recipes.require_depth(),
            evidence=recipe_evidence("POP's function of depth", "POP's rule"),
        ),
        gravity=files.constant("gravity", gravity, gravity_source),
        fields=fields,
    )


def _find_physics(state_nml: Group, *, rho_is_anomaly: bool) -> Physics:
    """Return the equation that state_choice selects, or every possible one."""
    if choice := state_nml.text("state_choice"):
        equations = _EQUATIONS.get(choice[:_LETTERS_OF_CHOICE].lower(), ())
        source = state_nml.source("state_choice")
        return selected_equation(f"state_choice={choice}", source, *equations)
    # Of the equations that pyeos knows, only the linear one makes RHO an anomaly.
    choices = ["line"] if rho_is_anomaly else list(_EQUATIONS)
    possible = (variant for choice in choices for variant in _EQUATIONS[choice])
    return replace(
        possible_equations("there is no pop_in", *possible), density_caveat=_MAY_BE_POLYNOMIAL
    )


def _top_level_depth(files: Files) -> float | None:
    """Return the depth of the model's first level, unless the files leave that level out [m]."""
    depth = files.find_unless_ambiguous("depth")
    if depth is None or len(depth.sizes) > 1:
        return None
    shallowest, *deeper = np.sort(abs(load(depth)).ravel())
    if (dz := files.first_usable("dz", static=True)) and len(dz.sizes) == 1:
        max_top_depth = _MAX_TOP_DEPTH_PER_THICKNESS * load(files.in_role(dz, "thickness")).min()
    elif deeper:  # The spacing of the levels stands in for the thickness.
        max_top_depth = _MAX_TOP_DEPTH_PER_THICKNESS * (deeper[0] - shallowest)
    else:
        max_top_depth = _MAX_LONE_TOP_DEPTH
    return float(shallowest) if shallowest <= max_top_depth else None


def _levels_in_log(files: Files) -> dict[Role, Stored]:
    """Return the thicknesses and depths that stand-alone POP prints only in its log."""
    if files.vertical != "k":
        return {}
    level_count = files.lead.sizes["k"]
    logs = files.catalog.folders.files_beside_output(["pop*.log*", "pop*.out*"])
    for path in filter(Path.is_file, logs):
        with path.open("rb") as file:
            table = file.read(_LOG_BYTES).decode("latin-1").partition("Vertical grid:")[2]
        # Each row has the level's number, its thickness and its depth.
        rows = re.findall(rf"(?m)^ *\d+{_NUMBER_IN_LOG}{_NUMBER_IN_LOG} *\r?$", table)[:level_count]
        if len(rows) == level_count:
            roles: tuple[Role, Role] = "thickness", "depth"
            return {
                role: replace(
                    Stored.of(role, ["k"], centimetres / _CM_PER_METRE, str(path), role=role),
                    precision=_LOG_PRECISION,
                )
                for role, centimetres in zip(roles, np.array(rows, float).T, strict=True)
            }
    return {}
