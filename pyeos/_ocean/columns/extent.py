"""Says which cells are water, by evidence other than a record's temperature and salinity.

If the tracers alone marked the water, a record that had lost its deep levels would pass for a
shallower sea. So a cell also counts as water if the layers' sizes, the count of wet levels, or
another record shows it to be. Such a cell without values is a gap, and what depends on it is NaN.
"""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.variables.stored import Stored
from ..evidence import Assumption
from ..water.constants import DEEPEST_FLOOR
from ..water.positive import Positive
from ..water.water import Water, is_fill
from .layers import check_depth

# Models keep a least depth on land. So a column with no water is sea only if its floor is deeper.
_SHALLOWEST_SEA = 10.0  # [m]


@dataclass(frozen=True)
class Extent:
    """What the files say of where the water is, beyond the mask that `Water` has."""

    floor: Stored | None = None  # The depth or the height of the floor [m]
    floor_positive: Positive = Positive.EITHER
    ice_base: Stored | None = None  # The resting draft of an ice shelf, of either sign [m]
    top_level: Stored | None = None  # Each column's first wet level, counted from 1 at the top
    # Each column's last wet level. Unlike that of `Water`, it is kept even if there is a mask.
    deepest_level: Stored | None = None
    sizes: Stored | None = None  # A thickness or mass that is missing or 0 outside the water
    other_records: tuple[Stored, ...] = ()  # Where the first and last records have temperature
    is_wet_at_every_level: bool = False  # Whether a wet column has no dry cell
    partial_cells: bool = False  # Whether a cell is wet however little of it is above the floor
    lacks_lower_levels: bool = False  # Whether the files lack the model's lower levels
    # Whether the layers are known to fill each column, so that any room above them is an ice shelf.
    layers_fill_columns: bool = False
    zeros_are_lost: bool = False  # Whether 0 in both tracers means that nothing was computed there
    evidence: tuple[Assumption, ...] = ()

    def floor_height(self, block: Block, is_sea: Array) -> Array | None:
        """Return the height of the floor, with NaN on land [m]."""
        if self.floor is None:
            return None
        depth = np.where(is_sea, block.row(self.floor), np.nan)
        depth = self.floor_positive.depths(depth)
        check_depth(self.floor, abs(depth))
        return -depth

    def wet_cells(self, block: Block, water: Water, has_water: Array) -> Array:
        """Return the cells that are water, starting from the cells of the mask or the tracers.

        The vertical coordinate adds any cells that lie between these and the floor or the surface.
        """
        if water.has_mask_of_cells(block):
            return has_water
        wet, level = has_water, np.arange(len(has_water))[:, None]
        for record in self.other_records:
            wet = wet | (block.stored(record) > 0)
        if self.sizes is not None:
            wet = wet | (block.stored(self.sizes) > 0)
        if self.is_wet_at_every_level:
            wet = np.broadcast_to(wet.any(0), wet.shape)
        if water.deepest_level is not None:
            deepest = block.row(water.deepest_level)
            from_first_wet = (level >= wet.argmax(0)) & (level < deepest)
            wet = np.where(np.isnan(deepest), has_water, from_first_wet)
        if self.top_level is not None:
            first = block.row(self.top_level) - 1  # The files count from 1.
            is_above_water = ~np.logical_or.accumulate(wet) & wet.any(0)
            wet = np.where(np.isnan(first), wet, (wet | is_above_water) & (level >= first))
        return wet if water.mask is None else wet & (block[water.mask] > 0)

    def sea_columns(self, block: Block, water: Water) -> Array | None:
        """Return the columns that are sea, even if none of their cells is known to be water.

        This is None if the files say no more of the columns than `wet_cells` does.
        """
        if water.mask is not None:
            return None if water.has_mask_of_cells(block) else block.row(water.mask) > 0
        if self.floor is None or water.deepest_level is not None:
            return None
        # A floor of unknown sign gives 0 here, because it cannot tell the sea from hills.
        depth = self.floor_positive.value * block.row(self.floor)
        top, offset = block.stored(water.temperature)[0], water.temperature.convert.plus
        is_marked_as_land = is_fill(top, water.fill, offset)
        return (depth > _SHALLOWEST_SEA) & (depth <= DEEPEST_FLOOR) & ~is_marked_as_land
