"""Judges from a sample whether a thickness moves with the sea, and whether levels are missing.

The problem
-----------
Some models write the resting thickness at every time, under the name that others give the moving
thickness. If it is at rest the surface must be added to it, and if it moves that would count twice.

The method, in `is_at_rest`
---------------------------
Only columns whose surface is clearly away from sea level can show the difference. Each of those
gets a vote from each of four tests, where the files allow the test. It votes "at rest" if:

- by the floor: its layers reach from the floor to sea level, and not to the surface;
- by a variable for the resting thickness: its layers have that thickness;
- by space: its layers are as thick as those of the other columns;
- by time: its layers are as they were in the first record, although the surface moves.

The thickness is at rest if nearly all the votes of any one test say so.
"""

from collections import defaultdict

import numpy as np

from ..._core import Array, InputError
from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.columns.extent import Extent
from ..._ocean.columns.layers import WetSpan, running_sum
from ..._ocean.columns.moving import InterfaceHeights, Thickness
from ..._ocean.columns.surface import Surface
from ..._ocean.columns.vertical import Vertical
from ..._ocean.water.constants import THINNEST_SHELF
from ..._ocean.water.water import Water
from ..variables.files import Files
from .sampling import NEARLY_ALL_COLUMNS, inner_cells, sampled_columns

_MIN_DISPLACEMENT = 0.01  # A surface nearer to sea level would not show in a float32 thickness [m]
_MAX_SHARE_FOLLOWED = 0.1  # Layers that follow less of the surface's height than this are at rest
_ROUND_OFF = 2e-7  # A sum of float32 layers may miss the floor by this share of its depth
_TINY_HEIGHT = 1e-9  # This stands in for the height of a dry column, as a divisor [m]

_MAX_SPREAD_OF_Z_LEVEL = 0.05  # A level whose thickness varies by a smaller share keeps its depth
# A level's nominal depth should lie in its layer, and at least this share above the layer's bottom.
_MIN_SHARE_BELOW_LEVEL = 0.25
_DEPTH_SLACK = 0.05  # The share by which a nominal depth may differ from what the layers give
_LOWEST_TIDE = 2.0  # The most that a low surface takes from the first layer [m]


def is_at_rest(
    files: Files, water: Water, thickness: Stored, surface: Surface, floor: Stored | None
) -> bool:
    """Return whether a thickness stays as it is at rest, by the method at the top of the module."""
    resting = files.find_unless_ambiguous("resting_thickness")
    first_record = files.first_record(thickness)
    votes_by_test: dict[str, list[Array]] = defaultdict(list)
    parts = thickness, first_record, resting, surface, floor
    for block, span in sampled_columns(files, water, *parts):
        layers, height = block.full(block[thickness]), surface.height(block, span.is_sea)
        is_displaced = _is_displaced(height)
        tolerance = _MAX_SHARE_FOLLOWED * abs(height)
        if floor is not None:
            top_of_layers = np.where(span.wet, layers, 0).sum(axis=0) - abs(block.row(floor))
            may_vote = span.is_sea & (span.first == 0) & is_displaced
            votes_by_test["floor"].append((abs(top_of_layers) < tolerance)[may_vote])
            # A column also votes against if its layers are displaced while its surface is not.
            moves_alone = span.is_sea & ~is_displaced & _is_displaced(top_of_layers)
            votes_by_test["floor"].append(np.zeros(np.count_nonzero(moves_alone), bool))
        if resting is not None:
            votes = _have_thickness(span, layers, block[resting], tolerance, is_displaced)
            votes_by_test["resting thickness"].append(votes)
        elif (
            floor is None
            and is_displaced.any()
            and np.ptp(height[is_displaced]) > _MIN_DISPLACEMENT
        ):
            # This test is the weakest, because a column may also move in its lowest cell alone.
            thickest = np.fmax.reduce(np.where(inner_cells(span), layers, np.nan), axis=1)[:, None]
            votes = _have_thickness(span, layers, thickest, tolerance, is_displaced)
            votes_by_test["space"].append(votes)
        has_later_record = any(block.plan.spans[dim].stop > 1 for dim in files.times)
        if has_later_record:
            is_unchanged = np.asarray(((layers == block[first_record]) | ~span.wet).all(axis=0))
            votes_by_test["time"].append(
                is_unchanged[is_displaced] & _surface_moves(files, surface)
            )
    polls = map(np.concatenate, votes_by_test.values())
    return any(len(votes) and votes.mean() > NEARLY_ALL_COLUMNS for votes in polls)


def keeps_still(files: Files, water: Water, vertical: Vertical, extent: Extent) -> bool:
    """Return whether layers that should give the sea surface are only those of a sea at rest.

    They are if they reach exactly to sea level, or if they stay the same while the water changes.
    """
    if not isinstance(vertical, Thickness | InterfaceHeights):
        return False
    heights = vertical.variable if isinstance(vertical, InterfaceHeights) else vertical.interfaces
    first_layers, first_water = map(files.first_record, (vertical.variable, water.temperature))
    is_level, is_unchanged = [], []
    parts = vertical, extent.floor, first_layers, first_water
    for block, span in sampled_columns(files, water, *parts):
        layers, is_open_sea = block[vertical.variable], span.is_sea & (span.first == 0)
        if heights:
            is_at_sea_level = span.at_top(block[heights]) == 0
        else:
            assert extent.floor is not None
            depth = abs(block.row(extent.floor))
            top = np.where(span.wet, layers, 0).sum(axis=0) - depth
            is_at_sea_level = abs(top) <= _ROUND_OFF * depth
        is_level.append(is_at_sea_level[is_open_sea])
        water_changes = ((block[water.temperature] != block[first_water]) & span.wet).any(axis=0)
        has_moved = np.asarray((abs(layers - block[first_layers]) > 0).any(axis=0))
        has_moved = np.broadcast_to(has_moved, water_changes.shape)
        is_unchanged.append(~has_moved[water_changes])
    polls = map(np.concatenate, (is_level, is_unchanged))
    return any(len(votes) and votes.all() for votes in polls)


def _is_displaced(height: Array) -> Array:
    """Return where a surface is clearly away from sea level, but is not under an ice shelf."""
    return (abs(height) > _MIN_DISPLACEMENT) & (abs(height) < THINNEST_SHELF)


def _have_thickness(
    span: WetSpan, layers: Array, expected: Array, tolerance: Array, is_displaced: Array
) -> Array:
    """Return whether the inner cells of each displaced column have the `expected` thickness.

    The `tolerance` is for a whole column [m], so the inner cells get only their share of it.
    """
    is_inner = inner_cells(span)
    column_height = np.maximum(np.where(span.wet, layers, 0).sum(axis=0), _TINY_HEIGHT)
    inner_share = np.where(is_inner, layers, 0).sum(axis=0) / column_height
    misfit = np.where(is_inner, abs(layers - expected), 0).sum(axis=0)
    return (misfit < tolerance * inner_share)[is_displaced & is_inner.any(axis=0)]


def _surface_moves(files: Files, surface: Surface) -> bool:
    """Return whether a sample of the surface differs between its first record and its last."""
    time_dims = [dim for dim in files.times if dim in surface.variable.sizes]
    if not time_dims:
        return False
    first, last = (sample_values(surface.variable.take(time_dims[0], at)) for at in (0, -1))
    return not np.array_equal(first, last)


def refuse_missing_levels(
    files: Files, water: Water, layers: Stored, depth: Stored, *, are_interfaces: bool = False
) -> None:
    """Refuse a level whose nominal `depth` is more than the layers above it can reach.

    That happens if the files hold only some of the levels, or if units are wrong. `layers` holds
    thicknesses, or else interfaces. The first block that has open sea decides. Its first level is
    always tested, and the others are if they keep their depths, as z levels do.
    """
    for block, span in sampled_columns(files, water, layers, depth):
        values = block[layers]
        thickness = abs(np.diff(values, axis=0)) if are_interfaces else block.full(values)
        in_open_sea = inner_cells(span) & (span.first == 0)
        if not in_open_sea[0].any():
            continue
        # From here on, each array has one value for each level.
        thickness = np.where(in_open_sea, thickness, np.nan)
        thickest, thinnest = np.fmax.reduce(thickness, axis=1), np.fmin.reduce(thickness, axis=1)
        if (thickest < 0).any():  # A negative size is refused later, with its own message
            return
        nominal_depth = abs(block[depth][:, 0])
        deepest_bottom = running_sum(thickest[:, None])[1:, 0]
        # The first two levels show whether the nominal depths lie at the layers' bottoms.
        is_off_bottom = abs(nominal_depth - deepest_bottom) > _DEPTH_SLACK * deepest_bottom
        if not is_off_bottom[:2].any():
            return

        tide = _LOWEST_TIDE if len(layers.sizes) > 1 else 0
        deepest_level = deepest_bottom - _MIN_SHARE_BELOW_LEVEL * thickest
        is_too_deep = nominal_depth > (1 + _DEPTH_SLACK) * deepest_level + tide
        are_z_levels = not (thinnest[1:] < (1 - _MAX_SPREAD_OF_Z_LEVEL) * thickest[1:]).any()
        if is_too_deep.any() if are_z_levels else is_too_deep[0]:
            level = is_too_deep.argmax()
            centre = deepest_bottom[level] - thickest[level] / 2
            raise InputError(
                f"{depth.label} has a level at {nominal_depth[level]:.4g} m, but {layers.name!r} "
                f"puts it at {centre:.4g} m; give all the levels and check their units, or go by "
                "the layers alone with --depth none"
            )
        return


def refuse_unknown_ceiling(files: Files, water: Water, sizes: Stored) -> None:
    """Refuse layers if the first level is dry in every column, and has no size in any.

    Nothing then says how far down the water starts.
    """
    blocks = sampled_columns(files, water)
    first_wet_levels = np.concatenate([span.first[span.is_sea] for _, span in blocks])
    if first_wet_levels.size and (first_wet_levels > 0).all():
        top_sizes = (block[sizes][0] for block, _ in sampled_columns(files, water, sizes))
        if not any((top_size > 0).any() for top_size in top_sizes):
            raise InputError(
                f"{sizes.label} does not say how deep the water starts under a dry top; name "
                "--interface-height, --ice-base or --surface-pressure, or pass --layers depth"
            )
