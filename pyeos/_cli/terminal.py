"""Prints results, warnings and a bar of progress, as suits a terminal or a pipe."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rich.console import Console, RenderableType

from .._core import cleaning_up, printable, uninterrupted
from .._core.progress import watched_by
from .._output.tables import as_text, print_parts

_WARNINGS: ContextVar[list[str]] = ContextVar("warnings")


def show(parts: Iterable[RenderableType]) -> None:
    """Print the parts, in colour on a terminal."""
    if sys.stdout.isatty():
        print_parts(Console(), parts)
    else:
        print(as_text(parts))


@contextmanager
def progress_bar() -> Iterator[None]:
    """Draw a bar for the work inside this context, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True)
    task = bar.add_task("Starting", total=None)

    @uninterrupted()
    def update(work: str, done: int, total: int) -> None:
        if done == 1:  # The speed of the previous work says nothing of the time that this takes.
            bar.reset(task)
        bar.update(task, description=work, completed=done, total=total)

    with cleaning_up(bar.stop):
        with uninterrupted():  # The bar shares locks with the thread that draws it.
            bar.start()
        with watched_by(update):
            yield


@contextmanager
def listing_warnings() -> Iterator[list[str]]:
    """Give a list, which gains each warning that is printed inside this context."""
    token = _WARNINGS.set([])
    try:
        yield _WARNINGS.get()
    finally:
        _WARNINGS.reset(token)


def warn(*texts: str) -> None:
    """Print warnings on standard error."""
    _WARNINGS.get([]).extend(texts)
    for text in texts:
        print(f"pyeos: warning: {printable(text)}", file=sys.stderr, flush=True)


def exit_code_if_strict(shortfalls: list[str]) -> int:
    """Return 1 if there is anything for which --strict fails, and say what on standard error."""
    if shortfalls:
        print(f"pyeos: --strict fails for {' and '.join(shortfalls)}", file=sys.stderr, flush=True)
    return int(bool(shortfalls))
