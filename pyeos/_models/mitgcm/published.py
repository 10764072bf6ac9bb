"""What MITgcm's published output says of its parameters, since it comes without `data`."""

import re

import numpy as np

from ..._core import InputError, listing
from ..._files.catalog import Catalog
from ..._ocean.evidence import Constant

_ECCO_V4_RHO_CONST = 1029.0  # Every release of ECCO's version 4 has this rhoConst [kg/m3].
_PRODUCT_ATTRIBUTES = "product_name", "product_version", "project", "title"
_LONGEST_TEXT = 2000  # No more characters of an attribute are searched
# This matches "rhoConst = 1029", and "rhoConst = reference density (1029 kg m-3)".
_STATED_RHO_CONST = re.compile(
    r"\brhoConst(?:\s*=\s*|[ =(a-z]{1,30}(?=[\d.]+ ?kg))(\d{3,4}(?:\.\d+)?)(?!\d)", re.IGNORECASE
)


def is_ecco_v4(catalog: Catalog) -> bool:
    """Return whether the files say that they are of ECCO's version 4, which has r* levels."""
    for source in catalog.sources:
        product = " ".join(str(source.attrs.get(key, "")) for key in _PRODUCT_ATTRIBUTES)
        if "ECCO" in product and re.search(r"(?i)(version |ECCO[ _]?v)4(?!\d)", product):
            return True
    return False


def stated_rho_const(catalog: Catalog) -> Constant | None:
    """Return rhoConst, if an attribute or a comment gives it, or the product is a known one."""
    places: dict[float, str] = {}
    for source in catalog.sources:
        labelled = {f"{name} in {source.name}": x.attrs for name, x in source.entries.items()}
        for place, attrs in {source.name: source.attrs, **labelled}.items():
            values = _STATED_RHO_CONST.findall(str(attrs.get("comment", ""))[:_LONGEST_TEXT])
            if (attribute := np.ravel(attrs.get("rhoConst", []))).dtype.kind in "fiu":
                values += attribute.tolist()
            for value in values:
                places.setdefault(float(value), place)
    if len(places) > 1:
        stated = listing(f"{value:g} by {place}" for value, place in places.items())
        raise InputError(
            f"{catalog.name}: rhoConst is {stated}; name one run's files, or pass --rho0"
        )
    if places:
        value, place = places.popitem()
        return Constant.of("rho0", value, f"rhoConst, as stated by {place}")
    if is_ecco_v4(catalog):
        return Constant.of("rho0", _ECCO_V4_RHO_CONST, "that of ECCO's version 4")
    if "SSHNOIBC" in catalog.variables:
        return Constant.of("rho0", _ECCO_V4_RHO_CONST, "that of ECCO, which writes SSHNOIBC")
    return None
