"""Files that follow the CF conventions, from a model that pyeos does not know or from measurements.

Recognition. These conventions apply when no model is recognised. Variables are found by their
standard names, and then by their usual names.

Water. Only the labels say what kind of temperature and salinity the files hold. They need not be
the kinds that the equation was given. CF does not name the equation, so every one is possible.

Vertical. The layers are placed by the first usable thing that the files hold, in the usual order.

Pressure. A stored pressure is taken as it is. Without one, pressure is rho0 g depth if the user
gives those constants, and otherwise TEOS-10's `p_from_z`.
"""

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
    facets=CUBE_FACETS,  # The output of any model may have been converted to CF.
    may_be_measured=True,
    writes_eos_inputs=False,
    may_have_sizes_on_land=False,
)


def recognise(catalog: Catalog) -> str | None:
    """Return None, because CF is only the fallback for when no model is recognised."""
    return None


def describe(files: Files) -> Run:
    water, equations = find_water(files), known_equations()
    if water.temperature_kind == "in_situ":
        # In-situ temperature suggests measurements, so the equations of measurements come first.
        equations.sort(key=lambda equation: not isinstance(equation, OF_MEASUREMENTS))
    physics = possible_equations("CF does not say", *equations)
    return assemble(files, water, find_position(files), physics, Recipes.from_what_is_stored)
