"""Finds the sea surface and the load on it, and says what kind each is."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..._core import InputError
from ..._core.errors import UnitsError
from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.columns.surface import Load, Surface, SurfaceKind
from ..._ocean.evidence import Assumption, Constant
from ..._ocean.water.constants import (
    AIR_PRESSURE_RANGE,
    ATMOSPHERE,
    MEAN_GRAVITY,
    METRES_PER_DBAR,
    PA_PER_DBAR,
)
from ..._ocean.water.water import Water
from ..variables.candidates import candidates_by_rank
from ..variables.conventions import CF_SURFACES, ColumnConventions
from ..variables.files import Files
from .sampling import values_at_sea

_KINDS: Mapping[SurfaceKind, str] = {
    "actual": "the top of the water",
    "corrected": "the top of the water, plus the load as a height",
    "dynamic": "the top of the water, plus the load as a height, less its global mean",
    "unknown": "taken as the top of the water",
}
_HEAVIEST_SEA_ICE = 6.0  # Some 6.5 m of it [dbar]
_RARE = 0.25  # Sea ice that weighs an atmosphere covers less of the sea than this


def _zero_is_fill(variable: Stored) -> bool:
    entry = next(iter(variable.pieces.values()))
    fill = {**entry.encoding, **entry.attrs}.get("_FillValue")
    return fill is not None and bool(np.all(fill == 0)) and entry.dtype.kind == "f"


def find_load(
    files: Files, water: Water, gravity: Constant | None, rules: ColumnConventions
) -> Load | None:
    """Return the pressure on the sea surface."""
    whole = files.find_unique("surface_pressure")
    if isinstance(reason := files.why_unusable("surface_pressure"), UnitsError):
        raise InputError(f"{reason}, or leave it out with --surface-pressure none")
    if reason and not _is_ever_nonzero(files):  # As in the initial file beside most MOM6 output
        files.unused.pop("surface_pressure", None)
    if whole or "surface_pressure" in files.options:
        parts = [whole]
    else:
        ice = files.find_or_note("ice_mass") if rules.feels_sea_ice else None
        g = gravity.value if gravity else MEAN_GRAVITY
        weights = (x and x.scaled(g, PA_PER_DBAR) for x in (ice, files.find_or_note("shelf_mass")))
        parts = [*weights, rules.air_pressure]
    found = tuple(part for part in parts if part)
    if not found:
        return None
    if kind := files.options.get("surface_pressure_kind"):
        absolute, source = kind == "absolute", "--surface-pressure-kind"
    elif air := whole or rules.air_pressure:
        absolute, source = _holds_atmosphere(files, water, air), "its values in open water"
    else:
        absolute, source = False, "the files"
    text = " + ".join(part.name for part in found)
    text += f", less an atmosphere of {ATMOSPHERE} dbar" if absolute else ""
    found = tuple(replace(part, role="") for part in found)
    evidence = Assumption("surface pressure", text, source)
    return Load(found, evidence, absolute, all(map(_zero_is_fill, found)))


def _is_ever_nonzero(files: Files) -> bool:
    """Return whether a variable for the load is other than 0, at whatever times it has."""
    ranks = candidates_by_rank(files.catalog, files.conventions, "surface_pressure")
    names = (name for rank in ranks for name in rank)
    return any(sample_values(x).any() for x in map(files.as_in_files, names) if x)


def _holds_atmosphere(files: Files, water: Water, load: Stored) -> bool:
    """Return whether the least load, which is that on open water, is about an atmosphere."""
    values = values_at_sea(files, water, load)
    values = values[~np.isnan(values)]
    if not len(values):
        return False
    as_air, least = abs(values - ATMOSPHERE) < AIR_PRESSURE_RANGE, values.min()
    if abs(least - ATMOSPHERE) < AIR_PRESSURE_RANGE:
        return True
    # If both light loads and many of an atmosphere occur, only some of the load holds the air.
    mixed = least < _HEAVIEST_SEA_ICE and as_air.mean() > _RARE
    if mixed or _HEAVIEST_SEA_ICE < least < ATMOSPHERE + _HEAVIEST_SEA_ICE:
        raise InputError(
            f"{load.label} ranges {least:.4g} to {values.max():.4g} dbar, so it is not clear "
            "whether it holds the whole atmosphere; say with --surface-pressure-kind"
        )
    return False


def kind_of_surface(files: Files, variable: Stored) -> tuple[SurfaceKind, str]:
    """Return what a variable for the sea surface is, and what says so."""
    if "surface_height_kind" in files.options:
        return files.options["surface_height_kind"], "--surface-height-kind"
    if variable.name in files.conventions.surfaces:
        return files.conventions.surfaces[variable.name], f"{files.conventions.model}'s source"
    if variable.name in CF_SURFACES:
        return CF_SURFACES[variable.name], "its name"
    if "surface_height" in files.options:
        return "actual", "--surface-height"
    return "unknown", "nothing says; --surface-height-kind does"


def find_surface(
    files: Files,
    load: Load | None,
    gravity: Constant | None,
    rho0: Constant | None,
    rules: ColumnConventions,
) -> Surface | None:
    """Return the sea surface. An actual one comes before any other."""
    variable = files.find_or_note("surface_height")
    if variable is None:
        return None
    kind, source = kind_of_surface(files, variable)
    if kind in ("corrected", "dynamic") and "surface_height" not in files.options:
        others = files.find_all("surface_height")
        variable = next((x for x in others if kind_of_surface(files, x)[0] == "actual"), variable)
        kind, source = kind_of_surface(files, variable)
    corrected_for = load if kind in ("corrected", "dynamic") else None
    if corrected_for and rules.air_pressure and variable.name == rules.without_air:
        parts = tuple(x for x in corrected_for.parts if x.key != rules.air_pressure.key)
        corrected_for = (
            replace(corrected_for, parts=parts, whole_atmosphere=False) if parts else None
        )
    g = gravity.value if gravity else MEAN_GRAVITY
    return Surface(
        variable,
        kind,
        Assumption("surface height is", _KINDS[kind], source),
        rules.under_ice if kind == "actual" else "by_value",
        corrected_for,
        PA_PER_DBAR / (rho0.value * g) if rho0 else METRES_PER_DBAR,
        rules.averaged_surface and "surface_height" not in files.options,
        _zero_is_fill(variable),
    )
