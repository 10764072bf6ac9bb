"""NEMO: its namelists, mesh, restarts, and output with or without XIOS."""

from dataclasses import fields, replace
from pathlib import Path

from .._core.config import fit_in_namelist
from .._core.text import namelist_groups
from .._files.catalog import Catalog
from .._files.series.window import sample_values
from .._files.variables.namelist import Group, read_group
from .._files.variables.stored import Stored
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.tracers import Kind, find_water
from .._ocean.density.equations import Equation, Simplified, WithoutProfile, equation
from .._ocean.density.fields import Meaning
from .._ocean.run import FOR_DENSITY, BottomPressure, Physics, PreviousWater, Reported, Run

_STALE = (
    "In a restart, rhop is of the water of the step before. For an exact check, write restarts at "
    "consecutive steps."
)
_HALF_STEP = (
    "With NEMO 5's Runge-Kutta steps, rhop is of the water half a step before, which is not "
    "written. If this run is of an earlier version, rhop is wrong; add its namelist_ref."
)
_LEAST_WHOLE_DENSITY = 900.0  # [kg/m3]
_BY_LABEL = "its label; if the run has ln_teos10, add its namelist_cfg"
_CONSERVATIVE = "toce_con", "bigthetao", "thetao_con"
CONVENTIONS = Conventions(
    "NEMO",
    dims={
        "T": "time_counter|t",
        "Z": r"deptht|nav_lev|z|olevel|grid_T_3D\w*",
        "Y": r"y|y_grid_T\w*",
        "X": r"x|x_grid_T\w*",
    },
    names={
        "temperature": "toce_con bigthetao thetao_con toce toce_pot thetao votemper tn",
        "salinity": "soce_abs so_abs soce soce_pra so vosaline sn",
        "mask": "tmask",
        "deepest_level": "bottom_level mbathy",
        "thickness": "e3t thkcello vovvle3t e3t_n e3t_0 e3t_1d",
        "resting_thickness": "e3t_0 e3t_1d",
        "top_level": "top_level misf",
        "ice_base": "isfdraft isf_draft",
        "depth": "deptht gdept_1d nav_lev",
        "surface_height": "ssh zos sossheig sshn",
        "floor_depth": "bathy_metry",
        "latitude": "gphit nav_lat_grid_T nav_lat",
        "longitude": "glamt nav_lon_grid_T nav_lon",
    },
    fields={"rhop": Meaning(p_ref=0.0)},
    not_fields="alpha beta",  # NEMO's are divided by rho0
    static="e3t_0 e3t_1d",
    parameter_files=("namelist_cfg", "namelist_ref", "output.namelist.dyn"),
    grid_files=("*mesh_mask*.nc", "*mesh_zgr*.nc", "*mesh_hgr*.nc", "*domain_cfg*.nc"),
    restart_files=("*restart*", "output.init*", "output.abort*"),
    zero_is_land=True,
)


def recognise(catalog: Catalog) -> str | None:
    names = catalog.variables.keys()
    known = {"deptht", "toce", "votemper", "rhop"} & names or {"tn", "sn", "nav_lev"} <= names
    return "the variables' names" if known else None


def _group(files: Files, name: str) -> Group:
    """Return a group as namelist_cfg changes namelist_ref's, or else as the run wrote it down."""
    found = [
        read_group(files.catalog.parameter_file(file), name)
        for file in ("namelist_ref", "namelist_cfg")
    ]
    if not found[1]:
        found.append(read_group(files.catalog.parameter_file("output.namelist.dyn"), name))
    paths = [group.path for group in found if group]
    return Group(
        paths[-1] if paths else None, {k: v for group in found for k, v in group.values.items()}
    )


def describe(files: Files) -> Run:
    physics = _physics(_group(files, "nameos"), files.catalog.parameter_file("namelist_cfg"))
    domain = _group(files, "namdom")
    fixed = domain.is_true("ln_linssh")
    if files.attribute("mip_era") is None:  # NEMO's own zos is only another name for ssh
        files = files.with_conventions(surfaces={"zos": "actual"})
    t, s = files.require("temperature"), files.require("salinity")
    # The labels say potential and practical whatever the equation.
    teos = physics.selected and physics.equations[0].kinds[1] == "absolute"
    source = physics.evidence.source if physics.selected else _BY_LABEL
    conservative = t.name in _CONSERVATIVE or (teos and t.name != "toce_pot")
    absolute = s.name in ("soce_abs", "so_abs") or (teos and s.name != "soce_pra")
    temperature = Kind("conservative" if conservative else "potential", source)
    water = find_water(files, temperature, Kind("absolute" if absolute else "practical", source))
    if teos:
        physics = replace(physics, input_kinds=("conservative", "absolute"))
    if t.text("online_operation").endswith("(x)") and "vovvle3t" in files.catalog.variables:
        weight = files.variable("vovvle3t", whole=True)
        water = replace(water, weight=replace(weight, role="water is written times"))

    if t.name == "tn":
        physics = replace(physics, previous_water=_previous_water(files, t, s))
    elif "ln_linssh" not in domain and not Path(t.path).name.startswith("output.init"):
        # NEMO 5 has no such parameter. Its output.init has a rhop only if docs/hosts/nemo.md was
        # followed, and that one is computed from the tracers beside it.
        physics = replace(physics, may_be_stale=_HALF_STEP)
    rho0, pressure = (
        files.constant("rho0", 1026.0, "NEMO's constant"),
        files.first_usable("botpres"),
    )
    reported = None
    if pressure:
        pressure = files.in_role(pressure, "bottom_pressure")
        reported = Reported(BottomPressure(pressure, has_load=False, equation=physics.equations[0]))
    return assemble(
        files,
        water,
        find_position(files),
        physics,
        lambda recipes: recipes.make("depth_as_dbar", "NEMO's rule"),
        gravity=files.constant("gravity", 9.80665, "NEMO's constant"),
        rho0=rho0,
        columns=ColumnConventions(
            stretch=not fixed, at_rest=fixed, rho0=rho0, under_ice="from_draft", reported=reported
        ),
        fields=_fields(files),
    )


def _fields(files: Files) -> dict[str, Meaning]:
    """Return rhop under any name. It is the whole density, though labelled as an anomaly."""
    fields = dict(CONVENTIONS.fields)
    for name in files.catalog.standard_names.get("sea_water_sigma_theta", ()):
        stored = None if files.needs_layers else files.first_usable(name, whole=True)
        if stored and (sample_values(stored) > _LEAST_WHOLE_DENSITY).any():
            fields[name] = fields["rhop"]
    return fields


def _physics(group: Group, namelist: Path | None) -> Physics:
    # A NEMO that is linked as in docs/hosts/nemo.md reads this group only with ln_teos10.
    if group.is_true("ln_teos10") and namelist and namelist_groups(namelist, "pyeos_nml"):
        fit = equation(fit_in_namelist(namelist).lower())
        return selected_equation("&pyeos_nml", namelist.name, fit)
    source = f"&nameos in {group.path.name}" if group.path else "there is no namelist"
    keys = {f.name: f"rn_{f.name}" for f in fields(Simplified)}
    given = {name: group.number(key, 0) for name, key in keys.items() if key in group}
    known: dict[str, tuple[Equation, ...]] = {
        "ln_teos10": (WithoutProfile("roquet_rho"),),
        "ln_eos80": (WithoutProfile("nemo_eos80"),),
        "ln_seos": (replace(Simplified(), **given),),  # type: ignore[arg-type]
    }
    for key, equations in known.items():
        if group.is_true(key):
            return selected_equation(key, source, *equations)
    older = {-1: known["ln_teos10"], 0: (*known["ln_eos80"], equation("jmd_roms"))}
    if (choice := int(group.number("nn_eos", 1))) in older:
        return selected_equation(f"nn_eos={choice}", source, *older[choice])
    return possible_equations(source, *older[-1], *older[0], *known["ln_seos"])


def _previous_water(files: Files, t: Stored, s: Stored) -> PreviousWater:
    """Return the water of the step before. A restart's time is the number of its step."""
    # Within one restart, tb and sb are nearest to that.
    sb, tb = (files.first_usable(x, purpose=FOR_DENSITY, whole=True) for x in ("sb", "tb"))
    nearest = sb or s, tb or t
    before_s, before_t = files.at_same_times(s.name, -1), files.at_same_times(t.name, -1)
    if before_s and before_t:
        return PreviousWater(before_s[0], before_t[0], before_t[1], nearest[0], nearest[1], _STALE)
    return PreviousWater(s, t, Stored.of("written", (), 0.0, ""), nearest[0], nearest[1], _STALE)
