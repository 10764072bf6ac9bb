"""NEMO's restarts and output, with or without XIOS, and its namelists and mesh.

Recognition. The files have a name of NEMO's own, such as `deptht`, `toce` or `rhop`, or they have a
restart's `tn`, `sn` and `nav_lev`.

Water. The tracers are labelled potential and practical whatever they are. With `ln_teos10` they are
Conservative Temperature and Absolute Salinity. They are 0 on land. Without XIOS, they may be
written times the layer's thickness. In a restart, the density `rhop` belongs to the water of the
step before, and in NEMO 5 it is half a step older than the tracers.

Vertical. The layers are placed by their thickness, which the surface stretches unless the run has
`ln_linssh`. The mask and the resting thickness come from mesh_mask.nc or domain_cfg.nc.

Pressure. The equation is given depth in metres, as if it were dbar, and it lacks the term in
pressure alone. Neither matters to `rhop`, which is the density at the surface's pressure.
"""

from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from .._core.config import fit_in_namelist
from .._core.text import namelist_groups
from .._files.catalog import Catalog
from .._files.series.window import sample_values
from .._files.variables.namelist import Group, read_group
from .._files.variables.stored import Stored
from .._finding.areas.metrics import StatedMetrics, coriolis_variable, stated_widths
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.tracers import Kind, find_water
from .._ocean.bottom_pressure import BottomPressure
from .._ocean.density.equations import Equation, Simplified, WithoutProfile, equation
from .._ocean.density.fields import Meaning
from .._ocean.run import FOR_DENSITY, Physics, PreviousWater, Reported, Run
from .._ocean.water.position import Position

_STALE_IN_RESTART = (
    "In a restart, rhop is of the water of the step before. For an exact check, write restarts at "
    "consecutive steps."
)
_STALE_BY_HALF_STEP = (
    "With NEMO 5's Runge-Kutta steps, rhop is of the water half a step before, which is not "
    "written. If this run is of an earlier version, rhop is wrong; add its namelist_ref."
)
_MIN_WHOLE_DENSITY = 900.0  # A value above this is a whole density, and no anomaly [kg/m3].
_GRAVITY = 9.80665  # [m/s2]
_RHO0 = 1026.0  # [kg/m3]
_KIND_BY_LABEL = "its label; if the run has ln_teos10, add its namelist_cfg"
_CONSERVATIVE_NAMES = "toce_con", "bigthetao", "thetao_con"
_ABSOLUTE_NAMES = "soce_abs", "so_abs"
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
    not_fields="alpha beta",  # NEMO divides these by rho0, and not by the density.
    static_variables="e3t_0 e3t_1d",
    parameter_files=("namelist_cfg", "namelist_ref", "output.namelist.dyn"),
    grid_files=("*mesh_mask*.nc", "*mesh_zgr*.nc", "*mesh_hgr*.nc", "*domain_cfg*.nc"),
    restart_files=("*restart*", "output.init*", "output.abort*"),
    zero_is_land=True,
    set_by_parameters=("water", "stretching"),
)


def recognise(catalog: Catalog) -> str | None:
    names = catalog.variables.keys()
    is_restart = {"tn", "sn", "nav_lev"} <= names
    telling_names = {"deptht", "toce", "votemper", "rhop"} & names
    return "the variables' names" if is_restart or telling_names else None


def _merged_group(files: Files, name: str) -> Group:
    """Return a group of namelist_ref, with the changes that namelist_cfg makes to it.

    If namelist_cfg lacks the group, the changes come from the copy that the run wrote out.
    """
    find_file = files.catalog.parameter_file
    reference = read_group(find_file("namelist_ref"), name)
    changes = read_group(find_file("namelist_cfg"), name)
    changes = changes or read_group(find_file("output.namelist.dyn"), name)
    return Group(changes.path or reference.path, reference.values | changes.values)


def describe(files: Files) -> Run:
    """Return the run, by its namelists, or else by the names of its variables."""
    nameos = _merged_group(files, "nameos")
    physics = _find_physics(nameos, files.catalog.parameter_file("namelist_cfg"))
    namdom = _merged_group(files, "namdom")
    has_linear_surface = namdom.is_true("ln_linssh")
    if files.attribute("mip_era") is None:  # Outside CMIP, NEMO's zos is only another name for ssh.
        files = files.with_conventions(surfaces={"zos": "actual"})

    t, s = files.require("temperature"), files.require("salinity")
    is_teos10 = physics.selected and "absolute" in physics.equations[0].kinds
    source = physics.evidence.source if physics.selected else _KIND_BY_LABEL
    # A name that states its kind overrules the equation.
    is_conservative = t.name in _CONSERVATIVE_NAMES or (is_teos10 and t.name != "toce_pot")
    is_absolute = s.name in _ABSOLUTE_NAMES or (is_teos10 and s.name != "soce_pra")
    if not physics.selected:  # NEMO's stock labels are of EOS-80, so any others are meant.
        is_conservative |= t.text("standard_name") == "sea_water_conservative_temperature"
        is_absolute |= s.text("standard_name") == "sea_water_absolute_salinity"
    water = find_water(
        files,
        Kind("conservative" if is_conservative else "potential", source),
        Kind("absolute" if is_absolute else "practical", source),
    )
    if is_teos10:
        physics = replace(physics, input_kinds=("conservative", "absolute"))
    # An operation such as ave(x) shows output without XIOS, which is written times the thickness.
    if t.text("online_operation").endswith("(x)") and "vovvle3t" in files.catalog.variables:
        thickness = files.variable("vovvle3t", needs_all_dims=True)
        water = replace(water, written_factor=replace(thickness, role="water is written times"))

    if t.name == "tn":  # Only a restart has this name.
        physics = replace(physics, previous_water=_previous_water(files, t, s))
    elif "ln_linssh" not in namdom and not Path(t.path).name.startswith("output.init"):
        # The run may be of NEMO 5, which has no ln_linssh. Its output.init has a rhop only if
        # docs/hosts/nemo.md was followed, and that rhop is computed from the tracers beside it.
        physics = replace(physics, why_may_be_stale=_STALE_BY_HALF_STEP)

    rho0 = files.constant("rho0", _RHO0, "NEMO's constant")
    reported = None
    if botpres := files.first_usable("botpres"):
        botpres = files.in_role(botpres, "bottom_pressure")
        reported = Reported(BottomPressure(botpres, has_load=False, equation=physics.equations[0]))
    return assemble(
        files,
        water,
        find_position(files),
        physics,
        lambda recipes: recipes.make("depth_as_dbar", "NEMO's rule"),
        gravity=files.constant("gravity", _GRAVITY, "NEMO's constant"),
        rho0=rho0,
        columns=ColumnConventions(
            stretches_layers=not has_linear_surface,
            thickness_is_at_rest=has_linear_surface,
            rho0=rho0,
            under_ice="from_draft",
            feels_sea_ice=_merged_group(files, "namsbc").is_true("ln_ice_embd"),
            reported=reported,
        ),
        fields=_field_meanings(files),
        metrics=_stated_metrics,
    )


def _stated_metrics(files: Files, _position: Position) -> StatedMetrics:
    """Return the mesh's metrics. Since version 4.2 it has no halos, and says if it is periodic."""
    # A piece of the mesh, or one that a tool has cut, keeps the attributes of the whole.
    sizes = [files.grid.sizes[dim] for dim in reversed(files.grid.map_dims)]
    of_whole_mesh = [
        source.attrs
        for source in files.catalog.sources
        if np.array_equal(source.attrs.get("DOMAIN_size_global", ()), sizes)
    ]
    flags = {"X": "Iperio", "Y": "Jperio"}
    return replace(
        stated_widths(files, "e1t", "e2t"),
        coriolis=coriolis_variable(files, "ff_t"),
        periodic="".join(x for x in flags if any(a.get(flags[x]) == 1 for a in of_whole_mesh)),
        advice="add mesh_mask.nc or domain_cfg.nc, which have e1t, e2t and ff_t",
    )


def _field_meanings(files: Files) -> dict[str, Meaning]:
    """Return the meaning of rhop, and of any renamed copy of it.

    NEMO labels rhop as sigma_theta, although it is the whole density.
    """
    meanings = dict(CONVENTIONS.fields)
    for name in files.catalog.standard_names.get("sea_water_sigma_theta", ()):
        stored = None if files.needs_layers else files.first_usable(name, needs_all_dims=True)
        if stored and (sample_values(stored) > _MIN_WHOLE_DENSITY).any():
            meanings[name] = meanings["rhop"]
    return meanings


def _find_physics(nameos: Group, namelist_cfg: Path | None) -> Physics:
    """Return the equation that &nameos selects, or every possible one."""
    # A NEMO that is linked as in docs/hosts/nemo.md reads &pyeos_nml only with ln_teos10.
    if nameos.is_true("ln_teos10") and namelist_cfg and namelist_groups(namelist_cfg, "pyeos_nml"):
        fit = equation(fit_in_namelist(namelist_cfg).lower())
        return selected_equation("&pyeos_nml", namelist_cfg.name, fit)
    source = f"&nameos in {nameos.path.name}" if nameos.path else "there is no namelist"
    # The namelist has each coefficient of the simplified equation under its name with rn_ before.
    keys = {field.name: f"rn_{field.name}" for field in fields(Simplified)}
    coefficients = {name: nameos.number(key, 0) for name, key in keys.items() if key in nameos}
    simplified = replace(Simplified(), **coefficients)  # type: ignore[arg-type]
    teos10, eos80 = WithoutProfile("roquet_rho"), WithoutProfile("nemo_eos80")
    by_switch: dict[str, Equation] = {"ln_teos10": teos10, "ln_eos80": eos80, "ln_seos": simplified}
    for switch, chosen in by_switch.items():
        if nameos.is_true(switch):
            return selected_equation(switch, source, chosen)
    # Older versions choose by the number nn_eos, whose 0 may be either of two equations.
    by_number: dict[int, tuple[Equation, ...]] = {-1: (teos10,), 0: (eos80, equation("jmd_roms"))}
    if (choice := int(nameos.number("nn_eos", default=1))) in by_number:
        return selected_equation(f"nn_eos={choice}", source, *by_number[choice])
    return possible_equations(source, teos10, eos80, equation("jmd_roms"), simplified)


def _previous_water(files: Files, t: Stored, s: Stored) -> PreviousWater:
    """Return the water of the step before each restart, which is exact if that has a restart too.

    Otherwise the restart's own tb and sb come nearest.
    """
    sb, tb = (
        files.first_usable(name, purpose=FOR_DENSITY, needs_all_dims=True) for name in ("sb", "tb")
    )
    # A restart's time is the number of its step.
    s_before = files.at_shifted_times(s.name, shift=-1)
    t_before = files.at_shifted_times(t.name, shift=-1)
    if s_before and t_before:
        (salinity, _), (temperature, is_written) = s_before, t_before
    else:  # No record has its step before, so s and t only fill the places.
        salinity, temperature, is_written = s, t, Stored.of("written", dims=(), values=0.0, path="")
    return PreviousWater(
        salinity=salinity,
        temperature=temperature,
        written=is_written,
        nearest_salinity=sb or s,
        nearest_temperature=tb or t,
        why=_STALE_IN_RESTART,
    )
