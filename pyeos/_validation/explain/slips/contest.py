"""Weighs slips of code against wrong conventions, and names a cause only if it has no equal.

Problem. In a small error, or in coarsely stored data, several causes may each leave every cell
within tolerance: a factor of pressure, say, and three coefficients. To name the first that is tried
would often be to name a false one.

Method. Every account that holds is measured on the same cells, and those that fit clearly worse
than the best drop out. So does a convention whose number is absurdly small, such as a reference
density of 1035.000004. Of the rest, a convention that has no free number is named, because it
assumes least. So is an account that has no rival, or the only one that is plainly a typist's slip.
Otherwise they are all listed, with what to write to tell them apart.

Inexact cells cannot show a term or a small factor, so only gross slips are tried on them.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from ...._ocean.density.slipped import has_terms
from ...compare.comparison import Comparison
from ...compare.hypothesis import Hypothesis
from ..faults import Fault, with_faults
from ..search import Explanation, explain_singly, searched_part
from .fitter import Solution
from .inputs import KINDS_OF_SLIP, gross_slips
from .misfit import is_clearly_worse
from .term_search import several_slips, single_slips
from .wording import fault_of

# No one means a number that is so close to that of the faultless hypothesis. The closest of the
# usual constants are two values of gravity, which differ by 1.6e-5.
_LEAST_MEANT_CHANGE = {
    "offset": 1e-3,  # [kg/m3]
    "p_shift": 1e-2,  # [dbar]
    **dict.fromkeys(["s_shift", "t_shift"], 1e-4),
    **dict.fromkeys(["p_factor", "s_factor", "t_factor", "result_factor", "unit_factor"], 1e-5),
}
_HIGHEST_REFERENCE_PRESSURE = 12_000  # No sea is deeper [dbar].
# A plain fault that removes an error of this many tolerances does not do so by chance.
_DECISIVE_TOLERANCES = 1e4
_MAX_LISTED = 6  # A finding lists no more causes that fit alike.
_HOW_TO_DECIDE = (
    "To decide, write the field and its inputs in float64, or check a wider range of water"
)


def _is_absurd(explanation: Explanation, base: Comparison) -> bool:
    """Return whether a fault's estimated number is too close to the right one, or too wild."""
    faultless, faulty = explanation.faultless, explanation.hypothesis
    for fault in explanation.faults:
        if not (least_change := _LEAST_MEANT_CHANGE.get(name := fault.free_number)):
            continue
        change = getattr(faulty, name) - getattr(faultless, name)
        if "pressure_source" in fault.changes:
            # The number belongs to another source of pressure, so the pressures are compared.
            right, used = (x.inputs(base.field, base.cells).p for x in (faultless, faulty))
            change = abs(used - right).max() / (abs(right).max() if name == "p_factor" else 1)
        is_reference = fault.changes.get("pressure_source") == "constant"
        is_beyond_ocean = is_reference and abs(faulty.p_shift) > _HIGHEST_REFERENCE_PRESSURE
        if abs(change) < least_change or is_beyond_ocean:
            return True
    return False


def _explanation(base: Comparison, solution: Solution) -> Explanation:
    error = replace(base, hypothesis=solution.hypothesis).typical_error
    return Explanation(base.hypothesis, (fault_of(solution),), solution.hypothesis, error)


def _slips(bases: Sequence[Comparison], wholes: Sequence[Comparison]) -> Iterator[Explanation]:
    """Yield every single slip that accounts for an exact field. Each base is part of a whole."""
    for base, whole in zip(bases, wholes, strict=True):
        yield from explain_singly(base, KINDS_OF_SLIP)
        if has_terms(base.hypothesis.equation, base.field.meaning.quantity):
            yield from (_explanation(base, solution) for solution in single_slips(base, whole))


def _without_imitations(
    explanations: list[Explanation], slips: list[Explanation]
) -> list[Explanation]:
    """Drop each explanation whose free number only imitates a plain slip, such as a sign."""
    set_plainly = {name for x in slips if not x.has_free_number for name in x.faults[0].changes}
    if "unit_factor" in set_plainly:
        set_plainly.add("result_factor")
    return [x for x in explanations if set_plainly.isdisjoint(y.free_number for y in x.faults)]


def _without_repeats(slips: list[Explanation]) -> list[Explanation]:
    """Keep the first of the slips that differ only in their estimates, or in a model's limits."""
    first_of: dict[Hashable, Explanation] = {}
    for slip in slips:
        first_of.setdefault(slip.faults[0].identity, slip)
    return list(first_of.values())


def _cause_in_words(explanation: Explanation) -> str:
    return "; and ".join(fault.describe(explanation.hypothesis) for fault in explanation.faults)


def _undecided(explanations: list[Explanation], advice: str) -> Explanation:
    """Return an explanation that lists some causes, and has the hypothesis of the first."""
    causes = map(_cause_in_words, explanations[:_MAX_LISTED])
    listed = [f"({k}) {cause}" for k, cause in enumerate(causes, start=1)]
    listed += ["or others"] if len(explanations) > _MAX_LISTED else []
    wording = f"Its cause may be any of these, which fit alike: {'; '.join(listed)}{advice}"
    first, *others = explanations[0].faults
    changes = {name: value for fault in (first, *others) for name, value in fault.changes.items()}
    names = [fault.free_number for fault in (first, *others) if fault.free_number]
    estimates = {name: getattr(explanations[0].hypothesis, name) for name in names}
    fault = Fault("unexplained", wording, changes | estimates, free_number=first.free_number)
    return replace(explanations[0], faults=(fault,))


def _are_twins(conventions: list[Explanation], slips: list[Explanation]) -> bool:
    """Return whether there is one convention and one slip, which have exactly the same effect."""
    return len(slips) == 1 and [x.codes for x in conventions] == [{slips[0].faults[0].twin_code}]


def _with_remark(convention: Explanation, slip: Explanation) -> Explanation:
    """Return a convention whose wording adds that a slip is the same thing."""
    other_cause = _cause_in_words(slip)
    wording = (
        f"{_cause_in_words(convention)}. That is the same as a slip: "
        f"{other_cause[0].lower()}{other_cause[1:]}"
    )
    return replace(convention, faults=(replace(convention.faults[0], wording=wording),))


def _contenders(
    bases: Sequence[Comparison], conventions: list[Explanation], slips: list[Explanation]
) -> tuple[list[Explanation], list[Explanation]]:
    """Return the conventions and the slips that no account beats, the closest slip first."""
    first, accounts = bases[0], [*conventions, *slips]
    comparisons = [replace(first, hypothesis=x.hypothesis) for x in accounts]
    # One tolerance serves all, so that no account gains by a wider one of its own.
    tolerance = np.fmin.reduce([x.tolerance for x in comparisons])
    residuals = {
        id(account): np.nan_to_num(comparison.residual / tolerance)
        for account, comparison in zip(accounts, comparisons, strict=True)
    }
    faultless = [np.nan_to_num(base.residual / tolerance) for base in bases]

    def misfit(account: Explanation) -> float:
        return float(np.square(residuals[id(account)]).sum())

    best = residuals[id(min(accounts, key=misfit))]

    def contends(account: Explanation, *, is_fitted: bool) -> bool:
        residual = residuals[id(account)]
        # A fitted number widens the tolerance, which alone must not make an account hold.
        improves = all(is_clearly_worse(x, residual) for x in faultless)
        if is_fitted and not improves:
            return False
        return not (is_clearly_worse(residual, best) or _is_absurd(account, first))

    slips = [x for x in slips if contends(x, is_fitted=True)]
    conventions = [x for x in conventions if contends(x, is_fitted=x.has_free_number)]
    conventions, slips = (_without_imitations(x, slips) for x in (conventions, slips))
    return conventions, sorted(_without_repeats(slips), key=misfit)


def _is_constant(base: Comparison) -> bool:
    """Return whether a field has one value, which a large enough slip of any term would give."""
    return not np.ptp(base.cells.values[base.field.name])


def contest(bases: Sequence[Comparison], conventions: list[Explanation]) -> list[Explanation]:
    """Return the best explanations of a field, given those that wrong conventions offer.

    Each of `bases` compares the field with one faultless hypothesis.
    """
    if any(base.agrees for base in bases):
        return conventions
    wholes, bases = bases, [searched_part(base) for base in bases]
    if bases[0].inexact.any():
        meant = [x for x in conventions if not _is_absurd(x, bases[0])]
        return meant or [x for base in bases for x in explain_singly(base, [gross_slips])]
    is_gross = all(np.median(abs(x.residual) / x.tolerance) > _DECISIVE_TOLERANCES for x in bases)
    is_plain = bool(conventions) and not conventions[0].has_free_number
    if (is_plain and is_gross) or _is_constant(bases[0]):
        return conventions
    slips = list(_slips(bases, wholes))
    if not (conventions or slips):
        return []

    conventions, slips = _contenders(bases, conventions, slips)
    if conventions and not (slips and conventions[0].has_free_number):
        return conventions
    if _are_twins(conventions, slips):
        return [_with_remark(conventions[0], slips[0])]
    typos = [x for x in slips if x.faults[0].may_be_typo]
    if len(typos) == 1 and typos[0].faults[0].is_usual_slip:
        return typos
    if len(rivals := conventions + slips) <= 1:
        return rivals
    # Causes that agree to so many digits are the same function, whatever is written.
    return [_undecided(rivals, advice="" if is_gross else f". {_HOW_TO_DECIDE}")]


def explain_by_several_terms(comparison: Comparison) -> list[Explanation]:
    """Return the explanation of a field by several wrong terms, if there is a sure one."""
    base = searched_part(comparison)
    is_possible = has_terms(base.hypothesis.equation, base.field.meaning.quantity)
    if not is_possible or base.inexact.any() or _is_constant(base):
        return []
    solution = several_slips(base, comparison)
    return [_explanation(base, solution)] if solution else []


def _with_numbers_of(source: Hypothesis, target: Hypothesis, faults: Sequence[Fault]) -> Hypothesis:
    names = ["tolerance_factor", *(fault.free_number for fault in faults if fault.free_number)]
    return replace(with_faults(target, *faults), **{name: getattr(source, name) for name in names})


def explain_as_lead(base: Comparison, of_lead: Sequence[Explanation]) -> list[Explanation]:
    """Return the fewest faults of the leading field that account for another field too.

    A potential density alone cannot tell many causes apart that the in-situ density can.
    """
    if len({x.codes for x in of_lead}) != 1 or base.inexact.any():
        return []
    lead = of_lead[0]
    for count in range(1, len(lead.faults) + 1):
        for faults in combinations(lead.faults, count):
            hypothesis = _with_numbers_of(lead.hypothesis, base.hypothesis, faults)
            after = replace(base, hypothesis=hypothesis)
            if hypothesis.equation.has(base.field.meaning.quantity) and after.agrees:
                return [Explanation(base.hypothesis, faults, hypothesis, after.typical_error)]
    return []
