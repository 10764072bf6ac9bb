"""Runs tasks a few at a time, and gives their results in order.

There is one loop for this. Its workers are threads, a command's processes, or a dask cluster's.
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
from .parts import variables
from .processes import process_pool, sent_once, start_all, submit_to_process

Label = TypeVar("Label")
Task = tuple[Callable[..., Any], list[list[Any]]]  # A function, and its first argument

_BETWEEN_INTERRUPTS = 0.2  # How often Ctrl-C is looked for while the workers are busy [s]
_ONE_AT_A_TIME = ("sync", "synchronous", "single-threaded")  # Dask's names for that scheduler

_IS_COMMAND = ContextVar("is_command", default=False)
_worker = threading.local()


@contextmanager
def as_command(workers: int) -> Iterator[None]:
    """Use this many workers within the context, whatever dask's settings, and allow processes.

    Only a command may have them, because a new process would run a user's own script again.
    """
    token = _IS_COMMAND.set(True)
    try:
        with using_threads(workers):
            yield
    finally:
        _IS_COMMAND.reset(token)


def _watch(stop: Any) -> None:
    _worker.stop = stop


def stop_if_asked() -> None:
    """End a task between two of its blocks, if its pool is closing."""
    if (stop := getattr(_worker, "stop", None)) and stop.is_set():
        raise CancelledError


@dataclass(frozen=True)
class Pool:
    """Some workers."""

    size: int
    submit: Callable[..., Any]  # Starts a function on some arguments, and returns a future
    share: Callable[[Any], AbstractContextManager[Any]] = nullcontext  # What to send for a value
    is_dask: bool = False  # Whether a task's data are all loaded before it starts

    def in_order(
        self, tasks: Iterable[tuple[Label, Task]], *shared: Any
    ) -> Iterator[tuple[Label, Any]]:
        """Yield each task's result. Few are under way at a time, so memory stays flat."""
        waiting: deque[tuple[Label, Any]] = deque()
        # A spare task keeps several workers busy while the caller uses a result.
        most = 1 if self.size == 1 else self.size + -(-self.size // 2)
        with ExitStack() as stack:
            sent = [stack.enter_context(self.share(value)) for value in shared]
            for label, (function, data) in tasks:
                with uninterrupted():
                    waiting.append((label, self.submit(function, data, *sent)))
                if len(waiting) >= most:
                    yield waiting[0][0], _result(waiting.popleft()[1])
            while waiting:
                yield waiting[0][0], _result(waiting.popleft()[1])


def _result(future: Any) -> Any:
    while True:
        with uninterrupted():
            if future.done():
                return future.result()
            with suppress(TimeoutError):
                future.exception(_BETWEEN_INTERRUPTS)


@contextmanager
def open_pool(job: Any, cells: int, result_bytes: float = 0) -> Iterator[Pool]:
    """Yield the workers for a pass over some cells, which returns `result_bytes` for each.

    When the context ends, those of this machine have stopped.
    """
    size, scheduler = _dask_setting("num_workers") or get_num_threads(), _dask_setting("scheduler")
    is_lazy = any(hasattr(x.data, "dask") for v in variables(job) for x in v.pieces.values())
    is_long = cells >= tuning.PROCESS_CELLS and result_bytes <= tuning.PROCESS_RESULT_BYTES
    if client := _client():
        with uninterrupted():
            size = max(sum(client.nthreads().values()), 1)
        yield Pool(size, lambda *call: client.compute(_delayed(*call)), is_dask=True)
    elif is_long and size > 1 and _IS_COMMAND.get():
        with process_pool(size, _watch) as (processes, stop, folder), _stopping(processes, stop):
            start_all(processes, size, job)
            yield Pool(
                size, partial(submit_to_process, processes, folder), partial(sent_once, folder)
            )
    else:
        size, stop = 1 if scheduler in _ONE_AT_A_TIME else size, threading.Event()
        threads = ThreadPoolExecutor(size, "pyeos", _watch, (stop,))
        with sparing_older_objects(), _stopping(threads, stop):
            is_dask = is_lazy or bool(scheduler)
            run = partial(_computed, scheduler or "synchronous") if is_dask else operator.call
            yield Pool(size, partial(_submit_to_thread, threads, run), is_dask=is_dask)


def _submit_to_thread(threads: Executor, run: Callable[..., Any], *call: Any) -> Future[Any]:
    return threads.submit(copy_context().run, run, *call)


def _stopping(executor: Executor, stop: Any) -> AbstractContextManager[None]:
    def shut_down() -> None:
        stop.set()
        executor.shutdown(cancel_futures=True)

    return cleaning_up(shut_down)


def _client() -> Any:
    # Another thread may be half way through importing distributed, and then no client exists yet.
    default_client = getattr(sys.modules.get("distributed"), "default_client", None)
    try:
        return default_client() if default_client else None
    except ValueError:
        return None


def _dask_setting(key: str) -> Any:
    get = getattr(sys.modules.get("dask.config"), "get", None)
    return get(key, None) if get and not _IS_COMMAND.get() else None


def _delayed(function: Callable[..., Any], data: Any, *shared: Any) -> Any:
    from dask.delayed import delayed

    # Dask would look through the shared values for tasks, if they were arguments.
    return delayed(partial(_call, function, shared), name="pyeos-block", pure=False)(data)


def _call(function: Callable[..., Any], shared: tuple[Any, ...], data: Any) -> Any:
    return function(data, *shared)


def _computed(scheduler: Any, *call: Any) -> Any:
    return _delayed(*call).compute(scheduler=scheduler)
