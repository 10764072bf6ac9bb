"""Decides whether a variable that places the water holds depths or heights.

Names and attributes are often wrong about this, so the numbers decide. Most of the sea is below sea
level, so a variable is positive down if most of its values in the sea are positive. A sample of the
variable alone usually settles that. The water is read too only where the sample might be of land,
which may hold hills or undeclared fill values.
"""

import re

import numpy as np

from ..._core import Array, InputError, tuning
from ..._files.series.window import load, sample_values
from ..._files.variables.stored import Stored
from ..._ocean.water.constants import DEEPEST_FLOOR, HIGHEST_SURFACE
from ..._ocean.water.positive import Positive
from ..._ocean.water.water import Water
from ..variables.files import Files
from .sampling import sampled_columns, values_at_sea

# The sign of a value this near to sea level proves nothing, because the tide or a sensor's drift
# may put water a little above it [m].
_NEAR_SEA_LEVEL = 10.0
# What follows this in a label only qualifies its subject, as in "height above the greatest depth".
_QUALIFIER = re.compile(r"[,;(]|[ _](?:above|over|at|in|of|for|from|with)[ _]")


def positive_of_floor(files: Files, water: Water, floor: Stored) -> Positive:
    """Return the way in which the floor is positive. Land and tidal flats have the other sign."""
    values = sample_values(floor)
    return _by_majority(values_at_sea(files, water, floor) if _has_both_signs(values) else values)


def positive_of_levels(
    files: Files, water: Water, *levels: Stored, are_interfaces: bool = False
) -> Positive:
    """Return the way in which levels are positive. The two bounds of levels are judged together.

    With `are_interfaces`, the one variable holds the n + 1 interfaces of layers that move.
    """
    values = np.concatenate([sample_values(variable) for variable in levels])
    # Levels that all columns share have no values of land.
    if all(variable.sizes.keys() <= {files.vertical} for variable in levels):
        return _by_majority(values)
    expected = Positive.UP if are_interfaces else Positive.DOWN
    if _shows_deep_sea(expected.depths(values)):
        return expected
    for block, span in sampled_columns(files, water, *levels):
        # Of the n + 1 interfaces, the one below each cell stands for that cell.
        in_cells = [block.full(block[variable][-len(span.wet) :]) for variable in levels]
        in_water = np.concatenate([cells[span.wet] for cells in in_cells])
        if are_interfaces and not (in_water > HIGHEST_SURFACE).any():
            # A tidal flat is above sea level, so it shows its heights only by their falling.
            steps = block.full(np.diff(block[levels[0]], axis=0))[span.wet]
            if _by_majority(steps) is Positive.UP:
                return Positive.UP
        if (positive := _by_majority(in_water)) is not Positive.EITHER:
            return positive
    if not are_interfaces:
        return Positive.EITHER
    # The magnitude would not do for interfaces, because the top one lies on both sides of 0.
    return Positive.DOWN if levels[0].text("positive").lower() == "down" else expected


def signs_of_profiles(files: Files, depth: Stored) -> Stored | None:
    """Return 1 for each profile of depths and -1 for each of heights, if the files may mix them."""
    profile_dims = [dim for dim in depth.sizes if dim != files.vertical]
    if files.vertical not in depth.sizes or len(profile_dims) != 1:
        return None
    values = sample_values(depth)
    if not _has_both_signs(values[abs(values) > _NEAR_SEA_LEVEL]):
        return None
    (dim,), signs = profile_dims, []
    profiles_at_a_time = max(tuning.SAMPLE_BLOCK_CELLS // files.grid.levels, 1)
    for start in range(0, depth.sizes[dim], profiles_at_a_time):
        profiles = slice(start, min(start + profiles_at_a_time, depth.sizes[dim]))
        values = load(depth, {files.vertical: slice(None), dim: profiles})
        is_mostly_negative = np.nansum(np.sign(values), axis=0) < 0
        signs.append(np.where(is_mostly_negative, -1.0, 1.0))
    return Stored.of("signs", profile_dims, np.concatenate(signs), depth.path)


def refuse_heights_above_sea(depth: Stored) -> None:
    """Refuse levels that are positive and labelled as pointing up, unless they are named depths."""
    labels = depth.name, depth.text("standard_name"), depth.text("long_name")
    is_named_depth = any("depth" in _QUALIFIER.split(label.lower())[0] for label in labels)
    if depth.text("positive").lower() == "up" and len(depth.sizes) == 1 and not is_named_depth:
        heights = load(depth)
        if heights.min() >= 0 and heights.max() > 0:
            raise InputError(
                f"{depth.label} points up and is positive, so its levels are above the sea; if "
                "they are depths, set its attribute 'positive' to 'down'"
            )


def _shows_deep_sea(depths: Array) -> bool:
    """Return whether some depths are clearly below sea level, and none is clearly above it."""
    deep = depths[(depths > HIGHEST_SURFACE) & (depths < DEEPEST_FLOOR)]
    is_varied = len(deep) > 0 and np.ptp(deep) > 0  # A fill value would be a single number
    return bool(is_varied and not (depths < -_NEAR_SEA_LEVEL).any())


def _has_both_signs(values: Array) -> bool:
    return bool((values > 0).any() and (values < 0).any())


def _by_majority(values: Array) -> Positive:
    """Return DOWN if most values are positive, UP if most are negative, and EITHER if none is."""
    signed = values[abs(values) > 0]  # This leaves out NaN too
    if not len(signed):
        return Positive.EITHER
    # Unlike a sum, the median ignores a wild value.
    return Positive.UP if np.median(signed) < 0 else Positive.DOWN
