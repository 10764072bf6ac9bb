"""Stacks of layers in which both a state and its reference are uniform, and parts of such layers.

Layers that keep their places are such a stack already. Layers that move are not, because the
baseline's interfaces lie elsewhere. `common_layers` places both sets of interfaces by their
fraction of the way down the column, and merges them in order. Between two neighbours in the merged
list, the state and the baseline are each within one layer.

With linear layers a stack holds their means, and also the linear water for `linear_anomalies`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..._core import Array
from ..._ocean.columns.linear import LinearWater
from ..._ocean.columns.picking import at_levels
from ..._ocean.columns.state import State
from .baseline import Baseline, layer_shares

_ROUND_OFF = 1e-13  # A few bits of SA [g/kg] or CT [degC], and more than enough of a fraction


@dataclass(frozen=True)
class Stack:
    """The arguments of `EOS.dynamic_height` for some columns."""

    sa: Array
    ct: Array
    p: Array  # The pressure at the interfaces [dbar]
    reference: Mapping[str, Array] = field(default_factory=dict)  # The keywords SA_ref and CT_ref
    # The number in this stack of each of the state's interfaces, if the stack has others too
    state_interfaces: Array | None = None
    linear: LinearWater | None = None  # The water, if the layers are linear
    linear_reference: LinearWater | None = None  # Any baseline, likewise

    def at_state_interfaces(self, values: Array, state_pressure: Array) -> Array:
        """Return values on the stack at just the state's interfaces, or NaN where those are dry."""
        if self.state_interfaces is None:
            return values
        return np.where(np.isnan(state_pressure), np.nan, at_levels(values, self.state_interfaces))

    def parts_below(self, p: Array, max_continued_top: float) -> tuple["Stack", Array]:
        """Return the water from each pressure down to the next interface, and that one's number.

        The new stack has a single layer, so its water has the shape (1, pressures, columns). Its
        interfaces are NaN where a pressure is not in the water. But if a column's top is at a lower
        pressure than `max_continued_top`, its first layer is continued upward, as under sea ice.
        """
        tops, bottoms = self.p[:-1], self.p[1:]
        first_layer = (bottoms > tops).argmax(axis=0)  # The first that has any thickness
        # A layer's number is the count of those that end above the pressure. A dry layer ends where
        # the one above it does.
        ordered_bottoms = np.fmax.accumulate(np.nan_to_num(bottoms, nan=-np.inf))
        narrow = np.min_scalar_type(len(bottoms))  # A sum of bytes is three times as quick.
        counts = [(ordered_bottoms < level).view("u1").sum(axis=0, dtype=narrow) for level in p]
        layer = np.clip(np.array(counts, np.intp), first_layer, len(self.sa) - 1)

        def in_layer(values: Array) -> Array:
            return at_levels(np.broadcast_to(values, self.sa.shape), layer)[None]

        top, bottom = in_layer(tops), in_layer(bottoms)
        is_continued = (layer == first_layer) & (top < max_continued_top)
        is_within = (p <= bottom) & ((p >= top) | is_continued)
        both_ends = np.concatenate([p + np.zeros_like(bottom), bottom])
        part = Stack(
            sa=in_layer(self.sa),
            ct=in_layer(self.ct),
            p=np.where(is_within, both_ends, np.nan),
            reference={key: in_layer(values) for key, values in self.reference.items()},
        )
        return part, layer + 1


def _interface_fractions(sizes: Array) -> Array:
    """Return how far down its column each interface is, from 0 at the top to 1 at the floor."""
    size_above = np.concatenate([np.zeros_like(sizes[:1]), sizes.cumsum(axis=0)])
    return np.asarray(np.nan_to_num(size_above / size_above[-1]))


def common_layers(state: State, baseline: Baseline) -> Stack:
    """Return the stack of moving layers and their baseline, by the method of this module."""
    assert baseline.layer_sizes is not None
    n = len(state.sa)  # The state and the baseline each have n layers, and n + 1 interfaces
    state_fractions = _interface_fractions(layer_shares(state))
    baseline_fractions = _interface_fractions(baseline.layer_sizes)
    fractions = np.concatenate([state_fractions, baseline_fractions])
    order = np.argsort(fractions, axis=0, kind="stable")
    is_of_state = order <= n

    # Counting the interfaces of each kind so far gives the layers below each merged interface.
    state_count = np.cumsum(is_of_state, axis=0)
    state_layer = np.clip(state_count - 1, 0, n - 1)
    baseline_layer = np.clip(np.arange(len(fractions))[:, None] - state_count, 0, n - 1)

    # Dry layers become layers of no thickness, at the top or the bottom of the water.
    p = np.fmax.accumulate(np.fmax(state.pressure, np.fmin.reduce(state.pressure)))

    # Each interface of the baseline takes its pressure from its place in the state's layer.
    into_layer = at_levels(fractions, order) - at_levels(state_fractions, state_layer)
    layer_share = at_levels(np.diff(state_fractions, axis=0), state_layer)
    part_of_layer = np.clip(np.nan_to_num(into_layer / layer_share), 0, 1)
    layer_weight = at_levels(np.diff(p, axis=0), state_layer)
    interpolated = at_levels(p, state_layer) + part_of_layer * layer_weight
    interpolated = np.minimum(interpolated, at_levels(p, state_layer + 1))  # Against round-off
    merged_p = np.where(is_of_state, at_levels(p, np.minimum(order, n)), interpolated)

    merged_p = np.maximum.accumulate(merged_p)
    places = np.argsort(order, axis=0)  # Where each interface of either kind is in the merged list
    state_interfaces = places[: n + 1]
    state_layer, baseline_layer = state_layer[:-1], baseline_layer[:-1]

    if state.linear is None:
        sa, ct = at_levels(state.sa, state_layer), at_levels(state.ct, state_layer)
        reference = {
            "SA_ref": at_levels(baseline.sa, baseline_layer),
            "CT_ref": at_levels(baseline.ct, baseline_layer),
        }
        return Stack(sa, ct, merged_p, reference, state_interfaces)

    # The baseline's column is taken to be as tall as the state's, to tell its vanished layers.
    sizes = np.diff(baseline_fractions, axis=0) * np.nansum(state.sizes, axis=0)
    whole_baseline = LinearWater.of(sizes, baseline.sa, baseline.ct)
    water = _parts(state.linear, p, state_layer, merged_p)
    ref = _parts(whole_baseline, at_levels(merged_p, places[n + 1 :]), baseline_layer, merged_p)
    if (is_same := _equals_baseline(state, baseline, state_fractions - baseline_fractions)).any():
        for of_state, of_baseline in zip(water.for_kernel, ref.for_kernel, strict=True):
            of_baseline[is_same] = of_state[is_same]
    reference = {"SA_ref": ref.sa.mean, "CT_ref": ref.ct.mean}
    return Stack(water.sa.mean, water.ct.mean, merged_p, reference, state_interfaces, water, ref)


def _parts(water: LinearWater, p: Array, layer: Array, merged_p: Array) -> LinearWater:
    """Return linear water between the merged interfaces, given the layer in which each part is."""
    weight = np.diff(p, axis=0)
    per_dbar = at_levels(np.divide(1, weight, out=np.zeros_like(weight), where=weight > 0), layer)
    top = at_levels(p, layer)
    return water.parts(layer, (merged_p[:-1] - top) * per_dbar, (merged_p[1:] - top) * per_dbar)


def _equals_baseline(state: State, baseline: Baseline, displacement: Array) -> Array:
    """Return which columns differ from their baseline only by the round-off of its mean."""
    is_same = (abs(displacement) < _ROUND_OFF).all(axis=0) & state.span.is_sea
    if is_same.any():
        difference = abs(state.sa - baseline.sa) + abs(state.ct - baseline.ct)
        is_same &= ~(difference > _ROUND_OFF).any(axis=0)
    return np.asarray(is_same & ~baseline.is_gap.any(axis=0))
