"""The cores and the memory that this job has been given, and what says so.

A batch node is shared, so the machine's own size says little. Each amount is the least of what the
machine, the process's limits, its control groups, SLURM and PBS allow.
"""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from math import ceil
from pathlib import Path
from typing import NamedTuple

from .limits import ulimit

_MEMBERSHIPS = Path("/proc/self/cgroup")
_CONTROL_GROUPS = Path("/sys/fs/cgroup")
_MEBIBYTE = 2**20  # SLURM's unit of memory


class Limit(NamedTuple):
    """An amount of cores or bytes, and the name of what sets it."""

    amount: int
    source: str


def allocated_cores() -> Limit:
    """Return the number of cores that this job may keep busy."""
    limits = [Limit(os.cpu_count() or 1, "the machine")]
    if hasattr(os, "sched_getaffinity"):
        limits.append(Limit(len(os.sched_getaffinity(0)), "the CPU affinity"))
    limits += _cpu_quotas()
    limits += _first_set("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE")
    if "PBS_JOBID" in os.environ:  # NCPUS is too common a name to trust outside a job of PBS's.
        limits += _first_set("NCPUS", "PBS_NUM_PPN", "PBS_NCPUS")
    limits += _first_set("OMP_NUM_THREADS")
    return min(limits, key=lambda limit: limit.amount)


def allocated_memory() -> Limit:
    """Return the bytes of memory that this job may use."""
    machine_bytes = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    limits = [Limit(machine_bytes, "the machine")]
    for folder in _control_groups("memory"):
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            if (text := _setting(folder / name)).isdecimal():
                limits.append(Limit(int(text), "the control group"))
    for per_node, source in _first_set("SLURM_MEM_PER_NODE"):
        limits.append(Limit(per_node * _MEBIBYTE, source))
    for per_core, source in _first_set("SLURM_MEM_PER_CPU"):
        cores = _first_set("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE")
        limits.append(Limit(per_core * _MEBIBYTE * (cores[0].amount if cores else 1), source))
    limits += _first_set("PBS_RESC_MEM", "PBS_VMEM")
    for name, source in (("AS", "ulimit -v"), ("DATA", "ulimit -d")):
        if size := ulimit(name):
            limits.append(Limit(size, source))
    return min(limits, key=lambda limit: limit.amount)


def _first_set(*names: str) -> list[Limit]:
    """Return the limit in the first of some environment variables that has one, if any has."""
    for name in names:
        # OMP_NUM_THREADS may list a count for each level of nesting, with the outermost first.
        match = re.fullmatch(r"\s*([0-9]{1,20})\s*(,.*)?", os.environ.get(name, ""))
        if match and int(match[1]) > 0:  # To SLURM, a memory of 0 means the whole node.
            return [Limit(int(match[1]), name)]
    return []


@cache  # Every call on a large array asks for the cores, and these files take 0.1 ms to read.
def _cpu_quotas() -> list[Limit]:
    """Return the cores that the control groups' shares of CPU time amount to."""
    quotas = []
    for folder in _control_groups("cpu"):
        version_1 = (_setting(folder / f"cpu.cfs_{name}_us") for name in ("quota", "period"))
        quota_and_period = _setting(folder / "cpu.max") or " ".join(version_1)
        # A quota of "max" or -1 means that there is none.
        if match := re.fullmatch(r"([0-9]+) ([0-9]+)", quota_and_period):
            quotas.append(Limit(ceil(int(match[1]) / int(match[2])), "the control group"))
    return quotas


def _control_groups(controller: str) -> Iterator[Path]:
    """Yield the folder of this process's control group, and of each group above it.

    Any of them may hold the limit. In a container, only the topmost folder may exist.
    """
    for line in _setting(_MEMBERSHIPS).splitlines():
        _, controllers, path = line.split(":", 2)
        # Version 2 has one tree, and names no controller. Version 1 has a tree for each.
        if not controllers or controller in controllers.split(","):
            top, names = _CONTROL_GROUPS / controllers, Path(path).parts[1:]
            yield from (top.joinpath(*names[:depth]) for depth in range(len(names) + 1))


def _setting(path: Path) -> str:
    """Return the text of one of the kernel's files, or nothing on a system that lacks it."""
    with suppress(OSError):
        return os.fsdecode(path.read_bytes()).strip()
    return ""
