"""Puts a Run together from what a model's module knows. The user's options overrule the model.

A model's module finds the water, the position and the equation, and then calls `assemble`. That
finds the parts that are found in the same way for all models: the columns, the depth of the cells,
the pressure recipe and the fields to check. A part that the files cannot give is kept as its error,
because the command may never need that part.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial

from .._core import InputError, MissingDataError
from .._ocean.columns.terrain import TerrainFollowing
from .._ocean.density.equations import Equation
from .._ocean.density.fields import Meaning
from .._ocean.density.pressure import Depth, Recipe, StoredDepth
from .._ocean.evidence import Assumption, Constant, StandIn, or_error
from .._ocean.run import Column, Physics, Run
from .._ocean.water.position import Position
from .._ocean.water.positive import Positive
from .._ocean.water.water import Water
from .areas.metrics import StatedMetrics, find_metrics, find_own_coriolis
from .columns.column import find_column
from .columns.formulas import coordinate_from_formula_terms
from .stand_ins import find_stand_ins
from .variables.conventions import ColumnConventions
from .variables.files import Files
from .water.derived import Rule, find_derived, rules_in_files
from .water.eos_output import FoundFields, find_fields
from .water.measurements import find_dates, trusted_dates
from .water.recipes import Recipes
from .water.tracers import refuse_kg_per_kg
from .water.unchecked import why_unchecked


def selected_equation(choice: str, source: str, *equations: Equation) -> Physics:
    """Return the physics of a run that names its equation.

    `choice` is the setting as `source` gives it. One setting may stand for several `equations`,
    because versions of a model differ, or for none that pyeos knows.
    """
    names = " or ".join(dict.fromkeys(equation.text for equation in equations))
    evidence = Assumption("run's EOS", f"{choice}: {names or 'not known to pyeos'}", source)
    return Physics(equations, evidence, selected=True)


def possible_equations(why: str, *equations: Equation) -> Physics:
    """Return the physics of a run that does not name its equation. The likeliest comes first."""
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
    derived: Mapping[str, Rule] | None = None,
    stand_ins: Iterable[StandIn] = (),
    metrics: Callable[[Files, Position], StatedMetrics] | None = None,
) -> Run:
    """Return the run. A part that cannot be found holds its error, in case it is never needed.

    Parameters
    ----------
    pressure
        A function that gives the model's recipe, or the recipes that it may have, likeliest first.
        It is not called if the options name a recipe.
    gravity, rho0
        The run's constants, if the model has them. Otherwise the options may give them.
    columns
        What the model does with its layers, its surface and its load.
    fields
        A replacement for the fields of the model's conventions, if the run decides their meaning.
    derived
        How the model makes each of its derived variables, such as N2.
    stand_ins
        Any stand-ins that only the model's module can know of.
    metrics
        A function that gives what the run states of its grid and its rotation. It is called only
        if currents are wanted.
    """
    gravity = gravity or files.constant_by_option("gravity")
    rho0 = rho0 or files.constant_by_option("rho0")
    if physics.input_kinds is None and files.conventions.writes_eos_inputs:
        physics = replace(physics, input_kinds=(water.temperature_kind, water.salinity_kind))
    if {"temperature_kind", "salinity_kind"} & files.options.keys():
        physics = replace(physics, input_kinds=None)
    if water.is_salinity_fixed:
        caveat = f"--salinity {water.salinity.name} would do that, if the true salinity is another."
        physics = replace(physics, density_caveat=caveat)

    if files.needs_layers:
        refuse_kg_per_kg(water)
    column: Column | InputError = InputError("this check of density needs no layers")
    if files.needs_layers or water.may_hide_gaps(files.grid, position):
        column = or_error(
            lambda: find_column(files, water, position, columns, gravity=gravity, rho0=rho0)
        )

    depth = _depth_of_cells(files, columns)
    recipes = Recipes(files, position, depth, gravity=gravity, rho0=rho0, fit=physics.fit)
    one_or_more = or_error(lambda: recipes.from_options() or pressure(recipes))
    recipe, *other_recipes = one_or_more if isinstance(one_or_more, tuple) else (one_or_more,)

    model_fields = files.conventions.fields if fields is None else fields
    rules = rules_in_files(files, water, derived or {})
    found_fields = or_error(lambda: find_fields(files, model_fields, rules))
    if isinstance(found_fields, InputError):
        physics, found_fields = replace(physics, refusal=found_fields), FoundFields()
    found_derived = find_derived(files, water, rules, found_fields.checkable)

    dates = find_dates(files) if water.measured else None
    run = Run(
        model=files.conventions.model,
        grid=files.grid,
        water=water,
        position=position,
        physics=physics,
        column=column,
        pressure=recipe,
        other_pressures=tuple(other_recipes),
        depth=depth,
        facets=files.conventions.facets,
        find_metrics=partial(find_metrics, files, water, position, metrics),
        find_own_coriolis=partial(find_own_coriolis, files, position, metrics),
        gravity=gravity,
        rho0=rho0,
        fields=found_fields.checkable,
        derived=found_derived.checkable,
        unchecked=(
            *found_fields.why_unchecked,
            *found_derived.why_unchecked,
            *why_unchecked(files, water, found_fields.checkable, rules),
        ),
        dates=dates,
        trusted_dates=trusted_dates(files, dates) if dates else None,
        unused=files.unused,
    )
    if not files.needs_layers:
        return run
    return replace(run, stand_ins=(*stand_ins, *find_stand_ins(files, run, columns)))


def _depth_of_cells(files: Files, columns: ColumnConventions) -> Depth | None:
    """Return what gives a pressure recipe the depth of each cell.

    A variable that the user names comes first, then a terrain-following formula, and then any other
    variable of depths.
    """
    variable = files.find_unless_ambiguous("depth")
    # Only a model's module can know that its equation is given negative depths above sea level.
    stored_depth = StoredDepth(variable, Positive.EITHER) if variable else None
    if files.is_named("depth"):
        return stored_depth
    try:
        vertical = columns.built_vertical or coordinate_from_formula_terms(files)
    except MissingDataError as error:
        files.note_unused("depth", error)
        return stored_depth
    return vertical if isinstance(vertical, TerrainFollowing) else stored_depth
