"""Reads CF's formula_terms, for a terrain-following coordinate and its interfaces."""

import re
from dataclasses import replace
from inspect import Parameter, signature

import numpy as np

from ..._core import MissingDataError, conversion, is_unit_of
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.columns.terrain import FORMULAS, Terms, TerrainFollowing
from ..variables.files import Files

# Their terms count levels, and so say nothing of interfaces.
_TWO_PARTS = ("ocean_sigma_z_coordinate", "ocean_double_sigma_coordinate")


def _formula(standard_name: object) -> str | None:
    name = str(standard_name).strip().removesuffix("_at_w_location").replace("/general", "")
    return name if name in FORMULAS else None


def _named_terms(files: Files, name: str) -> dict[str, str]:
    text = str(files.catalog.attrs(name).get("formula_terms", ""))[:2000]
    return {key.lower(): value for key, value in re.findall(r"(\w+)\s*:\s*(\S+)", text)}


def in_metres(stored: Stored) -> Stored:
    """Return a term in metres, if it is a length."""
    units = stored.attrs.get("units")
    if not is_unit_of(units, "length"):
        return stored
    return replace(stored, convert=conversion(units, "length", ""))


def _term(files: Files, name: str, faces: bool) -> Stored:
    try:
        return in_metres(files.variable(name, static=True, faces=faces))
    except MissingDataError:
        if not faces:
            raise
    stored = files.as_in_files(name)
    if stored is not None and list(stored.sizes.values()) == [files.grid.levels, 2]:  # Bounds
        sides = load(in_metres(stored))
        if len(sides) > 1 and abs(sides[0, 1] - sides[1, 0]) > abs(sides[0, 0] - sides[1, 1]):
            sides = sides[:, ::-1]
        return Stored.of(name, [str(files.vertical)], np.r_[sides[:, 0], sides[-1, 1]], stored.path)
    constant = _term(files, name, faces=False)
    if files.vertical in constant.sizes:
        raise MissingDataError(f"{constant.label} is not given at the interfaces")
    return constant


def _terms(files: Files, formula: str, named: dict[str, str], own: str, faces: bool) -> Terms:
    terms = []
    for key, parameter in list(signature(FORMULAS[formula]).parameters.items())[2:]:
        name = named.get(key, key)
        if name not in files.catalog.variables and key in ("s", "sigma"):
            name = own
        if name in files.catalog.variables:
            terms.append((key, _term(files, name, faces)))
        elif parameter.default is Parameter.empty and named and key not in named:
            terms.append((key, Stored.of(key, (), 0.0, files.lead.path)))  # As CF says
        elif parameter.default is Parameter.empty:
            raise MissingDataError(
                f"{files.lead.path}: the formula of {own!r} needs {name!r} for its term {key}; add "
                "the file that holds it"
            )
    return tuple(terms)


def coordinate_from_formula_terms(files: Files) -> TerrainFollowing | None:
    """Return the coordinate that the files define by a formula, if they do."""
    catalog = files.catalog
    formulas = {
        n: f for n in catalog.variables if (f := _formula(catalog.attrs(n).get("standard_name")))
    }
    own = [n for n in formulas if files.vertical in catalog.entry(n).dims]
    if not own:
        return None
    # A term may have a formula's standard name too, but only the coordinate lists the terms.
    name = min(own, key=lambda n: (not _named_terms(files, n), len(catalog.entry(n).dims)))
    formula, named = formulas[name], _named_terms(files, name)
    given = {"floor_depth": named.get("depth"), "surface_height": named.get("eta")}
    ends = replace(
        files, options={k: v for k, v in given.items() if v in catalog.variables} | files.options
    )
    floor, surface = ends.require("floor_depth"), ends.find_or_note("surface_height")
    if formula == "ocean_double_sigma_coordinate":  # It has no term for the surface
        surface = None

    faces, reason = None, None
    bounds = str(catalog.attrs(name).get("bounds"))
    others = [n for n in formulas if formulas[n] == formula and n not in own]
    for other in [bounds, *others] if formula not in _TWO_PARTS else []:
        if other in catalog.variables:
            # FVCOM's interfaces name the levels as their term.
            listed = _named_terms(files, other) or named
            listed = {k: other if v == name else v for k, v in listed.items()}
            try:
                faces = faces or _terms(files, formula, listed, other, faces=True)
            except MissingDataError as error:
                reason = reason or error
    if reason and not faces:
        files.note_unused("interfaces", reason)
    centres = _terms(files, formula, named, name, faces=False)
    return TerrainFollowing(floor, formula, centres, faces, surface)
