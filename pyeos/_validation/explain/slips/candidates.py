"""The ways in which one term of an equation may be wrong in the code of one quantity."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from ...._ocean.density.fields import Order
from ...._ocean.density.terms.evaluation import (
    PLAIN,
    Addition,
    differentiated,
    orders_within,
)
from ...._ocean.density.terms.forms import FORMS, Powers
from ...._ocean.density.terms.names import Term, terms_of


class Candidate(NamedTuple):
    """A slip. That of a "coefficient" has any size, and any other is either there or not.

    - "coefficient": a term's coefficient is multiplied by 1 plus the size.
    - "power": a term has `factor` too much, which lowers a power if its exponent is negative.
    - "chain": the whole of a derivative's polynomial has `factor` too much.
    - "root": each S^1.5 of one polynomial, or of all, is S, as if 3/2 were an integer division.
    - "float32": the coefficients of one polynomial, or of all, are rounded to float32.
    """

    kind: Literal["coefficient", "power", "chain", "root", "float32"]
    terms: tuple[Term, ...]
    additions: tuple[Addition, ...]  # What it adds to the polynomials, at a size of 1
    order: Order = PLAIN  # The one derivative that has the slip, or PLAIN if all of the code has
    factor: Powers = (0, 0, 0)

    @property
    def is_free(self) -> bool:
        """Whether the size is estimated from the data."""
        return self.kind == "coefficient"

    @property
    def identity(self) -> tuple[object, ...]:
        """What a finding names. Candidates that differ only in their `order` are one cause."""
        is_of_table = self.kind in ("root", "float32")
        return self.kind, () if is_of_table else self.terms, self.factor


def _times(powers: Powers, factor: Powers) -> Powers:
    return powers[0] + factor[0], powers[1] + factor[1], powers[2] + factor[2]


def _throughout(term: Term, orders: Sequence[Order]) -> tuple[Addition, ...]:
    return tuple(x for order in orders if (x := differentiated(term, order)).coefficient)


def _removed(additions: Sequence[Addition]) -> tuple[Addition, ...]:
    return tuple(x._replace(coefficient=-x.coefficient) for x in additions)


def _stray_factors(terms: Sequence[Term]) -> list[Powers]:
    """Return the factors that a typist could leave out of a term, or put in."""
    factors: list[Powers] = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    if any(term.powers[0] % 1 for term in terms):
        factors.append((0.5, 0, 0))
    return factors + [(-i, -j, -k) for i, j, k in factors]


def _of_term(term: Term, orders: Sequence[Order], factors: list[Powers]) -> Iterator[Candidate]:
    """Yield a term's slips: in all of the code, and then in each derivative's polynomial alone."""
    right = _throughout(term, orders)
    yield Candidate("coefficient", (term,), right)
    for factor in factors:
        if min(powers := _times(term.powers, factor)) >= 0:
            wrong = _throughout(term._replace(powers=powers), orders)
            yield Candidate("power", (term,), wrong + _removed(right), factor=factor)
    for addition in right:
        if (order := addition.key.order) == PLAIN:
            continue
        yield Candidate("coefficient", (term,), (addition,), order)
        for factor in factors:
            if min(powers := _times(addition.powers, factor)) >= 0:
                moved = addition._replace(powers=powers), *_removed([addition])
                yield Candidate("power", (term,), moved, order, factor)


def _rounded(terms: tuple[Term, ...], orders: Sequence[Order]) -> Candidate:
    errors = (term._replace(value=float(np.float32(term.value)) - term.value) for term in terms)
    return Candidate("float32", terms, sum((_throughout(x, orders) for x in errors), ()))


def _without_roots(terms: tuple[Term, ...], orders: Sequence[Order]) -> Candidate:
    additions: tuple[Addition, ...] = ()
    for term in (x for x in terms if x.powers[0] % 1):
        wrong = term._replace(powers=_times(term.powers, (-0.5, 0, 0)))
        additions += _throughout(wrong, orders) + _removed(_throughout(term, orders))
    return Candidate("root", terms, additions)


def _without_chain_rule(terms: tuple[Term, ...], order: Order) -> Candidate:
    """Return a derivative in salinity that was not divided by s, which is a root of salinity."""
    right = sum((_throughout(term, [order]) for term in terms), ())
    wrong = tuple(x._replace(powers=_times(x.powers, (1, 0, 0))) for x in right)
    return Candidate("chain", terms, wrong + _removed(right), order, factor=(1, 0, 0))


@cache
def candidates(equation: str, order: Order) -> tuple[Candidate, ...]:
    """Return the slips of a derivative of some order. Of two that act alike, the first is named."""
    terms, orders = terms_of(equation), orders_within(order)
    by_part = [
        tuple(term for term in terms if term.part == part)
        for part in dict.fromkeys(term.part for term in terms)
    ]
    groups = dict.fromkeys([terms, *by_part])
    slips = [slip(group, orders) for slip in (_rounded, _without_roots) for group in groups]
    if FORMS[equation].salinity_unit:
        slips += [_without_chain_rule(by_part[0], lower) for lower in orders if lower[0] == 1]
    factors = _stray_factors(terms)
    return (*slips, *(slip for term in terms for slip in _of_term(term, orders, factors)))
