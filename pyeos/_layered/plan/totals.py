"""What a job finds besides its arrays, and the means, outcomes and warnings that follow from that.

A block and a whole run have the same kind of totals. The command and the lazy Dataset both add
them up with `Totals.add`, and both take their warnings from here.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._core import Array, InputError
from ..._ocean.evidence import Part
from ..checks.checks import Agreement, Check, Doubt, Outcome
from ..checks.column_counts import DOUBTS, warnings_of_counts
from ..integrals.area_means import AreaSums
from ..integrals.exact_sums import PART_COUNT
from .dependence import in_words
from .variables import GROUPS, coverage_name

_AREA_ROUND_OFF = 1e-9  # A smaller change of the area, as a fraction, is not worth a warning

# Each item is a warning's kind and its text. A lazy Dataset gives each kind only once.
Warnings = Iterator[tuple[str, str]]
_SAMPLE_STRIDE = 997  # A prime stride meets every level and column, whatever the block's shape.


class WantedResults(NamedTuple):
    """The variables of a job, to name those that are in doubt or have no finite value."""

    parts_by_result: Mapping[str, set[Part]]  # The parts of the run on which each one depends
    to_reach: str = ""  # The pressures or depths that a column must reach, in words
    range_labels: tuple[str, ...] = ()  # Each of several ranges of depths must have some water.

    def named_by(self, doubt: Doubt) -> str:
        """Return a sentence that names the variables in doubt, or "" if there are none."""
        names = [name for name, parts in self.parts_by_result.items() if parts & doubt.parts]
        return f"So {in_words(names)} may be off by {doubt.size}." if names else ""


def kind_within(range_label: str) -> str:
    """Return the key under which the columns that have water in a range of depths are counted."""
    return f"within {range_label}"


def count_if_finite(variables: Mapping[str, Array], counts: Counter[str]) -> None:
    """Count a block for each variable that has a finite value in it. A sample usually shows one."""
    for name, values in variables.items():
        has_value = np.isfinite(values.ravel()[::_SAMPLE_STRIDE]).any() or np.isfinite(values).any()
        counts[f"finite {name}"] += bool(has_value)


@dataclass
class Totals:
    """The counts, sums and maxima of one or more blocks.

    The arrays end with the dimensions of time, and then with any others that a mean has.
    """

    counts: Counter[str]  # The number of columns of each kind
    area_sums: dict[str, Array]  # For each area mean: each part of each row of `AreaSums`
    check_maxima: dict[str, Array]  # For each check: the maxima of `Agreement.rows`

    @classmethod
    def empty(
        cls,
        checks: Sequence[Check],
        time_shape: Sequence[int],
        mean_shapes: Mapping[str, Sequence[int]],
    ) -> "Totals":
        """Return the totals of a run to which no block has been added."""
        of_sums = PART_COUNT, len(AreaSums._fields)
        maxima_shape = len(Agreement._fields), *time_shape
        return cls(
            counts=Counter(),
            area_sums={name: np.zeros((*of_sums, *shape)) for name, shape in mean_shapes.items()},
            check_maxima={check.name: np.full(maxima_shape, np.nan) for check in checks},
        )

    def add(
        self, part: "Totals", in_time: tuple[slice, ...] = (), in_means: tuple[slice, ...] = ()
    ) -> "Totals":
        """Add the totals of a part in place, and return self.

        If the part has smaller arrays, the slices say where it lies along the dimensions of time,
        and along those of the run that the means keep.
        """
        self.counts.update(part.counts)
        for name, sums in self.area_sums.items():
            sums[:, :, *in_means] += part.area_sums[name]
        for name, maxima in self.check_maxima.items():
            maxima[:, *in_time] = np.fmax(maxima[:, *in_time], part.check_maxima[name])
        return self

    def means(self) -> dict[str, Array]:
        """Return each area mean, and the share of the area that it covers."""
        means = {}
        for name, rows in self.area_sums.items():
            sums = AreaSums.of(rows)
            means[name], means[coverage_name(name)] = sums.mean, sums.coverage
        return means

    def outcomes(self, checks: Sequence[Check]) -> list[Outcome]:
        """Return the outcome of each check that had a column to compare."""
        outcomes = (check.outcome(self.check_maxima[check.name]) for check in checks)
        return [outcome for outcome in outcomes if outcome is not None]

    def refuse_empty(self, run_label: str, wanted: WantedResults) -> None:
        """Refuse a run with no water or no results, given the totals of all its blocks.

        If gaps leave only some variables empty, the others are kept, with a warning.
        """
        if not self.counts["with_water"]:
            raise InputError(f"{run_label} has no wet cell; check the mask, fill values and flags")
        for label in wanted.range_labels:
            if not (self.counts[kind_within(label)] or self._has_only_gaps):
                raise InputError(
                    f"{run_label}: no column without a gap reaches the range of depths {label}; "
                    "leave that range out"
                )
        empty = self._empty_results(wanted)
        is_out_of_reach = wanted.to_reach and not self._has_only_gaps
        if empty and (is_out_of_reach or len(empty) == len(wanted.parts_by_result)):
            raise InputError(f"{run_label}: {self._why_empty(empty, wanted)}")

    @property
    def _has_only_gaps(self) -> bool:
        return self.counts["columns_with_gaps"] == self.counts["wet_columns"]

    def _empty_results(self, wanted: WantedResults) -> list[str]:
        return [name for name in wanted.parts_by_result if not self.counts[f"finite {name}"]]

    def _why_empty(self, empty: list[str], wanted: WantedResults) -> str:
        """Return a sentence, without its full stop, that names some empty results and the cause."""
        if self._has_only_gaps:
            cause = (
                "every column has a gap in its water, its layers, its surface or its load, or "
                "lacks its lower levels; check those, and their fill values and valid ranges"
            )
        elif wanted.to_reach and set(empty).isdisjoint(GROUPS["geostrophic_velocity"]):
            cause = f"no column without a gap reaches {wanted.to_reach}; name a shallower one"
        elif wanted.to_reach:
            cause = f"no column and its neighbours, away from the equator, reach {wanted.to_reach}"
        else:
            cause = "no column has the values that it takes; check the fill values and the flags"
        return f"there is no finite value of {in_words(empty)}, because {cause}"

    def warnings_of_part(
        self, checks: Sequence[Check], wanted: WantedResults, where: str = ""
    ) -> Warnings:
        """Yield the warnings that hold whatever other blocks show. `where` names the part."""
        for kind, text in warnings_of_counts(self.counts, where):
            if kind not in DOUBTS:
                yield kind, text
            elif named := wanted.named_by(DOUBTS[kind]):
                yield kind, f"{text} {named}"
        for outcome in self.outcomes(checks):
            if not outcome.passed:
                named = wanted.named_by(outcome.doubt) if outcome.doubt else ""
                yield outcome.name, f"{outcome.warning} {named}".rstrip()

    def warnings_of_coverage(self, start: "Totals", time_ndim: int, where: str = "") -> Warnings:
        """Yield a warning if a mean covers different areas here and in `start`'s first record."""
        first_record, time_axes = (slice(1),) * time_ndim, tuple(range(time_ndim))
        for name, rows in self.area_sums.items():
            area = AreaSums.of(rows).area_of_mean
            first_area = AreaSums.of(start.area_sums[name]).area_of_mean[first_record]
            largest = np.fmax.reduce(np.fmax(area, first_area), time_axes)
            least = np.fmin.reduce(np.fmin(area, first_area), time_axes)
            with np.errstate(invalid="ignore", divide="ignore"):
                change = (largest - least) / largest
            if (change > _AREA_ROUND_OFF).any():
                text = (
                    f"The area that {name} covers changes between records{where}, by up to "
                    f"{100 * np.nanmax(change):.3g}%, so a part of its change may be of that "
                    f"alone; see {coverage_name(name)}."
                )
                yield "coverage", text
                return

    def warnings_of_run(
        self, checks: Sequence[Check], time_ndim: int, wanted: WantedResults
    ) -> Warnings:
        """Yield every warning, given that these are the totals of all of a run's blocks."""
        yield from self.warnings_of_part(checks, wanted)
        yield from self.warnings_of_coverage(self, time_ndim)
        if empty := self._empty_results(wanted):
            yield "empty", f"Among the results, {self._why_empty(empty, wanted)}."
        # If every column has a gap, that is why a check has nothing to compare.
        if not self._has_only_gaps:
            compared = {outcome.name for outcome in self.outcomes(checks)}
            for name in (check.variable_name for check in checks if check.name not in compared):
                text = f"{name!r} is missing wherever there is water, so it checks nothing."
                yield f"missing {name}", text
