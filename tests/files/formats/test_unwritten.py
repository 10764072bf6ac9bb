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
from pyeos._files.formats.netcdf import open_netcdf

SIZES, CHUNK = {"time": 4, "y": 7, "x": 11}, (1, 3, 4)
VALUES = np.arange(4 * 7 * 11).reshape(4, 7, 11)
BOXES = np.s_[:, :, :], np.s_[1:4, 2:7, 3:9], np.s_[::2, 1::3, ::5], np.s_[3:4, 6:7, 10:11]


def assert_boxes_read_as(path, expected):
    entry = open_netcdf(path).entries["a"]
    for box in BOXES:
        np.testing.assert_array_equal(entry.values(box), expected[box])


def write_parts(
    path, parts, *, unlimited=(), is_filled=False, name="a", dtype="f4", attrs=(), **storage
):
    """Write some parts of VALUES, and return the values that pyeos should read."""
    expected = np.full(VALUES.shape, np.nan)
    values = VALUES % 250 if "1" in dtype else VALUES  # The values must fit a type of one byte
    with netCDF4.Dataset(path, "w") as file:
        if not is_filled:
            file.set_fill_off()
        for dim, size in SIZES.items():
            file.createDimension(dim, None if dim in unlimited else size)
            file.createVariable(dim, "f8", dim)[:] = range(size)
        variable = file.createVariable(name, dtype, tuple(SIZES), chunksizes=CHUNK, **storage)
        variable.setncatts(dict(attrs))
        variable.set_auto_maskandscale(False)
        for part in parts:
            variable[part] = values[part].astype(dtype)
            expected[part] = values[part] if attrs else values[part].astype(dtype)
    return expected


WRITTEN_PARTS = [], [np.s_[:2]], [0, 3], [np.s_[:, 3:6], np.s_[2, 6:7, 8:11]], [np.s_[:, :, :8]]


@pytest.mark.parametrize("zlib", [True, False])
@pytest.mark.parametrize("is_filled", [True, False])
@pytest.mark.parametrize("unlimited", [[], ["time"], ["y"], ["time", "x"]])
def test_unwritten_parts_are_missing_in_any_layout(
    tmp_path, monkeypatch, zlib, is_filled, unlimited
):
    monkeypatch.setattr(tuning, "MIN_INFLATED_CHUNK_CELLS", 1)
    for k, parts in enumerate(WRITTEN_PARTS):
        path = tmp_path / f"{k}.nc"
        assert_boxes_read_as(
            path, write_parts(path, parts, unlimited=unlimited, is_filled=is_filled, zlib=zlib)
        )


@pytest.mark.parametrize("is_filled", [True, False])
@pytest.mark.parametrize(
    "kind",
    [
        *({"dtype": dtype} for dtype in ("f8", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8")),
        {"dtype": "f4", "fill_value": 1e20},
        {"dtype": "i2", "fill_value": -9},
        {"dtype": ">i2", "endian": "big"},
        {"dtype": "i1", "attrs": {"_Unsigned": "true"}},
        {"name": "ocean/inner/a"},
    ],
    ids=str,
)
def test_unwritten_parts_are_missing_in_any_kind_of_variable(tmp_path, is_filled, kind):
    for k, parts in enumerate(WRITTEN_PARTS):
        path = tmp_path / f"{k}.nc"
        assert_boxes_read_as(
            path, write_parts(path, parts, unlimited=["time"], is_filled=is_filled, **kind)
        )


@pytest.mark.skipif(not hasattr(netCDF4.Variable, "get_fill_value"), reason="netCDF4 is too old")
def test_a_file_with_filling_on_needs_no_h5py(tmp_path, monkeypatch):
    expected = write_parts(tmp_path / "a.nc", [0, 2], unlimited=["time"], is_filled=True)
    monkeypatch.delattr(h5py, "File")
    assert_boxes_read_as(tmp_path / "a.nc", expected)


@pytest.mark.parametrize("unlimited", [0, 1, 2])
def test_unwritten_chunks_are_missing_in_hdf5s_latest_format(tmp_path, unlimited):
    expected, max_shape = np.full(VALUES.shape, np.nan), list(VALUES.shape)
    max_shape[unlimited] = None
    with h5py.File(tmp_path / "a.nc", "w", libver=("v110", "v110")) as file:
        storage = {"chunks": CHUNK, "maxshape": max_shape, "fillvalue": 5}
        variable = file.create_dataset("a", VALUES.shape, "f4", **storage)
        for part in np.s_[1, 3:6], np.s_[2, 6:, 4:8]:
            variable[part] = expected[part] = VALUES[part]
    assert_boxes_read_as(tmp_path / "a.nc", expected)


def test_unwritten_coordinates_and_unchunked_variables_are_missing(tmp_path):
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.set_fill_off()
        file.createDimension("x", 3)
        for name, dims in {"x": "x", "scalar": (), "one": (), "ones": "x"}.items():
            file.createVariable(name, "f8", dims)
        file["one"][...] = file["ones"][...] = 1
    source = open_netcdf(tmp_path / "a.nc")
    actual = {name: entry.all_values().tolist() for name, entry in source.entries.items()}
    np.testing.assert_equal(
        actual, {"x": [np.nan] * 3, "scalar": np.nan, "one": 1, "ones": [1] * 3}
    )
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
    actual, warning_text = computed(path, reference="first")
    xr.testing.assert_equal(actual, computed(run, reference="first")[0])
    assert "gaps" in str(warning_text)
    assert pyeos.validate(path).verdict == "mismatch"


@pytest.mark.parametrize("dtype", ["f8", "i8"])
def test_an_unwritten_time_is_refused_and_unwritten_bounds_give_a_warning(tmp_path, dtype):
    run = runs.cf(shape=(3, 4, 6, 10)).drop_vars("time")
    for name in ("time", "time_bnds"):
        run.to_netcdf(path := tmp_path / f"{name}.nc")
        with netCDF4.Dataset(path, "a") as file:
            file.createDimension("ends", 2)
            time = file.createVariable("time", dtype, "time")
            time.setncatts({"units": "days since 2000-01-01", "bounds": "time_bnds"})
            file.createVariable("time_bnds", dtype, ("time", "ends"))
            for key, values in {
                "time": [5, 20, 60],
                "time_bnds": [[0, 10], [10, 30], [30, 90]],
            }.items():
                count = 2 if key == name else 3
                file[key][:count] = values[:count]
    assert "lacks the bounds of some" in str(
        computed(tmp_path / "time_bnds.nc", reference="mean")[1]
    )
    with pytest.raises(pyeos.InputError, match="a record whose 'time' is missing"):
        computed(tmp_path / "time.nc", reference="first")
    assert computed(tmp_path / "time.nc", time="2000-01")[0].sizes["time"] == 2
