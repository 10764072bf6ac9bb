"""Compressed chunks that are larger than a worker's memory."""

import re
import tracemalloc

import numpy as np
import pytest
import runs
import xarray as xr
from commands import refusal
from grids import ocean

import pyeos
from pyeos._blocks.block import BlockPlan
from pyeos._core import tuning
from pyeos._layered.plan import notices

WORKER_BYTES = 300_000_000  # The default memory of a worker
BUDGET = 2_000_000  # The bytes of that which are left for a block, in place of the usual 170 MB
FLAGS = "--surface", "--variables", "steric_height", "--workers", 1, "--overwrite"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Return a file of 280,000 cells at each time, with a level in each chunk."""
    data = ocean(np.linspace(-70, 70, 200), np.linspace(0, 358, 200), times=10)
    storage = {"zlib": True, "complevel": 1, "dtype": "f4", "chunksizes": (1, 1, 200, 200)}
    data.to_netcdf(tmp_path / "in.nc", encoding={"SA": storage, "CT": storage})
    monkeypatch.setattr(tuning, "WORKER_OVERHEAD_BYTES", WORKER_BYTES - BUDGET)
    monkeypatch.setattr(tuning, "PIECE_CELLS", 1)
    monkeypatch.setattr(tuning, "SAMPLE_BLOCK_CELLS", 1000)
    monkeypatch.delenv("PYEOS_WORKER_GB", raising=False)
    return tmp_path / "in.nc"


@pytest.mark.slow
@pytest.mark.parametrize("reference", ["standard", "first", "mean"])
def test_large_chunks_are_cut_to_fit_unless_there_is_more_memory(cli, run, monkeypatch, reference):
    words = "geopotential", run, "--reference", reference, *FLAGS, "-o"
    with monkeypatch.context() as patch:
        patch.setenv("PYEOS_WORKER_GB", "1")
        assert "decompressed" not in cli(*words, run.with_name("whole.out"))[2]
    tracemalloc.start()
    try:
        code, _, err = cli(*words, run.with_name("cut.out"))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert (code, "PYEOS_WORKER_GB" in err) == (0, True)
    assert peak < 2 * BUDGET  # The rest is a piece, a chunk and the description of the run
    whole, cut = (
        xr.load_dataset(run.with_name(x), engine="netcdf4") for x in ("whole.out", "cut.out")
    )
    np.testing.assert_array_equal(cut.steric_height, whole.steric_height)


@pytest.mark.parametrize("value", ["8GB", "0.1", "-1", "nan", "inf"])
def test_an_impossible_memory_is_refused(cli, cf_folder, monkeypatch, value):
    monkeypatch.setenv("PYEOS_WORKER_GB", value)
    assert f"PYEOS_WORKER_GB is '{value}'" in refusal(cli, "validate", cf_folder)


def test_the_memory_that_the_warning_names_is_enough(cli, run, monkeypatch):
    monkeypatch.setattr(notices, "_MANY_DECOMPRESSIONS", 2)
    words = "geopotential", run, "--time", "2000", *FLAGS, "-o", run.with_name("a.out")
    monkeypatch.setenv("PYEOS_WORKER_GB", re.search(r"\((\S+) for once", cli(*words)[2])[1])
    assert "decompressed" not in cli(*words)[2]


@pytest.mark.parametrize("function", [pyeos.open_dataset, pyeos.geopotential_dataset])
def test_python_warns_of_files_and_not_of_a_loaded_dataset(run, monkeypatch, recwarn, function):
    monkeypatch.setattr(tuning, "XARRAY_OVERHEAD_BYTES", 0)
    function(xr.load_dataset(run))
    assert not [x for x in recwarn if "decompressed" in str(x.message)]
    function(run)
    assert [x.filename for x in recwarn if "PYEOS_WORKER_GB" in str(x.message)] == [__file__]


# Chunks that hold a whole level, some rows of a level, and some columns of a level.
LEVEL, ROWS, COLUMNS = (1, 1, 200, 200), (1, 1, 10, 200), (1, 1, 200, 10)


@pytest.mark.parametrize(
    ("layouts", "options", "named"),
    [
        ([(ROWS, ROWS), (ROWS, ROWS)], {}, None),
        ([(ROWS, LEVEL), (ROWS, LEVEL)], {}, "of 'SA' are"),
        ([(ROWS, COLUMNS), (ROWS, COLUMNS)], {}, "of 'SA' are"),
        ([(ROWS, ROWS), (LEVEL, ROWS)], {}, "of 'CT' are"),
        ([(LEVEL, ROWS), (ROWS, ROWS)], {"time": "2001"}, None),
        ([(LEVEL, ROWS), (ROWS, ROWS)], {"time": "2001", "reference": "2000"}, "of 'CT' are"),
    ],
)
def test_the_chunks_of_each_file_and_variable_in_use_count(
    run, monkeypatch, recwarn, layouts, options, named
):
    monkeypatch.setattr(tuning, "XARRAY_OVERHEAD_BYTES", 0)
    data, paths = xr.load_dataset(run).drop_encoding(), [run.with_name(x) for x in ("a.nc", "b.nc")]
    for k, (path, chunks) in enumerate(zip(paths, layouts, strict=True)):
        year = data.isel(time=[k]).assign_coords(time=[np.datetime64(f"200{k}-06-01", "ns")])
        storage = [{"zlib": True, "dtype": "f4", "chunksizes": x} for x in chunks]
        year.to_netcdf(path, encoding=dict(zip(("CT", "SA"), storage, strict=True)))

    def warned():
        recwarn.clear()
        pyeos.geopotential_dataset(paths, variables="steric_height", surface=True, **options)
        return "".join(str(x.message) for x in recwarn if "decompressed" in str(x.message))

    text = warned()
    assert named in text if named else not text
    if named:
        monkeypatch.setenv("PYEOS_WORKER_GB", re.search(r"\((\S+) for once", text)[1])
        monkeypatch.setattr(notices, "_MANY_DECOMPRESSIONS", 2)
        assert not warned()


@pytest.mark.slow
@pytest.mark.parametrize("second", [{}, {"_FillValue": 1e20}], ids=["alike", "unlike"])
def test_blocks_that_span_times_and_files_fit(cli, tmp_path, monkeypatch, second):
    budget, data = 10_000_000, runs.cf(shape=(10, 8, 120, 160))
    storage = {"zlib": True, "complevel": 1, "dtype": "f4", "chunksizes": (5, 1, 120, 160)}
    for k, (span, more) in enumerate([(slice(7), {}), (slice(7, None), second)]):
        chunks = {"chunksizes": (min(5, len(data.time[span])), 1, 120, 160)}
        encoding = dict.fromkeys(["SA", "CT", "rho"], storage | more | chunks)
        data.isel(time=span).to_netcdf(tmp_path / f"in_{k}.nc", encoding=encoding)
    monkeypatch.setattr(tuning, "WORKER_OVERHEAD_BYTES", WORKER_BYTES - budget)
    monkeypatch.setattr(tuning, "PIECE_CELLS", 1)
    monkeypatch.setattr(tuning, "SAMPLE_BLOCK_CELLS", 1000)
    monkeypatch.delenv("PYEOS_WORKER_GB", raising=False)
    peaks, read = [], BlockPlan.read

    def measured(*arguments):
        tracemalloc.start()
        try:
            return read(*arguments)
        finally:
            peaks.append(tracemalloc.get_traced_memory()[1])
            tracemalloc.stop()

    monkeypatch.setattr(BlockPlan, "read", measured)
    assert cli("validate", tmp_path, "--workers", 1)[0] == 0
    assert budget / 4 < max(peaks) < budget
