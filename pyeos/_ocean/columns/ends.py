"""Decides where each column starts and stops, from the extent, the sea surface and the load.

The problem
-----------
A file shows a cell without water in the same way whether it is rock, ice, or water whose values are
lost. To take lost water for rock or ice would give a wrong pressure with no sign of it. Models also
differ in what they say of an ice shelf: they may write its draft, add its weight to the load, put
the surface at its base, or only leave the upper cells dry.

The method
----------
Each column is judged by itself, so that no result depends on how the run is cut into blocks. A
vertical coordinate takes from `ColumnEnds` the steps that it needs:

1. `span` starts from the cells that `Extent` shows to be water. Any cell between two of them is
   water too, and so is all of a column that is known to be sea but has no values.
2. `resolve_dry_top` judges the dry cells above the water. They are ice if the files give a draft
   that fits them. Without a draft, they are ice if a mask marks them, or if the load or the surface
   shows ice that deep. Otherwise they are lost water, and join the span. But if the files have no
   floor and no mask, a shelf has no other way to show, so it is assumed, with a warning.
3. `top` gives the height of the top of the water, from the surface variable and the draft.
4. `with_floating_ice` finds the shelves that leave no dry cells, because the layers follow the ice
   down. Such a shelf shows as a top that is far below sea level.

The floor is left to each vertical coordinate, which knows how near to it its layers should end.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, cached_property
from ..water.constants import METRES_PER_DBAR, THINNEST_SHELF
from ..water.water import Water
from .extent import Extent
from .layers import EndConditions, WetSpan
from .surface import Load, Surface

_LEAST_IMPLIED_DIP = 0.01  # A smaller dip of the surface is round-off in the layers' sum [m].
# Dry cells fit a draft unless they reach deeper than twice that draft, plus this margin [m].
_CEILING_MARGIN = 10.0


@dataclass(frozen=True)
class ColumnEnds:
    """What the files say of the top and the bottom of a block's columns.

    Each array is read when it is first asked for.
    """

    block: Block
    water: Water
    extent: Extent
    surface: Surface | None
    load_variables: Load | None
    has_water: Array  # The cells that the mask or the tracers show to be water
    is_usable: Array  # The cells of water whose values are not marked as bad

    @cached_property
    def span(self) -> WetSpan:
        """The cells that are known to be water before the layers are placed."""
        block, extent = self.block, self.extent

        def find_span() -> WetSpan:
            span = WetSpan.of(extent.wet_cells(block, self.water, self.has_water))
            is_sea = extent.sea_columns(block, self.water)
            if is_sea is not None and (is_lost_column := is_sea & ~span.is_sea).any():
                span = WetSpan.of(span.wet | is_lost_column)
            return span.without_holes()

        marks = self.water.mask, self.water.deepest_level, extent.floor, extent.top_level
        is_static = block.is_fixed(extent.sizes, *marks)
        return block.cached("span", self.has_water, find_span, static=is_static)

    @property
    def top_is_marked(self) -> bool:
        """Whether dry cells above the water are known not to be lost water."""
        marks = self.water.has_mask_of_cells(self.block), self.extent.top_level, self.water.measured
        return any(marks)

    @property
    def bottom_is_marked(self) -> bool:
        """Whether dry cells below the water are known to be land."""
        marks = self.water.has_mask_of_cells(self.block), self.water.deepest_level
        return any(marks) or self.extent.sizes is not None

    @property
    def ceiling_is_static(self) -> bool:
        """Whether each column starts at the same level at all times that have the same wet cells.

        Unmarked dry cells above the water are judged by the load and the surface, which change.
        """
        return self.top_is_marked or not self.span.first.any()

    @cached_property
    def floor(self) -> Array | None:
        """The height of the floor, if the files give it [m]."""
        return self.extent.floor_height(self.block, self.span.is_sea)

    @cached_property
    def load(self) -> Array:
        """The load that the files give, as sea pressure, or 0 if they give none [dbar]."""
        if self.load_variables is None:
            return np.zeros(self.block.shape[1])
        return self.load_variables.at(self.block, self.span.is_sea)

    @cached_property
    def surface_height(self) -> Array | None:
        """The surface variable, with any correction for the load taken out of it [m]."""
        return self.surface.height(self.block, self.span.is_sea) if self.surface else None

    @cached_property
    def _given_draft(self) -> Array | None:
        """The draft, if the files have a variable for it [m]."""
        if self.extent.ice_base is None:
            return None
        return np.where(self.span.is_sea, abs(self.block.row(self.extent.ice_base)), 0)

    def top(self, draft: Array) -> Array:
        """Return the height of the top by the surface variable, or else at rest [m]."""
        if self.surface is None or self.surface_height is None:
            return 0 - draft  # Unlike -draft, this is +0 in the open sea.
        return self.surface.top(self.surface_height, draft)

    def shows_ice(self, depth: Array) -> Array:
        """Return where the load or the surface shows that ice reaches down to about `depth`."""
        is_shown = self._weighs_like_ice(depth)
        if self.surface is not None and self.surface_height is not None:
            is_shown |= self.surface.is_from_sea_level(self.surface_height, depth)
        return is_shown & (depth > THINNEST_SHELF)

    def _weighs_like_ice(self, depth: Array) -> Array:
        """Return where the load is about the weight of an ice shelf whose draft is `depth`."""
        # A shelf displaces that whole depth, and air and sea ice very little. Half divides them.
        return self.load * METRES_PER_DBAR > depth / 2

    @property
    def _lacks_floor_and_mask(self) -> bool:
        """Whether the files have neither a floor nor a mask, so that only the tracers show land."""
        return self.floor is None and self.water.mask is None

    def stated_conditions(self, span: WetSpan) -> EndConditions:
        """Return what the files state of the ends: the draft, and which columns go on below."""
        conditions, level_count = EndConditions.open_sea(len(span.first)), len(span.wet)
        if self._given_draft is not None:
            conditions = replace(conditions, draft=self._given_draft)
        if self.extent.deepest_level is not None:
            is_deeper = self.block.row(self.extent.deepest_level) > level_count
            conditions = replace(conditions, lacks_bottom=is_deeper & span.is_sea)
        elif self.extent.lacks_lower_levels:
            conditions = replace(conditions, lacks_bottom=span.last == level_count - 1)
        return conditions

    def resolve_dry_top(self, span: WetSpan, ceiling: Array) -> tuple[WetSpan, EndConditions]:
        """Decide whether dry cells above the water are an ice shelf, or water that is lost.

        `ceiling` is the depth at which those cells end, or NaN where that is unknown [m]. The span
        that is returned includes the lost cells.
        """
        has_dry_top, conditions = span.first > 0, self.stated_conditions(span)
        if self._given_draft is not None:
            is_far_below_draft = ceiling > 2 * self._given_draft + _CEILING_MARGIN
            is_ice = (self.top_is_marked | ~is_far_below_draft) & (self._given_draft != 0)
        else:
            ceiling = np.where(np.isnan(ceiling), self._implied_draft(), ceiling)
            is_shown = self.top_is_marked | self.shows_ice(ceiling)
            may_be_ice = has_dry_top & (ceiling > THINNEST_SHELF)
            is_guessed = may_be_ice & ~is_shown & self._lacks_floor_and_mask
            is_ice = is_shown | is_guessed
            draft = np.where(has_dry_top & is_ice, ceiling, 0)
            conditions = replace(conditions, draft=draft, guessed_ice=is_guessed)
        return span.from_the_top(has_dry_top & ~is_ice), conditions

    def _implied_draft(self) -> Array:
        """Return the draft that the surface or else the load implies, or NaN [m]."""
        draft, height = self.load * METRES_PER_DBAR, self.surface_height
        if height is not None:
            draft = np.where(height < -THINNEST_SHELF, -height, draft)
        return np.where(draft > THINNEST_SHELF, draft, np.nan)

    def with_floating_ice(self, conditions: EndConditions, top: Array) -> EndConditions:
        """Return the conditions, with an ice shelf wherever the height `top` is a shelf's base."""
        surface, draft = self.surface, conditions.draft
        if self._given_draft is not None or (surface and surface.is_from_draft):
            return conditions
        top_is_ice = (draft == 0) & (top < -THINNEST_SHELF) & ~conditions.lacks_top
        if not top_is_ice.any() and not draft.any():
            return conditions
        # Unless the model is known to put its surface at the base of the ice, or the load confirms
        # the ice, a surface that far down may well be an undeclared fill value.
        is_convention = surface is not None and surface.under_ice == "from_sea_level"
        is_confirmed = self._weighs_like_ice(-top) | is_convention
        is_guessed = conditions.guessed_ice | (top_is_ice & ~is_confirmed)
        if surface is not None and self.surface_height is not None:
            # A surface that is the base of a known shelf gives its draft better than dry cells do.
            top_is_ice |= surface.is_from_sea_level(self.surface_height, draft)
        return replace(conditions, draft=np.where(top_is_ice, -top, draft), guessed_ice=is_guessed)

    def load_under(self, top_by_layers: Array | None) -> Array:
        """Return the load that the files give, or else the load that they imply [dbar].

        A "corrected" surface is where the top would be without the load. So the load follows from
        how far below that surface the layers and the floor put the top, at `top_by_layers`.
        """
        surface = self.surface
        if self.load_variables or top_by_layers is None:
            return self.load
        if surface is None or surface.kind != "corrected":
            return self.load
        assert self.surface_height is not None
        dip = self.surface_height - top_by_layers
        return np.where(dip <= _LEAST_IMPLIED_DIP, 0, dip / surface.metres_per_dbar)
