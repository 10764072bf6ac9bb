"""The oceanographic funnel: the range of water over which both fits were made."""

from typing import Any

import numpy as np

from .arrays.containers import Array


def within_limits(sa: Any, ct: Any, p: Any) -> Any:
    """Return whether numbers or arrays are in the funnel, the freezing line aside."""
    deep_water = ((sa >= p / 200 - 2.5) | (sa >= 30)) & ((ct <= 95 / 3 - p / 300) | (ct <= 10))
    return (p <= 8000) & (sa >= 0) & (sa <= 42) & (ct <= 40) & ((p < 500) | deep_water)


def may_freeze(sa: Any, ct: Any, p: Any) -> Any:
    """Return whether water is cold enough that the slow, exact freezing point must be checked."""
    return (ct < 0.1 - 0.045 * sa) | (p < -50)


def freezing(sa: Any, p: Any) -> Array:
    """Return the least CT in the funnel."""
    import gsw

    return np.asarray(gsw.CT_freezing(sa, np.minimum(p, 500), 0))


def inside_point(sa: float, ct: float, p: float) -> np.bool_:
    """Return whether one point is in the funnel."""
    sa, ct, p = float(sa), float(ct), float(p)
    liquid = within_limits(sa, ct, p) and (not may_freeze(sa, ct, p) or ct >= freezing(sa, p))
    return np.bool_(liquid)


def inside(_fit: int, sa: Array, ct: Array, p: Array, result: Array) -> None:
    """Fill `result` with whether each point is in the funnel."""
    result[...] = within_limits(sa, ct, p)
    cold = np.flatnonzero(result & may_freeze(sa, ct, p))
    if cold.size:
        with np.errstate(invalid="ignore"):
            result[cold] = ct[cold] >= freezing(sa[cold], p[cold])


def outside(sa: Array, ct: Array, p: Array) -> Array:
    """Return which of some flat arrays' points are numbers, and not in the funnel."""
    within = np.empty(len(sa), bool)
    inside(0, sa, ct, p, within)
    return ~within & ~np.isnan(sa + ct + p)


def sample(count: int, seed: int) -> tuple[Array, Array, Array]:
    """Return SA, CT and p of points spread uniformly over the funnel."""
    box = np.random.default_rng(seed).uniform((0, -3, 0), (42, 40, 8000), (5 * count + 100, 3))
    sa, ct, p = box.T
    keep = np.empty(len(box), bool)
    inside(0, sa, ct, p, keep)
    return sa[keep][:count], ct[keep][:count], p[keep][:count]
