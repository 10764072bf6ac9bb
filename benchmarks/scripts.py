"""What one would write with xarray and gsw instead of the commands: scripts.py NAME FOLDER."""

import os
import sys
from itertools import product
from pathlib import Path

import gsw
import netCDF4
import numpy as np
import xarray as xr

OCEAN_AREA = 3.6111092e14  # [m2], to which the cells' areas are scaled for momlevel
TEOS10_GRAVITY = 9.7963  # [m/s2]


def _output(folder: Path) -> Path:
    """Return a path that no other process uses, because several scripts run side by side."""
    return folder.parent / f"out-{os.getpid()}.nc"


def check(folder: Path) -> None:
    """Print the largest difference of MOM6's density from gsw's."""
    largest_error = 0.0
    for path in sorted(folder.glob("*.nc")):
        with xr.open_dataset(path) as run:
            mass = run.masscello.values.astype("f8", copy=False)
            p = 9.8e-4 * (mass.cumsum(1) - mass / 2)
            rho = gsw.rho(run.absso.values, run.bigthetao.values, p)
            largest_error = max(largest_error, abs(rho - run.rhoinsitu.values).max())
    print(largest_error)


def read(folder: Path) -> None:
    """Only read the files."""
    for path in sorted(folder.glob("*.nc")):
        xr.load_dataset(path)


def read_raw(folder: Path) -> None:
    """Only read the fields with netCDF4, a layer of chunks at a time, and decode nothing."""
    for path in sorted(folder.glob("*.nc")):
        with netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            for variable in (x for x in file.variables.values() if x.ndim == 4):
                times, levels, *_ = variable.shape
                step = variable.chunking()[1] if variable.filters()["zlib"] else levels
                for time, top in product(range(times), range(0, levels, step)):
                    variable[time, top : top + step]  # Indexing reads the values, and drops them.


def by_levels(folder: Path) -> None:
    """Compute steric change from the first record, one level after another.

    The atlas is looked up once for each level, since SA is linear in SP at any one place.
    """
    with netCDF4.Dataset(folder / "run.nc") as run:
        lon, lat = np.asarray(run["lon"][:]), np.asarray(run["lat"][:])[:, None]
        times, _, *map_shape = run["so"].shape
        # A chunk of several levels is read whole, and so is inflated only once.
        _, levels_in_chunk, *_ = run["so"].chunking()
        change = np.zeros((times, *map_shape))
        for top in range(0, len(run["lev"]), levels_in_chunk):
            levels = slice(top, top + levels_in_chunk)
            thickness = np.diff(np.asarray(run["lev_bnds"][levels]))
            p = gsw.p_from_z(-np.asarray(run["lev"][levels])[:, None, None], lat)
            intercept = gsw.SA_from_SP(0, p, lon, lat)
            slope = gsw.SA_from_SP(1, p, lon, lat)
            slope -= intercept
            first_rho = {}
            for time in range(times):
                sp, pt = (run[name][time, levels] for name in ("so", "thetao"))
                for k in range(len(p)):
                    sa = slope[k] * sp[k].filled(np.nan) + intercept[k]
                    rho = gsw.rho(sa, gsw.CT_from_pt(sa, pt[k].filled(np.nan)), p[k])
                    ratio = first_rho.setdefault(k, rho) / rho
                    change[time] += np.nan_to_num(ratio - 1) * thickness[k]


def by_momlevel(folder: Path) -> None:
    """Write momlevel's steric change from the first state."""
    import momlevel

    run = xr.open_dataset(folder / "thetao.nc").assign(so=xr.open_dataset(folder / "so.nc").so)
    faces = xr.DataArray([*run.lev_bnds.values[:, 0], run.lev_bnds.values[-1, 1]], dims="z_i")
    run = run.drop_vars("lev_bnds").rename(lev="z_l", lat="yh", lon="xh").assign_coords(z_i=faces)
    is_wet = run.so[0].notnull().drop_vars("time")
    area = np.cos(np.radians(run.yh)) * is_wet[0].drop_vars("z_l")
    run["areacello"] = area * OCEAN_AREA / area.sum()
    volume = (is_wet * run.areacello * faces.diff("z_i").values[:, None, None]).where(is_wet)
    run["volcello"] = volume.expand_dims(time=run.time)
    run["deptho"] = xr.full_like(run.areacello, faces.values[-1])
    momlevel.steric(run)[0].steric.to_netcdf(_output(folder))


def lazily(folder: Path) -> None:
    """Compute pyeos's lazy series against the mean state, on one thread."""
    import pyeos

    result = pyeos.geopotential_dataset(
        folder, variables="steric_height", surface=True, reference="mean"
    )
    result.compute(scheduler="synchronous")


def open_all(folder: Path) -> None:
    """Only open the files, as one dataset."""
    xr.open_mfdataset(sorted(folder.glob("*.nc")))


def steric(folder: Path) -> None:
    """Write the steric height of the surface, from CMIP's variables."""
    run = xr.open_dataset(folder / "thetao.nc")
    so = xr.open_dataset(folder / "so.nc").so
    p = gsw.p_from_z(-run.lev, run.lat)
    dp = 1e4 * gsw.p_from_z(-run.lev_bnds, run.lat).diff("bnds").squeeze("bnds")
    heights = []
    for k in range(run.sizes["time"]):
        sa = gsw.SA_from_SP(so[k], p, run.lon, run.lat)
        anomaly = gsw.specvol_anom_standard(sa, gsw.CT_from_pt(sa, run.thetao[k]), p)
        heights.append((anomaly * dp).sum("lev") / TEOS10_GRAVITY)
    xr.concat(heights, "time").to_netcdf(_output(folder))


def write(folder: Path) -> None:
    """Only write as many bytes as six float64 variables on that grid hold."""
    run = xr.open_dataset(folder / "thetao.nc")
    variable_count, float64_bytes = 6, 8
    level = bytes(float64_bytes * run.sizes["lat"] * run.sizes["lon"])
    with _output(folder).open("wb") as file:
        for _ in range(variable_count * run.sizes["time"] * run.sizes["lev"]):
            file.write(level)
        os.fsync(file.fileno())


if __name__ == "__main__":
    scripts = check, read, read_raw, by_levels, by_momlevel, lazily, open_all, steric, write
    {script.__name__: script for script in scripts}[sys.argv[1]](Path(sys.argv[2]))
