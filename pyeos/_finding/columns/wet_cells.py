"""Finds a run's extent: the evidence for which cells are water, besides the mask.

The problem
-----------
A cell without temperature may be land, or it may be a gap in the water. A gap that passes for land
shortens its column, and gives a wrong height with no warning. Something other than the tracers of
that record must tell the two apart.

The method, in `find_extent`
----------------------------
The floor, an ice shelf's base and each column's first and last level are used wherever the files
have them. If neither those levels, a mask of cells nor the model settles every cell, then:

1. the layers' sizes are used, if a sample shows that they stop where the water does;
2. failing that, levels at rest are cut by the floor, and a sample shows whether the model keeps
   cells that are only partly above it;
3. in all other cases a cell is also water if it has temperature in the first or the last record.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ..._blocks.parts import variables
from ..._core import InputError
from ..._files.variables.stored import Stored
from ..._ocean.columns.extent import Extent
from ..._ocean.columns.moving import Mass, Thickness
from ..._ocean.columns.resting import LEAST_PARTIAL_CELL, Resting, RestingThickness
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.columns.vertical import Vertical
from ..._ocean.evidence import Assumption
from ..._ocean.water.constants import DENSEST_COLUMN
from ..._ocean.water.positive import Positive
from ..._ocean.water.water import Water, is_given
from ..variables.conventions import ColumnConventions
from ..variables.files import Files
from .depth_or_height import positive_of_floor
from .sampling import sampled_columns

_MAX_SHARE_WITH_GAPS = 0.02  # Gaps may account for no more than this share of the columns
# Layers that are taller than the floor's depth by this much go on into the rock [m]. A smaller
# excess may be the height of the surface.
_MIN_BURIED_HEIGHT = 10.0


def find_floor(files: Files, water: Water) -> Stored | None:
    """Return the floor's depth. A measured profile has none: it ends where its samples do."""
    return None if water.measured else files.find_noting_unusable("floor_depth")


def find_extent(
    files: Files, water: Water, vertical: Vertical, floor: Stored | None, rules: ColumnConventions
) -> Extent:
    """Return the extent, by the method at the top of this module."""
    if water.measured:
        return Extent(evidence=(_evidence("each profile's usable samples", "they are measured"),))
    floor = None if vertical.is_sampled else floor
    terrain = vertical if isinstance(vertical, TerrainFollowing) else None
    extent = Extent(
        floor=floor,
        floor_positive=positive_of_floor(files, water, floor) if floor else Positive.EITHER,
        ice_base=terrain.draft if terrain else files.find_noting_unusable("ice_base"),
        top_level=files.find_noting_unusable("top_level"),
        deepest_level=water.deepest_level or files.find_unless_ambiguous("deepest_level"),
        is_wet_at_every_level=terrain.fills_columns if terrain else rules.is_wet_at_every_level,
        lacks_lower_levels=rules.lacks_lower_levels,
        layers_fill_columns=rules.under_ice == "from_sea_level" and water.deepest_level is not None,
        zeros_are_lost=files.conventions.zero_is_land and water.fill != 0,
    )
    has_mask_of_cells = water.mask is not None and files.vertical in water.mask.sizes
    if not (has_mask_of_cells or water.deepest_level or extent.is_wet_at_every_level):
        extent = replace(extent, sizes=_sizes_that_mark_water(files, water, vertical, floor))
        if isinstance(vertical, Resting) and floor and not extent.sizes:
            partial_cells = _has_partial_cells(files, water, vertical, floor)
            extent = replace(extent, partial_cells=partial_cells)
        else:
            extent = replace(extent, other_records=_first_and_last_records(files, water, vertical))

    markers = variables(water.mask, water.deepest_level, replace(extent, other_records=()))
    if markers:
        evidence = _evidence(f"by {', '.join(marker.name for marker in markers)}", "the files")
    else:
        when = ", now or in the first or last record" if extent.other_records else ""
        evidence = _evidence(f"where there is temperature or salinity{when}", "nothing else says")
    return replace(extent, evidence=(evidence,))


def _evidence(text: str, source: str) -> Assumption:
    return Assumption("extent", text, source)


def _first_and_last_records(files: Files, water: Water, vertical: Vertical) -> tuple[Stored, ...]:
    """Return flags for the cells that have temperature at the first time, and at the last."""
    temperature = replace(water.temperature, role="")
    time_dims = [dim for dim in files.times if temperature.sizes.get(dim, 1) > 1]
    # If each profile has its own levels, one record says nothing of the cells of another.
    has_levels_for_each_profile = vertical.is_at_points and len(vertical.variable.sizes) > 1
    if not time_dims or has_levels_for_each_profile:
        return ()
    first = last = temperature
    for dim in time_dims:
        first, last = first.take(dim, 0), last.take(dim, -1)
    has_value = partial(is_given, fill=water.fill, offset=temperature.convert.plus)
    return first.as_flags(has_value), last.as_flags(has_value)


def _sizes_that_mark_water(
    files: Files, water: Water, vertical: Vertical, floor: Stored | None
) -> Stored | None:
    """Return the layers' thickness or mass, unless it goes on through the land, as NEMO's does.

    A dry cell that has a size is either land or a gap in the water. Columns are counted to tell.
    """
    sizes = vertical.variable
    if not isinstance(vertical, Thickness | Mass | RestingThickness) or len(sizes.sizes) < 2:
        return None
    size_per_metre = DENSEST_COLUMN if isinstance(vertical, Mass) else 1
    with_unsized_dry_cell = with_sized_dry_cell = 0
    wholly_dry = buried = 0  # These two count among the columns with a sized dry cell
    for block, span in sampled_columns(files, water, sizes, floor):
        is_dry, has_size = ~span.wet, block[sizes] > 0
        has_sized_dry_cell = (is_dry & has_size).any(axis=0)
        with_unsized_dry_cell += int((is_dry & ~has_size).any(axis=0).sum())
        with_sized_dry_cell += int(has_sized_dry_cell.sum())
        wholly_dry += int((has_sized_dry_cell & is_dry.all(axis=0)).sum())
        if floor is not None:
            height = np.nansum(block[sizes], axis=0) / size_per_metre
            # This is false where the floor is missing, as it may be on land.
            ends_at_floor = height < abs(block.row(floor)) + _MIN_BURIED_HEIGHT
            buried += int((has_sized_dry_cell & ~ends_at_floor).sum())

    if floor is not None:
        return None if buried > with_sized_dry_cell / 2 else sizes
    # A few dry cells without a size prove nothing, because a gap in the sizes may lie on land.
    if with_unsized_dry_cell > _MAX_SHARE_WITH_GAPS * with_sized_dry_cell:
        return sizes
    if wholly_dry and not files.conventions.may_have_sizes_on_land:
        why = (
            f"{sizes.label} goes on where there is no water, so it cannot say where a column ends, "
            "and lost levels would pass for land; name a --floor-depth or a --mask"
        )
        files.note_unused("extent", InputError(why))
    return None if wholly_dry or files.conventions.zero_is_land else sizes


def _has_partial_cells(files: Files, water: Water, vertical: Resting, floor: Stored) -> bool:
    """Return whether most of the cells that are less than half above the floor have water."""
    wet_count = dry_count = 0
    for block, span in sampled_columns(files, water, vertical, floor):
        centre_depth, interface_height = vertical.at_rest(block, span)
        top_depth, floor_depth = -interface_height[:-1], abs(block.row(floor))
        round_off = LEAST_PARTIAL_CELL * (interface_height[:-1] - interface_height[1:])
        is_top_above_floor = top_depth + round_off < floor_depth
        is_thin = is_top_above_floor & (centre_depth + round_off >= floor_depth) & span.is_sea
        wet_count += int(np.count_nonzero(is_thin & span.wet))
        dry_count += int(np.count_nonzero(is_thin & ~span.wet))
    return wet_count >= dry_count and wet_count > 0
