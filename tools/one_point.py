"""Rewrite the kernels for a single point: the same statements, without their loops and arrays.

A kernel called with n = 1 is several times slower than this, cannot be vectorised in a host's loop,
and has more scratch than a GPU's thread. Since each statement stays as it is, so do the bits.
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
# These take out the fit's type, blocks of one value, counts, indices, shapes and reductions.
_REWRITES = [
    (r"type\(eos_t\), intent\(in\) :: eos", "integer, intent(in) :: fit"),
    (r"\bzeros\b", "0.0_wp"),
    (r"\bstandard_sa\b", "sso"),
    (r"fit_of\(eos\)|\beos\b", "fit"),
    # A table of coefficients keeps a second row, which is not used. If they lay side by side,
    # gfortran 12.2 would pair them and fuse a multiply with an add, whatever its flags say.
    (r"\(max_block, ", "(2, "),
    (r"\(i, ", "(1, "),
    (r"(?<=[( ])(n|i|j - i \+ 1), ", ""),
    (r"^(call \w+\()1, ", r"\1"),
    (r", dimension\(max_block\)|\((n|:n|i|i:j|max_block)\)", ""),
    (r"count\((.*)\) == 0", r".not. (\1)"),
]
_DROPPED = re.compile(r"integer(, intent\(in\))? :: [nij]|j = min\(.*")


@dataclass
class Kernels:
    """What the modules of kernels hold."""

    procedures: dict[str, list[str]] = field(default_factory=dict)
    constants: dict[str, str] = field(default_factory=dict)  # A declaration, for each name in it

    def add(self, source: str) -> None:
        """Read a module."""
        head, _, body = source.partition("\ncontains\n")
        for line in statements(head):
            if "parameter" in line:
                for name in re.findall(r"(?:::|,) (\w+)(?:\(\w+\))? =", line):
                    self.constants[name] = line.replace(", public", "")
        lines: list[str] = []
        for line in statements(body):
            if found := _PROCEDURE.match(line):
                if found[1] in self.procedures:
                    raise ValueError(f"two modules have a procedure named {found[1]}")
                lines = self.procedures[found[1]] = []
            if not line.startswith("end module"):
                lines.append(line)

    def name_at_a_point(self, name: str) -> str:
        """Return a procedure's name in its form for one point."""
        found = _PROCEDURE.match(self.procedures.get(name, [""])[0])
        return f"{name.removesuffix('_block')}_at" if found and "n" in words(found[2]) else name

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
        for name, line in reversed(self.constants.items()):
            used |= words(line) if name in used else set()
        constants = dict.fromkeys(line for name, line in self.constants.items() if name in used)
        return [_rewritten(line) for line in constants], procedures

    def _unrolled(self, lines: Iterator[str]) -> Iterator[str]:
        """Write out each loop over a quadrature's nodes: gfortran keeps no table on a device."""
        for line in lines:
            if line == "do node = 1, size(nodes)":
                body = list(takewhile("end do".__ne__, lines))
                count = int(re.findall(r"nodes\((\d+)\)", self.constants["nodes"])[0])
                yield from (x.replace("(node)", f"({k + 1})") for k in range(count) for x in body)
            elif line != "integer :: node":
                yield line

    def _called(self, lines: list[str]) -> list[str]:
        declared = words(" ".join(line for line in lines if _DECLARATION.match(line)))
        return sorted((words(" ".join(lines)) - declared) & self.procedures.keys())

    def _renamed(self, lines: list[str]) -> list[str]:
        def rename(found: re.Match[str]) -> str:
            return f"{found[1]} {self.name_at_a_point(found[2])}"

        lines = [re.sub(r"\b(subroutine|call) (\w+)", rename, line) for line in lines]
        last = max(k for k, line in enumerate(lines) if _DECLARATION.match(line))
        return [*lines[: last + 1], ON_A_DEVICE, "", *lines[last + 1 :]]


def words(text: str) -> set[str]:
    """Return the names in some Fortran."""
    return set(re.findall(r"\b[a-z]\w*", text))


def imports(module: str, source: str, lines: Iterable[str]) -> str:
    """Return the use statement for those constants of a module that the lines name."""
    used = words(" ".join(line for line in lines if not line.startswith("!")))
    names = re.findall(r"(?:::|,) (\w+) =", source)
    return f"use {module}, only: {listed(name for name in names if name in used)}"


def statements(source: str) -> Iterator[str]:
    """Yield whole statements without their comments, less any branch that is only for a block."""
    lines = iter(re.sub(r" *&\n *", " ", source).splitlines())
    for line in lines:
        if _ONLY_IN_A_BLOCK in line:
            next(x for x in lines if x.strip() == "end if")
        elif code := line.partition("!")[0].strip():
            yield code


def _rewritten(line: str) -> str:
    for pattern, replacement in _REWRITES:
        line = re.sub(pattern, replacement, line)
    return line


def _without_loops(lines: list[str]) -> Iterator[str]:
    over_points = []  # For each open loop
    for line in lines:
        if line.startswith("do "):
            over_points.append(bool(_LOOP_OVER_POINTS.fullmatch(line)))
            if over_points[-1]:
                continue
        if line == "end do" and over_points.pop():
            continue
        statement = _rewritten(line)
        if _DROPPED.fullmatch(statement):
            continue
        if left := words(statement) & {"n", "i", "j", "max_block"}:
            raise ValueError(f"{lines[0]}: {listed(left)} cannot be taken out of: {line}")
        yield statement
