"""Units as files spell them, and their conversion to those of pyeos.

A spelling is normalised, and looked up in a table for its kind of quantity. The tables hold the
usual spellings, and the habits that UDUNITS rejects or misreads: to UDUNITS, "C" is the coulomb and
"ppt" is parts per trillion.

Every other spelling goes to UDUNITS, through the package gimli.units, which is imported only then.
Its answer is accepted if the base units are right and there is no sign of a misreading.
"""

import locale
import os
import re
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._system.forks import fork_safe_lock
from .interrupts import uninterrupted


class Conversion(NamedTuple):
    """A change of units, which takes a value to value*times/over + plus.

    The divisor is kept apart because value/10000 rounds once. The product value*1e-4 rounds twice,
    since 1e-4 is itself rounded.
    """

    times: float = 1
    over: float = 1
    plus: float = 0

    def __call__(self, values: Any) -> Any:
        if self == NO_CONVERSION:
            return values
        # The factor is a NumPy float64 so that float32 values are converted in double precision.
        return values * np.float64(self.times) / self.over + self.plus


NO_CONVERSION = Conversion()


def _table(*rows: tuple[str, Conversion]) -> dict[str, Conversion]:
    """Return the conversion of each spelling. A row lists its spellings with spaces between."""
    return {spelling: convert for spellings, convert in rows for spelling in spellings.split()}


_T68_PER_T90 = 1.00024  # The ratio of a temperature on IPTS-68 to that on ITS-90, in degC

# Each kind of quantity has a table of spellings, written as _normalised() leaves them. The first
# spelling of each kind is the unit of pyeos.
_SPELLINGS = {
    "salinity": _table(
        ("g/kg gram/kilogram grams/kilogram gramsperkilogram 1e-3 0.001", NO_CONVERSION),
        ("gramssaltperkilogramseawater ppt partsperthousand permil ‰ o/oo", NO_CONVERSION),
        ("kg/kg g/g gram/gram", Conversion(times=1000)),
    ),
    "temperature": _table(
        ("degc c celsius degcelsius degcentigrade its90", NO_CONVERSION),
        ("its68 its68c its68degc its68celsius its68degcelsius", Conversion(over=_T68_PER_T90)),
        ("its68degf", Conversion(times=5, over=9 * _T68_PER_T90, plus=-160 / 9 / _T68_PER_T90)),
        ("k degk kelvin degkelvin kelvins", Conversion(plus=-273.15)),
        ("degf fahrenheit degfahrenheit", Conversion(times=5, over=9, plus=-160 / 9)),
    ),
    "pressure": _table(
        ("dbar db dbars decibar decibars", NO_CONVERSION),
        ("pa pascal pascals n/m2", Conversion(over=1e4)),
        ("hpa mb mbar millibar millibars", Conversion(over=100)),
        ("kpa", Conversion(over=10)),
        ("bar bars", Conversion(times=10)),
        ("megapascal", Conversion(times=100)),
        ("dyn/cm2", Conversion(over=1e5)),
    ),
    "length": _table(
        ("m meter meters metre metres", NO_CONVERSION),
        ("cm centimeter centimeters centimetre centimetres", Conversion(over=100)),
        ("km kilometer kilometers kilometre kilometres", Conversion(times=1000)),
    ),
    "latitude": _table(
        ("degnorth degn deg decimaldeg", NO_CONVERSION),
        ("degsouth", Conversion(times=-1)),
        ("rad radian radians", Conversion(times=180, over=np.pi)),
    ),
    "geopotential": _table(
        ("m2/s2 j/kg", NO_CONVERSION),
        ("cm2/s2", Conversion(over=1e4)),
        # The oceanographers' dynamic metre is 10 m2/s2. UDUNITS has the meteorologists' 9.80665.
        (
            "dynm dynamicm dynamicmeter dynamicmeters dynamicmetre dynamicmetres",
            Conversion(times=10),
        ),
        ("dyncm dynamiccm dynamiccentimeter dynamiccentimeters", Conversion(over=10)),
    ),
    "energy": _table(("j/kg m2/s2", NO_CONVERSION), ("kj/kg j/g", Conversion(times=1000))),
    "mass": _table(("kg/m2 kg/m3m", NO_CONVERSION)),
    "density": _table(
        ("kg/m3", NO_CONVERSION), ("g/cm3 gm/cm3 gram/centimeter3", Conversion(times=1000))
    ),
    "gravity": _table(("m/s2", NO_CONVERSION), ("cm/s2", Conversion(over=100))),
    "speed": _table(("m/s", NO_CONVERSION), ("cm/s", Conversion(over=100))),
}
_SPELLINGS["longitude"] = _table(
    ("degeast dege deg decimaldeg", NO_CONVERSION), ("degwest degw", Conversion(times=-1))
)
_SPELLINGS["fraction"] = _table(("1", NO_CONVERSION), ("% percent", Conversion(over=100)))
_SPELLINGS["area"] = _table(("m2 sqm squaremeters squaremetres", NO_CONVERSION))
_SPELLINGS["specific volume"] = _table(("m3/kg", NO_CONVERSION))
_SPELLINGS["thermal expansion"] = _table(("1/k", NO_CONVERSION))
_SPELLINGS["compressibility"] = _table(("1/pa", NO_CONVERSION))
_SPELLINGS["practical salinity"] = _SPELLINGS["salinity"]
# For these kinds, UDUNITS and messages need pyeos's unit in its proper spelling.
_PROPER_SPELLING = {
    "temperature": "degC",
    "latitude": "degrees_north",
    "longitude": "degrees_east",
    "energy": "J/kg",
    "thermal expansion": "1/K",
    "compressibility": "1/Pa",
}
_PRACTICAL_SALINITY_UNITS = {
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
# UDUNITS drops the offset of a temperature scale that has a number beside it, and so reads "1 degC"
# as kelvin.
_SCALED_TEMPERATURE = re.compile(r"(?=.*\d).*(degs?[cf]|celsius|centigrade|fahrenheit)")
# A factor beyond this, or below its inverse, is a misreading. UDUNITS takes "fm" for femtometres,
# for example, where a file means fathoms.
_LARGEST_FACTOR = 1e7
# A temperature's units may name its scale, before or after the unit, as in "ITS-90, deg C".
_TEMPERATURE_SCALE = re.compile(r"[ ,]*ip?ts[-_ ]?(68|90)[ ,]*")
# Sea-Bird's software says before the unit how a quantity was computed, as in "salt water, m".
_METHOD_BEFORE_UNIT = re.compile(
    r"^(salt water|fresh water|density|sigma-\w+|chen-millero|delgrosso|wilson) *,"
)
# An attribute may hold any text, so only this much of it is read as units.
_MAX_UNITS_LENGTH = 200
# The offset of a conversion vanishes in round-off beside a value as large as this.
_HUGE_VALUE = 1e20
# This is the flag UT_DEFINITION, with which UDUNITS writes a unit in base units.
_IN_BASE_UNITS = 8
# UDUNITS is slow to load, and adds nothing to the tables for these, but that any angle will do for
# a longitude.
_COMMON_UNITS = {"none", "m", "meter", "meters", "degrees_north", "kg m-3"}
_LOADING_LOCK = fork_safe_lock()


def _normalised(units: str) -> str:
    """Return a spelling as the tables have it: "kg/m3" for "kg m^-3", or "degc" for "degrees_C"."""
    if re.fullmatch(r"\s*1\.?0*([eE][+-]?0+)?\s*", units):  # Such as "1.", "1.0" and "1e0"
        return "1"
    # In lower case, megapascals could not be told from millipascals.
    text = units.strip().replace("MPa", "megapascal").lower()
    text = text.translate(str.maketrans("²³¹⁻", "231-", "^*()[]{}"))
    text = _METHOD_BEFORE_UNIT.sub("", text)
    if scale := _TEMPERATURE_SCALE.search(text):
        unit = _TEMPERATURE_SCALE.sub("", text)
        text = unit if unit and scale[1] == "90" else f"its{scale[1]}{unit}"
    text = re.sub(r"degrees?|°|º", "deg", text).replace("℃", "degc")
    # A negative power at the end becomes a division: "m s-1" is "m/s", and "m s-2" is "m/s2".
    text = re.sub(r"[ .]?(kg|cm|m|s|g)-([1-3])$", lambda m: f"/{m[1]}{m[2].strip('1')}", text)
    # A dot after a letter is a separator, whereas a dot after a digit is a decimal point.
    return re.sub(r"[\s_]|(?<=[a-z])\.", "", text)


def are_same_units(first: object, second: object) -> bool:
    """Return whether two spellings are known to mean the same unit."""
    first_key, second_key = _normalised(str(first)), _normalised(str(second))
    if {first_key, second_key} <= _PRACTICAL_SALINITY_UNITS:
        return True
    # Units of salinity that convert alike may still mean different kinds of salinity.
    tables = (table for kind, table in _SPELLINGS.items() if "salinity" not in kind)
    return first_key == second_key or any(
        first_key in table and table[first_key] == table.get(second_key) for table in tables
    )


def is_practical(units: object) -> bool:
    """Return whether the units are those of Practical Salinity."""
    return _normalised(str(units)) in _PRACTICAL_SALINITY_UNITS


@cache
def _udunits() -> Any:
    """Return UDUNITS with gimli's database, so that every machine reads units alike."""
    # As UDUNITS loads, it would read the database that UDUNITS2_XML_PATH names, and fail if that
    # file is gone. It would also misread the database's numbers in a locale with a decimal comma.
    with uninterrupted(), _LOADING_LOCK:
        database_path = os.environ.pop("UDUNITS2_XML_PATH", None)
        numeric_locale = locale.setlocale(locale.LC_NUMERIC)
        locale.setlocale(locale.LC_NUMERIC, "C")
        try:
            import gimli
        finally:
            locale.setlocale(locale.LC_NUMERIC, numeric_locale)
            if database_path is not None:
                os.environ["UDUNITS2_XML_PATH"] = database_path
    return gimli.units


def _parse_by_udunits(units: str) -> Any:
    """Return the unit that UDUNITS reads in a text, or None if the text is not a unit."""
    units = units.strip().partition("\0")[0]  # A C program may leave a null at the end.
    if not units or _NOT_IN_UDUNITS.search(units):
        return None
    system = _udunits()
    from gimli.errors import GimliError

    try:
        return system.Unit(units.replace("#", "1"))  # Some files write "#" for a count.
    except (GimliError, ValueError):
        return None


def _base_units(unit: Any) -> str:
    """Return a unit without its factor and offset: "m.s-1" for knots, and "K" for degF."""
    return unit.format(formatting=_IN_BASE_UNITS).partition(" @ ")[0].split()[-1]


@lru_cache(maxsize=256)
def _conversion_by_udunits(units: str, target_units: str) -> Conversion | None:
    """Return UDUNITS's conversion between two units, or None if it has none that can be trusted."""
    unit, target = _parse_by_udunits(units), _parse_by_udunits(target_units)
    # Base units are compared, because UDUNITS would also convert a unit to its reciprocal, and an
    # angle to a plain number.
    if unit is None or _base_units(unit) != _base_units(target):
        return None
    # UDUNITS gives only a function, so the factor and the offset are found by calling it. Each is
    # rounded to a few digits less than float64 holds, which takes off the round-off of UDUNITS.
    convert = unit.to(target)
    factor = float(f"{convert(_HUGE_VALUE) / _HUGE_VALUE:.15g}")
    # UDUNITS reads an offset, as in "kg/m3-1000", as a negative factor. Only an angle, such as
    # degrees west, may truly have a negative factor.
    checked_factor = abs(factor) if target_units.startswith("degrees") else factor
    is_plausible = 1 / _LARGEST_FACTOR <= checked_factor <= _LARGEST_FACTOR
    if not is_plausible or _SCALED_TEMPERATURE.match(_normalised(units)):
        return None
    is_one_over_integer = factor < 1 and round(1 / factor) == float(f"{1 / factor:.13g}")
    times, over = (1, round(1 / factor)) if is_one_over_integer else (factor, 1)
    return Conversion(times, over, plus=round(convert(0.0), ndigits=12))


def is_udunits(units: str) -> bool:
    """Return whether CF allows these units."""
    # The commonest units of coordinates are answered without loading UDUNITS.
    if units in ("m", "meter", "meters", "degrees_north", "degrees_east", "dbar"):
        return True
    return _parse_by_udunits(units[:_MAX_UNITS_LENGTH]) is not None


def is_unit_of(units: object, kind: str) -> bool:
    """Return whether units are given, and are units of this kind of quantity."""
    try:
        # conversion() accepts blank units, so they are replaced by a word that it refuses.
        conversion(str(units or "").strip() or "none", kind, subject="")
    except ValueError:
        return False
    return True


def conversion(units: object, kind: str, subject: str) -> Conversion:
    """Return the conversion from `units` to pyeos's unit for this kind of quantity.

    Absent or blank units mean no change. Units of another kind raise a ValueError, in which
    `subject` names the argument or variable that has them.
    """
    if units is None or not str(units).strip():
        return NO_CONVERSION
    if kind == "practical salinity" and is_practical(units):
        return NO_CONVERSION
    target_units = _PROPER_SPELLING.get(kind, next(iter(_SPELLINGS[kind])))
    convert = _SPELLINGS[kind].get(_normalised(str(units)[:_MAX_UNITS_LENGTH]))
    is_of_other_kind = str(units) in _COMMON_UNITS and kind != "longitude"
    if convert is None and not is_practical(units) and not is_of_other_kind:
        convert = _conversion_by_udunits(str(units)[:_MAX_UNITS_LENGTH], target_units)
    if convert is not None:
        return convert
    if kind == "salinity" and is_practical(units):
        raise ValueError(
            f"{subject} has units {units!r}, which are those of Practical Salinity; convert it "
            "with gsw.SA_from_SP or SR_from_SP, or label it 'g/kg' if it is Absolute Salinity"
        )
    raise ValueError(
        f"{subject} has units {units!r}, which pyeos does not know as a unit of {kind}; "
        f"give it in {'psu or g/kg' if kind == 'practical salinity' else target_units}"
    )
