"""Layers of an ocean at rest, which the floor cuts and the free surface lifts.

The problem
-----------
The files give levels that do not move: as the depths of their centres, as their bounds, or as their
thickness. The real column starts at a moving surface or under an ice shelf, and it ends at a floor
that may lie within a level. The files may also hold only some of the levels.

The method, in `Resting.place`
------------------------------
1. `at_rest` gives the interfaces of every level, wet or dry. Only this step depends on what the
   files give.
2. `_fit_top` moves the top interface to sea level, or to the base of an ice shelf. A column whose
   first level is far down, with no sign of ice, lacks its top.
3. `_fit_floor` drops the levels that are below the floor, and ends the last layer at the floor. A
   column whose layers end far above the floor lacks its bottom.
4. `_lift` moves the top to the free surface. Either the top layer takes all of that change, or all
   the layers share it.

The first three steps are usually the same at all times, and their result is then cached.
"""

from abc import abstractmethod
from dataclasses import dataclass, field, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from ..water.constants import HIGHEST_SURFACE, LIGHTEST_SHELF
from ..water.positive import Positive
from .ends import ColumnEnds
from .layers import (
    Heights,
    Layers,
    WetSpan,
    between_levels,
    interfaces_beside,
    midway,
    running_sum,
    starts_far_down,
)
from .vertical import Vertical, check_order

LEAST_PARTIAL_CELL = 0.01  # A smaller share of a cell is round-off in the floor's depth.
_MAX_SURFACE_GAP = 10.0  # A first layer that starts deeper is not extended up to the surface [m].
_FLOOR_ROUNDING = 1.0  # The most by which a floor differs from the sum of its column's layers [m]
_FEWEST_BURIED = 4  # Fewer columns under the floor are stray values, and not a wrong variable.
_BOUNDS_ROUNDING = 1e-6  # The relative error of a depth that is stored in float32
_BOUNDS_MISFIT = 1e-3  # The share of a layer by which its bound may miss that of the layer above


@dataclass(frozen=True)
class Resting(Vertical):
    """Levels whose depths the files give for an ocean at rest."""

    is_cut_by_floor = True
    stretches_layers: bool = False  # Whether the surface moves all layers (z*), or only the top

    @abstractmethod
    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        """Return the depth of each level, and the heights of the interfaces, wet or dry [m]."""

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        def place_at_rest() -> Heights:
            depth, interfaces = self.at_rest(block, ends.span)
            return _fit_floor(ends, self._fit_top(ends, depth, interfaces))

        extent = ends.extent
        is_static = self.is_fixed(block) and block.is_fixed(extent.floor, extent.ice_base)
        is_static &= ends.ceiling_is_static
        layers = block.cached(
            "layers", ends.span.wet, place_at_rest, static=is_static, is_costly=False
        )
        return self._lift(ends, layers)

    def _fit_top(self, ends: ColumnEnds, depth: Array, interfaces: Array) -> Heights:
        """Return the layers with their tops at sea level, or at an ice shelf's base.

        The dry levels still have their interfaces, which `_fit_floor` needs.
        """
        ceiling = -ends.span.at_top(interfaces)
        span, conditions = ends.resolve_dry_top(ends.span, ceiling)

        # A column with no dry top may still start below sea level. Bounds that were made from the
        # levels can start as much as half a layer down; anything more is ice, or lost water.
        starts_below_surface = (
            (ends.span.first == 0) & span.is_sea & (ceiling > 0) & (conditions.draft == 0)
        )
        thickness = -ceiling - span.at_top(interfaces[1:])
        allowed_gap = np.minimum(thickness * (0.5 + LEAST_PARTIAL_CELL), _MAX_SURFACE_GAP)
        is_near_surface = ceiling <= allowed_gap
        shows_ice = ends.top_is_marked | ends.shows_ice(ceiling)
        is_ice = starts_below_surface & shows_ice & self._may_start_under_ice(ends)
        lacks_top = starts_below_surface & ~is_near_surface & ~is_ice
        if lacks_top.any() and self.has_shared_levels:
            raise starts_far_down(self.variable, f"{ceiling[lacks_top][0]:.4g} m")
        draft = np.where(is_ice, ceiling, conditions.draft)
        conditions = replace(conditions, draft=draft, lacks_top=lacks_top)

        moved_columns = np.flatnonzero(
            span.is_sea & ~lacks_top & (span.at_top(interfaces) != -draft)
        )
        if len(moved_columns):
            interfaces = np.array(np.broadcast_to(interfaces, (len(interfaces), len(ceiling))))
            first = span.first[moved_columns]
            # A top layer whose lower interface is unknown gets no upper one either.
            sea_level = np.where(np.isnan(interfaces[first + 1, moved_columns]), np.nan, 0)
            interfaces[first, moved_columns] = sea_level - draft[moved_columns]
            interfaces[:, moved_columns] = np.minimum(
                interfaces[:, moved_columns], -draft[moved_columns]
            )
        return Heights(span, conditions, depth, interfaces)

    def _may_start_under_ice(self, ends: ColumnEnds) -> Array | bool:
        """Return where the first level may lie under an ice shelf.

        If all columns share their levels, only the load can show that.
        """
        return not self.has_shared_levels or ends.load > LIGHTEST_SHELF

    def _lift(self, ends: ColumnEnds, layers: Heights) -> Heights:
        """Return resting layers with their tops moved to the free surface."""
        if ends.surface is None:
            return layers
        span, conditions, interfaces = layers.span, layers.conditions, layers.interfaces
        resting_top, floor = span.at_top(interfaces), span.at_floor(interfaces)
        top = np.where(conditions.lacks_top, resting_top, ends.top(conditions.draft))
        if (floor - top > HIGHEST_SURFACE).any():
            raise InputError(
                f"{ends.surface.variable.label} lies far below the sea floor, so it cannot be the "
                "sea surface; name another --surface-height"
            )
        top = np.where(top < floor, floor, top)  # A tidal flat above the surface has fallen dry.
        if self.stretches_layers:
            strain = (top - resting_top) / (resting_top - floor)
            lifted = interfaces + (interfaces - floor) * strain
        elif (top < span.at_top(interfaces[1:])).any():  # The layers above the surface are empty.
            lifted = np.where(interfaces > top, top, interfaces)
        else:
            lifted = interfaces.copy()
        lifted[span.first, np.arange(len(top))] = top
        return replace(
            layers, interfaces=lifted, conditions=ends.with_floating_ice(conditions, top)
        )


def _fit_floor(ends: ColumnEnds, layers: Heights) -> Heights:
    """Return the wet layers, with each column's last one ending at the floor if that is near."""
    span = layers.span
    conditions = layers.conditions
    interfaces = layers.interfaces
    floor = ends.floor
    if floor is None:
        return replace(layers, interfaces=span.only_wet(interfaces))
    wet, thickness = span.wet, layers.sizes
    if not ends.bottom_is_marked:
        # Dry cells between the water and the floor are lost water. A cell counts if its centre is
        # above the floor or, in a model with partial cells, if its top is.
        height = interfaces[:-1] if ends.extent.partial_cells else -layers.depth
        is_above_floor = height > floor + LEAST_PARTIAL_CELL * thickness
        wet = wet | (is_above_floor & (np.arange(len(wet))[:, None] > span.last))
    wet = wet & ~(interfaces[:-1] <= floor)  # The negation keeps the cells whose floor is missing.
    buried_count = (span.is_sea & ~wet.any(0)).sum()
    if buried_count > span.is_sea.sum() / 2 and buried_count >= _FEWEST_BURIED:
        raise InputError(
            f"{ends.extent.floor and ends.extent.floor.label} is above all the water of most "
            "columns, so it cannot be the sea floor's depth; name another --floor-depth"
        )
    span = WetSpan.of(wet)

    # The last layer may grow by the thickness of the level below, or by half its thickness.
    thickness_below = np.concatenate([thickness[1:], thickness[-1:] / 2])
    max_extension = np.fmax(span.at_lowest(thickness_below), span.at_lowest(thickness) / 2)
    if ends.extent.sizes is not None:  # Sizes that mark the water already end at the floor.
        max_extension = np.minimum(max_extension, _FLOOR_ROUNDING)
    is_in_reach = floor >= span.at_floor(interfaces) - max_extension
    reaches_floor = span.is_sea & is_in_reach & ~conditions.lacks_bottom
    is_below_all_levels = (span.last == len(wet) - 1) & (floor < interfaces[-1] - _FLOOR_ROUNDING)
    conditions = replace(
        conditions,
        lacks_bottom=span.is_sea & ~reaches_floor,
        stretched=reaches_floor & is_below_all_levels,
    )
    interfaces = span.only_wet(interfaces)
    # A missing floor is copied too, so that the last interface of its column is NaN.
    columns = np.flatnonzero(reaches_floor | (span.is_sea & np.isnan(floor)))
    interfaces[span.last[columns] + 1, columns] = floor[columns]
    return Heights(span, conditions, layers.depth, interfaces)


@dataclass(frozen=True)
class DepthLevels(Resting):
    """Levels of which only the central depth is known."""

    text = "interfaces lie between the levels; pressure follows from in-situ density"
    guesses_interfaces = True
    are_midpoints: bool = False  # Whether the files say that each level is its layer's middle
    last_is_on_floor: bool = False  # Whether each column's last level is the end of its water
    positive: Positive = field(kw_only=True)

    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        depth = self.positive.depths(block[self.variable])
        check_order(self.variable, depth, span.wet)
        interface_depth = between_levels(depth, are_midpoints=self.are_midpoints)
        if self.last_is_on_floor:
            interface_depth = np.minimum(interface_depth, span.at_lowest(depth))
        if (lacks_depth := np.isnan(depth) & span.wet).any():
            interface_depth = np.where(interfaces_beside(lacks_depth), np.nan, interface_depth)
        return depth, -interface_depth


@dataclass(frozen=True)
class Bounds(Resting):
    """Levels whose bounds are known.

    `variable` and `other_bound` are the two bounds of each level, in either order. If there is no
    `other_bound`, `variable` holds all n + 1 interfaces.
    """

    text = "pressure follows from the depth bounds and in-situ density"
    other_bound: Stored | None = None
    centres: Stored | None = None  # The levels themselves, which the bounds must enclose
    positive: Positive = field(kw_only=True)  # The direction in which the bounds are positive
    centres_positive: Positive = Positive.EITHER

    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        interface_depth = self.positive.depths(block[self.variable])
        if self.other_bound is not None:
            bounds = [interface_depth, self.positive.depths(block[self.other_bound])]
            interface_depth = join_bounds(self.variable, bounds, suggested_layers="depth")
        if self.centres is not None:
            centres = self.centres_positive.depths(block[self.centres])
            upper, lower = interface_depth[:-1], interface_depth[1:]
            slack = _BOUNDS_ROUNDING * abs(lower)
            if (((centres < upper - slack) | (centres > lower + slack)) & span.wet).any():
                raise InputError(
                    f"{self.variable.label} does not enclose the levels {self.centres.name!r}; "
                    "check its units, or pass --layers depth"
                )
        # Bounds that were made from the levels may start in the air.
        interface_depth = np.maximum(interface_depth, 0)
        return midway(interface_depth), -interface_depth


def join_bounds(variable: Stored, bounds: list[Array], suggested_layers: str) -> Array:
    """Return the n + 1 interfaces, given the two bounds of each level as depths or pressures.

    Bounds that do not meet are refused, with the advice to pass `--layers suggested_layers`.
    """
    upper, lower = np.minimum(*bounds), np.maximum(*bounds)
    slack = _BOUNDS_MISFIT * (lower - upper) + _BOUNDS_ROUNDING * upper
    if (abs(upper[1:] - lower[:-1]) > slack[1:]).any():
        raise InputError(
            f"{variable.label} leaves gaps between layers, or they overlap; give all the levels, "
            f"or pass --layers {suggested_layers} to go by the levels alone"
        )
    inner = np.where(np.isnan(lower[:-1]), upper[1:], lower[:-1])
    return np.concatenate([upper[:1], inner, lower[-1:]])


def ceiling_over(span: WetSpan, thickness: Array) -> Array:
    """Return the depth at which the dry cells above each column's water end [m].

    It is 0 where there are no such cells, and NaN where they have no thickness.
    """
    if not span.first.any():
        return np.zeros(len(span.first))
    ceiling = span.at_top(running_sum(thickness))
    return np.where((span.first > 0) & (ceiling == 0), np.nan, ceiling)


@dataclass(frozen=True)
class RestingThickness(Resting):
    """Levels whose thickness at rest is known."""

    text = "pressure follows from the resting thickness and in-situ density"
    fraction: Stored | None = None  # The open fraction of each cell, which multiplies its thickness
    dry_cell_thickness: Stored | None = None  # The thickness that `variable` may lack [m]

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(self.variable, self.fraction)

    def moves(self, block: Block) -> bool:
        return False

    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        thickness = block[self.variable]
        if self.dry_cell_thickness is not None:
            thickness = np.where(span.wet, thickness, block[self.dry_cell_thickness])
        span.refuse_negative(thickness, self.variable)
        if self.fraction is None:
            interfaces = -running_sum(thickness)
        else:
            open_thickness = thickness * block[self.fraction]
            # Ice closes the upper part of a column's top cell. But if that cell is the first level
            # and the column has no other, it is the floor that closes the lower part.
            closed_by_ice = np.where(span.last > 0, span.at_top(thickness - open_thickness), 0)
            top = -(ceiling_over(span, thickness) + closed_by_ice)
            interfaces = top - span.sums_from_top(open_thickness, self.variable)
        return -midway(interfaces), interfaces

    def _may_start_under_ice(self, ends: ColumnEnds) -> Array | bool:
        return self.fraction is not None or super()._may_start_under_ice(ends)
