"""What a typist may make of a coefficient, and how likely a change to it is beforehand."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from math import floor, log10, pi, sqrt
from typing import NamedTuple

import numpy as np

DIGITS_OF_FLOAT64 = 17
_WHOLE_FACTORS = 2, 3, 4, 6, 10, 100, 1000  # Of a forgotten exponent, or a misplaced point
_SHARE_OF_TYPOS = 0.5  # The other changes to a coefficient may have any size and any digits.


class Typo(NamedTuple):
    """A wrong value of a coefficient."""

    value: float
    # A clause that names the slip. It is empty if the two values show it plainly, or if so many
    # slips of its kind are possible that one is too easily met by chance.
    remark: str = ""


def _kinds_of_typo(value: float) -> Iterator[list[Typo]]:
    """Yield what each kind of slip can make of a coefficient."""
    exact = Decimal(repr(value))
    sign, digits, exponent = exact.as_tuple()
    assert isinstance(exponent, int)
    digits = (*digits, 0)  # The source may have a 0 at the end.
    point, places = exponent - 1 + len(digits), range(len(digits))

    def spliced(start: int, stop: int, *others: int) -> float:
        typed = *digits[:start], *others, *digits[stop:]
        return float(Decimal((sign, typed, point - len(typed))))

    yield [Typo(0.0, "the term is missing")]
    yield [Typo(-value, "its sign is wrong")]
    yield [
        Typo(float(np.float32(value)), "it was rounded to float32, as a literal without a kind is")
    ]
    yield [
        Typo(float(scaled), f"it is {factor} times too {size}")
        for factor in _WHOLE_FACTORS
        for scaled, size in ((exact * factor, "large"), (exact / factor, "small"))
    ]
    yield [
        Typo(spliced(k, k + 2, digits[k + 1], digits[k]), "two digits are transposed")
        for k in places[:-1]
    ]
    yield [Typo(spliced(k, k + 1, digit)) for k in places for digit in range(10)]
    dropped = [Typo(spliced(k, k + 1)) for k in places]
    yield dropped + [Typo(spliced(k, k, digits[k])) for k in places]
    cut_short = [Typo(spliced(k, len(digits))) for k in places[1:]]
    yield cut_short + [Typo(float(f"{value:.{k}g}")) for k in places[1:]]


@cache
def typos(value: float) -> tuple[tuple[Typo, float], ...]:
    """Return the typos of a coefficient, each with its chance if every kind is as likely."""
    kinds = [[x for x in kind if x.value != value] for kind in _kinds_of_typo(value)]
    return tuple((x, _SHARE_OF_TYPOS / len(kinds) / len(kind)) for kind in kinds for x in kind)


def chance_of_change(value: float, change: float, error: float) -> float:
    """Return the chance that a slip changes a coefficient by an estimate, within its error.

    Each possible change counts with its likelihood, which is 1 at the estimate. A change that is no
    typo is as likely to lie in any of float64's decades, and to have any number of digits. So a
    round change is likelier than another, even where it is no known typo.
    """

    def likelihood(possible_change: float) -> float:
        return float(np.exp(-(((possible_change - change) / error) ** 2) / 2))

    chance = sum(share * likelihood(typo.value - value) for typo, share in typos(value))
    decade = 10.0 ** floor(log10(max(abs(change), error)))
    share_of_class = (1 - _SHARE_OF_TYPOS) / (2 * DIGITS_OF_FLOAT64**2)  # A sign, decade and length
    for step in decade / 10.0 ** np.arange(DIGITS_OF_FLOAT64):
        within_error = max(likelihood(step * round(change / step)), sqrt(2 * pi) * error / step)
        chance += share_of_class * within_error * step / (9 * decade)
    return chance
