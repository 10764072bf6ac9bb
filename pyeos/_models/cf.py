"""Files that follow CF, and no model that pyeos knows."""

from .._files.catalog import Catalog
from .._finding.assembly import assemble, possible_equations
from .._finding.variables.conventions import CUBE_FACETS, Conventions
from .._finding.variables.files import Files
from .._finding.water.geography import find_position
from .._finding.water.recipes import Recipes
from .._finding.water.tracers import find_water
from .._ocean.density.equations import OF_MEASUREMENTS, known_equations
from .._ocean.run import Run

CONVENTIONS = Conventions(
    "CF",
    facets=CUBE_FACETS,  # The output of any model may have been converted to CF
    may_be_measured=True,
    writes_eos_inputs=False,
    may_have_sizes_on_land=False,
)


def recognise(catalog: Catalog) -> str | None:
    """CF is what is left when no model is recognised."""
    return None


def describe(files: Files) -> Run:
    water, equations = find_water(files), known_equations()
    if water.temperature_kind == "in_situ":
        equations.sort(key=lambda x: not isinstance(x, OF_MEASUREMENTS))
    physics = possible_equations("CF does not say", *equations)
    return assemble(files, water, find_position(files), physics, Recipes.from_what_is_stored)
