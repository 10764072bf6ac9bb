"""A level ocean with a flat floor, to which a test adds a surface, a load or an ice shelf."""

import numpy as np
import oceans
import xarray as xr
from oceans import CENTRES, DIMS, DZ, FACES, METRES, SERIES, computed, hydrostatic

SHAPE = (2, 7, 3, 4)
FLAT = np.ones((2, 3, 4))  # A map at each time
CT = 1 + 12 * np.exp(-CENTRES / 500)
SA = 34.9 - 0.4 * np.exp(-CENTRES / 500)
PA = {"units": "Pa"}
ENDS = "interface_height,interface_pressure,bottom_pressure"


def cells(profile):
    """Return a profile, repeated in every column at every time."""
    return np.broadcast_to(np.reshape(profile, (-1, 1, 1)), SHAPE).copy()


def flat(**more):
    """Return the ocean with `more` variables: each a tuple for xarray, or a map at each time."""
    fields = {"SA": (DIMS, cells(SA)), "CT": (DIMS, cells(CT))}
    for name, x in more.items():
        attrs = PA if name in ("pso", "pbo") else METRES
        fields[name] = x if isinstance(x, tuple) else (SERIES, x * FLAT, attrs)
    coords = {
        "time": ("time", [0.0, 1], {"units": "days since 2000-01-01"}),
        "lev": ("lev", CENTRES, oceans.DOWN),
        "lat": ("lat", [-70.0, -65, -60], {"units": "degrees_north"}),
        "lon": ("lon", [0.0, 5, 10, 15], {"units": "degrees_east"}),
    }
    return xr.Dataset(fields, coords)


BOUNDS = {"lev_bnds": (("lev", "nv"), np.c_[FACES[:-1], FACES[1:]])}
FLOOR = {"deptho": (DIMS[2:], np.full((3, 4), FACES[-1]), METRES)}


def stretched(eta):
    """Return thicknesses that are stretched in proportion to reach a surface at `eta` [m]."""
    return DIMS, cells(DZ) * (1 + (eta * FLAT)[:, None] / FACES[-1]), METRES


def column(data, **options):
    """Return the last heights and pressures of one column, without its dry interfaces."""
    result = computed(data, variables=ENDS, **options)[0]
    profiles = (result[name].values[-1, :, 1, 1] for name in ENDS.split(",")[:2])
    return tuple(profile[~np.isnan(profile)] for profile in profiles)


def assert_column(profiles, depths, top=0.0, gravity=9.8, water=(SA, CT), atol=1e-7):
    """Check the result of `column` against interfaces at `depths`, under a load of `top` [dbar]."""
    heights, pressures = profiles
    np.testing.assert_allclose(heights, -depths, rtol=0, atol=atol)
    expected = hydrostatic(*water, depths, top, gravity)
    np.testing.assert_allclose(pressures, expected, rtol=0, atol=atol)


# A wet mask, in which ice fills the top four levels of the two western columns of each row
CAVITY = np.ones(SHAPE[1:])
CAVITY[:4, :, :2] = 0
UNIFORM = np.full(7, 34.6), np.full(7, -1.9)  # SA and CT


def weight_of_shelf(gravity, draft=FACES[4]):
    """Return the weight [dbar] of the UNIFORM water that an ice shelf displaces."""
    return hydrostatic(*UNIFORM, np.array([0, draft]), gravity=gravity)[1]
