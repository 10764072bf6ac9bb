"""A run's own first or mean state, against which steric change is measured.

Layers that keep their places are compared cell by cell. Layers that move, such as isopycnals, are
compared at the same fraction of the column, and profiles at the same pressures.
"""

from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import gsw
import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._blocks.planning import Cuts, sample_blocks
from ..._core import Array, tuning
from ..._files.variables.stored import Stored
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean, State

# Profiles that each have their own pressures are averaged at these [dbar].
_MEAN_PRESSURES = np.r_[0:100:2, 100:2000:10, 2000:12001:50].astype(float)
# A profile is continued to the next of them with this weight, to count if no other reaches it.
_TAIL_WEIGHT = 1e-9


class Baseline(NamedTuple):
    """The reference in some columns, each (levels, columns). NaN is no water, or a gap."""

    sa: Array
    ct: Array
    weight: Array | None  # Of layers that move: the mean size of each
    p: Array | None  # Of a profile, if its pressures are not those of the state
    is_ever_wet: Array
    is_gap: Array  # Of the cells that are ever wet

    def on(self, piece: Block) -> "Baseline":
        """Return that of a footprint for each column of a piece, without a copy if it can."""
        is_one_time = _one_time(piece) == piece.plan.across
        at = piece.columns if is_one_time else _column_numbers(piece)
        return Baseline._make(x if x is None else x[:, at] for x in self)


@dataclass
class Sums:
    """Sums over time for one footprint, each (levels, columns of one time).

    A model's fixed layers must be water at all times, so their weights need not be kept. Their
    `weight` is whether each cell was ever wet, and a dry time makes its other sums NaN.
    """

    total: float  # The length of all their records
    weight: Array
    sa: Array  # Times the weight
    ct: Array
    p: Array | None = None
    moves: bool = False  # Whether the weights are also the sizes of the layers

    def add(self, other: "Sums") -> "Sums":
        """Add those of other times to these, and return these."""
        self.total += other.total
        self.weight += other.weight
        self.sa += other.sa
        self.ct += other.ct
        if self.p is not None and other.p is not None:
            self.p += other.p
        return self

    def as_mean(self) -> Baseline:
        """Return the mean state, which takes over their memory."""
        is_wet = self.weight > 0
        with np.errstate(invalid="ignore"):
            for values in (x for x in (self.sa, self.ct, self.p) if x is not None):
                values /= self.total if self.weight.dtype == bool else self.weight
        is_gap = is_wet & (np.isnan(self.sa) | np.isnan(self.ct))
        sizes = self.weight if self.moves else None
        return Baseline(self.sa, self.ct, sizes, self.p, is_wet, is_gap)


def _column_numbers(piece: Block) -> Array:
    """Return the number of each column among those of one time."""
    shape = _one_time(piece)
    numbers = np.broadcast_to(np.arange(prod(shape)).reshape(shape), piece.plan.across)
    return np.asarray(numbers.flat[piece.columns])


def _one_time(block: Block) -> list[int]:
    grid = block.plan.grid
    return [
        1 if d in grid.times else n for d, n in zip(grid.across, block.plan.across, strict=True)
    ]


def column_fractions(state: State) -> Array:
    """Return each layer's part of its column. A dry layer has none."""
    sizes = np.nan_to_num(state.layers.sizes)
    return np.asarray(np.nan_to_num(sizes / sizes.sum(0)))


@dataclass(frozen=True)
class BaselineJob:
    """The job that sums a block over its times. A layer that moves is weighted by its size."""

    ocean: Ocean
    grid: Grid  # Of the records that are in the reference
    lengths: Stored | None = None  # Of those records, if they differ

    def cuts(self, footprint: Cuts) -> Cuts:
        """Return the cuts of the blocks that it needs, which are as long in time as the others."""
        cuts = dict(footprint)
        for dim in self.grid.times:
            size, step = self.grid.sizes[dim], footprint[dim][0].stop
            cuts[dim] = [slice(k, min(k + step, size)) for k in range(0, size, step)]
        return cuts

    def bytes_per_cell(self, copies: int) -> int:
        """Return the memory that its sums take, if a total of several is held in `copies`."""
        block = next(sample_blocks(self.grid))
        is_long = (
            prod(self.grid.sizes[dim] for dim in self.grid.times) > tuning.BLOCKS_PER_PARTIAL_SUM
        )
        return (26 if self._is_weighted(block) else 18) * (copies if is_long else 1)

    def _is_weighted(self, block: Block) -> bool:
        vertical = self.ocean.vertical
        return vertical.moves(block) or vertical.is_at_points or self.ocean.water.measured

    def _lengths(self, block: Block) -> Array:
        return block.row(self.lengths) if self.lengths else np.ones(block.shape[1])

    def __call__(self, block: Block, earlier: Sums | None = None) -> Sums:
        """Return the block's sums, added to any of `earlier` times."""
        vertical, across = self.ocean.vertical, block.plan.across
        if vertical.is_at_points and not block.is_fixed(vertical.source):
            is_single = all(self.grid.sizes[dim] == 1 for dim in self.grid.times)
            own = self._single_profiles(block) if is_single else self._mean_profiles(block)
        elif _one_time(block) == across:
            return self._added(block, earlier)
        else:
            own, grid = self._added(block, None), block.plan.grid
            times = tuple(k for k, dim in enumerate(grid.across, 1) if dim in grid.times)
            own.weight, own.sa, own.ct = (
                x.reshape(-1, *across).sum(times, x.dtype).reshape(len(x), -1)
                for x in (own.weight, own.sa, own.ct)
            )
        return earlier.add(own) if earlier else own

    def _added(self, block: Block, sums: Sums | None) -> Sums:
        """Add a block's columns, one to one, to some sums or to new ones."""
        vertical, shape = self.ocean.vertical, block.shape
        moves, is_weighted = vertical.moves(block), self._is_weighted(block)
        if sums is None:
            weights = np.zeros(shape, float if is_weighted else bool)
            sums = Sums(0.0, weights, np.zeros(shape), np.zeros(shape), moves=moves)
        sums.total += float(self._lengths(block).sum() / prod(_one_time(block)))
        for piece in block.pieces():
            state, lengths = read_state(self.ocean, piece), self._lengths(piece)
            weight, unknown = state.span.wet, state.gaps
            if vertical.is_at_points:
                weight, unknown = ~np.isnan(state.layers.depth), None
            elif moves:
                weight, unknown = column_fractions(state), piece.full(state.incomplete)
            weight = weight if unknown is None else np.maximum(weight, unknown)
            weight = weight * lengths if is_weighted else weight
            sums.weight[:, piece.columns] += weight
            for total, water in ((sums.sa, state.sa), (sums.ct, state.ct)):
                if is_weighted:
                    term = np.where(weight > 0, weight * water, 0)
                else:
                    term = lengths * water if self.lengths else water
                total[:, piece.columns] += (
                    term if unknown is None else np.where(unknown, np.nan, term)
                )
        return sums

    def _single_profiles(self, block: Block) -> Sums:
        state = read_state(self.ocean, block)
        p = state.layers.depth
        sa, ct = (np.where(np.isnan(p), 0, x) for x in (state.sa, state.ct))
        return Sums(1.0, ~np.isnan(p) * 1.0, sa, ct, np.nan_to_num(p))

    def _mean_profiles(self, block: Block) -> Sums:
        """Sum each profile at the pressures that it reaches."""
        sums = np.zeros((3, len(_MEAN_PRESSURES), prod(_one_time(block))))
        for piece in block.pieces():
            state = read_state(self.ocean, piece)
            for k, column in enumerate(_column_numbers(piece)):
                known = ~np.isnan(state.layers.depth[:, k])
                if len(p := state.layers.depth[known, k]) < 2:
                    continue
                wanted = _MEAN_PRESSURES[: np.searchsorted(_MEAN_PRESSURES, p[-1]) + 1]
                weight = np.where(wanted > p[-1], _TAIL_WEIGHT, 1) * self._lengths(piece)[k]
                water = (gsw.pchip_interp(p, x[known, k], wanted) for x in (state.sa, state.ct))
                sums[:, : len(wanted), column] += weight * np.stack([0 * weight + 1, *water])
        return Sums(0.0, sums[0], sums[1], sums[2], sums[0] * _MEAN_PRESSURES[:, None])
