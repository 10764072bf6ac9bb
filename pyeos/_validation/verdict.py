"""Judges each field from what the passes found, and puts the report together."""

from collections.abc import Iterator

from .._ocean.density.fields import QUANTITIES
from .._ocean.evidence import Assumption, assumptions
from .._ocean.run import FOR_DENSITY, Run
from . import notes
from .compare.comparison import Comparison
from .compare.survey import Statistics
from .diagnosis import SuspectField, diagnose
from .explain.search import explain, explain_partly
from .passes import Passes
from .report.locate import picture, worst_cells
from .report.report import FieldReport, Finding, Report, Verdict

# A variable that is passed over is reported if it has one of these roles.
_RELEVANT = ("latitude", "longitude", "depth", "deepest_level", FOR_DENSITY)


def build_report(run: Run, passes: Passes) -> Report:
    """Return the report, after one more pass if a cause must be confirmed."""
    checked, found, hypothesis = passes.checked, passes.survey, passes.choice.hypothesis
    checks = zip(checked.fields, passes.hypotheses, strict=True)
    comparisons = [Comparison(checked, *check, passes.cells) for check in checks]
    pairs = list(zip(comparisons, found.statistics, strict=True))
    faulty, findings = diagnose(list(_suspects(passes, pairs)), found.cells)
    inexact = [
        comparison for comparison, statistics in pairs if _is_inexact(comparison, statistics)
    ]
    fields = [_field_report(*pair, found.cells, faulty) for pair in pairs]
    lead, agrees = fields[0], fields[0].name not in faulty
    findings += [
        *notes.missing(checked, found),
        *notes.inexact(inexact),
        *notes.of_choice(checked, passes.choice, agrees),
        *notes.water(hypothesis, found),
        *(Finding("not_checked", text) for text in passes.unchecked),
    ]
    wrong = [k for k, field in enumerate(fields) if field.verdict == "mismatch"]
    densities = [c for c in inexact if c.field.meaning.quantity == "rho" and c.known.any()]
    return Report(
        "mismatch" if wrong else "consistent" if inexact else "match",
        hypothesis.equation.name,
        run.model,
        lead.cells,
        lead.cells_over_tolerance,
        lead.max_abs_error,
        lead.rms_error,
        found.outside,
        found.negative,
        findings,
        fields,
        worst_cells(run, comparisons[wrong[0] if wrong else 0]),
        _assumptions(run, passes, agrees),
        picture(run, comparisons[0], found),
        max((c.largest_unseen_faults()[0] for c in densities), default=None),
    )


def _suspects(passes: Passes, pairs: list[tuple[Comparison, Statistics]]) -> Iterator[SuspectField]:
    for k, (comparison, statistics) in enumerate(pairs):
        if statistics.over and (comparison.inexact.all() or not comparison.agrees):
            known = passes.choice.explanations if k == 0 else None
            # The leading field chose among the candidates, and the others must agree with it.
            no_fault = frozenset(h.equation.name for h in passes.candidates if k == 0)
            if known is None:
                known = explain([comparison], no_fault) or explain_partly([comparison])
            sound = [other for other, of in pairs if not of.over and other.known.any()]
            yield SuspectField(comparison, statistics, known, sound)


def _is_inexact(comparison: Comparison, statistics: Statistics) -> bool:
    """Return False where some records are exact, and the others within tolerance all the same."""
    return bool(comparison.inexact.all() or (statistics.over > statistics.contradicting))


def _field_report(
    comparison: Comparison, statistics: Statistics, cells: int, faulty: set[str]
) -> FieldReport:
    name, quantity = comparison.field.name, comparison.field.meaning.quantity
    missing = 0 if comparison.checked.water.measured else statistics.missing
    verdict: Verdict = "consistent" if _is_inexact(comparison, statistics) else "match"
    if missing or name in faulty:
        verdict = "mismatch"
    errors = statistics.over + missing, statistics.largest, statistics.rms(cells)
    return FieldReport(name, quantity, QUANTITIES[quantity].units, verdict, cells, *errors)


def _assumptions(run: Run, passes: Passes, agrees: bool) -> list[Assumption]:
    checked, hypothesis = passes.checked, passes.choice.hypothesis
    rows = [*assumptions(run.evidence, checked), *notes.assumed(checked, hypothesis, agrees)]
    for role, why in run.unused.items():
        if role in _RELEVANT:
            rows.append(Assumption(f"{role.replace('_', ' ')} is not used", why, "the files"))
    source = "the one that fits" if agrees else "the closest"
    if passes.asked or checked.physics.selected:
        source = "as asked" if passes.asked else "the run's own"
    rows.append(Assumption("checked against", hypothesis.equation.text, source))
    for field, own in zip(checked.fields, passes.hypotheses, strict=True):
        if own != hypothesis:
            rows.append(Assumption(f"{field.name} is checked against", own.equation.text, source))
    return list({row.subject: row for row in rows}.values())
