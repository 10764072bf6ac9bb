"""Chooses the hypothesis that a run is checked against, where the run leaves more than one open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ..._core import Array, InputError
from ..._ocean.density.equations import Fit, Gibbs, Limits, equation
from ..._ocean.density.pressure import StoredPressure
from ..._ocean.water.kinds import TEMPERATURE_KINDS
from ..compare.cells import Cells, CheckedRun
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis
from .faults import intended_water
from .regression import estimate_linear, lacks_coefficients
from .search import LEAST_IMPROVEMENT, Explanation

_CLOSER = 10  # If none agrees, another must be this many times closer than the likeliest to win
_MOST_DECIMALS = 8  # Finer rounding is below what an equation's own error would show
_FINEST_STEP = 10.0**-_MOST_DECIMALS
_UNLIKELY = 3e-6  # Values count as rounded if they are less likely than this to be round by chance
_LEAST_CHANCE = 0.2  # Of one value, since made-up numbers are often round. So eight are needed


def faultless_hypotheses(checked: CheckedRun, asked: str | None) -> list[Hypothesis]:
    """Return each hypothesis that would be no fault, the likeliest first."""
    physics, water = checked.physics, checked.water
    equations = list(physics.equations)
    if asked is not None:
        limits = equations[0].limits if equations and physics.selected else Limits()
        equations = [e for e in equations if e.name == asked] or [equation(asked, limits)]
    if not equations:
        raise InputError(
            f"{checked.grid.label}: the run selects {physics.evidence.value}; to see how far it is "
            "from an equation that pyeos knows, pass --eos"
        )
    quantity = checked.fields[0].meaning.quantity
    if not any(e.has(quantity) for e in equations):
        raise InputError(
            f"{checked.grid.label} is {quantity}, which {equations[0].name} does not define"
        )
    found = []
    for candidate in (e for e in equations if e.has(quantity)):
        # Where nothing says what the water is, it is most likely what the equation takes.
        temperatures: list[str] = [water.temperature_kind]
        salinities: list[str] = [water.salinity_kind]
        if "temperature" in water.guessed and not physics.input_kinds:
            temperatures = [*dict.fromkeys([candidate.kinds[0], *TEMPERATURE_KINDS])]
        if "salinity" in water.guessed and not physics.input_kinds:
            salinities = [*dict.fromkeys([candidate.kinds[1], "absolute", "practical", "scaled"])]
        for k, (t, s) in enumerate(product(temperatures, salinities)):
            input_kinds = physics.input_kinds or (t, s)
            hypothesis = Hypothesis(candidate, (t, input_kinds[0]), (s, input_kinds[1]))
            if not physics.input_kinds:
                hypothesis = replace(hypothesis, **intended_water(candidate, hypothesis))
            found.append((k > 0, hypothesis))
    return [hypothesis for _, hypothesis in sorted(found, key=lambda pair: pair[0])]


def half_last_decimal(values: Array, relative: float) -> float:
    """Return 0.5e-d if the values were rounded to d decimals, and otherwise 0."""
    values = np.unique(values[np.isfinite(values)][:2000])
    noise = max(2 * relative, 2.0**-51) * abs(values).max(initial=0)
    for decimals in range(_MOST_DECIMALS + 1):
        step = 10.0**-decimals
        chance = min(max(2 * noise / step, _LEAST_CHANCE), 1) ** len(values)
        if chance < _UNLIKELY and (abs(values - np.round(values, decimals)) <= noise).all():
            # Whole numbers are more likely a fault, or made up, than rounded.
            return step / 2 if decimals else 0.0
    return 0.0


def rounding(checked: CheckedRun, cells: Cells, inputs: bool) -> tuple[tuple[str, float], ...]:
    """Return half the last decimal of each variable that was rounded.

    Round inputs may be exact. They count as rounded only if a field is too, or with `inputs`.
    """
    found = {
        f.name: half_last_decimal(cells.values[f.name], f.variable.precision.relative)
        for f in checked.fields
        if not checked.storage.finest(f.variable).absolute
    }
    if inputs or any(found.values()):
        water, recipe = checked.water, checked.pressure
        measured = {
            water.salinity.name: (water.salinity, cells.salinity),
            water.temperature.name: (water.temperature, cells.temperature),
        }
        if isinstance(recipe, StoredPressure):
            measured["pressure"] = recipe.variable, cells.p - recipe.offset
        for name, (variable, values) in measured.items():
            times, over, plus = variable.convert
            raw, relative = (values - plus) * over / times, variable.precision.relative
            found[name] = half_last_decimal(raw, max(relative, 2.0**-49)) * times / over
    return tuple((name, half) for name, half in found.items() if half)


def undetected_rounding(
    checked: CheckedRun, cells: Cells, found: dict[str, float]
) -> tuple[tuple[str, float], ...]:
    """Return what else may be rounded where the water is, but cannot be seen to be.

    That is a field with as many decimals as its storage has, and pressure in whole dbar.
    """
    more, water = {}, checked.water
    if not (found.get(water.salinity.name) and found.get(water.temperature.name)):
        return ()
    for field in (field for field in checked.fields if field.name not in found):
        largest = np.nanmax(abs(cells.values[field.name]), initial=0, keepdims=True)
        spacing = 2 * float(field.variable.precision.error(largest)[0])
        more[field.name] = (
            10 ** np.floor(np.log10(4 * spacing)) / 2 if spacing > _FINEST_STEP else 0
        )
    if water.measured and "pressure" not in found and (cells.p == np.round(cells.p)).all():
        more["pressure"] = 0.5
    return tuple((name, float(half)) for name, half in more.items() if half)


@dataclass(frozen=True)
class ChosenHypothesis:
    """The hypothesis that fits best, and those that the data cannot tell from it."""

    hypothesis: Hypothesis
    agrees: bool
    typical_error: float
    alike: tuple[Hypothesis, ...] = ()
    explanations: list[Explanation] | None = None  # Of the leading field, if they were sought


def choose(checked: CheckedRun, candidates: Sequence[Hypothesis], cells: Cells) -> ChosenHypothesis:
    """Return the likeliest hypothesis that agrees, or if none does the closest.

    Near-ties go to the likelier hypothesis, so that noise does not decide.
    """
    rounded, lead = rounding(checked, cells, inputs=False), checked.fields[0]
    candidates = [replace(h, rounding=h.rounding or rounded) for h in candidates]
    # A linear equation of unknown coefficients can fit much that is wrong, so it comes last of all.
    candidates = [h for h in candidates if not lacks_coefficients(h)] or candidates[:1]
    compared = [Comparison(checked, lead, h, cells) for h in candidates]
    if lacks_coefficients(candidates[0]):
        estimated = estimate_linear(compared[0], candidates[0])
        compared = [replace(compared[0], hypothesis=estimated or candidates[0])]
    agreeing = [c for c in compared if c.agrees]
    if not agreeing:
        closest = min(
            compared, key=lambda c: c.typical_error * (1 if c is compared[0] else _CLOSER)
        )
        return ChosenHypothesis(closest.hypothesis, False, closest.typical_error)
    if len(agreeing) > 1:
        counts = list(map(_other_fields_failing, agreeing))
        agreeing = [c for c, count in zip(agreeing, counts, strict=True) if count == min(counts)]
        if agreeing[0].inexact.all():
            least = min(c.typical_error for c in agreeing)
            agreeing = [c for c in agreeing if c.typical_error <= LEAST_IMPROVEMENT * least]
    best, *alike = agreeing
    return ChosenHypothesis(
        best.hypothesis, True, best.typical_error, tuple(c.hypothesis for c in alike)
    )


def _other_fields_failing(comparison: Comparison) -> int:
    equation = comparison.hypothesis.equation
    others = (f for f in comparison.checked.fields[1:] if equation.has(f.meaning.quantity))
    return sum(not replace(comparison, field=field).agrees for field in others)


def for_other_field(comparison: Comparison, candidates: Sequence[Hypothesis]) -> Hypothesis:
    """Return the leading field's hypothesis, or that with the Gibbs function for a fit.

    One file often has some fields from each, as gsw offers both, and the reverse is as common.
    """
    own, quantity = comparison.hypothesis, comparison.field.meaning.quantity
    if not isinstance(own.equation, Fit | Gibbs) or comparison.agrees:
        return own
    wanted = Gibbs if isinstance(own.equation, Fit) else Fit
    others = dict.fromkeys(h.equation for h in candidates if isinstance(h.equation, wanted))
    tried = (replace(own, equation=other) for other in others if other.has(quantity))
    return next((h for h in tried if replace(comparison, hypothesis=h).agrees), own)
