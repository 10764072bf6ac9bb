"""BLOM: means on layers of known mass, and a restart with two time levels."""

import numpy as np
import xarray as xr
from densities import model_rho

from .basin import LAT, LEVELS, LON, TIMES, Expected, Sea, levels

DIMS = "time", "layer", "y", "x"
FILL = {"_FillValue": 9.969209968386869e36}


def write(folder, current=1, p_ref=2000.0):
    """`current` is the time level of the restart that its sigma is exact in."""
    sea = Sea(levels(stretch=True), 9.806)
    (s, t), p = sea.water(), sea.pressure()
    dp = 1e4 * np.diff(p, axis=1)
    fields = {
        "dp": (DIMS, dp, {"units": "Pa"}),
        "temp": (DIMS, t, {"units": "degC", "standard_name": "Ocean temperature"}),
        "saln": (DIMS, s, {"units": "g kg-1", "standard_name": "Ocean salinity"}),
        "sealv": (("time", "y", "x"), sea.z[:, 0], {"units": "m"}),
    }
    aim = {"standard_name": "sea_water_sigma_theta", "units": "kg m-3", "positive": "down"}
    time = "time", 15.0 + 30 * np.arange(TIMES), {"units": "days since 1800-01-01 00:00"}
    coords = {"time": time, "sigma": ("sigma", np.linspace(30, 37, LEVELS), aim)}
    history = xr.Dataset(fields | {"sigref": ("layer", *coords["sigma"][1:])}, coords)
    history.to_netcdf(folder / "BLOM_hm_1800.nc", encoding=dict.fromkeys(fields, FILL))

    sigma, other = model_rho("blom", s, t, p_ref) - 1000, sea.water(-1)
    pairs = {"saln": (other[0], s), "temp": (other[1], t), "sigma": (sigma, sigma), "dp": (dp, dp)}
    order = slice(None, None, 1 if current else -1)
    both = {
        k: (("time", "kk2", "y", "x"), np.concatenate(x[order], 1)[-1:]) for k, x in pairs.items()
    }
    restart = xr.Dataset(both, attrs={"time": 90.0, "nyear0": 1800})
    restart.to_netcdf(folder / "BLOM_restphy_1.nc", encoding=dict.fromkeys(both, FILL))
    xr.Dataset({"plat": (DIMS[2:], LAT), "plon": (DIMS[2:], LON)}).to_netcdf(folder / "grid.nc")
    (folder / "limits").write_text(f"&LIMITS\n PREF = {p_ref}e4\n/\n")
    return Expected("BLOM", sea, None, "blom", by_mass=True, checked=(TIMES - 1,))
