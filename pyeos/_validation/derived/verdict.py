"""Judges each derived variable, and adds its row and its findings to the report on the fields.

One pass compares the variables with their formulas. If any is beyond its tolerance, a second pass
allows for values that were widened or unpacked, and looks for the cause: a skipped conversion, a
wrong sign or a constant factor. A variable with such a cause is a "mismatch". So is one that
differs for no known cause, unless its formula is in doubt or the records may be unmarked means. The
difference then proves nothing, and the variable is left unchecked. The same holds for any
difference but a skipped conversion if the density is wrong too, because one fault may cause both.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._blocks.grid import Grid
from ..._blocks.parts import with_variables
from ..._files.series.earlier_storage import earlier_storage
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from ..._ocean.density.equations import Linear
from ..._ocean.density.fields import QUANTITIES
from ..._ocean.derived.formula import Derived, Setting
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..compare.survey import rms_of
from ..compare.tolerances import FLOAT32_ROUNDING
from ..passes import Passes
from ..report.report import FieldReport, Finding, Report, Verdict
from .survey import Causes, Tally, survey_derived

# The relative error that a formula's arithmetic may leave, in float64 and in float32
_ROUND_OFF = 1e-13
_FLOAT32_ROUND_OFF = 16 * FLOAT32_ROUNDING
_MIN_CELLS_FOR_FACTOR = 8  # Fewer cells might share a factor by chance.
# A factor is named only if it is known to this share of its distance from both 0 and 1.
_MAX_SPREAD_OF_FACTOR = 0.25
_MAX_DIGITS_OF_FACTOR = 17
_MAY_BE_MEANS = "the records may be unmarked time means, which density does not rule out"
_FROM_BEST_TO_WORST: tuple[Verdict, ...] = "match", "consistent", "mismatch"


class _Result(NamedTuple):
    """What the data say of one variable."""

    tally: Tally
    doubt: str  # Why a difference with no known cause need not be a fault, if it need not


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
        if (why := _why_uncheckable(derived, passes))
    }
    checkable = [derived for derived in run.derived if derived.name not in outcomes]
    rows, assumptions, lead = [], [], report.fields[0]
    lead_doubt = f"{lead.name} is wrong; correct that first" if lead.verdict == "mismatch" else ""
    for derived, result in zip(checkable, _results(checkable, passes, lead), strict=True):
        outcome = outcomes[derived.name] = _judge(derived, result, lead_doubt, passes)
        if outcome.verdict:
            rows.append(_row(derived, result.tally, outcome.verdict))
            assumptions.append(_assumption(derived))
    findings = list(report.findings)
    for derived in run.derived:
        for finding in outcomes[derived.name].findings:
            _add_finding(findings, finding)
    verdicts = report.verdict, *(row.verdict for row in rows)
    return replace(
        report,
        verdict=max(verdicts, key=_FROM_BEST_TO_WORST.index),
        findings=findings,
        fields=[*report.fields, *rows],
        assumptions=[*report.assumptions, *assumptions],
    )


def _why_uncheckable(derived: Derived, passes: Passes) -> str:
    """Return why a variable's formula cannot be applied to the data, if it cannot."""
    checked, hypothesis, formula = passes.checked, passes.choice.hypothesis, derived.formula
    if checked.is_time_mean and not formula.holds_in_means:
        return "its formula does not hold for time means; write snapshots"
    if hypothesis.rounding:
        return "the files' values are rounded to a few decimals"
    if formula.needs_pressure and checked.pressure is None:
        return "it needs the pressure that the equation was given"
    equation = hypothesis.equation
    is_fitted = isinstance(equation, Linear) and equation.unknown
    if formula.uses_equation and (is_fitted or hypothesis.converts_water):
        return "it needs the run's own equation, and the very water that it was given"
    return ""


def _setting(derived: list[Derived], passes: Passes) -> Setting:
    """Return what the formulas of some variables need of the run."""
    checked, hypothesis = passes.checked, passes.choice.hypothesis
    is_single = hypothesis.single_precision
    accuracy = _FLOAT32_ROUND_OFF if is_single else 2 * hypothesis.equation.accuracy
    uses_atlas = checked.water.salinity_kind in ("practical", "preformed")
    needs_pressure = any(
        x.formula.needs_pressure or (uses_atlas and not x.formula.of_pairs) for x in derived
    )
    return Setting(
        water=checked.water,
        position=checked.position,
        pressure=checked.pressure if needs_pressure else None,
        equation=hypothesis.equation,
        round_off=_FLOAT32_ROUND_OFF if is_single else _ROUND_OFF,
        density_round_off=accuracy * QUANTITIES["rho"].scale,
        is_time_mean=checked.is_time_mean,
    )


def _results(derived: list[Derived], passes: Passes, lead: FieldReport) -> list[_Result]:
    """Return what the data say of each variable, after more passes for those over tolerance."""
    if not derived:
        return []
    grid, setting = passes.checked.grid, _setting(derived, passes)
    # Only the exact match of a nonlinear density shows that the records are not unmarked means.
    is_linear = isinstance(setting.equation, Linear)
    may_be_mean = not setting.is_time_mean and (is_linear or lead.verdict == "consistent")

    def looked_at_again(suspect: Derived) -> _Result:
        coarser, suspect = with_variables((setting, suspect), _with_earlier_precision)
        (tally,) = survey_derived(grid, coarser, [suspect], seeks_causes=True)
        fits_mean = may_be_mean and bool(tally.contradicting)
        if fits_mean and suspect.formula.holds_in_means:
            (as_mean,) = survey_derived(grid, replace(coarser, is_time_mean=True), [suspect])
            fits_mean = not as_mean.contradicting
        return _Result(tally, suspect.doubt or (_MAY_BE_MEANS if fits_mean else ""))

    tallies = survey_derived(grid, setting, derived)
    return [
        looked_at_again(each) if tally.over_tolerance else _Result(tally, each.doubt)
        for each, tally in zip(derived, tallies, strict=True)
    ]


def _with_earlier_precision(variable: Stored) -> Stored:
    """Return a variable with the precision that it had before any widening or unpacking."""
    earlier = (storage.precision for _, storage in earlier_storage(variable))
    return replace(variable, precision=Precision.worst([variable.precision, *earlier]))


def _unchecked(derived: Derived, why: str) -> _Outcome:
    return _Outcome(None, [Finding("not_checked", f"{derived.name} is not checked: {why}.")])


def _judge(derived: Derived, result: _Result, lead_doubt: str, passes: Passes) -> _Outcome:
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
    if tally.over_tolerance and tally.causes.is_unconverted:
        text = (
            f"{name}: It equals {checked.water.temperature.name} in every cell, and so is off by "
            f"up to {error}. Its conversion was skipped, or one of the two is labelled wrongly."
        )
        findings.append(Finding("skipped_conversion", text))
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
