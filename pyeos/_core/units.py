"""Units as files spell them, and their conversion to those of pyeos.

The table holds the usual spellings, and the habits that UDUNITS rejects or misreads: to it "C" is
the coulomb and "ppt" parts per trillion. Every other spelling goes to UDUNITS, which the package
gimli.units holds. That is imported only when it is needed.
"""

import locale
import os
import re
import threading
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .interrupts import uninterrupted


class Conversion(NamedTuple):
    """value*times/over + plus. Dividing by a whole number rounds once, as 1e-4*value does not."""

    times: float = 1
    over: float = 1
    plus: float = 0

    def __call__(self, values: Any) -> Any:
        if self == SAME:
            return values
        return values * np.float64(self.times) / self.over + self.plus


SAME = Conversion()


def _table(*rows: tuple[str, Conversion]) -> dict[str, Conversion]:
    return {name: conversion for names, conversion in rows for name in names.split()}


# Keys are as _normalised() leaves them. The first of each kind is the unit of pyeos.
_KINDS = {
    "salinity": _table(
        ("g/kg gram/kilogram grams/kilogram gramsperkilogram 1e-3 0.001", SAME),
        ("gramssaltperkilogramseawater ppt partsperthousand permil ‰ o/oo", SAME),
        ("kg/kg g/g gram/gram", Conversion(1000)),
    ),
    "temperature": _table(
        ("degc c celsius degcelsius degcentigrade degcits-90", SAME),
        ("k degk kelvin degkelvin kelvins", Conversion(plus=-273.15)),
        ("degf fahrenheit degfahrenheit", Conversion(5, 9, -160 / 9)),
    ),
    "pressure": _table(
        ("dbar db dbars decibar decibars", SAME),
        ("pa pascal pascals n/m2", Conversion(over=1e4)),
        ("hpa mb mbar millibar millibars", Conversion(over=100)),
        ("kpa", Conversion(over=10)),
        ("bar bars", Conversion(10)),
        ("megapascal", Conversion(100)),
        ("dyn/cm2", Conversion(over=1e5)),
    ),
    "length": _table(
        ("m meter meters metre metres", SAME),
        ("cm centimeter centimeters centimetre centimetres", Conversion(over=100)),
        ("km kilometer kilometers kilometre kilometres", Conversion(1000)),
    ),
    "latitude": _table(
        ("degnorth degn deg decimaldeg", SAME),
        ("degsouth", Conversion(-1)),
        ("rad radian radians", Conversion(180, np.pi)),
    ),
    "geopotential": _table(
        ("m2/s2 j/kg", SAME),
        ("cm2/s2", Conversion(over=1e4)),
        # UDUNITS has the meteorologists' dynamic metre, of 9.80665 m2/s2.
        ("dynm dynamicm dynamicmeter dynamicmeters dynamicmetre dynamicmetres", Conversion(10)),
        ("dyncm dynamiccm dynamiccentimeter dynamiccentimeters", Conversion(over=10)),
    ),
    "energy": _table(("j/kg m2/s2", SAME), ("kj/kg j/g", Conversion(1000))),
    "mass": _table(("kg/m2 kg/m3m", SAME)),
    "density": _table(("kg/m3", SAME), ("g/cm3 gm/cm3 gram/centimeter3", Conversion(1000))),
    "gravity": _table(("m/s2", SAME), ("cm/s2", Conversion(over=100))),
    "speed": _table(("m/s", SAME), ("cm/s", Conversion(over=100))),
}
_KINDS["longitude"] = _table(
    ("degeast dege deg decimaldeg", SAME), ("degwest degw", Conversion(-1))
)
_KINDS["fraction"] = _table(("1", SAME), ("% percent", Conversion(over=100)))
_KINDS["area"] = _table(("m2 sqm squaremeters squaremetres", SAME))
_KINDS["specific volume"] = _table(("m3/kg", SAME))
_KINDS["thermal expansion"] = _table(("1/k", SAME))
_KINDS["compressibility"] = _table(("1/pa", SAME))
_KINDS["practical salinity"] = _KINDS["salinity"]
_OWN_UNIT = {
    "temperature": "degC",
    "latitude": "degrees_north",
    "longitude": "degrees_east",
    "energy": "J/kg",
    "thermal expansion": "1/K",
    "compressibility": "1/Pa",
}
_PRACTICAL = {
    "psu",
    "pss",
    "pss-78",
    "pss78",
    "1",
    "dimensionless",
    "unitless",
    "practicalsalinityunits",
    "practicalsalinityunit",
}
# gimli.units adds these names to those of UDUNITS, most as plain numbers. With them, "level" would
# pass for a salinity in kg/kg, and a result would keep units that CF does not allow.
_NOT_IN_UDUNITS = re.compile(
    r"(psu|dB|cY|cM)(?![A-Za-z_])|(?i:practical_salinity|level|layer|bel|calendar_)"
)
# UDUNITS drops the zero of a scale that has a number beside it, and so reads "1 degC" as kelvin.
_SCALED_CELSIUS = re.compile(r"(?=.*\d).*(degs?[cf]|celsius|centigrade|fahrenheit)")
_LARGEST_FACTOR = 1e7  # A larger one is a misreading, as of "fm" for femtometres and not fathoms
_IN_BASE_UNITS = 8  # UT_DEFINITION, of UDUNITS
_LOADING = threading.Lock()


def _normalised(units: str) -> str:
    if re.fullmatch(r"\s*1\.?0*([eE][+-]?0+)?\s*", units):
        return "1"
    text = units.strip().replace("MPa", "megapascal").lower()
    text = text.translate(str.maketrans("²³¹⁻", "231-", "^*()[]{}"))
    text = re.sub(r"degrees?|°|º", "deg", text).replace("℃", "degc")
    text = re.sub(r"[ .]?(kg|cm|m|s|g)-([1-3])$", lambda m: f"/{m[1]}{m[2].strip('1')}", text)
    return re.sub(r"[\s_]|(?<=[a-z])\.", "", text)


def are_same_units(first: object, second: object) -> bool:
    """Return whether two spellings are known to mean the same."""
    a, b = _normalised(str(first)), _normalised(str(second))
    if {a, b} <= _PRACTICAL:
        return True
    # Units of salinity that convert alike may still mean different kinds of it.
    tables = (table for kind, table in _KINDS.items() if "salinity" not in kind)
    return a == b or any(a in table and table[a] == table.get(b) for table in tables)


def is_practical(units: object) -> bool:
    """Return whether the units are those of Practical Salinity."""
    return _normalised(str(units)) in _PRACTICAL


@cache
def _udunits() -> Any:
    """Return UDUNITS with its own database, so that units mean the same on every machine."""
    # As it loads, it would read the database that this variable names, and fail if that is gone.
    # It would also misread its decimal points in a locale that has a decimal comma.
    with uninterrupted(), _LOADING:
        database = os.environ.pop("UDUNITS2_XML_PATH", None)
        numbers = locale.setlocale(locale.LC_NUMERIC)
        locale.setlocale(locale.LC_NUMERIC, "C")
        try:
            import gimli
        finally:
            locale.setlocale(locale.LC_NUMERIC, numbers)
            if database is not None:
                os.environ["UDUNITS2_XML_PATH"] = database
    return gimli.units


def _parse(units: str) -> Any:
    """Return the unit that UDUNITS reads in a text, or None."""
    units = units.strip().partition("\0")[0]  # A C program may leave a null at the end
    if not units or _NOT_IN_UDUNITS.search(units):
        return None
    system = _udunits()
    from gimli.errors import GimliError

    try:
        return system.Unit(units.replace("#", "1"))  # Some files write "#" for a count
    except (GimliError, ValueError):
        return None


def _base_units(unit: Any) -> str:
    """Return a unit without its factor and offset: "m.s-1" for knots, and "K" for degF."""
    return unit.format(formatting=_IN_BASE_UNITS).partition(" @ ")[0].split()[-1]


@lru_cache(256)
def _by_udunits(units: str, own: str) -> Conversion | None:
    unit, target = _parse(units), _parse(own)
    # UDUNITS's own test would also allow a reciprocal, and take an angle for a plain number.
    if unit is None or _base_units(unit) != _base_units(target):
        return None
    convert, huge = unit.to(target), 1e20  # Beside this the offset vanishes
    factor = float(f"{convert(huge) / huge:.15g}")
    # UDUNITS reads an offset, as in "kg/m3-1000", as a negative factor.
    size = abs(factor) if own.startswith("degrees") else factor
    if not 1 / _LARGEST_FACTOR <= size <= _LARGEST_FACTOR or _SCALED_CELSIUS.match(
        _normalised(units)
    ):
        return None
    is_one_over_integer = factor < 1 and round(1 / factor) == float(f"{1 / factor:.13g}")
    times, over = (1, round(1 / factor)) if is_one_over_integer else (factor, 1)
    return Conversion(times, over, round(convert(0.0), 12))


def is_udunits(units: str) -> bool:
    """Return whether CF allows these units."""
    if units in ("m", "meter", "meters", "degrees_north", "degrees_east", "dbar"):
        return True
    return _parse(units[:200]) is not None


def is_unit_of(units: object, kind: str) -> bool:
    """Return whether units are given, and are of that kind."""
    try:
        conversion(str(units or "").strip() or "none", kind, "")
    except ValueError:
        return False
    return True


def conversion(units: object, kind: str, subject: str) -> Conversion:
    """Return the conversion from `units` to pyeos's unit of that kind. No units means no change.

    Raises ValueError, naming `subject`, for units of another kind.
    """
    if units is None or not str(units).strip():
        return SAME
    if kind == "practical salinity" and is_practical(units):
        return SAME
    own = _OWN_UNIT.get(kind, next(iter(_KINDS[kind])))
    found = _KINDS[kind].get(_normalised(str(units)[:200]))
    if found is None and not is_practical(units):
        found = _by_udunits(str(units)[:200], own)
    if found is not None:
        return found
    if kind == "salinity" and is_practical(units):
        raise ValueError(
            f"{subject} has units {units!r}, which are those of Practical Salinity; convert it "
            "with gsw.SA_from_SP or SR_from_SP, or label it 'g/kg' if it is Absolute Salinity"
        )
    raise ValueError(
        f"{subject} has units {units!r}, which pyeos does not know as a unit of {kind}; "
        f"give it in {'psu or g/kg' if kind == 'practical salinity' else own}"
    )
