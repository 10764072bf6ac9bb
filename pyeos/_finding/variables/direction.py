"""Finds the vertical dimension, and whether its levels start at the top or at the bottom."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ..._core import InputError, is_unit_of, listing, suggestion
from ..._files.profiles.measured import (
    PROFILE_FEATURE_TYPES,
    feature_type,
    is_measured,
    level_dim,
    marks_vertical,
)
from ..._files.series.window import load, sample_indices
from ..._files.variables.stored import Stored
from .candidates import marked_as_levels
from .frame import Frame

_USUAL_VERTICAL = re.compile(
    r"depth|deptht|z|zt|z_t|lev|levels?|n_levels|layers?|k|nz|pres|pressure|siglay|s_rho|\w+_l",
    re.IGNORECASE,
)


def vertical_dim(frame: Frame, asked: str | None) -> str | None:
    """Return the lead's vertical dimension, if it has one."""
    lead, catalog = frame.lead, frame.dimensions.catalog
    if asked is not None:
        if asked not in lead.sizes:
            raise InputError(
                f"{lead.label} has no dimension {asked!r}; {suggestion(asked, lead.sizes)}"
            )
        return asked
    dims = [dim for dim in lead.sizes if not frame.dimensions.is_time(dim)]

    def is_coordinate(attrs: Mapping[str, Any]) -> bool:
        return marks_vertical(attrs) or is_unit_of(attrs.get("units"), "pressure")

    def auxiliary() -> list[str]:
        own = {catalog.entry(name).dims for name in marked_as_levels(catalog)}
        return [dim for dim in dims if (dim,) in own]

    def candidates() -> Iterator[list[str]]:
        yield [dim for dim in dims if frame.dimensions.conventions.axis(dim) == "Z"]
        yield [dim for dim in dims if is_coordinate(lead.axis(dim).attrs)]
        yield [dim for dim in dims if _USUAL_VERTICAL.fullmatch(dim)]
        yield auxiliary()
        if is_measured(source := lead.sources[0]) and (levels := level_dim(source)) in lead.sizes:
            # One dive's samples follow each other in time; a mooring's are at one level.
            one_dive = catalog.as_profiles and len(lead.sizes) == 1
            one_dive = one_dive and feature_type(source) in (*PROFILE_FEATURE_TYPES, "trajectory")
            yield [str(levels)] if levels in dims or one_dive else []

    for found in candidates():
        if len(found) > 1:
            raise InputError(
                f"{lead.label}: {listing(found)} could each be vertical; choose with --vertical-dim"
            )
        if found:
            return found[0]
    return None


def is_bottom_first(frame: Frame, dim: str, placing: Iterable[Stored | None]) -> bool:
    """Return whether the first level is the deepest.

    A coordinate with physical units decides, then a variable that places the levels, then the
    model's convention. A wrong answer is caught later, as water that is upside down.
    """
    axis, conventions = frame.lead.axis(dim), frame.dimensions.conventions
    values, attrs = axis.values, axis.attrs
    if len(axis.picks) < 2:
        return False
    numeric = values is not None and values.dtype.kind == "f"
    if values is not None and numeric:
        units, positive = attrs.get("units"), str(attrs.get("positive")).lower()
        is_depth = attrs.get("standard_name") == "depth" or dim.lower().startswith("depth")
        physical = any(is_unit_of(units, kind) for kind in ("pressure", "density"))
        if conventions.levels_grow_downward or physical or is_depth or (values <= 0).all():
            return bool(abs(values[0]) > abs(values[-1]))
        if positive in ("up", "down") or is_unit_of(units, "length"):
            return bool(values[-1] > values[0]) == (positive == "up")
    for stored in filter(None, placing):
        if dim in stored.sizes and (rise := levels_rise(stored, dim)) is not None:
            return rise
    if values is not None and numeric and not conventions.bottom_first:
        return bool(values[0] > values[-1])
    return conventions.bottom_first


def levels_rise(stored: Stored, dim: str) -> bool | None:
    """Return whether depths, heights or pressures go up along a dimension. None if unknown."""
    for index in sample_indices(stored.sizes, dim):
        values = load(stored, index)
        if trend := np.nansum(np.sign(np.diff(abs(values), axis=0))):
            return bool(trend < 0)
    return None
