"""The evidence that each part of a run carries: what is assumed, and why."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from .._blocks.parts import leaves
from .._core import NO_CONVERSION, InputError
from .._files.variables.stored import Stored

Part = TypeVar("Part")


class Assumption(NamedTuple):
    """Something that a result rests on, and where it came from."""

    subject: str
    value: str
    source: str


@dataclass(frozen=True)
class Constant:
    """Gravity [m/s2] or the reference density [kg/m3]."""

    value: float
    evidence: Assumption

    @classmethod
    def of(cls, name: str, value: float, source: str) -> "Constant":
        """Return the constant "gravity" or "rho0"."""
        if value <= 0:
            raise InputError(f"{source} is {value}; it must be positive")
        units = "kg/m3" if name == "rho0" else "m/s2"
        return cls(value, Assumption(name, f"{value:.10g} {units}", source))


def or_error(make: Callable[[], Part]) -> Part | InputError:
    """Return a part, or the error that prevents it, which matters only if the part is needed."""
    try:
        return make()
    except InputError as error:
        return error


def or_raise(part: Part | InputError) -> Part:
    """Return a part that `or_error` made, or raise why it could not."""
    if isinstance(part, InputError):
        raise part
    return part


def assumptions(*parts: Any) -> list[Assumption]:
    """Return the evidence of some parts, with a line for each variable that has a role."""
    found: dict[str, Assumption] = {}
    for leaf in leaves(parts):
        if isinstance(leaf, Assumption):
            found.setdefault(leaf.subject, leaf)
        elif isinstance(leaf, Stored) and leaf.role:
            units = leaf.text("units")
            converted = (
                f", converted from {units}" if units and leaf.convert != NO_CONVERSION else ""
            )
            subject = leaf.role.replace("_", " ")
            line = Assumption(subject, leaf.name + converted, os.path.basename(leaf.path))
            found.setdefault(subject, line)
    return list(found.values())
