"""Conversions of water and its freezing points agree with TEOS-10's check values and gsw."""

import gsw
import numpy as np
import pytest
import xarray as xr
from samples import CHECK_VALUES, WATER, assert_same_bits

import pyeos


@pytest.mark.parametrize("name", WATER)
def test_each_function_matches_its_check_values(name):
    inputs = {x: CHECK_VALUES[f"{x}_chck_cast"] for x in ("SA", "CT", "SP", "t", "p")}
    inputs |= {
        "pt": CHECK_VALUES["pt_from_t"],
        "SR": CHECK_VALUES["SR_from_SP"],
        "saturation_fraction": 0.5,
    }
    actual = getattr(pyeos, name)(*(inputs[x] for x in WATER[name].split()))
    np.testing.assert_allclose(actual, CHECK_VALUES[name], rtol=0, atol=CHECK_VALUES[f"{name}_ca"])


@pytest.mark.parametrize("name", WATER)
def test_gsw_agrees_far_beyond_the_funnel(name, eos):
    box = np.random.default_rng(0).uniform((0, -12, 0, 0), (42, 40, 11000, 1), (20000, 4))
    corners = np.array(np.meshgrid([0, 42], [-12, 40], [0, 11000], [0, 1])).reshape(4, -1)
    s, t, p, saturation = np.concatenate([box.T, corners], axis=1)
    inputs = {"SA": s, "SP": s, "SR": s, "CT": t, "pt": t, "t": t, "p": p}
    arguments = [inputs.get(x, saturation) for x in WATER[name].split()]
    actual = getattr(eos, name)(*arguments)
    np.testing.assert_allclose(actual, getattr(gsw, name)(*arguments), rtol=0, atol=1e-11)


def test_brine_at_the_surface_agrees_with_gsw():
    sa, pt = np.random.default_rng(0).uniform((0, -8), (120, 80), (5001, 2)).T
    ct = gsw.CT_from_pt(sa, pt)
    np.testing.assert_allclose(pyeos.CT_from_pt(sa, pt), ct, rtol=0, atol=1e-12)
    np.testing.assert_allclose(pyeos.pt_from_CT(sa, ct), pt, rtol=0, atol=1e-11)


def test_potential_temperature_keeps_the_gibbs_functions_entropy():
    sa, t, p = np.random.default_rng(1).uniform((0, -2, 0), (42, 40, 11000), (999, 3)).T
    entropy_at_surface = gsw.entropy_from_t(sa, pyeos.pt0_from_t(sa, t, p), 0)
    np.testing.assert_allclose(entropy_at_surface, gsw.entropy_from_t(sa, t, p), rtol=0, atol=2e-12)


def test_python_and_the_kernels_have_the_same_cp0(eos):
    assert pyeos.cp0 == eos.enthalpy(35, 1, 0) == gsw.enthalpy(35, 1, 0)


@pytest.mark.parametrize("name", [x for x in WATER if WATER[x].startswith("SA")])
def test_negative_salinity_counts_as_fresh_water_and_nan_stays_nan(name):
    function, other_arguments = getattr(pyeos, name), [1.0] * (len(WATER[name].split()) - 1)
    assert_same_bits(
        function([-0.3, np.nan], *other_arguments), [function(0, *other_arguments), np.nan]
    )


def test_units_are_converted_and_results_are_labelled():
    sa = xr.DataArray([0.035], dims="x", attrs={"units": "kg/kg"})
    t = xr.DataArray([283.15], dims="x", attrs={"units": "K"})
    actual = pyeos.pt0_from_t(sa, t, 4000)
    assert actual.item() == pytest.approx(gsw.pt0_from_t(35, 10, 4000), abs=1e-11)
    assert (actual.name, actual.standard_name) == ("pt", "sea_water_potential_temperature")
    saturation = xr.DataArray([50.0], dims="x", attrs={"units": "%"})
    assert pyeos.t_freezing_poly(35, 0, saturation).item() == pyeos.t_freezing_poly(35, 0, 0.5)
    reference_salinity = pyeos.SR_from_SP(xr.DataArray([35.0], dims="x", attrs={"units": "psu"}))
    assert (reference_salinity.item(), reference_salinity.units) == (35.16504, "g kg-1")
    assert pyeos.SP_from_SR(reference_salinity).item() == 35


def test_a_standard_name_of_another_kind_gives_a_warning():
    reference_salinity = pyeos.SR_from_SP(xr.DataArray([35.0], dims="x"))
    with pytest.warns(UserWarning, match="SP has the standard_name sea_water_reference") as caught:
        pyeos.SR_from_SP(reference_salinity)
    assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="CT has the standard_name sea_water_potential"):
        pyeos.rho(reference_salinity, pyeos.pt_from_CT(reference_salinity, 10), 0)


@pytest.mark.parametrize(
    "call",
    [
        lambda ct, p: pyeos.Nsquared(35, ct, p),
        lambda ct, p: pyeos.Nsquared(35, ct, p, lat=30),
        lambda ct, p: pyeos.rho(35, ct, p),
        lambda ct, p: pyeos.geo_strf_dyn_height(35, ct, p),
        lambda ct, p: pyeos.steric_height(35, ct, [0, 10, 20, 30]),
    ],
    ids=["Nsquared", "Nsquared with lat", "rho", "geo_strf_dyn_height", "steric_height"],
)
def test_that_warning_comes_once_and_names_the_callers_line(call):
    label = {"standard_name": "sea_water_potential_temperature"}
    pt = xr.DataArray([10.0, 8, 6], dims="z", attrs=label)
    with pytest.warns(UserWarning, match="CT has the standard_name") as caught:
        call(pt, xr.DataArray([0.0, 10, 20], dims="z"))
    assert [(x.filename, x.lineno) for x in caught] == [(__file__, call.__code__.co_firstlineno)]


@pytest.mark.parametrize("saturation", [100, [0, -0.1]])
def test_a_saturation_fraction_outside_0_to_1_is_refused(saturation):
    with pytest.raises(ValueError, match=r"saturation_fraction reaches .* must be 0 to 1"):
        pyeos.CT_freezing_poly(35, 0, saturation)
