"""MOM5: its input.nml, diagnostics and restarts."""

from dataclasses import replace
from functools import partial

from ..._core import Conversion
from ..._files.catalog import Catalog
from ..._files.series.window import load, sample_values
from ..._files.variables.namelist import Group, read_group
from ..._files.variables.stored import Stored
from ..._finding.assembly import assemble, possible_equations, selected_equation
from ..._finding.variables.conventions import ColumnConventions, Conventions
from ..._finding.variables.files import Files
from ..._finding.water.geography import find_position
from ..._finding.water.tracers import Kind, find_water, kind_of
from ..._ocean.density.equations import Linear, equation
from ..._ocean.density.fields import Meaning
from ..._ocean.evidence import Constant
from ..._ocean.run import BottomPressure, Physics, Reported, Run
from ..._ocean.water.water import KELVIN_RANGE, Water
from .pressure import pressure_recipe

_MIXED = (
    "MOM5 divides its derivatives by the next step's denominator, so they cannot be checked "
    "exactly."
)
_FEWEST_STEPS = 24  # In a mean of unknown length: those of a day
_FIELDS = {
    "rho": Meaning(),
    **{f"pot_rho_{k}": Meaning(p_ref=1000.0 * k) for k in range(5)},
    "pot_rho": Meaning(p_ref=2000.0),
    "thermal_expand": Meaning("alpha", mixed_steps=_MIXED),
    "haline_contract": Meaning("beta", mixed_steps=_MIXED),
    "drhodtheta": Meaning("rho_CT", mixed_steps=_MIXED),
    "drhodsalinity": Meaning("rho_SA", mixed_steps=_MIXED),
    "drhodpress": Meaning("rho_P", scale=1e4, mixed_steps=_MIXED),
    "sound_speed2": Meaning("sound_speed_squared", mixed_steps=_MIXED),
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
    not_roles="zeta",  # The depths of its vertical grid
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
)


def recognise(catalog: Catalog) -> str | None:
    names = catalog.variables.keys()
    restart = {"zaxis_1", "temp", "salt"} <= names
    known = restart or {"st_ocean", "xt_ocean", "eos_salinity", "rho_salinity", "Fdelta"} & names
    return "the variables' names" if known else None


def describe(files: Files) -> Run:
    path = files.catalog.parameter_file("input.nml")
    density, tracers, constants, model = (
        read_group(path, f"ocean_{name}_nml")
        for name in ("density", "tempsalt", "parameters", "model")
    )
    gravity = _constant(files, constants, "gravity", "grav", 9.8)
    rho0 = _constant(files, constants, "rho0", "rho0", 1035.0)
    # The vertical grid file lists interfaces and levels in turn.
    supergrid, levels = files.as_in_files("zeta"), None
    if supergrid and list(supergrid.sizes.values()) == [2 * files.grid.levels + 1]:
        levels = load(supergrid)
        if files.vertical and not files.grid.bottom_first:
            faces = Stored.of("zeta", [files.vertical], levels[::2], supergrid.path)
            files = files.with_derived(
                {"interface_height": replace(faces, role="interface_height")}
            )

    potential = tracers.text("temperature_variable").lower().startswith("pot")
    prognostic = Kind("potential" if potential else "conservative", "input.nml")
    physics = _physics(density, potential, rho0.value)
    water = _water(files, physics, prognostic if density else None)
    if water.salinity_kind == "preformed":
        physics = physics.refusing(
            f"{water.salinity.label} is Preformed Salinity, and the Absolute Salinity that MOM5 "
            "gave its equation was not written; add eos_salinity or fdelta to the diag_table"
        )
    if density and water.temperature.name != "temp" and water.temperature_kind != prognostic.kind:
        physics = physics.refusing(
            f"{water.temperature.label} is a copy that MOM5 converted by a polynomial of its own; "
            "add temp to the diag_table"
        )
    standard, step = density.number("press_standard", 0), model.number("dt_ocean", 0)
    in_pressure = model.text("vertical_coordinate").lower() in ("pressure", "pstar", "psigma")
    order = ("thickness", "mass", "interface_height", "depth_bounds", "depth", "pressure")
    return assemble(
        files,
        water,
        find_position(files),
        physics,
        partial(pressure_recipe, water, physics, standard, step, levels),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            ("mass", *order) if in_pressure else order,
            stretch=True,
            rho0=None if in_pressure else rho0,
            conserves_mass=in_pressure,
            reported=_reported(files, model, constants, in_pressure),
        ),
        fields=_FIELDS | {"pot_rho": Meaning(p_ref=density.number("potrho_press", 2000))},
    )


def _reported(files: Files, model: Group, constants: Group, in_pressure: bool) -> Reported:
    pressure = files.find_if_clear("bottom_pressure")
    if pressure is None:
        return Reported()
    times, step = files.times, model.number("dt_ocean", 0)
    weight = constants.number("rho0", 1035) * constants.number("grav", 9.8) / 1e4
    if in_pressure or not pressure.averaged or len(times) != 1:
        return Reported(BottomPressure(pressure, weight=weight))
    # A Boussinesq run that starts cold has rho0 for its density in the first two steps.
    lengths = files.first_usable("average_DT")
    steps = load(lengths).flat[0] * 86400 / step if step and lengths else _FEWEST_STEPS
    share, first = min(2 / steps, 1), files.first_record_flag()
    return Reported(BottomPressure(pressure, weight=weight, cold_start=share, first_record=first))


def _constant(files: Files, group: Group, name: str, key: str, default: float) -> Constant:
    source = group.source(key) if key in group else "MOM5's default"
    return files.constant(name, group.number(key, default), source)


def _physics(density: Group, potential: bool, rho0: float) -> Physics:
    jackett = equation("jackett06" if potential else "jackett06_ct")
    alpha, beta = density.number("alpha_linear_eos", 0.255), density.number("beta_linear_eos", 0)
    known = {
        "eos_teos10": equation("teos48"),
        "eos_preteos10": jackett,
        "eos_linear": Linear(constant=rho0, per_s=beta, per_t=-alpha),
    }
    chosen = [key for key in known if density.is_true(key)]
    if len(chosen) == 1:
        return selected_equation(chosen[0], "input.nml", known[chosen[0]])
    why = "input.nml selects none" if density else "there is no input.nml"
    return possible_equations(
        why, *map(equation, ("jackett06_ct", "teos48", "jackett06", "linear"))
    )


def _water(files: Files, physics: Physics, prognostic: Kind | None) -> Water:
    t, s = files.require("temperature"), files.require("salinity")
    by_name = {"con_temp": "conservative", "pot_temp": "potential"}
    temperature = Kind(by_name[t.name], "its name") if t.name in by_name else prognostic
    # eos_salinity is labelled absolute whatever the equation.
    labelled = kind_of(files, "salinity", files.first_usable("salt") or s)
    teos = physics.fit is not None if physics.selected else labelled.kind != "practical"
    source = physics.evidence.source if physics.selected else labelled.source
    preformed = s.name == "salt" and teos and (physics.selected or labelled.kind == "preformed")
    ratio = files.first_usable("fdelta", "Fdelta", whole=True) if preformed else None
    kind = "preformed" if preformed and not ratio else "absolute" if teos else "practical"
    water = find_water(files, temperature, Kind(kind, source))
    if ratio:
        water = replace(water, anomaly_ratio=replace(ratio, role="SA over salt, less 1"))
    if not t.convert.plus and "temperature_units" not in files.options:
        values = sample_values(t)
        in_kelvin = values > KELVIN_RANGE[0]  # MOM5 may label kelvin as degC
        if in_kelvin.any() and (in_kelvin | (values == 0)).all():
            kelvin = replace(t, convert=Conversion(plus=-273.15), attrs={**t.attrs, "units": "K"})
            water = replace(water, temperature=kelvin)
    return water
