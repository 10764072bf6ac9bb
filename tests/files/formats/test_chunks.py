"""Deflated variables that pyeos inflates itself hold what the NetCDF library reads."""

import zlib

import h5py
import netCDF4
import numpy as np
import pytest
import runs
from commands import refusal

import pyeos
from pyeos._core import tuning
from pyeos._files.formats import netcdf

SHAPE, CHUNK = (3, 7, 11), (2, 3, 4)
FILL = 99
DIMS = "time", "y", "x"
BOXES = np.s_[:, :, :], np.s_[0:2, 3:6, 4:8], np.s_[1:3, 2:7, 3:9], np.s_[2:3, 6:7, 10:11]


@pytest.fixture(autouse=True)
def read_by_library(monkeypatch):
    """Inflate even small chunks, and list the variables that the library is left to read."""
    names, read = [], netcdf._read_by_library
    monkeypatch.setattr(tuning, "MIN_INFLATED_CHUNK_CELLS", 1)
    monkeypatch.setattr(netcdf, "_read_by_library", lambda *x: names.append(x[1].name) or read(*x))
    return names


def write_deflated(path, name="a", dtype="f4", written=np.s_[:], **storage):
    """Write the part `written` of a variable, and return the numbers that the file holds."""
    values = (np.random.default_rng(0).random(SHAPE) * 120).astype(dtype)
    with netCDF4.Dataset(path, "w") as file:
        for dim, size in zip(DIMS, (None, *SHAPE[1:]), strict=True):
            file.createDimension(dim, size)
        file.createVariable("time", "f8", "time")[:] = range(SHAPE[0])
        storage = {"zlib": True, "chunksizes": CHUNK, "fill_value": FILL} | storage
        file.createVariable(name, dtype, DIMS, **storage)[written] = values[written]
    expected = np.full_like(values, FILL)
    expected[written] = values[written]
    return expected


def assert_boxes_read_as(path, expected, name="a", boxes=BOXES):
    data = netcdf.open_netcdf(path).entries[name].data
    for box in boxes:
        assert data[box].dtype.str[1:] == expected.dtype.str[1:]
        np.testing.assert_array_equal(data[box], expected[box])


@pytest.mark.parametrize("shuffle", [True, False])
@pytest.mark.parametrize("dtype", ["f4", "f8", "i2", "u1", "i8", ">f4", ">i2"])
def test_any_box_of_any_type_is_inflated_without_the_library(
    tmp_path, read_by_library, dtype, shuffle
):
    endian = "big" if ">" in dtype else "native"
    expected = write_deflated(
        path := tmp_path / "é.nc", dtype=dtype, shuffle=shuffle, endian=endian
    )
    assert_boxes_read_as(path, expected)
    assert not read_by_library


def test_a_variable_in_a_group_is_inflated_without_the_library(tmp_path, read_by_library):
    assert_boxes_read_as(path := tmp_path / "a.nc", write_deflated(path, "ocean/a"))
    assert not read_by_library


@pytest.mark.parametrize(
    "unusual_storage",
    [
        {"written": np.s_[:2]},  # Fewer records than the file has
        {"written": np.s_[:, :3]},  # Chunks that were never written
        {"fletcher32": True},
        {"written": np.s_[:0]},  # No values at all
    ],
)
def test_the_library_reads_what_is_unusual(tmp_path, read_by_library, unusual_storage):
    expected = write_deflated(path := tmp_path / "a.nc", **unusual_storage)
    entry = netcdf.open_netcdf(path).entries["a"]
    for box in BOXES:
        np.testing.assert_array_equal(
            entry.values(box), np.where(expected == FILL, np.nan, expected)[box]
        )
    assert read_by_library


@pytest.mark.parametrize("name", ["y", "ocean/y"])
@pytest.mark.parametrize("storage", [{}, {"fletcher32": True}, {"zlib": False}])
def test_a_variable_may_have_the_name_of_a_dimension(tmp_path, monkeypatch, name, storage):
    monkeypatch.setattr(netcdf, "_MOST_CELLS_THROUGH_CACHE", 0)
    assert_boxes_read_as(path := tmp_path / "a.nc", write_deflated(path, name, **storage), "y")


def test_a_box_may_be_empty_or_have_steps(tmp_path):
    boxes = np.s_[::2, :, 1::3], np.s_[1:1, :, :]
    assert_boxes_read_as(path := tmp_path / "a.nc", write_deflated(path), boxes=boxes)


def test_a_chunk_that_skipped_a_filter_is_read_correctly(tmp_path):
    expected = write_deflated(path := tmp_path / "a.nc", shuffle=True)
    with h5py.File(path, "r+") as file:
        unshuffled = zlib.compress(expected[:2, :3, :4].tobytes())
        file["a"].id.write_direct_chunk((0, 0, 0), unshuffled, filter_mask=1)
    assert_boxes_read_as(path, expected)


@pytest.mark.parametrize("fraction", [0.5, 0.999])
def test_a_damaged_chunk_is_an_error(cli, tmp_path, fraction):
    run = runs.cf()
    run.to_netcdf(path := tmp_path / "in.nc", encoding={name: {"zlib": True} for name in run})
    assert pyeos.validate(path).verdict == "match"
    with h5py.File(path) as file:
        chunk = file["CT"].id.get_chunk_info(0)
    content = bytearray(path.read_bytes())
    content[chunk.byte_offset + int(fraction * chunk.size)] ^= 4  # This flips one bit
    path.write_bytes(content)
    assert "in.nc: cannot be read as NetCDF" in refusal(cli, "validate", path)


def test_a_filter_that_the_library_lacks_is_not_called_damage(cli, tmp_path):
    runs.cf().to_netcdf(path := tmp_path / "in.nc")
    with h5py.File(path, "r+") as file:
        old = file["CT"]
        new = file.create_dataset("new", data=old[:], compression="lzf")
        new.attrs.update({key: old.attrs[key] for key in old.attrs if key != "DIMENSION_LIST"})
        del file["CT"]
        file.move("new", "CT")
    assert "write it again with zlib" in refusal(cli, "validate", path)
