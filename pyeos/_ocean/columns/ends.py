"""Where each column starts and stops, from the extent, the sea surface and the load.

A vertical coordinate asks `ColumnEnds` for these. Each column is judged by itself.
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

_LEAST_IMPLIED_LOAD = 0.01  # As a height. A smaller one is round-off in the layers' sum [m]


@dataclass(frozen=True)
class ColumnEnds:
    """Each array is read when it is first asked for."""

    block: Block
    water: Water
    extent: Extent
    surface: Surface | None
    load_parts: Load | None
    has_water: Array  # The cells that the mask or the tracers show to be water
    usable: Array  # Those of them whose values are not flagged as bad

    @cached_property
    def span(self) -> WetSpan:
        """The cells that are known to be water before the layers are placed."""
        block, extent = self.block, self.extent

        def find() -> WetSpan:
            span = WetSpan.of(extent.cells(block, self.water, self.has_water))
            sea = extent.sea(block, self.water)
            if sea is not None and (lost := sea & ~span.is_sea).any():
                span = WetSpan.of(span.wet | lost)
            return span.without_holes()

        marks = self.water.mask, self.water.deepest_level, extent.floor, extent.top_level
        fixed = block.is_fixed(extent.sizes, *marks)
        return block.cached("span", self.has_water, find, 1, fixed)

    @property
    def top_is_marked(self) -> bool:
        """Whether dry cells above the water are known to be ice."""
        marks = self.water.has_mask_of_cells(self.block), self.extent.top_level, self.water.measured
        return any(marks)

    @property
    def bottom_is_marked(self) -> bool:
        """Whether dry cells below the water are known to be land."""
        marks = self.water.has_mask_of_cells(self.block), self.water.deepest_level
        return any(marks) or self.extent.sizes is not None

    @cached_property
    def floor(self) -> Array | None:
        """The height of the floor, if the files give it [m]."""
        return self.extent.floor_height(self.block, self.span.is_sea)

    @cached_property
    def load(self) -> Array:
        """The sea pressure that the files give for the top [dbar]."""
        if self.load_parts is None:
            return np.zeros(self.block.shape[1])
        return self.load_parts.at(self.block, self.span.is_sea)

    @cached_property
    def height(self) -> Array | None:
        """The surface variable, without any correction for load [m]."""
        return self.surface.height(self.block, self.span.is_sea) if self.surface else None

    @cached_property
    def ice_base(self) -> Array | None:
        """The resting draft that the files give [m]."""
        if self.extent.ice_base is None:
            return None
        return np.where(self.span.is_sea, abs(self.block.row(self.extent.ice_base)), 0)

    def top(self, draft: Array) -> Array:
        """Return the height of the top by the surface variable, or else at rest [m]."""
        if self.surface is None or self.height is None:
            return 0 - draft
        return self.surface.top(self.height, draft)

    def shows_ice(self, depth: Array) -> Array:
        """Return where the load or the surface shows that ice reaches to about `depth`."""
        shown = self._weighs_like_ice(depth)
        if self.surface is not None and self.height is not None:
            shown |= self.surface.is_from_sea_level(self.height, depth)
        return shown & (depth > THINNEST_SHELF)

    def _weighs_like_ice(self, depth: Array) -> Array:
        # Half way tells the weight of an ice shelf from that of the air and of sea ice.
        return self.load * METRES_PER_DBAR > depth / 2

    @property
    def lacks_floor_and_mask(self) -> bool:
        """Whether the files have neither a floor nor a mask, so that only the tracers show land."""
        return self.floor is None and self.water.mask is None

    def open_sea(self, span: WetSpan) -> EndConditions:
        """Return the edges of columns whose first level is the top of the water."""
        edges = EndConditions.whole(len(span.first))
        if self.ice_base is not None:
            edges = replace(edges, draft=self.ice_base)
        if self.extent.deepest_level is not None:
            deeper = self.block.row(self.extent.deepest_level) > len(span.wet)
            edges = replace(edges, lacks_bottom=deeper & span.is_sea)
        elif self.extent.upper_levels:
            edges = replace(edges, lacks_bottom=span.last == len(span.wet) - 1)
        return edges

    def start(self, span: WetSpan, ceiling: Array) -> tuple[WetSpan, EndConditions]:
        """Decide whether dry cells above the water are an ice shelf, or water that is lost.

        `ceiling` is the depth at which they end, or NaN. Where nothing shows which they are, they
        are lost, unless there is neither a floor nor a mask.
        """
        covered, edges = span.first > 0, self.open_sea(span)
        if self.ice_base is not None:
            ice = self.top_is_marked | ~(ceiling > 2 * self.ice_base + THINNEST_SHELF)
            ice &= self.ice_base != 0
        else:
            ceiling = np.where(np.isnan(ceiling), self._depth_of_ice(), ceiling)
            shown = self.top_is_marked | self.shows_ice(ceiling)
            guessed = covered & ~shown & self.lacks_floor_and_mask & (ceiling > THINNEST_SHELF)
            ice = shown | guessed
            edges = replace(edges, draft=np.where(covered & ice, ceiling, 0), guessed_ice=guessed)
        return span.from_the_top(covered & ~ice), edges

    def _depth_of_ice(self) -> Array:
        """Return the depth of an ice shelf's base by the surface or the load, or NaN [m]."""
        depth = self.load * METRES_PER_DBAR
        if self.height is not None:
            depth = np.where(self.height < -THINNEST_SHELF, -self.height, depth)
        return np.where(depth > THINNEST_SHELF, depth, np.nan)

    def with_floating_ice(self, edges: EndConditions, top: Array) -> EndConditions:
        """Return the edges, with ice over each column whose top is counted from sea level."""
        if self.ice_base is not None or (self.surface and self.surface.is_from_draft):
            return edges
        found = (edges.draft == 0) & (top < -THINNEST_SHELF) & ~edges.lacks_top
        if not found.any() and not edges.draft.any():
            return edges
        # In other models, a surface that far down is more likely an undeclared fill value.
        by_convention = self.surface is not None and self.surface.under_ice == "from_sea_level"
        guessed = edges.guessed_ice | (found & ~self._weighs_like_ice(-top) & (not by_convention))
        if self.surface is not None and self.height is not None:
            found |= self.surface.is_from_sea_level(self.height, edges.draft)
        return replace(edges, draft=np.where(found, -top, edges.draft), guessed_ice=guessed)

    def load_under(self, top_by_layers: Array | None) -> Array:
        """Return the load. If the files lack it, a surface corrected for load implies it."""
        surface = self.surface
        if (
            self.load_parts
            or top_by_layers is None
            or surface is None
            or surface.kind != "corrected"
        ):
            return self.load
        assert self.height is not None
        lift = self.height - top_by_layers
        return np.where(lift <= _LEAST_IMPLIED_LOAD, 0, lift / surface.metres_per_dbar)
