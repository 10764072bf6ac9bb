"""Dynamic height and buoyancy frequency of water that is given at points."""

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
COARSE = [
    np.array(x) for x in ([33, 36, 34.5, 34.9, 34.7], [28, 20, 5, 3, 1], [5, 90, 900, 1500, 5500])
]


def by_oracle(name, sa, ct, p, p_ref, method):
    """The integral of SciPy's interpolant, by a 12-point rule in 40 digits."""
    make = PchipInterpolator if method == "pchip" else lambda x, y: make_interp_spline(x, y, 1)
    oracle, s, t, rule = Oracle(name), make(p, sa), make(p, ct), mp.gauss_quadrature(12, "legendre")
    ends, total = np.union1d(p, [p_ref]), [mpf(0)]
    for a, b in pairwise(ends):
        nodes = [float((a + b) / 2 + (b - a) / 2 * x) for x in rule[0]]
        delta = (
            oracle.specvol(float(s(x)), float(t(x)), x) - oracle.specvol(SSO, 0, x) for x in nodes
        )
        total.append(total[-1] + 5000 * (b - a) * mp.fdot(rule[1], delta))
    return [float(total[ends.searchsorted(p_ref)] - total[k]) for k in ends.searchsorted(p)]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["pchip", "linear"])
def test_against_the_oracle(eos, method):
    casts = [[x[~np.isnan(SA[:, k]), k] for x in CHECK_CASTS] for k in (0, 2)]
    for cast, p_ref in zip([*casts, COARSE], (1234.5, 0, 700), strict=True):
        found = eos.geo_strf_dyn_height(*cast, p_ref, interp_method=method)
        expected = by_oracle(eos.name, *cast, p_ref, method)
        np.testing.assert_allclose(found, expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize("method", ["pchip", "linear", "mrst"])
@pytest.mark.parametrize(("start", "p_ref"), [(0, 0), (0, 77.7), (0, 2000), (3, 0), (3, 12.5)])
def test_against_gsw_on_the_check_casts(method, start, p_ref):
    casts = [x[start:] for x in CHECK_CASTS]
    found = pyeos.geo_strf_dyn_height(*casts, p_ref, interp_method=method)
    expected = gsw.geo_strf_dyn_height(*casts, p_ref, max_dp=0.1, interp_method=method)
    # Above the first sample gsw's mrst rounds the corner; ours leaves the samples' curve alone.
    np.testing.assert_allclose(
        found, expected, rtol=0, atol=2e-2 if start and method == "mrst" else 2e-3
    )


@pytest.mark.parametrize("count", [2, 3, 207, 208, 209, 210, 413, 414, 1000])
def test_long_profiles_and_every_place_of_p_ref(count):
    rng = np.random.default_rng(count)
    p = rng.uniform(1, 8, count).cumsum()
    sa, ct = 35 + 0.1 * rng.random(count), 10 + rng.random(count)
    s, t = PchipInterpolator(p, sa), PchipInterpolator(p, ct)
    p_ref = np.sort(np.r_[p, (p[1:] + p[:-1]) / 2])
    nodes, weights = np.polynomial.legendre.leggauss(8)
    x = p_ref[:-1] + np.diff(p_ref) * (nodes[:, None] + 1) / 2
    total = np.r_[
        0, (5000 * np.diff(p_ref) * (weights @ gsw.specvol_anom_standard(s(x), t(x), x))).cumsum()
    ]
    found = pyeos.geo_strf_dyn_height(sa[:, None], ct, p, p_ref)
    np.testing.assert_allclose(found, total - total[::2, None], rtol=0, atol=1e-9)
    assert not np.diagonal(found[:, ::2]).any()


def test_gaps_padding_and_masks_are_passed_over(eos):
    keep = np.random.default_rng(0).random(len(P)) > 0.3
    alone = eos.geo_strf_dyn_height(*(x[keep] for x in CHECK_CASTS), 50)
    for k in range(3):
        holed = [
            np.where(keep[:, None], x, np.nan) if j == k else x for j, x in enumerate(CHECK_CASTS)
        ]
        found = eos.geo_strf_dyn_height(*holed, 50)
        assert_same_bits(found[keep], alone)
        assert np.isnan(found[~keep]).all()
    masked = np.ma.masked_array(SA, np.broadcast_to(~keep[:, None], SA.shape))
    assert_same_bits(eos.geo_strf_dyn_height(masked, CT, P, 50).filled(np.nan)[keep], alone)


def test_references_and_short_profiles(eos):
    found = eos.geo_strf_dyn_height(*CHECK_CASTS, [100, np.nan, 2000])
    assert_same_bits(found[:, 0], eos.geo_strf_dyn_height(*CHECK_CASTS, 100)[:, 0])
    assert np.isnan(found[:, 1:]).all()
    assert_same_bits(*(eos.geo_strf_dyn_height(*COARSE, p_ref) for p_ref in ("bottom", 5500)))
    assert np.isnan(eos.geo_strf_dyn_height([35, np.nan], [5, 5], [10, 20])).all()
    assert_same_bits(
        eos.geo_strf_steric_height(*CHECK_CASTS), eos.geo_strf_dyn_height(*CHECK_CASTS) / 9.7963
    )


@pytest.mark.parametrize("method", ["pchip", "mrst"])
def test_axes_labels_and_laziness(eos, method):
    expected = eos.geo_strf_dyn_height(*CHECK_CASTS, interp_method=method)
    assert_same_bits(eos.geo_strf_dyn_height(SA.T, CT.T, P.T, 0, 1, 1.0, method).T, expected)
    labelled = [xr.DataArray(da.from_array(x.T, (2, 10)), dims=("cast", "z")) for x in CHECK_CASTS]
    labelled[2] = (labelled[2] / 10).assign_attrs(units="bar")
    found = eos.geo_strf_dyn_height(*labelled, dim="z", interp_method=method)
    assert (found.dims, found.units, found.chunks is None) == (("cast", "z"), "m2 s-2", False)
    np.testing.assert_allclose(found.T, expected, rtol=0, atol=1e-9)


def test_it_goes_into_z_from_p(eos):
    """With it, height is that of the hydrostatic integral through the water itself."""
    p = np.linspace(0, 4000, 9)
    z = eos.z_from_p(p, 30, eos.geo_strf_dyn_height(36, 10, p))
    exact = [-float(Oracle(eos.name).enthalpy_diff(36, 10, 0, x)) for x in p]
    np.testing.assert_allclose(gsw.grav(30, 0) * z * (1 - 1.13e-7 * z), exact, rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("p", "keywords", "words"),
    [
        ([0, 20, np.nan, 10], {}, "p does not increase, from 20 to 10"),
        ([0, 10, 10, 20], {"interp_method": "mrst"}, "p does not increase, from 10 to 10"),
        ([0, 1, 2, 3], {"interp_method": "spline"}, "'pchip', 'linear' or 'mrst'"),
        ([0, 1, 2, 3], {"max_dp": 0}, "max_dp must be positive"),
    ],
)
def test_bad_input(p, keywords, words):
    with pytest.raises(ValueError, match=words):
        pyeos.geo_strf_dyn_height([35] * 4, 10, p, **keywords)


@pytest.mark.skipif(gsw.__version__ == "3.6.20", reason="this gsw gives NaN on such pressures")
def test_mrst_on_float32_pressures_and_from_above_the_first_sample():
    rng = np.random.default_rng(2)
    for _ in range(20):
        p = np.float32(np.sort(rng.choice(np.arange(30, 10000), 30, replace=False)) / 10).astype(
            float
        )
        for p_ref in (0, p[-1]):
            found, expected = (
                module.geo_strf_dyn_height(*water(p), p, p_ref, interp_method="mrst")
                for module in (pyeos, gsw)
            )
            np.testing.assert_allclose(found, expected, rtol=0, atol=1e-4)


def test_nsquared_on_the_wrong_axis():
    ct, p = np.tile([20, 10, 5, 2.0], (3, 1)), np.tile([0, 100, 500, 1000.0], (3, 1))
    with pytest.raises(ValueError, match="not the vertical"):
        pyeos.Nsquared(35, ct, p)
