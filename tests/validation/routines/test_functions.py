"""A Python function is checked over the whole range, against the equation and against itself."""

import gsw
import numpy as np
import pytest
import slips

import pyeos

SECOND = "SA_SA", "SA_CT", "CT_CT", "SA_P", "CT_P"


def by_code(report):
    return {finding.code: finding for finding in report.findings}


def with_slopes(name, changes=None, changes_in_slopes=None):
    def routine(s, t, p):
        return slips.density(name, s, t, p, changes), *slips.slopes(
            name, s, t, p, changes_in_slopes
        )

    return routine


@pytest.mark.parametrize("name", slips.EQUATIONS)
def test_a_sound_routine_matches_and_shows_its_equation(name):
    report = pyeos.validate_routine(with_slopes(name), gives=("rho", "rho_SA", "rho_CT"))
    assert (report.verdict, report.eos, report.cells, report.findings) == ("match", name, 4000, [])


def test_the_points_reach_every_edge_of_the_range():
    given = []
    pyeos.validate_routine(lambda *water: given.append(water) or gsw.rho(*water))
    s, t, p = given[0]
    assert (s.min(), s.max(), t.max(), p.min(), p.max()) == (0, 42, pytest.approx(40), 0, 11000)
    assert (abs(t - gsw.CT_freezing(s, p, 0)) < 0.2)[p < 1000].any()


@pytest.mark.parametrize(
    ("function", "gives"),
    [
        (gsw.rho_first_derivatives, "rho_SA,rho_CT,rho_P"),
        (gsw.specvol_first_derivatives, "v_SA,v_CT,v_P"),
        (gsw.rho_second_derivatives, [f"rho_{x}" for x in SECOND]),
        (gsw.specvol_second_derivatives, [f"v_{x}" for x in SECOND]),
        (gsw.enthalpy_first_derivatives, "h_SA,h_CT"),
        (gsw.specvol_alpha_beta, "specvol,alpha,beta"),
        (gsw.sound_speed, "sound_speed"),
        (gsw.dynamic_enthalpy, "dynamic_enthalpy"),
    ],
)
def test_gsws_sound_functions_match(function, gives):
    assert pyeos.validate_routine(function, eos=75, gives=gives).verdict == "match"


def test_gsws_known_fault_in_enthalpy_is_found_both_ways():
    def routine(s, t, p):
        return gsw.enthalpy(s, t, p), *gsw.enthalpy_second_derivatives(s, t, p)

    report = pyeos.validate_routine(routine, eos=75, gives="enthalpy,h_SA_SA,h_SA_CT,h_CT_CT")
    if report.verdict == "match":
        pytest.skip("this release of gsw has a correct h_SA_SA")
    assert [field.name for field in report.fields if field.verdict != "match"] == ["h_SA_SA"]
    assert by_code(report)["inconsistent_derivative"].message.startswith("h_SA_SA does not")


@pytest.mark.parametrize("name", ["wright_full", "jmd95", "roquet_rho", "jackett06"])
def test_a_tables_second_derivatives_are_those_of_its_first(name):
    def routine(s, t, p):
        step = 1e-3
        (_, warmer), (_, colder) = (slips.slopes(name, s, t + x, p) for x in (step, -step))
        (deeper, _), (higher, _) = (slips.slopes(name, s, t, p + x) for x in (0.1, -0.1))
        return (warmer - colder) / (2 * step), (deeper - higher) / 2e3

    # The tolerances are those of these finite differences.
    tolerance = {"rho_CT_CT": 1e-11, "rho_SA_P": 1e-17}
    report = pyeos.validate_routine(routine, eos=name, gives=list(tolerance), tolerance=tolerance)
    assert report.verdict == "match"


def test_three_slips_are_named_at_once():
    right = slips.coefficients("teos48")
    keys = ("n", 1, 1, 0), ("d", 0, 2, 1), ("n", 0, 0, 2)
    wrong = {key: right[key] * factor for key, factor in zip(keys, (1.001, -1, 0), strict=True)}
    report = pyeos.validate_routine(lambda *water: slips.density("teos48", *water, wrong), eos=48)
    found = {term.name: term.found for term in by_code(report)["wrong_coefficient"].terms}
    assert found == pytest.approx(dict(zip(("v06", "v39", "v17"), wrong.values(), strict=True)))


@pytest.mark.parametrize("is_density_wrong", [False, True])
def test_derivatives_are_held_against_the_routines_own_density(is_density_wrong):
    wrong = {("k", 0, 2, 0): -1.760103}
    routine = with_slopes("jmd95", wrong if is_density_wrong else None, wrong)
    findings = by_code(pyeos.validate_routine(routine, eos="jmd95", gives="rho,rho_SA,rho_CT"))
    assert [term.name for term in findings["wrong_coefficient"].terms] == ["K[T^2]"]
    assert ("inconsistent_derivative" in findings) != is_density_wrong


def test_a_derivative_without_its_chain_rule_is_named():
    def v_sa_p(s, t, p):
        return gsw.specvol_second_derivatives(s, t, p)[3] * np.sqrt((s + 24) * 35 / 40 / 35.16504)

    report = pyeos.validate_routine(v_sa_p, eos=75, gives="v_SA_P")
    assert "lacks its division by s" in by_code(report)["wrong_coefficient"].message


def test_single_precision_is_allowed_only_if_the_result_is_single():
    def in_single(*water):
        return gsw.rho(*map(np.float32, water)).astype("f4")

    assert pyeos.validate_routine(in_single, eos=75).verdict == "match"
    widened = pyeos.validate_routine(lambda *water: in_single(*water).astype("f8"), eos=75)
    assert list(by_code(widened)) == ["single_precision"]


def test_nan_in_fresh_water_is_a_mismatch():
    report = pyeos.validate_routine(lambda s, t, p: np.where(s > 0, gsw.rho(s, t, p), np.nan))
    assert (report.verdict, list(by_code(report))) == ("mismatch", ["nan_in_wet_cell"])


def test_a_routine_may_give_an_anomaly_and_convert_its_water():
    def anomaly(s, t, p):
        return gsw.rho(s, gsw.CT_from_pt(s, t), p) - 1000

    options = {"eos": 75, "gives": {"anomaly": {"quantity": "rho", "offset": 1000}}}
    assert pyeos.validate_routine(anomaly, **options).verdict == "mismatch"
    assert (
        pyeos.validate_routine(anomaly, temperature_kind="potential", **options).verdict == "match"
    )


@pytest.mark.parametrize(
    ("function", "options", "words"),
    [
        (gsw.rho, {"gives": "rho,alpha"}, "returned 1 result"),
        (gsw.rho_alpha_beta, {}, "returned 3 result"),
        (lambda s, t, p: 1027.0, {}, "4,000 real numbers"),
        (lambda s, t, p: None, {}, "4,000 real numbers"),
        (gsw.rho, {"gives": "density"}, "no quantity 'density'"),
        (gsw.rho, {"gives": "rho,rho"}, "twice"),
        (gsw.rho, {"gives": ()}, "at least one"),
        (gsw.rho, {"gravity": 9.8}, "no option 'gravity'"),
        (gsw.enthalpy, {"gives": "enthalpy", "eos": "jmd95"}, "jmd95 does not define"),
        ("rho", {}, "pass a function"),
    ],
)
def test_what_cannot_be_checked_is_refused(function, options, words):
    with pytest.raises(pyeos.InputError, match=words):
        pyeos.validate_routine(function, **options)


def test_a_slip_is_named_in_single_precision_and_an_anomaly_may_be_single():
    def anomaly(changes):
        return lambda *water: np.float32(slips.density("jmd95", *water, changes)) - np.float32(1000)

    options = {"eos": "jmd95", "gives": {"anomaly": {"offset": 1000}}}
    assert pyeos.validate_routine(anomaly(None), **options).verdict == "match"
    (finding,) = pyeos.validate_routine(anomaly({("r", 1, 0, 0): 0.842493}), **options).findings
    assert [term.name for term in finding.terms] == ["rho0[S]"]


@pytest.mark.parametrize(
    ("function", "gives", "code", "words"),
    [
        (lambda s, t, p: 0 * s, "rho", "unexplained", "no known fault"),
        (lambda s, t, p: gsw.rho(s, t, p) * (t != 0), "rho", "unexplained", "temperature 0 degC"),
        (lambda s, t, p: gsw.rho(s, t, p * (p > 1)), "rho", "unexplained", "All are too low"),
        (gsw.alpha, "beta", "other_quantity", "It holds alpha, not beta"),
    ],
)
def test_faults_that_are_no_term_blame_none(function, gives, code, words):
    (finding,) = pyeos.validate_routine(function, eos=75, gives=gives).findings
    assert (finding.code, words in finding.message) == (code, True)


def test_a_derivatives_separately_rounded_table_blames_no_term():
    rounded = {
        key: float(f"{x * 0.7:.10e}") / 0.7 for key, x in slips.coefficients("roquet_rho").items()
    }
    routine = with_slopes("roquet_rho", changes_in_slopes=rounded)
    report = pyeos.validate_routine(routine, eos="roquet_rho", gives="rho,rho_SA,rho_CT")
    assert [(x.code, "--tolerance" in x.message) for x in report.findings] == [
        ("unexplained", True)
    ]


def test_an_integer_division_in_the_power_of_salinity_is_named():
    right, changes = slips.coefficients("jmd95"), {}
    for (part, i, j, k), value in right.items():
        if (part, i) == ("k", 1.5):
            changes |= {(part, i, j, k): 0, (part, 1, j, k): right[part, 1, j, k] + value}
    report = pyeos.validate_routine(lambda *water: slips.density("jmd95", *water, changes))
    assert "the power 1 for 1.5 in K" in report.findings[0].message
