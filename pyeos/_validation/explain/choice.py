"""Chooses the hypothesis that a run is checked against, where the run leaves more than one open.

A run may not say which equation it used, which kinds of water it stores, or that its values were
rounded to decimals. `faultless_hypotheses` lists the possibilities, the likeliest first, and
`choose` compares the leading field with each. Of those that agree, it keeps the ones that suit most
of the other fields, then in inexact data the closest, and takes the likeliest that is left.

Rounding that no attribute declares is seen in the values: they all lie on multiples of a power of
ten, and are too many to do so by chance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..._core import Array, InputError
from ..._ocean.density.eos80 import IPTS68_PER_ITS90
from ..._ocean.density.equations import ChenMillero, Eos80, Fit, Gibbs, Limits, equation
from ..._ocean.density.pressure import StoredPressure
from ..._ocean.water.kinds import TEMPERATURE_KINDS
from ..compare.cells import Cells, CheckedRun
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis, Kinds, Rounding
from ..compare.tolerances import CLEARLY_CLOSER
from .faults import intended_water
from .regression import estimate_linear, lacks_coefficients
from .search import Explanation

# If no hypothesis agrees, another must be this many times closer than the likeliest to replace it.
_ADVANTAGE_OF_LIKELIEST = 10

_MAX_DECIMALS = 8  # Finer rounding is below what an equation's own error would show.
_FINEST_STEP = 10.0**-_MAX_DECIMALS
_VALUES_EXAMINED = 2000  # Rounding is looked for in this many values of a variable.
# Values count as rounded if they are less likely than this to be all round by chance.
_MAX_CHANCE_OF_ALL = 3e-6
# Made-up numbers are often round, so one value has at least this chance of being round. Eight
# different values are therefore needed.
_MIN_CHANCE_OF_ONE = 0.2
# A round decimal is allowed at least this relative error, since float64 cannot hold it exactly.
_MIN_NOISE = 2.0**-51
# An input is no more precise than this, relatively, once its conversion of units has been undone.
_PRECISION_AFTER_CONVERSION = 2.0**-49
# Rounding to a step of up to this many times the spacing of the stored numbers cannot be seen.
_UNSEEN_STEP_IN_SPACINGS = 4
_HALF_DBAR = 0.5  # Half the step of a pressure that is rounded to whole dbar


def faultless_hypotheses(checked: CheckedRun, asked_equation: str | None) -> list[Hypothesis]:
    """Return each hypothesis that would be no fault, the likeliest first."""
    physics, water = checked.physics, checked.water
    equations = list(physics.equations)
    if asked_equation is not None:
        limits = equations[0].limits if equations and physics.selected else Limits()
        named = [candidate for candidate in equations if candidate.name == asked_equation]
        equations = named or [equation(asked_equation, limits)]
    if not equations:
        raise InputError(
            f"{checked.grid.label}: the run selects {physics.evidence.value}; to see how far it is "
            "from an equation that pyeos knows, pass --eos"
        )
    quantity = checked.fields[0].meaning.quantity
    usable = [candidate for candidate in equations if candidate.has(quantity)]
    if not usable:
        raise InputError(
            f"{checked.grid.label} is {quantity}, which {equations[0].name} does not define"
        )
    with_likeliest_water: list[Hypothesis] = []
    with_other_water: list[Hypothesis] = []
    for candidate in usable:
        # Where nothing says what the water is, it is most likely what the equation takes.
        intended_t, intended_s = candidate.kinds
        temperature_kinds: list[str] = [water.temperature_kind]
        salinity_kinds: list[str] = [water.salinity_kind]
        if "temperature" in water.guessed and not physics.input_kinds:
            temperature_kinds = [*dict.fromkeys([intended_t, *TEMPERATURE_KINDS])]
        if "salinity" in water.guessed and not physics.input_kinds:
            salinity_kinds = [*dict.fromkeys([intended_s, "absolute", "practical", "scaled"])]
        for k, (stored_t, stored_s) in enumerate(product(temperature_kinds, salinity_kinds)):
            used_t, used_s = physics.input_kinds or (stored_t, stored_s)
            hypothesis = Hypothesis(candidate, Kinds(stored_t, used_t), Kinds(stored_s, used_s))
            hypothesis = replace(hypothesis, single_precision=physics.is_single)
            if not physics.input_kinds:
                hypothesis = replace(hypothesis, **intended_water(candidate, hypothesis))
            (with_likeliest_water if k == 0 else with_other_water).append(hypothesis)
    return with_likeliest_water + with_other_water


def _half_last_decimal(values: Array, relative_precision: float) -> float:
    """Return 0.5e-d if the values were rounded to d decimals, and otherwise 0."""
    values = np.unique(values[np.isfinite(values)][:_VALUES_EXAMINED])
    noise = max(2 * relative_precision, _MIN_NOISE) * abs(values).max(initial=0)
    for decimals in range(_MAX_DECIMALS + 1):
        step = 10.0**-decimals
        # A value looks round if it is within the noise of a multiple of the step, on either side.
        chance_of_one = min(max(2 * noise / step, _MIN_CHANCE_OF_ONE), 1)
        is_telling = chance_of_one ** len(values) < _MAX_CHANCE_OF_ALL
        if is_telling and (abs(values - np.round(values, decimals)) <= noise).all():
            # Whole numbers are more likely a fault, or made up, than rounded.
            return step / 2 if decimals else 0.0
    return 0.0


def visible_rounding(checked: CheckedRun, cells: Cells, *, always_inputs: bool) -> Rounding:
    """Return half the last decimal of each variable whose values are round.

    Round inputs may be exact, so they count only if a field is round too, or with `always_inputs`.
    """
    half_steps = {
        field.name: _half_last_decimal(cells.values[field.name], field.variable.precision.relative)
        for field in checked.fields
        if not checked.storage.finest(field.variable).absolute  # No attribute gives the step.
    }
    if always_inputs or any(half_steps.values()):
        water, recipe = checked.water, checked.pressure
        inputs = {
            water.salinity.name: (water.salinity, cells.salinity),
            water.temperature.name: (water.temperature, cells.temperature),
        }
        if isinstance(recipe, StoredPressure):
            inputs["pressure"] = recipe.variable, cells.p - recipe.offset
        for name, (variable, values) in inputs.items():
            times, over, plus = variable.convert
            in_file_units = (values - plus) * over / times
            precision = max(variable.precision.relative, _PRECISION_AFTER_CONVERSION)
            half_steps[name] = _half_last_decimal(in_file_units, precision) * times / over
    return tuple((name, half_step) for name, half_step in half_steps.items() if half_step)


def invisible_rounding(checked: CheckedRun, cells: Cells, visible: Rounding) -> Rounding:
    """Return the rounding that may go with rounded water, but that the values cannot show.

    A field may be rounded to as many decimals as its storage holds, and a measured pressure may be
    rounded to whole dbar.
    """
    water, seen = checked.water, dict(visible)
    if not (seen.get(water.salinity.name) and seen.get(water.temperature.name)):
        return ()
    half_steps = {}
    for field in checked.fields:
        if field.name in seen:
            continue
        largest = np.nanmax(abs(cells.values[field.name]), initial=0, keepdims=True)
        spacing = 2 * float(field.variable.precision.error(largest)[0])
        if spacing > _FINEST_STEP:
            step = 10 ** np.floor(np.log10(_UNSEEN_STEP_IN_SPACINGS * spacing))
            half_steps[field.name] = float(step / 2)
    if water.measured and "pressure" not in seen and (cells.p == np.round(cells.p)).all():
        half_steps["pressure"] = _HALF_DBAR
    return tuple(half_steps.items())


@dataclass(frozen=True)
class ChosenHypothesis:
    """The faultless hypothesis that the leading field is checked against, and how well it fits."""

    hypothesis: Hypothesis
    agrees: bool
    typical_error: float
    indistinguishable: tuple[Hypothesis, ...] = ()  # Other hypotheses that fit as well
    # The explanations of the leading field, or None if none were sought.
    explanations: list[Explanation] | None = None


def choose(checked: CheckedRun, candidates: Sequence[Hypothesis], cells: Cells) -> ChosenHypothesis:
    """Return the likeliest candidate that agrees with the cells, or the closest if none does.

    Near-ties go to the likelier hypothesis, so that noise does not decide.
    """
    rounding, lead = visible_rounding(checked, cells, always_inputs=False), checked.fields[0]
    candidates = [replace(h, rounding=h.rounding or rounding) for h in candidates]
    # A linear equation of unknown coefficients can fit much that is wrong, so it is tried here only
    # if there is no other candidate.
    candidates = [h for h in candidates if not lacks_coefficients(h)] or candidates[:1]
    comparisons = [Comparison(checked, lead, hypothesis, cells) for hypothesis in candidates]
    if lacks_coefficients(candidates[0]):
        estimated = estimate_linear(comparisons[0], candidates[0])
        comparisons = [replace(comparisons[0], hypothesis=estimated or candidates[0])]
    agreeing = [comparison for comparison in comparisons if comparison.agrees]
    if not agreeing:

        def handicapped_error(comparison: Comparison) -> float:
            is_likeliest = comparison is comparisons[0]
            return comparison.typical_error * (1 if is_likeliest else _ADVANTAGE_OF_LIKELIEST)

        closest = min(comparisons, key=handicapped_error)
        return ChosenHypothesis(
            closest.hypothesis, agrees=False, typical_error=closest.typical_error
        )
    if len(agreeing) > 1:
        failures = [_count_other_fields_failing(comparison) for comparison in agreeing]
        fewest = min(failures)
        agreeing = [c for c, count in zip(agreeing, failures, strict=True) if count == fewest]
        if agreeing[0].inexact.all():
            least_error = min(comparison.typical_error for comparison in agreeing)
            agreeing = [c for c in agreeing if c.typical_error <= CLEARLY_CLOSER * least_error]
    best, *equally_good = agreeing
    return ChosenHypothesis(
        best.hypothesis,
        agrees=True,
        typical_error=best.typical_error,
        indistinguishable=tuple(other.hypothesis for other in equally_good),
    )


def _count_other_fields_failing(of_lead: Comparison) -> int:
    """Return how many of the other fields contradict the hypothesis of the leading field."""
    return sum(
        not replace(of_lead, field=field).agrees
        for field in of_lead.checked.fields[1:]
        if of_lead.hypothesis.equation.has(field.meaning.quantity)
    )


def choose_for_other_field(comparison: Comparison, candidates: Sequence[Hypothesis]) -> Hypothesis:
    """Return the hypothesis for a field, given its comparison with that of the leading field.

    gsw offers both a fit and the Gibbs function, so one file often has some fields from each. If
    the field contradicts one of the two and agrees with the other, it is checked against the other.
    Likewise, a sound speed beside EOS-80 is Chen and Millero's, unless it follows from density.
    """
    of_lead, quantity = comparison.hypothesis, comparison.field.meaning.quantity
    if isinstance(eos80 := of_lead.equation, Eos80) and quantity == "sound_speed":
        # Software often converts the scale of temperature for one formula, and not for another.
        factors = dict.fromkeys([eos80.t_factor, 1.0, IPTS68_PER_ITS90])
        usual = [replace(of_lead, equation=ChenMillero(t_factor=factor)) for factor in factors]
        agreeing = (h for h in (*usual, of_lead) if replace(comparison, hypothesis=h).agrees)
        return next(agreeing, usual[0])
    if not isinstance(of_lead.equation, Fit | Gibbs) or comparison.agrees:
        return of_lead
    counterpart = Gibbs if isinstance(of_lead.equation, Fit) else Fit
    rivals = dict.fromkeys(h.equation for h in candidates if isinstance(h.equation, counterpart))
    for rival in rivals:
        hypothesis = replace(of_lead, equation=rival)
        if rival.has(quantity) and replace(comparison, hypothesis=hypothesis).agrees:
            return hypothesis
    return of_lead
