"""Worker processes for a command. Unlike threads, they never wait for one another's locks."""

import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, contextmanager
from typing import Any

from .._core import InputError
from .._files.handles import keep_files_open

_FOR_LIFE = ExitStack()  # What a worker keeps open
_SHARED: dict[str, Any] = {}  # What its latest task was sent in files


@contextmanager
def process_pool(size: int, watch: Callable[[Any], None]) -> Iterator[tuple[Executor, Any]]:
    """Yield the processes, and an event with which each of them calls `watch` as it starts."""
    from concurrent.futures import ProcessPoolExecutor

    # A fork would copy the state of the NetCDF library, and of the file that is being written.
    context = multiprocessing.get_context("spawn")
    stop = context.Event()
    try:
        yield ProcessPoolExecutor(size, context, _start, (watch, stop)), stop
    except BrokenExecutor:
        raise InputError(
            "a worker process was killed, perhaps for want of memory; try fewer --workers"
        ) from None


def submit_to_process(processes: Executor, *call: Any) -> Future[Any]:
    """Start a call. A process that starts for it inherits the mask, and so ignores Ctrl-C."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        return processes.submit(_run, *call)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(watch: Callable[[Any], None], stop: Any) -> None:
    watch(stop)
    _FOR_LIFE.enter_context(keep_files_open())
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _run(function: Callable[..., Any], data: Any, *paths: str) -> Any:
    if _SHARED.keys() != set(paths):
        _SHARED.clear()  # Before the next are read, so that both are never held
        for path in paths:
            with open(path, "rb") as file:
                _SHARED[path] = pickle.load(file)
    return function(data, *(_SHARED[path] for path in paths))


@contextmanager
def sent_once(value: Any) -> Iterator[str]:
    """Yield a file to send in place of a large value, so that each process reads it only once."""
    with tempfile.NamedTemporaryFile(prefix="pyeos-") as file:
        try:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
            file.flush()
        except OSError as error:  # Which a writer would take for its own
            raise InputError(
                f"{file.name}: {error.strerror}; set TMPDIR to another folder"
            ) from None
        yield file.name
