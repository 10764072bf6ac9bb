"""The oceanographic funnel: the range of water over which both fits were made.

The funnel reaches down to 8000 dbar. It holds SA from 0 to 42 g/kg, and CT from the freezing point
to 40 degC. From 500 to 6500 dbar it narrows linearly, to SA of at least 30 g/kg and CT of at most
10 degC, and it keeps that width below.

Only the freezing point is slow to compute. It comes from gsw, and only for water that is cold
enough to be near it. Throughout, SA is in g/kg, CT in degC and p in dbar.
"""

from typing import Any

import numpy as np

from .arrays.containers import Array

_MAX_SA, _MAX_CT, _MAX_P = 42, 40, 8000
_NARROWING_P = 500  # The funnel starts to narrow here, and its freezing point stops falling.
_MIN_ABYSSAL_SA, _MAX_ABYSSAL_CT = 30, 10
_COLDEST_DRAWN_CT = -3  # This is colder than any water in the funnel.
_UNUSED_FIT = 0  # Every kernel takes the number of a fit, but both fits have the same funnel.


def within_limits(sa: Any, ct: Any, p: Any) -> Any:
    """Return whether numbers or arrays meet every limit of the funnel except the freezing point."""
    # The two sloping walls reach their abyssal values at 6500 dbar.
    is_salty_enough = (sa >= p / 200 - 2.5) | (sa >= _MIN_ABYSSAL_SA)
    is_cold_enough = (ct <= 95 / 3 - p / 300) | (ct <= _MAX_ABYSSAL_CT)
    is_within_walls = (p < _NARROWING_P) | (is_salty_enough & is_cold_enough)
    return (p <= _MAX_P) & (sa >= 0) & (sa <= _MAX_SA) & (ct <= _MAX_CT) & is_within_walls


def _may_freeze(sa: Any, ct: Any, p: Any) -> Any:
    """Return whether water is cold enough that the slow, exact freezing point must be checked."""
    # This line is warmer than the freezing point at any pressure from -50 dbar down. The freezing
    # point rises as pressure falls, so at a lower pressure all water is checked.
    return (ct < 0.1 - 0.045 * sa) | (p < -50)


def lowest_ct(sa: Any, p: Any) -> Array:
    """Return the lowest CT in the funnel: air-free water's freezing point, down to 500 dbar."""
    import gsw

    return np.asarray(gsw.CT_freezing(sa, np.minimum(p, _NARROWING_P), saturation_fraction=0))


def contains_point(sa: float, ct: float, p: float) -> np.bool_:
    """Return whether one point is in the funnel."""
    sa, ct, p = float(sa), float(ct), float(p)
    is_inside = within_limits(sa, ct, p) and (not _may_freeze(sa, ct, p) or ct >= lowest_ct(sa, p))
    return np.bool_(is_inside)


def infunnel_kernel(_fit: int, sa: Array, ct: Array, p: Array, is_inside: Array) -> None:
    """Fill `is_inside` with whether each point of some flat arrays is in the funnel."""
    is_inside[...] = within_limits(sa, ct, p)
    cold = np.flatnonzero(is_inside & _may_freeze(sa, ct, p))
    if cold.size:
        with np.errstate(invalid="ignore"):
            is_inside[cold] = ct[cold] >= lowest_ct(sa[cold], p[cold])


def outside(sa: Array, ct: Array, p: Array) -> Array:
    """Return whether each point of some flat arrays is outside the funnel. A NaN is not."""
    is_inside = np.empty(len(sa), bool)
    infunnel_kernel(_UNUSED_FIT, sa, ct, p, is_inside)
    return ~is_inside & ~np.isnan(sa + ct + p)


def sample(count: int, seed: int) -> tuple[Array, Array, Array]:
    """Return SA, CT and p of `count` points that are spread uniformly over the funnel."""
    # Points are drawn from a box around the funnel, which fills more than a fifth of that box.
    draws = 5 * count + 100
    low, high = (0, _COLDEST_DRAWN_CT, 0), (_MAX_SA, _MAX_CT, _MAX_P)
    sa, ct, p = np.random.default_rng(seed).uniform(low, high, size=(draws, 3)).T
    is_inside = np.empty(draws, bool)
    infunnel_kernel(_UNUSED_FIT, sa, ct, p, is_inside)
    return sa[is_inside][:count], ct[is_inside][:count], p[is_inside][:count]
