"""Finds the cells of water that lack both tracers, for a job that needs no `State`.

The cells of water are those of the layers that `Vertical.place` gives, as they are for a `State`.
Placing is skipped where it could add no cell to those that have values.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..water.water import Water
from .ends import ColumnEnds
from .extent import Extent
from .layers import Layers
from .moving import DEEPEST_TIDAL_FLAT, Mass, Thickness
from .surface import Load, Surface
from .vertical import Vertical

# Models keep an empty layer as thick as 1 mm, and may write no water in it.
THICKEST_VANISHED_LAYER = 2e-3  # [m]


class Gaps(NamedTuple):
    """What some columns lack. Each array broadcasts to (levels, columns)."""

    lost: Array = np.zeros((1, 1), bool)  # The cells of water that have no values
    on_flats: Array = np.zeros((1, 1), bool)  # The cells of empty columns that may have fallen dry
    guessed_ice: Array = np.zeros(1, bool)  # The columns whose dry top is only assumed to be ice
    why_unplaced: str = ""  # Why the layers were refused, so that only gaps within water are known

    @property
    def is_empty(self) -> bool:
        """Whether the cells that have values are surely all the water."""
        return not (self.lost.any() or self.on_flats.any() or self.guessed_ice.any())


@dataclass(frozen=True)
class GapFinder:
    """The parts of a run that say which cells are water."""

    water: Water
    vertical: Vertical
    extent: Extent
    surface: Surface | None
    load: Load | None

    def tidal_flats(self, block: Block) -> Array:
        """Return the columns whose floor is so shallow that they may fall dry."""
        if self.extent.floor is None:
            return np.zeros(1, bool)
        return self.extent.floor_positive.depths(block.row(self.extent.floor)) < DEEPEST_TIDAL_FLAT

    def find(self, block: Block, has_water: Array) -> Gaps:
        """Return the gaps of some whole columns, given the cells that `Water.read` calls wet."""
        ends = ColumnEnds(
            block,
            self.water,
            self.extent,
            self.surface,
            self.load,
            has_water=has_water,
            is_usable=has_water,
        )
        span = ends.span
        lacking = span.wet & ~has_water
        if self.vertical.is_sampled:  # A profile ends where its samples do.
            return Gaps(lost=lacking)
        ends_early = span.is_sea & (span.last < len(has_water) - 1)
        may_end_above_floor = self.extent.floor is not None and ends_early.any()
        if not (may_end_above_floor or span.first.any() or lacking.any()):
            return Gaps()
        try:
            layers = self.vertical.place(block, ends)
        except InputError as error:
            # Files that hold only the lower levels give no layers, yet their density can be
            # checked. There an empty column may lie above the levels, and a moving layer be empty.
            lost = lacking & has_water.any(0) & (not self.vertical.moves(block))
            return Gaps(lost=lost, why_unplaced=str(error))
        return _gaps_in_layers(self.vertical, ends, layers)


def _gaps_in_layers(vertical: Vertical, ends: ColumnEnds, layers: Layers) -> Gaps:
    """Return the gaps within some layers, and between them and the floor."""
    span, conditions, floor = layers.span, layers.conditions, ends.floor
    lost = span.wet & ~ends.has_water
    if lost.any():
        lost &= ~(layers.sizes <= THICKEST_VANISHED_LAYER)  # A layer of unknown size stays lost.
    if floor is not None and ends.water.deepest_level is None:
        # Layers that have lost their sizes too end above the floor. How many they were is unknown,
        # so the first stands for them all. Levels that the files do not hold are no gap.
        is_short = conditions.lacks_bottom & span.is_sea & ~np.isnan(floor)
        columns = np.flatnonzero(is_short & (span.last < len(lost) - 1))
        lost[span.last[columns] + 1, columns] = True
    if floor is not None and isinstance(vertical, Thickness | Mass) and vertical.nominal_depth:
        # The floor does not cut such layers, yet a sea that is above the first level has none.
        is_above_levels = abs(ends.block[vertical.nominal_depth][0]) >= -floor
        lost &= ~is_above_levels | ends.has_water.any(0)
    guessed_ice = conditions.guessed_ice & (span.first > 0)
    if not lost.any():
        return Gaps(guessed_ice=guessed_ice)

    depth = span.at_lowest(layers.depth) if floor is None else -floor
    may_be_dry = ~ends.has_water.any(0) & (depth < DEEPEST_TIDAL_FLAT)
    # Without a floor, a shallow column may be only the top of a deep one.
    on_flats = lost & may_be_dry & (floor is not None)
    return Gaps(lost & ~may_be_dry, on_flats, guessed_ice)
