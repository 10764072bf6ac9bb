"""The diagnostics of water that is given at points."""

import gsw
import numpy as np

from .._core import Array, cached_property
from .._core.column_methods import SSO
from .._ocean.constants import MEAN_GRAVITY
from .._ocean.layers import Pressures
from .integrals import Integrals, Reference


class ProfileIntegrals(Integrals):
    """Arrays are sorted from the top down, with NaN at the samples that are passed over."""

    @cached_property
    def p(self) -> Array:
        return self.state.layers.depth  # For samples this holds pressure [dbar]

    @cached_property
    def bottom_pressure(self) -> Array:
        return np.asarray(np.fmax.reduce(self.p))

    def reaches_p_ref(self) -> Array:
        return ~np.isnan(self.at_top("dynamic_height"))

    def _dynamic_height(
        self, p_ref: Reference, sa: Array | float, ct: Array | float, p: Array
    ) -> Array:
        return np.asarray(self.state.eos.geo_strf_dyn_height(sa, ct, p, p_ref))

    def _change(self, name: str, water: tuple[Array, ...], other: tuple[Array, ...]) -> Array:
        """Return an integral of one water against another, both at the same pressures."""
        (sa, ct, p), (sa_ref, ct_ref) = water, other
        sa = sa_ref if name == "thermosteric_height" else sa
        ct = ct_ref if name == "halosteric_height" else ct
        found = self._dynamic_height(self.p_ref, sa, ct, p)
        return (
            found - self._dynamic_height(self.p_ref, sa_ref, ct_ref, p) if self.reference else found
        )

    def _integral(self, name: str) -> Array:
        state, reference = self.state, self.reference
        water = state.sa, state.ct
        if reference is None:
            found = self._change(name, (*water, self.p), (np.array(SSO), np.array(0.0)))
        elif reference.p is None:
            p = np.where(np.isnan(reference.sa + reference.ct), np.nan, self.p)
            found = self._change(name, (*water, p), (reference.sa, reference.ct))
        else:
            found = np.full(self.p.shape, np.nan)
            for column, own, (sa, ct, p, *other) in self._on_common_pressures:
                at = self._change(name, (sa, ct, p), tuple(other))
                found[own, column] = at[np.searchsorted(p, self.p[own, column])]
        return found if name == "dynamic_height" else found / MEAN_GRAVITY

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
        state = self.state
        assert isinstance(state.layers, Pressures)
        anomaly = self._dynamic_height(0.0, state.sa, state.ct, self.p)
        top = state.gravity.geopotential(state.layers.top)
        return np.asarray(top + anomaly - state.eos.enthalpy_SSO_0(self.p))

    @property
    def z(self) -> Array:
        return self.state.gravity.height(self.geopotential)

    def at_top(self, name: str) -> Array:
        return self.state.span.at_top(getattr(self, name))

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
