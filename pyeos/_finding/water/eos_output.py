"""Finds the results of the equation of state that the files hold."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from ..._core import InputError, MissingDataError, conversion, is_unit_of
from ..._files.catalog import Catalog
from ..._files.series.window import load
from ..._files.variables.namelist import number
from ..._ocean.density.fields import QUANTITIES, SHORTHANDS, Field, Meaning
from ..._ocean.evidence import Assumption
from ..options import Options
from ..variables.candidates import named
from ..variables.conventions import Conventions
from ..variables.files import Files

_CF_FIELDS = {
    "sea_water_density": Meaning(),
    "sea_water_potential_density": Meaning(p_ref=0.0),
    "sea_water_sigma_theta": SHORTHANDS["sigma0"],
    "speed_of_sound_in_sea_water": Meaning("sound_speed"),
    "density": Meaning(),
    "drho_dSA": Meaning("rho_SA"),
    "drho_dCT": Meaning("rho_CT"),
    **SHORTHANDS,
}
# The names that state a reference pressure.
_SIGMAS = {name: x.p_ref for name, x in SHORTHANDS.items() if x.p_ref is not None}
_FREELY_SPELLED = "specific volume", "thermal expansion", "compressibility"


def meanings(
    catalog: Catalog, conventions: Conventions, options: Options, own: Mapping[str, Meaning]
) -> dict[str, Meaning]:
    """Return each field's meaning: by an option, the model's `own`, or CF's. Density is first."""
    found = {name: meaning for name, meaning in own.items() if name in catalog.variables}
    for key, meaning in _CF_FIELDS.items():
        for name in named(catalog, key):
            if name not in conventions.not_fields.split():
                is_sigma = name in _SIGMAS and meaning.p_ref is not None
                p_ref = _SIGMAS[name] if is_sigma else meaning.p_ref
                found.setdefault(name, replace(meaning, p_ref=p_ref))
    # A coordinate of density only labels the layers.
    found = {name: x for name, x in found.items() if not _is_coordinate(catalog, name)}
    asked = dict(options["fields"])
    if (density := options.get("density")) is not None:
        known = found.get(density, Meaning())
        asked = {density: known if known.in_situ_density else Meaning(), **asked}
        found = {name: meaning for name, meaning in found.items() if not meaning.in_situ_density}
    return dict(sorted((found | asked).items(), key=lambda item: not item[1].in_situ_density))


def _is_coordinate(catalog: Catalog, name: str) -> bool:
    return all(source.entries[name].dims == (name,) for source in catalog.variables[name])


def _with_reference(files: Files, name: str, meaning: Meaning) -> Meaning:
    """Apply the reference pressure that CF lets a potential density carry."""
    attrs = files.catalog.attrs(name)
    if "reference_pressure" in attrs:
        return replace(
            meaning, p_ref=number(attrs["reference_pressure"], f"{name}:reference_pressure")
        )
    entry = files.catalog.entry(name)
    listed = str(attrs.get("coordinates", entry.encoding.get("coordinates"))).split()
    for other in named(files.catalog, "reference_pressure"):
        if other in listed:
            return replace(
                meaning, p_ref=float(load(files.in_role(files.variable(other), "pressure")).item())
            )
    return meaning


def find_fields(
    files: Files, own: Mapping[str, Meaning]
) -> tuple[tuple[Field, ...], tuple[str, ...]]:
    """Return the fields that are on the grid, and why each other one cannot be checked."""
    options, fields, unchecked = files.options, [], []
    asked = {*options["fields"], options.get("density")}
    for name, meaning in meanings(files.catalog, files.conventions, options, own).items():
        try:
            # A wrong value may lie outside the valid range, and must still be checked.
            stored = replace(files.variable(name, whole=True), has_valid_range=False)
        except MissingDataError as error:
            if name in asked:
                raise
            unchecked.append(f"{name} is not checked: {error}")
            continue
        if meaning.p_ref is not None and name not in {*own, *asked, *_SIGMAS}:
            meaning = _with_reference(files, name, meaning)
        kind, units = QUANTITIES[meaning.quantity].kind, stored.text("units")
        remedy = ", or correct the label with --density-units" if kind == "density" else ""
        units = options.get("density_units", units) if kind == "density" else units
        # Models spell these in too many ways to refuse the ones that are not known.
        is_unread = kind in _FREELY_SPELLED and not is_unit_of(units, kind)
        if kind and meaning.scale == 1 and units != "none" and not is_unread:
            try:
                stored = replace(stored, convert=conversion(units, kind, stored.label))
            except ValueError as error:
                raise InputError(f"{error}{remedy}") from None
        fields.append(
            Field(stored, meaning, Assumption(name, meaning.text, Path(stored.path).name))
        )
    return tuple(fields), tuple(unchecked)
