"""Lay out Fortran statements: their indentation, and the continuation of long ones."""

import re
from collections.abc import Iterable, Sequence

WIDTH = 100  # A longer statement is continued.
# ROMS's build moves each continuation mark to this column, and drops whatever lay beyond it.
CONTINUED_WIDTH = 73
# Fortran 95 allows 39 continuation lines, and this many names of 31 characters always fit in them.
NAMES_IN_A_STATEMENT = 36
# export.sh turns this line into directives for GPUs, or leaves it out.
ON_A_DEVICE = "! Also on a device"
# The lines after an opening statement are indented, up to a closing statement.
OPENING = re.compile(
    r"(module|interface|do|select|case|contains|else|(pure |elemental )?(subroutine|function))\b"
    r"|.* then$"
)
CLOSING = re.compile(r"(end|case|contains|else)\b")


def lay_out(statements: Iterable[str]) -> str:
    """Return the statements as indented source."""
    lines, depth = [], 0
    for statement in (part for unsplit in statements for part in split_name_list(unsplit)):
        depth -= bool(CLOSING.match(statement))
        line = "  " * depth + statement
        is_continued = len(line) > WIDTH and "!" not in line
        while is_continued and len(line) > CONTINUED_WIDTH:
            cut = line.rindex(" ", 0, CONTINUED_WIDTH - 1)
            lines.append(line[:cut] + " &")
            line = "  " * (depth + 2) + line[cut + 1 :]
        lines.append(line.rstrip())
        depth += bool(OPENING.match(statement))
    return "\n".join(lines) + "\n"


def split_name_list(statement: str) -> list[str]:
    """Cut a long list of public or imported names into several statements. Leave others whole."""
    name_list = re.fullmatch(r"(public :: |use \w+, only: )(.*)", statement)
    if not name_list:
        return [statement]
    names = name_list[2].split(", ")
    starts = range(0, len(names), NAMES_IN_A_STATEMENT)
    return [name_list[1] + listed(names[k : k + NAMES_IN_A_STATEMENT]) for k in starts]


def listed(names: Iterable[str], suffix: str = "") -> str:
    """Return names with commas between them, and with `suffix` after each."""
    return ", ".join(name + suffix for name in names)


def module(
    name: str,
    doc: str,
    uses: list[str],
    procedures: dict[str, list[str]],
    public: Iterable[str] = (),
    constants: Sequence[str] = (),
) -> str:
    """Return a module. Its procedures are all public, unless `public` lists the names that are."""
    return lay_out(
        [
            *(f"!> {line}" for line in doc.splitlines()),
            f"module {name}",
            *uses,
            "implicit none",
            "private",
            f"public :: {listed(public or procedures)}",
            "",
            *([*constants, ""] if constants else []),
            "contains",
            *(line for body in procedures.values() for line in ["", *body]),
            f"end module {name}",
        ]
    )
