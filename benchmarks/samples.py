"""Writes the output that the commands are timed on: samples.py KIND FOLDER TIMES."""

import sys
from functools import partial
from itertools import product
from math import prod
from pathlib import Path
from typing import NamedTuple

import gsw
import h5py
import netCDF4
import numpy as np
from timing import water

# The shapes of the grids, as (levels, rows, columns)
MOM6 = (50, 120, 260)
SMALL = (10, 12, 20)
CMIP = (50, 180, 360)
_DIMS = "time", "lev", "lat", "lon"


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


class _GlobalGrid(NamedTuple):
    """A regular grid of the globe, of whose columns a third are land."""

    times: int
    faces: np.ndarray  # The depths between the levels [m]
    depth: np.ndarray
    lat: np.ndarray
    lon: np.ndarray
    land: np.ndarray
    warmth: np.ndarray  # From 0 in the deep sea and at the poles, to 1 at the equator's surface

    @classmethod
    def of(cls, shape: tuple[int, ...], times: int) -> "_GlobalGrid":
        faces = 5500 * np.linspace(0, 1, shape[0] + 1) ** 2
        depth = (faces[1:] + faces[:-1]) / 2
        lat = (np.arange(shape[1]) + 0.5) * 180 / shape[1] - 90
        lon = (np.arange(shape[2]) + 0.5) * 360 / shape[2]
        relief = np.sin(np.radians(3 * lon)) + np.cos(np.radians(4 * lat))[:, None]
        land = (relief > np.quantile(relief, 2 / 3)) | (lat < -80)[:, None]
        warmth = np.exp(-depth / 600)[:, None, None] * np.cos(np.radians(lat))[:, None] ** 2
        return cls(times, faces, depth, lat, lon, land, warmth)

    def write_coordinates(self, file: netCDF4.Dataset) -> None:
        coordinates = {
            "time": (30.0 * np.arange(self.times), {"units": "days since 2000-01-01"}),
            "lev": (self.depth, {"units": "m", "positive": "down", "bounds": "lev_bnds"}),
            "lat": (self.lat, {"units": "degrees_north"}),
            "lon": (self.lon, {"units": "degrees_east"}),
        }
        for dim, (values, attrs) in coordinates.items():
            file.createDimension(dim, len(values))
            file.createVariable(dim, "f8", dim).setncatts(attrs)
            file[dim][:] = values
        file.createDimension("bnds", 2)
        bounds = np.c_[self.faces[:-1], self.faces[1:]]
        file.createVariable("lev_bnds", "f8", ("lev", "bnds"))[:] = bounds


def cmip(
    folder: Path,
    times: int,
    *,
    compressed: bool = False,
    writes_every_time: bool = True,
) -> None:
    """Write float32 thetao and so on a global grid, each in a file of its own.

    Without `writes_every_time`, the later times are declared but hold no data, which saves disk.
    """
    grid, rng = _GlobalGrid.of(CMIP, times), np.random.default_rng(0)
    tracers = ("thetao", "degC", 1 + 26 * grid.warmth), ("so", "0.001", 34.6 + grid.warmth)
    for name, units, mean in tracers:
        with netCDF4.Dataset(folder / f"{name}.nc", "w") as file:
            grid.write_coordinates(file)
            storage = _storage(CMIP, compressed)
            variable = file.createVariable(name, "f4", _DIMS, fill_value=1e20, **storage)
            variable.units = units
            for k in range(times if writes_every_time else 1):
                variable[k] = np.where(grid.land, 1e20, mean + 0.1 * rng.random(CMIP, "f4"))


def cmip_with_ends(folder: Path, times: int) -> None:
    """Write compressed thetao and so, with the floor, the surface and the bottom pressure."""
    cmip(folder, times, compressed=True)
    grid, rng = _GlobalGrid.of(CMIP, times), np.random.default_rng(0)
    surface = 0.1 * rng.random((times, *CMIP[1:]))
    middle_p = gsw.p_from_z(-grid.depth[:, None], grid.lat)[..., None]
    weight = gsw.rho(34.82 + grid.warmth, 1.05 + 26 * grid.warmth, middle_p) * 1e-4
    weight *= gsw.grav(grid.lat[:, None], middle_p) * np.diff(grid.faces)[:, None, None]
    fields = {
        "deptho": ("m", np.full(CMIP[1:], grid.faces[-1])),
        "ssh": ("m", surface),
        "pbo": ("dbar", weight.sum(axis=0) + surface),
    }
    with netCDF4.Dataset(folder / "ends.nc", "w") as file:
        grid.write_coordinates(file)
        for name, (units, values) in fields.items():
            dims = ("time", "lat", "lon")[-values.ndim :]
            file.createVariable(name, "f4", dims, fill_value=1e20).units = units
            file[name][:] = np.where(grid.land, 1e20, values)


def fine(
    folder: Path,
    times: int,
    *,
    shape: tuple[int, ...],
    chunk: tuple[int, ...],
    has_density: bool = False,
) -> None:
    """Write a fine grid in one compressed file, with thetao and so, or with SA, CT and density."""
    grid = _GlobalGrid.of(shape, times)
    names = ("bigthetao", "absso", "rho") if has_density else ("thetao", "so")
    units = {"thetao": "degC", "so": "0.001", "bigthetao": "degC", "absso": "g/kg", "rho": "kg/m3"}
    storage = {"zlib": True, "complevel": 1, "chunksizes": (1, *chunk), "fill_value": 1e20}
    written_times, rng = min(times, 2), np.random.default_rng(0)
    with netCDF4.Dataset(path := folder / "run.nc", "w") as file:
        grid.write_coordinates(file)
        for name in names:
            variable = file.createVariable(name, "f4", _DIMS, **storage)
            variable.units = units[name]
            variable.set_var_chunk_cache(size=4 * prod(shape[1:]) * 2 * chunk[0])
        if has_density:
            file["rho"].standard_name = "sea_water_density"
            file.createVariable("p", "f8", "lev").units = "dbar"
            file["p"][:] = grid.depth
        for time, level in product(range(written_times), range(shape[0])):
            t, s = (
                mean[level].astype("f4") + 0.1 * rng.random(shape[1:], "f4")
                for mean in (1 + 26 * grid.warmth, 34.6 + grid.warmth)
            )
            fields = [t, s, gsw.rho(s, t, grid.depth[level])] if has_density else [t, s]
            for name, values in zip(names, fields, strict=True):
                file[name][time, level] = np.where(grid.land, 1e20, values)
    # To compress takes longer than all else, so the later records are copies of the second.
    with h5py.File(path, "r+") as file:
        for name, time in product(names, range(written_times, times)):
            for origin in product(*map(range, [0] * len(shape), shape, chunk)):
                _, data = file[name].id.read_direct_chunk((1, *origin))
                file[name].id.write_direct_chunk((time, *origin), data)


# The shape of each fine grid, and of its chunks
FINE_GRIDS = {
    "332x362_level": ((75, 332, 362), (1, 332, 362)),
    "700x1000_level": ((75, 700, 1000), (1, 700, 1000)),
    "700x1000_record": ((75, 700, 1000), (75, 700, 1000)),
    "700x1000_box": ((75, 700, 1000), (25, 234, 334)),
    "1021x1442_level": ((75, 1021, 1442), (1, 1021, 1442)),
    "3059x4320_level": ((50, 3059, 4320), (1, 3059, 4320)),
}
KINDS = {
    **{
        f"{name}{suffix}": partial(fine, shape=shape, chunk=chunk, has_density=bool(suffix))
        for name, (shape, chunk) in FINE_GRIDS.items()
        for suffix in ("", "_density")
    },
    "mom6": mom6,
    "mom6_float32": partial(mom6, dtype="f4"),
    "mom6_one_file": partial(mom6, file_per_time=False),
    "small": partial(mom6, shape=SMALL),
    "cmip": cmip,
    "cmip_compressed": partial(cmip, compressed=True),
    "cmip_with_ends": cmip_with_ends,
    "cmip_first_time": partial(cmip, compressed=True, writes_every_time=False),
    "mom6_compressed": partial(mom6, dtype="f4", compressed=True),
    "mom6_compressed_whole": partial(mom6, dtype="f4", file_per_time=False, compressed=True),
}

if __name__ == "__main__":
    KINDS[sys.argv[1]](Path(sys.argv[2]), int(sys.argv[3]))
