"""Settles on the hypothesis that agrees with a sample, or else on the simplest faults.

Problem. A residual may have several accounts: another equation that the run could rightly have
used, a fault, or an imprecision that is no fault, such as rounding that the files do not declare.
A lenient account can hide a fault, and a flexible account can fit by chance. So the order in which
they are tried decides the verdict.

Method. `choose_or_explain` takes the first of these that accounts for the leading field:

1. A faultless hypothesis agrees. For measurements, though, a single plain fault of one of their
   usual equations is likelier than a model's equation, and comes before it.
2. Some faults hold, or a slip of code. If the values are rounded, only faults count that have no
   free number.
3. An allowed imprecision makes a faultless hypothesis agree, or lets some faults hold. The
   imprecisions are tried one by one: rounding, float32 arithmetic, and the water of another step.
4. Some faults hold, or a slip, that step 2 passed over.
5. A linear equation, with coefficients fitted to the data, holds in every cell.
6. Several terms are wrong, or a single fault removes nearly all of the error.

If none does, the result is the closest faultless hypothesis, with no explanation. `choice.py`
compares the faultless hypotheses, `search.py` finds the faults, and `slips` the slips.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..._ocean.density.equations import OF_MEASUREMENTS
from ..compare.cells import Cells, CheckedRun
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis, Rounding
from .choice import ChosenHypothesis, choose, invisible_rounding, visible_rounding
from .regression import estimate_linear, lacks_coefficients
from .search import Explanation, explain, explain_partly
from .slips.contest import contest, explain_by_several_terms

# Water that is rounder than this would excuse real faults, so it counts as rounded only if a field
# is rounded too.
_MAX_HALF_STEP_OF_WATER = 1e-2  # [K, g/kg]
_ALIKE_ERRORS = 1.5  # Equations whose errors are within this ratio are as likely as each other.


def _allowed_imprecisions(
    checked: CheckedRun, cells: Cells, rounding_so_far: Rounding
) -> Iterator[dict[str, Any]]:
    """Yield the changes to a hypothesis that are no fault, but that weaken the check."""
    with_inputs = visible_rounding(checked, cells, always_inputs=True)
    is_fine_enough = all(
        half_step < _MAX_HALF_STEP_OF_WATER or name == "pressure" for name, half_step in with_inputs
    )
    if is_fine_enough or rounding_so_far:
        if with_inputs != rounding_so_far:
            yield {"rounding": with_inputs}
        if invisible := invisible_rounding(checked, cells, with_inputs):
            yield {"rounding": with_inputs + invisible}
    if checked.physics.may_be_single:
        yield {"single_precision": True}
    if checked.physics.why_may_be_stale:
        yield {"why_stale": checked.physics.why_may_be_stale}


def _without_free_numbers(explanations: list[Explanation]) -> list[Explanation]:
    """Drop the explanations with a free number, which could fit rounded data by chance."""
    return [explanation for explanation in explanations if not explanation.has_free_number]


def _likeliest_of_each_equation(hypotheses: list[Hypothesis]) -> list[Hypothesis]:
    """Return the first hypothesis of each equation. Other kinds of water are among the faults."""
    first_of = {hypothesis.equation: hypothesis for hypothesis in reversed(hypotheses)}
    return [hypothesis for hypothesis in hypotheses if first_of[hypothesis.equation] is hypothesis]


def explain_at_last(bases: Sequence[Comparison]) -> list[Explanation]:
    """Return several wrong terms that account for a field, or else a fault that nearly does."""
    return next(filter(None, map(explain_by_several_terms, bases)), None) or explain_partly(bases)


def choose_or_explain(
    checked: CheckedRun, candidates: list[Hypothesis], cells: Cells, asked_equation: str | None
) -> ChosenHypothesis:
    """Return the candidate that agrees, or else the candidate that needs the simplest faults."""
    choice = choose(checked, candidates, cells)
    is_equation_open = not (checked.physics.selected or asked_equation)
    preferred = candidates
    if is_equation_open and checked.water.measured:
        preferred = [h for h in candidates if isinstance(h.equation, OF_MEASUREMENTS)] or candidates
    preferred_names = {hypothesis.equation.name for hypothesis in preferred}
    if choice.agrees and choice.hypothesis.equation.name in preferred_names:  # Step 1
        return choice

    compare = partial(Comparison, checked, checked.fields[0], cells=cells)
    rounding = choice.hypothesis.rounding
    with_coefficients = [h for h in candidates if not lacks_coefficients(h)]
    starts = [replace(h, rounding=rounding) for h in _likeliest_of_each_equation(with_coefficients)]
    bases = [compare(start) for start in starts or [choice.hypothesis]]
    # Where the run leaves a choice, to have used another of its equations is no fault.
    allowed: list[Hypothesis] = []
    if is_equation_open:
        allowed = candidates
    elif len(candidates) > 1:
        allowed = with_coefficients
    allowed_equations = frozenset(hypothesis.equation.name for hypothesis in allowed)

    def explained_by(explanations: list[Explanation]) -> ChosenHypothesis:
        best = explanations[0]
        # The same faults from another starting point are not a rival cause.
        best_and_rivals = [
            x for x in explanations if x.faultless == best.faultless or x.codes != best.codes
        ]
        return ChosenHypothesis(
            best.faultless,
            agrees=False,
            typical_error=choice.typical_error,
            explanations=best_and_rivals,
        )

    if choice.agrees:  # Step 1, where measurements agree only with a model's equation
        preferred_bases = [b for b in bases if b.hypothesis.equation.name in preferred_names]
        plain = _without_free_numbers(explain(preferred_bases, allowed_equations))
        singles = [explanation for explanation in plain if len(explanation.faults) == 1]
        return explained_by(singles) if singles else choice

    strict_explanations = explain(bases, allowed_equations)  # Step 2
    if not rounding:
        strict_explanations = contest(bases, strict_explanations)
    if believed := _without_free_numbers(strict_explanations) if rounding else strict_explanations:
        return explained_by(believed)

    for imprecision in _allowed_imprecisions(checked, cells, rounding):  # Step 3
        lenient_choice = choose(checked, [replace(h, **imprecision) for h in preferred], cells)
        if lenient_choice.agrees:
            return lenient_choice
        lenient_bases = [compare(replace(base.hypothesis, **imprecision)) for base in bases]
        lenient_explanations = explain(lenient_bases, allowed_equations)
        if "single_precision" in imprecision:
            lenient_explanations = contest(lenient_bases, lenient_explanations)
        if (
            believed := _without_free_numbers(lenient_explanations)
            if "rounding" in imprecision
            else lenient_explanations
        ):
            return explained_by(believed)

    if rounding and (of_rounded := contest(bases, strict_explanations)):  # Step 4
        return explained_by(of_rounded)

    for linear in filter(lacks_coefficients, candidates):  # Step 5
        if estimated := estimate_linear(compare(linear), linear):
            after = compare(estimated)
            if (abs(after.residual) <= after.tolerance)[after.has_numbers].all():
                return ChosenHypothesis(estimated, agrees=True, typical_error=after.typical_error)

    # In step 6, a fault of one equation may look like a lesser fault of another, so only the
    # equations that are about the closest are tried.
    closest = [base for base in bases if base.typical_error < _ALIKE_ERRORS * choice.typical_error]
    if last_resort := explain_at_last(closest):
        return explained_by(last_resort)
    return replace(choice, explanations=[])
