"""Judges from a sample how far down a run's levels reach, and whether they leave out any water.

The problem
-----------
Files are often cut to some of their levels, such as those of the upper 2000 m. Nothing in the cells
that are left shows that, so they pass for the whole ocean.

The method
----------
If the files have a floor or a count of each column's levels, `why_levels_absent` compares the last
level with those. It also looks at the levels' bounds for room above or between them.

Otherwise only the shape of the sea can tell. A real floor has few columns at its greatest depth, so
`false_floor` looks for a flat bottom at the last level, which many columns share.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.series.window import load, sample_values
from ..._files.variables.stored import Stored
from ..._ocean.columns.layers import WetSpan
from ..._ocean.columns.moving import InterfaceHeights, Mass, Thickness
from ..._ocean.columns.resting import Bounds, RestingThickness
from ..._ocean.columns.sampled import PressureLevels
from ..._ocean.columns.vertical import Vertical
from ..._ocean.run import Column, Run
from ..._ocean.water.constants import DEEPEST_FLOOR
from ..._ocean.water.water import Water
from ..variables.files import Files
from .sampling import ROUGH_DENSITY, sampled_columns
from .vertical_choice import find_bounds

_THICKEST_TOP_LAYER = 100.0  # Even coarse models have a thinner top layer [m].
_NEAR_SURFACE = 10.0  # Water that starts no deeper than this reaches the surface [m].
_LEAST_ROOM = 0.01  # Bounds that miss each other by a smaller share of a layer are only rounded.
_FLOOR_SLACK = 10.0  # The surface and rounding may put the layers this far from the floor [m].
_FLAT_SPREAD = 0.02  # Columns whose depths differ by a smaller share have one flat bottom.
_LEAST_SHARE_ON_FLAT = 0.5  # A real floor has fewer of its columns at its greatest depth.
_USUAL_DEEPEST_LEVEL = 5000.0  # Global models end their levels no higher than this [m].


class FalseFloor(NamedTuple):
    """A flat bottom at the last level, below which the sea may go on."""

    depth: float  # [m]
    share: float  # The share of the sampled columns that end there


def has_room_above(depths: Array) -> bool:
    """Return whether the first of some sorted levels is so deep that others may lie above it."""
    first, *deeper = depths
    has_room_for_level_above = deeper and first > max(deeper[0] - first, _NEAR_SURFACE)
    return bool(first > _THICKEST_TOP_LAYER / 2 or has_room_for_level_above)


def _depth_reached(block: Block, span: WetSpan, vertical: Vertical) -> Array:
    """Return about how far down each column's wet levels reach [m]."""
    values = block[vertical.variable]
    if isinstance(vertical, Thickness | RestingThickness | Mass):
        if fraction := getattr(vertical, "fraction", None):
            values = values * block[fraction]
        total = np.where(span.wet, values, 0).sum(axis=0)
        return np.asarray(total / ROUGH_DENSITY if isinstance(vertical, Mass) else total)
    depths = abs(values)
    if isinstance(vertical, Bounds) and vertical.other_bound:
        depths = np.maximum(depths, abs(block[vertical.other_bound]))
    elif isinstance(vertical, PressureLevels) and vertical.bounds:
        depths = np.maximum(*(block[bound] for bound in vertical.bounds))
    elif isinstance(vertical, Bounds | InterfaceHeights):
        depths = depths[1:]
    return span.at_lowest(depths)


def false_floor(files: Files, water: Water, vertical: Vertical) -> FalseFloor | None:
    """Return the flat bottom at which many columns end with the last level, if there is one."""
    depths, is_last = [], []
    for block, span in sampled_columns(files, water, vertical):
        depths.append(_depth_reached(block, span, vertical)[span.is_sea])
        is_last.append(span.last[span.is_sea] == len(span.wet) - 1)
    depth = np.concatenate(depths)
    deepest = np.fmax.reduce(depth, initial=0)
    if not 0 < deepest < _USUAL_DEEPEST_LEVEL:
        return None
    share = np.mean(np.concatenate(is_last) & (depth > (1 - _FLAT_SPREAD) * deepest))
    return FalseFloor(float(deepest), float(share)) if share > _LEAST_SHARE_ON_FLAT else None


def why_levels_absent(files: Files, run: Run) -> Iterator[str]:
    """Yield a sentence if the files show that there is water beyond the levels that they hold."""
    if run.water.measured or files.vertical is None:
        return
    # A model in pressure coordinates has no depth, whatever its levels are labelled.
    depth = files.find_unless_ambiguous("depth") if run.depth else None
    absent = []
    if depth and depth.sizes.keys() == {files.vertical}:
        absent = list(_absent_by_depths(files, run, depth))
    if not absent and _lacks_counted_levels(run):
        absent = ["below the last level, where the model has more"]
    if absent:
        yield f"The files lack the water {', and '.join(absent)}, so that is not checked."


def _lacks_counted_levels(run: Run) -> bool:
    """Return whether the model's own count of its levels is more than the files hold."""
    extent = run.column.extent if isinstance(run.column, Column) else None
    deepest = extent.deepest_level if extent else run.water.deepest_level
    has_deeper_column = deepest and (sample_values(deepest) > run.grid.levels).any()
    return bool(has_deeper_column or (extent and extent.lacks_lower_levels))


def _absent_by_depths(files: Files, run: Run, depth: Stored) -> Iterator[str]:
    """Yield where there is water above, between or below some levels that all columns share."""
    levels = np.sort(abs(load(depth)))
    if not levels[-1] < DEEPEST_FLOOR:  # These cannot be depths, and so say nothing of the water.
        return
    bounds = find_bounds(files, depth, unit_kind="length")
    if not all(bound.sizes.keys() == depth.sizes.keys() for bound in bounds):
        bounds = ()
    if bounds:
        ends = np.sort(abs(np.array([load(bound) for bound in bounds])), axis=1)
        tops, bottoms = np.sort(ends, axis=0) if len(ends) > 1 else (ends[0, :-1], ends[0, 1:])
        if tops[0] > _NEAR_SURFACE:
            yield f"above {tops[0]:.4g} m"
        has_room = tops[1:] - bottoms[:-1] > _LEAST_ROOM * (bottoms - tops)[1:]
        if has_room.any():
            k = has_room.argmax()
            others = " and in other gaps" if has_room.sum() > 1 else ""
            yield f"from {bottoms[k]:.4g} to {tops[k + 1]:.4g} m{others}"
        bottom, last_thickness = bottoms[-1], bottoms[-1] - tops[-1]
    else:
        if has_room_above(levels) and not _is_stacked_from_surface(files, depth):
            yield f"above the level at {levels[0]:.4g} m"
        last_thickness = levels[-1] - levels[-2] if len(levels) > 1 else 0.0
        bottom = levels[-1] + last_thickness / 2
    # A model may stretch its last level by half to meet the floor.
    if floor := _floor_below(files, run, bottom + last_thickness / 2 + _FLOOR_SLACK):
        yield f"below {bottom:.4g} m, where {floor.name!r} shows a deeper sea"


def _is_stacked_from_surface(files: Files, depth: Stored) -> bool:
    """Return whether the levels are as deep as the thicknesses of their layers make them.

    Veros's levels lie above and below the middles of their layers in turn, so the mean counts.
    """
    thickness = files.find_unless_ambiguous("thickness")
    if thickness is None or thickness.sizes.keys() != depth.sizes.keys():
        return False
    levels = abs(load(depth))
    layers = load(thickness)[levels.argsort()]
    return bool(np.mean(np.sort(levels) - (layers.cumsum() - layers / 2)) <= _NEAR_SURFACE)


def _floor_below(files: Files, run: Run, depth: float) -> Stored | None:
    """Return the floor, if it lies below `depth` in a column whose water the last level ends."""
    floor = files.find_unless_ambiguous("floor_depth")
    if floor is None or not (abs(sample_values(floor)) > depth).any():
        return None
    vertical = run.column.vertical if isinstance(run.column, Column) else None
    # Layers that move may reach the floor, whatever depths they are labelled with.
    moving = vertical if isinstance(vertical, Thickness | Mass | InterfaceHeights) else None
    for block, span in sampled_columns(files, run.water, floor, moving):
        reach = (
            np.fmax(depth, _depth_reached(block, span, moving) + _FLOOR_SLACK) if moving else depth
        )
        if (span.wet[-1] & (abs(block.row(floor)) > reach)).any():
            return floor
    return None
