"""Streams a product into a NetCDF file, which is whole or absent."""

import atexit
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from ..._blocks.cutting import Blocking, Cuts
from ..._core import cleaning_up
from ..._files.formats.handles import netcdf_lock, open_file
from ..._output.atomic import atomically
from ..plan.coordinates import BOUNDS_DIM
from ..plan.global_attributes import global_attributes
from ..plan.product import Product, block_slices
from .execution import Execution

COMPRESSION: dict[str, Any] = {"zlib": True, "complevel": 1, "shuffle": True}
_ERROR_EXIT_CODE = 2  # The command's, for any error


def _close(files: list[netCDF4.Dataset]) -> None:
    try:
        with netcdf_lock():
            for file in files:
                file.close()
    except RuntimeError:
        # Older HDF5 crashes at exit over a file that it could not close, so the command must leave
        # before that, with the code of its error.
        atexit.register(os._exit, _ERROR_EXIT_CODE)
        raise


@contextmanager
def _created(path: Path) -> Iterator[netCDF4.Dataset]:
    """Give a new file, and close it whatever happens."""
    files: list[netCDF4.Dataset] = []  # The list stays empty if the file cannot be made
    with cleaning_up(lambda: _close(files)):
        with netcdf_lock():
            files.append(open_file(path, "w"))
        yield files[0]


def _without_slashes(name: str) -> str:
    """Return a name that is safe here. One from a NetCDF group has slashes, which make groups."""
    return name.replace("/", "_")


def _create_variable(
    file: netCDF4.Dataset, name: str, dtype: Any, dims: Sequence[str], **settings: Any
) -> Any:
    safe_dims = [_without_slashes(dim) for dim in dims]
    return file.createVariable(_without_slashes(name), dtype, safe_dims, **settings)


def _write_coordinates(file: netCDF4.Dataset, product: Product) -> None:
    for dim, size in product.sizes.items():
        file.createDimension(_without_slashes(dim), size)
    for name, (dims, values, attrs) in product.coordinates.items():
        if BOUNDS_DIM in dims and BOUNDS_DIM not in file.dimensions:
            file.createDimension(BOUNDS_DIM, size=2)
        # CF allows no fill value in the coordinate of a dimension.
        fill = np.nan if dims != (name,) and np.isnan(values).any() else None
        is_float = values.dtype.kind == "f"
        variable = _create_variable(file, name, "f8" if is_float else str, dims, fill_value=fill)
        variable.setncatts(attrs)
        variable[...] = values if is_float else values.astype(str).astype(object)


def _define_variables(file: netCDF4.Dataset, product: Product, cuts: Cuts, compress: bool) -> None:
    """Create the output variables and the area means, without their values."""
    attrs = product.job.attributes()
    auxiliary_names = " ".join(
        name
        for name, coordinate in product.coordinates.items()
        if coordinate.dims != (name,) and BOUNDS_DIM not in coordinate.dims
    )
    auxiliary = {"coordinates": auxiliary_names} if auxiliary_names else {}
    for name, dims in product.dims.items():
        storage = {}
        if compress and dims:  # A scalar cannot have chunks
            storage = COMPRESSION | {"chunksizes": product.chunk_shape(name, cuts)}
        dtype = product.job.dtype
        variable = _create_variable(file, name, dtype, dims, fill_value=np.nan, **storage)
        variable.setncatts(attrs[name] | auxiliary)
        if storage:  # Each chunk is written once and whole, so a cache would only take memory
            variable.set_var_chunk_cache(size=1)
    for name, dims in product.mean_dims.items():
        variable = _create_variable(file, name, "f8", dims, fill_value=np.nan)
        variable.setncatts(attrs[name])


def write_netcdf(
    product: Product, blocking: Blocking, path: Path, overwrite: bool, compress: bool
) -> Execution:
    """Write the file, and return the pass that made it."""
    execution = Execution(product, blocking)
    _ = product.coordinates  # They are read first, because the library is locked during writing
    with atomically(path, overwrite) as temporary, _created(temporary) as file:
        with netcdf_lock():
            file.setncatts(global_attributes(product))
            file.set_fill_off()  # Every value will be written
            _write_coordinates(file, product)
            _define_variables(file, product, blocking.cuts, compress)
            file.set_auto_maskandscale(False)
        with execution.blocks(product.job, product.result_bytes) as blocks:
            for index, arrays in blocks:
                while arrays:
                    name, values = arrays.popitem()  # Each array is freed once it is written
                    slices = block_slices(product.dims[name], index, product.run.grid)
                    with netcdf_lock():
                        file[name][slices or ...] = values  # A scalar has no slices
        with netcdf_lock():
            for name, values in execution.totals.means().items():
                file[name][...] = values
            file.setncatts(execution.attributes())
    return execution
