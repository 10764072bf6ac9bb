"""Judges each field: on a mismatch, a cause is named only if a second pass bears it out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from .._core.errors import some
from .._ocean.fields import QUANTITIES
from .comparison import Comparison
from .pattern import describe
from .report import Finding
from .search import Explanation
from .survey import Statistics, survey

_CONFIRMED = 4  # Explanations of one field that are tried on the whole


@dataclass(frozen=True)
class Case:
    """A field that is wrong, or may be."""

    comparison: Comparison  # On the sample and the worst cells
    statistics: Statistics
    explanations: Sequence[Explanation]

    @property
    def contradicted(self) -> bool:
        """Whether it is wrong even if no explanation holds."""
        return bool(self.statistics.impossible) or not self.comparison.agrees


def diagnose(cases: Sequence[Case], cells: int) -> tuple[set[str], list[Finding]]:
    """Return the names of the fields that are wrong, and why."""
    tried = [(case, x) for case in cases for x in _distinct(case.explanations)]
    after = []
    if tried:
        checks = [(case.comparison.field, x.hypothesis) for case, x in tried]
        after = survey(cases[0].comparison.subject, checks).statistics
    faulty: set[str] = set()
    by_code: dict[str, list[tuple[str, str]]] = {}
    for case in cases:
        confirmed = [
            (x, statistics)
            for (own, x), statistics in zip(tried, after, strict=True)
            if own is case
            and not statistics.impossible
            and replace(case.comparison, hypothesis=x.hypothesis).agrees
        ]
        for code, message in _messages(case, confirmed, cells).items():
            faulty.add(case.comparison.field.name)
            by_code.setdefault(code, []).append((case.comparison.field.name, message))
    return faulty, [Finding(code, _together(code, messages)) for code, messages in by_code.items()]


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
    return " ".join([texts[0], *([f"Likewise {some(alike)}."] if alike else []), *texts[1:4]])


def _size(case: Case, statistics: Statistics, cells: int) -> str:
    units = QUANTITIES[case.comparison.field.meaning.quantity].units
    return f"{statistics.largest:.3g} {units} (rms {statistics.rms(cells):.2g})"


def _messages(
    case: Case, confirmed: list[tuple[Explanation, Statistics]], cells: int
) -> dict[str, str]:
    if not confirmed:
        return {"unexplained": _unexplained(case, cells)} if case.contradicted else {}
    best, after = confirmed[0]
    before = _size(case, case.statistics, cells)
    effect = f"the error falls from {before} to {_size(case, after, cells)}"
    if best.hypothesis.single_precision:
        effect = f"the error of {before} leaves nothing beyond float32's round-off"
    elif case.comparison.inexact.all():
        effect = f"the typical error falls from {case.comparison.typical:.2g} to {best.left:.2g}"
    certain = frozenset.intersection(*(x.codes for x, _ in confirmed))
    rivals = {x.hypothesis.equation.name for x in case.explanations if x.codes == best.codes} - {
        best.hypothesis.equation.name
    }
    messages = {}
    for fault in (fault for fault in best.faults if fault.code in certain):
        also = (
            f" (or {some(sorted(rivals))}, which these data cannot tell from it)"
            if rivals and "equation" in fault.changes
            else ""
        )
        allowing = "both faults" if len(best.faults) > 1 else "that"
        messages[fault.code] = (
            f"{fault.words(best.hypothesis)}{also}. Allowing for {allowing}, {effect}."
        )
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


def _unexplained(case: Case, cells: int) -> str:
    comparison, statistics = case.comparison, case.statistics
    count = f"{statistics.impossible:,} of {cells:,} cells are beyond tolerance"
    if comparison.inexact.any():
        count = "It is further off than the inexact check allows"
    text = (
        f"{count}, by up to {_size(case, statistics, cells)}, and no known fault accounts for it."
    )
    advice = comparison.subject.physics.caveat or "Check the assumptions."
    return " ".join(filter(None, [text, describe(comparison).strip(), advice]))
