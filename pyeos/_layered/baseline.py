"""A run's own first or mean state, against which steric change is measured.

Layers that keep their places are compared cell by cell. Layers that move, such as isopycnals, are
compared at the same fraction of the column.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from .._core.arrays.containers import Array
from .._ocean.block import Block
from .._ocean.blockwise import Cuts
from .._ocean.layers import Masses
from .._ocean.state import Ocean, State


class Baseline(NamedTuple):
    """Sums over time at one place, each (levels, columns of one time)."""

    weight: Array
    sa: Array  # Times the weight
    ct: Array

    def plus(self, other: "Baseline") -> "Baseline":
        """Return the sums over the times of both."""
        return Baseline(*(a + b for a, b in zip(self, other, strict=True)))

    def on(self, piece: Block) -> tuple[Array, Array, Array]:
        """Return SA, CT and the weight for each column of a piece."""
        plan = piece.plan
        shape = _one_time(piece)
        numbers = np.broadcast_to(np.arange(prod(shape)).reshape(shape), plan.across)
        weight, sa, ct = (x[:, numbers.flat[piece.columns]] for x in self)
        return sa / weight, ct / weight, weight


def _one_time(block: Block) -> list[int]:
    grid = block.plan.grid
    return [
        1 if d in grid.times else n for d, n in zip(grid.across, block.plan.across, strict=True)
    ]


def shares(state: State) -> Array:
    """Return each layer's part of its column. A dry layer has none."""
    layers = state.layers
    sizes = abs(np.diff(layers.above if isinstance(layers, Masses) else layers.interfaces, axis=0))
    sizes = np.nan_to_num(sizes)
    return np.asarray(np.nan_to_num(sizes / sizes.sum(0)))


@dataclass(frozen=True)
class Summing:
    """The job that sums a block over its times. A layer that moves is weighted by its size."""

    ocean: Ocean
    first: bool  # Whether only the first time counts

    def cuts(self, cuts: Cuts, times: tuple[str, ...]) -> Cuts:
        """Return those of the blocks that it needs."""
        return {dim: [slice(0, 1)] if self.first and dim in times else cuts[dim] for dim in cuts}

    def __call__(self, block: Block) -> Baseline:
        terms = np.empty((3, *block.shape))
        for piece in block.pieces():
            state = State(self.ocean, piece)
            weight = shares(state) if self.ocean.vertical.moves(piece) else state.span.wet * 1.0
            weight = np.where(np.isnan(state.sa + state.ct) & ~state.span.wet, 0, weight)
            for term, values in zip(terms, (np.ones(1), state.sa, state.ct), strict=True):
                term[:, piece.columns] = np.where(weight > 0, weight * values, 0)
        grid = block.plan.grid
        times = tuple(k for k, dim in enumerate(grid.across, 2) if dim in grid.times)
        total = terms.reshape(3, block.shape[0], *block.plan.across).sum(times)
        return Baseline(*total.reshape(3, block.shape[0], -1))


def _fractions(sizes: Array) -> Array:
    total = np.concatenate([0 * sizes[:1], sizes.cumsum(0)])
    return np.asarray(np.nan_to_num(total / total[-1]))


def on_common_layers(
    state: State, reference: tuple[Array, Array, Array], integrate: Callable[..., Array]
) -> Array:
    """Return an integral at the state's interfaces, over layers that both columns are uniform in.

    `integrate` takes SA, CT, pressure, and the reference's SA and CT.
    """
    own, other, n = _fractions(shares(state)), _fractions(reference[2]), len(state.sa)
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
        *(at(x, other_layer[:-1]) for x in reference[:2]),
    )
    found = at(found, np.argsort(order, 0)[: n + 1])
    return np.where(np.isnan(state.pressure) | ~reference[2].any(0), np.nan, found)
