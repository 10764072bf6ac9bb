"""The kind of unit of each argument, and the CF attributes of each result."""

from typing import NamedTuple

# An argument or a result has a value in each layer, at each interface, or for each whole column.
LAYERS, INTERFACES, COLUMNS = "layers", "interfaces", "columns"

# The kind of unit of each argument, as units.conversion() names it
UNIT_KINDS = {
    name: kind
    for kind, names in {
        "salinity": "SA SA_ref SA_iso SA_top SA_bottom SR",
        "practical salinity": "SP",
        "temperature": "T t pt CT CT_ref CT_iso CT_top CT_bottom",
        "fraction": "saturation_fraction",
        "pressure": "p p_shallow p_deep delta_p p_ref p_top p_bottom p_iso",
        "density": "rho rho_ref",
        "specific volume": "v_ref",
        "energy": "h",
        "length": "z",
        "latitude": "lat",
        "gravity": "gravity",
        "geopotential": "geopotential geo_strf_dyn_height sea_surface_geopotential top bottom",
    }.items()
    for name in names.split()
}

_CT, _PT = "sea_water_conservative_temperature", "sea_water_potential_temperature"
# For each argument, the standard names that show it to be the wrong temperature or salinity
WRONG_STANDARD_NAMES = {
    **dict.fromkeys(("CT", "CT_top", "CT_bottom"), (_PT, "sea_water_temperature")),
    "pt": (_CT,),
    "t": (_CT, _PT),
    **dict.fromkeys(
        ("SA", "SA_top", "SA_bottom", "SR"), ("sea_water_practical_salinity", "sea_water_salinity")
    ),
    "SP": ("sea_water_absolute_salinity", "sea_water_reference_salinity"),
}

_SEA_PRESSURE = "sea_water_pressure_due_to_sea_water"
_HEIGHT = "height_above_mean_sea_level"


class _Labels(NamedTuple):
    """The attributes of one result."""

    units: str
    long_name: str
    standard_name: str = ""  # Empty if CF has none


# The prefix "model." marks a result of ModelEOS.
_RESULTS = {
    "SA": _Labels("g kg-1", "Absolute Salinity", "sea_water_absolute_salinity"),
    "CT": _Labels("degC", "Conservative Temperature", _CT),
    "SR": _Labels("g kg-1", "Reference Salinity", "sea_water_reference_salinity"),
    "SP": _Labels("1", "Practical Salinity", "sea_water_practical_salinity"),
    "pt": _Labels("degC", "potential temperature at 0 dbar", _PT),
    "t": _Labels("degC", "in-situ temperature", "sea_water_temperature"),
    "CT_freezing": _Labels("degC", "Conservative Temperature of freezing"),
    "t_freezing": _Labels(
        "degC", "in-situ temperature of freezing", "freezing_temperature_of_seawater"
    ),
    "CT_multiple": _Labels("degC", "the colder Conservative Temperature that has the same density"),
    "CT_maxdensity": _Labels("degC", "Conservative Temperature of maximum density"),
    "specvol_SSO_0": _Labels("m3 kg-1", "specific volume of the Standard Ocean"),
    "enthalpy_SSO_0": _Labels("J kg-1", "specific enthalpy of the Standard Ocean"),
    "specvol": _Labels("m3 kg-1", "specific volume"),
    "rho": _Labels("kg m-3", "in-situ density", "sea_water_density"),
    "alpha": _Labels(
        "K-1", "thermal expansion coefficient with respect to Conservative Temperature"
    ),
    "beta": _Labels(
        "kg g-1", "saline contraction coefficient at constant Conservative Temperature"
    ),
    "model.alpha": _Labels("K-1", "thermal expansion coefficient"),
    "model.beta": _Labels("kg g-1", "saline contraction coefficient"),
    "alpha_on_beta": _Labels("g kg-1 K-1", "ratio of thermal expansion to saline contraction"),
    "specvol_anom_standard": _Labels("m3 kg-1", "specific volume less that of the Standard Ocean"),
    "specvol_anomaly": _Labels("m3 kg-1", "specific volume less a reference"),
    "specvol_mean": _Labels("m3 kg-1", "layer mean of specific volume less a reference"),
    "specvol_moment": _Labels(
        "m3 kg-1", "first moment over a layer of specific volume less a reference"
    ),
    "rho_anomaly": _Labels("kg m-3", "in-situ density less a reference"),
    "rho_mean": _Labels("kg m-3", "layer mean of in-situ density less a reference"),
    "rho_moment": _Labels(
        "kg m-3", "first moment over a layer of in-situ density less a reference"
    ),
    "sigma0": _Labels("kg m-3", "potential density anomaly at 0 dbar", "sea_water_sigma_theta"),
    **{
        f"sigma{k}": _Labels("kg m-3", f"potential density anomaly at {k}000 dbar")
        for k in range(1, 5)
    },
    "sound_speed": _Labels("m s-1", "sound speed", "speed_of_sound_in_sea_water"),
    "kappa": _Labels("Pa-1", "isentropic compressibility"),
    "cabbeling": _Labels("K-2", "cabbeling coefficient"),
    "thermobaric": _Labels("K-1 Pa-1", "thermobaric coefficient"),
    "enthalpy": _Labels("J kg-1", "specific enthalpy"),
    "dynamic_enthalpy": _Labels("J kg-1", "dynamic enthalpy"),
    "enthalpy_diff": _Labels("J kg-1", "difference of specific enthalpy between two pressures"),
    "internal_energy": _Labels("J kg-1", "specific internal energy"),
    "z": _Labels("m", "height", _HEIGHT),
    "p": _Labels("dbar", "sea pressure", _SEA_PRESSURE),
    "p_mid": _Labels("dbar", "sea pressure at the midpoint", _SEA_PRESSURE),
    "grav": _Labels("m s-2", "gravitational acceleration"),
    "N2": _Labels(
        "s-2", "squared buoyancy frequency", "square_of_brunt_vaisala_frequency_in_sea_water"
    ),
    "infunnel": _Labels("1", "whether the water is in the range over which the fits were made"),
    "geopotential": _Labels("m2 s-2", "geopotential at layer interfaces", "geopotential"),
    "interface_pressure": _Labels("dbar", "sea pressure at layer interfaces", _SEA_PRESSURE),
    "interface_height": _Labels("m", "height of layer interfaces", _HEIGHT),
    "dynamic_height": _Labels("m2 s-2", "dynamic height anomaly"),
    "steric_height": _Labels("m", "steric height anomaly"),
    "thermosteric_height": _Labels("m", "thermosteric height anomaly"),
    "halosteric_height": _Labels("m", "halosteric height anomaly"),
    "montgomery_potential": _Labels("m2 s-2", "Montgomery potential"),
    "geo_strf_isopycnal": _Labels("m2 s-2", "isopycnal geostrophic streamfunction"),
}
# A derivative's name has the symbol of a result, and then the variables that it is taken in.
_RESULT_OF_SYMBOL = {"v": "specvol", "rho": "rho", "h": "enthalpy"}
_INVERSE_UNITS = {"SA": "(g/kg)-1", "CT": "K-1", "P": "Pa-1", "S": "(g/kg)-1", "T": "K-1"}


def attributes(result: str) -> dict[str, str]:
    """Return the attributes of a result. A name such as v_SA_P stands for a derivative."""
    if result in _RESULTS:
        return {key: text for key, text in _RESULTS[result]._asdict().items() if text}
    symbol, *variables = result.split("_")
    labels = _RESULTS[_RESULT_OF_SYMBOL[symbol]]
    order = "second derivative" if len(variables) == 2 else "derivative"
    return {
        "units": " ".join([labels.units, *(_INVERSE_UNITS[variable] for variable in variables)]),
        "long_name": f"{order} of {labels.long_name} with respect to {' and '.join(variables)}",
    }
