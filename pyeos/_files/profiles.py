"""Tells files of measurements from a model's, and finds the dimensions of their profiles."""

from collections.abc import Mapping
from typing import Any

from .source import Source

PROFILES = ("profile", "timeseriesprofile", "trajectoryprofile")  # CF's feature types


def feature_type(source: Source) -> str:
    """Return CF's feature type in lower case, which is empty for a grid."""
    said = source.attrs.get("featureType") or source.attrs.get("cdm_data_type") or ""
    name = str(said).strip().lower().removeprefix("vertical ")
    if name in (*PROFILES, "trajectory", "timeseries", "point", "station"):
        return name
    return "profile" if any("N_PROF" in entry.dims for entry in source.entries.values()) else ""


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


def level_dim(source: Source) -> str | None:
    """Return the dimension along which a file's profiles run, by its depths or pressures."""
    levels = [
        (entry.dims == (name,), entry.size, entry.dims[-1])
        for name, entry in source.entries.items()
        if entry.dims
        and "sea_floor" not in str(entry.attrs.get("standard_name"))
        and (
            marks_vertical(entry.attrs) or entry.attrs.get("standard_name") == "sea_water_pressure"
        )
    ]
    return max(levels)[2] if levels else None
