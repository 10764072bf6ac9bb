"""Ends a command tidily on Ctrl-C, on SIGTERM and when its terminal is lost."""

import signal
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from .._core.interrupts import STOP_SIGNALS


class _Stop(KeyboardInterrupt):
    """The interrupt that a command raises. Unlike its parent, it can be referred to weakly."""


@contextmanager
def stopping_tidily() -> Iterator[None]:
    """Raise KeyboardInterrupt for each of these signals, so that temporary files are removed."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    raised: list[weakref.ref[_Stop]] = []

    def noted(error: _Stop) -> _Stop:
        raised.append(weakref.ref(error))
        return error

    def stop(number: int, _: FrameType | None) -> None:
        # While the first interrupt is on its way up, a second would cut the clean-up short.
        if not raised or raised[-1]() is None:
            raise noted(_Stop())

    numbers = [n for n in STOP_SIGNALS if signal.getsignal(n) != signal.SIG_IGN]  # As under nohup
    before = {number: signal.getsignal(number) for number in numbers}
    try:
        for number in numbers:
            signal.signal(number, stop)
        yield
    except Exception:
        if raised:  # Some libraries turn an interrupt into an error of their own
            raise KeyboardInterrupt from None
        raise
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
