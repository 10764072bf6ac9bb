"""A seeded ocean that warms, on any longitudes and latitudes, and the same on other grids."""

import numpy as np
import xarray as xr
from oceans import CENTRES, DOWN, FACES, computed

LAT, LON = np.arange(-65.0, 70, 10), np.arange(15.0, 360, 30)
CURVILINEAR = "j", "i"
NORTH, EAST = {"units": "degrees_north"}, {"units": "degrees_east"}


def ocean(lat, lon, times=3, seed=0):
    """Return the ocean. A fifth of its columns are land, and a fifth lack the deepest level."""
    rng, shape = np.random.default_rng(seed), (len(lat), len(lon))
    z, year = CENTRES[:, None, None], np.arange(times)[:, None, None, None]
    ct = 2 + 18 * np.exp(-z / 600) + 0.05 * year * rng.uniform(0.2, 3, shape) * np.exp(-z / 900)
    sa = 34.8 + 0.5 * np.exp(-z / 400) - 0.004 * year * np.exp(-z / 500)
    sa = np.broadcast_to(sa, ct.shape)
    # The land has a fixed seed, so that it is the same for every `seed` of the water.
    wet_levels = np.random.default_rng(7).choice([0, 6, 7, 7, 7], shape)
    wet, dims = np.arange(len(z))[:, None, None] < wet_levels, ("time", "lev", "lat", "lon")
    return xr.Dataset(
        {
            "SA": (dims, np.where(wet, sa, np.nan), {"units": "g/kg"}),
            "CT": (dims, np.where(wet, ct, np.nan), {"units": "degC"}),
            "lev_bnds": (("lev", "bnds"), np.c_[FACES[:-1], FACES[1:]]),
        },
        {
            "time": (
                "time",
                182.5 + 365 * np.arange(times),
                {"units": "days since 2000-01-01", "calendar": "noleap"},
            ),
            "lev": ("lev", CENTRES, DOWN),
            "lat": ("lat", lat, NORTH),
            "lon": ("lon", lon, EAST),
        },
    )


def as_curvilinear(data):
    """Return the same data with two-dimensional latitude and longitude."""
    lon, lat = np.meshgrid(data.lon, data.lat)
    data = data.drop_vars(["lat", "lon"]).rename_dims(lat="j", lon="i").copy(deep=True)
    return data.assign_coords(
        latitude=(CURVILINEAR, lat, NORTH), longitude=(CURVILINEAR, lon, EAST)
    )


def as_mesh(grid):
    """Return curvilinear data with its columns along one dimension."""
    return grid.stack(cell=CURVILINEAR, create_index=False)


def band_areas(lat, height):
    """Return the areas of bands of latitude, for each radian of longitude on a unit sphere."""
    return (np.sin(np.radians(lat + height / 2)) - np.sin(np.radians(lat - height / 2)))[:, None]


def weighted(maps, areas):
    """Return the area mean of each map, over the columns that have a value."""
    return np.nansum(maps * areas, (-2, -1)) / (np.isfinite(maps) * areas).sum((-2, -1))


def change(data, **options):
    """Return the surface's steric change against the first state, unless the options differ."""
    defaults = {"reference": "first", "surface": True, "variables": "steric_height"}
    return computed(data, **defaults | options)[0]
