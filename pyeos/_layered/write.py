"""Streams the layered diagnostics into a NetCDF file."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import netCDF4
import numpy as np

from .._core.errors import InputError
from .._files.output import atomically
from .._ocean.blockwise import Progress, stream
from .dataset import BLOCK, Layered


@contextmanager
def _as_os_error() -> Iterator[None]:
    """HDF5 reports a full disk as a RuntimeError."""
    try:
        yield
    except RuntimeError as error:
        if "NetCDF" not in str(error):
            raise
        raise OSError(errno.EIO, str(error)) from None


def write(
    layered: Layered, path: Path, overwrite: bool, progress: Progress | None
) -> dict[str, int]:
    """Write the file, and return how many columns are wet, and how many reach p_ref."""
    skeleton = layered.skeleton()
    auxiliary = " ".join(str(name) for name in skeleton.coords if name not in skeleton.dims)
    counts = {"wet_columns": 0, "columns_reaching_p_ref": 0}
    with (
        atomically(path, overwrite) as temporary,
        _as_os_error(),
        netCDF4.Dataset(temporary, "w") as file,
    ):
        file.setncatts(skeleton.attrs)
        file.set_fill_off()
        for dim, size in layered.sizes.items():
            file.createDimension(dim, size)
        for name, coordinate in skeleton.coords.items():
            dims = tuple(map(str, coordinate.dims))
            variable = file.createVariable(str(name), "f8", dims)
            variable.setncatts(coordinate.attrs)
            variable[...] = coordinate.values
        for name, dims in layered.dims.items():
            variable = file.createVariable(name, "f8", dims, fill_value=np.nan)
            variable.setncatts(
                layered.attributes(name) | ({"coordinates": auxiliary} if auxiliary else {})
            )
        file.set_auto_maskandscale(False)

        axis = list(layered.run.grid.sizes).index(layered.vertical)
        for index, results in stream(layered.run, layered.diagnostics, BLOCK, 2, progress):
            at = tuple({**index, layered.vertical: slice(None)}.values())
            for name, values in results.items():
                file[name][at] = values
            for key, name in zip(counts, ("interface_pressure", "dynamic_height"), strict=True):
                counts[key] += int((~np.isnan(results[name]).all(axis)).sum())
        if not counts["wet_columns"]:
            raise InputError(
                f"{layered.run.grid.label} has no wet cell; check the mask and the fill values"
            )
    return counts
