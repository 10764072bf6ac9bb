"""Reads a variable whose compressed chunks several blocks need, and inflates each chunk once.

The chunks are read in bundles: a large chunk alone, or enough small ones to be worth a call to the
reader. Whichever worker first needs a bundle claims it, inflates it and puts it on a shelf. Every
block then copies its part from there. Before a worker waits for a bundle that another has claimed,
it inflates all those that nobody has, so the workers divide that work among themselves.
"""

from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any, NamedTuple

import numpy as np

from .._core import Array, tuning
from .._files.formats.chunks import overlaps
from .._files.variables.source import Box, Entry, fetch
from .._files.variables.stored import Stored
from .grid import Grid, divide_rounding_up
from .shelves import Shelf


class BundleShelves(NamedTuple):
    """The shelves of the bundles that one block needs."""

    earlier: Shelf  # For a bundle that starts before the block's first record
    current: Shelf  # For all the others


@dataclass(frozen=True)
class Bundled:
    """The data of a variable in one file. It can be indexed once it has `shelves`."""

    data: Any
    identity: int  # This tells the data apart on a shelf, in any process
    shape: tuple[int, ...]
    bundle_shape: tuple[int, ...]
    time_axis: int | None
    shelves: BundleShelves | None = None

    def _spans(self, box: Box) -> list[range]:
        return [range(size)[cut] for size, cut in zip(self.shape, box, strict=True)]

    def _shelf(self, origin: tuple[int, ...], spans: list[range]) -> Shelf:
        """Return the shelf of the bundle that starts at an origin."""
        assert self.shelves
        time = self.time_axis
        is_earlier = time is not None and origin[time] < spans[time].start
        return self.shelves.earlier if is_earlier else self.shelves.current

    def _inflate(self, shelf: Shelf, origin: tuple[int, ...], wait: bool) -> None:
        """Put a bundle on its shelf, unless it is there. Without `wait`, skip a claimed bundle."""
        if shelf.has(key := (self.identity, origin)):
            return
        with shelf.claim(key, wait) as is_claimed:
            if is_claimed and not shelf.has(key):
                extents = zip(origin, self.bundle_shape, self.shape, strict=True)
                box = tuple(slice(i, min(i + length, size)) for i, length, size in extents)
                shelf.keep(key, fetch(self.data, box))

    def inflate_unclaimed(self, box: Box) -> None:
        """Put on the shelves each bundle of a box that no other worker is inflating."""
        spans = self._spans(box)
        axes = zip(spans, self.bundle_shape, strict=True)
        for origin in product(*(range(x.start - x.start % n, x.stop, n) for x, n in axes)):
            self._inflate(self._shelf(origin, spans), origin, wait=False)

    def __getitem__(self, box: Box) -> Array:
        spans, values = self._spans(box), None
        for by_axis in product(*map(overlaps, spans, self.bundle_shape)):
            origin, in_bundle, in_box = zip(*by_axis, strict=True)
            self._inflate(shelf := self._shelf(origin, spans), origin, wait=True)
            bundle = shelf.get((self.identity, origin))
            if values is None:
                values = np.empty(tuple(map(len, spans)), bundle.dtype)
            elif bundle.dtype != values.dtype:  # A bundle of integers that lacks a chunk has NaN
                values = values.astype(np.result_type(values, bundle), copy=False)
            values[in_box] = bundle[in_bundle]
        assert values is not None
        return values


def has_chunks_to_inflate(entry: Entry) -> bool:
    """Return whether pyeos reads a variable's chunks itself. Dask reads those of its arrays."""
    return bool(entry.chunks) and not hasattr(entry.data, "dask")


def with_bundles(stored: Stored, grid: Grid) -> Stored:
    """Return a variable that reads its chunks in bundles, and has those as its chunks."""
    dim_of = {axis.file_dim: axis.dim for axis in stored.axes}

    def bundled(entry: Entry) -> Entry:
        if not has_chunks_to_inflate(entry):
            return entry
        dims = [dim_of[file_dim] for file_dim in entry.dims]
        time_axis = next((dims.index(dim) for dim in grid.times[:1] if dim in dims), None)
        shape = _bundle_shape(entry, dims, grid)
        data = Bundled(entry.data, id(entry.data), entry.shape, shape, time_axis)
        return replace(entry, data=data, chunks=shape)

    return replace(stored, pieces={slots: bundled(x) for slots, x in stored.pieces_in_use.items()})


def _bundle_shape(entry: Entry, dims: list[str | None], grid: Grid) -> tuple[int, ...]:
    """Return a multiple of a chunk's shape. It grows along the vertical, and then the inner axes.

    It never grows along time, because it would then stay on its shelf for longer.
    """
    assert entry.chunks
    shape = list(map(min, entry.chunks, entry.shape))
    axes = [k for k in reversed(range(len(dims))) if dims[k] and dims[k] not in grid.times]
    for axis in sorted(axes, key=lambda k: dims[k] != grid.vertical):
        multiple = divide_rounding_up(tuning.MIN_BUNDLE_CELLS, prod(shape))
        shape[axis] = min(shape[axis] * multiple, entry.shape[axis])
    return tuple(shape)
