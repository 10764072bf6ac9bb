"""Ends a command tidily on Ctrl-C, on SIGTERM and when its terminal is lost."""

import signal
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from .._core.interrupts import STOP_SIGNALS


class _Stop(KeyboardInterrupt):
    """The interrupt that a command raises. Unlike KeyboardInterrupt, it allows a weak reference."""


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Raise KeyboardInterrupt for each of STOP_SIGNALS, so that temporary files are removed."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Only the main thread may set a handler.
        return
    # A weak reference dies with its interrupt, and so shows whether that is still being raised.
    raised: list[weakref.ref[_Stop]] = []

    def remembered(error: _Stop) -> _Stop:
        raised.append(weakref.ref(error))
        return error

    def stop(number: int, _: FrameType | None) -> None:
        # While the first interrupt is on its way up, a second would cut the clean-up short.
        if not raised or raised[-1]() is None:
            raise remembered(_Stop())

    # A signal that is ignored, as SIGHUP is under nohup, stays ignored.
    numbers = [number for number in STOP_SIGNALS if signal.getsignal(number) != signal.SIG_IGN]
    previous_handlers = {number: signal.getsignal(number) for number in numbers}
    try:
        for number in numbers:
            signal.signal(number, stop)
        yield
    except Exception:
        if raised:  # Some libraries turn an interrupt into an error of their own.
            raise KeyboardInterrupt from None
        raise
    finally:
        for number, handler in previous_handlers.items():
            signal.signal(number, handler)
