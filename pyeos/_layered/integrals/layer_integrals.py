"""The diagnostics of water that is given in layers."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ..._core import Array, cached_property
from .from_floor import ChangeFromFloor, own_rise
from .integrals import Anomaly, Integrals, Reference
from .stacks import Stack, common_layers


class LayerIntegrals(Integrals):
    """Water that is given in layers."""

    @property
    def geopotential(self) -> Array:
        return self.state.geopotential

    @property
    def pressure(self) -> Array:
        return self.state.pressure

    @cached_property
    def bottom_pressure(self) -> Array:
        state = self.state
        floor = state.span.at_floor(state.pressure)
        return np.where(state.layers.edges.lacks_bottom, np.nan, floor)

    @cached_property
    def _cells_without_reference(self) -> Array | None:
        """The cells that have a gap in the reference, or are water at only some of its times."""
        state, reference = self.state, self.reference
        if reference is None:
            return None
        if state.ocean.vertical.moves(state.block):
            lacking = reference.is_gap.any(0) | state.incomplete | ~reference.is_ever_wet.any(0)
            return state.block.full(lacking)
        return np.asarray(reference.is_gap | (reference.is_ever_wet != state.span.wet))

    @cached_property
    def incomplete(self) -> Array:
        state, unlike = self.state, self._cells_without_reference
        if unlike is None or self.reference is None or not unlike.any():
            return state.incomplete
        return state.incomplete | (
            unlike.any(0) & (state.span.is_sea | self.reference.is_ever_wet.any(0))
        )

    def _reaches(self, p_ref: Reference) -> Array:
        if p_ref == "bottom":
            return ~np.isnan(self.bottom_pressure)
        span, p = self.state.span, self.state.pressure
        deepest = span.at_floor(p) if self.state.gaps is None else np.fmax.reduce(p)
        starts_above = (span.at_top(p) <= p_ref) | self.state.ocean.vertical.is_sampled
        return starts_above & (deepest >= p_ref)

    @cached_property
    def _stack(self) -> Stack:
        """The layers in which both the water and the reference are uniform."""
        state, reference, unlike = self.state, self.reference, self._cells_without_reference
        if reference is None or unlike is None:
            return Stack(state.sa, state.ct, state.pressure)
        if state.ocean.vertical.moves(state.block):
            return common_layers(state, reference)
        other = {
            "SA_ref": state.block.dense(reference.sa),
            "CT_ref": state.block.dense(reference.ct),
        }
        if unlike.any():  # Without a value there, the kernel ends a column at the cell before
            other = {key: np.where(unlike, np.nan, x) for key, x in other.items()}
        return Stack(state.sa, state.ct, state.pressure, other)

    @cached_property
    def _is_unknown(self) -> Array:
        """Which columns have no integral, although the kernel may give one."""
        state, unlike = self.state, self._cells_without_reference
        unknown = np.zeros(len(state.span.last), bool)
        if unlike is not None and state.ocean.vertical.moves(state.block):
            unknown = unlike[0]
        if self._starts_at_floor:  # The kernel takes the last known interface for the floor
            unknown = unknown | state.lacks_bottom | np.isnan(self.bottom_pressure)
            if unlike is not None and unlike.any():
                unknown |= (unlike & (np.arange(len(unlike))[:, None] >= state.span.last)).any(0)
        return unknown

    def _on_stack(self, name: Anomaly) -> Array:
        """Return an integral at the interfaces of `_stack`."""
        if name not in self._integrals:
            stack, method = self._stack, partial(getattr(self.state.eos, name), p_ref=self._zero)
            starts_at_one_pressure = self.p_ref != "bottom" and not self.depth_range
            if self.state.ocean.vertical.is_sampled and starts_at_one_pressure:
                method = partial(self._from_above_a_cast, method)
            found = np.asarray(method(stack.sa, stack.ct, stack.p, **stack.reference))
            found[:, self._is_unknown] = np.nan
            self._integrals[name] = found
        return self._integrals[name]

    @cached_property
    def _integrals(self) -> dict[str, Array]:
        return {}

    def _integral(self, name: Anomaly) -> Array:
        if self._is_difference_of_rises(name):
            return self._from_floor(name, only_top=False)
        return self._stack.at_own_interfaces(self._on_stack(name), self.state.pressure)

    def _integral_at(self, name: Anomaly, p: Array) -> Array:
        part, below = self._stack.parts_below(p, self.state.max_continued_top)
        method = getattr(self.state.eos, name)
        rise = method(part.sa, part.ct, part.p, p_ref="bottom", **part.reference)[0]
        return np.asarray(np.take_along_axis(self._on_stack(name), below, 0) + rise)

    def geopotential_at(self, p: Array) -> Array:
        state = self.state
        part, below = Stack(state.sa, state.ct, state.pressure).parts_below(
            p, self.state.max_continued_top
        )
        rise = state.eos.enthalpy_diff(part.sa[0], part.ct[0], *part.p)
        return np.asarray(np.take_along_axis(state.geopotential, below, 0) + rise)

    def _pressure_at_depth(self, depth: float) -> Array:
        state, span = self.state, self.state.span
        phi, p = state.geopotential, state.pressure
        if depth == -np.inf:
            return span.at_top(p)
        wanted = state.gravity.geopotential(np.full(phi.shape[1], -depth))
        is_within = (phi[:-1] > wanted) & (wanted >= phi[1:])
        sa, ct, phi_top, p_top = (
            np.take_along_axis(x, is_within.argmax(0)[None], 0)
            for x in (state.sa, state.ct, phi, p)
        )
        faces = np.where(is_within.any(0), np.concatenate([phi_top, wanted[None]]), np.nan)
        within = state.eos.interface_pressure(sa, ct, faces, top=p_top[0])[1]
        # Round-off must not take it beyond the layer, which may be the last.
        within = np.minimum(within, np.take_along_axis(p[1:], is_within.argmax(0)[None], 0)[0])
        beyond = np.where(wanted < span.at_floor(phi), self.bottom_pressure, np.nan)
        return np.where(
            is_within.any(0), within, np.where(wanted >= span.at_top(phi), span.at_top(p), beyond)
        )

    def _from_above_a_cast(
        self, method: Callable[..., Array], sa: Array, ct: Array, p: Array, **reference: Any
    ) -> Array:
        """Return an integral from a p_ref that may be above a cast's first sample."""
        span, raised = self.state.span, p.copy()
        top = span.first, np.arange(p.shape[1])
        raised[top] = np.minimum(p[top], 0)
        found = np.array(method(sa, ct, raised, **reference))
        own = np.asarray(method(sa, ct, p, **reference, p_ref="bottom"))
        found[top] = span.at_top(found[1:]) + (own[top] - span.at_top(own[1:]))
        return found

    def _is_difference_of_rises(self, name: Anomaly) -> bool:
        state = self.state
        if not (state.has_given_heights and self._starts_at_floor):
            return False
        if self.reference is None:
            return name == "dynamic_height"
        return not state.ocean.vertical.moves(state.block)

    def _from_floor(self, name: Anomaly, only_top: bool) -> Array:
        """Return an integral that is a difference of rises, at each interface or at the top."""
        state, at = self.state, self.state.span.at_top if only_top else np.asarray
        if self.reference is None:
            standard = state.eos.enthalpy_SSO_0
            other = standard(self.bottom_pressure) - standard(at(state.pressure))
            return np.asarray(own_rise(state, only_top) - other)
        found: Array = getattr(self._changes[only_top], name)
        if self.incomplete.any():
            return np.where(self.incomplete, at(self._on_stack(name)), found)
        return found

    @cached_property
    def _changes(self) -> dict[bool, ChangeFromFloor]:
        assert self.reference
        return {top: ChangeFromFloor(self.state, self.reference, top) for top in (False, True)}

    def anomaly_at_top(self, name: Anomaly) -> Array:
        if self._is_difference_of_rises(name):
            return self._from_floor(name, only_top=True)
        return super().anomaly_at_top(name)
