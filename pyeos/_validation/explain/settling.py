"""Settles on the hypothesis that agrees with a sample, or else on the simplest faults."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..._ocean.density.equations import OF_MEASUREMENTS
from ..compare.cells import Cells, CheckedRun
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis
from .choice import ChosenHypothesis, choose, rounding, undetected_rounding
from .regression import estimate_linear, lacks_coefficients
from .search import Explanation, explain, explain_partly

_COARSEST_ROUNDING = 1e-2  # Water that is rounder than this would excuse real faults
_ALIKE = 1.5  # Equations whose errors are within this ratio are as likely as each other


def _excuses(checked: CheckedRun, cells: Cells, rounded: object) -> Iterator[dict[str, Any]]:
    """Yield the changes to a hypothesis that are no fault, but are made only if need be."""
    with_inputs = rounding(checked, cells, inputs=True)
    if (
        all(half < _COARSEST_ROUNDING or name == "pressure" for name, half in with_inputs)
        or rounded
    ):
        if with_inputs != rounded:
            yield {"rounding": with_inputs}
        if more := undetected_rounding(checked, cells, dict(with_inputs)):
            yield {"rounding": with_inputs + more}
    if checked.physics.may_be_single:
        yield {"single_precision": True}
    if checked.physics.may_be_stale:
        yield {"stale": checked.physics.may_be_stale}


def _plain(found: list[Explanation]) -> list[Explanation]:
    """Return those without a free number, which in rounded data could fit by chance."""
    return [x for x in found if not any(fault.free for fault in x.faults)]


def choose_or_explain(
    checked: CheckedRun, candidates: list[Hypothesis], cells: Cells, asked: str | None
) -> ChosenHypothesis:
    """Return the hypothesis that agrees, or else the one that needs the simplest faults."""
    choice, compare = (
        choose(checked, candidates, cells),
        partial(Comparison, checked, checked.fields[0]),
    )
    is_open = not (checked.physics.selected or asked)
    usual = candidates
    if is_open and checked.water.measured:
        usual = [h for h in candidates if isinstance(h.equation, OF_MEASUREMENTS)] or candidates
    names = {h.equation.name for h in usual}
    if choice.agrees and choice.hypothesis.equation.name in names:
        return choice
    # Each equation starts with its likeliest kinds of water, since the others are among the faults.
    known = [h for h in candidates if not lacks_coefficients(h)]
    likeliest = {h.equation: h for h in reversed(known)}
    rounded = choice.hypothesis.rounding
    starts = [replace(h, rounding=rounded) for h in known if likeliest[h.equation] is h]
    no_fault = candidates if is_open else known if len(candidates) > 1 else []
    bases = [compare(h, cells) for h in starts or [choice.hypothesis]]
    skip = frozenset(h.equation.name for h in no_fault)

    def explained(found: list[Explanation]) -> ChosenHypothesis:
        kept = [x for x in found if x.start == found[0].start or x.codes != found[0].codes]
        return ChosenHypothesis(found[0].start, False, choice.typical_error, explanations=kept)

    if choice.agrees:  # For measurements, a common fault is likelier than a model's equation
        found = explain([base for base in bases if base.hypothesis.equation.name in names], skip)
        common = [x for x in _plain(found) if len(x.faults) == 1]
        return explained(common) if common else choice
    exact = explain(bases, skip)
    if found := _plain(exact) if rounded else exact:
        return explained(found)
    for excuse in _excuses(checked, cells, rounded):
        lenient = choose(checked, [replace(h, **excuse) for h in usual], cells)
        if lenient.agrees:
            return lenient
        found = explain([compare(replace(x.hypothesis, **excuse), cells) for x in bases], skip)
        if found := _plain(found) if "rounding" in excuse else found:
            return explained(found)
    if exact:
        return explained(exact)
    for linear in filter(lacks_coefficients, candidates):
        estimated = estimate_linear(compare(linear, cells), linear)
        after = estimated and compare(estimated, cells)
        if after and (abs(after.residual) <= after.tolerance)[after.known].all():
            return ChosenHypothesis(after.hypothesis, True, after.typical_error)
    # A fault of one equation may look like a lesser one of another, so only close ones are tried.
    close = [base for base in bases if base.typical_error < _ALIKE * choice.typical_error]
    if found := explain_partly(close):
        return explained(found)
    return replace(choice, explanations=[])
