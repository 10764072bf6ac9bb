"""Veros: a snapshot on whole levels from the bottom up, with its settings in an attribute."""

import json

import numpy as np
import xarray as xr
from densities import rho48
from oceans import CENTRES, DZ, FACES

from .basin import DEPTH, ETA, LAND, LAT, LON, TIMES, WET_LEVELS, Expected, Sea, level_interfaces

DIMS = "Time", "zt", "yt", "xt"


def write(folder):
    sea = Sea(
        level_interfaces(floor=FACES[WET_LEVELS]), gravity=9.81, kinds=("SA", "CT"), fit="teos48"
    )
    s, t = sea.water()
    fields = {
        "temp": (t, "deg C"),
        "salt": (s, "g/kg"),
        "rho": (rho48(s, t, DEPTH) - 1024, "kg/m^3"),  # The offset is not rho_0.
        "prho": (rho48(*sea.water(shift=1), 0) - 1024, "kg/m^3"),
    }
    metres, up = {"units": "m"}, {"units": "m", "positive": "up"}
    settings = {"eq_of_state_type": 5, "grav": 9.81, "rho_0": 1030.0, "coord_degree": True}
    run = xr.Dataset(
        {name: (DIMS, x[:, ::-1], {"units": units}) for name, (x, units) in fields.items()}
        | {
            "dzt": ("zt", DZ[::-1], metres),
            "ht": (DIMS[2:], np.where(LAND, np.nan, FACES[WET_LEVELS]), metres),
            "ssh": (("Time", *DIMS[2:]), np.where(LAND, np.nan, ETA), metres),
        },
        {
            "Time": ("Time", np.arange(1.0, TIMES + 1), {"units": "days"}),
            "zt": ("zt", -CENTRES[::-1], up),
            "zw": ("zw", -FACES[-2::-1], up),
            "yt": ("yt", LAT[:, 0], {"units": "degrees_north"}),
            "xt": ("xt", LON[0], {"units": "degrees_east"}),
        },
        {"veros_version": "1.7.0", "setup_settings": json.dumps(settings)},
    )
    fills = {name: {"_FillValue": -1e18} for name in run.data_vars}
    run.to_netcdf(folder / "basin.snapshot.nc", encoding=fills)
    return Expected(
        "Veros", sea, p=DEPTH, eos="teos48", findings=("lagged_water",), bottom_first=True
    )
