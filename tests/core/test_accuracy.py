"""The kernels agree with the oracle, which evaluates the same fits in 40 digits."""

from functools import cache

import numpy as np
import pytest
from oracle import GAMMA, Oracle, derivative, gravity, mpf
from samples import OF_STATE, funnel

# The points include the corners of the funnel, where errors are largest.
CORNERS = np.array([(0.01, 0.1, 0), (0.01, 40, 499), (42, 40, 499), (42, -2, 8000), (30, 10, 8000)])
STATE = tuple(np.concatenate([funnel(25), CORNERS.T], axis=1))


@cache
def exact_values(fit):
    """Return the oracle's value of every function, by name, at each point of STATE."""
    return [Oracle(fit).everything(*point) for point in zip(*STATE, strict=True)]


def relative_errors(actual, expected):
    return np.array(
        [float(abs(mpf(value) / exact - 1)) for value, exact in zip(actual, expected, strict=True)]
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", OF_STATE)
def test_each_function_is_within_1e_11_of_its_median_size(eos, name):
    expected = np.array([point[name] for point in exact_values(eos.name)], float).T
    error = np.abs(np.array(getattr(eos, name)(*STATE)) - expected)
    assert np.all(error.max(-1) <= 1e-11 * np.median(np.abs(expected), axis=-1))


def test_density_and_specific_volume_to_round_off(eos):
    state = np.concatenate([funnel(1500, seed=1), CORNERS.T], axis=1)
    specvol = [Oracle(eos.name).specvol(*point) for point in state.T]
    assert relative_errors(eos.specvol(*state), specvol).max() < 2e-15
    assert relative_errors(eos.rho(*state), [1 / v for v in specvol]).max() < 2e-15


@pytest.mark.parametrize("k", range(5))
def test_potential_density_at_each_reference_pressure(eos, k):
    sa, ct, _ = STATE
    expected = [Oracle(eos.name).rho(*x, 1000 * k) - 1000 for x in zip(sa, ct, strict=True)]
    actual = getattr(eos, f"sigma{k}")(sa, ct)
    np.testing.assert_allclose(actual, np.array(expected, float), rtol=0, atol=2e-12)


@pytest.mark.slow
@pytest.mark.parametrize("thickness", [1e-9, 1e-6, 1e-3, 1, 100, 3000, 8000])
def test_enthalpy_diff_keeps_its_precision_at_any_thickness(eos, thickness):
    sa, ct, p = STATE
    top = np.minimum(p, 8000 - thickness)
    layers = (sa, ct, top, top + thickness)
    expected = [Oracle(eos.name).enthalpy_diff(*layer) for layer in zip(*layers, strict=True)]
    assert relative_errors(eos.enthalpy_diff(*layers), expected).max() < 1e-14


@pytest.mark.parametrize(
    "layer",
    [
        # The 48-term fit's closed form divides by its coefficient b2, which is near 0 here.
        *((35, ct, 0, 5000) for ct in (-15, -15.3, -15.39, -15.4, -15.41, -16)),
        (35, 2, 0, 11500),
        (35, 40, 0, 11500),  # This is beyond the range of the series for atanh.
        (35, 40, 11500, 0),
        (0, 4, -10, 300),
    ],
)
def test_enthalpy_diff_outside_the_funnel(eos, layer):
    expected = Oracle(eos.name).enthalpy_diff(*layer)
    assert relative_errors([eos.enthalpy_diff(*layer)], [expected])[0] < 1e-14


def test_the_standard_oceans_enthalpy(eos):
    p = np.array([-10, 1e-9, 1e-3, 1, 500, 4000, 8000, 11500, 15000])
    expected = [Oracle(eos.name).enthalpy_diff(35.16504, 0, 0, x) for x in p]
    assert relative_errors(eos.enthalpy_SSO_0(p), expected).max() < 2e-15


def test_enthalpy_derivatives_in_the_deepest_trench(eos):
    point = (mpf(35), mpf(1), mpf(11500))
    expected = [
        derivative(Oracle(eos.name).enthalpy, point, order)
        for order in ("S", "T", "SS", "ST", "TT")
    ]
    actual = eos.enthalpy_first_derivatives(35, 1, 11500)
    actual += eos.enthalpy_second_derivatives(35, 1, 11500)
    assert relative_errors(actual, expected).max() < 1e-11


@pytest.mark.parametrize("constant_gravity", [False, True])
@pytest.mark.parametrize("geopotential_terms", [(), (-18.0, 11.0)])
def test_z_from_p_is_exact_and_p_from_z_undoes_it(eos, constant_gravity, geopotential_terms):
    rng = np.random.default_rng(2)
    p, lat = rng.uniform((0, -90), (8000, 90), (100_000, 2)).T
    p[:3], lat[:3] = (0, 8000, 8000), (0, 0, 90)
    z = eos.z_from_p(p, lat, *geopotential_terms, constant_gravity=constant_gravity)
    gamma = 0 if constant_gravity else GAMMA
    expected = [
        Oracle(eos.name).z_from_p(p[k], lat[k], sum(geopotential_terms), gamma) for k in range(12)
    ]
    np.testing.assert_allclose(z[:12], np.array(expected, float), rtol=0, atol=2e-11)
    p_again = eos.p_from_z(z, lat, *geopotential_terms, constant_gravity=constant_gravity)
    assert np.abs(p_again - p).max() < 1.6e-10


def test_gravity_at_each_latitude_and_depth(eos):
    for lat, p in zip(np.linspace(-90, 90, 13), np.linspace(0, 8000, 13), strict=True):
        expected = gravity(lat) * (1 - GAMMA * Oracle(eos.name).z_from_p(p, lat))
        assert relative_errors([eos.grav(lat, p)], [expected])[0] < 1e-15


def test_buoyancy_frequency_between_two_samples(eos):
    oracle = Oracle(eos.name)
    middle = oracle.everything(34.75, 7.5, 450)
    # The samples differ by 0.5 g/kg, 5 K and 300 dbar.
    relative_density_step = middle["beta"] * 0.5 + middle["alpha"] * 5
    expected = mpf("9.7963") ** 2 * middle["rho"] * relative_density_step / 300e4
    n2, p_mid = eos.Nsquared([34.5, 35], [10, 5], [300, 600])
    assert relative_errors(n2, [expected])[0] < 1e-13
    assert p_mid == [450]
