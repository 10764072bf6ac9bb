"""Finds the variables that a job refers to, by walking its nested dataclasses and tuples.

A job therefore never lists what it needs: the variables that it holds are what is read.
"""

from collections.abc import Callable, Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any

from .._files.variables.stored import Stored


def leaves(part: Any) -> Iterator[Any]:
    """Yield, in order, the variables and other plain values that a part holds at any depth."""
    if type(part) is tuple:
        for item in part:
            yield from leaves(item)
    elif is_dataclass(part) and not isinstance(part, Stored):
        for field in fields(part):
            yield from leaves(getattr(part, field.name))
    else:
        yield part


def variables(*parts: Any) -> list[Stored]:
    """Return the variables that some parts refer to, without duplicates."""
    return list({x.key: x for x in leaves(parts) if isinstance(x, Stored)}.values())


def with_variables(part: Any, change: Callable[[Stored], Stored]) -> Any:
    """Return a copy of a part, with `change(variable)` in place of each of its variables."""
    if isinstance(part, Stored):
        return change(part)
    if type(part) is tuple:
        return tuple(with_variables(item, change) for item in part)
    if is_dataclass(part) and not isinstance(part, type) and variables(part):
        changed = {
            field.name: with_variables(getattr(part, field.name), change) for field in fields(part)
        }
        return replace(part, **changed)
    return part
