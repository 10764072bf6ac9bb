"""Tells whether one account of a field fits clearly worse than another, when both are in tolerance.

Residuals are in units of each cell's tolerance. The test is of chi-squared, with the noise that the
better account leaves.
"""

import numpy as np

from ...._core import Array

_MIN_CHI_SQUARED = 25  # A difference of five standard deviations
# Cells of one level share the rounding of their pressure, so their noise is not independent. A
# smaller share of the whole misfit than this could be of that alone.
_MIN_SHARE_OF_MISFIT = 0.02
# A float64 tolerance is many times the real round-off, whose pattern says nothing of a cause.
_LEAST_NOISE = 0.3


def noise_variance(residual: Array) -> float:
    """Return the variance of the noise, given what the best account leaves."""
    return max(float(np.square(residual).mean()), _LEAST_NOISE**2)


def is_clearly_worse(residual: Array, best_residual: Array) -> bool:
    """Return whether a residual is larger than the best by more than noise could make it."""
    excess = np.square(residual).sum() - np.square(best_residual).sum()
    least_excess = max(_MIN_CHI_SQUARED, _MIN_SHARE_OF_MISFIT * len(residual))
    return not excess <= least_excess * noise_variance(best_residual)
