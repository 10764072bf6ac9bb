"""Computes a quantity from an equation's polynomials, any of which may have been changed.

The problem
-----------
Code for a derivative has polynomials of its own, which someone differentiated by hand. A slip may
be in a coefficient that all the code shares, or in just one of those polynomials. Either must be
followed through to density, to a derivative, or to an integral over pressure.

The method
----------
`Polynomials` holds the value of each polynomial of an equation, and of each of its derivatives that
a quantity needs. Those are kept apart, so that one can be changed alone. Leibniz's rule then
carries them through the equation's form, and the chain rule from its variables to salinity,
temperature and Pa. Enthalpy is specific volume summed over Gauss points in pressure. All of this is
arithmetic, and so also takes complex numbers, which give exact slopes.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from math import comb, prod
from typing import Any, NamedTuple

import numpy as np

from ...._core import Array
from ...water.constants import PA_PER_DBAR
from ..fields import DERIVATIVES, Derivative, Order
from .forms import FORMS, Powers
from .names import Term, terms_of

PLAIN: Order = (0, 0, 0)  # The order of a polynomial itself, and not of a derivative
_GAUSS_POINTS = 8  # These integrate either fit over the whole ocean, to round-off.


class Key(NamedTuple):
    """One polynomial, or one of its derivatives in s, t and q."""

    part: str
    order: Order


class Addition(NamedTuple):
    """A monomial that is added to a polynomial."""

    key: Key
    powers: Powers
    coefficient: float


def orders_within(order: Order) -> list[Order]:
    """Return the orders of all the derivatives from which one is made, from the lowest up."""
    return [(i, j, k) for i, j, k in product(*(range(count + 1) for count in order))]


def differentiated(term: Term, order: Order) -> Addition:
    """Return what a term adds to a derivative of its polynomial, which may have a factor of 0."""
    pairs = list(zip(term.powers, order, strict=True))
    factor = prod(power - step for power, count in pairs for step in range(count))
    i, j, k = (power - count for power, count in pairs)
    return Addition(Key(term.part, order), (i, int(j), int(k)), factor * term.value)


class _Jet(dict[Order, Any]):
    """A function's value and derivatives, by their order. Its arithmetic is Leibniz's rule."""

    def like(self, other: Any) -> "_Jet":
        """Return a jet as it is, or a constant as a jet of the same orders as this."""
        if isinstance(other, _Jet):
            return other
        return _Jet({order: other if order == PLAIN else 0.0 for order in self})

    def _products(self, other: "_Jet", order: Order) -> Iterator[Any]:
        """Yield the terms of a derivative of a product, leaving out any that this jet lacks."""
        for lower in orders_within(order):
            if lower in self:
                i, j, k = (whole - part for whole, part in zip(order, lower, strict=True))
                yield prod(map(comb, order, lower)) * self[lower] * other[i, j, k]

    def __add__(self, other: "_Jet") -> "_Jet":
        return _Jet({order: self[order] + other[order] for order in self})

    def __sub__(self, other: "_Jet") -> "_Jet":
        return _Jet({order: self[order] - other[order] for order in self})

    def __mul__(self, other: Any) -> "_Jet":
        return _Jet({order: sum(self._products(self.like(other), order)) for order in self})

    def __truediv__(self, other: "_Jet") -> "_Jet":
        quotient = _Jet()
        for order in self:
            quotient[order] = (self[order] - sum(quotient._products(other, order))) / other[PLAIN]
        return quotient


class Polynomials:
    """The polynomials that one quantity of one equation needs, at some points.

    Each array has a first axis for the Gauss points, which is of length 1 except in enthalpy.
    """

    def __init__(self, equation: str, quantity: str, s: Array, t: Array, p: Array) -> None:
        self.equation, self.quantity, self._form = equation, quantity, FORMS[equation]
        self._derivative: Derivative = DERIVATIVES[quantity]
        s, t, p = (np.asarray(x)[None] for x in np.broadcast_arrays(s, t, p))
        self._gauss_weights: Array | float = 1.0
        if self._derivative.of == "enthalpy":
            nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
            shape = (-1,) + (1,) * (p.ndim - 1)
            self._gauss_weights = PA_PER_DBAR * p * weights.reshape(shape) / 2
            p = p * (1 + nodes.reshape(shape)) / 2
        form = self._form
        self._variables = form.s(s), form.per_kelvin * t, form.per_dbar * p
        self._powers: dict[tuple[int, float], Array] = {}
        self.orders = orders_within(self._derivative.order)
        terms = terms_of(equation)
        keys = (Key(term.part, order) for term in terms for order in self.orders)
        self.values = self.changed(
            dict.fromkeys(keys, np.zeros(p.shape)),
            (differentiated(term, order) for term in terms for order in self.orders),
        )

    def _power(self, axis: int, power: float) -> Array:
        if (axis, power) not in self._powers:
            variable = self._variables[axis]
            # The equations take the root of a negative salinity as 0.
            self._powers[axis, power] = (
                np.maximum(variable, 0) if power % 1 else variable
            ) ** power
        return self._powers[axis, power]

    def monomial(self, powers: Powers) -> Array:
        """Return a product of powers of s, t and q."""
        i, j, k = powers
        return self._power(0, i) * self._power(1, j) * self._power(2, k)

    def changed(
        self, values: Mapping[Key, Array], additions: Iterable[Addition]
    ) -> dict[Key, Array]:
        """Return the values of the polynomials, with those of some additions that apply to them."""
        totals: dict[Key, Any] = dict.fromkeys(values, 0.0)
        for key, powers, coefficient in additions:
            if coefficient and key in totals:
                totals[key] = totals[key] + coefficient * self.monomial(powers)
        return {key: values[key] + totals[key] for key in values}

    def _quotient(self, values: Mapping[Key, Array]) -> tuple[_Jet, _Jet]:
        """Return the numerator and the denominator of density, or of specific volume if needed."""
        parts: dict[str, _Jet] = {}
        for (part, order), value in values.items():
            parts.setdefault(part, _Jet())[order] = value
        q = _Jet({order: float(order == (0, 0, 1)) for order in self.orders})
        q[PLAIN] = self._variables[2]
        mass, volume = map(q.like, self._form.quotient(q, **parts))
        return (mass, volume) if self._derivative.of == "rho" else (volume, mass)

    def _in_si(self, jet: _Jet) -> Array:
        """Return the highest derivative of a jet, in salinity, temperature and Pa."""
        form, (i, j, k), s = self._form, self._derivative.order, self._variables[0]
        value = jet[i, j, k]
        if form.salinity_unit is not None and i:
            s_slope = 1 / (2 * form.salinity_unit * s)
            value = s_slope * value if i == 1 else s_slope**2 * (value - jet[1, j, k] / s)
        return np.asarray(value * form.per_kelvin**j * (form.per_dbar / PA_PER_DBAR) ** k)

    def at_gauss_points(self, values: Mapping[Key, Array], observed: Array | None = None) -> Array:
        """Return what each Gauss point adds to the quantity. Enthalpy lacks its part cp0 CT.

        With the `observed` values of a density, a complex step in a polynomial gives the slope of
        the chord to those values and not of the tangent, so that one Newton step reaches them.
        """
        numerator, denominator = self._quotient(values)
        if observed is not None and self.quantity in ("rho", "specvol"):
            misfit = numerator[PLAIN] - observed * denominator[PLAIN]
            return np.asarray(observed + misfit / np.real(denominator[PLAIN]))
        jet = numerator / denominator
        derivative = self._in_si(jet)
        if self.quantity in ("alpha", "beta", "kappa"):
            return np.asarray((-1 if self.quantity == "alpha" else 1) * derivative / jet[PLAIN])
        if self.quantity.startswith("sound_speed"):
            return np.asarray(derivative ** (-1 if self.quantity.endswith("squared") else -0.5))
        return np.asarray(self._gauss_weights * derivative)

    def evaluate(self, additions: Iterable[Addition] = ()) -> Array:
        """Return the quantity, with some additions to the polynomials."""
        return np.asarray(self.at_gauss_points(self.changed(self.values, additions)).sum(axis=0))
