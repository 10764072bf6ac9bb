"""Files that follow CF, and no model that pyeos knows."""

from .._core.errors import LackingError
from .._files.catalog import Catalog
from .._ocean.equations import NAMES, equation
from .._ocean.pressure import Recipe
from .._ocean.run import Run
from .assembly import assemble, may_have
from .conventions import Conventions
from .files import Files
from .recipes import Recipes
from .water import find_position, find_water

CONVENTIONS = Conventions("CF")


def recognise(catalog: Catalog) -> str | None:
    """CF is what is left when no model is recognised."""
    return None


def describe(files: Files) -> Run:
    """Return the run."""
    physics = may_have("CF does not say", *map(equation, NAMES))
    return assemble(files, find_water(files), find_position(files), physics, pressure)


def pressure(recipes: Recipes) -> Recipe:
    """Return the recipe for whatever the files hold."""
    source = "what the files hold; --pressure-recipe changes it"
    if recipes.files.find("pressure"):
        return recipes.make("variable", source)
    if recipes.depth is None:
        raise (
            recipes.files.misfit("pressure")
            or recipes.files.misfit("depth")
            or LackingError(
                f"{recipes.files.catalog.name}: there is neither pressure nor depth; name one with "
                "--pressure or --depth, or pass --pressure-recipe"
            )
        )
    return recipes.make("depth" if recipes.rho0 or recipes.gravity else "teos10", source)
