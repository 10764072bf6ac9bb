"""--workers: the same bits from one worker, from threads and from processes."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import tempfile

import pytest
import runs
import xarray as xr
from densities import rho48
from grids import LAT, LON, ocean

from pyeos._core import tuning
from pyeos._ocean import processes
from pyeos._ocean.block import StaticCache

WITH_PROCESSES = """
import signal, sys
from pyeos._core import tuning
from pyeos._ocean import processes
from pyeos._cli import main

def slowly(self, *call, submit=processes.Processes.submit):
    future = submit(self, *call)
    print("started", flush=True)
    sys.stdin.readline()
    return future

processes.Processes.submit, tuning.PROCESS_CELLS, tuning.WRITE_BLOCK_CELLS = slowly, 0, 500
signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it
sys.exit(main())
"""


@pytest.fixture
def submitted(monkeypatch, tmp_path):
    """Return the calls that processes get, in a run of many blocks."""
    calls, submit = [], processes.Processes.submit
    monkeypatch.setattr(processes.Processes, "submit", lambda *x: calls.append(x) or submit(*x))
    for name in ("WRITE_BLOCK_CELLS", "VALIDATE_BLOCK_CELLS"):
        monkeypatch.setattr(tuning, name, 600)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.chdir(tmp_path)
    return calls


@pytest.mark.slow
@pytest.mark.parametrize(("name", "flags"), [("nc", ["--surface"]), ("zarr", [])])
def test_steric_change_has_the_same_bits(cli, submitted, monkeypatch, name, flags):
    ocean(LAT, LON, times=19).to_netcdf("in.nc")
    results = []
    for workers, cells in ((1, 0), (3, 10**9), (2, 0)):
        assert not submitted
        monkeypatch.setattr(tuning, "PROCESS_CELLS", cells)
        more = "--reference", "mean", "--workers", workers, *flags
        assert cli("geopotential", "in.nc", "-o", f"{workers}.{name}", *more)[0] == 0
        results.append(xr.load_dataset(f"{workers}.{name}"))
    assert submitted
    for other in results[1:]:
        xr.testing.assert_equal(other, results[0])
    assert (os.listdir("temporary"), multiprocessing.active_children()) == ([], [])


@pytest.mark.slow
def test_processes_give_the_same_report_and_the_same_error(cli, submitted, monkeypatch):
    runs.cf(rho48, shape=(6, 8, 30, 40)).to_netcdf("in.nc")
    monkeypatch.setattr(tuning, "PROCESS_CELLS", 0)
    for flags in (["--eos", "teos75", "--json"], ["--temperature-units", "K"]):
        one, two = (cli("validate", "in.nc", *flags, "--workers", n) for n in (1, 2))
        assert one == two
    assert submitted


@pytest.mark.slow
def test_a_killed_worker_is_an_error(cli, submitted, monkeypatch):
    ocean(LAT, LON).to_netcdf("in.nc")
    submit = processes.Processes.submit
    monkeypatch.setattr(processes.Processes, "submit", lambda x, *_: submit(x, os._exit, 1))
    monkeypatch.setattr(tuning, "PROCESS_CELLS", 0)
    code, _, err = cli("geopotential", "in.nc", "-o", "out.nc", "--surface", "--workers", 2)
    assert (code, "was killed" in err, sorted(os.listdir())) == (2, True, ["in.nc", "temporary"])


@pytest.mark.slow
def test_ctrl_c_stops_the_workers_quietly(tmp_path):
    ocean(LAT, LON).to_netcdf(tmp_path / "in.nc")
    flags = "geopotential", "in.nc", "-o", "out.zarr", "--workers", "2"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-c", WITH_PROCESSES, *flags]
    with subprocess.Popen(command, cwd=tmp_path, text=True, process_group=0, **pipes) as child:
        assert child.stdout.readline() == "started\n"
        os.killpg(child.pid, signal.SIGINT)
        err = child.communicate(timeout=120)[1]
    assert (child.returncode, os.listdir(tmp_path)) == (130, ["in.nc"])
    assert (err.splitlines()[-1], "KeyboardInterrupt" in err) == ("pyeos: interrupted", False)


@pytest.mark.parametrize("flags", [["--workers", 0], ["--workers", 2, "--scheduler", "x"]])
def test_impossible_workers(cli, flags):
    code, _, err = cli("validate", "in.nc", *flags)
    assert (code, "--workers" in err) == (2, True)


def test_a_process_keeps_its_cache_between_blocks():
    sent, key = pickle.dumps(StaticCache()), ("atlas", "footprint")
    pickle.loads(sent).keep(key, 35, 8)
    assert pickle.loads(sent).get(key) == 35
    assert pickle.loads(pickle.dumps(StaticCache())).get(key) is None


def test_a_large_footprint_displaces_others_and_not_itself():
    cache, keys = StaticCache(), [("atlas", "west"), ("atlas", "east"), ("layers", "east")]
    for key in keys:
        cache.keep(key, 35, int(0.6 * tuning.STATIC_CACHE_BYTES))
    assert [cache.get(key) for key in keys] == [None, 35, 35]
