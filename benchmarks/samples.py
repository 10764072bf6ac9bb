"""Writes the output that the commands are timed on: samples.py KIND FOLDER TIMES."""

import sys
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import gsw
import netCDF4
import numpy as np
from timing import water

# The shapes of the grids, as (levels, rows, columns)
MOM6 = (50, 120, 260)
SMALL = (10, 12, 20)
CMIP = (50, 180, 360)


def _storage(shape: tuple[int, ...], compressed: bool) -> dict:
    """Return the keywords for a variable. A compressed one has a level in each chunk."""
    return {"zlib": True, "complevel": 1, "chunksizes": (1, 1, *shape[1:])} if compressed else {}


def mom6(
    folder: Path,
    times: int,
    *,
    dtype: str = "f8",
    shape: tuple[int, ...] = MOM6,
    file_per_time: bool = True,
    compressed: bool = False,
) -> None:
    """Write four fields, all wet, as MOM6 does: a file for each time, or one for all."""
    dims = ("time", "zl", "yh", "xh")
    sa, ct, noise = water(shape)
    mass = 8e4 + 10 * noise  # [kg/m2], so that a layer is 80 to 130 m thick
    p = 9.8e-4 * (mass.cumsum(0) - mass / 2)  # The weight above mid-layer [dbar]
    rho = gsw.rho(sa, ct, p)
    fields = {"absso": sa, "bigthetao": ct, "masscello": mass, "rhoinsitu": rho}
    (folder / "MOM_input").write_text('EQN_OF_STATE = "TEOS10"\nUSE_CONTEMP_ABSSAL = True\n')
    for k in range(times):
        file_number, record = (k, 0) if file_per_time else (0, k)
        is_new = record == 0
        with netCDF4.Dataset(folder / f"ocean_{file_number:04}.nc", "w" if is_new else "a") as file:
            if is_new:
                for dim, size in zip(dims, (None, *shape), strict=True):
                    file.createDimension(dim, size)
                file.createVariable("time", "f8", "time")
                for name in fields:
                    file.createVariable(name, dtype, dims, **_storage(shape, compressed))
            for name, values in {"time": k, **fields}.items():
                file[name][record] = values


def cmip(
    folder: Path,
    times: int,
    *,
    compressed: bool = False,
    writes_every_time: bool = True,
    shape: tuple[int, ...] = CMIP,
) -> None:
    """Write float32 thetao and so on a global grid. A third of the columns are land.

    Without `writes_every_time`, the later times are declared but hold no data, which saves disk.
    """
    faces = 5500 * np.linspace(0, 1, shape[0] + 1) ** 2
    depth = (faces[1:] + faces[:-1]) / 2
    lat = (np.arange(shape[1]) + 0.5) * 180 / shape[1] - 90
    lon = (np.arange(shape[2]) + 0.5) * 360 / shape[2]
    relief = np.sin(np.radians(3 * lon)) + np.cos(np.radians(4 * lat))[:, None]
    land = (relief > np.quantile(relief, 2 / 3)) | (lat < -80)[:, None]
    warmth = np.exp(-depth / 600)[:, None, None] * np.cos(np.radians(lat))[:, None] ** 2
    coordinates: Mapping[str, tuple[np.ndarray, dict[str, str]]] = {
        "time": (30.0 * np.arange(times), {"units": "days since 2000-01-01"}),
        "lev": (depth, {"units": "m", "positive": "down", "bounds": "lev_bnds"}),
        "lat": (lat, {"units": "degrees_north"}),
        "lon": (lon, {"units": "degrees_east"}),
    }
    rng = np.random.default_rng(0)
    for name, units, mean in (("thetao", "degC", 1 + 26 * warmth), ("so", "0.001", 34.6 + warmth)):
        with netCDF4.Dataset(folder / f"{name}.nc", "w") as file:
            for dim, (values, attrs) in coordinates.items():
                file.createDimension(dim, len(values))
                file.createVariable(dim, "f8", dim).setncatts(attrs)
                file[dim][:] = values
            file.createDimension("bnds", 2)
            file.createVariable("lev_bnds", "f8", ("lev", "bnds"))[:] = np.c_[faces[:-1], faces[1:]]
            variable = file.createVariable(
                name, "f4", tuple(coordinates), fill_value=1e20, **_storage(shape, compressed)
            )
            variable.units = units
            for k in range(times if writes_every_time else 1):
                variable[k] = np.where(land, 1e20, mean + 0.1 * rng.random(shape, "f4"))


KINDS = {
    "mom6": mom6,
    "mom6_float32": partial(mom6, dtype="f4"),
    "mom6_one_file": partial(mom6, file_per_time=False),
    "small": partial(mom6, shape=SMALL),
    "cmip": cmip,
    "cmip_compressed": partial(cmip, compressed=True),
    "cmip_first_time": partial(cmip, compressed=True, writes_every_time=False),
    "cmip_fine": partial(cmip, shape=(50, 1500, 2000)),
    "cmip_fine_compressed": partial(cmip, compressed=True, shape=(50, 700, 1400)),
    "mom6_compressed": partial(mom6, dtype="f4", compressed=True),
    "mom6_compressed_whole": partial(mom6, dtype="f4", file_per_time=False, compressed=True),
}

if __name__ == "__main__":
    KINDS[sys.argv[1]](Path(sys.argv[2]), int(sys.argv[3]))
