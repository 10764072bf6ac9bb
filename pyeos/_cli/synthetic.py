"""A small made-up ocean: a basin with a thermocline, gyres, a ridge and a coast.

The numbers in these formulas only make the ocean look plausible. The manual's examples print
results from it, so they must be run again after any change.
"""

import math
from collections.abc import Iterator

import gsw
import numpy as np
import xarray as xr

from .._core import EOS

FIRST_YEAR = 2000
_YEAR_COUNT = 12
_INFLOW = 0.002  # The water that the ocean gains in a year [m]
_TIME_ATTRS = {"units": f"days since {FIRST_YEAR}-01-01", "calendar": "noleap"}


def _bump(distance: xr.DataArray) -> xr.DataArray:
    """Return a Gaussian of height 1, given the distance from its centre in units of its width."""
    return math.e ** -(distance**2)


def _bottom_pressure(eos: EOS, water: xr.Dataset, surface: xr.DataArray) -> xr.DataArray:
    """Return the weight of each column up to a surface [dbar]."""
    heights = -np.r_[0, water.depth_bounds[:, 1]][:, None, None] + 0 * surface.values
    heights[0] = surface.values
    halfway_down = np.fmax(-heights / 2, 0)  # Metres stand in for dbar.
    geopotential = heights * eos.grav(water.lat.values[:, None], halfway_down)
    p = eos.interface_pressure(water.SA.values, water.CT.values, geopotential)
    return surface.copy(data=np.fmax.reduce(p))


def warming(eos: EOS) -> Iterator[xr.Dataset]:
    """Yield twelve years of the ocean, as its upper water warms and its far south freshens.

    It also gains water from the land. Like a Boussinesq model's, its volume does not grow with its
    warmth, so the surface rises only where the water expands by more than the average.
    """
    start = ocean(eos)[["SA", "CT", "depth_bounds", "deptho", "ssh"]]
    at_rest = _bottom_pressure(eos, start, start.ssh)
    cosine = np.cos(np.radians(start.lat))
    upper_weight, south_weight = math.e ** (-start.depth / 700), _bump((start.lat + 69) / 25)
    for year in range(_YEAR_COUNT):
        trend, wobble = 0.012 * year, 0.01 * math.sin(1.7 * year)  # [K]
        ct = start.CT + (trend + wobble) * upper_weight * (1 - south_weight)
        sa = start.SA - 0.002 * year * upper_weight * south_weight
        # The weight that a column loses in dbar is about the height that it would gain in metres.
        expansion = at_rest - _bottom_pressure(eos, start.assign(SA=sa, CT=ct), start.ssh)
        ssh = start.ssh + expansion - expansion.weighted(cosine).mean() + _INFLOW * year
        pbo = _bottom_pressure(eos, start.assign(SA=sa, CT=ct), ssh)
        water = {
            name: field.expand_dims("time").assign_attrs(start[name].attrs)
            for name, field in (("CT", ct), ("SA", sa), ("ssh", ssh))
        }
        water["pbo"] = pbo.astype("f4").expand_dims("time")
        water["pbo"].attrs = {"units": "dbar", "standard_name": "sea_water_pressure_at_sea_floor"}
        time = xr.DataArray([365.0 * year], dims="time", attrs=_TIME_ATTRS)
        yield start.assign(water).assign_coords(time=time)


def ocean(eos: EOS, *, fault: bool = False) -> xr.Dataset:
    """Return the ocean as a model might write it.

    With `fault`, density is computed from potential temperature in place of CT.
    """
    faces = np.round(5000 * np.linspace(0, 1, 25) ** 2.2)  # The layers thicken with depth.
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
    depth, lat, lon = grid.depth, grid.lat, grid.lon

    # The depth grows from 0 across each shelf. South of 52S, a channel runs through both coasts.
    west_shelf = (lon - 5 - 8 * _bump((lat - 10) / 14)).clip(0, 6)
    east_shelf = (57 - lon).clip(0, 5)
    share_of_full_depth = (west_shelf * east_shelf / (6 * 5)).where(lat > -52, 0.9)
    ridge_height = 1900 * _bump((lon - 33 + lat / 10) / 6)
    floor = (5000 - ridge_height) * share_of_full_depth

    # The gyres lie at 30N and 30S. They are strongest in the west, and deepen the thermocline.
    gyres = _bump((abs(lat) - 30) / 13) * (1.1 - lon / 70)
    warmth = _bump(lat / 42) * math.e ** (-depth / (280 + 620 * gyres))
    ct = 0.4 + 2.2 * _bump(lat / 60) * math.e ** (-depth / 3000) + 25 * warmth
    sa = 34.88 + (2.0 * gyres + 0.9 * _bump(lat / 45) - 0.8) * math.e ** (-depth / 450)
    sa, ct = (field.where(depth < floor).transpose("depth", "lat", "lon") for field in (sa, ct))
    sa.attrs = {"units": "g kg-1", "standard_name": "sea_water_absolute_salinity"}
    ct.attrs = {"units": "degC", "standard_name": "sea_water_conservative_temperature"}

    p = eos.p_from_z(-depth, lat)
    eos_temperature = ct.copy(data=gsw.pt_from_CT(sa.values, ct.values)) if fault else ct
    rho, sigma0 = eos.rho(sa, eos_temperature, p), eos.sigma0(sa, eos_temperature)
    # The ocean has whole cells and a level surface.
    last_face = grid.depth_bounds[:, 1].where(sa.notnull()).max("depth")
    ends = {
        "deptho": last_face.assign_attrs(units="m", standard_name="sea_floor_depth_below_geoid"),
        "ssh": (0 * last_face).assign_attrs(
            units="m", standard_name="sea_surface_height_above_geoid"
        ),
    }
    return grid.assign(SA=sa, CT=ct, p=p, rho=rho, sigma0=sigma0, **ends)
