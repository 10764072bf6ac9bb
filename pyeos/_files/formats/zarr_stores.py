"""Opens Zarr stores, through xarray.

A chunk whose file is absent reads as the store's fill value, which may pass for data. So does a
chunk that is absent from a shard, which is a file of several chunks. So each variable can also be
read with NaN for its absent chunks.
"""

import json
import os
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from math import prod
from operator import floordiv, mod
from pathlib import Path

import numpy as np
import xarray as xr

from ..._core import Array, InputError, error_of_file, uninterrupted
from ..variables.coding import Coding
from ..variables.source import Box, FileStamp, Source
from .datasets import from_dataset

_INDEX_BYTES_PER_CHUNK = 16  # A shard's index has two 64-bit integers for each chunk.
_CHECKSUM_BYTES = 4
_ABSENT_BYTE = 0xFF  # Every byte of an absent chunk's two integers has this value.


@dataclass(frozen=True)
class _Sharding:
    """How the chunks lie within each file of a sharded array."""

    counts: tuple[int, ...]  # The number of chunks along each dimension of a shard
    index_is_first: bool
    has_checksum: bool

    def absent(self, path: Path) -> Array:
        """Return whether a shard's index marks each of its chunks as absent."""
        size = _INDEX_BYTES_PER_CHUNK * prod(self.counts)
        with path.open("rb") as file:
            if not self.index_is_first:
                file.seek(-size - _CHECKSUM_BYTES * self.has_checksum, os.SEEK_END)
            index = np.frombuffer(file.read(size), np.uint8)
        return np.asarray((index.reshape(*self.counts, -1) == _ABSENT_BYTE).all(axis=-1))


@dataclass(frozen=True)
class _ChunkFiles:
    """How the files of an array's chunks are named."""

    folder: Path
    chunk_shape: tuple[int, ...]
    prefix: tuple[str, ...]  # What comes before the numbers of a chunk, in its name
    separator: str
    sharding: _Sharding | None = None

    @classmethod
    def of(cls, folder: Path) -> "_ChunkFiles":
        """Read an array's metadata, in either version of the format."""
        if (folder / ".zarray").exists():
            metadata = json.loads((folder / ".zarray").read_text())
            separator = metadata.get("dimension_separator") or "."
            return cls(folder, tuple(metadata["chunks"]), prefix=(), separator=separator)
        metadata = json.loads((folder / "zarr.json").read_text())
        naming, grid = metadata["chunk_key_encoding"], metadata["chunk_grid"]["configuration"]
        prefix, default_separator = (("c",), "/") if naming["name"] == "default" else ((), ".")
        separator = naming.get("configuration", {}).get("separator", default_separator)
        file_shape, codec = tuple(grid["chunk_shape"]), metadata["codecs"][0]
        if codec["name"] != "sharding_indexed":
            return cls(folder, file_shape, prefix, separator)
        settings = codec["configuration"]
        chunk_shape = tuple(settings["chunk_shape"])
        sharding = _Sharding(
            counts=tuple(n // length for n, length in zip(file_shape, chunk_shape, strict=True)),
            index_is_first=settings.get("index_location") == "start",
            has_checksum=any(each["name"] == "crc32c" for each in settings["index_codecs"]),
        )
        return cls(folder, chunk_shape, prefix, separator, sharding)

    def absent(self, spans: list[range]) -> list[Box]:
        """Return the parts of a box that no file holds."""
        counts = self.sharding.counts if self.sharding else (1,) * len(spans)

        @cache
        def absent_in_file(file_numbers: tuple[int, ...]) -> Array:
            path = self.folder / self.separator.join([*self.prefix, *map(str, file_numbers)])
            if not path.exists():
                return np.ones(counts, bool)
            return self.sharding.absent(path) if self.sharding else np.zeros(counts, bool)

        def is_absent(numbers: tuple[int, ...]) -> bool:
            file_numbers = tuple(map(floordiv, numbers, counts))
            return bool(absent_in_file(file_numbers)[tuple(map(mod, numbers, counts))])

        axes = list(zip(spans, self.chunk_shape, strict=True))
        numbers_by_axis = (
            range(span.start // length, (span.stop + length - 1) // length) for span, length in axes
        )
        return [
            tuple(
                slice(max(k * length - span.start, 0), (k + 1) * length - span.start)
                for k, (span, length) in zip(numbers, axes, strict=True)
            )
            for numbers in product(*numbers_by_axis)
            if is_absent(numbers)
        ]


@dataclass(frozen=True)
class _ZarrVariable:
    """A variable that xarray reads on demand, from files that must not change meanwhile."""

    variable: xr.Variable
    label: str
    stamps: tuple[FileStamp, ...]
    chunks: _ChunkFiles | None = None  # If set, absent chunks are NaN, whatever the fill value

    def __getitem__(self, box: Box) -> Array:
        spans = [range(size)[cut] for size, cut in zip(self.variable.shape, box, strict=True)]
        try:
            values = np.asarray(self.variable[box])
            absent = self.chunks.absent(spans) if self.chunks and box else []
        except Exception as error:  # Each codec has errors of its own
            self._check_unchanged()
            why = f"it has a chunk that cannot be read ({error}); copy the store again"
            raise error_of_file(self.label, error, otherwise=why) from None
        if absent:
            values = values.astype(np.result_type(values, np.float32))
            for part in absent:
                values[part] = np.nan
        self._check_unchanged()
        return values

    def reads_absent_as_numbers(self, coding: Coding) -> bool:
        """Return whether a chunk is absent, and reads as zeros or as other valid numbers."""
        assert self.chunks
        try:
            absent = self.chunks.absent([range(size) for size in self.variable.shape])
        except (OSError, ValueError) as error:
            why = f"it has a shard that cannot be read ({error}); copy the store again"
            raise error_of_file(self.label, error, otherwise=why) from None
        if not absent or not self.variable.ndim:
            return False
        one_absent_cell = tuple(slice(cut.start, cut.start + 1) for cut in absent[0])
        fill = replace(self, chunks=None)[one_absent_cell]
        return bool((fill == 0).all() or not np.isnan(coding.decode(fill)).any())

    def _check_unchanged(self) -> None:
        for stamp in self.stamps:
            stamp.check()


def open_zarr(path: Path) -> Source:
    """Return a Zarr store's variables."""
    refuse_double_colon(path)
    try:
        with uninterrupted():
            dataset = xr.open_dataset(
                path.absolute(), engine="zarr", decode_cf=False, consolidated=False, cache=False
            )
        source = from_dataset(dataset, str(path))
        chunks = {name: _ChunkFiles.of(path.absolute() / name) for name in source.entries}
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, RuntimeError) as error:
        why = f"cannot be read as Zarr ({error}); copy it again, or write it with xarray"
        raise error_of_file(path, error, otherwise=why) from None
    for name, entry in source.entries.items():
        # An absent chunk reads as fill, so a store that is emptied during a pass would look like
        # land. The stamps of its folders and metadata show such a change.
        watched = (path / name / part for part in ("", ".zarray", "zarr.json", "c"))
        stamps = tuple(FileStamp.of(part) for part in watched if part.exists())
        entry.data = _ZarrVariable(entry.data, f"{path}: {name!r}", stamps)
        entry.data_without_fill = replace(entry.data, chunks=chunks[name])
    return source


def refuse_double_colon(path: Path) -> None:
    """Refuse a path that the Zarr library would take for a chain of URLs."""
    if "::" in str(path.absolute()):
        raise InputError(
            f"{path.absolute()}: the Zarr library cannot take a path with '::' in it; rename it, "
            "or reach it through a link"
        )
