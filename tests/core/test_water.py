"""The kinds of temperature and salinity, and freezing, against TEOS-10's check values and gsw."""

import gsw
import numpy as np
import pytest
import xarray as xr
from samples import CHECK_VALUES, WATER, assert_same_bits

import pyeos


@pytest.mark.parametrize("name", WATER)
def test_check_values(name):
    given = {x: CHECK_VALUES[f"{x}_chck_cast"] for x in ("SA", "CT", "SP", "t", "p")}
    given |= {
        "pt": CHECK_VALUES["pt_from_t"],
        "SR": CHECK_VALUES["SR_from_SP"],
        "saturation_fraction": 0.5,
    }
    found = getattr(pyeos, name)(*(given[x] for x in WATER[name].split()))
    np.testing.assert_allclose(found, CHECK_VALUES[name], rtol=0, atol=CHECK_VALUES[f"{name}_ca"])


@pytest.mark.parametrize("name", WATER)
def test_gsw_agrees_far_beyond_the_funnel(name, eos):
    box = np.random.default_rng(0).uniform((0, -12, 0, 0), (42, 40, 11000, 1), (20000, 4))
    corners = np.array(np.meshgrid([0, 42], [-12, 40], [0, 11000], [0, 1])).reshape(4, -1)
    s, t, p, air = np.concatenate([box.T, corners], axis=1)
    given = {"SA": s, "SP": s, "SR": s, "CT": t, "pt": t, "t": t, "p": p}
    arguments = [given.get(x, air) for x in WATER[name].split()]
    found = getattr(eos, name)(*arguments)
    np.testing.assert_allclose(found, getattr(gsw, name)(*arguments), rtol=0, atol=1e-11)


def test_brine_at_the_surface():
    sa, pt = np.random.default_rng(0).uniform((0, -8), (120, 80), (5001, 2)).T
    ct = gsw.CT_from_pt(sa, pt)
    np.testing.assert_allclose(pyeos.CT_from_pt(sa, pt), ct, rtol=0, atol=1e-12)
    np.testing.assert_allclose(pyeos.pt_from_CT(sa, ct), pt, rtol=0, atol=1e-11)


def test_potential_temperature_keeps_the_gibbs_functions_entropy():
    sa, t, p = np.random.default_rng(1).uniform((0, -2, 0), (42, 40, 11000), (999, 3)).T
    lifted = gsw.entropy_from_t(sa, pyeos.pt0_from_t(sa, t, p), 0)
    np.testing.assert_allclose(lifted, gsw.entropy_from_t(sa, t, p), rtol=0, atol=2e-12)


def test_cp0_is_that_of_the_kernels(eos):
    assert pyeos.cp0 == eos.enthalpy(35, 1, 0) == gsw.enthalpy(35, 1, 0)


@pytest.mark.parametrize("name", [x for x in WATER if WATER[x].startswith("SA")])
def test_negative_salinity_is_fresh_water_and_nan_stays(name):
    function, rest = getattr(pyeos, name), [1.0] * (len(WATER[name].split()) - 1)
    assert_same_bits(function([-0.3, np.nan], *rest), [function(0, *rest), np.nan])


def test_units_and_labels():
    sa = xr.DataArray([0.035], dims="x", attrs={"units": "kg/kg"})
    t = xr.DataArray([283.15], dims="x", attrs={"units": "K"})
    found = pyeos.pt0_from_t(sa, t, 4000)
    assert found.item() == pytest.approx(gsw.pt0_from_t(35, 10, 4000), abs=1e-11)
    assert (found.name, found.standard_name) == ("pt", "sea_water_potential_temperature")
    air = xr.DataArray([50.0], dims="x", attrs={"units": "%"})
    assert pyeos.t_freezing_poly(35, 0, air).item() == pyeos.t_freezing_poly(35, 0, 0.5)
    reference = pyeos.SR_from_SP(xr.DataArray([35.0], dims="x", attrs={"units": "psu"}))
    assert (reference.item(), reference.units) == (35.16504, "g kg-1")
    assert pyeos.SP_from_SR(reference).item() == 35


def test_a_label_of_another_kind_gives_a_warning():
    reference = pyeos.SR_from_SP(xr.DataArray([35.0], dims="x"))
    with pytest.warns(UserWarning, match="SP has the standard_name sea_water_reference") as found:
        pyeos.SR_from_SP(reference)
    assert found[0].filename == __file__
    with pytest.warns(UserWarning, match="CT has the standard_name sea_water_potential"):
        pyeos.rho(reference, pyeos.pt_from_CT(reference, 10), 0)


@pytest.mark.parametrize("air", [100, [0, -0.1]])
def test_air_outside_its_range_is_refused(air):
    with pytest.raises(ValueError, match=r"saturation_fraction reaches .* must be 0 to 1"):
        pyeos.CT_freezing_poly(35, 0, air)
