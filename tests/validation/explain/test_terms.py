"""A wrong coefficient is named, with its right value and the one found, and no other is blamed.

A seeded share of the coefficients is tried; PYEOS_TEST_ALL_SLIPS=1 tries them all.
"""

import json
import os
from collections import Counter
from functools import partial

import gsw
import netCDF4
import numpy as np
import pytest
import runs
import slips
import xarray as xr
from folders import writable_copy

import pyeos
from pyeos._ocean.density.equations import equation
from pyeos._ocean.density.terms.names import terms_of

TRIES_ALL = bool(os.environ.get("PYEOS_TEST_ALL_SLIPS"))
TRIED_OF_EACH_EQUATION = 4
NOT_CAUSES = {"unexplained", "outside_funnel"}


def report_on(name, changes, dtype, shape=(1, 16, 16, 24), density=slips.density):
    """Return the report on a run in float64, or on one that stores density less 1025 in float32."""
    s, t, thickness, _ = runs.water(shape)
    p = 5500 * (thickness.cumsum(1) / thickness.sum(1).max())
    s, t = (x.astype(dtype) for x in (s, t))
    offset = 0 if dtype == "f8" else 1025
    anomaly = (density(name, s, t, p, changes) - offset).astype(dtype)
    dims = "time", "z", "j", "i"
    run = xr.Dataset({"t": (dims, t), "s": (dims, s), "p": (dims, p), "anomaly": (dims, anomaly)})
    temperature_kind, salinity_kind = equation(name).kinds
    return pyeos.validate(
        run,
        eos=name,
        temperature="t",
        salinity="s",
        temperature_kind=temperature_kind,
        salinity_kind=salinity_kind,
        fields={"anomaly": {"offset": offset}},
    )


def outcome(name, key, found, subject):
    """Return "unseen", "named" or "unnamed" for a slip, and assert that no other is blamed."""
    right, changes = slips.coefficients(name)[key], {key: found}
    if subject == "routine":
        report = pyeos.validate_routine(partial(slips.density, name, changes=changes), eos=name)
    else:
        report = report_on(name, changes, dtype=subject)
    if report.verdict != "mismatch":
        return "unseen"
    causes = {
        finding.code: finding for finding in report.findings if finding.code not in NOT_CAUSES
    }
    if (
        "density_offset" in causes
        and key == ("a", 0, 0, 0)
        and name in ("roquet_rho", "nemo_eos80")
    ):
        # This coefficient is nothing but an offset of density, and the finding must say both.
        assert repr(right) in causes["density_offset"].message
        return "named"
    assert causes.keys() <= {"wrong_coefficient"}, (name, key, found, str(report))
    if not causes:
        return "unnamed"
    (term,) = causes["wrong_coefficient"].terms
    assert term.expected == right, (name, key, found, str(report))
    assert abs(term.found - found) < 0.3 * abs(found - right), (name, key, found, str(report))
    return "named"


@pytest.mark.slow
@pytest.mark.parametrize(("subject", "least_share"), [("routine", 0.99), ("f8", 0.99), ("f4", 0.7)])
def test_a_sweep_names_most_visible_slips_and_blames_no_other_term(subject, least_share):
    """Roquet's polynomials have twin terms in pressure, which most slips cannot tell apart."""
    rng, counts = np.random.default_rng(31), Counter()
    for name in slips.EQUATIONS:
        terms = [(key, slips.mistyped(x, rng)) for key, x in slips.coefficients(name).items()]
        chosen = rng.permutation(len(terms))[: None if TRIES_ALL else TRIED_OF_EACH_EQUATION]
        counts.update(outcome(name, *terms[k], subject) for k in chosen)
    print(subject, dict(counts))
    assert counts["named"] >= least_share * (counts["named"] + counts["unnamed"]) > 0


@pytest.mark.parametrize(
    ("found", "words"),
    [
        (19695.33, "is 19695.33, and should be 19659.33: two digits are transposed"),
        (-19659.33, "its sign is wrong"),
        (0.0, "the term is missing"),
        (1965.933, "it is 10 times too small"),
        (19659.330078125, "it was rounded to float32"),
        (19659.83, "is 19659.83, and should be 19659.33. Allowing"),
    ],
)
def test_the_finding_says_how_a_coefficient_went_wrong(found, words):
    report = report_on("jmd95", {("k", 0, 0, 0): found}, "f8", shape=(1, 8, 5, 6))
    finding = json.loads(json.dumps(report.to_dict()))["findings"][0]
    assert "K[1], the constant in K, " in finding["message"]
    assert words in finding["message"]
    assert finding["terms"] == [
        {"name": "K[1]", "expected": 19659.33, "found": pytest.approx(found)}
    ]


@pytest.mark.parametrize("name", ["teos48", "teos75", "wright_full", "jackett06"])
def test_a_table_of_float32_literals_is_named(name):
    rounded = {key: float(np.float32(x)) for key, x in slips.coefficients(name).items()}
    report = report_on(name, rounded, "f8", shape=(1, 8, 5, 6))
    assert {x.code for x in report.findings} - {"outside_funnel"} == {"single_precision_constants"}


@pytest.mark.parametrize("name", ["roquet_rho", "nemo_eos80"])
def test_the_constant_of_a_polynomial_for_density_is_named_beside_the_offset(name):
    key = "a", 0, 0, 0
    report = report_on(name, {key: slips.coefficients(name)[key] + 0.3}, "f8", shape=(1, 8, 5, 6))
    assert report.findings[0].code == "density_offset"
    assert f"the same as a slip: in {name}, R_000" in report.findings[0].message


def with_round_off_of_gsw(name, s, t, p, changes):
    """Return gsw's density, which has its own order of operations, with the effect of a slip."""
    effect = sum(
        (found - slips.coefficients(name)[part, i, j, k])
        * np.sqrt((s + 24) / (40 * 35.16504 / 35)) ** i
        * (t / 40) ** j
        * (p / 1e4) ** k
        for (part, i, j, k), found in changes.items()
    )
    rho = gsw.rho(s, t, p)
    # Without this dither, a second rounding would always lose an effect of under half a step.
    dither = np.spacing(rho) * np.random.default_rng(31).uniform(-0.5, 0.5, rho.shape)
    return rho + (dither - rho**2 * effect)


@pytest.mark.parametrize("density", [slips.density, with_round_off_of_gsw])
@pytest.mark.parametrize(
    ("key", "found", "term"),
    [
        (("a", 1, 0, 2), -5.8484432894e-07, "v_102"),
        (("a", 0, 2, 2), 2.130502934960532e-06, "v_022"),
        (("a", 2, 1, 1), 1.1100834765e-05 + 3.14159e-15, "v_211"),
    ],
)
def test_a_slip_in_the_last_digits_is_told_from_other_powers_of_salinity(key, found, term, density):
    finding = report_on("teos75", {key: found}, "f8", density=density).findings[0]
    assert [x.name for x in finding.terms] == [term]
    assert finding.terms[0].found == pytest.approx(found, rel=1e-12, abs=0)


@pytest.mark.parametrize(
    ("name", "factor"), [("jmd_roms", 1 + 3.6e-11), ("mdjwf03", 1 + 1.4e-12), ("jmd95", 1 - 1e-11)]
)
def test_no_term_is_blamed_that_fits_the_tolerance_but_leaves_more_than_round_off(name, factor):
    def at_other_pressure(name, s, t, p, changes):
        return slips.density(name, s, t, factor * p)

    report = report_on(name, {}, "f8", density=at_other_pressure)
    assert (report.verdict, {x.code for x in report.findings} - NOT_CAUSES) == ("mismatch", set())


@pytest.mark.parametrize(
    ("found", "is_named"),
    [
        (2.0660294175, True),  # Two digits are transposed.
        (2.0660924475, False),  # One digit is wrong, as one of the twin's may be.
        (2.0660924175 + 2.718e-9, False),
    ],
)
def test_only_a_usual_slip_tells_twin_terms_apart(found, is_named):
    finding = report_on("roquet_rho", {("a", 0, 0, 2): found}, "f8").findings[0]
    assert [term.name for term in finding.terms] == ["R_002"] * is_named
    assert is_named or all(name in finding.message for name in ("R_002", "R01"))


def test_a_transposition_is_not_preferred_to_one_wrong_digit_of_its_twin():
    """A 0 for a 9 in R01, -5.2099962525, adds as much as 65 for 56 in R_002, 1.0375676547."""
    finding = report_on("nemo_eos80", {("z", 0, 0, 2): -5.2099062525}, "f8").findings[0]
    assert (finding.code, finding.terms) == ("unexplained", [])


def test_terms_that_the_precision_cannot_tell_apart_are_listed_and_not_blamed():
    key = "a", 3, 1, 0
    report = report_on("teos75", {key: slips.coefficients("teos75")[key] * (1 + 2e-7)}, "f4")
    finding = report.findings[0]
    assert (report.verdict, finding.code, finding.terms) == ("mismatch", "unexplained", [])
    assert all(words in finding.message for words in ("v_310", "v_210", "in float64"))
    assert "terms" not in report.to_dict()["findings"][0]


@pytest.mark.parametrize(
    ("name", "term", "value"),
    [
        ("teos48", "v16", 6.876837219536232e-7),
        ("teos48", "v42", 6.211426728363857e-10),
        ("teos75", "v_110", 3.5009599764e-5),
        ("roquet_rho", "R00", 46.494977072),
        ("wright_full", "b4", 6.844158e5),
        ("wright_reduced", "a1", 3.480336e-7),
        ("unesco81", "d0", 4.8314e-4),
        ("unesco81", "m0", -9.9348e-7),
        ("jackett06", "a7", 1.1798263740430364e-02),
        ("mdjwf03", "b10", 5.30848875e-06),
    ],
)
def test_terms_have_their_published_names(name, term, value):
    assert {x.name: x.value for x in terms_of(name)}[term] == value


@pytest.mark.parametrize(
    ("folder", "options", "names"),
    [
        ("mitgcm_single_constant", {}, ["rho0[1]"]),
        (
            "mitgcm_teos10_routine",
            {"eos": "teos48", "fields": {"drho_dT": "rho_CT", "drho_dS": "rho_SA"}},
            ["v16", "v42", "v46"],
        ),
    ],
)
def test_mitgcms_own_slips_are_named(shared, folder, options, names):
    finding = pyeos.validate(shared / "faults" / "files" / folder, **options).findings[0]
    assert [term.name for term in finding.terms] == names


def test_a_term_is_named_though_the_model_may_have_either_of_two_limits(output, tmp_path):
    folder = writable_copy(output / "roms", tmp_path / "roms")
    p = pyeos.open_dataset(folder).p.transpose("ocean_time", "s_rho", "eta_rho", "xi_rho").values
    with netCDF4.Dataset(folder / "roms_his.nc", "a") as file:
        s, t = (file[name][:].filled(np.nan) for name in ("salt", "temp"))
        rho = slips.density("jmd_roms", s, t, p, {("k", 1, 1, 1): -0.002598241})
        file["rho"][:] = np.ma.masked_invalid(rho - 1000)
    (finding,) = pyeos.validate(folder).findings
    assert [(term.name, term.found) for term in finding.terms] == [("K[S T p]", -0.002598241)]
