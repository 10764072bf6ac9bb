"""Tells files of measurements from a model's, and finds the dimensions of their profiles."""

from collections.abc import Mapping
from typing import Any

from ..variables.source import Source

PROFILE_FEATURE_TYPES = ("profile", "timeseriesprofile", "trajectoryprofile")  # CF's feature types
# Argo's older files, and the casts of WOCE and of Sea-Bird, mark pressure by its name alone.
PRESSURE_NAMES = "PRES", "pres", "pressure", "CTDPRS", "prDM", "prdM", "prSM"


def feature_type(source: Source) -> str:
    """Return CF's feature type in lower case, which is empty for a grid."""
    declared = source.attrs.get("featureType") or source.attrs.get("cdm_data_type") or ""
    name = str(declared).strip().lower().removeprefix("vertical ")
    if name in (*PROFILE_FEATURE_TYPES, "trajectory", "timeseries", "point", "station"):
        return name
    dims = source.sizes  # Argo's files are known by their dimensions
    if "N_PROF" in dims:
        return "profile"
    if "scan" in dims and len(dims) == 1:  # Sea-Bird's scans may go down, up or nowhere
        return "trajectory"
    return "trajectoryprofile" if "N_POINTS" in dims else ""


def is_measured(source: Source) -> bool:
    """Return whether a file holds samples, and not the cells of a grid."""
    return bool(feature_type(source)) or source.padded


def marks_vertical(attrs: Mapping[str, Any]) -> bool:
    """Return whether a variable's attributes make it a vertical coordinate."""
    standard_name = str(attrs.get("standard_name"))
    return (
        "Z" in (str(attrs.get("axis")), str(attrs.get("cartesian_axis")))
        or str(attrs.get("positive")).lower() in ("up", "down")
        or standard_name in ("depth", "height", "altitude", "model_level_number")
        or (
            standard_name.startswith("ocean_")
            and standard_name.endswith(("coordinate", "_g1", "_g2"))
        )
    )


def is_depth_or_pressure(attrs: Mapping[str, Any]) -> bool:
    """Return whether a variable is the depth or the pressure of samples."""
    standard_name = str(attrs.get("standard_name"))
    return "sea_floor" not in standard_name and (
        marks_vertical(attrs) or standard_name == "sea_water_pressure"
    )


def level_dim(source: Source) -> str | None:
    """Return the dimension along which a file's profiles run, by its depths or pressures."""
    # A coordinate variable outranks any other, and then the largest variable wins.
    ranked = [
        (entry.dims == (name,), entry.size, entry.dims[-1])
        for name, entry in source.entries.items()
        if entry.dims and is_depth_or_pressure(entry.attrs)
    ]
    if ranked:
        _, _, dim = max(ranked)
        return dim
    pressure = next(filter(None, map(source.entries.get, PRESSURE_NAMES)), None)
    return pressure.dims[-1] if pressure and pressure.dims else None
