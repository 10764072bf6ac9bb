"""How each published equation makes density of a few polynomials in s, t and q.

These are the equation's own salinity, temperature and pressure. Density is always a quotient whose
numerator and denominator are linear in each polynomial.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ...._core import Array
from ...water.constants import PA_PER_DBAR

Powers = tuple[float, int, int]  # Of s, t and q
_SALINITY_UNIT = 40 * 35.16504 / 35  # Roquet's polynomials divide Absolute Salinity by this [g/kg].


@dataclass(frozen=True)
class Form:
    """The shape of an equation. Each of its polynomials is known by a letter."""

    quotient: Callable[..., tuple[Any, Any]]  # Takes q and the polynomials, by their letters
    part_names: Mapping[str, str]  # What a message calls each polynomial
    symbols: tuple[str, str, str] = ("S", "T", "p")  # What a message calls s, t and q
    per_kelvin: float = 1.0  # t for each degC
    per_dbar: float = 1.0  # q for each dbar
    # With a unit, s is the square root of salinity plus the offset, over that unit.
    salinity_unit: float | None = None
    salinity_offset: float = 0.0
    is_sum: bool = False  # Whether density is the plain sum of the polynomials

    def s(self, salinity: Array) -> Array:
        """Return the equation's own variable for a salinity."""
        if self.salinity_unit is None:
            return salinity
        return (abs(salinity + self.salinity_offset) / self.salinity_unit) ** 0.5


def _roquet(quotient: Callable[..., Any], whole: str, offset: float, unit: float) -> Form:
    return Form(
        quotient,
        {"a": whole, "z": "the vertical profile"},
        symbols=("s", "tau", "pi"),
        per_kelvin=1 / 40,
        per_dbar=1e-4,
        salinity_unit=unit,
        salinity_offset=offset,
    )


def _roquet_density(offset: float, unit: float) -> Form:
    return replace(_roquet(lambda q, a, z: (a + z, 1.0), "density", offset, unit), is_sum=True)


_RATIONAL = Form(lambda q, n, d: (n, d), {"n": "the numerator", "d": "the denominator"})
_WRIGHT = Form(
    lambda q, v, p, l: (q + p, v * (q + p) + l),  # noqa: E741
    {"v": "alpha0", "p": "p0", "l": "lambda"},
    per_dbar=PA_PER_DBAR,
)
_SECANT_MODULUS = Form(
    lambda q, r, k: (r * k, k - q), {"r": "the surface density", "k": "K"}, per_dbar=0.1
)

FORMS = {
    "teos75": _roquet(lambda q, a: (1.0, a), "specific volume", offset=24, unit=_SALINITY_UNIT),
    "teos48": replace(_RATIONAL, symbols=("SA", "CT", "p")),
    "roquet_rho": _roquet_density(offset=32, unit=_SALINITY_UNIT),
    "nemo_eos80": _roquet_density(offset=20, unit=40),
    "roquet_spv": _roquet(
        lambda q, a, z: (1.0, a + z), "specific volume", offset=24, unit=_SALINITY_UNIT
    ),
    "wright_reduced": _WRIGHT,
    "wright_full": _WRIGHT,
    "jmd95": _SECANT_MODULUS,
    "unesco81": _SECANT_MODULUS,
    "jmd_roms": replace(
        _SECANT_MODULUS, quotient=lambda q, r, k: (r * k, k - q * 0.1), per_dbar=1.0
    ),
    "mdjwf03": _RATIONAL,
    "jackett06": _RATIONAL,
    "jackett06_ct": _RATIONAL,
    "blom": replace(_RATIONAL, per_dbar=PA_PER_DBAR),
}
