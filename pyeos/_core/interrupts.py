"""Delays Ctrl-C and SIGTERM while a lock is held, or a file is half moved.

Python raises KeyboardInterrupt between any two steps of the main thread, even after a lock has been
taken and before the block that would release it has begun. Other threads then wait for ever.

So while a lock is held, each signal's handler is replaced by a function that only notes the signal.
Afterwards the original handlers are put back, and each is called once if its signal arrived.
"""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

# Besides SIGTERM, schedulers send the last three when a job reaches a limit of time, or nears it.
_STOP_NAMES = "SIGINT", "SIGTERM", "SIGHUP", "SIGXCPU", "SIGUSR1", "SIGUSR2"
STOP_SIGNALS = [getattr(signal, name) for name in _STOP_NAMES if hasattr(signal, name)]


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Handle a signal that arrives within the context only when the context ends."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Python runs signal handlers only in the main thread.
        return
    original_handlers: dict[int, Callable[[int, FrameType | None], Any]] = {}
    delayed_signals: list[int] = []
    is_delaying, process = True, os.getpid()

    def delay(signal_number: int, frame: FrameType | None) -> None:
        # If another thread forks meanwhile, its child keeps this handler for good.
        if is_delaying and os.getpid() == process:
            delayed_signals.append(signal_number)
        else:  # An interrupt came before all the original handlers were put back.
            original_handlers[signal_number](signal_number, frame)

    try:
        for signal_number in STOP_SIGNALS:
            if callable(handler := signal.getsignal(signal_number)):
                original_handlers[signal_number] = handler
                signal.signal(signal_number, delay)
        yield
    finally:
        is_delaying = False
        for signal_number, handler in original_handlers.items():
            signal.signal(signal_number, handler)
        for signal_number in dict.fromkeys(delayed_signals):
            original_handlers[signal_number](signal_number, None)


@contextmanager
def cleaning_up(clean_up: Callable[[], object]) -> Iterator[None]:
    """Call `clean_up` once, uninterrupted, when the context ends, even if a signal comes then."""
    not_yet_called = [clean_up]

    def finish() -> None:
        with uninterrupted():
            if not_yet_called:
                not_yet_called.pop()()

    try:
        try:
            yield
        finally:
            finish()
    finally:
        finish()  # An interrupt can cut the first call short, before it has delayed signals.
