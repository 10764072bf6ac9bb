"""Reads a block of some variables, from however many files hold it."""

from bisect import bisect_right
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import prod
from typing import Any

import numpy as np

from ..._core import Array, tuning
from ..formats.netcdf import NetcdfVariable, read_together
from ..variables.coding import Coding
from ..variables.source import fetch
from ..variables.stored import Axis, Stored

Index = Mapping[str, slice]


@dataclass(frozen=True)
class _Part:
    """What one file gives to a block."""

    target: tuple[slice, ...]
    box: tuple[slice, ...] | None  # What is still to be cut from its data
    dims: tuple[str, ...]
    picks: dict[str, Array | None]  # Within the box, along each axis, unless it is all in order
    coding: Coding

    def arranged(self, values: Array) -> Array:
        """Return its box as it lies in the block."""
        values = _arrange(values, self.dims, list(self.picks))
        for k, picks in enumerate(self.picks.values()):
            values = values if picks is None else values.take(picks, k)
        return values


def _runs(axis: Axis, span: slice) -> list[tuple[int, slice, slice, Array | None]]:
    """Return each file's share of a span: its slot, and where that lies in the block and in it."""
    picks, edges = axis.picks[span], axis.edges
    if isinstance(picks, range) and picks.step == 1:
        slots = range(bisect_right(edges, picks[0]) - 1, bisect_right(edges, picks[-1]))
        ends = [(k, max(edges[k], picks.start), min(edges[k + 1], picks.stop)) for k in slots]
        return [
            (k, slice(a - picks.start, b - picks.start), slice(a - edges[k], b - edges[k]), None)
            for k, a, b in ends
        ]
    which = np.searchsorted(edges, picks, "right") - 1
    runs: list[tuple[int, slice, slice, Array | None]] = []
    breaks = np.flatnonzero((np.diff(which) != 0) | (abs(np.diff(picks)) > 1)) + 1
    for a, b in pairwise([0, *breaks.tolist(), len(picks)]):
        local = np.asarray(picks[a:b]) - edges[which[a]]
        box = slice(int(local.min()), int(local.max()) + 1)
        within = None if (np.diff(local) == 1).all() else local - box.start
        runs.append((int(which[a]), slice(a, b), box, within))
    return runs


@dataclass(frozen=True)
class Window:
    """The plan for reading one block of a variable."""

    dims: list[str | None]
    shape: list[int]
    parts: list[_Part]
    whole: bool  # Whether the parts cover it
    order: list[str]

    @classmethod
    def of(cls, stored: Stored, index: Index) -> tuple["Window", list[Any]]:
        """Return what a task needs: the plan, and the data that each of its parts refers to."""
        runs = [_runs(axis, index.get(axis.dim or "", slice(None))) for axis in stored.axes]
        parts, data = [], []
        for run in product(*runs):
            entry = stored.pieces.get(tuple(slot for slot, *_ in run))
            if entry is None:
                continue
            shares = {axis.own: share for axis, share in zip(stored.axes, run, strict=True)}
            box = tuple(shares[dim][2] for dim in entry.dims)
            # Arrays are cut here, so that a task is not sent the whole; files are read in the task.
            is_array = hasattr(entry.data, "ndim")
            data.append(entry.data[box] if is_array else entry.data)
            coding = entry.coding if stored.has_valid_range else entry.coding.without_range()
            picks = {dim: share[3] for dim, share in shares.items()}
            target = tuple(share[1] for share in run)
            parts.append(_Part(target, None if is_array else box, entry.dims, picks, coding))
        shape = [run[-1][1].stop for run in runs]
        dims = [axis.dim for axis in stored.axes]
        return cls(dims, shape, parts, len(parts) == prod(map(len, runs)), list(index)), data

    def join(self, blocks: Sequence[Array]) -> tuple[Array, Coding]:
        """Return the block, with an axis for each dimension of `order`, and how to decode it."""
        pairs = list(zip(self.parts, blocks, strict=True))
        same_coding = self.whole and len({(part.coding, x.dtype) for part, x in pairs}) == 1
        if same_coding and len(pairs) == 1:
            block = self.parts[0].arranged(blocks[0])
        else:
            block = np.empty(self.shape, blocks[0].dtype if same_coding else float)
            if not self.whole:
                block[...] = np.nan
            for part, raw in pairs:
                block[part.target] = part.arranged(raw if same_coding else part.coding.decode(raw))
        block = block.squeeze(tuple(k for k, dim in enumerate(self.dims) if dim is None))
        dims = [dim for dim in self.dims if dim is not None]
        return _arrange(block, dims, self.order), self.parts[0].coding if same_coding else Coding()


class WindowPlanner:
    """Plans the blocks of one pass. Most variables lack time, and so keep their last window."""

    def __init__(self) -> None:
        self._last: dict[Hashable, tuple[list[slice | None], Window, list[Any]]] = {}

    def __call__(self, stored: Stored, index: Index) -> tuple[Window, list[Any]]:
        """Return what `Window.of` does."""
        spans = [index.get(axis.dim or "") for axis in stored.axes]
        last = self._last.get(stored.key)
        if last is None or last[0] != spans:
            last = self._last[stored.key] = spans, *Window.of(stored, index)
        return last[1], list(last[2])


def read(windows: Sequence[Window], data: Sequence[Sequence[Any]]) -> list[tuple[Array, Coding]]:
    """Return the undecoded block of each window. No NetCDF file is opened twice."""
    blocks: dict[tuple[int, int], Array] = {}
    by_file: dict[str, dict[tuple[int, int], Any]] = {}
    for i, window in enumerate(windows):
        for j, (part, array) in enumerate(zip(window.parts, data[i], strict=True)):
            if isinstance(array, NetcdfVariable):
                by_file.setdefault(array.stamp.path, {})[i, j] = array, part.box
            else:
                blocks[i, j] = fetch(array, part.box)
    for wanted in by_file.values():
        blocks.update(zip(wanted, read_together(list(wanted.values())), strict=True))
    return [
        window.join([blocks.pop((i, j)) for j in range(len(window.parts))])
        for i, window in enumerate(windows)
    ]


def load(stored: Stored, index: Index | None = None) -> Array:
    """Return a small variable, or a block of one, in pyeos's units."""
    window, data = Window.of(stored, index or dict.fromkeys(stored.sizes, slice(None)))
    ((raw, coding),) = read([window], [data])
    return np.asarray(stored.convert(coding.decode(raw)))


def samples(sizes: Mapping[str, int], whole: str | None) -> list[Index]:
    """Return a few small blocks from across a grid, with the dimension `whole` first and uncut."""
    steps, remaining = {}, max(tuning.SAMPLE_BLOCK_CELLS // sizes.get(whole or "", 1), 1)
    for dim in reversed([dim for dim in sizes if dim != whole]):
        steps[dim] = min(sizes[dim], remaining)
        remaining = max(remaining // sizes[dim], 1)
    blocks = []
    for where in (0.5, 0.25, 0.75, 0.1, 0.9):
        starts = {dim: int(where * (sizes[dim] - steps[dim])) for dim in reversed(steps)}
        index = {whole: slice(None)} if whole else {}
        index |= {dim: slice(start, start + steps[dim]) for dim, start in starts.items()}
        blocks += [] if index in blocks else [index]
    return list(blocks)


def sample_values(stored: Stored) -> Array:
    """Return the numbers in a few small blocks of a variable, without what is missing."""
    values = np.concatenate([load(stored, at).ravel() for at in samples(stored.sizes, None)[:3]])
    return values[~np.isnan(values)]


def have_same_values(first: Stored, second: Stored) -> bool:
    """Return whether two variables on one grid agree, in a few blocks across it."""
    return first.sizes == second.sizes and all(
        nearly_equal(load(first, index), load(second, index))
        for index in samples(first.sizes, None)
    )


def nearly_equal(a: Array, b: Array) -> bool:
    """Return whether two arrays are equal, allowing for one of them being stored as float32."""
    if a.dtype.kind != "f" or b.dtype.kind != "f":
        return np.array_equal(a, b)
    return bool(np.allclose(a, b, rtol=3e-7, atol=0, equal_nan=True))


def _arrange(values: Array, dims: Sequence[str], order: list[str]) -> Array:
    if list(dims) == order:
        return values
    values = values.transpose([dims.index(dim) for dim in order if dim in dims])
    return np.expand_dims(values, [k for k, dim in enumerate(order) if dim not in dims])
