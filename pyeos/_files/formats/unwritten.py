"""Makes the parts of a NetCDF-4 variable that were never written read as missing.

Many models turn filling off. For such a part the library then returns whatever its memory held,
which is often another record. It also misplaces the values of a variable that is short along an
unlimited dimension other than its first. So h5py is asked how far the variable extends and which
chunks exist. The library reads only within that extent, and all else is set to NaN.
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
    """Return a variable's HDF5 dataset.

    NetCDF renames a variable that has the name of a dimension, unless it is the coordinate.
    """
    group, slash, base_name = name.rpartition("/")
    renamed = f"{group}{slash}_nc4_non_coord_{base_name}"
    return file[renamed if renamed in file else name].id


class Written(NamedTuple):
    """How much a file holds of a variable. A variable without chunks counts as one chunk."""

    extent: tuple[int, ...]  # Along an unlimited dimension, this may be less than the shape
    is_empty: bool
    is_whole: bool  # Whether the file has every chunk within that extent


@lru_cache(maxsize=64)  # To count a variable's chunks, HDF5 walks over all of them
def what_was_written(stamp: FileStamp, name: str) -> Written:
    """Return how much a file holds of a variable. The library must be locked."""
    import h5py

    with h5py.File(stamp.path) as file:
        dataset = hdf5_dataset(file, name)
        settings, extent = dataset.get_create_plist(), dataset.shape
        if settings.get_layout() == h5py.h5d.CHUNKED:
            stored_chunks, chunk = dataset.get_num_chunks(), settings.get_chunk()
            all_chunks = prod(
                len(range(0, size, length)) for size, length in zip(extent, chunk, strict=True)
            )
            return Written(
                extent, is_empty=stored_chunks == 0, is_whole=stored_chunks == all_chunks
            )
        is_contiguous = settings.get_layout() == h5py.h5d.CONTIGUOUS
        is_in_this_file = is_contiguous and not settings.get_external_count()
        is_empty = is_in_this_file and not dataset.get_storage_size()
        return Written(extent, is_empty, is_whole=not is_empty)


def is_left_to_library(file: Any, variable: Any) -> bool:
    """Return whether the library itself gives a known fill value for what a variable lacks.

    To ask h5py about such variables too would slow the start of most runs.
    """
    dtype, attribute_names = variable.datatype, variable.ncattrs()
    if file.disk_format != "HDF5" or not isinstance(dtype, np.dtype):
        return True
    lacks_default_fill = dtype.kind in "iu" and (
        dtype.itemsize == 1 or "_Unsigned" in attribute_names
    )
    # If another library wrote the file, the NetCDF library cannot tell whether filling was on.
    is_by_netcdf = bool(re.search(r"\bnetcdf", str(getattr(file, "_NCProperties", ""))))
    return (
        is_by_netcdf
        and hasattr(variable, "get_fill_value")  # netCDF4 has this method from 1.7.2 on
        and variable.get_fill_value() is not None
        and ("_FillValue" in attribute_names or not lacks_default_fill)
        and not any(dim.isunlimited() for dim in variable.get_dims()[1:])
    )


def read_written(
    read: Callable[[Sequence[range]], Array],
    variable: Any,
    stamp: FileStamp,
    name: str,
    spans: Sequence[range],
) -> Array:
    """Return a box, with NaN wherever nothing was written. The library must be locked."""
    extent, is_empty, is_whole = what_was_written(stamp, name)
    in_extent = [span[: bisect_left(span, size)] for span, size in zip(spans, extent, strict=True)]
    absent = [] if is_empty or is_whole else list(_absent_chunks(stamp, name, in_extent))
    if in_extent == list(spans) and not (is_empty or absent):
        return read(spans)
    dtype = variable.datatype
    missing = b"" if dtype.kind == "S" else np.nan
    dtype_with_missing = dtype if dtype.kind == "S" else np.result_type(dtype, np.float32)
    values = np.full(tuple(map(len, spans)), missing, dtype_with_missing)
    if all(in_extent) and not is_empty:
        numbers = read(in_extent)
        if str(getattr(variable, "_Unsigned", "")).lower() == "true":
            numbers = numbers.view(numbers.dtype.str.replace("i", "u"))
        with np.errstate(invalid="ignore"):  # An absent chunk may hold a signalling NaN
            values[tuple(slice(len(span)) for span in in_extent)] = numbers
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
        for overlaps in product(*map(_overlaps, spans, chunk)):
            origin, part = zip(*overlaps, strict=True)
            if not _has_chunk(dataset, origin):
                yield part


def _overlaps(span: range, chunk_length: int) -> Iterator[tuple[int, slice]]:
    """Yield where each chunk starts, and which of a span's positions lie in that chunk."""
    stop = span[-1] + 1 if span else 0
    for start in range(span.start - span.start % chunk_length, stop, chunk_length):
        yield start, slice(bisect_left(span, start), bisect_left(span, start + chunk_length))


def _has_chunk(dataset: Any, origin: tuple[int, ...]) -> bool:
    """Return whether a chunk was written, by trying to read it into an empty buffer.

    HDF5's list of chunks will not do: it misplaces them if an unlimited dimension is not the first.
    """
    try:
        dataset.read_direct_chunk(origin, out=bytearray())
    except ValueError:  # The chunk is there, and too large for the buffer, so nothing was read
        return True
    except RuntimeError:
        return False
    return True
