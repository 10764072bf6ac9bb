"""Rewrite the kernels for a single point: the same statements, without their loops and arrays.

The problem
-----------
The elemental forms need each kernel for one point. A kernel called with n = 1 is several times
slower than scalar code, cannot be vectorised in a host's loop, and has more scratch than a GPU's
thread. But a second copy, written by hand, could drift from the first.

The method, in `Kernels.at_a_point`
-----------------------------------
1. Start from the wanted kernels, and add every procedure that they call.
2. Take out each loop over the points, and each branch that is marked "Only in a block".
3. Take the counts, subscripts and shapes out of each statement, by `_REWRITES`. Stop with an error
   if n, i, j or max_block is left anywhere.
4. Unroll the loops over a quadrature's nodes, and rename each procedure to NAME_at.
5. Collect the constants that the result names.

No arithmetic is changed, so the bits are the same as the kernel's.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile

from layout import ON_A_DEVICE, listed

_PROCEDURE = re.compile(r"(?:pure|elemental) (?:subroutine|function) (\w+)\(([^)]*)\)")
_DECLARATION = re.compile(r"(real|integer|logical|type)\b.*::")
_LOOP_OVER_POINTS = re.compile(r"do i = 1, n(, piece)?")
_ONLY_IN_A_BLOCK = "! Only in a block"
# Each statement passes through these patterns and replacements, in this order.
_REWRITES = [
    # The fit is passed as its number.
    (r"type\(eos_t\), intent\(in\) :: eos", "integer, intent(in) :: fit"),
    (r"fit_of\(eos\)|\beos\b", "fit"),
    # An array that is filled with one value becomes that value.
    (r"\bzeros\b", "0.0_wp"),
    (r"\bstandard_sa\b", "sso"),
    # A table of coefficients keeps a second row, which is not used. If they lay side by side,
    # gfortran 12.2 would pair them and fuse a multiply with an add, whatever its flags say.
    (r"\(max_block, ", "(2, "),
    (r"\(i, ", "(1, "),
    # Counts and indices leave the lists of arguments.
    (r"(?<=[( ])(n|i|j - i \+ 1), ", ""),
    (r"^(call \w+\()1, ", r"\1"),
    # Arrays lose their shapes and subscripts, and a count over them becomes a test of one value.
    (r", dimension\(max_block\)|\((n|:n|i|i:j|max_block)\)", ""),
    (r"count\((.*)\) == 0", r".not. (\1)"),
]
# These statements only declare or set a count or an index, so they are dropped.
_ONLY_FOR_LOOPS = re.compile(r"integer(, intent\(in\))? :: [nij]|j = min\(.*")


@dataclass
class Kernels:
    """The procedures and the constants of the Fortran modules that have been read."""

    procedures: dict[str, list[str]] = field(default_factory=dict)  # Each procedure's statements
    constants: dict[str, str] = field(default_factory=dict)  # The statement that declares each

    def add(self, source: str) -> None:
        """Read the constants and the procedures in a module's source."""
        head, _, body = source.partition("\ncontains\n")
        for line in statements(head):
            if "parameter" in line:
                for name in re.findall(r"(?:::|,) (\w+)(?:\(\w+\))? =", line):
                    self.constants[name] = line.replace(", public", "")
        lines: list[str] = []
        for line in statements(body):
            if header := _PROCEDURE.match(line):
                if header[1] in self.procedures:
                    raise ValueError(f"two modules have a procedure named {header[1]}")
                lines = self.procedures[header[1]] = []
            if not line.startswith("end module"):
                lines.append(line)

    def name_at_a_point(self, name: str) -> str:
        """Return a procedure's name in its form for one point."""
        header = _PROCEDURE.match(self.procedures.get(name, [""])[0])
        takes_count = header is not None and "n" in words(header[2])
        return f"{name.removesuffix('_block')}_at" if takes_count else name

    def at_a_point(self, wanted: Iterable[str]) -> tuple[list[str], list[list[str]]]:
        """Return the constants and the procedures that these kernels need, for one point."""
        bodies: dict[str, list[str]] = {}
        waiting = list(wanted)
        while waiting:
            name = waiting.pop()
            if name not in bodies:
                bodies[name] = list(self._unrolled(_without_loops(self.procedures[name])))
                waiting += self._called(bodies[name])
        procedures = [self._renamed(bodies[name]) for name in self.procedures if name in bodies]
        used = words(" ".join(line for body in procedures for line in body))
        # A constant may be defined by earlier ones, so one pass backward finds them all.
        for name, line in reversed(self.constants.items()):
            if name in used:
                used |= words(line)
        constants = dict.fromkeys(line for name, line in self.constants.items() if name in used)
        return [_rewritten(line) for line in constants], procedures

    def _unrolled(self, lines: Iterator[str]) -> Iterator[str]:
        """Write out each loop over a quadrature's nodes: gfortran keeps no table on a device."""
        for line in lines:
            if line == "do node = 1, size(nodes)":
                body = list(takewhile(lambda statement: statement != "end do", lines))
                count = int(re.findall(r"nodes\((\d+)\)", self.constants["nodes"])[0])
                yield from (x.replace("(node)", f"({k + 1})") for k in range(count) for x in body)
            elif line != "integer :: node":
                yield line

    def _called(self, lines: list[str]) -> list[str]:
        """Return the procedures that some lines name. A variable may hide one of the same name."""
        declared = words(" ".join(line for line in lines if _DECLARATION.match(line)))
        return sorted((words(" ".join(lines)) - declared) & self.procedures.keys())

    def _renamed(self, lines: list[str]) -> list[str]:
        """Return a procedure with the names for one point, and with its mark for devices."""

        def rename(match: re.Match[str]) -> str:
            return f"{match[1]} {self.name_at_a_point(match[2])}"

        lines = [re.sub(r"\b(subroutine|call) (\w+)", rename, line) for line in lines]
        last_declaration = max(k for k, line in enumerate(lines) if _DECLARATION.match(line))
        return [*lines[: last_declaration + 1], ON_A_DEVICE, "", *lines[last_declaration + 1 :]]


def words(text: str) -> set[str]:
    """Return the names in some Fortran."""
    return set(re.findall(r"\b[a-z]\w*", text))


def imports(module: str, source: str, lines: Iterable[str]) -> str:
    """Return the use statement for each constant of a module that the lines name."""
    used = words(" ".join(line for line in lines if not line.startswith("!")))
    names = re.findall(r"(?:::|,) (\w+) =", source)
    return f"use {module}, only: {listed(name for name in names if name in used)}"


def statements(source: str) -> Iterator[str]:
    """Yield whole statements without their comments, less any branch that is only for a block."""
    lines = iter(re.sub(r" *&\n *", " ", source).splitlines())
    for line in lines:
        if _ONLY_IN_A_BLOCK in line:
            next(later for later in lines if later.strip() == "end if")  # This skips the branch.
        elif code := line.partition("!")[0].strip():
            yield code


def _rewritten(line: str) -> str:
    for pattern, replacement in _REWRITES:
        line = re.sub(pattern, replacement, line)
    return line


def _without_loops(lines: list[str]) -> Iterator[str]:
    """Yield a procedure's statements for one point, by steps 2 and 3 at the top of this module."""
    is_over_points = []  # There is one entry for each loop that is open.
    for line in lines:
        if line.startswith("do "):
            is_over_points.append(bool(_LOOP_OVER_POINTS.fullmatch(line)))
            if is_over_points[-1]:
                continue
        if line == "end do" and is_over_points.pop():
            continue
        statement = _rewritten(line)
        if _ONLY_FOR_LOOPS.fullmatch(statement):
            continue
        if leftover := words(statement) & {"n", "i", "j", "max_block"}:
            raise ValueError(f"{lines[0]}: {listed(leftover)} cannot be taken out of: {line}")
        yield statement
