"""A period between two ISO dates, and the records that lie within it, in any calendar.

A date is a tuple of its year, month, day and so on, of any length. Each record's date is compared
with an end only as far as that end goes, so a period needs no calendar of its own.
"""

import re
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import numpy as np

from ..._core import Array, InputError, MissingDataError
from .stored import Axis
from .times import MONTHS_SINCE, dates_of, describe_time

Date = tuple[int, ...]  # Year, month, day, hour, minute and second, as far as they are given

_ISO_DATE = re.compile(
    r"(\d{1,5})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d)(?::(\d\d)(?::(\d\d))?)?Z?)?)?)?"
)
_FIELD_RANGES = range(100_000), range(1, 13), range(1, 32), range(24), range(60), range(60)
_HALF_SECOND = timedelta(milliseconds=500)  # A time in days may fall just short of its second
_LONGEST_MONTH_DAYS = 31  # A day counts as this part of a month, so it never reaches the next month
_MONTHS_TO_MIDDLE_OF_YEAR = 6
_NOMINAL_MONTH_DAYS = 30  # A fraction of a month becomes a day of a month of this length


@dataclass(frozen=True)
class Period:
    """A period that includes both its ends, so that 1993/2014 runs to the end of 2014.

    An empty date leaves that end open.
    """

    text: str  # The option, as the user gave it
    start: Date
    end: Date

    @classmethod
    def of(cls, text: str, flag: str) -> "Period":
        """Return the period START/END, or the period of a single date, such as a whole year."""
        sides = [side.strip() for side in text.split("/")]
        matches = [_ISO_DATE.fullmatch(side) for side in sides]
        dates = [tuple(int(x) for x in match.groups() if x) if match else () for match in matches]
        is_parsed = all(date or not side for date, side in zip(dates, sides, strict=True))
        is_in_range = all(
            x in valid for date in dates for x, valid in zip(date, _FIELD_RANGES, strict=False)
        )
        if len(sides) > 2 or not (any(dates) and is_parsed and is_in_range):
            raise InputError(
                f"{flag} is {text!r}; give ISO dates, such as 1993/2014 or 1993-01-15/1993-06"
            )
        start, end = dates[0], dates[-1]
        if start[: len(end)] > end:
            raise InputError(f"{flag} is {text!r}, which ends before it starts; swap its dates")
        return cls(f"{flag} {text}", start, end)

    def records(self, axis: Axis, label: str) -> Array:
        """Return the indices of the period's records. A mean is dated at its bounds' middle."""
        dates = _record_dates(axis, f"{label} cannot be cut to {self.text}")
        is_inside = [
            bool(date) and date >= self.start and date[: len(self.end)] <= self.end
            for date in dates
        ]
        if not any(is_inside):
            known = sorted(filter(None, dates)) or [(0, 0, 0)]
            first, last = ("{:04}-{:02}-{:02}".format(*date) for date in (known[0], known[-1]))
            raise MissingDataError(
                f"{label} has no record within {self.text}; its times run from {first} to {last}"
            )
        return np.flatnonzero(is_inside)


def known_dates(axis: Axis) -> list[Date] | None:
    """Return the date of each record, if the records have dates. A missing one is empty."""
    try:
        return _record_dates(axis, error_prefix="")
    except InputError:
        return None


def period_text(ends: slice, flag: str) -> str:
    """Return START/END for a slice whose ends are ISO dates, years, datetimes or None."""
    if ends.step is not None:
        raise InputError(f"{flag} is {ends!r}; a period has no step")

    def as_text(end: Any) -> str:
        end = getattr(end, "values", end)  # A DataArray holds its date in an array
        # A fraction of a second is left out, because records are dated to the second.
        return "" if end is None else re.sub(r"(:\d\d)\.\d+$", r"\1", str(end))

    return f"{as_text(ends.start)}/{as_text(ends.stop)}"


def decimal_years(axis: Axis) -> Array | None:
    """Return the date of each record in years, to a day or so, if the records have dates."""
    if (dates := known_dates(axis)) is None:
        return None
    fields = np.array([date or [np.nan] * len(_FIELD_RANGES) for date in dates])
    year, month, day, time_of_day = fields[:, 0], fields[:, 1], fields[:, 2], fields[:, 3:]
    days_into_month = day - 1 + time_of_day @ [1 / 24, 1 / 1440, 1 / 86400]
    return np.asarray(year + (month - 1 + days_into_month / _LONGEST_MONTH_DAYS) / 12)


def record_lengths(axis: Axis) -> Array | None:
    """Return the length of each record, in any unit, or None unless every record has bounds."""
    if axis.bounds is None:
        return None
    lengths = axis.bounds[:, 1] - axis.bounds[:, 0]
    if lengths.dtype.kind != "f":
        lengths = lengths.astype("m8[us]") / np.timedelta64(1, "s")
    return lengths if (lengths > 0).all() else None


def _record_dates(axis: Axis, error_prefix: str) -> list[Date]:
    """Return the date of each record, or an empty date where the record's time is missing."""
    times, units = axis.values, str(axis.attrs.get("units"))
    has_no_origin = times is not None and times.dtype.kind == "f" and " since " not in units
    if times is not None and has_no_origin and axis.file_dim == "year":
        # A whole year is that of an annual mean, which is dated at its middle.
        middle = _MONTHS_TO_MIDDLE_OF_YEAR if (times == times.round()).all() else 0
        return [_date_after_months(0, 12 * year + middle) for year in times.tolist()]
    is_text = times is not None and len(times) > 0 and isinstance(times[0], str | bytes)
    if times is None or is_text or has_no_origin:
        raise MissingDataError(
            f"{error_prefix}: it has {describe_time(axis.attrs)}, and so no dates"
        )
    if axis.bounds is not None and record_lengths(axis) is not None:
        times = axis.bounds[:, 0] + (axis.bounds[:, 1] - axis.bounds[:, 0]) / 2
    if origin := MONTHS_SINCE.fullmatch(units.strip()):
        # Months are counted from January of the origin's year.
        months = times * (1 if origin["step"] == "month" else 12) + int(origin["month"]) - 1
        origin_day = int(re.findall(r"\d+", origin["day"])[0])
        months += (origin_day - 1) / _LONGEST_MONTH_DAYS
        return [_date_after_months(int(origin["year"]), x) for x in months.tolist()]
    dates: Any = times.astype("M8[us]").tolist() if times.dtype.kind == "M" else times
    try:
        if times.dtype.kind == "f":
            dates = np.full(len(times), None)
            dates[np.isfinite(times)] = dates_of(times[np.isfinite(times)], axis.attrs)
        return [(date + _HALF_SECOND).timetuple()[:6] if date else () for date in dates]
    except (ValueError, OverflowError, TypeError) as error:
        raise InputError(
            f"{error_prefix}: its {describe_time(axis.attrs)} are no dates ({error})"
        ) from None


def _date_after_months(year: int, months: float) -> Date:
    """Return the date that lies some months after the start of a year."""
    if not np.isfinite(months):
        return ()
    whole_months, fraction = divmod(months, 1)
    whole_years, month = divmod(int(whole_months), 12)
    day = 1 + int(_NOMINAL_MONTH_DAYS * fraction)
    return year + whole_years, month + 1, day, 0, 0, 0
