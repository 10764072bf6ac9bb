"""What files say about time: which dimension it is, its origin, and whether a record is a mean."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import cftime
import numpy as np

from ..._core import Array
from .history import was_averaged_in_time
from .source import Source

MONTHS_SINCE = re.compile(r"(?P<step>month|year)s? since (?P<year>\d+)-(?P<month>\d+)-(?P<day>.+)")
# Times in each calendar on the left may be joined with times in the calendar on the right.
_EQUIVALENT_CALENDARS = {
    "gregorian": "standard",
    "proleptic_gregorian": "standard",
    "365_day": "noleap",
    "366_day": "all_leap",
}
_STEPS_THAT_CFTIME_LACKS = {"nanoseconds": ("microseconds", 1e-3), "weeks": ("days", 7)}
_LONGEST_CELL_METHODS = 1000  # No more characters of this attribute are searched
# ECCO, and ROMS and CROCO, give the time of a mean these long names.
_TIMES_OF_MEANS = "center time of averaging period", "averaged time since initialization"
# These global attributes give the period of a product's records.
_PERIOD_ATTRIBUTES = {"time_coverage_duration", "time_coverage_resolution"}


def calendar(attrs: Mapping[str, Any]) -> str:
    """Return CF's name for a time's calendar."""
    return str(attrs.get("calendar", "standard")).strip().lower()


def _known_step(attrs: Mapping[str, Any]) -> tuple[str, float]:
    """Return units that cftime knows, and how many of their steps make one of a time's own."""
    step, since, origin = str(attrs.get("units")).partition(" since ")
    known_step, factor = _STEPS_THAT_CFTIME_LACKS.get(step, (step, 1))
    return known_step + since + origin, factor


def dates_of(times: Array, attrs: Mapping[str, Any]) -> Any:
    """Return the dates of some finite times, or raise cftime's error."""
    units, factor = _known_step(attrs)
    return cftime.num2date(times * factor, units, calendar(attrs))


def marks_time(attrs: Mapping[str, Any]) -> bool:
    """Return whether a coordinate's attributes say that it is time."""
    labels = {str(attrs.get(key)) for key in ("axis", "cartesian_axis", "standard_name")}
    return bool(labels & {"T", "time"}) or " since " in str(attrs.get("units"))


def is_mean(name: str, source: Source, is_time: Callable[[str], bool]) -> bool:
    """Return whether a variable is marked, in any of the usual ways, as a mean over time."""
    if source.averaged or was_averaged_in_time(source):
        return True
    entry = source.entries[name]
    attrs, methods = entry.attrs, _methods_in_time(entry.attrs, is_time)
    # The run's parameters may say that it wrote snapshots, which were averaged afterwards.
    if methods & {"mean", "average"}:
        return True
    if source.averaged is not None:
        return False
    operation = str(attrs.get("online_operation", "")).lower()
    if (
        "time_avg_info" in attrs
        or operation.startswith("ave")
        or str(attrs.get("original_output")) == "average"
        or str(attrs.get("long_name")).startswith(("time-averaged", "averaged "))
    ):
        return True
    # What the variable says of itself outranks what its time says of all the file's variables.
    time_dims = [dim for dim in entry.dims if is_time(dim) and dim in source.entries]
    return not (methods or operation) and any(_is_time_of_means(source, dim) for dim in time_dims)


def _methods_in_time(attrs: Mapping[str, Any], is_time: Callable[[str], bool]) -> set[str]:
    """Return the methods, such as "mean" or "point", that cell_methods gives for time."""
    text = str(attrs.get("cell_methods", ""))[:_LONGEST_CELL_METHODS]
    # Each method follows one or more dimensions, as in "area: time: mean".
    pairs = re.findall(r"((?:\b\w+\s*:\s*)+)(\w+)", text)
    return {method.lower() for dims, method in pairs if any(map(is_time, re.findall(r"\w+", dims)))}


def _is_time_of_means(source: Source, dim: str) -> bool:
    """Return whether a time coordinate says that its records are means.

    Bounds alone do not, because CF lets a snapshot have them. They do in a product that states the
    period of its records, unless the file holds measurements, for which that is a deployment's.
    """
    attrs = source.entries[dim].attrs
    if "climatology" in attrs or str(attrs.get("long_name")).strip().lower() in _TIMES_OF_MEANS:
        return True
    bounds = source.bounds.get(dim)
    is_grid = str(source.attrs.get("featureType", "grid")).lower() == "grid"
    states_period = is_grid and bool(_PERIOD_ATTRIBUTES & source.attrs.keys())
    return states_period and bounds is not None and bool((bounds[:, 1] > bounds[:, 0]).all())


def describe_time(attrs: Mapping[str, Any]) -> str:
    """Return a time's units and calendar, for a message."""
    in_calendar = f" in the calendar {calendar(attrs)!r}" if "calendar" in attrs else ""
    return f"times in {str(attrs.get('units', 'no units'))!r}{in_calendar}"


def _calendar_family(attrs: Mapping[str, Any]) -> str:
    return _EQUIVALENT_CALENDARS.get(calendar(attrs), calendar(attrs))


def can_be_joined(first: Mapping[str, Any], second: Mapping[str, Any]) -> bool:
    """Return whether the same number is the same time under two sets of attributes."""
    units = {str(attrs.get("units", "")).strip() for attrs in (first, second)}
    return len(units) == 1 and _calendar_family(first) == _calendar_family(second)


def _origin_shift(wanted: Mapping[str, Any], actual: Mapping[str, Any]) -> float | None:
    """Return how long after the wanted origin the actual origin lies, in the units of both.

    This is None unless both count months, or both years, from the same day of a month.
    """
    first, second = (
        MONTHS_SINCE.fullmatch(str(attrs.get("units")).strip()) for attrs in (wanted, actual)
    )
    if not first or not second or (first["step"], first["day"]) != (second["step"], second["day"]):
        return None
    years = int(second["year"]) - int(first["year"])
    months = 12 * years + int(second["month"]) - int(first["month"])
    return months if first["step"] == "month" else months / 12


def in_units_of(wanted: Mapping[str, Any], actual: Mapping[str, Any], times: Array) -> Array | None:
    """Return times in the `wanted` units, or None if their `actual` units do not convert."""
    if can_be_joined(wanted, actual):
        return times
    if _calendar_family(wanted) != _calendar_family(actual):
        return None
    if (shift := _origin_shift(wanted, actual)) is not None:
        return times + shift
    is_known, converted = np.isfinite(times), np.full(times.shape, np.nan)
    try:
        units, factor = _known_step(wanted)
        dates = dates_of(times[is_known], actual)
        converted[is_known] = cftime.date2num(dates, units, calendar(actual)) / factor
    except (ValueError, OverflowError):  # Months and years have no fixed length
        return None
    return converted


def share_time_units(name: str, first: Source, source: Source) -> None:
    """Convert a file's times and their bounds to the units of the first file.

    Times that cannot be converted are left alone, and are refused if the files are later joined.
    """
    if name not in first.entries or name not in source.entries:
        return
    wanted, actual = first.entries[name].attrs, source.entries[name].attrs
    if not all(" since " in str(attrs.get("units")) for attrs in (wanted, actual)):
        return
    if (times := in_units_of(wanted, actual, source.coords[name])) is not None:
        source.coords[name] = times
        if (
            name in source.bounds
            and (bounds := in_units_of(wanted, actual, source.bounds[name])) is not None
        ):
            source.bounds[name] = bounds
        source.entries[name].attrs = {**actual, "units": wanted["units"]}
