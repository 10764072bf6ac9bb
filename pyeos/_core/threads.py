"""Spreads work on large arrays over threads.

The threads are Python threads, which call kernels that release the GIL. OpenMP is not used, because
its threads would hang after a fork.
"""

import operator
import os
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .._system.allocation import allocated_cores
from . import tuning
from .interrupts import uninterrupted

Task = TypeVar("Task")

_chosen_count: int | None = None  # Set by set_num_threads; None stands for the default.
_pool: ThreadPoolExecutor | None = None
_is_serial = ContextVar("serial", default=False)


def set_num_threads(n: int | None) -> None:
    """Set how many threads a call on a large array may use. Results do not depend on it.

    Parameters
    ----------
    n
        The number of threads, at least 1. None restores the default: the number of cores that this
        job has been given, or OMP_NUM_THREADS if that is smaller.
    """
    global _chosen_count
    if n is not None and operator.index(n) < 1:
        raise ValueError(f"the number of threads must be at least 1, not {n}")
    _chosen_count = None if n is None else operator.index(n)
    _forget_pool()


def get_num_threads() -> int:
    """Return how many threads a call on a large array would use here.

    The number is 1 in a dask task or outside the main thread, where other work fills the cores.
    """
    if _is_serial.get() or threading.current_thread() is not threading.main_thread():
        return 1
    if _chosen_count is not None:
        return _chosen_count
    return allocated_cores().amount


def chosen_num_threads() -> int | None:
    """Return the number that was given to `set_num_threads`, if any was."""
    return _chosen_count


@contextmanager
def using_threads(n: int) -> Iterator[None]:
    """Set the number of threads within the context."""
    previous_count = _chosen_count
    set_num_threads(n)
    try:
        yield
    finally:
        set_num_threads(previous_count)


@contextmanager
def serial() -> Iterator[None]:
    """Use one thread within the context."""
    token = _is_serial.set(True)
    try:
        yield
    finally:
        _is_serial.reset(token)


def threads_for(points: int) -> int:
    """Return how many threads are worth starting for this many points."""
    useful_threads = points // tuning.MIN_POINTS_PER_THREAD
    return min(useful_threads, get_num_threads()) if useful_threads > 1 else 1


def run_in_threads(
    work: Callable[[Iterable[Task]], None], tasks: Sequence[Task], threads: int
) -> None:
    """Call `work` once in each thread, with a queue of the tasks that all the threads share.

    The calling thread counts among the threads. All of them have finished before an error from any
    of them is raised.
    """
    global _pool
    if threads == 1 or len(tasks) == 1:
        work(tasks)
        return
    if _pool is None:
        pool_size = max(os.cpu_count() or 1, _chosen_count or 1)
        _pool = ThreadPoolExecutor(max_workers=pool_size, thread_name_prefix="pyeos")
    queue = iter(tasks)
    futures: list[Future[None]] = []
    try:
        with uninterrupted():
            futures += [_pool.submit(work, queue) for _ in range(threads - 1)]
        work(queue)
    finally:
        with uninterrupted():
            # After an error or an interrupt, an empty queue makes the other threads stop soon.
            for _ in queue:
                pass
            errors = [future.exception() for future in futures]
    for error in filter(None, errors):
        raise error


def _forget_pool() -> None:
    global _pool
    _pool = None


if hasattr(os, "register_at_fork"):
    # A forked child has none of the pool's threads, so it must start a new pool.
    os.register_at_fork(after_in_child=_forget_pool)
