"""BLOM: means on layers of known mass, and a restart with two time levels."""

import numpy as np
import xarray as xr
from densities import model_rho

from .basin import LAT, LEVELS, LON, NETCDF_FILL, TIMES, Expected, Sea, level_interfaces

DIMS = "time", "layer", "y", "x"
FILL = {"_FillValue": NETCDF_FILL}


def write(folder, sigma_time_level=1, p_ref=2000.0):
    """Write a run whose restart has the water of its sigma in this time level, 0 or 1."""
    sea = Sea(level_interfaces(stretch=True), gravity=9.806)
    (s, t), p = sea.water(), sea.pressure()
    dp = 1e4 * np.diff(p, axis=1)
    fields = {
        "dp": (DIMS, dp, {"units": "Pa"}),
        "temp": (DIMS, t, {"units": "degC", "standard_name": "Ocean temperature"}),
        "saln": (DIMS, s, {"units": "g kg-1", "standard_name": "Ocean salinity"}),
        "sealv": (("time", "y", "x"), sea.z[:, 0], {"units": "m"}),
    }
    target_density = {
        "standard_name": "sea_water_sigma_theta",
        "units": "kg m-3",
        "positive": "down",
    }
    time = "time", 15.0 + 30 * np.arange(TIMES), {"units": "days since 1800-01-01 00:00"}
    coords = {"time": time, "sigma": ("sigma", np.linspace(30, 37, LEVELS), target_density)}
    history = xr.Dataset(fields | {"sigref": ("layer", *coords["sigma"][1:])}, coords)
    history.to_netcdf(folder / "BLOM_hm_1800.nc", encoding=dict.fromkeys(fields, FILL))

    sigma, (s_before, t_before) = model_rho("blom", s, t, p_ref) - 1000, sea.water(shift=-1)
    pairs = {"saln": (s_before, s), "temp": (t_before, t), "sigma": (sigma, sigma), "dp": (dp, dp)}
    order = slice(None, None, 1 if sigma_time_level else -1)
    stacked = {
        k: (("time", "kk2", "y", "x"), np.concatenate(x[order], 1)[-1:]) for k, x in pairs.items()
    }
    restart = xr.Dataset(stacked, attrs={"time": 90.0, "nyear0": 1800})
    restart.to_netcdf(folder / "BLOM_restphy_1.nc", encoding=dict.fromkeys(stacked, FILL))
    xr.Dataset({"plat": (DIMS[2:], LAT), "plon": (DIMS[2:], LON)}).to_netcdf(folder / "grid.nc")
    (folder / "limits").write_text(f"&LIMITS\n PREF = {p_ref}e4\n/\n")
    return Expected("BLOM", sea, p=None, eos="blom", by_mass=True, checked_records=(TIMES - 1,))
