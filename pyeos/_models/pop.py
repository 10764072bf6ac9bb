"""POP, alone or as the ocean of CESM 1 and 2. Its lengths are in centimetres."""

import re
from dataclasses import replace
from math import inf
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
from .._finding.water.tracers import find_water, usual_kinds
from .._ocean.density.equations import Limits, Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import FromLevitus, levitus_pressure, recipe_evidence
from .._ocean.run import Physics, Run

_LINEAR_RHO = 1025.022  # At S 35 and T 19. RHO lacks it, and PD has it [kg/m3]
# By the first four letters of state_choice. POP clips its water only with state_range_opt.
_EQUATIONS = {
    "mwjf": (equation("mdjwf03", Limits(least_t=-2, least_s=0)), equation("mdjwf03")),
    "jmcd": (
        equation("jmd95", Limits(-2, 40, 0, 42)),
        equation("jmd95", Limits(-inf, inf, 0, inf)),
    ),
    "line": (Linear.about(_LINEAR_RHO, 35, 19, 0.764, -0.255),),
}
_POLYNOMIAL = "If the run has POP's polynomial equation, pyeos cannot check it; add its pop_in."
_LARGEST_ANOMALY = 0.5  # A smaller RHO is not the whole density [g/cm3]
_LARGEST_FRACTION = 0.1  # A smaller SALT is in g/g
_USUAL_STEPS_A_DAY = 24  # Of CESM's 1-degree ocean
_DEEPEST_TOP = 15.0  # A lone level that is deeper is not the model's first [m]
_LOG_BYTES = 1 << 20  # The levels are listed near the start of the log
_NUMBER = r"\s+(\d\.\d+E[+-]\d+)"


def _group(catalog: Catalog, name: str) -> Group:
    return read_group(catalog.parameter_file(*CONVENTIONS.parameter_files), name)


def _amend(catalog: Catalog) -> None:
    """Add the time, and mark the means. Their sums in float32 lose a little in each step."""
    clock = _group(catalog, "time_manager_nml")
    by_day = clock.text("dt_option") == "steps_per_day"
    steps_a_day = clock.number("dt_count", 0) if by_day else _USUAL_STEPS_A_DAY
    for source in catalog.sources:
        if "tday" in source.attrs and "time" not in source.entries and "k" in source.sizes:
            day = np.array([source.attrs["tday"]], float)
            catalog.add_times(source, "time", day, units="days since 0001-01-01", calendar="noleap")
        if "tavg_sum" not in source.attrs:
            continue
        source.averaged = True
        steps = number(source.attrs["tavg_sum"], f"{source.path}: tavg_sum") / 86400 * steps_a_day
        for entry in (x for x in source.entries.values() if len(x.dims) > 2):
            if entry.dtype == np.float32:
                entry.precision = Precision((2 + steps / 2) * 2.0**-24)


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
    amend=_amend,
)


def recognise(catalog: Catalog) -> str | None:
    if "z_t" in catalog.variables and {"TEMP", "SALT", "RHO", "PD"} & catalog.variables.keys():
        return catalog.variables["z_t"][0].name
    return catalog.first_file(_is_of_pop_alone)


def _is_of_pop_alone(file: Source) -> bool:
    return bool(re.match(r"POP \w+ file", str(file.attrs.get("title"))))


def describe(files: Files) -> Run:
    files = files.with_derived(_levels_in_log(files))
    if "KMT" not in files.catalog.variables:
        files = files.with_conventions(zero_is_land=True)
    water = find_water(files, *usual_kinds("POP's convention"))
    salt = sample_values(water.salinity)
    if "salinity_units" not in files.options and 0 < salt.max(initial=0) < _LARGEST_FRACTION:
        # Means of SALT are in g/g under the label g/kg.
        in_grams = replace(water.salinity, convert=Conversion(1000), attrs={"units": "g/g"})
        water = replace(water, salinity=in_grams)
    rho = None if files.needs_layers else files.first_usable("RHO", whole=True)
    is_anomaly = rho is not None and abs(sample_values(rho)).max(initial=0) < _LARGEST_ANOMALY
    physics = _physics(_group(files.catalog, "state_nml"), is_anomaly)
    is_linear = [x.name for x in physics.equations] == ["linear"]
    fields = {"RHO": Meaning(offset=_LINEAR_RHO * is_linear)}
    if (top := _top_level(files)) is not None:
        fields["PD"] = Meaning(p_ref=float(levitus_pressure(np.array(top))))
    elif files.lead.name == "PD":
        physics = physics.refusing(
            f"{files.lead.label} is at the pressure of POP's top level, whose depth is not in the "
            "files; give all the levels, or its p_ref under [fields] in a --config"
        )
    is_alone = _is_of_pop_alone(files.lead.sources[0])
    gravity = (9.806, "POP's constant") if is_alone else (9.80616, "CESM's constant")
    return assemble(
        files,
        water,
        find_position(files),
        physics,
        lambda recipes: FromLevitus(
            recipes.require_depth(),
            evidence=recipe_evidence("POP's function of depth", "POP's rule"),
        ),
        gravity=files.constant("gravity", *gravity),
        fields=fields,
    )


def _physics(group: Group, is_anomaly: bool) -> Physics:
    if choice := group.text("state_choice"):
        known = _EQUATIONS.get(choice[:4].lower(), ())
        return selected_equation(f"state_choice={choice}", group.source("state_choice"), *known)
    possible = _EQUATIONS["line"] if is_anomaly else [x for v in _EQUATIONS.values() for x in v]
    return replace(possible_equations("there is no pop_in", *possible), unknown=_POLYNOMIAL)


def _top_level(files: Files) -> float | None:
    """Return the depth of the model's first level, if the files have it [m]."""
    depth = files.find_if_clear("depth")
    if depth is None or len(depth.sizes) > 1:
        return None
    first, *others = np.sort(abs(load(depth)).ravel())
    # The first level is half its thickness down, and the next is no thinner, or only a little.
    deepest = 0.6 * (others[0] - first) if others else _DEEPEST_TOP
    if (thickness := files.first_usable("dz", static=True)) and len(thickness.sizes) == 1:
        deepest = 0.6 * load(files.in_role(thickness, "thickness")).min()
    return float(first) if first <= deepest else None


def _levels_in_log(files: Files) -> dict[Role, Stored]:
    """Return the thicknesses and depths that stand-alone POP prints, to six digits, and omits."""
    logs = files.catalog.folders.beside(["pop*.log*", "pop*.out*"]) if files.vertical == "k" else []
    for path in filter(Path.is_file, logs):
        with path.open("rb") as file:
            table = file.read(_LOG_BYTES).decode("latin-1").partition("Vertical grid:")[2]
        rows = re.findall(rf"(?m)^ *\d+{_NUMBER}{_NUMBER} *\r?$", table)[: files.lead.sizes["k"]]
        if len(rows) == files.lead.sizes["k"]:
            roles: tuple[Role, Role] = "thickness", "depth"
            return {
                role: replace(
                    Stored.of(role, ["k"], centimetres / 100, str(path), role),
                    precision=Precision(5e-6),
                )
                for role, centimetres in zip(roles, np.array(rows, float).T, strict=True)
            }
    return {}
