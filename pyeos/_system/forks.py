"""Keeps a fork from copying a lock that another thread holds.

A child has only the thread that forked, so nothing there would release the lock, or finish the work
that it guards. A fork therefore waits for each lock, and both processes then release it.
"""

# A thread may log while it holds a lock, so a fork must take the lock of `logging` after that lock.
# A fork takes locks in the reverse of the order in which they were registered.
import logging  # noqa: F401
import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack


def hold_during_forks(lock: Callable[[], AbstractContextManager[object]]) -> None:
    """Make every fork happen within the context `lock()`. This cannot be undone."""
    this_thread = threading.local()

    def acquire() -> None:
        this_thread.held = ExitStack()
        this_thread.held.enter_context(lock())

    def release() -> None:
        # A fork that began before these functions were registered calls only this one.
        getattr(this_thread, "held", ExitStack()).close()

    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=acquire, after_in_parent=release, after_in_child=release)


def fork_safe_lock() -> AbstractContextManager[object]:
    """Return a lock that lasts as long as the process. Its holder must take no other such lock."""
    lock = threading.Lock()
    hold_during_forks(lambda: lock)
    return lock
