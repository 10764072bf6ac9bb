"""Layers that are placed by pressure: levels of pressure, and the samples of profiles.

The problem
-----------
The samples of a profile may be missing, flagged, repeated or out of order, and differently so in
each profile of a block. One bad sample should cost only itself, and each result must go back to the
row of the file that its sample came from.

The method, in `Sampled.place`
------------------------------
1. Take each sample's pressure from the files, or else from its depth.
2. Pass over the samples that are unusable, impossible or repeated. Sort the others among their own
   rows, so that the rows which are passed over stay where they are.
3. Put the interfaces halfway between the samples that are used. A sample that is passed over gets a
   layer of no thickness, and so adds nothing to any integral.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import EOS, Array
from ..._files.variables.stored import Stored
from ..water.constants import LEAST_DBAR_PER_METRE, MAX_HEIGHT_FOR_P_FROM_Z, MEAN_LATITUDE
from ..water.position import Position
from ..water.positive import Positive
from .ends import ColumnEnds
from .layers import EndConditions, Layers, Pressures, WetSpan, between_levels, interfaces_beside
from .resting import join_bounds
from .vertical import Vertical, check_order

_MAX_SURFACE_GAP = 10.0  # A column that starts further below its load lacks its top [dbar].
# A sample outside these limits is passed over. They are loose enough for both dbar and metres.
_SHALLOWEST_SAMPLE = -10.0  # A sensor's drift may put a sample a little above the surface.
_DEEPEST_SAMPLE = 12_000.0  # No trench is this deep.
# A sample's pressure, and the pressure of its depth, should agree to within the sum of these two.
MAX_RELATIVE_DISAGREEMENT = 0.05  # This is a share of the sample's pressure.
_SENSOR_OFFSET = 2.0  # This allows for the offset of a pressure sensor [dbar].


@dataclass(frozen=True)
class PressureLevels(Vertical):
    """Layers around levels of known sea pressure."""

    text = "interfaces lie between the levels' pressures; heights follow from enthalpy"
    is_in_pressure = True
    bounds: tuple[Stored, ...] = ()  # The two bounds of each level, if the files have them [dbar]

    def _interfaces(self, block: Block, levels: Array, wet: Array) -> Array:
        """Return the pressure of each interface, by the bounds or else by the levels [dbar]."""
        if self.bounds:
            bounds = [block[bound] for bound in self.bounds]
            return np.maximum(join_bounds(self.bounds[0], bounds, suggested_layers="points"), 0)
        if self.has_shared_levels:
            return between_levels(levels)
        # Where the levels differ between columns, each column's levels end with its water.
        interfaces = between_levels(np.where(wet, levels, np.nan))
        interfaces[interfaces_beside(np.isnan(levels) & wet)] = np.nan
        return interfaces

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers, and mark the columns whose levels miss the surface or the floor."""
        level_pressure, span = block[self.variable], ends.span
        check_order(self.variable, level_pressure, span.wet)
        interfaces = self._interfaces(block, level_pressure, span.wet)
        # Pressure in dbar stands in for the ceiling's depth in metres.
        span, conditions = ends.resolve_dry_top(span, ceiling=span.at_top(interfaces))
        is_far_below_load = span.at_top(interfaces) > _MAX_SURFACE_GAP + ends.load
        starts_below_surface = (span.first == 0) & is_far_below_load
        conditions = replace(conditions, lacks_top=starts_below_surface & span.is_sea)
        if ends.floor is not None:
            least_floor_pressure = -LEAST_DBAR_PER_METRE * ends.floor
            if not ends.bottom_is_marked:  # Dry levels that are surely above the floor are lost.
                span = span.extended_down(level_pressure < least_floor_pressure)
            # A column lacks its bottom if even one more layer like its last would miss the floor.
            last_size = span.at_lowest(np.diff(interfaces, axis=0))
            is_short = span.at_floor(interfaces) + last_size < least_floor_pressure
            conditions = replace(conditions, lacks_bottom=conditions.lacks_bottom | is_short)
        top = ends.top(draft=np.zeros(len(span.first)))
        return Pressures(
            span, conditions, depth=level_pressure, interfaces=span.only_wet(interfaces), top=top
        )


def _is_possible(levels: Array) -> Array:
    """Return where a depth or a pressure is one at which a sample can be."""
    return (levels > _SHALLOWEST_SAMPLE) & (levels < _DEEPEST_SAMPLE)


def _used_rows_first(is_used: Array) -> Array:
    """Return the row indices of each profile: the used rows in order, and then the unused rows."""
    return np.argsort(~is_used, axis=0, kind="stable")


@dataclass(frozen=True)
class Samples:
    """Which samples of some profiles are used, and how to sort them from the top down.

    Sorting moves the used samples among their own rows, so `is_used` holds both before and after.
    """

    is_used: Array
    source_row: Array | None  # The row that each sorted sample came from; None if none moves

    @classmethod
    def of(cls, pressure: Array, is_usable: Array) -> "Samples":
        """Return the samples at some pressures. Of several at one pressure, the first is used."""
        pressure = np.where(is_usable & _is_possible(pressure), pressure, np.nan)
        deepest_so_far = np.fmax.accumulate(pressure)
        if not (pressure[1:] <= deepest_so_far[:-1]).any():
            return cls(~np.isnan(pressure), source_row=None)

        by_pressure = np.argsort(pressure, axis=0, kind="stable")
        equals_previous = np.diff(np.take_along_axis(pressure, by_pressure, axis=0), axis=0) == 0
        is_repeat = np.zeros(pressure.shape, bool)
        np.put_along_axis(is_repeat, by_pressure[1:], equals_previous, axis=0)
        is_used = ~(np.isnan(pressure) | is_repeat)

        # The k-th used row takes the k-th shallowest sample. NaN sorts last, as the unused rows do.
        by_pressure = np.argsort(np.where(is_used, pressure, np.nan), axis=0, kind="stable")
        source_row = np.empty(pressure.shape, np.intp)
        np.put_along_axis(source_row, _used_rows_first(is_used), by_pressure, axis=0)
        return cls(is_used, source_row)

    def sort(self, values: Array) -> Array:
        """Return values of the samples, sorted from the top down."""
        if self.source_row is None:
            return values
        values = np.broadcast_to(values, self.is_used.shape)
        return np.take_along_axis(values, self.source_row, axis=0)

    def unsort(self, values: Array) -> Array:
        """Return sorted values in the files' order."""
        if self.source_row is None:
            return values
        return np.take_along_axis(values, np.argsort(self.source_row, axis=0), axis=0)

    @property
    def is_shuffled(self) -> Array:
        """Whether each profile runs neither downward nor upward in the files."""
        if self.source_row is None:
            return np.zeros(self.is_used.shape[1], bool)
        row = np.where(self.is_used, self.source_row, np.nan)
        goes_up = (row[1:] < np.fmax.accumulate(row)[:-1]).any(0)
        goes_down = (row[1:] > np.fmin.accumulate(row)[:-1]).any(0)
        return np.asarray(goes_up & goes_down)


@dataclass(frozen=True)
class SampledLayers(Pressures):
    """A layer around each sample of some profiles."""

    samples: Samples
    has_depths_unlike_pressures: Array  # Whether each profile's depths and pressures disagree

    def check(self, variable: Stored) -> None:
        """Refuse nothing, because any impossible sample has been passed over."""


@dataclass(frozen=True)
class Sampled(Vertical):
    """Profiles, each of which ends where its samples do.

    `variable` is either `depth` or `pressure`, and the other serves for the profiles that lack it.
    Archives make depth from the measured pressure by the Standard Ocean, so `p_from_z` recovers
    that pressure.
    """

    is_in_pressure = is_sampled = True
    position: Position
    depth: Stored | None
    pressure: Stored | None
    positive: Positive = Positive.DOWN  # The direction in which `depth` is positive
    # If only some profiles hold heights in `depth`, this is -1 for each profile of heights, and 1
    # for each profile of depths.
    depth_sign: Stored | None = None

    def _pressures(self, block: Block, wet: Array) -> tuple[Array, Array | None]:
        """Return the pressures by `variable`, and by the other variable if there is one [dbar]."""
        stored_pressure = block[self.pressure] if self.pressure else None
        if self.depth is None:
            assert stored_pressure is not None
            return stored_pressure, None
        lat = self.position.lat(block, wet)
        lat = np.nan_to_num(np.nan if lat is None else lat, nan=MEAN_LATITUDE)
        depth = self.positive.depths(block[self.depth])
        depth = depth * block[self.depth_sign] if self.depth_sign else depth
        height = np.minimum(-np.where(_is_possible(depth), depth, np.nan), MAX_HEIGHT_FOR_P_FROM_Z)
        pressure_of_depth = np.asarray(EOS("teos75").p_from_z(height, lat))
        if stored_pressure is None or self.variable.key == self.depth.key:
            return pressure_of_depth, stored_pressure
        return stored_pressure, pressure_of_depth

    def _trim_ends(self, span: WetSpan, levels: Array, interfaces: Array) -> Array:
        """Return the interfaces, given some that reach beyond the first and the last sample."""
        return interfaces

    def is_fixed(self, block: Block) -> bool:
        return False

    def moves(self, block: Block) -> bool:
        return False

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return a layer for each sample, by the method at the top of this module."""
        main_pressure, second_pressure = self._pressures(block, ends.is_usable)
        pressure = main_pressure
        if second_pressure is not None:
            pressure = np.where(np.isnan(main_pressure).all(0), second_pressure, main_pressure)
        samples = Samples.of(pressure, ends.is_usable)
        is_used = samples.is_used
        pressure = np.where(is_used, samples.sort(pressure), np.nan)
        span = WetSpan.of(is_used).without_holes()

        # The interfaces are found with the used samples packed at the top. Each interface of the
        # block then takes the packed interface with as many used samples above it.
        packed_pressure = np.take_along_axis(pressure, _used_rows_first(is_used), axis=0)
        used_above = np.concatenate([np.zeros((1, is_used.shape[1]), np.intp), is_used.cumsum(0)])
        interfaces = np.take_along_axis(between_levels(packed_pressure), used_above, axis=0)
        interfaces = self._trim_ends(span, pressure, span.only_wet(interfaces))

        has_depths_unlike_pressures = np.zeros(1, bool)  # One value broadcasts to all profiles.
        if self.depth and self.pressure and self.depth.sizes == self.pressure.sizes:
            assert second_pressure is not None
            allowed_difference = MAX_RELATIVE_DISAGREEMENT * main_pressure + _SENSOR_OFFSET
            disagrees = abs(main_pressure - second_pressure) > allowed_difference
            has_depths_unlike_pressures = np.asarray((disagrees & is_used).any(0))
        conditions = EndConditions.open_sea(len(span.first))
        top = ends.top(conditions.draft)
        return SampledLayers(
            span,
            conditions,
            depth=pressure,
            interfaces=interfaces,
            top=top,
            samples=samples,
            has_depths_unlike_pressures=has_depths_unlike_pressures,
        )


@dataclass(frozen=True)
class Casts(Sampled):
    """Measurements that have a depth, of which each is taken as a layer."""

    text = "layers from the first sample to the last, at their pressures"

    def _trim_ends(self, span: WetSpan, levels: Array, interfaces: Array) -> Array:
        return np.clip(interfaces, span.at_top(levels), span.at_lowest(levels))

    def as_series(self, times: tuple[str, ...]) -> Vertical:
        if self.variable.sizes.keys().isdisjoint(times):
            return self
        # Casts whose depths differ have no layers in common, so they are compared as profiles.
        return Points(
            self.variable,
            self.position,
            depth=self.depth,
            pressure=self.pressure,
            positive=self.positive,
            depth_sign=self.depth_sign,
        )


@dataclass(frozen=True)
class Points(Sampled):
    """Samples of a smooth profile, between which the water is interpolated."""

    text = "the water is given at points, and interpolated between them by PCHIP"
    is_at_points = True
