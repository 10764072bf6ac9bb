"""The integrals of water that is given in layers.

SA and CT are uniform within a layer, so each integral is an exact sum of differences of enthalpy.
The column functions of `EOS` do those sums, on a `Stack` of layers in which the reference is
uniform too. A pressure within a layer takes the value at the interface below it, plus the rise
through the rest of that layer. The commonest case has a quicker way, which is in `from_floor`.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..._core import Array, cached_property
from .from_floor import ChangeFromFloor, rise_of_state
from .integrals import Anomaly, Integrals
from .stacks import Stack, at_levels, common_layers


class LayerIntegrals(Integrals):
    """The integrals of some columns of layers."""

    @property
    def pressure(self) -> Array:
        return self.state.pressure

    @cached_property
    def bottom_pressure(self) -> Array:
        at_lowest_interface = self.state.span.at_floor(self.state.pressure)
        return np.where(self.state.layers.conditions.lacks_bottom, np.nan, at_lowest_interface)

    @property
    def geopotential(self) -> Array:
        return self.state.geopotential

    def geopotential_at(self, p: Array) -> Array:
        state = self.state
        stack = Stack(state.sa, state.ct, state.pressure)
        part, interface_below = stack.parts_below(p, state.max_continued_top)
        rise = state.eos.enthalpy_diff(part.sa[0], part.ct[0], *part.p)
        return np.asarray(at_levels(state.geopotential, interface_below) + rise)

    @property
    def _layers_move(self) -> bool:
        """Whether the baseline's layers may lie elsewhere in the column, as isopycnal ones do."""
        return self.baseline is not None and self.baseline.layer_sizes is not None

    @cached_property
    def _lacks_baseline(self) -> Array | None:
        """Which cells have a gap in the baseline, or are water in only the state or the baseline.

        This is None if there is no baseline.
        """
        state, baseline = self.state, self.baseline
        if baseline is None:
            return None
        if self._layers_move:  # Any gap then misplaces all the layers of its column
            is_always_land = ~baseline.is_ever_wet.any(axis=0)
            return state.block.full(baseline.is_gap.any(axis=0) | state.incomplete | is_always_land)
        return np.asarray(baseline.is_gap | (baseline.is_ever_wet != state.span.wet))

    @cached_property
    def incomplete(self) -> Array:
        state, lacks_baseline = self.state, self._lacks_baseline
        if lacks_baseline is None or self.baseline is None or not lacks_baseline.any():
            return state.incomplete
        is_ever_sea = state.span.is_sea | self.baseline.is_ever_wet.any(axis=0)
        return state.incomplete | (lacks_baseline.any(axis=0) & is_ever_sea)

    def _includes_p_ref(self) -> Array:
        if self.p_ref == "bottom":
            return ~np.isnan(self.bottom_pressure)
        span, p = self.state.span, self.state.pressure
        deepest_known = span.at_floor(p) if self.state.gaps is None else np.fmax.reduce(p)
        # The water of a cast's first sample is continued up to the surface.
        starts_above = (span.at_top(p) <= self.p_ref) | self.state.ocean.vertical.is_sampled
        return starts_above & (deepest_known >= self.p_ref)

    def _pressure_at_depth(self, depth: float) -> Array:
        state, span = self.state, self.state.span
        phi, p = state.geopotential, state.pressure
        if depth == -np.inf:
            return span.at_top(p)
        phi_at_depth = state.gravity.geopotential(np.full(phi.shape[1], -depth))
        holds_depth = (phi[:-1] > phi_at_depth) & (phi_at_depth >= phi[1:])
        is_within_column, layer = holds_depth.any(axis=0), holds_depth.argmax(axis=0)[None]

        # Within the column, weigh the part of the layer that is above the depth.
        sa, ct, phi_top, p_top = (at_levels(x, layer) for x in (state.sa, state.ct, phi, p))
        part = np.where(is_within_column, np.concatenate([phi_top, phi_at_depth[None]]), np.nan)
        p_within = state.eos.interface_pressure(sa, ct, part, top=p_top[0])[1]
        # Round-off must not take the pressure beyond the layer, which may be the last.
        p_within = np.minimum(p_within, at_levels(p[1:], layer)[0])

        # Elsewhere take the nearer end of the column. A depth in a gap has no pressure.
        p_outside = np.where(phi_at_depth < span.at_floor(phi), self.bottom_pressure, np.nan)
        p_outside = np.where(phi_at_depth >= span.at_top(phi), span.at_top(p), p_outside)
        return np.where(is_within_column, p_within, p_outside)

    def _integral(self, name: Anomaly) -> Array:
        if self._is_difference_of_rises(name):
            return self._difference_of_rises(name, only_top=False)
        return self._stack.at_state_interfaces(self._on_stack(name), self.state.pressure)

    def _integral_at(self, name: Anomaly, p: Array) -> Array:
        part, interface_below = self._stack.parts_below(p, self.state.max_continued_top)
        integrate = getattr(self.state.eos, name)
        rise = integrate(part.sa, part.ct, part.p, p_ref="bottom", **part.reference)[0]
        return np.asarray(at_levels(self._on_stack(name), interface_below) + rise)

    def anomaly_at_top(self, name: Anomaly) -> Array:
        if self._is_difference_of_rises(name):
            return self._difference_of_rises(name, only_top=True)
        return super().anomaly_at_top(name)

    # ---- The general way: a sum over the layers of a stack

    @cached_property
    def _stack(self) -> Stack:
        """The layers in which both the state and the reference are uniform."""
        state, baseline, lacks_baseline = self.state, self.baseline, self._lacks_baseline
        if baseline is None or lacks_baseline is None:
            return Stack(state.sa, state.ct, state.pressure)
        if self._layers_move:
            return common_layers(state, baseline)
        reference = {
            "SA_ref": state.block.dense(baseline.sa),
            "CT_ref": state.block.dense(baseline.ct),
        }
        if lacks_baseline.any():  # NaN stops the kernel's sum at the cell before
            reference = {key: np.where(lacks_baseline, np.nan, x) for key, x in reference.items()}
        return Stack(state.sa, state.ct, state.pressure, reference)

    @cached_property
    def _has_no_integral(self) -> Array:
        """Which columns have no true integral, although the kernel may give them numbers."""
        state, lacks_baseline = self.state, self._lacks_baseline
        has_none = np.zeros(len(state.span.last), bool)
        if lacks_baseline is not None and self._layers_move:
            has_none = lacks_baseline[0]
        if self._starts_at_floor:  # The kernel would take the last known interface for the floor
            has_none = has_none | state.lacks_bottom | np.isnan(self.bottom_pressure)
            if lacks_baseline is not None and lacks_baseline.any():
                is_last_or_below = np.arange(len(lacks_baseline))[:, None] >= state.span.last
                has_none |= (lacks_baseline & is_last_or_below).any(axis=0)
        return has_none

    @cached_property
    def _stack_integrals(self) -> dict[Anomaly, Array]:
        """The results of `_on_stack` so far."""
        return {}

    def _on_stack(self, name: Anomaly) -> Array:
        """Return an anomaly at the interfaces of `_stack`."""
        if name not in self._stack_integrals:
            stack = self._stack
            integrate = partial(getattr(self.state.eos, name), p_ref=self._zero_pressure)
            starts_at_one_pressure = self.p_ref != "bottom" and not self.depth_range
            if self.state.ocean.vertical.is_sampled and starts_at_one_pressure:
                integrate = partial(self._integrate_casts, integrate)
            integral = np.asarray(integrate(stack.sa, stack.ct, stack.p, **stack.reference))
            integral[:, self._has_no_integral] = np.nan
            self._stack_integrals[name] = integral
        return self._stack_integrals[name]

    def _integrate_casts(
        self, integrate: Callable[..., Array], sa: Array, ct: Array, p: Array, **reference: Any
    ) -> Array:
        """Return an anomaly of casts, whose first sample may be deeper than p_ref."""
        span = self.state.span
        top = span.first, np.arange(p.shape[1])
        # Stretching the first layer up to the surface brings any p_ref within the column.
        stretched = p.copy()
        stretched[top] = np.minimum(p[top], 0)
        integral = np.array(integrate(sa, ct, stretched, **reference))
        # The first value is wanted at the first sample, so it takes the unstretched layer's rise.
        unstretched = np.asarray(integrate(sa, ct, p, **reference, p_ref="bottom"))
        first_rise = unstretched[top] - span.at_top(unstretched[1:])
        integral[top] = span.at_top(integral[1:]) + first_rise
        return integral

    # ---- The quick way: one rise from the floor less another

    def _is_difference_of_rises(self, name: Anomaly) -> bool:
        """Return whether the method of `from_floor` applies to an anomaly."""
        if not (self.state.has_given_heights and self._starts_at_floor):
            return False
        if self.baseline is None:
            return name == "dynamic_height"
        return not self._layers_move

    def _difference_of_rises(self, name: Anomaly, only_top: bool) -> Array:
        """Return an anomaly from the floor, at each interface or only at the top."""
        state = self.state
        where_wanted = state.span.at_top if only_top else np.asarray
        if self.baseline is None:
            enthalpy = state.eos.enthalpy_SSO_0
            standard_rise = enthalpy(self.bottom_pressure) - enthalpy(where_wanted(state.pressure))
            return np.asarray(rise_of_state(state, only_top) - standard_rise)
        change: Array = getattr(self._change_at_top if only_top else self._change, name)
        if self.incomplete.any():  # Only the general way allows for gaps
            return np.where(self.incomplete, where_wanted(self._on_stack(name)), change)
        return change

    @cached_property
    def _change(self) -> ChangeFromFloor:
        assert self.baseline
        return ChangeFromFloor(self.state, self.baseline, only_top=False)

    @cached_property
    def _change_at_top(self) -> ChangeFromFloor:
        assert self.baseline
        return ChangeFromFloor(self.state, self.baseline, only_top=True)
