"""Finds the sea surface and the load on it, and says what kind each is.

The load is the pressure of air and ice on the water. Files may give it as sea pressure or with the
whole atmosphere, and only its values show which. They may give the surface as the top of the water,
or corrected for the load, and only its name shows which. If they give both of those surfaces, the
difference is the load, or whichever part of it has no variable of its own.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..._core import InputError
from ..._core.errors import OtherGridError, OtherQuantityError, UnitsError
from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.columns.surface import Load, Surface, SurfaceKind
from ..._ocean.evidence import Assumption, Constant
from ..._ocean.run import PART_OF_LOAD
from ..._ocean.water.constants import (
    AIR_PRESSURE_RANGE,
    ATMOSPHERE,
    MEAN_GRAVITY,
    METRES_PER_DBAR,
    PA_PER_DBAR,
)
from ..._ocean.water.water import Water
from ..variables.candidates import candidates_by_rank
from ..variables.conventions import CF_SURFACES, ColumnConventions, Role
from ..variables.files import Files
from .sampling import values_at_sea

_SURFACE_KINDS_IN_WORDS: Mapping[SurfaceKind, str] = {
    "actual": "the top of the water",
    "corrected": "the top of the water, plus the load as a height",
    "dynamic": "the top of the water, plus the load as a height, less its global mean",
    "unknown": "taken as the top of the water",
}
_KINDS_CORRECTED_FOR_LOAD = ("corrected", "dynamic")
# Beside any of these, SSH is ECCO's, which unlike that of other models is corrected for the load.
_NAMES_OF_ECCO = {"ETAN", "SSHNOIBC", "sIceLoad"}
_HEAVIEST_SEA_ICE = 6.0  # The weight of some 6.5 m of ice [dbar]
# Ice that happens to weigh about an atmosphere covers less of the sea than this share.
_MAX_SHARE_OF_ICE_LIKE_AIR = 0.25


def _zero_is_fill(variable: Stored) -> bool:
    """Return whether a variable's fill value is 0, so that its true zeros read as missing."""
    entry = next(iter(variable.pieces.values()))
    fill = {**entry.encoding, **entry.attrs}.get("_FillValue")
    return fill is not None and bool(np.all(fill == 0)) and entry.dtype.kind == "f"


def find_load(
    files: Files,
    water: Water,
    gravity: Constant | None,
    rho0: Constant | None,
    rules: ColumnConventions,
) -> Load | None:
    """Return the pressure on the sea surface: one variable, or else the sum of its parts."""
    total = _find_total_load(files)
    derived: Load | None = None
    if total or "surface_pressure" in files.options:
        possible_parts = [total]
    else:
        sea_ice = files.find_noting_unusable("ice_mass") if rules.feels_sea_ice else None
        masses = filter(None, (sea_ice, files.find_noting_unusable("shelf_mass")))
        g = gravity.value if gravity else MEAN_GRAVITY
        weights = [mass.scaled(times=g, over=PA_PER_DBAR) for mass in masses]
        possible_parts = [*weights, rules.air_pressure]
        if pair := _surfaces_apart_by_absent_load(files, rules, has_ice=sea_ice is not None):
            derived = _load_between(*pair, _metres_per_dbar(gravity, rho0))
    # The load has one line among a report's assumptions, so its parts have no roles of their own.
    parts = tuple(replace(part, role="") for part in possible_parts if part)
    if not parts:
        return derived

    if kind := files.options.get("surface_pressure_kind"):
        is_absolute, source = kind == "absolute", "--surface-pressure-kind"
    elif part_with_air := total or rules.air_pressure:
        is_absolute = _holds_atmosphere(files, water, part_with_air)
        source = "its values in open water"
    else:
        is_absolute, source = False, "the files"
    text = " + ".join(part.name for part in parts)
    if derived:
        text, parts = f"{text} + {derived.evidence.value}", (*parts, *derived.parts)
    text += f", less an atmosphere of {ATMOSPHERE} dbar" if is_absolute else ""
    return Load(
        parts,
        Assumption("surface pressure", text, source),
        whole_atmosphere=is_absolute,
        zero_is_fill=all(map(_zero_is_fill, parts)),
        uses_rho0=derived is not None,
    )


def _metres_per_dbar(gravity: Constant | None, rho0: Constant | None) -> float:
    """Return the height by which a model's surface is corrected for each dbar of load."""
    g = gravity.value if gravity else MEAN_GRAVITY
    return PA_PER_DBAR / (rho0.value * g) if rho0 else METRES_PER_DBAR


def _surfaces_apart_by_absent_load(
    files: Files, rules: ColumnConventions, *, has_ice: bool
) -> tuple[Stored, Stored] | None:
    """Return a higher and a lower surface, which differ by the part of the load that is absent."""
    if "surface_height_kind" in files.options or rules.in_pressure:
        return None
    by_name = {surface.name: surface for surface in files.find_all("surface_height")}
    pair = _names_apart(files, rules, list(by_name), has_ice=has_ice)
    unusable = _why_surfaces_unusable(files)
    # If a surface that cannot be read would have given more of the load, the user must be told.
    better_pair = _names_apart(files, rules, [*by_name, *unusable], has_ice=has_ice) or ()
    holds_load = not any(_kind_by_name(files, name) == "actual" for name in by_name)
    for name in better_pair:
        if name in unusable and not holds_load:
            files.note_unused(PART_OF_LOAD, unusable[name])
    return (by_name[pair[0]], by_name[pair[1]]) if pair else None


def _why_surfaces_unusable(files: Files) -> dict[str, InputError]:
    """Return why each surface of the output cannot be read, such as that it lacks some records."""
    return {
        name: error
        for name, error in files.reasons_against("surface_height").items()
        if not isinstance(error, OtherGridError | OtherQuantityError)
        and any(source.is_restart == files.is_restart for source in files.catalog.variables[name])
    }


def _names_apart(
    files: Files, rules: ColumnConventions, names: list[str], *, has_ice: bool
) -> tuple[str, str] | None:
    """Return the two of some surfaces that `_surfaces_apart_by_absent_load` describes."""
    without_air = rules.surface_without_air if rules.surface_without_air in names else None
    actual, corrected = (
        next((x for x in names if x != without_air and _kind_by_name(files, x) == kind), None)
        for kind in ("actual", "corrected")
    )
    lacks_ice = rules.feels_sea_ice and not has_ice
    # From the lowest up, the surfaces differ by the ice and then by the air.
    lower = actual if lacks_ice else without_air
    higher = without_air if rules.air_pressure else corrected or without_air
    return (higher, lower) if higher and lower and higher != lower else None


def _load_between(higher: Stored, lower: Stored, metres_per_dbar: float) -> Load:
    """Return the load that is the weight of the water between two surfaces."""
    parts = higher.scaled(over=metres_per_dbar), lower.scaled(times=-1, over=metres_per_dbar)
    text = f"rho0 g ({higher.name} - {lower.name})"
    return Load(
        tuple(replace(part, role="") for part in parts),
        Assumption("surface pressure", text, "derived from two surfaces"),
        zero_is_fill=all(map(_zero_is_fill, parts)),
        uses_rho0=True,
    )


def _find_total_load(files: Files) -> Stored | None:
    """Return the variable that holds the whole load. All candidates must agree, of any rank."""
    role: Role = "surface_pressure"
    total = files.find_noting_unusable(role)
    if total and role not in files.options:
        total = files.choose(role, files.find_all(role))
    if isinstance(reason := files.why_unusable(role), UnitsError):
        raise InputError(f"{reason}, or leave it out with --surface-pressure none")
    # An unusable load of 0 is no loss. The initial file beside most MOM6 output has one.
    if reason and not _has_nonzero_load(files):
        files.unused.pop(role, None)
    return total


def _has_nonzero_load(files: Files) -> bool:
    """Return whether a sample of any candidate for the load, usable or not, is other than 0."""
    ranks = candidates_by_rank(files.catalog, files.conventions, "surface_pressure")
    candidates = (files.as_in_files(name) for rank in ranks for name in rank)
    return any(sample_values(load).any() for load in candidates if load)


def _holds_atmosphere(files: Files, water: Water, load: Stored) -> bool:
    """Return whether the least load, which is the load on open water, is about an atmosphere."""
    values = values_at_sea(files, water, load)
    values = values[~np.isnan(values)]
    if not len(values):
        return False
    least = values.min()
    if abs(least - ATMOSPHERE) < AIR_PRESSURE_RANGE:
        return True
    # Light loads beside many of about an atmosphere suggest that only some values hold the air.
    share_like_air = (abs(values - ATMOSPHERE) < AIR_PRESSURE_RANGE).mean()
    is_mixed = least < _HEAVIEST_SEA_ICE and share_like_air > _MAX_SHARE_OF_ICE_LIKE_AIR
    # A least load in this range is too heavy for sea ice alone, but may be air with some ice.
    is_in_between = _HEAVIEST_SEA_ICE < least < ATMOSPHERE + _HEAVIEST_SEA_ICE
    if is_mixed or is_in_between:
        raise InputError(
            f"{load.label} ranges {least:.4g} to {values.max():.4g} dbar, so it is not clear "
            "whether it holds the whole atmosphere; say with --surface-pressure-kind"
        )
    return False


def _kind_by_name(files: Files, name: str) -> SurfaceKind | None:
    """Return the kind of surface that a name stands for, in this model or else in most."""
    if name in files.conventions.surfaces:
        return files.conventions.surfaces[name]
    if name == "SSH" and _NAMES_OF_ECCO & files.catalog.variables.keys():
        return "corrected"
    return CF_SURFACES.get(name)


def _kind_of_surface(files: Files, variable: Stored) -> tuple[SurfaceKind, str]:
    """Return the kind of a variable for the sea surface, and the evidence for that kind."""
    if "surface_height_kind" in files.options:
        return files.options["surface_height_kind"], "--surface-height-kind"
    if kind := _kind_by_name(files, variable.name):
        is_models = variable.name in files.conventions.surfaces
        return kind, f"{files.conventions.model}'s source" if is_models else "its name"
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
    """Return the sea surface. An actual surface is preferred to one that is corrected for load."""
    variable = files.find_noting_unusable("surface_height")
    if variable is None:
        return None
    is_named = "surface_height" in files.options
    kind, source = _kind_of_surface(files, variable)
    if kind in _KINDS_CORRECTED_FOR_LOAD and not is_named:
        for candidate in files.find_all("surface_height"):
            candidate_kind, candidate_source = _kind_of_surface(files, candidate)
            if candidate_kind == "actual":
                variable, kind, source = candidate, candidate_kind, candidate_source
                break

    corrected_for = load if kind in _KINDS_CORRECTED_FOR_LOAD else None
    if corrected_for and variable.name == rules.surface_without_air:
        # The air is a variable of its own, or else lies between this surface and another.
        air = [rules.air_pressure] if rules.air_pressure else files.find_all("surface_height")
        names_of_air = {part.name for part in air}
        ice = tuple(part for part in corrected_for.parts if part.name not in names_of_air)
        corrected_for = replace(corrected_for, parts=ice, whole_atmosphere=False) if ice else None
    return Surface(
        variable,
        kind,
        Assumption("surface height is", _SURFACE_KINDS_IN_WORDS[kind], source),
        under_ice=rules.under_ice if kind == "actual" else "by_value",
        corrected_for=corrected_for,
        metres_per_dbar=_metres_per_dbar(gravity, rho0),
        averaged=rules.averaged_surface and not is_named,
        zero_is_fill=_zero_is_fill(variable),
    )
