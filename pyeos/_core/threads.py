"""Spreads work on large arrays over threads.

The threads are Python's, around kernels that release the GIL. OpenMP's would hang after a fork.
"""

import operator
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from . import tuning
from .interrupts import uninterrupted

Task = TypeVar("Task")

_chosen: int | None = None
_pool: ThreadPoolExecutor | None = None
_serial = ContextVar("serial", default=False)


def set_num_threads(n: int | None) -> None:
    """Set how many threads a call on a large array may use. Results do not depend on it.

    Parameters
    ----------
    n
        At least 1, or None for the default: the cores that this process may run on, or
        OMP_NUM_THREADS if that is fewer.
    """
    global _chosen
    if n is not None and operator.index(n) < 1:
        raise ValueError(f"the number of threads must be at least 1, not {n}")
    _chosen = None if n is None else operator.index(n)
    _forget_pool()


def get_num_threads() -> int:
    """Return how many threads a call on a large array would use here.

    That is 1 in a dask task and outside the main thread, whose owners already fill the cores.
    """
    if _serial.get() or threading.current_thread() is not threading.main_thread():
        return 1
    if _chosen is not None:
        return _chosen
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    limit = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    return min(cores or 1, int(limit)) if limit.isdecimal() and int(limit) > 0 else cores or 1


@contextmanager
def using_threads(n: int) -> Iterator[None]:
    """Set the number of threads within the context."""
    before = _chosen
    set_num_threads(n)
    try:
        yield
    finally:
        set_num_threads(before)


@contextmanager
def serial() -> Iterator[None]:
    """Use one thread within the context."""
    token = _serial.set(True)
    try:
        yield
    finally:
        _serial.reset(token)


def threads_for(points: int) -> int:
    """Return how many threads are worth starting for this many points."""
    most = points // tuning.THREAD_POINTS
    return min(most, get_num_threads()) if most > 1 else 1


def share(work: Callable[[Iterable[Task]], None], tasks: Sequence[Task], threads: int) -> None:
    """Run `work` in each thread, on the tasks that it draws from one queue."""
    global _pool
    if threads == 1 or len(tasks) == 1:
        work(tasks)
        return
    _pool = _pool or ThreadPoolExecutor(max(os.cpu_count() or 1, _chosen or 1), "pyeos")
    queue = iter(tasks)
    helpers: list[Future[None]] = []
    try:
        with uninterrupted():
            helpers += [_pool.submit(work, queue) for _ in range(threads - 1)]
        work(queue)
    finally:
        with uninterrupted():
            for _ in queue:  # After an error or an interrupt, leave the helpers nothing more to do
                pass
            errors = [helper.exception() for helper in helpers]
    for error in filter(None, errors):
        raise error


def _forget_pool() -> None:
    global _pool
    _pool = None


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_pool)  # A child has none of the pool's threads
