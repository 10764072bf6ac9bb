"""The workers and the memory that a command takes from its job's allocation."""

import os
import tracemalloc

import numpy as np
import pytest
from commands import refusal
from grids import ocean

from pyeos._blocks.budget import Budget
from pyeos._core import tuning
from pyeos._system import allocation
from pyeos._system.allocation import Limit

GIB = 2**30


@pytest.fixture
def node(tmp_path, monkeypatch):
    """Make this a node of 64 cores and 256 GiB. Give a function that writes its control groups."""
    for name in [x for x in os.environ if x.startswith(("SLURM", "PBS", "OMP", "PYEOS_WORKER"))]:
        monkeypatch.delenv(name)
    sizes = {"SC_PAGE_SIZE": 4096, "SC_PHYS_PAGES": 256 * GIB // 4096}
    monkeypatch.setattr(os, "sysconf", lambda name, real=os.sysconf: sizes.get(name) or real(name))
    monkeypatch.setattr(os, "cpu_count", lambda: 64)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    monkeypatch.setattr(allocation, "_MEMBERSHIPS", tmp_path / "cgroup")
    monkeypatch.setattr(allocation, "_CONTROL_GROUPS", tmp_path / "groups")
    monkeypatch.setattr(allocation, "_cpu_quotas", allocation._cpu_quotas.__wrapped__)

    def write_groups(memberships, settings):
        (tmp_path / "cgroup").write_text(memberships)
        for name, text in settings.items():
            (path := tmp_path / "groups" / name).parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"{text}\n")

    return write_groups


@pytest.mark.parametrize(
    ("variables", "workers", "job_gib"),
    [
        ({}, Limit(64, "the machine"), 256),
        ({"OMP_NUM_THREADS": "1"}, Limit(1, "OMP_NUM_THREADS"), 256),
        (
            {"SLURM_CPUS_PER_TASK": "4", "SLURM_CPUS_ON_NODE": "32", "SLURM_MEM_PER_CPU": "2048"},
            Limit(4, "SLURM_CPUS_PER_TASK"),
            8,
        ),
        (
            {"SLURM_CPUS_ON_NODE": "8", "SLURM_MEM_PER_NODE": "0"},  # This means the whole node.
            Limit(8, "SLURM_CPUS_ON_NODE"),
            256,
        ),
        ({"SLURM_MEM_PER_NODE": "4096"}, Limit(3, "the memory"), 4),
        ({"PBS_JOBID": "1.a", "NCPUS": "6", "PBS_VMEM": str(64 * GIB)}, Limit(6, "NCPUS"), 64),
        ({"NCPUS": "6", "SLURM_CPUS_PER_TASK": "many"}, Limit(64, "the machine"), 256),
    ],
)
def test_a_scheduler_limits_the_workers_and_the_memory(
    node, monkeypatch, variables, workers, job_gib
):
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    budget = Budget.of()
    assert (budget.workers, budget.memory.amount) == (workers, job_gib * GIB // 4)


@pytest.mark.parametrize(
    ("memberships", "settings"),
    [
        (
            "0::/jobs/7/step\n",
            {"jobs/7/memory.max": 8 * GIB, "jobs/7/step/memory.max": "max"}
            | {"jobs/7/cpu.max": "250000 100000", "jobs/cpu.max": "max 100000"},
        ),
        (
            "5:memory:/docker/a\n3:cpu,cpuacct:/docker/a\n",  # A container sees only the top.
            {"memory/memory.limit_in_bytes": 8 * GIB}
            | {"cpu,cpuacct/cpu.cfs_quota_us": 300000, "cpu,cpuacct/cpu.cfs_period_us": 100000},
        ),
    ],
    ids=["version 2", "version 1"],
)
def test_a_control_group_limits_the_workers_and_the_memory(node, memberships, settings):
    node(memberships, settings)
    budget = Budget.of()
    assert (budget.workers, budget.memory.amount) == (Limit(3, "the control group"), 2 * GIB)


def test_the_users_choices_outrank_the_allocation(node, monkeypatch):
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "1024")
    workers, memory = Budget.of(Limit(5, "--workers"))
    assert (workers.amount, memory.amount) == (5, 1.5e9)
    assert memory.source.endswith("more than the 1.07 GB that SLURM_MEM_PER_NODE allows")
    monkeypatch.setenv("PYEOS_WORKER_GB", "2")
    assert Budget.of(Limit(5, "--workers")).memory.amount == 10e9


@pytest.mark.parametrize("command", [["validate"], ["geopotential", "-o", "out.nc"]])
def test_the_summary_says_what_was_used_and_why(
    node, cli, cf_folder, tmp_path, monkeypatch, command
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SLURM_CPUS_PER_TASK", "3")
    monkeypatch.setenv("SLURM_MEM_PER_NODE", "7630")
    out = " ".join(cli(*command, cf_folder)[1].split())
    assert "Workers: 3 threads, set by SLURM_CPUS_PER_TASK." in out
    assert "Memory budget: 2 GB, a quarter of the 8 GB that SLURM_MEM_PER_NODE allows." in out


@pytest.mark.parametrize("value", ["8GB", "0.1", "-1", "nan", "inf"])
def test_an_impossible_memory_is_refused(cli, cf_folder, monkeypatch, value):
    monkeypatch.setenv("PYEOS_WORKER_GB", value)
    assert f"PYEOS_WORKER_GB is '{value}'" in refusal(cli, "validate", cf_folder)


@pytest.mark.slow
def test_memory_does_not_grow_with_the_number_of_pressure_surfaces(cli, tmp_path, monkeypatch):
    ocean(np.linspace(-70, 70, 60), np.arange(100) * 3.6, times=1).to_netcdf(tmp_path / "in.nc")
    monkeypatch.setattr(tuning, "MAX_BLOCK_BYTES", 1_000_000)
    peaks = []
    for count in (100, 100, 1000):  # The first run also imports modules.
        levels = ",".join(map(str, np.linspace(0, 2000, count)))
        flags = "--levels", levels, "--variables", "dynamic_height", "--workers", 1, "--overwrite"
        tracemalloc.start()
        try:
            assert cli("geopotential", tmp_path / "in.nc", "-o", tmp_path / "a.nc", *flags)[0] == 0
            peaks.append(tracemalloc.get_traced_memory()[1])
        finally:
            tracemalloc.stop()
    assert peaks[2] < 1.5 * peaks[1]
