"""Estimates the free numbers of a hypothesis from a field."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import Array
from ..._ocean.density.equations import Linear
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis

ESTIMATE_MARGIN = 1.25  # An estimate has an error of its own, from the data's rounding
_STEPS = {"offset": 1e-2, "p_factor": 1e-5, "p_shift": 1e-2}  # Of finite differences
_LARGEST_WEIGHT_RATIO = 4  # The most by which one side of zero outweighs the other
_LEAST_CELLS = 8  # For each number that is estimated, so that it cannot merely interpolate
# The coefficients of any linear equation that stands for sea water lie within these.
_PLAUSIBLE = {"constant": (900, 1100), "per_s": (-1e-6, 1.2), "per_t": (-0.6, 1e-6)}
_LEAST_SLOPES = 0.01  # With less in all, the density is a constant and not an equation


def _least_squares(columns: Array, residual: Array, weight: Array) -> Array:
    scale = np.maximum(abs(columns).max(0), 1e-300)
    solution = np.linalg.lstsq(columns / scale * weight[:, None], residual * weight, rcond=1e-12)
    return np.asarray(solution[0] / scale)


def _least_deviations(columns: Array, residual: Array, low: Array, high: Array) -> Array:
    """Minimise the sum of residuals, each over its bound on its own side of zero.

    A mean errs mostly one way, so this follows the edge of its residuals and not their middle.
    """
    below, above = 1 / low, np.minimum(1 / high, _LARGEST_WEIGHT_RATIO / low)
    if columns.shape[1] == 1:  # A weighted quantile
        column = columns[:, 0]
        ratio = np.nan_to_num(residual / column)
        order = np.argsort(ratio)
        pull = abs(column) * np.where(column > 0, above, below)
        at = np.searchsorted(np.cumsum((abs(column) * (below + above))[order]), pull.sum())
        return np.asarray(ratio[order[[min(at, len(order) - 1)]]])
    step = _least_squares(columns, residual, below)
    for _ in range(15):
        left = residual - columns @ step
        size = abs(left) + 0.01 * np.median(abs(left)) + 1e-300
        step = _least_squares(columns, residual, np.sqrt(np.where(left > 0, above, below) / size))
    return step


def estimate_numbers(
    base: Comparison, hypothesis: Hypothesis, free: Sequence[str]
) -> Hypothesis | None:
    """Return the hypothesis with its `free` attributes estimated, by Gauss-Newton."""
    field, cells = base.field, base.cells
    if len(cells) < _LEAST_CELLS * len(free):
        return None
    low, high = base.typical_bounds

    def residual(h: Hypothesis) -> Array:
        return h.found(field, cells) - h.predict(field, cells)

    def moved(steps: Mapping[str, float]) -> Hypothesis:
        changes: dict[str, Any] = {k: getattr(hypothesis, k) + float(x) for k, x in steps.items()}
        return replace(hypothesis, **changes)

    linear = list(free) == ["offset"] and not hypothesis.offset_in_pressure
    for _ in range(1 if linear else 8):
        now, columns = residual(hypothesis), np.ones((len(cells), 1))
        if not linear:
            slopes = [(now - residual(moved({k: _STEPS[k]}))) / _STEPS[k] for k in free]
            columns = np.stack(slopes, 1)
        if not np.isfinite(columns).all() or not np.isfinite(now).all():
            return None
        if base.inexact.any():
            step = _least_deviations(columns, now, low, high)
        else:
            step = _least_squares(columns, now, 1 / low)
        hypothesis = moved(dict(zip(free, step, strict=True)))
        change, left = abs(columns @ step).max(), abs(now - columns @ step).max()
        if change < 0.1 * left or change < 0.01 * high.min():
            break
    return replace(hypothesis, tolerance_factor=ESTIMATE_MARGIN)


def estimate_linear(base: Comparison, hypothesis: Hypothesis) -> Hypothesis | None:
    """Return the hypothesis with its unknown linear coefficients estimated, if plausible."""
    linear = hypothesis.equation
    assert isinstance(linear, Linear)
    cells = base.cells.take(base.known)
    if base.field.meaning.quantity != "rho" or len(cells) < _LEAST_CELLS * len(linear.unknown):
        return None
    s, t, p, _ = linear.clipped(hypothesis.inputs(base.field, cells))
    terms = {"per_s": s, "per_t": t, "per_dbar": p}
    names = [name for name in linear.unknown if name in terms]
    linear = replace(linear, **dict.fromkeys(names, 0.0))  # type: ignore[arg-type]
    for _ in range(2):  # The second round removes the round-off of the first
        hypothesis = replace(hypothesis, equation=linear)
        residual = hypothesis.found(base.field, cells) - hypothesis.predict(base.field, cells)
        if not np.isfinite(residual).all():
            return None
        centred = ((terms[n] - terms[n].mean()) * (np.ptp(terms[n]) > 0) for n in names)
        columns = np.stack([np.ones(len(cells)), *centred], 1)
        constant, *slopes = _least_squares(columns, residual, np.ones(len(cells))).tolist()
        constant -= sum(x * terms[n].mean() for x, n in zip(slopes, names, strict=True))
        steps = zip(["constant", *names], [constant, *slopes], strict=True)
        linear = replace(linear, **{name: getattr(linear, name) + x for name, x in steps})
    plausible = all(low < getattr(linear, name) < high for name, (low, high) in _PLAUSIBLE.items())
    if not plausible or linear.per_s - linear.per_t < _LEAST_SLOPES:
        return None
    return replace(hypothesis, equation=linear, tolerance_factor=ESTIMATE_MARGIN)


def lacks_coefficients(hypothesis: Hypothesis) -> bool:
    """Return whether its equation is linear, with coefficients that the run does not give."""
    return isinstance(hypothesis.equation, Linear) and bool(hypothesis.equation.unknown)
