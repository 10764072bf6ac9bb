"""Time the two commands against the scripts in scripts.py. This needs 8 GB of disk.

Each function in SECTIONS prints a table. Name some on the command line to run only those.

Two things would hide the cost of a cell: the time of start-up, and a machine whose speed drifts. So
`cpu_per_record` runs each command on a short and on a long run, and takes the difference. And
`cpu_in_turns` lets the commands that are compared run in short turns, at the same speed.
"""

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from math import prod
from pathlib import Path
from statistics import fmean

import numpy as np
from running import (
    ALL_SIX,
    FIRST,
    HERE,
    MEAN,
    SURFACE,
    VALIDATE,
    Case,
    best_costs,
    cost,
    cpu_in_turns,
    pyeos_words,
    remove_output,
    sample,
    script,
)
from samples import CMIP, MOM6
from timing import print_table

SHORT_RUN_TIMES = 2


def cpu_per_record(commands: Sequence[str], kind: str, times: int, rounds: int = 3) -> list[float]:
    """Return the CPU time [s] that each command needs for one more record of a run."""
    with sample(kind, SHORT_RUN_TIMES) as short, sample(kind, times) as long:
        cases = [Case(command, run) for command in commands for run in (short, long)]
        # This first round only shows how long each command's turns must be.
        cpu_by_round = [[cost(*case).cpu for case in cases]]
        for _ in range(rounds):
            cpu_by_round.append(cpu_in_turns(cases, expected_seconds=cpu_by_round[-1]))
    cpu = [fmean(seconds) for seconds in zip(*cpu_by_round[1:], strict=True)]
    return [
        (long_cpu - short_cpu) / (times - SHORT_RUN_TIMES)
        for short_cpu, long_cpu in zip(cpu[::2], cpu[1::2], strict=True)
    ]


def ns_per_cell(
    commands: Sequence[str], kind: str, *, times: int, shape: tuple[int, ...]
) -> list[float]:
    """Return the CPU time [ns] that each command needs for one more cell of a run."""
    return [1e9 * seconds / prod(shape) for seconds in cpu_per_record(commands, kind, times)]


def row(name: str, ours: float, peer: float) -> list[str]:
    """Return a line of a table of ratios."""
    return [name, f"{peer:.3g}", f"{ours:.3g}", f"**{ours / peer:.2f}**"]


def validate() -> None:
    """Time the check of MOM6's density."""
    rows = []
    commands = [VALIDATE, script("check"), script("read")]
    for kind, dtype in (("mom6", "float64"), ("mom6_float32", "float32")):
        ours, peer, reading = ns_per_cell(commands, kind, times=62, shape=MOM6)
        rows.append([*row(dtype, ours, peer), f"{reading:.3g}", f"{ours / reading:.2f}"])
    header = ["`validate`", "Script, ns", "pyeos, ns", "Ratio", "Only reading, ns", "Ratio"]
    print_table("CPU time for each further cell", header, rows)


def geopotential() -> None:
    """Time steric height from CMIP's variables."""
    surface, all_six, peer, writing = ns_per_cell(
        [SURFACE, ALL_SIX, script("steric"), script("write")], "cmip", times=12, shape=CMIP
    )
    compressed = ns_per_cell([SURFACE, script("steric")], "cmip_compressed", times=12, shape=CMIP)
    rows = [
        row("`--variables steric_height --surface`", surface, peer),
        row("The same, compressed a level to a chunk", *compressed),
        row("All six variables", all_six, peer),
        row("Only writing as many bytes", writing, peer),
    ]
    header = ["`geopotential`", "Script, ns", "pyeos, ns", "Ratio"]
    print_table("CPU time for each further cell", header, rows)


def change() -> None:
    """Time steric change, and both commands on compressed files."""
    standard, first, mean, momlevel = ns_per_cell(
        [SURFACE, FIRST, MEAN, script("by_momlevel")], "cmip", times=24, shape=CMIP
    )
    reading = script("read_raw")
    compressed = ns_per_cell([FIRST, reading], "cmip_compressed", times=24, shape=CMIP)
    validated = ns_per_cell([VALIDATE, reading], "mom6_compressed", times=24, shape=MOM6)
    rows = [  # Each row ends with the target for its ratio.
        [*row("`--reference first`, against the Standard Ocean", first, standard), 1.25],
        [*row("`--reference first`, against momlevel", first, momlevel), 1],
        [*row("`--reference mean`, against the Standard Ocean", mean, standard), 2],
        [*row("`--reference first`, compressed, against only reading", *compressed), 1.75],
        [*row("`validate`, compressed, against only reading", *validated), 1.3],
    ]
    header = ["Work", "Other, ns", "pyeos, ns", "Ratio", "Target"]
    print_table("CPU time for each further cell", header, rows)


def profile() -> None:
    """Print where the CPU time of steric change, and of a check, goes."""
    shares = {}
    for kind, commands in {
        "cmip": {"standard": SURFACE, "`first`": FIRST, "`mean`": MEAN},
        "cmip_compressed": {"`first`, compressed": FIRST},
        "mom6_compressed": {"`validate`, compressed": VALIDATE},
    }.items():
        with sample(kind, times=48) as run:
            for copy, (name, command) in enumerate(commands.items()):
                words = [sys.executable, HERE / "stages.py", *pyeos_words(command, run, copy)]
                shares[name] = json.loads(subprocess.check_output(words))
    rows = [[stage, *(f"{x[stage]:.0%}" for x in shares.values())] for stage in shares["standard"]]
    print_table("Share of the CPU time, for 48 times", ["Stage", *shares], rows)


def phases(arguments: str, run: Path) -> np.ndarray:
    """Return two rows for timeline.py's phases: elapsed time, and the main process's CPU time."""
    words = [sys.executable, HERE / "timeline.py", *pyeos_words(arguments, run, copy=0)]
    start = time.time()
    ends = json.loads(subprocess.check_output(words, stderr=subprocess.PIPE))
    remove_output(run)
    return np.diff([(start, 0), *ends.values()], axis=0).T


def workers() -> None:
    """Time whole commands on compressed files, with one worker and with two.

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
        (one_wall, one_cpu), (two_wall, main_cpu), side_by_side_wall = (
            np.mean(measured, axis=0) for measured in zip(*rounds, strict=True)
        )
        best_ratio = f"{side_by_side_wall / 2 / one_wall.sum():.2f}"
        other_blocks = 2  # The phase that follows the first block
        ratio_of_blocks = f"{two_wall[other_blocks] / one_wall[other_blocks]:.2f}"
        # The main process's CPU time includes its threads', so its share is given for processes.
        main_share = main_share_of_blocks = ""
        if "processes" in name:
            main_share = f"{main_cpu.sum() / one_cpu.sum():.1%}"
            main_share_of_blocks = f"{main_cpu[other_blocks] / one_cpu[other_blocks]:.1%}"
        whole.append([*row(name, two_wall.sum(), one_wall.sum()), best_ratio, main_share])
        phase_seconds = (f"{seconds:.2f}" for seconds in two_wall)
        by_phase.append([name, *phase_seconds, ratio_of_blocks, main_share_of_blocks])
    header = ["Command", "One worker, s", "Two, s", "Ratio; target 0.6"]
    header += ["Best that the machine allows", "Main process's work; target 5%"]
    print_table("Elapsed time, with start-up", header, whole)
    header = ["Command", "Start-up and headers, s", "Until the first block, s", "Other blocks, s"]
    header += ["After them, s", "Ratio, of the other blocks", "Main process's work in those"]
    print_table("Where the time of two workers goes", header, by_phase)


def memory() -> None:
    """Measure the peak memory of one worker, against each reference."""
    with sample("cmip_compressed", times=12) as run:
        commands = SURFACE, FIRST, MEAN, script("lazily")
        costs = best_costs([Case(command, run) for command in commands], rounds=1)
    row = ["50 x 180 x 360, compressed", *(f"{x.memory:.0f}" for x in costs)]
    print_table("Peak memory, MB", ["Grid", "standard", "first", "mean", "mean, lazily"], [row])


def overheads() -> None:
    """Time the work that does not depend on the number of cells."""
    with sample("small", times=1) as run:
        starts = best_costs([Case(VALIDATE, run), Case(script("check"), run)])
    rows = [row("Start-up, s", *(start.cpu for start in starts))]
    per_file = cpu_per_record([VALIDATE, script("open_all")], "small", times=3000, rounds=2)
    rows.append(row("Each of 3,000 small files, ms", *(1e3 * seconds for seconds in per_file)))
    print_table("CPU time of `validate`", ["Work", "Script", "pyeos", "Ratio"], rows)


def lazy() -> None:
    """Time the functions that return a lazy Dataset."""
    rows = []
    with sample("cmip_first_time", times=360) as run:
        for name in ("geopotential_dataset", "open_dataset"):
            code = (
                f"import sys, time, xarray, dask.array, pyeos; call = pyeos.{name}; "
                "start = time.perf_counter(); call(sys.argv[1]); print(time.perf_counter() - start)"
            )
            seconds = float(subprocess.check_output([sys.executable, "-c", code, run]))
            rows.append([f"`{name}`", f"{seconds:.2f}"])
    print_table("360 times of a 1 degree grid", ["Function", "Returns in, s"], rows)


def threads() -> None:
    """Time the commands with one thread and with two, and measure their peak memory at two sizes.

    Two processes that share nothing show the most that the machine lets two threads gain.
    """
    rows, ways = [], [{"threads": 1}, {"threads": 2}, {"copies": 2}]
    for name, command, kind, times, cells in (
        ("`validate`, a file a time", VALIDATE, "mom6", 80, prod(MOM6)),
        ("`validate`, one file", VALIDATE, "mom6_one_file", 80, prod(MOM6)),
        ("`geopotential`, surface steric height", SURFACE, "cmip", 60, prod(CMIP)),
        ("`geopotential`, all six variables", ALL_SIX, "cmip", 20, prod(CMIP)),
    ):
        with sample(kind, times // 10) as short, sample(kind, times) as long:
            cases = [Case(command, run, **way) for way in ways for run in (short, long)]
            costs = best_costs(cases, rounds=5)
        short_costs, long_costs = costs[::2], costs[1::2]
        further_cells = 0.9 * times * cells  # The short run has a tenth of the records.
        one_thread, two_threads, two_copies = (
            1e9 * (long_cost.wall - short_cost.wall) / further_cells
            for short_cost, long_cost in zip(short_costs, long_costs, strict=True)
        )
        gains = f"**{one_thread / two_threads:.2f}**", f"{2 * one_thread / two_copies:.2f}"
        peaks = f"{short_costs[1].memory:.0f}", f"{long_costs[1].memory:.0f}"  # With two threads
        rows.append([name, f"{one_thread:.3g}", f"{two_threads:.3g}", *gains, *peaks])
    header = ["Command", "One thread, ns", "Two, ns", "Gain", "Of two processes"]
    header += ["Peak MB", "At ten times the size"]
    print_table("Elapsed time for each further cell", header, rows)


SECTIONS = (
    validate, geopotential, change, profile, workers, memory, overheads, lazy, threads
)  # fmt: skip

if __name__ == "__main__":
    for section in SECTIONS:
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()
