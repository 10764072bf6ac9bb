"""Turns a number that is given as --salinity into a variable that has no dimensions."""

from ..._core import InputError
from ..._files.catalog import Catalog
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..options import Options

_MAX_SALINITY = 80  # No sea or lagoon is saltier [g/kg]
OFFER_OF_FIXED_SALINITY = "for temperature alone, give one value, as in --salinity 35"


def fixed_salinity(catalog: Catalog, options: Options) -> Stored | None:
    """Return the salinity of all the water, if the option is a number and names no variable."""
    text = options.get("salinity", "")
    if text in catalog.variables:
        return None
    try:
        value = float(text)
    except ValueError:
        return None
    return Stored.of(f"{value:.15g}", dims=(), values=value, path="--salinity")


def refuse_impossible(salinity: Stored) -> None:
    """Refuse a fixed salinity that no water has, once its units are known."""
    if not 0 <= load(salinity) <= _MAX_SALINITY:
        raise InputError(
            f"--salinity is {salinity.name}; give 0 to {_MAX_SALINITY} g/kg, or a variable's name"
        )
