"""Streams a product into a NetCDF file, which is whole or absent."""

import errno
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from .._core.errors import InputError
from .._files.netcdf import library
from .._files.output import atomically
from .._ocean.blockwise import Cuts, Progress, stream
from .product import Product

COMPRESSION: dict[str, Any] = {"zlib": True, "complevel": 1, "shuffle": True}


@contextmanager
def _created(path: Path) -> Iterator[netCDF4.Dataset]:
    try:
        with library():
            file = netCDF4.Dataset(path, "w")
        try:
            yield file
        finally:
            with library():
                file.close()
    except RuntimeError as error:  # As HDF5 reports a full disk
        if "NetCDF" not in str(error):
            raise
        raise OSError(errno.EIO, str(error)) from None


def chunk_sizes(product: Product, name: str, cuts: Cuts) -> list[int]:
    """Return chunks that no two blocks share."""
    return [cuts[dim][0].stop if dim in cuts else product.sizes[dim] for dim in product.dims[name]]


def _define(file: netCDF4.Dataset, product: Product, cuts: Cuts, compress: bool) -> None:
    file.setncatts(product.global_attributes())
    file.set_fill_off()
    for dim, size in product.sizes.items():
        file.createDimension(dim.replace("/", "_"), size)
    coordinates = product.coordinates
    for name, (dims, values, attrs) in coordinates.items():
        fill = np.nan if dims != (name,) and np.isnan(values).any() else None
        variable = file.createVariable(
            name.replace("/", "_"), "f8", [d.replace("/", "_") for d in dims], fill_value=fill
        )
        variable.setncatts(attrs)
        variable[...] = values
    auxiliary = " ".join(name for name, c in coordinates.items() if c.dims != (name,))
    for name, dims in product.dims.items():
        storage = (
            {**COMPRESSION, "chunksizes": chunk_sizes(product, name, cuts)}
            if compress and dims
            else {}
        )
        variable = file.createVariable(
            name,
            product.job.dtype,
            [d.replace("/", "_") for d in dims],
            fill_value=np.nan,
            **storage,
        )
        variable.setncatts(
            product.attributes(name) | ({"coordinates": auxiliary} if auxiliary else {})
        )
        if storage:
            variable.set_var_chunk_cache(1)
    file.set_auto_maskandscale(False)


def check_counts(product: Product, counts: Counter[str]) -> dict[str, int]:
    """Return how many columns are wet, and how many reach p_ref; but not of a run with no water."""
    if not counts["wet_columns"]:
        raise InputError(
            f"{product.run.grid.label} has no wet cell; check the mask and the fill values"
        )
    return {key: counts[key] for key in ("wet_columns", "columns_reaching_p_ref")}


def write_netcdf(
    product: Product, path: Path, overwrite: bool, compress: bool, progress: Progress | None
) -> dict[str, int]:
    """Write the file, and return its counts of columns."""
    cuts, counts = product.cuts(), Counter[str]()
    _ = product.coordinates  # Read now, because the library is locked while they are written
    with atomically(path, overwrite) as temporary, _created(temporary) as file:
        with library():
            _define(file, product, cuts, compress)
        for index, result in stream(product.run.grid, product.job, cuts, progress):
            counts.update(result.counts)
            while result.arrays:
                name, values = result.arrays.popitem()
                with library():
                    file[name][product.region(name, index) or ...] = values
        return check_counts(product, counts)
