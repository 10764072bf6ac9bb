"""MOM6: its diagnostics, geometry, initial conditions and restarts."""

from dataclasses import replace
from functools import partial

from ..._core import MissingDataError, is_unit_of
from ..._core.config import fit_in_namelist
from ..._core.text import namelist_groups
from ..._files.catalog import Catalog
from ..._finding.assembly import assemble, possible_equations, selected_equation
from ..._finding.variables.conventions import USUAL_ORDER, ColumnConventions, Conventions, Role
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.recipes import Recipes
from ..._finding.water.tracers import Kind, find_water
from ..._ocean.density.equations import Linear, equation
from ..._ocean.density.fields import Meaning
from ..._ocean.density.pressure import Recipe
from ..._ocean.run import Physics, Run
from ..._ocean.water.constants import PA_PER_DBAR
from .parameters import FILES, Parameters, read_parameters

_EQUATIONS = {
    "TEOS10": "teos75",
    "WRIGHT_FULL": "wright_full",
    "WRIGHT": "wright_reduced",
    "WRIGHT_REDUCED": "wright_reduced",
    "ROQUET_RHO": "roquet_rho",
    "NEMO": "roquet_rho",
    "ROQUET_SPV": "roquet_spv",
    "UNESCO": "jmd95",
    "JACKETT_MCD": "jmd95",
    "JACKETT_06": "jackett06",
}
_FIELDS = {
    "rhoinsitu": Meaning(),
    "rhopot0": Meaning(p_ref=0.0),
    "rhopot2": Meaning(p_ref=2000.0),
    "drho_dT": Meaning("rho_CT"),
    "drho_dS": Meaning("rho_SA"),
}
CONVENTIONS = Conventions(
    "MOM6",
    dims={"T": "[Tt]ime", "Z": "zl|Layer", "Y": "yh|lath", "X": "xh|lonh"},
    names={
        "temperature": "bigthetao contemp temp thetao Temp",
        "salinity": "absso abssalt salt so Salt",
        "mask": "wet",
        "thickness": "h",
        "mass": "masscello h",
        "interface_height": "e eta",
        "floor_depth": "deptho depth_ocean D",
        "surface_height": "SSH ssh sfc SSH_inst zos",
        "surface_pressure": "pso p_surf p_surf_EOS",
        "shelf_mass": "shelf_mass",
        "latitude": "geolat",
        "longitude": "geolon",
        "area": "areacello area_t Ah",
    },
    surfaces={"SSH_inst": "actual"},
    fields=_FIELDS,
    parameter_files=(*FILES, "input.nml"),
    grid_files=("*static*.nc*", "ocean_geometry*.nc*"),
    restart_files=("*MOM.res*", "MOM_IC*"),
    levels_grow_downward=True,
)


def recognise(catalog: Catalog) -> str | None:
    names = catalog.variables.keys()
    if {"xh", "yh"} <= names or {"lath", "lonh"} <= names or {"rhoinsitu", "rhopot0"} & names:
        return "the variables' names"
    path = catalog.parameter_file(*FILES)
    return path.name if path else None


def describe(files: Files) -> Run:
    given = read_parameters(files.catalog)
    gravity = files.constant("gravity", given.number("G_EARTH", 9.8), given.source("G_EARTH"))
    rho0 = files.constant("rho0", given.number("RHO_0", 1035), given.source("RHO_0"))
    # Where mass is conserved, h is a mass.
    h_is_mass = is_unit_of(files.catalog.attrs("h").get("units"), "mass")
    boussinesq = given.is_true("BOUSSINESQ", True) and not h_is_mass
    names = dict(CONVENTIONS.names)
    if boussinesq:
        names["mass"] = "masscello"
    else:
        names["thickness"] = "thkcello"
    remapped = str(files.vertical).endswith("_l")
    if remapped:
        names["interface_height"] = ""
    files = files.with_conventions(names=names)

    physics = _physics(files, given)
    if remapped:
        physics = physics.refusing(
            f"{files.lead.path}: MOM6 remapped density after computing it, so it no longer "
            "follows from the temperature and salinity here; write it from ocean_model, on zl"
        )
    t, s = files.require("temperature").name, files.require("salinity").name
    source = given.source("USE_CONTEMP_ABSSAL")
    by_name = t in ("bigthetao", "contemp") or s in ("absso", "abssalt")
    if given.is_true("USE_CONTEMP_ABSSAL") or by_name:
        # The other diagnostics are then copies that MOM6 has converted, without the atlas.
        source = source if "USE_CONTEMP_ABSSAL" in given else "the variables' names"
        kinds = (
            "potential" if t in ("temp", "thetao") else "conservative",
            "scaled" if s in ("salt", "so") else "absolute",
        )
        physics = replace(physics, input_kinds=("conservative", "absolute"))
    elif physics.selected and physics.equations and physics.equations[0].kinds[1] == "absolute":
        kinds = "conservative", "absolute"
        source = "without USE_CONTEMP_ABSSAL they enter the equation unconverted"
    else:
        kinds = "potential", "scaled"

    y = files.catalog.attrs("yh" if "yh" in files.lead.sizes else "lath").get("units")
    flat = given.text("GRID_CONFIG").lower() == "cartesian" or is_unit_of(y, "length")
    order = USUAL_ORDER if boussinesq else ("mass", *USUAL_ORDER)
    return assemble(
        files,
        find_water(files, Kind(kinds[0], source), Kind(kinds[1], source)),
        find_position(files, cartesian=flat),
        physics,
        partial(_pressure, boussinesq),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            order,
            stretch=True,
            rho0=rho0 if boussinesq else None,
            conserves_mass=not boussinesq,
            every_level=files.vertical in ("zl", "Layer"),
            under_ice="from_sea_level",
            averaged_surface=True,
        ),
    )


def _physics(files: Files, given: Parameters) -> Physics:
    if not given.paths:
        names = dict.fromkeys(_EQUATIONS.values())
        return possible_equations(
            "there is no parameter file", *map(equation, [*names, "teos48", "linear"])
        )
    choice, source = given.text("EQN_OF_STATE").upper(), given.source("EQN_OF_STATE")
    if not choice:
        return selected_equation(
            "the default, by version", source, equation("wright_full"), equation("wright_reduced")
        )
    text = f'EQN_OF_STATE="{choice}"'
    if choice == "LINEAR":
        return selected_equation(text, source, _linear(given))
    own = files.catalog.parameter_file("input.nml")
    if choice == "TEOS10" and own and namelist_groups(own, "pyeos_nml"):
        return selected_equation("&pyeos_nml", own.name, equation(fit_in_namelist(own).lower()))
    return selected_equation(
        text, source, *([equation(_EQUATIONS[choice])] if choice in _EQUATIONS else [])
    )


def _linear(given: Parameters) -> Linear:
    per_t, per_s = given.number("DRHO_DT", -0.2), given.number("DRHO_DS", 0.8)
    per_pa = given.number("DRHO_DP", 0)
    # MOM6 still reads the older name of each.
    t, s = (given.number(f"{x}_REF_LINEAR_EOS", given.number(f"{x}REF", 0)) for x in "TS")
    at_reference = given.number("RHO_REF_LINEAR_EOS", given.number("RHO_TREF_SREF", 1000))
    at_zero = at_reference - (per_t * t + per_s * s + per_pa * given.number("P_REF_LINEAR_EOS", 0))
    constant = given.number("RHO_T0_S0", at_zero)
    return Linear(constant=constant, per_s=per_s, per_t=per_t, per_dbar=PA_PER_DBAR * per_pa)


def _pressure(boussinesq: bool, recipes: Recipes) -> Recipe:
    files = recipes.files
    roles: tuple[Role, ...] = ("mass", "thickness", "interface_height") if boussinesq else ("mass",)
    for role in filter(files.find, roles):
        return recipes.make(role, "MOM6's rule for rhoinsitu")
    raise MissingDataError(
        f"{files.catalog.name}: MOM6's pressure follows from masscello or h, and neither is here; "
        "add one to the diag_table"
    )
