"""Tells files of measurements from a model's, and finds the dimensions of their profiles."""

from collections.abc import Mapping
from typing import Any

from ..variables.source import Source

PROFILES = ("profile", "timeseriesprofile", "trajectoryprofile")  # CF's feature types


def feature_type(source: Source) -> str:
    """Return CF's feature type in lower case, which is empty for a grid."""
    said = source.attrs.get("featureType") or source.attrs.get("cdm_data_type") or ""
    name = str(said).strip().lower().removeprefix("vertical ")
    if name in (*PROFILES, "trajectory", "timeseries", "point", "station"):
        return name
    dims = source.sizes
    return "profile" if "N_PROF" in dims else "trajectoryprofile" if "N_POINTS" in dims else ""


def is_measured(source: Source) -> bool:
    """Return whether a file holds samples, and not the cells of a grid."""
    return bool(feature_type(source)) or source.padded


def marks_vertical(attrs: Mapping[str, Any]) -> bool:
    """Return whether a variable's attributes make it a vertical coordinate."""
    standard = str(attrs.get("standard_name"))
    return (
        "Z" in (str(attrs.get("axis")), str(attrs.get("cartesian_axis")))
        or str(attrs.get("positive")).lower() in ("up", "down")
        or standard in ("depth", "height", "altitude", "model_level_number")
        or (standard.startswith("ocean_") and standard.endswith(("coordinate", "_g1", "_g2")))
    )


def is_level(attrs: Mapping[str, Any]) -> bool:
    """Return whether a variable is the depth or the pressure of samples."""
    standard = str(attrs.get("standard_name"))
    return "sea_floor" not in standard and (
        marks_vertical(attrs) or standard == "sea_water_pressure"
    )


def level_dim(source: Source) -> str | None:
    """Return the dimension along which a file's profiles run, by its depths or pressures."""
    levels = [
        (entry.dims == (name,), entry.size, entry.dims[-1])
        for name, entry in source.entries.items()
        if entry.dims and is_level(entry.attrs)
    ]
    if levels:
        return max(levels)[2]
    pressure = source.entries.get("PRES") or source.entries.get("pres")  # In Argo's older files
    return pressure.dims[-1] if pressure and pressure.dims else None
