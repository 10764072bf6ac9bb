"""MOM6's diagnostics, geometry, initial conditions and restarts.

Recognition. The files have MOM6's horizontal axes (`xh` and `yh`, or `lath` and `lonh`) or one of
its densities, or one of its parameter files is present. `parameters.py` reads those.

Water. With `USE_CONTEMP_ABSSAL` the model carries Conservative Temperature and Absolute Salinity,
even in restarts that label them otherwise, and `thetao` and `so` are converted copies. MOM6 turns
one salinity into the other by the factor 35.16504/35, without the atlas. pyeos calls Practical
Salinity of that kind "scaled".

Vertical. The first layer is always the top, whatever `positive` says, and a wet column is wet in
all its layers, however thin. `h` is a thickness in a Boussinesq run, and a mass in any other.
Density that MOM6 remapped to other levels, such as `z_l`, cannot be checked.

Pressure. The equation is given g times the mass above the cell's centre. In a Boussinesq run that
mass is RHO_0 times the thickness. `layers.py` sees whether the files hold all those layers.
"""

from dataclasses import replace
from functools import partial

from ..._core import MissingDataError, is_unit_of
from ..._core.config import fit_in_namelist
from ..._core.text import namelist_groups
from ..._files.catalog import Catalog
from ..._files.variables.spellings import take_gregorian_as_proleptic
from ..._finding.assembly import assemble, possible_equations, selected_equation
from ..._finding.variables.conventions import (
    DEFAULT_LAYER_ORDER,
    ColumnConventions,
    Conventions,
    Role,
)
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.recipes import Recipes
from ..._finding.water.tracers import Kind, find_water
from ..._ocean.density.equations import Linear, equation
from ..._ocean.density.fields import Meaning
from ..._ocean.density.pressure import Recipe
from ..._ocean.run import Physics, Run
from ..._ocean.water.constants import PA_PER_DBAR
from .derived import derived_rules
from .layers import doubt_of_layers
from .metrics import find_stated_metrics
from .parameters import PARAMETER_FILES, Parameters, read_parameters

_DEFAULT_GRAVITY = 9.8  # [m/s2]
_DEFAULT_RHO0 = 1035  # [kg/m3]
# The equation for each value of EQN_OF_STATE.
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


def _amend_catalog(catalog: Catalog) -> None:
    """Correct FMS's calendar, and mark the saved states, which a coupler or a user may rename.

    Only restarts and initial states have the dimension `Layer`. Diagnostics call it `zl`.
    """
    take_gregorian_as_proleptic(catalog.sources)
    for source in catalog.sources:
        source.is_restart |= "Layer" in source.sizes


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
    parameter_files=(*PARAMETER_FILES, "input.nml"),
    grid_files=("*static*.nc*", "*ocean_geometry*.nc*"),
    restart_files=("*MOM.res*", "MOM_IC*", "*.mom6*.r.*", "*.mom6*.ic.*"),
    levels_grow_downward=True,
    set_by_parameters=("water", "gravity"),
    amend_catalog=_amend_catalog,
)


def recognise(catalog: Catalog) -> str | None:
    names = catalog.variables.keys()
    if {"xh", "yh"} <= names or {"lath", "lonh"} <= names or {"rhoinsitu", "rhopot0"} & names:
        return "the variables' names"
    path = catalog.parameter_file(*PARAMETER_FILES)
    return path.name if path else None


def describe(files: Files) -> Run:
    """Return the run, by its parameter files, or else by MOM6's defaults."""
    parameters = read_parameters(files.catalog)
    gravity = files.constant(
        "gravity", parameters.number("G_EARTH", _DEFAULT_GRAVITY), parameters.source("G_EARTH")
    )
    rho0 = files.constant(
        "rho0", parameters.number("RHO_0", _DEFAULT_RHO0), parameters.source("RHO_0")
    )
    # The units of h show that a run conserves mass, even if there is no parameter file.
    h_is_mass = is_unit_of(files.catalog.attrs("h").get("units"), "mass")
    is_boussinesq = parameters.is_true("BOUSSINESQ", default=True) and not h_is_mass
    # The table lists h as both a thickness and a mass, so it is taken out of the wrong role.
    names = dict(CONVENTIONS.names)
    if is_boussinesq:
        names["mass"] = "masscello"
    else:
        names["thickness"] = "thkcello"
    is_remapped = str(files.vertical).endswith("_l")
    if is_remapped:
        names["interface_height"] = ""
    files = files.with_conventions(names=names)

    physics = _find_physics(files, parameters)
    if is_remapped:
        physics = physics.refusing(
            f"{files.lead.path}: MOM6 remapped density after computing it, so it no longer "
            "follows from the temperature and salinity here; write it from ocean_model, on zl"
        )

    t_name, s_name = files.require("temperature").name, files.require("salinity").name
    source = parameters.source("USE_CONTEMP_ABSSAL")
    has_teos10_names = t_name in ("bigthetao", "contemp") or s_name in ("absso", "abssalt")
    if parameters.is_true("USE_CONTEMP_ABSSAL") or has_teos10_names:
        source = source if "USE_CONTEMP_ABSSAL" in parameters else "the variables' names"
        # The diagnostics with these names are then copies that MOM6 has converted.
        t_kind = "potential" if t_name in ("temp", "thetao") else "conservative"
        s_kind = "scaled" if s_name in ("salt", "so") else "absolute"
        physics = replace(physics, input_kinds=("conservative", "absolute"))
    elif physics.selected and physics.equations and "absolute" in physics.equations[0].kinds:
        t_kind, s_kind = "conservative", "absolute"
        source = "without USE_CONTEMP_ABSSAL they enter the equation unconverted"
    else:
        t_kind, s_kind = "potential", "scaled"

    y_units = files.catalog.attrs("yh" if "yh" in files.lead.sizes else "lath").get("units")
    grid_config = parameters.text("GRID_CONFIG").lower()
    is_cartesian = grid_config == "cartesian" or is_unit_of(y_units, "length")
    return assemble(
        files,
        find_water(files, Kind(t_kind, source), Kind(s_kind, source)),
        find_position(files, cartesian=is_cartesian),
        physics,
        partial(_pressure_recipe, parameters=parameters, is_boussinesq=is_boussinesq),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            layer_order=DEFAULT_LAYER_ORDER if is_boussinesq else ("mass", *DEFAULT_LAYER_ORDER),
            stretches_layers=True,
            rho0=rho0 if is_boussinesq else None,
            conserves_mass=not is_boussinesq,
            is_wet_at_every_level=files.vertical in ("zl", "Layer"),
            under_ice="from_sea_level",
            averaged_surface=True,
        ),
        derived=derived_rules(files),
        metrics=partial(find_stated_metrics, parameters=parameters),
    )


def _find_physics(files: Files, parameters: Parameters) -> Physics:
    """Return the equation that EQN_OF_STATE selects, or every possible one."""
    if not parameters.paths:
        names = dict.fromkeys(_EQUATIONS.values())
        return possible_equations(
            "there is no parameter file", *map(equation, [*names, "teos48", "linear"])
        )
    choice, source = parameters.text("EQN_OF_STATE").upper(), parameters.source("EQN_OF_STATE")
    if not choice:
        return selected_equation(
            "the default, by version", source, equation("wright_full"), equation("wright_reduced")
        )
    text = f'EQN_OF_STATE="{choice}"'
    if choice == "LINEAR":
        return selected_equation(text, source, _linear_equation(parameters))
    # In a MOM6 that has pyeos linked in, the group &pyeos_nml chooses the fit of TEOS10.
    namelist = files.catalog.parameter_file("input.nml")
    if choice == "TEOS10" and namelist and namelist_groups(namelist, "pyeos_nml"):
        fit = equation(fit_in_namelist(namelist).lower())
        return selected_equation("&pyeos_nml", namelist.name, fit)
    equations = [equation(_EQUATIONS[choice])] if choice in _EQUATIONS else []
    return selected_equation(text, source, *equations)


def _linear_equation(parameters: Parameters) -> Linear:
    """Return the linear equation, whose constant is RHO_T0_S0 or follows from a reference state."""
    number = parameters.number
    per_t = number("DRHO_DT", default=-0.2)
    per_s = number("DRHO_DS", default=0.8)
    per_pa = number("DRHO_DP", default=0)
    # MOM6 still reads the older name of each of these three.
    t_ref = number("T_REF_LINEAR_EOS", number("TREF", default=0))
    s_ref = number("S_REF_LINEAR_EOS", number("SREF", default=0))
    rho_ref = number("RHO_REF_LINEAR_EOS", number("RHO_TREF_SREF", default=1000))
    p_ref = number("P_REF_LINEAR_EOS", default=0)  # [Pa]
    constant = number("RHO_T0_S0", rho_ref - (per_t * t_ref + per_s * s_ref + per_pa * p_ref))
    return Linear(constant=constant, per_s=per_s, per_t=per_t, per_dbar=PA_PER_DBAR * per_pa)


def _pressure_recipe(recipes: Recipes, *, parameters: Parameters, is_boussinesq: bool) -> Recipe:
    files = recipes.files
    # Only in a Boussinesq run does the mass follow from the thicknesses or the interfaces.
    roles: tuple[Role, ...] = (
        ("mass", "thickness", "interface_height") if is_boussinesq else ("mass",)
    )
    for role in roles:
        if files.find(role):
            recipe = recipes.make(role, "MOM6's rule for rhoinsitu")
            return replace(recipe, why_may_lack_levels=doubt_of_layers(files, parameters))
    raise MissingDataError(
        f"{files.catalog.name}: MOM6's pressure follows from masscello or h, and neither is here; "
        "add one to the diag_table"
    )
