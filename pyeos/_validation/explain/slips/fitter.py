"""Fits the sizes of some slips of terms to a field.

The field's slope in each of the equation's polynomials comes from a complex step, and so gives its
slope in every candidate slip at once. Sizes are found by least squares, with each cell in units of
its tolerance, and are refined by Gauss-Newton.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...._core import Array
from ...._ocean.density.fields import DERIVATIVES, QUANTITIES
from ...._ocean.density.slipped import Slipped
from ...._ocean.density.terms.evaluation import Addition, Key, Polynomials
from ...._ocean.density.terms.forms import Powers
from ...compare.comparison import Comparison
from ...compare.hypothesis import Hypothesis
from ..regression import ESTIMATE_MARGIN
from .candidates import Candidate, candidates
from .misfit import noise_variance

_COMPLEX_STEP = 1e-100  # This is so small that its square is lost in any sum.
_MIN_CELLS = 32  # With fewer different cells, one of so many candidates could fit by chance.
_MAX_NEWTON_STEPS = 8
_NEGLIGIBLE_STEP = 1e-3  # Gauss-Newton ends when it moves no cell by this share of its tolerance.
# Code for a derivative may have its own table, rounded to some ten digits, which is no slip.
_TABLE_ROUNDING = 1e-9
# A column that the chosen slips leave less than this share of is only a combination of them.
_MIN_INDEPENDENT_SHARE = 1e-9

Sizes = Mapping[int, float]  # The size of each slip of a set, by its index among the candidates


class FoundSlip(NamedTuple):
    """A slip, and its size as the data give it."""

    candidate: Candidate
    size: float
    size_error: float  # The standard error of the size; 0 if the candidate has no free size


class Solution(NamedTuple):
    """Some slips that account for a field, and the hypothesis that has them."""

    slips: tuple[FoundSlip, ...]
    hypothesis: Hypothesis


class Fitter:
    """Fits slips to some of the cells of a comparison. Residuals are in tolerances."""

    def __init__(self, base: Comparison, most_cells: int | None = None) -> None:
        if most_cells and len(base.cells) > most_cells:
            chosen = np.linspace(0, len(base.cells) - 1, most_cells).astype(int)
            base = replace(base, cells=base.cells.take(chosen))
        self.base, equation, quantity = base, base.hypothesis.equation, base.field.meaning.quantity
        s, t, p, _ = equation.clipped(base.inputs)
        self.polynomials = Polynomials(equation.name, quantity, s, t, p)
        self.candidates = candidates(equation.name, DERIVATIVES[quantity].order)
        self.is_free = np.array([candidate.is_free for candidate in self.candidates])
        self._sound = self.polynomials.evaluate()

    def additions(self, sizes: Sizes) -> tuple[Addition, ...]:
        """Return what some slips add to the polynomials."""
        return tuple(
            addition._replace(coefficient=size * addition.coefficient)
            for k, size in sizes.items()
            for addition in self.candidates[k].additions
        )

    def residual(self, sizes: Sizes) -> Array:
        """Return what some slips leave of the residual."""
        effect = self.polynomials.evaluate(self.additions(sizes)) - self._sound
        return np.asarray((self.base.residual - effect) / self.base.tolerance)

    def precise_residual(self) -> Array:
        """Return the residual without the kernel's round-off, if the machine has wider floats."""
        base, equation = self.base, self.base.hypothesis.equation
        s, t, p = (np.asarray(x, np.longdouble) for x in equation.clipped(base.inputs)[:3])
        expected = Polynomials(equation.name, self.polynomials.quantity, s, t, p).evaluate()
        written = base.hypothesis.model_values(base.field, base.cells)
        return np.asarray((written - expected) / base.tolerance, np.float64)

    def slopes(self, sizes: Sizes, indices: list[int] | None = None) -> Array:
        """Return the field's slope in the size of some candidates, or of all, as (slips, cells)."""
        polynomials, observed = self.polynomials, self._sound + self.base.residual
        values = polynomials.changed(polynomials.values, self.additions(sizes))
        by_key: dict[Key, Array] = {}
        by_monomial: dict[tuple[Key, Powers], Array] = {}

        def slope_in(key: Key, powers: Powers) -> Array:
            if key not in by_key:
                stepped = values | {key: values[key] + _COMPLEX_STEP * 1j}
                change = polynomials.at_gauss_points(stepped, observed).imag
                by_key[key] = change / _COMPLEX_STEP / self.base.tolerance
            if (key, powers) not in by_monomial:
                by_monomial[key, powers] = (by_key[key] * polynomials.monomial(powers)).sum(axis=0)
            return by_monomial[key, powers]

        wanted = self.candidates if indices is None else [self.candidates[k] for k in indices]
        rows = np.zeros((len(wanted), len(observed)))
        for row, candidate in zip(rows, wanted, strict=True):
            for key, powers, coefficient in candidate.additions:
                row += coefficient * slope_in(key, powers)
        # A slip that is not finite in some cell cannot be there, and now explains nothing.
        return np.where(np.isfinite(rows).all(axis=1, keepdims=True), rows, 0)

    def extensions(self, sizes: Sizes) -> tuple[Array, Array]:
        """Return each candidate's best size beside some slips, and the sum of squares it leaves."""
        rows, residual = self.slopes(sizes), self.residual(sizes)
        least_norms = _MIN_INDEPENDENT_SHARE**2 * np.square(rows).sum(axis=1)
        if free := [k for k in sizes if self.is_free[k]]:
            basis = np.linalg.qr(rows[free].T).Q
            rows, residual = rows - rows @ basis @ basis.T, residual - basis @ (residual @ basis)
        norms = np.square(rows).sum(axis=1)
        best_sizes = np.where(self.is_free, rows @ residual / norms, 1)
        left = np.square(residual - best_sizes[:, None] * rows).sum(axis=1)
        is_new = (norms > least_norms) & ~np.isin(np.arange(len(rows)), list(sizes))
        return best_sizes, np.where(is_new & np.isfinite(left), left, np.inf)

    def refined(self, sizes: Sizes) -> dict[int, float]:
        """Return some slips with all their free sizes fitted together."""
        fitted, free = dict(sizes), [k for k in sizes if self.is_free[k]]
        for _ in range(_MAX_NEWTON_STEPS if free else 0):
            rows, residual = self.slopes(fitted, free), self.residual(fitted)
            scales = np.linalg.norm(rows, axis=1)
            if not (np.isfinite(residual).all() and np.isfinite(scales).all() and scales.all()):
                break
            steps = np.linalg.lstsq(rows.T / scales, residual, rcond=None)[0] / scales
            fitted |= {k: fitted[k] + float(step) for k, step in zip(free, steps, strict=True)}
            if abs(steps @ rows).max() < _NEGLIGIBLE_STEP:
                break
        return fitted

    def solution(self, sizes: Sizes) -> Solution | None:
        """Return some slips with their hypothesis, if that is within tolerance in every cell."""
        base, residual = self.base, self.residual(sizes)
        if any(self.polynomials.orders[-1]) and min(map(abs, sizes.values())) < _TABLE_ROUNDING:
            return None
        sound, scale = base.hypothesis.equation, QUANTITIES[base.field.meaning.quantity].scale
        slipped = Slipped(
            sound.name,
            sound.limits,
            sound=sound,
            additions=self.additions(sizes),
            relative_effect=float(abs(base.residual).max() / scale),
        )
        hypothesis = replace(base.hypothesis, equation=slipped, tolerance_factor=ESTIMATE_MARGIN)
        if not replace(base, hypothesis=hypothesis).agrees:
            return None
        errors = dict.fromkeys(sizes, 0.0)
        if free := [k for k in sizes if self.is_free[k]]:
            rows = self.slopes(sizes, free)
            scales = np.linalg.norm(rows, axis=1)
            spreads = np.linalg.norm(np.linalg.pinv(rows.T / scales), axis=1) / scales
            errors |= zip(free, np.sqrt(noise_variance(residual)) * spreads, strict=True)
        slips = (FoundSlip(self.candidates[k], sizes[k], float(errors[k])) for k in sorted(sizes))
        return Solution(tuple(slips), hypothesis)

    def best_extensions(self, sizes: Sizes, count: int, most_left: float = np.inf) -> list[Sizes]:
        """Return the sets that leave least with one more slip, each of which has another cause."""
        best_sizes, left = self.extensions(sizes)
        by_cause: dict[object, Sizes] = {}
        # Leftovers that are all noise rank alike, so that the order of the candidates decides.
        for k in np.argsort(np.round(left), kind="stable").tolist():
            if len(by_cause) == count or not left[k] < most_left:
                break
            by_cause.setdefault(self.candidates[k].identity, {**sizes, k: float(best_sizes[k])})
        return list(by_cause.values())


def usable_part(base: Comparison) -> Comparison | None:
    """Return a comparison on its different cells that have a finite residual, if there are many."""
    _, firsts = np.unique(np.stack(base.inputs[:3]), axis=1, return_index=True)
    firsts = np.sort(firsts[np.isfinite(base.residual + base.tolerance)[firsts]])
    return replace(base, cells=base.cells.take(firsts)) if len(firsts) >= _MIN_CELLS else None
