"""The Met Office's EN4 profiles, which have Argo's dimensions and flags, but not its names.

The archive's own quantities are DEPH_CORRECTED, POTM_CORRECTED and PSAL_CORRECTED. Each has a flag
for each sample, and another that rejects a whole profile. TEMP is the in-situ temperature, and
shares the flags of the potential temperature. The fill value is in `_fillvalue`, in lower case.
"""

from ..variables.source import Source

# Each variable has its standard name, and the stem of the names of its flags.
_VARIABLES = {
    "DEPH_CORRECTED": ("depth", "DEPH"),
    "POTM_CORRECTED": ("sea_water_potential_temperature", "POTM"),
    "TEMP": ("sea_water_temperature", "POTM"),
    "PSAL_CORRECTED": ("sea_water_practical_salinity", "PSAL"),
}


def label_en4(source: Source) -> None:
    """Give a file of EN4's profiles the CF attributes that it lacks."""
    if "DEPH_CORRECTED" not in source.entries:
        return
    for name, entry in source.entries.items():
        if "_fillvalue" in entry.attrs and entry.dtype.kind in "fiu":
            entry.attrs.setdefault("missing_value", entry.attrs["_fillvalue"])
        if name in _VARIABLES:
            standard_name, stem = _VARIABLES[name]
            entry.attrs.setdefault("standard_name", standard_name)
            entry.attrs.setdefault("ancillary_variables", f"{stem}_CORRECTED_QC PROFILE_{stem}_QC")
    source.entries["DEPH_CORRECTED"].attrs.setdefault("positive", "down")
