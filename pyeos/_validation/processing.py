"""Takes a second look at a mismatch, in case the files were processed after the model wrote them.

Problem. NCO, CDO and xarray may leave no label that says what they did, and a sound run then seems
wrong. Yet to allow for every kind of processing from the start would hide faults, and would slow
the check of a run that matches.

Method. The run is first checked as its labels describe it. While the verdict is "mismatch", each
step below looks for evidence of one kind of processing. If it finds some, it checks the run again
with that allowed for, or refuses it.

1. Packing lost the fill value, so that land may read as water, or water as 0.
2. The values were widened from float32, or unpacked.
3. Some levels are left out, on which the pressure or the extent depends.
4. The records were averaged in time.
5. The cells were averaged or interpolated in space.
6. Packing or CDO turned some numbers into the fill value. This may also befall a derived variable.

Before step 4, a run is also checked without any hydrostatic pressure that fails its own check.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from .._blocks.parts import variables
from .._core import InputError, MissingDataError, listing
from .._files.catalog import Precisions
from .._files.series.earlier_storage import earlier_storage
from .._files.series.window import sample_values
from .._files.variables.coding import Precision
from .._files.variables.history import (
    USUAL_NAME_OF_TIME,
    command_that_mixed_cells,
    was_packed,
    was_written_by_cdo,
)
from .._files.variables.stored import Stored, warnings_of_fills
from .._finding.options import Options
from .._ocean.density.equations import Linear
from .._ocean.derived.hydrostatic import Hydrostatic
from .._ocean.evidence import Assumption
from .._ocean.run import Run
from .compare.comparison import Comparison
from .compare.tolerances import CLEARLY_CLOSER
from .derived.verdict import with_derived
from .explain.pattern import fits_single_precision, is_smooth
from .passes import Passes, run_passes
from .report.report import Report
from .verdict import build_report

_FLOAT64 = Precision()
_THINNEST_LEVEL = 0.5  # A level that is left out moves pressure by at least this [dbar].
_MOST = 0.8  # The share of the errors that must have one sign, for that sign to tell
_MAX_SHARE_ON_FILL = 0.01  # No more of the wet cells than this share one packed integer by chance.
# A unit of each quantity is at most this difference of density, between levels 1 km apart [kg/m3].
_DENSITY_PER_STRATIFICATION = {"Nsquared": 1e5, "density_gradient": 1e3}
_FEW_CELLS = 2000  # More cells than these show the steps of any packing.
_LARGEST_ERROR_OF_PACKING = 1e-3  # For a whole ocean's water and density in shorts [kg/m3]
_MAY_BE_UNPACKED = (
    "So few cells may not show that they were packed and unpacked; if they were, check the whole "
    "file."
)
_NO_TIME = "The files have no time, and fit only as a mean over time."
_MAY_BE_MEANS = "Time means would give such errors; if the records are means, pass --time-mean."
_MAY_BE_OUT_OF_RANGE = (
    "CDO wrote these files, and it turns any number outside a variable's valid_range into the fill "
    "value; the files as they were before that may show the numbers."
)


class _Check(NamedTuple):
    """One check of a run."""

    run: Run
    options: Options
    passes: Passes
    report: Report

    @classmethod
    def of(cls, run: Run, options: Options) -> "_Check":
        passes = run_passes(run, options)
        return cls(run, options, passes, build_report(run, passes))

    def has(self, code: str) -> bool:
        return any(finding.code == code for finding in self.report.findings)

    @property
    def wrong_fields(self) -> list[Comparison]:
        """The comparison of each field that is a mismatch, on the sample and the worst cells."""
        passes = self.passes
        names = {field.name for field in self.report.fields if field.verdict == "mismatch"}
        return [
            Comparison(passes.checked, check.field, check.hypothesis, passes.cells)
            for check in passes.checks
            if check.field.name in names
        ]

    def with_sentence(self, code: str, sentence: str) -> "_Check":
        """Return the check with a sentence at the end of the finding that has a code."""
        findings = [
            replace(x, message=f"{x.message} {sentence}") if x.code == code else x
            for x in self.report.findings
        ]
        return self._replace(report=replace(self.report, findings=findings))


def report_on(open_run: Callable[[Precisions], Run], options: Options) -> Report:
    """Return the report on a run, which `open_run` opens with any precisions that it is given."""
    check = _Check.of(open_run({}), options)
    steps: list[Callable[[_Check], _Check]] = [
        _refuse_lost_fill,
        lambda check: _with_earlier_storage(check, open_run),
        _without_missing_levels,
        _without_wrong_pressure,
        _as_time_mean,
        _refuse_mixed_cells,
    ]
    for step in steps:
        if check.report.verdict == "mismatch":
            check = step(check)
    check = _with_remark_on_unpacking(check)
    check = check._replace(report=with_derived(check.report, check.run, check.passes))
    if check.has("nan_in_wet_cell"):
        _refuse_values_on_fill(check)
        check = _with_remark_on_cdo(check)
    return check.report


def _first_explained(preferred: _Check, other: _Check) -> _Check:
    """Return the preferred check, unless only the other leaves nothing unexplained."""
    return min(preferred, other, key=lambda check: check.has("unexplained"))


def _refuse_lost_fill(check: _Check) -> _Check:
    if check.run.water.mask is None:
        for warning in warnings_of_fills(variables(check.passes.checked)):
            raise InputError(warning)
    source = check.passes.checked.fields[0].variable.sources[0]
    if was_packed(source) and any(map(_fails_at_zeros, check.wrong_fields)):
        raise InputError(
            f"{source.path}: it was packed, and the cells that are wrong hold exactly 0, as ncpdq "
            "leaves them if the integers cannot hold the fill value; check the files as they were "
            "before that"
        )
    return check


def _fails_at_zeros(comparison: Comparison) -> bool:
    """Return whether the worst cell has 0 for the field, or for one of its inputs."""
    cells = comparison.cells
    worst = np.nan_to_num(abs(comparison.residual) / comparison.tolerance).argmax()
    values = cells.values[comparison.field.name], cells.salinity, cells.temperature
    return bool(comparison.failing[worst]) and any(x[worst] == 0 for x in values)


def _has_fill_among_values(variable: Stored) -> bool:
    """Return whether the fill value of packed integers stands for a number within their range."""
    on_fill = []
    for entry in variable.pieces_in_use.values():
        stored = entry.attrs | entry.encoding
        is_integer = np.dtype(stored.get("dtype", entry.dtype)).kind in "iu"
        if is_integer and {"scale_factor", "_FillValue"} <= stored.keys():
            on_fill.append(
                stored["scale_factor"] * stored["_FillValue"] + stored.get("add_offset", 0)
            )
    if not (on_fill and len(values := sample_values(variable))):
        return False
    numbers = variable.convert(np.array(on_fill, float))
    return bool(((values.min() < numbers) & (numbers < values.max())).any())


def _refuse_values_on_fill(check: _Check) -> None:
    """Refuse a run whose only fault is a few missing numbers, if packing may have lost them."""
    passes = check.passes
    wrong = [field for field in check.report.fields if field.verdict == "mismatch"]
    derived = {x.name: x for x in check.run.derived}
    counts = [statistics.missing for statistics in passes.survey.statistics]
    counts += [field.cells_over_tolerance for field in wrong if field.name in derived]
    has_other_fault = check.has("unexplained") or not all(x.agrees for x in check.wrong_fields)
    if has_other_fault or max(counts) > _MAX_SHARE_ON_FILL * passes.survey.wet_cells:
        return
    used = variables(passes.checked, *(derived[x.name] for x in wrong if x.name in derived))
    if doubtful := list(filter(_has_fill_among_values, used)):
        raise InputError(
            f"{doubtful[0].path}: a few wet cells lack a number, but the fill value of "
            f"{listing(dict.fromkeys(repr(x.name) for x in doubtful))} lies among the packed "
            "integers, so packing may have turned numbers into it; check the files as they were "
            "before that, or pack them again with a _FillValue of -32768"
        )


def _with_remark_on_cdo(check: _Check) -> _Check:
    """Say if CDO may have removed a field's numbers. It also removes the range that shows that."""
    fields = zip(check.passes.checks, check.passes.survey.statistics, strict=True)
    sources = (x.field.variable.sources for x, statistics in fields if statistics.missing)
    if any(map(was_written_by_cdo, chain(*sources))):
        return check.with_sentence("nan_in_wet_cell", _MAY_BE_OUT_OF_RANGE)
    return check


def _with_earlier_storage(check: _Check, open_run: Callable[[Precisions], Run]) -> _Check:
    """Check a run again with the precision that its values show.

    Float32 numbers in a field alone are the mark of float32 arithmetic, which is a fault, and in
    the inputs alone they may be exact. So they count as widened only if both the tracers and a
    field are coarse, or if the file's history says so.
    """
    water, checked = check.run.water, check.passes.checked
    found = {x.name: list(earlier_storage(x)) for x in variables(checked)}

    def is_coarse(variable: Stored) -> bool:
        return bool(found[variable.name]) or variable.precision != _FLOAT64

    has_coarse_field = any(is_coarse(field.variable) for field in checked.fields)
    are_all_coarse = has_coarse_field and is_coarse(water.temperature) and is_coarse(water.salinity)
    precisions = {
        (source.path, name): storage.precision
        for name, in_files in found.items()
        for source, storage in in_files
        if are_all_coarse or storage.was_packed or storage.is_in_history
    }
    if not (names := dict.fromkeys(name for _, name in precisions)):
        return check
    was_packed = any(storage.was_packed for name in names for _, storage in found[name])
    how = "packed" if was_packed else "float32"
    evidence = Assumption(f"once {how}", listing(names), "their values")
    reopened = open_run(precisions)
    again = _Check.of(replace(reopened, evidence=(*reopened.evidence, evidence)), check.options)
    # Beside a fine field, coarse inputs excuse only what has no other cause.
    return again if has_coarse_field else _first_explained(check, again)


def _with_remark_on_unpacking(check: _Check) -> _Check:
    """Say if a density's errors are like those of packing, in too few cells to show its steps."""
    lead = check.report.fields[0]
    is_small = lead.cells <= _FEW_CELLS and lead.max_abs_error < _LARGEST_ERROR_OF_PACKING
    if not (is_small and lead.verdict == "mismatch") or check.passes.choice.explanations:
        return check
    shares = [_share_of_errors(check.wrong_fields[0], sign) for sign in (-1, 1)]
    is_noise = 0 < max(shares) <= _MOST
    return check.with_sentence("unexplained", _MAY_BE_UNPACKED) if is_noise else check


def _why_levels_are_missing(check: _Check) -> str:
    run, recipe = check.run, check.passes.checked.pressure
    if recipe and recipe.why_may_lack_levels:
        return recipe.why_may_lack_levels
    deepest_level = run.water.deepest_level
    count = sample_values(deepest_level).max(initial=0).round() if deepest_level else 0
    if deepest_level and count > run.grid.levels:
        return f"{deepest_level.name} counts {count:g} levels, and {run.grid.levels} are here"
    return check.passes.why_unplaced


def _without_missing_levels(check: _Check) -> _Check:
    """Check a run again without the parts that need all its levels, if some are left out."""
    if not (why := _why_levels_are_missing(check)):
        return check
    run, checked = check.run, check.passes.checked
    is_summed = checked.pressure is not None and checked.pressure.whole_columns
    if is_summed and any(map(_may_lack_weight_of_a_level, check.wrong_fields)):
        error = MissingDataError(f"its pressure is a sum over levels, but {why}; give them all")
        run = replace(run, pressure=error, other_pressures=())
    if checked.gap_finder and check.has("nan_in_wet_cell"):
        note = f"Cells without temperature and salinity are taken to be dry, because {why}."
        run = replace(run, column=MissingDataError(why), unchecked=(*run.unchecked, note))
    return check if run is check.run else _Check.of(run, check.options)


def _may_lack_weight_of_a_level(comparison: Comparison) -> bool:
    if comparison.field.meaning.p_ref is not None:
        return False
    least_error = _THINNEST_LEVEL * abs(comparison.slopes.per_dbar)
    return bool((abs(comparison.residual) > least_error).any())


def _without_wrong_pressure(check: _Check) -> _Check:
    """Check density again without a written pressure that does not follow from that density.

    Either of the two may be the wrong one. It is the pressure if density fits far better without.
    """
    job, recipe = check.passes.derived, check.passes.checked.pressure
    if job is None or recipe is None:
        return check
    for derived, tally in zip(job.derived, check.passes.survey.tallies, strict=True):
        formula = derived.formula
        if not ((tally.contradicting or tally.missing) and isinstance(formula, Hydrostatic)):
            continue
        thickness = None if formula.spacing.by_levels else formula.spacing.thickness
        summed = recipe.with_sum_for(derived.name, formula.density, thickness)
        if summed is not recipe:
            again = _Check.of(
                replace(check.run, pressure=summed, other_pressures=()), check.options
            )
            before, after = check.report.fields[0], again.report.fields[0]
            is_closer = CLEARLY_CLOSER * after.max_abs_error < before.max_abs_error
            if after.verdict != "mismatch" and (is_closer or tally.missing):
                return again
    return check


def _as_time_mean(check: _Check) -> _Check:
    """Check a run again as a mean if it has lost its time, or else say if it looks like one."""
    if check.passes.checked.is_time_mean or not check.has("unexplained") or _is_snapshot(check):
        return check
    wrong = check.wrong_fields[0]
    if _has_lost_time(check.run) and _share_of_errors(wrong, sign=1) < _MOST:
        again = _Check.of(check.run, check.options | {"time_mean": True})
        return _first_explained(check, again.with_sentence("time_mean", _NO_TIME))
    has_listed_causes = bool(check.passes.choice.explanations)
    if not (check.run.water.measured or has_listed_causes) and _looks_like_means(wrong):
        return check.with_sentence("unexplained", _MAY_BE_MEANS)
    return check


def _is_snapshot(check: _Check) -> bool:
    """Return whether N2 fits its formula far more closely than a mean's could.

    Averaging biases each cell's density by its own amount, and so biases the gradient too.
    """
    job, tallies = check.passes.derived, check.passes.survey.tallies
    if job is None or isinstance(job.setting.equation, Linear):
        return False
    lead = check.report.fields[0]
    errors_as_density = (
        tally.largest_error * _DENSITY_PER_STRATIFICATION[derived.formula.quantity[0]]
        for derived, tally in zip(job.derived, tallies, strict=True)
        if derived.formula.uses_equation
        and tally.cells > tally.missing
        and not tally.over_tolerance
    )
    return lead.quantity == "rho" and any(
        CLEARLY_CLOSER * error < lead.max_abs_error for error in errors_as_density
    )


def _has_lost_time(run: Run) -> bool:
    """Return whether files that once had a time have none, as after xarray's `mean("time")`.

    One record that was selected keeps its time as a scalar. Every model writes a time, but other
    files show that they had one only by their `cell_methods`.
    """
    temperature = run.water.temperature
    source = temperature.sources[0]
    has_time = run.grid.times or any(map(USUAL_NAME_OF_TIME.fullmatch, source.entries))
    had_time = bool(run.physics.input_kinds) or "time:" in temperature.text("cell_methods")
    return had_time and not (has_time or source.is_restart)


def _looks_like_means(exact: Comparison) -> bool:
    """Return whether a density is mostly too light, and within the limits of a mean."""
    checked = replace(exact.checked, is_time_mean=True)
    # A copy of the cells has none of the allowances that are kept with them.
    as_mean = replace(exact, checked=checked, cells=exact.cells.take(slice(None)))
    if _share_of_errors(exact, sign=-1) <= _MOST or not as_mean.agrees:
        return False
    # The spread within a mean differs from cell to cell, so its error is no function of the water.
    finite = replace(exact, cells=exact.cells.take(np.isfinite(exact.residual + exact.cells.p)))
    is_coarse = exact.field.variable.precision != _FLOAT64
    return not (is_smooth(finite) or (is_coarse and fits_single_precision(exact)))


def _share_of_errors(comparison: Comparison, sign: int) -> float:
    """Return the share of a density's clear errors that have a sign, or 0 if it has none.

    Mixing makes water denser, so a mean density is less than the density of the mean water.
    """
    is_clear = abs(comparison.residual) > CLEARLY_CLOSER * comparison.tolerance
    errors = comparison.residual[is_clear & ~comparison.inexact]
    is_density = comparison.field.meaning.quantity == "rho"
    return float(np.mean(sign * errors > 0)) if is_density and len(errors) else 0.0


def _refuse_mixed_cells(check: _Check) -> _Check:
    """Refuse a run that was averaged or interpolated in space.

    Density may have been computed after that, so the run is checked first. A cause counts here only
    if it explains an exact field within its tolerance.
    """
    source = check.passes.checked.fields[0].variable.sources[0]
    command = command_that_mixed_cells(source)
    is_named_exactly = not (check.has("unexplained") or check.wrong_fields[0].inexact.any())
    if command and not is_named_exactly:
        raise InputError(
            f"{source.path}: its history has {command!r}, which mixes cells, and the density of a "
            "mixture is not the mean density; check the files as they were before that"
        )
    return check
