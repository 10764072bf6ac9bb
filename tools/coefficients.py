"""Copies the coefficients of the Fortran tables into Python, for `validate` to try singly."""

import re

from model_equations import FORMS, POLYNOMIAL_LETTER

HEADER = '''\
# Written by tools/generate.py; change that, not this.
"""The coefficients of each equation's polynomials, by their powers of s, t and q."""

COEFFICIENTS: dict[str, dict[str, dict[tuple[float, int, int], float]]] = {
'''
_INDENT = 4 * " "


def _polynomial(source: str, prefix: str, s_step: float = 1) -> list[str]:
    """Return a line for each constant PREFIX_ijk. Its power of s is i times `s_step`, or h."""
    lines = []
    for i, j, k, digits in re.findall(rf":: {prefix}_(.)(\d)(\d) = +(\S+)_wp", source):
        s_power = 1.5 if i == "h" else s_step * int(i)
        lines.append(f"({s_power:g}, {j}, {k}): {float(digits)!r},".replace("e+", "e"))
    return lines


def python_module(teos48: str, teos75: str, models: str) -> str:
    """Return the module, given the source of the three Fortran tables."""
    equations = {
        "teos48": {"n": _polynomial(teos48, "b", 0.5), "d": _polynomial(teos48, "a", 0.5)},
        "teos75": {"a": _polynomial(teos75, "v")},
    }
    for name, form in FORMS.items():
        if not name.endswith("_anomaly"):
            letters = POLYNOMIAL_LETTER.findall(f"{form.numerator} {form.denominator}")
            equations[name] = {
                letter: _polynomial(models, f"{form.borrowed.get(letter, name)}_{letter}")
                for letter in letters
            }
    lines = []
    for name, polynomials in equations.items():
        lines.append(f'{_INDENT}"{name}": {{')
        for letter, terms in polynomials.items():
            lines.append(f'{2 * _INDENT}"{letter}": {{')
            lines += [3 * _INDENT + term for term in terms]
            lines.append(f"{2 * _INDENT}}},")
        lines.append(f"{_INDENT}}},")
    return HEADER + "\n".join([*lines, "}\n"])
