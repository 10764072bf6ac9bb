"""A model that pyeos does not know, with nothing but CF's attributes."""

import gsw
import numpy as np
import xarray as xr
from oceans import CENTRES, FACES

from .basin import DEPTH, ETA, FLOOR, LAND, LAT, LON, TIMES, Expected, Sea, level_interfaces


def write(folder):
    sea = Sea(level_interfaces(), gravity=None, kinds=("SA", "CT"))
    s, t = sea.water()
    p = gsw.p_from_z(-DEPTH, LAT)

    def variable(values, units, standard_name):
        dims = ("record", "level", "row", "column")
        dims = {4: dims, 3: (dims[0], *dims[2:]), 2: dims[2:]}[values.ndim]
        return dims, values, {"units": units, "standard_name": standard_name}

    # The names mean nothing, so that only the attributes can say what each variable is.
    xr.Dataset(
        {
            "a": variable(s, "g kg-1", "sea_water_absolute_salinity"),
            "b": variable(t, "degC", "sea_water_conservative_temperature"),
            "c": variable(gsw.rho(s, t, p), "kg m-3", "sea_water_density"),
            "d": variable(ETA, "m", "sea_surface_height_above_geoid"),
            "f": variable(np.where(LAND, np.nan, FLOOR), "m", "sea_floor_depth_below_geoid"),
            "edges": (("level", "two"), np.c_[FACES[:-1], FACES[1:]]),
        },
        {
            "record": ("record", np.arange(TIMES) * 1.0, {"units": "days since 2000-01-01"}),
            "level": ("level", CENTRES, {"units": "m", "positive": "down", "bounds": "edges"}),
            "north": variable(LAT, "degrees_north", "latitude"),
            "east": variable(LON, "degrees_east", "longitude"),
        },
    ).to_netcdf(folder / "ocean.nc", encoding={x: {"_FillValue": 1e20} for x in "abcdf"})
    return Expected("CF", sea, p=p, eos="teos75")
