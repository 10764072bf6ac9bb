"""Puts a Run together from what a model's module knows, with the user's options on top."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from .._core import InputError, MissingDataError
from .._ocean.columns.terrain import TerrainFollowing
from .._ocean.density.equations import Equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import Depth, Recipe, StoredDepth
from .._ocean.evidence import Assumption, Constant, or_error
from .._ocean.run import Column, Physics, Run
from .._ocean.water.position import Position
from .._ocean.water.positive import Positive
from .._ocean.water.water import Water
from .columns.column import find_column
from .columns.formulas import coordinate_from_formula_terms
from .variables.conventions import ColumnConventions
from .variables.files import Files
from .water.eos_output import find_fields
from .water.measurements import find_dates, trusted_dates
from .water.recipes import Recipes
from .water.tracers import refuse_kg_per_kg


def selected_equation(choice: str, source: str, *equations: Equation) -> Physics:
    """Return the physics of a run that names its equation, which may differ between versions."""
    names = " or ".join(dict.fromkeys(equation.text for equation in equations))
    evidence = Assumption("run's EOS", f"{choice}: {names or 'not known to pyeos'}", source)
    return Physics(equations, evidence, selected=True)


def possible_equations(why: str, *equations: Equation) -> Physics:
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
    columns: ColumnConventions = ColumnConventions(),  # noqa: B008
    fields: Mapping[str, Meaning] | None = None,
) -> Run:
    """Return the run.

    `pressure` gives the model's recipe, or those it may have, likeliest first. `fields` replaces
    those of the model's table, where their meaning depends on the run.
    """
    options = files.options
    gravity, rho0 = (
        gravity or files.constant_by_option("gravity"),
        rho0 or files.constant_by_option("rho0"),
    )
    if physics.input_kinds is None and files.conventions.writes_eos_inputs:
        physics = replace(physics, input_kinds=(water.temperature_kind, water.salinity_kind))
    if {"temperature_kind", "salinity_kind"} & options.keys():
        physics = replace(physics, input_kinds=None)

    column: Column | InputError = InputError("a check of density needs no layers")
    if files.needs_layers:
        refuse_kg_per_kg(water)
        column = or_error(lambda: find_column(files, water, position, columns, gravity, rho0))
    stored_depth = files.find_if_clear("depth")
    # Only a model's module can know that its equation is given negative depths above sea level.
    depth: Depth | None = StoredDepth(stored_depth, Positive.EITHER) if stored_depth else None
    if not files.is_named("depth"):
        try:
            own = columns.own or coordinate_from_formula_terms(files)
        except MissingDataError as error:
            files.note_unused("depth", error)
        else:
            depth = own if isinstance(own, TerrainFollowing) else depth

    recipes = Recipes(files, position, depth, gravity, rho0, physics.fit)
    made = or_error(lambda: recipes.as_asked() or pressure(recipes))
    first, *others = made if isinstance(made, tuple) else (made,)
    found = or_error(
        lambda: find_fields(files, files.conventions.fields if fields is None else fields)
    )
    if isinstance(found, InputError):
        physics, found = replace(physics, refusal=found), ((), ())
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
        facets=files.conventions.facets,
        gravity=gravity,
        rho0=rho0,
        fields=found[0],
        unchecked=found[1],
        dates=dates,
        trusted_dates=trusted_dates(files, dates) if dates else None,
        unused=files.unused,
    )
