"""FVCOM: sigma levels that vary by node, which its formula_terms describe."""

from .._files.catalog import Catalog
from .._files.window import sample_values
from .._finding.assembly import assemble, possible_equations
from .._finding.column_conventions import ColumnConventions
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.geography import find_position
from .._finding.recipes import Recipes
from .._finding.tracers import find_water, usual_kinds
from .._ocean.equations import NAMES, equation
from .._ocean.run import Run

CONVENTIONS = Conventions(
    "FVCOM",
    dims={"T": "time", "Z": "siglay"},
    names={
        "temperature": "temp",
        "salinity": "salinity",
        "floor_depth": "h",
        "surface_height": "zeta",
        "latitude": "lat",
        "longitude": "lon",
        "area": "art1",
    },
)


def recognise(catalog: Catalog) -> str | None:
    return catalog.first_file(lambda file: str(file.attrs.get("source")).startswith("FVCOM"))


def describe(files: Files) -> Run:
    """Return the run. Its temperature is potential, whatever its standard_name."""
    latitude = files.find_if_clear("latitude")
    is_cartesian = latitude is not None and not sample_values(latitude).any()
    return assemble(
        files,
        find_water(files, *usual_kinds("FVCOM's convention")),
        find_position(files, is_cartesian),
        possible_equations("FVCOM's output does not say", *map(equation, NAMES)),
        Recipes.from_what_is_stored,
        columns=ColumnConventions(under_ice="from_draft"),
    )
