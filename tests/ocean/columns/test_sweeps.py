"""The fast sweeps over columns without gaps, against the methods of `EOS`."""

import numpy as np
import pytest

import pyeos
from pyeos._ocean.columns.gravity import Gravity
from pyeos._ocean.columns.layers import EndConditions, Heights, WetSpan
from pyeos._ocean.columns.sweeps import pressure_from_top, rise_from_floor


@pytest.mark.parametrize("constant", [None, 9.81])
@pytest.mark.parametrize("columns", [1, 7, 64, 333])
def test_the_sweeps_equal_the_eos_methods_bit_for_bit(eos, columns, constant):
    rng, level = np.random.default_rng(columns), np.arange(12)[:, None]
    first, last = rng.choice([0, 0, 3], columns), rng.integers(-1, 12, columns)
    last[20:50], last[0] = -1, 11  # This makes whole vectors of land, and one full column.
    span = WetSpan.of((level >= first) & (level <= last))
    thickness = rng.choice([0, 1e-3, 10, 900], (13, columns))
    z = span.only_wet(1 - thickness.cumsum(0))
    # Slices of this wider array have rows that lie apart in memory, as those of a baseline do.
    wide = rng.uniform([[[30]], [[-2]]], [[[38]], [[25]]], (2, 12, columns + 9))
    sa, ct = np.where(span.wet, wide[..., 5:-4], np.nan)
    gravity, load = Gravity(eos, constant, rng.uniform(-80, 80, columns)), rng.random(columns)

    layers = Heights(span, EndConditions.open_sea(columns), -z[1:], z)
    p = pressure_from_top(eos, layers, sa, ct, gravity, load)
    expected = eos.interface_pressure(sa, ct, gravity.geopotential(z), top=load)
    np.testing.assert_array_equal(p, expected)

    expected = eos.geopotential(sa, ct, p, bottom=0.0)
    for water in ((sa, ct), wide[..., 5:-4], (np.asfortranarray(sa), ct)):
        rise = rise_from_floor(eos, span, *water, p, only_top=False)
        np.testing.assert_array_equal(span.only_wet(rise), expected)
        top = rise_from_floor(eos, span, *water, p, only_top=True)
        np.testing.assert_array_equal(top[span.is_sea], span.at_top(expected)[span.is_sea])


def test_the_geopotential_of_a_height_is_the_inverse_of_the_librarys(eos):
    z, lat = np.array([[2.0, -10], [-500, -9000]]), np.array([0.0, 70])
    phi = Gravity(eos, None, lat).geopotential(z)
    np.testing.assert_allclose(pyeos.interface_height(phi, lat=lat), z, rtol=1e-15)
