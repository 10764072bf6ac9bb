"""The spellings of a time's units and calendar, and the marks of a mean."""

import datetime

import numpy as np
import pytest
import runs
import xarray as xr
from grids import LAT, LON, ocean
from oceans import computed
from writers import mom6

import pyeos

SERIES = ocean(LAT[:3], LON[:4])
DAYS = np.array([15.0, 45, 75])  # Only the second is in February.


def in_february(times, **attrs):
    data = SERIES.assign_coords(time=("time", times, attrs))
    return computed(data, variables="steric_height", time="2000-02")[0].time


@pytest.mark.parametrize(
    ("units", "steps_per_day", "usual"),
    [
        ("seconds SINCE 2000-01-01", 86400, "seconds since 2000-01-01"),
        ("Hrs  after 2000-1-1 0:0:0", 24, "hours since 2000-1-1 0:0:0"),
        ("d @ 20000101T000000Z", 1, "days since 2000-01-01 00:00:00"),
        ("day from 01-JAN-2000 00:00:00", 1, "days since 2000-01-01 00:00:00"),
        ("days since 2000-01-01_00:00:00", 1, "days since 2000-01-01 00:00:00"),
        ("days since 2000/01/01", 1, "days since 2000-01-01"),
        ("days since 2000", 1, "days since 2000-01-01"),
        ("weeks since 2000-01-01", 1 / 7, "weeks since 2000-01-01"),
        ("ns since 2000-01-01T00:00:00Z", 86400e9, "nanoseconds since 2000-01-01T00:00:00Z"),
        ("Month since 2000-01", 1 / 30, "months since 2000-01-01"),
    ],
)
def test_units_of_time_in_any_spelling_give_dates(units, steps_per_day, usual):
    time = in_february(DAYS * steps_per_day, units=units)
    assert (time.values.tolist(), time.units) == ([45 * steps_per_day], usual)


@pytest.mark.parametrize(
    ("attrs", "usual"),
    [
        ({"calendar": "gregorian_proleptic"}, "proleptic_gregorian"),
        ({"calendar": "proleptic_julian"}, "julian"),
        ({"calendar": "UTC"}, "standard"),
        ({"calendar": "365_days"}, "365_day"),
        ({"calendar": "360d"}, "360_day"),
        ({"calendar": ""}, "standard"),
        ({"calendar_type": "THIRTY_DAY_MONTHS"}, "360_day"),
        ({"calendar_type": "GREGORIAN", "calendar": "gregorian"}, "proleptic_gregorian"),
        ({"calendar": "gregorian"}, "gregorian"),
    ],
)
def test_calendars_get_the_names_of_cf(attrs, usual):
    time = in_february(DAYS, units="days since 2000-01-01", **attrs)
    assert (time.values.tolist(), time.calendar) == ([45], usual)


def test_the_gregorian_calendar_of_mom6_is_proleptic(tmp_path):
    mom6.write(tmp_path)
    run = xr.load_dataset(tmp_path / "ocean_snap.nc", decode_times=False)
    start = (datetime.date(1993, 1, 1) - datetime.date(1, 1, 1)).days
    attrs = run.time.attrs | {"calendar": "gregorian"}
    run = run.assign_coords(time=("time", start + 0.5 + np.arange(run.time.size), attrs))
    run.to_netcdf(tmp_path / "ocean_snap.nc")
    assert computed(tmp_path, time="1993-01-01")[0].time.values.tolist() == [start + 0.5]


@pytest.mark.parametrize(
    ("of_time", "of_file", "of_fields", "is_mean"),
    [
        ({"long_name": "center time of averaging period"}, {}, {}, True),
        ({"climatology": "time_bnds"}, {}, {}, True),
        ({}, {"time_coverage_duration": "P1M"}, {}, True),
        ({}, {"time_coverage_duration": "P1M"}, {"cell_methods": "time: point"}, False),
        ({"long_name": "time after the averaging period"}, {}, {}, False),
        ({}, {}, {}, False),
    ],
)
def test_a_mean_may_be_marked_by_its_time(of_time, of_file, of_fields, is_mean):
    run = runs.cf().assign_attrs(of_file)
    run = run.assign_coords(time=run.time.assign_attrs(of_time, bounds="time_bnds"))
    run["time_bnds"] = ("time", "nv"), run.time.values[:, None] + np.array([-0.1, 0.1])
    for name in ("SA", "CT", "rho"):
        run[name] = run[name].assign_attrs(of_fields)
    assert ("time_mean" in runs.codes(pyeos.validate(run, eos=75))) == is_mean
