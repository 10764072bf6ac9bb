"""Finds the parts of a NetCDF-4 variable that were never written.

Many models turn filling off. For such a part the library then returns whatever its memory held,
which is often another record.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import Any, NamedTuple

import netCDF4
import numpy as np

from .source import FileStamp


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


def unwritten_parts(stamp: FileStamp, name: str, spans: Sequence[range]) -> Iterator[Any]:
    """Yield an index of each part of a box that was never written. The library must be locked."""
    import h5py

    extent, is_empty, is_whole = written(stamp, name)
    if is_empty:
        yield ...
        return
    for k, (span, size) in enumerate(zip(spans, extent, strict=True)):
        if (within := bisect_left(span, size)) < len(span):
            yield *[slice(None)] * k, slice(within, None)
    if is_whole:
        return
    with h5py.File(stamp.path) as file:
        dataset = hdf5_dataset(file, name)
        chunk = dataset.get_create_plist().get_chunk()
        for shares in product(*map(_shares, spans, chunk, extent)):
            origin, part = zip(*shares, strict=True)
            if not _has_chunk(dataset, origin):
                yield part


def _shares(span: range, step: int, size: int) -> Iterator[tuple[int, slice]]:
    """Yield where each chunk starts, and where its share lies in a span."""
    for start in range(span.start - span.start % step, min(span.stop, size), step):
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


def may_be_unfilled(variable: Any) -> bool:
    """Return whether a netCDF4.Variable is in HDF5, and may have filling turned off."""
    if not isinstance(variable.datatype, np.dtype) or variable.group().disk_format != "HDF5":
        return False
    # Before 1.7.2, netCDF4 does not say.
    return not hasattr(variable, "get_fill_value") or variable.get_fill_value() is None


def fill_value(variable: Any) -> Any:
    """Return what a netCDF4.Variable would hold where nothing was written, with filling on."""
    return getattr(variable, "_FillValue", netCDF4.default_fillvals[variable.dtype.str[1:]])
