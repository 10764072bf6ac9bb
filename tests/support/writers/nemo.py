"""NEMO: a mesh_mask, with XIOS's output or with restarts at consecutive steps. Land is 0."""

import numpy as np
import xarray as xr
from densities import model_rho
from oceans import CENTRES, DZ

from .basin import (
    AT_REST,
    ETA,
    LAND,
    LAT,
    LON,
    TIMES,
    Expected,
    Sea,
    filled,
    level_interfaces,
    thickness,
)


def write(folder, choice="ln_teos10", restarts=False):
    is_teos10 = choice == "ln_teos10"
    eos = "roquet_rho" if is_teos10 else "nemo_eos80"
    kinds = ("SA", "CT") if is_teos10 else ("SP", "pt")
    sea = Sea(level_interfaces(stretch=True), gravity=9.80665, kinds=kinds)
    resting = thickness(level_interfaces(eta=AT_REST))[:1]
    dims, flat = ("time_counter", "nav_lev", "y", "x"), ("time_counter", "y", "x")
    mesh = {
        "tmask": (dims, np.int8(sea.wet[:1])),
        "e3t_0": (dims, filled(resting, DZ[:, None, None])),
        "e3t_1d": (dims[:2], DZ[None]),
        "gdept_1d": (dims[:2], CENTRES[None]),
        "gphit": (flat, LAT[None]),
        "glamt": (flat, LON[None]),
    }
    xr.Dataset(mesh, {"time_counter": [0.0]}).to_netcdf(folder / "mesh_mask.nc")
    (folder / "namelist_cfg").write_text(f"&nameos\n {choice} = .true.\n/\n")
    (s, t), ssh = sea.water(), (flat, ETA * ~LAND, {"units": "m"})

    if restarts:  # rhop belongs to the step before. tb and sb hold that step's water, but filtered.
        before = sea.water(shift=-1)
        sb, tb = sea.water(shift=-0.9)
        fields = {"sn": s, "tn": t, "sb": sb, "tb": tb, "rhop": model_rho(eos, *before, 0)}
        run = xr.Dataset(
            {name: (dims, filled(x, 0)) for name, x in fields.items()} | {"sshn": ssh},
            {"time_counter": 10.0 + np.arange(TIMES), "nav_lev": CENTRES},
        )
        for k in range(TIMES):
            run.isel(time_counter=[k]).to_netcdf(folder / f"BASIN_{10 + k:08}_restart.nc")
        return Expected("NEMO", sea, p=None, eos=eos, findings=("lagged_water",))

    dims = "time_counter", "deptht", "y", "x"
    fields = {
        "toce": (t, {"units": "degC", "standard_name": "sea_water_potential_temperature"}),
        "soce": (s, {"units": "1e-3", "standard_name": "sea_water_practical_salinity"}),
        "rhop": (model_rho(eos, s, t, 0), {"units": "kg/m3"}),
        "e3t": (filled(thickness(sea.z), DZ[:, None, None]), {"units": "m"}),
    }
    time = dims[0], 3600.0 * np.arange(TIMES), {"units": "seconds since 1900-01-01 00:00:00"}
    xr.Dataset(
        {name: (dims, filled(x, 0), attrs) for name, (x, attrs) in fields.items()} | {"ssh": ssh},
        {dims[0]: time, "deptht": ("deptht", CENTRES, {"units": "m", "positive": "down"})},
    ).to_netcdf(folder / "BASIN_1h_grid_T.nc", encoding={x: {"_FillValue": 1e20} for x in fields})
    return Expected("NEMO", sea, p=None, eos=eos)
