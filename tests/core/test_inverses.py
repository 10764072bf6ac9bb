"""The inverses undo their functions, agree with gsw, and give NaN where there is no root."""

import gsw
import numpy as np
import pytest
import xarray as xr
from mpmath import mpf
from oracle import SSO, Oracle, derivative
from samples import funnel

import pyeos

# The points fill the funnel, but the first 20,000 are moved to its edges. These are shallow and
# fresher, and the first 100 have no salt. Among them, 5,000 are freezing, 10,000 are near the
# temperature of maximum density, and 100 are at 40 degC.
SA, CT, P = funnel(60_000)
SA[:20_000], P[:20_000] = SA[:20_000] ** 3 / 42**2 * (np.arange(20_000) > 99), P[:20_000] / 16
CT[:5000] = gsw.CT_freezing(SA[:5000], P[:5000], 0)
CT_OFFSETS = np.logspace(-9, 0.5, 10_000) * np.resize([1, -1], 10_000)
CT[5000:15_000] = (gsw.CT_maxdensity(SA, P)[5000:15_000] + CT_OFFSETS).clip(0.1)
CT[15_000:15_100] = 40
CT[:20_000] = np.maximum(CT, gsw.CT_freezing(SA, P, 0))[:20_000]


def test_salinity_from_density(eos):
    np.testing.assert_allclose(eos.SA_from_rho(eos.rho(SA, CT, P), CT, P), SA, rtol=0, atol=3e-12)


def test_temperature_from_enthalpy(eos):
    actual = eos.CT_from_enthalpy(SA, eos.enthalpy(SA, CT, P), P)
    np.testing.assert_allclose(actual, CT, rtol=0, atol=5e-14)


def test_temperature_from_density(eos):
    rho = eos.rho(SA, CT, P)
    warm, cold = eos.CT_from_rho(rho, SA, P)
    assert abs(eos.rho(SA, warm, P) - rho).max() < 3e-12
    assert np.nanmax(abs(eos.rho(SA, cold, P) - rho)) < 3e-12
    assert not (cold > warm).any()
    # A relative error of 2e-15 in density moves a root by 2e-15/alpha. At a double root alpha is 0,
    # and the root moves in proportion to the square root of the error, by up to 3e-5 K.
    tolerance = np.minimum(2e-15 / abs(eos.alpha(SA, CT, P)), 3e-5)
    assert (np.fmin(abs(warm - CT), abs(cold - CT)) <= tolerance).all()


def test_temperature_of_maximum_density(eos):
    actual = eos.CT_maxdensity(SA, P)
    assert abs(eos.alpha(SA, actual, P)).max() < 1e-17
    for k in (0, 19_999, 30_000):
        slope = derivative(Oracle(eos.name).specvol, (SA[k], mpf(actual[k]), P[k]), "T")
        assert abs(slope) < 1e-20


def test_the_inverses_and_the_standard_ocean_against_gsw():
    interior = slice(20_000, None)
    sa, ct, p = SA[interior], CT[interior], P[interior]
    rho, h = gsw.rho(sa, ct, p), gsw.enthalpy(sa, ct, p)
    for name, arguments, tolerance in (
        ("SA_from_rho", (rho, ct, p), 1e-9),
        ("CT_from_enthalpy", (sa, h, p), 1e-8),
        ("CT_maxdensity", (sa, p), 2e-5),  # At gsw's result, alpha is still up to 1.4e-10.
        ("CT_from_rho", (rho, sa, p), 1e-5),
        ("specvol_SSO_0", (p,), 1e-18),
        ("enthalpy_SSO_0", (p,), 1e-5),
    ):
        ours, theirs = (np.array(getattr(module, name)(*arguments)) for module in (pyeos, gsw))
        assert np.nanmax(abs(ours - theirs)) < tolerance, name
        assert not (np.isnan(ours) & ~np.isnan(theirs)).any(), name


def test_the_standard_ocean_against_the_oracle(eos):
    oracle = Oracle(eos.name)
    for p in (1.0, 3000.0, 8000.0):
        assert eos.specvol_SSO_0(p) == pytest.approx(
            float(oracle.specvol(SSO, 0, p)), rel=2e-15, abs=0
        )
        assert eos.enthalpy_SSO_0(p) == pytest.approx(
            float(oracle.enthalpy(SSO, 0, p)), rel=1e-14, abs=0
        )


def test_the_result_is_nan_where_there_is_no_root(eos):
    impossible_densities = [0, -1020, 27, 900, 1200, np.inf, np.nan]
    assert np.isnan(eos.SA_from_rho(impossible_densities, 10, 0)).all()
    assert np.isnan(eos.CT_from_rho(impossible_densities, 35, 0)).all()
    assert np.isnan(
        eos.SA_from_rho([eos.rho(0, 10, 0) - 1e-9, eos.rho(50.001, 10, 0)], 10, 0)
    ).all()
    assert np.isnan(eos.CT_from_rho(eos.rho(35, [-2.1, 40.001], 0), 35, 0)).all()
    assert np.isnan(eos.CT_from_rho(eos.rho(2, eos.CT_maxdensity(2, 0), 0) + 1e-9, 2, 0)).all()
    assert np.isnan(eos.CT_from_enthalpy(35, [-12_500, 1.6e5, 1e9, np.nan], 0)).all()
    for tracer, p in ((np.nan, 0), (10, np.nan)):
        actual = (
            eos.SA_from_rho(1020, tracer, p),
            eos.CT_from_enthalpy(tracer, 0, p),
            eos.CT_maxdensity(tracer, p),
        )
        assert np.isnan([*actual, *eos.CT_from_rho(1007, tracer, p)]).all()


def test_two_roots_in_brackish_water_with_labels():
    rho = xr.DataArray([gsw.rho(2, 1, 0) / 1000], dims="n", attrs={"units": "g cm-3"}).chunk()
    warm, cold = pyeos.CT_from_rho(rho, 2, 0)
    assert (warm.name, cold.name, cold.units) == ("CT", "CT_multiple", "degC")
    assert float(cold[0]) == pytest.approx(1, abs=1e-9)
    assert gsw.rho(2, float(warm[0]), 0) == pytest.approx(gsw.rho(2, 1, 0), abs=3e-12)
    assert float(warm[0]) > 6
