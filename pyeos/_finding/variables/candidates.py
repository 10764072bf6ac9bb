"""Lists the variables that may play a role, by their names and labels, the likeliest first."""

import re
from collections.abc import Iterator

from ..._core import is_unit_of
from ..._files.catalog import Catalog
from ..._files.profiles.measured import marks_vertical
from ..._files.variables.stored import Stored
from .conventions import CF_NAMES, MEASURED_TEMPERATURE, UNIT_KINDS, Conventions, Role

_END = re.compile("floor|surface")


def named(catalog: Catalog, key: str) -> list[str]:
    """Return the variables that have a name or a CF standard name."""
    by_standard_name = catalog.standard_names.get(key, []) if "_" in key else []
    return list(dict.fromkeys([*([key] if key in catalog.variables else []), *by_standard_name]))


def candidates_by_rank(
    catalog: Catalog, conventions: Conventions, role: Role
) -> Iterator[list[str]]:
    """Yield lists of equally likely variables: by the model's names, then by CF's."""
    keys = conventions.names.get(role, "").split()
    attrs = catalog.sources[0].attrs if catalog.sources else {}
    if role == "temperature" and {"featureType", "cdm_data_type"} & attrs.keys():
        keys += MEASURED_TEMPERATURE.split()
    keys += (
        key for key in CF_NAMES.get(role, "").split() if key not in conventions.not_roles.split()
    )
    yield from (named(catalog, key) for key in keys)


def position_candidates(catalog: Catalog, role: Role, lead: Stored) -> Iterator[list[str]]:
    """Yield each variable that is labelled as latitude or longitude. A map comes before an axis."""
    degrees = "degreen" if role == "latitude" else "degreee"

    def is_labelled(name: str) -> bool:
        attrs = catalog.attrs(name)
        units = str(attrs.get("units")).lower().replace("_", "").replace("degrees", "degree")
        by_name = attrs.get("standard_name") == role or name.lower() in (role, role[:3])
        return by_name or units.startswith(degrees)

    listed, found = lead.text("coordinates").split(), filter(is_labelled, catalog.variables)
    for name in sorted(found, key=lambda n: (-len(catalog.entry(n).dims), n not in listed)):
        yield [name]


def level_candidates(catalog: Catalog, role: Role, vertical: str | None) -> Iterator[list[str]]:
    """Yield the vertical coordinates that have the units of depth, or of pressure."""

    def has_units(name: str) -> bool:
        return is_unit_of(catalog.attrs(name).get("units"), UNIT_KINDS[role])

    if vertical and has_units(vertical):
        yield [vertical]
    if role == "depth":
        yield from (named(catalog, "depth"), catalog.standard_names.get("depth", []))
        yield [name for name in marked_as_levels(catalog) if has_units(name) and name != vertical]


def marked_as_levels(catalog: Catalog) -> list[str]:
    """Return the variables that are marked as vertical, and are not the floor or the surface."""
    marked = (name for name in catalog.variables if marks_vertical(catalog.attrs(name)))
    return [x for x in marked if not _END.search(str(catalog.attrs(x).get("standard_name")))]
