"""A variable that may lie in many files, and the reading of any block of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import Any

import numpy as np

from .._core.arrays.containers import Array
from .._core.units import SAME, Conversion
from .source import Entry, Precision, Source, decode

Index = Mapping[str, slice]


@dataclass(frozen=True)
class Axis:
    """One dimension of a variable."""

    own: str  # Its name in the files
    dim: str | None  # Its name now; None once a single position has been chosen
    edges: Array  # Where each file's part of it starts, and where the last ends
    picks: Array  # The positions in use
    values: Array | None  # The coordinate at those positions


@dataclass(frozen=True)
class Stored:
    """The pieces of a variable, by their place along each axis. An absent piece is all land."""

    name: str
    axes: tuple[Axis, ...]
    pieces: Mapping[tuple[int, ...], Entry]
    sources: Sequence[Source]
    attrs: Mapping[str, Any] = field(default_factory=dict)
    precision: Precision = field(default_factory=Precision)
    averaged: bool = False
    convert: Conversion = SAME

    @classmethod
    def profile(cls, name: str, dim: str, values: Array, path: str) -> "Stored":
        """Return values that follow from a parameter file."""
        n = len(values)
        axis = Axis(dim, dim, np.array([0, n]), np.arange(n), None)
        return cls(
            name, (axis,), {(0,): Entry((dim,), (n,), values.dtype, {}, values)}, [Source(path, {})]
        )

    @property
    def path(self) -> str:
        """Its first file."""
        return self.sources[0].path

    @property
    def label(self) -> str:
        """Its file and name, to start a message."""
        return f"{self.path}: {self.name!r}"

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension."""
        return {axis.dim: len(axis.picks) for axis in self.axes if axis.dim is not None}

    @property
    def chunks(self) -> dict[str, int]:
        """The lengths of the least part that can be read."""
        entry = next(iter(self.pieces.values()))
        own = dict(zip(entry.dims, entry.chunks or (), strict=False))
        return {axis.dim: own.get(axis.own, 1) for axis in self.axes if axis.dim is not None}

    def axis(self, dim: str) -> Axis:
        """Return the axis of a dimension."""
        return next(axis for axis in self.axes if axis.dim == dim)

    def take(self, dim: str, index: Any) -> "Stored":
        """Return some positions along a dimension. A single integer removes it."""
        axis, at = self.axis(dim), [index] if isinstance(index, int) else index
        values = None if axis.values is None else axis.values[at]
        name = None if isinstance(index, int) else dim
        taken = replace(axis, dim=name, picks=axis.picks[at], values=values)
        return replace(self, axes=tuple(taken if a is axis else a for a in self.axes))

    def rename(self, names: Mapping[str, str]) -> "Stored":
        """Return it with other names for its dimensions."""
        axes = (replace(a, dim=a.dim and names.get(a.dim, a.dim)) for a in self.axes)
        return replace(self, axes=tuple(axes))

    def unlabelled(self, dim: str) -> "Stored":
        """Return it without its coordinate along a dimension."""
        axes = (replace(axis, values=None) if axis.dim == dim else axis for axis in self.axes)
        return replace(self, axes=tuple(axes))

    def window(self, index: Index) -> tuple["Window", list[Any]]:
        """Return what a task needs to read one block: a plan, and the data that it refers to."""
        runs, shape = [], []
        for axis in self.axes:
            picks = axis.picks[index.get(axis.dim or "", slice(None))]
            which = np.searchsorted(axis.edges, picks, "right") - 1
            cuts = [0, *(np.flatnonzero(np.diff(which)) + 1).tolist(), len(picks)]
            local = picks - axis.edges[which]
            runs.append([(int(which[a]), slice(a, b), local[a:b]) for a, b in pairwise(cuts)])
            shape.append(len(picks))

        parts, data = [], []
        for run in product(*runs):
            entry = self.pieces.get(tuple(which for which, _, _ in run))
            if entry is None:
                continue
            picked = {axis.own: local for axis, (_, _, local) in zip(self.axes, run, strict=True)}
            box = tuple(slice(int(picked[d].min()), int(picked[d].max()) + 1) for d in entry.dims)
            # Arrays are cut here, so that a task is not sent the whole; files are read in the task.
            is_array = hasattr(entry.data, "ndim")
            data.append(entry.data[box] if is_array else entry.data)
            target = tuple(span for _, span, _ in run)
            parts.append(_Part(target, None if is_array else box, entry.dims, picked, entry.coding))
        dims = [axis.dim for axis in self.axes]
        return Window(
            self.label, dims, shape, parts, list(index), self.precision, self.convert
        ), data

    def load(self, index: Index | None = None) -> Array:
        """Return a small variable, or a block of one, in pyeos's units."""
        window, data = self.window(index or dict.fromkeys(self.sizes, slice(None)))
        return np.asarray(self.convert(window.read(data)))


@dataclass
class _Part:
    target: tuple[slice, ...]
    box: tuple[slice, ...] | None
    dims: tuple[str, ...]
    picked: dict[str, Array]
    coding: dict[str, Any]


@dataclass
class Window:
    """The plan for reading one block of a variable."""

    label: str
    dims: list[str | None]
    shape: list[int]
    parts: list[_Part]
    order: list[str]
    precision: Precision
    convert: Conversion

    def read(self, data: Sequence[Any]) -> Array:
        """Return the block in the file's units, with an axis for each dimension of `order`."""
        block = None
        for part, array in zip(self.parts, data, strict=True):
            values = decode(np.asarray(array if part.box is None else array[part.box]), part.coding)
            values = _arrange(values, list(part.dims), list(part.picked))
            for k, picks in enumerate(part.picked.values()):
                if (np.diff(picks) != 1).any():
                    values = values.take(picks - picks.min(), k)
            if list(values.shape) == self.shape:
                block = values
            else:
                block = np.full(self.shape, np.nan) if block is None else block
                block[part.target] = values
        block = np.full(self.shape, np.nan) if block is None else block
        block = block.squeeze(tuple(k for k, dim in enumerate(self.dims) if dim is None))
        return _arrange(block, [dim for dim in self.dims if dim is not None], self.order)


def _arrange(values: Array, dims: list[str], order: list[str]) -> Array:
    values = values.transpose([dims.index(dim) for dim in order if dim in dims])
    return np.expand_dims(values, [k for k, dim in enumerate(order) if dim not in dims])
