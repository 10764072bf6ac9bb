"""Says what is wrong with a term, and how a typist may have come to it."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from ...._ocean.density.terms.evaluation import PLAIN
from ...._ocean.density.terms.forms import FORMS
from ...._ocean.density.terms.names import Term, monomial_text, terms_of
from ..faults import Fault, WrongTerm
from .candidates import Candidate
from .term_search import FoundSlip, Solution

_STANDARD_ERRORS = 4  # A value within this many of the estimate is as likely as the estimate.
# A usual slip is recognised only if the estimate is this sharp, so that it is seldom met by chance.
# To be preferred to another cause for that, it must be far sharper.
_MAX_ERROR_TO_RECOGNISE, _MAX_ERROR_TO_PREFER = 3e-3, 1e-4
_ROUND_OFF_OF_ESTIMATE = 1e-12  # No estimate of a change is sharper, relative to that change.
_DIGITS_OF_FLOAT64 = 17
_WHOLE_FACTORS = 2, 3, 4, 6, 10, 100, 1000  # Of a forgotten exponent, or a misplaced point
_ORDINALS = {1: "", 2: "second "}


def _transpositions(value: float) -> Iterator[float]:
    """Yield a number with each two neighbouring digits exchanged."""
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    assert isinstance(exponent, int)
    digits, exponent = (*digits, 0), exponent - 1  # The source may have a 0 at the end.
    for k in range(len(digits) - 1):
        exchanged = *digits[:k], digits[k + 1], digits[k], *digits[k + 2 :]
        yield float(Decimal((sign, exchanged, exponent)))


def _usual_slips(value: float) -> Iterator[tuple[float, str]]:
    """Yield what the usual slips make of a coefficient, each with a clause that names it."""
    yield 0.0, "the term is missing"
    yield -value, "its sign is wrong"
    yield float(np.float32(value)), "it was rounded to float32, as a literal without a kind is"
    for factor in _WHOLE_FACTORS:
        yield float(Decimal(repr(value)) * factor), f"it is {factor} times too large"
        yield float(Decimal(repr(value)) / factor), f"it is {factor} times too small"
    for transposed in _transpositions(value):
        yield transposed, "two digits are transposed"


def _standard_error(slip: FoundSlip) -> float:
    """Return the standard error of a slip's change to its coefficient, relative to that change."""
    return abs(slip.size_error / slip.size) + _ROUND_OFF_OF_ESTIMATE


def _found_value(term: Term, slip: FoundSlip) -> tuple[float, str]:
    """Return the coefficient that the code has, to the digits that are known, and any remark."""
    change = slip.size * term.value
    found, margin = term.value + change, _STANDARD_ERRORS * _standard_error(slip) * abs(change)
    margin += abs(float(np.spacing(found)))
    if _standard_error(slip) < _MAX_ERROR_TO_RECOGNISE:
        for value, remark in _usual_slips(term.value):
            if abs(value - found) <= margin and value != term.value:
                return value, f": {remark}"
    for digits in range(1, _DIGITS_OF_FLOAT64):
        rounded = float(f"{found:.{digits}g}")
        if abs(rounded - found) <= min(margin, abs(change) / 10):
            return rounded, ""
    return found, ""


def _polynomial_text(equation: str, candidate: Candidate) -> str:
    """Return the name of the polynomial that has a slip, such as "the derivative of K in T"."""
    form = FORMS[equation]
    polynomial = form.part_names[candidate.terms[0].part]
    if candidate.order == PLAIN:
        return polynomial
    variables = " and ".join(x for x, n in zip(form.symbols, candidate.order, strict=True) if n)
    return f"the {_ORDINALS[sum(candidate.order)]}derivative of {polynomial} in {variables}"


def _describe_group(equation: str, candidate: Candidate) -> str:
    """Return a clause on a slip of a whole polynomial, or of a whole table."""
    polynomial = _polynomial_text(equation, candidate)
    if candidate.kind == "chain":
        return f"{polynomial} lacks its division by s, the root of salinity"
    owner = "the whole table" if candidate.terms == terms_of(equation) else polynomial
    if candidate.kind == "root":
        return f"salinity has the power 1 for 1.5 in {owner}, as if 3/2 were a division of integers"
    return f"the coefficients of {owner} were rounded to float32, as literals without a kind are"


def _describe(equation: str, slip: FoundSlip) -> tuple[str, WrongTerm | None]:
    """Return a clause on one slip, and the term that it names, if it names one."""
    candidate, term = slip.candidate, slip.candidate.terms[0]
    if candidate.kind in ("chain", "root", "float32"):
        return _describe_group(equation, candidate), None
    monomial = monomial_text(equation, term.powers)
    role = f"the coefficient of {monomial}" if monomial else "the constant"
    subject = f"{term.name}, {role} in {FORMS[equation].part_names[term.part]},"
    if candidate.kind == "power":
        i, j, k = candidate.factor
        factor = monomial_text(equation, (abs(i), abs(j), abs(k)))
        found, remark = 0.0, ""
        text = f"lacks a factor {factor}" if i + j + k < 0 else f"has a factor {factor} too many"
    else:
        found, remark = _found_value(term, slip)
        text = f"is {found!r}, and should be {term.value!r}"
    place = "" if candidate.order == PLAIN else f" in {_polynomial_text(equation, candidate)}"
    if place:
        subject = f"{term.name}, {role},"
    return f"{subject} {text}{place}{remark}", WrongTerm(term.name, term.value, found)


def _is_usual_beyond_chance(slip: FoundSlip) -> bool:
    if not slip.candidate.is_free or _standard_error(slip) > _MAX_ERROR_TO_PREFER:
        return False
    _, remark = _found_value(slip.candidate.terms[0], slip)
    return bool(remark)


def fault_of(solution: Solution) -> Fault:
    """Return the fault that names some slips."""
    equation = solution.hypothesis.equation
    described = [_describe(equation.name, slip) for slip in solution.slips]
    is_rounded_table = all(slip.candidate.kind == "float32" for slip in solution.slips)
    first, *others = (slip.candidate for slip in solution.slips)
    is_offset = not others and first.is_free and first.terms[0].is_offset
    return Fault(
        "single_precision_constants" if is_rounded_table else "wrong_coefficient",
        f"In {equation.name}, {'; and '.join(text for text, _ in described)}",
        {"equation": equation},
        terms=tuple(term for _, term in described if term),
        is_usual_slip=all(map(_is_usual_beyond_chance, solution.slips)),
        variant=(equation.name, *(slip.candidate.identity for slip in solution.slips)),
        twin_code="density_offset" if is_offset else "",
    )
