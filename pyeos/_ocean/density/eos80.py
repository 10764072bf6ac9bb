"""Potential temperature and sound speed in EOS-80: Fofonoff and Millard (1983), UNESCO 44."""

from math import sqrt

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..._core import Array

IPTS68_PER_ITS90 = 1.00024  # EOS-80 is defined for the temperature scale of 1968.

_BAR_PER_DBAR = 0.1
# The coefficients of Chen and Millero's (1977) sound speed, by the power of salinity. Each row is
# for a power of pressure [bar], and lists the powers of temperature, both from 0 upward.
_SOUND_SPEED = {
    0: (
        (1402.388, 5.03711, -5.80852e-2, 3.3420e-4, -1.47800e-6, 3.1464e-9),
        (0.153563, 6.8982e-4, -8.1788e-6, 1.3621e-7, -6.1185e-10),
        (3.1260e-5, -1.7107e-6, 2.5974e-8, -2.5335e-10, 1.0405e-12),
        (-9.7729e-9, 3.8504e-10, -2.3643e-12),
    ),
    1: (
        (1.389, -1.262e-2, 7.164e-5, 2.006e-6, -3.21e-8),
        (9.4742e-5, -1.2580e-5, -6.4885e-8, 1.0507e-8, -2.0122e-10),
        (-3.9064e-7, 9.1041e-9, -1.6002e-10, 7.988e-12),
        (1.100e-10, 6.649e-12, -3.389e-13),
    ),
    1.5: ((-1.922e-2, -4.42e-5), (7.3637e-5, 1.7945e-7)),
    2: ((1.727e-3,), (-7.9836e-6,)),
}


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


def sound_speed(s: Array, t: Array, p: Array) -> Array:
    """Return Chen and Millero's sound speed [m/s], with arguments as in `potential_temperature`."""
    bars = _BAR_PER_DBAR * p
    terms = (
        s**s_power * bars**p_power * polyval(t, row)
        for s_power, rows in _SOUND_SPEED.items()
        for p_power, row in enumerate(rows)
    )
    return np.asarray(sum(terms))
