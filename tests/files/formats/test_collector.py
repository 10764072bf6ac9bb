"""A file that a user dropped unclosed is not closed while threads may be in the NetCDF library."""

import gc
import weakref

import netCDF4
import pytest

from pyeos._blocks.pool import open_pool


def provoke_a_full_collection():
    """Make many objects: Python collects fully once the old objects have grown by a quarter."""
    return [[] for _ in range(len(gc.get_objects()) // 2 + 200_000)]


@pytest.mark.parametrize("collected_generation", [None, 0, 1])
def test_a_dropped_file_is_closed_before_the_threads_or_after_them(tmp_path, collected_generation):
    gc.collect()
    file = netCDF4.Dataset(tmp_path / "a.nc", "w")
    file.createDimension("x", 1)  # This makes a cycle with the file, for only the collector to free
    if collected_generation is not None:
        gc.collect(collected_generation)
    dropped = weakref.ref(file)
    del file
    with open_pool(job=(), cells=0):
        was_open = dropped() is not None
        provoke_a_full_collection()
        assert (dropped() is not None) == was_open
    provoke_a_full_collection()
    assert dropped() is None


def test_passes_that_overlap_leave_the_collector_as_it_was():
    before = gc.get_threshold()
    first, second = open_pool(job=(), cells=0), open_pool(job=(), cells=0)
    first.__enter__()
    with second:
        first.__exit__(None, None, None)
    assert gc.get_threshold() == before
