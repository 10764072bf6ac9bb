"""Anomalies, and the mean and moment over one layer, agree with the 40-digit oracle."""

import numpy as np
import pytest
import xarray as xr
from oracle import Oracle, gauss, mp, mpf
from samples import assert_same_bits, funnel

import pyeos

QUANTITIES = ["specvol", "rho"]
REFERENCES = {"specvol": 1 / 1035, "rho": 1035.0}
CORNERS = np.array([(0, 0, 0), (0, 40, 499), (42, 40, 499), (42, -2, 8000), (30, 10, 8000)])
SA, CT, P = np.concatenate([funnel(7, seed=3), CORNERS.T], axis=1)
# Boole's rule has these five points from 0 to 1, each with its weight.
BOOLES_RULE = [(mpf(k) / 4, mpf(weight) / 90) for k, weight in enumerate([7, 32, 12, 32, 7])]


def integrals_by_rule(rule, function, top, bottom):
    """Return the mean and the moment between two states, by a quadrature rule on 0 to 1."""
    terms = [
        (x, weight * function(*(a + x * (mpf(b) - a) for a, b in zip(top, bottom, strict=True))))
        for x, weight in rule
    ]
    return mp.fsum(term for _, term in terms), mp.fsum(x * term for x, term in terms)


def exact_integrals(function, top, bottom):
    """Return the mean and the moment by the oracle's Gauss rule, moved to 0 to 1."""
    return integrals_by_rule(
        [((1 + x) / 2, weight / 2) for x, weight in gauss()], function, top, bottom
    )


def absolute_errors(actual, expected):
    return np.array(
        [float(abs(value - truth)) for value, truth in zip(actual, expected, strict=True)]
    )


@pytest.mark.parametrize("name", QUANTITIES)
@pytest.mark.parametrize(
    ("thickness", "accuracy"),
    [(0, 2e-15), (1e-9, 2e-15), (10, 2e-15), (1000, 4e-15), (-1000, 4e-15), (6000, 1e-9)],
)
def test_the_mean_and_moment_of_constant_water_at_any_thickness(eos, name, thickness, accuracy):
    function = getattr(Oracle(eos.name), name)
    tops = np.clip(P, -thickness, 8000 - thickness)
    for sa, ct, top in zip(SA, CT, tops, strict=True):
        expected = exact_integrals(function, (sa, ct, top), (sa, ct, top + thickness))
        actual = getattr(eos, f"layer_{name}")(sa, ct, top, top + thickness)
        assert (absolute_errors(actual, expected) < accuracy * np.array(expected, float)).all()


@pytest.mark.parametrize("name", QUANTITIES)
def test_linear_water_is_no_worse_than_booles_rule(eos, name):
    function = getattr(Oracle(eos.name), name)
    layers = [
        ((35, 25, 0), (34.5, 4, 1000)),  # This layer holds a whole thermocline.
        # A river's plume starts at SA = 0, where the 48-term fit has a branch point.
        ((0, 10, 0), (35, 10, 20)),
        ((30, -1.5, 5), (34.9, 1, 300)),
        ((34.7, 2, 3000), (34.72, 0.5, 6000)),
        ((36, 20, 100), (35, 12, 100)),
        *(((sa, ct, p), (sa + 0.3, ct - 2, p + 50)) for sa, ct, p in zip(SA, CT, P, strict=True)),
    ]
    for top, bottom in layers:
        expected = exact_integrals(function, top, bottom)
        boole_errors = absolute_errors(
            integrals_by_rule(BOOLES_RULE, function, top, bottom), expected
        )
        ends = [x for pair in zip(top, bottom, strict=True) for x in pair]
        errors = absolute_errors(getattr(eos, f"linear_layer_{name}")(*ends), expected)
        assert (errors <= np.maximum(boole_errors, 2e-15 * np.array(expected, float))).all()


@pytest.mark.parametrize("name", QUANTITIES)
def test_the_reference_is_subtracted_from_the_value_and_half_of_it_from_the_moment(eos, name):
    function, reference = getattr(Oracle(eos.name), name), REFERENCES[name]
    mean, moment = exact_integrals(lambda *x: function(*x) - reference, (35, 4, 900), (35, 4, 1400))
    constant = getattr(eos, f"layer_{name}")(35, 4, 900, 1400, reference)
    linear = getattr(eos, f"linear_layer_{name}")(35, 35, 4, 4, 900, 1400, reference)
    anomaly = getattr(eos, f"{name}_anomaly")(35, 4, 900, reference)
    expected = mean, moment, mean, moment, function(35, 4, 900) - reference
    assert absolute_errors([*constant, *linear, anomaly], expected).max() < 2e-15 * reference


@pytest.mark.parametrize("name", QUANTITIES)
def test_a_vanished_layer_has_the_bits_of_its_point(eos, name):
    anomaly = getattr(eos, name)(SA, CT, P) - REFERENCES[name]
    actual = getattr(eos, f"linear_layer_{name}")(SA, SA, CT, CT, P, P, REFERENCES[name])
    assert_same_bits(actual, [anomaly, anomaly / 2])
    assert_same_bits(getattr(eos, f"{name}_anomaly")(SA, CT, P), getattr(eos, name)(SA, CT, P))


def test_labelled_pressures_and_references_are_converted():
    bottom = xr.DataArray([2e7], attrs={"units": "Pa"})
    reference = xr.DataArray([1.0], attrs={"units": "g cm-3"})
    actual = pyeos.layer_rho(35, 4, 1000, bottom, reference)
    assert [(x.name, x.units) for x in actual] == [("rho_mean", "kg m-3"), ("rho_moment", "kg m-3")]
    assert_same_bits(np.ravel(actual), pyeos.layer_rho(35, 4, 1000, 2000, 1000))
    with pytest.raises(ValueError, match="v_ref"):
        pyeos.layer_specvol(35, 4, 1000, bottom, reference)
