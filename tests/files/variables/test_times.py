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


def two_files(folder, first, second):
    for name, times, attrs in (("a", [0.5, 1.5], first), ("b", [2.5, 3.5], second)):
        WATER.assign_coords(time=("time", times, attrs)).to_netcdf(folder / f"{name}.nc")
    return folder


def test_months_since_two_origins(tmp_path):
    two_files(tmp_path, *({"units": f"months since {year}-01-01"} for year in (2000, 2010)))
    assert computed(tmp_path)[0].time.values.tolist() == [0.5, 1.5, 122.5, 123.5]


@pytest.mark.parametrize(
    "second",
    [
        {"units": "months since 2010-01-01"},
        {"units": "days since 2000-01-01", "calendar": "360_day"},
        {"units": "hours"},
    ],
)
def test_times_that_cannot_be_joined(tmp_path, second):
    with pytest.raises(pyeos.InputError, match=r"b\.nc has times in .* cannot be joined"):
        computed(two_files(tmp_path, {"units": "days since 2000-01-01"}, second))


def test_files_without_times_go_by_their_numbers(tmp_path):
    for k in (1, 2, 10):
        record = WATER.isel(time=[0]).drop_vars("time")
        record.assign(CT=record.CT.copy(data=record.CT + k)).to_netcdf(tmp_path / f"out_{k}.nc")
    state = pyeos.open_dataset(tmp_path)
    np.testing.assert_allclose((state.CT - state.CT[0]).max(RUN.CT.dims[1:]), [0, 1, 9])
