"""MOM5's diagnostics and restarts, with its parameters in input.nml.

Recognition. The files have a name of MOM5's own, such as `st_ocean` or `eos_salinity`, or they have
a restart's `zaxis_1`, `temp` and `salt`.

Water. `temp` is Conservative Temperature, unless input.nml makes it potential. It may be in kelvin
under any label. With `eos_teos10`, which is the 48-term fit, `salt` is Preformed Salinity. The
equation is then given Absolute Salinity, which is `eos_salinity`, or `salt` times 1 + `fdelta`.
With the other equations salinity is Practical.

Vertical. The layers are placed by their thickness `dzt`, and the surface stretches all of them. In
pressure coordinates MOM5 conserves mass, and `rho_dzt` comes first. In a Boussinesq run, however,
`rho_dzt` is only rho0 times the thickness.

Pressure. The equation is given `press` of the step before, less `press_standard`. `pressure.py`
rebuilds that from what is written.
"""

from dataclasses import replace
from functools import partial

from ..._core import Conversion
from ..._files.catalog import Catalog
from ..._files.series.window import load, sample_values
from ..._files.variables.namelist import Group, read_group
from ..._files.variables.spellings import take_gregorian_as_proleptic
from ..._files.variables.stored import Stored
from ..._finding.assembly import assemble, possible_equations, selected_equation
from ..._finding.variables.conventions import ColumnConventions, Conventions
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.tracers import Kind, find_water, kind_of
from ..._ocean.bottom_pressure import BottomPressure
from ..._ocean.density.equations import Linear, equation
from ..._ocean.density.fields import Meaning
from ..._ocean.evidence import Constant, StandIn
from ..._ocean.run import Physics, Reported, Run
from ..._ocean.water.constants import PA_PER_DBAR
from ..._ocean.water.water import KELVIN_RANGE, Water
from .derived import derived_rules
from .pressure import pressure_recipe

_MIXED_STEPS = (
    "MOM5 divides its derivatives by the next step's denominator, so they cannot be checked "
    "exactly."
)
_DEFAULT_GRAVITY = 9.8  # [m/s2]
_DEFAULT_RHO0 = 1035.0  # [kg/m3]
_DEFAULT_POTRHO_PRESS = 2000.0  # The pressure of pot_rho [dbar]
_SECONDS_PER_DAY = 86400
_KELVIN_AT_0_DEGC = 273.15
_COLD_STEPS = 2  # A Boussinesq run that starts cold has rho0 for its density in this many steps.
_MIN_STEPS_IN_MEAN = 24  # A mean of unknown length is taken to have the steps of one day.
_FIELDS = {
    "rho": Meaning(),
    **{f"pot_rho_{k}": Meaning(p_ref=1000.0 * k) for k in range(5)},
    "pot_rho": Meaning(p_ref=_DEFAULT_POTRHO_PRESS),
    "thermal_expand": Meaning("alpha", why_mixed_steps=_MIXED_STEPS),
    "haline_contract": Meaning("beta", why_mixed_steps=_MIXED_STEPS),
    "drhodtheta": Meaning("rho_CT", why_mixed_steps=_MIXED_STEPS),
    "drhodsalinity": Meaning("rho_SA", why_mixed_steps=_MIXED_STEPS),
    "drhodpress": Meaning("rho_P", scale=PA_PER_DBAR, why_mixed_steps=_MIXED_STEPS),
    "sound_speed2": Meaning("sound_speed_squared", why_mixed_steps=_MIXED_STEPS),
}
CONVENTIONS = Conventions(
    "MOM5",
    dims={
        "T": "[Tt]ime",
        "Z": "st_ocean|zaxis_1",
        "Y": "yt_ocean|yaxis_1",
        "X": "xt_ocean|xaxis_1",
    },
    names={
        "temperature": "temp con_temp pot_temp",
        "salinity": "eos_salinity rho_salinity salt",
        "pressure": "press pressure_at_depth",
        "thickness": "dzt",
        "mass": "rho_dzt",
        "floor_depth": "ht",
        "deepest_level": "kmt",
        "surface_height": "eta_t sea_level",
        "bottom_pressure": "pbot_t",
        "surface_pressure": "patm_t",
        "latitude": "geolat_t",
        "longitude": "geolon_t",
        "area": "area_t",
    },
    fields=_FIELDS,
    not_roles="zeta",  # In MOM5 this holds the vertical grid, and not the surface.
    parameter_files=("input.nml",),
    grid_files=(
        "ocean_grid*.nc*",
        "ocean-2d-ht.nc",
        "ocean-2d-kmt.nc",
        "ocean-2d-geo*_t.nc",
        "ocean-2d-area_t.nc",
        "INPUT/ocean_vgrid.nc",
    ),
    restart_files=("*.res.nc*",),
    zero_is_land=True,
    set_by_parameters=("gravity", "rho0"),
    amend_catalog=lambda catalog: take_gregorian_as_proleptic(catalog.sources),
)


def recognise(catalog: Catalog) -> str | None:
    names = catalog.variables.keys()
    is_restart = {"zaxis_1", "temp", "salt"} <= names
    telling_names = {"st_ocean", "xt_ocean", "eos_salinity", "rho_salinity", "Fdelta"} & names
    return "the variables' names" if is_restart or telling_names else None


def describe(files: Files) -> Run:
    """Return the run, by the parameters in input.nml, or else by MOM5's defaults."""
    path = files.catalog.parameter_file("input.nml")
    density_nml, tempsalt_nml, parameters_nml, model_nml = (
        read_group(path, f"ocean_{name}_nml")
        for name in ("density", "tempsalt", "parameters", "model")
    )
    gravity = _constant(files, parameters_nml, "gravity", key="grav", default=_DEFAULT_GRAVITY)
    rho0 = _constant(files, parameters_nml, "rho0", key="rho0", default=_DEFAULT_RHO0)
    # The supergrid of ocean_vgrid.nc lists the depths of the interfaces and the levels in turn.
    zeta, supergrid = files.as_in_files("zeta"), None
    if zeta and list(zeta.sizes.values()) == [2 * files.grid.levels + 1]:
        supergrid = load(zeta)
        if files.vertical and not files.grid.bottom_first:
            interfaces = Stored.of(
                "zeta", [files.vertical], supergrid[::2], zeta.path, role="interface_height"
            )
            files = files.with_derived({"interface_height": interfaces})

    is_potential = tempsalt_nml.text("temperature_variable").lower().startswith("pot")
    prognostic = Kind("potential" if is_potential else "conservative", "input.nml")
    physics = _find_physics(density_nml, rho0.value, is_potential=is_potential)
    water = _find_water(files, physics, prognostic if density_nml else None)
    if water.salinity_kind == "preformed":
        physics = physics.refusing(
            f"{water.salinity.label} is Preformed Salinity, and the Absolute Salinity that MOM5 "
            "gave its equation was not written; add eos_salinity or fdelta to the diag_table"
        )
    is_converted = water.temperature.name != "temp" and water.temperature_kind != prognostic.kind
    if density_nml and is_converted:
        physics = physics.refusing(
            f"{water.temperature.label} is a copy that MOM5 converted by a polynomial of its own; "
            "add temp to the diag_table"
        )

    # In a run that carries one temperature, MOM5 makes the other by a polynomial of its own.
    is_copy = is_converted and bool(density_nml) and "temperature" not in files.options
    of_copy = StandIn(
        "water",
        f"{water.temperature.name!r} is a copy that MOM5 converted by a polynomial of its own",
        "0.05 m2/s2, or 5 mm",
        "Add temp to the diag_table",
    )

    recipe_maker = partial(
        pressure_recipe,
        water=water,
        physics=physics,
        press_standard=density_nml.number("press_standard", default=0),
        step_seconds=model_nml.number("dt_ocean", default=0),
        supergrid=supergrid,
    )
    in_pressure = model_nml.text("vertical_coordinate").lower() in ("pressure", "pstar", "psigma")
    # A run subtracts press_standard because its pressures hold the whole atmosphere.
    has_air = not density_nml or density_nml.number("press_standard", default=0) > 0
    order = ("thickness", "mass", "interface_height", "depth_bounds", "depth", "pressure")
    return assemble(
        files,
        water,
        find_position(files),
        physics,
        recipe_maker,
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            layer_order=("mass", *order) if in_pressure else order,
            stretches_layers=True,
            rho0=None if in_pressure else rho0,
            conserves_mass=in_pressure,
            reported=_find_reported(
                files, model_nml, parameters_nml, in_pressure=in_pressure, has_air=has_air
            ),
        ),
        fields=_FIELDS
        | {"pot_rho": Meaning(p_ref=density_nml.number("potrho_press", _DEFAULT_POTRHO_PRESS))},
        derived=derived_rules(files, water, gravity=gravity.value, supergrid=supergrid),
        stand_ins=[of_copy] if is_copy else [],
    )


def _find_reported(
    files: Files, model_nml: Group, parameters_nml: Group, *, in_pressure: bool, has_air: bool
) -> Reported:
    """Return MOM5's own bottom pressure, with what a check must allow for a cold start."""
    pressure = files.find_unless_ambiguous("bottom_pressure")
    if pressure is None:
        return Reported()
    step_seconds = model_nml.number("dt_ocean", default=0)
    rho0 = parameters_nml.number("rho0", _DEFAULT_RHO0)
    dbar_per_metre = rho0 * parameters_nml.number("grav", _DEFAULT_GRAVITY) / PA_PER_DBAR
    bottom_pressure = BottomPressure(pressure, may_hold_atmosphere=has_air, rho0_g=dbar_per_metre)
    if in_pressure or not pressure.averaged or len(files.times) != 1:
        return Reported(bottom_pressure)
    # The first mean may include the steps of a cold start.
    days_in_mean = files.first_usable("average_DT")
    if step_seconds and days_in_mean:
        steps_in_mean = load(days_in_mean).flat[0] * _SECONDS_PER_DAY / step_seconds
    else:
        steps_in_mean = _MIN_STEPS_IN_MEAN
    cold_share = min(_COLD_STEPS / steps_in_mean, 1)
    return Reported(
        replace(
            bottom_pressure, cold_start_share=cold_share, first_record=files.first_record_flag()
        )
    )


def _constant(files: Files, group: Group, name: str, *, key: str, default: float) -> Constant:
    source = group.source(key) if key in group else "MOM5's default"
    return files.constant(name, group.number(key, default), source)


def _find_physics(density_nml: Group, rho0: float, *, is_potential: bool) -> Physics:
    """Return the equation that input.nml selects, or every possible one."""
    alpha = density_nml.number("alpha_linear_eos", default=0.255)
    beta = density_nml.number("beta_linear_eos", default=0)
    by_switch = {
        "eos_teos10": equation("teos48"),
        "eos_preteos10": equation("jackett06" if is_potential else "jackett06_ct"),
        "eos_linear": Linear(constant=rho0, per_s=beta, per_t=-alpha),
    }
    switches_on = [switch for switch in by_switch if density_nml.is_true(switch)]
    if len(switches_on) == 1:
        return selected_equation(switches_on[0], "input.nml", by_switch[switches_on[0]])
    why = "input.nml selects none" if density_nml else "there is no input.nml"
    return possible_equations(
        why, *map(equation, ("jackett06_ct", "teos48", "jackett06", "linear"))
    )


def _find_water(files: Files, physics: Physics, prognostic: Kind | None) -> Water:
    """Return the water. `prognostic` is the kind of temperature that input.nml gives `temp`."""
    t, s = files.require("temperature"), files.require("salinity")
    kind_by_name = {"con_temp": "conservative", "pot_temp": "potential"}
    t_kind = Kind(kind_by_name[t.name], "its name") if t.name in kind_by_name else prognostic

    # The label of salt is the better guide, as eos_salinity is labelled absolute in every run.
    labelled = kind_of(files, "salinity", files.first_usable("salt") or s)
    is_teos10 = physics.fit is not None if physics.selected else labelled.kind != "practical"
    source = physics.evidence.source if physics.selected else labelled.source
    is_preformed = (
        s.name == "salt" and is_teos10 and (physics.selected or labelled.kind == "preformed")
    )
    fdelta = files.first_usable("fdelta", "Fdelta", needs_all_dims=True) if is_preformed else None
    if is_preformed and not fdelta:
        s_kind = Kind("preformed", source)
    else:
        s_kind = Kind("absolute" if is_teos10 else "practical", source)
    water = find_water(files, t_kind, s_kind)
    if fdelta:
        water = replace(water, anomaly_ratio=replace(fdelta, role="SA over salt, less 1"))

    if not t.convert.plus and "temperature_units" not in files.options and _holds_kelvin(t):
        kelvin = replace(
            t, convert=Conversion(plus=-_KELVIN_AT_0_DEGC), attrs={**t.attrs, "units": "K"}
        )
        water = replace(water, temperature=kelvin)
    return water


def _holds_kelvin(temperature: Stored) -> bool:
    """Return whether the values are in kelvin, which MOM5 may label as degC. Land may hold 0."""
    values = sample_values(temperature)
    is_kelvin = values > KELVIN_RANGE[0]
    return bool(is_kelvin.any() and (is_kelvin | (values == 0)).all())
