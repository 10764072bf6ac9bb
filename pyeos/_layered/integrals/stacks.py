"""Layers in which both a state and its reference are uniform, and the parts of those layers."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..._core import Array
from ..._ocean.columns.state import State
from .baseline import Baseline, column_fractions


@dataclass(frozen=True)
class Stack:
    """The arguments of `dynamic_height` for some columns."""

    sa: Array
    ct: Array
    p: Array  # At the interfaces
    reference: Mapping[str, Array] = field(default_factory=dict)  # SA_ref and CT_ref
    own: Array | None = None  # Where the state's interfaces are among these, if there are others

    def at_own_interfaces(self, values: Array, pressure: Array) -> Array:
        """Return values at the interfaces of the state, whose pressures are given."""
        if self.own is None:
            return values
        return np.where(np.isnan(pressure), np.nan, np.take_along_axis(values, self.own, 0))

    def parts_below(self, p: Array, highest: float) -> tuple["Stack", Array]:
        """Return the layers from some pressures down to the next interface, and its number.

        They have a first axis of one layer, and are NaN where a pressure is not in the water. A
        column whose top is at less than `highest` goes on up, as under sea ice.
        """
        first = (self.p[1:] > self.p[:-1]).argmax(0)
        floors = np.fmax.accumulate(np.nan_to_num(self.p[1:], nan=-np.inf))
        layer = np.stack([(floors < level).sum(0) for level in p])
        layer = np.clip(layer, first, len(self.sa) - 1)

        def at(values: Array) -> Array:
            return np.take_along_axis(np.broadcast_to(values, self.sa.shape), layer, 0)[None]

        top, bottom = at(self.p[:-1]), at(self.p[1:])
        is_within = (p <= bottom) & ((p >= top) | ((layer == first) & (top < highest)))
        faces = np.where(is_within, np.concatenate([p + 0 * bottom, bottom]), np.nan)
        reference = {key: at(x) for key, x in self.reference.items()}
        return Stack(at(self.sa), at(self.ct), faces, reference), layer + 1


def _fractions(sizes: Array) -> Array:
    total = np.concatenate([0 * sizes[:1], sizes.cumsum(0)])
    return np.asarray(np.nan_to_num(total / total[-1]))


def common_layers(state: State, reference: Baseline) -> Stack:
    """Return moving layers and their reference, which meet at the same fraction of the column."""
    assert reference.weight is not None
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
    sa, ct = (at(x, layer[:-1]) for x in (state.sa, state.ct))
    others = {
        "SA_ref": at(reference.sa, other_layer[:-1]),
        "CT_ref": at(reference.ct, other_layer[:-1]),
    }
    return Stack(sa, ct, np.maximum.accumulate(faces), others, np.argsort(order, 0)[: n + 1])
