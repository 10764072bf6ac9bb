"""What a job finds besides its arrays, and the means, outcomes and warnings that follow from that.

A block and a whole run have the same kind of totals. The command and the lazy Dataset both add
them up with `Totals.add`, and both take their warnings from here.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..._core import Array, InputError
from ..checks.checks import Agreement, Check, Outcome
from ..checks.column_counts import warnings_of_counts
from ..integrals.area_means import coverage_of, mean_of
from .variables import coverage_name

_SAME_AREA = 1e-9  # Relative. Sums of the same areas in another order differ by less

# Each warning's kind, by which a lazy Dataset gives it only once, and its text
Warnings = Iterator[tuple[str, str]]


@dataclass
class Totals:
    """The counts, sums and extremes of one or more blocks.

    The arrays have some rows, then the dimensions of time, and then any others that a mean has.
    """

    counts: Counter[str]  # Of the columns of each kind
    sums: dict[str, Array]  # For each area mean: the three rows of `Averaging`
    extremes: dict[str, Array]  # For each check: the rows of its `Agreement`

    @classmethod
    def empty(
        cls,
        checks: Sequence[Check],
        time_shape: Sequence[int],
        means: Sequence[str] = (),
        mean_shape: Sequence[int] = (),
    ) -> "Totals":
        """Return the totals of a run to which no block has been added."""
        sums = {name: np.zeros((3, *mean_shape)) for name in means}
        shape = len(Agreement._fields), *time_shape
        return cls(Counter(), sums, {check.key: np.full(shape, np.nan) for check in checks})

    def add(
        self, part: "Totals", in_time: tuple[slice, ...] = (), in_means: tuple[slice, ...] = ()
    ) -> "Totals":
        """Add the totals of a part, and return self. The slices place a shorter part."""
        self.counts.update(part.counts)
        for name, sums in self.sums.items():
            sums[:, *in_means] += part.sums[name]
        for key, rows in self.extremes.items():
            rows[:, *in_time] = np.fmax(rows[:, *in_time], part.extremes[key])
        return self

    def means(self) -> dict[str, Array]:
        """Return each area mean, and the share of the area that it covers."""
        means = {}
        for name, sums in self.sums.items():
            means[name], means[coverage_name(name)] = mean_of(sums), coverage_of(sums)
        return means

    def outcomes(self, checks: Sequence[Check]) -> list[Outcome]:
        """Return the outcome of each check that had a column to compare."""
        return list(filter(None, (check.outcome(self.extremes[check.key]) for check in checks)))

    def refuse_no_water(self, label: str) -> None:
        """Refuse the run of that label if these, the totals of all its blocks, show no water."""
        if not self.counts["with_water"]:
            raise InputError(f"{label} has no wet cell; check the mask, fill values and flags")

    def warnings_of_part(self, checks: Sequence[Check], where: str = "") -> Warnings:
        """Yield the warnings that hold whatever other blocks show. `where` names the part."""
        yield from warnings_of_counts(self.counts, where)
        yield from ((x.name, x.warning) for x in self.outcomes(checks) if not x.passed)

    def warnings_of_coverage(self, start: "Totals", time_dims: int, where: str = "") -> Warnings:
        """Yield a warning if a mean covers another area than in the first record of `start`."""
        first_record = (slice(1),) * time_dims
        for name, sums in self.sums.items():
            area, first_area = sums[1], start.sums[name][1][first_record]
            with np.errstate(invalid="ignore", divide="ignore"):
                change = abs(area - first_area) / np.maximum(area, first_area)
            if (change > _SAME_AREA).any():
                text = (
                    f"The area that {name} covers changes between records{where}, by up to "
                    f"{100 * np.nanmax(change):.3g}%, so a part of its change may be of that "
                    f"alone; see {coverage_name(name)}."
                )
                yield "coverage", text
                return

    def warnings_of_run(self, checks: Sequence[Check], time_dims: int) -> Warnings:
        """Yield every warning, given that these are the totals of all of a run's blocks."""
        yield from self.warnings_of_part(checks)
        yield from self.warnings_of_coverage(self, time_dims)
        if self.counts["wet_columns"] > self.counts["columns_with_gaps"]:
            compared = {outcome.name for outcome in self.outcomes(checks)}
            for name in (check.against for check in checks if check.name not in compared):
                text = f"{name!r} is missing wherever there is water, so it checks nothing."
                yield f"missing {name}", text
