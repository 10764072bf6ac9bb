"""One pass over the data. It keeps only sums, the worst cells, a sample and a map."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import sqrt

import numpy as np

from ..._blocks.block import Block
from ..._blocks.parts import variables
from ..._blocks.planning import (
    cut_to_fit,
    fixed_fields_fit_cache,
    memory_for_blocks,
    sample_blocks,
    tasks,
)
from ..._blocks.pool import open_pool
from ..._core import Array, funnel, kernels, tuning
from ..._core.progress import report_progress
from ..._ocean.density.equations import EquationInputs, Fit, Table
from ..._ocean.density.fields import QUANTITIES, Field
from .cells import BlockCells, Cells, CheckedRun, column_numbers, joined
from .comparison import Comparison
from .hypothesis import Hypothesis
from .records import LostWater, count_by_record, keeps_its_water, lost_water
from .tolerances import ANY_CELL, round_off

_WORST = 32  # Cells that are kept for each field
_SAMPLE = 1 << 15  # Cells in the sample, about
_BATCH = 1 << 15  # Suspect cells that are judged at a time
_MAP_SIDE = 360  # Points along each side of the plot's map
_SUPERCOOLING = 0.5  # Models reach this routinely, and the fits stay accurate there [K]
_LAND = -1.0  # Stands for the largest residual of a column that has no water
_HUGE = 1e100  # Residuals are capped here, so that their squares do not overflow
_LEAST_HALINE_SLOPE = 0.6  # Of density, in any water, up to _PRESSURE_MARGIN times its pressure
_PRESSURE_MARGIN = 1.1


@dataclass
class Statistics:
    """One field under one hypothesis, over any number of cells."""

    missing: int = 0  # Cells where the field or an input is not a number
    over: int = 0  # Of the others, those beyond their tolerance
    contradicting: int = 0  # Those beyond the bounds of any cell, exact or not
    largest: float = 0.0
    squares: float = 0.0
    worst: Cells | None = None
    rank: Array = field(default_factory=lambda: np.zeros(0))  # Of the worst; failures come first

    @classmethod
    def of(cls, comparison: Comparison) -> "Statistics":
        """Return the statistics of some cells."""
        known = comparison.known
        size = np.where(known, np.fmin(abs(comparison.residual), _HUGE), 0)
        over = ~(size <= comparison.tolerance) & known
        contradicting = over
        if comparison.inexact.any():
            contradicting = over & ~comparison.inexact
            doubtful = np.flatnonzero(
                over & comparison.inexact & (size > _surely_possible(comparison))
            )
            part = replace(comparison, cells=comparison.cells.take(doubtful))
            contradicting[doubtful] = part.beyond(ANY_CELL)
        rank = np.where(over, size / (size + 1), np.nan_to_num(size / comparison.tolerance) - 1)
        rank = rank + 2 * contradicting + 4 * ~known
        counts = (int(np.count_nonzero(x)) for x in (~known, over, contradicting))
        squares = float(np.square(size).sum())  # A dot product's bits depend on BLAS's threads
        found = cls(*counts, float(size.max(initial=0)), squares, comparison.cells, rank)  # type: ignore[call-arg, arg-type]
        found._trim()
        return found

    def add(self, other: "Statistics") -> None:
        """Include more cells."""
        self.missing += other.missing
        self.over += other.over
        self.contradicting += other.contradicting
        self.squares += other.squares
        self.largest = max(self.largest, other.largest)
        if other.worst:
            self.worst = joined([self.worst, other.worst]) if self.worst else other.worst
            self.rank = np.concatenate([self.rank, other.rank])
            self._trim()

    def _trim(self) -> None:
        assert self.worst is not None
        least = np.partition(self.rank, -_WORST)[-_WORST] if len(self.rank) > _WORST else -np.inf
        at = np.flatnonzero(self.rank >= least)
        at = at[np.lexsort((self.worst.level[at], self.worst.column[at], -self.rank[at]))[:_WORST]]
        self.worst, self.rank = self.worst.take(at).outside_sample(), self.rank[at]

    def rms(self, cells: int) -> float:
        """Return the root-mean-square residual, given the count of wet cells."""
        return sqrt(self.squares / max(cells - self.missing, 1))


def _surely_possible(comparison: Comparison) -> Array:
    """Return a lower bound of what any inexact cell is allowed, which is quick to work out."""
    s, _, p = comparison.slopes
    return np.asarray(
        abs(s) * ANY_CELL.salinity if comparison.checked.averaged else abs(p) * comparison.lag
    )


@dataclass
class Survey:
    """What a pass found."""

    statistics: list[Statistics]  # For each of its checks
    cells: int = 0
    left_out: int = 0  # Samples that lack an input or the leading field
    outside: int = 0  # Of the funnel
    far_outside: int = 0  # By more than supercooling
    negative: int = 0  # Salinity
    zeros: int = 0  # In both salinity and temperature
    by_record: Counter[int] = field(default_factory=Counter)  # Wet cells, if all should be alike
    lost: LostWater = field(default_factory=LostWater)
    in_sample: list[Cells] = field(default_factory=list)
    worst_map: Array | None = None

    def add(self, other: "Survey") -> None:
        """Include more cells."""
        for own, more in zip(self.statistics, other.statistics, strict=True):
            own.add(more)
        self.cells += other.cells
        self.left_out += other.left_out
        self.outside += other.outside
        self.far_outside += other.far_outside
        self.negative += other.negative
        self.zeros += other.zeros
        self.by_record.update(other.by_record)
        self.in_sample += other.in_sample
        if self.worst_map is None:
            self.worst_map = other.worst_map
        elif other.worst_map is not None:
            self.worst_map = np.fmax(self.worst_map, other.worst_map)

    def evidence(self) -> Cells:
        """Return the sample, and the worst cells of every check."""
        return joined([*self.in_sample, *(s.worst for s in self.statistics if s.worst)])


def _draw(numbers: Array, share: float) -> Array:
    """Draw columns by a hash of their numbers, so that blocks and workers do not matter."""
    mixed = (numbers + 1).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return (mixed >> np.uint64(11)).view(np.int64) < share * 2.0**53


def _as_flags(wet: Array) -> Array:
    return np.ascontiguousarray(wet).view(np.int8)


@dataclass(frozen=True)
class SurveyJob:
    """The job for each block. A Fortran loop clears most cells, by a lower bound of tolerance."""

    checked: CheckedRun
    checks: tuple[tuple[Field, Hypothesis], ...]

    def __call__(self, block: Block) -> Survey:
        grid = self.checked.grid
        survey = Survey([Statistics() for _ in self.checks])
        numbers = column_numbers(block)
        in_sample = _draw(numbers, 2 * _SAMPLE / (grid.columns * grid.levels))
        worst = np.full(len(numbers), _LAND)
        suspects: list[list[Cells]] = [[] for _ in self.checks]
        counts_records = keeps_its_water(self.checked, block)
        for part in block.pieces():
            piece, at = BlockCells(self.checked, part), part.columns
            survey.left_out += piece.left_out
            if counts_records:
                count_by_record(part, piece.has_water, numbers[at], survey.by_record)
            if not (count := int(np.count_nonzero(piece.wet))):
                continue
            survey.cells += count
            self._count_water(survey, piece)
            if in_sample[at].any():
                survey.in_sample.append(
                    piece.take(piece.cells_of(in_sample[at]), numbers[at], in_sample[at])
                )
            for k, statistics in enumerate(survey.statistics):
                flagged, largest = self._screen(k, piece, statistics)
                if k == 0:
                    worst[at] = largest
                if len(flagged):
                    suspects[k].append(piece.take(flagged, numbers[at], in_sample[at]))
                if sum(map(len, suspects[k])) > _BATCH:
                    self._judge(k, suspects[k], survey, numbers, worst)
        for k, waiting in enumerate(suspects):
            self._judge(k, waiting, survey, numbers, worst)
        survey.in_sample = [joined(survey.in_sample)] if survey.in_sample else []
        survey.worst_map = self._map(block, worst)
        return survey

    def _screen(self, k: int, piece: BlockCells, statistics: Statistics) -> tuple[Array, Array]:
        """Sum the cells that surely pass. Return the others, and each column's largest residual."""
        target, hypothesis = self.checks[k]
        block, variable, quantity = piece.block, target.variable, target.meaning.quantity
        line = hypothesis.stored_to_quantity(target)
        constant = round_off(target, hypothesis) * QUANTITIES[quantity].scale
        precision = self.checked.storage.finest(variable)
        constant += abs(line[0]) * precision.absolute
        salinity = self.checked.water.salinity
        is_plain = isinstance(hypothesis.equation, Fit | Table) and not hypothesis.swapped
        is_plain &= quantity == "rho" and hypothesis.p_factor < _PRESSURE_MARGIN
        is_plain &= salinity.convert.times == 1
        per_salt = _LEAST_HALINE_SLOPE * self.checked.storage.finest(salinity).relative * is_plain
        arrays = (piece.values[target.name], hypothesis.predict(target, piece), piece.salinity)
        stored, expected, salt = (block.dense(x).T for x in arrays)
        largest, squares = np.full(block.shape[1], _LAND), np.zeros(block.shape[1])
        suspects = np.empty(stored.size, np.intc)
        bound = constant, abs(line[0]) * precision.relative, per_salt
        given = _as_flags(piece.wet).T, stored, expected, salt, line, bound
        listed = kernels.fortran.residuals(*given, largest, squares, suspects)
        statistics.largest = max(statistics.largest, float(largest.max()))
        statistics.squares += float(squares.sum())
        return suspects[:listed].astype(np.intp), largest

    def _judge(
        self, k: int, waiting: list[Cells], survey: Survey, numbers: Array, worst: Array
    ) -> None:
        if not waiting:
            return
        comparison = Comparison(self.checked, *self.checks[k], joined(waiting))
        waiting.clear()
        survey.statistics[k].add(Statistics.of(comparison))
        if k == 0:
            columns = np.searchsorted(numbers, comparison.cells.column)
            np.fmax.at(worst, columns, abs(comparison.residual))

    def _count_water(self, survey: Survey, piece: BlockCells) -> None:
        hypothesis = self.checks[0][1]
        given = EquationInputs(*hypothesis.water(piece), piece.p, piece.level)
        state = *hypothesis.equation.clipped(given)[:2], given.p if self.checked.pressure else 0.0
        sa, ct, p = (piece.block.dense(x).ravel() for x in state)
        odd = np.empty(sa.size, np.intc)
        listed, clearly_outside = kernels.fortran.odd_water(
            _as_flags(piece.wet).ravel(), sa, ct, p, odd
        )
        survey.outside += clearly_outside
        survey.far_outside += clearly_outside
        if not len(at := odd[:listed]):
            return
        salinity, temperature = (
            piece.block.dense(x).take(at) for x in (piece.salinity, piece.temperature)
        )
        survey.zeros += int(np.count_nonzero((salinity == 0) & (temperature == 0)))
        sa, ct, p = sa[at], ct[at], np.maximum(p[at], 0)
        survey.negative += int(np.count_nonzero(sa < 0))
        outside = funnel.outside(sa, ct, p)
        survey.outside += int(np.count_nonzero(outside))
        far = funnel.outside(sa[outside], ct[outside] + _SUPERCOOLING, p[outside])
        survey.far_outside += int(np.count_nonzero(far))

    def _map(self, block: Block, worst: Array) -> Array:
        """Return the worst residual on a map, which is coarser than a large grid."""
        grid, plan = self.checked.grid, block.plan
        others = tuple(k for k, dim in enumerate(grid.across) if dim not in grid.map_dims)
        worst = worst.reshape(plan.across).max(others)
        coarse = np.full([min(grid.sizes[dim], _MAP_SIDE) for dim in grid.map_dims], np.nan)
        covered = []
        for k, dim in enumerate(grid.map_dims):
            span = plan.spans[dim]
            bins = np.arange(span.start, span.stop) * coarse.shape[k] // grid.sizes[dim]
            if coarse.shape[k] < grid.sizes[dim]:
                worst = np.maximum.reduceat(worst, np.flatnonzero(np.diff(bins, prepend=-1)), k)
            covered.append(slice(bins[0], bins[-1] + 1))
        coarse[tuple(covered)] = np.where(worst < 0, np.nan, np.nan_to_num(worst))
        return coarse


def survey(checked: CheckedRun, checks: Sequence[tuple[Field, Hypothesis]]) -> Survey:
    """Check some fields, each under a hypothesis, in every wet cell."""
    job, grid = SurveyJob(checked, tuple(checks)), checked.grid
    read = sum(x.bytes_per_cell(grid.sizes) for x in variables(job))
    usual = min(tuning.VALIDATE_BLOCK_CELLS, int(tuning.VALIDATE_BLOCK_BYTES / read))
    blocks = cut_to_fit(grid, job, usual, memory_for_blocks(), whole_columns=checked.whole_columns)
    planned = tasks(grid, job, blocks.cuts, blocks, fixed_fields_fit_cache(grid, job))
    total = Survey([Statistics() for _ in checks])
    with open_pool(job, grid.cells) as pool:
        for done, (_, part) in enumerate(pool.in_order(planned), 1):
            report_progress("Checking", done, blocks.count)
            total.add(part)
    total.lost = lost_water(checked, total.by_record)
    total.cells += total.lost.cells
    for statistics in total.statistics:
        statistics.missing += total.lost.cells
    return total


def first_sample(checked: CheckedRun) -> Cells | None:
    """Return some whole columns from the first sampled block that has water, without a pass."""
    for block in sample_blocks(checked.grid, checked):
        piece, numbers = BlockCells(checked, block), column_numbers(block)
        in_sample = _draw(numbers, _SAMPLE / 8 / max(int(np.count_nonzero(piece.wet)), 1))
        if (cells := piece.cells_of(in_sample)).size:
            return piece.take(cells, numbers, in_sample)
    return None
