"""Reads a group of a model's namelist file."""

import re
import warnings
from dataclasses import dataclass, field
from math import isfinite, prod
from pathlib import Path
from typing import Any

from ..._core import InputError
from ..._core.text import namelist_groups

# A group beyond these limits is refused before it is parsed, because a short line such as
# x=2000000000*1.0 would make the parser build a vast list.
MOST_WORDS = 100_000
MOST_VALUES = 1_000_000  # The values that repeat counts and subscripts ask for
_PARSER_ERRORS = (
    ValueError, AssertionError, LookupError, TypeError, StopIteration, RuntimeError, UserWarning,
)  # fmt: skip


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
    if len(words) > MOST_WORDS or _values_asked_for(words) > MOST_VALUES:
        raise InputError(
            f"{path}: &{name} is over the limit of {MOST_WORDS:,} words or {MOST_VALUES:,} "
            "values; check its repeat counts and subscripts"
        )
    import f90nml

    parser = f90nml.Parser()
    parser.global_start_index = 1
    try:
        # f90nml drops the values that it has no place for, with only a warning.
        with warnings.catch_warnings(action="error"):
            return Group(path, dict(parser.reads(f"&{name} {_with_ranges(words)} /")[name]))
    except _PARSER_ERRORS as error:
        raise InputError(f"{path}: &{name} is not a valid namelist ({error}); correct it") from None


def _with_ranges(words: list[str]) -> str:
    """Return a group's text, with each assignment to x(1,2) rewritten as one to x(1:,2).

    Fortran fills an array onward from the element that is named. f90nml does so only for a range.
    """
    parts = re.split(r"""('[^']*'|"[^"]*")""", " ".join(words))  # Every second part is a string
    first_subscript, rest_of_target = r"(\w ?\( ?\d+)", r"((?:,[^()]*)?\) ?=)"
    parts[::2] = (re.sub(f"{first_subscript} ?{rest_of_target}", r"\1:\2", x) for x in parts[::2])
    return "".join(parts)


def _values_asked_for(words: list[str]) -> float:
    """Return the sum of a group's repeat counts, and of the sizes that its subscripts imply."""
    text = " ".join(word for word in words if word[0] not in "'\"")
    repeat_counts = map(float, re.findall(r"\b(\d+) ?\*", text))
    array_sizes = (
        prod(map(_largest_index, subscripts.split(",")))
        for subscripts in re.findall(r"\(([^()]*)\)", text)
    )
    return sum(repeat_counts) + sum(array_sizes)


def _largest_index(subscript: str) -> float:
    return max(map(float, ["1", *re.findall(r"\d+", subscript)]))
