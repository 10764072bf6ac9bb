"""Each private or undocumented name of another library that pyeos uses.

pyeos does without most of these when they are absent, so nothing else would show that one moved.
"""

import sys
from importlib import import_module

import dask
import dask.array as da
import h5py
import netCDF4
import numpy as np
import pytest
import xarray as xr


def test_xarray_guards_the_netcdf_library_with_this_lock(tmp_path):
    """pyeos takes it too. Without it, a thread of each could be in the library at once."""
    xr.Dataset({"a": ("x", [1.0])}).to_netcdf(tmp_path / "a.nc")
    lock = sys.modules["xarray.backends.netCDF4_"].NETCDF4_PYTHON_LOCK
    store = xr.backends.NetCDF4DataStore.open(tmp_path / "a.nc")
    try:
        with lock:
            assert not store.lock.acquire(blocking=False)
    finally:
        store.close()


def test_netcdf4_reads_a_box_undecoded_by_starts_counts_and_steps(tmp_path):
    """Without Variable._get, small variables are slower to read."""
    values = np.arange(35, dtype="i2").reshape(5, 7)
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("y", 5)
        file.createDimension("x", 7)
        variable = file.createVariable("a", "i2", ("y", "x"), fill_value=11)
        variable[:] = values
        variable.scale_factor = 0.5
        box = variable._get([1, 1], [1, 2], [1, 3])
    np.testing.assert_array_equal(box, values[1:2, 1::3], strict=True)


def test_xarray_says_whether_a_variable_is_in_memory(tmp_path):
    """A loaded variable keeps its file's chunk sizes, but has no chunks to inflate."""
    xr.Dataset({"a": ("x", [1.0])}).to_netcdf(tmp_path / "a.nc")
    with xr.open_dataset(tmp_path / "a.nc") as data:
        assert not data.a.variable._in_memory
        assert data.load().a.variable._in_memory


def test_a_dask_array_is_known_by_its_graph():
    """Without the attribute, lazy input would be computed at once."""
    assert hasattr(da.zeros(1), "dask")


def test_dask_keeps_its_settings_in_a_module_that_it_imports_itself():
    """pyeos looks among the loaded modules, so that it need not import dask to ask."""
    with dask.config.set(num_workers=3):
        assert sys.modules["dask.config"].get("num_workers", None) == 3


def test_distributed_says_that_there_is_no_client_by_a_value_error():
    """Without default_client, the user's cluster would stand idle."""
    with pytest.raises(ValueError, match="No clients"):
        import_module("distributed").default_client()


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("dask.base", "is_dask_collection"),
        ("dask.delayed", "delayed"),
        ("dask.highlevelgraph", "HighLevelGraph"),
        ("distributed", "warn"),
    ],
)
def test_a_function_is_in_the_module_that_pyeos_takes_it_from(module, name):
    assert callable(getattr(import_module(module), name))


def test_h5py_tells_an_absent_chunk_from_one_that_is_too_large(tmp_path):
    """If the two errors were alike, a chunk that was never written could pass for data."""
    with h5py.File(tmp_path / "a.h5", "w") as file:
        variable = file.create_dataset("a", (2,), "i1", chunks=(1,))
        variable[0] = 1
        with pytest.raises(ValueError, match="buffer"):
            variable.id.read_direct_chunk((0,), out=bytearray())
        with pytest.raises(RuntimeError):
            variable.id.read_direct_chunk((1,), out=bytearray())
