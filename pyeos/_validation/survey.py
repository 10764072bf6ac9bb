"""One pass over the data. It keeps only sums, the worst cells, a sample and a map."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import prod, sqrt

import numpy as np

from .._core import funnel, kernels
from .._core.arrays.containers import Array
from .._core.progress import report_progress
from .._ocean.block import Block, Memory
from .._ocean.blockwise import sample_blocks, stream
from .._ocean.equations import Fit, Inputs, Table
from .._ocean.evidence import variables
from .._ocean.fields import QUANTITIES, Field
from .cells import Cells, Piece, Subject, column_numbers, joined
from .comparison import ANY_CELL, Comparison, arithmetic
from .hypothesis import Hypothesis

BLOCK = 1 << 21  # Cells
_USUAL_BYTES = 48_000_000  # Of a block, so that the allocator keeps its memory for the next
_MOST_BYTES = 200_000_000  # Of a block that grows to hold whole chunks
_WORST = 32
_SAMPLE = 1 << 15  # Cells
_BATCH = 1 << 15  # Suspect cells that are judged at a time
_MAP_SIDE = 360
_SUPERCOOLING = 0.5  # That models reach routinely, and that costs the fits nothing [K]
_LAND = -1.0  # As the largest residual of a column
_HUGE = 1e100


@dataclass
class Statistics:
    """One field under one hypothesis, over any number of cells."""

    missing: int = 0  # Cells where the field or an input is not a number
    over: int = 0  # Of the others, those beyond their tolerance
    impossible: int = 0  # Those further off than any cell may be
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
        impossible = over
        if comparison.inexact.any():
            impossible = over & ~comparison.inexact
            doubtful = np.flatnonzero(
                over & comparison.inexact & (size > _surely_possible(comparison))
            )
            part = replace(comparison, cells=comparison.cells.take(doubtful))
            impossible[doubtful] = part.beyond(ANY_CELL)
        rank = (
            np.where(over, size / (size + 1), np.nan_to_num(size / comparison.tolerance) - 1)
            + 2 * impossible
            + 4 * ~known
        )
        counts = (int(np.count_nonzero(x)) for x in (~known, over, impossible))
        found = cls(*counts, float(size.max(initial=0)), float(size @ size), comparison.cells, rank)  # type: ignore[call-arg, arg-type]
        found._trim()
        return found

    def add(self, other: "Statistics") -> None:
        """Include more cells."""
        self.missing += other.missing
        self.over += other.over
        self.impossible += other.impossible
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
        self.worst, self.rank = self.worst.take(at).undrawn(), self.rank[at]

    def rms(self, cells: int) -> float:
        """Return the root-mean-square residual, given the count of wet cells."""
        return sqrt(self.squares / max(cells - self.missing, 1))


def _surely_possible(comparison: Comparison) -> Array:
    """Return a lower bound of what any inexact cell is allowed, which spares most of them more."""
    s, _, p = comparison.slopes
    return np.asarray(
        abs(s) * ANY_CELL.salinity if comparison.subject.averaged else abs(p) * comparison.lag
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
    drawn: list[Cells] = field(default_factory=list)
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
        self.drawn += other.drawn
        if self.worst_map is None:
            self.worst_map = other.worst_map
        elif other.worst_map is not None:
            self.worst_map = np.fmax(self.worst_map, other.worst_map)

    def evidence(self) -> Cells:
        """Return the sample, and the worst cells of every check."""
        return joined([*self.drawn, *(s.worst for s in self.statistics if s.worst)])


def _draw(numbers: Array, share: float) -> Array:
    """Draw columns by a hash of their numbers, so that blocks and workers do not matter."""
    mixed = (numbers + 1).astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
    return (mixed >> np.uint64(11)).view(np.int64) < share * 2.0**53


def _as_flags(wet: Array) -> Array:
    return np.ascontiguousarray(wet).view(np.int8)


@dataclass(frozen=True)
class Pass:
    """The job for each block. Most cells pass on a lower bound of their tolerance, in Fortran."""

    subject: Subject
    checks: tuple[tuple[Field, Hypothesis], ...]

    def __call__(self, block: Block) -> Survey:
        grid = self.subject.grid
        survey = Survey([Statistics() for _ in self.checks])
        numbers = column_numbers(block)
        drawn = _draw(numbers, 2 * _SAMPLE / (grid.columns * grid.levels))
        worst = np.full(len(numbers), _LAND)
        suspects: list[list[Cells]] = [[] for _ in self.checks]
        for part in block.pieces():
            piece, at = Piece(self.subject, part), part.columns
            survey.left_out += piece.left_out
            if not (count := int(np.count_nonzero(piece.wet))):
                continue
            survey.cells += count
            self._count_water(survey, piece)
            if drawn[at].any():
                survey.drawn.append(piece.take(piece.cells_of(drawn[at]), numbers[at], drawn[at]))
            for k, statistics in enumerate(survey.statistics):
                flagged, largest = self._screen(k, piece, statistics)
                if k == 0:
                    worst[at] = largest
                if len(flagged):
                    suspects[k].append(piece.take(flagged, numbers[at], drawn[at]))
                if sum(map(len, suspects[k])) > _BATCH:
                    self._judge(k, suspects[k], survey, numbers, worst)
        for k, waiting in enumerate(suspects):
            self._judge(k, waiting, survey, numbers, worst)
        survey.drawn = [joined(survey.drawn)] if survey.drawn else []
        survey.worst_map = self._map(block, worst)
        return survey

    def _screen(self, k: int, piece: Piece, statistics: Statistics) -> tuple[Array, Array]:
        """Sum the cells that surely pass. Return the others, and each column's largest residual."""
        checked, hypothesis = self.checks[k]
        block, variable, quantity = piece.block, checked.variable, checked.meaning.quantity
        line = hypothesis.line(checked)
        constant = arithmetic(checked, hypothesis) * QUANTITIES[quantity].scale
        constant += abs(line[0]) * variable.precision.absolute
        salinity = self.subject.water.salinity
        # Over all that models carry, density changes by more than 0.6 kg/m3 for each g/kg.
        plain = (
            quantity == "rho"
            and isinstance(hypothesis.equation, Fit | Table)
            and not hypothesis.swapped
            and hypothesis.p_factor < 1.1
        )
        per_salt = 0.6 * salinity.precision.relative * (plain and salinity.convert.times == 1)
        arrays = piece.values[checked.name], hypothesis.predict(checked, piece), piece.salinity
        stored, expected, salt = (block.dense(x).T for x in arrays)
        largest, squares = np.full(block.shape[1], _LAND), np.zeros(block.shape[1])
        suspects = np.empty(stored.size, np.intc)
        bound = constant, abs(line[0]) * variable.precision.relative, per_salt
        listed = kernels.fortran.residuals(
            _as_flags(piece.wet).T, stored, expected, salt, line, bound, largest, squares, suspects
        )
        statistics.largest = max(statistics.largest, float(largest.max()))
        statistics.squares += float(squares.sum())
        return suspects[:listed].astype(np.intp), largest

    def _judge(
        self, k: int, waiting: list[Cells], survey: Survey, numbers: Array, worst: Array
    ) -> None:
        if not waiting:
            return
        comparison = Comparison(self.subject, *self.checks[k], joined(waiting))
        waiting.clear()
        survey.statistics[k].add(Statistics.of(comparison))
        if k == 0:
            columns = np.searchsorted(numbers, comparison.cells.column)
            np.fmax.at(worst, columns, abs(comparison.residual))

    def _count_water(self, survey: Survey, piece: Piece) -> None:
        hypothesis = self.checks[0][1]
        given = Inputs(*hypothesis.water(piece), piece.p, piece.level)
        state = *hypothesis.equation.clipped(given)[:2], given.p if self.subject.pressure else 0.0
        sa, ct, p = (piece.block.dense(x).ravel() for x in state)
        odd = np.empty(sa.size, np.intc)
        listed, plainly = kernels.fortran.odd_water(_as_flags(piece.wet).ravel(), sa, ct, p, odd)
        survey.outside += plainly
        survey.far_outside += plainly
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
        grid, plan = self.subject.grid, block.plan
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


def survey(subject: Subject, checks: Sequence[tuple[Field, Hypothesis]]) -> Survey:
    """Check some fields, each under a hypothesis, in every wet cell."""
    job = Pass(subject, tuple(checks))
    read = sum(x.bytes_per_cell(subject.grid.sizes) for x in variables(job))
    usual = min(BLOCK, int(_USUAL_BYTES / read))
    cuts = subject.grid.cuts(usual, int(_MOST_BYTES / read), subject.whole_columns)
    total = Survey([Statistics() for _ in checks])
    by_time = Memory.holds(subject.grid, variables(job))
    blocks = prod(map(len, cuts.values()))
    for done, (_, part) in enumerate(stream(subject.grid, job, cuts, by_time=by_time), 1):
        report_progress("Checking", done, blocks)
        total.add(part)
    return total


def first_look(subject: Subject) -> Cells | None:
    """Return some whole columns from the first place that has water, without a pass."""
    for block in sample_blocks(subject.grid, subject):
        piece, numbers = Piece(subject, block), column_numbers(block)
        drawn = _draw(numbers, _SAMPLE / 8 / max(int(np.count_nonzero(piece.wet)), 1))
        if (cells := piece.cells_of(drawn)).size:
            return piece.take(cells, numbers, drawn)
    return None
