"""Layers that move with the sea: by their thickness, their mass, or their interfaces' heights."""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from ..water.constants import (
    DEEPEST_ICE,
    DENSEST_COLUMN,
    HIGHEST_SURFACE,
    LIGHTEST_COLUMN,
    THINNEST_SHELF,
)
from ..water.positive import Positive
from .ends import ColumnEnds
from .extent import Extent
from .layers import EndConditions, Heights, Layers, Masses, WetSpan
from .resting import ceiling_over
from .surface import Surface
from .vertical import Vertical

_LARGEST_MISFIT = 10.0  # If layers, surface and floor disagree by more, levels are missing [m]
_LEAST_MISFIT = 1e-6  # As a part of the depth. A smaller one is float32's round-off
_NOMINAL_SLACK = 0.03  # A mass read as a thickness moves a level by up to this part of its depth


def _ends_from_heights(ends: ColumnEnds, span: WetSpan, top: Array, bottom: Array) -> EndConditions:
    """Return the edges of columns whose two ends the files give."""
    edges = ends.open_sea(span)
    if ends.height is not None:
        by_surface = ends.top(np.where(ends.shows_ice(-top), -top, edges.draft))
        edges = replace(edges, lacks_top=top < by_surface - _LARGEST_MISFIT)
    if ends.floor is not None:
        above_floor = bottom > ends.floor + _LARGEST_MISFIT
        edges = replace(edges, lacks_bottom=edges.lacks_bottom | above_floor)
    edges = ends.with_floating_ice(edges, top)
    # A model whose layers all follow an ice shelf down shows that shelf by its heights alone.
    by_heights = ends.extent.every_level and ends.load_parts is None
    return replace(edges, guessed_ice=edges.guessed_ice & (not by_heights))


@dataclass(frozen=True)
class InterfaceHeights(Vertical):
    """The heights or the depths of the n + 1 interfaces."""

    text = "pressure follows from the heights and in-situ density"
    positive: Positive

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        return True

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        return True

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        heights, span = -self.positive.depths(block[self.source]), ends.span
        if ends.floor is not None and not ends.bottom_is_marked:
            # Heights may go on below the floor, so only the levels above it are water.
            middles = (heights[:-1] + heights[1:]) / 2
            below = (middles > ends.floor) & (heights[:-1] > heights[1:]) & span.is_sea
            span = span.between(span.first, np.maximum(span.last, WetSpan.of(below).last))
        ceiling = -span.at_top(heights)
        span, start = ends.start(span, ceiling)
        interfaces = span.only_wet(heights)
        # Rounding in the file may give a vanished layer a slightly negative thickness.
        rise = np.diff(interfaces, axis=0)
        if (rise > 0).any():
            slight = ~(rise > 2 * self.source.error(interfaces[1:])).any(0)
            mended = np.where(np.isnan(interfaces), np.nan, np.fmin.accumulate(interfaces))
            interfaces = np.where(slight, mended, interfaces)
        top = span.at_top(interfaces)
        edges = _ends_from_heights(ends, span, top, span.at_floor(interfaces))
        if ends.top_is_marked:
            edges = replace(edges, guessed_ice=edges.guessed_ice & (span.first == 0))
        edges = replace(edges, guessed_ice=edges.guessed_ice | start.guessed_ice)
        return Heights(span, edges, -(interfaces[:-1] + interfaces[1:]) / 2, interfaces, top)


@dataclass(frozen=True)
class _Stacked(Vertical):
    """Layers that lie one on another."""

    interfaces: Stored | None = None  # Heights, which anchor the layers better than anything
    nominal_depth: Stored | None = None  # Of each level
    of_dry_cells: Stored | None = None  # The thickness of the cells that ice fills

    def _start(
        self, block: Block, ends: ColumnEnds, thickness: Array
    ) -> tuple[WetSpan, EndConditions]:
        """Return the columns, from the sea's surface or from an ice shelf's base."""
        span = ends.span
        if not span.first.any():
            return span, ends.open_sea(span)
        if self.interfaces is not None:
            ceiling = -span.at_top(block[self.interfaces])
        else:
            dry = block[self.of_dry_cells] if self.of_dry_cells else thickness
            ceiling = ceiling_over(span, dry)
        if ends.floor is not None:
            top = ends.floor + np.where(span.wet, thickness, 0).sum(0)
            # Whatever the surface has moved is no part of the ice's draft.
            moved = 0 if ends.height is None else np.where(ends.shows_ice(-top), 0, ends.height)
            ceiling = np.where(np.isnan(ceiling), moved - top, ceiling)
        return ends.start(span, ceiling)

    def _short_of_floor(
        self,
        block: Block,
        ends: ColumnEnds,
        span: WetSpan,
        edges: EndConditions,
        down: Array,
        tallest: Array,
    ) -> tuple[Array, EndConditions]:
        """Return which columns' layers fall short of filling them, and at which end they do.

        `down` is about the depth of each interface below the top, and `tallest` the most that a
        column's layers may measure.
        """
        assert ends.floor is not None
        highest = ends.floor + tallest
        lowest = np.fmin(ends.top(edges.draft), 0 - edges.draft) - _LARGEST_MISFIT
        short = (highest < lowest) & ~((edges.draft == 0) & ends.shows_ice(-highest))
        if ends.extent.is_whole and ends.surface is None:
            short &= edges.lacks_bottom
        if not short.any():
            return short, edges
        upper = short
        if self.nominal_depth is not None:
            depth = abs(block[self.nominal_depth]) - edges.draft
            slack = _NOMINAL_SLACK * depth + 1  # The metre is for the free surface
            upper = short & ~((depth < down[:-1] - slack) | (depth > down[1:] + slack)).any(0)
        # If the levels are not at their nominal depths, upper ones are missing or ice is above.
        lacks_top = short & ~upper & self._rules_out_ice(ends, edges)
        edges = replace(edges, lacks_top=lacks_top, lacks_bottom=edges.lacks_bottom | upper)
        return upper | lacks_top, edges

    def _rules_out_ice(self, ends: ColumnEnds, edges: EndConditions) -> Array | bool:
        would_show = ends.surface or ends.extent.ice_base or not ends.extent.every_level
        return (edges.draft > 0) | bool(would_show)

    def _check_top(self, ends: ColumnEnds, top: Array) -> None:
        if (top > HIGHEST_SURFACE).any() or (top < -DEEPEST_ICE).any():
            floor = ends.extent.floor
            raise InputError(
                f"{self.source.label} and the floor {floor and floor.name!r} put the sea surface "
                f"at {np.nanmin(top):.4g} to {np.nanmax(top):.4g} m, which cannot be; check both"
            )


@dataclass(frozen=True)
class Thickness(_Stacked):
    """The thickness of each layer: z*, isopycnal or hybrid."""

    text = "pressure follows from the thickness and in-situ density"
    first_record: Stored | None = None  # Of the thickness, where nothing else gives the floor

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        return any((extent.floor, self.interfaces))

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        return self.interfaces is not None

    def is_unsteady(self, block: Block) -> Array:
        if self.first_record is None:
            return super().is_unsteady(block)
        now, then = block[self.source], block[self.first_record]
        return abs(np.nansum(now - then, 0)) > 2 * _LARGEST_MISFIT

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        thickness = block[self.source]
        span, edges = self._start(block, ends, thickness)
        sums = span.sums(thickness, self.source)
        total, floor = span.at_floor(sums), ends.floor
        top_by_layers: Array | None = None
        if self.interfaces is not None:
            top = top_by_layers = span.at_top(block[self.interfaces])
            edges = _ends_from_heights(ends, span, top, top - total)
        elif floor is None:
            top = ends.top(edges.draft)
        else:
            short, edges = self._short_of_floor(block, ends, span, edges, sums, total)
            by_surface, top_by_layers = (
                ends.top(edges.draft),
                np.where(short, np.nan, floor + total),
            )
            top = np.where(short, by_surface, top_by_layers)
            if ends.surface is not None and ends.surface.overrules:
                misfit = abs(by_surface - top_by_layers)
                fits = (misfit > _LEAST_MISFIT * total) & (misfit < _LARGEST_MISFIT)
                fits &= by_surface > floor
                sums *= np.where(fits, (by_surface - floor) / total, 1)
                top = np.where(np.isnan(by_surface), top, by_surface)
                edges = replace(
                    edges, lacks_bottom=edges.lacks_bottom | span.is_sea & np.isnan(floor)
                )
            self._check_top(ends, top)
        # Only a tidal flat can fall dry. A deep column of no thickness was not written.
        is_deep = True if floor is None else floor < -THINNEST_SHELF
        edges = replace(edges, lacks_top=edges.lacks_top | (span.is_sea & (total == 0) & is_deep))
        top = np.where(edges.lacks_top, np.nan, top)
        interfaces = top - sums
        depth = -(interfaces[:-1] + interfaces[1:]) / 2
        return Heights(span, ends.with_floating_ice(edges, top), depth, interfaces, top_by_layers)


@dataclass(frozen=True)
class Mass(_Stacked):
    """The mass of each layer, times the open fraction of each cell."""

    text = "pressure is g times the mass above; heights follow from enthalpy"
    fraction: Stored | None = None
    excess: Stored | None = None  # Of each column's mass, over that of its layers [kg/m2]
    stretch: bool = False  # Whether all the layers share the excess, or the lowest has it

    @property
    def excess_mass(self) -> Stored | None:
        return self.excess

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        return bool(self.interfaces or (extent.floor and not (surface and surface.overrules)))

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        return bool(self.interfaces or (surface and surface.overrules))

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(self.source, self.fraction)

    def _rules_out_ice(self, ends: ColumnEnds, edges: EndConditions) -> Array | bool:
        return True  # The depth that a mass gives is too rough to infer an ice shelf from

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        nominal = block[self.source]
        mass = nominal * block[self.fraction] if self.fraction else nominal
        span, edges = self._start(block, ends, nominal / 1030)
        above = span.sums(mass, self.source)
        depth = (above[:-1] + above[1:]) / 2000
        if self.excess is not None:
            excess, total = block.row(self.excess), span.at_floor(above)
            is_floor = np.arange(len(above))[:, None] == span.last + 1
            above = above * (1 + excess / total) if self.stretch else above + is_floor * excess
        total, everywhere = span.at_floor(above), np.ones(len(span.first), bool)
        if self.interfaces is not None:
            heights = block[self.interfaces]
            bottom = span.at_floor(heights)
            edges = _ends_from_heights(ends, span, span.at_top(heights), bottom)
            return Masses(span, edges, depth, above, bottom, everywhere)
        on_floor = ~everywhere
        if ends.floor is not None:
            short, edges = self._short_of_floor(
                block, ends, span, edges, above / 1035, total / LIGHTEST_COLUMN
            )
            if not (ends.surface and ends.surface.overrules):
                on_floor = ~short
                self._check_top(ends, np.where(short, 0, ends.floor + total / DENSEST_COLUMN))
        top = ends.top(edges.draft)
        if edges.draft.any() or (top < -THINNEST_SHELF).any():
            edges = ends.with_floating_ice(edges, top)
        anchor = top if ends.floor is None else np.where(on_floor, ends.floor, top)
        return Masses(span, edges, depth, above, anchor, on_floor)
