"""Every fault and every pair, in exact and in inexact data, with each equation in turn."""

from itertools import combinations, count, product

import pytest
from planting import EQUATIONS, EXCLUSIVE, FAULTS, planted

import pyeos

CAUSES = {*FAULTS, "other_fit"}
EXACT, INEXACT = ["f8", "f4"], ["mean", "lagged"]
# Every pair of which a fault goes unnamed. In both, the second fault turns the water into the kind
# that the other equation takes, so the run is a sound one of that equation and only it is named.
UNNAMED_PAIRS = {
    "f8": [
        ("wright_reduced", {"other_eos": 7, "potential_temperature": None}),  # As jackett06_ct
        ("jackett06_ct", {"other_eos": 1, "practical_salinity": None}),  # As teos75
    ],
}


def named(equation, faults, data, seed, told=True):
    """Return whether all the faults are named, having checked that nothing false is."""
    run, options, true = planted(equation, faults, data, seed)
    report = pyeos.validate(run, eos=equation if told else None, **options)
    found = {finding.code for finding in report.findings} & CAUSES
    assert found <= true, (equation, faults, data, str(report))
    assert report.verdict == "mismatch" or data != "f8", (equation, faults)
    return found == true


def possible(data):
    """Float32 arithmetic shows only in output that is exact and stored more finely."""
    return [code for code in FAULTS if data == "f8" or code != "single_precision"]


@pytest.mark.slow
@pytest.mark.parametrize("data", EXACT + INEXACT)
@pytest.mark.parametrize("equation", EQUATIONS)
def test_a_clean_run_is_no_mismatch(equation, data):
    for seed, eos in enumerate([equation, None] if data != "lagged" else [equation]):
        run, options, _ = planted(equation, {}, data, seed)
        report = pyeos.validate(run, eos=eos, **options)
        assert report.verdict == ("match" if data in EXACT else "consistent"), str(report)
        alike = [f.message for f in report.findings if f.code == "indistinguishable"]
        assert report.eos == equation or equation in alike[0]


@pytest.mark.slow
@pytest.mark.parametrize("data", EXACT + INEXACT)
def test_single_faults(data):
    cases = [(code, size) for code in possible(data) for size in FAULTS[code]]
    turns = (
        product(EQUATIONS, cases) if data == "f8" else zip(EQUATIONS * 4, cases * 2, strict=False)
    )
    missed = [
        (equation, code, size)
        for seed, (equation, (code, size)) in enumerate(turns)
        if not named(equation, {code: size}, data, seed)
    ]
    assert missed == []


@pytest.mark.slow
def test_single_faults_where_the_run_does_not_say_its_equation():
    codes = [code for code in FAULTS if code != "other_eos"]
    for seed, (equation, code) in enumerate(zip(EQUATIONS, codes * 2, strict=False)):
        assert named(equation, {code: FAULTS[code][-1]}, "f8", seed, told=False), (equation, code)


@pytest.mark.slow
@pytest.mark.parametrize("data", EXACT + INEXACT)
def test_pairs_of_faults(data):
    pairs = [pair for pair in combinations(possible(data), 2) if set(pair) not in EXCLUSIVE]
    seeds, missed = count(), []
    rounds = 3 if data == "f8" else 1
    for turn, pair in product(range(rounds), pairs):
        seed = next(seeds)
        faults = {
            code: FAULTS[code][(seed + turn + k) % len(FAULTS[code])] for k, code in enumerate(pair)
        }
        if not named(EQUATIONS[(seed + 5 * turn) % len(EQUATIONS)], faults, data, seed):
            missed.append((EQUATIONS[(seed + 5 * turn) % len(EQUATIONS)], faults))
    assert missed == UNNAMED_PAIRS.get(data, [])
