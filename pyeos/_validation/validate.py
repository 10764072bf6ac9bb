"""Checks a run in one pass, and on a mismatch confirms its diagnosis in a second."""

import os
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._core.eos import EOS, FITS
from .._core.errors import InputError, some
from .._files.catalog import Inputs
from .._models.cf import Run
from .._models.fields import QUANTITIES
from .._models.load import conversions, open_run
from .._models.options import Options, combine
from .._models.state import unmarked_zeros
from .._ocean.blockwise import Progress, stream
from .cells import to_absolute
from .diagnosis import Account, against_both_fits, removes, shortlist, under
from .locate import picture, worst_cells
from .prepare import prepare
from .report import FieldReport, Finding, Report
from .tally import Plan, Question, Survey, Tally
from .trial import Trial, inexact_for

_BLOCK = 1 << 20
_VERDICTS = ("match", "consistent", "mismatch")


def validate(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Report:
    """Check a model's equation-of-state output, and name the cause if it is wrong.

    The work runs on the active dask scheduler or client.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The fit to check against. The default is the run's own, or else the closer one.
    config
        A .toml file of options, or a namelist that names the fit.
    **options
        Any key of the config file, such as ``temperature="thetao"`` or ``gravity=9.81``.

    Raises
    ------
    InputError
        If the output cannot be checked. A mismatch is a verdict, not an error.
    """
    return check(data, combine(config, {"eos": eos, **options}))


def check(data: Inputs, options: Options, progress: Progress | None = None) -> Report:
    """Return the report on a run."""
    with np.errstate(all="ignore"):
        return _Check(open_run(data, options), progress).report()


def _converted(trial: Trial) -> Trial:
    """Give the fit SA and CT, where the model gave its own equation something else."""
    sa = to_absolute(trial.cells, trial.settings.salinity_kind)
    return replace(trial, sa=sa, temperature_use=trial.settings.temperature_kind)


class _Check:
    def __init__(self, run: Run, progress: Progress | None) -> None:
        self.run, self.settings, self.progress = run, run.settings, progress
        fields, self.notes = prepare(run)
        self.lead = next(iter(fields))

        known = run.options.get("eos", self.settings.eos)
        fits = [known] if known else list(FITS)
        asked = {
            (name, fit): Question(name, spec, fit) for name, spec in fields.items() for fit in fits
        }
        self.survey = self._pass(dict(asked.items()), run.map_dims)
        self._refuse_doubtful_land(fits[0])
        self.fit = min(
            fits,
            key=lambda fit: asked[self.lead, fit].trial(self.survey.sample, self.settings).median,
        )
        source = (
            "as asked" if "eos" in run.options else "the run's own" if known else "the closer fit"
        )
        run.assume("checked against", self.fit, source)
        self.questions = {name: asked[name, self.fit] for name in fields}
        self.tallies = {name: self.survey.tallies[name, self.fit] for name in fields}

    def _pass(
        self, questions: Mapping[Hashable, Question], map_dims: tuple[str, ...] | None = None
    ) -> Survey:
        total, plan = Survey(), Plan(questions, self.run.grid.sizes, map_dims)
        for _, part in stream(self.run, plan, _BLOCK, 8, self.progress):
            total.add(part)
        if not total.tallies:
            raise InputError(
                f"{self.run.grid.label} has no wet cell: all are masked, or lack temperature and "
                "salinity; check the mask and the fill values"
            )
        if map_dims is not None and not len(total.sample.get("index", ())):
            total.sample = next(iter(total.tallies.values())).worst  # A few cells in a vast grid
        elif map_dims is not None:
            total.trim()
        return total

    def _refuse_doubtful_land(self, fit: str) -> None:
        if "mask" in self.run.inputs or not self.survey.counts["zeros"]:
            return
        tally = self.survey.tallies[self.lead, fit]
        worst = tally.worst
        failing = ~(abs(worst["residual"]) <= worst["tolerance"])
        zeros = (worst["salinity"] == 0) & (worst["temperature"] == 0)
        if (zeros & failing).any() or 50 * self.survey.counts["zeros"] > tally.cells:
            raise unmarked_zeros(self.run.inputs["temperature"].label)

    def report(self) -> Report:
        faulty, findings = self._other_eos() if self.settings.other_eos else self._diagnose()
        fields = []
        for name, tally in self.tallies.items():
            verdict = _VERDICTS[2 if tally.missing or name in faulty else tally.inexact]
            quantity = self.questions[name].spec.quantity
            counts = tally.cells, tally.over + tally.missing, tally.largest, tally.rms
            fields.append(FieldReport(name, quantity, QUANTITIES[quantity].units, verdict, *counts))
        findings += self._missing() + self._inexact() + self._water() + self.notes

        lead = fields[0]
        shown = next((field.name for field in fields if field.verdict == "mismatch"), self.lead)
        question, tally = self.questions[self.lead], self.tallies[self.lead]
        return Report(
            max((field.verdict for field in fields), key=_VERDICTS.index),
            self.fit,
            self.run.model,
            lead.cells,
            lead.cells_over_tolerance,
            lead.max_abs_error,
            lead.rms_error,
            self.survey.counts["outside"],
            self.survey.counts["negative"],
            findings,
            fields,
            worst_cells(self.run, self.questions[shown], self.tallies[shown]),
            list(self.run.assumptions.values()),
            picture(self.run, question, self.survey, tally),
        )

    def _size(self, name: str, tally: Tally) -> str:
        units = QUANTITIES[self.questions[name].spec.quantity].units
        return f"{tally.largest:.3g} {units} (rms {tally.rms:.2g})"

    def _other_eos(self) -> tuple[set[str], list[Finding]]:
        """The run selects something else: say how far that is from TEOS-10."""
        chosen = f"The run selects {self.settings.other_eos}, which is neither fit"
        faulty = [name for name, t in self.tallies.items() if t.over]
        if not faulty:
            text = f"{chosen}, yet its output is that of {self.fit}; are the parameters this run's?"
            return set(), [Finding("parameters_disagree", text)]
        name = faulty[0]
        text = f"{chosen}. {name} is within {self._size(name, self.tallies[name])} of {self.fit}"
        if self.settings.as_stored and (steps := conversions(self.run)):
            after = self._pass({name: replace(self.questions[name], changes=(_converted,))})
            text += f" as it stands, and within {self._size(name, after.tallies[name])} after "
            text += f"converting {' and '.join(steps)}"
        return set(faulty), [Finding("other_eos", text + ".")]

    def _diagnose(self) -> tuple[set[str], list[Finding]]:
        """Return the fields that are wrong, and why."""
        accounts = {
            name: shortlist(self.questions[name], self.settings, self.survey.sample, tally)
            for name, tally in self.tallies.items()
            if tally.inexact or not tally.agrees
        }
        asked: dict[Hashable, Question] = {
            (name, k): under(self.questions[name], account)
            for name, listed in accounts.items()
            for k, account in enumerate(listed)
        }
        after = self._pass(asked).tallies if asked else {}
        faulty: set[str] = set()
        told: dict[str, tuple[list[str], str]] = {}  # By code: the fields, and the first's story
        for name, listed in accounts.items():
            before = self.tallies[name]
            for k, account in enumerate(listed):
                if removes(account, before, after[name, k]):
                    stories = self._stories(name, account, after[name, k])
                    break
            else:
                stories = {} if before.agrees else {"unexplained": self._unexplained(name)}
            for code, story in stories.items():
                faulty.add(name)
                told.setdefault(code, ([], story))[0].append(name)
        return faulty, [
            Finding(
                code, f"{names[0]}: {story}" + f" Likewise {some(names[1:])}." * (len(names) > 1)
            )
            for code, (names, story) in told.items()
        ]

    def _stories(self, name: str, account: Account, after: Tally) -> dict[str, str]:
        question, before = self.questions[name], self.tallies[name]
        both = "both faults" if len(account) > 1 else "that"
        effect = f"the error falls from {self._size(name, before)} to {self._size(name, after)}"
        if account[-1].code == "single_precision":
            effect = f"the error of {self._size(name, before)} leaves 0 beyond float32's round-off"
        elif before.inexact:
            pair = question, under(question, account)
            medians = [q.trial(self.survey.sample, self.settings).median for q in pair]
            effect = f"the median error falls from {medians[0]:.2g} to {medians[1]:.2g}"
        return {guess.code: f"{guess.text}. Allowing for {both}, {effect}." for guess in account}

    def _unexplained(self, name: str) -> str:
        tally = self.tallies[name]
        count = max(tally.impossible, tally.atypical) if tally.inexact else tally.over
        bound = "what the inexact check allows" if tally.inexact else "tolerance"
        return (
            f"{count:,} of {tally.cells:,} cells are beyond {bound}, by up to "
            f"{self._size(name, tally)}, and no known fault accounts for it. Check the assumptions."
        )

    def _missing(self) -> list[Finding]:
        counts = [f"{name} ({t.missing:,})" for name, t in self.tallies.items() if t.missing]
        text = f"Wet cells hold NaN, a fill value or infinity in {some(counts)}, or in the inputs."
        return [Finding("nan_in_wet_cell", text)] if counts else []

    def _inexact(self) -> list[Finding]:
        settings, findings = self.settings, []
        for code, reason in ({} if settings.other_eos else settings.inexact).items():
            affected = [q for q in self.questions.values() if code in inexact_for(q.spec, settings)]
            for question in affected[:1]:
                own, other, alike = against_both_fits(question.trial(self.survey.sample, settings))
                text = (
                    f"{reason} So the check is statistical. The median error of {question.name} is "
                    f"{own:.2g} against {self.fit}, and {other:.2g} against the other fit"
                )
                findings.append(Finding(code, text + (": too close to tell." if alike else ".")))
        return findings

    def _water(self) -> list[Finding]:
        counts, findings = self.survey.counts, []
        if counts["far outside"]:
            text = (
                f"{counts['outside']:,} wet cells are outside the funnel over which the fits were "
                "made, where they are less accurate."
            )
            findings.append(Finding("outside_funnel", text))
        if counts["negative"]:
            use = "counts it as 0" if self.fit == "teos48" else "takes it as it is"
            text = f"{counts['negative']:,} wet cells have negative salinity; {self.fit} {use}."
            findings.append(Finding("negative_salinity", text))
        return findings
