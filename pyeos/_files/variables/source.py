"""One file, as every format presents it."""

import os
from dataclasses import dataclass, field
from math import prod
from pathlib import Path
from typing import Any

import numpy as np

from ..._core import Array, InputError, cached_property, uninterrupted
from .coding import Coding, Precision

LONGEST_DIMENSION = 500_000_000  # The finest global meshes have some 300 million columns
MOST_CELLS = 10**13  # Of one variable in one file
A_DATASET = "the Dataset"  # In place of a path
LONGEST_COORDINATE = 1 << 24  # A longer one is not held in memory, and its axis has no labels
Box = tuple[slice, ...]

_CODING = ("_FillValue", "missing_value", "scale_factor", "add_offset", "_Unsigned")
VARIABLE = "\0"  # In the text of a defect, this stands for the variable's name


@dataclass(frozen=True)
class FileStamp:
    """A file as it was when its header was read."""

    path: str
    state: tuple[int, int]

    @classmethod
    def of(cls, path: str | Path) -> "FileStamp":
        """Return the stamp of a file as it is now. Workers may be in another folder."""
        status = os.stat(path)
        return cls(os.path.abspath(path), (status.st_size, status.st_mtime_ns))

    def check(self) -> None:
        """Raise InputError if the file is no longer the same."""
        try:
            same = FileStamp.of(self.path) == self
        except OSError:
            same = False
        if not same:
            raise InputError(
                f"{self.path}: it was changed or removed while pyeos was reading it; run again "
                "once nothing is writing to it"
            )


def fetch(data: Any, box: Box | None) -> Array:
    """Return a box of a variable's data, or all of data that have been cut already."""
    with uninterrupted():  # A Dataset's variable is read under xarray's locks
        try:
            values = data if box is None else data[box]
            lazy = hasattr(values, "dask")
            return np.asarray(values.compute(scheduler="synchronous") if lazy else values)
        except OSError as error:  # Which a writer would take for its own
            raise InputError(f"an input cannot be read ({error}); check that file") from None


@dataclass
class Entry:
    """A variable in one file. `data` takes a tuple of slices, and reads nothing until then."""

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    attrs: dict[str, Any]
    data: Any
    chunks: tuple[int, ...] | None = None  # If it is compressed, and so read in whole chunks
    encoding: dict[str, Any] = field(default_factory=dict)  # If xarray has decoded it
    data_without_fill: Any = None  # `data` with NaN for a Zarr store's absent chunks
    is_copy: bool = False  # Whether another variable has its standard name, and comes first
    defect: str = ""  # Why it cannot be used

    @property
    def size(self) -> int:
        """The number of its values."""
        return prod(self.shape)

    def values(self, box: Box) -> Array:
        """Return a box as float64, with NaN for a fill value. Any valid range is not applied."""
        raw = fetch(self.data, box)
        if raw.dtype.kind == "M":  # Dates that xarray has decoded
            return np.asarray((raw - np.datetime64("1970-01-01")) / np.timedelta64(1, "s"))
        return self.coding.without_range().decode(raw)

    def all_values(self) -> Array:
        """Return the `values` of the whole variable."""
        return self.values((slice(None),) * len(self.dims))

    def derived(self, dims: tuple[str, ...], shape: tuple[int, ...], data: Any) -> "Entry":
        """Return a variable that is made of its `values`, and so has its labels and precision."""
        attrs = {key: x for key, x in self.attrs.items() if key not in _CODING}
        applied = {key: x for key, x in self.attrs.items() if key in _CODING}
        encoding = {"dtype": self.dtype, **self.encoding, **applied}
        if self.dtype.kind == "M":
            attrs, encoding = attrs | {"units": "seconds since 1970-01-01"}, {}
        return Entry(dims, shape, np.dtype("f8"), attrs, data, None, encoding, is_copy=self.is_copy)

    @cached_property
    def precision(self) -> Precision:
        """How finely it is stored."""
        return Precision.of(self.dtype, {**self.encoding, **self.attrs})

    @cached_property
    def coding(self) -> Coding:
        """How its numbers become values."""
        return Coding.of(self.dtype, self.attrs, self.encoding)

    def check_size(self, label: str) -> None:
        """Raise InputError if the shape is larger than any ocean model's."""
        if max(self.shape, default=0) > LONGEST_DIMENSION or self.size > MOST_CELLS:
            raise InputError(
                f"{label} has the shape {self.shape}, beyond the limits of {LONGEST_DIMENSION:,} "
                f"along a dimension and {MOST_CELLS:.0e} in all; its header may be damaged"
            )


@dataclass
class Source:
    """A file, a set of tiles that is read as one, or a Dataset."""

    path: str
    entries: dict[str, Entry]
    attrs: dict[str, Any] = field(default_factory=dict)
    coords: dict[str, Array] = field(default_factory=dict)  # The values along each dimension
    bounds: dict[str, Array] = field(default_factory=dict)  # Their two ends, as (n, 2)
    tile: dict[str, tuple[int, int]] = field(default_factory=dict)  # Start, and the whole's size
    tiles_in_set: int | None = None  # Where the model leaves out tiles that are all land
    averaged: bool | None = None  # Where the format says so for the whole file
    is_restart: bool = False  # Or an initial state. Neither is a rival to the model's output
    defect: str = ""  # Why its variables cannot be used, which matters only if one is needed
    padded: bool = False  # Whether its profiles lay end to end, and have been padded to one length
    notes: dict[str, str] = field(default_factory=dict)  # How it was read, for a report

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension."""
        return {d: n for e in self.entries.values() for d, n in zip(e.dims, e.shape, strict=True)}

    @property
    def name(self) -> str:
        """The file's name, without its folder."""
        return os.path.basename(self.path)

    @property
    def stem(self) -> str:
        """Its name, up to the first dot."""
        return str(self.attrs.get("mds_stem") or self.name.split(".")[0])
