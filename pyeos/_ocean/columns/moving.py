"""Layers that move with the sea: by their interfaces' heights, their thickness or their mass.

The problem
-----------
Heights place layers outright. Thicknesses or masses give only a stack, which must be anchored at
one end. The files may offer heights, a floor and a surface for that, and these need not agree: the
surface may be a time mean or be corrected for the load, and the files may lack some levels.

The method
----------
1. Judge any dry cells above the water, with `ColumnEnds.resolve_dry_top`.
2. Sum the layers from the top of the water down.
3. Anchor the stack on the heights of the interfaces, if the files have them. Otherwise stand it on
   the floor, unless the surface variable is the actual top or there is no floor; then hang it from
   the surface. A stack of thicknesses between an actual surface and a floor is scaled to fit both.
4. A stack that falls far short of filling its column lacks levels, and is hung from the surface. If
   its levels are at their nominal depths, the lower ones are missing. If they are not, the upper
   ones are missing, or an ice shelf lies above.
5. Take a top that is far below sea level for the base of an ice shelf.
"""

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
from .layers import FRESH_WATER_DENSITY, EndConditions, Heights, Layers, Masses, WetSpan, midway
from .resting import ceiling_over
from .surface import Surface
from .vertical import Vertical

_LARGEST_MISFIT = 10.0  # If layers, surface and floor disagree by more, levels are missing [m].
_LEAST_RELATIVE_MISFIT = 1e-6  # A misfit of a smaller share of the depth is float32's round-off.
# A column whose thickness changes by more has lost or gained levels. Each of the two records that
# are compared is allowed the largest misfit.
LARGEST_CHANGE_OF_COLUMN = 2 * _LARGEST_MISFIT  # [m]
DEEPEST_TIDAL_FLAT = 10.0  # A column with a deeper floor never falls dry [m].

# A level may lie outside its layer by the sum of these two, and still be at its nominal depth.
_NOMINAL_RELATIVE_SLACK = 0.03  # This share of the depth allows for a mass read as a thickness.
_NOMINAL_SURFACE_SLACK = 1  # This allows for the height of the free surface [m].

# These turn a mass into a rough depth, before the water's density is known.
_UPPER_OCEAN_DENSITY = 1030  # This gives the depth of an ice shelf's base [kg/m3].
_WHOLE_OCEAN_DENSITY = 1035  # This gives the depth of any level [kg/m3].


def _conditions_by_heights(
    ends: ColumnEnds, span: WetSpan, top: Array, bottom: Array
) -> EndConditions:
    """Return the end conditions of columns whose top and bottom are at known heights [m]."""
    conditions = ends.stated_conditions(span)
    if ends.surface_height is not None:
        draft = np.where(ends.shows_ice(-top), -top, conditions.draft)
        conditions = replace(conditions, lacks_top=top < ends.top(draft) - _LARGEST_MISFIT)
    if ends.floor is not None:
        is_above_floor = bottom > ends.floor + _LARGEST_MISFIT
        conditions = replace(conditions, lacks_bottom=conditions.lacks_bottom | is_above_floor)
    conditions = ends.with_floating_ice(conditions, top)
    # If all of a model's layers follow an ice shelf down, and it writes no load, the heights are
    # its only way to show that shelf. The shelf is then no guess.
    heights_suffice = ends.extent.is_wet_at_every_level and ends.load_variables is None
    return replace(conditions, guessed_ice=conditions.guessed_ice & (not heights_suffice))


@dataclass(frozen=True)
class InterfaceHeights(Vertical):
    """Layers whose n + 1 interfaces are at the heights or the depths in `variable`."""

    text = "pressure follows from the heights and in-situ density"
    positive: Positive

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        return True

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        return True

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers at their given heights, with what lies beyond their ends."""
        heights, span = -self.positive.depths(block[self.variable]), ends.span
        if ends.floor is not None and not ends.bottom_is_marked:
            # Heights may go on below the floor, so only the levels above it are water.
            has_thickness = heights[:-1] > heights[1:]
            span = span.extended_down((midway(heights) > ends.floor) & has_thickness & span.is_sea)
        span, by_dry_cells = ends.resolve_dry_top(span, ceiling=-span.at_top(heights))
        interfaces = self._without_rounded_inversions(span.only_wet(heights))
        top = span.at_top(interfaces)
        conditions = _conditions_by_heights(ends, span, top, span.at_floor(interfaces))
        is_guessed = conditions.guessed_ice
        if ends.top_is_marked:  # Dry cells that are marked confirm the ice above a column.
            is_guessed = is_guessed & (span.first == 0)
        conditions = replace(conditions, guessed_ice=is_guessed | by_dry_cells.guessed_ice)
        return Heights(span, conditions, -midway(interfaces), interfaces, top_by_layers=top)

    def _without_rounded_inversions(self, interfaces: Array) -> Array:
        """Return the heights with no layer whose thickness is negative by rounding alone.

        That happens to vanished layers. A column with a larger inversion is left to be refused.
        """
        rise = np.diff(interfaces, axis=0)
        if not (rise > 0).any():
            return interfaces
        rounding = 2 * self.variable.error(interfaces[1:])  # Each of two heights is rounded.
        is_only_rounding = ~(rise > rounding).any(0)
        mended = np.where(np.isnan(interfaces), np.nan, np.fmin.accumulate(interfaces))
        return np.where(is_only_rounding, mended, interfaces)


@dataclass(frozen=True)
class _Stacked(Vertical):
    """Layers that lie one on another, whose sizes are in `variable`."""

    interfaces: Stored | None = None  # The interfaces' heights, which are the best anchor [m]
    nominal_depth: Stored | None = None  # The depth that labels each level [m]
    dry_cell_thickness: Stored | None = None  # The thickness of the cells that ice fills [m]

    def _resolve_dry_top(
        self, block: Block, ends: ColumnEnds, thickness: Array
    ) -> tuple[WetSpan, EndConditions]:
        """Find the ceiling of each column, and decide whether the cells above it are ice."""
        span = ends.span
        if not span.first.any():
            return span, ends.stated_conditions(span)
        if self.interfaces is not None:
            ceiling = -span.at_top(block[self.interfaces])
        elif self.dry_cell_thickness:
            ceiling = ceiling_over(span, block[self.dry_cell_thickness])
        else:
            ceiling = ceiling_over(span, thickness)
        if ends.floor is not None:
            top = ends.floor + np.where(span.wet, thickness, 0).sum(0)
            # A draft is at rest, so the motion of the surface is taken out of the top.
            height = ends.surface_height
            motion = 0 if height is None else np.where(ends.shows_ice(-top), 0, height)
            ceiling = np.where(np.isnan(ceiling), motion - top, ceiling)
        return ends.resolve_dry_top(span, ceiling)

    def _find_missing_levels(
        self,
        block: Block,
        ends: ColumnEnds,
        conditions: EndConditions,
        below_top: Array,
        max_thickness: Array,
    ) -> tuple[Array, EndConditions]:
        """Return which columns lack levels, and the conditions that say at which end they do.

        `below_top` is about the depth of each interface below the top of the water, and
        `max_thickness` is the most that all the layers of a column may measure [m].
        """
        assert ends.floor is not None
        draft = conditions.draft
        highest_reach = ends.floor + max_thickness
        lowest_top = np.fmin(ends.top(draft), -draft) - _LARGEST_MISFIT
        reaches_ice = (draft == 0) & ends.shows_ice(-highest_reach)
        is_short = (highest_reach < lowest_top) & ~reaches_ice
        if ends.extent.layers_fill_columns and ends.surface is None:
            is_short &= conditions.lacks_bottom
        if not is_short.any():
            return is_short, conditions
        lacks_bottom = is_short
        if self.nominal_depth is not None:
            nominal = abs(block[self.nominal_depth]) - draft
            slack = _NOMINAL_RELATIVE_SLACK * nominal + _NOMINAL_SURFACE_SLACK
            is_displaced = (nominal < below_top[:-1] - slack) | (nominal > below_top[1:] + slack)
            lacks_bottom = is_short & ~is_displaced.any(0)
        # If the levels are not at their nominal depths, upper ones are missing or ice is above.
        lacks_top = is_short & ~lacks_bottom & self._rules_out_unseen_ice(ends, conditions)
        return lacks_bottom | lacks_top, replace(
            conditions, lacks_top=lacks_top, lacks_bottom=conditions.lacks_bottom | lacks_bottom
        )

    def _rules_out_unseen_ice(self, ends: ColumnEnds, conditions: EndConditions) -> Array | bool:
        """Return where the room above a short stack cannot be ice that nothing else has shown."""
        ice_would_show = (
            ends.surface or ends.extent.ice_base or not ends.extent.is_wet_at_every_level
        )
        return (conditions.draft > 0) | bool(ice_would_show)

    def _check_top(self, ends: ColumnEnds, top: Array) -> None:
        """Refuse a top that is higher than any sea surface, or deeper than any ice shelf."""
        if (top > HIGHEST_SURFACE).any() or (top < -DEEPEST_ICE).any():
            floor = ends.extent.floor
            raise InputError(
                f"{self.variable.label} and the floor {floor and floor.name!r} put the sea surface "
                f"at {np.nanmin(top):.4g} to {np.nanmax(top):.4g} m, which cannot be; check both"
            )


@dataclass(frozen=True)
class Thickness(_Stacked):
    """Layers of known thickness, as in z*, isopycnal or hybrid coordinates."""

    text = "pressure follows from the thickness and in-situ density"
    # The thickness in the first record. It can show a loss of levels if the files have no floor.
    first_record: Stored | None = None

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        return any((extent.floor, self.interfaces))

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        return self.interfaces is not None

    def is_unsteady(self, block: Block) -> Array:
        if self.first_record is None:
            return super().is_unsteady(block)
        change = np.nansum(block[self.variable] - block[self.first_record], axis=0)
        return abs(change) > LARGEST_CHANGE_OF_COLUMN

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers, anchored by the method at the top of this module."""
        thickness = block[self.variable]
        span, conditions = self._resolve_dry_top(block, ends, thickness)
        below_top = span.sums_from_top(thickness, self.variable)
        total, floor = span.at_floor(below_top), ends.floor
        top_by_layers: Array | None = None
        if self.interfaces is not None:
            top = top_by_layers = span.at_top(block[self.interfaces])
            conditions = _conditions_by_heights(ends, span, top, bottom=top - total)
        elif floor is None:
            top = ends.top(conditions.draft)
        else:
            lacks_levels, conditions = self._find_missing_levels(
                block, ends, conditions, below_top, max_thickness=total
            )
            top_by_surface = ends.top(conditions.draft)
            top_by_layers = np.where(lacks_levels, np.nan, floor + total)
            top = np.where(lacks_levels, top_by_surface, top_by_layers)
            if ends.surface is not None and ends.surface.overrules_layers:
                misfit = abs(top_by_surface - top_by_layers)
                is_scaled = (misfit > _LEAST_RELATIVE_MISFIT * total) & (misfit < _LARGEST_MISFIT)
                is_scaled &= top_by_surface > floor
                below_top *= np.where(is_scaled, (top_by_surface - floor) / total, 1)
                top = np.where(np.isnan(top_by_surface), top, top_by_surface)
                lacks_floor = span.is_sea & np.isnan(floor)
                conditions = replace(conditions, lacks_bottom=conditions.lacks_bottom | lacks_floor)
            self._check_top(ends, top)
        # Only a tidal flat can fall dry. A deep column of no thickness was not written.
        is_deep = True if floor is None else floor < -DEEPEST_TIDAL_FLAT
        is_unwritten = span.is_sea & (total == 0) & is_deep
        conditions = replace(conditions, lacks_top=conditions.lacks_top | is_unwritten)
        top = np.where(conditions.lacks_top, np.nan, top)
        interfaces = top - below_top
        conditions = ends.with_floating_ice(conditions, top)
        return Heights(
            span,
            conditions,
            depth=-midway(interfaces),
            interfaces=interfaces,
            top_by_layers=top_by_layers,
        )


@dataclass(frozen=True)
class Mass(_Stacked):
    """Layers of known mass [kg/m2], as in a model that conserves mass."""

    text = "pressure is g times the mass above; heights follow from enthalpy"
    fraction: Stored | None = None  # The open fraction of each cell, which multiplies its mass
    excess: Stored | None = None  # Each column's mass less the sum of its layers' [kg/m2]
    stretches_layers: bool = False  # Whether all layers share the excess, or only the lowest

    @property
    def excess_mass(self) -> Stored | None:
        return self.excess

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        hangs_from_surface = surface and surface.overrules_layers
        return bool(self.interfaces or (extent.floor and not hangs_from_surface))

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        return bool(self.interfaces or (surface and surface.overrules_layers))

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(self.variable, self.fraction)

    def _rules_out_unseen_ice(self, ends: ColumnEnds, conditions: EndConditions) -> Array | bool:
        return True  # The depth that a mass gives is too rough to infer an ice shelf from.

    def _with_excess(self, block: Block, span: WetSpan, mass_above: Array) -> Array:
        """Return the mass above each interface, with any excess added to the layers [kg/m2]."""
        if self.excess is None:
            return mass_above
        excess = block.row(self.excess)
        if self.stretches_layers:
            return np.asarray(mass_above * (1 + excess / span.at_floor(mass_above)))
        is_floor = np.arange(len(mass_above))[:, None] == span.last + 1
        return np.asarray(mass_above + is_floor * excess)

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers, anchored by the method at the top of this module."""
        of_whole_cells = block[self.variable]
        mass = of_whole_cells * block[self.fraction] if self.fraction else of_whole_cells
        rough_thickness = of_whole_cells / _UPPER_OCEAN_DENSITY
        span, conditions = self._resolve_dry_top(block, ends, rough_thickness)
        mass_above = span.sums_from_top(mass, self.variable)
        depth = midway(mass_above) / FRESH_WATER_DENSITY
        mass_above = self._with_excess(block, span, mass_above)
        if self.interfaces is not None:
            heights = block[self.interfaces]
            bottom = span.at_floor(heights)
            conditions = _conditions_by_heights(ends, span, span.at_top(heights), bottom)
            is_on_floor = np.ones(len(span.first), bool)
            return Masses(
                span,
                conditions,
                depth,
                interfaces=mass_above,
                anchor=bottom,
                is_on_floor=is_on_floor,
            )
        is_on_floor = np.zeros(len(span.first), bool)
        if ends.floor is not None:
            total = span.at_floor(mass_above)
            below_top = mass_above / _WHOLE_OCEAN_DENSITY
            lacks_levels, conditions = self._find_missing_levels(
                block, ends, conditions, below_top, max_thickness=total / LIGHTEST_COLUMN
            )
            if not (ends.surface and ends.surface.overrules_layers):
                is_on_floor = ~lacks_levels
                lowest_top = ends.floor + total / DENSEST_COLUMN
                self._check_top(ends, np.where(lacks_levels, 0, lowest_top))
        top = ends.top(conditions.draft)
        if conditions.draft.any() or (top < -THINNEST_SHELF).any():
            conditions = ends.with_floating_ice(conditions, top)
        anchor = top if ends.floor is None else np.where(is_on_floor, ends.floor, top)
        return Masses(
            span, conditions, depth, interfaces=mass_above, anchor=anchor, is_on_floor=is_on_floor
        )
