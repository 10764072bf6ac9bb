"""Judges each field: on a mismatch, a cause is named only if a second pass confirms it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from .._core import listing
from .._ocean.density.fields import QUANTITIES
from .._ocean.water.kinds import KIND_NAMES
from .compare.comparison import Comparison
from .compare.survey import Statistics, survey
from .explain.faults import Fault
from .explain.pattern import describe
from .explain.search import Explanation, is_nearly_explained
from .explain.wrong_place import describe_wrong_place
from .report.report import Finding

_CONFIRMED = 4  # This many explanations of a field are tried on all its cells


@dataclass(frozen=True)
class SuspectField:
    """A field that is wrong, or may be."""

    comparison: Comparison  # On the sample and the worst cells
    statistics: Statistics
    explanations: Sequence[Explanation]
    sound: Sequence[Comparison]  # The other fields that are right

    @property
    def contradicted(self) -> bool:
        """Whether it is wrong even if no explanation holds."""
        return bool(self.statistics.contradicting) or not self.comparison.agrees


def diagnose(suspects: Sequence[SuspectField], cells: int) -> tuple[set[str], list[Finding]]:
    """Return the names of the fields that are wrong, and why."""
    tried = [(suspect, x) for suspect in suspects for x in _distinct(suspect.explanations)]
    after = []
    if tried:
        checks = [(suspect.comparison.field, x.hypothesis) for suspect, x in tried]
        after = survey(suspects[0].comparison.checked, checks).statistics
    faulty: set[str] = set()
    by_code: dict[str, list[tuple[str, str]]] = {}
    for suspect in suspects:
        confirmed = [
            (x, statistics)
            for (own, x), statistics in zip(tried, after, strict=True)
            if own is suspect and _is_confirmed(suspect, x, statistics)
        ]
        for code, message in _messages(suspect, confirmed, cells).items():
            faulty.add(suspect.comparison.field.name)
            by_code.setdefault(code, []).append((suspect.comparison.field.name, message))
    return faulty, [Finding(code, _together(code, messages)) for code, messages in by_code.items()]


def _is_confirmed(suspect: SuspectField, explanation: Explanation, after: Statistics) -> bool:
    if explanation.is_partial:
        scale = QUANTITIES[suspect.comparison.field.meaning.quantity].scale
        return is_nearly_explained(suspect.statistics.largest, after.largest, scale)
    comparison = replace(suspect.comparison, hypothesis=explanation.hypothesis)
    return not after.contradicting and comparison.agrees


def _on_the_label(suspect: SuspectField, fault: Fault) -> str:
    """Say whether a wrong label could be the cause instead. A sound field may rule that out."""
    if fault.relabel is None:
        return ""
    role, kind = fault.relabel
    for other in suspect.sound:
        kinds: dict[str, Any] = {role: (kind, getattr(other.hypothesis, role)[1])}
        if not replace(other, hypothesis=replace(other.hypothesis, **kinds)).agrees:
            return f" The label of {role} is right, as {other.field.name} shows."
    return f" If instead the stored {role} is {KIND_NAMES[kind]}, pass --{role}-kind {kind}."


def _distinct(explanations: Sequence[Explanation]) -> list[Explanation]:
    """Return the first few, with every set of codes among them."""
    firsts = list({x.codes: x for x in reversed(explanations)}.values())
    return [x for k, x in enumerate(explanations) if k < _CONFIRMED or any(x is y for y in firsts)]


def _together(code: str, messages: list[tuple[str, str]]) -> str:
    """Return one finding's message. Other fields have their own sentence where that differs."""
    cause = messages[0][1].split(". ")[0]
    alike = [
        name for name, text in messages[1:] if code == "unexplained" or text.split(". ")[0] == cause
    ]
    texts = [f"{name}: {text}" for name, text in messages if name not in alike]
    return " ".join([texts[0], *([f"Likewise {listing(alike)}."] if alike else []), *texts[1:4]])


def _size(suspect: SuspectField, statistics: Statistics, cells: int) -> str:
    units = QUANTITIES[suspect.comparison.field.meaning.quantity].units
    return f"{statistics.largest:.3g} {units} (rms {statistics.rms(cells):.2g})"


def _messages(
    suspect: SuspectField, confirmed: list[tuple[Explanation, Statistics]], cells: int
) -> dict[str, str]:
    if not (confirmed or suspect.contradicted):
        return {}
    if not confirmed:
        misplaced = describe_wrong_place(suspect.comparison)
        return (
            {"salinity_anomaly": misplaced}
            if misplaced
            else {"unexplained": _unexplained(suspect, cells)}
        )
    best, after = confirmed[0]
    before = _size(suspect, suspect.statistics, cells)
    effect = f"the error falls from {before} to {_size(suspect, after, cells)}"
    if best.hypothesis.single_precision and not best.start.single_precision:
        effect = f"the error of {before} leaves nothing beyond float32's round-off"
    elif best.is_partial:
        effect += ", which is still beyond tolerance, and of no known cause"
    elif suspect.comparison.inexact.all():
        typical = suspect.comparison.typical_error
        effect = f"the typical error falls from {typical:.2g} to {best.remaining_error:.2g}"
    certain = frozenset.intersection(*(x.codes for x, _ in confirmed))
    rivals = {x.hypothesis.equation.name for x in suspect.explanations if x.codes == best.codes}
    rivals.discard(best.hypothesis.equation.name)
    messages, allowing = {}, ("that", "both faults", "all three")[len(best.faults) - 1]
    for fault in (fault for fault in best.faults if fault.code in certain):
        cause = fault.words(best.hypothesis)
        if rivals and "equation" in fault.changes:
            cause += f" (or {listing(sorted(rivals))}, which these data cannot tell from it)"
        messages[fault.code] = f"{cause}. Allowing for {allowing}, {effect}."
        messages[fault.code] += _on_the_label(suspect, fault)
    if certain != best.codes:
        causes = dict.fromkeys(
            " and ".join(f.words(x.hypothesis) for f in x.faults if f.code not in certain)
            for x, _ in confirmed
        )
        messages["unexplained"] = (
            f"It is off by up to {before}, and the data do not choose between these causes: "
            f"{'; or '.join(causes)}."
        )
    return messages


def _unexplained(suspect: SuspectField, cells: int) -> str:
    comparison, statistics = suspect.comparison, suspect.statistics
    count = f"{statistics.contradicting:,} of {cells:,} cells are beyond tolerance"
    if comparison.inexact.any():
        count = "It is further off than the inexact check allows"
    size = _size(suspect, statistics, cells)
    text = f"{count}, by up to {size}, and no known fault accounts for it."
    physics = comparison.checked.physics
    advice = physics.caveat or physics.unknown or "Check the assumptions."
    return " ".join(filter(None, [text, describe(comparison).strip(), advice]))
