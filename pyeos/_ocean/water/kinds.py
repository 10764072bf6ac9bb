"""The kinds of temperature and salinity, and the conversions between them."""

from collections.abc import Callable
from typing import Literal

import gsw
import numpy as np

from ..._core import EOS, Array

# "scaled" is a Practical Salinity that becomes SA by the factor 35.16504/35 alone, with no atlas.
SalinityKind = Literal["absolute", "practical", "scaled", "preformed"]
# Where to look up the atlas of salinity anomalies: sea pressure [dbar], longitude and latitude.
AtlasPoint = tuple[Array, Array | None, Array | None]

TEMPERATURE_KINDS = ("conservative", "potential", "in_situ")
KIND_NAMES = {
    "conservative": "Conservative Temperature",
    "potential": "potential temperature",
    "in_situ": "in-situ temperature",
    "absolute": "Absolute Salinity",
    "practical": "Practical Salinity",
    "scaled": "Practical Salinity",
    "preformed": "Preformed Salinity",
}
_EOS = EOS("teos75")  # Either fit would do, because their conversions are the same.
# The key is (the kind given, the kind wanted). Each function takes SA, temperature and pressure.
_TEMPERATURE_CONVERSIONS: dict[tuple[str, str], Callable[[Array, Array, Array], Array]] = {
    ("potential", "conservative"): lambda sa, t, p: _EOS.CT_from_pt(sa, t),
    ("conservative", "potential"): lambda sa, t, p: _EOS.pt_from_CT(sa, t),
    ("in_situ", "conservative"): _EOS.CT_from_t,
    ("conservative", "in_situ"): _EOS.t_from_CT,
    ("in_situ", "potential"): _EOS.pt0_from_t,
    ("potential", "in_situ"): lambda sa, t, p: _EOS.t_from_CT(sa, _EOS.CT_from_pt(sa, t), p),
}


def _by_atlas(
    convert: Callable[..., Array], salinity: Array, point: AtlasPoint, otherwise: Array
) -> Array:
    """Convert salinity with one of gsw's functions, or give `otherwise` where its atlas cannot."""
    p, lon, lat = point
    if lon is None or lat is None:
        return otherwise
    converted = convert(salinity, p, lon, lat)
    return np.where(np.isnan(converted), otherwise, converted)  # The atlas ends at 86 S.


def convert_salinity(salinity: Array, kind: str, wanted: str, point: AtlasPoint) -> Array:
    """Return salinity as another kind, by the atlas of anomalies where the position is known."""
    if kind == wanted or {kind, wanted} == {"practical", "scaled"}:
        return salinity
    if kind == "preformed":
        sa = _by_atlas(gsw.SA_from_Sstar, salinity, point, otherwise=salinity)
        return convert_salinity(sa, "absolute", wanted, point)
    to_absolute = wanted == "absolute"
    scaled = np.asarray((_EOS.SR_from_SP if to_absolute else _EOS.SP_from_SR)(salinity))
    if "scaled" in (kind, wanted):
        return scaled
    convert = gsw.SA_from_SP if to_absolute else gsw.SP_from_SA
    return _by_atlas(convert, salinity, point, otherwise=scaled)


def atlas_line(kind: str, point: AtlasPoint, is_usable: Array) -> tuple[Array, Array | None]:
    """Return the slope and the intercept in SA = slope*S + intercept, for a salinity S of a kind.

    The atlas is slow, but at any one place it is linear in S, so this line serves for all times.
    The slope is NaN in cells that are not usable. The intercept is 0 outside the Baltic, and is
    None if it is 0 everywhere.
    """
    p, lon, lat = point
    # The intercept does not depend on pressure, so one value serves a column that has one position.
    has_one_position = lon is not None and lat is not None and len(lon) == len(lat) == 1
    p_of_intercept = np.zeros(1) if has_one_position else p
    intercept = convert_salinity(np.zeros((1, 1)), kind, "absolute", (p_of_intercept, lon, lat))
    sa_of_one = convert_salinity(np.where(is_usable, 1.0, np.nan), kind, "absolute", point)
    return sa_of_one - intercept, intercept if intercept.any() else None


def convert_temperature(temperature: Array, kind: str, wanted: str, sa: Array, p: Array) -> Array:
    """Return temperature as another kind [degC], given SA [g/kg] and sea pressure [dbar]."""
    if kind == wanted:
        return temperature
    return np.asarray(_TEMPERATURE_CONVERSIONS[kind, wanted](sa, temperature, p))
