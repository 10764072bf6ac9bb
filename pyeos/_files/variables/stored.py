"""A variable that may lie in many files."""

import uuid
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from operator import contains
from typing import Any

import numpy as np

from ..._core import SAME, Array, Conversion
from .coding import Precision
from .source import Entry, Source


@dataclass(frozen=True)
class Axis:
    """One dimension of a variable."""

    own: str  # Its name in the files
    dim: str | None  # Its name now; None once a single position has been chosen
    edges: Sequence[int]  # Where each file's part of it starts, and where the last ends
    picks: range | Array  # The positions in use
    values: Array | None = None  # The coordinate at those positions
    attrs: Mapping[str, Any] = field(default_factory=dict)  # Of that coordinate
    bounds: Array | None = None  # Its two ends at those positions

    @property
    def slots(self) -> Container[int]:
        """The numbers of the files' parts that hold a position in use."""
        picks, edges = self.picks, self.edges
        if isinstance(picks, range) and picks.step == 1:  # It may be too long to list
            return range(bisect_right(edges, picks.start) - 1, bisect_left(edges, picks.stop))
        return set((np.searchsorted(edges, picks, "right") - 1).tolist())

    def take(self, at: slice | Array) -> "Axis":
        """Return some of its positions."""
        picks = self.picks[at] if isinstance(at, slice) else np.asarray(self.picks)[at]
        values, bounds = (None if x is None else x[at] for x in (self.values, self.bounds))
        return replace(self, picks=picks, values=values, bounds=bounds)


@dataclass(frozen=True, eq=False, repr=False)
class Stored:
    """A variable's pieces, one for each file, by their slot on each axis.

    Nothing is read until a block is asked for. An absent piece is a tile that is all land.
    """

    name: str
    path: str  # Its first file
    axes: tuple[Axis, ...]
    pieces: Mapping[tuple[int, ...], Entry]
    sources: Sequence[Source] = ()
    attrs: Mapping[str, Any] = field(default_factory=dict)
    precision: Precision = field(default_factory=Precision)
    averaged: bool = False
    convert: Conversion = SAME  # To pyeos's units
    role: str = ""  # What it is taken for, in a report
    has_valid_range: bool = True  # Whether values outside its valid range are missing
    test: Callable[[Array], Array] | None = None  # If a block keeps only which values pass it
    key: Hashable = field(default_factory=lambda: uuid.uuid4().hex)  # Identifies its values

    @classmethod
    def of(cls, name: str, dims: Sequence[str], values: Any, path: str, role: str = "") -> "Stored":
        """Return values that follow from a parameter file or an attribute."""
        array = np.asarray(values)
        sized = zip(dims, array.shape, strict=True)
        axes = tuple(Axis(dim, dim, (0, size), range(size)) for dim, size in sized)
        entry = Entry(tuple(dims), array.shape, array.dtype, {}, array)
        return cls(
            name, path, axes, {(0,) * array.ndim: entry}, precision=entry.precision, role=role
        )

    def __repr__(self) -> str:
        return f"<{self.label}>"

    @property
    def label(self) -> str:
        """Its file and name, to start a message."""
        return f"{self.path}: {self.name!r}"

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension."""
        return {axis.dim: len(axis.picks) for axis in self.axes if axis.dim is not None}

    @property
    def pieces_in_use(self) -> dict[tuple[int, ...], Entry]:
        """Those that hold any of its positions."""
        slots = [axis.slots for axis in self.axes]
        return {at: x for at, x in self.pieces.items() if all(map(contains, slots, at))}

    @property
    def chunk_shapes(self) -> list[dict[str, int]]:
        """The lengths of the least part that can be read, for each layout of the files in use."""
        used = self.pieces_in_use.values()
        layouts = dict.fromkeys(tuple(zip(x.dims, x.chunks or (), strict=False)) for x in used)
        return [
            {a.dim: own.get(a.own, 1) for a in self.axes if a.dim} for own in map(dict, layouts)
        ]

    def as_labelled_in_each_file(self) -> list["Stored"]:
        """Return it once for each way in which the files in use describe it."""
        holders = (source for source in reversed(self.sources) if self.name in source.entries)
        paths = {_labels(source.entries[self.name]): source.path for source in holders}
        return [
            replace(self, path=paths.get(labels, self.path), attrs={**self.attrs, **dict(labels)})
            for labels in dict.fromkeys(map(_labels, self.pieces_in_use.values()))
        ]

    def bytes_per_cell(self, grid: Mapping[str, int]) -> float:
        """Return the memory that it takes, as it is read, for each cell of a block."""
        size = 1 if self.test else max(entry.dtype.itemsize for entry in self.pieces.values())
        return size * (1.0 if len(self.sizes) >= min(len(grid), 3) else 0.02)

    def text(self, key: str) -> str:
        """Return an attribute as text, which is empty if there is none."""
        return str(self.attrs.get(key, "")).strip()

    def axis(self, dim: str) -> Axis:
        """Return the axis of a dimension."""
        return next(axis for axis in self.axes if axis.dim == dim)

    def take(self, dim: str, index: int | slice | Array) -> "Stored":
        """Return some positions along a dimension. A single integer removes it."""
        axis = self.axis(dim)
        at = slice(index, index + 1 or None) if isinstance(index, int) else index
        taken = replace(axis.take(at), dim=None if isinstance(index, int) else dim)
        picks = taken.picks
        key = self.key, axis.own, picks if isinstance(picks, range) else hash(picks.tobytes())
        return replace(self, axes=tuple(taken if a is axis else a for a in self.axes), key=key)

    def rename(self, names: Mapping[str, str]) -> "Stored":
        """Return it with other names for its dimensions."""
        axes = (replace(a, dim=a.dim and names.get(a.dim, a.dim)) for a in self.axes)
        return replace(self, axes=tuple(axes))

    def scaled(self, times: float = 1, over: float = 1) -> "Stored":
        """Return it with a further factor in its conversion."""
        old = self.convert
        return replace(self, convert=Conversion(old.times * times, old.over * over, old.plus))

    def passing(self, test: Callable[[Array], Array]) -> "Stored":
        """Return it as flags, to save memory: in a block it is 1 where its values pass a test."""
        return replace(self, test=test, key=(self.key, "flags"))

    def with_absent_chunks_missing(self) -> "Stored":
        """Return it with NaN where a Zarr store has no chunk, and not the store's fill value."""
        pieces = {
            at: replace(x, data=x.data_without_fill or x.data) for at, x in self.pieces.items()
        }
        return replace(self, pieces=pieces)

    @property
    def has_absent_chunks(self) -> bool:
        """Whether some of its numbers are only a Zarr store's fill value, for want of a chunk."""
        stores = (entry for entry in self.pieces.values() if entry.data_without_fill is not None)
        return any(
            entry.data_without_fill.reads_absent_as_numbers(entry.coding) for entry in stores
        )

    def without_data(self) -> "Stored":
        """Return it without its files. That is enough to look it up in a block."""
        axes = tuple(Axis(a.own, a.dim, (), range(len(a.picks))) for a in self.axes)
        return replace(self, axes=axes, pieces={}, sources=(), attrs={})

    def error(self, values: Array) -> Array:
        """Return how far storage may have moved these values, which are in pyeos's units."""
        times, over, plus = self.convert
        raw = values if self.convert == SAME else (values - plus) * (over / times)
        return self.precision.error(np.ascontiguousarray(raw)) * abs(times / over)


def _labels(entry: Entry) -> tuple[tuple[str, str], ...]:
    keys = "standard_name", "long_name", "description"
    return tuple((key, str(entry.attrs.get(key, ""))) for key in keys)
