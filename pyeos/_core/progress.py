"""Lets long loops report their progress to a command that shows it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# A watcher takes the arguments of report_progress.
Watcher = Callable[[str, int, int], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


def report_progress(work: str, done: int, total: int) -> None:
    """Tell this thread's watcher, if any, that `done` of the `total` steps of `work` are done."""
    if watcher := _watcher.get():
        watcher(work, done, total)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send this thread's reports of progress to `watcher` within the context."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)
