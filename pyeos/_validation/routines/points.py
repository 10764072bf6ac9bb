"""The points at which a routine is tried: all over the range of any equation, and on its edges."""

from typing import NamedTuple

import numpy as np

from ..._core import Array

_POINT_COUNT = 4000
_SALINITY_RANGE = 0.0, 42.0
_WARMEST = 40.0  # [degC]
_PRESSURE_RANGE = 0.0, 11_000.0  # The Challenger Deep is the deepest trench [dbar].
# This plane lies within 0.3 K of the freezing point, down to the base of the thickest ice shelf.
_FREEZING_PER_SALINITY, _FREEZING_PER_DBAR, _DEEPEST_ICE = -0.055, -7.7e-4, 3000.0
_SHARE_ON_EACH_EDGE = 0.03
# A second derivative in salinity may be infinite in fresh water, and is tried at this salinity.
_NEARLY_FRESH = 1e-3
# Code often has a branch for values at or near 0, which uniform points would miss.
_SPECIAL_COUNT = 40
_BRACKISH, _SHALLOW, _AT_ZERO = np.arange(3 * _SPECIAL_COUNT).reshape(3, -1)
_SHALLOW_RANGE = 1e-3, 10.0  # [dbar]


class Points(NamedTuple):
    """Some inputs of a routine."""

    salinity: Array
    temperature: Array  # [degC]
    p: Array  # Sea pressure [dbar]


def whole_range(*, has_fresh_water: bool) -> Points:
    """Return the same points at every call. Each face and edge of the range has some."""
    shares = np.random.default_rng(seed=0).uniform(
        -_SHARE_ON_EACH_EDGE, 1 + _SHARE_ON_EACH_EDGE, (3, _POINT_COUNT)
    )
    of_salinity, of_temperature, of_pressure = np.clip(shares, 0, 1)
    salinity = np.interp(of_salinity, (0, 1), _SALINITY_RANGE)
    salinity[_BRACKISH] = np.geomspace(_NEARLY_FRESH, 1, _SPECIAL_COUNT)
    if not has_fresh_water:
        salinity = np.maximum(salinity, _NEARLY_FRESH)
    p = np.interp(of_pressure, (0, 1), _PRESSURE_RANGE)
    p[_SHALLOW] = np.geomspace(*_SHALLOW_RANGE, _SPECIAL_COUNT)
    # Water of 0 degC and no salt would be taken for land, so freezing lies a little below that.
    freezing = _FREEZING_PER_SALINITY * (salinity + 1)
    freezing += _FREEZING_PER_DBAR * np.minimum(p, _DEEPEST_ICE)
    temperature = freezing + of_temperature * (_WARMEST - freezing)
    temperature[_AT_ZERO] = np.where(salinity[_AT_ZERO] > 0, 0, temperature[_AT_ZERO])
    return Points(salinity, temperature, p)
