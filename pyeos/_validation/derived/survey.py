"""One pass over a run, which compares each derived variable with its formula in every cell.

A pass that looks for causes also asks which constant factors would account for the written values.
Each cell allows an interval of factors, and the pass keeps the part that all the intervals share.
So a factor is named only if it leaves no more than rounding in every cell of the run.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from math import inf
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._blocks.planning import JobPlanner, patches
from ..._blocks.pool import open_pool
from ..._core import Array
from ..._core.progress import report_progress
from ..._ocean.derived.formula import BlockInputs, Bounded, Derived, Estimate, Setting
from ..compare.cells import number_columns
from ..compare.survey import RESIDUAL_CAP, blocking_of_survey


class WorstCell(NamedTuple):
    """A cell that contradicts its formula. Of two, the greater is the worse."""

    error: float
    column: int
    level: int  # Counted from 0 at the top
    tolerance: float


@dataclass
class Causes:
    """What the cells so far allow as the cause of a mismatch."""

    lowest_factor: float = -inf
    highest_factor: float = inf
    # A cell whose expected value may be 0 sets no interval, but may need a factor of this size.
    least_size_of_factor: float = 0.0
    cells_with_interval: int = 0
    is_unconverted: bool = True

    @classmethod
    def of(cls, estimate: Estimate, cells: Array, slack: Array | float) -> "Causes":
        """Return what some cells allow, if the written values may be off by a further `slack`."""

        def pick(values: Array | float) -> Array:
            return np.asarray(np.broadcast_to(values, cells.shape)[cells])

        written, written_error = map(pick, estimate.written)
        expected, expected_error = map(pick, estimate.expected)
        is_unconverted = False
        if estimate.unconverted:
            source, source_error = map(pick, estimate.unconverted)
            is_unconverted = bool((abs(written - source) <= written_error + source_error).all())

        written_error = written_error + pick(slack)
        may_be_zero = abs(expected) <= expected_error
        sizes = (abs(written) - written_error) / (abs(expected) + expected_error)
        ratios = np.array(
            [
                ((written + a * written_error) / (expected + b * expected_error))[~may_be_zero]
                for a in (-1, 1)
                for b in (-1, 1)
            ]
        )
        return cls(
            lowest_factor=float(ratios.min(axis=0).max(initial=-inf)),
            highest_factor=float(ratios.max(axis=0).min(initial=inf)),
            least_size_of_factor=float(np.fmax.reduce(sizes[may_be_zero], initial=0)),
            cells_with_interval=ratios.shape[1],
            is_unconverted=is_unconverted,
        )

    def add(self, other: "Causes") -> None:
        """Keep only what other cells allow too."""
        self.lowest_factor = max(self.lowest_factor, other.lowest_factor)
        self.highest_factor = min(self.highest_factor, other.highest_factor)
        self.least_size_of_factor = max(self.least_size_of_factor, other.least_size_of_factor)
        self.cells_with_interval += other.cells_with_interval
        self.is_unconverted &= other.is_unconverted


@dataclass
class Tally:
    """The residuals of one variable, summed over any number of cells."""

    cells: int = 0  # Cells where the formula applies, and its inputs are numbers
    missing: int = 0  # Those of them where the variable is not a number
    over_tolerance: int = 0
    contradicting: int = 0  # Cells that are also beyond their allowance for inexact inputs
    largest_error: float = 0.0
    sum_of_squares: float = 0.0
    largest_allowance: float = 0.0
    worst: WorstCell | None = None
    causes: Causes = field(default_factory=Causes)

    def add(self, other: "Tally") -> None:
        """Include the tally of other cells."""
        self.cells += other.cells
        self.missing += other.missing
        self.over_tolerance += other.over_tolerance
        self.contradicting += other.contradicting
        self.largest_error = max(self.largest_error, other.largest_error)
        self.sum_of_squares += other.sum_of_squares
        self.largest_allowance = max(self.largest_allowance, other.largest_allowance)
        self.worst = max(filter(None, (self.worst, other.worst)), default=None)
        self.causes.add(other.causes)


@dataclass(frozen=True)
class DerivedJob:
    """The job that tallies some derived variables in one block."""

    setting: Setting
    derived: tuple[Derived, ...]
    seeks_causes: bool

    def __call__(self, block: Block) -> list[Tally]:
        tallies, column_numbers = [Tally() for _ in self.derived], number_columns(block)
        for piece in block.pieces():
            inputs = BlockInputs(self.setting, piece)
            if inputs.wet.any():
                for tally, derived in zip(tallies, self.derived, strict=True):
                    tally.add(self._tally(derived, inputs, column_numbers[piece.columns]))
        return tallies

    def _tally(self, derived: Derived, inputs: BlockInputs, column_numbers: Array) -> Tally:
        estimate = derived.formula.estimate(Bounded.read(inputs.block, derived.variable), inputs)
        written, expected = estimate.written, estimate.expected
        # An input that is missing is a matter for the check of density.
        applies = estimate.applies & np.isfinite(expected.values)
        has_numbers = applies & np.isfinite(written.values)
        error = np.where(has_numbers, abs(written.values - expected.values), 0)
        np.minimum(error, RESIDUAL_CAP, out=error)
        tolerance = written.error + expected.error + derived.added_tolerance
        is_over = error > tolerance
        cell_count = int(np.count_nonzero(applies))
        tally = Tally(
            cells=cell_count,
            missing=cell_count - int(np.count_nonzero(has_numbers)),
            over_tolerance=int(np.count_nonzero(is_over)),
            largest_error=float(error.max()),
            sum_of_squares=float(np.square(error).sum()),
        )
        if np.any(estimate.allowance):
            tally.largest_allowance = float(np.where(has_numbers, estimate.allowance, 0).max())
        if tally.over_tolerance:
            contradicts = error > tolerance + estimate.allowance
            tally.contradicting = int(np.count_nonzero(contradicts))
        if tally.contradicting:
            # Ties go to the last column and level, as in `WorstCell`, whatever the blocks.
            is_worst = contradicts & (error == error[contradicts].max())
            column, row = np.argwhere(is_worst.T)[-1]
            tally.worst = WorstCell(
                error=float(error[row, column]),
                column=int(column_numbers[column]),
                level=inputs.block.levels[row - len(error)],
                tolerance=float(np.broadcast_to(tolerance, error.shape)[row, column]),
            )
        if self.seeks_causes:
            unfitted = estimate.unfitted or estimate
            slack = unfitted.allowance + derived.added_tolerance
            tally.causes = Causes.of(unfitted, has_numbers, slack)
        return tally


def survey_derived(
    grid: Grid, setting: Setting, derived: Sequence[Derived], *, seeks_causes: bool = False
) -> list[Tally]:
    """Return the tally of each of some variables, over all the cells of a run."""
    job = DerivedJob(setting, tuple(derived), seeks_causes)
    whole_columns = any(x.formula.of_pairs for x in derived) or bool(
        setting.pressure and setting.pressure.whole_columns
    )
    blocking = blocking_of_survey(grid, job, whole_columns=whole_columns)
    planner, totals = JobPlanner(grid, job, blocking), [Tally() for _ in derived]
    with open_pool(job, grid.cells, divides_chunks=blocking.divides_chunks) as pool:
        all_patches = patches([planner], pool.new_shelf, pool.min_footprints, cached_bytes=0)
        planned = chain.from_iterable(map(planner.tasks, all_patches))
        for blocks_done, (_, tallies) in enumerate(pool.in_order(planned), start=1):
            report_progress("Checking derived variables", blocks_done, blocking.count)
            for total, tally in zip(totals, tallies, strict=True):
                total.add(tally)
    return totals
