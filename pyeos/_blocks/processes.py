"""Worker processes for a command. Unlike threads, they never wait for one another's locks.

Any process may be killed at any moment, and the command must still end. The standard library's pool
does not promise that: its workers share one pipe and its locks, so a worker that dies while it
sends leaves the others, and the command, waiting for ever. Here each worker has a pipe of its own
and shares nothing else. Its death closes that pipe, which wakes the one thread that serves it.
"""

import multiprocessing
import os
import pickle
import queue
import signal
import threading
import traceback
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from typing import Any

from .._core import InputError, cleaning_up, uninterrupted
from .._files.formats.handles import keep_files_open

_REAPING_SECONDS = 5  # A worker whose pipe has closed is given this long to show its exit code.


class _Worker:
    """A process, and the command's end of its pipe."""

    def __init__(self, job_class: type) -> None:
        # A fork would copy the state of the NetCDF library, and of the file that is being written.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        # To unpickle the job's class imports its module, so all workers do that at once.
        self.process = context.Process(target=_serve, args=(far_end, job_class))
        with far_end:  # If the command kept this end open, it would not see the worker's death.
            self.process.start()

    def call(self, *call: Any) -> Any:
        """Return the result of a call in the process, or raise its error."""
        try:
            self.pipe.send(call)
            result, error = self.pipe.recv()
        except (EOFError, OSError):
            raise InputError(self._cause_of_death()) from None
        if error:
            raise error
        return result

    def _cause_of_death(self) -> str:
        self.process.join(_REAPING_SECONDS)
        code = self.process.exitcode
        if code == -signal.SIGKILL:
            return "a worker process was killed, perhaps for want of memory; try fewer --workers"
        if code == -signal.SIGXCPU:
            return "a worker process was killed at its limit of CPU time; raise ulimit -t"
        if code is not None and code < 0:
            return f"a worker process was killed by signal {-code} ({signal.strsignal(-code)})"
        return f"a worker process ended with exit code {code}; try --workers 1 to see why"


class Processes:
    """Some worker processes, each of which takes one call at a time."""

    def __init__(self, size: int) -> None:
        self._workers: list[_Worker] = []
        self._idle: queue.SimpleQueue[_Worker] = queue.SimpleQueue()
        # There are as many threads as workers, so a thread always finds an idle worker.
        self._threads = ThreadPoolExecutor(size, thread_name_prefix="pyeos")

    def start_worker(self, job_class: type) -> None:
        """Start a process that is deaf to Ctrl-C and to a lost terminal: the command stops it."""
        with uninterrupted():
            # Python's tracker of semaphores unblocks signals as it starts, so it starts first.
            with _terminal_signals_blocked():
                resource_tracker.ensure_running()
            with _terminal_signals_blocked():
                self._workers.append(_Worker(job_class))
            self._idle.put(self._workers[-1])

    def submit(self, *call: Any) -> Future[Any]:
        """Start a function on some arguments."""
        return self._threads.submit(self._call_in_idle_worker, *call)

    def _call_in_idle_worker(self, *call: Any) -> Any:
        worker = self._idle.get()
        try:
            return worker.call(*call)
        finally:
            self._idle.put(worker)

    def stop(self) -> None:
        """Kill the workers, and wait until they are gone. They hold nothing that must be saved."""
        for worker in self._workers:
            worker.process.kill()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.process.join()
            worker.process.close()
            worker.pipe.close()


@contextmanager
def process_pool(size: int, job: object) -> Iterator[Processes]:
    """Yield some processes, which are gone when the context ends."""
    processes = Processes(size)
    with cleaning_up(processes.stop):
        with _one_blas_thread():
            for _ in range(size):
                processes.start_worker(type(job))
        yield processes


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
def _terminal_signals_blocked() -> Iterator[None]:
    previous_mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGHUP])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous_mask)


def _serve(pipe: Connection, _job_class: type) -> None:
    """Answer calls until the command ends, and end with it, even in the middle of a long task."""
    # Outside the main thread, taking a lock need not delay signals, which is slow.
    threading.Thread(target=_answer_calls, args=(pipe,), daemon=True).start()
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)


def _answer_calls(pipe: Connection) -> None:
    """Answer each call that comes down the pipe with its result and its error."""
    try:
        with keep_files_open():
            while True:
                pipe.send_bytes(_answer(pipe.recv_bytes()))
    finally:  # If the command is still there, the closed pipe tells it.
        os._exit(1)


def _answer(request: bytes) -> bytes:
    try:
        function, *arguments = pickle.loads(request)
        return pickle.dumps((function(*arguments), None), pickle.HIGHEST_PROTOCOL)
    except Exception as error:
        error.add_note(f"In a worker process:\n{traceback.format_exc()}")
        return pickle.dumps((None, error))
