"""Reads deflated NetCDF variables a chunk at a time, and inflates them outside the library's lock.

libdeflate takes under half of the library's time, and any number of threads can be in it at once.
Whatever is unusual about a file is left to the library, which reads it or says what is wrong.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product
from math import prod
from typing import Any

import deflate
import numpy as np

from ..._core import Array, kernels, tuning
from ..variables.source import FileStamp
from .handles import netcdf_lock
from .unwritten import hdf5_dataset, written

_DEFLATE, _SHUFFLE = 1, 2  # HDF5's numbers for these filters


@dataclass(frozen=True)
class Deflated:
    """How a variable is stored, by the NetCDF library's account."""

    shape: tuple[int, ...]
    chunk: tuple[int, ...]
    dtype: np.dtype[Any]
    is_shuffled: bool

    @classmethod
    def of(cls, variable: Any, shape: tuple[int, ...]) -> "Deflated | None":
        """Return it for a compressed netCDF4.Variable, if it has zlib and large enough chunks."""
        filters, chunk = variable.filters(), tuple(variable.chunking())
        is_usual = filters["zlib"] and not filters["fletcher32"]
        if is_usual and prod(chunk) >= tuning.INFLATED_CHUNK_CELLS:
            return cls(shape, chunk, variable.datatype, filters["shuffle"])
        return None

    def read(self, stamp: FileStamp, name: str, spans: Sequence[range]) -> Array | None:
        """Return a box of the variable, undecoded, or None if the library must read it."""
        if any(span.step != 1 or not span for span in spans):
            return None
        box = np.empty(tuple(map(len, spans)), self.dtype)
        size = prod(self.chunk) * self.dtype.itemsize
        wanted = (tuple(zip(*x, strict=True)) for x in product(*map(_shares, spans, self.chunk)))
        try:
            while batch := list(islice(wanted, max(tuning.INFLATED_BYTES // size, 1))):
                packed = self._packed(stamp, name, [origin for origin, _, _ in batch])
                if packed is None:
                    return None
                for _, within, target in batch:
                    data = deflate.zlib_decompress(packed.pop(0), size)
                    self._copy(data, within, box[target])
        except (OSError, RuntimeError, KeyError, ValueError, deflate.DeflateError):
            return None  # The library fills a chunk that was never written, and reports damage
        return box

    def _packed(self, stamp: FileStamp, name: str, origins: list[Any]) -> list[bytes] | None:
        # h5py may share its HDF5 with the NetCDF library, so it lives wholly within that lock.
        with netcdf_lock():
            import h5py

            if written(stamp, name).is_empty:  # HDF5 would then give any size for a chunk
                return None
            with h5py.File(stamp.path) as file:
                if not self._describes(dataset := hdf5_dataset(file, name)):
                    return None
                found = list(map(dataset.read_direct_chunk, origins))
        return None if any(skipped for skipped, _ in found) else [data for _, data in found]

    def _describes(self, dataset: Any) -> bool:
        """Return whether HDF5 agrees. NetCDF pads a variable that lacks the last records."""
        from h5py.h5t import py_create

        settings = dataset.get_create_plist()
        filters = [settings.get_filter(k)[0] for k in range(settings.get_nfilters())]
        return bool(
            filters == [_SHUFFLE] * self.is_shuffled + [_DEFLATE]
            and (dataset.shape, settings.get_chunk()) == (self.shape, self.chunk)
            and dataset.get_type() == py_create(self.dtype)
        )

    def _copy(self, data: bytearray, within: tuple[slice, ...], target: Array) -> None:
        """Copy a part of an inflated chunk. One of the wrong size raises ValueError."""
        if self.is_shuffled:
            planes = np.frombuffer(data, np.int8).reshape(self.dtype.itemsize, *self.chunk)
            _unshuffle(planes[:, *within], target)
        else:
            target[...] = np.frombuffer(data, self.dtype).reshape(self.chunk)[within]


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
