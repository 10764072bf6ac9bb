"""Judges slips in the last digits of a coefficient, by the real round-off of a float64 density.

Problem. A tolerance must hold for the worst cell of any model, so it is some twenty times the
typical round-off. Within it, several terms can imitate a small slip, or an error that is no slip of
a term at all. The real round-off is a sharper yardstick, but it is not all noise: a model's code
has its constants rounded in its own way, and that smooth error could favour the wrong term.

Method. The slips are so small that their effect is linear, so no candidate adds round-off of its
own, and the sound density is summed in the widest floats that the machine has. The noise is what no
combination of the terms can fit. Each coefficient may also be off by a few roundings, as a random
error beside the noise, so the few patterns that this could cause are weighed down.

Slips hold only if they leave noise alone: no combination of terms may fit what is left better than
it would fit random numbers.

The odds of a single slip are its likelihood times the chance of such a change to its coefficient,
from `typos`. That chance is far greater if the estimate is a typo within its error, and the same
sum counts how easily a rival meets a typo by accident. Only slips with hopeless odds are dropped.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...._core import Array
from ...._ocean.density.fields import QUANTITIES
from ...compare.comparison import Comparison
from ...compare.tolerances import round_off
from .fitter import Fitter, FoundSlip, usable_part
from .typos import chance_of_change

_MAX_LINEAR_EFFECT = 1e-10  # The square of this relative effect is far below float64's round-off.
# Rounded or converted inputs leave errors that are no noise. So slips are judged here only where
# float64 arithmetic alone makes up this share of the tolerance.
_MIN_SHARE_OF_ARITHMETIC = 0.9
_MIN_CELLS = 256  # Fewer cells do not show whether what is left is noise.
_MAX_CELLS = 1 << 14
_ERROR_OF_CONSTANTS = 4 * 2.0**-53  # This is relative. Code may scale or combine its coefficients.
_MIN_INDEPENDENT_SHARE = 1e-12  # A weaker combination of the terms is only their round-off.
_MAX_DEVIATIONS = 6  # The chi-squared of noise is within this many standard deviations of its mean.
# A slip that has no free size is about as likely as a wrong sign of one coefficient.
_CHANCE_OF_FIXED_SLIP = 0.05
_HOPELESS_ODDS = 1000


def _is_in_last_digits(base: Comparison) -> bool:
    """Return whether a density has a tiny error, and no noise but that of float64 arithmetic."""
    if not QUANTITIES[base.field.meaning.quantity].is_density or base.hypothesis.single_precision:
        return False
    from_arithmetic = round_off(base.field, base.hypothesis) * abs(base.expected)
    is_tiny = abs(base.residual) < _MAX_LINEAR_EFFECT * abs(base.expected)
    return bool(np.all(is_tiny & (from_arithmetic > _MIN_SHARE_OF_ARITHMETIC * base.tolerance)))


def _patterns(rows: Array) -> tuple[Array, Array]:
    """Return the orthonormal patterns that some rows span, and how strong each is in them."""
    _, strengths, patterns = np.linalg.svd(rows, full_matrices=False)
    is_real = strengths > _MIN_INDEPENDENT_SHARE * strengths[0]
    return patterns[is_real], strengths[is_real]


class LastDigits:
    """A tiny residual and the slopes of some candidates, in units of the real noise.

    The candidates are the slip of every coefficient, and some `others`. Each is known by its index.
    """

    def __init__(self, fitter: Fitter, others: Iterable[int]) -> None:
        self._candidates = fitter.candidates
        indices = np.union1d(np.flatnonzero(fitter.is_free), list(others))
        slopes, residual = fitter.slopes({}, indices.tolist()), fitter.precise_residual()
        has_effect = slopes.any(axis=1)
        indices, slopes = indices[has_effect], slopes[has_effect]

        spanned, _ = _patterns(slopes / np.linalg.norm(slopes, axis=1, keepdims=True))
        unfitted = residual - spanned @ residual @ spanned
        noise = np.sqrt(unfitted @ unfitted / (len(residual) - len(spanned)))
        self._patterns, strengths = _patterns(slopes[fitter.is_free[indices]])
        shares_dropped = 1 - noise / np.hypot(noise, _ERROR_OF_CONSTANTS * strengths)

        def whitened(values: Array) -> Array:
            dropped = (values @ self._patterns.T * shares_dropped) @ self._patterns
            return np.asarray((values - dropped) / noise)

        self._slopes: dict[int, Array] = dict(zip(indices.tolist(), whitened(slopes), strict=True))
        self._residual = whitened(residual)

    @classmethod
    def of(cls, part: Comparison, whole: Comparison, others: Iterable[int]) -> "LastDigits | None":
        """Return the last digits of a whole comparison, if its error and its part's are in them."""
        if not _is_in_last_digits(part):
            return None
        # The worst cells are left out, because they were chosen for their noise too.
        cells = whole.cells.take(whole.cells.in_sample & ~whole.inexact)
        sample = usable_part(replace(whole, cells=cells))
        if sample is None or len(sample.cells) < _MIN_CELLS or not _is_in_last_digits(sample):
            return None
        return cls(Fitter(sample, _MAX_CELLS), others)

    def leave_noise(self, indices: Iterable[int]) -> bool:
        """Return whether some slips together, at their best sizes, leave nothing but noise."""
        rows = {k: self._slopes[k] for k in indices if k in self._slopes}
        left = self._residual - sum(x for k, x in rows.items() if not self._candidates[k].is_free)
        if free := [x for k, x in rows.items() if self._candidates[k].is_free]:
            basis = np.linalg.qr(np.transpose(free)).Q
            left = left - basis @ (left @ basis)
        count, chi_squared = len(self._patterns), np.square(self._patterns @ left).sum()
        return bool(chi_squared <= count + _MAX_DEVIATIONS * np.sqrt(2 * count))

    def _weighed(self, index: int) -> tuple[float, FoundSlip]:
        """Return the logarithm of a single slip's odds, and its best size."""
        candidate, row = self._candidates[index], self._slopes[index]
        size, error, chance = 1.0, 0.0, _CHANCE_OF_FIXED_SLIP
        if candidate.is_free:
            size, error = float(row @ self._residual / (row @ row)), float((row @ row) ** -0.5)
            value = candidate.terms[0].value
            chance = chance_of_change(value, size * value, abs(error * value))
        misfit = np.square(self._residual - size * row).sum()
        return float(np.log(chance) - misfit / 2), FoundSlip(candidate, size, error)

    def single_slips(self) -> dict[int, FoundSlip]:
        """Return the single slips with fair odds, the best first, if the best leaves only noise."""
        weighed = {k: self._weighed(k) for k in self._slopes}
        ranked = sorted(weighed, key=lambda k: -weighed[k][0])
        least = weighed[ranked[0]][0] - np.log(_HOPELESS_ODDS)
        fair = {k: weighed[k][1] for k in ranked if weighed[k][0] > least}
        return fair if self.leave_noise(ranked[:1]) else {}
