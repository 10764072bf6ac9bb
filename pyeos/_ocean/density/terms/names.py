"""The terms of each equation, under the names that its authors or its usual source give them."""

from functools import cache
from typing import NamedTuple

from .coefficients import COEFFICIENTS
from .forms import FORMS, Powers

# UNESCO (1981) has a letter for each polynomial in temperature: by its part, and its powers of
# salinity and pressure.
_UNESCO_LETTERS = {
    ("r", 0, 0): "a", ("r", 1, 0): "b", ("r", 1.5, 0): "c", ("r", 2, 0): "d",
    ("k", 0, 0): "e", ("k", 1, 0): "f", ("k", 1.5, 0): "g",
    ("k", 0, 1): "h", ("k", 1, 1): "i", ("k", 1.5, 1): "j",
    ("k", 0, 2): "k", ("k", 1, 2): "m",
}  # fmt: skip
_LETTER_OF_POLYNOMIAL = {"teos75": "v", "roquet_rho": "R", "nemo_eos80": "R", "roquet_spv": "V"}
# Wright and the 25-term forms number the terms of each polynomial, from 0.
_LETTER_OF_PART = {"v": "a", "p": "b", "l": "c", "n": "a", "d": "b"}


class Term(NamedTuple):
    """One term of one of an equation's polynomials."""

    name: str
    part: str  # The letter of its polynomial
    powers: Powers
    value: float  # Its coefficient
    is_offset: bool  # Whether it adds the same to every density


def monomial_text(equation: str, powers: Powers) -> str:
    """Return a product such as "S^1.5 T", which is empty for a constant."""
    factors = zip(FORMS[equation].symbols, powers, strict=True)
    return " ".join(x if power == 1 else f"{x}^{power:g}" for x, power in factors if power)


def _name(equation: str, part: str, powers: Powers, number: int) -> str:
    """Return the name of a term, which comes after `number` others in its polynomial."""
    i, j, k = powers
    if equation == "teos48":
        numerator_count = len(COEFFICIENTS[equation]["n"])
        return f"v{number + 1 + numerator_count * (part == 'd'):02}"
    if letter := _LETTER_OF_POLYNOMIAL.get(equation):
        return f"{letter}0{k - 1}" if part == "z" else f"{letter}_{i:g}{j}{k}"
    if equation == "unesco81":
        return f"{_UNESCO_LETTERS[part, i, k]}{j}"
    if equation.startswith(("wright", "mdjwf", "jackett")):
        return f"{_LETTER_OF_PART[part]}{number}"
    # The other equations' coefficients have no names in common use.
    polynomial = {"r": "rho0", "k": "K", "n": "numerator", "d": "denominator"}[part]
    return f"{polynomial}[{monomial_text(equation, powers) or 1}]"


@cache
def terms_of(equation: str) -> tuple[Term, ...]:
    """Return an equation's terms, by their powers of pressure, salinity and temperature."""
    return tuple(
        Term(
            _name(equation, part, powers, number),
            part,
            powers,
            values[powers],
            is_offset=FORMS[equation].is_sum and not any(powers),
        )
        for part, values in COEFFICIENTS[equation].items()
        for number, powers in enumerate(sorted(values, key=lambda x: (x[2], x[0], x[1])))
    )
