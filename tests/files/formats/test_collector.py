"""A file that a user dropped unclosed is not closed while threads may be in the NetCDF library."""

import gc
import weakref

import netCDF4
import pytest

from pyeos._blocks.pool import open_pool


def provoke_a_full_collection():
    """It comes when the number of old objects has grown by a quarter."""
    return [[] for _ in range(len(gc.get_objects()) // 2 + 200_000)]


@pytest.mark.parametrize("age", [None, 0, 1])
def test_a_dropped_file_is_closed_before_the_threads_or_after_them(tmp_path, age):
    gc.collect()
    file = netCDF4.Dataset(tmp_path / "a.nc", "w")
    file.createDimension("x", 1)  # It refers to the file, so that only the collector frees them
    if age is not None:
        gc.collect(age)
    dropped = weakref.ref(file)
    del file
    with open_pool((), 0):
        was_open = dropped() is not None
        provoke_a_full_collection()
        assert (dropped() is not None) == was_open
    provoke_a_full_collection()
    assert dropped() is None


def test_passes_that_overlap_leave_the_collector_as_it_was():
    before, first, second = gc.get_threshold(), open_pool((), 0), open_pool((), 0)
    first.__enter__()
    with second:
        first.__exit__(None, None, None)
    assert gc.get_threshold() == before
