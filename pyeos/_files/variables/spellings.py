"""Puts the units and the calendar of a file's times into CF's usual spelling.

Models and UDUNITS spell these in many ways. Each file is respelled once, as it is opened, so that
all later code needs to know only "STEP since YEAR-MONTH-DAY" and CF's names of calendars.
"""

import re
from collections.abc import Iterable

from .source import Source

_SPELLINGS_OF_CALENDARS = {
    "360_day": "360 360d 360day 360days thirtydaymonths 3600daysineveryyear",
    "365_day": "365 365d 365day 365days",
    "366_day": "366 366d 366day 366days",
    "noleap": "noleap noleaps gregoriannoleap",
    "all_leap": "allleap",
    "julian": "prolepticjulian julianproleptic 36525day",
    "proleptic_gregorian": "prolepticgregorian gregorianproleptic iso8601",
    # Leap seconds move a date by less than a minute, which chooses no other record.
    "standard": "utc tai",
}
# The keys have only the letters and the digits of a name.
_CALENDARS = {
    spelling: name
    for name, spellings in _SPELLINGS_OF_CALENDARS.items()
    for spelling in spellings.split()
}
_SPELLINGS_OF_STEPS = {
    "nanoseconds": "nanosecond nanosec nsec ns",
    "microseconds": "microsecond microsec usec us",
    "milliseconds": "millisecond millisec msec ms",
    "seconds": "second sec s",
    "minutes": "minute min",
    "hours": "hour hr h",
    "days": "day d",
    "weeks": "week",
    "months": "month mon",
    "years": "year yr",
}
_STEPS = {
    spelling + plural: name
    for name, spellings in _SPELLINGS_OF_STEPS.items()
    for spelling in spellings.split()
    for plural in ("", "s")
}
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
_LONGEST_UNITS = 100  # Longer text is not a unit of time, and is not searched

# UDUNITS takes any of these words between the step and the origin.
_UNITS = re.compile(r"([a-z]+)(?:\s+(?:since|after|from|ref)\s+|\s*@\s*)(\d.*)", re.IGNORECASE)
_CLOCK = r"(?:[\sT_]+(?P<clock>\d.*))?"
_USUAL_ORIGIN = re.compile(r"\d+-\d+-\d+(?:[ T]\d+:\d.*| ?[A-Z]+)?")
_OTHER_ORIGINS = [
    re.compile(pattern + _CLOCK, re.IGNORECASE)
    for pattern in (
        r"(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)",
        r"(?P<year>\d{1,4})-(?P<month>\d\d?)-(?P<day>\d\d?)",
        r"(?P<year>\d{4})(?:[-/](?P<month>\d\d?)(?:/(?P<day>\d\d?))?)?",
        rf"(?P<day>\d\d?)[- ](?P<month>{'|'.join(_MONTHS)})[- ](?P<year>\d{{4}})",
        rf"(?P<year>\d{{4}})-(?P<month>{'|'.join(_MONTHS)})-(?P<day>\d\d?)",
    )
]
_CLOCK_WITHOUT_COLONS = re.compile(r"(\d\d?)(\d\d)?(\d\d)?\s*(?:Z|UTC)?")


def _usual_origin(origin: str) -> str:
    """Return the date from which times count as YEAR-MONTH-DAY, with any time of day after it."""
    match = next(filter(None, (pattern.fullmatch(origin) for pattern in _OTHER_ORIGINS)), None)
    if match is None or _USUAL_ORIGIN.fullmatch(origin):
        return origin
    month, clock = (match["month"] or "1").lower(), match["clock"] or ""
    month_number = _MONTHS.index(month) + 1 if month in _MONTHS else int(month)
    if fields := _CLOCK_WITHOUT_COLONS.fullmatch(clock):
        clock = ":".join(field.zfill(2) for field in fields.groups(default="0"))
    return f"{int(match['year']):04}-{month_number:02}-{int(match['day'] or 1):02} {clock}".strip()


def respell_times(source: Source) -> None:
    """Respell the units and the calendar of each variable of a file that counts from a date."""
    for entry in source.entries.values():
        units = entry.attrs.get("units")
        is_short_text = isinstance(units, str) and len(units) <= _LONGEST_UNITS
        match = _UNITS.fullmatch(str(units).strip(" \0")) if is_short_text else None
        if match is None or (step := _STEPS.get(match[1].lower())) is None:
            continue
        entry.attrs = attrs = {**entry.attrs, "units": f"{step} since {_usual_origin(match[2])}"}
        # FMS, the framework of MOM5 and MOM6, writes calendar_type, and once wrote only that.
        if name := str(attrs.get("calendar", attrs.get("calendar_type", ""))).strip().lower():
            attrs["calendar"] = _CALENDARS.get(re.sub(r"[\W_]", "", name), name)
        else:
            attrs.pop("calendar", None)
    if any("calendar_type" in entry.attrs for entry in source.entries.values()):
        take_gregorian_as_proleptic([source])


def take_gregorian_as_proleptic(sources: Iterable[Source]) -> None:
    """Correct the calendar of a model whose "gregorian" has Gregory's leap years from year 1.

    CF's calendar of that name is Julian before 1582, so dates counted from year 1 differ by 2 days.
    """
    for source in sources:
        for entry in source.entries.values():
            if str(entry.attrs.get("calendar")) == "gregorian":
                entry.attrs = {**entry.attrs, "calendar": "proleptic_gregorian"}
