"""MITgcm's output as ECCO publishes it, with no parameter files."""

import numpy as np
import pytest
import xarray as xr
from oceans import CENTRES, FACES, computed

import pyeos

CELLS, MAP = ("time", "k", "j", "i"), ("time", "j", "i")
SSH, ICE = 0.3, 1800.0  # [m], [kg/m2]
VERSION_4 = {"product_name": "OCEAN_TEMPERATURE_SALINITY_mon_mean_1992-01_ECCO_V4r4_native.nc"}


def published(comment="", **attrs):
    water, surface = np.ones((1, len(CENTRES), 2, 3)), np.ones((1, 2, 3))
    fields = {
        "THETA": (CELLS, 2 * water),
        "SALT": (CELLS, 34.7 * water),
        "SSH": (MAP, SSH * surface, {"units": "m", "comment": comment}),
        "sIceLoad": (MAP, ICE * surface, {"units": "kg m-2"}),
        "Z": ("k", -CENTRES, {"units": "m", "positive": "up", "bounds": "Z_bnds"}),
        "Z_bnds": (("k", "nv"), -np.c_[FACES[:-1], FACES[1:]]),
    }
    return xr.Dataset(fields, attrs=attrs)


def heights(data, **options):
    return computed(data, **options)[0].interface_height.values[0, :, 0, 0]


@pytest.mark.parametrize(
    ("data", "rho0"),
    [
        (published("relative to the reference density, rhoConst. rhoConst = 1029 kg m-3"), 1029),
        (published("where rhoConst = reference density (1027.5 kg m-3)"), 1027.5),
        (published(rhoConst=1035.0), 1035),
        (published(**VERSION_4), 1029),
    ],
)
def test_the_surface_under_ice_is_found_with_the_stated_density(data, rho0):
    assert heights(data)[0] == pytest.approx(SSH - ICE / rho0, abs=1e-9)


def test_the_bounds_place_the_layers_and_the_surface_stretches_them():
    top = SSH - ICE / 1029
    expected = -FACES + top * (1 - FACES / FACES[-1])
    np.testing.assert_allclose(heights(published(**VERSION_4)), expected, rtol=0, atol=1e-9)


def test_two_stated_densities_are_refused_unless_the_user_chooses():
    data = published("rhoConst = 1029", rhoConst=1035.0)
    with pytest.raises(pyeos.InputError, match=r"rhoConst is 1035 .*1029"):
        heights(data)
    assert heights(data, rho0=1030)[0] == pytest.approx(SSH - ICE / 1030, abs=1e-9)
