"""What was never written to a file with filling off is missing, as it is with filling on."""

import h5py
import netCDF4
import numpy as np
import pytest
import runs
import xarray as xr
from oceans import computed

import pyeos
from pyeos._core import tuning
from pyeos._files.netcdf import open_netcdf

SIZES, CHUNK = {"time": 4, "y": 7, "x": 11}, (1, 3, 4)
VALUES = np.arange(4 * 7 * 11).reshape(4, 7, 11)
BOXES = np.s_[:, :, :], np.s_[1:4, 2:7, 3:9], np.s_[::2, 1::3, ::5], np.s_[3:4, 6:7, 10:11]


def assert_holds(path, expected):
    entry = open_netcdf(path).entries["a"]
    for box in BOXES:
        np.testing.assert_array_equal(entry.values(box), expected[box])


@pytest.mark.parametrize("zlib", [True, False])
@pytest.mark.parametrize("is_unlimited", [True, False])
@pytest.mark.parametrize(("dtype", "fill"), [("f4", None), ("f8", 1e20), ("i2", None), ("i2", -9)])
@pytest.mark.parametrize("parts", [[], [np.s_[:2]], [0, 3], [np.s_[:, 3:6], np.s_[2, 6:, 8:]]])
def test_chunks(tmp_path, monkeypatch, zlib, is_unlimited, dtype, fill, parts):
    monkeypatch.setattr(tuning, "INFLATED_CHUNK_CELLS", 1)
    expected = np.full(VALUES.shape, np.nan)
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.set_fill_off()
        for dim, size in SIZES.items():
            file.createDimension(dim, None if is_unlimited and dim == "time" else size)
        file.createVariable("time", "f8", "time")[:] = range(4)
        storage = {"zlib": zlib, "chunksizes": CHUNK, "fill_value": fill}
        variable = file.createVariable("a", dtype, tuple(SIZES), **storage)
        for part in parts:
            variable[part] = expected[part] = VALUES[part]
    assert_holds(tmp_path / "a.nc", expected)


@pytest.mark.parametrize("unlimited", [0, 1, 2])
def test_a_file_of_hdf5s_latest_format(tmp_path, unlimited):
    expected, largest = np.full(VALUES.shape, np.nan), list(VALUES.shape)
    largest[unlimited] = None
    with h5py.File(tmp_path / "a.nc", "w", libver=("v110", "v110")) as file:
        variable = file.create_dataset("a", VALUES.shape, "f4", chunks=CHUNK, maxshape=largest)
        for part in np.s_[1, 3:6], np.s_[2, 6:, 4:8]:
            variable[part] = expected[part] = VALUES[part]
    assert_holds(tmp_path / "a.nc", expected)


def test_variables_without_chunks_and_coordinates(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.set_fill_off()
        file.createDimension("x", 3)
        for name, dims in {"x": "x", "scalar": (), "one": (), "ones": "x"}.items():
            file.createVariable(name, "f8", dims)
        file["one"][...] = file["ones"][...] = 1
    source = open_netcdf(tmp_path / "a.nc")
    found = {name: entry.all_values().tolist() for name, entry in source.entries.items()}
    np.testing.assert_equal(found, {"x": [np.nan] * 3, "scalar": np.nan, "one": 1, "ones": [1] * 3})
    assert np.isnan(source.coords["x"]).all()


def test_a_record_that_a_model_never_wrote_is_a_gap(tmp_path):
    run = runs.cf(shape=(3, 4, 6, 10))
    run.drop_vars("CT").to_netcdf(path := tmp_path / "in.nc")
    with netCDF4.Dataset(path, "a") as file:
        storage = {"fill_value": False, "chunksizes": (1, 1, 6, 10)}
        variable = file.createVariable("CT", "f8", run.CT.dims, **storage)
        variable.setncatts(run.CT.attrs)
        variable[0], variable[2] = run.CT.values[::2]
    run.CT[1] = np.nan
    found, warned = computed(path, reference="first")
    xr.testing.assert_equal(found, computed(run, reference="first")[0])
    assert "gaps" in str(warned)
    assert pyeos.validate(path).verdict == "mismatch"
