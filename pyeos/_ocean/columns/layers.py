"""What a vertical coordinate gives for some columns, and the steps that all of them share."""

from dataclasses import dataclass

import numpy as np

from ..._core import Array, InputError, cached_property
from ..._files.variables.stored import Stored
from ..water.constants import DEEPEST_FLOOR, THINNEST_SHELF


class _OneLevelEach:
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
class WetSpan:
    """The wet part of each column."""

    wet: Array
    first: Array  # Its top layer
    last: Array  # Its bottom layer; -1 on land

    @classmethod
    def of(cls, wet: Array) -> "WetSpan":
        """Return the span of the wet cells."""
        count = np.arange(1, len(wet) + 1, dtype=np.min_scalar_type(len(wet)))[:, None]
        last = (wet * count).max(0).astype(np.intp) - 1
        first = np.where(last < 0, 0, len(wet) - (wet * count[::-1]).max(0).astype(np.intp))
        return cls(wet, first, last)

    def without_holes(self) -> "WetSpan":
        """Return it with every cell between the top and the bottom of a column."""
        if np.count_nonzero(self.wet) == (self.last + 1 - self.first).sum():
            return self
        return self.between(self.first, self.last)

    def from_the_top(self, columns: Array) -> "WetSpan":
        """Return it with some columns starting at the first level."""
        return self.between(np.where(columns, 0, self.first), self.last) if columns.any() else self

    def between(self, first: Array, last: Array) -> "WetSpan":
        """Return the span of the same levels from one layer of each column to another."""
        level = np.arange(len(self.wet))[:, None]
        return WetSpan((level >= first) & (level <= last), first, last)

    @cached_property
    def is_sea(self) -> Array:
        """Which columns have any water."""
        return self.last >= 0

    @cached_property
    def _top(self) -> _OneLevelEach:
        return _OneLevelEach(self.first)

    @cached_property
    def _lowest(self) -> _OneLevelEach:
        return _OneLevelEach(self.last)

    @cached_property
    def _floor(self) -> _OneLevelEach:
        return _OneLevelEach(self.last + 1)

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
        inside = (face >= self.first) & (face <= np.where(self.is_sea, self.last + 1, -1))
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
class EndConditions:
    """What lies above and below each column's layers."""

    draft: Array  # Of the ice on it, at rest; 0 in the open sea [m]
    guessed_ice: Array  # Whether ice is assumed only because the upper cells are dry
    lacks_top: Array  # Whether there is water above that is not in the files
    lacks_bottom: Array
    stretched: Array  # Whether the last level in the files was extended down to the floor

    @classmethod
    def whole(cls, columns: int) -> "EndConditions":
        """Return those of columns that reach from the open sea's surface to the floor."""
        never = np.zeros(columns, bool)
        return cls(np.zeros(columns), never, never, never, never)


@dataclass(frozen=True)
class Heights:
    """Layers whose interfaces are at known heights."""

    span: WetSpan
    edges: EndConditions
    depth: Array  # At which each layer's water is, give or take the sea surface's height [m]
    interfaces: Array  # Positive up; NaN outside the water [m]
    top_by_layers: Array | None = None  # The top by the layers and the floor alone [m]

    @property
    def sizes(self) -> Array:
        """The thickness of each layer [m]."""
        return self.interfaces[:-1] - self.interfaces[1:]

    def check(self, source: Stored) -> None:
        """Refuse layers that no ocean has."""
        if (self.interfaces[1:] > self.interfaces[:-1]).any():
            raise InputError(
                f"{source.label} gives a wet layer a negative size, "
                f"{np.nanmin(self.sizes):g} m; check it, and which way is down"
            )
        check_depth(source, -self.span.at_floor(self.interfaces))


@dataclass(frozen=True)
class Masses:
    """Layers of known mass, whose heights follow from enthalpy."""

    span: WetSpan
    edges: EndConditions
    depth: Array
    interfaces: Array  # The mass of water above each [kg/m2]
    anchor: Array  # The height of one end of each column [m]
    on_floor: Array  # Whether that end is the floor

    @property
    def sizes(self) -> Array:
        """About the thickness of each layer [m]."""
        return np.diff(self.interfaces, axis=0) / 1000

    def check(self, source: Stored) -> None:
        """Refuse layers that no ocean has. The deepest columns have some 1050 kg/m3."""
        check_depth(source, self.span.at_floor(self.interfaces) / 1050)


@dataclass(frozen=True)
class Pressures:
    """Layers whose interfaces are at known sea pressures."""

    span: WetSpan
    edges: EndConditions
    depth: Array  # The pressure of each level [dbar]
    interfaces: Array  # [dbar]
    top: Array  # The height of the sea surface [m]

    @property
    def sizes(self) -> Array:
        """About the thickness of each layer [m]."""
        return np.diff(self.interfaces, axis=0)

    def check(self, source: Stored) -> None:
        """Refuse layers that no ocean has. The deepest columns have some 1.03 dbar a metre."""
        check_depth(source, self.span.at_floor(self.interfaces) / 1.03)


Layers = Heights | Masses | Pressures


def too_deep(source: Stored, depth: float) -> InputError:
    """Return the error for water where there can be none."""
    return InputError(
        f"{source.label} puts the sea floor {depth:.4g} m down, beyond the limit of "
        f"{DEEPEST_FLOOR:,.0f} m; check its units and its fill value"
    )


def check_depth(source: Stored, depth: Array) -> None:
    """Refuse a floor that is deeper than any sea."""
    if (depth > DEEPEST_FLOOR).any():
        raise too_deep(source, np.nanmax(depth))


def between_levels(levels: Array, midpoints: bool = False) -> Array:
    """Return interfaces around levels, which are depths or pressures, and NaN where there is none.

    They lie halfway between levels, from the surface to as far below the last. If the levels are
    said to be the layers' `midpoints`, they are made so in each column where they can be.
    """
    faces = np.full((len(levels) + 1, levels.shape[1]), np.nan)
    faces[1:-1] = (levels[:-1] + levels[1:]) / 2
    below = np.concatenate([levels[1:], faces[-1:]])
    # Levels that start far down are a part of the column, and their water is not the surface's.
    above = np.concatenate([faces[-1:], levels[:-1]])
    start = levels - (below - levels) / 2
    apart = (levels > 2 * (below - levels)) & (start > THINNEST_SHELF)
    faces[:-1] = np.where(
        np.isnan(above + 0 * levels), np.where(apart, start, np.minimum(levels, 0)), faces[:-1]
    )
    faces[1:] = np.where(np.isnan(below) & ~np.isnan(levels), 2 * levels - faces[:-1], faces[1:])
    if not midpoints:
        return faces
    centred = np.zeros_like(faces)
    for k, level in enumerate(levels):
        centred[k + 1] = 2 * level - centred[k]
    crossed = (centred[1:] <= levels).any(0) | (centred[1:-1] >= levels[1:]).any(0)
    return np.where(crossed | np.isnan(levels[0]) | apart[0], faces, centred)


def interfaces_beside(cells: Array) -> Array:
    """Return which interfaces lie above or below some cells."""
    return np.pad(cells, ((1, 0), (0, 0))) | np.pad(cells, ((0, 1), (0, 0)))


def starts_far_down(source: Stored, depth: str) -> InputError:
    """Return the error for levels that are only the lower ones."""
    return InputError(
        f"{source.label} starts {depth} down, so the files hold only the lower levels, and the "
        "weight of the water above is unknown; give all the levels"
    )
