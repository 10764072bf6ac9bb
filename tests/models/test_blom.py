"""BLOM's restarts, with their two time levels, and its layers without mass."""

import gsw
import numpy as np
import pytest
import xarray as xr
from folders import change
from oceans import computed
from runs import summary
from writers import blom

import pyeos


@pytest.mark.parametrize("has_limits", [True, False])
@pytest.mark.parametrize(("time_level", "p_ref"), [(0, 0.0), (1, 0.0), (0, 2000.0)])
def test_the_time_level_and_the_pressure_of_sigma_are_found(
    tmp_path, time_level, p_ref, has_limits
):
    blom.write(tmp_path, sigma_time_level=time_level, p_ref=p_ref)
    if not has_limits:
        (tmp_path / "limits").unlink()
    assert summary(pyeos.validate(tmp_path)) == ("match", "blom", [])


def test_another_pressure_than_the_stated_one_is_a_mismatch(tmp_path):
    blom.write(tmp_path)
    (tmp_path / "limits").write_text("&LIMITS PREF = 0. /")
    assert pyeos.validate(tmp_path).verdict == "mismatch"


def test_a_restart_in_centimetres_and_grams_matches(tmp_path):
    blom.write(tmp_path)
    change(tmp_path / "BLOM_restphy_1.nc", "sigma", lambda x: x / 1000)
    change(tmp_path / "BLOM_restphy_1.nc", "dp", lambda x: x * 10)
    (tmp_path / "limits").write_text("&LIMITS PREF = 2000.e5 /")
    assert summary(pyeos.validate(tmp_path)) == ("match", "blom", [])


def test_means_alone_have_no_density(tmp_path):
    blom.write(tmp_path)
    with pytest.raises(pyeos.InputError, match="no density to check"):
        pyeos.validate(tmp_path / "BLOM_hm_1800.nc")


def test_layers_without_mass_have_no_water_and_are_no_gap():
    dp = np.array([50, 50, 0, 0, 900, 0, 1000, 0, 0.0])
    t = np.where(dp > 0, np.linspace(20, 2, 9), np.nan)
    s = np.where(dp > 0, 35, np.nan)
    columns = {"dp": (1e4 * dp, "Pa"), "temp": (t, "degC"), "saln": (s, "g kg-1")}
    run = xr.Dataset(
        {k: (("layer", "x"), x[:, None], {"units": u}) for k, (x, u) in columns.items()}
    )
    result, warned = computed(run, latitude="none", longitude="none", surface_height="none")
    p, sa = np.r_[0, dp.cumsum()], gsw.SR_from_SP(35)
    depth = np.nansum(gsw.enthalpy_diff(sa, gsw.CT_from_pt(sa, t), p[:-1], p[1:])) / 9.806
    assert (float(result.interface_height.min()), warned) == (pytest.approx(-depth, abs=1e-8), "")


def test_depth_levels_go_by_their_bounds_and_not_by_dzlvl():
    columns = {"templvl": [20, 10, 4.0], "salnlvl": [35.0] * 3, "dzlvl": [300, 300, 900.0]}
    run = xr.Dataset(
        {name: (("depth", "x"), np.array(x)[:, None]) for name, x in columns.items()}
        | {"depth_bnds": (("depth", "bounds"), [[0, 5], [5, 50], [50, 200.0]])},
        {"depth": ("depth", [0, 10, 100.0], {"units": "m", "positive": "down"})},
    )
    result, warned = computed(run)
    assert list(result.interface_height[:, 0]) == [0, -5, -50, -200]
    assert "No floor is found" in warned
