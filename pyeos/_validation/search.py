"""Finds the simplest faults that leave a field's residual as small as a clean run's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from .._core.arrays.containers import Array
from .._ocean.fields import QUANTITIES
from .cells import Cells
from .comparison import ANY_GROUP, Comparison
from .faults import KINDS_OF_FAULT, Fault, with_faults
from .hypothesis import Hypothesis
from .regression import FITTED_SLACK, fit_linear, fit_numbers, is_unfitted

SHARPER = 3  # How many times a fault must shrink an inexact residual that is out of bounds
_MUCH_SHARPER = 5  # And one that is within them
_ALIKE = 1.5  # Residuals within this ratio do not choose between two explanations
_CLEAN = 1e-6  # A typical residual that is plainly small, relative to the scale
_LEAST_FACTOR = 5e-4  # Of pressure. Less is no pressure, which is another fault
_PROBE = 64  # Cells on which every explanation is tried first
_SEARCHED = 4096  # Cells on which those that pass are judged


@dataclass(frozen=True)
class Explanation:
    """Some faults, and the hypothesis that has them."""

    baseline: Hypothesis
    faults: tuple[Fault, ...]
    hypothesis: Hypothesis
    left: float  # The typical residual that it leaves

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
    columns = np.unique(cells.column[cells.drawn])
    step = -(-int(cells.drawn.sum()) // most)
    return cells if step < 2 else cells.take(~cells.drawn | np.isin(cells.column, columns[::step]))


class _Search:
    """The faults of one field, starting from one baseline."""

    def __init__(self, whole: Comparison) -> None:
        use, exact = whole.known, whole.known & ~whole.inexact
        self.exact = bool(exact.sum() >= min(16, max(use.sum(), 1)))  # If so, those alone decide
        cells = _thinned(whole.cells.take(exact if self.exact else use), _SEARCHED)
        self.base = replace(whole, cells=cells)
        spread = np.random.default_rng(0).permutation(np.flatnonzero(cells.drawn))[:_PROBE]
        worst = np.flatnonzero(~cells.drawn)[: 4 if len(spread) > 16 else None]
        self.probe = replace(whole, cells=cells.take(np.r_[spread, worst]).undrawn())
        self.faults = [f for kind in KINDS_OF_FAULT for f in kind(self.base)] if len(cells) else []
        self.to_beat = self.median_left(whole.hypothesis) if len(cells) else 0.0

    def _left(self, hypothesis: Hypothesis) -> Array:
        field, cells = self.probe.field, self.probe.cells
        return hypothesis.found(field, cells) - hypothesis.predict(field, cells)

    def median_left(self, hypothesis: Hypothesis) -> float:
        """Return the median residual of a hypothesis on the probe."""
        return float(np.median(np.nan_to_num(abs(self._left(hypothesis)), nan=np.inf)))

    @staticmethod
    def _fitted(on: Comparison, start: Hypothesis, faults: Sequence[Fault]) -> Hypothesis | None:
        free = [fault.free for fault in faults if fault.free]
        if is_unfitted(start) and any("equation" in fault.changes for fault in faults):
            return fit_linear(on, start)
        return fit_numbers(on, start, free) if free else start

    def _is_promising(self, hypothesis: Hypothesis) -> bool:
        """Return whether it may hold, by the probe.

        Most do not, so the cheapest tests come first.
        """
        probe, left = self.probe, self._left(hypothesis)
        halved = 2 * np.count_nonzero(abs(left) < self.to_beat / 2) > len(left)
        if self.exact:
            near = halved or hypothesis.single_precision or (abs(left) <= 4 * probe.room[1]).all()
            return bool(near) and replace(probe, hypothesis=replace(hypothesis, slack=3.0)).agrees
        # What a lag leaves may be more than the fault was.
        if not halved and not (probe.lag.any() and np.median(abs(left)) < 1.5 * self.to_beat):
            return False
        low, high = probe.bounds(ANY_GROUP._replace(lag=1.0))
        return bool(3 * np.count_nonzero((left < -low) | (left > high)) < len(left))

    def _holds(self, hypothesis: Hypothesis) -> Comparison | None:
        after = replace(self.base, hypothesis=hypothesis)
        # The mean of a linear function is that function of the mean.
        linear = is_unfitted(hypothesis) and not (abs(after.residual) <= after.tolerance).all()
        return after if after.agrees and not linear else None

    def attempt(self, faults: tuple[Fault, ...]) -> Explanation | None:
        """Return the explanation that some faults give, if it holds and needs each free number."""
        base = self.base
        hypothesis = self._fitted(self.probe, with_faults(base.hypothesis, *faults), faults)
        if hypothesis is None or not self._is_promising(hypothesis):
            return None
        hypothesis = self._fitted(base, hypothesis, faults)
        if hypothesis is None or (after := self._holds(hypothesis)) is None:
            return None
        if (
            any(fault.free == "p_factor" for fault in faults)
            and hypothesis.p_factor < _LEAST_FACTOR
        ):
            return None
        for fault in (fault for fault in faults if fault.free):
            others = [other for other in faults if other is not fault]
            start = replace(with_faults(base.hypothesis, *others), slack=FITTED_SLACK)
            if (without := self._fitted(base, start, others)) and self._holds(without):
                return None
        # Near the surface the bounds of a mean are so wide that much could pass them by chance.
        clean = after.typical < _CLEAN * QUANTITIES[base.field.meaning.quantity].scale
        if not self.exact and after.typical * (SHARPER if clean else 100) > base.typical:
            return None
        return Explanation(base.hypothesis, faults, hypothesis, after.typical)

    def of_size(self, size: int, skip: frozenset[str]) -> Iterator[Explanation]:
        """Yield the explanations that have so many faults.

        `skip` names equations that are no fault.
        """
        faults = [
            f
            for f in self.faults
            if "equation" not in f.changes or f.changes["equation"].name not in skip
        ]
        for chosen in combinations(faults, size):
            families = [name for fault in chosen for name in (fault.family or fault.code).split()]
            changed = [key for fault in chosen for key in fault.changes]
            simple = size == 1 or max(fault.cost for fault in chosen) < 2
            if simple and len({*families}) == len(families) and len({*changed}) == len(changed):
                found = self.attempt(chosen)
                if found:
                    yield found


def explain(bases: Sequence[Comparison], skip: frozenset[str] = frozenset()) -> list[Explanation]:
    """Return the best explanation of a field, then those that the data cannot tell from it.

    Each of `bases` compares the field with one of the hypotheses that would be no fault.
    """
    searches = [_Search(base) for base in bases]
    singles = [found for search in searches for found in search.of_size(1, skip)]
    exact = all(search.exact for search in searches)
    if exact and any(found.cost < 2 for found in singles):
        return _cheapest(singles)
    if any(search.base.agrees for search in searches):
        # Nothing is out of bounds, so only a fault that has no free number can be believed.
        least = min(search.base.typical for search in searches if search.base.agrees)
        return (
            []
            if exact
            else _sharpest([x for x in singles if x.cost == 1 and _MUCH_SHARPER * x.left < least])
        )
    for search in searches if not exact else ():
        search.to_beat = min([search.to_beat, *(search.median_left(x.hypothesis) for x in singles)])
    pairs = [found for search in searches for found in search.of_size(2, skip)]
    if exact:
        return _cheapest(singles + pairs)
    least = min((found.left for found in singles), default=np.inf)
    return _sharpest(singles + [found for found in pairs if _MUCH_SHARPER * found.left < least])


def _cheapest(found: list[Explanation]) -> list[Explanation]:
    return [x for x in found if x.cost == min(y.cost for y in found)]


def _sharpest(found: list[Explanation]) -> list[Explanation]:
    def score(explanation: Explanation) -> float:
        return float(explanation.left * 2**explanation.cost)

    best = min(map(score, found), default=0.0)
    return [x for x in found if score(x) <= _ALIKE * best]
