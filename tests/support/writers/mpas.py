"""MPAS-Ocean: init.nc with the mesh, and a file for each time in output/, with times as text."""

import numpy as np
import xarray as xr
from densities import levitus_pressure, model_rho
from oceans import FACES

from .basin import (
    DEPTH,
    ETA,
    FLOOR,
    LAT,
    LEVELS,
    LON,
    NO_LAND,
    TIMES,
    WET_LEVELS,
    Expected,
    Sea,
    filled,
    level_interfaces,
    middles,
    thickness,
)

CELLS = "Time", "nCells", "nVertLevels"
EQUATIONS = {"jm": "jmd95", "wright": "wright_reduced", "linear": "linear"}


def on_cells(values, units):
    return CELLS, filled(values, -1e34).reshape(TIMES, LEVELS, -1).swapaxes(1, 2), {"units": units}


def as_text(dates):
    return "Time", np.array([date.ljust(64) for date in dates], "S64")


def write(folder, choice="jm", pressure_from_zmid=False, prefix=""):
    sea = Sea(level_interfaces(stretch=True, land=NO_LAND), gravity=9.80616)
    (s, t), depth, eos = sea.water(), -middles(sea.z), EQUATIONS[choice]
    p, p_ref = levitus_pressure(depth if pressure_from_zmid else DEPTH), levitus_pressure(DEPTH[0])
    if choice == "wright":
        p, p_ref = 1027 * 9.80616e-4 * depth, 1000.0
    # None of the linear equation's five coefficients is a default, so each must be read.
    rho, potential = (
        1001 - 0.21 * (t - 6) + 0.79 * (s - 34) if eos == "linear" else model_rho(eos, s, t, x)
        for x in (p, p_ref)
    )
    weight = 9.80616 * rho * thickness(sea.z)
    tracers = "activeTracers_" if prefix else ""
    fields = {
        f"{tracers}temperature": on_cells(t, "degrees Celsius"),
        f"{tracers}salinity": on_cells(s, "grams salt per kilogram seawater"),
        "layerThickness": on_cells(filled(thickness(sea.z), 0), "m"),
        "density": on_cells(filled(rho, 999.8), "kg m^{-3}"),
        "potentialDensity": on_cells(filled(potential, 999.8), "kg m^{-3}"),
        "pressure": on_cells(weight.cumsum(1) - weight / 2, "N m^{-2}"),  # Not for the equation
        "ssh": (CELLS[:2], ETA.reshape(TIMES, -1), {"units": "m"}),
    }
    months = [f"0001-{k:02}-01_00:00:00" for k in range(1, TIMES + 2)]
    times = {"xtime_startMonthly": months[:-1], "xtime_endMonthly": months[1:]}
    linear = {"alpha": 0.21, "beta": 0.79, "Tref": 6.0, "Sref": 34.0, "densityref": 1001.0}
    run = xr.Dataset(
        {prefix + name: x for name, x in fields.items()}
        | {name: as_text(x) for name, x in (times if prefix else {"xtime": months[:-1]}).items()},
        attrs={f"config_eos_linear_{key}": x for key, x in linear.items()}
        | {
            "core_name": "ocean",
            "on_a_sphere": "YES",
            "config_calendar_type": "noleap",
            "config_density0": 1027.0,
            "config_eos_type": choice,
            "config_eos_jm_pressure_from_zMid": "YES" if pressure_from_zmid else "NO",
            "config_eos_wright_ref_pressure": 1e7 * (choice == "wright"),
        },
    )
    (folder / "output").mkdir()
    for k in range(TIMES):
        run.isel(Time=[k]).to_netcdf(folder / "output" / f"output.{months[k][:10]}.nc")
    # The water in init.nc differs from that of the output, so a test fails if it is read.
    mesh = {"latCell": np.radians(LAT), "lonCell": np.radians(LON), "bottomDepth": FLOOR}
    mesh |= {"maxLevelCell": np.int32(WET_LEVELS)}
    xr.Dataset(
        {name: ("nCells", x.ravel()) for name, x in mesh.items()}
        | {"refBottomDepth": ("nVertLevels", FACES[1:])}
        | {"temperature": on_cells(t + 1, "C"), "salinity": on_cells(s, "psu")}
    ).isel(Time=[0]).to_netcdf(folder / "init.nc")
    return Expected("MPAS-Ocean", sea, p=p, eos=eos, findings=("time_mean",) if prefix else ())
