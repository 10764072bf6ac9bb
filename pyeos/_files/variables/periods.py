"""A period between two ISO dates, and the records that lie within it, in any calendar."""

import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import cftime
import numpy as np

from ..._core import Array, InputError, MissingDataError
from .stored import Axis
from .times import MONTHS_SINCE, calendar, describe_time

Date = tuple[int, ...]  # Year, month, day, hour, minute and second, as far as they are given

_ISO = re.compile(r"(\d{1,5})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d))?)?Z?)?)?)?")
_RANGES = range(100_000), range(1, 13), range(1, 32), range(24), range(60), range(60)
_HALF_SECOND = timedelta(milliseconds=500)  # A time in days may fall just short of its second


@dataclass(frozen=True)
class Period:
    """Both ends are included, each to its own precision. An end that is empty is open."""

    text: str  # The option, as the user gave it
    start: Date
    end: Date

    @classmethod
    def of(cls, text: str, flag: str) -> "Period":
        """Return the period START/END, or that of one date."""
        sides = [side.strip() for side in text.split("/")]
        found = [_ISO.fullmatch(side) for side in sides]
        dates = [tuple(int(x) for x in match.groups() if x) if match else () for match in found]
        is_read = [bool(date) or not side for date, side in zip(dates, sides, strict=True)]
        is_valid = (x in valid for date in dates for x, valid in zip(date, _RANGES, strict=False))
        if len(sides) > 2 or not (any(dates) and all(is_read) and all(is_valid)):
            raise InputError(
                f"{flag} is {text!r}; give ISO dates, such as 1993/2014 or 1993-01-15/1993-06"
            )
        start, end = dates[0], dates[-1]
        if start[: len(end)] > end:
            raise InputError(f"{flag} is {text!r}, which ends before it starts; swap its dates")
        return cls(f"{flag} {text}", start, end)

    def records(self, axis: Axis, label: str) -> Array:
        """Return the indices of the records in it. A mean goes by the middle of its bounds."""
        dates = _dates(axis, f"{label} cannot be cut to {self.text}")
        inside = [
            bool(date) and date >= self.start and date[: len(self.end)] <= self.end
            for date in dates
        ]
        if not any(inside):
            known = sorted(filter(None, dates)) or [(0, 0, 0)]
            first, last = ("{:04}-{:02}-{:02}".format(*date) for date in (known[0], known[-1]))
            raise MissingDataError(
                f"{label} has no record within {self.text}; its times run from {first} to {last}"
            )
        return np.flatnonzero(inside)


def years(axis: Axis) -> Array | None:
    """Return the date of each record in years, to a day or so, if the records have dates."""
    try:
        dates = _dates(axis, "")
    except InputError:
        return None
    parts = np.array([date or [np.nan] * 6 for date in dates])
    days = parts[:, 2] - 1 + parts[:, 3:] @ [1 / 24, 1 / 1440, 1 / 86400]
    return np.asarray(parts[:, 0] + (parts[:, 1] - 1 + days / 31) / 12)


def record_lengths(axis: Axis) -> Array | None:
    """Return the length of each record, in any unit, if its bounds give that."""
    if axis.bounds is None:
        return None
    lengths = axis.bounds[:, 1] - axis.bounds[:, 0]
    if lengths.dtype.kind != "f":
        lengths = lengths.astype("m8[us]") / np.timedelta64(1, "s")
    return lengths if (lengths > 0).all() else None


def _dates(axis: Axis, problem: str) -> list[Date]:
    """Return the date of each record, which is empty where it is missing."""
    times, units = axis.values, str(axis.attrs.get("units"))
    if times is None or (times.dtype.kind == "f" and " since " not in units):
        raise MissingDataError(f"{problem}: it has {describe_time(axis.attrs)}, and so no dates")
    if axis.bounds is not None and record_lengths(axis) is not None:
        times = axis.bounds[:, 0] + (axis.bounds[:, 1] - axis.bounds[:, 0]) / 2
    if origin := MONTHS_SINCE.fullmatch(units.strip()):
        months = times * (1 if origin["step"] == "month" else 12) + int(origin["month"]) - 1
        months += (int(re.findall(r"\d+", origin["day"])[0]) - 1) / 31
        return [_of_months(int(origin["year"]), x) for x in months.tolist()]
    dates: Any = times.astype("M8[us]").tolist() if times.dtype.kind == "M" else times
    try:
        if times.dtype.kind == "f":
            dates = np.full(len(times), None)
            dates[np.isfinite(times)] = cftime.num2date(
                times[np.isfinite(times)], units, calendar(axis.attrs)
            )
        return [(date + _HALF_SECOND).timetuple()[:6] if date else () for date in dates]
    except (ValueError, OverflowError, TypeError) as error:
        raise InputError(
            f"{problem}: its {describe_time(axis.attrs)} are no dates ({error})"
        ) from None


def _of_months(year: int, months: float) -> Date:
    """Return the date of a count of months, whose fractions are of 30 days."""
    if not np.isfinite(months):
        return ()
    whole, part = divmod(months, 1)
    return year + int(whole) // 12, int(whole) % 12 + 1, 1 + int(30 * part), 0, 0, 0
