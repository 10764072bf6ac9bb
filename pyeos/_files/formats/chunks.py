"""Reads deflated NetCDF variables a chunk at a time, and inflates them outside the library's lock.

libdeflate takes under half of the library's time, and any number of threads can use it at once.
Any unusual file is left to the NetCDF library, which reads it or says what is wrong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import prod
from typing import Any, NamedTuple

import deflate
import numpy as np

from ..._core import Array, kernels, tuning
from ..variables.source import FileStamp
from .handles import netcdf_lock
from .unwritten import hdf5_dataset, what_was_written

_DEFLATE, _SHUFFLE = 1, 2  # HDF5's numbers for these filters


class _Overlap(NamedTuple):
    """What a chunk and a box have in common, along one dimension."""

    chunk_start: int
    in_chunk: slice
    in_box: slice


@dataclass(frozen=True)
class Deflated:
    """How a deflated variable is stored, by the NetCDF library's account."""

    shape: tuple[int, ...]
    chunk: tuple[int, ...]
    dtype: np.dtype[Any]
    is_shuffled: bool

    @classmethod
    def of(cls, variable: Any, shape: tuple[int, ...]) -> "Deflated | None":
        """Describe a compressed netCDF4.Variable, or return None if the library should read it."""
        filters, chunk = variable.filters(), tuple(variable.chunking())
        is_plain_zlib = filters["zlib"] and not filters["fletcher32"]
        if is_plain_zlib and prod(chunk) >= tuning.MIN_INFLATED_CHUNK_CELLS:
            return cls(shape, chunk, variable.datatype, filters["shuffle"])
        return None

    def read(self, stamp: FileStamp, name: str, spans: Sequence[range]) -> Array | None:
        """Return a box of the variable, undecoded, or None if the library must read it."""
        if any(span.step != 1 or not span for span in spans):
            return None
        box = np.empty(tuple(map(len, spans)), self.dtype)
        chunk_bytes = prod(self.chunk) * self.dtype.itemsize
        batch_size = max(tuning.INFLATED_BATCH_BYTES // chunk_bytes, 1)
        chunks = product(*map(overlaps, spans, self.chunk))  # Each is an overlap for every axis
        try:
            while batch := [tuple(zip(*x, strict=True)) for x in islice(chunks, batch_size)]:
                compressed = self._compressed_chunks(stamp, name, [origin for origin, *_ in batch])
                if compressed is None:
                    return None
                for _, in_chunk, in_box in batch:
                    inflated = deflate.zlib_decompress(compressed.pop(0), chunk_bytes)
                    self._copy(inflated, in_chunk, box[in_box])
        except (OSError, RuntimeError, KeyError, ValueError, deflate.DeflateError):
            return None  # The library fills a chunk that was never written, and reports damage
        return box

    def _compressed_chunks(
        self, stamp: FileStamp, name: str, origins: list[Any]
    ) -> list[bytes] | None:
        """Return the chunks that start at `origins`, or None if any is not stored as expected."""
        # h5py may share its HDF5 with the NetCDF library, so it is used only under the same lock.
        with netcdf_lock():
            import h5py

            if what_was_written(stamp, name).is_empty:  # HDF5 would then give any size for a chunk
                return None
            with h5py.File(stamp.path) as file:
                if not self._agrees_with_hdf5(dataset := hdf5_dataset(file, name)):
                    return None
                chunks = list(map(dataset.read_direct_chunk, origins))
        if any(skipped_filters for skipped_filters, _ in chunks):
            return None
        return [data for _, data in chunks]

    def _agrees_with_hdf5(self, dataset: Any) -> bool:
        """Return whether HDF5 stores the variable as the NetCDF library says.

        The shapes differ if the variable lacks the last records, because NetCDF then pads it.
        """
        from h5py.h5t import py_create

        settings = dataset.get_create_plist()
        filters = [settings.get_filter(k)[0] for k in range(settings.get_nfilters())]
        return bool(
            filters == ([_SHUFFLE, _DEFLATE] if self.is_shuffled else [_DEFLATE])
            and (dataset.shape, settings.get_chunk()) == (self.shape, self.chunk)
            and dataset.get_type() == py_create(self.dtype)
        )

    def _copy(self, data: bytearray, in_chunk: tuple[slice, ...], target: Array) -> None:
        """Copy a part of an inflated chunk. A chunk of the wrong size raises ValueError."""
        if self.is_shuffled:
            planes = np.frombuffer(data, np.int8).reshape(self.dtype.itemsize, *self.chunk)
            _unshuffle(planes[:, *in_chunk], target)
        else:
            target[...] = np.frombuffer(data, self.dtype).reshape(self.chunk)[in_chunk]


def overlaps(span: range, chunk_length: int) -> Iterator[_Overlap]:
    """Yield the overlap of a box's span with each chunk that it meets."""
    for chunk_start in range(span.start - span.start % chunk_length, span.stop, chunk_length):
        start, stop = max(chunk_start, span.start), min(chunk_start + chunk_length, span.stop)
        in_chunk = slice(start - chunk_start, stop - chunk_start)
        yield _Overlap(chunk_start, in_chunk, in_box=slice(start - span.start, stop - span.start))


def _unshuffle(planes: Array, values: Array) -> None:
    """Fill values from planes that hold their first bytes, their second bytes, and so on."""
    contiguous = values if values.flags.c_contiguous else np.empty(values.shape, values.dtype)
    planes = np.ascontiguousarray(planes).reshape(len(planes), -1)
    kernels.fortran.unshuffle(planes.T, contiguous.view(np.int8).reshape(-1, len(planes)).T)
    if contiguous is not values:
        values[...] = contiguous
