"""Layers of an ocean at rest, which the floor cuts and the free surface lifts."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from ..water.constants import HIGHEST_SURFACE, THINNEST_SHELF
from ..water.positive import Positive
from .ends import ColumnEnds
from .layers import (
    EndConditions,
    Heights,
    Layers,
    WetSpan,
    between_levels,
    interfaces_beside,
    running_sum,
    starts_far_down,
)
from .vertical import Vertical, check_order

LEAST_PARTIAL_CELL = 0.01  # As a part of the whole cell. Less is round-off in the floor's depth
_FLOOR_ROUNDING = 1.0  # By which a floor may differ from the sum of its column's own layers [m]
_FEWEST_BURIED = 4  # Fewer columns under the floor are stray values, and not a wrong variable
_BOUNDS_ROUNDING = 1e-6  # Of a depth that is stored in float32
_BOUNDS_OVERLAP = 1e-3  # The part of a layer by which its bounds may miss the next layer's


@dataclass(frozen=True)
class Resting(Vertical):
    """Levels that stay where they are."""

    is_cut_by_floor = True
    stretch: bool = False  # Whether the surface moves all the layers, as in z*, or the top one

    @abstractmethod
    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        """Return the depth of each level, and the heights of the interfaces, wet or dry."""

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        def resting() -> Heights:
            depth, interfaces = self.at_rest(block, ends.span)
            span, edges, interfaces = self._start(ends, interfaces)
            span, edges, interfaces = _cut(ends, span, edges, depth, interfaces)
            return Heights(span, edges, depth, interfaces)

        extent = ends.extent
        fixed = self.is_fixed(block) and block.is_fixed(extent.floor, extent.ice_base)
        # The load and the surface, which change, tell an ice shelf from water that is lost.
        fixed &= ends.top_is_marked or not ends.span.first.any()
        layers = block.cached("layers", ends.span.wet, resting, 8, fixed, is_costly=False)
        return self._lift(ends, layers)

    def _start(self, ends: ColumnEnds, interfaces: Array) -> tuple[WetSpan, EndConditions, Array]:
        """Return the columns with their tops at the sea's surface, or at an ice shelf's base."""
        span = ends.span
        ceiling = -span.at_top(interfaces)
        span, edges = ends.start(span, ceiling)
        # A first level that is not at the surface: bounds made from levels may start a little down.
        first = (ends.span.first == 0) & span.is_sea & (ceiling > 0) & (edges.draft == 0)
        thickness = -ceiling - span.at_top(interfaces[1:])
        near = ceiling <= np.minimum(thickness * (0.5 + LEAST_PARTIAL_CELL), THINNEST_SHELF)
        ice = first & (ends.top_is_marked | ends.shows_ice(ceiling)) & self._may_start_down(ends)
        lacks_top = first & ~near & ~ice
        if lacks_top.any() and len(self.source.sizes) == 1:
            raise starts_far_down(self.source, f"{ceiling[lacks_top][0]:.4g} m")
        edges = replace(edges, draft=np.where(ice, ceiling, edges.draft), lacks_top=lacks_top)

        moved = np.flatnonzero(span.is_sea & ~lacks_top & (span.at_top(interfaces) != -edges.draft))
        if len(moved):
            interfaces = np.array(np.broadcast_to(interfaces, (len(interfaces), len(ceiling))))
            top = np.where(np.isnan(interfaces[span.first[moved] + 1, moved]), np.nan, 0)
            interfaces[span.first[moved], moved] = top - edges.draft[moved]
            interfaces[:, moved] = np.minimum(interfaces[:, moved], -edges.draft[moved])
        return span, edges, interfaces

    def _may_start_down(self, ends: ColumnEnds) -> Array | bool:
        """Return where the first level may lie under ice. Levels that all columns share do not."""
        return len(self.source.sizes) > 1 or ends.load > THINNEST_SHELF

    def _lift(self, ends: ColumnEnds, layers: Heights) -> Heights:
        """Return resting layers under the free surface."""
        if ends.surface is None:
            return layers
        span, interfaces = layers.span, layers.interfaces
        resting, floor = span.at_top(interfaces), span.at_floor(interfaces)
        top = np.where(layers.edges.lacks_top, resting, ends.top(layers.edges.draft))
        if (floor - top > HIGHEST_SURFACE).any():
            raise InputError(
                f"{ends.surface.variable.label} lies far below the sea floor, so it cannot be the "
                "sea surface; name another --surface-height"
            )
        top = np.where(top < floor, floor, top)  # A tidal flat that has fallen dry
        if self.stretch:
            lifted = interfaces + (interfaces - floor) * ((top - resting) / (resting - floor))
        elif (top < span.at_top(interfaces[1:])).any():
            lifted = np.where(interfaces > top, top, interfaces)
        else:
            lifted = interfaces.copy()
        lifted[span.first, np.arange(len(top))] = top
        return replace(layers, interfaces=lifted, edges=ends.with_floating_ice(layers.edges, top))


def _cut(
    ends: ColumnEnds, span: WetSpan, edges: EndConditions, depth: Array, interfaces: Array
) -> tuple[WetSpan, EndConditions, Array]:
    """Return the columns with their last layers ending at the floor, where they can reach it."""
    floor = ends.floor
    if floor is None:
        return span, edges, span.only_wet(interfaces)
    wet, thickness = span.wet, interfaces[:-1] - interfaces[1:]
    if not ends.bottom_is_marked:
        inside = -depth > floor + LEAST_PARTIAL_CELL * thickness
        if ends.extent.partial_cells:
            inside = interfaces[:-1] > floor + LEAST_PARTIAL_CELL * thickness
        wet = wet | (inside & (np.arange(len(wet))[:, None] > span.last))
    wet = wet & ~(interfaces[:-1] <= floor)
    buried = span.is_sea & ~wet.any(0)
    if 2 * buried.sum() > span.is_sea.sum() and buried.sum() >= _FEWEST_BURIED:
        raise InputError(
            f"{ends.extent.floor and ends.extent.floor.label} is above all the water of most "
            "columns, so it cannot be the sea floor's depth; name another --floor-depth"
        )
    span = WetSpan.of(wet)
    # The last layer goes on to a floor that is within the level below, or half its own depth.
    below = np.concatenate([thickness[1:], thickness[-1:] / 2])
    reach = np.fmax(span.at_lowest(below), span.at_lowest(thickness) / 2)
    if ends.extent.sizes is not None:
        reach = np.minimum(reach, _FLOOR_ROUNDING)
    reaches = span.is_sea & (floor >= span.at_floor(interfaces) - reach) & ~edges.lacks_bottom
    past_the_end = (span.last == len(wet) - 1) & (floor < interfaces[-1] - _FLOOR_ROUNDING)
    edges = replace(edges, lacks_bottom=span.is_sea & ~reaches, stretched=reaches & past_the_end)
    interfaces = span.only_wet(interfaces)
    columns = np.flatnonzero(reaches | (span.is_sea & np.isnan(floor)))
    interfaces[span.last[columns] + 1, columns] = floor[columns]
    return span, edges, interfaces


@dataclass(frozen=True)
class DepthLevels(Resting):
    """Levels of which only the central depth is known."""

    text = "interfaces lie between the levels; pressure follows from in-situ density"
    guesses_interfaces = True
    midpoints: bool = False
    positive: Positive = field(kw_only=True)

    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        depth = self.positive.depths(block[self.source])
        check_order(self.source, depth, span.wet)
        faces = between_levels(depth, self.midpoints)
        if (lost := np.isnan(depth) & span.wet).any():
            faces = np.where(interfaces_beside(lost), np.nan, faces)
        return depth, -faces


@dataclass(frozen=True)
class Bounds(Resting):
    """The two bounds of each level, in either order. Or, with no `other`, all n + 1 of them."""

    text = "pressure follows from the depth bounds and in-situ density"
    other: Stored | None = None
    centres: Stored | None = None
    positive: Positive = field(kw_only=True)
    centres_positive: Positive = Positive.EITHER

    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        if self.other is None:
            faces = self.positive.depths(block[self.source])
        else:
            sides = [self.positive.depths(block[side]) for side in (self.source, self.other)]
            faces = join_bounds(self.source, sides, "depth")
        if self.centres is not None:
            centres = self.centres_positive.depths(block[self.centres])
            slack = _BOUNDS_ROUNDING * abs(faces[1:])
            if (((centres < faces[:-1] - slack) | (centres > faces[1:] + slack)) & span.wet).any():
                raise InputError(
                    f"{self.source.label} does not enclose the levels {self.centres.name!r}; check "
                    "its units, or pass --layers depth"
                )
        faces = np.maximum(faces, 0)  # Bounds made from levels may start in the air
        return (faces[:-1] + faces[1:]) / 2, -faces


def join_bounds(source: Stored, sides: list[Array], instead: str) -> Array:
    """Return the n + 1 interfaces that the two bounds of each level make, which grow downward."""
    upper, lower = np.minimum(*sides), np.maximum(*sides)
    slack = _BOUNDS_OVERLAP * (lower - upper) + _BOUNDS_ROUNDING * upper
    if (abs(upper[1:] - lower[:-1]) > slack[1:]).any():
        raise InputError(
            f"{source.label} leaves gaps between layers, or they overlap; give all the levels, or "
            f"pass --layers {instead} to go by the levels alone"
        )
    between = np.where(np.isnan(lower[:-1]), upper[1:], lower[:-1])
    return np.concatenate([upper[:1], between, lower[-1:]])


def ceiling_over(span: WetSpan, thickness: Array) -> Array:
    """Return the depth at which the dry cells above each column end, or NaN if they have none."""
    if not span.first.any():
        return np.zeros(len(span.first))
    above = span.at_top(running_sum(thickness))
    return np.where((span.first > 0) & (above == 0), np.nan, above)


@dataclass(frozen=True)
class RestingThickness(Resting):
    """The thickness of each layer at rest, times the open fraction of each cell."""

    text = "pressure follows from the resting thickness and in-situ density"
    fraction: Stored | None = None
    of_dry_cells: Stored | None = None  # The thickness where `source` has none

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(self.source, self.fraction)

    def moves(self, block: Block) -> bool:
        return False

    def at_rest(self, block: Block, span: WetSpan) -> tuple[Array, Array]:
        nominal = block[self.source]
        if self.of_dry_cells is not None:
            nominal = np.where(span.wet, nominal, block[self.of_dry_cells])
        span.sums(nominal, self.source)  # This refuses a negative thickness
        if self.fraction is None:
            interfaces = -running_sum(nominal)
        else:
            amount = nominal * block[self.fraction]
            # Ice closes the upper part of a cell; the floor, in a column of one cell, the lower.
            closed = np.where(span.last > 0, span.at_top(nominal - amount), 0)
            interfaces = -(ceiling_over(span, nominal) + closed) - span.sums(amount, self.source)
        return -(interfaces[:-1] + interfaces[1:]) / 2, interfaces

    def _may_start_down(self, ends: ColumnEnds) -> Array | bool:
        return self.fraction is not None or super()._may_start_down(ends)
