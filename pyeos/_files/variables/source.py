"""Describes one file and its variables, in terms that are the same for every format."""

import os
from dataclasses import dataclass, field
from math import prod
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, InputError, cached_property, error_of_file, uninterrupted
from .coding import Coding, Precision

LONGEST_DIMENSION = 500_000_000  # The finest global meshes have some 300 million columns
MOST_CELLS = 10**13  # A header that gives one variable more cells than this is taken for damaged
LONGEST_COORDINATE = 1 << 24  # A longer coordinate is not loaded, and its axis has no labels
A_DATASET = "the Dataset"  # Messages show this in place of a path
NAME_PLACEHOLDER = "\0"  # In the text of a defect, this stands for the variable's name
Box = tuple[slice, ...]  # A slice along each dimension of a variable

_CODING_ATTRIBUTES = ("_FillValue", "missing_value", "scale_factor", "add_offset", "_Unsigned")


@dataclass(frozen=True)
class FileStamp:
    """A file as it was when its header was read."""

    path: str
    size: int  # [bytes]
    modified: int  # The time of the last change [ns]

    @classmethod
    def of(cls, path: str | Path) -> "FileStamp":
        """Return a file's stamp. The path is made absolute, as workers may be in another folder."""
        status = os.stat(path)
        return cls(os.path.abspath(path), status.st_size, status.st_mtime_ns)

    def check(self) -> None:
        """Raise InputError if the file has changed or gone since it was stamped."""
        try:
            is_unchanged = FileStamp.of(self.path) == self
        except OSError:
            is_unchanged = False
        if not is_unchanged:
            raise InputError(
                f"{self.path}: it was changed or removed while pyeos was reading it; run again "
                "once nothing is writing to it"
            )


def fetch(data: Any, box: Box | None) -> Array:
    """Return a box of a variable's data. With no box, the data have been cut already."""
    with uninterrupted():  # A Dataset's variable is read under xarray's locks
        try:
            values = data if box is None else data[box]
            is_lazy = hasattr(values, "dask")
            return np.asarray(values.compute(scheduler="synchronous") if is_lazy else values)
        except OSError as error:  # The caller would blame an OSError on its output file
            why = f"{error}; check that file"
            raise error_of_file("an input cannot be read", error, otherwise=why) from None


@dataclass
class Entry:
    """A variable in one file. Nothing is read until `data` is indexed with a box."""

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    attrs: dict[str, Any]
    data: Any
    chunks: tuple[int, ...] | None = None  # The shape of a chunk, if chunks must be read whole
    encoding: dict[str, Any] = field(default_factory=dict)  # The storage, if xarray has decoded it
    data_without_fill: Any = None  # `data` with NaN for a Zarr store's absent chunks
    is_copy: bool = False  # Whether another variable of the same standard name is preferred
    defect: str = ""  # Why the variable cannot be used, if it cannot

    @property
    def size(self) -> int:
        """The number of values."""
        return prod(self.shape)

    def values(self, box: Box) -> Array:
        """Return a box as float64, with NaN for a fill value. Any valid range is not applied."""
        raw = fetch(self.data, box)
        if raw.dtype.kind == "M":  # Dates that xarray has decoded become seconds since 1970
            return np.asarray((raw - np.datetime64("1970-01-01")) / np.timedelta64(1, "s"))
        return self.coding.without_range().decode(raw)

    def all_values(self) -> Array:
        """Return the `values` of the whole variable."""
        return self.values((slice(None),) * len(self.dims))

    def derived(self, dims: tuple[str, ...], shape: tuple[int, ...], data: Any) -> "Entry":
        """Return a variable whose `data` are made of this variable's decoded `values`.

        It keeps the labels. The coding has been applied, so that moves to the encoding, where it
        still sets the precision.
        """
        attrs = {key: x for key, x in self.attrs.items() if key not in _CODING_ATTRIBUTES}
        applied = {key: x for key, x in self.attrs.items() if key in _CODING_ATTRIBUTES}
        encoding = {"dtype": self.dtype, **self.encoding, **applied}
        if self.dtype.kind == "M":
            attrs, encoding = attrs | {"units": "seconds since 1970-01-01"}, {}
        return Entry(
            dims, shape, np.dtype("f8"), attrs, data, encoding=encoding, is_copy=self.is_copy
        )

    @cached_property
    def precision(self) -> Precision:
        """How far storage may have moved the values."""
        return Precision.of(self.dtype, {**self.encoding, **self.attrs})

    @cached_property
    def coding(self) -> Coding:
        """How the stored numbers become values."""
        return Coding.of(self.dtype, self.attrs, self.encoding)

    def check_size(self, label: str) -> None:
        """Raise InputError if the shape is larger than any ocean model's."""
        if max(self.shape, default=0) > LONGEST_DIMENSION or self.size > MOST_CELLS:
            raise InputError(
                f"{label} has the shape {self.shape}, beyond the limits of {LONGEST_DIMENSION:,} "
                f"along a dimension and {MOST_CELLS:.0e} in all; its header may be damaged"
            )


class TilePlace(NamedTuple):
    """Where a tile lies along one dimension of the whole grid."""

    start: int
    grid_size: int


@dataclass
class Source:
    """A file, a set of tiles that is read as one, or a Dataset."""

    path: str
    entries: dict[str, Entry]
    attrs: dict[str, Any] = field(default_factory=dict)
    coords: dict[str, Array] = field(default_factory=dict)  # The values along each dimension
    bounds: dict[str, Array] = field(default_factory=dict)  # The ends of each cell, as (n, 2)
    tile: dict[str, TilePlace] = field(default_factory=dict)  # Along each tiled dimension
    tiles_in_set: int | None = None  # How many tiles were written; those all of land may not be
    averaged: bool | None = None  # Whether all variables are time means, if the format says
    is_restart: bool = False  # Whether the file is a restart or an initial state, and not output
    defect: str = ""  # Why the variables cannot be used, which matters only if one is needed
    padded: bool = False  # Whether profiles that lay end to end have been padded to one length
    notes: dict[str, str] = field(default_factory=dict)  # How the file was read, for a report

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension."""
        return {
            dim: size
            for entry in self.entries.values()
            for dim, size in zip(entry.dims, entry.shape, strict=True)
        }

    @property
    def name(self) -> str:
        """The file's name, without its folder."""
        return os.path.basename(self.path)

    @property
    def stem(self) -> str:
        """The file's name up to the first dot, or an MITgcm file's without its step and tile."""
        return str(self.attrs.get("mds_stem") or self.name.split(".")[0])
