"""FVCOM: sigma levels that vary by node, which its formula_terms describe."""

from pathlib import Path

from .._files.catalog import Catalog
from .._finding.assembly import assemble, may_have
from .._finding.column_conventions import Habits
from .._finding.conventions import Conventions
from .._finding.files import Files
from .._finding.recipes import Recipes
from .._finding.tracers import Kind, find_position, find_water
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
    """Return what shows that FVCOM wrote the files, if anything does."""
    marked = (s for s in catalog.sources if str(s.attrs.get("source")).startswith("FVCOM"))
    return next((Path(source.path).name for source in marked), None)


def describe(files: Files) -> Run:
    """Return the run. Its temperature is carried with the water, whatever its standard_name."""
    latitude = files.optional("latitude")
    return assemble(
        files,
        find_water(files, Kind("potential", "FVCOM's habit"), Kind("practical", "FVCOM's habit")),
        find_position(
            files, cartesian=latitude is not None and not files.first_values(latitude).any()
        ),
        may_have("FVCOM's output does not say", *map(equation, NAMES)),
        Recipes.from_what_is_stored,
        layers=Habits(under_ice="from_draft"),
    )
