"""Streams a product into a NetCDF file, which is whole or absent."""

import atexit
import errno
import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from .._files.netcdf import library, open_file
from .._files.output import atomically
from .._ocean.blockwise import Cuts
from .execution import Running
from .product import Product

COMPRESSION: dict[str, Any] = {"zlib": True, "complevel": 1, "shuffle": True}


def _close(file: netCDF4.Dataset) -> None:
    try:
        with library():
            file.close()
    except RuntimeError:
        # Older HDF5 crashes at exit over a file that it could not close, so the command must leave
        # before that, with the code of its error.
        atexit.register(os._exit, 2)
        raise


@contextmanager
def _created(path: Path) -> Iterator[netCDF4.Dataset]:
    try:
        with library():
            file = open_file(path, "w")
        try:
            yield file
        finally:
            _close(file)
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
    for name in product.job.means:
        times = [dim.replace("/", "_") for dim in product.run.grid.times]
        variable = file.createVariable(name, "f8", times, fill_value=np.nan)
        variable.setncatts(product.attributes(name))
    file.set_auto_maskandscale(False)


def write_netcdf(product: Product, path: Path, overwrite: bool, compress: bool) -> Running:
    """Write the file, and return the pass that made it."""
    running = Running(product, cuts := product.cuts())
    _ = product.coordinates  # Read now, because the library is locked while they are written
    with atomically(path, overwrite) as temporary, _created(temporary) as file, closing(running):
        with library():
            _define(file, product, cuts, compress)
        for index, arrays in running.blocks(product.job):
            while arrays:
                name, values = arrays.popitem()
                with library():
                    file[name][product.region(name, index) or ...] = values
        with library():
            for name, values in running.means().items():
                file[name][...] = values
            file.setncatts(running.attributes())
    return running
