"""Tables for people to read. Whatever came from a file or a user is shown as plain text."""

import io
from collections.abc import Iterable, Sequence

from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from .._core import printable

_WIDTH = 100  # Where there is no terminal to ask
_LONGEST_WORD = 12  # Longer ones, such as paths, may be broken


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Table:
    """Return a table. A heading that starts with > is that of a column of numbers."""
    result = Table(box=None, pad_edge=False, header_style="bold")
    cells = [[printable(cell) for cell in row] for row in rows]
    for k, heading in enumerate(header):
        numeric = heading.startswith(">")
        text = Text(printable(heading.removeprefix(">")))
        # A narrow terminal may break a heading between its words, but never a number or a word.
        texts = [text.plain, *(row[k] for row in cells)]
        longest = max(map(len, " ".join(texts).split()), default=0)
        longest = longest if numeric else min(longest, _LONGEST_WORD)
        result.add_column(
            text,
            justify="right" if numeric else "left",
            no_wrap=max(map(len, texts)) <= longest,
            overflow="fold",
            min_width=longest,
        )
    for row in cells:
        result.add_row(*map(Text, row))
    return result


def assumption_table(rows: Iterable[Sequence[object]]) -> Table:
    """Return the table of what a result rests on."""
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
    print_parts(Console(file=text, width=_WIDTH, color_system=None, force_jupyter=False), parts)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())
