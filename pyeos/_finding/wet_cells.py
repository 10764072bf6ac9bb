"""Finds what says where the water is, besides the mask and the water itself."""

from collections import Counter
from dataclasses import replace

import numpy as np

from .._core.errors import InputError
from .._files.stored import Stored
from .._ocean.blockwise import sample_blocks
from .._ocean.evidence import Assumption, variables
from .._ocean.extent import Extent
from .._ocean.layers import THINNEST_SHELF, Span
from .._ocean.moving import Mass, Thickness
from .._ocean.resting import LEAST_PARTIAL_CELL, Resting, RestingThickness
from .._ocean.sampled import Points, Sampled
from .._ocean.terrain import TerrainFollowing
from .._ocean.vertical import Vertical
from .._ocean.water import Water
from .column_conventions import Habits
from .files import Files

_DENSEST = 1070.0  # No column of water is denser [kg/m3]
_STRAY = 0.02  # The part of the columns that gaps may account for


def find_floor(files: Files, water: Water) -> Stored | None:
    """Return the depth of the floor. A measured profile ends where its samples do."""
    return None if water.measured else files.wanted("floor_depth")


def find_extent(
    files: Files, water: Water, vertical: Vertical, floor: Stored | None, habits: Habits
) -> Extent:
    """Return the extent, with the cheapest evidence that is enough."""
    if water.measured:
        return Extent(evidence=(_because("each profile's usable samples", "they are measured"),))
    floor = None if isinstance(vertical, Sampled) else floor
    terrain = vertical if isinstance(vertical, TerrainFollowing) else None
    extent = Extent(
        floor,
        _sign(files, water, floor),
        terrain.draft if terrain else files.wanted("ice_base"),
        files.wanted("top_level"),
        water.deepest_level or files.optional("deepest_level"),
        every_level=terrain.fills_columns if terrain else habits.every_level,
        upper_levels=habits.upper_levels,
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
        evidence = _because(f"by {', '.join(x.name for x in marks)}", "the files")
    else:
        when = ", now or in the first or last record" if extent.other_records else ""
        evidence = _because(f"where there is temperature or salinity{when}", "nothing else says")
    return replace(extent, evidence=(evidence,))


def _because(text: str, source: str) -> Assumption:
    return Assumption("extent", text, source)


def _sign(files: Files, water: Water, floor: Stored | None) -> int:
    """Return 1 for a depth and -1 for a height. Land and tidal flats have the other sign."""
    if floor is None:
        return 0
    values = files.first_values(floor)
    if (values > 0).any() and (values < 0).any():
        with np.errstate(all="ignore"):
            blocks = sample_blocks(files.grid, water, floor)
            values = np.concatenate([b.row(floor)[water.read(b)[2].any(0)] for b in blocks])
    return int(np.sign(np.nansum(np.sign(values))))


def _first_and_last(files: Files, water: Water, vertical: Vertical) -> tuple[Stored, ...]:
    temperature, times = water.temperature, files.grid.times
    times = tuple(dim for dim in times if temperature.sizes.get(dim, 1) > 1)
    has_own_levels = isinstance(vertical, Points) and len(vertical.source.sizes) > 1
    if not times or has_own_levels:
        return ()
    records = [replace(temperature, role="")] * 2
    for dim in times:
        records = [records[0].take(dim, 0), records[1].take(dim, -1)]
    return tuple(records)


def _sizes_that_mark_water(
    files: Files, water: Water, vertical: Vertical, floor: Stored | None
) -> Stored | None:
    """Return the layers' sizes, unless they go on through the land, as NEMO's do."""
    sizes = vertical.source
    if not isinstance(vertical, Thickness | Mass | RestingThickness) or len(sizes.sizes) < 2:
        return None
    found = Counter[str]()
    for block in sample_blocks(files.grid, water, sizes, floor):
        with np.errstate(all="ignore"):
            dry, sized = ~water.read(block)[2], block[sizes] > 0
        covered = (dry & sized).any(0)
        columns = {
            "marked": (dry & ~sized).any(0),
            "covered": covered,
            "land": covered & dry.all(0),
        }
        if floor is not None:
            total = np.nansum(block[sizes], 0) / (_DENSEST if isinstance(vertical, Mass) else 1)
            columns["buried"] = covered & ~(total < abs(block.row(floor)) + THINNEST_SHELF)
        found.update({kind: int(np.count_nonzero(x)) for kind, x in columns.items()})
    if floor is not None:
        return None if 2 * found["buried"] > found["covered"] else sizes
    # A gap in the sizes may lie on land, and a gap in the water looks like land that has sizes.
    if found["marked"] > _STRAY * found["covered"]:
        return sizes
    if found["land"] and files.conventions.model == "CF":
        why = (
            f"{sizes.label} goes on where there is no water, so it cannot say where a column ends, "
            "and lost levels would pass for land; name a --floor-depth or a --mask"
        )
        files.pass_over("extent", InputError(why))
    return None if found["land"] or files.conventions.zero_is_land else sizes


def _has_partial_cells(files: Files, water: Water, vertical: Resting, floor: Stored) -> bool:
    """Return whether most cells that are less than half above the floor have water."""
    wet = dry = 0
    for block in sample_blocks(files.grid, water, vertical, floor):
        with np.errstate(all="ignore"):
            held = water.read(block)[2]
            depth, faces = vertical.at_rest(block, Span.of(held))
            bottom = abs(block.row(floor))
            least = LEAST_PARTIAL_CELL * (faces[:-1] - faces[1:])
            thin = (least - faces[:-1] < bottom) & (depth + least >= bottom) & held.any(0)
        wet += int(np.count_nonzero(thin & held))
        dry += int(np.count_nonzero(thin & ~held))
    return wet >= dry and wet > 0
