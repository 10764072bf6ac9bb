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
DIMS = "time", "y", "x"
BOXES = np.s_[:, :, :], np.s_[0:2, 3:6, 4:8], np.s_[1:3, 2:7, 3:9], np.s_[2:3, 6:7, 10:11]


@pytest.fixture(autouse=True)
def by_library(monkeypatch):
    """Inflate even small chunks, and return the variables that the library is left to read."""
    names, read = [], netcdf._by_library
    monkeypatch.setattr(tuning, "INFLATED_CHUNK_CELLS", 1)
    monkeypatch.setattr(netcdf, "_by_library", lambda *x: names.append(x[1].name) or read(*x))
    return names


def write(path, name="a", dtype="f4", written=np.s_[:], **storage):
    values = (np.random.default_rng(0).random(SHAPE) * 120).astype(dtype)
    with netCDF4.Dataset(path, "w") as file:
        for dim, size in zip(DIMS, (None, *SHAPE[1:]), strict=True):
            file.createDimension(dim, size)
        file.createVariable("time", "f8", "time")[:] = range(SHAPE[0])
        storage = {"zlib": True, "chunksizes": CHUNK, "fill_value": 99} | storage
        file.createVariable(name, dtype, DIMS, **storage)[written] = values[written]
    expected = np.full_like(values, 99)
    expected[written] = values[written]
    return expected


def assert_holds(path, expected, name="a", boxes=BOXES):
    data = netcdf.open_netcdf(path).entries[name].data
    for box in boxes:
        assert data[box].dtype.str[1:] == expected.dtype.str[1:]
        np.testing.assert_array_equal(data[box], expected[box])


@pytest.mark.parametrize("shuffle", [True, False])
@pytest.mark.parametrize("dtype", ["f4", "f8", "i2", "u1", "i8", ">f4", ">i2"])
def test_any_box_of_any_type(tmp_path, by_library, dtype, shuffle):
    endian = "big" if ">" in dtype else "native"
    expected = write(path := tmp_path / "é.nc", dtype=dtype, shuffle=shuffle, endian=endian)
    assert_holds(path, expected)
    assert not by_library


def test_a_variable_in_a_group(tmp_path, by_library):
    assert_holds(path := tmp_path / "a.nc", write(path, "ocean/a"))
    assert not by_library


@pytest.mark.parametrize(
    "unusual",
    [
        {"written": np.s_[:2]},  # Fewer records than the file has
        {"written": np.s_[:, :3]},  # Chunks that were never written
        {"fletcher32": True},
        {"written": np.s_[:0]},
    ],
)
def test_the_library_reads_what_is_unusual(tmp_path, by_library, unusual):
    expected = write(path := tmp_path / "a.nc", **unusual)
    entry = netcdf.open_netcdf(path).entries["a"]
    for box in BOXES:
        np.testing.assert_array_equal(
            entry.values(box), np.where(expected == 99, np.nan, expected)[box]
        )
    assert by_library


@pytest.mark.parametrize("name", ["y", "ocean/y"])
@pytest.mark.parametrize("storage", [{}, {"fletcher32": True}, {"zlib": False}])
def test_a_variable_with_the_name_of_a_dimension(tmp_path, monkeypatch, name, storage):
    monkeypatch.setattr(netcdf, "_FEW_CELLS", 0)
    assert_holds(path := tmp_path / "a.nc", write(path, name, **storage), "y")


def test_boxes_that_are_empty_or_have_steps(tmp_path):
    boxes = np.s_[::2, :, 1::3], np.s_[1:1, :, :]
    assert_holds(path := tmp_path / "a.nc", write(path), boxes=boxes)


def test_a_chunk_that_skipped_a_filter(tmp_path):
    expected = write(path := tmp_path / "a.nc", shuffle=True)
    with h5py.File(path, "r+") as file:
        unshuffled = zlib.compress(expected[:2, :3, :4].tobytes())
        file["a"].id.write_direct_chunk((0, 0, 0), unshuffled, filter_mask=1)
    assert_holds(path, expected)


@pytest.mark.parametrize("where", [0.5, 0.999])
def test_a_damaged_chunk_is_an_error(cli, tmp_path, where):
    run = runs.cf()
    run.to_netcdf(path := tmp_path / "in.nc", encoding={name: {"zlib": True} for name in run})
    assert pyeos.validate(path).verdict == "match"
    with h5py.File(path) as file:
        chunk = file["CT"].id.get_chunk_info(0)
    content = bytearray(path.read_bytes())
    content[chunk.byte_offset + int(where * chunk.size)] ^= 4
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
