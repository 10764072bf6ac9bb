"""A variable that may lie in many files.

The files divide each axis into stretches, which are numbered and called slots. A piece is the part
of the variable in one file, and is found by its slot on every axis. To select or rename changes
only this description, and reads nothing.
"""

import uuid
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import contains
from typing import Any

import numpy as np

from ..._core import NO_CONVERSION, Array, Conversion, listing
from .coding import Precision, unstorable_fill
from .source import Entry, Source

# A variable with fewer dimensions than a block, such as a map, is taken to have this many values
# for each cell of the block. With three dimensions or more, it is taken to have one.
_VALUES_PER_CELL_OF_MAP = 0.02
_DIMS_OF_VOLUME = 3


@dataclass(frozen=True)
class Axis:
    """One dimension of a variable."""

    file_dim: str  # The dimension's name in the files
    dim: str | None  # Its name in the run, or None once a single position has been chosen
    edges: Sequence[int]  # Where each slot starts, and where the last slot ends
    picks: range | Array  # The positions in use
    values: Array | None = None  # The coordinate at those positions
    attrs: Mapping[str, Any] = field(default_factory=dict)  # The coordinate's attributes
    bounds: Array | None = None  # The two ends of the cell at each of those positions

    @property
    def slots_in_use(self) -> Container[int]:
        """The slots that hold a position in use."""
        picks, edges = self.picks, self.edges
        if isinstance(picks, range) and picks.step == 1:  # The range may be too long to list
            return range(bisect_right(edges, picks.start) - 1, bisect_left(edges, picks.stop))
        return set((np.searchsorted(edges, picks, "right") - 1).tolist())

    def take(self, at: slice | Array) -> "Axis":
        """Return the axis with only some of the positions in use."""
        picks = self.picks[at] if isinstance(at, slice) else np.asarray(self.picks)[at]
        values, bounds = (None if x is None else x[at] for x in (self.values, self.bounds))
        return replace(self, picks=picks, values=values, bounds=bounds)


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    """A variable's pieces, one for each file, by their slot on each axis.

    Nothing is read until a block is asked for. An absent piece is a tile that is all land.
    """

    name: str
    path: str  # The path of the first file
    axes: tuple[Axis, ...]
    pieces: Mapping[tuple[int, ...], Entry]
    sources: Sequence[Source] = ()
    attrs: Mapping[str, Any] = field(default_factory=dict)
    precision: Precision = field(default_factory=Precision)
    averaged: bool = False  # Whether the records are means over time
    convert: Conversion = NO_CONVERSION  # The conversion from the files' units to pyeos's
    role: str = ""  # What the variable is taken for, in a report
    passed_over: str = ""  # The other candidates for its role, and why each was not taken
    has_valid_range: bool = True  # Whether values outside the valid range are missing
    flag_test: Callable[[Array], Array] | None = None  # A block keeps only this result, if set
    key: Hashable = field(default_factory=lambda: uuid.uuid4().hex)  # Its name in a block

    @classmethod
    def of(cls, name: str, dims: Sequence[str], values: Any, path: str, role: str = "") -> "Stored":
        """Return a variable of values that no file holds, such as a parameter's, or dask's."""
        array = values if hasattr(values, "dask") else np.asarray(values)
        axes = tuple(
            Axis(dim, dim, edges=(0, size), picks=range(size))
            for dim, size in zip(dims, array.shape, strict=True)
        )
        entry = Entry(tuple(dims), array.shape, array.dtype, attrs={}, data=array)
        pieces = {(0,) * array.ndim: entry}
        return cls(name, path, axes, pieces, precision=entry.precision, role=role)

    def __repr__(self) -> str:
        return f"<{self.label}>"

    @property
    def label(self) -> str:
        """The variable's file and name, to start a message."""
        return f"{self.path}: {self.name!r}"

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension."""
        return {axis.dim: len(axis.picks) for axis in self.axes if axis.dim is not None}

    @property
    def pieces_in_use(self) -> dict[tuple[int, ...], Entry]:
        """The pieces that hold any position in use."""
        in_use = [axis.slots_in_use for axis in self.axes]
        return {
            slots: entry
            for slots, entry in self.pieces.items()
            if all(map(contains, in_use, slots))
        }

    @property
    def chunk_shapes(self) -> list[dict[str, int]]:
        """The shape of the least part that can be read, for each layout of the files in use."""
        layouts = dict.fromkeys(
            tuple(zip(entry.dims, entry.chunks or (), strict=False))
            for entry in self.pieces_in_use.values()
        )
        return [
            {axis.dim: chunk.get(axis.file_dim, 1) for axis in self.axes if axis.dim}
            for chunk in map(dict, layouts)
        ]

    def as_labelled_in_each_file(self) -> list["Stored"]:
        """Return a copy of the variable for each way in which the files in use describe it."""
        # The sources are reversed so that the first file with each description has the last word.
        holders = (source for source in reversed(self.sources) if self.name in source.entries)
        paths = {_labels(source.entries[self.name]): source.path for source in holders}
        return [
            replace(self, path=paths.get(labels, self.path), attrs={**self.attrs, **dict(labels)})
            for labels in dict.fromkeys(map(_labels, self.pieces_in_use.values()))
        ]

    @property
    def value_bytes(self) -> int:
        """The memory that one undecoded value takes in a block."""
        return 1 if self.flag_test else max(entry.dtype.itemsize for entry in self.pieces.values())

    def bytes_per_cell(self, grid: Mapping[str, int]) -> float:
        """Return the memory that the undecoded variable takes, for each cell of a block."""
        fills_block = len(self.sizes) >= min(len(grid), _DIMS_OF_VOLUME)
        return self.value_bytes * (1.0 if fills_block else _VALUES_PER_CELL_OF_MAP)

    def text(self, key: str) -> str:
        """Return an attribute as text, which is empty if there is none."""
        return str(self.attrs.get(key, "")).strip()

    def axis(self, dim: str) -> Axis:
        """Return the axis of a dimension."""
        return next(axis for axis in self.axes if axis.dim == dim)

    def take(self, dim: str, index: int | slice | Array) -> "Stored":
        """Return some positions along a dimension. A single integer removes the dimension."""
        axis = self.axis(dim)
        # The slice of index -1 must end at None, and not at 0.
        at = slice(index, index + 1 or None) if isinstance(index, int) else index
        taken = replace(axis.take(at), dim=None if isinstance(index, int) else dim)
        picks = taken.picks
        key = self.key, axis.file_dim, picks if isinstance(picks, range) else hash(picks.tobytes())
        return replace(self, axes=tuple(taken if a is axis else a for a in self.axes), key=key)

    def rename(self, names: Mapping[str, str]) -> "Stored":
        """Return the variable with other names for its dimensions."""
        axes = (replace(axis, dim=axis.dim and names.get(axis.dim, axis.dim)) for axis in self.axes)
        return replace(self, axes=tuple(axes))

    def scaled(self, times: float = 1, over: float = 1) -> "Stored":
        """Return the variable multiplied by `times` and divided by `over`, before any offset."""
        old = self.convert
        return replace(self, convert=Conversion(old.times * times, old.over * over, old.plus))

    def as_flags(self, test: Callable[[Array], Array]) -> "Stored":
        """Return the variable as flags, to save memory: a block has 1 where values pass a test."""
        return replace(self, flag_test=test, key=(self.key, "flags"))

    def with_absent_chunks_missing(self) -> "Stored":
        """Return the variable with NaN, and not the fill value, where a Zarr chunk is absent."""
        pieces = {
            slots: replace(entry, data=entry.data_without_fill or entry.data)
            for slots, entry in self.pieces.items()
        }
        return replace(self, pieces=pieces)

    @property
    def has_absent_chunks(self) -> bool:
        """Whether a Zarr store lacks a chunk, and gives a fill value that could pass for data."""
        in_zarr = (entry for entry in self.pieces.values() if entry.data_without_fill is not None)
        return any(
            entry.data_without_fill.reads_absent_as_numbers(entry.coding) for entry in in_zarr
        )

    @property
    def lost_fill(self) -> float | None:
        """A fill value that the packed integers of some file cannot hold, if there is one."""
        entries = self.pieces_in_use.values()
        fills = (unstorable_fill(entry.dtype, entry.attrs | entry.encoding) for entry in entries)
        return next((fill for fill in fills if fill is not None), None)

    def without_data(self) -> "Stored":
        """Return the variable without its files: small to send, and enough to index a block."""
        axes = tuple(
            Axis(axis.file_dim, axis.dim, edges=(), picks=range(len(axis.picks)))
            for axis in self.axes
        )
        return replace(self, axes=axes, pieces={}, sources=(), attrs={})

    def error(self, values: Array) -> Array:
        """Return how far storage may have moved these values, which are in pyeos's units."""
        if self.convert == NO_CONVERSION:
            return self.precision.error(np.ascontiguousarray(values))
        times, over, plus = self.convert
        in_file_units = (values - plus) * (over / times)
        return self.precision.error(np.ascontiguousarray(in_file_units)) * abs(times / over)


def warnings_of_fills(variables: Iterable[Stored]) -> Iterator[str]:
    """Yield one warning if the missing cells of any of some variables may read as numbers."""
    if doubtful := [variable for variable in variables if variable.lost_fill is not None]:
        yield (
            f"{doubtful[0].path}: the packed integers of {listing(repr(x.name) for x in doubtful)} "
            f"cannot hold the fill value {doubtful[0].lost_fill:g}. Any land or gap then reads as "
            "mid-range numbers, which can make results wholly wrong. Use the unpacked file, or "
            "pack it again with a _FillValue such as -32768."
        )


def _labels(entry: Entry) -> tuple[tuple[str, str], ...]:
    """Return the attributes that say what a variable is, in a form that can be hashed."""
    keys = "standard_name", "long_name", "description"
    return tuple((key, str(entry.attrs.get(key, ""))) for key in keys)
