"""What files say about time: which dimension it is, its origin, and whether a record is a mean."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import cftime
import numpy as np

from ..._core import Array
from .source import Source

_CALENDARS = {
    "360d": "360_day",
    "365d": "365_day",
    "no_leap": "noleap",
    "thirty_day_months": "360_day",
}
MONTHS_SINCE = re.compile(r"(?P<step>month|year)s? since (?P<year>\d+)-(?P<month>\d+)-(?P<day>.+)")
_SAME_YEARS = {
    "gregorian": "standard",
    "proleptic_gregorian": "standard",
    "365_day": "noleap",
    "366_day": "all_leap",
}


def calendar(attrs: Mapping[str, Any]) -> str:
    """Return CF's name for a time's calendar."""
    name = str(attrs.get("calendar", "standard")).strip().lower()
    return _CALENDARS.get(name, name)


def marks_time(attrs: Mapping[str, Any]) -> bool:
    """Return whether a coordinate's attributes say that it is time."""
    labels = {str(attrs.get(key)) for key in ("axis", "cartesian_axis", "standard_name")}
    return bool(labels & {"T", "time"}) or " since " in str(attrs.get("units"))


def is_mean(name: str, source: Source, is_time: Callable[[str], bool]) -> bool:
    """Return whether a variable is marked, in any of the usual ways, as a mean over time."""
    if source.averaged is not None:
        return source.averaged
    attrs = source.entries[name].attrs
    if "mean" in (methods := str(attrs.get("cell_methods", ""))[:1000]):
        for dims, method in re.findall(r"((?:\b\w+\s*:\s*)+)(\w+)", methods):
            if method == "mean" and any(map(is_time, re.findall(r"\w+", dims))):
                return True
    return (
        "time_avg_info" in attrs
        or str(attrs.get("online_operation")).lower().startswith("ave")
        or str(attrs.get("original_output")) == "average"
        or str(attrs.get("long_name")).startswith(("time-averaged", "averaged "))
    )


def describe_time(attrs: Mapping[str, Any]) -> str:
    """Return a time's units and calendar, for a message."""
    own = f" in the calendar {calendar(attrs)!r}" if "calendar" in attrs else ""
    return f"times in {str(attrs.get('units', 'no units'))!r}{own}"


def _kind_of_year(attrs: Mapping[str, Any]) -> str:
    return _SAME_YEARS.get(calendar(attrs), calendar(attrs))


def can_be_joined(first: Mapping[str, Any], second: Mapping[str, Any]) -> bool:
    """Return whether the same number is the same time under two sets of attributes."""
    units = {str(attrs.get("units", "")).strip() for attrs in (first, second)}
    return len(units) == 1 and _kind_of_year(first) == _kind_of_year(second)


def _months_between(wanted: Mapping[str, Any], own: Mapping[str, Any]) -> float | None:
    """Return how far apart two origins are, if both count months or years from one day of them."""
    first, second = (
        MONTHS_SINCE.fullmatch(str(attrs.get("units")).strip()) for attrs in (wanted, own)
    )
    if not first or not second or (first["step"], first["day"]) != (second["step"], second["day"]):
        return None
    months = sum(
        factor * (int(second[key]) - int(first[key]))
        for key, factor in (("year", 12), ("month", 1))
    )
    return months if first["step"] == "month" else months / 12


def in_units_of(wanted: Mapping[str, Any], own: Mapping[str, Any], times: Array) -> Array | None:
    """Return times as other attributes count them, or None if there is no way to."""
    if can_be_joined(wanted, own):
        return times
    if _kind_of_year(wanted) != _kind_of_year(own):
        return None
    if (months := _months_between(wanted, own)) is not None:
        return times + months
    known, shared = np.isfinite(times), np.full(times.shape, np.nan)
    try:
        dates = cftime.num2date(times[known], str(own.get("units")), calendar(own))
        shared[known] = cftime.date2num(dates, str(wanted.get("units")), calendar(own))
    except (ValueError, OverflowError):  # Months and years have no fixed length
        return None
    return shared


def share_time_units(name: str, first: Source, source: Source) -> None:
    """Count a file's times from the first file's origin. If they cannot be, they do not join."""
    if name not in first.entries or name not in source.entries:
        return
    wanted, own = (s.entries[name].attrs for s in (first, source))
    if not all(" since " in str(attrs.get("units")) for attrs in (wanted, own)):
        return
    if (times := in_units_of(wanted, own, source.coords[name])) is not None:
        source.coords[name] = times
        if (
            name in source.bounds
            and (ends := in_units_of(wanted, own, source.bounds[name])) is not None
        ):
            source.bounds[name] = ends
        source.entries[name].attrs = {**own, "units": wanted["units"]}
