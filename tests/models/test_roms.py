"""ROMS's ice shelves. Its levels are among those of ocean/test_verticals.py."""

import numpy as np
import pytest
import xarray as xr
from flat_ocean import FLAT, UNIFORM, cells, column, weight_of_shelf
from oceans import FACES


def test_an_ice_shelf():
    s_w = -FACES[::-1] / FACES[-1]
    dims = "time", "s_rho", "eta_rho", "xi_rho"
    water = {"temp": (dims, cells(UNIFORM[1])), "salt": (dims, cells(UNIFORM[0]))}
    kinds = {"temperature_kind": "conservative", "salinity_kind": "absolute"}
    maps = {name: (dims[2:], np.full((3, 4), x)) for name, x in (("h", 900.0), ("zice", -300.0))}
    terms = {"Cs_w": ("s_w", s_w), "Cs_r": ("s_rho", (s_w[1:] + s_w[:-1]) / 2), "hc": 0.0}
    roms = xr.Dataset(water | maps | terms | {"zeta": (dims[:1] + dims[2:], -1.5 * FLAT)})
    z, p = column(roms, **kinds)
    assert (z[-1], p[-1]) == pytest.approx((-301.5, weight_of_shelf(9.81, 300)), abs=1e-7)
