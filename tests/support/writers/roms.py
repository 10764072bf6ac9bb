"""ROMS: a history file on stretched terrain-following levels, from the bottom up."""

import numpy as np
import xarray as xr
from densities import model_rho

from .basin import ETA, FLOOR, LAND, LAT, LEVELS, LON, TIMES, Expected, Sea, filled

HC = 20.0  # The critical depth [m]
S_W = np.linspace(0, -1, LEVELS + 1)
S_RHO = (S_W[1:] + S_W[:-1]) / 2


def stretching(s):
    return (1 - np.cosh(5 * s)) / (np.cosh(5) - 1)


def heights(s, transform=2):
    """Return the heights of some values of the coordinate s, by this Vtransform."""
    s, zeta = s[:, None, None], np.where(LAND, np.nan, ETA)[:, None]
    if transform == 1:
        resting = HC * s + (FLOOR - HC) * stretching(s)
        return resting + zeta * (1 + resting / FLOOR)
    return zeta + (zeta + FLOOR) * (HC * s + FLOOR * stretching(s)) / (HC + FLOOR)


def history(sea, rho, *, time_dim, on_land):
    """Return what the history files of ROMS and CROCO have in common."""
    dims = time_dim, "s_rho", "eta_rho", "xi_rho"
    s, t = sea.water()
    fields = {"temp": (t, "Celsius"), "salt": (s, "PSU"), "rho": (rho - 1000, "kilogram meter-3")}
    maps = {"h": FLOOR, "mask_rho": 1.0 * ~LAND, "lat_rho": LAT, "lon_rho": LON}
    return xr.Dataset(
        {
            k: (dims, filled(x, on_land)[:, ::-1], {"units": units})
            for k, (x, units) in fields.items()
        }
        | {name: (dims[2:], x) for name, x in maps.items()}
        | {"zeta": ((time_dim, *dims[2:]), np.where(LAND, on_land, ETA), {"units": "meter"})},
        {
            time_dim: (time_dim, 3600.0 * np.arange(TIMES), {"units": "seconds since 0001-01-01"}),
            "s_rho": ("s_rho", S_RHO[::-1], {"positive": "up"}),
            "s_w": ("s_w", S_W[::-1], {"positive": "up"}),
        },
    )


def write(folder, transform=2):
    sea, p = Sea(heights(S_W, transform), gravity=9.81), -heights(S_RHO, transform)
    rho = model_rho("jmd_roms", *sea.water(), p)
    run = history(sea, rho, time_dim="ocean_time", on_land=np.nan).assign(
        Cs_r=("s_rho", stretching(S_RHO[::-1])),
        Cs_w=("s_w", stretching(S_W[::-1])),
        hc=HC,
        Vtransform=transform,
    )
    run.attrs = {"type": "ROMS/TOMS history file", "CPP_options": "MASKING, NONLIN_EOS, SALINITY"}
    fills = {name: {"_FillValue": 1e37} for name in ("temp", "salt", "rho", "zeta")}
    run.to_netcdf(folder / "roms_his.nc", encoding=fills)
    return Expected("ROMS", sea, p=p, eos="jmd_roms", bottom_first=True)
