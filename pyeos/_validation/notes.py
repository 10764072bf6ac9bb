"""The findings that are not causes: why a check is inexact, and what else the user should know."""

from collections.abc import Iterator, Sequence
from math import prod

import numpy as np

from .._blocks.parts import variables
from .._core import listing
from .._files.variables.stored import warnings_of_fills
from .._ocean.columns.moving import DEEPEST_TIDAL_FLAT
from .._ocean.density.equations import Fit
from .._ocean.density.fields import QUANTITIES
from .._ocean.evidence import Assumption
from .._ocean.water.kinds import KIND_NAMES
from .compare.cells import CheckedRun
from .compare.census import state_dims
from .compare.comparison import Comparison
from .compare.hypothesis import Hypothesis
from .compare.survey import Survey
from .compare.tolerances import CLEARLY_CLOSER
from .explain.choice import ChosenHypothesis
from .explain.regression import lacks_coefficients
from .report.report import Finding

_MAX_EQUATIONS_LISTED = 14  # A finding names at most this many equations that fit alike.
_TEOS10_KINDS = "conservative", "absolute"
_NEGATIVE_SALINITY_IN_FIT = {
    "teos48": "; teos48 counts it as 0",
    "teos75": "; teos75 takes it as it is",
}
_TIME_MEAN = (
    "The fields are time means, and the density of a mean is not the mean density. For an exact "
    "check, write snapshots."
)


def _why_inexact(comparison: Comparison) -> dict[str, str]:
    """Return the reasons why a field cannot be checked exactly, by the code of their finding."""
    checked, meaning = comparison.checked, comparison.field.meaning
    reasons = {"time_mean": _TIME_MEAN if checked.is_time_mean else ""}
    if checked.pressure and comparison.lag.any():
        reasons["lagged_pressure"] = checked.pressure.why_inexact
    if comparison.stale.any():
        previous = checked.physics.previous_water
        reasons["lagged_water"] = (
            previous.why if previous else meaning.why_stale or comparison.hypothesis.why_stale
        )
    reasons["lagged_derivative"] = meaning.why_mixed_steps
    return {code: why for code, why in reasons.items() if why}


def on_inexact_checks(comparisons: Sequence[Comparison]) -> Iterator[Finding]:
    """Yield one finding for each reason why a check is inexact, with how sharp that check was."""
    reported_codes: set[str] = set()
    for comparison in comparisons:
        for code, why in _why_inexact(comparison).items():
            if code in reported_codes or not comparison.has_numbers.any():
                continue
            reported_codes.add(code)
            field, equation = comparison.field, comparison.hypothesis.equation
            error = comparison.typical_error
            text = f"{why} The typical error of {field.name} is {error:.2g} against {equation.name}"
            if isinstance(equation, Fit) and comparison.inexact.all():
                other_fit = "teos48" if equation.name == "teos75" else "teos75"
                other_error = comparison.with_fit(other_fit).typical_error
                text += f", and {other_error:.2g} against the other fit"
                if 1 / CLEARLY_CLOSER <= other_error / error <= CLEARLY_CLOSER:
                    text += ": too close to tell"
            unseen = comparison.largest_unseen_faults()
            units = QUANTITIES[field.meaning.quantity].units
            yield Finding(
                code,
                f"{text}. The check could have missed a fault of up to {unseen.in_group:.2g} "
                f"{units} over a whole level or region, and {unseen.in_cell:.2g} {units} in a few "
                "cells.",
            )


def on_missing_values(checked: CheckedRun, survey: Survey) -> Iterator[Finding]:
    """Yield the findings on samples, wet cells and records that lack a number."""
    yield from (Finding("lost_fill_value", text) for text in warnings_of_fills(variables(checked)))
    counts = [
        f"{field.name} ({statistics.missing:,})"
        for field, statistics in zip(checked.fields, survey.statistics, strict=True)
        if statistics.missing
    ]
    if checked.water.measured and survey.left_out:
        counts.insert(0, f"{checked.fields[0].name} ({survey.left_out:,})")
    if counts and checked.water.measured:
        text = f"Some samples lack a field or its inputs, and are not checked: {listing(counts)}."
        yield Finding("samples_left_out", text)
    elif counts:
        text = (
            f"Wet cells hold NaN, a fill value or infinity in {listing(counts)}, or in the inputs."
        )
        where = _empty_states(checked, survey) + _records_that_lack_numbers(checked, survey)
        yield Finding("nan_in_wet_cell", text + where)


def on_cells_in_doubt(survey: Survey) -> Iterator[Finding]:
    """Yield the findings on cells without values that may be dry, or may be lost."""
    advice = "and are not checked; if they may be lost instead, name a --mask that has levels."
    if doubtful := survey.lost.doubtful_cells:
        text = (
            f"At least {doubtful:,} cells lack temperature and salinity, which another record or "
            "member has there, or the cells above and below have. They are taken to be dry,"
        )
        yield Finding("not_checked", f"{text} {advice}")
    if uneven := survey.lost.uneven_columns:
        text = (
            f"The layers of {uneven:,} columns add up to far less in one record or member than in "
            "another. The cells that they lack are taken to be dry,"
        )
        yield Finding("not_checked", f"{text} {advice}")
    if on_flats := survey.lost.on_flats:
        text = (
            f"{on_flats:,} cells lack temperature and salinity where the sea is less than "
            f"{DEEPEST_TIDAL_FLAT:g} m deep. They are taken to have fallen dry,"
        )
        yield Finding("not_checked", f"{text} {advice}")
    if guessed_ice := survey.lost.guessed_ice:
        text = (
            f"The upper cells of {guessed_ice:,} columns lack temperature and salinity. They are "
            "taken for an ice shelf,"
        )
        yield Finding("not_checked", f"{text} {advice}")


def _empty_states(checked: CheckedRun, survey: Survey) -> str:
    """Return a sentence on the records or members that have no water, if there are any."""
    if not (empty := survey.lost.empty_states):
        return ""
    dims, grid = state_dims(checked), checked.grid
    if dims == grid.times:
        where = f"records, at the time index {listing(empty)}; --time checks the others alone"
    else:
        indices = np.transpose(np.unravel_index(empty, [grid.sizes[dim] for dim in dims]))
        places = (" ".join(map("{}[{}]".format, dims, index)) for index in indices)
        where = f"records of the ensemble, at {listing(places)}"
    counts = f"{len(empty):,} of {len(survey.census.wet_by_state):,}"
    return f" There is no temperature or salinity at all in {counts} {where}."


def _records_that_lack_numbers(checked: CheckedRun, survey: Survey) -> str:
    """Return a sentence on the records with water in which a number is missing, unless all are."""
    record_count = prod(checked.grid.sizes[dim] for dim in checked.grid.times)
    empty = survey.lost.empty_states if state_dims(checked) == checked.grid.times else ()
    records = sorted({k for x in survey.statistics for k in x.records_with_missing} - {*empty})
    if not 0 < len(records) < record_count - len(empty):
        return ""
    if records == [record_count - 1]:
        where = f"the last of {record_count:,} records, which the model may not have finished"
    else:
        where = (
            f"{len(records):,} of {record_count:,} records, at the time index {listing(records)}"
        )
    cells = "other cells" if empty else "cells"
    return f" The {cells} that lack a number are all in {where}; --time checks the others alone."


def on_odd_water(hypothesis: Hypothesis, survey: Survey) -> Iterator[Finding]:
    """Yield the findings on water for which the equation was not made."""
    name = hypothesis.equation.name
    is_teos10 = hypothesis.equation.kinds == _TEOS10_KINDS
    if survey.far_outside_funnel and is_teos10:
        text = (
            f"{survey.outside_funnel:,} wet cells are outside the funnel over which {name} was "
            "fitted, where it is less accurate."
        )
        yield Finding("outside_funnel", text)
    if survey.negative_salinity:
        treatment = _NEGATIVE_SALINITY_IN_FIT.get(name, "")
        text = f"{survey.negative_salinity:,} wet cells have negative salinity{treatment}."
        yield Finding("negative_salinity", text)


def takes_tracers_for_teos10(checked: CheckedRun, hypothesis: Hypothesis) -> bool:
    """Return whether TEOS-10 gets the tracers unconverted, in a run that does not say it has it."""
    physics = checked.physics
    is_as_stored = bool(physics.input_kinds) and not hypothesis.converts_water
    says_teos10 = any(equation.kinds == _TEOS10_KINDS for equation in physics.equations)
    return hypothesis.equation.kinds == _TEOS10_KINDS and is_as_stored and not says_teos10


def on_equation(
    checked: CheckedRun, choice: ChosenHypothesis, lead_agrees: bool
) -> Iterator[Finding]:
    """Yield the findings on what the data, and not the run's parameters, say of the equation."""
    equation, physics = choice.hypothesis.equation, checked.physics
    if not lead_agrees:
        return
    names = dict.fromkeys(hypothesis.equation.name for hypothesis in choice.indistinguishable)
    if rivals := [name for name in names if name != equation.name]:
        text = (
            f"{equation.name} and {listing(rivals, _MAX_EQUATIONS_LISTED)} fit as closely as these "
            "data allow, so they cannot be told apart."
        )
        yield Finding("indistinguishable", text)
    if lacks_coefficients(choice.hypothesis):
        text = (
            f"The run does not give all the coefficients, so they were fitted: {equation.text}. "
            "Compare them with the run's own."
        )
        yield Finding("fitted_equation", text)
    if takes_tracers_for_teos10(checked, choice.hypothesis):
        text = (
            f"{checked.water.temperature.name} and {checked.water.salinity.name} were taken as "
            "Conservative Temperature and Absolute Salinity, because the model gives them to its "
            "equation as they are. Unless they are listed so among the assumptions of "
            "geopotential, pass it --temperature-kind conservative --salinity-kind absolute."
        )
        yield Finding("taken_as_teos10", text)
    if physics.selected and equation.name not in (selected.name for selected in physics.equations):
        text = (
            f"The run selects {physics.evidence.value}, yet its output is that of "
            f"{equation.name}; are the parameters this run's?"
        )
        yield Finding("parameters_disagree", text)


def assumptions_from_data(
    checked: CheckedRun, hypothesis: Hypothesis, lead_agrees: bool
) -> Iterator[Assumption]:
    """Yield what the chosen hypothesis assumes of the water, the arithmetic and the rounding."""
    if lead_agrees and not checked.physics.input_kinds:
        for role in checked.water.guessed:
            kind = KIND_NAMES[getattr(hypothesis, role).stored]
            yield Assumption(f"{role} is", kind, "nothing in the files says; this is what fits")
    if lead_agrees and takes_tracers_for_teos10(checked, hypothesis):
        for role, used in zip(("temperature", "salinity"), _TEOS10_KINDS, strict=True):
            yield Assumption(f"{role} is", KIND_NAMES[used], "the equation takes it as it is")
    conversions = [
        f"{variable.name} to {KIND_NAMES[kinds.used]}"
        for variable, kinds in (
            (checked.water.salinity, hypothesis.salinity),
            (checked.water.temperature, hypothesis.temperature),
        )
        if KIND_NAMES[kinds.stored] != KIND_NAMES[kinds.used]
    ]
    if conversions:
        why = f"what {hypothesis.equation.name} takes"
        yield Assumption("converted", f"{'; '.join(conversions)}, as gsw does", why)
    if hypothesis.single_precision:
        yield Assumption("arithmetic", "single precision", "the model may be built so; this fits")
    if hypothesis.rounding:
        steps = ", ".join(f"{name} to {2 * half_step:g}" for name, half_step in hypothesis.rounding)
        yield Assumption("rounded", steps, "their values")
