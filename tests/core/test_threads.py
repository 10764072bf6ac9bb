"""Threads compute cached properties at once, and a delayed signal is not lost."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

from pyeos._core.cached import cached_property
from pyeos._core.interrupts import uninterrupted


def test_threads_compute_a_cached_property_at_the_same_time():
    barrier = threading.Barrier(2, timeout=60)

    class Block:
        @cached_property
        def arrival_order(self):
            return barrier.wait()  # Under a lock, the second thread would never arrive.

    blocks = Block(), Block()
    with ThreadPoolExecutor(2) as pool:
        computed = list(pool.map(lambda block: block.arrival_order, blocks))
    assert sorted(computed) == [0, 1]
    assert [block.arrival_order for block in blocks] == computed


def test_a_delayed_signal_reaches_its_handler_afterwards():
    events = []
    original_handler = signal.signal(signal.SIGTERM, handler := lambda *_: events.append("handled"))
    try:
        with uninterrupted():
            with uninterrupted():
                signal.raise_signal(signal.SIGTERM)
            events.append("finished")
        assert events == ["finished", "handled"]
        assert signal.getsignal(signal.SIGTERM) is handler
    finally:
        signal.signal(signal.SIGTERM, original_handler)
