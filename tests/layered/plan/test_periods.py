"""Selections of time, a period as the reference, and the lengths and bounds of records."""

import dask.array as da
import numpy as np
import pytest
import runs
import xarray as xr
from commands import cf_errors
from grids import LAT, LON, change, ocean
from oceans import computed

import pyeos
from pyeos._core import tuning

SERIES = ocean(LAT[:3], LON[:4], times=8)
# The bounds of eight records that last from a month to ten years, so that their weights matter.
DAYS = np.array([0, 3650, 7300, 7665, 8030, 8061, 8089, 8120, 8150.0])


def with_bounds(data, stamps=None):
    attrs = data.time.attrs | {"bounds": "time_bnds"}
    stamps = (DAYS[1:] + DAYS[:-1]) / 2 if stamps is None else stamps
    data = data.assign_coords(time=("time", stamps, attrs))
    return data.assign(time_bnds=(("time", "bnds"), np.c_[DAYS[:-1], DAYS[1:]]))


def change_from_mean(data, records, weights=None):
    """Return the change from a mean that is worked out here, and put in as the first record."""
    mean = data.isel(time=[0]).drop_vars("time_bnds", errors="ignore").copy(deep=True)
    for name in ("SA", "CT"):
        mean[name][0] = np.average(data[name][records], 0, weights)
    both = xr.concat(
        [
            mean.assign_coords(time=mean.time.copy(data=[-1.0])),
            data.drop_vars("time_bnds", errors="ignore"),
        ],
        "time",
        data_vars="minimal",
    )
    return change(both).steric_height.values[1:]


def assert_close(found, expected):
    np.testing.assert_allclose(found, expected, rtol=0, atol=1e-11)


@pytest.mark.parametrize("decoded", [False, True])
@pytest.mark.parametrize(
    ("period", "records"),
    [
        ("2002/2004", [2, 3, 4]),
        ("2003", [3]),
        ("2002-07/2004-06", [2, 3]),
        ("2002-07-02T12/2004-07-02T12:00:00", [2, 3, 4]),
        ("2002-07-02T12:00:01/2004-07-02T11", [3]),
        ("2006/", [6, 7]),
        ("/2000", [0]),
    ],
)
def test_a_period_includes_both_its_ends(period, records, decoded):
    data = xr.decode_cf(SERIES) if decoded else SERIES
    found = change(data, time=period)
    np.testing.assert_array_equal(found.time, data.time[records])
    assert_close(found.steric_height, change_from_mean(SERIES, records[:1])[records])


@pytest.mark.parametrize(
    ("attrs", "times", "period"),
    [
        (
            {"units": "days since 2000-01-01", "calendar": "360_day"},
            29.5 + 30 * np.arange(8),
            "2000-02-30/2000-03",
        ),
        ({"units": "months since 1999-12-01"}, 1.5 + np.arange(8), "2000-02/2000-03"),
        ({"units": "hours since 0001-01-01", "calendar": "noleap"}, 8760.0 * np.arange(8), "2/3"),
    ],
)
def test_a_period_goes_by_the_runs_calendar(attrs, times, period):
    found = change(SERIES.assign_coords(time=("time", times, attrs)), time=period)
    assert (list(found.time), found.time.units) == (list(times[1:3]), attrs["units"])
    assert found.time.calendar == attrs.get("calendar", "standard")


def test_a_mean_that_is_stamped_at_its_end_goes_by_its_bounds():
    # January 2022 runs from day 8030 to day 8061, which is in February.
    assert list(change(with_bounds(SERIES, DAYS[1:]), time="2022-01").time) == [8061]


@pytest.mark.parametrize("stamps", [DAYS[:-1], DAYS[1:]], ids=["at the start", "at the end"])
def test_a_mean_is_dated_at_the_middle_of_its_bounds(stamps):
    # The first two records run from 2000 to 2010, and from 2010 to 2020.
    assert list(change(with_bounds(SERIES, stamps), time="2004/2012").time) == [stamps[0]]


def test_the_reference_may_lie_outside_the_selected_times(small_blocks):
    found = change(SERIES, time="2005/2007", reference="2000/2002")
    assert_close(found.steric_height, change_from_mean(SERIES, [0, 1, 2])[5:])
    assert_close(
        change(SERIES, reference="2001/2002").steric_height, change_from_mean(SERIES, [1, 2])
    )
    assert "2000/2002" in found.steric_height.comment


@pytest.mark.parametrize("decoded", [False, True])
def test_a_mean_weights_records_by_their_length(decoded):
    data = with_bounds(SERIES)
    found = change(xr.decode_cf(data) if decoded else data, reference="mean")
    assert_close(found.steric_height, change_from_mean(data, slice(None), np.diff(DAYS)))


@pytest.mark.parametrize("name", ["out.nc", "out.zarr"])
def test_bounds_are_kept_from_files_with_their_own_origins(cli, tmp_path, name):
    data = with_bounds(SERIES)
    (folder := tmp_path / "run").mkdir()
    data.isel(time=slice(2)).to_netcdf(folder / "a1.nc")
    later = data.isel(time=slice(2, None))
    attrs = later.time.attrs | {"units": "hours since 2020-01-01"}
    # In this calendar, 2020 starts 7300 days after 2000.
    later = later.assign(time_bnds=24 * (later.time_bnds - 7300))
    later.assign_coords(time=("time", 24 * (later.time.values - 7300), attrs)).to_netcdf(
        folder / "a2.nc"
    )
    flags = "-o", tmp_path / name, "--reference", "mean", "--time", "2010/", "--overwrite"
    assert [cli("geopotential", folder, *flags)[0] for _ in range(2)] == [0, 0]
    found = xr.open_dataset(tmp_path / name, decode_times=False)
    np.testing.assert_array_equal(found[found.time.bounds], data.time_bnds[1:])
    assert_close(
        found.steric_height[:, 0], change_from_mean(data, slice(1, None), np.diff(DAYS)[1:])[1:]
    )
    assert name == "out.zarr" or cf_errors(tmp_path / name) == []


class Watched:
    """An array that notes the records which are read."""

    def __init__(self, values, seen):
        self.values, self.seen = values, seen
        self.shape, self.dtype, self.ndim = values.shape, values.dtype, values.ndim

    def __getitem__(self, box):
        if self.values[box].size:
            self.seen.update(np.atleast_1d(np.arange(len(self.values))[box[0]]).tolist())
        return self.values[box]


def test_only_the_selected_records_are_read():
    seen, data = set(), SERIES.copy()
    for name in ("SA", "CT"):
        data[name] = data[name].copy(
            data=da.from_array(Watched(SERIES[name].values, seen), (1, -1, -1, -1), name=False)
        )
    change(data, time="2005/2006", reference="2001")
    assert seen == {1, 5, 6}


def test_validate_takes_a_period(cli, tmp_path):
    run = runs.cf()
    run.rho[0] += 1
    run.to_netcdf(tmp_path / "in.nc")
    assert [cli("validate", tmp_path, "--time", x)[0] for x in ("0001-01", "0001-02")] == [1, 0]


def test_profiles_go_by_their_own_dates():
    p = np.array([5.0, 100, 500, 1000])
    water = {
        "TEMP": 20 - np.log(p) * [[2], [2.1], [2.2]],
        "PSAL": 35 + np.zeros((3, 4)),
        "PRES": np.tile(p, (3, 1)),
    }
    data = xr.Dataset({name: (("N_PROF", "N_LEVELS"), x) for name, x in water.items()})
    data["JULD"] = "N_PROF", [400.0, 10, 800], {"units": "days since 2000-01-01"}
    whole, found = change(data).steric_height.values, change(data, time="2001/2002")
    assert list(found.JULD) == [400, 800]
    np.testing.assert_allclose(found.steric_height, [0, whole[2] - whole[0]], atol=1e-12)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"time": "1993-2014"}, "give ISO dates"),
        ({"time": "2001-13"}, "give ISO dates"),
        ({"time": "2004/2002"}, "ends before it starts"),
        ({"time": "1990/1995"}, "its times run from 2000-07-02 to 2007-07-02"),
        ({"reference": "1990/1995"}, "no record within --reference"),
        ({"time": "2001", "reference": "1990"}, "no record within --reference"),
    ],
)
def test_impossible_periods_are_refused(options, words):
    with pytest.raises(pyeos.InputError, match=words):
        change(SERIES, **options)


def test_a_period_is_refused_if_the_times_are_no_dates():
    with pytest.raises(pyeos.InputError, match="and so no dates"):
        change(SERIES.assign_coords(time=np.arange(8.0)), time="2001")


@pytest.mark.parametrize("decoded", [False, True])
def test_bounds_still_weight_a_mean_after_where_has_broadcast_them(tmp_path, decoded):
    data = xr.decode_cf(with_bounds(SERIES)) if decoded else with_bounds(SERIES)
    inputs = [data.where(data.lon > LON[0])]
    if not decoded:  # xarray cannot write dates that are partly missing in this calendar
        inputs[0].to_netcdf(tmp_path / "in.nc")
        inputs.append(tmp_path)
    for given in inputs:
        found = change(given, reference="mean").steric_height.values
        assert_close(found[..., 1:], change_from_mean(SERIES, slice(None), np.diff(DAYS))[..., 1:])


def test_the_first_state_is_the_earliest():
    order = [3, 0, 2, 1]
    found = change(SERIES.isel(time=order)).steric_height.values
    assert_close(found, change(SERIES).steric_height.values[order])


@pytest.mark.parametrize(
    ("data", "reference", "warning"),
    [
        (with_bounds(SERIES).drop_vars("time_bnds"), "mean", "lacks the bounds"),
        (SERIES.isel(time=[0, 1, 1]), "mean", "a time more than once"),
        (with_bounds(SERIES), "1900/2020", "are only from 20"),
    ],
)
def test_a_doubtful_mean_state_warns(data, reference, warning):
    assert warning in computed(data, reference=reference)[1]


def test_a_lazy_mean_of_many_blocks_is_the_mean_of_all_records(monkeypatch):
    data = ocean(LAT[:3], LON[:4], times=27)
    expected = change_from_mean(data, slice(None))
    monkeypatch.setattr(tuning, "LAZY_BLOCK_CELLS", 50)
    assert_close(change(data, reference="mean").steric_height.values, expected)
