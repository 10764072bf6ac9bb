"""Divides a job's memory between its workers and the values that their blocks share."""

import os
from math import inf, nan
from typing import NamedTuple

from .._core import InputError, tuning
from .._system.allocation import Limit, allocated_cores, allocated_memory

_MAX_WORKER_GB = 1e6  # A larger setting counts as this, so that its bytes cannot overflow a float
_MIN_WORKER_GB = 0.3  # A worker cannot do with less, for itself and its share of the shelves


class Budget(NamedTuple):
    """What a pass may use, and why."""

    workers: Limit
    memory: Limit  # For all the workers together [bytes]

    @classmethod
    def of(cls, chosen_workers: Limit | None = None) -> "Budget":
        """Return the budget of some workers, or by default of as many as the job has room for."""
        workers = chosen_workers or allocated_cores()
        job_bytes, source = allocated_memory()
        allocation = f"the {job_bytes / 1e9:.3g} GB that {source} allows"
        least_bytes = int(_MIN_WORKER_GB * 1e9)
        if gigabytes := _worker_gigabytes():
            memory = Limit(int(gigabytes * 1e9) * workers.amount, "set by PYEOS_WORKER_GB")
        else:
            memory = Limit(job_bytes // 4, f"a quarter of {allocation}")
            with_memory = max(memory.amount // least_bytes, 1)
            if chosen_workers is None and with_memory < workers.amount:
                workers = Limit(with_memory, "the memory")
            if memory.amount < workers.amount * least_bytes:
                memory = Limit(workers.amount * least_bytes, "the least that the workers need")
        if memory.amount > job_bytes:
            memory = Limit(memory.amount, f"{memory.source}, which is more than {allocation}")
        return cls(workers, memory)

    @property
    def shelf_bytes(self) -> int:
        """The memory that the workers leave for shelves."""
        return self.memory.amount - self.workers.amount * tuning.WORKER_BYTES


def _worker_gigabytes() -> float | None:
    """Return the memory that the user allows each worker [GB], if the user has said."""
    if not (text := os.environ.get("PYEOS_WORKER_GB", "").strip()):
        return None
    try:
        gigabytes = float(text)
    except ValueError:
        gigabytes = nan  # NaN fails the comparison below
    if not _MIN_WORKER_GB <= gigabytes < inf:
        raise InputError(
            f"PYEOS_WORKER_GB is {text!r}; give each worker's memory as a number of gigabytes, "
            f"of at least {_MIN_WORKER_GB}"
        )
    return min(gigabytes, _MAX_WORKER_GB)
