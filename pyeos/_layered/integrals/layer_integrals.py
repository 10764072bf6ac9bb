"""The integrals of water that is given in layers.

SA and CT are uniform within a layer, so each integral is an exact sum of differences of enthalpy.
The column functions of `EOS` do those sums, on a `Stack` of layers in which the reference is
uniform too. A pressure within a layer takes the value at the interface below it, plus the rise
through the rest of that layer. The commonest case has a quicker way, which is in `from_floor`.

For linear layers, `linear_anomalies` takes the place of those sums.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..._core import Array, cached_property
from ..._ocean.columns.picking import at_levels
from ..._ocean.water.constants import PA_PER_DBAR
from .from_floor import ChangeFromFloor, rise_of_state
from .integrals import Anomaly, Integrals
from .linear_anomalies import LinearAnomalies
from .stacks import Stack, common_layers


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
        if (rise := self.state.linear_rise) is None:
            return self._geopotential_by_means(p)
        layer, from_floor = rise.layers_and_rise_at(p)
        in_layer = from_floor - at_levels(rise.at_interfaces, layer + 1)
        phi = self._nan_within_ice(at_levels(self.geopotential, layer + 1) + in_layer, p)
        return self._nan_beyond_gaps(phi, partial(self._geopotential_by_means, p))

    def _geopotential_by_means(self, p: Array) -> Array:
        """Return geopotential at some pressures, with the layers that they cut taken as uniform."""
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
        if state.linear_rise:  # One step of Newton's method, since the answer is very near.
            rise, p_bottom = state.linear_rise, at_levels(p[1:], layer)
            p_near = np.minimum(p_within, p_bottom)
            drop = at_levels(rise.at_interfaces, layer) - rise.at(p_near)
            slope = PA_PER_DBAR * state.eos.specvol(sa, ct, p_near)
            p_within = np.maximum(p_near + (part[0] - part[1] - drop) / slope, p_top)[0]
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
        if self._linear is None:
            return self._integral_by_means(name, p)
        integral = self._nan_within_ice(self._linear.at(name, p, self._zero_in_columns), p)
        integral[:, self._has_no_integral] = np.nan
        return self._nan_beyond_gaps(integral, partial(self._integral_by_means, name, p))

    def _integral_by_means(self, name: Anomaly, p: Array) -> Array:
        """Return an anomaly at some pressures, with the layers that they cut taken as uniform."""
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
            return Stack(state.sa, state.ct, state.pressure, linear=state.linear)
        if self._layers_move:
            return common_layers(state, baseline)
        reference = {
            "SA_ref": state.block.dense(baseline.sa),
            "CT_ref": state.block.dense(baseline.ct),
        }
        if lacks_baseline.any():  # NaN stops the kernel's sum at the cell before
            reference = {key: np.where(lacks_baseline, np.nan, x) for key, x in reference.items()}
        stack = Stack(state.sa, state.ct, state.pressure, reference)
        if state.linear is None:
            return stack
        linear_reference = state.reconstruct(reference["SA_ref"], reference["CT_ref"])
        return replace(stack, linear=state.linear, linear_reference=linear_reference)

    @cached_property
    def _linear(self) -> LinearAnomalies | None:
        """The anomalies on `_stack`, if the layers are linear."""
        return LinearAnomalies(self.state, self._stack) if self.state.linear else None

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
            if self._linear:
                integral = self._linear.at_interfaces(name, self._zero_in_columns)
                self._nan_beyond_gaps(integral, partial(self._of_means, name))
            else:
                integral = self._of_means(name)
            integral[:, self._has_no_integral] = np.nan
            self._stack_integrals[name] = integral
        return self._stack_integrals[name]

    def _of_means(self, name: Anomaly) -> Array:
        """Return an anomaly on `_stack`, with each layer taken as uniform."""
        stack = self._stack
        integrate = partial(getattr(self.state.eos, name), p_ref=self._zero_pressure)
        starts_at_one_pressure = self.p_ref != "bottom" and not self.depth_range
        if self.state.ocean.vertical.is_sampled and starts_at_one_pressure:
            integrate = partial(self._integrate_casts, integrate)
        return np.asarray(integrate(stack.sa, stack.ct, stack.p, **stack.reference))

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

    # ---- Linear layers

    @cached_property
    def _zero_in_columns(self) -> Array:
        """The pressure at which the anomalies are 0, or NaN in a column that does not reach it."""
        if self._starts_at_floor:
            return self.bottom_pressure
        return np.where(self.reaches_p_ref(), self._zero_pressure, np.nan)

    def _nan_beyond_gaps(self, values: Array, of_means: Callable[[], Array]) -> Array:
        """Put NaN in place wherever a gap leaves the same result of uniform layers unknown."""
        gaps = self.state.gaps
        has_gap = self.incomplete if gaps is None else self.incomplete | gaps.any(axis=0)
        if has_gap.any():
            values[has_gap & np.isnan(of_means())] = np.nan
        return values

    def _nan_within_ice(self, values: Array, p: Array) -> Array:
        """Return values at some pressures, with NaN above a top from which no water goes on."""
        top = self.state.span.at_top(self.state.pressure)
        return np.where((p >= top) | (top < self.state.max_continued_top), values, np.nan)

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
        return ChangeFromFloor(self.state, self.baseline, self._linear, only_top=False)

    @cached_property
    def _change_at_top(self) -> ChangeFromFloor:
        assert self.baseline
        return ChangeFromFloor(self.state, self.baseline, self._linear, only_top=True)
