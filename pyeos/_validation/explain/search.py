"""Finds the simplest faults that leave a field's residual as small as that of a sound run.

Problem. A field disagrees with a faultless hypothesis, or is too inexact to be sure of. `faults.py`
offers many faults, and a run may have more than one. We want the set of faults that assumes least
and accounts for the residual, and also any other sets that the data cannot tell from it. To name a
false cause is worse than to name none.

Method. Sets of faults are enumerated: single faults, then pairs, then the common triple of a wrong
temperature, a wrong salinity and depth as dbar. Each set goes through these steps, cheapest first:

1. Its free numbers, such as an offset, are estimated on a probe of a few dozen cells. The set is
   dropped unless it roughly fits the probe, and most sets end here.
2. The numbers are estimated again on a few thousand cells, which must agree with the result.
3. The set is dropped if it also holds without one of its faults that has a free number.
4. If the cells are inexact, the set must shrink the typical error many times, because wide bounds
   could let it pass by chance.

Among the sets that remain, exact data choose the lowest cost. Inexact data choose the smallest
error, with a penalty for cost. If no set holds, `explain_partly` looks for a single fault that
removes nearly all of the error.

The search sees only the sample and the worst cells. `diagnosis.py` confirms its results on the
whole run.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ..._core import Array
from ..._ocean.density.fields import QUANTITIES
from ..compare.cells import Cells
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis
from ..compare.tolerances import ANY_GROUP, CLEARLY_CLOSER, MAX_SHARE_OF_SAMPLE
from .faults import KINDS_OF_FAULT, PLAIN_COST, Fault, with_faults
from .regression import ESTIMATE_MARGIN, estimate_free_numbers, estimate_linear, lacks_coefficients

_SEARCHED_CELLS = 4096  # The sample is thinned to about this many cells.
_ENOUGH_EXACT_CELLS = 16  # With this many exact cells, the inexact cells are left out.

# Every set of faults is first tried on the probe, which has this many cells of the sample. It has a
# few of the worst cells too, or all of them if the sample is small.
_PROBE_CELLS = 64
_WORST_CELLS_IN_PROBE = 4
_SMALL_SAMPLE_CELLS = 16  # A sample of no more cells than this is small.
# A tolerance takes work, so on an exact probe it is worked out only for a hypothesis that halves
# most residuals, or leaves them all within this many tolerances of the faultless hypothesis.
_NEAR_IN_TOLERANCES = 4
_PROBE_MARGIN = 3.0  # A number that is estimated from the probe alone is this much rougher.
# With a lagged pressure, the true fault may not shrink the raw residual, and may grow it this much.
_MAX_GROWTH_UNDER_LAG = 1.5
# The probe has no whole columns from which to estimate a lag, so it allows for the whole lag.
_PROBE_UNCERTAINTY = ANY_GROUP._replace(share_of_lag=1.0)

# Where the check is inexact, a fault is believed only if it shrinks the typical error many times.
_MIN_IMPROVEMENT = 3  # This applies if the fault leaves a small error.
_MIN_IMPROVEMENT_IF_ERROR_REMAINS = 100  # This applies if the fault leaves a larger error.
_MIN_IMPROVEMENT_WITHIN_BOUNDS = 5  # This applies if the field passes even without the fault.
_MIN_IMPROVEMENT_OF_EXTRA_FAULT = 5  # A pair or a triple must beat fewer faults by this factor.
# An error is small if it is no more than sound equations differ by.
_SMALL_ERROR = 1e-6  # Relative to the field's scale
# A fault that does not hold exactly is still named if it shrinks the largest error this many times.
_MIN_PARTIAL_IMPROVEMENT = 100

_MIN_P_FACTOR = 5e-4  # A smaller factor means no pressure at all, which is another fault.
_COST_OF_PLAIN_PAIR = 2 * PLAIN_COST  # No set of several faults is cheaper.
_PENALTY_PER_COST = 2  # In inexact data, each unit of cost counts as this factor of error.
_ALIKE_SCORES = 1.5  # Penalised errors within this ratio do not choose between two explanations.

KindOfFault = Callable[[Comparison], Iterator[Fault]]


@dataclass(frozen=True)
class Explanation:
    """A set of faults that accounts for a field's residual."""

    faultless: Hypothesis  # The hypothesis from which the search started
    faults: tuple[Fault, ...]
    hypothesis: Hypothesis  # The hypothesis with the faults, and their free numbers estimated
    remaining_error: float  # The typical error under `hypothesis`
    is_partial: bool = False  # True if a small error remains, for which no fault accounts

    @property
    def cost(self) -> float:
        """How much the faults assume, together."""
        return sum(fault.cost for fault in self.faults)

    @property
    def codes(self) -> frozenset[str]:
        """The codes of the findings that the faults would give."""
        return frozenset(fault.code for fault in self.faults)

    @property
    def has_free_number(self) -> bool:
        """Whether the size of any of the faults was estimated from the data."""
        return any(fault.free_number for fault in self.faults)


def _thinned(cells: Cells) -> Cells:
    """Return the worst cells, and evenly spaced columns of the sample, up to _SEARCHED_CELLS."""
    columns = np.unique(cells.column[cells.in_sample])
    stride = -(-int(cells.in_sample.sum()) // _SEARCHED_CELLS)  # Rounded up
    if stride <= 1:
        return cells
    return cells.take(~cells.in_sample | np.isin(cells.column, columns[::stride]))


def searched_part(comparison: Comparison) -> Comparison:
    """Return a comparison on a few thousand of its cells, which are exact ones if enough are."""
    usable = comparison.has_numbers
    exact = usable & ~comparison.inexact
    # A few exact cells are enough if the comparison has no others.
    has_enough = exact.sum() >= min(_ENOUGH_EXACT_CELLS, max(usable.sum(), 1))
    cells = _thinned(comparison.cells.take(exact if has_enough else usable))
    return replace(comparison, cells=cells)


def _probe_cells(cells: Cells) -> Cells:
    """Return a few cells from all over the sample, and some of the worst cells."""
    shuffled = np.random.default_rng(seed=0).permutation(np.flatnonzero(cells.in_sample))
    sampled, worst = shuffled[:_PROBE_CELLS], np.flatnonzero(~cells.in_sample)
    if len(sampled) > _SMALL_SAMPLE_CELLS:
        worst = worst[:_WORST_CELLS_IN_PROBE]
    return cells.take(np.concatenate([sampled, worst])).marked_outside_sample()


def _with_estimates(
    comparison: Comparison, hypothesis: Hypothesis, faults: Sequence[Fault]
) -> Hypothesis | None:
    """Return a hypothesis with the free numbers of its faults fitted to a comparison's cells."""
    if lacks_coefficients(hypothesis) and any("equation" in fault.changes for fault in faults):
        return estimate_linear(comparison, hypothesis)
    names = [fault.free_number for fault in faults if fault.free_number]
    return estimate_free_numbers(comparison, hypothesis, names) if names else hypothesis


def _can_combine(faults: Sequence[Fault]) -> bool:
    """Return whether some faults may form a set.

    They must share no family and change no attribute twice. A linear equation of free coefficients,
    which costs more than a pair, must stand alone.
    """
    if len(faults) > 1 and max(fault.cost for fault in faults) >= _COST_OF_PLAIN_PAIR:
        return False
    families = [family for fault in faults for family in fault.families or (fault.code,)]
    attributes = [name for fault in faults for name in fault.changes]
    return len(set(families)) == len(families) and len(set(attributes)) == len(attributes)


class _Search:
    """The search for the faults of one field, starting from one faultless hypothesis."""

    def __init__(
        self, comparison: Comparison, kinds: Sequence[KindOfFault] = KINDS_OF_FAULT
    ) -> None:
        self.base = searched_part(comparison)
        cells = self.base.cells
        self.is_exact = bool(len(cells)) and not self.base.inexact.any()
        self.probe = replace(comparison, cells=_probe_cells(cells))
        # `explain` lowers these two: to the best of all the faultless hypotheses, and to the best
        # of the single faults.
        self.faultless_error = self.base.typical_error
        self.probe_error_to_beat = 0.0
        self.faults: list[Fault] = []
        if len(cells):
            self.probe_error_to_beat = self.probe_error(comparison.hypothesis)
            self.faults = [fault for kind in kinds for fault in kind(self.base)]

    def _probe_residual(self, hypothesis: Hypothesis) -> Array:
        return hypothesis.residual(self.probe.field, self.probe.cells)

    def probe_error(self, hypothesis: Hypothesis) -> float:
        """Return the median size of a hypothesis's residual on the probe."""
        return float(np.median(np.nan_to_num(abs(self._probe_residual(hypothesis)), nan=np.inf)))

    def _fits_probe(self, hypothesis: Hypothesis) -> bool:
        """Return whether a hypothesis roughly fits the probe. The cheap tests come first."""
        probe, residual = self.probe, self._probe_residual(hypothesis)
        halved_count = np.count_nonzero(abs(residual) < self.probe_error_to_beat / 2)
        halves_most = 2 * halved_count > len(residual)
        if self.is_exact:
            is_near = (abs(residual) <= _NEAR_IN_TOLERANCES * probe.typical_bounds.above).all()
            # Single precision widens the tolerance, and leaves the residual as it is.
            if not (halves_most or is_near or hypothesis.single_precision):
                return False
            lenient = replace(hypothesis, tolerance_factor=_PROBE_MARGIN)
            return replace(probe, hypothesis=lenient).agrees
        if not halves_most:
            largest_median = _MAX_GROWTH_UNDER_LAG * self.probe_error_to_beat
            if not (probe.lag.any() and np.median(abs(residual)) < largest_median):
                return False
        below, above = probe.bounds(_PROBE_UNCERTAINTY)
        beyond_count = np.count_nonzero((residual < -below) | (residual > above))
        return bool(beyond_count < MAX_SHARE_OF_SAMPLE * len(residual))

    def _comparison_if_holds(self, hypothesis: Hypothesis) -> Comparison | None:
        """Return a hypothesis's comparison on the searched cells, or None if they contradict it."""
        after = replace(self.base, hypothesis=hypothesis)
        # A linear equation has no curvature to bias a mean, so a fitted one must hold exactly.
        if lacks_coefficients(hypothesis) and not (abs(after.residual) <= after.tolerance).all():
            return None
        return after if after.agrees else None

    def _has_no_pressure(self, hypothesis: Hypothesis, faults: Sequence[Fault]) -> bool:
        """Return whether a tiny factor of pressure only stands in for a pressure of zero."""
        return abs(hypothesis.p_factor) < _MIN_P_FACTOR and (
            any(fault.free_number == "p_factor" for fault in faults)
            or self._comparison_if_holds(replace(hypothesis, p_factor=0)) is not None
        )

    def _holds_without(self, fault: Fault, faults: Sequence[Fault]) -> bool:
        """Return whether the other faults of a set hold without one, given the same margin."""
        remaining_faults = [other for other in faults if other is not fault]
        reduced = with_faults(self.base.hypothesis, *remaining_faults)
        reduced = replace(reduced, tolerance_factor=ESTIMATE_MARGIN)
        estimated = _with_estimates(self.base, reduced, remaining_faults)
        return estimated is not None and self._comparison_if_holds(estimated) is not None

    def _improves_too_little(self, after: Comparison) -> bool:
        """Return whether a hypothesis shrinks the error of inexact cells too little to be believed.

        Near the surface the bounds of a time mean are so wide that much could pass them by chance.
        """
        small_error = _SMALL_ERROR * QUANTITIES[after.field.meaning.quantity].scale
        leaves_small_error = after.typical_error < max(small_error, np.median(after.tolerance))
        needed = _MIN_IMPROVEMENT if leaves_small_error else _MIN_IMPROVEMENT_IF_ERROR_REMAINS
        return after.typical_error * needed > self.faultless_error

    def _try(self, faults: tuple[Fault, ...]) -> Explanation | None:
        """Return the explanation that a set of faults gives, if it passes the four steps."""
        faultless = self.base.hypothesis
        rough = _with_estimates(self.probe, with_faults(faultless, *faults), faults)
        if rough is None or not self._fits_probe(rough):
            return None
        hypothesis = _with_estimates(self.base, rough, faults)
        if hypothesis is None or (after := self._comparison_if_holds(hypothesis)) is None:
            return None
        if self._has_no_pressure(hypothesis, faults):
            return None
        if any(self._holds_without(fault, faults) for fault in faults if fault.free_number):
            return None
        if not self.is_exact and self._improves_too_little(after):
            return None
        return Explanation(faultless, faults, hypothesis, after.typical_error)

    def explanations(self, size: int, allowed_equations: frozenset[str]) -> Iterator[Explanation]:
        """Yield the explanations that have `size` faults. An allowed equation is no fault."""

        def is_allowed(fault: Fault) -> bool:
            is_other_equation = fault.code in ("other_fit", "other_eos")
            return is_other_equation and fault.changes["equation"].name in allowed_equations

        faults = [fault for fault in self.faults if not is_allowed(fault)]
        if size > 2:
            faults = [fault for fault in faults if fault.is_in_common_triple]
        for chosen in combinations(faults, size):
            if _can_combine(chosen) and (explanation := self._try(chosen)):
                yield explanation

    def partial_explanations(self) -> Iterator[Explanation]:
        """Yield the plain single faults that account for nearly all of the error of exact cells."""
        if not self.is_exact:
            return
        base, scale = self.base, QUANTITIES[self.base.field.meaning.quantity].scale
        for fault in self.faults:
            # Every equation is close to some other, so being close does not show which was used.
            if fault.cost == PLAIN_COST and "equation" not in fault.changes:
                after = replace(base, hypothesis=with_faults(base.hypothesis, fault))
                if is_nearly_explained(abs(base.residual).max(), abs(after.residual).max(), scale):
                    yield Explanation(
                        faultless=base.hypothesis,
                        faults=(fault,),
                        hypothesis=after.hypothesis,
                        remaining_error=after.typical_error,
                        is_partial=True,
                    )


def is_nearly_explained(error_before: float, error_after: float, scale: float) -> bool:
    """Return whether a fault leaves little of an error, and no more than equations differ by."""
    is_much_smaller = _MIN_PARTIAL_IMPROVEMENT * error_after < error_before
    return is_much_smaller and error_after < _SMALL_ERROR * scale


def explain_singly(base: Comparison, kinds: Sequence[KindOfFault]) -> list[Explanation]:
    """Return every single fault of some kinds that accounts for a field."""
    return list(_Search(base, kinds).explanations(size=1, allowed_equations=frozenset()))


def explain_partly(bases: Sequence[Comparison]) -> list[Explanation]:
    """Return the single faults that account for nearly all of a field's error, the best first."""
    partial = [x for base in bases for x in _Search(base).partial_explanations()]
    partial.sort(key=lambda explanation: explanation.remaining_error)
    return [x for x in partial if x.remaining_error <= CLEARLY_CLOSER * partial[0].remaining_error]


def explain(
    bases: Sequence[Comparison], allowed_equations: frozenset[str] = frozenset()
) -> list[Explanation]:
    """Return the best explanations of a field, between which the data cannot choose.

    Each of `bases` compares the field with one faultless hypothesis, and the result keeps their
    order. To have used one of the `allowed_equations` is no fault.
    """
    searches = [_Search(base) for base in bases]
    faultless_error = min(search.faultless_error for search in searches)
    for search in searches:
        search.faultless_error = faultless_error
    is_exact = all(search.is_exact for search in searches)

    def explanations(size: int) -> list[Explanation]:
        return [x for search in searches for x in search.explanations(size, allowed_equations)]

    singles = explanations(size=1)
    if is_exact and any(single.cost < _COST_OF_PLAIN_PAIR for single in singles):
        return _cheapest(singles)

    if agreeing := [search.base for search in searches if search.base.agrees]:
        if is_exact:
            return []
        # Nothing is out of bounds, so only a fault that has no free number can be believed.
        plain = [single for single in singles if single.cost == PLAIN_COST]
        least_error = min(base.typical_error for base in agreeing)
        return _closest(_improving(plain, least_error, _MIN_IMPROVEMENT_WITHIN_BOUNDS))

    if is_exact:
        best = _cheapest(singles + explanations(size=2))
        if best and not best[0].has_free_number:
            return best
        # A free number can bend to the data, so the common triple is preferred if it holds.
        return explanations(size=3) or best

    for search in searches:
        single_errors = (search.probe_error(single.hypothesis) for single in singles)
        search.probe_error_to_beat = min([search.probe_error_to_beat, *single_errors])
    believed = singles
    for size in (2, 3):
        least_error = min((x.remaining_error for x in believed), default=np.inf)
        larger_sets = explanations(size)
        believed = believed + _improving(larger_sets, least_error, _MIN_IMPROVEMENT_OF_EXTRA_FAULT)
    return _closest(believed)


def _improving(explanations: list[Explanation], error: float, times: float) -> list[Explanation]:
    """Return the explanations that shrink an error more than so many times."""
    return [x for x in explanations if times * x.remaining_error < error]


def _cheapest(explanations: list[Explanation]) -> list[Explanation]:
    lowest_cost = min((x.cost for x in explanations), default=0.0)
    return [x for x in explanations if x.cost == lowest_cost]


def _closest(explanations: list[Explanation]) -> list[Explanation]:
    """Return the explanations whose error, with a penalty for cost, is about the smallest."""

    def score(explanation: Explanation) -> float:
        return float(explanation.remaining_error * _PENALTY_PER_COST**explanation.cost)

    best_score = min(map(score, explanations), default=0.0)
    return [x for x in explanations if score(x) <= _ALIKE_SCORES * best_score]
