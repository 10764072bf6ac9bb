"""What a vertical coordinate gives for some columns, and the steps that all of them share."""

from dataclasses import dataclass

import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._core.errors import InputError
from .._files.stored import Stored
from .block import Block

DEEPEST = 12_000.0  # No floor is deeper [m]
HIGHEST_SURFACE = 100.0  # No sea is higher [m]
DEEPEST_SURFACE = -10.0  # A column whose top is lower lies under ice [m]
DEEPEST_ICE = 4000.0  # No ice reaches deeper [m]


class _Level:
    """One level in each column."""

    def __init__(self, level: Array) -> None:
        self._level, self._flat = level, level * len(level) + np.arange(len(level))

    def of(self, values: Array) -> Array:
        """Return its values."""
        if values.shape[1] == 1:
            return values[:, 0].take(self._level)
        if values.flags.c_contiguous:  # Three times as fast as indexing by two arrays
            return values.take(self._flat)
        return np.take_along_axis(values, self._level[None], 0)[0]


@dataclass(frozen=True)
class Span:
    """The wet part of each column."""

    wet: Array
    first: Array  # Its top layer
    last: Array  # Its bottom layer; -1 on land

    @classmethod
    def of(cls, wet: Array) -> "Span":
        """Return the span of the wet cells."""
        count = np.arange(1, len(wet) + 1, dtype=np.min_scalar_type(len(wet)))[:, None]
        last = (wet * count).max(0).astype(np.intp) - 1
        first = np.where(last < 0, 0, len(wet) - (wet * count[::-1]).max(0).astype(np.intp))
        return cls(wet, first, last)

    @cached_property
    def ocean(self) -> Array:
        """Which columns have any water."""
        return self.last >= 0

    @cached_property
    def _top(self) -> _Level:
        return _Level(self.first)

    @cached_property
    def _lowest(self) -> _Level:
        return _Level(self.last)

    @cached_property
    def _floor(self) -> _Level:
        return _Level(self.last + 1)

    def at_top(self, values: Array) -> Array:
        """Return the values of the top layer, or of its upper interface."""
        return self._top.of(values)

    def at_lowest(self, values: Array) -> Array:
        """Return the values of the bottom layer."""
        return self._lowest.of(values)

    def at_floor(self, interfaces: Array) -> Array:
        """Return the values of the lowest interface."""
        return self._floor.of(interfaces)

    def only_wet(self, interfaces: Array) -> Array:
        """Return a copy with NaN outside the water."""
        face = np.arange(len(interfaces))[:, None]
        inside = (face >= self.first) & (face <= np.where(self.ocean, self.last + 1, -1))
        return np.where(inside, interfaces, np.nan)

    def sums(self, amount: Array, source: Stored) -> Array:
        """Return the sum from the top of the water to each interface."""
        if (negative := (amount < 0) & self.wet).any():
            raise InputError(
                f"{source.label} gives a wet layer a negative size, "
                f"{np.broadcast_to(amount, negative.shape)[negative].min():g}; check it"
            )
        if self.first.any():
            amount = np.where(np.arange(len(self.wet))[:, None] >= self.first, amount, 0)
        return self.only_wet(running_sum(amount))


def running_sum(amount: Array) -> Array:
    """Return the n + 1 sums of n levels, from 0. By rows it is faster than np.cumsum."""
    total = np.zeros((len(amount) + 1, amount.shape[1]))
    if amount.shape[1] < 200:
        np.cumsum(amount, 0, out=total[1:])
        return total
    for k, level in enumerate(amount):
        np.add(total[k], level, out=total[k + 1])
    return total


@dataclass(frozen=True)
class Heights:
    """Layers whose interfaces are at known heights."""

    span: Span
    depth: Array  # At which each layer's water is, give or take the sea surface's height [m]
    interfaces: Array  # Positive up; NaN outside the water [m]


@dataclass(frozen=True)
class Masses:
    """Layers of known mass, whose heights follow from enthalpy."""

    span: Span
    depth: Array
    above: Array  # The mass of water above each interface [kg/m2]
    top: Array | None  # The height of the top, if that is known [m]
    floor: Array | None


@dataclass(frozen=True)
class Pressures:
    """Layers whose interfaces are at known sea pressures [dbar]."""

    span: Span
    centres: Array
    interfaces: Array
    top: Array | None


Layers = Heights | Masses | Pressures


@dataclass(frozen=True)
class Anchors:
    """What the files say of the ends of each column."""

    surface: Stored | None = None  # Positive up [m]
    floor: Stored | None = None  # Its depth, of either sign [m]
    stretch: bool = False  # Whether the surface moves all the layers, as in z*, or the top one

    def top(self, block: Block, span: Span, resting: Array | float = 0.0) -> Array | None:
        """Return the height of the top. Under ice the surface may be given from the ice's base."""
        if self.surface is None:
            return None
        surface = np.where(span.ocean, block.row(self.surface), np.nan)
        if (surface > HIGHEST_SURFACE).any() or (surface < -DEEPEST_ICE).any():
            raise InputError(
                f"{self.surface.label} ranges {np.nanmin(surface):.4g} to {np.nanmax(surface):.4g} "
                "m, which no sea surface does; check its units, or name another --surface-height"
            )
        return np.where(surface < DEEPEST_SURFACE, surface, surface + resting)

    def bottom(self, block: Block, span: Span) -> Array | None:
        """Return the height of the floor."""
        if self.floor is None:
            return None
        depth = np.where(span.ocean, abs(block.row(self.floor)), np.nan)
        if (depth > DEEPEST).any():
            raise too_deep(self.floor, np.nanmax(depth))
        return -depth

    def cut(self, block: Block, wet: Array, interfaces: Array) -> tuple[Span, Array]:
        """Return resting interfaces with the last wet layer ending at the floor.

        A floor more than a layer further down is left alone: the files hold only the upper levels.
        """
        span = Span.of(wet)
        floor = self.bottom(block, span)
        if floor is None:
            return span, span.only_wet(interfaces)
        if (beneath := (interfaces[:-1] <= floor) & wet).any():
            buried = span.ocean & ~(wet & ~beneath).any(0)
            if 2 * buried.sum() > max(span.ocean.sum(), 7):
                raise InputError(
                    f"{self.floor and self.floor.label} is above all the water of most columns, "
                    "so it cannot be the sea floor's depth; name another --floor-depth"
                )
            span = Span.of(wet & ~beneath)
        thickness = -np.diff(interfaces, axis=0)
        below = np.concatenate([thickness[1:], thickness[-1:] / 2])
        reach = np.fmax(span.at_lowest(below), span.at_lowest(thickness) / 2)
        lower = span.at_floor(interfaces)
        interfaces = span.only_wet(interfaces)
        ends = np.flatnonzero(span.ocean & (floor >= lower - reach))
        interfaces[span.last[ends] + 1, ends] = floor[ends]
        return span, interfaces

    def lift(self, block: Block, span: Span, interfaces: Array) -> Array:
        """Return resting interfaces under the free surface."""
        resting = span.at_top(interfaces)
        top = self.top(block, span, resting)
        if top is None:
            return interfaces
        floor = span.at_floor(interfaces)
        if (floor - top > 100).any():
            raise InputError(
                f"{self.surface and self.surface.label} lies far below the sea floor, so it cannot "
                "be the sea surface; name another --surface-height"
            )
        top = np.maximum(top, floor)  # A flat that has fallen dry
        if self.stretch:
            lifted = interfaces + (interfaces - floor) * ((top - resting) / (resting - floor))
        elif (top >= span.at_top(interfaces[1:]))[span.ocean].all():
            lifted = interfaces.copy()
        else:
            lifted = np.minimum(interfaces, top)
        lifted[span.first, np.arange(len(top))] = top
        return lifted


def too_deep(source: Stored, depth: float) -> InputError:
    """Return the error for water where there can be none."""
    return InputError(
        f"{source.label} puts the sea floor {depth:.4g} m down, beyond the limit of "
        f"{DEEPEST:,.0f} m; check its units and its fill value"
    )


def downward(values: Array) -> Array:
    """Return depths or heights as depths.

    A column lies mostly below sea level, so its sum tells.
    """
    return values * np.where(np.nansum(values, 0) < 0, -1.0, 1.0)


def between_levels(levels: Array, midpoints: bool) -> Array:
    """Return interfaces around levels, which are depths or pressures, and NaN where there is none.

    They lie halfway between levels, from the surface to as far below the last. If the levels are
    said to be the layers' `midpoints`, and can be, they are made so.
    """
    faces = np.zeros((len(levels) + 1, levels.shape[1]))
    if midpoints:
        for k, level in enumerate(levels):
            faces[k + 1] = 2 * level - faces[k]
        if not (faces[1:] <= levels).any() and not (faces[1:-1] >= levels[1:]).any():
            return faces
    faces[1:-1] = (levels[:-1] + levels[1:]) / 2
    faces[-1] = np.nan
    below = np.concatenate([levels[1:], faces[-1:]])
    # Levels that start far down are a part of the column, and their water is not the surface's.
    above = np.concatenate([np.full_like(levels[:1], np.nan), levels[:-1]])
    start = levels - (below - levels) / 2
    apart = (levels > 2 * (below - levels)) & (start > -DEEPEST_SURFACE)
    faces[:-1] = np.where(
        np.isnan(above + 0 * levels), np.where(apart, start, np.minimum(levels, 0)), faces[:-1]
    )
    faces[1:] = np.where(np.isnan(below) & ~np.isnan(levels), 2 * levels - faces[:-1], faces[1:])
    return faces
