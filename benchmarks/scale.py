"""Time the two commands against scripts.py. Name sections to run only those. Needs 8 GB of disk."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import prod
from pathlib import Path
from statistics import fmean
from typing import NamedTuple
from unittest.mock import patch

import numpy as np
from samples import CMIP, MOM6
from timing import table

HERE = Path(__file__).resolve().parent
ROUNDS = 7
TURNS = 30  # That a command takes to run, among others
VALIDATE = "-m pyeos validate {run}"
ALL_SIX = "-m pyeos geopotential {run} -o {run}/../out{copy}.nc"
SURFACE = f"{ALL_SIX} --variables steric_height --surface"
FIRST, MEAN = f"{SURFACE} --reference first", f"{SURFACE} --reference mean"


class Cost(NamedTuple):
    """Of one command."""

    cpu: float  # [s]
    wall: float  # [s]
    memory: float  # At its peak [MB]


def script(name: str) -> str:
    """Return the arguments that run one of scripts.py."""
    return f"{{here}}/scripts.py {name} {{run}}"


@contextmanager
def sample(kind: str, times: int) -> Iterator[Path]:
    """Yield a folder of output. A child writes it, because commands inherit our peak memory."""
    with tempfile.TemporaryDirectory() as name:
        (run := Path(name, "run")).mkdir()
        subprocess.run([sys.executable, HERE / "samples.py", kind, run, str(times)], check=True)
        os.sync()
        yield run


def _words(arguments: str, run: Path, copy: int) -> list[str]:
    return [word.format(run=run, here=HERE, copy=copy) for word in arguments.split()]


def _remove_output(run: Path) -> None:
    for output in run.parent.glob("out*.nc"):
        output.unlink()


def cost(arguments: str, run: Path, threads: int = 1, copies: int = 1) -> Cost:
    """Run Python once, or as several processes side by side."""
    environment = {**os.environ, "OMP_NUM_THREADS": str(threads)}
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
    _remove_output(run)
    cpu = sum(usage.ru_utime + usage.ru_stime for usage in usages)
    return Cost(cpu, wall, max(usage.ru_maxrss for usage in usages) * 1024 / 1e6)


def least(cases: Sequence[tuple], rounds: int = ROUNDS) -> list[Cost]:
    """Return the least times and the most memory of each call of `cost`. They take turns."""
    costs = [[cost(*case) for case in cases] for _ in range(rounds)]
    return [
        Cost(min(x.cpu for x in own), min(x.wall for x in own), max(x.memory for x in own))
        for own in zip(*costs, strict=True)
    ]


def in_turns(cases: Sequence[tuple[str, Path]], lengths: Sequence[float]) -> list[float]:
    """Return the CPU time of some commands, which run one at a time, for a moment each.

    A shared machine's speed changes within seconds. This way it is the same for all of them.
    """
    environment, running, cpu = {**os.environ, "OMP_NUM_THREADS": "1"}, {}, [0.0] * len(cases)
    try:
        for k, (arguments, run) in enumerate(cases):
            command = [sys.executable, *_words(arguments, run, k)]
            running[k] = subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment).pid
            os.kill(running[k], signal.SIGSTOP)
        while running:
            for k, pid in list(running.items()):
                os.kill(pid, signal.SIGCONT)
                time.sleep(lengths[k] / TURNS)
                os.kill(pid, signal.SIGSTOP)
                _, status, usage = os.wait4(pid, os.WUNTRACED)
                if not os.WIFSTOPPED(status):
                    del running[k]
                    cpu[k] = usage.ru_utime + usage.ru_stime
                    if status:
                        raise SystemExit(f"{cases[k]} failed")
    finally:
        for pid in running.values():
            os.kill(pid, signal.SIGKILL)
    for _, run in cases:
        _remove_output(run)
    return cpu


def further(commands: Sequence[str], kind: str, times: int, rounds: int = 3) -> list[float]:
    """Return each command's mean CPU time for each time after the second."""
    with sample(kind, 2) as short, sample(kind, times) as long:
        cases = [(command, run) for command in commands for run in (short, long)]
        found = [[cost(*case).cpu for case in cases]]  # Only to learn how long their turns must be
        for _ in range(rounds):
            found.append(in_turns(cases, found[-1]))
    cpu = [fmean(own) for own in zip(*found[1:], strict=True)]
    return [(b - a) / (times - 2) for a, b in zip(cpu[::2], cpu[1::2], strict=True)]


def row(name: str, ours: float, peer: float) -> list[str]:
    """Return a line of a table of ratios."""
    return [name, f"{peer:.3g}", f"{ours:.3g}", f"**{ours / peer:.2f}**"]


def validate() -> None:
    """The check of MOM6's density."""
    rows = []
    for kind, dtype in (("mom6", "float64"), ("mom6_float32", "float32")):
        found = further([VALIDATE, script("check"), script("read")], kind, 62)
        ours, peer, reading = (1e9 * t / prod(MOM6) for t in found)
        rows.append([*row(dtype, ours, peer), f"{reading:.3g}", f"{ours / reading:.2f}"])
    header = ["`validate`", "Script, ns", "pyeos, ns", "Ratio", "Only reading, ns", "Ratio"]
    table("CPU time for each further cell", header, rows)


def geopotential() -> None:
    """Steric height from CMIP's variables."""
    plain = further([SURFACE, ALL_SIX, script("steric"), script("write")], "cmip", 12)
    packed = further([SURFACE, script("steric")], "cmip_compressed", 12)
    cases = [
        ("`--variables steric_height --surface`", plain[0], plain[2]),
        ("The same, compressed a level to a chunk", *packed),
        ("All six variables", plain[1], plain[2]),
        ("Only writing as many bytes", plain[3], plain[2]),
    ]
    rows = [row(name, *(1e9 * t / prod(CMIP) for t in times)) for name, *times in cases]
    header = ["`geopotential`", "Script, ns", "pyeos, ns", "Ratio"]
    table("CPU time for each further cell", header, rows)


def change() -> None:
    """Steric change, and compressed files."""
    standard, first, mean, momlevel = further(
        [SURFACE, FIRST, MEAN, script("by_momlevel")], "cmip", 24
    )
    packed = further([FIRST, script("read_raw")], "cmip_compressed", 24)
    checked = further([VALIDATE, script("read_raw")], "mom6_compressed", 24)
    cases = [
        ("`--reference first`, against the Standard Ocean", 1.25, CMIP, first, standard),
        ("`--reference first`, against momlevel", 1, CMIP, first, momlevel),
        ("`--reference mean`, against the Standard Ocean", 2, CMIP, mean, standard),
        ("`--reference first`, compressed, against only reading", 1.75, CMIP, *packed),
        ("`validate`, compressed, against only reading", 1.3, MOM6, *checked),
    ]
    rows = [
        [*row(name, *(1e9 * t / prod(shape) for t in times)), target]
        for name, target, shape, *times in cases
    ]
    table(
        "CPU time for each further cell",
        ["Work", "Other, ns", "pyeos, ns", "Ratio", "Target"],
        rows,
    )


def profile() -> None:
    """Where the time of steric change, and of a check, goes."""
    shares = {}
    for kind, commands in {
        "cmip": {"standard": SURFACE, "`first`": FIRST, "`mean`": MEAN},
        "cmip_compressed": {"`first`, compressed": FIRST},
        "mom6_compressed": {"`validate`, compressed": VALIDATE},
    }.items():
        with sample(kind, 48) as run:
            for copy, (name, command) in enumerate(commands.items()):
                words = [sys.executable, HERE / "stages.py", *_words(command, run, copy)[2:]]
                shares[name] = json.loads(subprocess.check_output(words))
    rows = [[stage, *(f"{x[stage]:.0%}" for x in shares.values())] for stage in shares["standard"]]
    table("Share of the CPU time, for 48 times", ["Stage", *shares], rows)


def phases(arguments: str, run: Path) -> np.ndarray:
    """Return the elapsed time of each phase of timeline.py, and the main process's CPU time."""
    words = [sys.executable, HERE / "timeline.py", *_words(arguments, run, 0)[2:]]
    start = time.time()
    ends = json.loads(subprocess.check_output(words, stderr=subprocess.PIPE))
    _remove_output(run)
    return np.diff([(start, 0), *ends.values()], axis=0).T


def workers() -> None:
    """Elapsed time of whole commands on compressed files, with one worker and with two.

    Two commands side by side share nothing, and so show the best ratio that the machine allows.
    """
    whole, by_phase = [], []
    for name, command, kind, times in (
        ("`--reference first`, 24 times, by threads", FIRST, "cmip_compressed", 24),
        ("`--reference first`, 120 times, by processes", FIRST, "cmip_compressed", 120),
        ("`validate`, 240 times in one file, by processes", VALIDATE, "mom6_compressed_whole", 240),
        ("`validate`, 240 files, by processes", VALIDATE, "mom6_compressed", 240),
    ):
        with sample(kind, times) as run:
            alone, shared = (f"{command} --workers {n}" for n in (1, 2))
            rounds = [
                (phases(alone, run), phases(shared, run), cost(alone, run, copies=2).wall)
                for _ in range(3)
            ]
        (one, work), (two, own), apart = (np.mean(x, 0) for x in zip(*rounds, strict=True))
        # The main process's CPU time includes that of its threads.
        serial, in_pass = (
            f"{x:.1%}" * ("processes" in name) for x in (own.sum() / work.sum(), own[2] / work[2])
        )
        whole.append([*row(name, two.sum(), one.sum()), f"{apart / 2 / one.sum():.2f}", serial])
        by_phase.append([name, *(f"{x:.2f}" for x in two), f"{two[2] / one[2]:.2f}", in_pass])
    header = ["Command", "One worker, s", "Two, s", "Ratio; target 0.6"]
    header += ["Best that the machine allows", "Main process's work; target 5%"]
    table("Elapsed time, with start-up", header, whole)
    header = ["Command", "Start-up and headers, s", "Until the first block, s", "Other blocks, s"]
    header += ["After them, s", "Ratio, of the other blocks", "Main process's work in those"]
    table("Where the time of two workers goes", header, by_phase)


def memory() -> None:
    """Peak memory of one worker, against each reference."""
    rows = []
    commands = SURFACE, FIRST, MEAN, script("lazily")
    for name, kind, times in (
        ("50 x 180 x 360, compressed", "cmip_compressed", 12),
        ("50 x 700 x 1400, compressed", "cmip_fine_compressed", 2),
        ("50 x 1500 x 2000", "cmip_fine", 2),
    ):
        with sample(kind, times) as run:
            found = least([(command, run) for command in commands], 1)
        rows.append([name, *(f"{x.memory:.0f}" for x in found)])
    table(
        "Peak memory, MB; target 300", ["Grid", "standard", "first", "mean", "mean, lazily"], rows
    )


def large_chunks() -> None:
    """A fine grid with a level in each compressed chunk, in the usual memory and in more."""
    rows = []
    with sample("cmip_fine_compressed", 4) as run:
        for gigabytes in ("0.3", "1", "2.5"):
            with patch.dict(os.environ, PYEOS_WORKER_GB=gigabytes):
                found = cost(FIRST, run)
            rows.append([gigabytes, f"{found.cpu:.0f}", f"{found.memory:.0f}"])
    header = ["PYEOS_WORKER_GB", "CPU time, s", "Peak MB"]
    table("`--reference first`, 4 times of 50 x 700 x 1400", header, rows)


def overheads() -> None:
    """What does not depend on the number of cells."""
    with sample("small", 1) as run:
        starts = least([(VALIDATE, run), (script("check"), run)])
    rows = [row("Start-up, s", *(start.cpu for start in starts))]
    times = further([VALIDATE, script("open_all")], "small", 3000, rounds=2)
    rows.append(row("Each of 3,000 small files, ms", *(1e3 * t for t in times)))
    table("CPU time of `validate`", ["Work", "Script", "pyeos", "Ratio"], rows)


def lazy() -> None:
    """The functions that return a lazy Dataset."""
    rows = []
    with sample("cmip_first_time", 360) as run:
        for name in ("geopotential_dataset", "open_dataset"):
            code = (
                f"import sys, time, xarray, dask.array, pyeos; call = pyeos.{name}; "
                "start = time.perf_counter(); call(sys.argv[1]); print(time.perf_counter() - start)"
            )
            seconds = float(subprocess.check_output([sys.executable, "-c", code, run]))
            rows.append([f"`{name}`", f"{seconds:.2f}"])
    table("360 times of a 1 degree grid", ["Function", "Returns in, s"], rows)


def threads() -> None:
    """Elapsed time with one thread and with two, and peak memory at two sizes.

    Two processes that share nothing show the most that the machine lets two threads gain.
    """
    rows, ways = [], [(1, 1), (2, 1), (1, 2)]  # Threads, and copies
    for name, command, kind, times, cells in (
        ("`validate`, a file a time", VALIDATE, "mom6", 80, prod(MOM6)),
        ("`validate`, one file", VALIDATE, "mom6_one_file", 80, prod(MOM6)),
        ("`geopotential`, surface steric height", SURFACE, "cmip", 60, prod(CMIP)),
        ("`geopotential`, all six variables", ALL_SIX, "cmip", 20, prod(CMIP)),
    ):
        with sample(kind, times // 10) as short, sample(kind, times) as long:
            found = least([(command, run, *way) for way in ways for run in (short, long)], 5)
        one, two, apart = (
            1e9 * (b.wall - a.wall) / (0.9 * times * cells)
            for a, b in zip(found[::2], found[1::2], strict=True)
        )
        gains = f"**{one / two:.2f}**", f"{2 * one / apart:.2f}"
        memory = (f"{x.memory:.0f}" for x in found[2:4])
        rows.append([name, f"{one:.3g}", f"{two:.3g}", *gains, *memory])
    header = ["Command", "One thread, ns", "Two, ns", "Gain", "Of two processes"]
    header += ["Peak MB", "At ten times the size"]
    table("Elapsed time for each further cell", header, rows)


if __name__ == "__main__":
    for section in (
        validate,
        geopotential,
        change,
        profile,
        workers,
        memory,
        large_chunks,
        overheads,
        lazy,
        threads,
    ):
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()
