"""Finds which blocks share a compressed chunk, and so how long a shelf must keep it."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import prod

from .._files.variables.stored import Stored
from .bundles import has_chunks_to_inflate
from .cutting import Cuts
from .grid import Grid


class ChunksAlong:
    """The chunks of a variable, along one of a run's dimensions."""

    def __init__(self, stored: Stored, grid: Grid, dim: str) -> None:
        self._axis = stored.axis(dim) if dim in stored.sizes else None
        self._is_linked = dim in grid.linked
        self._lengths: dict[int, set[int]] = defaultdict(set)  # Of the chunks in each slot
        if axis := self._axis:
            axis_number = next(k for k, other in enumerate(stored.axes) if other is axis)
            for slots, entry in stored.pieces_in_use.items():
                if entry.chunks and axis.file_dim in entry.dims:
                    length = entry.chunks[entry.dims.index(axis.file_dim)]
                    self._lengths[slots[axis_number]].add(length)

    def joins(self, first: int, second: int) -> bool:
        """Return whether blocks at two positions in the run need the same chunk."""
        if self._axis is None or self._is_linked:
            return True
        a, b = int(self._axis.picks[first]), int(self._axis.picks[second])
        slot = bisect_right(self._axis.edges, a) - 1
        start, stop = self._axis.edges[slot], self._axis.edges[slot + 1]
        in_one_chunk = ((a - start) // n == (b - start) // n for n in self._lengths[slot])
        return start <= b < stop and any(in_one_chunk)

    def is_split_before(self, span: slice) -> bool:
        """Return whether a block shares a chunk with the block before it."""
        return span.start > 0 and self.joins(span.start - 1, span.start)


def has_shared_chunks(stored: Stored, grid: Grid, cuts: Cuts) -> bool:
    """Return whether more than one block would inflate some chunk of a variable."""
    if not any(map(has_chunks_to_inflate, stored.pieces_in_use.values())):
        return False
    # A block keeps the variables that lack time for the later blocks of its footprint.
    dims = [dim for dim in cuts if dim not in grid.times or grid.has_time(stored.sizes)]
    return any(any(map(ChunksAlong(stored, grid, dim).is_split_before, cuts[dim])) for dim in dims)


def joined_spans(
    bundled: Sequence[Stored], grid: Grid, dim: str, spans: Sequence[slice]
) -> list[list[slice]]:
    """Return the cuts along a dimension in groups, such that no two groups share a bundle."""
    chunks = [ChunksAlong(stored, grid, dim) for stored in bundled]
    groups: list[list[slice]] = []
    for span in spans:
        if not any(x.is_split_before(span) for x in chunks):
            groups.append([])
        groups[-1].append(span)
    return groups


def shelf_records(
    stored: Stored, grid: Grid, dim: str, spans: Sequence[slice]
) -> dict[int, tuple[int, int]]:
    """Return the labels of the `BundleShelves` of the blocks that start at each time.

    A bundle lies on the shelf of the first block in time that needs it. A shelf's label is the
    position in the files of that block's first record, so a baseline's shelf serves the run too.
    """
    chunks = ChunksAlong(stored, grid, dim)
    picks = stored.axis(dim).picks if dim in stored.sizes else range(spans[-1].stop)
    labels = {0: (int(picks[0]), int(picks[0]))}
    for before, span in pairwise(spans):
        earlier, current = labels[before.start]
        own = int(picks[span.start])
        if not chunks.is_split_before(span):
            labels[span.start] = own, own
            continue
        first = earlier if chunks.joins(before.start, span.start) else current
        labels[span.start] = first, first if chunks.joins(span.start, span.stop - 1) else own
    return labels


def stored_bytes(stored: Stored, lengths: dict[str, int]) -> int:
    """Return the size of a variable's inflated numbers, with other lengths of some dimensions."""
    item_bytes = max(entry.dtype.itemsize for entry in stored.pieces.values())
    return item_bytes * prod(lengths.get(dim, size) for dim, size in stored.sizes.items())
