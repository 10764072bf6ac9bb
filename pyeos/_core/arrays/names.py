"""The kind of unit of each argument, and the CF attributes of each result."""

# Where in a column an argument or a result lies.
LAYERS, FACES, COLUMNS = "layers", "interfaces", "columns"

KINDS = {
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

# The standard names that show an argument to be another kind of temperature or salinity.
_CT, _PT = "sea_water_conservative_temperature", "sea_water_potential_temperature"
MISTAKEN = {
    **dict.fromkeys(("CT", "CT_top", "CT_bottom"), (_PT, "sea_water_temperature")),
    "pt": (_CT,),
    "t": (_CT, _PT),
    **dict.fromkeys(("SA", "SA_top", "SA_bottom", "SR"), ("sea_water_practical_salinity",)),
    "SP": ("sea_water_absolute_salinity", "sea_water_reference_salinity"),
}

_SEA_PRESSURE = "sea_water_pressure_due_to_sea_water"
_HEIGHT = "height_above_mean_sea_level"

# Units, long name, and the standard name where CF has one. "model." marks a result of ModelEOS.
_RESULTS: dict[str, tuple[str, ...]] = {
    "SA": ("g kg-1", "Absolute Salinity", "sea_water_absolute_salinity"),
    "CT": ("degC", "Conservative Temperature", _CT),
    "SR": ("g kg-1", "Reference Salinity", "sea_water_reference_salinity"),
    "SP": ("1", "Practical Salinity", "sea_water_practical_salinity"),
    "pt": ("degC", "potential temperature at 0 dbar", _PT),
    "t": ("degC", "in-situ temperature", "sea_water_temperature"),
    "CT_freezing": ("degC", "Conservative Temperature of freezing"),
    "t_freezing": ("degC", "in-situ temperature of freezing", "freezing_temperature_of_seawater"),
    "CT_multiple": ("degC", "the colder Conservative Temperature that has the same density"),
    "CT_maxdensity": ("degC", "Conservative Temperature of maximum density"),
    "specvol_SSO_0": ("m3 kg-1", "specific volume of the Standard Ocean"),
    "enthalpy_SSO_0": ("J kg-1", "specific enthalpy of the Standard Ocean"),
    "specvol": ("m3 kg-1", "specific volume"),
    "rho": ("kg m-3", "in-situ density", "sea_water_density"),
    "alpha": ("K-1", "thermal expansion coefficient with respect to Conservative Temperature"),
    "beta": ("kg g-1", "saline contraction coefficient at constant Conservative Temperature"),
    "model.alpha": ("K-1", "thermal expansion coefficient"),
    "model.beta": ("kg g-1", "saline contraction coefficient"),
    "alpha_on_beta": ("g kg-1 K-1", "ratio of thermal expansion to saline contraction"),
    "specvol_anom_standard": ("m3 kg-1", "specific volume less that of the Standard Ocean"),
    "specvol_anomaly": ("m3 kg-1", "specific volume less a reference"),
    "specvol_mean": ("m3 kg-1", "layer mean of specific volume less a reference"),
    "specvol_moment": ("m3 kg-1", "first moment over a layer of specific volume less a reference"),
    "rho_anomaly": ("kg m-3", "in-situ density less a reference"),
    "rho_mean": ("kg m-3", "layer mean of in-situ density less a reference"),
    "rho_moment": ("kg m-3", "first moment over a layer of in-situ density less a reference"),
    "sigma0": ("kg m-3", "potential density anomaly at 0 dbar", "sea_water_sigma_theta"),
    **{f"sigma{k}": ("kg m-3", f"potential density anomaly at {k}000 dbar") for k in range(1, 5)},
    "sound_speed": ("m s-1", "sound speed", "speed_of_sound_in_sea_water"),
    "kappa": ("Pa-1", "isentropic compressibility"),
    "cabbeling": ("K-2", "cabbeling coefficient"),
    "thermobaric": ("K-1 Pa-1", "thermobaric coefficient"),
    "enthalpy": ("J kg-1", "specific enthalpy"),
    "dynamic_enthalpy": ("J kg-1", "dynamic enthalpy"),
    "enthalpy_diff": ("J kg-1", "difference of specific enthalpy between two pressures"),
    "internal_energy": ("J kg-1", "specific internal energy"),
    "z": ("m", "height", _HEIGHT),
    "p": ("dbar", "sea pressure", _SEA_PRESSURE),
    "p_mid": ("dbar", "sea pressure at the midpoint", _SEA_PRESSURE),
    "grav": ("m s-2", "gravitational acceleration"),
    "N2": ("s-2", "squared buoyancy frequency", "square_of_brunt_vaisala_frequency_in_sea_water"),
    "infunnel": ("1", "whether the water is in the range over which the fits were made"),
    "geopotential": ("m2 s-2", "geopotential at layer interfaces", "geopotential"),
    "interface_pressure": ("dbar", "sea pressure at layer interfaces", _SEA_PRESSURE),
    "interface_height": ("m", "height of layer interfaces", _HEIGHT),
    "dynamic_height": ("m2 s-2", "dynamic height anomaly"),
    "steric_height": ("m", "steric height anomaly"),
    "thermosteric_height": ("m", "thermosteric height anomaly"),
    "halosteric_height": ("m", "halosteric height anomaly"),
    "montgomery_potential": ("m2 s-2", "Montgomery potential"),
    "geo_strf_isopycnal": ("m2 s-2", "isopycnal geostrophic streamfunction"),
}
_DIFFERENTIATED = {"v": "specvol", "rho": "rho", "h": "enthalpy"}
_PER = {"SA": "(g/kg)-1", "CT": "K-1", "P": "Pa-1", "S": "(g/kg)-1", "T": "K-1"}


def attributes(result: str) -> dict[str, str]:
    """Return the attributes of a result. A name such as v_SA_P is that of a derivative."""
    if result in _RESULTS:
        return dict(zip(("units", "long_name", "standard_name"), _RESULTS[result], strict=False))
    symbol, *variables = result.split("_")
    units, long_name, *_ = _RESULTS[_DIFFERENTIATED[symbol]]
    order = "second derivative" if len(variables) == 2 else "derivative"
    return {
        "units": " ".join([units, *(_PER[variable] for variable in variables)]),
        "long_name": f"{order} of {long_name} with respect to {' and '.join(variables)}",
    }
