"""Holds a routine's derivatives and enthalpy against differences of the routine's own results.

Problem. If a routine's density is not the equation's, its derivatives differ from the equation's
too, whether or not they are right for that density. A model needs the two to agree.

Method. The routine is called again around a few dozen points. Centred differences of fourth order
are taken with two steps, one twice the other. Their difference bounds the error of the method, and
the weights of a difference bound what rounding adds. A result is called inconsistent only if it is
beyond those bounds at many points, because a limit on an input makes a kink at a few.
"""

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..._files.variables.coding import Precision
from ..._ocean.density.fields import DERIVATIVES, QUANTITIES, Meaning, Order
from ..._ocean.water.constants import PA_PER_DBAR
from ..compare.tolerances import FLOAT32_ROUNDING
from .points import Points
from .results import Result, Routine

_POINT_COUNT = 48
_LOWEST, _HIGHEST = (5.0, 2.0, 400.0), (40.0, 35.0, 7000.0)  # Salinity, degC and dbar
_STEPS = 0.25, 0.25, 50.0  # In the same units
_UNITS_OF_STEP = 1.0, 1.0, PA_PER_DBAR  # Derivatives in pressure are per Pa.
# The weights of centred differences by their offset in steps, for each order of derivative.
_WEIGHTS: dict[int, dict[int, float]] = {
    0: {0: 1.0},
    1: {-2: 1 / 12, -1: -8 / 12, 1: 8 / 12, 2: -1 / 12},
    2: {-2: -1 / 12, -1: 16 / 12, 0: -30 / 12, 1: 16 / 12, 2: -1 / 12},
}
_FLOAT64_ROUND_OFF = 1e-13  # Of any result, relative to its scale
_FLOAT32_ROUND_OFF = 64 * FLOAT32_ROUNDING
# Hand-written derivatives may have their own tables, which are rounded to some ten digits.
_LEAST_SHARE_OF_SCALE = 1e-7
_MAX_SHARE_BEYOND = 0.25

Offset = tuple[int, int, int]  # From a point, in steps of each input


class Agreement(NamedTuple):
    """How one result compares with differences of another."""

    name: str
    source: str  # The result that was differenced
    is_consistent: bool
    largest_difference: float
    units: str


class _Values(NamedTuple):
    """A quantity at each offset, as (offsets, points), and a bound on its error."""

    values: Array
    error: Array


def _stencil(order: Order, stretch: int) -> dict[Offset, float]:
    """Return the weights of a derivative in SI units, with steps of `stretch` times the usual."""
    steps = (stretch * step * unit for step, unit in zip(_STEPS, _UNITS_OF_STEP, strict=True))
    divisor = prod(step**count for step, count in zip(steps, order, strict=True))
    return {
        (stretch * i, stretch * j, stretch * k): a * b * c / divisor
        for (i, a), (j, b), (k, c) in product(*(_WEIGHTS[count].items() for count in order))
    }


def _are_float32(values: Array) -> bool:
    """Return whether numbers are float32 ones, though they may be printed to more digits."""
    return bool(np.allclose(values, values.astype(np.float32), rtol=FLOAT32_ROUNDING / 32, atol=0))


def _in_si(result: Result, meaning: Meaning, offset_count: int) -> _Values:
    stored = result.values.astype(float)
    error = Precision.of(result.values.dtype, result.rounding).error(stored) / abs(meaning.scale)
    is_single = result.may_be_single or _are_float32(stored)
    round_off = _FLOAT32_ROUND_OFF if is_single else _FLOAT64_ROUND_OFF
    error = error + round_off * QUANTITIES[meaning.quantity].scale
    values = (stored + meaning.offset) / meaning.scale
    return _Values(values.reshape(offset_count, -1), error.reshape(offset_count, -1))


def _reciprocal(given: _Values) -> _Values:
    return _Values(1 / given.values, given.error / given.values**2)


def _as_derivative(quantity: str, given: _Values, rho: Array) -> _Values:
    """Return the plain derivative of density that a quantity such as alpha stands for."""
    values, error = given
    if quantity in ("alpha", "beta", "kappa"):
        return _Values((-1 if quantity == "alpha" else 1) * rho * values, rho * error)
    if quantity == "sound_speed":
        return _reciprocal(_Values(values**2, 2 * abs(values) * error))
    return _reciprocal(given) if quantity == "sound_speed_squared" else given


def _difference(function: _Values, order: Order, offsets: list[Offset]) -> tuple[Array, Array]:
    """Return a derivative at the points, and a bound on its error."""
    fine, coarse = (
        np.array([_stencil(order, stretch).get(offset, 0.0) for offset in offsets])
        for stretch in (1, 2)
    )
    derivative = fine @ function.values
    return derivative, abs(derivative - coarse @ function.values) + abs(fine) @ function.error


def agreements(routine: Routine, meanings: Mapping[str, Meaning]) -> Iterator[Agreement]:
    """Yield how each derivative or enthalpy compares with the routine's own density or enthalpy."""
    usable = {x.quantity: name for name, x in meanings.items() if x.p_ref is None}
    usable = {quantity: name for quantity, name in usable.items() if quantity in DERIVATIVES}
    orders = {DERIVATIVES[quantity].order for quantity in usable} | {(0, 0, 1)}
    stencils = (_stencil(order, stretch) for order in sorted(orders) for stretch in (1, 2))
    offsets = list(dict.fromkeys([(0, 0, 0), *(offset for x in stencils for offset in x)]))
    centres = np.random.default_rng(seed=0).uniform(_LOWEST, _HIGHEST, (_POINT_COUNT, 3))
    inputs = centres + (np.array(offsets) * _STEPS)[:, None]
    results = dict(
        zip(meanings, routine(Points(*inputs.reshape(-1, 3).T), len(meanings)), strict=True)
    )
    own = {x: _in_si(results[name], meanings[name], len(offsets)) for x, name in usable.items()}

    sources = dict(usable)  # The name of the result from which each function comes
    for given, other in (("rho", "specvol"), ("specvol", "rho")):
        if given in own and other not in own:
            own[other], sources[other] = _reciprocal(own[given]), usable[given]

    def agreement(
        name: str, source: str, given: _Values, differenced: tuple[Array, Array], of: str
    ) -> Agreement:
        derivative, error = differenced
        difference = abs(given.values[0] - derivative)
        bound = error + given.error[0] + _LEAST_SHARE_OF_SCALE * QUANTITIES[of].scale
        is_consistent = np.mean(~(difference <= bound)) <= _MAX_SHARE_BEYOND
        return Agreement(name, source, is_consistent, float(difference.max()), QUANTITIES[of].units)

    for quantity, name in usable.items():
        function, order = DERIVATIVES[quantity]
        if function == "enthalpy" and not any(order) and "specvol" in own:
            # The slope of enthalpy in pressure is specific volume.
            slope = _difference(own[quantity], (0, 0, 1), offsets)
            yield agreement(name, sources["specvol"], own["specvol"], slope, "specvol")
        elif any(order) and function in own:
            rho = own["rho"].values if "rho" in own else np.ones(1)
            plain = next(x for x, kind in DERIVATIVES.items() if kind == (function, order))
            given_values = _as_derivative(quantity, own[quantity], rho)
            derivative = _difference(own[function], order, offsets)
            yield agreement(name, sources[function], given_values, derivative, plain)
