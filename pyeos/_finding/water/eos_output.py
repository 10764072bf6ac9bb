"""Finds the fields: the results of the equation of state that the files hold.

A variable's `Meaning` comes from the user's options, or else from the model's table, or else from
its CF name or usual name. A potential density may then take its reference pressure from an
attribute or a coordinate. A field that does not fit the grid is listed as unchecked, unless the
user named it.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..._core import InputError, MissingDataError, conversion, is_unit_of, suggestion
from ..._files.catalog import Catalog
from ..._files.series.window import load
from ..._files.variables.namelist import number
from ..._files.variables.stored import Stored
from ..._ocean.density.fields import QUANTITIES, SHORTHANDS, Field, Meaning
from ..._ocean.evidence import Assumption
from ..options import Options
from ..variables.candidates import variables_called
from ..variables.conventions import Conventions
from ..variables.files import Files

_IN_SITU_DENSITY = Meaning()
# CF's standard names come before plain names, so they decide for a variable that has both.
_CF_FIELDS = {
    "sea_water_density": _IN_SITU_DENSITY,
    "sea_water_potential_density": Meaning(p_ref=0.0),
    "sea_water_sigma_theta": SHORTHANDS["sigma0"],
    "sea_water_sigma_t": SHORTHANDS["sigma_t"],
    "speed_of_sound_in_sea_water": Meaning("sound_speed"),
    "density": _IN_SITU_DENSITY,
    "drho_dSA": Meaning("rho_SA"),
    "drho_dCT": Meaning("rho_CT"),
    **SHORTHANDS,
}
# Files of no known model may have these names and no standard name. Each pattern must match all of
# a name's letters and digits. Sea-Bird's software numbers its sensors 00 and 11.
_USUAL_NAMES = {
    "dens|density(00)?|(rho|dens|density)insitu|insitu(rho|dens|density)": _IN_SITU_DENSITY,
    "pden|pdens|pot(ential)?(rho|dens|density)": Meaning(p_ref=0.0),
    "sigma(theta|0)(00)?|sigtheta": SHORTHANDS["sigma0"],
    "sigmat(00)?|sigt": SHORTHANDS["sigma_t"],
    "sound(speed|velocity)|svel": Meaning("sound_speed"),
    **{f"sigma{k}(00)?": SHORTHANDS[f"sigma{k}"] for k in range(1, 5)},
}
# A name such as sigma2 states its reference pressure [dbar].
_P_REF_BY_NAME = {
    name: meaning.p_ref for name, meaning in SHORTHANDS.items() if meaning.p_ref is not None
}
# Models spell these kinds of unit in so many ways that an unknown spelling is not refused.
_FREELY_SPELLED_UNITS = "specific volume", "thermal expansion", "compressibility"


class FoundFields(NamedTuple):
    """The fields of one stream."""

    checkable: tuple[Field, ...] = ()  # The fields that are on the stream's grid
    why_unchecked: tuple[str, ...] = ()  # A sentence for each other field


def field_meanings(
    catalog: Catalog,
    conventions: Conventions,
    options: Options,
    model_fields: Mapping[str, Meaning],
) -> dict[str, Meaning]:
    """Return the meaning of each field in the files, with in-situ density first.

    An option overrules the model's table, `model_fields`, which overrules CF's names.
    """
    recognised = {
        name: meaning for name, meaning in model_fields.items() if name in catalog.variables
    }
    for cf_name, meaning in _CF_FIELDS.items():
        for name in variables_called(catalog, cf_name):
            if name not in conventions.not_fields.split():
                is_potential = meaning.p_ref is not None
                p_ref = _P_REF_BY_NAME.get(name, meaning.p_ref) if is_potential else None
                recognised.setdefault(name, replace(meaning, p_ref=p_ref))
    if not conventions.fields:
        recognised |= {
            name: meaning
            for pattern, meaning in _USUAL_NAMES.items()
            for name in variables_spelled(catalog, pattern)
            if name not in {*recognised, *options["fields"]}
            and "standard_name" not in catalog.attrs(name)
        }
    # A coordinate of density only labels the layers.
    recognised = {
        name: meaning for name, meaning in recognised.items() if not _is_coordinate(catalog, name)
    }

    by_option = dict(options["fields"])
    if (density := options.get("density")) is not None:
        # The named density keeps any offset that the model gives it, and displaces other densities.
        meaning = recognised.get(density, _IN_SITU_DENSITY)
        by_option = {density: meaning if meaning.in_situ_density else _IN_SITU_DENSITY, **by_option}
        recognised = {
            name: known_meaning
            for name, known_meaning in recognised.items()
            if not known_meaning.in_situ_density
        }
    meanings = recognised | by_option
    names = sorted(meanings, key=lambda name: not meanings[name].in_situ_density)
    return {name: meanings[name] for name in names}


def variables_spelled(catalog: Catalog, pattern: str) -> list[str]:
    """Return the variables whose letters and digits, in lower case, match a regular expression."""
    return [x for x in catalog.variables if re.fullmatch(pattern, re.sub(r"[\W_]", "", x.lower()))]


def _is_coordinate(catalog: Catalog, name: str) -> bool:
    return all(source.entries[name].dims == (name,) for source in catalog.variables[name])


def find_fields(
    files: Files, model_fields: Mapping[str, Meaning], derived_names: Collection[str]
) -> FoundFields:
    """Return the fields that are on the grid, and why each other field cannot be checked.

    A tolerance may also be given for any of `derived_names`.
    """
    options, fields, why_unchecked = files.options, [], []
    named_by_user = {*options["fields"], options.get("density")}
    meanings = field_meanings(files.catalog, files.conventions, options, model_fields)
    tolerances = options.get("tolerance", {})
    known = [*meanings, *derived_names]
    for name in tolerances.keys() - known:
        raise InputError(f"--tolerance names {name!r}, not a field; {suggestion(name, known)}")
    for name, meaning in meanings.items():
        try:
            # A wrong value may lie outside the valid range, and must still be checked.
            stored = replace(files.variable(name, needs_all_dims=True), has_valid_range=False)
        except MissingDataError as error:
            if name in named_by_user:
                raise
            why_unchecked.append(f"{name} is not checked: {error}")
            continue
        is_p_ref_settled = name in {*model_fields, *named_by_user, *_P_REF_BY_NAME}
        if meaning.p_ref is not None and not is_p_ref_settled:
            meaning = _with_labelled_p_ref(files, name, meaning)
        stored = _in_units_of_quantity(stored, meaning, options)
        text, added_tolerance = meaning.text, tolerances.get(name, 0.0)
        if added_tolerance:
            text += f"; --tolerance adds {added_tolerance:g} {QUANTITIES[meaning.quantity].units}"
        evidence = Assumption(name, text, Path(stored.path).name)
        fields.append(Field(stored, meaning, evidence, added_tolerance=added_tolerance))
    return FoundFields(tuple(fields), tuple(why_unchecked))


def _with_labelled_p_ref(files: Files, name: str, meaning: Meaning) -> Meaning:
    """Apply the reference pressure that a potential density has as an attribute or a coordinate."""
    attrs = files.catalog.attrs(name)
    if "reference_pressure" in attrs:
        p_ref = number(attrs["reference_pressure"], f"{name}:reference_pressure")
        return replace(meaning, p_ref=p_ref)
    encoding = files.catalog.entry(name).encoding  # xarray moves the attribute to here
    coordinates = str(attrs.get("coordinates", encoding.get("coordinates"))).split()
    for coordinate in variables_called(files.catalog, "reference_pressure"):
        if coordinate in coordinates:
            pressure = files.in_role(files.variable(coordinate), "pressure")
            return replace(meaning, p_ref=float(load(pressure).item()))
    return meaning


def _in_units_of_quantity(stored: Stored, meaning: Meaning, options: Options) -> Stored:
    """Return a field with the conversion that its units call for, unless it has a scale instead."""
    unit_kind, units, remedy = QUANTITIES[meaning.quantity].kind, stored.text("units"), ""
    if unit_kind == "density":
        units = options.get("density_units", units)
        remedy = ", or correct the label with --density-units"
    is_unknown_spelling = unit_kind in _FREELY_SPELLED_UNITS and not is_unit_of(units, unit_kind)
    if not unit_kind or meaning.scale != 1 or units == "none" or is_unknown_spelling:
        return stored
    try:
        return replace(stored, convert=conversion(units, unit_kind, stored.label))
    except ValueError as error:
        raise InputError(f"{error}{remedy}") from None
