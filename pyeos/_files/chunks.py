"""Reads deflated NetCDF variables a chunk at a time, and inflates them outside the library's lock.

libdeflate takes under half of the library's time, and any number of threads can be in it at once.
Whatever is unusual about a file is left to the library, which reads it or says what is wrong.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from math import prod
from typing import Any, NamedTuple

import deflate
import numpy as np

from .._core import Array, kernels, tuning
from .locks import netcdf_lock

_DEFLATE, _SHUFFLE = 1, 2  # HDF5's numbers for these filters


class _Layout(NamedTuple):
    chunk: tuple[int, ...]
    dtype: np.dtype[Any]
    is_shuffled: bool


def is_worth_inflating(variable: Any) -> bool:
    """Return whether a netCDF4.Variable is deflated, and large enough to repay Python's time."""
    chunks = variable.chunking() if (variable.filters() or {}).get("zlib") else None
    return isinstance(chunks, list) and prod(chunks) >= tuning.INFLATED_CHUNK_CELLS


@contextmanager
def _dataset(path: str, name: str) -> Iterator[Any]:
    # h5py may share its HDF5 with the NetCDF library, so it needs the same lock.
    with netcdf_lock():
        import h5py

        file = h5py.File(path)
    try:
        with netcdf_lock():
            dataset = file[name].id
        yield dataset
    finally:
        with netcdf_lock():
            file.close()


def _layout(dataset: Any, shape: tuple[int, ...]) -> _Layout | None:
    """Return how a variable is stored, if that is the usual way."""
    from h5py.h5t import py_create

    with netcdf_lock():
        settings = dataset.get_create_plist()
        filters = [settings.get_filter(k)[0] for k in range(settings.get_nfilters())]
        is_usual = filters in ([_DEFLATE], [_SHUFFLE, _DEFLATE])
        is_usual &= dataset.get_type() == py_create(dataset.dtype)
        # NetCDF pads a variable that has fewer records than others, and renames some variables.
        is_usual &= dataset.shape == shape
        found = _Layout(settings.get_chunk(), dataset.dtype, len(filters) > 1) if is_usual else None
        del settings  # Freeing it calls the library too
    return found


def _shares(span: range, step: int) -> Iterator[tuple[int, slice, slice]]:
    """Yield where each chunk starts, and where its share of a span lies in it and in the span."""
    for start in range(span.start - span.start % step, span.stop, step):
        a, b = max(start, span.start), min(start + step, span.stop)
        yield start, slice(a - start, b - start), slice(a - span.start, b - span.start)


def _unshuffle(planes: Array, values: Array) -> None:
    """Fill values from planes that hold their first bytes, their second bytes, and so on."""
    dense = values if values.flags.c_contiguous else np.empty(values.shape, values.dtype)
    planes = np.ascontiguousarray(planes).reshape(len(planes), -1)
    kernels.fortran.unshuffle(planes.T, dense.view(np.int8).reshape(-1, len(planes)).T)
    if dense is not values:
        values[...] = dense


def _inflated(dataset: Any, layout: _Layout, spans: Sequence[range]) -> Array | None:
    chunk, dtype = layout.chunk, layout.dtype
    box, size = np.empty(tuple(map(len, spans)), dtype), prod(chunk) * dtype.itemsize
    for shares in product(*map(_shares, spans, chunk)):
        origin, within, target = zip(*shares, strict=True)
        with netcdf_lock():
            skipped_filters, data = dataset.read_direct_chunk(origin)
        if skipped_filters or len(data := deflate.zlib_decompress(data, size)) != size:
            return None
        if layout.is_shuffled:
            _unshuffle(np.frombuffer(data, np.int8).reshape(-1, *chunk)[:, *within], box[target])
        else:
            box[target] = np.frombuffer(data, dtype).reshape(chunk)[within]
    return box


def read_box(path: str, name: str, shape: tuple[int, ...], spans: Sequence[range]) -> Array | None:
    """Return a box of a variable, undecoded, or None if the library must read it."""
    if any(span.step != 1 or not span for span in spans):
        return None
    try:
        with _dataset(path, name) as dataset:
            layout = _layout(dataset, shape)
            return _inflated(dataset, layout, spans) if layout else None
    except (OSError, RuntimeError, KeyError, ValueError, deflate.DeflateError):
        return None  # The library fills a chunk that was never written, and reports a damaged one
