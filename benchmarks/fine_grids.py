"""Time the commands on fine, compressed grids, with no setting. This needs 30 GB of disk.

Each function in SECTIONS prints a table. Name some on the command line to run only those. The times
are of whole commands, with their start-up and all their workers.
"""

import os
import sys
from math import prod
from unittest.mock import patch

from running import FIRST, VALIDATE, Case, cost, cpu_in_turns, sample, script
from samples import FINE_GRIDS
from timing import print_table

LARGEST = "3059x4320_level"
GRIDS = [name for name in FINE_GRIDS if name != LARGEST]
_ROUGH_SECONDS_PER_CELL = 30e-9  # This sets only the length of a command's turns.


def _compare(kind: str, times: int, ours: str, peer: str) -> list[str]:
    """Return a row of a table: the CPU times of a script and of pyeos, and their ratio."""
    shape, _ = FINE_GRIDS[kind.removesuffix("_density")]
    seconds = _ROUGH_SECONDS_PER_CELL * times * prod(shape)
    with sample(kind, times) as run:
        cases = [Case(script(peer), run), Case(ours, run, threads=None)]
        # Two workers need half of the elapsed time, and so get shorter turns.
        peer_cpu, our_cpu = cpu_in_turns(cases, expected_seconds=[seconds, seconds / 3])
    return [kind, str(times), f"{peer_cpu:.1f}", f"{our_cpu:.1f}", f"**{our_cpu / peer_cpu:.2f}**"]


def change() -> None:
    """Time steric change against a script that goes level by level."""
    rows = [_compare(grid, times, FIRST, "by_levels") for times in (4, 24) for grid in GRIDS]
    print_table(
        "CPU time of steric change", ["Grid", "Times", "Script, s", "pyeos, s", "Ratio"], rows
    )


def validate() -> None:
    """Time the check of density against only reading the three fields."""
    rows = [_compare(f"{grid}_density", 12, VALIDATE, "read_raw") for grid in GRIDS]
    print_table(
        "CPU time of `validate`", ["Grid", "Times", "Reading, s", "pyeos, s", "Ratio"], rows
    )


def largest() -> None:
    """Time one record of the largest grid and of a smaller one, in a job of 8 GB."""
    rows = []
    for grid in ("700x1000_level", LARGEST):
        with sample(grid, times=1) as run, patch.dict(os.environ, SLURM_MEM_PER_NODE="7630"):
            spent = cost(FIRST, run, threads=None)
        cells = prod(FINE_GRIDS[grid][0])
        per_cell = (f"{1e9 * seconds / cells:.0f}" for seconds in (spent.cpu, spent.wall))
        rows.append([grid, *per_cell, f"{spent.memory:.0f}"])
    print_table("One record", ["Grid", "CPU, ns/cell", "Elapsed, ns/cell", "Peak MB"], rows)


def workers() -> None:
    """Time a run of about a minute with one worker and with two."""
    with sample("700x1000_level", times=24) as run:
        one, two = (cost(f"{FIRST} --workers {count}", run, threads=None) for count in (1, 2))
    row = [
        f"{one.wall:.1f}",
        f"{two.wall:.1f}",
        f"**{two.wall / one.wall:.2f}**",
        f"{two.memory:.0f}",
    ]
    print_table("Elapsed time", ["One worker, s", "Two, s", "Ratio", "Peak MB"], [row])


SECTIONS = change, validate, largest, workers

if __name__ == "__main__":
    for section in SECTIONS:
        if section.__name__ in sys.argv[1:] or not sys.argv[1:]:
            section()
