"""The diagnostics of water that is given at points."""

from collections.abc import Callable
from functools import partial
from typing import Any

import gsw
import numpy as np

from ..._core import Array, cached_property
from ..._core.column_methods import SSO
from ..._ocean.water.constants import MEAN_GRAVITY
from .integrals import Anomaly, Integrals, Reference


class ProfileIntegrals(Integrals):
    """Arrays are sorted from the top down, with NaN at the samples that are passed over."""

    @cached_property
    def p(self) -> Array:
        return self.state.layers.depth  # For samples this holds pressure [dbar]

    @cached_property
    def bottom_pressure(self) -> Array:
        return np.asarray(np.fmax.reduce(self.p))

    @property
    def pressure(self) -> Array:
        return self.p

    def _reaches(self, p_ref: Reference) -> Array:
        return ~np.isnan(self.anomaly_at_top("dynamic_height"))

    def _dynamic_height(
        self, p_ref: Reference | Array, sa: Array | float, ct: Array | float, p: Array
    ) -> Array:
        return np.asarray(self.state.eos.geo_strf_dyn_height(sa, ct, p, p_ref))

    def _change(
        self,
        name: Anomaly,
        p_ref: Reference | Array,
        water: tuple[Array, ...],
        other: tuple[Array, ...],
    ) -> Array:
        """Return an integral of one water against another, both at the same pressures."""
        (sa, ct, p), (sa_ref, ct_ref) = water, other
        sa = sa_ref if name == "thermosteric_height" else sa
        ct = ct_ref if name == "halosteric_height" else ct
        found = self._dynamic_height(p_ref, sa, ct, p)
        return found - self._dynamic_height(p_ref, sa_ref, ct_ref, p) if self.reference else found

    def _from(self, name: Anomaly, p_ref: Reference | Array) -> Array:
        """Return an integral at the samples, from a pressure that may differ between columns."""
        state, reference = self.state, self.reference
        water = state.sa, state.ct
        if reference is None:
            found = self._change(name, p_ref, (*water, self.p), (np.array(SSO), np.array(0.0)))
        elif reference.p is None:
            p = np.where(np.isnan(reference.sa + reference.ct), np.nan, self.p)
            found = self._change(name, p_ref, (*water, p), (reference.sa, reference.ct))
        else:
            found = np.full(self.p.shape, np.nan)
            for column, own, (sa, ct, p, *other) in self._on_common_pressures:
                zero = p_ref[column] if isinstance(p_ref, np.ndarray) else p_ref
                at = self._change(name, zero, (sa, ct, p), tuple(other))
                found[own, column] = at[np.searchsorted(p, self.p[own, column])]
        return found if name == "dynamic_height" else found / MEAN_GRAVITY

    def _integral(self, name: Anomaly) -> Array:
        return self._from(name, self._zero)

    def _between(
        self, p: Array, integral: Callable[[Any], Array], zero: Reference | Array
    ) -> Array:
        """Return an integral at some pressures, as the difference of two at the first sample."""
        at_top, levels = self.state.span.at_top, np.broadcast_to(p, (len(p), self.p.shape[1]))
        return np.asarray(at_top(integral(zero)) - [at_top(integral(level)) for level in levels])

    def _integral_at(self, name: Anomaly, p: Array) -> Array:
        return self._between(p, partial(self._from, name), self._zero)

    def geopotential_at(self, p: Array) -> Array:
        integral = partial(self._dynamic_height, sa=self.state.sa, ct=self.state.ct, p=self.p)
        return self._with_standard_ocean(self._between(p, integral, 0.0), p)

    def _with_standard_ocean(self, anomaly: Array, p: Array) -> Array:
        """Return geopotential, given dynamic height from the surface."""
        state = self.state
        top = state.gravity.geopotential(state.ends.top(state.layers.edges.draft))
        return np.asarray(top + anomaly - state.eos.enthalpy_SSO_0(p))

    def _pressure_at_depth(self, depth: float) -> Array:
        p = self.state.eos.p_from_z(-max(depth, 0), self.state.gravity.lat)
        deepest = self.bottom_pressure
        if self.reference and self.reference.p is not None:
            deepest = np.minimum(deepest, np.fmax.reduce(self.reference.p))
        return np.asarray(np.clip(p, np.fmin.reduce(self.p), deepest))

    @cached_property
    def _on_common_pressures(self) -> list[tuple[int, Array, tuple[Array, ...]]]:
        """Each profile and its reference, at the pressures of both, as far down as both reach.

        An item is the column, its samples within that reach, and SA, CT, p and the reference's two.
        """
        state, reference, found = self.state, self.reference, []
        assert reference is not None
        assert reference.p is not None
        for k in range(self.p.shape[1]):
            own, other = ~np.isnan(self.p[:, k]), ~np.isnan(reference.p[:, k])
            if min(own.sum(), other.sum()) < 2:
                continue
            p, p_other = self.p[own, k], reference.p[other, k]
            both = np.union1d(p, p_other)
            both = both[both <= min(p[-1], p_other[-1])]
            now = (gsw.pchip_interp(p, x[own, k], both) for x in (state.sa, state.ct))
            then = (
                gsw.pchip_interp(p_other, x[other, k], both) for x in (reference.sa, reference.ct)
            )
            found.append((k, own & (self.p[:, k] <= both[-1]), (*now, both, *then)))
        return found

    @cached_property
    def geopotential(self) -> Array:
        anomaly = self._dynamic_height(0.0, self.state.sa, self.state.ct, self.p)
        return self._with_standard_ocean(anomaly, self.p)

    @cached_property
    def incomplete(self) -> Array:
        state, reference = self.state, self.reference
        if reference is None:
            return state.incomplete
        known = ~np.isnan(reference.sa + reference.ct)
        lacking = known.sum(0) < 2
        if reference.p is None:
            lacking = (known == np.isnan(self.p)).any(0)
        return np.asarray(state.incomplete | (lacking & state.span.is_sea))
