"""Judges each field from what the passes found, and puts the report together.

A field is a "mismatch" if the diagnosis finds it wrong, or if it lacks a number in a wet cell of a
model. Otherwise it is "consistent" if its check was inexact or some water may be lost, and else a
"match". The run has the worst verdict of its fields.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from .._core import InputError
from .._ocean.density.equations import Eos80
from .._ocean.density.fields import QUANTITIES
from .._ocean.evidence import Assumption, assumptions
from .._ocean.run import FOR_DENSITY, Run
from . import notes
from .compare.comparison import Comparison
from .compare.survey import FieldCheck, Statistics, Survey, survey_run
from .diagnosis import SuspectField, diagnose
from .explain.search import Explanation, explain
from .explain.settling import explain_at_last
from .explain.slips.contest import contest, explain_as_lead
from .passes import Passes
from .report.locate import worst_cells
from .report.picture import picture_of
from .report.report import FieldReport, Finding, Report, Verdict

# A variable that was passed over is reported only if it has one of these roles.
_ROLES_REPORTED_IF_UNUSED = ("latitude", "longitude", "depth", "deepest_level", FOR_DENSITY)


class _FieldResult(NamedTuple):
    """What the passes found of one field."""

    comparison: Comparison  # On the sample and the worst cells
    statistics: Statistics  # The statistics of all the cells

    @property
    def is_inexact(self) -> bool:
        """Whether no cell is exact, or some cell needed its allowance for inexact inputs.

        A field with some exact records is thus a match if its other records are within tolerance.
        """
        needs_allowance = self.statistics.over_tolerance > self.statistics.contradicting
        return bool(self.comparison.inexact.all() or needs_allowance)


def build_report(run: Run, passes: Passes) -> Report:
    """Return the report on a run, after more passes if a fault must be confirmed or mapped."""
    checked, survey, hypothesis = passes.checked, passes.survey, passes.choice.hypothesis
    results = [
        _FieldResult(Comparison(checked, check.field, check.hypothesis, passes.cells), statistics)
        for check, statistics in zip(passes.checks, survey.statistics, strict=True)
    ]
    faulty_fields, findings, causes = diagnose(list(_suspects(passes, results)), survey.wet_cells)
    inexact = [result.comparison for result in results if result.is_inexact]
    fields = [_field_report(result, survey, faulty_fields) for result in results]
    lead = fields[0]
    lead_agrees = lead.name not in faulty_fields
    findings += [
        *notes.on_missing_values(checked, survey),
        *notes.on_cells_in_doubt(survey),
        *notes.on_inexact_checks(inexact),
        *notes.on_equation(checked, passes.choice, lead_agrees),
        *notes.on_odd_water(hypothesis, survey),
        *(Finding("not_checked", why) for why in passes.why_unchecked),
    ]
    mismatched = [
        result for result, field in zip(results, fields, strict=True) if field.verdict == "mismatch"
    ]
    unseen_faults_of_density = [
        comparison.largest_unseen_faults().in_cell
        for comparison in inexact
        if comparison.field.meaning.quantity == "rho" and comparison.has_numbers.any()
    ]
    # The report shows the cells of the first field that is wrong. A survey maps only its lead.
    shown, mapped = (mismatched or results)[0].comparison, survey
    if shown is not results[0].comparison:
        mapped = survey_run(checked, [FieldCheck(shown.field, shown.hypothesis)])
    is_exact = all(field.verdict == "match" for field in fields)
    return Report(
        verdict="mismatch" if mismatched else "match" if is_exact else "consistent",
        eos=hypothesis.equation.name,
        model=run.model,
        cells=lead.cells,
        cells_over_tolerance=lead.cells_over_tolerance,
        max_abs_error=lead.max_abs_error,
        rms_error=lead.rms_error,
        cells_outside_funnel=survey.outside_funnel,
        cells_negative_salinity=survey.negative_salinity,
        findings=findings,
        fields=fields,
        worst_cells=worst_cells(run, shown),
        assumptions=_all_assumptions(run, passes, lead_agrees),
        _picture=picture_of(run, shown, mapped, cause=causes.get(shown.field.name)),
        largest_unseen_fault=max(unseen_faults_of_density, default=None),
    )


def _explain(
    comparison: Comparison, allowed_equations: frozenset[str] = frozenset()
) -> list[Explanation]:
    bases = [comparison]
    return contest(bases, explain(bases, allowed_equations)) or explain_at_last(bases)


def _suspects(passes: Passes, results: list[_FieldResult]) -> Iterator[SuspectField]:
    """Yield the fields that may be wrong, each with the explanations that the sample supports.

    A field that is inexact throughout is a suspect even within its bounds, which may hide a fault.
    """
    of_lead: list[Explanation] = []
    for k, (comparison, statistics) in enumerate(results):
        if statistics.over_tolerance and (comparison.inexact.all() or not comparison.agrees):
            if k > 0:
                explanations = explain_as_lead(comparison, of_lead) or _explain(comparison)
            elif passes.choice.explanations is None:
                # Only the leading field may have any candidate's equation.
                allowed = frozenset(h.equation.name for h in passes.candidates)
                explanations = of_lead = _explain(comparison, allowed)
            else:
                explanations = of_lead = passes.choice.explanations
            sound_fields = [
                other.comparison
                for other in results
                if not other.statistics.over_tolerance and other.comparison.has_numbers.any()
            ]
            yield SuspectField(comparison, statistics, explanations, sound_fields)


def _field_report(result: _FieldResult, survey: Survey, faulty_fields: set[str]) -> FieldReport:
    """Return a field's line of the report, with its verdict."""
    comparison, statistics = result
    name, quantity = comparison.field.name, comparison.field.meaning.quantity
    # A gap is normal in measurements, but is an error in a wet cell of a model.
    missing = 0 if comparison.checked.water.measured else statistics.missing
    verdict: Verdict = "consistent" if result.is_inexact or survey.lost.is_in_doubt else "match"
    if missing or name in faulty_fields:
        verdict = "mismatch"
    return FieldReport(
        name=name,
        quantity=quantity,
        units=QUANTITIES[quantity].units,
        verdict=verdict,
        cells=survey.wet_cells,
        cells_over_tolerance=statistics.over_tolerance + missing,
        max_abs_error=statistics.largest_error,
        rms_error=statistics.rms(survey.wet_cells),
    )


def _assumptions_of_extent(run: Run, passes: Passes) -> tuple[Assumption, ...]:
    """Return what is assumed of where the water is, if it may be lost or its layers are unknown."""
    checked, why = passes.checked, passes.why_unplaced
    if isinstance(run.column, InputError):
        why = str(run.column) if checked.may_hide_gaps and checked.grid.levels > 1 else ""
    elif checked.gap_finder and not why:
        return run.column.extent.evidence
    if not why:
        return ()
    return (Assumption("extent", "where there is temperature or salinity", f"no layers: {why}"),)


def _all_assumptions(run: Run, passes: Passes, lead_agrees: bool) -> list[Assumption]:
    """Return the report's assumptions. Of two on one subject, the later replaces the earlier."""
    checked, hypothesis = passes.checked, passes.choice.hypothesis
    rows = [
        *assumptions(run.evidence, replace(checked, gap_finder=None)),
        *_assumptions_of_extent(run, passes),
        *notes.assumptions_from_data(checked, hypothesis, lead_agrees),
    ]
    for role, why in run.unused.items():
        if role in _ROLES_REPORTED_IF_UNUSED:
            rows.append(Assumption(f"{role.replace('_', ' ')} is not used", why, "the files"))
    if passes.asked_equation:
        source = "as asked"
        if isinstance(hypothesis.equation, Eos80):
            source += ", on whichever scale of temperature fits"
    elif checked.physics.selected:
        source = "the run's own"
    else:
        source = "the one that fits" if lead_agrees else "the closest"
    rows.append(Assumption("checked against", hypothesis.equation.text, source))
    for check in passes.checks:
        if check.hypothesis != hypothesis:
            subject = f"{check.field.name} is checked against"
            rows.append(Assumption(subject, check.hypothesis.equation.text, source))
    return list({row.subject: row for row in rows}.values())
