"""Which dimension is time, and how the times of several files are joined."""

import numpy as np
import pytest
import runs
from oceans import computed
from runs import codes

import pyeos

RUN = runs.cf()
WATER = RUN[["SA", "CT"]]


def test_time_is_known_by_its_units():
    run = RUN.rename(time="record")
    for name in ("SA", "CT", "rho"):
        run[name] = run[name].assign_attrs(cell_methods="record: mean")
    assert codes(pyeos.validate(run, eos=75)) == ["time_mean"]


def save_two_files(folder, first_attrs, second_attrs):
    """Write two files of two records each, whose times have these attributes."""
    for name, times, attrs in (("a", [0.5, 1.5], first_attrs), ("b", [2.5, 3.5], second_attrs)):
        WATER.assign_coords(time=("time", times, attrs)).to_netcdf(folder / f"{name}.nc")
    return folder


@pytest.mark.parametrize(
    ("step", "origins", "later_times"),
    [
        ("months", ("2000-01-01", "2010-01-01"), [122.5, 123.5]),
        ("months", ("2000-11-01", "2010-02-01"), [113.5, 114.5]),
        ("years", ("2000-01-01", "2010-04-01"), [12.75, 13.75]),
    ],
)
def test_months_or_years_since_two_origins_are_counted_from_the_first(
    tmp_path, step, origins, later_times
):
    save_two_files(tmp_path, *({"units": f"{step} since {origin}"} for origin in origins))
    assert computed(tmp_path)[0].time.values.tolist() == [0.5, 1.5, *later_times]


@pytest.mark.parametrize(
    "second_attrs",
    [
        {"units": "months since 2010-01-01"},
        {"units": "days since 2000-01-01", "calendar": "360_day"},
        {"units": "hours"},
    ],
)
def test_times_in_units_that_do_not_convert_are_refused(tmp_path, second_attrs):
    with pytest.raises(pyeos.InputError, match=r"b\.nc has times in .* cannot be joined"):
        computed(save_two_files(tmp_path, {"units": "days since 2000-01-01"}, second_attrs))


def test_files_without_times_go_by_their_numbers(tmp_path):
    for k in (1, 2, 10):
        record = WATER.isel(time=[0]).drop_vars("time")
        record.assign(CT=record.CT.copy(data=record.CT + k)).to_netcdf(tmp_path / f"out_{k}.nc")
    state = pyeos.open_dataset(tmp_path)
    np.testing.assert_allclose((state.CT - state.CT[0]).max(RUN.CT.dims[1:]), [0, 1, 9])
