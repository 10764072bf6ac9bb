"""One salinity for all the water, and the choice of the salinity anomaly."""

import json
import warnings

import casts
import gsw
import numpy as np
import pytest
import runs
import xarray as xr
from commands import refusal
from grids import LAT, LON, ocean
from oceans import CENTRES, computed
from writers import RUNS

import pyeos

SR = gsw.SR_from_SP(35.0)
PARTS = {"variables": "steric_height,thermosteric_height,halosteric_height", "surface": True}


def temperature_alone():
    return ocean(LAT, LON).drop_vars("SA")


def salinity_of(data, **options):
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        return pyeos.open_dataset(data, **options).SA.values


@pytest.mark.parametrize(
    ("kind", "expected"), [(None, SR), ("practical", SR), ("absolute", 35), ("preformed", 35)]
)
def test_all_the_water_has_the_salinity(kind, expected):
    data = temperature_alone()
    sa = salinity_of(data, salinity=35, salinity_kind=kind)
    np.testing.assert_allclose(sa, expected + 0 * data.CT.values, rtol=1e-15)


def test_land_and_gaps_are_those_of_a_file_with_that_salinity():
    data = temperature_alone()
    data.CT[1, 3, 4, :] = np.nan
    fixed, warned = computed(data, salinity=34.5, salinity_kind="absolute")
    data["SA"] = data.CT.dims, 34.5 + 0 * data.CT.values
    expected, expected_warnings = computed(data)
    xr.testing.assert_equal(fixed, expected)
    assert ("There are gaps" in warned, warned) == (True, expected_warnings)
    assert "salinity anomaly: none" in computed(data, salinity=35)[0].history


@pytest.mark.parametrize("reference", ["first", "mean"])
def test_halosteric_change_is_exactly_zero(reference):
    result = computed(temperature_alone(), salinity=35, reference=reference, **PARTS)[0]
    assert np.nanmax(abs(result.halosteric_height)) == 0
    assert np.nanmax(result.steric_height) > 0.01
    np.testing.assert_allclose(result.thermosteric_height, result.steric_height, atol=1e-10)


@pytest.mark.parametrize(("land", "offset"), [(0, 0), (-999, 0), (0, 273.15)])
def test_a_fill_value_of_temperature_marks_the_land(land, offset):
    data = temperature_alone()
    filled = data.assign(CT=(data.CT + offset).fillna(land))
    filled.CT.attrs["units"] = "K" if offset else "degC"
    with pytest.raises(ValueError, match="pass --fill-value"):
        computed(filled, salinity=35)
    result = computed(filled, salinity=35, fill_value=land)[0]
    xr.testing.assert_allclose(result, computed(data, salinity=35)[0], rtol=0, atol=1e-9)


def test_one_column_of_zeros_is_refused_but_one_cell_is_water():
    data = temperature_alone().fillna(2.0)
    data.CT[0, -1, 0, 0] = 0
    assert salinity_of(data, salinity=35)[0, -1, 0, 0] == pytest.approx(SR)
    data.CT[0, :, 0, 0] = 0
    with pytest.raises(ValueError, match="'CT' is exactly 0 in cells that nothing marks"):
        computed(data, salinity=35)


def test_a_bathythermograph_has_gsws_dynamic_height():
    data = casts.argo().drop_vars("PSAL")
    data.TEMP[1, 3] = np.nan
    expected = []
    for t in data.TEMP.values:
        t, p = t[~np.isnan(t)], casts.P[~np.isnan(t)]
        ct = gsw.CT_from_t(SR, t, p)
        expected.append(gsw.geo_strf_dyn_height(SR + 0 * p, ct, p, 1000, max_dp=0.1)[0])
    casts.assert_top(data, expected, warns="gaps in 1 of 3", salinity=35)


@pytest.mark.parametrize("name", RUNS)
def test_every_model_takes_a_fixed_salinity(name, tmp_path):
    expected = RUNS[name](tmp_path)
    sa = expected.on_the_basin(pyeos.open_dataset(tmp_path, salinity=35).SA)
    np.testing.assert_allclose(sa, np.where(expected.sea.wet, SR, np.nan), rtol=1e-15)


def test_a_failed_check_is_put_down_to_the_fixed_salinity(tmp_path):
    RUNS["mom6_wright"](tmp_path)
    assert "The fixed --salinity would do that" in computed(tmp_path, salinity=30)[1]
    assert "--salinity 30 would" in pyeos.validate(tmp_path, salinity=30).findings[0].message


def test_validate_checks_density_at_the_fixed_salinity(cli, tmp_path):
    runs.cf(lambda sa, ct, p: gsw.rho(SR, ct, p)).drop_vars("SA").to_netcdf(tmp_path / "in.nc")
    assert "--salinity 35" in refusal(cli, "validate", tmp_path)
    for salinity, verdict in ((35, "match"), (35.01, "mismatch")):
        _, out, _ = cli("validate", tmp_path, "--salinity", salinity, "--json")
        assert json.loads(out)["verdict"] == verdict


@pytest.mark.parametrize("salinity", [-1, 350, "nan", "inf", 0.035])
def test_an_impossible_salinity_is_refused(salinity):
    with pytest.raises(ValueError, match=r"--salinity.*(give 0 to 80|kg/kg)"):
        computed(temperature_alone(), salinity=salinity)


def test_a_lake_and_other_units_are_taken():
    data = temperature_alone()
    assert "exactly 0" not in computed(data, salinity=0)[1]
    sa = salinity_of(data, salinity=0.035, salinity_units="kg/kg", salinity_kind="absolute")
    assert np.nanmax(abs(sa - 35)) < 1e-13


def level_ocean():
    """Return potential temperature and Practical Salinity that vary with depth alone."""
    data = ocean(LAT, LON).isel(time=0).rename(SA="so", CT="thetao")
    data = data.assign(so=data.so.max(("lat", "lon")) + 0 * data.thetao.fillna(0))
    data = data.assign(thetao=data.thetao.max(("lat", "lon")) + 0 * data.so)
    return data.assign({name: (data[name].dims, data[name].values) for name in ("so", "thetao")})


def test_a_level_ocean_has_no_current_without_the_atlas():
    flow = {"variables": "u_geostrophic,v_geostrophic", "levels": [0, 500], "p_ref": 2000}
    with_atlas = computed(level_ocean(), gravity=9.8, **flow)[0].to_dataarray()
    without = computed(level_ocean(), gravity=9.8, salinity_anomaly="none", **flow)[0]
    assert np.nanmax(abs(with_atlas)) > 1e-4
    assert np.nanmax(abs(without.to_dataarray())) == 0


@pytest.mark.parametrize(
    ("kind", "anomaly", "convert"),
    [
        ("practical", "atlas", gsw.SA_from_SP),
        ("practical", "none", lambda s, *_: gsw.SR_from_SP(s)),
        ("preformed", "atlas", gsw.SA_from_Sstar),
        ("preformed", "none", lambda s, *_: s),
    ],
)
@pytest.mark.parametrize("salinity", ["so", 35])
def test_each_kind_gets_the_anomaly_that_is_asked_for(kind, anomaly, convert, salinity):
    data = level_ocean()
    sa = salinity_of(data, salinity=salinity, salinity_kind=kind, salinity_anomaly=anomaly)
    s = data.so.values if salinity == "so" else np.full(sa.shape, 35.0)
    expected = convert(s, CENTRES[:, None, None], LON, LAT[:, None])
    np.testing.assert_allclose(sa, expected, rtol=0, atol=1e-4 if anomaly == "atlas" else 1e-13)


@pytest.mark.parametrize("anomaly", ["atlas", "none"])
def test_absolute_salinity_keeps_its_anomaly_with_a_warning(anomaly):
    warned = computed(ocean(LAT, LON), salinity_anomaly=anomaly)[1]
    assert f"not used: --salinity-anomaly {anomaly}, because" in warned


def test_mom6_gets_the_atlas_only_if_that_is_asked_for(tmp_path):
    RUNS["mom6_wright"](tmp_path)
    default = salinity_of(tmp_path)
    np.testing.assert_array_equal(salinity_of(tmp_path, salinity_anomaly="none"), default)
    assert np.nanmax(abs(salinity_of(tmp_path, salinity_anomaly="atlas") - default)) > 1e-3


def test_the_warnings_of_the_atlas_advise_the_flag_and_go_quiet_with_it(tmp_path):
    level_ocean().rename(thetao="THETA", so="SALT").to_netcdf(tmp_path / "run.nc")
    (tmp_path / "data").write_text(" &PARM01\n eosType='JMD95Z',\n &\n")
    flow = {"variables": "u_geostrophic", "levels": [0], "p_ref": 1000}
    for data, options in ((tmp_path, flow), (level_ocean().drop_vars("lon"), {})):
        assert "pass --salinity-anomaly none" in computed(data, **options)[1]
        assert "anomaly" not in computed(data, salinity_anomaly="none", **options)[1]
