"""Opens Zarr stores, through xarray.

A chunk whose file is absent reads as the store's fill value, which may pass for data. So each
variable can also be read with NaN for its absent chunks.
"""

import json
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from ..._core import Array, InputError, error_of_file, uninterrupted
from ..variables.coding import Coding
from ..variables.source import Box, FileStamp, Source
from .datasets import from_dataset


@dataclass(frozen=True)
class _ChunkFiles:
    """How the files of an array's chunks are named."""

    folder: Path
    chunk_shape: tuple[int, ...]
    prefix: tuple[str, ...]  # What comes before the numbers of a chunk, in its name
    separator: str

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
        return cls(folder, tuple(grid["chunk_shape"]), prefix, separator)

    def absent(self, spans: list[range]) -> list[Box]:
        """Return the parts of a box that no file holds."""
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
            if not (self.folder / self.separator.join([*self.prefix, *map(str, numbers)])).exists()
        ]


@dataclass(frozen=True)
class _ZarrVariable:
    """A variable that xarray reads on demand, from files that must not change meanwhile."""

    variable: xr.Variable
    label: str
    stamps: tuple[FileStamp, ...]
    chunks: _ChunkFiles | None = None  # If set, absent chunks are NaN, whatever the fill value

    def __getitem__(self, box: Box) -> Array:
        try:
            values = np.asarray(self.variable[box])
        except Exception as error:  # Each codec has errors of its own
            self._check_unchanged()
            why = f"it has a chunk that cannot be read ({error}); copy the store again"
            raise error_of_file(self.label, error, otherwise=why) from None
        spans = [range(size)[cut] for size, cut in zip(self.variable.shape, box, strict=True)]
        if self.chunks and box and (absent := self.chunks.absent(spans)):
            values = values.astype(np.result_type(values, np.float32))
            for part in absent:
                values[part] = np.nan
        self._check_unchanged()
        return values

    def reads_absent_as_numbers(self, coding: Coding) -> bool:
        """Return whether a chunk is absent, and reads as zeros or as other valid numbers."""
        assert self.chunks
        absent = self.chunks.absent([range(size) for size in self.variable.shape])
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
