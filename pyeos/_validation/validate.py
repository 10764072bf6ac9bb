"""Checks a run in one pass, and on a mismatch confirms its diagnosis in a second."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Unpack

import numpy as np

from .._core.eos import EOS
from .._core.errors import InputError
from .._core.model_eos import ModelEOS
from .._files.catalog import Inputs
from .._files.netcdf import keeping_open
from .._finding.options import Options, RunOptions
from .._models import open_run, read_options
from .._ocean.evidence import Assumption, assumptions
from .._ocean.fields import QUANTITIES, Field
from .._ocean.pressure import Recipe
from .._ocean.run import Run
from . import notes
from .cells import Cells, Subject, joined
from .choice import Choice, baselines, choose, rounding
from .comparison import Comparison
from .diagnosis import Case, diagnose
from .hypothesis import Hypothesis
from .locate import picture, worst_cells
from .regression import fit_linear, is_unfitted
from .report import FieldReport, Finding, Report, Verdict
from .search import SHARPER, Explanation, explain
from .survey import Statistics, Survey, first_look, survey

_MOST_PASSES = 4  # In search of the equation, where the run does not say
_OF_USE = ("latitude", "longitude", "depth", "deepest_level")  # To a check of density


def validate(
    data: Inputs,
    *,
    eos: EOS | ModelEOS | str | int | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> Report:
    """Check a model's equation-of-state output, and name the cause if it is wrong.

    The work runs in threads, or on the active dask scheduler or client.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The equation to check against. The default is the run's own, or else the one that fits.
    config
        A .toml file of options, or a namelist that names the fit.
    **options
        Any key of the config file, such as ``temperature="thetao"`` or ``gravity=9.81``.

    Raises
    ------
    InputError
        If the output cannot be checked. A mismatch is a verdict, not an error.
    """
    return check(data, read_options(config, {"eos": eos, **options}))


@keeping_open()
def check(data: Inputs, options: Options) -> Report:
    """Return the report on a run."""
    with np.errstate(all="ignore"):
        return _Check(open_run(data, options, "fields"), options).report()


def _subject(
    run: Run, options: Options, pressure: Recipe | InputError
) -> tuple[Subject, list[str]]:
    """Return what can be checked with a recipe, and why each other field cannot."""
    fields, unchecked = run.fields, list(run.unchecked)
    if isinstance(pressure, InputError):
        if run.water.temperature_kind == "in_situ" and run.depth is None:
            raise pressure
        unchecked += [
            f"{f.name} is not checked: {pressure}" for f in fields if f.meaning.p_ref is None
        ]
        fields = tuple(f for f in fields if f.meaning.p_ref is not None)
    averaged = (
        bool(options.get("time_mean"))
        or any(f.variable.averaged for f in fields)
        or run.water.temperature.averaged
    )
    recipe = None if isinstance(pressure, InputError) else pressure
    return Subject(
        run.grid, run.water, run.position, run.physics, recipe, run.depth, fields, averaged
    ), unchecked


class _Check:
    def __init__(self, run: Run, options: Options) -> None:
        self.run, self.asked = run, options.get("eos")
        subjects = [
            _subject(run, options, recipe) for recipe in (run.pressure, *run.other_pressures)
        ]
        self.candidates = baselines(subjects[0][0], self.asked)
        looks = [self._first_choice(subject) for subject, _ in subjects]
        best = 0
        for k, look in enumerate(looks):
            if look.agrees and (
                not looks[best].agrees or SHARPER * look.typical < looks[best].typical
            ):
                best = k
        self.subject, self.unchecked = subjects[best]
        self.choice = looks[best]
        self.explanations: list[Explanation] | None = None  # Of the leading field
        self._settle()

    def _first_choice(self, subject: Subject) -> Choice:
        cells = first_look(subject)
        return (
            choose(subject, self.candidates, cells)
            if cells
            else Choice(self.candidates[0], False, np.inf)
        )

    def _fields(self, hypothesis: Hypothesis) -> tuple[Field, ...]:
        return tuple(f for f in self.subject.fields if hypothesis.equation.has(f.meaning.quantity))

    def _settle(self) -> None:
        """Pass over the data, again if the whole points to another hypothesis than a part did."""
        worst: list[Cells] = []
        for passes in range(1, _MOST_PASSES + 1):
            hypothesis = self.choice.hypothesis
            self.survey = found = survey(
                self.subject, [(f, hypothesis) for f in self._fields(hypothesis)]
            )
            if found.left_out and not found.cells:
                raise InputError(
                    f"{self.run.grid.label} has no sample that also has temperature, salinity and "
                    "pressure, so there is nothing to check"
                )
            if not found.cells:
                raise InputError(
                    f"{self.run.grid.label} has no wet cell: all are masked, or lack temperature "
                    "and salinity; check the mask and the fill values"
                )
            self.cells = joined([self._evidence(found), *worst])
            self.subject.water.refuse_fraction(self.cells.salinity)
            self._refuse_doubtful_land(found)
            if is_unfitted(hypothesis) and not found.statistics[0].impossible:
                break
            choice = self._choose()
            if choice.hypothesis == hypothesis or passes == _MOST_PASSES:
                self.choice = replace(choice, hypothesis=hypothesis)
                break
            self.choice = choice
            worst += [s.worst for s in found.statistics if s.worst]
        kept = self._fields(self.choice.hypothesis)
        name = self.choice.hypothesis.equation.name
        self.unchecked += [
            f"{f.name} is not checked: {name} has no {f.meaning.quantity}"
            for f in self.subject.fields
            if f not in kept
        ]
        self.subject = replace(self.subject, fields=kept)

    def _evidence(self, found: Survey) -> Cells:
        if found.drawn or any(s.worst for s in found.statistics):
            return found.evidence()
        # A few wet cells in a vast grid, of which none was drawn. No cell passes with no slack.
        lead = self.subject.fields[0]
        return survey(
            self.subject, [(lead, replace(self.choice.hypothesis, factor=0.5))]
        ).evidence()

    def _choose(self) -> Choice:
        """Return the hypothesis that agrees, or else that from which the simplest faults lead."""
        subject, cells, lead = self.subject, self.cells, self.subject.fields[0]
        choice, self.explanations = choose(subject, self.candidates, cells), None
        if choice.agrees:
            return choice
        # The likeliest kinds of water are enough here: the others are among the faults.
        likeliest = {h.equation: h for h in reversed(self.candidates) if not is_unfitted(h)}
        starts = [
            replace(h, rounding=choice.hypothesis.rounding)
            for h in self.candidates
            if likeliest.get(h.equation) is h
        ]
        bases = [Comparison(subject, lead, h, cells) for h in starts or [choice.hypothesis]]
        no_fault = frozenset(
            h.equation.name
            for h in self.candidates
            if not (subject.physics.selected or self.asked)
            or (len(self.candidates) > 1 and not is_unfitted(h))
        )
        if found := explain(bases, no_fault):
            self.explanations = [
                x for x in found if x.baseline == found[0].baseline or x.codes != found[0].codes
            ]
            return Choice(found[0].baseline, False, choice.typical)
        self.explanations = []
        # Two things may still be so, and are no fault: inputs rounded to decimals; a linear
        # equation.
        if (rounded := rounding(subject, cells, inputs=True)) != choice.hypothesis.rounding:
            lenient = choose(
                subject, [replace(h, rounding=rounded) for h in self.candidates], cells
            )
            if lenient.agrees and max(half for _, half in rounded) < 1e-2:
                return lenient
        for linear in filter(is_unfitted, self.candidates):
            fitted = fit_linear(Comparison(subject, lead, linear, cells), linear)
            after = fitted and Comparison(subject, lead, fitted, cells)
            if after and (abs(after.residual) <= after.tolerance)[after.known].all():
                return Choice(after.hypothesis, True, after.typical)
        return choice

    def _refuse_doubtful_land(self, found: Survey) -> None:
        water, worst = self.subject.water, found.statistics[0].worst
        if water.mask or not found.zeros:
            return
        failing = (
            worst
            and Comparison(
                self.subject, self.subject.fields[0], self.choice.hypothesis, worst
            ).failing
        )
        if 50 * found.zeros > found.cells or (
            worst and (failing & (worst.salinity == 0) & (worst.temperature == 0)).any()
        ):
            raise water.unmarked_zeros()

    def _cases(self, comparisons: list[Comparison]) -> list[Case]:
        cases = []
        for k, (comparison, statistics) in enumerate(
            zip(comparisons, self.survey.statistics, strict=True)
        ):
            if statistics.over and (comparison.inexact.all() or not comparison.agrees):
                known = self.explanations if k == 0 and not self.choice.agrees else None
                # What the data chose among is no fault; but it must be the same for every field.
                skip = frozenset(h.equation.name for h in self.candidates if k == 0)
                cases.append(
                    Case(
                        comparison,
                        statistics,
                        explain([comparison], skip) if known is None else known,
                    )
                )
        return cases

    def report(self) -> Report:
        subject, found, hypothesis = self.subject, self.survey, self.choice.hypothesis
        comparisons = [
            Comparison(subject, field, hypothesis, self.cells) for field in subject.fields
        ]
        faulty, findings = diagnose(self._cases(comparisons), found.cells)
        inexact = [
            c for c, s in zip(comparisons, found.statistics, strict=True) if _is_inexact(c, s)
        ]
        fields = []
        for comparison, statistics in zip(comparisons, found.statistics, strict=True):
            name, quantity = comparison.field.name, comparison.field.meaning.quantity
            verdict: Verdict = "consistent" if any(comparison is c for c in inexact) else "match"
            missing = 0 if subject.water.measured else statistics.missing
            if missing or name in faulty:
                verdict = "mismatch"
            errors = (
                statistics.over + missing,
                statistics.largest,
                statistics.rms(found.cells),
            )
            fields.append(
                FieldReport(
                    name, quantity, QUANTITIES[quantity].units, verdict, found.cells, *errors
                )
            )
        lead, agrees = fields[0], fields[0].name not in faulty
        findings += [
            *notes.missing(subject, found),
            *notes.inexact(inexact),
            *notes.of_choice(subject, self.choice, agrees),
            *notes.water(hypothesis, found),
            *(Finding("not_checked", text) for text in self.unchecked),
        ]
        source = (
            "as asked"
            if self.asked
            else "the run's own"
            if subject.physics.selected
            else "the one that fits"
            if agrees
            else "the closest"
        )
        own = [
            *notes.assumed(subject, hypothesis, agrees),
            *(
                Assumption(f"{role.replace('_', ' ')} is not used", why, "the files")
                for role, why in self.run.unused.items()
                if role in _OF_USE
            ),
            Assumption("checked against", hypothesis.equation.text, source),
        ]
        rows = {row.subject: row for row in [*assumptions(self.run.evidence, subject), *own]}
        shown = next((k for k, field in enumerate(fields) if field.verdict == "mismatch"), 0)
        verdicts = [field.verdict for field in fields]
        densities = [c for c in inexact if c.field.meaning.quantity == "rho" and c.known.any()]
        return Report(
            "mismatch" if "mismatch" in verdicts else "consistent" if inexact else "match",
            hypothesis.equation.name,
            self.run.model,
            lead.cells,
            lead.cells_over_tolerance,
            lead.max_abs_error,
            lead.rms_error,
            found.outside,
            found.negative,
            findings,
            fields,
            worst_cells(self.run, comparisons[shown]),
            list(rows.values()),
            picture(self.run, comparisons[0], found),
            max((c.unseen()[0] for c in densities), default=None),
        )


def _is_inexact(comparison: Comparison, statistics: Statistics) -> bool:
    """Where most records are exact, and the others within tolerance all the same, it is a match."""
    return bool(comparison.inexact.all() or (statistics.over > statistics.impossible))
