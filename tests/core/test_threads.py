"""Cached properties under threads, and signals that are held for a while."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

from pyeos._core.cached import cached_property
from pyeos._core.interrupts import uninterrupted


def test_threads_compute_a_cached_property_at_the_same_time():
    both = threading.Barrier(2, timeout=60)

    class Block:
        @cached_property
        def place(self):
            return both.wait()  # Under a lock, the second would never arrive

    blocks = Block(), Block()
    with ThreadPoolExecutor(2) as pool:
        first = list(pool.map(lambda block: block.place, blocks))
    assert sorted(first) == [0, 1]
    assert [block.place for block in blocks] == first


def test_a_held_signal_reaches_its_handler_afterwards():
    events = []
    before = signal.signal(signal.SIGTERM, handler := lambda *_: events.append("handled"))
    try:
        with uninterrupted():
            with uninterrupted():
                signal.raise_signal(signal.SIGTERM)
            events.append("finished")
        assert events == ["finished", "handled"]
        assert signal.getsignal(signal.SIGTERM) is handler
    finally:
        signal.signal(signal.SIGTERM, before)
