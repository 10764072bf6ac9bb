"""Each cause of a mismatch is named, and clean output has no finding."""

import gsw
import numpy as np
import pytest
import runs
from densities import rho48
from oracle import table
from runs import codes

import pyeos

LON, LAT = np.linspace(160, 230, 10), np.linspace(-50, 40, 6)[:, None]
NOISE = np.random.default_rng(5).standard_normal((2, 8, 6, 10))


def rho_in_float32(sa, ct, p):
    """Return the density of the 75-term fit, computed in float32 and stored as float64."""
    f32 = np.float32
    s, tau, pi = (
        np.sqrt((f32(sa) + f32(24)) / f32(40 * 35.16504 / 35)),
        f32(ct) / f32(40),
        f32(p) / f32(1e4),
    )
    terms = reversed(table("teos75", "v").items())
    return np.float64(f32(1) / sum(f32(v) * s**i * tau**j * pi**k for (i, j, k), v in terms))


def quadratic_rho(sa, ct, p):
    """Return a plausible density from an equation that pyeos does not know."""
    return 1027 + 0.78 * (sa - 35) - 0.16 * (ct - 10) - 0.005 * (ct - 10) ** 2 + 4.4e-3 * p


# Each row has the codes of the expected findings, and the faulty density that should give them.
FAULTS = [
    (["other_fit"], rho48),
    (["potential_temperature"], lambda s, t, p: gsw.rho(s, gsw.pt_from_CT(s, t), p)),
    (["potential_temperature"], lambda s, t, p: gsw.rho(s, gsw.CT_from_pt(s, t), p)),
    (["practical_salinity"], lambda s, t, p: gsw.rho(gsw.SP_from_SR(s), t, p)),
    (["practical_salinity"], lambda s, t, p: gsw.rho(gsw.SR_from_SP(s), t, p)),
    (["practical_salinity"], lambda s, t, p: gsw.rho(gsw.SP_from_SA(s, p, LON, LAT), t, p)),
    (["practical_salinity"], lambda s, t, p: gsw.rho(gsw.SA_from_SP(s, p, LON, LAT), t, p)),
    (["absolute_pressure"], lambda s, t, p: gsw.rho(s, t, p + 10.1325)),
    (["absolute_pressure"], lambda s, t, p: gsw.rho(s, t, p - 10.1325)),
    *(
        (["pressure_scale"], lambda s, t, p, factor=factor: gsw.rho(s, t, factor * p))
        for factor in (9.8 / 9.81, 1e4 / (1025 * 9.81), 1e4, 0.1, 10, 1 / 1025, 0.37)
    ),
    (["reference_pressure"], lambda s, t, p: gsw.rho(s, t, 0 * p)),
    (["reference_pressure"], lambda s, t, p: gsw.rho(s, t, 0 * p + 1234)),
    (["density_offset", "reference_pressure"], lambda s, t, p: gsw.sigma2(s, t)),
    (["unit_factor"], lambda s, t, p: gsw.rho(s, t, p) / 1000),
    (["in_situ_temperature"], lambda s, t, p: gsw.rho(s, gsw.t_from_CT(s, t, p), p)),
    (["other_eos"], lambda s, t, p: 1000 + 0.8 * s - 0.2 * t + 4.4e-3 * p),
    (["swapped_inputs"], lambda s, t, p: gsw.rho(t, s, p)),
    (["density_offset"], lambda s, t, p: gsw.rho(s, t, p) + 35.2),
    (["density_offset"], lambda s, t, p: gsw.rho(s, t, p) - 1000),
    (["unexplained"], quadratic_rho),
    (["unexplained"], lambda s, t, p: gsw.rho_t_exact(s, gsw.t_from_CT(s, t, p), p) + 1e-2 * t),
    (["unexplained"], lambda s, t, p: gsw.rho(s, t, p) + 1e-3 * NOISE),
    (["unexplained"], lambda s, t, p: gsw.rho(s, t, p) + 1e-2 * (LAT > 0)),
    (["unexplained"], lambda s, t, p: gsw.rho(s, t, p + 10.1325 * (LAT > -40))),
    (["other_fit", "absolute_pressure"], lambda s, t, p: rho48(s, t, p + 10.1325)),
    (
        ["potential_temperature", "practical_salinity"],
        lambda s, t, p: gsw.rho(gsw.SP_from_SR(s), gsw.pt_from_CT(s, t), p),
    ),
]


@pytest.mark.slow
@pytest.mark.parametrize("dtype", ["f8", "f4"])
@pytest.mark.parametrize(("expected_codes", "density"), FAULTS)
def test_a_planted_fault_is_named(expected_codes, density, dtype):
    report = pyeos.validate(runs.cf(density).astype(dtype, keep_attrs=True), eos=75)
    assert (report.verdict, codes(report)) == ("mismatch", expected_codes)
    assert report.cells_over_tolerance > 0
    if expected_codes != ["unexplained"]:
        assert "falls from" in report.findings[0].message
    with pytest.raises(AssertionError, match=expected_codes[0]):
        report.raise_for_mismatch()


@pytest.mark.parametrize("dtype", ["f8", "f4"])
@pytest.mark.parametrize(("fit", "density"), [("teos75", gsw.rho), ("teos48", rho48)])
def test_clean_output_matches_without_findings(fit, density, dtype):
    run = runs.cf(density).astype(dtype, keep_attrs=True)
    report = pyeos.validate(run)
    assert (report.verdict, report.eos, report.findings) == ("match", fit, [])
    assert (report.cells, report.cells_over_tolerance) == (run.rho.count(), 0)
    report.raise_for_mismatch()


@pytest.mark.parametrize(
    "density", [rho_in_float32, lambda *x: np.float64(np.float32(gsw.rho(*x)))]
)
def test_single_precision_is_named(density):
    assert codes(pyeos.validate(runs.cf(density), eos=75)) == ["single_precision"]


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_single_precision_is_named_in_an_anomaly(dtype):
    run = runs.cf(lambda *x: rho_in_float32(*x) - 1035).astype(dtype, keep_attrs=True)
    report = pyeos.validate(run, eos=75, fields={"rho": {"offset": 1035}})
    assert codes(report) == ["single_precision"]


def test_float32_storage_is_no_evidence_of_float32_arithmetic():
    run = runs.cf(lambda *x: gsw.rho(*x) + 1e-4 * NOISE).astype("f4", keep_attrs=True)
    assert codes(pyeos.validate(run, eos=75)) == ["unexplained"]


def test_small_noise_is_not_called_single_precision():
    assert codes(pyeos.validate(runs.cf(lambda *x: gsw.rho(*x) + 2e-5 * NOISE))) == ["unexplained"]


def test_depth_as_dbar_is_named_where_pressure_is_not_proportional_to_depth():
    run = runs.cf(lambda s, t, p: gsw.rho(s, t, p / (1025 * 9.81e-4))).drop_vars("p")
    (finding,) = pyeos.validate(run, eos=75).findings
    assert (finding.code, "depth as dbar" in finding.message) == ("pressure_scale", True)


def test_another_gravity_is_quoted():
    report = pyeos.validate(runs.mom6(gravity=9.81), eos=75)
    assert "as if g were 9.81," in report.findings[0].message
    assert [field.verdict for field in report.fields] == ["mismatch", "match", "match"]


def wet_cell(run):
    """Return the index of an arbitrary wet cell."""
    return tuple(np.argwhere(run.rho.notnull().values)[200].tolist())


def test_one_cell_off_by_1e_7_is_found():
    run = runs.cf()
    index = wet_cell(run)
    run.rho[index] += 1e-7
    report = pyeos.validate(run)
    assert (report.verdict, report.cells_over_tolerance, codes(report)) == (
        "mismatch",
        1,
        ["unexplained"],
    )
    worst = report.worst_cells[0]
    assert tuple(worst.index.values()) == index
    assert worst.coordinates == {dim: run[dim].values[k] for dim, k in worst.index.items()}
    assert worst.error == pytest.approx(1e-7, rel=1e-4)


def test_an_explanation_must_hold_on_the_whole_run():
    run = runs.cf(rho48, shape=(2, 8, 90, 100))
    run.rho[wet_cell(run)] += 1e-7  # This cell is in neither the sample nor the worst cells.
    assert "other_fit" not in codes(pyeos.validate(run, eos=75))


@pytest.mark.parametrize("name", ["rho", "CT", "SA"])
@pytest.mark.parametrize("is_time_mean", [False, True])
def test_nan_in_a_wet_cell_is_a_mismatch(name, is_time_mean):
    run = runs.cf()
    run[name][wet_cell(run)] = np.nan
    report = pyeos.validate(run, time_mean=is_time_mean)
    assert (report.verdict, report.cells_over_tolerance) == ("mismatch", 1)
    assert codes(report) == ["nan_in_wet_cell"] + ["time_mean"] * is_time_mean
    assert report.to_dict()["worst_cells"][0]["error"] is None


def test_odd_water_is_reported_and_still_checked():
    run = runs.cf()
    run.SA[wet_cell(run)] = -0.5
    run["rho"] = run.rho.copy(
        data=gsw.rho(run.SA.values, run.CT.values, run.p.values[:, None, None])
    )
    report = pyeos.validate(run)
    assert (report.verdict, codes(report)) == ("match", ["outside_funnel", "negative_salinity"])
    assert (report.cells_outside_funnel, report.cells_negative_salinity) == (1, 1)


OTHER_FIELDS = [
    "specvol", "alpha", "beta", "sound_speed", "enthalpy", "internal_energy", "dynamic_enthalpy",
    "kappa", "specvol_anom_standard", "sigma0", "sigma3", "rho_SA", "rho_CT", "rho_P",
]  # fmt: skip


@pytest.mark.slow
@pytest.mark.parametrize("name", OTHER_FIELDS)
def test_every_field_is_checked(name):
    run = runs.cf()
    state = run.SA.values, run.CT.values, run.p.values[:, None, None]
    for other in OTHER_FIELDS:
        if other.startswith("rho_"):
            values = gsw.rho_first_derivatives(*state)[["SA", "CT", "P"].index(other[4:])]
        else:
            values = getattr(gsw, other)(*state[: 2 if other.startswith("sigma") else 3])
        run[other] = run.rho.dims, values
    run[name][wet_cell(run)] *= 1 + 1e-8
    report = pyeos.validate(run)
    assert [field.name for field in report.fields if field.verdict != "match"] == [name]
    assert (len(report.fields), report.verdict, report.cells_over_tolerance) == (15, "mismatch", 0)


def time_mean_run(density, spread=1.0):
    """Return a time mean of water that varies about CT: much near the surface, little below."""

    def mean(sa, ct, p):
        swing = spread * (3 * np.exp(-p / 150) + 0.02)
        return (density(sa, ct + swing, p) + density(sa, ct - swing, p)) / 2

    run = runs.cf(mean, shape=(2, 8, 6, 10))
    for name in ("SA", "CT", "rho"):
        run[name].attrs["cell_methods"] = "area: time: mean"
    return run


@pytest.mark.parametrize("spread", [0, 0.1, 1, 2])
def test_a_sound_time_mean_is_consistent(spread):
    report = pyeos.validate(time_mean_run(gsw.rho, spread), eos=75)
    assert (report.verdict, codes(report)) == ("consistent", ["time_mean"])


@pytest.mark.parametrize(
    ("code", "density"),
    [
        ("other_fit", rho48),
        ("absolute_pressure", lambda s, t, p: gsw.rho(s, t, p + 10.1325)),
        ("practical_salinity", lambda s, t, p: gsw.rho(gsw.SP_from_SR(s), t, p)),
        ("density_offset", lambda s, t, p: gsw.rho(s, t, p) - 0.2),
        ("unexplained", quadratic_rho),
        ("unexplained", lambda s, t, p: gsw.rho(s, t, p) + 1e-2 * NOISE),
        ("unexplained", lambda s, t, p: gsw.rho(s, t, p) + (NOISE > 2.5)),
    ],
)
def test_faults_show_through_a_time_mean(code, density):
    report = pyeos.validate(time_mean_run(density, 0.03), eos=75)
    assert (report.verdict, codes(report)) == ("mismatch", [code, "time_mean"])
