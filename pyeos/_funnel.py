"""The oceanographic funnel: the range of water over which both fits were made."""

import numpy as np

from ._arrays.containers import Array


def limits(p: Array) -> tuple[Array, Array]:
    """Return the least SA and the greatest CT in the funnel at sea pressure p."""
    shallow = p < 500
    p = np.minimum(p, 6500)
    return np.where(shallow, 0, p / 200 - 2.5), np.where(shallow, 40, 95 / 3 - p / 300)


def freezing(sa: Array, p: Array) -> Array:
    """Return the least CT in the funnel."""
    import gsw

    return np.asarray(gsw.CT_freezing(sa, np.minimum(p, 500), 0))


def inside(_fit: int, sa: Array, ct: Array, p: Array, result: Array) -> None:
    """Fill `result` with whether each point is in the funnel."""
    least_sa, most_ct = limits(p)
    result[...] = (p <= 8000) & (sa >= least_sa) & (sa <= 42) & (ct <= most_ct)
    # The freezing line is slow to compute, and always below this one.
    cold = np.flatnonzero(result & (ct < 0.1 - 0.045 * sa - 1e-3 * np.minimum(p, 0)))
    if cold.size:
        with np.errstate(invalid="ignore"):
            result[cold] = ct[cold] >= freezing(sa[cold], p[cold])


def sample(count: int, seed: int) -> tuple[Array, Array, Array]:
    """Return SA, CT and p of points spread uniformly over the funnel."""
    box = np.random.default_rng(seed).uniform((0, -3, 0), (42, 40, 8000), (5 * count + 100, 3))
    sa, ct, p = box.T
    keep = np.empty(len(box), bool)
    inside(0, sa, ct, p, keep)
    return sa[keep][:count], ct[keep][:count], p[keep][:count]
