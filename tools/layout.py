"""Lay out Fortran statements: indentation, and continuation within 100 columns."""

import re
from collections.abc import Iterable, Sequence

WIDTH = 100
ON_A_DEVICE = "! Also on a device"  # export.sh turns this into directives, or leaves it out
OPENS = re.compile(r"(module|do|contains|else|(pure |elemental )?(subroutine|function))\b|.* then$")
CLOSES = re.compile(r"(end|contains|else)\b")


def lay_out(statements: Iterable[str]) -> str:
    """Return the statements as indented source."""
    lines, depth = [], 0
    for statement in statements:
        depth -= bool(CLOSES.match(statement))
        line = "  " * depth + statement
        while len(line) > WIDTH and "!" not in line:
            cut = line.rindex(" ", 0, WIDTH - 1)
            lines.append(line[:cut] + " &")
            line = "  " * (depth + 2) + line[cut + 1 :]
        lines.append(line.rstrip())
        depth += bool(OPENS.match(statement))
    return "\n".join(lines) + "\n"


def listed(names: Iterable[str], suffix: str = "") -> str:
    """Return names with commas between them."""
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
