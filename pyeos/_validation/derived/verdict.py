"""Judges each derived variable, and adds its row and its findings to the report on the fields.

The pass that checks density has compared the variables with their formulas, and `second_look` seeks
the cause of any difference. A variable with such a cause is a "mismatch". So is one that differs
for no known cause, unless its formula is in doubt or the records may be unmarked means. The
difference then proves nothing, and the variable is left unchecked. The same holds for any
difference but a mistaken conversion if the density is wrong too, because one fault may cause both.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._blocks.grid import Grid
from ..._blocks.parts import variables
from ..._ocean.derived.formula import Derived
from ..._ocean.derived.hydrostatic import Hydrostatic
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..compare.survey import rms_of
from ..compare.tallies import Causes, Tally, why_uncheckable
from ..passes import Passes
from ..report.report import FieldReport, Finding, Report, Verdict
from .second_look import Result, results

_MIN_CELLS_FOR_FACTOR = 8  # Fewer cells might share a factor by chance.
# A factor is named only if it is known to this share of its distance from both 0 and 1.
_MAX_SPREAD_OF_FACTOR = 0.25
_MAX_DIGITS_OF_FACTOR = 17
_FROM_BEST_TO_WORST: tuple[Verdict, ...] = "match", "consistent", "mismatch"
_OF_OTHER_KIND = "in every cell, and so is off by up to {error}. Its conversion or label is wrong."
# The words for each mistake in a conversion. The first that fits is named.
_MISTAKES = (
    Finding(
        "skipped_conversion",
        "It equals {carried} in every cell, and so is off by up to {error}. Its conversion was "
        "skipped, or one of the two is labelled wrongly.",
    ),
    Finding(
        "inverse_conversion",
        "It is {carried} converted the wrong way round, and is off by up to {error}. That accounts "
        "for every cell. The labels of the two may instead be exchanged.",
    ),
    Finding("in_situ_temperature", f"It is in-situ temperature {_OF_OTHER_KIND}"),
    Finding("potential_temperature", f"It is potential temperature {_OF_OTHER_KIND}"),
    Finding("conservative_temperature", f"It is Conservative Temperature {_OF_OTHER_KIND}"),
)


class _Outcome(NamedTuple):
    """What the report says of one variable."""

    verdict: Verdict | None  # None if the variable is left unchecked
    findings: list[Finding]


def with_derived(report: Report, run: Run, passes: Passes) -> Report:
    """Return a report with the run's derived variables. Its statistics stay those of density."""
    if not run.derived:
        return report
    outcomes = {
        derived.name: _unchecked(derived, why)
        for derived in run.derived
        if (why := why_uncheckable(derived, passes.checked, passes.choice.hypothesis))
    }
    rows, assumptions, lead = [], [], report.fields[0]
    for derived, result in results(passes, lead):
        lead_doubt = _doubt_from_lead(derived, report, passes)
        outcome = outcomes[derived.name] = _judge(derived, result, lead_doubt, passes)
        if outcome.verdict:
            rows.append(_row(derived, result.tally, outcome.verdict))
            assumptions.append(_assumption(derived))
    findings = list(report.findings)
    for derived in run.derived:
        for finding in outcomes[derived.name].findings:
            _add_finding(findings, finding)
        if derived.wrong_label:
            findings.append(Finding("wrong_units", derived.wrong_label))
    verdicts = report.verdict, *(row.verdict for row in rows)
    return replace(
        report,
        verdict=max(verdicts, key=_FROM_BEST_TO_WORST.index),
        findings=findings,
        fields=[*report.fields, *rows],
        assumptions=[*report.assumptions, *assumptions],
    )


def _doubt_from_lead(derived: Derived, report: Report, passes: Passes) -> str:
    """Return why a mismatch of the leading field keeps a variable from being judged, if it does."""
    lead = report.fields[0]
    if lead.verdict != "mismatch":
        return ""
    gives_pressure = any(x.name == derived.name for x in variables(passes.checked.pressure))
    if gives_pressure and any(finding.code == "unexplained" for finding in report.findings):
        return (
            f"it does not follow from {lead.name}, whose own check takes the pressure from it, so "
            "either may be the wrong one"
        )
    return f"{lead.name} is wrong; correct that first"


def _unchecked(derived: Derived, why: str) -> _Outcome:
    return _Outcome(None, [Finding("not_checked", f"{derived.name} is not checked: {why}.")])


def _judge(derived: Derived, result: Result, lead_doubt: str, passes: Passes) -> _Outcome:
    """Return a variable's verdict and findings. `lead_doubt` is empty unless density is wrong."""
    name, (_, units), checked = derived.name, derived.formula.quantity, passes.checked
    tally = result.tally
    if tally.cells == tally.missing and (derived.doubt or not tally.cells):
        if derived.formula.of_pairs:
            return _unchecked(derived, "the files have too few wet cells of neighbouring levels")
        return _unchecked(derived, f"no wet cell holds it as {derived.formula.text}")
    findings = []
    if tally.missing and not derived.doubt:
        text = f"{tally.missing:,} wet cells hold NaN, a fill value or infinity in {name}."
        findings.append(Finding("nan_in_wet_cell", text))
    error = f"{tally.largest_error:.2g} {units}"
    mistake = next((x for x in _MISTAKES if x.code in (tally.causes.mistakes or ())), None)
    if tally.over_tolerance and mistake:
        text = mistake.message.format(carried=checked.water.temperature.name, error=error)
        findings.append(replace(mistake, message=f"{name}: {text}"))
    elif tally.contradicting and lead_doubt:
        return _unchecked(derived, lead_doubt)
    elif tally.contradicting and (factor := _shared_factor(tally.causes)):
        what = "has the wrong sign" if factor == -1 else f"is {factor!r} times what it should be"
        text = f"{name}: It {what}, and is off by up to {error}. That accounts for every cell."
        findings.append(Finding("wrong_sign" if factor == -1 else "constant_factor", text))
    elif tally.contradicting:
        difference = _describe_difference(tally, units, checked.grid)
        if result.doubt and not findings:
            why = f"{result.doubt}. As {derived.formula.text}, it {difference}"
            return _unchecked(derived, why)
        text = f"{name}: No known cause explains why it {difference}."
        # The values that are checked of a hydrostatic sum are only its steps.
        if tally.causes.is_zero and not isinstance(derived.formula, Hydrostatic):
            text += " It is 0 in every cell."
        findings.append(Finding("unexplained", text))
    if findings:
        return _Outcome("mismatch", findings)
    if not (tally.over_tolerance or checked.is_time_mean):
        return _Outcome("match", [])
    text = (
        f"{name} is within {error} of its formula, and a fault of up to "
        f"{tally.largest_allowance:.2g} {units} in it could have been missed."
    )
    code = "time_mean" if checked.is_time_mean else "lagged_pressure"
    return _Outcome("consistent", [Finding(code, text)])


def _shared_factor(causes: Causes) -> float | None:
    """Return the shortest number that every cell allows as a factor, if they pin one down."""
    low, high = causes.lowest_factor, causes.highest_factor
    if causes.cells_with_interval < _MIN_CELLS_FOR_FACTOR or not low <= high:
        return None
    middle = (low + high) / 2
    is_sharp = high - low < _MAX_SPREAD_OF_FACTOR * min(abs(middle), abs(middle - 1))
    if not is_sharp or causes.least_size_of_factor > max(abs(low), abs(high)):
        return None
    rounded = (float(f"{middle:.{n}g}") for n in range(1, _MAX_DIGITS_OF_FACTOR + 1))
    return next(factor for factor in rounded if low <= factor <= high)


def _describe_difference(tally: Tally, units: str, grid: Grid) -> str:
    """Return the predicate of a sentence on how far a variable is off, and where it is worst."""
    assert tally.worst
    error, column, level, tolerance = tally.worst
    index = grid.indices(np.array(column))
    if grid.vertical:
        index[grid.vertical] = grid.level_in_files(np.array(level))
    place = " ".join(f"{dim}[{index[dim]}]" for dim in grid.sizes)
    return (
        f"is off in {tally.contradicting:,} of {tally.cells:,} cells: at worst by {error:.2g} "
        f"{units} at {place}, where the tolerance is {tolerance:.2g}"
    )


def _add_finding(findings: list[Finding], finding: Finding) -> None:
    """Add a finding. A report gives each reason for an inexact check once, with all it affects."""
    codes = [earlier.code for earlier in findings]
    if finding.code in ("time_mean", "lagged_pressure") and finding.code in codes:
        k = codes.index(finding.code)
        findings[k] = replace(findings[k], message=f"{findings[k].message} {finding.message}")
    else:
        findings.append(finding)


def _row(derived: Derived, tally: Tally, verdict: Verdict) -> FieldReport:
    quantity, units = derived.formula.quantity
    with_numbers = tally.cells - tally.missing
    return FieldReport(
        name=derived.name,
        quantity=quantity,
        units=units,
        verdict=verdict,
        cells=with_numbers if derived.doubt else tally.cells,
        cells_over_tolerance=tally.over_tolerance + (0 if derived.doubt else tally.missing),
        max_abs_error=tally.largest_error,
        rms_error=rms_of(tally.sum_of_squares, with_numbers, tally.largest_error),
    )


def _assumption(derived: Derived) -> Assumption:
    text, (_, units) = derived.formula.text, derived.formula.quantity
    if derived.added_tolerance:
        text += f"; --tolerance adds {derived.added_tolerance:g} {units}"
    return Assumption(derived.name, text, derived.source)
