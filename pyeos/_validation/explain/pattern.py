"""Says what is known of a residual that no fault accounts for: where it is, and what it follows."""

from dataclasses import replace
from itertools import product

import numpy as np

from ..._core import Array
from ..compare.comparison import Comparison

_CONFINED = 0.7  # The failing cells' range is worth naming if it holds less of the cells than this
_FOLLOWS = 0.9  # The least correlation that is reported
_SMOOTH = 50  # A residual is smooth if a polynomial shrinks it this many times
_DEGREE = 4  # Of that polynomial


def _range(name: str, values: Array, failing: Array, units: str = "") -> str | None:
    if not np.isfinite(values).all():
        return None
    low, high = values[failing].min(), values[failing].max()
    inside = (values >= low) & (values <= high)
    if inside.mean() > _CONFINED:
        return None
    return f"{name} {low:.5g}{f' to {high:.5g}' if high > low else ''}{units}"


def _is_smooth(comparison: Comparison) -> bool:
    """Return whether a polynomial in the state, made from half the cells, describes them all."""
    cells = comparison.cells
    powers = [p for p in product(range(_DEGREE + 1), repeat=3) if sum(p) <= _DEGREE]
    if len(cells) < 8 * len(powers):
        return False
    s, t, p = (
        (x - x.mean()) / (np.ptp(x) or 1) for x in (cells.salinity, cells.temperature, cells.p)
    )
    terms = np.stack([s**i * t**j * p**k for i, j, k in powers], 1)
    residual = comparison.residual
    left = residual - terms @ np.linalg.lstsq(terms[::2], residual[::2], rcond=1e-10)[0]
    return bool(_SMOOTH * np.std(left) < np.std(residual))


def describe(comparison: Comparison) -> str:
    """Return some sentences, from the sample and the worst cells."""
    failing, cells, residual = comparison.failing, comparison.cells, comparison.residual
    if not failing.any():
        return ""
    grid, sentences = comparison.checked.grid, []
    indices = [_range(dim, index, failing) for dim, index in comparison.indices().items()]
    if grid.vertical:
        indices.insert(0, _range("level", cells.level + 1, failing, " from the top"))
    if confined := [place for place in indices if place]:
        sentences.append(f"Those that were sampled lie at {', '.join(confined)}.")
    waters = (
        _range("temperature", cells.temperature, failing, " degC"),
        _range("salinity", cells.salinity, failing),
    )
    if any(waters):
        sentences.append(f"Their water has {' and '.join(filter(None, waters))}.")
    usable = comparison.known & np.isfinite(residual + cells.p)
    if 2 * failing.sum() < usable.sum() or usable.sum() < 8:
        signs = set(np.sign(residual[failing]).tolist())
        sign = {(1.0,): " All are too high.", (-1.0,): " All are too low."}.get(tuple(signs), "")
        return " ".join(sentences) + sign
    drivers = {"pressure": cells.p, "temperature": cells.temperature, "salinity": cells.salinity}
    correlations = {
        name: np.nan_to_num(np.corrcoef(x[usable], residual[usable])[0, 1])
        for name, x in drivers.items()
    }
    name = max(correlations, key=lambda name: abs(correlations[name]))
    if abs(correlations[name]) > _FOLLOWS:
        sentences.append(
            f"The residual {'rises' if correlations[name] > 0 else 'falls'} with {name} "
            f"(correlation {correlations[name]:.2f})."
        )
    if _is_smooth(replace(comparison, cells=cells.take(usable))):
        sentences.append("It is a smooth function of salinity, temperature and pressure alone.")
    return " ".join(sentences)
