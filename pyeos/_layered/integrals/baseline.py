"""A run's first or mean state, against which steric change is measured.

The problem
-----------
Average SA and CT over some records, a block at a time, in a form that each record can be compared
with. Each record has the weight of its length. The first state is the mean of a single record.

The method
----------
`BaselineJob` adds each block to `TimeSums`, and the total becomes a `Baseline`. What is summed
depends on the layers:

- Layers that keep their places are summed cell by cell.
- Layers that move, such as isopycnals, are summed layer by layer, and each is also weighted by its
  share of the column. The sum of those weights gives the baseline's layers their sizes.
- Profiles that all have the same pressures are summed sample by sample, over the times that have
  the sample.
- Profiles that each have their own pressures are first interpolated to a common set. A single such
  profile keeps its own.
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

MIN_SAMPLES = 2  # A profile with fewer cannot be interpolated
# Profiles that each have their own pressures are averaged at these pressures [dbar].
_COMMON_PRESSURES = np.r_[0:100:2, 100:2000:10, 2000:12001:50].astype(float)
# A profile is continued down to the next common pressure, so that the mean reaches as deep as the
# profile does. That value has a tiny weight, so it counts only if no other profile gets there.
_TAIL_WEIGHT = 1e-9

_FLOAT_BYTES, _FLAG_BYTES = 8, 1


class Baseline(NamedTuple):
    """The reference state of some columns. Each array is (levels, columns)."""

    sa: Array  # NaN on land, and in a gap
    ct: Array
    layer_sizes: Array | None  # If the layers move: their mean sizes, in proportion
    p: Array | None  # If profiles have other pressures than the state's: those pressures [dbar]
    is_ever_wet: Array
    is_gap: Array  # Which cells are wet at some times, but have no mean

    def for_piece(self, piece: Block) -> "Baseline":
        """Return a footprint's baseline for each column of a piece, as a view if that can be."""
        columns = piece.columns if _is_one_record(piece) else _footprint_columns(piece)
        return Baseline._make(None if values is None else values[:, columns] for values in self)


@dataclass
class TimeSums:
    """Sums over time for one footprint. Each array is (levels, columns of one record).

    In a model's fixed layers, all cells have the same total weight, which is `total_length`. To
    save memory, `weight` is then only a flag of whether each cell was ever wet. A cell that is dry
    at some time has NaN in its other sums.
    """

    total_length: float  # Of the records. It is used only if `weight` is a flag
    weight: Array
    sa: Array  # This, `ct` and `p` are sums of the weight times the value
    ct: Array
    p: Array | None = None
    layers_move: bool = False  # If they do, the weights are also the sizes of the layers

    def add(self, other: "TimeSums") -> "TimeSums":
        """Add the sums of other records in place, and return self."""
        self.total_length += other.total_length
        self.weight += other.weight  # For flags, this is a logical or
        self.sa += other.sa
        self.ct += other.ct
        if self.p is not None and other.p is not None:
            self.p += other.p
        return self

    def as_mean(self) -> Baseline:
        """Return the mean state. It is computed in place, so the sums are lost."""
        is_ever_wet = self.weight > 0
        divisor = self.total_length if self.weight.dtype == bool else self.weight
        with np.errstate(invalid="ignore"):  # On land, 0 / 0 gives NaN
            for sums in (self.sa, self.ct, self.p):
                if sums is not None:
                    sums /= divisor
        return Baseline(
            sa=self.sa,
            ct=self.ct,
            layer_sizes=self.weight if self.layers_move else None,
            p=self.p,
            is_ever_wet=is_ever_wet,
            is_gap=is_ever_wet & (np.isnan(self.sa) | np.isnan(self.ct)),
        )


def _shape_of_one_record(block: Block) -> list[int]:
    """Return a block's shape without the vertical, and with 1 for each dimension of time."""
    grid = block.plan.grid
    sizes = zip(grid.across, block.plan.across, strict=True)
    return [1 if dim in grid.times else size for dim, size in sizes]


def _is_one_record(block: Block) -> bool:
    return _shape_of_one_record(block) == block.plan.across


def _footprint_columns(piece: Block) -> Array:
    """Return the number that each column of a piece has among the columns of one record."""
    shape = _shape_of_one_record(piece)
    numbers = np.broadcast_to(np.arange(prod(shape)).reshape(shape), piece.plan.across)
    return np.asarray(numbers.flat[piece.columns])


def _sum_over_records(values: Array, block: Block) -> Array:
    """Return (levels, columns) summed over a block's records. Flags stay flags."""
    grid = block.plan.grid
    time_axes = tuple(axis for axis, dim in enumerate(grid.across, start=1) if dim in grid.times)
    sums = values.reshape(-1, *block.plan.across).sum(axis=time_axes, dtype=values.dtype)
    return np.asarray(sums.reshape(len(values), -1))


def layer_shares(state: State) -> Array:
    """Return each layer's share of its column, which is 0 for a dry layer."""
    sizes = np.nan_to_num(state.layers.sizes)
    return np.asarray(np.nan_to_num(sizes / sizes.sum(axis=0)))


@dataclass(frozen=True)
class BaselineJob:
    """The job that sums a block over its records."""

    ocean: Ocean
    grid: Grid  # It has only the records that go into the baseline
    record_lengths: Stored | None = None  # Without them, the records have equal weights

    def cuts(self, footprint: Cuts) -> Cuts:
        """Return the cuts of a footprint for this job's records, in blocks of the same length."""
        cuts = dict(footprint)
        for dim in self.grid.times:
            size, step = self.grid.sizes[dim], footprint[dim][0].stop
            cuts[dim] = [slice(start, min(start + step, size)) for start in range(0, size, step)]
        return cuts

    @property
    def _record_count(self) -> int:
        return prod(self.grid.sizes[dim] for dim in self.grid.times)

    def bytes_per_cell(self, copies: int) -> int:
        """Return the memory that the sums take. Adding up partial sums holds `copies` at once."""
        has_cell_weights = self._has_cell_weights(next(sample_blocks(self.grid)))
        floats = ["sa", "ct", "weight"] if has_cell_weights else ["sa", "ct"]
        flags = ["is_ever_wet", "is_gap"]
        one_copy = len(floats) * _FLOAT_BYTES + len(flags) * _FLAG_BYTES
        has_partial_sums = self._record_count > tuning.BLOCKS_PER_PARTIAL_SUM
        return one_copy * (copies if has_partial_sums else 1)

    def _has_cell_weights(self, block: Block) -> bool:
        """Return whether each cell needs a total weight of its own; see `TimeSums`."""
        vertical = self.ocean.vertical
        return vertical.moves(block) or vertical.is_at_points or self.ocean.water.measured

    def _lengths(self, block: Block) -> Array:
        """Return the length of the record to which each column belongs."""
        return block.row(self.record_lengths) if self.record_lengths else np.ones(block.shape[1])

    def __call__(self, block: Block, earlier: TimeSums | None = None) -> TimeSums:
        """Return the block's sums, added to any sums of `earlier` records."""
        vertical = self.ocean.vertical
        if vertical.is_at_points and not block.is_fixed(vertical.variable):
            if self._record_count == 1:
                sums = self._on_given_pressures(block)
            else:
                sums = self._on_common_pressures(block)
        elif _is_one_record(block):
            return self._add_cells(block, earlier)
        else:
            sums = self._add_cells(block)
            sums.weight = _sum_over_records(sums.weight, block)
            sums.sa = _sum_over_records(sums.sa, block)
            sums.ct = _sum_over_records(sums.ct, block)
        return earlier.add(sums) if earlier else sums

    def _add_cells(self, block: Block, sums: TimeSums | None = None) -> TimeSums:
        """Add each cell of a block to the same cell of some sums, or of new sums."""
        vertical = self.ocean.vertical
        layers_move, has_cell_weights = vertical.moves(block), self._has_cell_weights(block)
        if sums is None:
            sums = TimeSums(
                total_length=0.0,
                weight=np.zeros(block.shape, float if has_cell_weights else bool),
                sa=np.zeros(block.shape),
                ct=np.zeros(block.shape),
                layers_move=layers_move,
            )
        sums.total_length += float(self._lengths(block).sum() / prod(_shape_of_one_record(block)))
        for piece in block.pieces():
            state, lengths = read_state(self.ocean, piece), self._lengths(piece)
            if vertical.is_at_points:  # A missing sample is passed over, and is no gap
                weight, is_gap = ~np.isnan(state.layers.depth), None
            elif layers_move:  # Any gap misplaces all the layers of its column
                weight, is_gap = layer_shares(state), piece.full(state.incomplete)
            else:
                weight, is_gap = state.span.wet, state.gaps
            if is_gap is not None:  # A gap has some weight, so that it is not taken for land
                weight = np.maximum(weight, is_gap)
            if has_cell_weights:
                weight = weight * lengths
            sums.weight[:, piece.columns] += weight
            for total, values in ((sums.sa, state.sa), (sums.ct, state.ct)):
                if has_cell_weights:
                    term = np.where(weight > 0, weight * values, 0)
                else:
                    term = lengths * values if self.record_lengths else values
                if is_gap is not None:
                    term = np.where(is_gap, np.nan, term)
                total[:, piece.columns] += term
        return sums

    def _on_given_pressures(self, block: Block) -> TimeSums:
        """Return the profiles of a single record as sums, in which each sample has weight 1."""
        state = read_state(self.ocean, block)
        p = state.layers.depth  # For samples this holds pressure [dbar]
        is_sample = ~np.isnan(p)
        return TimeSums(
            total_length=1.0,
            weight=is_sample.astype(float),
            sa=np.where(is_sample, state.sa, 0),
            ct=np.where(is_sample, state.ct, 0),
            p=np.nan_to_num(p),
        )

    def _on_common_pressures(self, block: Block) -> TimeSums:
        """Return the sums of a block's profiles, each at the common pressures that it reaches."""
        shape = len(_COMMON_PRESSURES), prod(_shape_of_one_record(block))
        weight_sum, sa_sum, ct_sum = np.zeros(shape), np.zeros(shape), np.zeros(shape)
        for piece in block.pieces():
            state = read_state(self.ocean, piece)
            for profile, column in enumerate(_footprint_columns(piece)):
                is_sample = ~np.isnan(state.layers.depth[:, profile])
                sample_p = state.layers.depth[is_sample, profile]
                if len(sample_p) < MIN_SAMPLES:
                    continue
                p = _COMMON_PRESSURES[: np.searchsorted(_COMMON_PRESSURES, sample_p[-1]) + 1]
                weight = np.where(p > sample_p[-1], _TAIL_WEIGHT, 1) * self._lengths(piece)[profile]
                weight_sum[: len(p), column] += weight
                for total, values in ((sa_sum, state.sa), (ct_sum, state.ct)):
                    interpolated = gsw.pchip_interp(sample_p, values[is_sample, profile], p)
                    total[: len(p), column] += weight * interpolated
        p_sum = weight_sum * _COMMON_PRESSURES[:, None]
        return TimeSums(total_length=0.0, weight=weight_sum, sa=sa_sum, ct=ct_sum, p=p_sum)
