"""The check of a routine: its results at drawn points are judged as if a run had written them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from ..._core import EOS, InputError, ModelEOS, listing
from ..._finding.options import Options
from ..._models import open_run, read_options
from ..._ocean.density.equations import equation
from ..._ocean.density.fields import DERIVATIVES, Meaning
from ..._ocean.evidence import Assumption
from ..._ocean.water.kinds import KIND_NAMES
from ..passes import run_passes
from ..report.report import Finding, Report
from ..verdict import build_report
from .own_density import Agreement, agreements
from .points import Points, whole_range
from .results import Result, Routine, call_function

Gives = str | Sequence[str] | Mapping[str, str | Mapping[str, Any]]

_OPTIONS_OF_ROUTINE = "eos", "tolerance", "temperature_kind", "salinity_kind"
_NAMES_OF_INPUTS = {"salinity": "S", "temperature": "T", "pressure": "p"}
_UNITS_OF_INPUTS = "g/kg", "degC", "dbar"
# These say nothing of a routine: the points lie outside the funnel on purpose, and have no labels.
_FINDINGS_OF_RUNS = "outside_funnel", "taken_as_teos10"
_ASSUMPTIONS_KEPT = "checked against", "converted", "rounded"
_IF_SINGLE = "If that is meant, return float32, or print at most nine digits."
_ROUND_OFF_OF_SINGLE = "single precision, so an error of 1e-3 kg/m3 in density may pass"


def validate_routine(
    function: Callable[..., Any],
    *,
    eos: EOS | ModelEOS | str | int | None = None,
    gives: Gives = ("rho",),
    config: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Report:
    """Check a function over the whole range of the equation of state, and name what is wrong.

    Parameters
    ----------
    function
        It takes arrays of salinity, temperature [degC] and sea pressure [dbar], of the kinds that
        the equation takes. It returns an array, or several.
    eos
        The equation to check against. The default is the one that fits.
    gives
        The quantity of each result, such as ``("rho", "rho_SA", "rho_CT")``. A mapping gives each
        a name, and may describe it as `validate`'s ``fields`` does.
    config
        A namelist or a .toml file that names the equation.
    **options
        ``tolerance``; or ``temperature_kind`` and ``salinity_kind``, if the function converts them.

    Raises
    ------
    InputError
        If the results cannot be checked. A mismatch is a verdict, not an error.
    """
    if not callable(function):
        raise InputError(f"the routine is of the type {type(function).__name__}; pass a function")
    return check_routine(
        partial(call_function, function), routine_options(config, gives, {"eos": eos, **options})
    )


def routine_options(
    config: str | os.PathLike[str] | None, gives: Gives, given: Mapping[str, Any]
) -> Options:
    """Return the checked options of a routine, whose "fields" are its results in their order."""
    if strays := [name for name in given if name not in _OPTIONS_OF_ROUTINE]:
        raise InputError(
            f"a routine has no option {strays[0]!r}; it has {listing(_OPTIONS_OF_ROUTINE)}"
        )
    if not isinstance(gives, Mapping):
        texts = gives.split(",") if isinstance(gives, str) else gives
        pairs = [str(text).strip().rpartition("=") for text in texts]
        gives = {name or quantity: quantity for name, _, quantity in pairs}
        if len(gives) < len(pairs):
            raise InputError("gives names a result twice; tell them apart as NAME=QUANTITY")
    if not gives or {*gives} & {*_NAMES_OF_INPUTS.values(), "point"}:
        raise InputError("gives must name at least one result, and none of them S, T, p or point")
    options = read_options(config, {**given, "fields": gives})
    kept = {name: options[name] for name in _OPTIONS_OF_ROUTINE if name in options}
    return kept | {"fields": {name: options["fields"][name] for name in gives}}


def _as_dataset(points: Points, results: Mapping[str, Result]) -> xr.Dataset:
    inputs = zip(_NAMES_OF_INPUTS.values(), points, _UNITS_OF_INPUTS, strict=True)
    variables = {name: ("point", values, {"units": units}) for name, values, units in inputs}
    return xr.Dataset(
        variables | {name: ("point", x.values, x.rounding) for name, x in results.items()}
    )


def _report_against_equation(
    points: Points, results: Mapping[str, Result], options: Options
) -> Report:
    """Return the report on some results, as for a run that gives its water to the equation."""
    takes = equation(options.get("eos", "teos75")).kinds
    kinds = dict(zip(("temperature_kind", "salinity_kind"), takes, strict=True))
    of_run = kinds | options | _NAMES_OF_INPUTS | {"model": "cf", "salinity_units": "1"}
    run = open_run(_as_dataset(points, results), of_run, "fields")
    physics = replace(
        run.physics,
        input_kinds=None if kinds.keys() & options.keys() else takes,
        is_single=all(result.values.dtype == np.float32 for result in results.values()),
        may_be_single=all(result.may_be_single for result in results.values()),
    )
    run = replace(run, model="routine", physics=physics, water=replace(run.water, measured=False))
    return build_report(run, run_passes(run, of_run))


def _findings_of_agreements(own: Sequence[Agreement]) -> Iterator[Finding]:
    sentences = [
        f"{x.name} does not follow from the routine's own {x.source}: finite differences disagree "
        f"by up to {x.largest_difference:.3g} {x.units}."
        for x in own
        if not x.is_consistent
    ]
    if sentences:
        yield Finding("inconsistent_derivative", " ".join(sentences))


def _assumptions(
    report: Report, results: Mapping[str, Result], options: Options, own: Sequence[Agreement]
) -> Iterator[Assumption]:
    kinds = zip(("temperature", "salinity"), equation(report.eos).kinds, strict=True)
    for role, taken in kinds:
        given = options.get(f"{role}_kind")
        source = f"--{role}-kind" if given else f"what {report.eos} takes"
        yield Assumption(f"{role} is", KIND_NAMES[given or taken], source)
    for row in report.assumptions:
        if row.subject in results:
            rounding = results[row.subject].rounding
            kinds_of_digit = ("decimals" if "least" in key else "digits" for key in rounding)
            printed = "".join(map(", to {} {}".format, rounding.values(), kinds_of_digit))
            yield Assumption(row.subject, row.value + printed, "--gives")
        elif row.subject == "arithmetic":
            yield Assumption(row.subject, _ROUND_OFF_OF_SINGLE, "the precision of the results")
        elif row.subject.endswith(_ASSUMPTIONS_KEPT):
            yield row
    if consistent := [x.name for x in own if x.is_consistent]:
        yield Assumption("true to its own density", ", ".join(consistent), "finite differences")


def _is_singular_when_fresh(meaning: Meaning) -> bool:
    return meaning.quantity in DERIVATIVES and DERIVATIVES[meaning.quantity].order[0] > 1


def check_routine(routine: Routine, options: Options) -> Report:
    """Return the report on a routine, given the result of `routine_options`."""
    meanings: dict[str, Meaning] = options["fields"]
    points = whole_range(has_fresh_water=not any(map(_is_singular_when_fresh, meanings.values())))
    results = dict(zip(meanings, routine(points, len(meanings)), strict=True))
    with np.errstate(all="ignore"):  # A wrong routine or hypothesis may overflow.
        report = _report_against_equation(points, results, options)
    # Results that are all the equation's cannot disagree with each other.
    needs_own = report.verdict == "mismatch" or len(report.fields) < len(meanings)
    own = list(agreements(routine, meanings)) if needs_own and len(meanings) > 1 else []
    findings = [
        replace(x, message=f"{x.message} {_IF_SINGLE}") if x.code == "single_precision" else x
        for x in report.findings
        if x.code not in _FINDINGS_OF_RUNS
    ]
    return replace(
        report,
        verdict=report.verdict if all(x.is_consistent for x in own) else "mismatch",
        findings=[*findings, *_findings_of_agreements(own)],
        assumptions=list(_assumptions(report, results, options, own)),
    )
