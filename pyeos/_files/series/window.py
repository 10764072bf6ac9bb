"""Reads a block of some variables, from however many files hold it.

Along each axis, the block's positions are divided into stretches that each lie in one file, without
a gap. Every combination of one stretch from each axis is a part, which is read as a single box. A
`Window` lists the parts of one variable, and joins them once they have been read.
"""

from bisect import bisect_right
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, tuning
from ..formats.netcdf import NetcdfVariable, read_together
from ..variables.coding import Coding
from ..variables.source import fetch
from ..variables.stored import Axis, Stored

Index = Mapping[str, slice]

# The sample blocks lie at these fractions of the way along every dimension.
_SAMPLE_POSITIONS = (0.5, 0.25, 0.75, 0.1, 0.9)
_BLOCKS_OF_SAMPLE_VALUES = 3  # `sample_values` reads only the first, central, blocks
_FLOAT32_TOLERANCE = 3e-7  # A relative difference of a few roundings to float32


@dataclass(frozen=True)
class _Part:
    """What one file gives to a block."""

    target: tuple[slice, ...]  # Where the part lies in the block
    box: tuple[slice, ...] | None  # The part's place in the file, or None if its data are cut
    dims: tuple[str, ...]  # The dimensions of the box, in the file's order
    picks: dict[str, Array | None]  # The `picks` of its stretch along each of the variable's axes
    coding: Coding

    def arranged(self, values: Array) -> Array:
        """Return the values of the box with their axes and positions in the block's order."""
        values = _arrange(values, self.dims, list(self.picks))
        for k, picks in enumerate(self.picks.values()):
            values = values if picks is None else values.take(picks, axis=k)
        return values


class _Stretch(NamedTuple):
    """Some neighbouring positions along one axis, which one file holds."""

    slot: int
    in_block: slice
    in_file: slice
    picks: Array | None = None  # The order of the positions within `in_file`, unless they ascend


def _stretches(axis: Axis, span: slice) -> list[_Stretch]:
    """Divide a span of the positions in use into stretches."""
    picks, edges = axis.picks[span], axis.edges
    stretches = []
    if isinstance(picks, range) and picks.step == 1:
        for slot in range(bisect_right(edges, picks[0]) - 1, bisect_right(edges, picks[-1])):
            start, stop = max(edges[slot], picks.start), min(edges[slot + 1], picks.stop)
            in_block = slice(start - picks.start, stop - picks.start)
            in_file = slice(start - edges[slot], stop - edges[slot])
            stretches.append(_Stretch(slot, in_block, in_file))
        return stretches
    slots = np.searchsorted(edges, picks, side="right") - 1
    breaks = np.flatnonzero((np.diff(slots) != 0) | (abs(np.diff(picks)) > 1)) + 1
    for start, stop in pairwise([0, *breaks.tolist(), len(picks)]):
        positions = np.asarray(picks[start:stop]) - edges[slots[start]]
        in_file = slice(int(positions.min()), int(positions.max()) + 1)
        order = None if (np.diff(positions) == 1).all() else positions - in_file.start
        stretches.append(_Stretch(int(slots[start]), slice(start, stop), in_file, order))
    return stretches


@dataclass(frozen=True)
class Window:
    """The plan for reading one block of a variable."""

    dims: list[str | None]  # The variable's axes, with None where a single position was chosen
    shape: list[int]
    parts: list[_Part]
    is_covered: bool  # Whether the parts cover the block, which they do unless a tile is absent
    block_dims: list[str]  # The block's dimensions, in the order that is wanted

    @classmethod
    def of(cls, stored: Stored, index: Index) -> tuple["Window", list[Any]]:
        """Return what a task needs: the plan, and the data that each of its parts refers to."""
        by_axis = [_stretches(axis, index.get(axis.dim or "", slice(None))) for axis in stored.axes]
        parts, data = [], []
        for stretches in product(*by_axis):
            entry = stored.pieces.get(tuple(stretch.slot for stretch in stretches))
            if entry is None:
                continue
            by_dim = {axis.file_dim: x for axis, x in zip(stored.axes, stretches, strict=True)}
            box = tuple(by_dim[dim].in_file for dim in entry.dims)
            # Arrays are cut here, so that a task is not sent the whole; files are read in the task.
            is_array = hasattr(entry.data, "ndim")
            data.append(entry.data[box] if is_array else entry.data)
            coding = entry.coding if stored.has_valid_range else entry.coding.without_range()
            picks = {dim: stretch.picks for dim, stretch in by_dim.items()}
            target = tuple(stretch.in_block for stretch in stretches)
            parts.append(_Part(target, None if is_array else box, entry.dims, picks, coding))
        shape = [stretches[-1].in_block.stop for stretches in by_axis]
        dims = [axis.dim for axis in stored.axes]
        is_covered = len(parts) == prod(map(len, by_axis))
        return cls(dims, shape, parts, is_covered, block_dims=list(index)), data

    def join(self, boxes: Sequence[Array]) -> tuple[Array, Coding]:
        """Return the block, with an axis for each of `block_dims`, and how to decode it.

        `boxes` are the stored numbers of each part. They stay undecoded if they cover the block and
        are all stored alike. Otherwise each is decoded here, and what none covers is NaN.
        """
        pairs = list(zip(self.parts, boxes, strict=True))
        stays_raw = self.is_covered and len({(part.coding, raw.dtype) for part, raw in pairs}) == 1
        if stays_raw and len(pairs) == 1:
            block = self.parts[0].arranged(boxes[0])
        else:
            block = np.empty(self.shape, boxes[0].dtype if stays_raw else float)
            if not self.is_covered:
                block[...] = np.nan
            for part, raw in pairs:
                block[part.target] = part.arranged(raw if stays_raw else part.coding.decode(raw))
        block = block.squeeze(tuple(k for k, dim in enumerate(self.dims) if dim is None))
        dims = [dim for dim in self.dims if dim is not None]
        coding = self.parts[0].coding if stays_raw else Coding()
        return _arrange(block, dims, self.block_dims), coding


class _PlannedWindow(NamedTuple):
    spans: list[slice | None]  # What was asked for along each of the variable's axes
    window: Window
    data: list[Any]


class WindowPlanner:
    """Plans the windows of one pass, and reuses a variable's latest window when it can.

    Most variables lack time, so their windows are the same for each block of a footprint.
    """

    def __init__(self) -> None:
        self._latest: dict[Hashable, _PlannedWindow] = {}

    def __call__(self, stored: Stored, index: Index) -> tuple[Window, list[Any]]:
        """Return the same as `Window.of`."""
        spans = [index.get(axis.dim or "") for axis in stored.axes]
        latest = self._latest.get(stored.key)
        if latest is None or latest.spans != spans:
            latest = self._latest[stored.key] = _PlannedWindow(spans, *Window.of(stored, index))
        return latest.window, list(latest.data)


def read(windows: Sequence[Window], data: Sequence[Sequence[Any]]) -> list[tuple[Array, Coding]]:
    """Return the undecoded block of each window. No NetCDF file is opened twice."""
    # The key (i, j) stands for part j of window i.
    boxes: dict[tuple[int, int], Array] = {}
    requests_by_file: dict[str, dict[tuple[int, int], Any]] = {}
    for i, window in enumerate(windows):
        for j, (part, array) in enumerate(zip(window.parts, data[i], strict=True)):
            if isinstance(array, NetcdfVariable):
                requests_by_file.setdefault(array.stamp.path, {})[i, j] = array, part.box
            else:
                boxes[i, j] = fetch(array, part.box)
    for requests in requests_by_file.values():
        boxes.update(zip(requests, read_together(list(requests.values())), strict=True))
    # Boxes are popped, so that each window's are freed as soon as they have been joined.
    return [
        window.join([boxes.pop((i, j)) for j in range(len(window.parts))])
        for i, window in enumerate(windows)
    ]


def load(stored: Stored, index: Index | None = None) -> Array:
    """Return a small variable, or a block of any variable, in pyeos's units."""
    window, data = Window.of(stored, index or dict.fromkeys(stored.sizes, slice(None)))
    ((raw, coding),) = read([window], [data])
    return np.asarray(stored.convert(coding.decode(raw)))


def sample_indices(sizes: Mapping[str, int], uncut_dim: str | None) -> list[Index]:
    """Return a few small blocks from across a grid, with `uncut_dim` first and whole."""
    # A block takes as much of each dimension as its cells allow, the innermost dimension first.
    lengths, cells_left = {}, max(tuning.SAMPLE_BLOCK_CELLS // sizes.get(uncut_dim or "", 1), 1)
    for dim in reversed([dim for dim in sizes if dim != uncut_dim]):
        lengths[dim] = min(sizes[dim], cells_left)
        cells_left = max(cells_left // sizes[dim], 1)
    indices = []
    for fraction in _SAMPLE_POSITIONS:
        starts = {dim: int(fraction * (sizes[dim] - lengths[dim])) for dim in reversed(lengths)}
        index = {uncut_dim: slice(None)} if uncut_dim else {}
        index |= {dim: slice(start, start + lengths[dim]) for dim, start in starts.items()}
        if index not in indices:
            indices.append(index)
    return list(indices)


def sample_values(stored: Stored) -> Array:
    """Return the values in a few small blocks of a variable, leaving out any that are missing."""
    indices = sample_indices(stored.sizes, uncut_dim=None)[:_BLOCKS_OF_SAMPLE_VALUES]
    values = np.concatenate([load(stored, index).ravel() for index in indices])
    return values[~np.isnan(values)]


def have_same_values(first: Stored, second: Stored) -> bool:
    """Return whether two variables on one grid agree, in a few blocks across the grid."""
    return first.sizes == second.sizes and all(
        nearly_equal(load(first, index), load(second, index))
        for index in sample_indices(first.sizes, uncut_dim=None)
    )


def nearly_equal(a: Array, b: Array) -> bool:
    """Return whether two arrays are equal, allowing for one of them being stored as float32."""
    if a.dtype.kind != "f" or b.dtype.kind != "f":
        return np.array_equal(a, b)
    return bool(np.allclose(a, b, rtol=_FLOAT32_TOLERANCE, atol=0, equal_nan=True))


def _arrange(values: Array, dims: Sequence[str], order: list[str]) -> Array:
    """Return values with their `dims` in `order`, and with length 1 along any that they lack."""
    if list(dims) == order:
        return values
    values = values.transpose([dims.index(dim) for dim in order if dim in dims])
    return np.expand_dims(values, [k for k, dim in enumerate(order) if dim not in dims])
