"""Chooses the hypothesis that a run is checked against, where the run leaves more than one open."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from .._core.arrays.containers import Array
from .._core.errors import InputError
from .._ocean.equations import Limits, equation
from .._ocean.pressure import StoredPressure
from .cells import Cells, Subject
from .comparison import Comparison
from .faults import own_water
from .hypothesis import Hypothesis
from .regression import fit_linear, is_unfitted
from .search import SHARPER

_CLOSER = 10  # How many times, before another is preferred to the likeliest when none agrees
_MOST_DECIMALS = 8
_LEAST_VALUES = 8  # Distinct ones, before they are taken to be rounded


def baselines(subject: Subject, asked: str | None) -> list[Hypothesis]:
    """Return each hypothesis that would be no fault, the likeliest first."""
    physics, water = subject.physics, subject.water
    equations = list(physics.equations)
    if asked is not None:
        limits = equations[0].limits if equations and physics.selected else Limits()
        equations = [e for e in equations if e.name == asked] or [equation(asked, limits)]
    if not equations:
        raise InputError(
            f"{subject.grid.label}: the run selects {physics.evidence.value}; to see how far it is "
            "from an equation that pyeos knows, pass --eos"
        )
    quantity = subject.fields[0].meaning.quantity
    if not any(e.has(quantity) for e in equations):
        raise InputError(
            f"{subject.grid.label} is {quantity}, which {equations[0].name} does not define"
        )
    found = []
    for candidate in (e for e in equations if e.has(quantity)):
        # Where nothing says what the water is, it is most likely what the equation takes.
        temperatures: list[str] = [water.temperature_kind]
        salinities: list[str] = [water.salinity_kind]
        if "temperature" in water.guessed and not physics.takes:
            temperatures = [
                *dict.fromkeys([candidate.kinds[0], "conservative", "potential", "in_situ"])
            ]
        if "salinity" in water.guessed and not physics.takes:
            salinities = [*dict.fromkeys([candidate.kinds[1], "absolute", "practical", "scaled"])]
        for k, (t, s) in enumerate(product(temperatures, salinities)):
            takes = physics.takes or (t, s)
            hypothesis = Hypothesis(candidate, (t, takes[0]), (s, takes[1]))
            found.append(
                (
                    k > 0,
                    hypothesis
                    if physics.takes
                    else replace(hypothesis, **own_water(candidate, hypothesis)),
                )
            )
    return [hypothesis for _, hypothesis in sorted(found, key=lambda pair: pair[0])]


def half_last_decimal(values: Array, relative: float) -> float:
    """Return 0.5e-d if the values were rounded to d decimals, and otherwise 0."""
    values = np.unique(values[np.isfinite(values)][:2000])
    if len(values) < _LEAST_VALUES:
        return 0.0
    noise = 4 * relative * abs(values).max()
    for decimals in range(_MOST_DECIMALS + 1):
        step = 10.0**-decimals
        if step > 10 * noise and (abs(values - np.round(values, decimals)) <= noise).all():
            # Whole numbers are more likely a fault, or made up, than rounded.
            return step / 2 if decimals else 0.0
    return 0.0


def rounding(subject: Subject, cells: Cells, inputs: bool) -> tuple[tuple[str, float], ...]:
    """Return what was rounded to decimals.

    Round inputs may be exact, unless a field is round too.
    """
    found = {
        f.name: half_last_decimal(cells.values[f.name], f.variable.precision.relative)
        for f in subject.fields
        if not f.variable.precision.absolute
    }
    if inputs or any(found.values()):
        water, recipe = subject.water, subject.pressure
        measured = {
            water.salinity.name: (water.salinity, cells.salinity),
            water.temperature.name: (water.temperature, cells.temperature),
        }
        if isinstance(recipe, StoredPressure):
            measured["pressure"] = recipe.variable, cells.p - recipe.offset
        for name, (variable, values) in measured.items():
            times, over, plus = variable.convert
            found[name] = (
                half_last_decimal(
                    (values - plus) * over / times, max(variable.precision.relative, 2.0**-50)
                )
                * times
                / over
            )
    return tuple((name, half) for name, half in found.items() if half)


@dataclass(frozen=True)
class Choice:
    """The hypothesis that fits best, and those that the data cannot tell from it."""

    hypothesis: Hypothesis
    agrees: bool
    typical: float
    alike: tuple[Hypothesis, ...] = ()


def choose(subject: Subject, candidates: Sequence[Hypothesis], cells: Cells) -> Choice:
    """Return the likeliest hypothesis that agrees, or if none does the closest.

    Noise never chooses.
    """
    rounded, lead = rounding(subject, cells, inputs=False), subject.fields[0]
    candidates = [replace(h, rounding=h.rounding or rounded) for h in candidates]
    # A linear equation of unknown coefficients can fit much that is wrong, so it comes last of all.
    candidates = [h for h in candidates if not is_unfitted(h)] or candidates[:1]
    compared = [Comparison(subject, lead, h, cells) for h in candidates]
    if is_unfitted(candidates[0]):
        compared = [
            replace(compared[0], hypothesis=fit_linear(compared[0], candidates[0]) or candidates[0])
        ]
    agreeing = [c for c in compared if c.agrees]
    if not agreeing:
        closest = min(compared, key=lambda c: c.typical * (1 if c is compared[0] else _CLOSER))
        return Choice(closest.hypothesis, False, closest.typical)
    if len(agreeing) > 1:

        def fields_agreeing(c: Comparison) -> int:
            others = (
                f for f in subject.fields[1:] if c.hypothesis.equation.has(f.meaning.quantity)
            )
            return -sum(not replace(c, field=f).agrees for f in others)

        counts = list(map(fields_agreeing, agreeing))
        agreeing = [c for c, count in zip(agreeing, counts, strict=True) if count == max(counts)]
        if agreeing[0].inexact.all():
            least = min(c.typical for c in agreeing)
            agreeing = [c for c in agreeing if c.typical <= SHARPER * least]
    return Choice(
        agreeing[0].hypothesis, True, agreeing[0].typical, tuple(c.hypothesis for c in agreeing[1:])
    )
