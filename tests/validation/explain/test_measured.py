"""Densities that were computed from measurements: the right ways, and the usual wrong ones."""

import gsw
import numpy as np
import pytest
import xarray as xr
from densities import eos80_theta, model_parts, model_rho
from runs import codes, summary

import pyeos

RNG = np.random.default_rng(2)
LON, LAT = np.linspace(150, 330, 8)[:, None], np.linspace(-55, 50, 8)[:, None]
DEPTH = np.geomspace(5, 4000, 14)
P = gsw.p_from_z(-DEPTH, LAT)
T = 2 + 18 * np.exp(-P / 500) + RNG.uniform(0, 0.5, P.shape)
SP = 34.7 + 0.8 * np.exp(-P / 300) + RNG.uniform(0, 0.1, P.shape)
SA = gsw.SA_from_SP(SP, P, LON, LAT)
CT = gsw.CT_from_t(SA, T, P)
STANDARD_NAMES = {
    "t": "sea_water_temperature",
    "sp": "sea_water_practical_salinity",
    "p": "sea_water_pressure",
    "rho": "sea_water_density",
    "pden": "sea_water_potential_density",
}


def casts(**overrides):
    """Return casts on depth levels, with variables that add to or replace t, sp and p."""
    variables = {"t": T, "sp": SP, "p": P} | overrides
    return xr.Dataset(
        {
            k: (("cast", "depth"), x, {"standard_name": STANDARD_NAMES[k]})
            for k, x in variables.items()
        },
        {
            "depth": ("depth", DEPTH, {"units": "m", "positive": "down"}),
            "lon": ("cast", LON[:, 0], {"units": "degrees_east"}),
            "lat": ("cast", LAT[:, 0], {"units": "degrees_north"}),
        },
    )


def rho_of_sa(sa):
    """Return the density of the casts, computed rightly from some Absolute Salinity."""
    return gsw.rho(sa, gsw.CT_from_t(sa, T, P), P)


def eos80_densities(factor):
    """Return EOS-80's in-situ and potential density, of temperature times a factor."""
    theta = eos80_theta(SP, factor * T, P)
    return model_rho("unesco81", SP, factor * T, P), model_rho("unesco81", SP, theta, 0)


@pytest.mark.parametrize(
    ("eos", "rho", "pden"),
    [
        ("unesco81", *eos80_densities(1)),
        ("unesco81", *eos80_densities(1.00024)),
        ("gibbs", gsw.rho_t_exact(SA, T, P), gsw.pot_rho_t_exact(SA, T, P, 0)),
        ("gibbs", gsw.rho_t_exact(SA, T, P), gsw.rho(SA, CT, 0)),
        ("teos75", gsw.rho(SA, CT, P), gsw.pot_rho_t_exact(SA, T, P, 0)),
    ],
)
def test_each_right_way_to_compute_density_matches(eos, rho, pden):
    assert summary(pyeos.validate(casts(rho=rho, pden=pden))) == ("match", eos, [])


@pytest.mark.parametrize(
    ("causes", "rho"),
    [
        ("missing_profile", np.float64(model_parts("roquet_rho", SA, CT, P)["a"])),
        ("salinity_anomaly", rho_of_sa(gsw.SA_from_SP(SP, 0, LON, LAT))),
        ("salinity_anomaly", rho_of_sa(gsw.SA_from_SP(SP, P, -LON, LAT))),
        ("salinity_anomaly", rho_of_sa(gsw.SA_from_SP(SP, P, 0.3 * LON + 120.7, 11.3 - LAT / 2))),
        (
            "potential_temperature practical_salinity pressure_scale",
            gsw.rho(SP, gsw.pt_from_CT(SA, CT), DEPTH),
        ),
        ("unexplained", rho_of_sa(SA + 0.01 * np.sin(P / 300) ** 2)),
        ("unexplained", rho_of_sa(SA + 2e-6 * P * np.cos(np.radians(LAT)))),
    ],
)
def test_each_wrong_way_to_compute_density_is_a_mismatch(causes, rho):
    report = pyeos.validate(casts(rho=rho))
    assert (report.verdict, codes(report)) == ("mismatch", causes.split())


def test_sigma_t_in_place_of_sigma_theta_is_named():
    report = pyeos.validate(casts(rho=eos80_densities(1)[0], pden=model_rho("unesco81", SP, T, 0)))
    assert (codes(report), "sigma-t" in str(report)) == (["in_situ_temperature"], True)


def test_a_cause_is_named_in_rounded_float32():
    exact = {"t": T, "sp": SP, "rho": model_rho("unesco81", SP, T, 0)}
    run = casts(**{name: np.float32(x.round(3)) for name, x in exact.items()})
    assert summary(pyeos.validate(run)) == ("mismatch", "unesco81", ["reference_pressure"])


def test_a_cause_is_named_where_only_the_inputs_are_rounded():
    run = casts(rho=gsw.rho(SA, T, P), t=T.round(3), sp=SP.round(3))
    assert codes(pyeos.validate(run)) == ["in_situ_temperature"]


def test_a_cause_that_leaves_a_small_error_is_named():
    report = pyeos.validate(casts(rho=rho_of_sa(SA) + RNG.uniform(0, 5e-5, P.shape), p=P / 10))
    assert codes(report) == ["pressure_scale"]
    assert all(words in report.findings[0].message for words in ("in bar", "of no known cause"))


@pytest.mark.parametrize(
    ("other_fields", "ending"),
    [
        ({"pden": gsw.rho(SA, CT, 0)}, "The label of salinity is right, as pden shows."),
        ({}, "If instead the stored salinity is Absolute Salinity, pass --salinity-kind absolute."),
    ],
)
def test_a_sound_field_shows_that_a_label_is_right(other_fields, ending):
    (finding,) = pyeos.validate(casts(rho=rho_of_sa(SP), **other_fields)).findings
    assert finding.message.startswith("rho: Practical Salinity was used as Absolute Salinity.")
    assert finding.message.endswith(ending)


def test_a_position_that_is_not_read_is_named():
    run = casts(rho=rho_of_sa(SA))
    run.lat.attrs = {"standard_name": "latitude", "units": "ddmm.mm"}
    assert "ddmm.mm" in pyeos.validate(run).findings[0].message


def archived_casts(**overrides):
    """Return the casts as an archive has them: marked as profiles, and without a depth."""
    return (
        casts(**overrides)
        .drop_vars("depth")
        .rename(depth="sample")
        .assign_attrs(featureType="profile")
    )


@pytest.mark.parametrize(("decimals", "dtype"), [((4, 4, 1, 4), "f4"), ((3, 3, 0, 3), "f8")])
def test_sound_casts_match_when_rounded_as_in_archives(decimals, dtype):
    to_round = zip(("t", "sp", "p", "rho"), (T, SP, P, rho_of_sa(SA)), decimals, strict=True)
    report = pyeos.validate(
        archived_casts(**{name: x.round(n).astype(dtype) for name, x, n in to_round})
    )
    assert (report.verdict, report.eos) == ("match", "teos75")


def test_the_common_triple_of_faults_is_named_without_a_depth():
    report = pyeos.validate(archived_casts(rho=gsw.rho(SP, gsw.pt_from_CT(SA, CT), DEPTH)))
    assert codes(report) == ["potential_temperature", "practical_salinity", "pressure_scale"]
