"""--workers: the same bits from one worker, from threads and from processes."""

import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading

import dask
import pytest
import runs
import xarray as xr
from densities import rho48
from grids import LAT, LON, ocean

import pyeos
from pyeos._blocks import pool
from pyeos._blocks.processes import Processes
from pyeos._core import tuning

SURFACE = "--surface", "--variables", "steric_height,thermosteric_height"
# This program uses processes, and waits after it submits a task, so that a test can signal it.
WITH_PROCESSES = """
import signal, sys
from pyeos._core import tuning
from pyeos._blocks.processes import Processes
from pyeos._cli import main

def slowly(*call, submit=Processes.submit):
    future = submit(*call)
    print("started", flush=True)
    sys.stdin.readline()
    return future

Processes.submit, tuning.MIN_CELLS_FOR_PROCESSES, tuning.WRITE_BLOCK_CELLS = slowly, 0, 500
signal.signal(signal.SIGINT, signal.default_int_handler)  # A job in the background ignores it
signal.signal(signal.SIGHUP, signal.SIG_DFL)  # And one under nohup ignores this
sys.exit(main())
"""


@pytest.fixture
def submitted(monkeypatch, tmp_path):
    """Give the list of calls that are sent to processes, and cut each run into many blocks."""
    calls, submit = [], Processes.submit
    monkeypatch.setattr(Processes, "submit", lambda *x: calls.append(x) or submit(*x))
    for name in ("WRITE_BLOCK_CELLS", "VALIDATE_BLOCK_CELLS"):
        monkeypatch.setattr(tuning, name, 600)
    (tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    monkeypatch.chdir(tmp_path)
    return calls


@pytest.mark.slow
@pytest.mark.parametrize(("name", "flags"), [("nc", SURFACE), ("zarr", [])])
def test_steric_change_has_the_same_bits(cli, submitted, monkeypatch, name, flags):
    ocean(LAT, LON, times=19).to_netcdf("in.nc")
    results = []
    # These are one worker, three threads, and two processes.
    for workers, cells_for_processes in ((1, 0), (3, 10**9), (2, 0)):
        assert not submitted
        monkeypatch.setattr(tuning, "MIN_CELLS_FOR_PROCESSES", cells_for_processes)
        out, more = f"{len(results)}.{name}", ("--reference", "mean", "--workers", workers)
        assert cli("geopotential", "in.nc", "-o", out, *more, *flags)[0] == 0
        results.append(xr.load_dataset(out))
    assert submitted
    for other in results[1:]:
        xr.testing.assert_equal(other, results[0])
    assert (os.listdir("temporary"), multiprocessing.active_children()) == ([], [])


@pytest.mark.slow
def test_processes_give_the_same_report_and_the_same_error(cli, submitted, monkeypatch):
    runs.cf(rho48, shape=(6, 8, 30, 40)).to_netcdf("in.nc")
    monkeypatch.setattr(tuning, "MIN_CELLS_FOR_PROCESSES", 0)
    for flags in (["--eos", "teos75", "--json"], ["--temperature-units", "K"]):
        one, two = (cli("validate", "in.nc", *flags, "--workers", n) for n in (1, 2))
        assert one == two
    assert submitted


@pytest.mark.slow
def test_all_processes_start_at_once_with_one_blas_thread(monkeypatch):
    name = "OPENBLAS_NUM_THREADS"
    monkeypatch.delenv(name, raising=False)
    with pool.as_command(3), pool.open_pool((), tuning.MIN_CELLS_FOR_PROCESSES) as workers:
        assert len(multiprocessing.active_children()) == 3
        assert list(workers.in_order([(0, (os.getenv, name))])) == [(0, "1")]
    assert name not in os.environ


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP])
def test_the_terminals_signals_stop_the_workers_quietly(tmp_path, number):
    ocean(LAT, LON).to_netcdf(tmp_path / "in.nc")
    flags = "geopotential", "in.nc", "-o", "out.zarr", "--workers", "2"
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-c", WITH_PROCESSES, *flags]
    with subprocess.Popen(command, cwd=tmp_path, text=True, process_group=0, **pipes) as child:
        assert child.stdout.readline() == "started\n"
        os.killpg(child.pid, number)
        err = child.communicate(timeout=120)[1]
    assert (child.returncode, os.listdir(tmp_path)) == (130, ["in.nc"])
    assert (err.splitlines()[-1], "Traceback" in err) == ("pyeos: interrupted", False)


@pytest.mark.parametrize("flags", [["--workers", 0], ["--workers", 2, "--scheduler", "x"]])
def test_an_impossible_choice_of_workers_is_refused(cli, flags):
    code, _, err = cli("validate", "in.nc", *flags)
    assert (code, "--workers" in err) == (2, True)


def test_dasks_settings_count_in_python_and_not_in_a_command():
    with dask.config.set(num_workers=5):
        with pool.open_pool((), 1) as workers:
            assert workers.size == 5
        with pool.as_command(3), pool.open_pool((), 1) as workers:
            assert workers.size == 3


def test_the_users_dask_scheduler_does_the_work():
    graphs, run = [], runs.cf()
    with dask.config.set(scheduler=lambda *x, **_: graphs.append(x) or dask.get(*x)):
        assert pyeos.validate(run).verdict == "match"
    assert graphs


def test_a_long_task_stops_when_another_fails():
    started, ended = threading.Event(), []

    def endless(_):
        started.set()
        try:
            while True:
                pool.stop_if_asked()
        finally:
            ended.append(True)

    def failing(_):
        started.wait()
        raise pyeos.InputError("bad")

    tasks = enumerate([(failing, []), (endless, [])])
    with pytest.raises(pyeos.InputError), pool.as_command(2), pool.open_pool((), 1) as workers:
        list(workers.in_order(tasks))
    assert ended
