"""Runs tasks a few at a time, and gives their results in order.

`Pool.in_order` is the only loop that does so. Its workers are threads, a command's processes, or
the workers of a dask cluster.
"""

import operator
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple, TypeVar

from .._core import cleaning_up, tuning, uninterrupted
from .._core.threads import chosen_num_threads, get_num_threads, using_threads
from .._files.formats.handles import sparing_older_objects
from .._system.allocation import Limit
from .budget import Budget
from .grid import divide_rounding_up
from .parts import variables
from .processes import process_pool
from .scratch import CAN_SHARE
from .shelves import ShelfOrder, Storeroom

Label = TypeVar("Label")
Task = tuple[Any, ...]  # A function, the data of its block, and any further arguments

_INTERRUPT_CHECK_SECONDS = 0.2  # How often Ctrl-C is looked for while the workers are busy
_SERIAL_SCHEDULERS = ("sync", "synchronous", "single-threaded")  # These are dask's names

_this_worker = threading.local()


@dataclass
class Usage:
    """What a command may use, and what its passes have used."""

    budget: Budget
    has_processes: bool = False
    cluster_threads: int = 0
    scratch_bytes: int = 0  # An estimate of the most that was on disk at once


_COMMAND = ContextVar[Usage | None]("command", default=None)


@contextmanager
def as_command(workers: int | None) -> Iterator[Usage]:
    """Use this many workers within the context, whatever dask's settings, and allow processes.

    Only a command may have processes, because a new process would run a user's own script again.
    """
    usage = Usage(Budget.of(Limit(workers, "--workers") if workers else None))
    token = _COMMAND.set(usage)
    try:
        with using_threads(usage.budget.workers.amount):
            yield usage
    finally:
        _COMMAND.reset(token)


def current_budget() -> Budget:
    """Return what a pass may use: the command's budget, or that of dask's or pyeos's threads."""
    if command := _COMMAND.get():
        return command.budget
    if _dask_setting("scheduler") in _SERIAL_SCHEDULERS:
        return Budget.of(Limit(1, "dask"))
    count = _dask_setting("num_workers") or chosen_num_threads()
    return Budget.of(Limit(count, "the number of threads") if count else None)


def _set_stop_event(stop: threading.Event) -> None:
    _this_worker.stop = stop


def stop_if_asked() -> None:
    """End a task between two of its blocks, if its pool is closing."""
    if (stop := getattr(_this_worker, "stop", None)) and stop.is_set():
        raise CancelledError


class Pause(NamedTuple):
    """Among tasks, this holds back the next until all but the latest few have ended."""

    latest_count: int


@dataclass(frozen=True)
class Pool:
    """Some workers, and the means of sending them tasks."""

    kind: Literal["threads", "processes", "cluster"]
    size: int  # The number of workers
    submit: Callable[..., Any]  # Starts a function on some arguments, and returns a future
    storeroom: Storeroom

    @property
    def min_footprints(self) -> int:
        """The number of footprints that a patch should have.

        With two for each worker, no two workers make the same cached values at once. A cluster's
        workers share no shelves, so nothing is gained there.
        """
        return 1 if self.kind == "cluster" or self.size == 1 else 2 * self.size

    def new_shelf(self, order: ShelfOrder, *_made_earlier: Any) -> Any:
        """Return an empty shelf. On a cluster it is a future, of which each worker gets a copy."""
        if self.kind != "cluster":
            return self.storeroom.new_shelf(order)
        with uninterrupted():
            return self.submit(partial(self.storeroom.new_shelf, order))

    def in_order(self, tasks: Iterable[tuple[Label, Task] | Pause]) -> Iterator[tuple[Label, Any]]:
        """Yield each task's label and result. Few are under way at once, so memory stays flat."""
        pending: deque[tuple[Label, Any]] = deque()  # The label and the future of each task

        def results_until(pending_count: int) -> Iterator[tuple[Label, Any]]:
            while len(pending) > pending_count:
                yield pending[0][0], _wait_for_result(pending.popleft()[1])

        # Spare tasks keep several workers busy while the caller uses a result.
        spare_tasks = 0 if self.size == 1 else divide_rounding_up(self.size, 2)
        for item in tasks:
            if isinstance(item, Pause):
                yield from results_until(item.latest_count)
                continue
            label, task = item
            with uninterrupted():
                pending.append((label, self.submit(*task)))
            yield from results_until(self.size + spare_tasks - 1)
        yield from results_until(0)


def _wait_for_result(future: Any) -> Any:
    """Wait in short spells, because a signal is delayed while the future's lock may be held."""
    while True:
        with uninterrupted():
            if future.done():
                return future.result()
            with suppress(TimeoutError):
                future.exception(_INTERRUPT_CHECK_SECONDS)


@contextmanager
def open_pool(
    job: Any, cells: int, result_bytes: float = 0, divides_chunks: bool = False
) -> Iterator[Pool]:
    """Yield the workers for a pass over some cells, which returns `result_bytes` for each cell.

    The workers are a dask cluster's if the user has one, processes for a command's long pass with
    small results, and otherwise threads. Threads and processes have stopped when the context ends.
    """
    budget, command = current_budget(), _COMMAND.get()
    suits_processes = (
        cells >= tuning.MIN_CELLS_FOR_PROCESSES
        and result_bytes <= tuning.MAX_PROCESS_RESULT_BYTES_PER_CELL
        and not (divides_chunks and budget.workers.amount <= tuning.MAX_THREADS_SHARING_CHUNKS)
    )
    if client := _dask_client():
        opened = _cluster_pool(client)
    elif suits_processes and budget.workers.amount > 1 and command and CAN_SHARE:
        opened = _process_pool(budget, job)
    else:
        # Within another library's thread, such as dask's, other work fills the cores.
        size = _dask_setting("num_workers") or get_num_threads()
        entries = (entry for stored in variables(job) for entry in stored.pieces.values())
        has_dask_input = any(hasattr(entry.data, "dask") for entry in entries)
        scheduler = _dask_setting("scheduler") or ("synchronous" if has_dask_input else None)
        storeroom = Storeroom(budget.shelf_bytes)
        opened = thread_pool(min(size, budget.workers.amount), storeroom, scheduler)
    with opened as pool:
        yield pool
    if command:
        command.has_processes |= pool.kind == "processes"
        command.cluster_threads = pool.size if pool.kind == "cluster" else 0
        command.scratch_bytes = max(command.scratch_bytes, pool.storeroom.most_bytes_on_disk)


@contextmanager
def _cluster_pool(client: Any) -> Iterator[Pool]:
    with uninterrupted():
        size = max(sum(client.nthreads().values()), 1)
    # The storeroom is never used here: on each worker, its pickle becomes that worker's storeroom.
    yield Pool("cluster", size, lambda *call: client.compute(_delayed(*call)), Storeroom(room=0))


@contextmanager
def _process_pool(budget: Budget, job: Any) -> Iterator[Pool]:
    size, storeroom = budget.workers.amount, Storeroom(budget.shelf_bytes, is_shared=True)
    with process_pool(size, job) as processes:
        yield Pool("processes", size, processes.submit, storeroom)


@contextmanager
def thread_pool(size: int, storeroom: Storeroom, scheduler: Any = None) -> Iterator[Pool]:
    """Yield some threads, which run each task themselves or through a scheduler of dask's."""
    stop = threading.Event()
    threads = ThreadPoolExecutor(
        size, thread_name_prefix="pyeos", initializer=_set_stop_event, initargs=(stop,)
    )
    run = partial(_call_through_dask, scheduler) if scheduler else operator.call
    with sparing_older_objects(), _stopping(threads, stop):
        yield Pool("threads", size, partial(_submit_to_thread, threads, run), storeroom)


def _submit_to_thread(threads: Executor, run: Callable[..., Any], *call: Any) -> Future[Any]:
    """Start a call with the caller's context variables, such as the files that are kept open."""
    return threads.submit(copy_context().run, run, *call)


def _stopping(executor: Executor, stop: threading.Event) -> AbstractContextManager[None]:
    """Return a context at whose end the threads drop their tasks, and are waited for."""

    def shut_down() -> None:
        stop.set()
        executor.shutdown(cancel_futures=True)

    return cleaning_up(shut_down)


def _dask_client() -> Any:
    """Return the client of the user's dask cluster, or None, without importing distributed."""
    # Another thread may be half way through importing distributed, and then no client exists yet.
    default_client = getattr(sys.modules.get("distributed"), "default_client", None)
    try:
        return default_client() if default_client else None
    except ValueError:
        return None


def _dask_setting(key: str) -> Any:
    """Return one of dask's settings, or None in a command or if dask has not been imported."""
    get = getattr(sys.modules.get("dask.config"), "get", None)
    return get(key, None) if get and not _COMMAND.get() else None


def _delayed(function: Callable[..., Any], *arguments: Any) -> Any:
    """Return a call for dask, which first computes the arrays and futures among its arguments."""
    from dask.delayed import delayed

    return delayed(function, name="pyeos-block", pure=False)(*arguments)


def _call_through_dask(scheduler: Any, *call: Any) -> Any:
    return _delayed(*call).compute(scheduler=scheduler)
