"""A run's own first or mean state, against which steric change is measured.

Layers that keep their places are compared cell by cell. Layers that move, such as isopycnals, are
compared at the same fraction of the column, and profiles at the same pressures.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import gsw
import numpy as np

from .._core import Array
from .._ocean.block import Block
from .._ocean.blockwise import Cuts
from .._ocean.reading import read_state
from .._ocean.sampled import Points
from .._ocean.state import Ocean, State

# Profiles that each have their own pressures are averaged at these [dbar].
_MEAN_PRESSURES = np.r_[0:100:2, 100:2000:10, 2000:12001:50].astype(float)
# A profile is continued to the next of them with this weight, to count if no other reaches it.
_TAIL_WEIGHT = 1e-9


class ReferenceWater(NamedTuple):
    """The reference in some columns. NaN is where it has no water, or a gap."""

    sa: Array
    ct: Array
    weight: Array
    p: Array | None  # Of a profile, if its pressures are not those of the state


class Baseline(NamedTuple):
    """Sums over time for one footprint, each (levels, columns of one time)."""

    weight: Array
    sa: Array  # Times the weight
    ct: Array
    p: Array | None = None

    def plus(self, other: "Baseline") -> "Baseline":
        """Return the sums over the times of both."""
        p = None if self.p is None or other.p is None else self.p + other.p
        return Baseline(self.weight + other.weight, self.sa + other.sa, self.ct + other.ct, p)

    def on(self, piece: Block) -> ReferenceWater:
        """Return the reference for each column of a piece."""
        at = _column_numbers(piece)
        weight = self.weight[:, at]
        p = None if self.p is None else self.p[:, at] / weight
        return ReferenceWater(self.sa[:, at] / weight, self.ct[:, at] / weight, weight, p)


def _column_numbers(piece: Block) -> Array:
    """Return the number of each column among those of one time."""
    shape = _one_time(piece)
    numbers = np.broadcast_to(np.arange(prod(shape)).reshape(shape), piece.plan.across)
    return np.asarray(numbers.flat[piece.columns])


def _one_time(block: Block) -> list[int]:
    grid = block.plan.grid
    return [
        1 if d in grid.times else n for d, n in zip(grid.across, block.plan.across, strict=True)
    ]


def column_fractions(state: State) -> Array:
    """Return each layer's part of its column. A dry layer has none."""
    sizes = np.nan_to_num(state.layers.sizes)
    return np.asarray(np.nan_to_num(sizes / sizes.sum(0)))


@dataclass(frozen=True)
class BaselineJob:
    """The job that sums a block over its times. A layer that moves is weighted by its size."""

    ocean: Ocean
    first: bool  # Whether only the first time counts
    earliest: int = 0  # The index of that time

    def cuts(self, cuts: Cuts, times: tuple[str, ...]) -> Cuts:
        """Return the cuts of the blocks that it needs."""
        first = [slice(self.earliest, self.earliest + 1)]
        return {dim: first if self.first and dim in times else cuts[dim] for dim in cuts}

    def __call__(self, block: Block) -> Baseline:
        vertical = self.ocean.vertical
        if isinstance(vertical, Points) and not block.is_fixed(vertical.source):
            return self._first_profiles(block) if self.first else self._mean_profiles(block)
        terms = np.empty((3, *block.shape))
        for piece in block.pieces():
            state = read_state(self.ocean, piece)
            weight, unknown = state.span.wet * 1.0, state.gaps
            if isinstance(vertical, Points):
                weight, unknown = ~np.isnan(state.layers.depth) * 1.0, None
            elif vertical.moves(piece):
                weight, unknown = column_fractions(state), piece.full(state.incomplete)
            terms[0][:, piece.columns] = weight if unknown is None else np.maximum(weight, unknown)
            for term, values in zip(terms[1:], (state.sa, state.ct), strict=True):
                values = np.where(weight > 0, weight * values, 0)
                term[:, piece.columns] = (
                    values if unknown is None else np.where(unknown, np.nan, values)
                )
        grid = block.plan.grid
        times = tuple(k for k, dim in enumerate(grid.across, 2) if dim in grid.times)
        total = terms.reshape(3, block.shape[0], *block.plan.across).sum(times)
        return Baseline(*total.reshape(3, block.shape[0], -1))

    def _first_profiles(self, block: Block) -> Baseline:
        state = read_state(self.ocean, block)
        p = state.layers.depth
        sa, ct = (np.where(np.isnan(p), 0, x) for x in (state.sa, state.ct))
        return Baseline(~np.isnan(p) * 1.0, sa, ct, np.nan_to_num(p))

    def _mean_profiles(self, block: Block) -> Baseline:
        """Sum each profile at the pressures that it reaches."""
        sums = np.zeros((3, len(_MEAN_PRESSURES), prod(_one_time(block))))
        for piece in block.pieces():
            state = read_state(self.ocean, piece)
            for k, column in enumerate(_column_numbers(piece)):
                known = ~np.isnan(state.layers.depth[:, k])
                if len(p := state.layers.depth[known, k]) < 2:
                    continue
                wanted = _MEAN_PRESSURES[: np.searchsorted(_MEAN_PRESSURES, p[-1]) + 1]
                weight = np.where(wanted > p[-1], _TAIL_WEIGHT, 1)
                water = (gsw.pchip_interp(p, x[known, k], wanted) for x in (state.sa, state.ct))
                sums[:, : len(wanted), column] += weight * np.stack([0 * weight + 1, *water])
        return Baseline(sums[0], sums[1], sums[2], sums[0] * _MEAN_PRESSURES[:, None])


def _fractions(sizes: Array) -> Array:
    total = np.concatenate([0 * sizes[:1], sizes.cumsum(0)])
    return np.asarray(np.nan_to_num(total / total[-1]))


def on_common_layers(
    state: State, reference: ReferenceWater, integrate: Callable[..., Array]
) -> Array:
    """Return an integral at the state's interfaces, over layers that both columns are uniform in.

    `integrate` takes SA, CT, pressure, and the reference's SA and CT.
    """
    own, other, n = _fractions(column_fractions(state)), _fractions(reference.weight), len(state.sa)
    both = np.concatenate([own, other])
    order = np.argsort(both, 0, kind="stable")
    count = np.cumsum(order <= n, 0)
    layer = np.clip(count - 1, 0, n - 1)
    other_layer = np.clip(np.arange(len(both))[:, None] - count, 0, n - 1)

    def at(values: Array, levels: Array) -> Array:
        return np.take_along_axis(values, levels, 0)

    # Dry layers become vanished ones, at the ends of the water.
    p = np.fmax.accumulate(np.fmax(state.pressure, np.fmin.reduce(state.pressure)))
    part = np.nan_to_num((at(both, order) - at(own, layer)) / at(np.diff(own, axis=0), layer))
    faces = at(p, layer) + np.clip(part, 0, 1) * at(np.diff(p, axis=0), layer)
    faces = np.where(order <= n, at(p, np.minimum(order, n)), np.minimum(faces, at(p, layer + 1)))
    found = integrate(
        *(at(x, layer[:-1]) for x in (state.sa, state.ct)),
        np.maximum.accumulate(faces),
        *(at(x, other_layer[:-1]) for x in (reference.sa, reference.ct)),
    )
    found = at(found, np.argsort(order, 0)[: n + 1])
    return np.where(np.isnan(state.pressure) | ~reference.weight.any(0), np.nan, found)
