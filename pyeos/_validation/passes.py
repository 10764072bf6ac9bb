"""Passes over a run's data, and settles which hypothesis the run is checked against.

A pass reads every cell, and needs its hypothesis beforehand. Yet the run may not say which equation
or pressure recipe it used, and only the data can show that. So a small first sample chooses both,
and a pass checks every cell against that choice. The sample and the worst cells of the pass then
choose the hypothesis again. If the full data favour another hypothesis than the first sample did,
the pass is repeated. It is also repeated if its census suggests that water is lost, and then looks
for gaps. A sound run usually needs one pass.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from .._core import EOS, FITS, InputError
from .._finding.options import Options
from .._ocean.columns.gaps import GapFinder
from .._ocean.density.pressure import DepthOfPressure, FromHeight, Recipe, StoredPressure
from .._ocean.run import Run
from .compare.cells import Cells, CheckedRun, join_cells
from .compare.census import screen
from .compare.comparison import Comparison
from .compare.hypothesis import Hypothesis
from .compare.storage import Storage
from .compare.survey import FieldCheck, Survey, first_sample, survey_run
from .compare.tallies import DerivedJob
from .compare.tolerances import CLEARLY_CLOSER
from .explain.choice import ChosenHypothesis, choose, choose_for_other_field, faultless_hypotheses
from .explain.regression import lacks_coefficients
from .explain.settling import choose_or_explain

_MAX_PASSES = 4  # If the choice still changes, the hypothesis of the last pass stands.
# If a larger share of the cells holds 0 for both temperature and salinity, they are unmarked land.
_MAX_SHARE_OF_ZEROS = 0.02
_FAILING_UNIT_FACTOR = 0.5  # A hypothesis with this factor fails in every cell.
_NO_SAMPLE = (
    "has no sample that also has temperature, salinity and pressure, so there is nothing to check"
)
_NO_WET_CELL = (
    "has no wet cell: all are masked, or lack temperature and salinity; check the mask and the "
    "fill values"
)


@dataclass(frozen=True)
class Passes:
    """What the passes over a run found."""

    checked: CheckedRun
    candidates: list[Hypothesis]  # The hypotheses that would be no fault
    choice: ChosenHypothesis  # The hypothesis for the leading field
    checks: list[FieldCheck]  # Each field with its hypothesis
    derived: DerivedJob | None  # The derived variables that the last pass tallied
    survey: Survey  # What the last pass found
    cells: Cells  # The sample, and the worst cells
    why_unchecked: list[str]  # A sentence for each field that is not checked
    asked_equation: str | None  # The equation that the user named
    why_unplaced: str  # Why the layers, which say where the water is, cannot be placed


class _Checkable(NamedTuple):
    """What can be checked with one pressure recipe."""

    checked: CheckedRun
    why_unchecked: list[str]  # A sentence for each field that cannot be checked


class _Trial(NamedTuple):
    """What the first sample says of a run with one pressure recipe."""

    checked: CheckedRun
    sample: Cells | None
    choice: ChosenHypothesis


def run_passes(run: Run, options: Options) -> Passes:
    """Survey a run, and repeat if the full data favour another hypothesis than the sample did."""
    asked_equation = options.get("eos")
    recipes = run.pressure, *run.other_pressures
    by_recipe = [_checkable_with(recipe, run, options) for recipe in recipes]
    candidates = faultless_hypotheses(by_recipe[0].checked, asked_equation)
    trials = [_first_trial(checkable.checked, candidates) for checkable in by_recipe]
    best = _best_recipe([trial.choice for trial in trials])
    why_unchecked = by_recipe[best].why_unchecked
    checked, sample, choice = _with_best_fit_for_pressure(trials[best], candidates, asked_equation)

    # The cells that spoke against earlier hypotheses are kept, so that those are not chosen again.
    earlier_worst: list[Cells] = []
    finder, screening = _gap_finder(run, checked), None
    for _ in range(_MAX_PASSES):
        hypothesis = choice.hypothesis
        fields = tuple(f for f in checked.fields if hypothesis.equation.has(f.meaning.quantity))
        checks = [FieldCheck(field, hypothesis) for field in fields]
        if sample:
            for k, field in enumerate(fields[1:], start=1):
                comparison = Comparison(checked, field, hypothesis, sample)
                checks[k] = FieldCheck(field, choose_for_other_field(comparison, candidates))
        derived = DerivedJob.of(run.derived, checked, hypothesis)
        survey = survey_run(checked, checks, derived)
        _refuse_unusable_water(checked, hypothesis, survey)
        if finder and screening is None:
            screening = screen(checked, finder, survey.census)
            if screening.may_have_gaps:
                checked = replace(checked, gap_finder=finder)
                survey = survey_run(checked, checks, derived)
        cells = join_cells([_sample_and_worst(checked, hypothesis, survey), *earlier_worst])
        checked.water.refuse_kg_per_kg(cells.salinity)
        if lacks_coefficients(hypothesis) and not survey.statistics[0].contradicting:
            break  # The fitted coefficients hold. A new fit would differ, and cost another pass.
        choice = choose_or_explain(checked, candidates, cells, asked_equation)
        if choice.hypothesis == hypothesis:
            break
        earlier_worst += survey.worst_parts
    for field in checked.fields:
        if field not in fields:
            why = f"{hypothesis.equation.name} has no {field.meaning.quantity}"
            why_unchecked.append(f"{field.name} is not checked: {why}")
    return Passes(
        checked=replace(checked, fields=fields),
        candidates=candidates,
        choice=replace(choice, hypothesis=hypothesis),
        checks=checks,
        derived=derived,
        survey=survey,
        cells=cells,
        why_unchecked=why_unchecked,
        asked_equation=asked_equation,
        why_unplaced=screening.why_unplaced if screening else "",
    )


def _gap_finder(run: Run, checked: CheckedRun) -> GapFinder | None:
    """Return what finds the run's gaps, unless none can hide or the files place no layers."""
    if isinstance(column := run.column, InputError) or not checked.may_hide_gaps:
        return None
    return GapFinder(run.water, column.vertical, column.extent, column.surface, column.load)


def _checkable_with(pressure: Recipe | InputError, run: Run, options: Options) -> _Checkable:
    """Return what can be checked with a pressure recipe, or without one if it is an error."""
    fields, why_unchecked = run.fields, list(run.unchecked)
    if isinstance(pressure, InputError):
        # In-situ temperature cannot be converted without a pressure, or a depth to stand for it.
        if run.water.temperature_kind == "in_situ" and run.depth is None:
            raise pressure
        in_situ = [field for field in fields if field.meaning.p_ref is None]
        why_unchecked += [f"{field.name} is not checked: {pressure}" for field in in_situ]
        fields = tuple(field for field in fields if field.meaning.p_ref is not None)
    if not fields:
        raise InputError(f"{run.grid.label}: nothing can be checked. {'. '.join(why_unchecked)}")
    field_variables = [field.variable for field in fields]
    has_mean = any(variable.averaged for variable in (run.water.temperature, *field_variables))
    recipe = None if isinstance(pressure, InputError) else pressure

    physics = run.physics
    why_no_position = run.unused.get("latitude") or run.unused.get("longitude")
    if why_no_position and not physics.input_kinds:
        effect = "Without a position, Absolute Salinity lacks its anomaly, worth up to 0.02 kg/m3"
        physics = replace(physics, density_caveat=f"{effect}: {why_no_position}.")
    # Measurements may lack a depth, which the fault of depth as dbar needs.
    depth, latitude = run.depth, run.position.latitude
    if depth is None and run.water.measured and latitude and isinstance(recipe, StoredPressure):
        depth = DepthOfPressure(recipe.variable, latitude)
    # The water of the step before may lie in another file, so it keeps the coarsest precision.
    tracers = () if physics.previous_water else (run.water.salinity, run.water.temperature)
    checked = CheckedRun(
        grid=run.grid,
        water=run.water,
        position=run.position,
        physics=physics,
        pressure=recipe,
        depth=depth,
        fields=fields,
        is_time_mean=bool(options.get("time_mean")) or has_mean,
        storage=Storage.of(run.grid, [*tracers, *field_variables]),
        has_layers=not isinstance(run.column, InputError),
    )
    return _Checkable(checked, why_unchecked)


def _first_trial(checked: CheckedRun, candidates: list[Hypothesis]) -> _Trial:
    if sample := first_sample(checked):
        return _Trial(checked, sample, choose(checked, candidates, sample))
    no_choice = ChosenHypothesis(candidates[0], agrees=False, typical_error=np.inf)
    return _Trial(checked, sample, no_choice)


def _with_best_fit_for_pressure(
    trial: _Trial, candidates: list[Hypothesis], asked_equation: str | None
) -> _Trial:
    """Return a trial with the other fit in p_from_z, if only that accounts for the sample.

    Either fit is a right way to make the pressure, and the files do not say which was used.
    """
    recipe = trial.checked.pressure
    if trial.choice.agrees or not isinstance(recipe, FromHeight):
        return trial
    (other_fit,) = (name for name in FITS if name != recipe.fit.name)
    with_other_fit = replace(trial.checked, pressure=replace(recipe, fit=EOS(other_fit)))
    other = _first_trial(with_other_fit, candidates)
    if other.choice.agrees:
        return other

    def cost_of_faults(tried: _Trial) -> float:
        if not tried.sample:
            return np.inf
        choice = choose_or_explain(tried.checked, candidates, tried.sample, asked_equation)
        costs = (x.cost for x in choice.explanations or () if not x.is_partial)
        return 0.0 if choice.agrees else min(costs, default=np.inf)

    return min(trial, other, key=cost_of_faults)


def _best_recipe(choices: list[ChosenHypothesis]) -> int:
    """Return the index of the first recipe that agrees, unless a later recipe is clearly closer."""
    best = 0
    for k, choice in enumerate(choices):
        is_closer = CLEARLY_CLOSER * choice.typical_error < choices[best].typical_error
        if choice.agrees and (is_closer or not choices[best].agrees):
            best = k
    return best


def _refuse_unusable_water(checked: CheckedRun, hypothesis: Hypothesis, survey: Survey) -> None:
    """Refuse a run that has no wet cell, or whose land looks like fresh water at 0 degC."""
    if not survey.wet_cells:
        raise InputError(f"{checked.grid.label} {_NO_SAMPLE if survey.left_out else _NO_WET_CELL}")
    if checked.water.mask or not survey.zero_water:
        return
    zeros_fail = False
    if worst := survey.statistics[0].worst_cells:
        failing = Comparison(checked, checked.fields[0], hypothesis, worst).failing
        are_zero = checked.water.are_zero(worst.salinity, worst.temperature)
        zeros_fail = bool((failing & are_zero).any())
    if zeros_fail or survey.zero_water > _MAX_SHARE_OF_ZEROS * survey.wet_cells:
        raise checked.water.unmarked_zeros()


def _sample_and_worst(checked: CheckedRun, hypothesis: Hypothesis, survey: Survey) -> Cells:
    """Return the cells that a survey kept, after another pass if it kept none."""
    if not (survey.sample_parts or survey.worst_parts):
        # The sample has missed the few wet cells of a vast grid. A hypothesis that every cell
        # fails brings them out as the worst cells.
        failing = replace(hypothesis, unit_factor=_FAILING_UNIT_FACTOR)
        survey = survey_run(checked, [FieldCheck(checked.fields[0], failing)])
    return survey.sample_and_worst()
