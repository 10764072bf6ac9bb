"""MOM5: a snapshot at each step after a cold start, in z*, with temperature in kelvin."""

import numpy as np
import xarray as xr
from densities import model_rho
from oceans import CENTRES, FACES

from .basin import (
    ETA,
    FLOOR,
    LAND,
    LAT,
    LON,
    TIMES,
    WET_LEVELS,
    Expected,
    Sea,
    filled,
    level_interfaces,
    thickness,
)
from .mitgcm import summed_between_levels

RHO0, GRAVITY = 1035.0, 9.8
ATMOSPHERE = 10.1325  # [dbar]
DIMS = "time", "st_ocean", "yt_ocean", "xt_ocean"


def write(folder, choice="eos_teos10"):
    is_teos10 = choice == "eos_teos10"
    eos = "teos48" if is_teos10 else "jackett06_ct"
    water = {"kinds": ("SA", "CT"), "fit": eos} if is_teos10 else {"kinds": ("SP", "CT")}
    sea = Sea(level_interfaces(stretch=True), gravity=GRAVITY, **water)
    (s, t), dzt = sea.water(), thickness(sea.z)

    # Each step's density is at the last step's `press`, which is the weight of that step's density.
    # The first step is a cold start, at rho0 g depth.
    p, press, rho = (np.empty(s.shape) for _ in range(3))
    for k in range(TIMES):
        p[k] = press[k - 1] if k else RHO0 * GRAVITY * (dzt[0].cumsum(0) - dzt[0] / 2) / 1e4
        rho[k] = model_rho(eos, s[k], t[k], p[k])
        depth = dzt[k].cumsum(0) - dzt[k] / 2
        mass = rho[k, 0] * depth[0] + summed_between_levels(rho[k : k + 1], depth)[0]
        press[k] = GRAVITY * mass / 1e4

    def variable(values, units):
        dims = {4: DIMS, 3: (DIMS[0], *DIMS[2:]), 2: DIMS[2:]}[values.ndim]
        values = filled(np.where(LAND, np.nan, values), -1e20)
        return dims, values, {"units": units, "missing_value": -1e20}

    place = {
        "yt_ocean": ("yt_ocean", LAT[:, 0], {"units": "degrees_N"}),
        "xt_ocean": ("xt_ocean", LON[0], {"units": "degrees_E"}),
    }
    time = "time", np.arange(1, TIMES + 1) / 24, {"units": "days since 0001-01-01 00:00:00"}
    xr.Dataset(
        {
            "temp": variable(t + 273.15, "degrees K"),
            "eos_salinity": variable(s, "g/kg"),
            "salt": variable(s - 0.01 * is_teos10, "psu"),  # Preformed Salinity under eos_teos10
            "press": variable(press + ATMOSPHERE * is_teos10, "dbar"),
            "rho": variable(rho, "kg/m^3"),
            "pot_rho_2": variable(model_rho(eos, s, t, 2000), "kg/m^3"),
            "dzt": variable(dzt, "m"),
            "eta_t": variable(ETA, "meter"),
            "pbot_t": variable(np.nansum(GRAVITY * rho * dzt, 1) / 1e4, "dbar"),
        },
        place | {"time": time, "st_ocean": ("st_ocean", CENTRES, {"positive": "down"})},
    ).to_netcdf(folder / "ocean.nc")
    grid = {"ht": variable(FLOOR, "m"), "kmt": variable(WET_LEVELS, "dimensionless")}
    grid |= {"geolat_t": variable(LAT, "degrees_N"), "geolon_t": variable(LON, "degrees_E")}
    xr.Dataset(grid, place).to_netcdf(folder / "ocean_grid.nc")
    (folder / "INPUT").mkdir()
    supergrid = np.sort(np.r_[FACES, CENTRES])
    xr.Dataset({"zeta": ("nzv", supergrid)}).to_netcdf(folder / "INPUT" / "ocean_vgrid.nc")
    (folder / "input.nml").write_text(
        "&ocean_model_nml\n dt_ocean=3600, vertical_coordinate='zstar'\n/\n"
        f"&ocean_density_nml\n {choice}=.true., press_standard={ATMOSPHERE * is_teos10}\n/\n"
    )
    return Expected("MOM5", sea, p=p, eos=eos)
