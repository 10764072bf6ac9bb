"""Reads a group of a model's namelist file."""

from dataclasses import dataclass, field
from math import isfinite
from pathlib import Path
from typing import Any

from ..._core import InputError
from ..._core.text import namelist_groups
from .assignments import MOST_VALUES, TooManyValuesError, parameters

MOST_WORDS = 100_000  # A longer group is refused before it is parsed


def number(value: Any, where: str) -> float:
    """Return a parameter as a finite number, even 1.035D3. An error starts with `where`."""
    try:
        result = float(str(value).lower().replace("d", "e"))
    except ValueError:
        result = float("nan")
    if not isfinite(result):
        raise InputError(f"{where} is {value!r}, which is not a number; correct it")
    return result


@dataclass(frozen=True)
class Group:
    """The parameters of a group, whose names may be asked for in any letter case.

    A group that was not found is false, and has no parameters.
    """

    path: Path | None = None
    values: dict[str, Any] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return self.path is not None

    def __contains__(self, key: str) -> bool:
        return self.values.get(key.lower()) is not None

    def source(self, key: str) -> str:
        """Return where a parameter is set, for a report."""
        return f"{key} in {self.path.name if self.path else 'no file'}"

    def items(self, key: str) -> list[Any]:
        """Return a parameter as a list, with None for each element that is not set."""
        value = self.values.get(key.lower(), [])
        return value if isinstance(value, list) else [value]

    def number(self, key: str, default: float) -> float:
        """Return a real or integer parameter."""
        return number(self.values[key.lower()], f"{self.path}: {key}") if key in self else default

    def numbers(self, key: str) -> list[float]:
        """Return a parameter that is an array of reals or integers."""
        return [number(value, f"{self.path}: {key}") for value in self.items(key)]

    def text(self, key: str, default: str = "") -> str:
        """Return a character parameter, without its padding."""
        return str(self.values[key.lower()]).strip() if key in self else default

    def is_true(self, key: str) -> bool:
        """Return whether a logical parameter is set, and true."""
        value = self.values.get(key.lower())
        if value is not None and not isinstance(value, bool):
            raise InputError(f"{self.path}: {key} is {value!r}; make it .true. or .false.")
        return value is True


def read_group(path: Path | None, name: str) -> Group:
    """Return a group, which is empty and false if there is no such file or group."""
    occurrences = namelist_groups(path, name) if path else []
    if len(occurrences) > 1:
        raise InputError(f"{path}: the group &{name} appears {len(occurrences)} times; keep one")
    if not occurrences:
        return Group()
    (words,) = occurrences
    too_large = InputError(
        f"{path}: &{name} is over the limit of {MOST_WORDS:,} words or {MOST_VALUES:,} values; "
        "check its repeat counts and subscripts"
    )
    if len(words) > MOST_WORDS:
        raise too_large
    try:
        return Group(path, parameters(words))
    except TooManyValuesError:
        raise too_large from None
    except ValueError as error:
        raise InputError(f"{path}: &{name} is not a valid namelist ({error}); correct it") from None
