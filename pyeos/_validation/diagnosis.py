"""Finds which explanation, if any, removes a field's residual: on a sample, then on the whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from .._models.state import Settings
from .cells import Cells, field_role, joined, subset
from .explanations import EXPLANATIONS, Guess, other_eos, other_fit
from .tally import Question, Tally
from .trial import Trial

Account = tuple[Guess, ...]

_SHARPER = 3  # How many times an explanation must shrink an inexact field's median residual
_SMOOTH = 200  # How many times a smooth function must shrink the residual to be another EOS
_SEARCHED = 2048  # Cells on which explanations are searched for
_CONFIRMED = 3  # Accounts of one field that are tried on the whole


def _accounts(trial: Trial) -> Iterator[list[tuple[Account, Trial]]]:
    """Yield each single fault with the trial that it leaves, then each pair of them."""
    singles = [
        (k, guess, trial.changed(guess.change))
        for k, explanation in enumerate(EXPLANATIONS)
        for guess in explanation(trial)
    ]
    yield [((guess,), changed) for _, guess, changed in singles]
    yield [
        ((first, second), changed.changed(second.change))
        for k, first, changed in singles
        for explanation in EXPLANATIONS[k + 1 :]
        for second in explanation(changed)
    ]


def removes(account: Account, before: Tally, after: Tally) -> bool:
    """Return whether an account leaves no residual to speak of."""
    if after.missing > before.missing:
        return False
    smooth = account[0].code == "other_eos" and after.rms * _SMOOTH < before.rms
    return after.agrees or smooth


def shortlist(question: Question, settings: Settings, sample: Cells, whole: Tally) -> list[Account]:
    """Return the accounts that clear the sample and the worst cells, the best first."""

    def trial_of(cells: Cells) -> Trial:
        known = sum(cells[key] for key in (field_role(question.name), "sa", "temperature"))
        if question.spec.p_ref is None:
            known = known + cells["p"]
        return question.trial(subset(cells, np.isfinite(known)), settings)

    trial = trial_of(joined(subset(sample, slice(_SEARCHED)), whole.worst))
    if not len(trial.found):
        return []
    at_round_off = whole.inexact and trial.median <= np.median(trial.tolerance)
    if at_round_off and whole.agrees:
        return []
    before = Tally.of(trial)
    passing: list[tuple[float, Account]] = []
    for tried in _accounts(trial):
        for account, changed in tried:
            # An inexact field never quite agrees, so each fault must also sharpen it markedly.
            score = changed.median * _SHARPER ** len(account) if whole.inexact else 0.0
            if score <= trial.median and removes(account, before, Tally.of(changed)):
                passing.append((score, account))
        if at_round_off:
            return [account for _, account in passing[:_CONFIRMED]]
        if passing and not whole.inexact:
            break
    accounts = [account for _, account in sorted(passing, key=lambda pair: pair[0])[:_CONFIRMED]]

    if not whole.agrees and 10 * whole.over > whole.cells:
        trial = trial_of(joined(sample, whole.worst))
        for guess in other_eos(trial):
            if not whole.inexact or trial.changed(guess.change).median * _SHARPER**2 < trial.median:
                accounts.append((guess,))
    return accounts


def under(question: Question, account: Sequence[Guess]) -> Question:
    """Return the question as an account would have it."""
    return replace(question, changes=tuple(guess.change for guess in account))


def against_both_fits(trial: Trial) -> tuple[float, float, bool]:
    """Return the median residual against the fit and the other, and whether they are alike."""
    own, other = trial.median, trial.changed(next(other_fit(trial)).change).median
    return own, other, other <= _SHARPER * own and own <= _SHARPER * other
