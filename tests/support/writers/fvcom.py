"""FVCOM: sigma levels that vary by node, on a spherical grid."""

import numpy as np
import xarray as xr
from densities import model_rho

from .basin import ETA, FLOOR, LAT, LEVELS, LON, NX, NY, TIMES, Expected, Sea, middles


def write(folder):
    siglev = -(np.linspace(0, 1, LEVELS + 1)[:, None, None] ** (1.5 + FLOOR / 6000))
    sea = Sea(ETA[:, None] + siglev * (FLOOR + ETA[:, None]), gravity=None)
    s, t = sea.water()
    p = 1025 * 9.81e-4 * (ETA[:, None] - middles(sea.z))

    def on_nodes(dims, values, **attrs):
        return (*dims, "node"), values.reshape(*values.shape[:-2], NY * NX), attrs

    sigma = {  # Those of siglev name siglay too
        "standard_name": "ocean_sigma/general_coordinate",
        "formula_terms": "sigma: siglay eta: zeta depth: h",
        "positive": "up",
    }
    cells = "time", "siglay"
    xr.Dataset(
        {
            "temp": on_nodes(cells, t, units="degrees_C", standard_name="sea_water_temperature"),
            "salinity": on_nodes(cells, s, units="1e-3", standard_name="sea_water_salinity"),
            "rho1": on_nodes(cells, model_rho("jmd95", s, t, p) / 1000 - 1, units="kg/m3"),
            "zeta": on_nodes(["time"], ETA, units="meters"),
            "h": on_nodes([], FLOOR, units="m", positive="down"),
            "lat": on_nodes([], LAT, units="degrees_north"),
            "lon": on_nodes([], LON, units="degrees_east"),
            "siglay": on_nodes(["siglay"], middles(siglev[None])[0], **sigma),
            "siglev": on_nodes(["siglev"], siglev, **sigma),
        },
        {"time": ("time", np.arange(TIMES) / 24, {"units": "days since 1858-11-17 00:00:00"})},
        {"source": "FVCOM_5.0"},
    ).to_netcdf(folder / "basin_0001.nc")
    return Expected("FVCOM", sea, None, None)
