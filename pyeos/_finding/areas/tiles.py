"""Finds from the positions how a map on the sphere is made of tiles, and where those meet.

The problem
-----------
No attribute says that a grid goes round the Earth, that it is folded at the north as a tripolar
grid is, or how the faces of a cube or the tiles of an LLC grid lie in the files.

The method, in `neighbours_on_sphere`
-------------------------------------
1. Of the position's dimensions, the two with the shortest steps count rows and columns. Any other
   counts tiles.
2. Along a few sample lines, look for facets whose rows are folded, and for seams, at which a smooth
   line jumps. Both divide a map into further tiles.
3. Mirror each cell that is second from a tile's side in the line of the outermost cells. The cell
   near any side that is nearest to that image is the neighbour, if it is within half a step.

Only the sample lines and the cells near the sides are kept in memory, unless the map is small.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from math import prod
from typing import NamedTuple

import numpy as np

from ..._blocks.neighbours import NO_CELL, SIDES, Box, Neighbours, Tile, cell_numbers
from ..._core import Array
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.run import Facets
from ..._ocean.water.position import without_fill
from ..._ocean.water.sphere import SORTING_DIRECTION, is_smooth, length, steps, unit_vectors

_MAX_WHOLE_VALUES = 1 << 22  # A position with no more values than this is read only once
_SAMPLE_LINES = 12
_SMOOTH_CELLS = 3  # It takes this many cells to show that a line is smooth
_RIM_CELLS = 4  # A neighbour is within this many cells of a side, even if the grid has halos
_FOLDS = 2, 3, 4  # Into how many rows a model may have folded each row of a facet
_MAX_FOLDED_STEP = 0.4  # The step to a folded row's neighbour, as a share of that to the next row
_LLC_SIDES = 3  # An LLC grid's long facets are this many times as long as they are wide
_MAX_MISS = 0.5  # How far a neighbour may be from where it is expected [steps]
_MAX_COSINE_OF_SKEW = 0.6  # Lines that meet a side more obliquely are continued, and not mirrored
# Of two copies of a cell, one in the same map is preferred, and then the one further from the
# sides, since a halo may be masked. These shares of a step count against the other.
_PENALTY_OF_OTHER_MAP, _PENALTY_OF_OUTER_LINE = 1e-2, 1e-3


class _Positions:
    """Reads boxes of a map as unit vectors, whose components lie along a new first axis."""

    def __init__(self, lon: Stored, lat: Stored, sizes: Mapping[str, int]) -> None:
        self.dims, self.shape = tuple(sizes), tuple(sizes.values())
        self.whole: Box = tuple(map(range, self.shape))
        everything = dict.fromkeys(sizes, slice(None))
        self._degrees = [
            np.broadcast_to(load(x, everything), self.shape)
            if prod(x.sizes.values()) <= _MAX_WHOLE_VALUES
            else x
            for x in (lon, lat)
        ]

    def __getitem__(self, box: Box) -> Array:
        return unit_vectors(*(without_fill(self._read(x, box)) for x in self._degrees))

    def _read(self, degrees: Stored | Array, box: Box) -> Array:
        slices = [slice(span[0], span[-1] + 1, span.step) for span in box]
        if not isinstance(degrees, Stored):
            return degrees[tuple(slices)]
        # Rows that are folded are read together, since each would otherwise be a read of its own.
        index = {dim: slice(x.start, x.stop) for dim, x in zip(self.dims, slices, strict=True)}
        values = load(degrees, index)[tuple(slice(None, None, x.step) for x in slices)]
        return np.broadcast_to(values, [len(span) for span in box])

    def sample_lines(self, box: Box, along: int, across: int) -> Array:
        """Return a few lines that run through a box of one map, as (3, cells, lines)."""
        picks = np.unique(np.linspace(0, len(box[across]) - 1, _SAMPLE_LINES).astype(int))
        lines = (self[_with(box, across, box[across][k : k + 1])] for k in picks.tolist())
        return np.stack([line.reshape(3, len(box[along])) for line in lines], axis=2)


def _with(box: Box, axis: int, span: range) -> Box:
    return (*box[:axis], span, *box[axis + 1 :])


@np.errstate(invalid="ignore", divide="ignore")  # Land may have no position, or all the same one
def neighbours_on_sphere(
    lon: Stored, lat: Stored, sizes: Mapping[str, int], facets: Facets
) -> Neighbours:
    """Return the neighbours of the cells of a map, whose dimensions have these sizes."""
    positions = _Positions(lon, lat, sizes)
    axes = _axes_of_lines(positions)
    spans_by_axis = [
        [span] if axis in axes else [span[k : k + 1] for k in span]
        for axis, span in enumerate(positions.whole)
    ]
    maps = [Tile(box, axes) for box in product(*spans_by_axis)]
    if len(maps) > 1:  # Only a single map holds several facets.
        facets = Facets()
    tiles_by_map = [list(_tiles_of(one_map, positions, facets)) for one_map in maps]
    rims = _Rims(positions, tiles_by_map)
    return Neighbours(sizes, [tile for tiles in tiles_by_map for tile in tiles], rims.across_side)


def _axes_of_lines(positions: _Positions) -> tuple[int, int]:
    """Return the two axes along which the steps are shortest, without being zero."""
    if len(positions.shape) == 2:
        return 0, 1
    step_by_axis = []
    for axis in range(len(positions.shape)):
        lengths = []
        for share in np.linspace(0, 1, _SAMPLE_LINES, endpoint=False):
            cell = tuple(span[int(share * len(span)) :][:1] for span in positions.whole)
            line = positions[_with(cell, axis, positions.whole[axis])].reshape(3, -1)
            lengths.append(length(np.diff(line)))
        step = np.concatenate(lengths)
        step_by_axis.append(np.median(step[step > 0]) if (step > 0).any() else np.inf)
    rows, columns = sorted(np.argsort(step_by_axis, kind="stable")[:2].tolist())
    return rows, columns


def _tiles_of(one_map: Tile, positions: _Positions, facets: Facets) -> Iterator[Tile]:
    """Yield the tiles into which folds and seams divide a map."""
    box, (row_axis, column_axis) = one_map
    height, width = len(box[row_axis]), len(box[column_axis])
    down = positions.sample_lines(box, along=row_axis, across=column_axis)
    across = positions.sample_lines(box, along=column_axis, across=row_axis)
    # Facets are squares, or rows of them. A seam at such a place may border on blank cells.
    short, long = sorted((height, width))
    side = short if long / short in facets.counts else None
    if facets.counts and long == _LLC_SIDES * short and short % _LLC_SIDES == 0:
        side = short // _LLC_SIDES

    fold_by_start = dict(_folded_facets(down, width)) if facets.may_be_folded else {}
    cuts = {0, height, *_seams(down, side)}
    for start, fold in fold_by_start.items():
        cuts -= set(range(start, start + fold * width))
    cuts |= {row for x, fold in fold_by_start.items() for row in (x, x + fold * width)}
    all_rows = [
        range(start + k, stop, fold_by_start.get(start, 1))
        for start, stop in pairwise(sorted(cuts))
        for k in range(fold_by_start.get(start, 1))
    ]
    all_columns = [range(*ends) for ends in pairwise([0, *_seams(across, side), width])]
    for rows, columns in product(all_rows, all_columns):
        yield Tile(_with(_with(box, row_axis, rows), column_axis, columns), one_map.axes)


def _seams(lines: Array, side_of_facet: int | None) -> list[int]:
    """Return the first cell after each place at which a smooth sample line jumps.

    The line must be smooth on both sides, since land may have any position. At the side of a facet,
    one side will do.
    """
    smooth = np.pad(is_smooth(*steps(lines, axis=1)), ((1, 1), (0, 0)))
    before, last, first, after = smooth[:-3], smooth[1:-2], smooth[2:-1], smooth[3:]
    cells = np.arange(1, lines.shape[1])
    is_at_side = cells[:, None] % side_of_facet == 0 if side_of_facet else False
    is_seam = ~last & ~first & ((before & after) | (is_at_side & (before | after)))
    return list(cells[is_seam.any(axis=1)].tolist())


def _folded_facets(lines: Array, width: int) -> Iterator[tuple[int, int]]:
    """Yield the first row of each facet whose rows are folded, and into how many they are."""
    height, start = lines.shape[1], 0

    def is_folded(square: Array, fold: int) -> bool | None:
        """Return whether rows `fold` apart are nearer than the next ones, or None if unknown."""
        far = length(square[:, fold:] - square[:, :-fold])
        near = length(np.diff(square, axis=1))[: len(far)]
        is_known = (far > 0) & (near > 0)
        is_nearer = (far < _MAX_FOLDED_STEP * near)[is_known]
        return bool(2 * is_nearer.sum() > len(is_nearer)) if len(is_nearer) else None

    while start < height and height % width == 0:
        squares = [lines[:, row : row + width] for row in range(start, height, width)]
        for fold in (fold for fold in _FOLDS if fold <= len(squares) and fold < width):
            verdicts = [is_folded(square, fold) for square in squares[:fold]]
            if verdicts[0] and False not in verdicts:
                yield start, fold
                start += fold * width
                break
        else:
            start += width


class _Rim(NamedTuple):
    """The cells near one side of a tile, as lines from the outermost inward."""

    points: Array  # (3, lines, cells)
    cells: Array  # Their numbers in the whole map
    map_number: int


class _Rims:
    """The cells near the sides of all the tiles, sorted so that near ones can be found."""

    def __init__(self, positions: _Positions, tiles_by_map: Sequence[Sequence[Tile]]) -> None:
        self._rims: dict[tuple[Tile, int], _Rim] = {}
        for map_number, tiles in enumerate(tiles_by_map):
            for tile, side in product(tiles, SIDES):
                box = tile.rim(side, _RIM_CELLS)
                points = np.stack([tile.from_side(x, side) for x in positions[box]])
                cells = tile.from_side(cell_numbers(box, positions.shape), side)
                self._rims[tile, side] = _Rim(points, cells, map_number)
        rims = self._rims.values()
        points = np.concatenate([rim.points.reshape(3, -1) for rim in rims], axis=1)
        order = np.argsort(SORTING_DIRECTION @ points, kind="stable")
        self._points = points[:, order]
        self._keys = SORTING_DIRECTION @ self._points
        self._cells = np.concatenate([rim.cells.ravel() for rim in rims])[order]
        self._maps = np.concatenate([np.full(x.cells.size, x.map_number) for x in rims])[order]
        self._insets = np.concatenate([np.indices(x.cells.shape)[0].ravel() for x in rims])[order]

    def across_side(self, tile: Tile, side: int) -> Array:
        """Return the neighbour of each cell along a side of a tile, or NO_CELL."""
        rim = self._rims[tile, side]
        line_count, cell_count = rim.cells.shape
        if line_count < _SMOOTH_CELLS:
            return np.full(cell_count, NO_CELL)
        outer, outward = rim.points[:, 0], rim.points[:, 0] - rim.points[:, 1]
        is_regular = is_smooth(*steps(rim.points[:, :_SMOOTH_CELLS], axis=1))[1]
        nearest, least_miss = np.full(cell_count, NO_CELL), np.full(cell_count, _MAX_MISS)
        # The side may turn a corner, or lead to land that has no position, so the steps to the
        # previous cell and to the next are each tried as the mirror.
        for shift in (1, -1):
            along = np.roll(outer, shift, axis=1) - outer
            along /= length(along)
            skew = (outward * along).sum(axis=0)
            is_mirrored = abs(skew) < _MAX_COSINE_OF_SKEW * length(outward)
            across = np.where(is_mirrored, outward - skew * along, outward)
            # The image lies as far below the tangent plane as the inner cell does.
            image = outer + across - 2 * (across * outer).sum(axis=0) * outer
            step = np.where(is_regular, length(across), np.nan)
            self._search(image, step, rim.map_number, nearest, least_miss)
        return nearest

    def _search(
        self, points: Array, step: Array, map_number: int, nearest: Array, least_miss: Array
    ) -> None:
        """Put in `nearest` any cell that is nearer to a point than its `least_miss` [steps]."""
        keys, reach = SORTING_DIRECTION @ points, least_miss * step
        candidate, stop = (np.searchsorted(self._keys, keys + sign * reach) for sign in (-1, 1))
        searching = np.flatnonzero(candidate < stop)
        while len(searching):
            tried = candidate[searching]
            miss = length(self._points[:, tried] - points[:, searching]) / step[searching]
            miss += _PENALTY_OF_OTHER_MAP * (self._maps[tried] != map_number)
            miss += _PENALTY_OF_OUTER_LINE * (_RIM_CELLS - self._insets[tried])
            is_nearer = miss < least_miss[searching]
            nearest[searching[is_nearer]] = self._cells[tried[is_nearer]]
            least_miss[searching[is_nearer]] = miss[is_nearer]
            candidate[searching] += 1
            searching = searching[candidate[searching] < stop[searching]]
