"""Describes a residual that no fault accounts for, as a lead for the user.

The description says where the failing cells lie and what water they have, if that sets them apart
from the other cells. If few cells fail, it adds whether their errors share a sign. If most fail, it
adds which input the residual follows, and whether the residual is a smooth function of the inputs,
as the difference between two equations would be. Nothing here changes a verdict.
"""

from dataclasses import replace
from itertools import product

import numpy as np

from ..._core import Array
from ..._ocean.density.fields import QUANTITIES
from ..compare.comparison import Comparison

# The range of the failing cells is worth naming if it holds at most this share of all the cells.
_MAX_SHARE_IN_RANGE = 0.7
_MIN_CELLS_TO_CORRELATE = 8  # With fewer cells, only the sign of the residual is described.
_MIN_CORRELATION = 0.9  # A weaker correlation is not reported.
# A residual is smooth if a polynomial of this degree shrinks it this many times.
_POLYNOMIAL_DEGREE = 4
_MIN_SHRINKING = 50
_INPUT_COUNT = 3  # The polynomial is in salinity, temperature and pressure.
_MIN_CELLS_PER_TERM = 8  # With fewer cells, the polynomial could merely interpolate them.
_SHARE_FROM_OWN_TABLE = 2e-8  # Of a derivative's scale, if its coefficients have ten digits
_SINGULAR_CUTOFF = 1e-10  # Relatively smaller singular values count as zero.


def _failing_range(name: str, values: Array, failing: Array, suffix: str = "") -> str | None:
    """Return a phrase for the range of some values in the failing cells, if the range is narrow."""
    if not np.isfinite(values).all():
        return None
    low, high = values[failing].min(), values[failing].max()
    in_range = (values >= low) & (values <= high)
    if in_range.mean() > _MAX_SHARE_IN_RANGE:
        return None
    span = f"{low:.5g} to {high:.5g}" if high > low else f"{low:.5g}"
    return f"{name} {span}{suffix}"


def is_smooth(comparison: Comparison) -> bool:
    """Return whether a polynomial in the inputs, fitted to every second cell, fits all of them."""
    cells, residual = comparison.cells, comparison.residual
    exponents = [
        powers
        for powers in product(range(_POLYNOMIAL_DEGREE + 1), repeat=_INPUT_COUNT)
        if sum(powers) <= _POLYNOMIAL_DEGREE
    ]
    if len(cells) < _MIN_CELLS_PER_TERM * len(exponents):
        return False
    s, t, p = (
        (x - x.mean()) / (np.ptp(x) or 1) for x in (cells.salinity, cells.temperature, cells.p)
    )
    terms = np.stack([s**i * t**j * p**k for i, j, k in exponents], axis=1)
    coefficients, *_ = np.linalg.lstsq(terms[::2], residual[::2], rcond=_SINGULAR_CUTOFF)
    remaining = residual - terms @ coefficients
    return bool(_MIN_SHRINKING * np.std(remaining) < np.std(residual))


def describe_pattern(comparison: Comparison) -> str:
    """Return some sentences on the failing cells of a comparison, or "" if nothing stands out."""
    failing, cells, residual = comparison.failing, comparison.cells, comparison.residual
    if not failing.any():
        return ""
    sentences = []
    places = [_failing_range(dim, index, failing) for dim, index in comparison.indices().items()]
    if comparison.checked.grid.vertical:
        places.insert(0, _failing_range("level", cells.level + 1, failing, suffix=" from the top"))
    if any(places):
        sentences.append(f"Those that were sampled lie at {', '.join(filter(None, places))}.")
    water_ranges = (
        _failing_range("temperature", cells.temperature, failing, suffix=" degC"),
        _failing_range("salinity", cells.salinity, failing),
    )
    if any(water_ranges):
        sentences.append(f"Their water has {' and '.join(filter(None, water_ranges))}.")

    usable = comparison.has_numbers & np.isfinite(residual + cells.p)
    few_fail = 2 * failing.sum() < usable.sum()
    if few_fail or usable.sum() < _MIN_CELLS_TO_CORRELATE:
        if (residual[failing] > 0).all():
            sentences.append("All are too high.")
        elif (residual[failing] < 0).all():
            sentences.append("All are too low.")
        return " ".join(sentences)

    inputs = {"pressure": cells.p, "temperature": cells.temperature, "salinity": cells.salinity}
    correlations = {
        name: np.nan_to_num(np.corrcoef(values[usable], residual[usable])[0, 1])
        for name, values in inputs.items()
    }
    strongest = max(correlations, key=lambda name: abs(correlations[name]))
    correlation = correlations[strongest]
    if abs(correlation) > _MIN_CORRELATION:
        sentences.append(
            f"The residual {'rises' if correlation > 0 else 'falls'} with {strongest} "
            f"(correlation {correlation:.2f})."
        )
    if is_smooth(replace(comparison, cells=cells.take(usable))):
        sentences.append("It is a smooth function of salinity, temperature and pressure alone.")
    return " ".join(sentences)


def describe_size(comparison: Comparison) -> str:
    """Return a sentence if an exact field's errors are small enough to be of rounding."""
    if comparison.inexact.any():
        return ""
    quantity = QUANTITIES[comparison.field.meaning.quantity]
    largest = np.nanmax(abs(comparison.residual[comparison.has_numbers]), initial=0)
    if not quantity.is_density and largest < _SHARE_FROM_OWN_TABLE * quantity.scale:
        return "A table that is rounded to ten digits gives such errors; --tolerance accepts them."
    if fits_single_precision(comparison):
        return "Float32 arithmetic or literals give such errors; --tolerance accepts them."
    return ""


def fits_single_precision(comparison: Comparison) -> bool:
    """Return whether a field's errors are within the round-off of float32."""
    return replace(
        comparison, hypothesis=replace(comparison.hypothesis, single_precision=True)
    ).agrees
