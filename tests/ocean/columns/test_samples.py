"""Measured samples that are flagged, missing, out of order or not in a column."""

import json

import gsw
import numpy as np
import pytest
import xarray as xr
from casts import (
    DIMS,
    LAT,
    LON,
    NAN,
    RIGHT,
    P,
    argo,
    assert_top,
    by_gsw,
    cast_on_depth,
    label,
    water,
    without,
)
from oceans import computed

import pyeos

GTSPP_MEANINGS = "not_evaluated correct inconsistent_with_other_values doubtful erroneous modified"


@pytest.mark.parametrize(
    ("attrs", "good", "bad"),
    [
        ({"flag_values": [1, 2, 3, 4], "flag_meanings": "PASS NOT_EVALUATED SUSPECT FAIL"}, 2, 3),
        ({"flag_values": [1, 2, 4], "flag_meanings": "not_calibrated acceptable bad"}, 2, 4),
        ({"flag_values": [0, 1, 2], "flag_meanings": "accepted range_out inversion"}, 0, 1),
        ({"flag_values": [0, 1], "flag_meanings": "no_tests_failed tests_failed"}, 0, 1),
        ({"flag_masks": [1, 2, 4], "flag_meanings": "adjusted spike sensor_failed"}, 1, 5),
        ({"flag_masks": [1, 6], "flag_meanings": "interpolated failed"}, 1, 2),
        ({"flag_masks": np.int8([1, -128]), "flag_meanings": "adjusted failed"}, 1, -128),
        ({"flag_masks": [6, 6], "flag_values": [2, 6], "flag_meanings": "good bad"}, 2, 7),
        ({"flag_values": range(6), "flag_meanings": GTSPP_MEANINGS}, 2, 4),
        ({"flag_values": range(6), "flag_meanings": GTSPP_MEANINGS}, 5, 3),
        ({"flag_values": [1, 2], "flag_meanings": "correct incorrect"}, 1, 2),
    ],
)  # fmt: skip
def test_cf_flags_go_by_their_meanings(attrs, good, bad):
    data = argo().assign(quality=(DIMS, np.full((3, 11), good, "i1"), attrs))
    data.TEMP.attrs["ancillary_variables"] = "quality"
    data.TEMP[2, 3], data.quality[2, 3] = 30, bad  # Only the flag shows that 30 degC is wrong.
    assert_top(data, [RIGHT, RIGHT, without(3)], "gaps in 1 of 3")


def test_flags_without_meanings_are_a_warning():
    data = argo().assign(TEMP_flag=(DIMS, np.full((3, 11), 4)))
    assert_top(data, RIGHT, "'TEMP_flag' has no flag_meanings")


@pytest.mark.parametrize(
    ("name", "value"),
    [("PRES", P[2]), ("PRES", NAN), ("PRES", 99999), ("TEMP", 99.99), ("PSAL", -9), ("PSAL", NAN)],
)
def test_one_bad_sample_costs_only_itself(name, value):
    data = argo()
    data[name][1, 3] = value
    assert_top(data, [RIGHT, without(3), RIGHT], "gaps in 1 of 3")


def test_unsorted_samples_keep_their_places():
    order = np.array([np.arange(11), np.arange(11)[::-1], np.random.default_rng(0).permutation(11)])
    result, warned = computed(argo(P[order]), p_ref=1000)
    np.testing.assert_array_equal(result.p, P[order])
    np.testing.assert_allclose(result.dynamic_height, by_gsw(*water(P), P)[order], atol=2e-5)
    assert "out of order in 1 of 3" in warned


def test_each_profile_takes_the_depth_or_the_pressure_that_it_has():
    data = argo().assign(DEPH=(DIMS, -gsw.z_from_p(np.tile(P, (3, 1)), LAT), label("depth", "m")))
    data.DEPH[0] = data.PRES[1] = NAN
    assert_top(data, RIGHT, layers="points")
    assert "disagree" in computed(data.assign(PRES=data.PRES.copy(data=data.PRES / 10)))[1]


def test_a_mooring_that_is_knocked_down_goes_by_its_pressure():
    nominal = np.linspace(20, 1500, 150)
    data = argo(nominal + np.array([[0], [25], [0]])).rename(N_PROF="time", JULD="time")
    data = data.assign_coords(N_LEVELS=("N_LEVELS", nominal, label("depth", "m")))
    data.attrs["featureType"] = "timeSeriesProfile"
    change = computed(data, reference="first", p_ref=1000, surface=True)[0].steric_height
    assert abs(change).max() < 1e-4  # This allows for interpolation between the samples [m].


def test_p_ref_may_lie_above_a_casts_first_sample():
    depth = np.arange(8.0, 300)
    p = gsw.p_from_z(-depth, LAT)
    found = computed(cast_on_depth(depth), p_ref=0)[0].dynamic_height.values[[0, -1]]
    np.testing.assert_allclose(found, by_gsw(*water(p), p, 0)[[0, -1]], rtol=0, atol=1e-4)


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
@pytest.mark.parametrize("layers", [[], ["--layers", "points"]])
def test_a_cast_whose_levels_are_named_z_is_written_despite_missing_samples(
    cli, tmp_path, layers, name
):
    data = cast_on_depth(depth := np.arange(2.0, 500))
    data.temp[[7, 100, 101]] = NAN
    data.to_netcdf(tmp_path / "in.nc")
    code, out, _ = cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / name, "--json", *layers)
    assert (code, json.loads(out)["columns_with_gaps"]) == (0, 1)
    result = xr.load_dataset(tmp_path / name, engine="zarr" if "zarr" in name else "netcdf4")
    p = gsw.p_from_z(-depth, LAT)
    assert result.dynamic_height[0] == pytest.approx(by_gsw(*water(p), p, p[-1])[0], abs=1e-4)


def glider():
    """Return the samples of one dive and one climb, with their densities, and their SA."""
    depth = np.r_[1:40:2, 40:0:-3].astype(float)
    cast = cast_on_depth(depth)
    data = cast.drop_vars("z").rename(z="obs").assign(depth=("obs", depth, cast.z.attrs))
    p = gsw.p_from_z(-depth, LAT)
    sa = gsw.SA_from_SP(data.sal.values, p, LON, LAT)
    ct = gsw.CT_from_t(sa, data.temp.values, p)
    data = data.assign(rho=("obs", gsw.rho(sa, ct, p)), sigma0=("obs", gsw.sigma0(sa, ct)))
    return data.assign_attrs(featureType="trajectory"), sa


def test_a_dive_and_a_climb_open_as_points():
    data, sa = glider()
    state = pyeos.open_dataset(data)
    assert list(state) == ["SA", "CT", "p"]
    np.testing.assert_allclose(state.SA, sa)
    with pytest.raises(pyeos.InputError, match="a trajectory and not one profile"):
        computed(data)


def test_validate_leaves_out_the_samples_that_it_cannot_check():
    data = glider()[0]
    number = xr.DataArray(np.arange(data.sizes["obs"]), dims="obs")
    data = data.assign(
        depth=data.depth.where(~number.isin([3, 8])), rho=data.rho.where(number != 5)
    )
    report = pyeos.validate(data, eos=75)
    assert (report.verdict, report.cells) == ("match", data.sizes["obs"] - 3)
    assert [(f.code, "(3)" in f.message) for f in report.findings] == [("samples_left_out", True)]
    with pytest.raises(pyeos.InputError, match="nothing to check"):
        pyeos.validate(data.assign(rho=data.rho * NAN))


def test_a_wide_stretch_without_samples_is_named_for_the_results_that_cross_it():
    def warned(p, **options):
        return computed(argo(np.array([p], float)), variables="dynamic_height", **options)[1]

    assert "unmeasured in 1 of 1" in warned([2, 12, 22, 1502, 1900], p_ref=1900)
    assert "So dynamic_height may be off" in warned([2, 12, 22, 1502, 1900], p_ref=20)
    assert warned([2, 12, 22, 1502, 1900], p_ref=20, surface=True) == ""
    bottles = [0, 10, 30, 50, 100, 200, 400, 600, 1000, 1500, 2000, 3000, 4000]
    assert warned(bottles, p_ref=4000) == ""


@pytest.mark.parametrize(("name", "role"), [("PSAL", "salinity"), ("TEMP", "temperature")])
def test_a_tracer_with_no_value_is_the_cause_that_is_named(name, role):
    dive = argo(np.r_[P, P[::-1]][None]).isel(N_PROF=0).assign_attrs(featureType="trajectory")
    for data in (argo(), dive):
        data[name][...] = np.nan
        with pytest.raises(pyeos.InputError, match=f"'{name}' has no value at all.*--{role}"):
            computed(data)
