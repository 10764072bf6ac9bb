"""The same results from a cluster of two processes on loopback, even if one is killed."""

import json
import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import cloudpickle
import numpy as np
import pytest
import runs
import xarray as xr
from densities import rho48
from distributed import Client, LocalCluster

import pyeos
from pyeos._blocks.planning import JobPlanner
from pyeos._core import tuning

pytestmark = pytest.mark.slow

RUN = runs.cf()


@pytest.fixture(scope="module")
def cluster():
    with LocalCluster(
        host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address="127.0.0.1:0"
    ) as cluster:
        yield cluster


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(tuning, "VALIDATE_BLOCK_CELLS", 2000)
    # The workers are in another folder, so pyeos must not send them a relative path.
    monkeypatch.chdir(tmp_path)
    runs.cf(rho48, shape=(6, 8, 30, 40)).to_netcdf("ocean.nc")
    return Path()


def tasks_run(cluster):
    return cluster.scheduler.n_tasks


def test_the_commands_join_a_cluster(cli, cluster, folder):
    on_cluster = "--scheduler", cluster.scheduler_address
    validate = "validate", folder, "--eos", "teos75", "--json"
    local = cli(*validate)
    tasks_before = tasks_run(cluster)
    assert cli(*validate, *on_cluster) == local
    assert tasks_run(cluster) > tasks_before + 50  # The blocks ran there, and not here.
    assert json.loads(local[1])["findings"][0]["code"] == "other_fit"

    assert cli("geopotential", folder, "-o", "local.out")[0] == 0
    assert cli("geopotential", folder, "-o", "remote.out", *on_cluster)[0] == 0
    xr.testing.assert_identical(
        *(xr.load_dataset(f"{x}.out", engine="netcdf4") for x in ("local", "remote"))
    )


def test_the_workers_write_a_store_themselves(cli, cluster, folder):
    flags = "--reference", "mean", "--scheduler", cluster.scheduler_address
    assert cli("geopotential", folder / "ocean.nc", "-o", "out.zarr", *flags)[0] == 0
    written = xr.load_dataset("out.zarr", engine="zarr", decode_times=False)
    expected = pyeos.geopotential_dataset("ocean.nc", reference="mean").load()
    xr.testing.assert_allclose(written, expected, rtol=0, atol=1e-11)


@pytest.mark.parametrize("chunks", [None, (1, 1, 30, 40)], ids=["plain", "shared chunks"])
def test_a_reference_stays_on_the_cluster(cli, cluster, folder, monkeypatch, chunks):
    encoding = {name: {"zlib": True, "chunksizes": chunks} for name in ("SA", "CT") if chunks}
    runs.cf(shape=(12, 8, 30, 40)).to_netcdf("in.nc", encoding=encoding)
    for name in ("MAX_BLOCK_BYTES", "WRITE_BLOCK_CELLS", "LAZY_BLOCK_CELLS"):
        monkeypatch.setattr(tuning, name, 100_000 if "BYTES" in name else 2400)
    monkeypatch.setattr(tuning, "MAX_WHOLE_VARIABLE_BYTES", 0)
    command = "geopotential", "in.nc", "--surface", "--reference", "mean", "-o"
    assert cli(*command, "local.out")[0] == 0
    sent, compute = [], Client.compute
    monkeypatch.setattr(Client, "compute", lambda *x: sent.append(x[1]) or compute(*x))
    assert cli(*command, "remote.out", "--scheduler", cluster.scheduler_address)[0] == 0
    assert len(sent) > 48  # There is a task for each of four footprints at each time.
    assert max(len(pickled_task(task)) for task in sent) < 2400 * 16  # The size of a baseline
    local, remote = (xr.load_dataset(f"{x}.out", engine="netcdf4") for x in ("local", "remote"))
    xr.testing.assert_identical(remote, local)
    with Client(cluster):
        monkeypatch.setattr(Client, "compute", compute)
        lazy = pyeos.geopotential_dataset("in.nc", surface=True, reference="mean").compute()
    np.testing.assert_array_equal(lazy.steric_height, local.steric_height)


def pickled_task(delayed):
    return cloudpickle.dumps(dict(delayed.dask)[delayed.key])


def test_bad_input_on_a_worker_is_still_one_message(cli, cluster, folder):
    code, _, err = cli(
        "validate", folder, "--temperature-units", "K", "--scheduler", cluster.scheduler_address
    )
    assert code == 2
    assert err.splitlines()[-1].startswith("pyeos: ocean.nc: 'CT' is labelled kelvin")


def test_the_active_client_survives_a_killed_worker(cluster, folder, monkeypatch):
    local = pyeos.validate(folder, eos=75)
    death_marker, tasks = (folder / "killed").absolute(), JobPlanner.tasks

    def die_once(function, index, data):
        if index["time"].start == 3 and not death_marker.exists():
            death_marker.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return function(data)

    def with_a_death(*arguments):
        return ((at, (partial(die_once, f, at), data)) for at, (f, data) in tasks(*arguments))

    monkeypatch.setattr(JobPlanner, "tasks", with_a_death)
    with Client(cluster):
        assert pyeos.validate(folder, eos=75) == local
        chunked = xr.open_dataset("ocean.nc", decode_times=False).chunk(time=1)
        assert pyeos.validate(chunked, eos=75).cells == local.cells
    assert death_marker.exists()


def test_a_cluster_without_workers_says_so_and_stops_on_sigterm(tmp_path):
    runs.complete_cf().to_netcdf(tmp_path / "in.nc")
    with LocalCluster(host="127.0.0.1", n_workers=0, dashboard_address="127.0.0.1:0") as cluster:
        command = "geopotential", "in.nc", "-o", "out.nc", "--scheduler", cluster.scheduler_address
        with subprocess.Popen(
            [sys.executable, "-m", "pyeos", *command],
            cwd=tmp_path,
            stderr=subprocess.PIPE,
            text=True,
        ) as child:
            try:
                assert "has no workers" in child.stderr.readline()
                # Wait until the command has sent its first task.
                while not cluster.scheduler.tasks and child.poll() is None:
                    pass
                child.send_signal(signal.SIGTERM)
                assert (child.wait(60), child.stderr.read()) == (130, "pyeos: interrupted\n")
            finally:
                child.kill()
    assert os.listdir(tmp_path) == ["in.nc"]


def test_a_reference_run_gives_the_same_bits_on_a_cluster(cli, cluster, folder, small_blocks):
    control = runs.cf(rho48, shape=(6, 8, 30, 40)).isel(time=[1, 4], depth=slice(None, None, -1))
    control.transpose("lon", "time", "lat", "depth").to_netcdf("control.nc")
    command = "geopotential", "ocean.nc", "--reference-run", "control.nc", "--time", "0001-01"
    assert cli(*command, "-o", "local.nc")[0] == 0
    assert cli(*command, "-o", "remote.nc", "--scheduler", cluster.scheduler_address)[0] == 0
    local, remote = (xr.load_dataset(f"{x}.nc", decode_times=False) for x in ("local", "remote"))
    xr.testing.assert_identical(local, remote)
    assert np.nanmax(abs(local.steric_height)) > 0.01
