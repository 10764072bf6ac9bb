"""Worker processes for a command. Unlike threads, they can all be in the NetCDF library at once."""

import multiprocessing
import os
import pickle
import signal
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from .._core import InputError, uninterrupted
from .._files.netcdf import keep_files_open

_FOR_LIFE = ExitStack()  # What a worker keeps open


class Processes:
    """Some processes, each of which starts when there is work for it."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._pool: ProcessPoolExecutor | None = None

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """Start a call."""
        # A fork would copy the state of the NetCDF library, and of the file that is being written.
        context = multiprocessing.get_context("spawn")
        self._pool = self._pool or ProcessPoolExecutor(self._count, context, _start)
        # A new process inherits the mask, and so leaves Ctrl-C to the command.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            return self._pool.submit(function, *arguments)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def close(self) -> None:
        """Wait for them to end."""
        if self._pool:
            self._pool.shutdown(cancel_futures=True)


# Only a command has them: a new process would run a user's own script again.
PROCESSES: ContextVar[Processes | None] = ContextVar("processes", default=None)


@contextmanager
def with_processes(count: int) -> Iterator[None]:
    """Let the large passes within the context use this many processes."""
    processes = Processes(count)
    token = PROCESSES.set(processes)
    try:
        yield
    except BrokenExecutor:
        raise InputError(
            "a worker process was killed, perhaps for want of memory; try fewer --workers"
        ) from None
    finally:
        PROCESSES.reset(token)
        with uninterrupted():
            processes.close()


def _start() -> None:
    _FOR_LIFE.enter_context(keep_files_open())
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


class _InFile:
    """Stands for a value in a file, and becomes that value in the process that it is sent to."""

    def __init__(self, path: str) -> None:
        self._path = path

    def __reduce__(self) -> tuple[Any, ...]:
        return _load, (self._path,)


@lru_cache(maxsize=1)
def _load(path: str) -> Any:
    with open(path, "rb") as file:
        return pickle.load(file)


@contextmanager
def sent_once(value: Any) -> Iterator[Any]:
    """Yield what to send in place of a large value, so that each process reads it only once."""
    with tempfile.NamedTemporaryFile(prefix="pyeos-") as file:
        try:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
            file.flush()
        except OSError as error:  # Which a writer would take for its own
            raise InputError(
                f"{file.name}: {error.strerror}; set TMPDIR to another folder"
            ) from None
        yield _InFile(file.name)
