"""The layers that a vertical coordinate gives for some columns, and the steps that all share.

`Layers` is one of `Heights`, `Masses` and `Pressures`, by what is known of the interfaces. Each has
a `WetSpan`, which says which cells are water, and `EndConditions`, which say what lies beyond them.
"""

from dataclasses import dataclass

import numpy as np

from ..._core import Array, InputError, cached_property
from ..._files.variables.stored import Stored
from ..water.constants import DEEPEST_FLOOR

# This turns a mass into a depth, where an error of a few percent does not matter.
FRESH_WATER_DENSITY = 1000  # [kg/m3]
# These turn the mass and the pressure of the deepest columns into their depth.
_TRENCH_DENSITY = 1050  # [kg/m3]
_TRENCH_DBAR_PER_METRE = 1.03
# A first layer that would start no deeper is extended up to the surface [m or dbar, as the levels].
_MAX_SURFACE_GAP = 10.0
_FEWEST_COLUMNS_TO_SUM_BY_ROWS = 200  # For fewer columns np.cumsum is faster than a loop over rows.


class _OneLevelEach:
    """Picks the value at one level of each column, where the level differs between columns."""

    def __init__(self, level: Array) -> None:
        column_count = len(level)
        self._level = level
        self._flat_index = level * column_count + np.arange(column_count)

    def pick(self, values: Array) -> Array:
        """Return one value for each column. `values` may have one column, which serves for all."""
        if values.shape[1] == 1:
            return values[:, 0].take(self._level)
        if values.flags.c_contiguous:  # A flat index is three times as fast as a pair of indices.
            return values.take(self._flat_index)
        return np.take_along_axis(values, self._level[None], axis=0)[0]


@dataclass(frozen=True)
class WetSpan:
    """The wet part of each column."""

    wet: Array  # Whether each cell is water
    first: Array  # The index of each column's top layer; 0 on land
    last: Array  # The index of each column's bottom layer; -1 on land

    @classmethod
    def of(cls, wet: Array) -> "WetSpan":
        """Return the span of the wet cells."""
        # With the levels numbered from 1, the greatest number that is wet is that of the last wet
        # level, or 0 on land. Numbering them from the bottom finds the first in the same way.
        number = np.arange(1, len(wet) + 1, dtype=np.min_scalar_type(len(wet)))[:, None]
        last = (wet * number).max(0).astype(np.intp) - 1
        first = np.where(last < 0, 0, len(wet) - (wet * number[::-1]).max(0).astype(np.intp))
        return cls(wet, first, last)

    def without_holes(self) -> "WetSpan":
        """Return the span with every cell between a column's top and its bottom taken as wet."""
        if np.count_nonzero(self.wet) == (self.last + 1 - self.first).sum():
            return self
        return self.between(self.first, self.last)

    def from_the_top(self, columns: Array) -> "WetSpan":
        """Return the span with the columns of a boolean mask extended up to the first level."""
        return self.between(np.where(columns, 0, self.first), self.last) if columns.any() else self

    def extended_down(self, cells: Array) -> "WetSpan":
        """Return the span with each column extended down to the lowest cell of a boolean mask."""
        return self.between(self.first, np.maximum(self.last, WetSpan.of(cells).last))

    def between(self, first: Array, last: Array) -> "WetSpan":
        """Return a span on the same levels that is wet from `first` to `last` in each column."""
        level = np.arange(len(self.wet))[:, None]
        return WetSpan((level >= first) & (level <= last), first, last)

    @cached_property
    def is_sea(self) -> Array:
        """Whether each column has any water."""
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
        return self._top.pick(values)

    def at_lowest(self, values: Array) -> Array:
        """Return the values of the bottom layer."""
        return self._lowest.pick(values)

    def at_floor(self, interfaces: Array) -> Array:
        """Return the values of the lowest wet interface."""
        return self._floor.pick(interfaces)

    def only_wet(self, interfaces: Array) -> Array:
        """Return a copy of values at the interfaces, with NaN outside the water."""
        index = np.arange(len(interfaces))[:, None]
        is_wet = (index >= self.first) & (index <= np.where(self.is_sea, self.last + 1, -1))
        return np.where(is_wet, interfaces, np.nan)

    def refuse_negative(self, sizes: Array, variable: Stored) -> None:
        """Refuse a wet layer whose thickness or mass is negative. The error names `variable`."""
        if (is_negative := (sizes < 0) & self.wet).any():
            raise InputError(
                f"{variable.label} gives a wet layer a negative size, "
                f"{np.broadcast_to(sizes, is_negative.shape)[is_negative].min():g}; check it"
            )

    def sums_from_top(self, sizes: Array, variable: Stored) -> Array:
        """Return the sum of the layers' sizes from the top of the water to each interface."""
        self.refuse_negative(sizes, variable)
        if self.first.any():
            sizes = np.where(np.arange(len(self.wet))[:, None] >= self.first, sizes, 0)
        return self.only_wet(running_sum(sizes))


def midway(values: Array) -> Array:
    """Return the mean of each row and the next, such as a layer's middle from its interfaces."""
    return (values[:-1] + values[1:]) / 2


def running_sum(amount: Array) -> Array:
    """Return the sum of the levels above each of the n + 1 interfaces, starting from 0."""
    total = np.zeros((len(amount) + 1, amount.shape[1]))
    if amount.shape[1] < _FEWEST_COLUMNS_TO_SUM_BY_ROWS:
        np.cumsum(amount, axis=0, out=total[1:])
        return total
    for k, level in enumerate(amount):
        np.add(total[k], level, out=total[k + 1])
    return total


@dataclass(frozen=True)
class EndConditions:
    """What lies above and below each column's layers. Each array has a value for each column."""

    draft: Array  # The depth of an ice shelf's base at rest; 0 in the open sea [m]
    guessed_ice: Array  # Whether an ice shelf is assumed only because the water starts far down
    lacks_top: Array  # Whether there is water above that is not in the files
    lacks_bottom: Array  # Whether there is water below that is not in the files
    stretched: Array  # Whether the last level in the files was extended down to the floor

    @classmethod
    def open_sea(cls, column_count: int) -> "EndConditions":
        """Return the conditions of columns that reach from an ice-free surface to the floor."""
        nowhere = np.zeros(column_count, bool)
        return cls(
            draft=np.zeros(column_count),
            guessed_ice=nowhere,
            lacks_top=nowhere,
            lacks_bottom=nowhere,
            stretched=nowhere,
        )


@dataclass(frozen=True)
class Heights:
    """Layers whose interfaces are at known heights."""

    span: WetSpan
    conditions: EndConditions
    depth: Array  # The depth of each layer's middle, to within the sea surface's height [m]
    interfaces: Array  # The height of each interface; NaN outside the water [m]
    top_by_layers: Array | None = None  # The height of the top, without the surface variable [m]

    @property
    def sizes(self) -> Array:
        """The thickness of each layer [m]."""
        return self.interfaces[:-1] - self.interfaces[1:]

    def check(self, variable: Stored) -> None:
        """Refuse layers that no ocean has."""
        if (self.interfaces[1:] > self.interfaces[:-1]).any():
            raise InputError(
                f"{variable.label} gives a wet layer a negative size, "
                f"{np.nanmin(self.sizes):g} m; check it, and which way is down"
            )
        check_depth(variable, -self.span.at_floor(self.interfaces))


@dataclass(frozen=True)
class Masses:
    """Layers of known mass, whose heights follow from enthalpy."""

    span: WetSpan
    conditions: EndConditions
    depth: Array  # The rough depth of each layer's middle below the top of the water [m]
    interfaces: Array  # The mass of water above each interface [kg/m2]
    anchor: Array  # The height of one end of each column [m]
    is_on_floor: Array  # Whether `anchor` is the height of the floor, and not of the top

    @property
    def sizes(self) -> Array:
        """The rough thickness of each layer [m]."""
        return np.diff(self.interfaces, axis=0) / FRESH_WATER_DENSITY

    def check(self, variable: Stored) -> None:
        """Refuse layers that no ocean has."""
        check_depth(variable, self.span.at_floor(self.interfaces) / _TRENCH_DENSITY)


@dataclass(frozen=True)
class Pressures:
    """Layers whose interfaces are at known sea pressures."""

    span: WetSpan
    conditions: EndConditions
    depth: Array  # The sea pressure of each level, which stands in for its depth in metres [dbar]
    interfaces: Array  # The sea pressure of each interface [dbar]
    top: Array  # The height of the sea surface [m]

    @property
    def sizes(self) -> Array:
        """The rough thickness of each layer, with a dbar taken as a metre [m]."""
        return np.diff(self.interfaces, axis=0)

    def check(self, variable: Stored) -> None:
        """Refuse layers that no ocean has."""
        check_depth(variable, self.span.at_floor(self.interfaces) / _TRENCH_DBAR_PER_METRE)


Layers = Heights | Masses | Pressures


def too_deep(variable: Stored, depth: float) -> InputError:
    """Return the error for a floor that is deeper than any sea [m]."""
    return InputError(
        f"{variable.label} puts the sea floor {depth:.4g} m down, beyond the limit of "
        f"{DEEPEST_FLOOR:,.0f} m; check its units and its fill value"
    )


def check_depth(variable: Stored, depth: Array) -> None:
    """Refuse a floor that is deeper than any sea."""
    if (depth > DEEPEST_FLOOR).any():
        raise too_deep(variable, np.nanmax(depth))


def between_levels(levels: Array, *, are_midpoints: bool = False) -> Array:
    """Return the n + 1 interfaces around n levels, which are depths or pressures.

    An inner interface lies halfway between two levels. The first is at the surface, unless the
    levels start far down. The last is as far below the last level as the one before is above it.

    If the levels `are_midpoints`, the interfaces instead put each level in the middle of its
    layer, in every column where that is possible.
    """
    missing_row = np.full((1, levels.shape[1]), np.nan)
    interfaces = np.concatenate([missing_row, midway(levels), missing_row])
    level_above = np.concatenate([missing_row, levels[:-1]])
    level_below = np.concatenate([levels[1:], missing_row])

    # A first level that is more than two spacings down has lost the levels above it. Its water is
    # not that of the surface, so its layer starts only half a spacing above it.
    spacing = level_below - levels
    half_spacing_up = levels - spacing / 2
    is_far_down = (levels > 2 * spacing) & (half_spacing_up > _MAX_SURFACE_GAP)
    top_if_first = np.where(is_far_down, half_spacing_up, np.minimum(levels, 0))
    # A missing level is treated as a first one, which gives it NaN for its upper interface.
    is_first = np.isnan(level_above) | ~np.isfinite(levels)
    interfaces[:-1] = np.where(is_first, top_if_first, interfaces[:-1])
    is_last = np.isnan(level_below) & ~np.isnan(levels)
    interfaces[1:] = np.where(is_last, 2 * levels - interfaces[:-1], interfaces[1:])
    if not are_midpoints:
        return interfaces

    # From the surface down, each interface is as far below its level as the previous is above.
    centred = np.zeros_like(interfaces)
    for k, level in enumerate(levels):
        centred[k + 1] = 2 * level - centred[k]
    crosses_a_level = (centred[1:] <= levels).any(0) | (centred[1:-1] >= levels[1:]).any(0)
    cannot_centre = crosses_a_level | np.isnan(levels[0]) | is_far_down[0]
    return np.where(cannot_centre, interfaces, centred)


def interfaces_beside(cells: Array) -> Array:
    """Return which interfaces are the top or the bottom of any cell of a boolean mask."""
    return np.pad(cells, ((1, 0), (0, 0))) | np.pad(cells, ((0, 1), (0, 0)))


def starts_far_down(variable: Stored, depth: str) -> InputError:
    """Return the error for files that lack the upper levels. `depth` includes its unit."""
    return InputError(
        f"{variable.label} starts {depth} down, so the files hold only the lower levels, and the "
        "weight of the water above is unknown; give all the levels"
    )
