"""The kinds of temperature and salinity, and the conversions between them."""

from collections.abc import Callable
from typing import Literal

import gsw
import numpy as np

from ..._core import EOS, Array

# "scaled" is Practical Salinity of which SA is exactly 35.16504/35 times, with no atlas.
SalinityKind = Literal["absolute", "practical", "scaled", "preformed"]
AtlasPoint = tuple[Array, Array | None, Array | None]  # Sea pressure, longitude, latitude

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
_WATER = EOS("teos75")  # Conversions are the same for both fits
_TEMPERATURES: dict[tuple[str, str], Callable[[Array, Array, Array], Array]] = {
    ("potential", "conservative"): lambda sa, t, p: _WATER.CT_from_pt(sa, t),
    ("conservative", "potential"): lambda sa, t, p: _WATER.pt_from_CT(sa, t),
    ("in_situ", "conservative"): _WATER.CT_from_t,
    ("conservative", "in_situ"): _WATER.t_from_CT,
    ("in_situ", "potential"): _WATER.pt0_from_t,
    ("potential", "in_situ"): lambda sa, t, p: _WATER.t_from_CT(sa, _WATER.CT_from_pt(sa, t), p),
}


def _by_atlas(name: str, salinity: Array, point: AtlasPoint, otherwise: Array) -> Array:
    p, lon, lat = point
    if lon is None or lat is None:
        return otherwise
    converted = getattr(gsw, name)(salinity, p, lon, lat)
    return np.where(np.isnan(converted), otherwise, converted)  # The atlas ends at 86 S


def convert_salinity(salinity: Array, kind: str, wanted: str, point: AtlasPoint) -> Array:
    """Return salinity as another kind, by the atlas of anomalies where the position is known."""
    if kind == wanted or {kind, wanted} == {"practical", "scaled"}:
        return salinity
    if kind == "preformed":
        sa = _by_atlas("SA_from_Sstar", salinity, point, salinity)
        return convert_salinity(sa, "absolute", wanted, point)
    to_absolute = wanted == "absolute"
    scaled = np.asarray((_WATER.SR_from_SP if to_absolute else _WATER.SP_from_SR)(salinity))
    if "scaled" in (kind, wanted):
        return scaled
    return _by_atlas("SA_from_SP" if to_absolute else "SP_from_SA", salinity, point, scaled)


def convert_temperature(temperature: Array, kind: str, wanted: str, sa: Array, p: Array) -> Array:
    """Return temperature as another kind."""
    if kind == wanted:
        return temperature
    return np.asarray(_TEMPERATURES[kind, wanted](sa, temperature, p))
