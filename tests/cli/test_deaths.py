"""A command with worker processes ends, and leaves nothing behind, whoever dies and whenever."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from itertools import repeat
from pathlib import Path

import numpy as np
import pytest
from grids import LAT, LON, ocean

import pyeos
from pyeos._blocks import pool
from pyeos._core import tuning

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="the workers are found through /proc"),
]

HANG_SECONDS = 120
# The command says when its workers have started. It then repeats its blocks until it is stopped.
ENDLESS_COMMAND = """
import itertools, sys
from pyeos._blocks import pool
from pyeos._cli import main
from pyeos._core import tuning

def endlessly(self, tasks, in_order=pool.Pool.in_order):
    print("started", flush=True)
    return in_order(self, itertools.cycle(tasks))

pool.Pool.in_order, tuning.MIN_CELLS_FOR_PROCESSES = endlessly, 0
sys.exit(main())
"""


def workers_of(parent):
    """Return the numbers of the worker processes of a process."""
    workers = []
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            is_child = f"\nPPid:\t{parent}\n" in (folder / "status").read_text()
            if is_child and b"spawn_main" in (folder / "cmdline").read_bytes():
                workers.append(int(folder.name))
    return workers


def is_running(process):
    with suppress(OSError):
        return "\nState:\tZ" not in Path(f"/proc/{process}/status").read_text()
    return False


@pytest.mark.parametrize("seed", range(12))
def test_a_worker_that_dies_among_large_messages_is_an_error(seed):
    # The tasks do nothing but pass 8 MB there and back, so most deaths cut a message short.
    random = np.random.default_rng(seed)
    tasks = repeat((None, (np.asarray, np.zeros(1_000_000))))
    with (  # noqa: PT012
        pytest.raises(pyeos.InputError, match="a worker process was killed"),
        pool.as_command(2),
        pool.open_pool((), tuning.MIN_CELLS_FOR_PROCESSES) as workers,
    ):
        victim = random.choice(workers_of(os.getpid()))
        for done, _ in enumerate(workers.in_order(tasks)):
            if done == 5:
                threading.Timer(random.uniform(0, 0.05), os.kill, [victim, signal.SIGKILL]).start()
    assert not workers_of(os.getpid())


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("victim", ["a worker", "the whole job", "the command"])
def test_a_death_at_a_seeded_moment_ends_the_command(tmp_path, victim, seed):
    ocean(LAT, LON).to_netcdf(tmp_path / "in.nc")
    (tmp_path / "temporary").mkdir()
    flags = "geopotential", "in.nc", "-o", "out.nc", "--surface", "--workers", "2"
    with subprocess.Popen(
        [sys.executable, "-c", ENDLESS_COMMAND, *flags, "--variables", "steric_height"],
        cwd=tmp_path,
        env=os.environ | {"TMPDIR": str(tmp_path / "temporary")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        process_group=0,
    ) as command:
        try:
            assert command.stdout.readline() == "started\n"
            # The moments fall both while the workers import their code and while they work.
            time.sleep(np.random.default_rng(seed).uniform(0, 1.5))
            workers = workers_of(command.pid)
            assert len(workers) == 2
            if victim == "a worker":
                os.kill(workers[seed % 2], signal.SIGKILL)
            elif victim == "the whole job":
                os.killpg(command.pid, signal.SIGTERM)
            else:
                command.kill()
            # The workers share the command's pipes, so this also waits for them.
            errors = command.communicate(timeout=HANG_SECONDS)[1]
        finally:
            with suppress(ProcessLookupError):
                os.killpg(command.pid, signal.SIGKILL)
    expected_code = {"a worker": 2, "the whole job": 130, "the command": -signal.SIGKILL}[victim]
    assert (command.returncode, "Traceback" in errors) == (expected_code, False), errors
    if victim != "the command":
        assert not any(map(is_running, workers))
        assert sorted(path.name for path in tmp_path.rglob("*")) == ["in.nc", "temporary"]
