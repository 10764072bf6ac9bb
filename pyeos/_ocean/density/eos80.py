"""Potential temperature as EOS-80 defines it: Fofonoff and Millard (1983), UNESCO paper 44."""

from math import sqrt

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..._core import Array

IPTS68_PER_ITS90 = 1.00024  # EOS-80 is defined for the temperature scale of 1968.


def _lapse_rate(s: Array, t: Array, p: Array) -> Array:
    """Return Bryden's (1973) adiabatic lapse rate [K/dbar]."""
    at_surface = polyval(t, (3.5803e-5, 8.5258e-6, -6.836e-8, 6.6228e-10))
    at_surface += (s - 35) * polyval(t, (1.8932e-6, -4.2393e-8))
    per_dbar = polyval(t, (1.8741e-8, -6.7795e-10, 8.733e-12, -5.4481e-14))
    per_dbar += (s - 35) * polyval(t, (-1.1351e-10, 2.7759e-12))
    per_dbar_squared = polyval(t, (-4.6206e-13, 1.8676e-14, -2.1687e-16))
    return np.asarray(at_surface + p * (per_dbar + p * per_dbar_squared))


def potential_temperature(s: Array, t: Array, p: Array, p_ref: Array | float) -> Array:
    """Return the temperature that water would have if it were moved from `p` to `p_ref` [dbar].

    `s` is Practical Salinity. Both `t` and the result are on the scale IPTS-68 [degC].
    """
    s, t, p = np.broadcast_arrays(s, t, p)
    dp, root_half = p_ref - p, sqrt(0.5)
    # One Runge-Kutta step, in the form of Gill (1951), is part of the definition.
    k1 = dp * _lapse_rate(s, t, p)
    k2 = dp * _lapse_rate(s, t + k1 / 2, p + dp / 2)
    k3 = dp * _lapse_rate(s, t + (root_half - 0.5) * k1 + (1 - root_half) * k2, p + dp / 2)
    k4 = dp * _lapse_rate(s, t - root_half * k2 + (1 + root_half) * k3, p + dp)
    return np.asarray(t + (k1 + 2 * (1 - root_half) * k2 + 2 * (1 + root_half) * k3 + k4) / 6)
