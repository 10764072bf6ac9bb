"""Delays Ctrl-C and SIGTERM while a lock is held, or a file is half moved.

Python raises KeyboardInterrupt between any two steps of the main thread, even between a lock's
being taken and the start of the block that would release it. Other threads then wait for ever.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any

STOP_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Handle a signal that arrives within the context only when the context ends."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    handlers: dict[int, Callable[[int, FrameType | None], Any]] = {}
    waiting: list[int] = []
    holding = True

    def hold(number: int, frame: FrameType | None) -> None:
        if holding:
            waiting.append(number)
        else:  # An interrupt came before all the handlers were put back
            handlers[number](number, frame)

    try:
        for number in STOP_SIGNALS:
            if callable(handler := signal.getsignal(number)):
                handlers[number] = handler
                signal.signal(number, hold)
        yield
    finally:
        holding = False
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in dict.fromkeys(waiting):
            handlers[number](number, None)


@contextmanager
def cleaning_up(clean_up: Callable[[], object]) -> Iterator[None]:
    """Call a function once, uninterrupted, when the context ends, even if a signal comes then."""
    waiting = [clean_up]

    def finish() -> None:
        with uninterrupted():
            if waiting:
                waiting.pop()()

    try:
        try:
            yield
        finally:
            finish()
    finally:
        finish()  # An interrupt can cut the first call short, before it has delayed signals
