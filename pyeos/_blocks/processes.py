"""Worker processes for a command. Unlike threads, they never wait for one another's locks."""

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

_FOR_LIFE = ExitStack()  # What a worker keeps open
_SHARED: dict[str, Any] = {}  # What its latest task was sent in files


@contextmanager
def process_pool(size: int, watch: Callable[[Any], None]) -> Iterator[tuple[Executor, Any, str]]:
    """Yield the processes, an event, and a folder for the large values that go to and from them.

    Each process calls `watch` with the event as it starts.
    """
    from concurrent.futures import ProcessPoolExecutor

    # A fork would copy the state of the NetCDF library, and of the file that is being written.
    context = multiprocessing.get_context("spawn")
    with _children_ignoring_terminal():  # This starts Python's tracker of semaphores
        stop = context.Event()
    folder = os.path.join(tempfile.gettempdir(), f"pyeos-{uuid.uuid4().hex}")
    try:
        with cleaning_up(partial(shutil.rmtree, folder, ignore_errors=True)), _one_blas_thread():
            os.mkdir(folder, 0o700)  # Nobody else may put a pickle there
            yield ProcessPoolExecutor(size, context, _start, (watch, stop)), stop, folder
    except BrokenExecutor:
        raise InputError(
            "a worker process was killed, perhaps for want of memory; try fewer --workers"
        ) from None


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """Keep NumPy in each new process from starting a thread, which it never uses, for each core."""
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
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGHUP])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def submit_to_process(processes: Executor, folder: str, *call: Any) -> Future[Any]:
    """Start a call, and a process for it if none is idle."""
    with _children_ignoring_terminal():
        return processes.submit(_run, folder, *call)


def start_all(processes: Executor, size: int, job: object) -> None:
    """Have the processes start and import a job's code together, and not each at its first task."""
    with uninterrupted(), _children_ignoring_terminal():
        for _ in range(size):
            processes.submit(id, type(job))


def _start(watch: Callable[[Any], None], stop: Any) -> None:
    watch(stop)
    _FOR_LIFE.enter_context(keep_files_open())
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _run(folder: str, function: Callable[..., Any], data: Any, *paths: str) -> Any:
    if _SHARED.keys() != set(paths):
        _SHARED.clear()  # Before the next are read, so that both are never held
        for path in paths:
            _SHARED[path] = _read(path)
    result = function(data, *(_SHARED[path] for path in paths))
    is_large = _array_bytes(result) > tuning.PIPED_BYTES
    return _InFile(_written(result, folder)) if is_large else result


def _written(value: Any, folder: str) -> str:
    """Return a new file that holds a value."""
    path = os.path.join(folder, uuid.uuid4().hex)
    try:
        with open(path, "wb") as file:
            pickle.dump(value, file, pickle.HIGHEST_PROTOCOL)
    except OSError as error:  # Which a writer would take for its own
        raise InputError(f"{path}: {error.strerror}; set TMPDIR to another folder") from None
    return path


def _read(path: str) -> Any:
    with open(path, "rb") as file:
        return pickle.load(file)


def _taken(path: str) -> Any:
    value = _read(path)
    os.remove(path)
    return value


@dataclass(frozen=True)
class _InFile:
    """A result that goes by a file, because a pipe would make three copies of it."""

    path: str

    def __reduce__(self) -> tuple[Any, ...]:
        return _taken, (self.path,)


def _array_bytes(value: Any) -> int:
    arrays: list[pickle.PickleBuffer] = []
    pickle.dumps(value, pickle.HIGHEST_PROTOCOL, buffer_callback=arrays.append)
    return sum(array.raw().nbytes for array in arrays)


@contextmanager
def sent_once(folder: str, value: Any) -> Iterator[str]:
    """Yield a file to send in place of a large value, so that each process reads it only once."""
    path = _written(value, folder)
    yield path
    os.remove(path)  # After an error it goes with the folder
