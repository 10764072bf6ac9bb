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

Every term is first rounded, so that the sums are exact and the blocks can be added in any order.

The records may be another run's, whose grid has the same columns, but its own times and levels.
`OtherRun` then says which of these ways applies, since that depends on both runs.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import fsum, prod
from typing import Literal, NamedTuple

import gsw
import numpy as np

from ..._blocks.block import Block
from ..._blocks.cutting import Blocking
from ..._blocks.grid import Grid
from ..._core import Array, tuning
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean, State
from .exact_sums import quantum_for, rounded
from .same_columns import SameColumns

MIN_SAMPLES = 2  # A profile with fewer cannot be interpolated
# Profiles that each have their own pressures are averaged at these pressures [dbar].
_COMMON_PRESSURES = np.r_[0:100:2, 100:2000:10, 2000:12001:50].astype(float)
_MAX_TRACER = 128  # The mean of SA [g/kg] or of CT [degC] is smaller than this in any sea
_MAX_COLUMN_VALUE = 16_384  # No pressure [dbar] or height [m] in the sea is larger
# A footprint's sums and masks take this much for each cell, if its layers keep their places.
_BYTES_PER_CELL = 19
_BYTES_OF_COLUMN_VALUES = 8  # These may have a row for each interface.


# Two runs are compared cell by cell, at equal fractions of each column, or at equal pressures.
Pairing = Literal["cells", "fractions", "pressures"]


class OtherRun(NamedTuple):
    """How a baseline from another run is compared with the state."""

    pairing: Pairing
    same_columns: SameColumns


class Baseline(NamedTuple):
    """The reference state of some columns. Each array is (levels, columns)."""

    sa: Array  # NaN on land, and in a gap
    ct: Array
    layer_sizes: Array | None  # If the layers move: their mean sizes, in proportion
    p: Array | None  # If profiles have other pressures than the state's: those pressures [dbar]
    is_ever_wet: Array
    is_gap: Array  # Which cells are wet at some times, but have no mean
    of_columns: Array | None = None  # The mean of each row of `BaselineJob.column_values`
    # If the baseline is another run's: what shows that its columns are the state's, and its rows
    same_columns: SameColumns | None = None
    places: Array | None = None

    @property
    def doubts(self) -> Array | None:
        """For another run: the share of its time in which each column is of each doubtful kind."""
        if self.same_columns is None or self.places is None:
            return None
        return self.same_columns.doubts(self.places)

    def for_state(self, state: State) -> "Baseline":
        """Return a footprint's baseline for each column of a state, as a view if that can be."""
        piece = state.block
        columns = piece.columns if _is_one_record(piece) else _footprint_columns(piece)
        baseline = Baseline._make(x[:, columns] if isinstance(x, np.ndarray) else x for x in self)
        if state.ocean.water.has_uniform_sa:  # Rounding in the mean would pass for a change
            uniform_sa = np.fmax.reduce(state.sa)
            baseline = baseline._replace(sa=np.where(np.isnan(baseline.sa), np.nan, uniform_sa))
        if baseline.same_columns is None or baseline.places is None:
            return baseline
        is_sea = state.span.is_sea & baseline.is_ever_wet.any(axis=0)
        baseline.same_columns.refuse_misplaced(state, baseline.places, is_sea)
        has_other_floor = baseline.same_columns.has_other_floor(state, baseline.places)
        if has_other_floor.any():
            baseline = baseline._replace(is_gap=baseline.is_gap | has_other_floor)
        return baseline


class BaselineMasks(NamedTuple):
    """The masks of a `Baseline`."""

    is_ever_wet: Array
    is_gap: Array


@dataclass
class TimeSums:
    """Sums over time for one footprint. Each array is (levels, columns of one record).

    In a model's fixed layers, all cells have the same total weight, which is `total_length`. To
    save memory, `weight` is then only a flag of whether each cell was ever wet. A cell that is dry
    at some time has NaN in its other sums.
    """

    total_length: float  # The length of all the records, which is used if `weight` is a flag
    weight: Array
    sa: Array  # This and `ct` are sums of the weight times the value
    ct: Array
    p: Array | None = None  # The pressures of a single record's samples, or NaN [dbar]
    layers_move: bool = False  # If they do, the weights are also the sizes of the layers
    # On the common pressures, the arrays have twice as many levels. A profile is continued down to
    # the next common pressure, so that the mean reaches as deep as the profile does. That value is
    # added to the second half, which counts only where no other profile gets so deep.
    is_on_common_pressures: bool = False
    of_columns: Array | None = None  # Sums of each record's length times any `column_values`
    same_columns: SameColumns | None = None
    places: Array | None = None  # Sums of each record's length times the rows of `same_columns`

    def add(self, other: "TimeSums") -> "TimeSums":
        """Add the sums of other records in place, and return self."""
        self.weight += other.weight  # For flags, this is a logical or
        self.sa += other.sa
        self.ct += other.ct
        if self.of_columns is not None:
            self.of_columns += other.of_columns
        if self.places is not None:
            self.places += other.places
        return self

    def divide(self) -> BaselineMasks:
        """Turn the sums of all the records into means, in place. This may be done only once."""
        if self.is_on_common_pressures:
            is_unreached = self.weight[: len(_COMMON_PRESSURES)] == 0
            for sums in (self.weight, self.sa, self.ct):
                reached, continued = np.split(sums, 2)
                np.copyto(reached, continued, where=is_unreached)
        is_ever_wet = self.weight > 0
        divisor = self.total_length if self.weight.dtype == bool else self.weight
        with np.errstate(invalid="ignore", divide="ignore"):  # On land, 0 / 0 gives NaN
            self.sa /= divisor
            self.ct /= divisor
        if self.of_columns is not None:
            self.of_columns /= self.total_length
        if self.places is not None:
            self.places /= self.total_length
        return BaselineMasks(is_ever_wet, is_ever_wet & (np.isnan(self.sa) | np.isnan(self.ct)))

    def as_baseline(self, masks: BaselineMasks) -> Baseline:
        """Return the mean state, given what `divide` returned."""
        baseline = Baseline(
            sa=self.sa,
            ct=self.ct,
            layer_sizes=self.weight if self.layers_move else None,
            p=self.p,
            is_ever_wet=masks.is_ever_wet,
            is_gap=masks.is_gap,
            of_columns=self.of_columns,
            same_columns=self.same_columns,
            places=self.places,
        )
        if not self.is_on_common_pressures:
            return baseline
        levels = slice(len(_COMMON_PRESSURES))
        baseline = Baseline._make(x[levels] if isinstance(x, np.ndarray) else x for x in baseline)
        return baseline._replace(
            p=np.where(baseline.is_ever_wet, _COMMON_PRESSURES[:, None], np.nan)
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
    grid: Grid  # The run's grid, with only the records that go into the baseline
    record_lengths: Stored | None  # Without them, the records have equal weights
    total_length: float
    # This gives further values of a state of layers that are to be averaged, as (rows, columns).
    column_values: Callable[[State], Array] | None = None
    other_run: OtherRun | None = None  # This is None if the records are the run's own

    @classmethod
    def of(cls, ocean: Ocean, grid: Grid, record_lengths: Stored | None) -> "BaselineJob":
        """Return the job for the records of a grid."""
        record_count = prod(grid.sizes[dim] for dim in grid.times)
        total_length = fsum(load(record_lengths)) if record_lengths else record_count
        return cls(ocean, grid, record_lengths, total_length)

    @property
    def bytes_per_cell(self) -> int:
        """The size of a footprint's sums, for each of its cells."""
        return _BYTES_PER_CELL + (_BYTES_OF_COLUMN_VALUES if self.column_values else 0)

    def with_margins_of(self, grid: Grid) -> "BaselineJob":
        """Return the job with blocks that have the same margins as those of the results' grid."""
        own = self.grid
        grid = replace(grid, label=own.label, sizes=own.sizes, times=own.times)
        return replace(self, grid=replace(grid, bottom_first=own.bottom_first))

    def blocking(self, of_results: Blocking) -> Blocking:
        """Return the blocks of this job's records, which have the footprints of the results'."""
        grid, spans = self.grid, of_results.cuts
        cuts = {dim: spans[dim] for dim in grid.sizes if dim not in grid.times}
        if grid.vertical:
            cuts[grid.vertical] = [slice(0, grid.levels)]
        footprint_cells = prod(x[0].stop for x in cuts.values())
        for dim in grid.times:
            size, step = grid.sizes[dim], spans[dim][0].stop if dim in spans else 1
            if self.other_run and dim == grid.times[0] and len(spans.get(dim, ())) <= 1:
                # A short run says nothing of how many of another run's records a block can hold.
                step = max(step, tuning.WRITE_BLOCK_CELLS // footprint_cells)
            cuts[dim] = [slice(start, min(start + step, size)) for start in range(0, size, step)]
        return replace(of_results, cuts=cuts)

    @property
    def _is_one_record(self) -> bool:
        return all(self.grid.sizes[dim] == 1 for dim in self.grid.times)

    @property
    def _same_columns(self) -> SameColumns | None:
        return self.other_run.same_columns if self.other_run else None

    def _rounded(self, terms: Array, max_value: float = _MAX_TRACER) -> Array:
        """Return terms that add exactly. Those of a single record keep all of their bits."""
        if self._is_one_record:
            return terms
        return rounded(terms, quantum_for(max_value * self.total_length))

    def _layers_move(self, block: Block) -> bool:
        """Return whether the baseline's layers may lie elsewhere than the state's."""
        if self.other_run:
            return self.other_run.pairing == "fractions"
        return self.ocean.vertical.moves(block)

    def _has_own_pressures(self, block: Block) -> bool:
        """Return whether the baseline's samples may lie at other pressures than the state's."""
        if self.other_run:
            return self.other_run.pairing == "pressures"
        return self.ocean.vertical.is_at_points and not block.is_fixed(self.ocean.vertical.variable)

    def _has_cell_weights(self, block: Block) -> bool:
        """Return whether each cell needs a total weight of its own; see `TimeSums`."""
        vertical = self.ocean.vertical
        return self._layers_move(block) or vertical.is_at_points or self.ocean.water.measured

    def _lengths(self, block: Block) -> Array:
        """Return the length of the record to which each column belongs."""
        return block.row(self.record_lengths) if self.record_lengths else np.ones(block.shape[1])

    def __call__(self, block: Block, earlier: TimeSums | None = None) -> TimeSums:
        """Return the block's sums, added to any sums of `earlier` records."""
        if self._has_own_pressures(block):
            if self._is_one_record:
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
            if sums.of_columns is not None:
                sums.of_columns = _sum_over_records(sums.of_columns, block)
            if sums.places is not None:
                sums.places = _sum_over_records(sums.places, block)
        return earlier.add(sums) if earlier else sums

    def _add_cells(self, block: Block, sums: TimeSums | None = None) -> TimeSums:
        """Add each cell of a block to the same cell of some sums, or of new sums."""
        vertical = self.ocean.vertical
        layers_move, has_cell_weights = self._layers_move(block), self._has_cell_weights(block)
        if sums is None:
            sums = TimeSums(
                total_length=self.total_length,
                weight=np.zeros(block.shape, float if has_cell_weights else bool),
                sa=np.zeros(block.shape),
                ct=np.zeros(block.shape),
                layers_move=layers_move,
                same_columns=self._same_columns,
            )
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
                weight = self._rounded(weight * lengths)
            sums.weight[:, piece.columns] += weight
            for total, values in ((sums.sa, state.sa), (sums.ct, state.ct)):
                if has_cell_weights:
                    term = np.where(weight > 0, weight * values, 0)
                else:
                    term = lengths * values if self.record_lengths else values
                if is_gap is not None:
                    term = np.where(is_gap, np.nan, term)
                total[:, piece.columns] += self._rounded(term)
            if self.column_values:
                sums.of_columns = self._add_rows(sums.of_columns, self.column_values(state), piece)
            if sums.same_columns:
                sums.places = self._add_rows(sums.places, sums.same_columns.rows(state), piece)
        return sums

    def _add_rows(self, sums: Array | None, rows: Array, piece: Block) -> Array:
        """Add some values of a piece's columns to the sums of its block, or to new sums."""
        sums = np.zeros((len(rows), prod(piece.plan.across))) if sums is None else sums
        sums[:, piece.columns] += self._rounded(self._lengths(piece) * rows, _MAX_COLUMN_VALUE)
        return sums

    def _on_given_pressures(self, block: Block) -> TimeSums:
        """Return the profiles of a single record as sums, in which each sample has weight 1."""
        state = read_state(self.ocean, block)
        p = state.layers.depth  # For samples this holds pressure [dbar]
        is_sample = ~np.isnan(p)
        same_columns = self._same_columns
        return TimeSums(
            total_length=1.0,
            weight=is_sample.astype(float),
            sa=np.where(is_sample, state.sa, 0),
            ct=np.where(is_sample, state.ct, 0),
            p=p,
            same_columns=same_columns,
            places=same_columns.rows(state) if same_columns else None,
        )

    def _on_common_pressures(self, block: Block) -> TimeSums:
        """Return the sums of a block's profiles, each at the common pressures that it reaches."""
        shape = 2 * len(_COMMON_PRESSURES), prod(_shape_of_one_record(block))
        weight_sum, sa_sum, ct_sum = np.zeros(shape), np.zeros(shape), np.zeros(shape)
        same_columns, places = self._same_columns, None
        for piece in block.pieces():
            state, weights = read_state(self.ocean, piece), self._rounded(self._lengths(piece))
            if same_columns:
                places = self._add_rows(places, same_columns.rows(state), piece)
            for profile, column in enumerate(_footprint_columns(piece)):
                is_sample = ~np.isnan(state.layers.depth[:, profile])
                sample_p = state.layers.depth[is_sample, profile]
                if len(sample_p) < MIN_SAMPLES:
                    continue
                p = _COMMON_PRESSURES[: np.searchsorted(_COMMON_PRESSURES, sample_p[-1]) + 1]
                rows = np.arange(len(p)) + len(_COMMON_PRESSURES) * (p > sample_p[-1])
                weight_sum[rows, column] += weights[profile]
                for total, values in ((sa_sum, state.sa), (ct_sum, state.ct)):
                    interpolated = gsw.pchip_interp(sample_p, values[is_sample, profile], p)
                    total[rows, column] += self._rounded(weights[profile] * interpolated)
        sums = TimeSums(self.total_length, weight_sum, sa_sum, ct_sum, is_on_common_pressures=True)
        if places is not None:
            sums.same_columns, sums.places = same_columns, _sum_over_records(places, block)
        return sums
