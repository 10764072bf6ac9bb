"""POP, as CESM writes it: whole levels, in centimetres and grams."""

import numpy as np
import xarray as xr
from densities import levitus_pressure, model_rho
from oceans import CENTRES, DZ, FACES

from .basin import (
    DEPTH,
    ETA,
    LAND,
    LAT,
    LON,
    NETCDF_FILL,
    TIMES,
    WET_LEVELS,
    Expected,
    Sea,
    level_interfaces,
)

DIMS = "time", "z_t", "nlat", "nlon"


def write(folder, linear=False):
    sea = Sea(level_interfaces(floor=FACES[WET_LEVELS]), gravity=9.80616)
    s, t = sea.water()
    p = levitus_pressure(DEPTH)
    rho, potential = (model_rho("mdjwf03", s, t, x) for x in (p, p[0]))
    if linear:  # RHO then lacks the equation's constant.
        rho = 0.764 * (s - 35) - 0.255 * (t - 19)
        potential = 1025.022 + rho
    cm, density = {"units": "centimeter"}, {"units": "gram/centimeter^3"}
    fields = {
        "TEMP": (DIMS, t, {"units": "degC", "long_name": "Potential Temperature"}),
        "SALT": (DIMS, s, {"units": "gram/kilogram", "long_name": "Salinity"}),
        "RHO": (DIMS, rho / 1000, density),
        "PD": (DIMS, potential / 1000, density),
        "SSH": (("time", *DIMS[2:]), np.where(LAND, np.nan, 100 * ETA), cm),
    }
    grid = {
        "KMT": (DIMS[2:], np.int32(WET_LEVELS * ~LAND)),
        "HT": (DIMS[2:], 100 * FACES[WET_LEVELS] * ~LAND, cm),
        "dz": ("z_t", 100 * DZ, cm),
        "TLAT": (DIMS[2:], LAT, {"units": "degrees_north"}),
        "TLONG": (DIMS[2:], LON, {"units": "degrees_east"}),
    }
    coords = {
        "time": ("time", np.arange(1.0, TIMES + 1), {"units": "days since 0001-01-01 00:00:00"}),
        "z_t": ("z_t", 100 * CENTRES, cm | {"positive": "down"}),
    }
    fills = {name: {"_FillValue": NETCDF_FILL} for name in fields}
    xr.Dataset(fields | grid, coords).to_netcdf(folder / "basin.pop.h.0001-01.nc", encoding=fills)
    return Expected("POP", sea, p=p, eos="linear" if linear else "mdjwf03")
