"""Takes what xarray opens: Zarr stores, and the user's own Datasets."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from .._core.arrays.containers import Array
from .._core.errors import InputError
from .._core.interrupts import uninterrupted
from .source import LONGEST_COORDINATE, Entry, Source, Stamp


@dataclass(frozen=True)
class _Unread:
    """A variable that xarray reads on demand, from files that must not change meanwhile."""

    variable: xr.Variable
    stamps: tuple[Stamp, ...]

    def __getitem__(self, box: tuple[slice, ...]) -> Array:
        values = np.asarray(self.variable[box])
        for stamp in self.stamps:
            stamp.check()
        return values


def open_zarr(path: Path) -> Source:
    """Return a Zarr store's variables."""
    try:
        with uninterrupted():
            dataset = xr.open_dataset(
                path.absolute(), engine="zarr", decode_cf=False, consolidated=False, cache=False
            )
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            f"{path}: cannot be read as Zarr ({error}); write it with xarray"
        ) from None
    source = from_dataset(dataset, str(path))
    for name, entry in source.entries.items():
        # An absent chunk reads as fill, so a store that is emptied would pass for land.
        watched = (path / name / part for part in ("", ".zarray", "zarr.json", "c"))
        stamps = tuple(Stamp.of(part) for part in watched if part.exists())
        entry.data = _Unread(entry.data, stamps)
    return source


@uninterrupted()
def from_dataset(dataset: xr.Dataset, path: str = "the Dataset") -> Source:
    """Return a Dataset's variables, whether or not xarray has decoded them."""
    source = Source(path, {}, dict(dataset.attrs))
    for key, variable in dataset.variables.items():
        chunks: Any = variable.encoding.get("chunks") or variable.encoding.get("chunksizes")
        if variable.chunks:
            chunks = [sizes[0] for sizes in variable.chunks]
        entry = source.entries[str(key)] = Entry(
            tuple(map(str, variable.dims)),
            variable.shape,
            variable.dtype,
            dict(variable.attrs),
            variable.data if variable.chunks else variable.to_base_variable(),
            tuple(chunks) if chunks and len(chunks) == variable.ndim else None,
            dict(variable.encoding),
        )
        entry.check_size(f"{path}: {key!r}")
        if variable.dims == (key,) and variable.size <= LONGEST_COORDINATE:
            values = variable.values
            numeric = values.dtype.kind in "fiu"
            source.coords[str(key)] = (
                entry.coding.without_range().decode(values) if numeric else values
            )
    return source
