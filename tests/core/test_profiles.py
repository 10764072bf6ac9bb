"""Dynamic height and buoyancy frequency of profiles of point samples."""

from itertools import pairwise

import dask.array as da
import gsw
import numpy as np
import pytest
import xarray as xr
from casts import water
from mpmath import mp, mpf
from oracle import SSO, Oracle
from samples import CHECK_CASTS, assert_same_bits
from scipy.interpolate import PchipInterpolator, make_interp_spline

import pyeos

SA, CT, P = CHECK_CASTS
HALF_PA_PER_DBAR = 5000  # Gauss's weights add up to 2, so they multiply half of an interval.
# SA, CT and p of a cast whose few samples are far apart.
COARSE_CAST = [
    np.array(x) for x in ([33, 36, 34.5, 34.9, 34.7], [28, 20, 5, 3, 1], [5, 90, 900, 1500, 5500])
]


def dynamic_height_by_oracle(fit, sa, ct, p, p_ref, method):
    """Integrate SciPy's interpolant by Gauss's 12-point rule, in 40 digits."""
    interpolant = (
        PchipInterpolator if method == "pchip" else lambda x, y: make_interp_spline(x, y, 1)
    )
    oracle, sa_at, ct_at = Oracle(fit), interpolant(p, sa), interpolant(p, ct)
    unit_nodes, weights = mp.gauss_quadrature(12, "legendre")
    ends, total = np.union1d(p, [p_ref]), [mpf(0)]
    for top, bottom in pairwise(ends):
        nodes = [float((top + bottom) / 2 + (bottom - top) / 2 * x) for x in unit_nodes]
        anomalies = (
            oracle.specvol(float(sa_at(x)), float(ct_at(x)), x) - oracle.specvol(SSO, 0, x)
            for x in nodes
        )
        total.append(total[-1] + HALF_PA_PER_DBAR * (bottom - top) * mp.fdot(weights, anomalies))
    return [float(total[ends.searchsorted(p_ref)] - total[k]) for k in ends.searchsorted(p)]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["pchip", "linear"])
def test_dynamic_height_against_the_oracle(eos, method):
    casts = [[x[~np.isnan(SA[:, k]), k] for x in CHECK_CASTS] for k in (0, 2)]
    for cast, p_ref in zip([*casts, COARSE_CAST], (1234.5, 0, 700), strict=True):
        actual = eos.geo_strf_dyn_height(*cast, p_ref, interp_method=method)
        expected = dynamic_height_by_oracle(eos.name, *cast, p_ref, method)
        np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize("method", ["pchip", "linear", "mrst"])
@pytest.mark.parametrize(("start", "p_ref"), [(0, 0), (0, 77.7), (0, 2000), (3, 0), (3, 12.5)])
def test_dynamic_height_against_gsw_on_the_check_casts(method, start, p_ref):
    casts = [x[start:] for x in CHECK_CASTS]
    actual = pyeos.geo_strf_dyn_height(*casts, p_ref, interp_method=method)
    expected = gsw.geo_strf_dyn_height(*casts, p_ref, max_dp=0.1, interp_method=method)
    # Where uniform water above the first sample meets the profile, gsw's mrst rounds the corner.
    # pyeos leaves the curve through the samples alone, so the tolerance is wider there.
    np.testing.assert_allclose(
        actual, expected, rtol=0, atol=2e-2 if start and method == "mrst" else 2e-3
    )


# A kernel takes 208 points at once, so these lengths lie around the ends of its blocks.
@pytest.mark.parametrize("samples", [2, 3, 207, 208, 209, 210, 413, 414, 1000])
def test_long_profiles_and_every_place_of_p_ref(samples):
    rng = np.random.default_rng(samples)
    p = rng.uniform(1, 8, samples).cumsum()
    sa, ct = 35 + 0.1 * rng.random(samples), 10 + rng.random(samples)
    sa_at, ct_at = PchipInterpolator(p, sa), PchipInterpolator(p, ct)
    p_ref = np.sort(np.r_[p, (p[1:] + p[:-1]) / 2])
    nodes, weights = np.polynomial.legendre.leggauss(8)
    x = p_ref[:-1] + np.diff(p_ref) * (nodes[:, None] + 1) / 2
    total = np.r_[
        0,
        (
            HALF_PA_PER_DBAR
            * np.diff(p_ref)
            * (weights @ gsw.specvol_anom_standard(sa_at(x), ct_at(x), x))
        ).cumsum(),
    ]
    actual = pyeos.geo_strf_dyn_height(sa[:, None], ct, p, p_ref)
    np.testing.assert_allclose(actual, total - total[::2, None], rtol=0, atol=1e-9)
    assert not np.diagonal(actual[:, ::2]).any()


def test_gaps_padding_and_masks_are_passed_over(eos):
    is_kept = np.random.default_rng(0).random(len(P)) > 0.3
    without_gaps = eos.geo_strf_dyn_height(*(x[is_kept] for x in CHECK_CASTS), 50)
    for k in range(3):
        with_gaps = [
            np.where(is_kept[:, None], x, np.nan) if j == k else x
            for j, x in enumerate(CHECK_CASTS)
        ]
        actual = eos.geo_strf_dyn_height(*with_gaps, 50)
        assert_same_bits(actual[is_kept], without_gaps)
        assert np.isnan(actual[~is_kept]).all()
    masked = np.ma.masked_array(SA, np.broadcast_to(~is_kept[:, None], SA.shape))
    assert_same_bits(
        eos.geo_strf_dyn_height(masked, CT, P, 50).filled(np.nan)[is_kept], without_gaps
    )


def test_each_kind_of_p_ref_short_profiles_and_steric_height(eos):
    actual = eos.geo_strf_dyn_height(*CHECK_CASTS, [100, np.nan, 2000])
    assert_same_bits(actual[:, 0], eos.geo_strf_dyn_height(*CHECK_CASTS, 100)[:, 0])
    assert np.isnan(actual[:, 1:]).all()
    assert_same_bits(*(eos.geo_strf_dyn_height(*COARSE_CAST, p_ref) for p_ref in ("bottom", 5500)))
    assert np.isnan(eos.geo_strf_dyn_height([35, np.nan], [5, 5], [10, 20])).all()
    assert_same_bits(
        eos.geo_strf_steric_height(*CHECK_CASTS), eos.geo_strf_dyn_height(*CHECK_CASTS) / 9.7963
    )


@pytest.mark.parametrize("method", ["pchip", "mrst"])
def test_profiles_may_be_transposed_labelled_and_lazy(eos, method):
    expected = eos.geo_strf_dyn_height(*CHECK_CASTS, interp_method=method)
    assert_same_bits(eos.geo_strf_dyn_height(SA.T, CT.T, P.T, 0, 1, 1.0, method).T, expected)
    labelled = [xr.DataArray(da.from_array(x.T, (2, 10)), dims=("cast", "z")) for x in CHECK_CASTS]
    labelled[2] = (labelled[2] / 10).assign_attrs(units="bar")
    actual = eos.geo_strf_dyn_height(*labelled, dim="z", interp_method=method)
    assert (actual.dims, actual.units, actual.chunks is None) == (("cast", "z"), "m2 s-2", False)
    np.testing.assert_allclose(actual.T, expected, rtol=0, atol=1e-9)


def test_dynamic_height_makes_z_from_p_exact(eos):
    """Given dynamic height, z_from_p gives the hydrostatic height of the actual water."""
    p = np.linspace(0, 4000, 9)
    z = eos.z_from_p(p, 30, eos.geo_strf_dyn_height(36, 10, p))
    exact = [-float(Oracle(eos.name).enthalpy_diff(36, 10, 0, x)) for x in p]
    np.testing.assert_allclose(gsw.grav(30, 0) * z * (1 - 1.13e-7 * z), exact, rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("p", "keywords", "message"),
    [
        ([0, 20, np.nan, 10], {}, "p does not increase, from 20 to 10, in sample 3 of a profile;"),
        ([0, 10, 10, 20], {"interp_method": "mrst"}, "p does not increase, from 10 to 10"),
        ([0, 1, 2, 3], {"interp_method": "spline"}, "'pchip', 'linear' or 'mrst'"),
        ([0, 1, 2, 3], {"max_dp": 0}, "max_dp must be positive"),
    ],
)
def test_unordered_samples_and_bad_options_are_refused(p, keywords, message):
    with pytest.raises(ValueError, match=message):
        pyeos.geo_strf_dyn_height([35] * 4, 10, p, **keywords)


@pytest.mark.skipif(gsw.__version__ == "3.6.20", reason="this gsw gives NaN on such pressures")
def test_mrst_on_float32_pressures_and_from_above_the_first_sample():
    rng = np.random.default_rng(2)
    for _ in range(20):
        p = np.float32(np.sort(rng.choice(np.arange(30, 10000), 30, replace=False)) / 10).astype(
            float
        )
        for p_ref in (0, p[-1]):
            actual, expected = (
                module.geo_strf_dyn_height(*water(p), p, p_ref, interp_method="mrst")
                for module in (pyeos, gsw)
            )
            np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-4)


def test_nsquared_refuses_an_axis_that_is_not_vertical():
    ct, p = np.tile([20, 10, 5, 2.0], (3, 1)), np.tile([0, 100, 500, 1000.0], (3, 1))
    with pytest.raises(ValueError, match="not the vertical"):
        pyeos.Nsquared(35, ct, p)
