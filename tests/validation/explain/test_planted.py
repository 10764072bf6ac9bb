"""Every fault and every pair of faults is named, in exact and inexact data of each equation."""

from itertools import combinations, count, product

import pytest
from planting import EQUATIONS, EXCLUSIVE, FAULTS, planted

import pyeos

CAUSES = {*FAULTS, "other_fit"}
EXACT, INEXACT = ["f8", "f4"], ["mean", "lagged"]
# These are the only pairs of which one fault goes unnamed. In both, the second fault turns the
# water into the kind that the other equation takes. The output is then sound for that equation, so
# only the change of equation is named.
UNNAMED_PAIRS = {
    "f8": [
        ("wright_reduced", {"other_eos": 7, "potential_temperature": None}),  # As jackett06_ct
        ("jackett06_ct", {"other_eos": 1, "practical_salinity": None}),  # As teos75
    ],
}


def all_are_named(equation, faults, data_kind, seed, gives_equation=True):
    """Return whether all the faults are named, and assert that no false cause is named."""
    run, options, true_codes = planted(equation, faults, data_kind, seed)
    report = pyeos.validate(run, eos=equation if gives_equation else None, **options)
    named_codes = {finding.code for finding in report.findings} & CAUSES
    assert named_codes <= true_codes, (equation, faults, data_kind, str(report))
    assert report.verdict == "mismatch" or data_kind != "f8", (equation, faults)
    return named_codes == true_codes


def visible_faults(data_kind):
    """Return the faults that can show. Float32 arithmetic shows only in exact float64 output."""
    return [code for code in FAULTS if data_kind == "f8" or code != "single_precision"]


@pytest.mark.slow
@pytest.mark.parametrize("data_kind", EXACT + INEXACT)
@pytest.mark.parametrize("equation", EQUATIONS)
def test_a_clean_run_is_no_mismatch(equation, data_kind):
    for seed, eos in enumerate([equation, None] if data_kind != "lagged" else [equation]):
        run, options, _ = planted(equation, {}, data_kind, seed)
        report = pyeos.validate(run, eos=eos, **options)
        assert report.verdict == ("match" if data_kind in EXACT else "consistent"), str(report)
        ambiguities = [f.message for f in report.findings if f.code == "indistinguishable"]
        assert report.eos == equation or equation in ambiguities[0]


@pytest.mark.slow
@pytest.mark.parametrize("data_kind", EXACT + INEXACT)
def test_every_single_fault_is_named(data_kind):
    cases = [(code, size) for code in visible_faults(data_kind) for size in FAULTS[code]]
    trials = (
        product(EQUATIONS, cases)
        if data_kind == "f8"
        else zip(EQUATIONS * 4, cases * 2, strict=False)
    )
    missed = [
        (equation, code, size)
        for seed, (equation, (code, size)) in enumerate(trials)
        if not all_are_named(equation, {code: size}, data_kind, seed)
    ]
    assert missed == []


@pytest.mark.slow
def test_single_faults_are_named_where_the_run_does_not_say_its_equation():
    codes = [code for code in FAULTS if code != "other_eos"]
    for seed, (equation, code) in enumerate(zip(EQUATIONS, codes * 2, strict=False)):
        faults = {code: FAULTS[code][-1]}
        assert all_are_named(equation, faults, "f8", seed, gives_equation=False), (equation, code)


@pytest.mark.slow
@pytest.mark.parametrize("data_kind", EXACT + INEXACT)
def test_pairs_of_faults_are_named(data_kind):
    pairs = [
        pair for pair in combinations(visible_faults(data_kind), 2) if set(pair) not in EXCLUSIVE
    ]
    seeds, missed = count(), []
    rounds = 3 if data_kind == "f8" else 1
    for turn, pair in product(range(rounds), pairs):
        seed = next(seeds)
        faults = {
            code: FAULTS[code][(seed + turn + k) % len(FAULTS[code])] for k, code in enumerate(pair)
        }
        equation = EQUATIONS[(seed + 5 * turn) % len(EQUATIONS)]
        if not all_are_named(equation, faults, data_kind, seed):
            missed.append((equation, faults))
    assert missed == UNNAMED_PAIRS.get(data_kind, [])
