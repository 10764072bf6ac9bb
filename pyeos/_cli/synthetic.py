"""A small made-up ocean: a basin with a thermocline, gyres, a ridge and a coast."""

import math
from collections.abc import Iterator

import gsw
import numpy as np
import xarray as xr

from .._core import EOS

_DAYS = {"units": "days since 2000-01-01", "calendar": "noleap"}


def warming(eos: EOS) -> Iterator[xr.Dataset]:
    """Yield twelve years of that ocean, as its upper water warms and its far south freshens."""
    start = ocean(eos)[["SA", "CT", "depth_bounds"]]
    upper, south = math.e ** (-start.depth / 700), math.e ** -(((start.lat + 69) / 25) ** 2)
    for year in range(12):
        warmer = (0.012 * year + 0.01 * math.sin(1.7 * year)) * upper * (1 - south)
        water = {"CT": start.CT + warmer, "SA": start.SA - 0.002 * year * upper * south}
        time = xr.DataArray([365.0 * year], dims="time", attrs=_DAYS)
        water = {k: x.expand_dims("time").assign_attrs(start[k].attrs) for k, x in water.items()}
        yield start.assign(water).assign_coords(time=time)


def ocean(eos: EOS, fault: bool = False) -> xr.Dataset:
    """Return it as a model might write it. With `fault`, density takes potential temperature."""
    faces = np.round(5000 * np.linspace(0, 1, 25) ** 2.2)
    down = {"units": "m", "positive": "down", "standard_name": "depth", "bounds": "depth_bounds"}
    grid = xr.Dataset(
        {"depth_bounds": (("depth", "side"), np.stack([faces[:-1], faces[1:]], 1), {"units": "m"})},
        {
            "depth": ("depth", (faces[:-1] + faces[1:]) / 2, down),
            "lat": ("lat", np.arange(-69.0, 62, 3), {"units": "degrees_north"}),
            "lon": ("lon", np.arange(1.0, 60, 2), {"units": "degrees_east"}),
        },
        {"title": "Synthetic ocean for pyeos demo: formulas, not observations or a model"},
    )
    z, y, x = grid.depth, grid.lat, grid.lon

    def bump(distance: xr.DataArray) -> xr.DataArray:
        return math.e ** -(distance**2)

    coast = (x - 5 - 8 * bump((y - 10) / 14)).clip(0, 6) * (57 - x).clip(0, 5) / 30
    floor = (5000 - 1900 * bump((x - 33 + y / 10) / 6)) * coast.where(y > -52, 0.9)
    gyres = bump((abs(y) - 30) / 13) * (1.1 - x / 70)
    warmth = bump(y / 42) * math.e ** (-z / (280 + 620 * gyres))
    ct = 0.4 + 2.2 * bump(y / 60) * math.e ** (-z / 3000) + 25 * warmth
    sa = 34.88 + (2.0 * gyres + 0.9 * bump(y / 45) - 0.8) * math.e ** (-z / 450)
    sa, ct = (field.where(z < floor).transpose("depth", "lat", "lon") for field in (sa, ct))
    sa.attrs = {"units": "g kg-1", "standard_name": "sea_water_absolute_salinity"}
    ct.attrs = {"units": "degC", "standard_name": "sea_water_conservative_temperature"}
    p = eos.p_from_z(-z, y)
    used = ct.copy(data=gsw.pt_from_CT(sa.values, ct.values)) if fault else ct
    return grid.assign(SA=sa, CT=ct, p=p, rho=eos.rho(sa, used, p), sigma0=eos.sigma0(sa, used))
