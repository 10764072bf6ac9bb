"""What an analyst does with xarray: groupby, slices, DataArrays as arguments, and one column."""

from datetime import datetime

import numpy as np
import pytest
import xarray as xr
from grids import LAT, LON, band_areas, change, ocean, weighted
from oceans import computed

import pyeos

GLOBE = ocean(LAT, LON)
DATED = xr.decode_cf(GLOBE)
AREAS = band_areas(LAT, 10) + 0 * LON
RISE = change(GLOBE).steric_height.values
NORTH, EAST = xr.broadcast(GLOBE.lat > 0, GLOBE.lon < 180)


def assert_close(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=1e-11, atol=1e-17)


# ---- Time


def monthly():
    days = np.array(np.arange("2000-01", "2003-01", dtype="M8[M]"), "M8[ns]")
    return ocean(LAT[:3], LON[:4], times=36).assign_coords(time=days)


@pytest.mark.parametrize("part", ["year", "month", "season"])
def test_means_from_groupby_are_records(part):
    grouped = monthly().groupby(f"time.{part}").mean(keep_attrs=True)
    as_times = grouped.rename({part: "time"}).drop_vars("time")
    result, expected = (change(x, reference="mean") for x in (grouped, as_times))
    assert result.steric_height_mean.dims == (part,)
    assert result[part].values.tolist() == grouped[part].values.tolist()
    assert_close(result.steric_height_mean, expected.steric_height_mean)


def test_years_from_groupby_have_dates_and_seasons_do_not():
    annual = monthly().groupby("time.year").mean(keep_attrs=True)
    result = change(annual, time="2001/2002", reference="2000")
    assert result.year.values.tolist() == [2001, 2002]
    assert_close(result.steric_height, change(annual).steric_height[1:])
    for part in ("season", "month"):
        with pytest.raises(pyeos.InputError, match="no dates"):
            change(monthly().groupby(f"time.{part}").mean(keep_attrs=True), time="2001")


@pytest.mark.parametrize(
    "period",
    [
        slice("2001", "2002"),
        slice(2001, None),
        slice(datetime(2001, 1, 1), np.datetime64("2002-12-31T00:00:00.000000000")),
        slice(DATED.time[1], DATED.time.values[2]),
    ],
)
def test_a_slice_is_a_period(period):
    xr.testing.assert_equal(change(GLOBE, time=period), change(GLOBE, time="2001/2002"))
    xr.testing.assert_equal(change(GLOBE, reference=period), change(GLOBE, reference="2001/2002"))


@pytest.mark.parametrize("period", [slice("2001", "2002", 2), slice(None), slice(0, 2)])
def test_a_slice_that_is_not_of_dates_is_refused(period):
    with pytest.raises(pyeos.InputError, match="--time"):
        change(GLOBE, time=period)


# ---- Areas and regions


def test_a_data_array_of_areas_goes_by_its_labels():
    areas = xr.DataArray(np.random.default_rng(0).uniform(1, 2, AREAS.shape), NORTH.coords)
    shuffled = areas.T.isel(lat=slice(None, None, -1)).roll(lon=3, roll_coords=True).chunk(lat=5)
    assert_close(change(GLOBE, area=shuffled).steric_height_mean, weighted(RISE, areas.values))
    north = change(GLOBE.sel(lat=slice(0, 90)), area=areas).steric_height_mean
    assert_close(north, weighted(RISE, (areas * NORTH).values))
    by_latitude = change(GLOBE, area=np.cos(np.radians(GLOBE.lat))).steric_height_mean
    assert_close(by_latitude, weighted(RISE, AREAS))


def test_a_data_array_is_one_region_or_several_by_number():
    north = change(GLOBE, region=GLOBE.lat > 0)
    assert north.steric_height_mean.dims == ("time",)
    assert_close(north.steric_height_mean, weighted(RISE, AREAS * NORTH.values))
    numbered = change(GLOBE, region=(2 * NORTH + EAST).where(NORTH | EAST))
    assert numbered.region.values.tolist() == [1, 2, 3]
    expected = weighted(RISE, AREAS * (NORTH & EAST).values)
    assert_close(numbered.steric_height_mean.sel(region=3), expected)


@pytest.mark.parametrize("given", ["dict", "stack", "name", "file"])
def test_masks_may_overlap_and_hold_shares(given, cli, tmp_path, small_blocks):
    masks = {"north": NORTH, "east": EAST, "half north": (NORTH + 1) / 2}
    stack = xr.concat([1.0 * x for x in masks.values()], "basin").assign_coords(basin=list(masks))
    if given == "file":
        GLOBE.assign(basins=stack).to_netcdf(tmp_path / "in.nc")
        flags = "--reference", "first", "--region", "basins"
        assert cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / "o.nc", *flags)[0] == 0
        result = xr.load_dataset(tmp_path / "o.nc")
    elif given == "name":
        result = change(GLOBE.assign(basins=stack), region="basins")
    else:
        result = change(GLOBE, region=masks if given == "dict" else stack)
    for name, mask in masks.items():
        expected = weighted(RISE, AREAS * mask.values)
        assert_close(result.steric_height_mean.sel(region=name), expected)


def test_a_gap_spoils_only_the_masks_that_hold_it():
    data = GLOBE.copy(deep=True)
    j, i = np.argwhere(np.isfinite(RISE[0]) & (NORTH & ~EAST).values)[0]
    data["CT"][1, 2, j, i] = np.nan
    means = change(data, region={"north": NORTH, "east": EAST}).steric_height_mean
    assert means[1].isnull().values.tolist() == [True, False]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"area": (1.0 * NORTH).rename(lat="y")}, "the dimension 'y'"),
        ({"area": (1.0 * NORTH).assign_coords(lon=LON - 180 + 1)}, "lacks the run's"),
        ({"area": NORTH.drop_vars("lat").isel(lat=slice(5))}, "5 points along 'lat'"),
        ({"area": GLOBE.SA.isel(lev=0)}, "the dimension 'time'"),
        ({"region": NORTH.rename(lat="y", lon="x")}, "must be one map"),
        ({"region": 0.5 * NORTH}, "whole numbers"),
        ({"region": {"a": 2 * NORTH}}, "shares from 0 to 1"),
        ({"region": GLOBE.lat > 90}, "has no column"),
        ({"region": {}}, "0 masks"),
    ],
)
def test_a_data_array_that_does_not_fit_is_refused(options, words):
    with pytest.raises(pyeos.InputError, match=words):
        change(GLOBE, **options)


# ---- Ranges of depths

RANGES = {"0-700": (0, 700), "0-2000": (0, 2000), "1600-bottom": (1600, np.inf)}


@pytest.mark.parametrize(
    "where", [{"surface": True}, {"surface": False}, {"surface": False, "levels": [0, 900]}]
)
def test_several_ranges_equal_each_by_itself(where, small_blocks):
    options = where | {"variables": "thermosteric_height,steric_height,bottom_pressure"}
    options["region"] = {"north": NORTH, "east": EAST}
    together = change(GLOBE, depth_range=list(RANGES.values()), **options)
    assert together.steric_height_mean.dims == ("time", "region", "depth_range")
    assert "depth_range" not in together.bottom_pressure_mean.dims
    for label, depths in RANGES.items():
        alone = change(GLOBE, depth_range=depths, **options)
        xr.testing.assert_equal(together.sel(depth_range=label, drop=True), alone)


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_the_flag_of_a_range_may_be_repeated(cli, tmp_path, name, small_blocks):
    GLOBE.to_netcdf(tmp_path / "in.nc")
    flags = "--reference", "first", "--surface", "--variables", "steric_height", "--compress"
    ranges = [x for top, bottom in RANGES.values() for x in ("--depth-range", f"{top},{bottom}")]
    assert cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / name, *flags, *ranges)[0] == 0
    with xr.open_dataset(tmp_path / name, decode_times=False) as written:
        xr.testing.assert_equal(written, change(GLOBE, depth_range=list(RANGES.values())))


def test_a_range_that_no_column_reaches_is_refused():
    with pytest.raises(pyeos.InputError, match="reaches the range of depths 4000-5000"):
        change(GLOBE, depth_range=[(0, 700), (4000, 5000)])


# ---- Gaps, and one column


@pytest.mark.parametrize("reference", ["first", "mean", "standard"])
@pytest.mark.parametrize("is_lazy", [False, True])
def test_a_mean_may_skip_the_columns_that_ever_have_a_gap(reference, is_lazy, small_blocks):
    data, is_kept = GLOBE.copy(deep=True), np.ones(AREAS.shape, bool)
    for time, (j, i) in zip((1, 2), np.argwhere(np.isfinite(RISE[0]))[[3, 70]], strict=True):
        data["CT"][time, 2, j, i], is_kept[j, i] = np.nan, False
    options = {"reference": reference, "variables": "thermosteric_height", "surface": True}
    result, said = computed(data.chunk(time=1) if is_lazy else data, skip_gaps=True, **options)
    whole = computed(GLOBE, **options)[0].thermosteric_height.values
    assert_close(result.thermosteric_height_mean, weighted(whole, AREAS * is_kept))
    sea = AREAS * np.isfinite(RISE[0])
    assert_close(result.thermosteric_height_mean_coverage, (sea * is_kept).sum() / sea.sum())
    assert ("There are gaps" in said, "changes between records" in said) == (True, False)


def test_skipping_gaps_needs_a_mean():
    with pytest.raises(pyeos.InputError, match="skip_gaps is for area means"):
        pyeos.geopotential_dataset(GLOBE, skip_gaps=True)


@pytest.mark.parametrize("at", [{}, {"time": 1}])
def test_one_column_of_a_lazy_dataset_has_the_bits_of_the_whole(at):
    j, i = np.argwhere(np.isfinite(RISE[0]))[5]
    data, at = GLOBE.chunk(time=1, lat=4), at | {"lat": j, "lon": i}
    whole, (column, _) = pyeos.geopotential_dataset(data), computed(data.isel(at))
    state = pyeos.open_dataset(data).isel(at)
    from_state = pyeos.dynamic_height(state.SA, state.CT, state.interface_pressure, p_ref="bottom")
    for name, expected in whole.isel(at).compute().items():
        np.testing.assert_array_equal(column[name], expected)
    np.testing.assert_allclose(from_state, column.dynamic_height, atol=1e-10)
