"""Makes the parts of a NetCDF-4 variable that were never written read as missing.

Many models turn filling off. For such a part the library then returns whatever its memory held,
which is often another record. It also misplaces the values of a variable that is short along an
unlimited dimension other than its first.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array
from ..variables.source import FileStamp


def hdf5_dataset(file: Any, name: str) -> Any:
    """Return a variable's dataset. NetCDF renames one that has the name of another's dimension."""
    group, slash, own = name.rpartition("/")
    renamed = f"{group}{slash}_nc4_non_coord_{own}"
    return file[renamed if renamed in file else name].id


class Written(NamedTuple):
    """How much a file holds of a variable. One that has no chunks counts as a single chunk."""

    extent: tuple[int, ...]  # Along an unlimited dimension, this may be less than its length
    is_empty: bool
    is_whole: bool  # Whether it has every chunk within its extent


@lru_cache(maxsize=64)  # It takes a walk over all of a variable's chunks
def written(stamp: FileStamp, name: str) -> Written:
    """Return how much a file holds of a variable. The library must be locked."""
    import h5py

    with h5py.File(stamp.path) as file:
        dataset = hdf5_dataset(file, name)
        settings, extent = dataset.get_create_plist(), dataset.shape
        if settings.get_layout() == h5py.h5d.CHUNKED:
            count, chunk = dataset.get_num_chunks(), settings.get_chunk()
            wanted = prod(-(-size // step) for size, step in zip(extent, chunk, strict=True))
            return Written(extent, count == 0, count == wanted)
        is_here = settings.get_layout() == h5py.h5d.CONTIGUOUS and not settings.get_external_count()
        is_empty = is_here and not dataset.get_storage_size()
        return Written(extent, is_empty, not is_empty)


def is_left_to_library(file: Any, variable: Any) -> bool:
    """Return whether the library itself gives a known fill value for what a variable lacks.

    To ask h5py about such variables too would slow the start of most runs.
    """
    dtype, names = variable.datatype, variable.ncattrs()
    if file.disk_format != "HDF5" or not isinstance(dtype, np.dtype):
        return True
    has_no_default = dtype.kind in "iu" and (dtype.itemsize == 1 or "_Unsigned" in names)
    # Of a file that another library wrote, this one cannot tell whether filling was on.
    is_by_netcdf = bool(re.search(r"\bnetcdf", str(getattr(file, "_NCProperties", ""))))
    return (
        is_by_netcdf
        and hasattr(variable, "get_fill_value")  # As it has from netCDF4 1.7.2 on
        and variable.get_fill_value() is not None
        and ("_FillValue" in names or not has_no_default)
        and not any(dim.isunlimited() for dim in variable.get_dims()[1:])
    )


def read_written(
    read: Callable[[Sequence[range]], Array],
    variable: Any,
    stamp: FileStamp,
    name: str,
    spans: Sequence[range],
) -> Array:
    """Return a box, with NaN where it was never written. The library must be locked."""
    extent, is_empty, is_whole = written(stamp, name)
    within = [span[: bisect_left(span, size)] for span, size in zip(spans, extent, strict=True)]
    absent = [] if is_empty or is_whole else list(_absent_chunks(stamp, name, within))
    if within == list(spans) and not (is_empty or absent):
        return read(spans)
    dtype = variable.datatype
    missing = b"" if dtype.kind == "S" else np.nan
    wide = dtype if dtype.kind == "S" else np.result_type(dtype, np.float32)
    values = np.full(tuple(map(len, spans)), missing, wide)
    if all(within) and not is_empty:
        found = read(within)
        if str(getattr(variable, "_Unsigned", "")).lower() == "true":
            found = found.view(found.dtype.str.replace("i", "u"))
        with np.errstate(invalid="ignore"):  # An absent chunk may hold a signalling NaN
            values[tuple(slice(len(span)) for span in within)] = found
    for part in absent:
        values[part] = missing
    return values


def _absent_chunks(
    stamp: FileStamp, name: str, spans: Sequence[range]
) -> Iterator[tuple[slice, ...]]:
    """Yield where each chunk that was never written lies in a box."""
    import h5py

    with h5py.File(stamp.path) as file:
        dataset = hdf5_dataset(file, name)
        chunk = dataset.get_create_plist().get_chunk()
        for shares in product(*map(_shares, spans, chunk)):
            origin, part = zip(*shares, strict=True)
            if not _has_chunk(dataset, origin):
                yield part


def _shares(span: range, step: int) -> Iterator[tuple[int, slice]]:
    """Yield where each chunk starts, and where its share lies in a span."""
    for start in range(span.start - span.start % step, span[-1] + 1 if span else 0, step):
        yield start, slice(bisect_left(span, start), bisect_left(span, start + step))


def _has_chunk(dataset: Any, origin: tuple[int, ...]) -> bool:
    # HDF5's own list of chunks misplaces them if an unlimited dimension is not the first.
    try:
        dataset.read_direct_chunk(origin, out=bytearray())
    except ValueError:  # It is there, and too large for the buffer, so nothing was read
        return True
    except RuntimeError:
        return False
    return True
