"""Sets a run up for validation: which fields to check, on which water and at which pressure."""

from dataclasses import replace
from pathlib import Path

from .._core.errors import InputError, some, suggestion
from .._core.units import conversion
from .._files.stored import Stored
from .._models.cf import Run
from .._models.fields import QUANTITIES, Field
from .._models.load import conversions, find_water, set_grid
from .._models.lookup import ElsewhereError
from .._models.options import flag
from .._models.recipes import RECIPES
from .cells import field_role
from .report import Finding

_IMPLIED_RECIPES = {
    "pressure": "variable",
    "mass": "mass",
    "thickness": "thickness",
    "interface_height": "interface_height",
}


def prepare(run: Run) -> tuple[dict[str, Field], list[Finding]]:
    """Return the fields to check, the leading one first, and a note of any that cannot be."""
    asked = run.options["fields"]
    found = run.fields()
    if (density := run.options.get("density")) is not None:
        own = found.get(density, Field())
        asked = {density: own if own.in_situ_density else Field(), **asked}
        found = {name: spec for name, spec in found.items() if not spec.in_situ_density}
    for name in asked.keys() - run.catalog.holders.keys():
        choices = suggestion(name, run.catalog.holders)
        raise InputError(f"{run.catalog.name}: there is no variable {name!r}; {choices}")
    ordered = sorted((found | asked).items(), key=lambda item: not item[1].in_situ_density)
    if not ordered:
        raise InputError(
            f"{run.catalog.name}: there is no density to check, nor any other result of the "
            f"equation of state, among {some(run.catalog.holders, 12)}; add one to the model's "
            "output, or name it with --density"
        )

    set_grid(run, run.lookup.get(ordered[0][0]))
    fields, notes = {}, []
    for name, spec in ordered:
        try:
            stored = run.lookup.fit(run.lookup.get(name), whole=True)
        except ElsewhereError as error:
            if name in asked:
                raise
            notes.append(Finding("not_checked", f"{name} is not checked: {error}"))
            continue
        run.inputs[field_role(name)], fields[name] = _in_own_units(stored, spec), spec
        run.assume(name, _describe(spec), Path(stored.path))

    find_water(run)
    if not run.settings.as_stored and (steps := conversions(run)):
        run.assume("converted", "; ".join(steps), "what they are")
    if any(stored.averaged for stored in run.inputs.values()) or run.options.get("time_mean"):
        run.settings.inexact["time_mean"] = (
            "The fields are time means, and the density of a mean is not the mean density."
        )
    try:
        _find_pressure(run)
    except InputError:
        if any(spec.p_ref is None for spec in fields.values()):
            raise
    run.attach_if_sound("depth")
    return fields, notes


def _in_own_units(stored: Stored, spec: Field) -> Stored:
    if kind := QUANTITIES[spec.quantity].kind if spec.scale == 1 else "":
        try:
            return replace(
                stored, convert=conversion(stored.attrs.get("units"), kind, stored.label)
            )
        except ValueError as error:
            raise InputError(str(error)) from None
    return stored


def _describe(spec: Field) -> str:
    text = spec.quantity if spec.scale == 1 else f"{spec.scale:g} {spec.quantity}"
    text += "" if spec.p_ref is None else f" at {spec.p_ref:g} dbar"
    return text + (f", less {spec.offset:.10g}" if spec.offset else "")


def _find_pressure(run: Run) -> None:
    if (name := run.options.get("pressure_recipe")) is not None:
        run.use_recipe(RECIPES[name], "--pressure-recipe")
        return
    named = [role for role in _IMPLIED_RECIPES if role in run.options]
    if len(named) > 1:
        flags = some(map(flag, named))
        raise InputError(f"{flags} could each give the pressure; choose with --pressure-recipe")
    if named:
        run.use_recipe(RECIPES[_IMPLIED_RECIPES[named[0]]], flag(named[0]))
    else:
        run.find_pressure()
