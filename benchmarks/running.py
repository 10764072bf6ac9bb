"""Runs commands on sample output, and measures what they take."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
ROUNDS = 7
TURNS = 30  # In cpu_in_turns, each command needs about this many turns to finish.
# These are arguments to Python. {run} is the run's folder, and {copy} tells outputs apart.
VALIDATE = "-m pyeos validate {run}"
ALL_SIX = "-m pyeos geopotential {run} -o {run}/../out{copy}.nc"
SURFACE = f"{ALL_SIX} --variables steric_height --surface"
FIRST, MEAN = f"{SURFACE} --reference first", f"{SURFACE} --reference mean"


class Cost(NamedTuple):
    """What one run of a command takes."""

    cpu: float  # [s]
    wall: float  # [s]
    memory: float  # At its peak [MB]


class Case(NamedTuple):
    """One way to run a command. The fields are the arguments of `cost`."""

    arguments: str
    run: Path
    threads: int | None = 1  # With None, the command chooses
    copies: int = 1  # The number of processes that run side by side


def script(name: str) -> str:
    """Return the arguments that run one of scripts.py."""
    return f"{{here}}/scripts.py {name} {{run}}"


@contextmanager
def sample(kind: str, times: int) -> Iterator[Path]:
    """Yield a folder that holds a run of one of the KINDS in samples.py.

    Another process writes the run, because the commands would inherit this one's peak memory.
    """
    with tempfile.TemporaryDirectory() as name:
        (run := Path(name, "run")).mkdir()
        subprocess.run([sys.executable, HERE / "samples.py", kind, run, str(times)], check=True)
        os.sync()
        yield run


def _words(arguments: str, run: Path, copy: int) -> list[str]:
    return [word.format(run=run, here=HERE, copy=copy) for word in arguments.split()]


def pyeos_words(arguments: str, run: Path, copy: int) -> list[str]:
    """Return the words of a command, without the "-m pyeos" that starts it."""
    return _words(arguments.removeprefix("-m pyeos"), run, copy)


def remove_output(run: Path) -> None:
    for output in run.parent.glob("out*.nc"):
        output.unlink()


def _environment(threads: int | None) -> dict[str, str]:
    return {**os.environ, **({"OMP_NUM_THREADS": str(threads)} if threads else {})}


def cost(arguments: str, run: Path, threads: int | None = 1, copies: int = 1) -> Cost:
    """Run Python once, or as several processes side by side."""
    environment = _environment(threads)
    start, processes, usages = time.perf_counter(), [], []
    for copy in range(copies):
        command = [sys.executable, *_words(arguments, run, copy)]
        processes.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment))
    for process in processes:
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            raise SystemExit(f"{process.args} failed")
        usages.append(usage)
    wall = time.perf_counter() - start
    remove_output(run)
    cpu = sum(usage.ru_utime + usage.ru_stime for usage in usages)
    peak_kib = max(usage.ru_maxrss for usage in usages)
    return Cost(cpu, wall, memory=peak_kib * 1024 / 1e6)


def best_costs(cases: Sequence[Case], *, rounds: int = ROUNDS) -> list[Cost]:
    """Return each case's least times and its most memory, over rounds in which each runs once."""
    costs_by_round = [[cost(*case) for case in cases] for _ in range(rounds)]
    return [
        Cost(
            cpu=min(x.cpu for x in costs),
            wall=min(x.wall for x in costs),
            memory=max(x.memory for x in costs),
        )
        for costs in zip(*costs_by_round, strict=True)
    ]


def cpu_in_turns(cases: Sequence[Case], expected_seconds: Sequence[float]) -> list[float]:
    """Return the CPU time of some commands, which run one at a time, for a moment each.

    A shared machine's speed changes within seconds. This way it is the same for all of them. A
    longer command gets longer turns, so that all finish together.
    """
    running: dict[int, int] = {}  # The process group of each case that has not finished
    cpu = [0.0] * len(cases)
    try:
        for k, case in enumerate(cases):
            command = [sys.executable, *_words(case.arguments, case.run, copy=k)]
            running[k] = subprocess.Popen(
                command, stdout=subprocess.DEVNULL, env=_environment(case.threads), process_group=0
            ).pid
            os.killpg(running[k], signal.SIGSTOP)
        while running:
            for k, pid in list(running.items()):
                os.killpg(pid, signal.SIGCONT)
                time.sleep(expected_seconds[k] / TURNS)
                os.killpg(pid, signal.SIGSTOP)
                _, status, usage = os.wait4(pid, os.WUNTRACED)
                if not os.WIFSTOPPED(status):
                    del running[k]
                    cpu[k] = usage.ru_utime + usage.ru_stime
                    if status:
                        raise SystemExit(f"{cases[k]} failed")
    finally:
        for pid in running.values():
            os.killpg(pid, signal.SIGKILL)
    for case in cases:
        remove_output(case.run)
    return cpu
