"""The findings that are not causes: why a check is inexact, and what else the user should know."""

from collections.abc import Iterator, Sequence

from .._core import listing
from .._ocean.density.equations import Fit
from .._ocean.density.fields import QUANTITIES
from .._ocean.evidence import Assumption
from .._ocean.water.kinds import KIND_NAMES
from .compare.cells import CheckedRun
from .compare.comparison import Comparison
from .compare.hypothesis import Hypothesis
from .compare.survey import Survey
from .explain.choice import ChosenHypothesis
from .explain.regression import lacks_coefficients
from .explain.search import LEAST_IMPROVEMENT
from .report.report import Finding

_IF_NEGATIVE = {"teos48": "; teos48 counts it as 0", "teos75": "; teos75 takes it as it is"}
_TIME_MEAN = (
    "The fields are time means, and the density of a mean is not the mean density. For an exact "
    "check, write snapshots."
)


def reasons(comparison: Comparison) -> dict[str, str]:
    """Return why a field cannot be checked exactly, by the code of the finding."""
    checked, meaning = comparison.checked, comparison.field.meaning
    found = {"time_mean": _TIME_MEAN if checked.averaged else ""}
    if checked.pressure and comparison.lag.any():
        found["lagged_pressure"] = checked.pressure.lagged
    if comparison.stale.any():
        earlier = checked.physics.previous_water
        found["lagged_water"] = (
            earlier.why if earlier else meaning.stale or comparison.hypothesis.stale
        )
    found["lagged_derivative"] = meaning.mixed_steps
    return {code: why for code, why in found.items() if why}


def inexact(comparisons: Sequence[Comparison]) -> Iterator[Finding]:
    """Say, once for each reason, how sharp the statistical check was."""
    told: set[str] = set()
    for comparison in comparisons:
        for code, why in reasons(comparison).items():
            if code in told or not comparison.known.any():
                continue
            told.add(code)
            field, equation = comparison.field, comparison.hypothesis.equation
            typical = comparison.typical_error
            text = (
                f"{why} The typical error of {field.name} is {typical:.2g} against {equation.name}"
            )
            if isinstance(equation, Fit) and comparison.inexact.all():
                other = comparison.with_fit("teos48" if equation.name == "teos75" else "teos75")
                text += f", and {other.typical_error:.2g} against the other fit"
                if 1 / LEAST_IMPROVEMENT <= other.typical_error / typical <= LEAST_IMPROVEMENT:
                    text += ": too close to tell"
            cell, group = comparison.largest_unseen_faults()
            units = QUANTITIES[field.meaning.quantity].units
            yield Finding(
                code,
                f"{text}. The check could have missed a fault of up to {group:.2g} {units} over a "
                f"whole level or region, and {cell:.2g} {units} in a few cells.",
            )


def missing(checked: CheckedRun, found: Survey) -> Iterator[Finding]:
    """Report what is not a number."""
    pairs = zip(checked.fields, found.statistics, strict=True)
    counts = [f"{field.name} ({of.missing:,})" for field, of in pairs if of.missing]
    if checked.water.measured:
        lead = checked.fields[0].name
        counts = [f"{lead} ({found.left_out:,})"] * bool(found.left_out) + counts
    if counts and checked.water.measured:
        text = f"Some samples lack a field or its inputs, and are not checked: {listing(counts)}."
        yield Finding("samples_left_out", text)
    elif counts:
        text = (
            f"Wet cells hold NaN, a fill value or infinity in {listing(counts)}, or in the inputs."
        )
        if empty := found.lost.records:
            text += (
                f" There is no temperature or salinity at all in {len(empty):,} of "
                f"{len(found.by_record):,} records, at the time index {listing(map(str, empty))}; "
                "--time checks the others alone."
            )
        yield Finding("nan_in_wet_cell", text)
    if doubtful := found.lost.doubtful:
        text = (
            f"Some records lack temperature and salinity in cells where another has them, in at "
            f"least {doubtful:,} cells in all. Those are taken to be dry, and are not checked; if "
            "they may be lost instead, name a --mask that has levels."
        )
        yield Finding("not_checked", text)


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
        text = f"{found.negative:,} wet cells have negative salinity{_IF_NEGATIVE.get(name, '')}."
        yield Finding("negative_salinity", text)


def of_choice(checked: CheckedRun, choice: ChosenHypothesis, agrees: bool) -> Iterator[Finding]:
    """Report what the data, and not the run, said of the equation."""
    equation, physics = choice.hypothesis.equation, checked.physics
    if not agrees:
        return
    alike = [
        *dict.fromkeys(h.equation.name for h in choice.alike if h.equation.name != equation.name)
    ]
    if alike:
        text = (
            f"{equation.name} and {listing(alike, 14)} fit as closely as these data allow, so they "
            "cannot be told apart."
        )
        yield Finding("indistinguishable", text)
    if lacks_coefficients(choice.hypothesis):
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


def assumed(checked: CheckedRun, hypothesis: Hypothesis, agrees: bool) -> Iterator[Assumption]:
    """Yield what the data showed of the water and of the storage."""
    for role in checked.water.guessed if agrees and not checked.physics.input_kinds else ():
        kind = KIND_NAMES[getattr(hypothesis, role)[0]]
        yield Assumption(f"{role} is", kind, "nothing in the files says; this is what fits")
    steps = [
        f"{variable.name} to {KIND_NAMES[kinds[1]]}"
        for variable, kinds in (
            (checked.water.salinity, hypothesis.salinity),
            (checked.water.temperature, hypothesis.temperature),
        )
        if KIND_NAMES[kinds[0]] != KIND_NAMES[kinds[1]]
    ]
    if steps:
        why = f"what {hypothesis.equation.name} takes"
        yield Assumption("converted", f"{'; '.join(steps)}, as gsw does", why)
    if hypothesis.single_precision:
        yield Assumption("arithmetic", "single precision", "the model may be built so; this fits")
    if hypothesis.rounding:
        rounded = ", ".join(f"{name} to {2 * half:g}" for name, half in hypothesis.rounding)
        yield Assumption("rounded", rounded, "their values")
