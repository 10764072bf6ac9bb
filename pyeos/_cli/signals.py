"""Ends a command tidily on Ctrl-C, on a scheduler's signal, and when its terminal is lost."""

import resource
import signal
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from .._core.interrupts import STOP_SIGNALS

_CLEAN_UP_SECONDS = 1  # Of CPU time, which is limited in whole seconds


class _Stop(KeyboardInterrupt):
    """The interrupt that a command raises. Unlike KeyboardInterrupt, it allows a weak reference."""

    def __init__(self, number: int) -> None:
        super().__init__(number)
        self.signal = signal.Signals(number)


@contextmanager
def _warned_of_cpu_limit() -> Iterator[None]:
    """Ask for SIGXCPU shortly before the hard limit of CPU time, at which SIGKILL comes.

    ulimit -t sets the soft limit to the hard one, which leaves no time to clean up or to say why.
    """
    soft, hard = resource.getrlimit(resource.RLIMIT_CPU)
    if soft != hard or hard == resource.RLIM_INFINITY or hard <= _CLEAN_UP_SECONDS:
        yield
        return
    resource.setrlimit(resource.RLIMIT_CPU, (hard - _CLEAN_UP_SECONDS, hard))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_CPU, (soft, hard))


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Raise KeyboardInterrupt for each of STOP_SIGNALS, so that temporary files are removed."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread may set a handler.
        return
    # A weak reference dies with its interrupt, and so shows whether that is still being raised.
    raised: list[weakref.ref[_Stop]] = []
    received: list[int] = []

    def remembered(error: _Stop) -> _Stop:
        raised.append(weakref.ref(error))
        return error

    def stop(number: int, _: FrameType | None) -> None:
        # While the first interrupt is on its way up, a second would cut the clean-up short.
        if not raised or raised[-1]() is None:
            received.append(number)
            raise remembered(_Stop(number))

    # A signal that is ignored, as SIGHUP is under nohup, stays ignored. A handler that was not set
    # by Python shows as None, and could not be put back.
    numbers = [x for x in STOP_SIGNALS if signal.getsignal(x) not in (signal.SIG_IGN, None)]
    previous_handlers = {number: signal.getsignal(number) for number in numbers}
    try:
        for number in numbers:
            signal.signal(number, stop)
        with _warned_of_cpu_limit():
            yield
    except Exception:
        if received:  # Some libraries turn an interrupt into an error of their own.
            raise _Stop(received[-1]) from None
        raise
    finally:
        for number, handler in previous_handlers.items():
            signal.signal(number, handler)
