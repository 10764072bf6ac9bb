"""The evidence that each part of a run carries, and the variables that it refers to."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, NamedTuple, TypeVar

from .._core import SAME, InputError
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


def _leaves(part: Any) -> Iterator[Stored | Assumption]:
    if isinstance(part, Stored | Assumption):
        yield part
    elif type(part) is tuple:
        for item in part:
            yield from _leaves(item)
    elif is_dataclass(part):
        for field in fields(part):
            yield from _leaves(getattr(part, field.name))


def variables(*parts: Any) -> list[Stored]:
    """Return the variables that some parts refer to, each once."""
    return list({x.key: x for x in _leaves(parts) if isinstance(x, Stored)}.values())


def assumptions(*parts: Any) -> list[Assumption]:
    """Return the evidence of some parts, with a line for each variable that has a role."""
    found: dict[str, Assumption] = {}
    for leaf in _leaves(parts):
        if isinstance(leaf, Assumption):
            found.setdefault(leaf.subject, leaf)
        elif leaf.role:
            units = leaf.text("units")
            converted = f", converted from {units}" if units and leaf.convert != SAME else ""
            subject = leaf.role.replace("_", " ")
            line = Assumption(subject, leaf.name + converted, os.path.basename(leaf.path))
            found.setdefault(subject, line)
    return list(found.values())


def with_variables(part: Any, change: Callable[[Stored], Stored]) -> Any:
    """Return a copy in which each variable is changed."""
    if isinstance(part, Stored):
        return change(part)
    if type(part) is tuple:
        return tuple(with_variables(item, change) for item in part)
    if is_dataclass(part) and not isinstance(part, type) and variables(part):
        items = {f.name: with_variables(getattr(part, f.name), change) for f in fields(part)}
        return replace(part, **items)
    return part
