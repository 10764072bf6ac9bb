"""Finds what says where the water is, besides the mask and the water itself."""

from collections import Counter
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
from ..._ocean.water.constants import DENSEST_COLUMN, THINNEST_SHELF
from ..._ocean.water.positive import Positive
from ..._ocean.water.water import Water, is_given
from ..variables.conventions import ColumnConventions
from ..variables.files import Files
from .depth_or_height import positive_of_floor
from .sampling import sampled_columns

_STRAY = 0.02  # The part of the columns that gaps may account for


def find_floor(files: Files, water: Water) -> Stored | None:
    """Return the depth of the floor. A measured profile ends where its samples do."""
    return None if water.measured else files.find_or_note("floor_depth")


def find_extent(
    files: Files, water: Water, vertical: Vertical, floor: Stored | None, rules: ColumnConventions
) -> Extent:
    """Return the extent. Variables are added to it only until they say where the water is."""
    if water.measured:
        return Extent(evidence=(_evidence("each profile's usable samples", "they are measured"),))
    floor = None if vertical.is_sampled else floor
    terrain = vertical if isinstance(vertical, TerrainFollowing) else None
    extent = Extent(
        floor,
        positive_of_floor(files, water, floor) if floor else Positive.EITHER,
        terrain.draft if terrain else files.find_or_note("ice_base"),
        files.find_or_note("top_level"),
        water.deepest_level or files.find_if_clear("deepest_level"),
        every_level=terrain.fills_columns if terrain else rules.every_level,
        upper_levels=rules.upper_levels,
        is_whole=rules.under_ice == "from_sea_level" and water.deepest_level is not None,
        zeros_are_lost=files.conventions.zero_is_land and water.fill != 0,
    )
    masks_cells = water.mask is not None and files.vertical in water.mask.sizes
    if not (masks_cells or water.deepest_level or extent.every_level):
        extent = replace(extent, sizes=_sizes_that_mark_water(files, water, vertical, floor))
        if isinstance(vertical, Resting) and floor and not extent.sizes:
            extent = replace(
                extent, partial_cells=_has_partial_cells(files, water, vertical, floor)
            )
        else:
            extent = replace(extent, other_records=_first_and_last(files, water, vertical))
    marks = variables(water.mask, water.deepest_level, replace(extent, other_records=()))
    if marks:
        evidence = _evidence(f"by {', '.join(x.name for x in marks)}", "the files")
    else:
        when = ", now or in the first or last record" if extent.other_records else ""
        evidence = _evidence(f"where there is temperature or salinity{when}", "nothing else says")
    return replace(extent, evidence=(evidence,))


def _evidence(text: str, source: str) -> Assumption:
    return Assumption("extent", text, source)


def _first_and_last(files: Files, water: Water, vertical: Vertical) -> tuple[Stored, ...]:
    """Return where the first and the last time have temperature, which one record may lack."""
    temperature, times = water.temperature, files.times
    times = tuple(dim for dim in times if temperature.sizes.get(dim, 1) > 1)
    has_own_levels = vertical.is_at_points and len(vertical.source.sizes) > 1
    if not times or has_own_levels:
        return ()
    records = [replace(temperature, role="")] * 2
    for dim in times:
        records = [records[0].take(dim, 0), records[1].take(dim, -1)]
    return tuple(record.as_flags(partial(is_given, fill=water.fill)) for record in records)


def _sizes_that_mark_water(
    files: Files, water: Water, vertical: Vertical, floor: Stored | None
) -> Stored | None:
    """Return the layers' sizes, unless they go on through the land, as NEMO's do."""
    sizes = vertical.source
    if not isinstance(vertical, Thickness | Mass | RestingThickness) or len(sizes.sizes) < 2:
        return None
    found = Counter[str]()
    for block, span in sampled_columns(files, water, sizes, floor):
        dry, sized = ~span.wet, block[sizes] > 0
        covered = (dry & sized).any(0)
        # Columns with dry cells that have no size, with dry cells that have one, and wholly dry.
        columns = {
            "marked": (dry & ~sized).any(0),
            "covered": covered,
            "land": covered & dry.all(0),
        }
        if floor is not None:
            total = np.nansum(block[sizes], 0) / (
                DENSEST_COLUMN if isinstance(vertical, Mass) else 1
            )
            columns["buried"] = covered & ~(total < abs(block.row(floor)) + THINNEST_SHELF)
        found.update({kind: int(np.count_nonzero(x)) for kind, x in columns.items()})
    if floor is not None:
        return None if 2 * found["buried"] > found["covered"] else sizes
    # A gap in the sizes may lie on land, and a gap in the water looks like land that has sizes.
    if found["marked"] > _STRAY * found["covered"]:
        return sizes
    if found["land"] and not files.conventions.may_have_sizes_on_land:
        why = (
            f"{sizes.label} goes on where there is no water, so it cannot say where a column ends, "
            "and lost levels would pass for land; name a --floor-depth or a --mask"
        )
        files.note_unused("extent", InputError(why))
    return None if found["land"] or files.conventions.zero_is_land else sizes


def _has_partial_cells(files: Files, water: Water, vertical: Resting, floor: Stored) -> bool:
    """Return whether most cells that are less than half above the floor have water."""
    wet = dry = 0
    for block, span in sampled_columns(files, water, vertical, floor):
        (depth, faces), bottom = vertical.at_rest(block, span), abs(block.row(floor))
        least = LEAST_PARTIAL_CELL * (faces[:-1] - faces[1:])
        thin = (least - faces[:-1] < bottom) & (depth + least >= bottom) & span.is_sea
        wet += int(np.count_nonzero(thin & span.wet))
        dry += int(np.count_nonzero(thin & ~span.wet))
    return wet >= dry and wet > 0
