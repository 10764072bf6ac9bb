"""Units that are not in pyeos's tables mean what UDUNITS says, on every machine."""

import os
import subprocess
import sys

import pytest
import xarray as xr

import pyeos
from pyeos._core import units as units_module
from pyeos._core.units import conversion, is_udunits, is_unit_of

# Each kind of quantity has pyeos's unit, and spellings that occur in files, with | between them.
SPELLINGS = {
    "salinity": (
        "g/kg",
        "g kg-1|g.kg-1|g kg^-1|g kg**-1|g / kg|gram kilogram-1|grams per kilogram|1e-3|1.e-3|1E-03"
        "|.001|10^-3|mg/kg|mg g-1|kg kg-1|ppm|percent|%|g·kg-1",
    ),
    "temperature": (
        "degC",
        "degree_Celsius|degrees_Celsius|degrees_C|degreesC|degsC|deg_C|Celsius|°C|℃|K|kelvin|Kelvin"
        "|degree_K|degrees_K|degsK|°K|degrees_F|degF|°F|degree_rankine|mK|0.01 K|K @ 273.15",
    ),
    "pressure": (
        "dbar",
        "decibar|decibars|Pa|hPa|kPa|MPa|mPa|GPa|hectopascal|bar|mbar|millibars|cbar|N m-2|N/m^2"
        "|newton meter-2|kg m-1 s-2|kg/m/s2|kilogram meter-1 second-2|10 kPa|1e4 Pa|10^4 Pa|atm|psi"
        "|dyne/cm2|dyne cm-2|mmHg|torr|J m-3|Pa\0",
    ),
    "length": (
        "m",
        "meters|Meters|METRES|cm|centimeters|mm|millimetre|dm|km|kilometers|ft|feet|fathom|fathoms"
        "|inch|nautical_mile|100 m|0.01 m|m3 m-2|m3/m2",
    ),
    "latitude": (
        "degrees_north",
        "degree_north|degrees_N|degree_N|degreeN|degreesN|degrees|degree|°|arc_degree|arcminute|rad"
        "|radians|mrad",
    ),
    "longitude": (
        "degrees_east",
        "degree_east|degrees_E|degree_E|degreeE|degreesE|degrees_west|degree_W|degrees|radian",
    ),
    "geopotential": (
        "m2/s2",
        "m2 s-2|m^2/s^2|m**2 s**-2|m²/s²|meter2 second-2|J kg-1|cm2 s-2|10 m2 s-2|erg/g",
    ),
    "energy": ("J/kg", "J kg-1|joule/kilogram|kJ kg-1|J g-1|MJ/kg|cal/g|m2.s-2"),
    "mass": ("kg/m2", "kg m-2|kg/m^2|kg m**-2|g cm-2|gram/centimeter^2|tonne m-2|kg m-3 m"),
    "density": (
        "kg/m3",
        "kg m-3|kg/m^3|kg.m-3|kg/m**3|kilogram meter-3|kg per m3|g cm-3|gram/centimeter^3|g/L|kg/l",
    ),
    "gravity": ("m/s2", "m s-2|m/s^2|m/s/s|meter second-2|cm s-2|N/kg|gal"),
    "speed": ("m/s", "m s-1|m.s-1|meter second-1|meters per second|cm s-1|km/h|knots|m/day"),
    "area": ("m2", "m^2|m**2|m²|meter2|cm2|centimeter^2|km2|km^2|hectare"),
    "fraction": ("1", "%|percent|m3 m-3|m/m|0.01|#"),
}
CASES = [
    (kind, pyeos_unit, units)
    for kind, (pyeos_unit, spellings) in SPELLINGS.items()
    for units in spellings.split("|")
]
# UDUNITS takes none of these labels for a unit, although other libraries take some of them.
NOT_UNITS = [
    *("level", "levels", "Layer", "layers", "sigma_level", "psu", "1e-3 psu", "mpsu", "10 dB"),
    *("calendar_month", "cY", "unknown", "no_unit", "none", "n/a", "?", "-", "nondimensional"),
    *("bel", "index", "meters below sea level", "degrees Kelvin or so", "0 m", "\udce9"),
]


@pytest.fixture(scope="module")
def cf_units():
    return pytest.importorskip("cf_units", reason="cf-units has no wheel for this machine")


def test_conversions_agree_with_cf_units(cf_units):
    for kind, pyeos_unit, units in CASES:
        values = [-3.0, 0.0, 1234.5]
        expected = [cf_units.Unit(units).convert(x, pyeos_unit) for x in values]
        actual = [conversion(units, kind, "x")(x) for x in values]
        assert actual == pytest.approx(expected, rel=1e-14, abs=1e-12), units


def test_what_cf_units_cannot_convert_is_refused(cf_units):
    refused = [
        (units, kind)
        for _, _, units in CASES
        for kind, (pyeos_unit, _) in SPELLINGS.items()
        if not cf_units.Unit(units).is_convertible(pyeos_unit)
    ]
    assert len(refused) > len(CASES)
    assert [case for case in refused if is_unit_of(*case)] == []


def test_cf_units_allows_the_same_units(cf_units):
    def is_allowed_by_cf_units(units):
        try:
            with cf_units.suppress_errors():
                return cf_units.Unit(units).is_udunits()
        except ValueError:
            return False

    other_units = [
        "days",
        "hours since 2000-01-01",
        "Sv",
        "mol m-3",
        "W m-2",
        "dBZ",
        "count",
        "#/m3",
    ]
    texts = [*(units for _, _, units in CASES), *NOT_UNITS, *other_units]
    assert [units for units in texts if is_udunits(units) != is_allowed_by_cf_units(units)] == []


@pytest.mark.parametrize(
    ("units", "kind", "value", "expected"),
    [
        ("atm", "pressure", 1, 10.1325),
        ("dyne/cm2", "pressure", 1e5, 1),
        ("feet", "length", 1, 0.3048),
        ("degree_rankine", "temperature", 491.67, 0),
        ("degrees_west", "longitude", 30, -30),
        ("mg/kg", "salinity", 35_000, 35),
        ("knots", "speed", 3600, 1852),
    ],
)
def test_conversions_agree_with_the_definitions_of_the_units(units, kind, value, expected):
    assert conversion(units, kind, "x")(value) == pytest.approx(expected, rel=1e-14, abs=1e-12)


@pytest.mark.parametrize(
    ("units", "kind"),
    [
        ("1/Pa", "pressure"),
        ("m3/kg", "density"),
        ("s/m", "speed"),
        ("degrees", "salinity"),
        ("rad", "fraction"),
        ("1", "latitude"),
        ("lg(re 1 Pa)", "pressure"),
        ("Sv", "geopotential"),
        ("1e-3-202", "salinity"),
        ("\0", "salinity"),
    ],
)
def test_reciprocals_angles_and_the_like_are_refused(units, kind):
    with pytest.raises(ValueError, match=f"does not know as a unit of {kind}"):
        conversion(units, kind, "x")


def test_labels_are_not_taken_for_units():
    assert [(x, kind) for x in NOT_UNITS for kind in SPELLINGS if is_unit_of(x, kind)] == []
    assert [x for x in NOT_UNITS if is_udunits(x)] == []


def test_common_units_are_read_as_udunits_would_read_them(monkeypatch):
    pairs = [
        (text, kind) for text in units_module._COMMON_UNITS for kind in units_module._SPELLINGS
    ]
    answers = [is_unit_of(*pair) for pair in pairs]
    monkeypatch.setattr(units_module, "_COMMON_UNITS", set())
    assert answers == [is_unit_of(*pair) for pair in pairs]


def test_a_stale_udunits_path_does_no_harm(tmp_path):
    script = (
        "import os; from pyeos._core.units import conversion;"
        "print(conversion('mm', 'length', '')(2000), os.environ['UDUNITS2_XML_PATH'])"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script],
        cwd=tmp_path,
        env=os.environ | {"UDUNITS2_XML_PATH": "gone.xml"},
        text=True,
    )
    assert printed.split() == ["2.0", "gone.xml"]


@pytest.mark.parametrize(
    ("units", "kind"),
    [
        ("kg/m^3-1000", "density"),
        ("dbar -10.1325", "pressure"),
        ("Pa/1e4", "pressure"),
        ("1 degC", "temperature"),
        ("degC/100", "temperature"),
        ("fm", "length"),
    ],
)
def test_what_udunits_would_misread_is_refused(units, kind):
    with pytest.raises(ValueError, match=f"does not know as a unit of {kind}"):
        conversion(units, kind, "x")


@pytest.mark.parametrize("units", ["1.0", "1.", "1e0", 1.0, "dimensionless"])
def test_any_spelling_of_one_is_practical_salinity(units):
    assert pyeos.SR_from_SP(xr.DataArray(35.0, attrs={"units": units})) == pytest.approx(35.16504)


@pytest.mark.parametrize(
    ("units", "kind", "factor"),
    [
        ("dynamic meters", "geopotential", 10),
        ("dyn cm", "geopotential", 0.1),
        ("decimal degrees", "latitude", 1),
        ("degrees W", "longitude", -1),
        ("mb", "pressure", 0.01),
        ("square meters", "area", 1),
        ("cm3/g", "specific volume", 1e-3),
        ("dbar-1", "compressibility", 1e-4),
    ],
)
def test_oceanographers_spellings_are_converted(units, kind, factor):
    assert conversion(units, kind, "x")(1.0) == pytest.approx(factor, rel=1e-15)


def test_units_that_would_be_lost_are_refused():
    assert pyeos.rho(35, xr.Variable((), 10.0, {"units": "degC"}), 0) == pyeos.rho(35, 10, 0)
    with pytest.raises(TypeError, match="CT has the units 'K'"):
        pyeos.rho(35, xr.Variable((), 283.15, {"units": "K"}), 0)
