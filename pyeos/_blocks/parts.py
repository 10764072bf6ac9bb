"""Finds the variables that a job refers to, by walking its nested dataclasses and tuples.

A job therefore never lists what it needs: the variables that it holds are what is read.
"""

from collections.abc import Callable, Iterable
from dataclasses import fields, is_dataclass, replace
from functools import cache
from operator import is_
from typing import Any

from .._files.variables.stored import Stored


@cache
def _field_names(kind: type) -> tuple[str, ...] | None:
    """Return the names of a dataclass's fields, or None for a type that holds no parts."""
    holds_parts = is_dataclass(kind) and not issubclass(kind, Stored)
    return tuple(field.name for field in fields(kind)) if holds_parts else None


def leaves(part: Any) -> list[Any]:
    """Return, in order, the variables and other plain values that a part holds at any depth."""
    found: list[Any] = []
    _collect((part,), found)
    return found


def _collect(parts: Iterable[Any], found: list[Any]) -> None:
    for part in parts:
        if type(part) is tuple:
            _collect(part, found)
        elif (names := _field_names(part.__class__)) is None:
            found.append(part)
        else:
            _collect([getattr(part, name) for name in names], found)


def variables(*parts: Any) -> list[Stored]:
    """Return the variables that some parts refer to, without duplicates."""
    return list({x.key: x for x in leaves(parts) if isinstance(x, Stored)}.values())


def with_variables(part: Any, change: Callable[[Stored], Stored]) -> Any:
    """Return a part with `change(variable)` in place of each of its variables.

    Whatever holds no changed variable is shared with the original, and not copied.
    """
    if isinstance(part, Stored):
        return change(part)
    if type(part) is tuple:
        items = tuple(with_variables(item, change) for item in part)
        return part if all(map(is_, items, part)) else items
    changed = {}
    for name in _field_names(part.__class__) or ():
        old = getattr(part, name)
        if (new := with_variables(old, change)) is not old:
            changed[name] = new
    return replace(part, **changed) if changed else part
