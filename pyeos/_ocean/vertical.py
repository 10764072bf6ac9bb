"""The ways in which files place layers, one class for each."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._core.errors import InputError
from .._files.stored import Stored
from .block import Block
from .layers import (
    DEEPEST_ICE,
    HIGHEST_SURFACE,
    Anchors,
    Heights,
    Layers,
    Masses,
    Pressures,
    Span,
    between_levels,
    downward,
    running_sum,
)
from .water import MEAN_LATITUDE, Position

_LARGEST_MISFIT = 20.0  # Between layers, surface and floor that are all of one column [m]


@dataclass(frozen=True)
class Vertical(ABC):
    """What places a run's layers."""

    text: ClassVar[str]  # How a report describes it
    source: Stored  # The variable that does most to place them
    anchors: Anchors

    @abstractmethod
    def place(self, block: Block, wet: Array) -> Layers:
        """Return the layers of some whole columns."""

    def is_fixed(self, block: Block) -> bool:
        """Return whether the `depth` of its layers is the same at all times."""
        return block.is_fixed(self.source, self.anchors.floor)

    def moves(self, block: Block) -> bool:
        """Return whether a layer may change its place in the column, as an isopycnal one does."""
        return self.source.sizes.keys() == block.plan.grid.sizes.keys() and not self.is_fixed(block)

    @property
    def has_surface(self) -> bool:
        """Whether its heights are from the model's sea level, and not from the moving surface."""
        return self.anchors.surface is not None


@dataclass(frozen=True)
class _Resting(Vertical):
    """Layers of an ocean at rest, which the floor cuts and the free surface lifts."""

    @abstractmethod
    def at_rest(self, block: Block, wet: Array) -> tuple[Array, Array]:
        """Return the depth of each layer's water, and the heights of the interfaces."""

    def place(self, block: Block, wet: Array) -> Layers:
        def resting() -> Heights:
            depth, interfaces = self.at_rest(block, wet)
            span, interfaces = self.anchors.cut(block, wet, interfaces)
            return Heights(span, depth, interfaces)

        layers = block.remember("layers", wet, resting, 9) if self.is_fixed(block) else resting()
        return replace(layers, interfaces=self.anchors.lift(block, layers.span, layers.interfaces))


def _check_order(source: Stored, levels: Array, wet: Array) -> None:
    if ((levels[1:] < levels[:-1]) & wet[1:] & wet[:-1]).any():
        raise InputError(
            f"{source.label} does not increase down each column, so it cannot place layers; sort "
            "the levels, or name another variable"
        )


@dataclass(frozen=True)
class DepthLevels(_Resting):
    """The depth of each level, and nothing of its extent."""

    text = "interfaces lie between the levels; pressure follows from in-situ density"
    midpoints: bool = False

    def at_rest(self, block: Block, wet: Array) -> tuple[Array, Array]:
        depth = downward(block[self.source])
        _check_order(self.source, depth, wet)
        return depth, -between_levels(depth, self.midpoints)


@dataclass(frozen=True)
class Bounds(_Resting):
    """The two bounds of each level, in either order. Or, with no `other`, all n + 1 of them."""

    text = "pressure follows from the depth bounds and in-situ density"
    other: Stored | None = None
    centres: Stored | None = None

    def at_rest(self, block: Block, wet: Array) -> tuple[Array, Array]:
        if self.other is None:
            faces = downward(block[self.source])
        else:
            sides = np.split(downward(np.concatenate([block[self.source], block[self.other]])), 2)
            upper, lower = np.minimum(*sides), np.maximum(*sides)
            if (abs(upper[1:] - lower[:-1]) > 1e-3 * (lower - upper)[1:] + 1e-6 * upper[1:]).any():
                raise InputError(
                    f"{self.source.label} leaves gaps between layers, or they overlap; pass "
                    "--layers depth to put interfaces halfway between the levels"
                )
            faces = np.concatenate(
                [upper[:1], np.where(np.isnan(lower[:-1]), upper[1:], lower[:-1]), lower[-1:]]
            )
        if self.centres is not None:
            centres, slack = downward(block[self.centres]), 1e-6 * abs(faces[1:])
            if (((centres < faces[:-1] - slack) | (centres > faces[1:] + slack)) & wet).any():
                raise InputError(
                    f"{self.source.label} does not enclose the levels {self.centres.name!r}; check "
                    "its units, or pass --layers depth"
                )
        faces = np.maximum(faces, 0)  # Bounds made from levels may start in the air
        return (faces[:-1] + faces[1:]) / 2, -faces


def _ceiling(source: Stored, nominal: Array, span: Span, loaded: bool) -> Array:
    """Return the height at which dry layers end. If they have no thickness, only a load will do."""
    if not span.first.any():
        return np.zeros(len(span.first))
    above = span.at_top(running_sum(nominal))
    if np.isnan(above).any() and not loaded:
        raise _unknown_ceiling(source)
    return -np.nan_to_num(above)


def _unknown_ceiling(source: Stored) -> InputError:
    return InputError(
        f"{source.label} does not say how deep the water starts under a dry top; name "
        "--interface-height or --surface-pressure, or pass --layers depth"
    )


@dataclass(frozen=True)
class RestingThickness(_Resting):
    """The thickness of each layer at rest, times the open fraction of each cell."""

    text = "pressure follows from the resting thickness and in-situ density"
    fraction: Stored | None = None
    loaded: bool = False  # Whether the pressure on each column is known

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(self.source, self.anchors.floor, self.fraction)

    def at_rest(self, block: Block, wet: Array) -> tuple[Array, Array]:
        span, nominal = Span.of(wet), block[self.source]
        top, amount = _ceiling(self.source, nominal, span, self.loaded), nominal
        if self.fraction is not None:
            amount = nominal * block[self.fraction]
            # Ice closes the upper part of a cell; the floor, in a column of one cell, the lower.
            top = top + np.where(span.last > 0, span.at_top(amount - nominal), 0)
        interfaces = top - span.sums(amount, self.source)
        return -(interfaces[:-1] + interfaces[1:]) / 2, interfaces


def _check_top(vertical: Vertical, top: Array) -> None:
    if (top > HIGHEST_SURFACE).any() or (top < -DEEPEST_ICE).any():
        floor = vertical.anchors.floor
        raise InputError(
            f"{vertical.source.label} and the floor {floor and floor.name!r} put the sea surface "
            f"at {np.nanmin(top):.4g} to {np.nanmax(top):.4g} m, which cannot be; check both"
        )


@dataclass(frozen=True)
class Thickness(Vertical):
    """The thickness of each layer as it moves: z*, isopycnal or hybrid."""

    text = "pressure follows from the thickness and in-situ density"
    interfaces: Stored | None = None  # Heights, which anchor the layers better than anything
    loaded: bool = False

    @property
    def has_surface(self) -> bool:
        return any((self.anchors.surface, self.anchors.floor, self.interfaces))

    def place(self, block: Block, wet: Array) -> Layers:
        span, thickness = Span.of(wet), block[self.source]
        sums = span.sums(thickness, self.source)
        total, floor = span.at_floor(sums), self.anchors.bottom(block, span)
        if self.interfaces is not None:
            top = span.at_top(block[self.interfaces])
        elif floor is not None and self.anchors.surface is None:
            _check_top(self, top := floor + total)
        else:
            resting = _ceiling(self.source, thickness, span, self.loaded or floor is not None)
            lifted = self.anchors.top(block, span, resting)
            top = resting if lifted is None else lifted
            if floor is not None:  # The thickness may be that at rest, or the surface less its mean
                misfit = abs(top - floor - total)
                fits = (misfit > 1e-6 * total) & (misfit < _LARGEST_MISFIT) & (top > floor)
                sums *= np.where(fits, (top - floor) / total, 1)
                top = np.where((span.first > 0) & (misfit >= _LARGEST_MISFIT), floor + total, top)
        interfaces = top - sums
        return Heights(span, -(interfaces[:-1] + interfaces[1:]) / 2, interfaces)


@dataclass(frozen=True)
class InterfaceHeights(Vertical):
    """The heights of the n + 1 interfaces, as they move."""

    text = "pressure follows from the heights and in-situ density"

    @property
    def has_surface(self) -> bool:
        return True

    def place(self, block: Block, wet: Array) -> Layers:
        span = Span.of(wet)
        interfaces = -downward(span.only_wet(block[self.source]))
        # Storage may leave a vanished layer a little less than nothing.
        crossed = interfaces[1:] > interfaces[:-1]
        if (
            crossed.any()
            and not (np.diff(interfaces, axis=0) > 2 * self.source.error(interfaces[1:])).any()
        ):
            interfaces = np.where(np.isnan(interfaces), np.nan, np.fmin.accumulate(interfaces))
        return Heights(span, -(interfaces[:-1] + interfaces[1:]) / 2, interfaces)


@dataclass(frozen=True)
class Mass(Vertical):
    """The mass of each layer, times the open fraction of each cell."""

    text = "pressure is g times the mass above; heights follow from enthalpy"
    interfaces: Stored | None = None
    fraction: Stored | None = None
    excess: Stored | None = None  # Of each column's mass, over that of its layers [kg/m2]
    loaded: bool = False

    @property
    def has_surface(self) -> bool:
        return any((self.anchors.surface, self.anchors.floor, self.interfaces))

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(self.source, self.fraction)

    def place(self, block: Block, wet: Array) -> Layers:
        span, nominal = Span.of(wet), block[self.source]
        above = span.sums(nominal * block[self.fraction] if self.fraction else nominal, self.source)
        depth = (above[:-1] + above[1:]) / 2000
        if self.excess is not None:
            excess, total = block.row(self.excess), span.at_floor(above)
            is_floor = np.arange(len(above))[:, None] == span.last + 1
            above = (
                above * (1 + excess / total) if self.anchors.stretch else above + is_floor * excess
            )
        if self.interfaces is not None:
            heights = block[self.interfaces]
            return Masses(span, depth, above, span.at_top(heights), span.at_floor(heights))
        if span.first.any() and not self.loaded and (span.at_top(running_sum(nominal)) != 0).any():
            raise _unknown_ceiling(self.source)
        top, floor = self.anchors.top(block, span), self.anchors.bottom(block, span)
        if top is None and floor is not None:
            _check_top(self, floor + span.at_floor(above) / 1070)  # Denser than any column
        return Masses(span, depth, above, top, floor if top is None else None)


@dataclass(frozen=True)
class PressureLevels(Vertical):
    """The sea pressure of each level, with or without its two bounds."""

    text = "interfaces lie between the levels' pressures; heights follow from enthalpy"
    bounds: tuple[Stored, ...] = ()

    def centres(self, block: Block, wet: Array) -> Array:
        """Return the pressure of each level [dbar]."""
        return block[self.source]

    def place(self, block: Block, wet: Array) -> Layers:
        centres = self.centres(block, wet)
        wet = wet & ~np.isnan(centres)
        _check_order(self.source, centres, wet)
        if self.bounds:
            sides = [block[side] for side in self.bounds]
            faces = np.maximum(np.concatenate([np.minimum(*sides)[:1], np.maximum(*sides)]), 0)
        else:
            # Each column's own levels end where its water does, unless all columns share them.
            levels = np.where(wet, centres, np.nan) if centres.shape[1] > 1 else centres
            faces = between_levels(levels, midpoints=False)
        span = Span.of(wet)
        return Pressures(span, centres, span.only_wet(faces), self.anchors.top(block, span))


@dataclass(frozen=True)
class Points(PressureLevels):
    """Samples of a smooth profile, on pressure; or, given a position, on depth."""

    text = "the water is given at points, and interpolated between them by PCHIP"
    position: Position | None = None

    def centres(self, block: Block, wet: Array) -> Array:
        if self.position is None:
            return block[self.source]
        lat = self.position.lat(block, wet)
        lat = np.nan_to_num(np.nan if lat is None else lat, nan=MEAN_LATITUDE)
        return np.asarray(EOS(75).p_from_z(np.minimum(-downward(block[self.source]), 5), lat))

    def moves(self, block: Block) -> bool:
        return False
