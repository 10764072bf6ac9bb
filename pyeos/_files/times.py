"""What files say about time: which dimension it is, its origin, and whether a record is a mean."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import cftime

from .source import Source

_CALENDARS = {
    "360d": "360_day",
    "365d": "365_day",
    "no_leap": "noleap",
    "thirty_day_months": "360_day",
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


def share_time_units(name: str, first: Source, source: Source) -> None:
    """Count a file's times from the first file's origin."""
    wanted, own = (s.entries[name].attrs for s in (first, source))
    units = [str(attrs.get("units", "")) for attrs in (wanted, own)]
    if units[0] == units[1] or not all(" since " in text for text in units):
        return
    try:
        dates = cftime.num2date(source.coords[name], units[1], calendar(own))
        source.coords[name] = cftime.date2num(dates, units[0], calendar(own)).astype(float)
    except (ValueError, OverflowError):
        return  # Such a file is seldom one in use; if it is, its times will be seen not to fit
    source.entries[name].attrs = {**own, "units": units[0]}
