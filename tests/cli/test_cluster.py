"""The same results from a cluster of two processes on loopback, even if one is killed."""

import json
import os
import signal
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest
import runs
import xarray as xr
from densities import rho48
from distributed import Client, LocalCluster

import pyeos
from pyeos._core import tuning
from pyeos._validation.compare import survey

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
    monkeypatch.chdir(tmp_path)  # The workers are elsewhere, so a relative path must not reach them
    runs.cf(rho48, shape=(6, 8, 30, 40)).to_netcdf("ocean.nc")
    return Path()


def tasks_run(cluster):
    return cluster.scheduler.n_tasks


def test_the_commands_join_a_cluster(cli, cluster, folder):
    local = cli("validate", folder, "--eos", "teos75", "--json")
    before = tasks_run(cluster)
    assert (
        cli(
            "validate",
            folder,
            "--eos",
            "teos75",
            "--json",
            "--scheduler",
            cluster.scheduler_address,
        )
        == local
    )
    assert tasks_run(cluster) > before + 50
    assert json.loads(local[1])["findings"][0]["code"] == "other_fit"

    assert cli("geopotential", folder, "-o", "local.out")[0] == 0
    assert (
        cli("geopotential", folder, "-o", "remote.out", "--scheduler", cluster.scheduler_address)[0]
        == 0
    )
    xr.testing.assert_identical(
        *(xr.load_dataset(f"{x}.out", engine="netcdf4") for x in ("local", "remote"))
    )


def test_the_workers_write_a_store_themselves(cli, cluster, folder):
    flags = "--reference", "mean", "--scheduler", cluster.scheduler_address
    assert cli("geopotential", folder / "ocean.nc", "-o", "out.zarr", *flags)[0] == 0
    written = xr.load_dataset("out.zarr", engine="zarr", decode_times=False)
    expected = pyeos.geopotential_dataset("ocean.nc", reference="mean").load()
    xr.testing.assert_allclose(written, expected, rtol=0, atol=1e-11)


def test_bad_input_on_a_worker_is_still_one_message(cli, cluster, folder):
    code, _, err = cli(
        "validate", folder, "--temperature-units", "K", "--scheduler", cluster.scheduler_address
    )
    assert (code, err.splitlines()[-1].startswith("pyeos: ocean.nc: 'CT' is labelled kelvin")) == (
        2,
        True,
    )


def test_the_active_client_survives_a_killed_worker(cluster, folder, monkeypatch):
    local = pyeos.validate(folder, eos=75)
    flag, tasks = (folder / "killed").absolute(), survey.tasks

    def dying(function, index, data):
        if index["time"].start == 3 and not flag.exists():
            flag.touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return function(data)

    def with_a_death(*arguments):
        return ((at, (partial(dying, f, at), data)) for at, (f, data) in tasks(*arguments))

    monkeypatch.setattr(survey, "tasks", with_a_death)
    with Client(cluster):
        assert pyeos.validate(folder, eos=75) == local
        assert (
            pyeos.validate(
                xr.open_dataset("ocean.nc", decode_times=False).chunk(time=1), eos=75
            ).cells
            == local.cells
        )
    assert flag.exists()


def test_a_cluster_without_workers_says_so_and_stops_on_sigterm(tmp_path):
    RUN.to_netcdf(tmp_path / "in.nc")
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
                while not cluster.scheduler.tasks and child.poll() is None:
                    pass
                child.send_signal(signal.SIGTERM)
                assert (child.wait(60), child.stderr.read()) == (130, "pyeos: interrupted\n")
            finally:
                child.kill()
    assert os.listdir(tmp_path) == ["in.nc"]
