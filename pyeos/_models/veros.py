"""Veros, whose snapshots and averages carry the run's settings as JSON in an attribute.

Recognition. A file has the attribute `veros_version`, or else `prho` on Veros's axes. Only its name
shows that it holds averages.

Water. With the 48-term fit, the tracers are Conservative Temperature and Absolute Salinity. With
any other equation they are potential and Practical. Both densities are written less 1024 kg/m3,
whatever `rho_0` is. `prho` is one step ahead of the tracers.

Vertical. The depth levels run from the bottom up, and `dzt` is their thickness.

Pressure. The equation is given the level's depth in metres, as if it were dbar.

Derived variables. `p_hydro` is summed from `rho`, from each level to the next. `Nsqr` compares each
cell with the water above, brought down to the cell's pressure.
"""

import json
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from .._core import InputError
from .._files.catalog import Catalog
from .._files.variables.namelist import number
from .._finding.areas.metrics import StatedMetrics, coriolis_variable, stated_widths
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.derived import Rule, require, written_density
from .._finding.water.geography import find_position
from .._finding.water.tracers import Kind, find_water, kinds_of_model
from .._ocean.density import vallis
from .._ocean.density.equations import Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.derived.hydrostatic import Hydrostatic
from .._ocean.derived.spacing import Spacing
from .._ocean.derived.stratification import Displaced
from .._ocean.run import Reported, Run
from .._ocean.water.position import Position

_DENSITY_OFFSET = 1024.0  # Veros subtracts this from density, whatever rho_0 is [kg/m3].
_DEFAULT_RHO0 = 1024  # [kg/m3]
_DEFAULT_GRAVITY = 9.81  # [m/s2]
_TEOS10_TYPE = 5
# The equation for each value of eq_of_state_type.
_EQUATIONS = {
    1: Linear.about(
        vallis.RHO0,
        s=vallis.S0,
        t=vallis.T0,
        per_s=vallis.HALINE_CONTRACTION * vallis.RHO0,
        per_t=-vallis.THERMAL_EXPANSION * vallis.RHO0,
    ),
    2: vallis.Vallis("vallis_no_depth", has_depth=False),
    3: vallis.Vallis(),
    4: vallis.Vallis("vallis_temperature", has_depth=False, has_salinity=False),
    _TEOS10_TYPE: equation("teos48"),
}
_STEP_AHEAD = "Veros's prho is a step ahead of temp and salt, so it cannot be checked exactly."


def _mark_means(catalog: Catalog) -> None:
    for source in catalog.sources:
        source.averaged = ".averages." in source.name or source.averaged


CONVENTIONS = Conventions(
    "Veros",
    dims={"T": "Time", "Z": "zt"},
    names={
        "temperature": "temp",
        "salinity": "salt",
        "thickness": "dzt",
        "surface_height": "ssh",
        "latitude": "yt",
        "longitude": "xt",
        "area": "area_t",
    },
    fields={
        "rho": Meaning(offset=_DENSITY_OFFSET),
        "prho": Meaning(p_ref=0.0, offset=_DENSITY_OFFSET, why_stale=_STEP_AHEAD),
    },
    not_fields="beta",
    bottom_first=True,
    set_by_parameters=("water", "gravity"),
    amend_catalog=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(
        lambda file: "veros_version" in file.attrs or {"prho", "zt", "yt"} <= file.entries.keys()
    )


def describe(files: Files) -> Run:
    """Return the run, by the settings in its attribute `setup_settings`."""
    source = f"setup_settings in {Path(files.lead.path).name}"
    try:
        settings = dict(json.loads(str(files.attribute("setup_settings") or "{}")))
    except (ValueError, TypeError, RecursionError):
        raise InputError(
            f"{files.lead.path}: its setup_settings are not valid JSON; copy it again"
        ) from None
    physics = possible_equations("there are no setup_settings", *_EQUATIONS.values())
    kinds: tuple[Kind | None, Kind | None] = None, None  # Without settings, the labels decide.
    if "eq_of_state_type" in settings:
        choice = int(number(settings["eq_of_state_type"], source))
        equations = [_EQUATIONS[choice]] if choice in _EQUATIONS else []
        physics = selected_equation(f"eq_of_state_type={choice}", source, *equations)
        kinds = kinds_of_model(source, teos10=choice == _TEOS10_TYPE)
    gravity = files.constant(
        "gravity", number(settings.get("grav", _DEFAULT_GRAVITY), source), source
    )
    rho0 = files.constant("rho0", number(settings.get("rho_0", _DEFAULT_RHO0), source), source)
    return assemble(
        files,
        find_water(files, *kinds),
        find_position(files, cartesian=settings.get("coord_degree") is False),
        physics,
        lambda recipes: recipes.make("depth_as_dbar", "Veros's rule"),
        gravity=gravity,
        rho0=rho0,
        columns=ColumnConventions(
            has_whole_cells=True,
            reported=Reported(water_depth=files.first_usable("ht", static=True)),
        ),
        derived=_derived_rules(files, gravity.value, rho0.value, has_settings=bool(settings)),
        metrics=partial(_stated_metrics, settings=settings, source=source),
    )


def _stated_metrics(
    files: Files, position: Position, *, settings: dict[str, Any], source: str
) -> StatedMetrics:
    """Return the metrics. A setup gives f in its own code, so only `coriolis_t` can show it."""
    is_whole = settings.get("nx") == files.lead.sizes.get("xt")
    stated = StatedMetrics(
        source=source,
        coriolis=coriolis_variable(files, "coriolis_t"),
        rotation_rate=number(settings["omega"], source) if "omega" in settings else None,
        radius=number(settings["radius"], source) if "radius" in settings else None,
        periodic="X" if settings.get("enable_cyclic_x") and is_whole else "",
        advice="add coriolis_t to the output",
    )
    if not position.is_cartesian:
        return stated
    widths = stated_widths(files, "dxt", "dyt")
    return replace(stated, x=widths.x, y=widths.y, source=widths.source)


def _derived_rules(
    files: Files, gravity: float, rho0: float, *, has_settings: bool
) -> dict[str, Rule]:
    """Return the rule of each derived variable."""

    def spacing() -> Spacing:
        require(has_settings, "gravity and rho_0 are in setup_settings, which the files lack")
        return Spacing(files.require("thickness"), files.require("depth"), by_levels=True)

    def potential() -> Hydrostatic:
        return Hydrostatic("potential", written_density(files, "rho"), spacing(), gravity, rho0)

    return {"p_hydro": Rule(potential), "Nsqr": Rule(lambda: Displaced(spacing(), gravity / rho0))}
