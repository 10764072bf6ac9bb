"""Says what is wrong with a term, and how a typist may have come to it."""

import numpy as np

from ...._ocean.density.terms.evaluation import PLAIN
from ...._ocean.density.terms.forms import FORMS
from ...._ocean.density.terms.names import Term, monomial_text, terms_of
from ..faults import Fault, WrongTerm
from .candidates import Candidate
from .fitter import FoundSlip, Solution
from .typos import DIGITS_OF_FLOAT64, Typo, typos

_STANDARD_ERRORS = 4  # A value within this many of the estimate is as likely as the estimate.
# A usual slip is recognised only if the estimate is this sharp, so that it is seldom met by chance.
# To be preferred to another cause for that, it must be far sharper.
_MAX_ERROR_TO_RECOGNISE, _MAX_ERROR_TO_PREFER = 3e-3, 1e-4
_ROUND_OFF_OF_ESTIMATE = 1e-12  # No estimate of a change is sharper, relative to that change.
_ORDINALS = {1: "", 2: "second "}


def _standard_error(slip: FoundSlip) -> float:
    """Return the standard error of a slip's change to its coefficient, relative to that change."""
    return abs(slip.size_error / slip.size) + _ROUND_OFF_OF_ESTIMATE


def _estimate(term: Term, slip: FoundSlip) -> tuple[float, float]:
    """Return the coefficient that the data give, and the margin within which the code's lies."""
    change = slip.size * term.value
    found, margin = term.value + change, _STANDARD_ERRORS * _standard_error(slip) * abs(change)
    return found, margin + abs(float(np.spacing(found)))


def _matching_typos(slip: FoundSlip, max_error: float) -> list[Typo]:
    """Return the typos that a slip's coefficient may be, if its estimate is sharp enough."""
    if not slip.candidate.is_free or _standard_error(slip) > max_error:
        return []
    (term,) = slip.candidate.terms
    found, margin = _estimate(term, slip)
    return [typo for typo, _ in typos(term.value) if abs(typo.value - found) <= margin]


def _found_value(term: Term, slip: FoundSlip) -> tuple[float, str]:
    """Return the coefficient that the code has, to the digits that are known, and any remark."""
    for typo in _matching_typos(slip, _MAX_ERROR_TO_RECOGNISE):
        if typo.remark:
            return typo.value, f": {typo.remark}"
    (found, margin), change = _estimate(term, slip), slip.size * term.value
    for digits in range(1, DIGITS_OF_FLOAT64):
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


def fault_of(solution: Solution) -> Fault:
    """Return the fault that names some slips."""
    equation = solution.hypothesis.equation
    described = [_describe(equation.name, slip) for slip in solution.slips]
    is_rounded_table = all(slip.candidate.kind == "float32" for slip in solution.slips)
    first, *others = (slip.candidate for slip in solution.slips)
    is_offset = not others and first.is_free and first.terms[0].is_offset
    matches = [_matching_typos(slip, _MAX_ERROR_TO_PREFER) for slip in solution.slips]
    return Fault(
        "single_precision_constants" if is_rounded_table else "wrong_coefficient",
        f"In {equation.name}, {'; and '.join(text for text, _ in described)}",
        {"equation": equation},
        terms=tuple(term for _, term in described if term),
        may_be_typo=all(matches),
        is_usual_slip=all(any(typo.remark for typo in of_slip) for of_slip in matches),
        variant=(equation.name, *(slip.candidate.identity for slip in solution.slips)),
        twin_code="density_offset" if is_offset else "",
    )
