"""Lists the variables that may play a role, by their names and labels, the likeliest first.

Candidates come in ranks. A rank is a list of the names of variables that are equally likely, so two
usable variables in one rank go to `rivals.py`, and any variable in a rank beats those of later
ranks.
"""

import re
from collections.abc import Iterator

from ..._core import is_unit_of
from ..._files.catalog import Catalog
from ..._files.profiles.measured import marks_vertical
from ..._files.variables.stored import Stored
from .conventions import CF_NAMES, MEASURED_TEMPERATURE, UNIT_KINDS, Conventions, Role
from .rivals import likeliest_first

_END_OF_COLUMN = re.compile("floor|surface")  # These words are sought in standard names.
# These match CF's degrees_north, degree_N, degreeN and the like, once their spelling is evened out.
_UNITS_PREFIXES = {"latitude": "degreen", "longitude": "degreee"}


def variables_called(catalog: Catalog, name: str) -> list[str]:
    """Return the variable of some name, and then any variables with that CF standard name.

    A single word, such as "depth", is tried only as a variable's name.
    """
    by_name = [name] if name in catalog.variables else []
    by_standard_name = catalog.standard_names.get(name, []) if "_" in name else []
    return list(dict.fromkeys([*by_name, *by_standard_name]))


def candidates_by_rank(
    catalog: Catalog, conventions: Conventions, role: Role
) -> Iterator[list[str]]:
    """Yield a rank for each of the model's names for a role, and then for each of CF's."""
    names = conventions.names.get(role, "").split()
    global_attrs = catalog.sources[0].attrs if catalog.sources else {}
    if role == "temperature" and {"featureType", "cdm_data_type"} & global_attrs.keys():
        names += MEASURED_TEMPERATURE.split()
    excluded = conventions.not_roles.split()
    names += (name for name in CF_NAMES.get(role, "").split() if name not in excluded)
    yield from (likeliest_first(catalog, variables_called(catalog, name)) for name in names)


def position_candidates(catalog: Catalog, role: Role, lead: Stored) -> Iterator[list[str]]:
    """Yield a rank for each variable that is labelled as latitude, or as longitude.

    A map comes before an axis, and a coordinate that the lead lists comes before any other.
    """
    short_name = role[:3]  # lat or lon
    coordinates_of_lead = lead.text("coordinates").split()

    def is_labelled(name: str) -> bool:
        attrs = catalog.attrs(name)
        units = str(attrs.get("units")).lower().replace("_", "").replace("degrees", "degree")
        has_name = attrs.get("standard_name") == role or name.lower() in (role, short_name)
        return has_name or units.startswith(_UNITS_PREFIXES[role])

    def order(name: str) -> tuple[int, bool]:
        return -len(catalog.entry(name).dims), name not in coordinates_of_lead

    for name in sorted(filter(is_labelled, catalog.variables), key=order):
        yield [name]


def level_candidates(catalog: Catalog, role: Role, vertical: str | None) -> Iterator[list[str]]:
    """Yield ranks of the vertical coordinates that may be the depth, or the pressure."""

    def has_units_of_role(name: str) -> bool:
        return is_unit_of(catalog.attrs(name).get("units"), UNIT_KINDS[role])

    if vertical and has_units_of_role(vertical):
        yield [vertical]
    if role == "depth":
        yield variables_called(catalog, "depth")
        yield catalog.standard_names.get("depth", [])
        yield [
            name
            for name in marked_as_levels(catalog)
            if has_units_of_role(name) and name != vertical
        ]


def marked_as_levels(catalog: Catalog) -> list[str]:
    """Return the variables that are marked as vertical, and are not the floor or the surface."""
    return [
        name
        for name in catalog.variables
        if marks_vertical(attrs := catalog.attrs(name))
        and not _END_OF_COLUMN.search(str(attrs.get("standard_name")))
    ]
