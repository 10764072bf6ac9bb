"""Turns the words of a namelist group into its parameters, in time proportional to their size.

The words are split into assignments, such as x(1:3,2) = 2*0.5, 1.0. The elements of each parameter
are gathered by their indices, and made into lists only at the end. So an array is never copied,
however often it is assigned to, and a vast one is refused before it takes any memory.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any, NamedTuple

# A short line, such as x=2000000000*1.0 or x(99999,99999)=1.0, can ask for a vast list.
MOST_VALUES = 1_000_000
_MOST_DIMENSIONS = 7  # As in Fortran 2003

_TARGET = re.compile(r"(?P<name>[a-z]\w*+)(?:\((?P<subscripts>[^()]*+)\))?(?P<component>%.+)?")
_SUBSCRIPT = re.compile(
    r"(?P<first>[+-]?\d+)?(?P<colon>:(?P<last>[+-]?\d+)?(?::(?P<step>[+-]?\d+))?)?"
)
_REPEAT_COUNT = re.compile(r"(\d{1,30})\*")
_INTEGER = re.compile(r"[+-]?\d{1,30}")  # A longer run of digits is read as a real.
# An exponent may start with its sign alone, as in 1.0-3.
_REAL = re.compile(r"([+-]?(?:\d++\.?\d*+|\.\d++))(?:(?:[ed]|(?=[+-]))([+-]?\d++))?")
_LOGICALS = dict.fromkeys([".true.", ".t.", "true", "t"], True)
_LOGICALS |= dict.fromkeys([".false.", ".f.", "false", "f"], False)

_Index = tuple[int, ...]  # Counted from 1, with the index that varies slowest first


class TooManyValuesError(ValueError):
    """A group's repeat counts or subscripts ask for more than MOST_VALUES."""


class _Assignment(NamedTuple):
    target: str  # In lower case and without spaces, as in "levels(1:3,2)"
    words: list[str]  # Those after the "="


def parameters(words: Sequence[str]) -> dict[str, Any]:
    """Return a group's parameters by their names in lower case, or raise ValueError.

    An array is a list, with None for an element that is not set. In an array of two dimensions,
    the outer list goes by the second subscript.
    """
    room = MOST_VALUES
    elements: dict[str, dict[_Index, Any]] = {}
    subscripted: set[str] = set()
    for target, value_words in _split(words):
        values = _read_values(target, value_words, room)
        room -= len(values)
        if not (parts := _TARGET.fullmatch(target)):
            raise ValueError(f"{target!r} is not a name")
        if parts["component"]:  # No part of a derived type is needed, so each stands alone.
            name, subscripts = target, None
        else:
            name, subscripts = parts["name"], parts["subscripts"]
        if subscripts is not None:
            subscripted.add(name)
        known = elements.setdefault(name, {})
        indices = _indices(target, ":" if subscripts is None else subscripts, len(values))
        for value in values:
            if (index := next(indices, None)) is None:
                if value is not None:
                    raise ValueError(f"{target} is given too many values")
            elif value is not None or index not in known:  # An empty value changes nothing.
                known[index] = value
    if sum(map(_size, elements.values())) > MOST_VALUES:
        raise TooManyValuesError
    arrays = {name: _as_lists(known) for name, known in elements.items()}
    return {
        name: array[0] if len(array) == 1 and name not in subscripted else array
        for name, array in arrays.items()
    }


def _split(words: Sequence[str]) -> list[_Assignment]:
    """Return the assignments among some words, of which each "=" and each comma is one."""
    stretches: list[list[str]] = [[]]  # The words between one "=" and the next
    for word in words:
        if word == "=":
            stretches.append([])
        else:
            stretches[-1].append(word)
    targets = [_take_target(stretch) for stretch in stretches[:-1]]
    return [
        _Assignment(target, stretch) for target, stretch in zip(targets, stretches[1:], strict=True)
    ]


def _take_target(stretch: list[str]) -> str:
    """Remove the target from the end of the words before an "=", and return it."""
    taken, open_brackets = [], 0
    while stretch:
        taken.append(word := stretch.pop())
        open_brackets += word.count(")") - word.count("(")
        is_component = bool(stretch) and stretch[-1].endswith("%")
        if open_brackets <= 0 and word[0] not in "(%" and not is_component:
            break
    return "".join(reversed(taken)).lower()


def _read_values(target: str, words: Sequence[str], room: int) -> list[Any]:
    """Return the values of an assignment, with None for each that is left empty."""
    values: list[Any] = []
    repeats: int | None = None  # A repeat count that waits for its value
    is_separated = True  # Whether no value has come since the "=" or the last comma
    for word in _with_whole_repeat_counts(words):
        if repeats is None and (count := _REPEAT_COUNT.match(word)):
            repeats, word = int(count[1]), word[count.end() :]
            if len(values) + repeats > room:
                raise TooManyValuesError
            if not word:
                continue
        if word != ",":
            values += [_read_value(target, word)] * (repeats or 1)
        elif is_separated or repeats:
            values += [None] * (repeats or 1)
        repeats, is_separated = None, word == ","
    return (values + [None] * (repeats or 0)) or [None]


def _with_whole_repeat_counts(words: Sequence[str]) -> list[str]:
    """Return the words, with each * joined to the number before it, as some compilers allow."""
    joined: list[str] = []
    for word in words:
        if word[0] == "*" and joined and joined[-1].isdecimal():
            joined[-1] += word
        else:
            joined.append(word)
    return joined


def _read_value(target: str, word: str) -> Any:
    """Return a string, a number or a logical. Any other word is taken for a string."""
    if word[0] in "'\"":
        return word[1:-1].replace("\n", "")
    lowercase = word.lower()
    if _INTEGER.fullmatch(word):
        return int(word)
    if real := _REAL.fullmatch(lowercase):
        return float(f"{real[1]}e{real[2] or 0}")
    if "*" in word or "%" in word or "(" in word[1:]:
        raise ValueError(f"the values of {target} have {word!r} among them")
    return _LOGICALS.get(lowercase, word)


def _indices(target: str, subscripts: str, count: int) -> Iterator[_Index]:
    """Return the indices that `count` values go to, in order. There may be too few."""
    ranges = []
    for k, subscript in enumerate(subscripts.split(",")):
        if not subscript or not (parts := _SUBSCRIPT.fullmatch(subscript)) or k >= _MOST_DIMENSIONS:
            raise ValueError(f"{target} has a wrong subscript")
        first, step = int(parts["first"] or 1), int(parts["step"] or 1)
        if step == 0:
            raise ValueError(f"{target} has a stride of 0")
        if parts["last"]:
            stop = int(parts["last"]) + (1 if step > 0 else -1)
        else:  # The array's size is not known, so its first dimension takes all the values.
            stop = first + (step * count if k == 0 or parts["colon"] else 1)
        ranges.append(range(first, stop, step)[:count])
    return product(*reversed(ranges))


def _size(elements: dict[_Index, Any]) -> int:
    """Return the size of the least array that holds some elements."""
    rank = max(map(len, elements), default=0)
    return prod(max(1, *(x[-k] for x in elements if len(x) >= k)) for k in range(1, rank + 1))


def _as_lists(elements: dict[_Index, Any]) -> list[Any]:
    """Return nested lists, each of which ends with its last element that is given."""
    array: list[Any] = []
    rank = max(map(len, elements), default=0)
    for given_index, value in elements.items():
        index = (1,) * (rank - len(given_index)) + given_index  # x = 1 sets x(1,1) too.
        if min(index) < 1:  # No array that pyeos needs starts below 1.
            continue
        row = array
        for k in index[:-1]:
            row.extend([] for _ in range(k - len(row)))
            row = row[k - 1]
        row.extend([None] * (index[-1] - len(row)))
        row[index[-1] - 1] = value
    return array
