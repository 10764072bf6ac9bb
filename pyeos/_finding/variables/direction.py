"""Finds the vertical dimension, and whether its levels start at the top or at the bottom.

No single attribute is reliable for either question. So each has a list of kinds of evidence, in
`_vertical_candidates` and in `is_bottom_first`, and the strongest kind that gives an answer
decides.
"""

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

_COMMON_VERTICAL_NAME = re.compile(
    r"depth|deptht|z|zt|z_t|lev|levels?|n_levels|layers?|k|nz|pres|pressure|siglay|s_rho|\w+_l",
    re.IGNORECASE,
)


def vertical_dim(frame: Frame, named_dim: str | None) -> str | None:
    """Return the lead's vertical dimension, if it has one. The user's `named_dim` comes first."""
    lead = frame.lead
    if named_dim is not None:
        if named_dim not in lead.sizes:
            raise InputError(
                f"{lead.label} has no dimension {named_dim!r}; {suggestion(named_dim, lead.sizes)}"
            )
        return named_dim
    for dims in _vertical_candidates(frame):
        if len(dims) > 1:
            raise InputError(
                f"{lead.label}: {listing(dims)} could each be vertical; choose with --vertical-dim"
            )
        if dims:
            return dims[0]
    return None


def _vertical_candidates(frame: Frame) -> Iterator[list[str]]:
    """Yield the dimensions that each kind of evidence calls vertical, the strongest kind first."""
    lead, catalog = frame.lead, frame.dimensions.catalog
    dims = [dim for dim in lead.sizes if not frame.dimensions.is_time(dim)]

    def is_vertical_coordinate(attrs: Mapping[str, Any]) -> bool:
        return marks_vertical(attrs) or is_unit_of(attrs.get("units"), "pressure")

    yield [dim for dim in dims if frame.dimensions.conventions.axis(dim) == "Z"]
    yield [dim for dim in dims if is_vertical_coordinate(lead.axis(dim).attrs)]
    yield [dim for dim in dims if _COMMON_VERTICAL_NAME.fullmatch(dim)]
    dims_of_marked_variables = {catalog.entry(name).dims for name in marked_as_levels(catalog)}
    yield [dim for dim in dims if (dim,) in dims_of_marked_variables]

    if is_measured(source := lead.sources[0]) and (sample_dim := level_dim(source)) in lead.sizes:
        # Time is the vertical of a single dive, whose samples follow each other downward. It is not
        # the vertical of a mooring, whose samples are all at one level.
        is_one_dive = (
            catalog.as_profiles
            and len(lead.sizes) == 1
            and feature_type(source) in (*PROFILE_FEATURE_TYPES, "trajectory")
        )
        if sample_dim in dims or is_one_dive:
            yield [str(sample_dim)]


def is_bottom_first(frame: Frame, dim: str, level_variables: Iterable[Stored | None]) -> bool:
    """Return whether the first level is the deepest.

    The first of these that can tell decides: a coordinate with a physical meaning; one of the
    `level_variables`, which hold depths, heights or pressures; the model's convention; and a bare
    coordinate, which is taken to grow downward. A wrong answer is caught later, as water that is
    upside down.
    """
    axis, conventions = frame.lead.axis(dim), frame.dimensions.conventions
    if len(axis.picks) < 2:
        return False
    values = axis.values if axis.values is not None and axis.values.dtype.kind == "f" else None
    if values is not None:
        units, positive = axis.attrs.get("units"), str(axis.attrs.get("positive")).lower()
        magnitude_grows_downward = (
            conventions.levels_grow_downward
            or any(is_unit_of(units, kind) for kind in ("pressure", "density"))
            or axis.attrs.get("standard_name") == "depth"
            or dim.lower().startswith("depth")
            or (values <= 0).all()
        )
        if magnitude_grows_downward:
            return bool(abs(values[0]) > abs(values[-1]))
        if positive in ("up", "down") or is_unit_of(units, "length"):
            return bool(values[-1] > values[0]) == (positive == "up")
    for variable in filter(None, level_variables):
        if dim in variable.sizes and (do_rise := _levels_rise(variable, dim)) is not None:
            return do_rise
    if values is not None and not conventions.bottom_first:
        return bool(values[0] > values[-1])
    return conventions.bottom_first


def _levels_rise(levels: Stored, dim: str) -> bool | None:
    """Return whether most steps along a dimension lead towards the surface, or None if unknown."""
    for index in sample_indices(levels.sizes, uncut_dim=dim):
        magnitudes = abs(load(levels, index))
        if net_steps_down := np.nansum(np.sign(np.diff(magnitudes, axis=0))):
            return bool(net_steps_down < 0)
    return None
