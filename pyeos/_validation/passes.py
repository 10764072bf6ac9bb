"""Passes over a run's data, and settles which hypothesis it is checked against."""

from dataclasses import dataclass, replace

import numpy as np

from .._core import InputError
from .._finding.options import Options
from .._ocean.density.pressure import DepthOfPressure, Recipe, StoredPressure
from .._ocean.run import Run
from .compare.cells import Cells, CheckedRun, joined
from .compare.comparison import Comparison
from .compare.hypothesis import Hypothesis
from .compare.storage import Storage
from .compare.survey import Survey, first_sample, survey
from .explain.choice import ChosenHypothesis, choose, faultless_hypotheses, for_other_field
from .explain.regression import lacks_coefficients
from .explain.search import LEAST_IMPROVEMENT
from .explain.settling import choose_or_explain

_MOST_PASSES = 4  # In search of the equation, where the run does not say
_MOST_ZEROS = 0.02  # If more of the cells hold 0 for both tracers, they are unmarked land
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
    candidates: list[Hypothesis]  # Those that would be no fault
    choice: ChosenHypothesis
    hypotheses: list[Hypothesis]  # For each field
    survey: Survey
    cells: Cells  # The sample, and the worst cells
    unchecked: list[str]  # Why each other field is not checked
    asked: str | None  # The equation that the user named


def run_passes(run: Run, options: Options) -> Passes:
    """Pass over the data, and again if the whole points to another hypothesis than a part did."""
    asked = options.get("eos")
    by_recipe = [_with_recipe(run, options, x) for x in (run.pressure, *run.other_pressures)]
    candidates = faultless_hypotheses(by_recipe[0][0], asked)
    samples = [first_sample(checked) for checked, _ in by_recipe]
    firsts = [
        choose(checked, candidates, sample)
        if sample
        else ChosenHypothesis(candidates[0], False, np.inf)
        for (checked, _), sample in zip(by_recipe, samples, strict=True)
    ]
    best = _best_recipe(firsts)
    (checked, unchecked), choice, sample = by_recipe[best], firsts[best], samples[best]

    worst: list[Cells] = []
    for _ in range(_MOST_PASSES):
        hypothesis = choice.hypothesis
        fields = tuple(f for f in checked.fields if hypothesis.equation.has(f.meaning.quantity))
        hypotheses = [hypothesis] * len(fields)
        if sample:
            others = (Comparison(checked, field, hypothesis, sample) for field in fields[1:])
            hypotheses[1:] = (for_other_field(other, candidates) for other in others)
        found = survey(checked, list(zip(fields, hypotheses, strict=True)))
        _refuse_unusable_water(checked, hypothesis, found)
        cells = joined([_sample_and_worst(checked, hypothesis, found), *worst])
        checked.water.refuse_kg_per_kg(cells.salinity)
        if lacks_coefficients(hypothesis) and not found.statistics[0].contradicting:
            break
        choice = choose_or_explain(checked, candidates, cells, asked)
        if choice.hypothesis == hypothesis:
            break
        worst += [s.worst for s in found.statistics if s.worst]
    for field in (field for field in checked.fields if field not in fields):
        why = f"{hypothesis.equation.name} has no {field.meaning.quantity}"
        unchecked.append(f"{field.name} is not checked: {why}")
    checked, choice = replace(checked, fields=fields), replace(choice, hypothesis=hypothesis)
    return Passes(checked, candidates, choice, hypotheses, found, cells, unchecked, asked)


def _with_recipe(
    run: Run, options: Options, pressure: Recipe | InputError
) -> tuple[CheckedRun, list[str]]:
    """Return what can be checked with a pressure recipe, and why each other field cannot."""
    fields, unchecked = run.fields, list(run.unchecked)
    if isinstance(pressure, InputError):
        if run.water.temperature_kind == "in_situ" and run.depth is None:
            raise pressure
        in_situ = [f for f in fields if f.meaning.p_ref is None]
        unchecked += [f"{f.name} is not checked: {pressure}" for f in in_situ]
        fields = tuple(f for f in fields if f.meaning.p_ref is not None)
    if not fields:
        raise InputError(f"{run.grid.label}: nothing can be checked. {'. '.join(unchecked)}")
    means = (x.averaged for x in (run.water.temperature, *(f.variable for f in fields)))
    averaged = bool(options.get("time_mean")) or any(means)
    recipe = None if isinstance(pressure, InputError) else pressure
    physics, why = run.physics, run.unused.get("latitude") or run.unused.get("longitude")
    if why and not physics.input_kinds:
        lacks = "Without a position, Absolute Salinity lacks its anomaly, worth up to 0.02 kg/m3"
        physics = replace(physics, unknown=f"{lacks}: {why}.")
    depth, latitude = run.depth, run.position.latitude
    if depth is None and run.water.measured and latitude and isinstance(recipe, StoredPressure):
        depth = DepthOfPressure(recipe.variable, latitude)
    parts = run.grid, run.water, run.position, physics, recipe, depth
    # The water of the step before may be another file's.
    water = () if physics.previous_water else (run.water.salinity, run.water.temperature)
    storage = Storage.of(run.grid, [*water, *(f.variable for f in fields)])
    return CheckedRun(*parts, fields, averaged, storage), unchecked


def _best_recipe(choices: list[ChosenHypothesis]) -> int:
    """Return the index of the first recipe that agrees, unless a later one is clearly closer."""
    best = 0
    for k, choice in enumerate(choices):
        is_closer = LEAST_IMPROVEMENT * choice.typical_error < choices[best].typical_error
        if choice.agrees and (is_closer or not choices[best].agrees):
            best = k
    return best


def _refuse_unusable_water(checked: CheckedRun, hypothesis: Hypothesis, found: Survey) -> None:
    """Refuse a run that has no wet cell, or whose land looks like fresh water at 0 degC."""
    if not found.cells:
        raise InputError(f"{checked.grid.label} {_NO_SAMPLE if found.left_out else _NO_WET_CELL}")
    if checked.water.mask or not found.zeros:
        return
    zeros_fail = False
    if worst := found.statistics[0].worst:
        failing = Comparison(checked, checked.fields[0], hypothesis, worst).failing
        zeros_fail = (failing & (worst.salinity == 0) & (worst.temperature == 0)).any()
    if zeros_fail or found.zeros > _MOST_ZEROS * found.cells:
        raise checked.water.unmarked_zeros()


def _sample_and_worst(checked: CheckedRun, hypothesis: Hypothesis, found: Survey) -> Cells:
    if not (found.in_sample or any(s.worst for s in found.statistics)):
        # The sample has missed the few wet cells of a vast grid. A hypothesis that every cell
        # fails brings them out as the worst.
        found = survey(checked, [(checked.fields[0], replace(hypothesis, factor=0.5))])
    return found.evidence()
