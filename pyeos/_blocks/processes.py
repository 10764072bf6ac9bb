"""Worker processes for a command. Unlike threads, they never wait for one another's locks.

Large values do not go through the pool's pipes. They are pickled to files in a private temporary
folder, and only the paths are sent.
"""

import multiprocessing
import os
import pickle
import shutil
import signal
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from .._core import InputError, cleaning_up, tuning, uninterrupted
from .._files.formats.handles import keep_files_open

_OPEN_UNTIL_EXIT = ExitStack()  # The contexts that a worker enters and never leaves
_SHARED_VALUES: dict[str, Any] = {}  # The shared values of a worker's latest task, by their paths


@contextmanager
def process_pool(size: int, on_start: Callable[[Any], None]) -> Iterator[tuple[Executor, Any, str]]:
    """Yield the processes, an event that asks them to stop, and the folder for large values.

    As each process starts, it calls `on_start` with the event.
    """
    from concurrent.futures import ProcessPoolExecutor

    # A fork would copy the state of the NetCDF library, and of the file that is being written.
    context = multiprocessing.get_context("spawn")
    with _children_ignoring_terminal():  # This starts Python's tracker of semaphores
        stop = context.Event()
    folder = os.path.join(tempfile.gettempdir(), f"pyeos-{uuid.uuid4().hex}")
    try:
        with cleaning_up(partial(shutil.rmtree, folder, ignore_errors=True)), _one_blas_thread():
            os.mkdir(folder, mode=0o700)  # Nobody else may put a pickle there
            processes = ProcessPoolExecutor(
                size, context, initializer=_start_worker, initargs=(on_start, stop)
            )
            yield processes, stop, folder
    except BrokenExecutor:
        raise InputError(
            "a worker process was killed, perhaps for want of memory; try fewer --workers"
        ) from None


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """Keep the BLAS of each new process from starting a thread for each core. None is used."""
    name = "OPENBLAS_NUM_THREADS"
    if name in os.environ:
        yield
        return
    with cleaning_up(partial(os.environ.pop, name, None)):
        os.environ[name] = "1"
        yield


@contextmanager
def _children_ignoring_terminal() -> Iterator[None]:
    """Start processes deaf to Ctrl-C and to a lost terminal, so that the command can stop them."""
    previous_mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGHUP])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous_mask)


def submit_to_process(processes: Executor, folder: str, *call: Any) -> Future[Any]:
    """Start a call. If no process is idle, the executor may start one here."""
    with _children_ignoring_terminal():
        return processes.submit(_run_in_worker, folder, *call)


def start_all(processes: Executor, size: int, job: object) -> None:
    """Have the processes start and import a job's code together, and not each at its first task."""
    with uninterrupted(), _children_ignoring_terminal():
        for _ in range(size):
            # The call does nothing, but to unpickle the job's class imports its module.
            processes.submit(id, type(job))


def _start_worker(on_start: Callable[[Any], None], stop: Any) -> None:
    on_start(stop)
    _OPEN_UNTIL_EXIT.enter_context(keep_files_open())
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """End this worker when the command ends, even if the command is killed and cannot stop it."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _run_in_worker(folder: str, function: Callable[..., Any], data: Any, *paths: str) -> Any:
    """Call a task's function on its data, and on the shared values in the files at `paths`."""
    if _SHARED_VALUES.keys() != set(paths):
        _SHARED_VALUES.clear()  # The old and the new values must never be in memory together
        for path in paths:
            _SHARED_VALUES[path] = _read_pickle(path)
    result = function(data, *(_SHARED_VALUES[path] for path in paths))
    is_large = _array_bytes(result) > tuning.MAX_PIPED_BYTES
    return _ResultInFile(_write_pickle(result, folder)) if is_large else result


def _write_pickle(value: Any, folder: str) -> str:
    """Write a value to a new file, and return its path."""
    path = os.path.join(folder, uuid.uuid4().hex)
    try:
        with open(path, "wb") as file:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
    except OSError as error:  # The caller would blame an OSError on its output file
        raise InputError(f"{path}: {error.strerror}; set TMPDIR to another folder") from None
    return path


def _read_pickle(path: str) -> Any:
    with open(path, "rb") as file:
        return pickle.load(file)


def _read_and_remove(path: str) -> Any:
    value = _read_pickle(path)
    os.remove(path)
    return value


@dataclass(frozen=True)
class _ResultInFile:
    """A result that goes by a file, because a pipe would make three copies of it.

    To unpickle this object reads and removes the file, so the command receives the result itself.
    """

    path: str

    def __reduce__(self) -> tuple[Any, ...]:
        return _read_and_remove, (self.path,)


def _array_bytes(value: Any) -> int:
    """Return the size of the arrays within a value. Pickle lists them without copying them."""
    arrays: list[pickle.PickleBuffer] = []
    pickle.dumps(value, pickle.HIGHEST_PROTOCOL, buffer_callback=arrays.append)
    return sum(array.raw().nbytes for array in arrays)


@contextmanager
def sent_once(folder: str, value: Any) -> Iterator[str]:
    """Yield a path to send in place of a large value, which each process then reads once."""
    path = _write_pickle(value, folder)
    yield path
    os.remove(path)  # After an error, the file is removed with its folder
