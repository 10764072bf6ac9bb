"""MITgcm: diagnostics and the grid, as .data and .meta or as NetCDF, in two tiles."""

import numpy as np
import xarray as xr
from densities import model_rho
from oceans import CENTRES, DZ

from .basin import (
    AT_REST,
    DEPTH,
    ETA,
    LAND,
    LAT,
    LON,
    NX,
    NY,
    TIMES,
    Expected,
    Sea,
    filled,
    level_interfaces,
    thickness,
)

RHO0, GRAVITY = 1035.0, 9.81
STEPS = 72 * np.arange(1, TIMES + 1)  # One record a day, with steps of 1200 s


def write(folder, eos_type="TEOS10", netcdf=False):
    """Write a run. Only the NetCDF one has the dump that makes TEOS10's pressure exact."""
    is_teos10 = eos_type == "TEOS10"
    teos10_water = {"kinds": ("SA", "CT"), "fit": "teos48"} if is_teos10 else {}
    sea = Sea(level_interfaces(), gravity=GRAVITY, dtype="f4" if netcdf else "f8", **teos10_water)
    s, t = (filled(x, 0) for x in sea.water())
    eos, potential = "teos48" if is_teos10 else "jmd95", np.zeros(s.shape)
    for _ in range(12):  # Density and the potential then each follow from the other.
        potential_before = (potential - 0.05 * np.sin(LON)).astype(sea.dtype).astype(float)
        p = RHO0 * (GRAVITY * DEPTH + is_teos10 * potential_before) / 1e4
        anomaly = model_rho(eos, s, t, p) - RHO0
        potential = GRAVITY * (ETA[:, None] + summed_between_levels(anomaly / RHO0, DEPTH))
    state = {"THETA": t, "SALT": s, "RHOAnoma": anomaly, "PHIHYD": potential}
    hfac = filled(thickness(level_interfaces(eta=AT_REST))[0], 0) / DZ[:, None, None]
    (folder / "data").write_text(
        f" &PARM01\n eosType='{eos_type}',\n rhoConst={RHO0},\n gravity={GRAVITY},\n &\n"
        " &PARM04\n usingSphericalPolarGrid=.TRUE.,\n &\n"
    )
    if netcdf:
        _write_netcdf(folder, state, ETA * ~LAND, hfac, potential_before)
        return Expected("MITgcm", sea, p=p, eos=eos)
    _write_binary(folder, state, ETA * ~LAND, hfac)
    if is_teos10:
        nearest = RHO0 * (GRAVITY * DEPTH + potential) / 1e4
        return Expected("MITgcm", sea, p=nearest, eos=eos, findings=("lagged_pressure",))
    return Expected("MITgcm", sea, p=p, eos=eos)


def summed_between_levels(values, depth):
    """Return the integral of (time, z, y, x) from the top level down, by the trapezoidal rule."""
    steps = (values[:, 1:] + values[:, :-1]) / 2 * np.diff(depth, axis=0)
    return np.concatenate([np.zeros_like(values[:, :1]), steps.cumsum(1)], axis=1)


def _write_binary(folder, state, eta, hfac):
    for k, step in enumerate(STEPS):
        write_mds(folder, "state", {x: state[x][k] for x in state}, step=step, tiles=(1, 2))
        write_mds(folder, "surface", {"ETAN": eta[k]}, step=step, tiles=(1, 2))
    for name, values in (("hFacC", hfac), ("XC", LON), ("YC", LAT)):
        write_mds(folder, name, {"": values}, tiles=(1, 2))
    for name, values in (("RC", -DEPTH), ("DRF", DZ[:, None, None])):
        write_mds(folder, name, {"": values})


def _write_netcdf(folder, state, eta, hfac, dumped_potential):
    place = {
        "X": ("X", LON[0], {"units": "degrees_east"}),
        "Y": ("Y", LAT[:, 0], {"units": "degrees_north"}),
    }
    time = {"T": ("T", 1200.0 * STEPS, {"units": "s"})}
    z = {"Z": ("Z", -CENTRES, {"units": "meters", "positive": "up"})}
    diagnostics = {x: (("T", f"Zmd{len(DZ):06}", "Y", "X"), np.float32(state[x])) for x in state}
    files = {
        "diagnostics.0000000000": xr.Dataset(diagnostics, place | time),
        "state.0000000000": xr.Dataset({"Eta": (("T", "Y", "X"), np.float32(eta))}, place | time),
        "phiHyd.0000000000": xr.Dataset(
            {"phiHyd": (("T", "Z", "Y", "X"), np.float32(dumped_potential))}, place | time | z
        ),
        "grid": xr.Dataset(
            {
                "HFacC": (("Z", "Y", "X"), hfac),
                "RC": ("Z", -CENTRES),
                "drF": ("Z", DZ),
                "XC": (("Y", "X"), LON),
                "YC": (("Y", "X"), LAT),
            },
            place | z,
        ),
    }
    attrs = {"MITgcm_version": "checkpoint69", "sNx": NX // 2, "sNy": NY, "Nx": NX, "Ny": NY}
    for stem, dataset in files.items():
        for k in range(2):
            tile = dataset.isel(X=slice(k * NX // 2, (k + 1) * NX // 2))
            tile.assign_attrs(attrs, tile_number=k + 1).to_netcdf(folder / f"{stem}.t00{k + 1}.nc")


def write_mds(folder, name, fields, *, step=None, tiles=(1, 1), dtype=">f8", interval=""):
    """Write fields of one shape, (z, y, x) or (y, x), as MITgcm's .data and .meta.

    `tiles` counts the tiles along y and along x. Without a `step`, the file is one of the grid's.
    """
    records = np.stack(list(fields.values()))
    *levels, ny, nx = records.shape[1:]
    vertical = "".join(f",\n {nz}, 1, {nz}" for nz in levels)
    height, width = ny // tiles[0], nx // tiles[1]
    for j, i in np.ndindex(tiles):
        stem = name + ("" if step is None else f".{step:010}")
        stem += f".{i + 1:03}.{j + 1:03}" if tiles != (1, 1) else ""
        part = records[..., j * height : (j + 1) * height, i * width : (i + 1) * width]
        part.astype(dtype).tofile(folder / f"{stem}.data")
        meta = (
            f" nDims = [ {records.ndim - 1} ];\n dimList = [\n"
            f" {nx}, {i * width + 1}, {(i + 1) * width},\n"
            f" {ny}, {j * height + 1}, {(j + 1) * height}{vertical}\n ];\n"
            f" dataprec = [ 'float{8 * int(dtype[-1])}' ];\n nrecords = [ {len(fields)} ];\n"
        )
        if step is not None:
            names = " ".join(f"'{field:8}'" for field in fields)
            meta += f" timeStepNumber = [ {step} ];\n timeInterval = [ {interval or step} ];\n"
            meta += f" nFlds = [ {len(fields)} ];\n fldList = {{\n {names}\n }};\n"
        (folder / f"{stem}.meta").write_text(meta)
