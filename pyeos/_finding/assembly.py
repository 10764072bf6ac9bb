"""Puts a Run together from what a model's module knows, with the user's options on top."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from .._core.errors import InputError, LackingError
from .._ocean.equations import Equation
from .._ocean.evidence import Assumption, Constant, attempt
from .._ocean.fields import Meaning
from .._ocean.pressure import Depth, Recipe, StoredDepth
from .._ocean.run import Column, Physics, Run
from .._ocean.terrain import TerrainFollowing
from .._ocean.water import Position, Water
from .column import find_column
from .column_conventions import Habits
from .eos_output import find_fields
from .files import Files
from .formulas import by_formula_terms
from .measurements import earliest, find_dates
from .recipes import Recipes
from .tracers import refuse_fraction


def selects(choice: str, source: str, *equations: Equation) -> Physics:
    """Return the physics of a run that names its equation.

    Several differ by the model's version.
    """
    names = " or ".join(dict.fromkeys(equation.text for equation in equations))
    evidence = Assumption("run's EOS", f"{choice}: {names or 'not known to pyeos'}", source)
    return Physics(equations, evidence, selected=True)


def may_have(why: str, *equations: Equation) -> Physics:
    """Return the physics of a run that does not name its equation."""
    return Physics(equations, Assumption("run's EOS", "not stated", why))


def assemble(
    files: Files,
    water: Water,
    position: Position,
    physics: Physics,
    pressure: Callable[[Recipes], Recipe | tuple[Recipe, ...]],
    *,
    gravity: Constant | None = None,
    rho0: Constant | None = None,
    layers: Habits = Habits(),  # noqa: B008
    fields: Mapping[str, Meaning] | None = None,
) -> Run:
    """Return the run.

    `pressure` gives the model's recipe, or those it may have, likeliest first.
    """
    options = files.options
    gravity, rho0 = gravity or files.constant("gravity"), rho0 or files.constant("rho0")
    if physics.takes is None and files.conventions.model != "CF":
        physics = replace(physics, takes=(water.temperature_kind, water.salinity_kind))
    if {"temperature_kind", "salinity_kind"} & options.keys():
        physics = replace(physics, takes=None)

    column: Column | InputError = InputError("a check of density needs no layers")
    if files.needs_layers:
        refuse_fraction(water)
        column = attempt(lambda: find_column(files, water, position, layers, gravity, rho0))
    stored_depth = files.optional("depth")
    depth: Depth | None = StoredDepth(stored_depth) if stored_depth else None
    if not files.is_named("depth"):
        try:
            own = layers.own or by_formula_terms(files)
        except LackingError as error:
            files.pass_over("depth", error)
        else:
            depth = own if isinstance(own, TerrainFollowing) else depth

    recipes = Recipes(files, position, depth, gravity, rho0, physics.fit)
    made = attempt(lambda: recipes.as_asked() or pressure(recipes))
    first, *others = made if isinstance(made, tuple) else (made,)
    found = attempt(lambda: find_fields(files, fields or {}))
    if isinstance(found, InputError):
        physics, found = replace(physics, obstacle=found), ((), ())
    dates = find_dates(files) if water.measured else None
    return Run(
        files.conventions.model,
        files.grid,
        water,
        position,
        physics,
        column,
        first,
        other_pressures=tuple(others),
        depth=depth,
        area=files.optional("area"),
        gravity=gravity,
        rho0=rho0,
        fields=found[0],
        unchecked=found[1],
        dates=dates,
        earliest=earliest(files, dates) if dates else 0,
        unused=files.unused,
    )
