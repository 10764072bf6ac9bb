"""Finds the simplest faults that leave a field's residual as small as a clean run's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from ..._core import Array
from ..._ocean.density.fields import QUANTITIES
from ..compare.cells import Cells
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis
from ..compare.tolerances import ANY_GROUP, MOST_ATYPICAL
from .faults import KINDS_OF_FAULT, PLAIN_COST, Fault, with_faults
from .regression import ESTIMATE_MARGIN, estimate_linear, estimate_numbers, lacks_coefficients

# Where the check is inexact, a fault is believed only if it shrinks the typical error many times.
LEAST_IMPROVEMENT = 3  # For a field that is out of bounds
_CLEAR_IMPROVEMENT = 5  # For one that is within them, or for a second fault
_VAST_IMPROVEMENT = 100  # Where the error that remains is above _SMALL_ERROR
_SMALL_ERROR = 1e-6  # Relative to the field's scale
_ALIKE = 1.5  # Residuals within this ratio do not choose between two explanations
_LEAST_FACTOR = 5e-4  # A smaller factor means no pressure at all, which is another fault
_ENOUGH_EXACT = 16  # With this many exact cells, the inexact ones are left out of the search
_NEARLY = 4  # A hypothesis within this many tolerances gets its own tolerance worked out
_PROBE_MARGIN = 3.0  # A number that is estimated from the probe alone is this much rougher
_PROBE = 64  # Cells on which every explanation is tried first
_SEARCHED = 4096  # Cells on which those that pass are judged


@dataclass(frozen=True)
class Explanation:
    """Some faults, and the hypothesis that has them."""

    start: Hypothesis
    faults: tuple[Fault, ...]
    hypothesis: Hypothesis
    remaining_error: float  # The typical residual that it leaves
    is_partial: bool = False  # Whether it leaves a small error that no fault accounts for

    @property
    def cost(self) -> float:
        """How much it assumes."""
        return sum(fault.cost for fault in self.faults)

    @property
    def codes(self) -> frozenset[str]:
        """The findings that it would give."""
        return frozenset(fault.code for fault in self.faults)


def _thinned(cells: Cells, most: int) -> Cells:
    """Return the worst cells, and as many whole columns of the sample as make up `most`."""
    columns = np.unique(cells.column[cells.in_sample])
    step = -(-int(cells.in_sample.sum()) // most)
    return (
        cells if step < 2 else cells.take(~cells.in_sample | np.isin(cells.column, columns[::step]))
    )


class _Search:
    """The faults of one field, starting from one faultless hypothesis."""

    def __init__(self, whole: Comparison) -> None:
        use, exact = whole.known, whole.known & ~whole.inexact
        self.exact = bool(exact.sum() >= min(_ENOUGH_EXACT, max(use.sum(), 1)))
        cells = _thinned(whole.cells.take(exact if self.exact else use), _SEARCHED)
        self.base = replace(whole, cells=cells)
        spread = np.random.default_rng(0).permutation(np.flatnonzero(cells.in_sample))[:_PROBE]
        worst = np.flatnonzero(~cells.in_sample)[: 4 if len(spread) > 16 else None]
        self.probe = replace(whole, cells=cells.take(np.r_[spread, worst]).outside_sample())
        self.faults = [f for kind in KINDS_OF_FAULT for f in kind(self.base)] if len(cells) else []
        self.least_error = self.base.typical_error  # Of any hypothesis that would be no fault
        self.to_beat = self.median_residual(whole.hypothesis) if len(cells) else 0.0

    def _residual(self, hypothesis: Hypothesis) -> Array:
        field, cells = self.probe.field, self.probe.cells
        return hypothesis.found(field, cells) - hypothesis.predict(field, cells)

    def median_residual(self, hypothesis: Hypothesis) -> float:
        """Return the median residual of a hypothesis on the probe."""
        return float(np.median(np.nan_to_num(abs(self._residual(hypothesis)), nan=np.inf)))

    @staticmethod
    def _estimated(on: Comparison, start: Hypothesis, faults: Sequence[Fault]) -> Hypothesis | None:
        free = [fault.free for fault in faults if fault.free]
        if lacks_coefficients(start) and any("equation" in fault.changes for fault in faults):
            return estimate_linear(on, start)
        return estimate_numbers(on, start, free) if free else start

    def _is_promising(self, hypothesis: Hypothesis) -> bool:
        """Return whether it may hold, by the probe. Most fail, so cheap tests come first."""
        probe, residual = self.probe, self._residual(hypothesis)
        halved = 2 * np.count_nonzero(abs(residual) < self.to_beat / 2) > len(residual)
        if self.exact:
            is_near = (abs(residual) <= _NEARLY * probe.typical_bounds[1]).all()
            if not (halved or is_near or hypothesis.single_precision):
                return False
            lenient = replace(hypothesis, tolerance_factor=_PROBE_MARGIN)
            return replace(probe, hypothesis=lenient).agrees
        # With a lagged pressure, the true fault may not shrink the raw residual at all.
        if not halved and not (
            probe.lag.any() and np.median(abs(residual)) < _ALIKE * self.to_beat
        ):
            return False
        low, high = probe.bounds(ANY_GROUP._replace(lag=1.0))
        return bool(
            np.count_nonzero((residual < -low) | (residual > high)) < MOST_ATYPICAL * len(residual)
        )

    def _holds(self, hypothesis: Hypothesis) -> Comparison | None:
        after = replace(self.base, hypothesis=hypothesis)
        # A linear equation must hold exactly, even in a mean.
        linear = (
            lacks_coefficients(hypothesis) and not (abs(after.residual) <= after.tolerance).all()
        )
        return after if after.agrees and not linear else None

    def try_faults(self, faults: tuple[Fault, ...]) -> Explanation | None:
        """Return the explanation that some faults give, if it holds and needs each free number."""
        base = self.base
        hypothesis = self._estimated(self.probe, with_faults(base.hypothesis, *faults), faults)
        if hypothesis is None or not self._is_promising(hypothesis):
            return None
        hypothesis = self._estimated(base, hypothesis, faults)
        if hypothesis is None or (after := self._holds(hypothesis)) is None:
            return None
        if hypothesis.p_factor < _LEAST_FACTOR and (
            any(f.free == "p_factor" for f in faults)
            or self._holds(replace(hypothesis, p_factor=0))
        ):
            return None
        for fault in (fault for fault in faults if fault.free):
            others = [other for other in faults if other is not fault]
            start = replace(with_faults(base.hypothesis, *others), tolerance_factor=ESTIMATE_MARGIN)
            if (without := self._estimated(base, start, others)) and self._holds(without):
                return None
        # Near the surface the bounds of a mean are so wide that much could pass them by chance.
        small = _SMALL_ERROR * QUANTITIES[base.field.meaning.quantity].scale
        clean = after.typical_error < max(small, np.median(after.tolerance))
        if (
            not self.exact
            and after.typical_error * (LEAST_IMPROVEMENT if clean else _VAST_IMPROVEMENT)
            > self.least_error
        ):
            return None
        return Explanation(base.hypothesis, faults, hypothesis, after.typical_error)

    def of_size(self, size: int, skip: frozenset[str]) -> Iterator[Explanation]:
        """Yield the explanations that have `size` faults. The equations in `skip` are no fault."""
        faults = [
            f
            for f in self.faults
            if (f.code not in ("other_fit", "other_eos") or f.changes["equation"].name not in skip)
            and (size < 3 or f.is_of_triple)
        ]
        for chosen in combinations(faults, size):
            families = [name for fault in chosen for name in (fault.family or fault.code).split()]
            changed = [key for fault in chosen for key in fault.changes]
            simple = size == 1 or max(fault.cost for fault in chosen) < 2 * PLAIN_COST
            if simple and len({*families}) == len(families) and len({*changed}) == len(changed):
                found = self.try_faults(chosen)
                if found:
                    yield found

    def partial(self) -> Iterator[Explanation]:
        """Yield the plain faults that account for nearly all of the error."""
        base, scale = self.base, QUANTITIES[self.base.field.meaning.quantity].scale
        for fault in self.faults if self.exact else ():
            # Any equation is close to some other, so being close does not show which it is.
            if fault.cost == PLAIN_COST and "equation" not in fault.changes:
                after = replace(base, hypothesis=with_faults(base.hypothesis, fault))
                if is_nearly_explained(abs(base.residual).max(), abs(after.residual).max(), scale):
                    found = base.hypothesis, (fault,), after.hypothesis, after.typical_error
                    yield Explanation(*found, is_partial=True)


def is_nearly_explained(before: float, after: float, scale: float) -> bool:
    """Return whether a fault leaves little of an error, and no more than equations differ by."""
    return _VAST_IMPROVEMENT * after < before and after < _SMALL_ERROR * scale


def explain_partly(bases: Sequence[Comparison]) -> list[Explanation]:
    """Return the faults that account for nearly all of a field's error, the best first."""
    found = [x for base in bases for x in _Search(base).partial()]
    found.sort(key=lambda x: x.remaining_error)
    return [x for x in found if x.remaining_error <= LEAST_IMPROVEMENT * found[0].remaining_error]


def explain(bases: Sequence[Comparison], skip: frozenset[str] = frozenset()) -> list[Explanation]:
    """Return the best explanation of a field, then those that the data cannot tell from it.

    Each of `bases` compares the field with one of the hypotheses that would be no fault.
    """
    searches = [_Search(base) for base in bases]
    least_error = min(search.least_error for search in searches)
    for search in searches:
        search.least_error = least_error
    singles = [found for search in searches for found in search.of_size(1, skip)]
    exact = all(search.exact for search in searches)
    if exact and any(found.cost < 2 * PLAIN_COST for found in singles):
        return _cheapest(singles)
    if any(search.base.agrees for search in searches):
        # Nothing is out of bounds, so only a fault that has no free number can be believed.
        least = min(search.base.typical_error for search in searches if search.base.agrees)
        clear = (x for x in singles if _CLEAR_IMPROVEMENT * x.remaining_error < least)
        return [] if exact else _closest([x for x in clear if x.cost == PLAIN_COST])
    for search in searches if not exact else ():
        search.to_beat = min(
            [search.to_beat, *(search.median_residual(x.hypothesis) for x in singles)]
        )
    pairs = [found for search in searches for found in search.of_size(2, skip)]
    triples = (found for search in searches for found in search.of_size(3, skip))
    if exact:
        best = _cheapest(singles + pairs)
        is_plain = best and not any(fault.free for fault in best[0].faults)
        return best if is_plain else list(triples) or best
    believed = singles
    for more in (pairs, triples):
        least = min((found.remaining_error for found in believed), default=np.inf)
        believed = believed + [x for x in more if _CLEAR_IMPROVEMENT * x.remaining_error < least]
    return _closest(believed)


def _cheapest(found: list[Explanation]) -> list[Explanation]:
    return [x for x in found if x.cost == min(y.cost for y in found)]


def _closest(found: list[Explanation]) -> list[Explanation]:
    def score(explanation: Explanation) -> float:
        return float(explanation.remaining_error * 2**explanation.cost)

    best = min(map(score, found), default=0.0)
    return [x for x in found if score(x) <= _ALIKE * best]
