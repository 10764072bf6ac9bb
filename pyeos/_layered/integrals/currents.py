"""Geostrophic velocity, from the slope of geopotential or of dynamic height on pressure surfaces.

The problem
-----------
With psi for either of them, f u = -d(psi)/dy and f v = d(psi)/dx. But a grid's lines may run at any
angle, with uneven spacing, and a neighbour may be land, or may not reach the pressure surface.

The method
----------
Along each of the two grid lines through a cell, a centred difference gives the slope of psi. The
same difference of the cells' positions gives the line's direction. Each slope is the gradient's
component in that direction, so the two give a pair of linear equations for the gradient. Their
solution is a weighted sum of the differences to the four neighbours, with weights that are the same
at all levels and times. Where a line has a value on only one side, it takes that side's difference
alone, and the weights are worked out anew for that cell.

The result is NaN where a line has a value on neither side, where it bends sharply, where the two
lines are nearly parallel, and near the equator.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block, BlockPlan
from ..._blocks.grid import Grid
from ..._blocks.neighbours import NO_CELL, Box
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from ..._ocean.columns.state import Ocean, State
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.metrics import EQUATORIAL_BAND, Metrics, Plane
from ..._ocean.water.sphere import MAX_STEP_RATIO, MIN_COSINE_OF_BEND, length
from .integrals import Integrals, ReferencePressure

_MIN_SINE = 0.5  # Grid lines must cross at an angle with a larger sine.
_MIN_STEP = 1e-6  # Cells that are nearer than this are at one place, such as a pole [m].
_AXIS_OF_COMPONENT = {"u_geostrophic": "x", "v_geostrophic": "y"}
_ANY_WET_CELLS = np.zeros(0, bool)  # A stencil is the same whichever cells are wet.


class _Stencil(NamedTuple):
    """The four neighbours of each cell of a block's map. The last axis is that of the cells."""

    neighbours: Array  # Their places among the cells of the block and of those beyond it
    steps: Array  # The two components of the step to each, or NaN if it is not to be used [m]
    coriolis: Array  # [1/s]
    weights: Array  # For u and for v, the weight of the difference to each, if all have values


@dataclass(frozen=True)
class Currents:
    """What must be known of a map to find the geostrophic velocity on it."""

    metrics: Metrics
    evidence: Assumption
    is_absolute: bool  # If not, the flow is relative to that at the reference pressure

    @classmethod
    def of(cls, run: Run, ocean: Ocean, *, is_absolute: bool) -> "Currents":
        """Return the description of a regular or a curvilinear grid. Refuse any other grid."""
        metrics = run.find_metrics()
        if is_absolute and not ocean.has_surface:
            raise InputError(
                f"{run.grid.label} has no height of the sea surface, which absolute velocity "
                "needs; name a --surface-height, or give a --p-ref at which the water is at rest"
            )
        text = f"one-sided beside land; NaN within {EQUATORIAL_BAND:g} degrees of the equator"
        if is_absolute:
            text += ", and under any ice shelf whose weight is not in the files"
        return cls(metrics, Assumption("velocity", text, "geostrophy"), is_absolute)

    def with_margins(self, grid: Grid) -> Grid:
        """Return a grid whose blocks include the neighbours that the differences need."""
        neighbours = self.metrics.neighbours
        return replace(grid, margins=neighbours.line_dims, linked=neighbours.dims)

    def comment(self, p_ref: ReferencePressure) -> str:
        """Return what the attributes say that the velocity is relative to."""
        if self.is_absolute:
            return "Absolute, from the slope of geopotential"
        return f"Relative to the flow at {p_ref:g} dbar"

    def attributes(self, name: str, usual: dict[str, str]) -> dict[str, str]:
        """Return the attributes of a variable of velocity on this grid."""
        if name not in _AXIS_OF_COMPONENT or not isinstance(self.metrics.surface, Plane):
            return usual
        # CF has no standard name for a geostrophic velocity along x or y.
        attrs = {key: text for key, text in usual.items() if key != "standard_name"}
        return attrs | {"long_name": f"geostrophic velocity along {_AXIS_OF_COMPONENT[name]}"}

    def streamfunction(self, columns: Integrals, levels: Array) -> Array:
        """Return what the flow on some pressure surfaces is the slope of [m2/s2]."""
        if self.is_absolute:
            return _unless_load_is_assumed(columns.state, columns.geopotential_at(levels))
        # The flow follows from the whole density field, whatever the baseline or the range.
        if columns.baseline or columns.depth_range:
            columns = type(columns)(columns.state, columns.p_ref)
        return columns.anomaly_at("dynamic_height", levels)

    def variables(self, block: Block, streamfunctions: Sequence[Array]) -> dict[str, Array]:
        """Return each variable of velocity by its name. Each array is (levels, columns).

        The streamfunction of the block comes first, and then that of any block beyond it.
        """
        stencil = block.cached(
            "stencil", _ANY_WET_CELLS, lambda: self._stencil(block), static=True, is_costly=False
        )
        maps = self._joined(block, streamfunctions)
        results = np.empty((3, len(maps), len(stencil.coriolis)))
        for k, psi in enumerate(maps):
            _fill_velocity(stencil, psi, *results[:, k])

        axes = self._axes_of_map(block)
        shape = [len(streamfunctions[0]), *block.plan.across]
        others = [size for axis, size in enumerate(shape) if axis not in axes]
        results = results.reshape(3, *others, *(shape[axis] for axis in axes))
        results = np.moveaxis(results, range(-len(axes), 0), [1 + axis for axis in axes])
        names = *_AXIS_OF_COMPONENT, "one_sided_differences"
        return dict(zip(names, results.reshape(3, shape[0], -1), strict=True))

    def _axes_of_map(self, block: Block) -> list[int]:
        """Return the axes of the map, in an array of levels and a block's other dimensions."""
        return [1 + list(block.plan.grid.across).index(x) for x in self.metrics.neighbours.dims]

    def _joined(self, block: Block, arrays: Sequence[Array]) -> Array:
        """Return (levels, columns) of a block and of any beyond it, as rows that each hold a map.

        A row has the block's cells, then those beyond it, and last a NaN, which NO_CELL picks.
        """
        axes, parts, (own, *beyond) = self._axes_of_map(block), [], arrays
        if beyond:
            widths = [prod(box.across) for box in block.plan.beyond]
            beyond = np.split(beyond[0], np.cumsum(widths[:-1], dtype=int), axis=-1)
        for plan, values in zip((block.plan, *block.plan.beyond), (own, *beyond), strict=True):
            values = values.reshape(-1, *plan.across)
            cell_count = prod(values.shape[axis] for axis in axes)
            parts.append(np.moveaxis(values, axes, range(-len(axes), 0)).reshape(-1, cell_count))
        return np.concatenate([*parts, np.full((len(parts[0]), 1), np.nan)], axis=1)

    def _stencil(self, block: Block) -> _Stencil:
        metrics, blocks = self.metrics, [block, block.beyond] if block.beyond else [block]

        def box_of(plan: BlockPlan) -> Box:
            return tuple(plan.spans[dim] for dim in metrics.neighbours.dims)

        def read(variable: Stored) -> Array:
            return np.asarray(self._joined(block, [part.row(variable) for part in blocks])[0])

        neighbours = metrics.neighbours.among(box_of(block.plan), map(box_of, block.plan.beyond))
        steps = metrics.surface.steps(read, neighbours)
        steps[:, neighbours == NO_CELL] = np.nan
        # A step that is much longer than the other on its line crosses a gap in the grid.
        lengths = length(steps)
        lengths[~(lengths > _MIN_STEP)] = np.nan
        steps[:, np.isnan(lengths) | (lengths > MAX_STEP_RATIO * lengths[[1, 0, 3, 2]])] = np.nan
        coriolis = metrics.rotation.coriolis(read)[: neighbours.shape[1]]
        return _Stencil(neighbours, steps, coriolis, _weights(steps, coriolis))


def _unless_load_is_assumed(state: State, geopotential: Array) -> Array:
    """Return geopotential, with NaN under an ice shelf that is only taken to float.

    Its weight is then that of the top layer's water, and may be off by 0.1 dbar. That is as much as
    the whole signal of a strong current.
    """
    is_under_ice = state.layers.conditions.draft > 0
    if not is_under_ice.any():
        return geopotential
    is_assumed = is_under_ice & (state.load != state.ends.load_under(state.top_by_layers))
    return np.where(is_assumed, np.nan, geopotential)


def _weights(steps: Array, coriolis: Array, is_used: Array | None = None) -> Array:
    """Return the weights of the four differences in u and in v, as (2, 4, cells) [s/m].

    Without `is_used`, all four neighbours are used. Otherwise the rest must have steps of 0.
    """
    a, b = length(steps[:, 0::2]), length(steps[:, 1::2])
    back, forward = steps[:, 0::2], steps[:, 1::2]
    # These weights keep the difference of second order where the spacing changes.
    of_back, of_forward = -b / (a * (a + b)), a / (b * (a + b))
    is_straight = -(back * forward).sum(axis=0) > MIN_COSINE_OF_BEND * a * b
    of_back[~is_straight] = np.nan
    if is_used is not None:
        has_back, has_forward = is_used[0::2], is_used[1::2]
        of_back = np.where(has_back, np.where(has_forward, of_back, -1 / a), 0)
        of_forward = np.where(has_forward, np.where(has_back, of_forward, 1 / b), 0)

    # Cramer's rule solves for the gradient. The determinant is the sine between the lines.
    (first_x, second_x), (first_y, second_y) = of_back * back + of_forward * forward
    sine = first_x * second_y - second_x * first_y
    factor = np.where(abs(sine) > _MIN_SINE, 1 / (sine * coriolis), np.nan)
    of_slopes = factor * np.array([[second_x, -first_x], [second_y, -first_y]])
    weights = np.empty(steps.shape)
    weights[:, 0::2], weights[:, 1::2] = of_slopes * of_back, of_slopes * of_forward
    return weights


def _weighted_sum(weights: Array, differences: Array) -> Array:
    """Return the sum of four products, in an order that does not depend on the arrays' shape."""
    terms = weights * differences
    return np.asarray((terms[0] + terms[1]) + (terms[2] + terms[3]))


def _fill_velocity(stencil: _Stencil, psi: Array, u: Array, v: Array, one_sided: Array) -> None:
    """Fill the two components on one map, and the number of their one-sided differences."""
    own = psi[: len(u)]
    differences = psi[stencil.neighbours]
    differences -= own
    u[:], v[:] = (_weighted_sum(weights, differences) for weights in stencil.weights)
    one_sided[:] = 0

    cells = np.flatnonzero(np.isnan(u) & ~np.isnan(own + stencil.coriolis))
    steps, differences = stencil.steps[..., cells], differences[:, cells]
    is_used = ~np.isnan(differences + steps[0])
    weights = _weights(np.where(is_used, steps, 0), stencil.coriolis[cells], is_used)
    u[cells], v[cells] = (_weighted_sum(x, np.where(is_used, differences, 0)) for x in weights)
    one_sided[cells] = (~is_used).sum(axis=0)
    one_sided[np.isnan(u)] = np.nan
