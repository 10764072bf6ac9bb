"""Puts dates on a time axis, in any calendar.

matplotlib knows only the Gregorian calendar, and no year before 1. So the records are placed by the
days that have passed in their own calendar, and the ticks are chosen here: the shortest round step,
from a second to many years, that gives few enough of them.
"""

from datetime import timedelta
from functools import partial
from itertools import count
from typing import Any, NamedTuple

import cftime
import numpy as np

from ..._core import Array
from ..._files.variables.periods import Date, known_dates
from ..._files.variables.stored import Axis
from ..._files.variables.times import MONTHS_SINCE, calendar

_MAX_TICKS = 8
_DAY = timedelta(days=1)
_MONTHS_PER_YEAR = 12
# Each of these steps divides a day, or is a few days.
_SHORT_STEPS = [
    *(timedelta(seconds=n) for n in (1, 5, 15, 30)),
    *(timedelta(minutes=n) for n in (1, 2, 5, 10, 15, 30)),
    *(timedelta(hours=n) for n in (1, 2, 3, 6, 12)),
    *(timedelta(days=n) for n in (1, 2, 5, 10, 15)),
]
_STEPS_IN_MONTHS = 1, 2, 3, 6
_USUAL_CALENDARS = "standard", "gregorian", "proleptic_gregorian"


class DateAxis(NamedTuple):
    """Where the records and the ticks lie [days since the earliest record]."""

    days: Array  # NaN for a record without a date
    ticks: dict[float, str]  # The label of each tick
    label: str


def iso_date(date: Date) -> str:
    """Return a date's year, month and day, and its time unless that is midnight."""
    day = "{:04}-{:02}-{:02}".format(*date)
    return "{} {:02}:{:02}".format(day, *date[3:]) if any(date[3:]) else day


def date_axis(axis: Axis) -> DateAxis | None:
    """Return the axis of some records, or None unless they have at least two different dates."""
    dates = known_dates(axis) or []
    if len(set(filter(None, dates))) < 2:
        return None
    stated = calendar(axis.attrs)
    # Times that are counted in months have months of one length, whatever their calendar.
    counts_months = MONTHS_SINCE.fullmatch(str(axis.attrs.get("units")).strip())
    name = "360_day" if counts_months else stated
    in_calendar: Any = partial(cftime.datetime, calendar=name)
    times = {date: in_calendar(*date) for date in dates if date}
    first, last = min(times.values()), max(times.values())
    ticks = _within_months(first, last) or _at_first_of_months(first, last)
    return DateAxis(
        days=np.array([(times[date] - first) / _DAY if date else np.nan for date in dates]),
        ticks={(tick - first) / _DAY: label for tick, label in ticks.items()},
        label="date" if stated in _USUAL_CALENDARS else f"date, in the {stated} calendar",
    )


def _within_months(first: Any, last: Any) -> dict[Any, str]:
    """Return the label of each tick, or nothing if the ticks should be a month or more apart."""
    step = next((step for step in _SHORT_STEPS if (last - first) / step < _MAX_TICKS), None)
    if step is None:
        return {}
    midnight = first.replace(hour=0, minute=0, second=0)
    numbers = range(-((midnight - first) // step), (last - midnight) // step + 1)
    ticks, previous_day = {}, ""
    for tick in (midnight + number * step for number in numbers):
        label = day = iso_date((tick.year, tick.month, tick.day))
        if step < _DAY:  # The day is named under the first of its times.
            label = f"{tick.hour:02}:{tick.minute:02}"
            label += f":{tick.second:02}" if step < timedelta(minutes=1) else ""
            label += f"\n{day}" if day != previous_day else ""
        ticks[tick], previous_day = label, day
    return ticks


def _at_first_of_months(first: Any, last: Any) -> dict[Any, str]:
    """Return the label of each tick, for ticks that are some months or years apart."""
    start, end = (_MONTHS_PER_YEAR * time.year + time.month - 1 for time in (first, last))
    in_years = (_MONTHS_PER_YEAR * n * 10**power for power in count() for n in (1, 2, 5))
    step = next(
        step
        for steps in (_STEPS_IN_MONTHS, in_years)
        for step in steps
        if (end - start) / step < _MAX_TICKS
    )
    ticks = {}
    for months in range(-(-start // step) * step, end + 1, step):
        year, month = divmod(months, _MONTHS_PER_YEAR)
        if year or first.has_year_zero:
            tick = cftime.datetime(year, month + 1, 1, calendar=first.calendar)
            if tick >= first:
                ticks[tick] = f"{year:04}" + (f"-{month + 1:02}" if step < _MONTHS_PER_YEAR else "")
    return ticks
