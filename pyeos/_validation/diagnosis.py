"""Decides which of the suspect fields are wrong, and words the findings that name the causes.

The search for faults sees only a sample and the worst cells, so an explanation may fail elsewhere.
The best explanations of all the fields are therefore tried together in one more pass, and a cause
is named only if that pass confirms it. If several explanations are confirmed, the faults that they
all share are named as causes, and the others are listed as possibilities. A field that is out of
bounds, and has no confirmed explanation, is reported as unexplained.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from .._core import listing
from .._ocean.density.fields import QUANTITIES
from .._ocean.water.kinds import KIND_NAMES
from .compare.comparison import Comparison
from .compare.hypothesis import Hypothesis, Kinds
from .compare.survey import FieldCheck, Statistics, survey_run
from .explain.faults import Fault, WrongTerm
from .explain.pattern import describe_pattern, describe_size
from .explain.search import Explanation, is_nearly_explained
from .explain.slips.neighbours import describe_wrong_level, describe_wrong_record
from .explain.slips.quantity import describe_other_quantity
from .explain.wrong_place import describe_wrong_place
from .report.report import Coefficient, Finding

# This many explanations of a field are tried on all its cells, and more only if their codes differ.
_EXPLANATIONS_TO_CONFIRM = 4
_MAX_MESSAGES_IN_FINDING = 4  # A finding gives the full message of at most this many fields.
# The words for all of an explanation's faults, by their number.
_ALL_THE_FAULTS = {1: "that", 2: "both faults", 3: "all three"}
_ADVICE = "If the assumptions are right, the fault is in the code."


@dataclass(frozen=True)
class SuspectField:
    """A field that is wrong, or may be."""

    comparison: Comparison  # The field's comparison on the sample and the worst cells
    statistics: Statistics  # The statistics of all the cells
    explanations: Sequence[Explanation]
    sound_fields: Sequence[Comparison]  # The other fields that are within tolerance

    @property
    def is_contradicted(self) -> bool:
        """Whether the field is wrong even if no explanation is confirmed."""
        return bool(self.statistics.contradicting) or not self.comparison.agrees


class Diagnosis(NamedTuple):
    """The names of the fields that are wrong, and the findings that say why."""

    faulty_fields: set[str]
    findings: list[Finding]
    causes: dict[str, Hypothesis]  # The hypothesis that accounts for a field, by the field's name


class _Confirmed(NamedTuple):
    explanation: Explanation
    after: Statistics  # The statistics of all the cells, under the explanation's hypothesis


class _FieldMessage(NamedTuple):
    field: str
    text: str

    @property
    def cause(self) -> str:
        """The first sentence, which names the cause without the size of the error."""
        return self.text.split(". ")[0]


def diagnose(suspects: Sequence[SuspectField], wet_cells: int) -> Diagnosis:
    """Return which suspects are wrong and why, after a pass if any has an explanation."""
    trials = [
        (suspect, explanation)
        for suspect in suspects
        for explanation in _worth_confirming(suspect.explanations)
    ]
    results = []
    if trials:
        checks = [FieldCheck(suspect.comparison.field, x.hypothesis) for suspect, x in trials]
        results = survey_run(suspects[0].comparison.checked, checks).statistics
    faulty_fields: set[str] = set()
    messages_by_code: dict[str, list[_FieldMessage]] = {}
    causes: dict[str, Hypothesis] = {}
    terms: list[WrongTerm] = []
    for suspect in suspects:
        confirmed = [
            _Confirmed(explanation, after)
            for (tried_suspect, explanation), after in zip(trials, results, strict=True)
            if tried_suspect is suspect and _is_confirmed(suspect, explanation, after)
        ]
        name = suspect.comparison.field.name
        for code, text in _messages_by_code(suspect, confirmed, wet_cells).items():
            faulty_fields.add(name)
            messages_by_code.setdefault(code, []).append(_FieldMessage(name, text))
        if confirmed:
            best = confirmed[0].explanation
            causes[name] = best.hypothesis
            terms += (term for fault in best.faults for term in fault.terms)
    findings = [_one_finding(code, messages) for code, messages in messages_by_code.items()]
    wrong_terms = [Coefficient(*term) for term in dict.fromkeys(terms)]
    findings = [
        replace(finding, terms=wrong_terms) if finding.code == "wrong_coefficient" else finding
        for finding in findings
    ]
    return Diagnosis(faulty_fields, findings, causes)


def _worth_confirming(explanations: Sequence[Explanation]) -> list[Explanation]:
    """Return the first few explanations, and the first with each other set of codes."""
    first_with = {explanation.codes: explanation for explanation in reversed(explanations)}
    return [
        explanation
        for k, explanation in enumerate(explanations)
        if k < _EXPLANATIONS_TO_CONFIRM or first_with[explanation.codes] is explanation
    ]


def _is_confirmed(suspect: SuspectField, explanation: Explanation, after: Statistics) -> bool:
    if explanation.is_partial:
        scale = QUANTITIES[suspect.comparison.field.meaning.quantity].scale
        return is_nearly_explained(suspect.statistics.largest_error, after.largest_error, scale)
    # The pass judges each cell alone, so the limits on shares of cells are checked on the sample.
    on_sample = replace(suspect.comparison, hypothesis=explanation.hypothesis)
    return not after.contradicting and on_sample.agrees


def _one_finding(code: str, messages: list[_FieldMessage]) -> Finding:
    """Join the messages of several fields. Fields that share the first cause are only listed."""
    likewise = [
        message.field
        for message in messages[1:]
        if code == "unexplained" or message.cause == messages[0].cause
    ]
    in_full = [f"{field}: {text}" for field, text in messages if field not in likewise]
    sentences = in_full[:_MAX_MESSAGES_IN_FINDING]
    if likewise:
        sentences.insert(1, f"Likewise {listing(likewise)}.")
    return Finding(code, " ".join(sentences))


def _messages_by_code(
    suspect: SuspectField, confirmed: list[_Confirmed], wet_cells: int
) -> dict[str, str]:
    """Return a field's message for each code of a finding. A sound field has no message."""
    if not confirmed:
        if not suspect.is_contradicted:
            return {}
        if wrong_place := describe_wrong_place(suspect.comparison):
            return {"salinity_anomaly": wrong_place}
        if other_quantity := describe_other_quantity(suspect.comparison):
            return {"other_quantity": other_quantity}
        if wrong_level := describe_wrong_level(suspect.comparison):
            return {"wrong_level": wrong_level}
        if wrong_record := describe_wrong_record(suspect.comparison):
            return {"wrong_record": wrong_record}
        return {"unexplained": _describe_unexplained(suspect, wet_cells)}

    explanations = [explanation for explanation, _ in confirmed]
    best = explanations[0]
    shared_codes = frozenset.intersection(*(explanation.codes for explanation in explanations))
    rivals = {x.hypothesis.equation.name for x in suspect.explanations if x.codes == best.codes}
    rivals.discard(best.hypothesis.equation.name)
    effect = _describe_effect(suspect, confirmed[0], wet_cells)
    messages = {}
    for fault in best.faults:
        if fault.code not in shared_codes:
            continue
        cause = fault.describe(best.hypothesis)
        if rivals and "equation" in fault.changes and fault.code != "unexplained":
            cause += f" (or {listing(sorted(rivals))}, which these data cannot tell from it)"
        subject = "the first" if fault.code == "unexplained" else _ALL_THE_FAULTS[len(best.faults)]
        proof = f"Allowing for {subject}, {effect}."
        messages[fault.code] = f"{cause}. {proof}{_remark_on_label(suspect, fault)}"
    if shared_codes != best.codes:
        possible_causes = dict.fromkeys(
            " and ".join(
                fault.describe(explanation.hypothesis)
                for fault in explanation.faults
                if fault.code not in shared_codes
            )
            for explanation in explanations
        )
        error = _describe_error(suspect, suspect.statistics, wet_cells)
        messages["unexplained"] = (
            f"It is off by up to {error}, and the data do not choose between these causes: "
            f"{'; or '.join(possible_causes)}."
        )
    return messages


def _describe_error(suspect: SuspectField, statistics: Statistics, wet_cells: int) -> str:
    units = QUANTITIES[suspect.comparison.field.meaning.quantity].units
    return f"{statistics.largest_error:.3g} {units} (rms {statistics.rms(wet_cells):.2g})"


def _describe_effect(suspect: SuspectField, confirmed: _Confirmed, wet_cells: int) -> str:
    """Return a clause that says what becomes of the error when the faults are allowed for."""
    explanation = confirmed.explanation
    before = _describe_error(suspect, suspect.statistics, wet_cells)
    after = _describe_error(suspect, confirmed.after, wet_cells)
    if explanation.hypothesis.single_precision and not explanation.faultless.single_precision:
        return f"the error of {before} leaves nothing beyond float32's round-off"
    fall = f"the error falls from {before} to {after}"
    if explanation.is_partial:
        return f"{fall}, which is still beyond tolerance, and of no known cause"
    if suspect.comparison.inexact.all():  # Inexact inputs may set the largest error.
        typical = suspect.comparison.typical_error
        return f"the typical error falls from {typical:.2g} to {explanation.remaining_error:.2g}"
    return fall


def _remark_on_label(suspect: SuspectField, fault: Fault) -> str:
    """Return a sentence on whether a wrong label could be the cause instead of a fault.

    The label is right if a sound field would fail with the label changed.
    """
    if fault.relabel is None:
        return ""
    role, kind = fault.relabel
    for sound in suspect.sound_fields:
        used_kind = getattr(sound.hypothesis, role).used
        relabelled: dict[str, Any] = {role: Kinds(stored=kind, used=used_kind)}
        if not replace(sound, hypothesis=replace(sound.hypothesis, **relabelled)).agrees:
            return f" The label of {role} is right, as {sound.field.name} shows."
    return f" If instead the stored {role} is {KIND_NAMES[kind]}, pass --{role}-kind {kind}."


def _describe_unexplained(suspect: SuspectField, wet_cells: int) -> str:
    comparison, statistics = suspect.comparison, suspect.statistics
    extent = f"{statistics.contradicting:,} of {wet_cells:,} cells are beyond tolerance"
    if comparison.inexact.any():
        extent = "It is further off than the inexact check allows"
    error = _describe_error(suspect, statistics, wet_cells)
    summary = f"{extent}, by up to {error}, and no known fault accounts for it."
    physics = comparison.checked.physics
    advice = physics.caveat or physics.density_caveat or describe_size(comparison) or _ADVICE
    return " ".join(filter(None, [summary, describe_pattern(comparison), advice]))
