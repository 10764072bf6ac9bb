"""One seeded ocean, written in each vertical coordinate, and what pyeos makes of a file."""

import warnings
from typing import NamedTuple

import gsw
import numpy as np
import xarray as xr

import pyeos

DZ = np.array([4.0, 16, 60, 170, 450, 800, 1500])
FACES = np.r_[0, DZ.cumsum()]
CENTRES = FACES[1:] - DZ / 2
DIMS = ("time", "lev", "lat", "lon")
MAP, SERIES = DIMS[2:], ("time", *DIMS[2:])
METRES = {"units": "m"}
DOWN = {"units": "m", "positive": "down", "standard_name": "depth"}
G, RHO0 = 9.8, 1030.0
NAMES = "interface_height,interface_pressure,dynamic_height,bottom_pressure"
COORDINATES = (
    "levels", "bounds", "partial_cells", "masked", "resting", "zstar", "zstar_on_floor",
    "isopycnal", "boussinesq_mass", "mass", "interfaces", "sigma", "pressure_layers", "points",
)  # fmt: skip


def hydrostatic(sa, ct, depths, top=0.0, gravity=G, rho=gsw.rho):
    """Return interface pressures [dbar], by ten Runge-Kutta steps of dp/dz = g rho a layer."""
    p = [top + 0 * depths[0]]  # The product gives the load the columns' shape, and their NaNs.
    for s, t, upper, lower in zip(sa, ct, depths[:-1], depths[1:], strict=False):
        pressure, step = p[-1], (lower - upper) / 10
        for _ in range(10):
            a = rho(s, t, pressure)
            b = rho(s, t, pressure + gravity * 1e-4 * step * a / 2)
            c = rho(s, t, pressure + gravity * 1e-4 * step * b / 2)
            d = rho(s, t, pressure + gravity * 1e-4 * step * c)
            pressure = pressure + gravity * 1e-4 * step * (a + 2 * b + 2 * c + d) / 6
        p.append(pressure)
    return np.array(p)


class Truth(NamedTuple):
    """The true ocean. Its first four arrays are on (level, time, lat, lon), and NaN if dry."""

    sa: np.ndarray
    ct: np.ndarray
    z: np.ndarray
    p: np.ndarray
    eta: np.ndarray
    load: np.ndarray  # [dbar]
    floor: np.ndarray


def truth(coordinate, rng):
    """Return a random ocean whose layers lie as the coordinate requires."""
    shape = (3, 4, 5)  # (time, lat, lon)
    # Each column has 4 to 7 wet levels, except at the first longitude, which is land.
    wet_levels = rng.integers(4, 9, shape[1:]).clip(0, 7) * (np.arange(5) > 0)
    wet_levels[0, 1] = 7
    floor = FACES[wet_levels].astype(float)
    if coordinate not in ("levels", "bounds", "pressure_layers", "points"):  # Partial cells
        floor -= rng.uniform(0, 0.8, wet_levels.shape) * DZ[wet_levels - 1]
    floor[wet_levels == 0] = np.nan
    load = rng.uniform(0, 2, shape) * (np.arange(4) > 1)[:, None]
    eta = rng.uniform(-1, 1, shape) - load * 1e4 / (RHO0 * G)
    level = np.arange(8)[:, None, None, None]
    # Adding 0 * eta gives the heights a time axis.
    z = -np.minimum(FACES[:, None, None, None], floor) + 0 * eta
    if coordinate in ("sigma", "isopycnal"):
        wet_levels = 7 * (wet_levels > 0)
        z = -FACES[:, None, None, None] / FACES[-1] * floor + 0 * eta
    if coordinate == "isopycnal":
        z[1:-1] *= rng.uniform(0.85, 1.15, z[1:-1].shape)
        z[3, :, 0] = z[2, :, 0]  # One layer vanishes at the first latitude.
    if coordinate in ("levels", "bounds", "partial_cells", "masked", "resting"):
        z[0] = eta
    else:
        z += eta * (1 + z / floor)
    z = np.where((level <= wet_levels) & (wet_levels > 0), z, np.nan)
    depth = -(z[1:] + z[:-1]) / 2
    ct = 2 + 20 * np.exp(-depth / 400) + rng.uniform(0, 0.3, depth.shape)
    sa = 34.8 + 0.5 * np.exp(-depth / 300) + rng.uniform(0, 0.05, depth.shape)
    p = hydrostatic(sa, ct, -z, top=load)
    return Truth(sa, ct, z, p, np.where(np.isnan(floor), np.nan, eta), load, floor)


def ocean(coordinate, rng):
    """Return the ocean as a CF Dataset, and the truth."""
    true = truth(coordinate, rng)

    def field(values, attrs=METRES, dims=DIMS):
        return dims, values.swapaxes(0, 1).copy(), attrs

    thickness = -np.diff(true.z, axis=0)
    floor, bounds = {"deptho": (MAP, true.floor, METRES)}, np.c_[FACES[:-1], FACES[1:]]
    with_bounds = {"lev_bnds": (("lev", "nv"), bounds)}
    lev, mass = ("lev", CENTRES, DOWN), {"units": "kg m-2"}
    surface = {
        "ssh": (SERIES, true.eta, METRES),
        "pso": (SERIES, 1e4 * true.load, {"units": "Pa"}),
    }
    more = {
        "levels": floor,
        "bounds": with_bounds,
        "partial_cells": with_bounds | floor,
        "masked": with_bounds | floor,
        "resting": {"thkcello": ("lev", DZ, METRES), **floor},
        "zstar": {"thkcello": field(thickness)},
        "zstar_on_floor": {"thkcello": field(thickness), **floor},
        "isopycnal": {"thkcello": field(thickness), **floor},
        "boussinesq_mass": {"masscello": field(RHO0 * thickness, mass), **floor},
        "mass": {"masscello": field(np.diff(true.p, axis=0) * 1e4 / G, mass), **floor},
        "interfaces": {"zw": field(true.z, dims=("time", "face", *MAP)), **floor},
        "sigma": floor,
        "pressure_layers": with_bounds,
        "points": {},
    }[coordinate]
    if coordinate == "masked":
        wet = ~np.isnan(true.sa[:, 0])
        more["mask"] = DIMS[1:], 1.0 * wet, {"standard_name": "sea_binary_mask"}
    if coordinate == "zstar_on_floor":
        del surface["ssh"]
    if coordinate == "isopycnal":
        lev = "lev", 1030.0 + np.arange(7), {"units": "kg m-3", "axis": "Z"}
    if coordinate in ("pressure_layers", "points"):
        lev = "lev", CENTRES, {"units": "dbar"}
        del surface["pso"]
    if coordinate == "sigma":
        label = {"standard_name": "ocean_sigma_coordinate", "positive": "up"}
        terms = {x: {"formula_terms": f"sigma: {x} eta: ssh depth: deptho"} for x in ("lev", "w")}
        lev = "lev", -CENTRES / FACES[-1], label | terms["lev"]
        more["w"] = "w", -FACES / FACES[-1], label | terms["w"]
    water = {
        "SA": field(true.sa, {"units": "g/kg", "standard_name": "sea_water_absolute_salinity"}),
        "CT": field(true.ct, {"units": "degC"}),
    }
    coords = {
        "time": ("time", [0.0, 1, 2], {"units": "days since 2000-01-01"}),
        "lev": lev,
        "lat": ("lat", [20.0, 30, 40, 50], {"units": "degrees_north"}),
        "lon": ("lon", 160 + 10.0 * np.arange(5), {"units": "degrees_east"}),
    }
    return xr.Dataset(water | surface | more, coords).copy(deep=True), true


def options_of(coordinate):
    """Return the options with which pyeos reads the ocean of that coordinate."""
    particular = {
        "interfaces": {"interface_height": "zw"},
        "points": {"variables": "z,dynamic_height"},
    }
    rho0 = {} if coordinate == "mass" else {"rho0": RHO0}
    return {"gravity": G, "variables": NAMES, **rho0, **particular.get(coordinate, {})}


def computed(data, **options):
    """Return the result, and the text of its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        result = pyeos.geopotential_dataset(data, **options).compute(scheduler="synchronous")
    return result, " ".join(str(w.message) for w in caught if w.category is UserWarning)
