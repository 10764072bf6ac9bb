"""Opens NetCDF files, and what xarray opens: Zarr stores, and the user's own Datasets."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np
import xarray as xr
from xarray.backends.netCDF4_ import NETCDF4_PYTHON_LOCK

from .._core.arrays.containers import Array
from .._core.errors import InputError
from .netcdf3 import check_whole
from .source import Entry, Source, decode


@contextmanager
def _opened(path: str) -> Iterator[netCDF4.Dataset]:
    """Open a file for one look. Open files would each keep a cache, and memory would grow."""
    try:
        with NETCDF4_PYTHON_LOCK, netCDF4.Dataset(path) as file:
            file.set_auto_maskandscale(False)
            yield file
    except (OSError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(
            f"{path}: cannot be read as NetCDF ({cause}); if it is truncated, copy it again"
        ) from None


@dataclass(frozen=True)
class _Variable:
    path: str
    name: str

    def __getitem__(self, index: tuple[slice, ...]) -> Array:
        with _opened(self.path) as file:
            variable = file[self.name]
            if isinstance(variable.chunking(), list):
                variable.set_var_chunk_cache(1)  # So that HDF5 reads only the part that is wanted
            return np.asarray(variable[index or ...])


def open_netcdf(path: Path) -> Source:
    """Return a NetCDF file's variables, having read only its coordinates."""
    check_whole(path)
    with _opened(str(path)) as file:
        source = Source(str(path), {}, file.__dict__)
        for name, variable in file.variables.items():
            if not isinstance(variable.datatype, np.dtype) or variable.dtype.kind not in "fiu":
                continue
            # Any part of a chunk can be read alone, unless the chunk is compressed.
            chunking = any((variable.filters() or {}).values()) and variable.chunking()
            entry = source.entries[name] = Entry(
                variable.dimensions,
                variable.shape,
                variable.dtype,
                variable.__dict__,
                _Variable(str(path.absolute()), name),
                tuple(chunking) if isinstance(chunking, list) else None,
            )
            if entry.dims == (name,) or (name == "time" and not entry.dims):
                source.coords[name] = decode(np.atleast_1d(variable[...]), entry.coding)
    _place_tile(source)
    return source


def open_zarr(path: Path) -> Source:
    """Return a Zarr store's variables."""
    try:
        dataset = xr.open_dataset(
            path, engine="zarr", decode_cf=False, consolidated=False, cache=False
        )
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{path}: cannot be read as Zarr ({error}); write it with xarray"
        ) from None
    return from_dataset(dataset, str(path))


def from_dataset(dataset: xr.Dataset, path: str = "the Dataset") -> Source:
    """Return a Dataset's variables, whether or not xarray has decoded them."""
    source = Source(path, {}, dict(dataset.attrs))
    for key, variable in dataset.variables.items():
        chunks = variable.encoding.get("chunks") or variable.encoding.get("chunksizes")
        if variable.chunks:
            chunks = [sizes[0] for sizes in variable.chunks]
        entry = Entry(
            tuple(map(str, variable.dims)),
            variable.shape,
            variable.dtype,
            dict(variable.attrs),
            variable.data if variable.chunks else variable.to_base_variable(),
            tuple(chunks) if chunks and len(chunks) == variable.ndim else None,
            variable.encoding,
        )
        source.entries[str(key)] = entry
        if variable.dims == (key,):
            values = variable.values
            numeric = values.dtype.kind in "fiu"
            source.coords[str(key)] = decode(values, entry.coding) if numeric else values
    return source


def _place_tile(source: Source) -> None:
    """Note where a file lies in the whole grid, if its writer says that it is one tile."""
    attrs: dict[str, Any] = source.attrs
    sizes = {d: n for e in source.entries.values() for d, n in zip(e.dims, e.shape, strict=True)}
    if attrs.get("NumFilesInSet", 1) > 1:  # FMS: MOM5 and MOM6
        for dim in source.coords:
            if (span := source.entries[dim].attrs.get("domain_decomposition")) is not None:
                first, last, start, _ = map(int, span)
                source.tile[dim] = (start - first, last - first + 1)
        source.tiles_in_set = int(attrs["NumFilesInSet"])
    elif attrs.get("DOMAIN_number_total", 1) > 1 and "DOMAIN_position_first" in attrs:  # NEMO
        for k, letter in enumerate("xy"):
            start, whole = (
                int(attrs["DOMAIN_position_first"][k]),
                int(attrs["DOMAIN_size_global"][k]),
            )
            for dim, size in sizes.items():
                if dim.split("_")[0] == letter and size != whole:
                    source.tile[dim] = (start - 1, whole)
        source.tiles_in_set = int(attrs["DOMAIN_number_total"])
    elif {"tile_number", "sNx", "sNy", "Nx", "Ny"} <= attrs.keys():  # MITgcm
        width, height, nx, ny = (int(attrs[key]) for key in ("sNx", "sNy", "Nx", "Ny"))
        if (sizes.get("X"), sizes.get("Y")) == (width, height) != (nx, ny):
            row, column = divmod(int(attrs["tile_number"]) - 1, nx // width)
            source.tile = {"X": (column * width, nx), "Y": (row * height, ny)}
