"""Files that follow CF, and no model that pyeos knows."""

from .._files.catalog import Catalog
from .._finding.assembly import assemble, possible_equations
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.geography import find_position
from .._finding.recipes import Recipes
from .._finding.tracers import find_water
from .._ocean.equations import OF_MEASUREMENTS, known_equations
from .._ocean.run import Run

CONVENTIONS = Conventions("CF")


def recognise(catalog: Catalog) -> str | None:
    """CF is what is left when no model is recognised."""
    return None


def describe(files: Files) -> Run:
    water, equations = find_water(files), known_equations()
    if water.temperature_kind == "in_situ":
        equations.sort(key=lambda x: not isinstance(x, OF_MEASUREMENTS))
    physics = possible_equations("CF does not say", *equations)
    return assemble(files, water, find_position(files), physics, Recipes.from_what_is_stored)
