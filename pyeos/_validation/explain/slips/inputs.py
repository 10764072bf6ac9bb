"""The slips that change what goes into a sound equation, or what comes out of it."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from ...._ocean.density.eos80 import IPTS68_PER_ITS90
from ...._ocean.density.equations import NO_LIMITS, Linear
from ...compare.comparison import Comparison
from ...compare.hypothesis import Hypothesis
from ..faults import Fault

_INPUTS = {"s": ("salinity", ""), "t": ("temperature", " degC"), "p": ("pressure", " dbar")}
# Code multiplies an input by these: dbar to bar or Pa to dbar, and the units of the 75-term fit.
_SCALES_OF_PRESSURE = 0.1, 1e-4
_SCALES_OF_TEOS75 = {"s": 0.0248826675584615, "t": 0.025, "p": 1e-4}
_KELVIN_AT_0_DEGC = 273.15
_MIN_LIMITED_CELLS = 8  # Fewer cells could agree on a limit by chance.
_NEWTON_STEPS = 6
_DIFFERENCE_STEP = 1e-3  # In the units of any input
_MAX_SCATTER_OF_LIMIT = 0.1  # As a share of how far the cells lie beyond the limit


def _of_tracer(base: Comparison, **changes: float) -> dict[str, Any]:
    """Return the changes of a slip in a tracer, which comes after the model's own limits."""
    equation = base.hypothesis.equation
    if equation.limits == NO_LIMITS:
        return changes
    unlimited = replace(equation, limits=NO_LIMITS)
    return {**changes, "equation": unlimited, "earlier_limits": equation.limits}


def gross_slips(base: Comparison) -> Iterator[Fault]:
    """Yield the slips that have no number to estimate, and that show even in inexact data."""
    yield Fault("wrong_sign", "It has the wrong sign", {"unit_factor": -1.0}, variant="result")
    yield Fault(
        "wrong_sign", "It was computed at minus the pressure", {"p_factor": -1.0}, variant="p"
    )
    negated = _of_tracer(base, t_factor=-1.0)
    yield Fault("wrong_sign", "It was computed at minus the temperature", negated, variant="t")
    yield Fault(
        "input_offset", "Its temperature was in kelvin", _of_tracer(base, t_shift=_KELVIN_AT_0_DEGC)
    )


def temperature_scale(base: Comparison) -> Iterator[Fault]:
    """Yield the slips that convert between the temperature scales of 1968 and 1990."""
    for factor, verb in ((IPTS68_PER_ITS90, "multiplied"), (1 / IPTS68_PER_ITS90, "divided")):
        wording = f"Its temperature was {verb} by 1.00024, the ratio of the scales of 1968 and 1990"
        yield Fault("input_factor", wording, _of_tracer(base, t_factor=factor), variant=verb)


def float32_scales(base: Comparison) -> Iterator[Fault]:
    """Yield the slips that scale inputs by literals without a kind, which are float32."""
    choices: list[tuple[tuple[str, float], ...]] = [(("p", x),) for x in _SCALES_OF_PRESSURE]
    if base.hypothesis.equation.name == "teos75":
        for count in range(1, len(_SCALES_OF_TEOS75) + 1):
            choices += combinations(_SCALES_OF_TEOS75.items(), count)
    for scales in dict.fromkeys(choices):
        factors = {f"{name}_factor": float(np.float32(x)) / x for name, x in scales}
        changes = factors if factors.keys() == {"p_factor"} else _of_tracer(base, **factors)
        listed = " and ".join(f"{_INPUTS[name][0]} by {x!r}" for name, x in scales)
        wording = f"It was computed with float32 literals, which lack a kind, to scale {listed}"
        if scales == (("p", 1e-4),):
            wording += ", or by 1e-05, which float32 rounds alike"
        yield Fault("single_precision_constants", wording, changes, variant=scales)


def constant_factor(base: Comparison) -> Iterator[Fault]:
    """Yield the slips that multiply the whole quantity, or the anomaly that is stored."""
    written = base.hypothesis.model_values(base.field, base.cells)
    # The estimate starts from the typical ratio, because it may be far from 1.
    starts = {"result_factor": np.median(written / base.expected)}
    if intercept := base.hypothesis.stored_to_quantity(base.field).intercept:
        starts["unit_factor"] = np.median((written - intercept) / (base.expected - intercept))

    def wording(name: str, faulty: Hypothesis) -> str:
        subject = "Its anomaly" if name == "unit_factor" else "It"
        factor = getattr(faulty, name)
        return f"{subject} was multiplied by {factor:.8g}, or divided by {1 / factor:.8g}"

    for name, start in starts.items():
        if np.isfinite(start) and start:
            changes = {name: float(start)}
            yield Fault("constant_factor", partial(wording, name), changes, free_number=name)


def changed_input(base: Comparison) -> Iterator[Fault]:
    """Yield the slips that add any number to an input, or multiply a tracer by any number."""
    if isinstance(base.hypothesis.equation, Linear):
        return  # These are only other coefficients of a linear equation.

    def of_shift(name: str, faulty: Hypothesis) -> str:
        (noun, units), shift = _INPUTS[name], getattr(faulty, f"{name}_shift")
        return f"Its {noun} was {abs(shift):.6g}{units} too {'high' if shift > 0 else 'low'}"

    def of_factor(name: str, faulty: Hypothesis) -> str:
        return f"Its {_INPUTS[name][0]} was multiplied by {getattr(faulty, f'{name}_factor'):.8g}"

    yield Fault("input_offset", partial(of_shift, "p"), free_number="p_shift")
    for name in ("s", "t"):
        yield Fault("input_offset", partial(of_shift, name), _of_tracer(base), f"{name}_shift")
        yield Fault("input_factor", partial(of_factor, name), _of_tracer(base), f"{name}_factor")


def _limit_that_cells_share(failing: Comparison, name: str) -> float | None:
    """Return the one value of an input at which all of some cells would be right, if any."""
    quantity, inputs = failing.field.meaning.quantity, failing.inputs
    evaluate = partial(failing.hypothesis.equation.evaluate, quantity)
    written = failing.hypothesis.model_values(failing.field, failing.cells)
    given = solved = getattr(inputs, name)
    for _ in range(_NEWTON_STEPS):
        here, beside = (
            evaluate(inputs._replace(**{name: solved + step})) for step in (0, _DIFFERENCE_STEP)
        )
        solved = solved + _DIFFERENCE_STEP * (written - here) / (beside - here)
    limit = float(np.median(np.nan_to_num(solved, nan=np.inf)))
    scatter, excess = np.median(np.nan_to_num(abs(solved - limit), nan=np.inf)), abs(given - limit)
    # Cells of one value, as on one level, would share a limit whatever their fault.
    is_shared = scatter < _MAX_SCATTER_OF_LIMIT * np.median(excess) and np.ptp(given) > 0
    return limit if is_shared else None


def limited_input(base: Comparison) -> Iterator[Fault]:
    """Yield the slips that keep an input above or below some limit."""
    failing = replace(base, cells=base.cells.take(base.failing))
    if len(failing.cells) < _MIN_LIMITED_CELLS:
        return

    def wording(faulty: Hypothesis) -> str:
        noun, units = _INPUTS[faulty.limited_input]
        side = "least" if faulty.is_lower_limit else "most"
        return f"Its {noun} was limited to at {side} {round(faulty.limit, 4) + 0:.6g}{units}"

    for name in _INPUTS:
        if (limit := _limit_that_cells_share(failing, name)) is not None:
            is_lower = bool(np.median(getattr(failing.inputs, name)) < limit)
            changes = {"limited_input": name, "is_lower_limit": is_lower, "limit": limit}
            yield Fault(
                "input_limit", wording, changes, free_number="limit", variant=(name, is_lower)
            )


KINDS_OF_SLIP = (
    gross_slips,
    temperature_scale,
    float32_scales,
    constant_factor,
    changed_input,
    limited_input,
)
