"""Units as files spell them, and their conversion to those of pyeos."""

import re
from typing import Any, NamedTuple

import numpy as np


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


# Keys are as _normal() leaves them. The first of each kind is the unit of pyeos.
_KINDS = {
    "salinity": _table(
        ("g/kg gram/kilogram grams/kilogram gramsperkilogram 1e-3 0.001 ppt permil ‰", SAME),
        ("kg/kg g/g gram/gram", Conversion(1000)),
    ),
    "temperature": _table(
        ("degc c celsius degcelsius degcentigrade", SAME),
        ("k degk kelvin degkelvin kelvins", Conversion(plus=-273.15)),
        ("degf fahrenheit degfahrenheit", Conversion(5, 9, -160 / 9)),
    ),
    "pressure": _table(
        ("dbar db dbars decibar decibars", SAME),
        ("pa pascal pascals n/m2", Conversion(over=1e4)),
        ("hpa mbar millibar millibars", Conversion(over=100)),
        ("kpa", Conversion(over=10)),
        ("bar bars", Conversion(10)),
        ("megapascal", Conversion(100)),
    ),
    "length": _table(
        ("m meter meters metre metres", SAME),
        ("cm centimeter centimeters centimetre centimetres", Conversion(over=100)),
        ("km kilometer kilometers kilometre kilometres", Conversion(1000)),
    ),
    "latitude": _table(
        ("degnorth degn deg", SAME),
        ("rad radian radians", Conversion(180, np.pi)),
    ),
    "geopotential": _table(("m2/s2 j/kg", SAME), ("cm2/s2", Conversion(over=1e4))),
    "energy": _table(("j/kg m2/s2", SAME), ("kj/kg j/g", Conversion(1000))),
    "mass": _table(("kg/m2 kg/m3m", SAME)),
    "density": _table(("kg/m3", SAME), ("g/cm3 gram/centimeter3", Conversion(1000))),
    "gravity": _table(("m/s2", SAME), ("cm/s2", Conversion(over=100))),
    "speed": _table(("m/s", SAME), ("cm/s", Conversion(over=100))),
}
_SHOWN = {"temperature": "degC", "latitude": "degrees_north", "energy": "J/kg"}
_PRACTICAL = {"psu", "pss", "pss-78", "pss78", "1", "practicalsalinityunits"}


def _normal(units: str) -> str:
    text = units.strip().replace("MPa", "megapascal").lower()
    text = text.translate(str.maketrans("²³¹⁻", "231-", "^*()[]{}"))
    text = re.sub(r"degrees?|°|º", "deg", text).replace("℃", "degc")
    text = re.sub(r"[ .]?(kg|cm|m|s|g)-([1-3])$", lambda m: f"/{m[1]}{m[2].strip('1')}", text)
    return re.sub(r"[\s_]|(?<=[a-z])\.", "", text)


def is_practical(units: object) -> bool:
    """Return whether the units are those of Practical Salinity."""
    return _normal(str(units)) in _PRACTICAL


def conversion(units: object, kind: str, subject: str) -> Conversion:
    """Return the conversion from `units` to pyeos's unit of that kind. No units means no change.

    Raises ValueError, naming `subject`, for units of another kind.
    """
    if units is None or not str(units).strip():
        return SAME
    found = _KINDS[kind].get(_normal(str(units)))
    if found is not None:
        return found
    if kind == "salinity" and is_practical(units):
        raise ValueError(
            f"{subject} has units {units!r}, which are those of Practical Salinity; convert it "
            "with gsw.SA_from_SP, or label it 'g/kg' if it is Absolute Salinity"
        )
    own = _SHOWN.get(kind, next(iter(_KINDS[kind])))
    raise ValueError(
        f"{subject} has units {units!r}, which pyeos does not know as a unit of {kind}; "
        f"give it in {own}"
    )
