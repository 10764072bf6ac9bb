"""Terrain-following coordinates, by the ocean's formulas in appendix D of the CF conventions.

A formula gives the height of each level from the floor, the surface and a few terms, whose names
here are CF's. If the files have the terms of the interfaces too, the same formula places those.
Otherwise the interfaces lie halfway between the levels.

Under an ice shelf the formula is applied between the shelf's base and the floor. The levels should
span the whole column, so levels that start far down are refused, and a column whose levels end far
above the floor lacks its bottom.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.block import Block
from ..._blocks.parts import variables
from ..._core import Array, InputError
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored
from .ends import ColumnEnds
from .layers import Heights, Layers, WetSpan, midway, starts_far_down
from .vertical import Vertical

# Pairs of a term's name, in lower case, and its variable. The first is s or sigma; eta and depth
# are not among them.
Terms = tuple[tuple[str, Stored], ...]
# A formula gives a height from the surface's height eta, the floor's depth, and other terms [m].
Formula = Callable[..., Array]

_SIGMA_ROUNDING = 1e-3  # The error of s or sigma, of which float16 and packed files keep no more
_FLOAT32_SLACK = 1e-5  # The share of the depth by which terms in float32 may move a level
_FLOAT64_SLACK = 1e-9  # The round-off of a height, for a column of no thickness [m]
_LARGEST_TIDE = 20.0  # It bounds eta, and so the error that the rounding of eta causes [m].
_MAX_USES_OF_A_TERM = 4  # A term's rounding enters a formula up to this many times.
# This stands in for a stretching of 0, at which the formula is 0/0 and tends to even spacing.
_TINY_STRETCHING = 1e-9
# If a first or last level is more spacings than this from its end, other levels lie beyond it.
_MAX_SPACINGS_FROM_END = 1.05
_MAX_SPACINGS_FROM_FLOOR_IN_Z = 2  # The limit is wider for a last level at a fixed depth.


def _sigma(eta: Array, depth: Array, sigma: Array) -> Array:
    """Return the heights of levels at the fraction -sigma of the way down to the floor."""
    return np.asarray(eta + sigma * (depth + eta))


def _s(eta: Array, depth: Array, s: Array, a: Array, b: Array, depth_c: Array) -> Array:
    """Return the heights of Song and Haidvogel (1994).

    Where the floor is deeper than depth_c, a crowds the levels at the surface, and b at the floor.
    """
    a = np.where(a == 0, _TINY_STRETCHING, a)
    near_floor = np.tanh(a * (s + 0.5)) / (2 * np.tanh(a / 2)) - 0.5
    c = (1 - b) * np.sinh(a * s) / np.sinh(a) + b * near_floor
    return np.asarray(eta * (1 + s) + depth_c * s + (depth - depth_c) * c)


def _g1(eta: Array, depth: Array, s: Array, c: Array, depth_c: Array) -> Array:
    """Return the heights of ROMS's Vtransform 1.

    Both s and its stretching c go from 0 at the surface to -1 at the floor.
    """
    resting = depth_c * s + (depth - depth_c) * c
    return np.asarray(resting + eta * (1 + resting / depth))


def _g2(eta: Array, depth: Array, s: Array, c: Array, depth_c: Array) -> Array:
    """Return the heights of ROMS's Vtransform 2, which has the same terms as Vtransform 1."""
    return np.asarray(eta + (eta + depth) * (depth_c * s + depth * c) / (depth_c + depth))


def _sigma_z(
    eta: Array, depth: Array, sigma: Array, depth_c: Array, zlev: Array, nsigma: Array | None = None
) -> Array:
    """Return the heights of nsigma sigma levels down to depth_c, and of fixed levels at zlev."""
    # Since CF 1.9 each level has one of sigma and zlev, and the other is missing.
    is_sigma = ~np.isnan(sigma)
    if nsigma is not None and not np.isnan(sigma + zlev).all():
        is_sigma = np.arange(len(sigma))[:, None] < nsigma
    return np.where(is_sigma, eta + sigma * (np.minimum(depth_c, depth) + eta), -abs(zlev))


def _double_sigma(
    eta: Array, depth: Array, sigma: Array, z1: Array, z2: Array, a: Array, href: Array, k_c: Array
) -> Array:
    """Return the heights of two stacks of sigma levels, of which the upper has k_c levels.

    The stacks meet at a depth f, which lies between z1 and z2.
    """
    f = (z1 + z2) / 2 + (z1 - z2) / 2 * np.tanh(2 * a / (z1 - z2) * (depth - href))
    is_upper = np.arange(1, len(sigma) + 1)[:, None] <= k_c
    return -abs(np.where(is_upper, sigma * f, f + (sigma - 1) * (depth - f)))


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
    """Levels whose heights are a formula of the floor and the surface. `variable` is the floor."""

    text = "heights are those of the terrain-following formula; pressure follows from density"
    formula: str  # A key of FORMULAS
    level_terms: Terms
    interface_terms: Terms | None = None  # None if the files lack them
    eta: Stored | None = None  # The formula's term for the surface
    draft: Stored | None = None  # The resting draft of an ice shelf, of either sign [m]
    from_surface: bool = False  # Whether `depth` is counted from the free surface

    def _height(self, block: Block, terms: Terms, eta: Array | float) -> Array:
        """Return the formula's heights, for a surface `eta` above its resting height [m]."""
        resting_top = -abs(block[self.draft]) if self.draft else 0.0
        water_depth = block[self.variable] + resting_top
        values = {name: block[term] for name, term in terms}
        return np.asarray(resting_top + FORMULAS[self.formula](eta, water_depth, **values))

    def depth(self, block: Block) -> Array:
        """Return the depth of each cell's centre below sea level, or below the surface [m]."""
        eta = block[self.eta] if self.eta else 0.0
        origin = eta if self.from_surface else 0
        return np.asarray(origin - self._height(block, self.level_terms, eta))

    @property
    def precision(self) -> Precision:
        """How far the rounding of the stored terms may have moved `depth`."""
        terms = variables(self.variable, self.level_terms, self.draft)
        relative = sum(term.precision.relative for term in terms)
        of_eta = self.eta.precision if self.eta else Precision(relative=0)
        absolute = _LARGEST_TIDE * (of_eta.relative + relative) + of_eta.absolute
        return Precision(
            _MAX_USES_OF_A_TERM * relative, absolute + self.variable.precision.absolute
        )

    @property
    def fills_columns(self) -> bool:
        """Whether every level is above the floor in every column."""
        return self.formula != "ocean_sigma_z_coordinate"

    def is_fixed(self, block: Block) -> bool:
        return block.is_fixed(*variables(self.variable, self.level_terms, self.draft))

    @property
    def _sigma_variable(self) -> Stored:
        """The levels' s or sigma, whose magnitude is their fraction of the way down."""
        _, variable = self.level_terms[0]
        return variable

    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers, whose interfaces are the formula's, or lie halfway between levels."""
        span, floor_depth = ends.span, block.row(self.variable)
        conditions = ends.stated_conditions(span)
        assert ends.floor is not None
        top = ends.top(conditions.draft)
        top = np.where(top < ends.floor, ends.floor, top)  # A tidal flat has fallen dry.
        eta = top + conditions.draft
        centres = block.full(self._height(block, self.level_terms, eta))
        resting_depth = -self._height(block, self.level_terms, eta=0.0)
        if not self.fills_columns or np.isnan(resting_depth[-1]).any():
            # A column ends early if its lower levels are below the floor, or lack their terms.
            last = WetSpan.of(ends.has_water | (resting_depth < floor_depth)).last
            last = np.where(last < 0, len(centres) - 1, last)
            span = span.between(np.zeros_like(span.first), np.where(span.is_sea, last, -1))
        if self.interface_terms is not None:
            interfaces = self._interfaces_by_formula(
                block, self.interface_terms, span, centres, eta
            )
        else:
            sigma = abs(block[self._sigma_variable])
            interfaces = self._interfaces_halfway(span, sigma, centres, top, floor=-floor_depth)

        slack = _SIGMA_ROUNDING * (top - ends.floor)
        if (starts_below_surface := (interfaces[0] < top - slack) & (slack > 0)).any():
            if len(centres) == 1:
                raise InputError(f"{self._sigma_variable.label} has only one level; give them all")
            share = ((top - interfaces[0]) / (top - ends.floor))[starts_below_surface][0]
            raise starts_far_down(self._sigma_variable, f"{share:.1%} of the way")
        interfaces = span.only_wet(interfaces)
        if (is_dry := top <= ends.floor).any():  # All the layers of a dry flat lie on its floor.
            is_missing = np.isnan(interfaces[:, is_dry])
            interfaces[:, is_dry] = np.where(is_missing, np.nan, -floor_depth[is_dry])
        lacks_bottom = span.at_floor(interfaces) > ends.floor + slack + _FLOAT64_SLACK
        conditions = ends.with_floating_ice(replace(conditions, lacks_bottom=lacks_bottom), top)
        return Heights(span, conditions, resting_depth, interfaces)

    def _interfaces_by_formula(
        self, block: Block, terms: Terms, span: WetSpan, centres: Array, eta: Array
    ) -> Array:
        """Return the heights of the interfaces by their terms. They must enclose the `centres`."""
        floor_depth = block.row(self.variable)
        shape = len(centres) + 1, len(floor_depth)
        interfaces = np.broadcast_to(self._height(block, terms, eta), shape)
        slack = _FLOAT32_SLACK * abs(floor_depth)
        is_outside = (centres > interfaces[:-1] + slack) | (centres < interfaces[1:] - slack)
        if (is_outside & span.wet).any():
            _, sigma = terms[0]
            raise InputError(
                f"{sigma.label} gives interfaces that do not enclose their levels; "
                "check the terms of the vertical coordinate"
            )
        return interfaces if self.fills_columns else _ended_at_floor(span, interfaces, -floor_depth)

    def _interfaces_halfway(
        self, span: WetSpan, sigma: Array, centres: Array, top: Array, floor: Array
    ) -> Array:
        """Return the heights of interfaces that lie halfway between the levels' `centres` [m].

        `sigma` is each level's fraction of the way down. The outer interfaces are at the heights
        `top` and `floor`, unless the levels stop far short of them.
        """
        inner = midway(centres)
        interfaces = np.concatenate([top[None], inner, floor[None]])
        # The sigma of two stacks is not a fraction of the way down the whole column.
        if self.formula == "ocean_double_sigma_coordinate":
            return np.asarray(np.maximum(interfaces, floor))
        if len(centres) == 1:
            # A single level stands for a whole column only if it is in the middle.
            is_in_middle = abs(sigma[0] - 0.5) < _SIGMA_ROUNDING
            return np.where(is_in_middle, interfaces, centres)
        # With all the levels, the first or last is nearer to its end than to the next level.
        if self.fills_columns:
            lacks_top = sigma[0] > _MAX_SPACINGS_FROM_END * (sigma[1] - sigma[0])
            interfaces[0] = np.where(lacks_top, 2 * centres[0] - inner[0], top)
            lacks_bottom = 1 - sigma[-1] > _MAX_SPACINGS_FROM_END * (sigma[-1] - sigma[-2])
        else:
            spacing = centres[-2] - centres[-1]
            lacks_bottom = floor < centres[-1] - _MAX_SPACINGS_FROM_FLOOR_IN_Z * spacing
        interfaces[-1] = np.where(lacks_bottom, 2 * centres[-1] - inner[-1], floor)
        return _ended_at_floor(span, interfaces, floor)


def _ended_at_floor(span: WetSpan, interfaces: Array, floor: Array) -> Array:
    """Return interfaces that the floor cuts, and that reach it in columns which end early [m]."""
    interfaces = np.maximum(interfaces, floor)
    short_columns = np.flatnonzero(span.is_sea & (span.last < len(interfaces) - 2))
    interfaces[span.last[short_columns] + 1, short_columns] = floor[short_columns]
    return interfaces
