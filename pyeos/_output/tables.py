"""Tables for people to read. Whatever came from a file or a user is shown as plain text."""

import io
from collections.abc import Iterable, Sequence

from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from .._core import printable

_WIDTH_WITHOUT_TERMINAL = 100  # [characters]
_LONGEST_UNBROKEN_WORD = 12  # A longer word, such as a path, may be broken across lines


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """Return a table. A heading that starts with > marks a column of numbers, aligned right."""
    result = Table(box=None, pad_edge=False, header_style="bold")
    printable_rows = [[printable(cell) for cell in row] for row in rows]
    for k, heading in enumerate(header):
        is_numeric = heading.startswith(">")
        title = Text(printable(heading.removeprefix(">")))
        # A narrow terminal may break a heading between its words, but never a number or a word.
        texts = [title.plain, *(row[k] for row in printable_rows)]
        longest_word = max(map(len, " ".join(texts).split()), default=0)
        min_width = longest_word if is_numeric else min(longest_word, _LONGEST_UNBROKEN_WORD)
        result.add_column(
            title,
            justify="right" if is_numeric else "left",
            no_wrap=max(map(len, texts)) <= min_width,
            overflow="fold",
            min_width=min_width,
        )
    for row in printable_rows:
        result.add_row(*map(Text, row))
    return result


def assumption_table(rows: Iterable[Sequence[object]]) -> Table:
    """Return the table of a result's assumptions, each with its name, value and evidence."""
    return table(["assumed", "", "from"], rows)


def print_parts(console: Console, parts: Iterable[RenderableType]) -> None:
    """Print the parts, with a blank line between them."""
    for k, part in enumerate(parts):
        if k:
            console.print()
        console.print(part, crop=False)


def as_text(parts: Iterable[RenderableType]) -> str:
    """Return the parts without colour, with a blank line between them."""
    text = io.StringIO()
    console = Console(
        file=text, width=_WIDTH_WITHOUT_TERMINAL, color_system=None, force_jupyter=False
    )
    print_parts(console, parts)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())
