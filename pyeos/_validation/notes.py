"""The findings that are not causes: why a check is inexact, and what else the user should know."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from .._core.errors import some
from .._ocean.equations import Fit
from .._ocean.evidence import Assumption
from .._ocean.fields import QUANTITIES
from .._ocean.water import KIND_NAMES
from .cells import Subject
from .choice import Choice
from .comparison import Comparison
from .hypothesis import Hypothesis
from .regression import is_unfitted
from .report import Finding
from .search import SHARPER
from .survey import Survey

_TIME_MEAN = (
    "The fields are time means, and the density of a mean is not the mean density. For an exact "
    "check, write snapshots."
)


def reasons(comparison: Comparison) -> dict[str, str]:
    """Return why a field cannot be checked exactly, by the code of the finding."""
    subject, meaning = comparison.subject, comparison.field.meaning
    found = {"time_mean": _TIME_MEAN if subject.averaged else ""}
    if subject.pressure and comparison.lag.any():
        found["lagged_pressure"] = subject.pressure.lagged
    if comparison.stale.any():
        earlier = subject.physics.earlier
        found["lagged_water"] = earlier.why if earlier else meaning.stale
    return {
        code: why
        for code, why in (found | {"lagged_derivative": meaning.mixed_steps}).items()
        if why
    }


def inexact(comparisons: Sequence[Comparison]) -> Iterator[Finding]:
    """Say, once for each reason, how sharp the statistical check was."""
    told: set[str] = set()
    for comparison in comparisons:
        for code, why in reasons(comparison).items():
            if code in told or not comparison.known.any():
                continue
            told.add(code)
            field, equation = comparison.field, comparison.hypothesis.equation
            text = (
                f"{why} The typical error of {field.name} is {comparison.typical:.2g} against "
                f"{equation.name}"
            )
            if isinstance(equation, Fit) and comparison.inexact.all():
                other = replace(equation, name="teos48" if equation.name == "teos75" else "teos75")
                typical = replace(
                    comparison, hypothesis=replace(comparison.hypothesis, equation=other)
                ).typical
                alike = 1 / SHARPER <= typical / comparison.typical <= SHARPER
                text += (
                    f", and {typical:.2g} against the other "
                    f"fit{': too close to tell' if alike else ''}"
                )
            cell, group = comparison.unseen()
            units = QUANTITIES[field.meaning.quantity].units
            yield Finding(
                code,
                f"{text}. The check could have missed a fault of up to {group:.2g} {units} over a "
                f"whole level or region, and {cell:.2g} {units} in a few cells.",
            )


def missing(subject: Subject, found: Survey) -> Iterator[Finding]:
    """Report what is not a number."""
    counts = [
        f"{f.name} ({s.missing:,})"
        for f, s in zip(subject.fields, found.statistics, strict=True)
        if s.missing
    ]
    if subject.water.measured:
        lead = subject.fields[0].name
        counts = [f"{lead} ({found.left_out:,})"] * bool(found.left_out) + counts
    if counts and subject.water.measured:
        text = f"Some samples lack a field or its inputs, and are not checked: {some(counts)}."
        yield Finding("samples_left_out", text)
    elif counts:
        text = f"Wet cells hold NaN, a fill value or infinity in {some(counts)}, or in the inputs."
        yield Finding("nan_in_wet_cell", text)


def water(hypothesis: Hypothesis, found: Survey) -> Iterator[Finding]:
    """Report water for which the equation was not made."""
    name = hypothesis.equation.name
    if found.far_outside and hypothesis.equation.kinds == ("conservative", "absolute"):
        text = (
            f"{found.outside:,} wet cells are outside the funnel over which {name} was fitted, "
            "where it is less accurate."
        )
        yield Finding("outside_funnel", text)
    if found.negative:
        use = {"teos48": "; teos48 counts it as 0", "teos75": "; teos75 takes it as it is"}.get(
            name, ""
        )
        yield Finding(
            "negative_salinity", f"{found.negative:,} wet cells have negative salinity{use}."
        )


def of_choice(subject: Subject, choice: Choice, agrees: bool) -> Iterator[Finding]:
    """Report what the data, and not the run, said of the equation."""
    equation, physics = choice.hypothesis.equation, subject.physics
    if not agrees:
        return
    alike = [
        *dict.fromkeys(h.equation.name for h in choice.alike if h.equation.name != equation.name)
    ]
    if alike:
        text = (
            f"{equation.name} and {some(alike, 14)} fit as closely as these data allow, so they "
            "cannot be told apart."
        )
        yield Finding("indistinguishable", text)
    if is_unfitted(choice.hypothesis):
        text = (
            f"The run does not give all the coefficients, so they were fitted: {equation.text}. "
            "Compare them with the run's own."
        )
        yield Finding("fitted_equation", text)
    if physics.selected and equation.name not in (e.name for e in physics.equations):
        text = (
            f"The run selects {physics.evidence.value}, yet its output is that of "
            f"{equation.name}; are the parameters this run's?"
        )
        yield Finding("parameters_disagree", text)


def assumed(subject: Subject, hypothesis: Hypothesis, agrees: bool) -> Iterator[Assumption]:
    """Yield what the data showed of the water and of the storage."""
    for role in subject.water.guessed if agrees and not subject.physics.takes else ():
        kind = KIND_NAMES[getattr(hypothesis, role)[0]]
        yield Assumption(f"{role} is", kind, "nothing in the files says; this is what fits")
    steps = [
        f"{variable.name} to {KIND_NAMES[kinds[1]]}"
        for variable, kinds in (
            (subject.water.salinity, hypothesis.salinity),
            (subject.water.temperature, hypothesis.temperature),
        )
        if KIND_NAMES[kinds[0]] != KIND_NAMES[kinds[1]]
    ]
    if steps:
        yield Assumption(
            "converted",
            f"{'; '.join(steps)}, as gsw does",
            f"what {hypothesis.equation.name} takes",
        )
    if hypothesis.rounding:
        rounded = ", ".join(f"{name} to {2 * half:g}" for name, half in hypothesis.rounding)
        yield Assumption("rounded", rounded, "their values")
