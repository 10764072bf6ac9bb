"""Reads CF's formula_terms, for a terrain-following coordinate and its interfaces.

The problem
-----------
CF gives such a coordinate a standard name, which picks a formula, and an attribute formula_terms,
which names the variable for each term. That places the centres of the cells. The interfaces need
the same terms at n + 1 points, and files give those in several ways, or not at all.

The method, in `coordinate_from_formula_terms`
----------------------------------------------
1. Among the variables with a formula's standard name, take the one along the vertical dimension.
2. Take the floor and the surface that its terms name, unless the user names others.
3. Look for the interfaces in its bounds, and then in any coordinate of the same formula along
   another dimension. Without them, interfaces lie halfway between the levels.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from inspect import Parameter, signature

import numpy as np

from ..._core import MissingDataError, conversion, is_unit_of
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.columns.terrain import FORMULAS, Terms, TerrainFollowing
from ..variables.files import Files

_COUNT_OF_END_TERMS = 2  # Every formula takes the surface and the floor first
_TERMS_FOR_COORDINATE = ("s", "sigma")  # Without a variable, these are the coordinate itself
_MAX_ATTRIBUTE_LENGTH = 2000  # No more characters of formula_terms than these are searched


def _formula_of(files: Files, name: str) -> str | None:
    """Return the formula that a variable's standard name picks, allowing for models' variants."""
    standard_name = str(files.catalog.attrs(name).get("standard_name")).strip()
    formula = standard_name.removesuffix("_at_w_location").replace("/general", "")
    # CMIP's tables leave the last word out of some of the names.
    return next((known for known in (formula, f"{formula}_coordinate") if known in FORMULAS), None)


def _variables_by_term(files: Files, coordinate: str) -> dict[str, str]:
    """Return the name of the variable for each term that a coordinate's formula_terms lists."""
    text = str(files.catalog.attrs(coordinate).get("formula_terms", ""))[:_MAX_ATTRIBUTE_LENGTH]
    return {term.lower(): name for term, name in re.findall(r"(\w+)\s*:\s*(\S+)", text)}


def _in_metres(stored: Stored) -> Stored:
    """Return a term in metres if it is a length, and otherwise as it is."""
    units = stored.attrs.get("units")
    if not is_unit_of(units, "length"):
        return stored
    return replace(stored, convert=conversion(units, "length", ""))


def _term_at_centres(files: Files, name: str) -> Stored:
    return _in_metres(files.variable(name, static=True))


def _term_at_interfaces(files: Files, name: str) -> Stored:
    """Return a term from its n + 1 values, from two bounds for each level, or as a constant."""
    with suppress(MissingDataError):
        return _in_metres(files.variable(name, static=True, on_interfaces=True))
    stored = files.as_in_files(name)
    if stored is not None and list(stored.sizes.values()) == [files.grid.levels, 2]:
        bounds = load(_in_metres(stored))
        # The bounds may be in either order, but every term grows in magnitude downward.
        upper, lower = np.take_along_axis(bounds, np.argsort(abs(bounds), axis=1), axis=1).T
        # An interface takes the terms of the level below it. In a formula of two parts, the k-th
        # interface is then in the same part as the k-th level.
        is_bottom_first = files.grid.bottom_first
        interfaces = np.append(lower[0], upper) if is_bottom_first else np.append(upper, lower[-1])
        return Stored.of(name, [str(files.vertical)], interfaces, stored.path)
    constant = _term_at_centres(files, name)
    if files.vertical in constant.sizes:
        raise MissingDataError(f"{constant.label} is not given at the interfaces")
    return constant


def _terms(
    files: Files,
    formula: str,
    coordinate: str,
    variables_by_term: dict[str, str],
    find_term: Callable[[Files, str], Stored],
) -> Terms:
    """Return the terms that a formula's function takes, besides the surface and the floor.

    A term that is not listed is looked for under its own name.
    """
    terms = []
    parameters = list(signature(FORMULAS[formula]).parameters.items())
    for term, parameter in parameters[_COUNT_OF_END_TERMS:]:
        name, is_required = variables_by_term.get(term, term), parameter.default is Parameter.empty
        if name not in files.catalog.variables and term in _TERMS_FOR_COORDINATE:
            name = coordinate
        if name in files.catalog.variables:
            terms.append((term, find_term(files, name)))
        elif is_required and variables_by_term and term not in variables_by_term:
            # CF says that a term which formula_terms leaves out is zero.
            terms.append((term, Stored.of(term, dims=(), values=0.0, path=files.lead.path)))
        elif is_required:
            raise MissingDataError(
                f"{files.lead.path}: the formula of {coordinate!r} needs {name!r} for its term "
                f"{term}; add the file that holds it"
            )
    return tuple(terms)


def _terms_at_interfaces(
    files: Files, formula: str, coordinate: str, candidates: list[str]
) -> Terms | None:
    """Return the terms of the first usable candidate for the interfaces, or note why none is."""
    errors = []
    for candidate in candidates:
        if candidate not in files.catalog.variables:
            continue
        variables_by_term = _variables_by_term(files, candidate)
        variables_by_term = variables_by_term or _variables_by_term(files, coordinate)
        # FVCOM's interfaces list the levels as their term, where they mean themselves.
        variables_by_term = {
            term: candidate if name == coordinate else name
            for term, name in variables_by_term.items()
        }
        try:
            return _terms(files, formula, candidate, variables_by_term, _term_at_interfaces)
        except MissingDataError as error:
            errors.append(error)
    if errors:
        files.note_unused("interfaces", errors[0])
    return None


def coordinate_from_formula_terms(files: Files) -> TerrainFollowing | None:
    """Return the coordinate that the files define by a formula, if they define one."""
    catalog = files.catalog
    formulas = {
        name: formula for name in catalog.variables if (formula := _formula_of(files, name))
    }
    on_levels = [name for name in formulas if files.vertical in catalog.entry(name).dims]
    if not on_levels:
        return None
    # A term may have a formula's standard name too, but only the coordinate lists the terms.
    coordinate = min(
        on_levels,
        key=lambda name: (not _variables_by_term(files, name), len(catalog.entry(name).dims)),
    )
    formula, variables_by_term = formulas[coordinate], _variables_by_term(files, coordinate)

    # The formula's floor and surface are found as if options had named them.
    ends = {
        "floor_depth": variables_by_term.get("depth"),
        "surface_height": variables_by_term.get("eta"),
    }
    ends = {role: name for role, name in ends.items() if name in catalog.variables}
    files_naming_ends = replace(files, options=ends | files.options)
    floor = files_naming_ends.require("floor_depth")
    surface = files_naming_ends.find_noting_unusable("surface_height")
    if formula == "ocean_double_sigma_coordinate":  # This formula has no term for the surface.
        surface = None

    bounds = str(catalog.attrs(coordinate).get("bounds"))
    on_other_dims = [
        name for name in formulas if formulas[name] == formula and name not in on_levels
    ]
    at_interfaces = _terms_at_interfaces(files, formula, coordinate, [bounds, *on_other_dims])
    at_centres = _terms(files, formula, coordinate, variables_by_term, _term_at_centres)
    return TerrainFollowing(
        floor, formula, level_terms=at_centres, interface_terms=at_interfaces, eta=surface
    )
