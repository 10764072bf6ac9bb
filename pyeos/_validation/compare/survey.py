"""One pass over all the cells of a run, which keeps only sums, the worst cells, a sample and a map.

The problem is to judge every wet cell of a run that may not fit in memory, when a cell's tolerance
takes more work than its residual. Each block is therefore judged in two steps:

1. A Fortran loop compares each residual with a cheap lower bound of its tolerance. In a sound run
   most cells pass, and only add to the sums.
2. The other cells, the suspects, are gathered in batches, and a `Comparison` judges them in full.

The pass also keeps the evidence that a search for causes needs. The sample is of whole columns,
which are drawn by a hash of their numbers, so that it does not depend on blocks or workers. The
worst cells of each field are kept beside it, because the sample may miss a local fault.

Derived variables are tallied in the same pass, from the values that it has read and decoded.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import ceil, sqrt

import numpy as np

from ..._blocks.block import Block
from ..._blocks.planning import sample_blocks
from ..._core import Array, funnel, kernels, tuning
from ..._ocean.density.equations import EquationInputs, Fit, Table
from ..._ocean.density.fields import QUANTITIES, Field
from .blockwise import run_on_blocks
from .cells import BlockCells, Cells, CheckedRun, join_cells, number_columns
from .census import BlockCensus, Census, LostWater, lost_water, numbers_along
from .comparison import Comparison
from .hypothesis import Hypothesis
from .tallies import DerivedJob, Tally, add_tallies
from .tolerances import ANY_CELL, RESIDUAL_CAP, round_off

_WORST_CELLS = 32  # The worst cells that are kept for each field
_SAMPLE_CELLS = 1 << 16  # About this many cells are drawn for the sample, land included.
_FIRST_SAMPLE_CELLS = 1 << 12  # About this many wet cells are drawn before the first pass.
_BATCH_CELLS = 1 << 15  # Suspects are judged once more than this many have gathered.
_MAP_SIDE = 360  # The most points along each side of the plot's map
_LONGEST_SHORT_BIN = 32  # With more columns in a bin, NumPy's own reduction is as quick.
_HASH_FACTORS = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBF58476D1CE4E5B9)  # From SplitMix64
_SUPERCOOLING = 0.5  # Models cool water this far below freezing, and the fits stay accurate [K].
_LAND = -1.0  # The Fortran loop gives this as the largest residual of a column without water.
_RMS_DIGITS = 10  # Later digits would depend on the order of the sum, and so on the blocks.
# In any water, density rises at least this fast with salinity [kg/m3 per g/kg], provided that the
# equation is given less than _MAX_P_FACTOR times the water's pressure.
_MIN_HALINE_SLOPE = 0.6
_MAX_P_FACTOR = 1.1
# A cell's rank starts between -1 and 1. These bonuses put the cells that contradict a hypothesis
# above the others, and the cells that lack a number above all.
_RANK_IF_CONTRADICTING = 2
_RANK_IF_MISSING = 4


@dataclass(frozen=True)
class FieldCheck:
    """A field, and the hypothesis that a survey checks it against."""

    field: Field
    hypothesis: Hypothesis


@dataclass
class Statistics:
    """The residuals of one field under one hypothesis, summed over any number of cells."""

    missing: int = 0  # Cells where the field or an input is not a number
    records_with_missing: set[int] = field(default_factory=set)  # The records of those cells
    over_tolerance: int = 0  # Cells that have numbers, and are beyond their tolerance
    contradicting: int = 0  # Cells over tolerance that are exact, or are also beyond ANY_CELL
    largest_error: float = 0.0
    sum_of_squares: float = 0.0
    worst_cells: Cells | None = None
    ranks: Array = field(default_factory=lambda: np.zeros(0))  # Of `worst_cells`, highest first

    @classmethod
    def of(cls, comparison: Comparison) -> "Statistics":
        """Return the statistics of the cells of a comparison."""
        has_numbers = comparison.has_numbers
        # Where finite inputs give a NaN residual, fmin turns it into the cap.
        error = np.where(has_numbers, np.fmin(abs(comparison.residual), RESIDUAL_CAP), 0)
        is_over = ~(error <= comparison.tolerance) & has_numbers
        contradicting = is_over
        if comparison.inexact.any():
            contradicting = is_over & ~comparison.inexact
            doubtful = np.flatnonzero(
                is_over & comparison.inexact & (error > _least_allowance(comparison))
            )
            on_doubtful = replace(comparison, cells=comparison.cells.take(doubtful))
            contradicting[doubtful] = on_doubtful.beyond(ANY_CELL)
        # A cell over tolerance ranks from 0 to 1 by its error. Any other cell ranks from -1 to 0,
        # by the share of its tolerance that it uses.
        share_of_tolerance = np.nan_to_num(error / comparison.tolerance)
        ranks = np.where(is_over, error / (error + 1), share_of_tolerance - 1)
        ranks = ranks + _RANK_IF_CONTRADICTING * contradicting + _RANK_IF_MISSING * ~has_numbers
        grid = comparison.checked.grid
        records = numbers_along(grid, grid.times, comparison.cells.column[~has_numbers])
        statistics = cls(
            records_with_missing=set(np.unique(records).tolist()),
            missing=int(np.count_nonzero(~has_numbers)),
            over_tolerance=int(np.count_nonzero(is_over)),
            contradicting=int(np.count_nonzero(contradicting)),
            largest_error=float(error.max(initial=0)),
            # This is no dot product, because the bits of a dot product depend on BLAS's threads.
            sum_of_squares=float(np.square(error).sum()),
            worst_cells=comparison.cells,
            ranks=ranks,
        )
        statistics._keep_only_worst()
        return statistics

    def add(self, other: "Statistics") -> None:
        """Include the statistics of other cells."""
        self.missing += other.missing
        self.records_with_missing |= other.records_with_missing
        self.over_tolerance += other.over_tolerance
        self.contradicting += other.contradicting
        self.sum_of_squares += other.sum_of_squares
        self.largest_error = max(self.largest_error, other.largest_error)
        if other.worst_cells:
            so_far = [self.worst_cells] if self.worst_cells else []
            self.worst_cells = join_cells([*so_far, other.worst_cells])
            self.ranks = np.concatenate([self.ranks, other.ranks])
            self._keep_only_worst()

    def _keep_only_worst(self) -> None:
        """Keep the cells of highest rank. Ties go by column and level, whatever the blocks."""
        cells, ranks = self.worst_cells, self.ranks
        assert cells is not None
        has_too_many = len(ranks) > _WORST_CELLS
        lowest_kept = np.partition(ranks, -_WORST_CELLS)[-_WORST_CELLS] if has_too_many else -np.inf
        contenders = np.flatnonzero(ranks >= lowest_kept)
        order = np.lexsort((cells.level[contenders], cells.column[contenders], -ranks[contenders]))
        kept = contenders[order[:_WORST_CELLS]]
        self.worst_cells, self.ranks = cells.take(kept).marked_outside_sample(), ranks[kept]

    def rms(self, wet_cells: int) -> float:
        """Return the root-mean-square residual of the wet cells that hold numbers."""
        return rms_of(self.sum_of_squares, wet_cells - self.missing, self.largest_error)


def rms_of(sum_of_squares: float, count: int, largest_error: float) -> float:
    """Return the root-mean-square of some residuals, to the digits that no blocking changes."""
    rms = sqrt(sum_of_squares / max(count, 1))
    return min(float(f"{rms:.{_RMS_DIGITS}g}"), largest_error)


def _least_allowance(comparison: Comparison) -> Array:
    """Return a lower bound of the allowance for ANY_CELL, which is quick to work out."""
    slopes = comparison.slopes
    if comparison.checked.is_time_mean:
        return np.asarray(abs(slopes.per_salinity) * ANY_CELL.mean_salinity)
    return np.asarray(abs(slopes.per_dbar) * comparison.lag)


@dataclass
class Survey:
    """What a pass found, in one block or in the whole run. The counts are of wet cells."""

    statistics: list[Statistics]  # One for each `FieldCheck`, the leading field first
    tallies: list[Tally] = field(default_factory=list)  # One for each derived variable
    wet_cells: int = 0
    left_out: int = 0  # Measured samples that lack an input or the leading field
    outside_funnel: int = 0
    far_outside_funnel: int = 0  # Outside by more than supercooling accounts for
    negative_salinity: int = 0
    zero_water: int = 0  # Cells whose salinity and temperature are both exactly 0
    census: Census = field(default_factory=Census)
    lost: LostWater = field(default_factory=LostWater)
    sample_parts: list[Cells] = field(default_factory=list)
    worst_map: Array | None = None  # The leading field's largest residual at each point of a map

    def add(self, other: "Survey") -> None:
        """Include the survey of other cells."""
        for statistics, other_statistics in zip(self.statistics, other.statistics, strict=True):
            statistics.add(other_statistics)
        add_tallies(self.tallies, other.tallies)
        self.wet_cells += other.wet_cells
        self.left_out += other.left_out
        self.outside_funnel += other.outside_funnel
        self.far_outside_funnel += other.far_outside_funnel
        self.negative_salinity += other.negative_salinity
        self.zero_water += other.zero_water
        self.census.add(other.census)
        self.sample_parts += other.sample_parts
        if self.worst_map is None:
            self.worst_map = other.worst_map
        elif other.worst_map is not None:
            self.worst_map = np.fmax(self.worst_map, other.worst_map)

    @property
    def worst_parts(self) -> list[Cells]:
        """The worst cells of each check that has any."""
        return [statistics.worst_cells for statistics in self.statistics if statistics.worst_cells]

    def sample_and_worst(self) -> Cells:
        """Return the sample, followed by the worst cells of every check."""
        return join_cells([*self.sample_parts, *self.worst_parts])


def _draw_columns(column_numbers: Array, share: float) -> Array:
    """Return True for about `share` of the columns, as a function of their numbers alone.

    The top 53 bits of a hash serve as a uniform random number.
    """
    hashed = (column_numbers + 1).view(np.uint64)
    hashed *= _HASH_FACTORS[0]
    hashed ^= hashed >> np.uint64(31)
    hashed *= _HASH_FACTORS[1]
    hashed >>= np.uint64(64 - 53)
    return hashed.view(np.int64) < ceil(min(share, 1) * 2.0**53)


def _largest_in_bins(values: Array, bins: Array, axis: int) -> Array:
    """Return the largest value in each bin along an axis, given each position's bin, in order.

    For short bins, `np.maximum.reduceat` takes several times as long as this.
    """
    starts = np.flatnonzero(np.diff(bins, prepend=-1))
    lasts = np.append(starts[1:], len(bins)) - 1
    if (longest := int((lasts - starts).max()) + 1) > _LONGEST_SHORT_BIN:
        return np.asarray(np.maximum.reduceat(values, starts, axis=axis))
    largest = values.take(starts, axis=axis)
    for offset in range(1, longest):
        np.maximum(largest, values.take(np.minimum(starts + offset, lasts), axis=axis), out=largest)
    return largest


def _as_fortran_flags(wet: Array) -> Array:
    return np.ascontiguousarray(wet).view(np.int8)


@dataclass(frozen=True)
class SurveyJob:
    """The job that surveys one block. In its methods, `k` is the index of one of the `checks`."""

    checked: CheckedRun
    checks: tuple[FieldCheck, ...]
    derived: DerivedJob | None = None

    def empty_survey(self) -> Survey:
        """Return the survey of no cells."""
        tallies = self.derived.empty_tallies() if self.derived else []
        return Survey([Statistics() for _ in self.checks], tallies)

    def __call__(self, block: Block) -> Survey:
        grid, survey = self.checked.grid, self.empty_survey()
        column_numbers = number_columns(block)
        in_sample = _draw_columns(column_numbers, _SAMPLE_CELLS / (grid.columns * grid.levels))
        worst_by_column = np.full(len(column_numbers), _LAND)  # The leading field's residuals
        suspects: list[list[Cells]] = [[] for _ in self.checks]
        lead_columns: list[Array] = []  # Where the leading field's suspects are in the block
        census = BlockCensus(self.checked, block) if self.checked.may_hide_gaps else None
        for piece in block.pieces():
            cells = BlockCells(self.checked, piece)
            numbers, sampled = column_numbers[piece.columns], in_sample[piece.columns]
            survey.left_out += cells.left_out
            if census:
                census.count(cells, numbers)
            if self.derived:
                self.derived.tally(survey.tallies, cells.inputs_of(self.derived.setting), numbers)
            if not (wet_count := int(np.count_nonzero(cells.wet))):
                continue
            survey.wet_cells += wet_count
            self._count_odd_water(survey, cells)
            if sampled.any():
                survey.sample_parts.append(cells.take(cells.wet_indices(sampled), numbers, sampled))
            for k, statistics in enumerate(survey.statistics):
                suspect_indices, largest_passed = self._screen(k, cells, statistics)
                if k == 0:
                    worst_by_column[piece.columns] = largest_passed
                    lead_columns.append(piece.columns.start + suspect_indices % len(numbers))
                if len(suspect_indices):
                    suspects[k].append(cells.take(suspect_indices, numbers, sampled))
                if sum(map(len, suspects[k])) > _BATCH_CELLS:
                    self._judge(k, suspects[k], survey, lead_columns, worst_by_column)
        for k, last_batch in enumerate(suspects):
            self._judge(k, last_batch, survey, lead_columns, worst_by_column)
        survey.sample_parts = [join_cells(survey.sample_parts)] if survey.sample_parts else []
        survey.worst_map = self._on_map(block, worst_by_column)
        if census:
            survey.census = census.result()
        return survey

    def _screen(self, k: int, cells: BlockCells, statistics: Statistics) -> tuple[Array, Array]:
        """Add the cells that surely pass to the statistics.

        Return the flat indices of the suspects, and each column's largest residual that passed.
        """
        check, block = self.checks[k], cells.block
        predicted = check.hypothesis.predict(check.field, cells)
        stored, expected, salinity = (
            block.dense(values).T
            for values in (cells.values[check.field.name], predicted, cells.salinity)
        )
        columns = block.shape[1]
        largest_passed, squares = np.full(columns, _LAND), np.zeros(columns)
        suspect_indices = np.empty(stored.size, np.intc)
        suspect_count = kernels.fortran.residuals(
            _as_fortran_flags(cells.wet).T,
            stored,
            expected,
            salinity,
            check.hypothesis.stored_to_quantity(check.field),
            self._least_tolerance(check),
            largest_passed,
            squares,
            suspect_indices,
        )
        statistics.largest_error = max(statistics.largest_error, float(largest_passed.max()))
        statistics.sum_of_squares += float(squares.sum())
        return suspect_indices[:suspect_count].astype(np.intp), largest_passed

    def _least_tolerance(self, check: FieldCheck) -> tuple[float, float, float]:
        """Return the coefficients of a lower bound of every cell's tolerance, for the Fortran loop.

        They are a constant, and the factors of the powers of two next below the stored field and
        next below salinity.
        """
        hypothesis, quantity = check.hypothesis, check.field.meaning.quantity
        storage, salinity = self.checked.storage, self.checked.water.salinity
        slope = abs(hypothesis.stored_to_quantity(check.field).slope)
        precision = storage.finest(check.field.variable)
        constant = round_off(check.field, hypothesis) * QUANTITIES[quantity].scale
        constant += slope * precision.absolute + check.field.added_tolerance
        has_usual_haline_slope = (
            quantity == "rho"
            and isinstance(hypothesis.equation, Fit | Table)
            and not hypothesis.swapped
            and hypothesis.p_factor < _MAX_P_FACTOR
            and salinity.convert.times == 1
        )
        haline_slope = _MIN_HALINE_SLOPE if has_usual_haline_slope else 0.0
        per_salinity = haline_slope * storage.finest(salinity).relative
        return constant, slope * precision.relative, per_salinity

    def _judge(
        self,
        k: int,
        batch: list[Cells],
        survey: Survey,
        lead_columns: list[Array],
        worst_by_column: Array,
    ) -> None:
        """Add a batch of suspects to the survey and to `worst_by_column`, and empty the batch."""
        if not batch:
            return
        check = self.checks[k]
        comparison = Comparison(self.checked, check.field, check.hypothesis, join_cells(batch))
        batch.clear()
        survey.statistics[k].add(Statistics.of(comparison))
        if k == 0:
            np.fmax.at(worst_by_column, np.concatenate(lead_columns), abs(comparison.residual))
            lead_columns.clear()

    def _count_odd_water(self, survey: Survey, cells: BlockCells) -> None:
        """Count the water that is outside the funnel, has negative salinity, or is all zero.

        A Fortran loop counts the cells that are plainly outside, and lists those that need a
        closer look.
        """
        hypothesis, block = self.checks[0].hypothesis, cells.block
        inputs = EquationInputs(*hypothesis.water_used(cells), cells.p, cells.level)
        clipped = hypothesis.equation.clipped(inputs)
        state = clipped.s, clipped.t, inputs.p if self.checked.pressure else 0.0
        sa, ct, p = (block.dense(values).ravel() for values in state)
        listed = np.empty(sa.size, np.intc)
        listed_count, plainly_outside = kernels.fortran.odd_water(
            _as_fortran_flags(cells.wet).ravel(), sa, ct, p, listed
        )
        survey.outside_funnel += plainly_outside
        survey.far_outside_funnel += plainly_outside
        if not len(odd := listed[:listed_count]):
            return
        stored_s, stored_t = (
            block.dense(values).take(odd) for values in (cells.salinity, cells.temperature)
        )
        survey.zero_water += int(np.count_nonzero(self.checked.water.are_zero(stored_s, stored_t)))
        sa, ct, p = sa[odd], ct[odd], np.maximum(p[odd], 0)
        survey.negative_salinity += int(np.count_nonzero(sa < 0))
        outside = funnel.outside(sa, ct, p)
        survey.outside_funnel += int(np.count_nonzero(outside))
        far_outside = funnel.outside(sa[outside], ct[outside] + _SUPERCOOLING, p[outside])
        survey.far_outside_funnel += int(np.count_nonzero(far_outside))

    def _on_map(self, block: Block, worst_by_column: Array) -> Array:
        """Return a map of the whole grid with a block's largest residuals, and NaN elsewhere.

        On a large grid, each point of the map holds the largest residual in a bin of columns.
        """
        grid, plan = self.checked.grid, block.plan
        other_axes = tuple(k for k, dim in enumerate(grid.across) if dim not in grid.map_dims)
        worst = worst_by_column.reshape(plan.across).max(axis=other_axes)
        side = _MAP_SIDE if len(grid.map_dims) > 1 else _MAP_SIDE**2  # A mesh has only one side.
        whole_map = np.full([min(grid.sizes[dim], side) for dim in grid.map_dims], np.nan)
        covered = []
        for axis, dim in enumerate(grid.map_dims):
            span = plan.spans[dim]
            bins = np.arange(span.start, span.stop) * whole_map.shape[axis] // grid.sizes[dim]
            if whole_map.shape[axis] < grid.sizes[dim]:
                worst = _largest_in_bins(worst, bins, axis)
            covered.append(slice(bins[0], bins[-1] + 1))
        is_land = worst < 0
        whole_map[tuple(covered)] = np.where(is_land, np.nan, np.nan_to_num(worst))
        return whole_map


def survey_run(
    checked: CheckedRun, checks: Sequence[FieldCheck], derived: DerivedJob | None = None
) -> Survey:
    """Check some fields, and any derived variables, in every wet cell of a run."""
    job = SurveyJob(checked, tuple(checks), derived)
    total = replace(job.empty_survey(), census=Census.of_run(checked))
    may_cache_atlas = checked.has_fixed_atlas_points and checks[0].hypothesis.converts_water
    run_on_blocks(
        checked.grid,
        job,
        total.add,
        whole_columns=checked.whole_columns or bool(derived and derived.whole_columns),
        cached_bytes=tuning.ATLAS_BYTES_PER_CELL if may_cache_atlas else 0,
    )
    # The cells of an empty state count as wet cells in which every field is missing.
    total.lost = lost_water(checked, total.census)
    total.wet_cells += total.lost.cells
    for statistics in total.statistics:
        statistics.missing += total.lost.cells
    return total


def first_sample(checked: CheckedRun) -> Cells | None:
    """Return some whole columns from the first sampled block that has water, without a pass."""
    for block in sample_blocks(checked.grid, checked):
        cells, column_numbers = BlockCells(checked, block), number_columns(block)
        wet_count = max(int(np.count_nonzero(cells.wet)), 1)
        in_sample = _draw_columns(column_numbers, _FIRST_SAMPLE_CELLS / wet_count)
        if (flat_indices := cells.wet_indices(in_sample)).size:
            return cells.take(flat_indices, column_numbers, in_sample)
    return None
