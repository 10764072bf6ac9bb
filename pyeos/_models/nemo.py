"""NEMO: its namelists, mesh, restarts, and output with or without XIOS."""

from dataclasses import fields, replace

from .._files.catalog import Catalog
from .._files.namelist import Group, read_group
from .._files.stored import Stored
from .._finding.assembly import assemble, may_have, selects
from .._finding.column_conventions import Habits
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.tracers import Kind, find_position, find_water
from .._ocean.equations import Equation, Simplified, WithoutProfile, equation
from .._ocean.fields import Meaning
from .._ocean.reported import BottomPressure, Reported
from .._ocean.run import Earlier, Physics, Run

_STALE = (
    "In a restart, rhop is of the water of the step before. For an exact check, write restarts at "
    "consecutive steps."
)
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
    fields="rhop",
    not_fields="alpha beta",  # NEMO's are divided by rho0
    static="e3t_0 e3t_1d",
    parameter_files=("namelist_cfg", "namelist_ref", "output.namelist.dyn"),
    grid_files=("*mesh_mask*.nc", "*mesh_zgr*.nc", "*mesh_hgr*.nc", "*domain_cfg*.nc"),
    restart_files=("*restart*", "output.init*", "output.abort*"),
    zero_is_land=True,
)


def recognise(catalog: Catalog) -> str | None:
    """Return what shows that NEMO wrote the files, if anything does."""
    names = catalog.holders.keys()
    known = {"deptht", "toce", "votemper", "rhop"} & names or {"tn", "sn", "nav_lev"} <= names
    return "the variables' names" if known else None


def _group(files: Files, name: str) -> Group:
    """Return a group as namelist_cfg changes namelist_ref's, or else as the run wrote it down."""
    found = [
        read_group(files.parameter_file(file), name) for file in ("namelist_ref", "namelist_cfg")
    ]
    if not found[1]:
        found.append(read_group(files.parameter_file("output.namelist.dyn"), name))
    paths = [group.path for group in found if group]
    return Group(
        paths[-1] if paths else None, {k: v for group in found for k, v in group.values.items()}
    )


def describe(files: Files) -> Run:
    """Return the run."""
    physics = _physics(_group(files, "nameos"))
    fixed = _group(files, "namdom").is_true("ln_linssh")
    if files.attribute("mip_era") is None:  # NEMO's own zos is only another name for ssh
        files = files.with_conventions(surfaces={"zos": "actual"})
    t, s = files.require("temperature"), files.require("salinity")
    # The labels say potential and practical whatever the equation.
    teos = physics.selected and physics.equations[0].kinds[1] == "absolute"
    source = (
        physics.evidence.source
        if physics.selected
        else "its label; if the run has ln_teos10, add its namelist_cfg"
    )
    conservative = t.name in ("toce_con", "bigthetao", "thetao_con") or (
        teos and t.name != "toce_pot"
    )
    absolute = s.name in ("soce_abs", "so_abs") or (teos and s.name != "soce_pra")
    water = find_water(
        files,
        Kind("conservative" if conservative else "potential", source),
        Kind("absolute" if absolute else "practical", source),
    )
    if teos:
        physics = replace(physics, takes=("conservative", "absolute"))
    if t.text("online_operation").endswith("(x)") and "vovvle3t" in files.catalog.holders:
        weight = files.variable("vovvle3t", whole=True)
        water = replace(water, weight=replace(weight, role="water is written times"))

    if t.name == "tn":
        physics = replace(physics, earlier=_earlier(files, t, s))
    rho0, pressure = files.constant("rho0", 1026.0, "NEMO's constant"), files.maybe("botpres")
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
        layers=Habits(
            stretch=not fixed,
            at_rest=fixed,
            rho0=rho0,
            under_ice="from_draft",
            reported=reported,
        ),
        fields={"rhop": Meaning(p_ref=0.0)},
    )


def _physics(group: Group) -> Physics:
    source = f"&nameos in {group.path.name}" if group.path else "there is no namelist"
    given = {
        f.name: group.number(f"rn_{f.name}", 0)
        for f in fields(Simplified)
        if f"rn_{f.name}" in group
    }
    known: dict[str, tuple[Equation, ...]] = {
        "ln_teos10": (WithoutProfile(),),
        "ln_eos80": (equation("nemo_eos80"),),
        "ln_seos": (replace(Simplified(), **given),),  # type: ignore[arg-type]
    }
    for key, equations in known.items():
        if group.is_true(key):
            return selects(key, source, *equations)
    older = {-1: known["ln_teos10"], 0: (*known["ln_eos80"], equation("jmd_roms"))}
    if (choice := int(group.number("nn_eos", 1))) in older:
        return selects(f"nn_eos={choice}", source, *older[choice])
    return may_have(source, *older[-1], *older[0], *known["ln_seos"])


def _earlier(files: Files, t: Stored, s: Stored) -> Earlier:
    """A restart's time is its step.

    Within one restart, tb and sb are nearest to the step before.
    """
    nearest = files.maybe("sb", whole=True) or s, files.maybe("tb", whole=True) or t
    before_s, before_t = files.where_written(s.name, -1), files.where_written(t.name, -1)
    if before_s and before_t:
        return Earlier(before_s[0], before_t[0], before_t[1], nearest[0], nearest[1], _STALE)
    return Earlier(s, t, Stored.of("written", (), 0.0, ""), nearest[0], nearest[1], _STALE)
