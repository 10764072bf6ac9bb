"""Veros: its snapshots and averages, which carry their own settings."""

import json
from pathlib import Path

from .._core import InputError
from .._files.catalog import Catalog
from .._files.variables.namelist import number
from .._finding.assembly import assemble, possible_equations, selected_equation
from .._finding.variables.conventions import ColumnConventions, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.tracers import Kind, find_water, usual_kinds
from .._ocean.density.equations import Linear, equation
from .._ocean.density.fields import Meaning
from .._ocean.run import Reported, Run

_REFERENCE = 1024.0  # Of its density, whatever rho_0 is [kg/m3]
_ALPHA, _BETA = 1.67e-4 * _REFERENCE, 0.78e-3 * _REFERENCE
_EQUATIONS = {
    1: Linear.about(_REFERENCE, 35, 283 - 273.15, _BETA, -_ALPHA),
    5: equation("teos48"),
}
_AHEAD = "Veros's prho is a step ahead of temp and salt, so it cannot be checked exactly."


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
        "rho": Meaning(offset=_REFERENCE),
        "prho": Meaning(p_ref=0.0, offset=_REFERENCE, stale=_AHEAD),
    },
    not_fields="beta",
    bottom_first=True,
    amend=_mark_means,
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(lambda file: "veros_version" in file.attrs)


def describe(files: Files) -> Run:
    where = f"setup_settings in {Path(files.lead.path).name}"
    try:
        settings = dict(json.loads(str(files.attribute("setup_settings") or "{}")))
    except (ValueError, TypeError, RecursionError):
        raise InputError(
            f"{files.lead.path}: its setup_settings are not valid JSON; copy it again"
        ) from None
    physics = possible_equations("there are no setup_settings", *_EQUATIONS.values())
    kinds: tuple[Kind | None, Kind | None] = None, None
    if "eq_of_state_type" in settings:
        choice = int(number(settings["eq_of_state_type"], where))
        known = [_EQUATIONS[choice]] if choice in _EQUATIONS else []
        physics = selected_equation(f"eq_of_state_type={choice}", where, *known)
        kinds = usual_kinds(where, teos10=choice == 5)
    return assemble(
        files,
        find_water(files, *kinds),
        find_position(files, cartesian=settings.get("coord_degree") is False),
        physics,
        lambda recipes: recipes.make("depth_as_dbar", "Veros's rule"),
        gravity=files.constant("gravity", number(settings.get("grav", 9.81), where), where),
        rho0=files.constant("rho0", number(settings.get("rho_0", 1024), where), where),
        columns=ColumnConventions(
            reported=Reported(water_depth=files.first_usable("ht", static=True))
        ),
    )
