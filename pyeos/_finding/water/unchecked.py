"""Lists the output of the equation of state that the files hold and `validate` does not check.

A verdict says nothing of such output, and a report that left it out would seem to cover it.
"""

from collections.abc import Collection, Iterator, Sequence

from ..._core import listing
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
_MAX_LISTED = 12  # A sentence names no more variables than these.


def why_unchecked(
    files: Files, water: Water, fields: Sequence[Field], derived_names: Collection[str]
) -> Iterator[str]:
    """Yield sentences on the records and the variables that are neither fields nor derived."""
    if names := [x for x in _unchecked_variables(files, water, fields) if x not in derived_names]:
        listed = listing(names, _MAX_LISTED)
        yield (
            "These also come from the equation of state, by formulas that pyeos does not know, and "
            f"are not checked: {listed}."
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
