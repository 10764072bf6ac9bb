"""Lists the output of the equation of state that the files hold and `validate` does not check.

A verdict says nothing of such output, and a report that left it out would seem to cover it.
"""

from collections.abc import Iterator, Sequence

from ..._core import listing
from ..._files.series.window import have_same_values
from ..._ocean.density.fields import Field
from ..._ocean.water.water import Water
from ..variables.candidates import variables_called
from ..variables.files import Files
from .eos_output import variables_spelled
from .skipped_records import why_records_skipped

# These are patterns for `variables_spelled`, and the standard names of the same quantities.
_NAMES = (
    "nn|n2|bn2|bvf|nsqr|nsquared|obvfsq|bruntvaisalafreqtop|drhodr"
    "|cabbeling|thermobaric(ity)?|spiciness[0-2]?|gamman|neutraldensity"
)
_STANDARD_NAMES = (
    "square_of_brunt_vaisala_frequency_in_sea_water",
    "sea_water_neutral_density",
    "freezing_temperature_of_sea_water",
)
# A temperature of another kind than the one that is read should be a conversion of it.
_KINDS_OF_TEMPERATURE = {
    "sea_water_conservative_temperature": "conservative",
    "sea_water_potential_temperature": "potential",
    "bigthetao": "conservative",
    "thetao": "potential",
}
_MAX_LISTED = 12  # A sentence names no more variables than these.


def why_unchecked(files: Files, water: Water, fields: Sequence[Field]) -> Iterator[str]:
    """Yield sentences on the variables and the records that the `fields` leave out."""
    if names := _unchecked_variables(files, water, fields):
        listed = listing(names, _MAX_LISTED)
        yield f"These also come from the equation of state, and are not checked: {listed}."
    for name in _unconverted_temperatures(files, water) if fields else ():
        yield (
            f"{name} is not checked. It is labelled as another kind than {water.temperature.name}, "
            "yet a sample has the same values; a conversion may have been skipped."
        )
    if fields:
        yield from why_records_skipped(files, water.temperature)


def _unchecked_variables(files: Files, water: Water, fields: Sequence[Field]) -> list[str]:
    catalog = files.catalog
    names = variables_spelled(catalog, _NAMES)
    for name in _STANDARD_NAMES:
        names += variables_called(catalog, name)
    # Without alpha, a beta is likelier to be the gradient of the Coriolis parameter.
    if "alpha" in catalog.variables and "alpha" in files.conventions.not_fields.split():
        names += [name for name in ("alpha", "beta") if name in catalog.variables]
    used = {water.temperature.name, water.salinity.name, *(field.name for field in fields)}
    lead_dims = min(len(files.lead.sizes), 2)  # A coordinate or a profile is no field of a map.
    return [
        name
        for name in dict.fromkeys(names)
        if name not in used
        and len(catalog.entry(name).dims) >= lead_dims
        and not all(source.is_restart for source in catalog.variables[name])
    ]


def _unconverted_temperatures(files: Files, water: Water) -> Iterator[str]:
    """Yield the temperatures that are of another kind than the water's, yet equal to it."""
    if files.needs_layers or water.temperature_kind == "in_situ":
        return  # In shallow water, an in-situ temperature may equal a potential one.
    labels = (x for x, kind in _KINDS_OF_TEMPERATURE.items() if kind != water.temperature_kind)
    names = dict.fromkeys(name for x in labels for name in variables_called(files.catalog, x))
    for name in names:
        other = name != water.temperature.name and files.first_usable(name, needs_all_dims=True)
        if other and have_same_values(water.temperature, other):
            yield name
