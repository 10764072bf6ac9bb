"""A uniform sea whose surface alone drives a flow, on any grid, and the exact velocity."""

import gsw
import numpy as np
import xarray as xr
from grids import EAST, NORTH
from oceans import DOWN, METRES, computed

EARTH, GRAVITY = 6371000.0, 9.81
FACES = np.array([0.0, 100, 300])


def uniform_sea(surface, dims, **coords):
    """Return two levels of one water, under a surface that is NaN on land."""
    cells, wet = ("lev", *dims), np.stack([0 * surface] * 2)
    return xr.Dataset(
        {
            "SA": (cells, wet + 35, {"units": "g/kg"}),
            "CT": (cells, wet + 10, {"units": "degC"}),
            "ssh": (dims, surface, METRES),
            "lev_bnds": (("lev", "bnds"), np.c_[FACES[:-1], FACES[1:]]),
        },
        {"lev": ("lev", (FACES[1:] + FACES[:-1]) / 2, DOWN | {"bounds": "lev_bnds"})} | coords,
    )


def hills(lon, lat):
    """Return the height of a surface that is smooth all over the sphere [m]."""
    lon, lat = np.radians(lon), np.radians(lat)
    x, y, z = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)
    return np.sin(2 * x + y) / 2 + np.cos(y - 2 * z) / 2


def hilly_sea(lon, lat, land=False):
    dims = ("tile", "j", "i")[-lon.ndim :]
    surface = np.where(land, np.nan, hills(lon, lat))
    return uniform_sea(surface, dims, lon=(dims, lon, EAST), lat=(dims, lat, NORTH))


def flow_of(data, **options):
    """Return u + iv at 50 dbar, and the number of one-sided differences."""
    options = {"variables": "geostrophic_velocity", "levels": [50], "gravity": GRAVITY} | options
    result = computed(data, **options)[0].isel(pressure=0).squeeze()
    flow = result.u_geostrophic.values + 1j * result.v_geostrophic.values
    return flow, result.one_sided_differences.values


def error_of_slope(flow, lon, lat, surface=hills):
    """Return the error in the slope that a flow implies, as a share of the steepest slope."""
    step = 1e-4
    east = (surface(lon + step, lat) - surface(lon - step, lat)) / np.cos(np.radians(lat))
    north = surface(lon, lat + step) - surface(lon, lat - step)
    slope = (east + 1j * north) / (EARTH * np.radians(2 * step))
    return abs(flow * gsw.f(lat) / (1j * GRAVITY) - slope) / np.nanmax(abs(slope))
