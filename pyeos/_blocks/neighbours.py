"""Says which cells of a map are neighbours, and which of them a block must read from elsewhere.

The problem
-----------
A difference needs the four neighbours of each cell. Most of them lie beside it in the files, and a
block's margins hold those. But across the side of a tile, the neighbour may be anywhere: at the
other end of the row, or in another tile that is turned or mirrored.

The method
----------
A map is made of tiles, within which the neighbours follow from the indices. Those across the sides
are listed, as a few series of evenly spaced cells, so that the list is small enough to go with each
task. `boxes_beyond` covers the neighbours that a block lacks with a few thin boxes, which are read
with the block. So a block needs little more memory on any grid than on a plain one.

A cell is known by its number in the flattened map. Its four neighbours are always in this order:
the previous row, the next row, the previous column and the next column.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from .._core import Array

SIDES = range(4)
NO_CELL = -1  # The number of a neighbour that does not exist
# A box may hold this many cells that nobody needs, besides one for each that is needed, because
# another box would cost more than they do.
_SPARE_CELLS = 256

Box = tuple[range, ...]  # Some cells, by their indices along each dimension of a map


class Tile(NamedTuple):
    """A rectangle of a map, whose rows and columns are neighbours in their order.

    Its rows have a step of more than 1 if a model has folded each of its rows into that many.
    """

    box: Box
    axes: tuple[int, int]  # Which dimensions count its rows and its columns

    def rim(self, side: int, depth: int) -> Box:
        """Return the lines of cells that are nearest to a side, up to `depth` of them."""
        axis, box = self.axes[side // 2], list(self.box)
        box[axis] = box[axis][-depth:] if side % 2 else box[axis][:depth]
        return tuple(box)

    def from_side(self, values: Array, side: int) -> Array:
        """Return the values of a `rim` as (lines, cells), starting with the outermost line."""
        lines = np.moveaxis(values, self.axes[side // 2], 0)
        return lines.reshape(len(lines), -1)[:: -1 if side % 2 else 1]


def cell_numbers(box: Box, shape: Sequence[int]) -> Array:
    """Return the number of each cell of a box, in a map of some shape."""
    return np.asarray(np.ravel_multi_index(np.ix_(*box), tuple(shape)))


class Neighbours:
    """The neighbours of each cell of a map. A job that has them gets `Block.beyond` filled."""

    def __init__(
        self,
        sizes: Mapping[str, int],
        tiles: Sequence[Tile],
        across_side: Callable[[Tile, int], Array],
    ) -> None:
        """`across_side` gives the neighbour of each cell along one side of a tile, or NO_CELL."""
        self.dims, self._shape, self._axes = tuple(sizes), tuple(sizes.values()), tiles[0].axes
        self._folded_rows = {x.box[x.axes[0]] for x in tiles if x.box[x.axes[0]].step > 1}
        series: list[Array] = []
        for tile in tiles:
            for side in SIDES:
                cells = cell_numbers(tile.rim(side, depth=1), self._shape).ravel()
                series.append(_as_series(side, cells, across_side(tile, side)))
        self._series = np.concatenate(series)

    @property
    def line_dims(self) -> tuple[str, str]:
        """The dimensions that count the rows and the columns of the tiles."""
        return self.dims[self._axes[0]], self.dims[self._axes[1]]

    def _numbers_in(self, box: Box, cells: Array) -> Array:
        """Return the number that some cells of the map have within a box, or else NO_CELL."""
        numbers, is_within = np.zeros_like(cells), cells != NO_CELL
        indices = np.unravel_index(np.maximum(cells, 0), self._shape)
        for span, index in zip(box, indices, strict=True):
            is_within &= (span.start <= index) & (index < span.stop)
            numbers = numbers * len(span) + (index - span.start)
        return np.where(is_within, numbers, NO_CELL)

    def _irregular(self, box: Box) -> tuple[Array, Array, Array]:
        """Return the neighbours of a box's cells that are not next to them in the files.

        The three arrays give the side, the cell and its neighbour.
        """
        corners = np.array([(span[0], span[-1]) for span in box])
        lowest, highest = np.ravel_multi_index(tuple(corners), self._shape)
        _, count, first, step, _, _ = self._series.T
        series = self._series[(first <= highest) & (first + (count - 1) * step >= lowest)]
        side, count, first, step, first_other, other_step = np.repeat(series, series[:, 1], 0).T
        k = np.arange(len(side)) - np.repeat(series[:, 1].cumsum() - series[:, 1], series[:, 1])
        found = [np.stack([side, first + k * step, first_other + k * other_step])]

        axis = self._axes[0]
        for rows in self._folded_rows:
            shift = rows.step * prod(self._shape[axis + 1 :])
            for row_side, sign, inner_rows in ((0, -1, rows[1:]), (1, 1, rows[:-1])):
                own_rows = np.intersect1d(inner_rows, box[axis])
                cells = cell_numbers((*box[:axis], own_rows, *box[axis + 1 :]), self._shape).ravel()  # type: ignore[arg-type]
                found.append(np.stack([np.full_like(cells, row_side), cells, cells + sign * shift]))
        side, cell, other = np.concatenate(found, axis=1)
        is_within = self._numbers_in(box, cell) != NO_CELL
        return side[is_within], cell[is_within], other[is_within]

    def boxes_beyond(self, own: Box, with_margins: Box) -> list[Box]:
        """Return boxes that hold every neighbour of a block's own cells that the block lacks."""
        _, _, others = self._irregular(own)
        lacking = others[(others != NO_CELL) & (self._numbers_in(with_margins, others) == NO_CELL)]
        return _covering(np.array(np.unravel_index(np.unique(lacking), self._shape)))

    def among(self, box: Box, others: Iterable[Box]) -> Array:
        """Return the neighbours of a box's cells, as (4, cells).

        The cells are numbered through the box, and then on through each of the `others`.
        """
        numbers = np.arange(prod(map(len, box))).reshape([len(span) for span in box])
        found = np.full((len(SIDES), *numbers.shape), NO_CELL)
        for line, axis in enumerate(self._axes):
            along = np.moveaxis(numbers, axis, 0)
            np.moveaxis(found[2 * line], axis, 0)[1:] = along[:-1]
            np.moveaxis(found[2 * line + 1], axis, 0)[:-1] = along[1:]
        found = found.reshape(len(SIDES), -1)

        side, cell, other = self._irregular(box)
        number, count = self._numbers_in(box, other), numbers.size
        for other_box in others:
            within = self._numbers_in(other_box, other)
            number = np.where((number == NO_CELL) & (within != NO_CELL), count + within, number)
            count += prod(map(len, other_box))
        found[side, self._numbers_in(box, cell)] = number
        return found


def _as_series(side: int, cells: Array, others: Array) -> Array:
    """Return the evenly spaced cells along a side, and their neighbours, as a few series.

    A row has the side and the count, and then the start and step of the cells and of the others.
    """
    steps = np.diff(others)
    starts = np.append(0, 2 + np.flatnonzero(np.diff(steps)))
    cell_step = cells[1] - cells[0] if len(cells) > 1 else 0
    counts, other_steps = np.diff(starts, append=len(cells)), np.append(steps, 0)[starts]
    columns = side, counts, cells[starts], cell_step, others[starts], other_steps
    return np.stack(np.broadcast_arrays(*columns), axis=1)


def _covering(indices: Array) -> list[Box]:
    """Return a few boxes that cover some cells closely. `indices` is (dimensions, cells)."""
    if indices.shape[1] == 0:
        return []
    box = tuple(range(int(x.min()), int(x.max()) + 1) for x in indices)
    if prod(map(len, box)) <= 2 * indices.shape[1] + _SPARE_CELLS:
        return [box]
    # Cut away the gap that is the largest share of the box. Without a gap, halve the longest side.
    axis = int(np.argmax([len(span) for span in box]))
    cut, largest_share = box[axis][len(box[axis]) // 2], 0.0
    for other_axis, span in enumerate(box):
        used = np.unique(indices[other_axis])
        gaps = np.diff(used, prepend=used[0] - 1) - 1
        if (share := gaps.max() / len(span)) > largest_share:
            axis, cut, largest_share = other_axis, used[gaps.argmax()], share
    is_before = indices[axis] < cut
    return [*_covering(indices[:, is_before]), *_covering(indices[:, ~is_before])]
