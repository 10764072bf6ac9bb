"""Opens Zarr stores."""

import json
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path

import numpy as np
import xarray as xr

from ..._core import Array, InputError, uninterrupted
from ..variables.coding import Coding
from ..variables.source import Box, FileStamp, Source
from .datasets import from_dataset


@dataclass(frozen=True)
class _Chunks:
    """Where an array's chunks are kept."""

    folder: Path
    shape: tuple[int, ...]
    prefix: tuple[str, ...]
    separator: str

    @classmethod
    def of(cls, folder: Path) -> "_Chunks":
        """Return the layout, in either version of the format."""
        if (folder / ".zarray").exists():
            said = json.loads((folder / ".zarray").read_text())
            return cls(folder, tuple(said["chunks"]), (), said.get("dimension_separator") or ".")
        said = json.loads((folder / "zarr.json").read_text())
        keys, grid = said["chunk_key_encoding"], said["chunk_grid"]["configuration"]
        prefix, usual = (("c",), "/") if keys["name"] == "default" else ((), ".")
        separator = keys.get("configuration", {}).get("separator", usual)
        return cls(folder, tuple(grid["chunk_shape"]), prefix, separator)

    def absent(self, spans: list[range]) -> list[Box]:
        """Return the parts of a box that no file holds."""
        pairs = list(zip(spans, self.shape, strict=True))
        numbers = product(*(range(span.start // n, -(-span.stop // n)) for span, n in pairs))
        return [
            tuple(
                slice(max(k * n - span.start, 0), (k + 1) * n - span.start)
                for k, (span, n) in zip(at, pairs, strict=True)
            )
            for at in numbers
            if not (self.folder / self.separator.join([*self.prefix, *map(str, at)])).exists()
        ]


@dataclass(frozen=True)
class _Unread:
    """A variable that xarray reads on demand, from files that must not change meanwhile."""

    variable: xr.Variable
    label: str
    stamps: tuple[FileStamp, ...]
    chunks: _Chunks | None = None  # If an absent one is to be NaN, whatever the store's fill value

    def __getitem__(self, box: Box) -> Array:
        try:
            values = np.asarray(self.variable[box])
        except Exception as error:  # Each codec has errors of its own
            self._check()
            raise InputError(
                f"{self.label} has a chunk that cannot be read ({error}); copy the store again"
            ) from None
        spans = [range(size)[cut] for size, cut in zip(self.variable.shape, box, strict=True)]
        if self.chunks and box and (absent := self.chunks.absent(spans)):
            values = values.astype(np.result_type(values, np.float32))
            for part in absent:
                values[part] = np.nan
        self._check()
        return values

    def reads_absent_as_numbers(self, coding: Coding) -> bool:
        """Return whether it lacks a chunk, and that reads as something other than missing."""
        assert self.chunks
        absent = self.chunks.absent([range(size) for size in self.variable.shape])
        if not absent or not self.variable.ndim:
            return False
        value = replace(self, chunks=None)[tuple(slice(x.start, x.start + 1) for x in absent[0])]
        return bool((value == 0).all() or not np.isnan(coding.decode(value)).any())

    def _check(self) -> None:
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
        chunks = {name: _Chunks.of(path.absolute() / name) for name in source.entries}
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError, RuntimeError) as error:
        raise InputError(
            f"{path}: cannot be read as Zarr ({error}); copy it again, or write it with xarray"
        ) from None
    for name, entry in source.entries.items():
        # An absent chunk reads as fill, so a store that is emptied would pass for land.
        watched = (path / name / part for part in ("", ".zarray", "zarr.json", "c"))
        stamps = tuple(FileStamp.of(part) for part in watched if part.exists())
        entry.data = _Unread(entry.data, f"{path}: {name!r}", stamps)
        entry.data_without_fill = replace(entry.data, chunks=chunks[name])
    return source


def refuse_double_colon(path: Path) -> None:
    """Refuse a path that the Zarr library would take for a chain of URLs."""
    if "::" in str(path.absolute()):
        raise InputError(
            f"{path.absolute()}: the Zarr library cannot take a path with '::' in it; rename it, "
            "or reach it through a link"
        )
