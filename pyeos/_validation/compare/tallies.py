"""Compares each derived variable with its formula in every cell, and keeps the sums.

The survey of the fields does this for each piece that it reads, so a sound run needs no more.

A pass that looks for causes also asks which constant factors would account for the written values.
Each cell allows an interval of factors, and the pass keeps the part that all the intervals share.
So a factor is named only if it leaves no more than rounding in every cell of the run.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._ocean.density.equations import Linear
from ..._ocean.density.fields import QUANTITIES
from ..._ocean.derived.formula import BlockInputs, Bounded, Derived, Estimate, Setting
from .cells import CheckedRun, number_columns
from .hypothesis import Hypothesis
from .tolerances import FLOAT32_ROUNDING, RESIDUAL_CAP

# The relative error that a formula's arithmetic may leave, in float64 and in float32
_ROUND_OFF = 1e-13
_FLOAT32_ROUND_OFF = 16 * FLOAT32_ROUNDING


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
    is_zero: bool = True  # Whether all the written values are 0
    mistakes: frozenset[str] | None = None  # Those of the formula's that fit; None before any cell

    @classmethod
    def of(
        cls, estimate: Estimate, mistakes: Mapping[str, Bounded], cells: Array, slack: Array | float
    ) -> "Causes":
        """Return what some cells allow, if the written values may be off by a further `slack`."""

        def pick(values: Array | float) -> Array:
            return np.asarray(np.broadcast_to(values, cells.shape)[cells])

        written, written_error = map(pick, estimate.written)
        expected, expected_error = map(pick, estimate.expected)
        fitting_mistakes = frozenset(
            code
            for code, (values, error) in mistakes.items()
            if (abs(written - pick(values)) <= written_error + pick(error)).all()
        )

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
            is_zero=not written.any(),
            mistakes=fitting_mistakes,
        )

    def add(self, other: "Causes") -> None:
        """Keep only what other cells allow too."""
        self.lowest_factor = max(self.lowest_factor, other.lowest_factor)
        self.highest_factor = min(self.highest_factor, other.highest_factor)
        self.least_size_of_factor = max(self.least_size_of_factor, other.least_size_of_factor)
        self.cells_with_interval += other.cells_with_interval
        self.is_zero &= other.is_zero
        if other.mistakes is not None:
            earlier = other.mistakes if self.mistakes is None else self.mistakes
            self.mistakes = earlier & other.mistakes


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


def add_tallies(totals: Sequence[Tally], others: Sequence[Tally]) -> None:
    """Add the tally of other cells to each variable's total."""
    for total, other in zip(totals, others, strict=True):
        total.add(other)


@dataclass(frozen=True)
class DerivedJob:
    """The job that tallies some derived variables, within a survey or in a pass of its own."""

    setting: Setting
    derived: tuple[Derived, ...]
    seeks_causes: bool = False

    @classmethod
    def of(
        cls, derived: Sequence[Derived], checked: CheckedRun, hypothesis: Hypothesis
    ) -> "DerivedJob | None":
        """Return the job for those of some variables that can be checked, if there are any."""
        checkable = tuple(x for x in derived if not why_uncheckable(x, checked, hypothesis))
        return cls(_setting(checkable, checked, hypothesis), checkable) if checkable else None

    @property
    def whole_columns(self) -> bool:
        """Whether a formula or the pressure recipe needs blocks with all the levels."""
        recipe = self.setting.pressure
        return any(x.formula.of_pairs for x in self.derived) or bool(
            recipe and recipe.whole_columns
        )

    def empty_tallies(self) -> list[Tally]:
        """Return each variable's tally of no cells."""
        return [Tally() for _ in self.derived]

    def __call__(self, block: Block) -> list[Tally]:
        tallies, column_numbers = self.empty_tallies(), number_columns(block)
        for piece in block.pieces():
            inputs = BlockInputs(self.setting, piece, self.setting.water.read(piece))
            self.tally(tallies, inputs, column_numbers[piece.columns])
        return tallies

    def tally(self, totals: Sequence[Tally], inputs: BlockInputs, column_numbers: Array) -> None:
        """Add the cells of one piece to each variable's total."""
        if inputs.wet.any():
            add_tallies(totals, [self._tally(x, inputs, column_numbers) for x in self.derived])

    def _tally(self, derived: Derived, inputs: BlockInputs, column_numbers: Array) -> Tally:
        estimate = derived.formula.estimate(Bounded.read(inputs.block, derived.variable), inputs)
        written, expected = estimate.written, estimate.expected
        error, has_numbers, missing = _errors(estimate)
        tolerance = written.error + expected.error
        if derived.added_tolerance:
            tolerance += derived.added_tolerance
        tally = Tally(
            cells=int(np.count_nonzero(has_numbers)) + missing,
            missing=missing,
            over_tolerance=int(np.count_nonzero(error > tolerance)),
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
            tally.causes = Causes.of(unfitted, derived.formula.mistakes(inputs), has_numbers, slack)
        return tally


def _errors(estimate: Estimate) -> tuple[Array, Array, int]:
    """Return the sizes of the residuals, where they count, and how many cells lack the variable.

    A residual that does not count is 0.
    """
    written, expected = estimate.written.values, estimate.expected.values
    error = np.subtract(written, expected, out=np.empty(estimate.applies.shape))
    np.abs(error, out=error)
    np.copyto(error, 0, where=~estimate.applies)
    if error.max() < RESIDUAL_CAP:  # Every value is then finite.
        return error, estimate.applies, 0
    # An input that is missing is a matter for the check of density.
    applies = estimate.applies & np.isfinite(expected)
    has_numbers = applies & np.isfinite(written)
    missing = int(np.count_nonzero(applies & ~has_numbers))
    return np.where(has_numbers, np.minimum(error, RESIDUAL_CAP), 0), has_numbers, missing


def why_uncheckable(derived: Derived, checked: CheckedRun, hypothesis: Hypothesis) -> str:
    """Return why a variable's formula cannot be applied to the data, if it cannot."""
    formula = derived.formula
    if checked.is_time_mean and not formula.holds_in_means:
        return "its formula does not hold for time means; write snapshots"
    if hypothesis.rounding:
        return "the files' values are rounded to a few decimals"
    if formula.needs_pressure and checked.pressure is None:
        return "it needs the pressure that the equation was given"
    equation = hypothesis.equation
    is_fitted = isinstance(equation, Linear) and equation.unknown
    if formula.uses_equation and (is_fitted or hypothesis.converts_water):
        return "it needs the run's own equation, and the very water that it was given"
    return ""


def _setting(derived: Sequence[Derived], checked: CheckedRun, hypothesis: Hypothesis) -> Setting:
    """Return what the formulas of some variables need of the run."""
    is_single = hypothesis.single_precision
    accuracy = _FLOAT32_ROUND_OFF if is_single else 2 * hypothesis.equation.accuracy
    uses_atlas = checked.water.salinity_kind in ("practical", "preformed")
    needs_pressure = any(
        x.formula.needs_pressure or (uses_atlas and not x.formula.of_pairs) for x in derived
    )
    return Setting(
        water=checked.water,
        position=checked.position,
        pressure=checked.pressure if needs_pressure else None,
        equation=hypothesis.equation,
        round_off=_FLOAT32_ROUND_OFF if is_single else _ROUND_OFF,
        density_round_off=accuracy * QUANTITIES["rho"].scale,
        is_time_mean=checked.is_time_mean,
    )
