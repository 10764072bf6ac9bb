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
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from contextvars import ContextVar, copy_context
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

from .._core import cleaning_up, tuning, uninterrupted
from .._core.threads import get_num_threads, using_threads
from .._files.formats.handles import sparing_older_objects
from .grid import divide_rounding_up
from .parts import variables
from .processes import process_pool, sent_once

Label = TypeVar("Label")
Task = tuple[Callable[..., Any], list[list[Any]]]  # A function, and its first argument

_INTERRUPT_CHECK_SECONDS = 0.2  # How often Ctrl-C is looked for while the workers are busy
_SERIAL_SCHEDULERS = ("sync", "synchronous", "single-threaded")  # These are dask's names

_IS_COMMAND = ContextVar("is_command", default=False)
_this_worker = threading.local()


@contextmanager
def as_command(workers: int) -> Iterator[None]:
    """Use this many workers within the context, whatever dask's settings, and allow processes.

    Only a command may have processes, because a new process would run a user's own script again.
    """
    token = _IS_COMMAND.set(True)
    try:
        with using_threads(workers):
            yield
    finally:
        _IS_COMMAND.reset(token)


def _set_stop_event(stop: threading.Event) -> None:
    _this_worker.stop = stop


def stop_if_asked() -> None:
    """End a task between two of its blocks, if its pool is closing."""
    if (stop := getattr(_this_worker, "stop", None)) and stop.is_set():
        raise CancelledError


@dataclass(frozen=True)
class Pool:
    """Some workers, and the means of sending them tasks."""

    size: int  # The number of workers
    submit: Callable[..., Any]  # Starts a function on some arguments, and returns a future
    # This yields what to send in place of a value that all tasks share.
    share: Callable[[Any], AbstractContextManager[Any]] = nullcontext
    is_dask: bool = False  # Whether a task's data are all loaded before it starts

    def in_order(
        self, tasks: Iterable[tuple[Label, Task]], *shared: Any
    ) -> Iterator[tuple[Label, Any]]:
        """Yield each task's label and result. Few are under way at once, so memory stays flat."""
        pending: deque[tuple[Label, Any]] = deque()  # The label and the future of each task

        def oldest_result() -> tuple[Label, Any]:
            label, future = pending.popleft()
            return label, _wait_for_result(future)

        # Spare tasks keep several workers busy while the caller uses a result.
        spare_tasks = 0 if self.size == 1 else divide_rounding_up(self.size, 2)
        with ExitStack() as stack:
            stand_ins = [stack.enter_context(self.share(value)) for value in shared]
            for label, (function, data) in tasks:
                with uninterrupted():
                    pending.append((label, self.submit(function, data, *stand_ins)))
                if len(pending) >= self.size + spare_tasks:
                    yield oldest_result()
            while pending:
                yield oldest_result()


def _wait_for_result(future: Any) -> Any:
    """Wait in short spells, because a signal is delayed while the future's lock may be held."""
    while True:
        with uninterrupted():
            if future.done():
                return future.result()
            with suppress(TimeoutError):
                future.exception(_INTERRUPT_CHECK_SECONDS)


@contextmanager
def open_pool(job: Any, cells: int, result_bytes: float = 0) -> Iterator[Pool]:
    """Yield the workers for a pass over some cells, which returns `result_bytes` for each cell.

    The workers are a dask cluster's if the user has one, processes for a command's long pass with
    small results, and otherwise threads. Threads and processes have stopped when the context ends.
    """
    size, scheduler = _dask_setting("num_workers") or get_num_threads(), _dask_setting("scheduler")
    entries = (entry for stored in variables(job) for entry in stored.pieces.values())
    has_dask_input = any(hasattr(entry.data, "dask") for entry in entries)
    suits_processes = (
        cells >= tuning.MIN_CELLS_FOR_PROCESSES
        and result_bytes <= tuning.MAX_PROCESS_RESULT_BYTES_PER_CELL
    )
    if client := _dask_client():
        with uninterrupted():
            size = max(sum(client.nthreads().values()), 1)
        yield Pool(size, lambda *call: client.compute(_delayed(*call)), is_dask=True)
    elif suits_processes and size > 1 and _IS_COMMAND.get():
        with process_pool(size, job) as (processes, folder):
            yield Pool(size, processes.submit, share=partial(sent_once, folder))
    else:
        size = 1 if scheduler in _SERIAL_SCHEDULERS else size
        stop = threading.Event()
        threads = ThreadPoolExecutor(
            size, thread_name_prefix="pyeos", initializer=_set_stop_event, initargs=(stop,)
        )
        with sparing_older_objects(), _stopping(threads, stop):
            is_dask = has_dask_input or bool(scheduler)
            run = (
                partial(_call_through_dask, scheduler or "synchronous")
                if is_dask
                else operator.call
            )
            yield Pool(size, partial(_submit_to_thread, threads, run), is_dask=is_dask)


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
    return get(key, None) if get and not _IS_COMMAND.get() else None


def _delayed(function: Callable[..., Any], data: Any, *shared: Any) -> Any:
    from dask.delayed import delayed

    # Dask would look through the shared values for tasks, if they were arguments.
    return delayed(partial(_call_with_shared, function, shared), name="pyeos-block", pure=False)(
        data
    )


def _call_with_shared(function: Callable[..., Any], shared: tuple[Any, ...], data: Any) -> Any:
    return function(data, *shared)


def _call_through_dask(scheduler: Any, *call: Any) -> Any:
    return _delayed(*call).compute(scheduler=scheduler)
