"""Estimates the free numbers of a hypothesis from a field.

Some faults have a size that only the data can give: an offset of density, or a factor or a shift of
an input. `estimate_free_numbers` finds these by Gauss-Newton, with slopes from finite differences.
Each step weighs a cell by the bounds of its residual. Exact data are fitted by least squares, and
inexact data by least absolute deviations.

A run may also leave out the coefficients of its linear equation. `estimate_linear` finds them by
least squares, and refuses coefficients that could not stand for sea water.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import Array
from ..._ocean.density.equations import Linear
from ..compare.comparison import Bounds, Comparison
from ..compare.hypothesis import Hypothesis

# The rounding of the data gives an estimate an error, so the tolerance is widened by this factor.
ESTIMATE_MARGIN = 1.25
_MIN_CELLS_PER_NUMBER = 8  # With fewer cells, an estimate could merely interpolate them.

_DIFFERENCE_STEPS = {
    "offset": 1e-2,  # [kg/m3]
    "p_shift": 1e-2,  # [dbar]
    **dict.fromkeys(["s_shift", "t_shift", "limit"], 1e-3),  # In the input's units
    **dict.fromkeys(["p_factor", "s_factor", "t_factor", "result_factor", "unit_factor"], 1e-5),
}
_MAX_NEWTON_STEPS = 8  # After this many steps, the estimate is taken as it is.
# Gauss-Newton ends when a step changes the field by less than either of these shares.
_SHARE_OF_REMAINING_ERROR = 0.1
_SHARE_OF_TIGHTEST_BOUND = 0.01

_MAX_WEIGHT_RATIO = 4  # The most by which a positive residual outweighs a negative one
_REWEIGHTINGS = 15  # Rounds of least squares that approach the least absolute deviations
# This share of the median deviation is added to each deviation, so that no weight is unbounded.
_DEVIATION_FLOOR = 0.01
_TINY = 1e-300  # This keeps a divisor from being zero.
_SINGULAR_CUTOFF = 1e-12  # Relatively smaller singular values count as zero.

# The coefficients of any linear equation that stands for sea water lie within these ranges.
_PLAUSIBLE_RANGES = {"constant": (900, 1100), "per_s": (-1e-6, 1.2), "per_t": (-0.6, 1e-6)}
# If the haline and thermal slopes together are smaller, the density is a constant, not an equation.
_MIN_SUM_OF_SLOPES = 0.01


def _least_squares(design: Array, residual: Array, weight: Array) -> Array:
    """Return the x that minimises the norm of weight * (design @ x - residual)."""
    # The unknowns have different units, so their columns are first scaled to one size.
    scale = np.maximum(abs(design).max(axis=0), _TINY)
    scaled_solution, *_ = np.linalg.lstsq(
        design / scale * weight[:, None], residual * weight, rcond=_SINGULAR_CUTOFF
    )
    return np.asarray(scaled_solution / scale)


def _least_deviations(design: Array, residual: Array, bounds: Bounds) -> Array:
    """Return the x that minimises the sum of |residual - design @ x|, each over its side's bound.

    A time mean errs mostly one way, so this fit follows the edge of its residuals, not the middle.
    """
    weight_below = 1 / bounds.below
    weight_above = np.minimum(1 / bounds.above, _MAX_WEIGHT_RATIO / bounds.below)
    if design.shape[1] == 1:
        # Each cell alone gives an estimate, and the minimum is at their weighted quantile.
        slope = design[:, 0]
        estimates = np.nan_to_num(residual / slope)
        order = np.argsort(estimates)
        upward_pull = abs(slope) * np.where(slope > 0, weight_above, weight_below)
        pull_lost_at_estimate = abs(slope) * (weight_below + weight_above)
        balance = np.searchsorted(np.cumsum(pull_lost_at_estimate[order]), upward_pull.sum())
        return np.asarray(estimates[order[[min(balance, len(order) - 1)]]])
    # Several unknowns need iteratively reweighted least squares.
    solution = _least_squares(design, residual, weight_below)
    for _ in range(_REWEIGHTINGS):
        remaining = residual - design @ solution
        deviation = abs(remaining) + _DEVIATION_FLOOR * np.median(abs(remaining)) + _TINY
        side_weight = np.where(remaining > 0, weight_above, weight_below)
        solution = _least_squares(design, residual, np.sqrt(side_weight / deviation))
    return solution


def _incremented(hypothesis: Hypothesis, steps: Mapping[str, float]) -> Hypothesis:
    """Return a hypothesis with a step added to each of the named attributes."""
    changes: dict[str, Any] = {
        name: getattr(hypothesis, name) + float(step) for name, step in steps.items()
    }
    return replace(hypothesis, **changes)


def estimate_free_numbers(
    base: Comparison, hypothesis: Hypothesis, names: Sequence[str]
) -> Hypothesis | None:
    """Return a hypothesis with the named attributes fitted to the field and cells of `base`.

    Return None if the cells are too few, or if the hypothesis gives values that are not finite.
    """
    field, cells = base.field, base.cells
    if len(cells) < _MIN_CELLS_PER_NUMBER * len(names):
        return None
    bounds = base.typical_bounds
    # A plain offset has a slope of 1 in every cell, so one step finds it.
    is_plain_offset = list(names) == ["offset"] and not hypothesis.offset_in_pressure
    for _ in range(1 if is_plain_offset else _MAX_NEWTON_STEPS):
        residual, design = hypothesis.residual(field, cells), np.ones((len(cells), 1))
        if not is_plain_offset:
            slopes = []
            for name in names:
                nudge = _DIFFERENCE_STEPS[name]
                nudged = _incremented(hypothesis, {name: nudge})
                slopes.append((residual - nudged.residual(field, cells)) / nudge)
            design = np.stack(slopes, axis=1)
        if not np.isfinite(design).all() or not np.isfinite(residual).all():
            return None
        if base.inexact.any():
            step = _least_deviations(design, residual, bounds)
        else:
            step = _least_squares(design, residual, weight=1 / bounds.below)
        hypothesis = _incremented(hypothesis, dict(zip(names, step, strict=True)))
        change, remaining = abs(design @ step).max(), abs(residual - design @ step).max()
        if (
            change < _SHARE_OF_REMAINING_ERROR * remaining
            or change < _SHARE_OF_TIGHTEST_BOUND * bounds.above.min()
        ):
            break
    return replace(hypothesis, tolerance_factor=ESTIMATE_MARGIN)


def estimate_linear(base: Comparison, hypothesis: Hypothesis) -> Hypothesis | None:
    """Return a hypothesis with its unknown linear coefficients fitted, if they are plausible."""
    linear = hypothesis.equation
    assert isinstance(linear, Linear)
    cells = base.cells.take(base.has_numbers)
    has_enough_cells = len(cells) >= _MIN_CELLS_PER_NUMBER * len(linear.unknown)
    if base.field.meaning.quantity != "rho" or not has_enough_cells:
        return None
    s, t, p, _ = linear.clipped(hypothesis.inputs(base.field, cells))
    every_term = {"per_s": s, "per_t": t, "per_dbar": p}
    terms = {name: every_term[name] for name in linear.unknown if name in every_term}
    linear = replace(linear, **dict.fromkeys(terms, 0.0))  # type: ignore[arg-type]
    for _ in range(2):  # The second round removes the round-off of the first.
        hypothesis = replace(hypothesis, equation=linear)
        residual = hypothesis.residual(base.field, cells)
        if not np.isfinite(residual).all():
            return None
        # A term that does not vary is made exactly zero, so that its slope is not fitted to noise.
        centred = ((term - term.mean()) * (np.ptp(term) > 0) for term in terms.values())
        ones = np.ones(len(cells))
        design = np.stack([ones, *centred], axis=1)
        constant, *slopes = _least_squares(design, residual, weight=ones).tolist()
        steps = dict(zip(terms, slopes, strict=True))
        steps["constant"] = constant - sum(steps[name] * terms[name].mean() for name in terms)
        linear = replace(linear, **{name: getattr(linear, name) + steps[name] for name in steps})
    is_plausible = all(
        low < getattr(linear, name) < high for name, (low, high) in _PLAUSIBLE_RANGES.items()
    )
    if not is_plausible or linear.per_s - linear.per_t < _MIN_SUM_OF_SLOPES:
        return None
    return replace(hypothesis, equation=linear, tolerance_factor=ESTIMATE_MARGIN)


def lacks_coefficients(hypothesis: Hypothesis) -> bool:
    """Return whether the equation is linear, with coefficients that the run does not give."""
    return isinstance(hypothesis.equation, Linear) and bool(hypothesis.equation.unknown)
