"""Terrain-following coordinates: the ocean's formulas of CF, appendix D."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._blocks.parts import variables
from ..._core import Array, InputError
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from .ends import ColumnEnds
from .layers import Heights, Layers, WetSpan, starts_far_down
from .vertical import Vertical

Terms = tuple[tuple[str, Stored], ...]  # By CF's names, in lower case; without eta and depth
Formula = Callable[..., Array]  # Of eta, depth and the other terms; gives height

_ROUNDING = 1e-3  # Of s or sigma: float16 and packed files keep no more
_FLOAT32_SLACK = 1e-5  # The part of the depth by which stored terms may move a level
_LARGEST_TIDE = 20.0  # [m]
_END_GAP = 1.05  # A level this many spacings from its end of the column has others beyond it


# Each formula gives a height, from the surface's height eta and the floor's depth [m].


def _sigma(eta: Array, depth: Array, sigma: Array) -> Array:
    """Levels at the fraction -sigma of the way from the surface to the floor."""
    return np.asarray(eta + sigma * (depth + eta))


def _s(eta: Array, depth: Array, s: Array, a: Array, b: Array, depth_c: Array) -> Array:
    """Song and Haidvogel (1994): a refines the surface, b the floor, below the depth depth_c."""
    a = np.where(a == 0, 1e-9, a)  # The limit is even spacing
    near_floor = np.tanh(a * (s + 0.5)) / (2 * np.tanh(a / 2)) - 0.5
    c = (1 - b) * np.sinh(a * s) / np.sinh(a) + b * near_floor
    return np.asarray(eta * (1 + s) + depth_c * s + (depth - depth_c) * c)


def _g1(eta: Array, depth: Array, s: Array, c: Array, depth_c: Array) -> Array:
    """ROMS's Vtransform 1. s and its stretching c go from 0 at the surface to -1 at the floor."""
    resting = depth_c * s + (depth - depth_c) * c
    return np.asarray(resting + eta * (1 + resting / depth))


def _g2(eta: Array, depth: Array, s: Array, c: Array, depth_c: Array) -> Array:
    """ROMS's Vtransform 2, with the same terms."""
    return np.asarray(eta + (eta + depth) * (depth_c * s + depth * c) / (depth_c + depth))


def _sigma_z(
    eta: Array, depth: Array, sigma: Array, depth_c: Array, zlev: Array, nsigma: Array | None = None
) -> Array:
    """Sigma levels down to depth_c, of which there are nsigma, above fixed levels at zlev."""
    # Since CF 1.9 each level has one of sigma and zlev, and the other is missing.
    upper = ~np.isnan(sigma)
    if nsigma is not None and not np.isnan(sigma + zlev).all():
        upper = np.arange(len(sigma))[:, None] < nsigma
    return np.where(upper, eta + sigma * (np.minimum(depth_c, depth) + eta), -abs(zlev))


def _double_sigma(
    eta: Array, depth: Array, sigma: Array, z1: Array, z2: Array, a: Array, href: Array, k_c: Array
) -> Array:
    """Two stacks of sigma levels, k_c in the upper, which meet at a depth f between z1 and z2."""
    f = (z1 + z2) / 2 + (z1 - z2) / 2 * np.tanh(2 * a / (z1 - z2) * (depth - href))
    upper = np.arange(1, len(sigma) + 1)[:, None] <= k_c
    return -abs(np.where(upper, sigma * f, f + (sigma - 1) * (depth - f)))


FORMULAS: dict[str, Formula] = {
    "ocean_sigma_coordinate": _sigma,
    "ocean_s_coordinate": _s,
    "ocean_s_coordinate_g1": _g1,
    "ocean_s_coordinate_g2": _g2,
    "ocean_sigma_z_coordinate": _sigma_z,
    "ocean_double_sigma_coordinate": _double_sigma,
}


@dataclass(frozen=True)
class TerrainFollowing(Vertical):
    """Levels whose heights are a formula of the floor and the surface. `source` is the floor."""

    text = "heights are those of the terrain-following formula; pressure follows from density"
    formula: str
    centres: Terms
    faces: Terms | None = None  # Without them, interfaces lie halfway between the levels
    eta: Stored | None = None  # The formula's term for the surface
    draft: Stored | None = None  # Of an ice shelf, of either sign [m]
    from_surface: bool = False  # Whether `depth` is counted from the free surface

    def _height(self, block: Block, terms: Terms, eta: Array | float) -> Array:
        base = -abs(block[self.draft]) if self.draft else 0.0
        given = {name: block[term] for name, term in terms}
        return np.asarray(base + FORMULAS[self.formula](eta, block[self.source] + base, **given))

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre below sea level [m]."""
        eta = block[self.eta] if self.eta else 0.0
        origin = eta if self.from_surface else 0
        return np.asarray(origin - self._height(block, self.centres, eta))

    @property
    def precision(self) -> Precision:
        """How far storage may have moved that depth."""
        terms = variables(self.source, self.centres, self.draft)
        relative = sum(term.precision.relative for term in terms)
        eta = self.eta.precision if self.eta else Precision(0)
        absolute = _LARGEST_TIDE * (eta.relative + relative) + eta.absolute
        # A term enters a formula up to four times.
        return Precision(4 * relative, absolute + self.source.precision.absolute)

    @property
    def fills_columns(self) -> bool:
        """Whether each of its levels is above the floor."""
        return self.formula != "ocean_sigma_z_coordinate"

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(*variables(self.source, self.centres, self.draft))

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        span, floor = ends.span, block.row(self.source)
        edges = ends.open_sea(span)
        assert ends.floor is not None
        top = ends.top(edges.draft)
        top = np.where(top < ends.floor, ends.floor, top)
        eta = top + edges.draft
        centres = block.full(self._height(block, self.centres, eta))
        depth = -self._height(block, self.centres, 0.0)
        if not self.fills_columns or np.isnan(depth[-1]).any():
            # A column may have fewer levels than others: those below its floor, or without terms.
            last = WetSpan.of(ends.has_water | (depth < floor)).last
            last = np.where(last < 0, len(centres) - 1, last)
            span = span.between(0 * span.first, np.where(span.is_sea, last, -1))
        slack = _ROUNDING * (top - ends.floor)
        if self.faces is not None:
            shape = len(centres) + 1, len(floor)
            interfaces = np.broadcast_to(self._height(block, self.faces, eta), shape)
            close = _FLOAT32_SLACK * abs(floor)
            outside = (centres > interfaces[:-1] + close) | (centres < interfaces[1:] - close)
            if (outside & span.wet).any():
                raise InputError(
                    f"{self.faces[0][1].label} gives interfaces that do not enclose their levels; "
                    "check the terms of the vertical coordinate"
                )
        else:
            interfaces = self._halfway(span, abs(block[self.centres[0][1]]), centres, top, -floor)
        if (short := (interfaces[0] < top - slack) & (slack > 0)).any():
            part = ((top - interfaces[0]) / (top - ends.floor))[short][0]
            if len(centres) == 1:
                raise InputError(f"{self.centres[0][1].label} has only one level; give them all")
            raise starts_far_down(self.centres[0][1], f"{part:.1%} of the way")
        interfaces = span.only_wet(interfaces)
        if (dry := top <= ends.floor).any():
            interfaces[:, dry] = np.where(np.isnan(interfaces[:, dry]), np.nan, -floor[dry])
        edges = replace(edges, lacks_bottom=span.at_floor(interfaces) > ends.floor + slack + 1e-9)
        return Heights(span, ends.with_floating_ice(edges, top), depth, interfaces)

    def _halfway(self, span: WetSpan, s: Array, centres: Array, top: Array, floor: Array) -> Array:
        """Return interfaces between levels that are at the fractions `s` of the way down."""
        middle = (centres[:-1] + centres[1:]) / 2
        interfaces = np.concatenate([top[None], middle, floor[None]])
        if self.formula == "ocean_double_sigma_coordinate":
            return np.asarray(np.maximum(interfaces, floor))
        if len(centres) == 1:  # One level stands for a whole column only in its middle
            whole = abs(s[0] - 0.5) < _ROUNDING
            return np.where(whole, interfaces, centres)
        # A first or last level is nearer to its end of the column than to the next level.
        if self.fills_columns:
            lacks_top = s[0] > _END_GAP * (s[1] - s[0])
            interfaces[0] = np.where(lacks_top, 2 * centres[0] - middle[0], top)
            lacks_bottom = 1 - s[-1] > _END_GAP * (s[-1] - s[-2])
        else:
            lacks_bottom = floor < centres[-1] - 2 * (centres[-2] - centres[-1])
        interfaces[-1] = np.where(lacks_bottom, 2 * centres[-1] - middle[-1], floor)
        ends = np.flatnonzero(span.is_sea & (span.last < len(centres) - 1))
        interfaces[span.last[ends] + 1, ends] = floor[ends]
        return np.asarray(np.maximum(interfaces, floor))
