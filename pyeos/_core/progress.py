"""Lets long loops say how far they are, to a command that shows it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[str, int, int], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def report_progress(work: str, done: int, total: int) -> None:
    """Tell this thread's watcher, if it has one, how much of some work is done."""
    if watcher := _watcher.get():
        watcher(work, done, total)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send this thread's reports of progress to a function."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
