"""FVCOM: sigma levels that vary by node, on a spherical grid."""

from functools import partial

import numpy as np
import xarray as xr
from densities import eos80_theta, model_rho

from .basin import ETA, FLOOR, LAT, LEVELS, LON, NX, NY, TIMES, Expected, Sea, middles


def knudsen(s, t):
    a = 6.76786136e-6 * s**3 - 4.8249614e-4 * s**2 + 0.814876577 * s
    b = (a - 0.22584586) * (1.803e-5 * t - 8.164e-7 * t**2 + 1.667e-8 * t**3)
    c = 1 - 4.786e-3 * t + 9.8185e-5 * t**2 - 1.0843e-6 * t**3 + b
    return 1000 + (a + 0.03895414) * c - (t - 3.98) ** 2 * (t + 283) / (503.57 * (t + 67.26))


# For each SEA_WATER_DENSITY_FUNCTION: pyeos's name for the equation, and the density.
DENSITIES = {
    "dens1": ("unesco81", lambda s, t, p: model_rho("unesco81", s, eos80_theta(s, t, p), p)),
    "dens2": ("knudsen", lambda s, t, p: knudsen(s, t)),
    "dens3": ("jmd95", partial(model_rho, "jmd95")),
}


def write(folder, choice="dens3"):
    siglev = -(np.linspace(0, 1, LEVELS + 1)[:, None, None] ** (1.5 + FLOOR / 6000))
    sea = Sea(ETA[:, None] + siglev * (FLOOR + ETA[:, None]), gravity=None)
    s, t = sea.water()
    sines = np.sin(np.radians([LAT, 2 * LAT])) ** 2
    gravity = 9.780327 * (1 + 0.0053024 * sines[0] - 0.0000058 * sines[1])
    p = 0.1025 * gravity * (ETA[:, None] - middles(sea.z))  # 1025 g depth, in dbar
    eos, density = DENSITIES[choice]
    (folder / "output").mkdir()
    (folder / "basin_run.nml").write_text(
        "&NML_IO OUTPUT_DIR = './output/' /\n"
        f"&NML_PHYSICS SEA_WATER_DENSITY_FUNCTION = '{choice}' /"
    )

    def on_nodes(dims, values, **attrs):
        return (*dims, "node"), values.reshape(*values.shape[:-2], NY * NX), attrs

    sigma = {  # FVCOM's formula_terms name siglay, even in the attributes of siglev.
        "standard_name": "ocean_sigma/general_coordinate",
        "formula_terms": "sigma: siglay eta: zeta depth: h",
        "positive": "up",
    }
    cells = "time", "siglay"
    run = xr.Dataset(
        {
            "temp": on_nodes(cells, t, units="degrees_C", standard_name="sea_water_temperature"),
            "salinity": on_nodes(cells, s, units="1e-3", standard_name="sea_water_salinity"),
            "rho1": on_nodes(cells, density(s, t, p) / 1000 - 1, units="kg/m3"),
            "zeta": on_nodes(["time"], ETA, units="meters"),
            "h": on_nodes([], FLOOR, units="m", positive="down"),
            "lat": on_nodes([], LAT, units="degrees_north"),
            "lon": on_nodes([], LON, units="degrees_east"),
            "siglay": on_nodes(["siglay"], middles(siglev[None])[0], **sigma),
            "siglev": on_nodes(["siglev"], siglev, **sigma),
        },
        {"time": ("time", np.arange(TIMES) / 24, {"units": "days since 1858-11-17 00:00:00"})},
        {"source": "FVCOM_5.0", "CoordinateSystem": "GeoReferenced"},
    )
    run.to_netcdf(folder / "output" / "basin_0001.nc")
    run.isel(time=[-1]).to_netcdf(folder / "output" / "basin_restart_0001.nc")
    return Expected("FVCOM", sea, p=p, eos=eos)
