"""Puts a Run together from what a model's module knows, with the user's options on top."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from .._core.errors import InputError
from .._ocean.equations import Equation
from .._ocean.evidence import Assumption, Constant, attempt
from .._ocean.fields import Meaning
from .._ocean.pressure import Depth, Recipe, StoredDepth
from .._ocean.run import Physics, Run
from .._ocean.terrain import TerrainFollowing
from .._ocean.water import Position, Water
from .fields import find_fields
from .files import Files
from .layers import Habits, find_load, find_vertical
from .recipes import Recipes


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
    use_load: bool = True,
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

    load = find_load(files, gravity) if use_load or "surface_pressure" in options else None
    vertical = attempt(lambda: find_vertical(files, water, position, layers, load is not None))
    stored_depth = files.optional("depth")
    depth: Depth | None = StoredDepth(stored_depth) if stored_depth else None
    if isinstance(vertical, TerrainFollowing):
        depth = vertical

    recipes = Recipes(files, position, depth, gravity, rho0, physics.fit)
    made = attempt(lambda: recipes.as_asked() or pressure(recipes))
    first, *others = made if isinstance(made, tuple) else (made,)
    found = attempt(lambda: find_fields(files, fields or {}))
    if isinstance(found, InputError):
        physics, found = replace(physics, obstacle=found), ((), ())
    return Run(
        files.conventions.model,
        files.grid,
        water,
        position,
        physics,
        vertical,
        first,
        other_pressures=tuple(others),
        depth=depth,
        load=load,
        area=files.optional("area"),
        gravity=gravity,
        rho0=rho0,
        fields=found[0],
        unchecked=found[1],
    )
