"""What is shown on a terminal: text in colour, and progress."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from rich.console import Console, RenderableType

from .._core.interrupts import uninterrupted
from .._files.tables import as_text, print_parts


def show(parts: Iterable[RenderableType]) -> None:
    """Print the parts, in colour on a terminal."""
    if sys.stdout.isatty():
        print_parts(Console(), parts)
    else:
        print(as_text(parts))


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None] | None]:
    """Give a function of (done, total) that draws a bar on standard error, if a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeRemainingColumn

    columns = BarColumn(), TaskProgressColumn(), TimeRemainingColumn()
    bar = Progress(*columns, console=Console(stderr=True), transient=True)
    task = bar.add_task("", total=None)
    try:
        with uninterrupted():  # The bar shares locks with the thread that draws it
            bar.start()
        yield uninterrupted()(lambda done, total: bar.update(task, completed=done, total=total))
    finally:
        with uninterrupted():
            bar.stop()
