"""Streams a product into a NetCDF file, which is whole or absent."""

import atexit
import errno
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from ..._blocks.planning import Blocking, Cuts
from ..._core import cleaning_up
from ..._files.formats.handles import netcdf_lock, open_file
from ..._output.atomic import atomically
from ..plan.coordinates import ENDS
from ..plan.global_attributes import global_attributes
from ..plan.product import Product
from .execution import Execution

COMPRESSION: dict[str, Any] = {"zlib": True, "complevel": 1, "shuffle": True}


def _close(files: list[netCDF4.Dataset]) -> None:
    try:
        with netcdf_lock():
            for file in files:
                file.close()
    except RuntimeError:
        # Older HDF5 crashes at exit over a file that it could not close, so the command must leave
        # before that, with the code of its error.
        atexit.register(os._exit, 2)
        raise


@contextmanager
def _created(path: Path) -> Iterator[netCDF4.Dataset]:
    files: list[netCDF4.Dataset] = []  # It is empty if the file could not be made
    try:
        with cleaning_up(lambda: _close(files)):
            with netcdf_lock():
                files.append(open_file(path, "w"))
            yield files[0]
    except RuntimeError as error:  # As HDF5 reports a full disk
        if "NetCDF" not in str(error):
            raise
        raise OSError(errno.EIO, str(error)) from None


def chunk_sizes(product: Product, name: str, cuts: Cuts) -> list[int]:
    """Return chunks that no two blocks share."""
    across = product.run.grid.across
    return [cuts[d][0].stop if d in across else product.sizes[d] for d in product.dims[name]]


def _define(file: netCDF4.Dataset, product: Product, cuts: Cuts, compress: bool) -> None:
    file.setncatts(global_attributes(product))
    file.set_fill_off()

    def create(name: str, dtype: Any, dims: Sequence[str], **settings: Any) -> Any:
        # A name that came from a NetCDF group has slashes, which would make groups here.
        name, *flat = (text.replace("/", "_") for text in (name, *dims))
        return file.createVariable(name, dtype, flat, **settings)

    for dim, size in product.sizes.items():
        file.createDimension(dim.replace("/", "_"), size)
    for name, (dims, values, attrs) in product.coordinates.items():
        if ENDS in dims and ENDS not in file.dimensions:
            file.createDimension(ENDS, 2)
        fill = np.nan if dims != (name,) and np.isnan(values).any() else None
        variable = create(name, "f8" if values.dtype.kind == "f" else str, dims, fill_value=fill)
        variable.setncatts(attrs)
        variable[...] = values if values.dtype.kind == "f" else values.astype(str).astype(object)
    auxiliary = " ".join(
        name for name, c in product.coordinates.items() if c.dims != (name,) and ENDS not in c.dims
    )
    variable_attrs = product.job.attributes()
    listed = {"coordinates": auxiliary} if auxiliary else {}
    for name, dims in product.dims.items():
        chunks = {"chunksizes": chunk_sizes(product, name, cuts)}
        storage = COMPRESSION | chunks if compress and dims else {}
        variable = create(name, product.job.dtype, dims, fill_value=np.nan, **storage)
        variable.setncatts(variable_attrs[name] | listed)
        if storage:
            variable.set_var_chunk_cache(1)
    for name in product.mean_names:
        variable = create(name, "f8", tuple(product.mean_sizes), fill_value=np.nan)
        variable.setncatts(variable_attrs[name])
    file.set_auto_maskandscale(False)


def write_netcdf(
    product: Product, blocking: Blocking, path: Path, overwrite: bool, compress: bool
) -> Execution:
    """Write the file, and return the pass that made it."""
    execution = Execution(product, blocking)
    _ = product.coordinates  # Read now, because the library is locked while they are written
    with atomically(path, overwrite) as temporary, _created(temporary) as file:
        with netcdf_lock():
            _define(file, product, blocking.cuts, compress)
        with execution.blocks(product.job, product.result_bytes) as blocks:
            for index, arrays in blocks:
                while arrays:
                    name, values = arrays.popitem()
                    with netcdf_lock():
                        file[name][product.region(name, index) or ...] = values
        with netcdf_lock():
            for name, values in execution.totals.means().items():
                file[name][...] = values
            file.setncatts(execution.attributes())
    return execution
