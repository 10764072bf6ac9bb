"""Levels of pressure, and the samples of a profile, which may be missing, repeated or unsorted."""

from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._core import EOS, Array
from ..._files.variables.stored import Stored
from ..water.constants import DEEPEST_FLOOR, LEAST_DBAR_PER_METRE, MEAN_LATITUDE, THINNEST_SHELF
from ..water.position import Position
from ..water.positive import Positive
from .ends import ColumnEnds
from .layers import EndConditions, Layers, Pressures, WetSpan, between_levels, interfaces_beside
from .resting import join_bounds
from .vertical import Vertical, check_order

_HIGHEST_SAMPLE = -10.0  # A sensor's drift may put one a little above the surface [dbar or m]
# A sample's depth and pressure should agree to this part, plus a sensor's offset [dbar].
_AGREEMENT, _SENSOR_OFFSET = 0.05, 2.0


@dataclass(frozen=True)
class PressureLevels(Vertical):
    """The sea pressure of each level, with or without its two bounds."""

    text = "interfaces lie between the levels' pressures; heights follow from enthalpy"
    is_in_pressure = True
    bounds: tuple[Stored, ...] = ()

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        centres, span = block[self.source], ends.span
        check_order(self.source, centres, span.wet)
        if self.bounds:
            sides = [block[side] for side in self.bounds]
            faces = np.maximum(join_bounds(self.bounds[0], sides, "points"), 0)
        elif len(self.source.sizes) == 1:
            faces = between_levels(centres)
        else:  # Each column's own levels end where its water does
            faces = between_levels(np.where(span.wet, centres, np.nan))
            faces[interfaces_beside(np.isnan(centres) & span.wet)] = np.nan
        span, edges = ends.start(span, span.at_top(faces))
        lacks_top = (span.first == 0) & (span.at_top(faces) > THINNEST_SHELF + ends.load)
        edges = replace(edges, lacks_top=lacks_top & span.is_sea)
        if ends.floor is not None:
            least_at_floor = -LEAST_DBAR_PER_METRE * ends.floor
            inside = centres < least_at_floor
            if not ends.bottom_is_marked:
                span = span.between(span.first, np.maximum(span.last, WetSpan.of(inside).last))
            size = span.at_lowest(np.diff(faces, axis=0))
            short = span.at_floor(faces) + size < least_at_floor
            edges = replace(edges, lacks_bottom=edges.lacks_bottom | short)
        top = ends.top(np.zeros(len(span.first)))
        return Pressures(span, edges, centres, span.only_wet(faces), top)


@dataclass(frozen=True)
class Samples:
    """The usable samples of some profiles. Sorting moves them among their own rows."""

    used: Array
    order: Array | None  # The row that each sorted sample came from; None if they are in order

    @classmethod
    def of(cls, levels: Array, usable: Array) -> "Samples":
        """Return the samples. Of those at one level, the first is used."""
        levels = np.where(
            usable & (levels > _HIGHEST_SAMPLE) & (levels < DEEPEST_FLOOR), levels, np.nan
        )
        if not (levels[1:] <= np.fmax.accumulate(levels)[:-1]).any():
            return cls(~np.isnan(levels), None)
        rising = np.argsort(levels, 0, kind="stable")
        repeats = np.diff(np.take_along_axis(levels, rising, 0), axis=0) == 0
        repeated = np.zeros(levels.shape, bool)
        np.put_along_axis(repeated, rising[1:], repeats, 0)
        used = ~(np.isnan(levels) | repeated)
        order = np.empty(levels.shape, np.intp)
        rising = np.argsort(np.where(used, levels, np.nan), 0, kind="stable")
        np.put_along_axis(order, np.argsort(~used, 0, kind="stable"), rising, 0)
        return cls(used, order)

    def sort(self, values: Array) -> Array:
        """Return values from the top down."""
        if self.order is None:
            return values
        return np.take_along_axis(np.broadcast_to(values, self.used.shape), self.order, 0)

    def unsort(self, values: Array) -> Array:
        """Return sorted values in the files' order."""
        if self.order is None:
            return values
        return np.take_along_axis(values, np.argsort(self.order, 0), 0)

    @property
    def shuffled(self) -> Array:
        """Which profiles run neither downward nor upward."""
        if self.order is None:
            return np.zeros(self.used.shape[1], bool)
        came_from = np.where(self.used, self.order, np.nan)
        back = (came_from[1:] < np.fmax.accumulate(came_from)[:-1]).any(0)
        return np.asarray(back & (came_from[1:] > np.fmin.accumulate(came_from)[:-1]).any(0))


@dataclass(frozen=True)
class SampledLayers(Pressures):
    """A layer around each sample of some profiles."""

    samples: Samples
    disagree: Array  # The profiles whose depths do not go with their pressures

    def check(self, source: Stored) -> None:
        """Refuse nothing: an impossible sample has been passed over."""


@dataclass(frozen=True)
class Sampled(Vertical):
    """Profiles, each of which ends where its samples do.

    `source` is their depth or their pressure, and the other serves the profiles that lack it.
    Archives make depth from the measured pressure by the Standard Ocean, so that gives it back.
    """

    is_in_pressure = is_sampled = True
    position: Position
    depth: Stored | None
    pressure: Stored | None
    positive: Positive = Positive.DOWN  # Of `depth`
    depth_sign: Stored | None = None  # If profiles differ in that: -1 for each that has heights

    def _pressures(self, block: Block, wet: Array) -> list[Array]:
        """Return the pressures by `source`, and by the other variable if there is one [dbar]."""
        found = [block[self.pressure]] if self.pressure else []
        if self.depth is None:
            return found
        lat = self.position.lat(block, wet)
        lat = np.nan_to_num(np.nan if lat is None else lat, nan=MEAN_LATITUDE)
        depth = self.positive.depths(block[self.depth])
        depth = depth * block[self.depth_sign] if self.depth_sign else depth
        depth = np.where((depth > _HIGHEST_SAMPLE) & (depth < DEEPEST_FLOOR), depth, np.nan)
        by_depth = np.asarray(EOS(75).p_from_z(np.minimum(-depth, 5), lat))
        return [by_depth, *found] if self.source.key == self.depth.key else [*found, by_depth]

    def _faces(self, span: WetSpan, levels: Array, faces: Array) -> Array:
        """Return the interfaces, given those that lie halfway between the samples."""
        return faces

    def is_fixed(self, block: Block) -> bool:
        return False

    def moves(self, block: Block) -> bool:
        return False

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers. That of a sample which is passed over has no thickness."""
        usable = ends.usable
        first, *others = self._pressures(block, usable)
        levels = np.where(np.isnan(first).all(0), others[0], first) if others else first
        samples = Samples.of(levels, usable)
        used = samples.used
        levels = np.where(used, samples.sort(levels), np.nan)
        packed = np.take_along_axis(levels, np.argsort(~used, 0, kind="stable"), 0)
        above = np.concatenate([np.zeros((1, used.shape[1]), np.intp), used.cumsum(0)])
        span = WetSpan.of(used).without_holes()
        faces = span.only_wet(np.take_along_axis(between_levels(packed), above, 0))
        edges = EndConditions.whole(len(span.first))
        faces = self._faces(span, levels, faces)
        disagree = np.zeros(1, bool)
        if self.depth and self.pressure and self.depth.sizes == self.pressure.sizes:
            far_apart = abs(first - others[0]) > _AGREEMENT * first + _SENSOR_OFFSET
            disagree = np.asarray((far_apart & used).any(0))
        return SampledLayers(span, edges, levels, faces, ends.top(edges.draft), samples, disagree)


@dataclass(frozen=True)
class Casts(Sampled):
    """Measurements that have a depth, each taken as a layer."""

    text = "layers from the first sample to the last, at their pressures"

    def _faces(self, span: WetSpan, levels: Array, faces: Array) -> Array:
        return np.clip(faces, span.at_top(levels), span.at_lowest(levels))

    def as_series(self, times: tuple[str, ...]) -> Vertical:
        if self.source.sizes.keys().isdisjoint(times):
            return self
        # Casts whose depths differ have no layers in common.
        return Points(
            self.source, self.position, self.depth, self.pressure, self.positive, self.depth_sign
        )


@dataclass(frozen=True)
class Points(Sampled):
    """Samples of a smooth profile."""

    text = "the water is given at points, and interpolated between them by PCHIP"
    is_at_points = True
