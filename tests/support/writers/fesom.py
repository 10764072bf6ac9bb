"""FESOM2: a file for each variable on the nodes of a mesh, in z*, with no standard names."""

import numpy as np
import xarray as xr
from densities import model_rho
from oceans import CENTRES, FACES

from .basin import (
    ETA,
    FLOOR,
    LAT,
    LEVELS,
    LON,
    NETCDF_FILL,
    NO_LAND,
    TIMES,
    WET_LEVELS,
    Expected,
    Sea,
    level_interfaces,
    middles,
    thickness,
)


def write(folder):
    sea = Sea(level_interfaces(stretch=True, land=NO_LAND), gravity=9.81)
    (s, t), p = sea.water(), -middles(sea.z)
    # Density is of the water and the layers of the step before.
    before = *sea.water(shift=-1), np.concatenate([p[:1], p[:-1]])
    fields = {
        "temp": (t, "C"),
        "salt": (s, "psu"),
        "hnode": (thickness(sea.z), "m"),
        "dens_insitu": (model_rho("jmd_roms", *before) - 1030, "kg/m3"),
        "dens_sigma0": (model_rho("jmd_roms", *before[:2], 0) - 1030, "kg/m3"),
    }
    dims = "time", "nz1", "nod2"
    variables = {
        k: (dims, x.reshape(TIMES, LEVELS, -1), {"units": u}) for k, (x, u) in fields.items()
    }
    variables["ssh"] = dims[::2], ETA.reshape(TIMES, -1), {"units": "m"}
    down = {"units": "m", "positive": "down"}
    time = "time", 900.0 * np.arange(TIMES), {"units": "seconds since 1948-01-01 0:0:0"}
    run = xr.Dataset(variables, {"time": time, "nz1": ("nz1", CENTRES, down)})
    for name in variables:
        run[[name]].assign_attrs(FESOM_model="FESOM2").to_netcdf(
            folder / f"{name}.fesom.1948.nc", encoding={name: {"_FillValue": NETCDF_FILL}}
        )
    xr.Dataset(
        {
            "nlevels_nod2D": ("nod2", np.int32(WET_LEVELS.ravel() + 1)),  # It counts interfaces.
            "zbar_n_bottom": ("nod2", FLOOR.ravel()),
            "lat": ("nod2", LAT.ravel(), {"units": "degrees_north"}),
            "lon": ("nod2", LON.ravel(), {"units": "degrees_east"}),
        },
        {"nz": ("nz", FACES, down), "nz1": run.nz1},
    ).to_netcdf(folder / "fesom.mesh.diag.nc")
    # A day of 96 steps makes each record, 900 s after the last, a single step.
    (folder / "namelist.config").write_text("&timestep\n step_per_day = 96\n/\n")
    return Expected(
        "FESOM", sea, p=p, eos="jmd_roms", findings=("not_checked",), checked_records=(1, 2)
    )
