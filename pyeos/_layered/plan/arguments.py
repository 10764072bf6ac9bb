"""Reads the arguments of a request, each by itself, from the text of a flag or from Python."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._core import InputError, conversion
from ..._files.variables.periods import period_text
from ..._ocean.water.constants import DEEPEST_FLOOR
from ..integrals.integrals import ReferencePressure
from .variables import GROUPS

_MAX_PRESSURE = 12_000  # No sea has a higher one [dbar]
_BELOW_ANY_FLOOR = 2 * DEEPEST_FLOOR  # A deeper end of a range, such as infinity, becomes this [m]


def _parse_numbers(argument: Any, quantity: str) -> list[float]:
    """Return the values of a number, a list, or text with commas, in pyeos's units.

    Anything else gives one NaN, which fails the caller's test of range.
    """
    try:
        convert = conversion(getattr(argument, "attrs", {}).get("units"), quantity, subject="")
        values = np.array(
            argument.split(",") if isinstance(argument, str) else argument, float, ndmin=1
        )
    except (TypeError, ValueError):
        return [math.nan]
    return list(convert(values).tolist()) if values.ndim == 1 and len(values) else [math.nan]


def parse_p_ref(argument: Any) -> ReferencePressure:
    """Return "bottom", or one pressure [dbar]."""
    if isinstance(argument, str) and argument.strip().lower() == "bottom":
        return "bottom"
    p_ref, *others = _parse_numbers(argument, "pressure")
    if others or not 0 <= p_ref <= _MAX_PRESSURE:
        raise InputError(
            f"p_ref is {argument!r}; it must be 'bottom', or 0 to {_MAX_PRESSURE} dbar"
        )
    return p_ref


def parse_levels(argument: Any) -> tuple[float, ...]:
    """Return the pressure surfaces [dbar], which must be in order."""
    levels = [] if argument is None else _parse_numbers(argument, "pressure")
    steps = np.diff(levels)
    is_in_order = (steps > 0).all() or (steps < 0).all()
    if not (is_in_order and all(0 <= level <= _MAX_PRESSURE for level in levels)):
        raise InputError(
            f"levels is {argument!r}; give pressures of 0 to {_MAX_PRESSURE} dbar, in order"
        )
    return tuple(levels)


def parse_reference(argument: str | slice | None) -> str | None:
    """Return the name of the reference state, with a slice of dates as a period."""
    return period_text(argument, "--reference") if isinstance(argument, slice) else argument


def parse_depth_ranges(argument: Any) -> tuple[tuple[float, float], ...]:
    """Return each range once. The argument is one range, or a list of ranges."""
    if argument is None:
        return ()
    items = list(argument) if np.iterable(argument) and not isinstance(argument, str) else []
    is_several = items and all("," in x if isinstance(x, str) else np.iterable(x) for x in items)
    return tuple(dict.fromkeys(map(_parse_depth_range, items if is_several else [argument])))


def _parse_depth_range(argument: Any) -> tuple[float, float]:
    depths = _parse_numbers(argument, "length")
    if len(depths) != 2 or not 0 <= depths[0] < depths[1]:
        raise InputError(
            f"depth_range is {argument!r}; give two depths in m, the upper first, as in 0,700"
        )
    top, bottom = depths
    return top, min(bottom, _BELOW_ANY_FLOOR)


def parse_names(argument: str | Iterable[str] | None) -> tuple[str, ...] | None:
    """Return the variables that are named, once each, with each group as its members."""
    if argument is None:
        return None
    names: list[str] = []
    for item in argument.split(",") if isinstance(argument, str) else argument:
        name = str(item).strip()
        names += GROUPS.get(name, [name])
    return tuple(dict.fromkeys(names))
