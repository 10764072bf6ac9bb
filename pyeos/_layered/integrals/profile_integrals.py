"""The integrals of water that is given at points, such as the samples of a float's profile.

`EOS.geo_strf_dyn_height` interpolates between the samples, and integrates against the Standard
Ocean. Everything else is a difference of two such integrals. The change against a baseline is the
state's integral less the baseline's, once both are on the same pressures. The value at a pressure
between samples is the first sample's value, less what that would be if the zero were at the
pressure.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import gsw
import numpy as np

from ..._core import Array, cached_property
from ..._core.column_methods import SSO
from ..._ocean.water.constants import MEAN_GRAVITY
from .baseline import MIN_SAMPLES
from .integrals import Anomaly, Integrals, ReferencePressure


class _PairedWater(NamedTuple):
    """The water of a state and of its reference, at the same pressures."""

    p: Array
    sa: Array
    ct: Array
    sa_ref: Array
    ct_ref: Array


class _PairedProfile(NamedTuple):
    """One profile and its baseline, at the pressures of both, as far down as both reach."""

    column: int
    is_within_reach: Array  # Which of the state's samples are among those pressures
    water: _PairedWater


class ProfileIntegrals(Integrals):
    """The integrals of some profiles.

    Their arrays are sorted from the top down, with NaN at the samples that are passed over.
    """

    @property
    def pressure(self) -> Array:
        return self.state.layers.depth  # For samples this holds pressure [dbar]

    @cached_property
    def bottom_pressure(self) -> Array:
        return np.asarray(np.fmax.reduce(self.pressure))

    @cached_property
    def geopotential(self) -> Array:
        return self._geopotential(self._dynamic_height_of_state(p_ref=0.0), self.pressure)

    def geopotential_at(self, p: Array) -> Array:
        dynamic_height = self._between_samples(self._dynamic_height_of_state, p, p_ref=0.0)
        return self._geopotential(dynamic_height, p)

    def _geopotential(self, dynamic_height: Array, p: Array) -> Array:
        """Return geopotential at some pressures, given dynamic height from the surface there."""
        state = self.state
        at_surface = state.gravity.geopotential(state.ends.top(state.layers.conditions.draft))
        return np.asarray(at_surface + dynamic_height - state.eos.enthalpy_SSO_0(p))

    @cached_property
    def incomplete(self) -> Array:
        state, baseline = self.state, self.baseline
        if baseline is None:
            return state.incomplete
        baseline_has_sample = ~np.isnan(baseline.sa + baseline.ct)
        if baseline.p is None:  # They share their pressures, and so should have the same samples
            state_has_sample = ~np.isnan(self.pressure)
            lacks_baseline = (baseline_has_sample != state_has_sample).any(axis=0)
        else:
            lacks_baseline = baseline_has_sample.sum(axis=0) < MIN_SAMPLES
        return np.asarray(state.incomplete | (lacks_baseline & state.span.is_sea))

    def _includes_p_ref(self) -> Array:
        return ~np.isnan(self.anomaly_at_top("dynamic_height"))

    def _pressure_at_depth(self, depth: float) -> Array:
        p = self.state.eos.p_from_z(-max(depth, 0), self.state.gravity.lat)
        deepest = self.bottom_pressure
        if self.baseline and self.baseline.p is not None:
            deepest = np.minimum(deepest, np.fmax.reduce(self.baseline.p))
        return np.asarray(np.clip(p, np.fmin.reduce(self.pressure), deepest))

    def _integral(self, name: Anomaly) -> Array:
        return self._anomaly_from(name, self._zero_pressure)

    def _integral_at(self, name: Anomaly, p: Array) -> Array:
        return self._between_samples(partial(self._anomaly_from, name), p, self._zero_pressure)

    def _between_samples(
        self, integral_from: Callable[[Any], Array], p: Array, p_ref: ReferencePressure | Array
    ) -> Array:
        """Return an integral at some pressures. `integral_from(p_ref)` gives it at the samples."""
        at_top = self.state.span.at_top
        levels = np.broadcast_to(p, (len(p), self.pressure.shape[1]))
        from_p_ref = at_top(integral_from(p_ref))
        return np.asarray(from_p_ref - [at_top(integral_from(level)) for level in levels])

    def _dynamic_height_of_state(self, p_ref: ReferencePressure | Array) -> Array:
        """Return dynamic height at the samples, against the Standard Ocean [m2/s2]."""
        state = self.state
        return np.asarray(state.eos.geo_strf_dyn_height(state.sa, state.ct, self.pressure, p_ref))

    def _anomaly_from(self, name: Anomaly, p_ref: ReferencePressure | Array) -> Array:
        """Return an anomaly at the samples, from a pressure that may differ between columns."""
        state, baseline, p = self.state, self.baseline, self.pressure
        if baseline is None:
            water = _PairedWater(p, state.sa, state.ct, sa_ref=np.array(SSO), ct_ref=np.array(0.0))
            change = self._dynamic_change(name, water, p_ref)
        elif baseline.p is None:
            shared_p = np.where(np.isnan(baseline.sa + baseline.ct), np.nan, p)
            water = _PairedWater(shared_p, state.sa, state.ct, baseline.sa, baseline.ct)
            change = self._dynamic_change(name, water, p_ref)
        else:
            change = np.full(p.shape, np.nan)
            for column, is_within_reach, water in self._paired_profiles:
                column_p_ref = p_ref[column] if isinstance(p_ref, np.ndarray) else p_ref
                at_all_pressures = self._dynamic_change(name, water, column_p_ref)
                samples = np.searchsorted(water.p, p[is_within_reach, column])
                change[is_within_reach, column] = at_all_pressures[samples]
        return change if name == "dynamic_height" else change / MEAN_GRAVITY

    def _dynamic_change(
        self, name: Anomaly, water: _PairedWater, p_ref: ReferencePressure | Array
    ) -> Array:
        """Return dynamic height against the reference, or one of its two parts [m2/s2]."""
        dynamic_height = self.state.eos.geo_strf_dyn_height
        sa = water.sa_ref if name == "thermosteric_height" else water.sa
        ct = water.ct_ref if name == "halosteric_height" else water.ct
        against_standard = np.asarray(dynamic_height(sa, ct, water.p, p_ref))
        if self.baseline is None:
            return against_standard
        of_baseline = np.asarray(dynamic_height(water.sa_ref, water.ct_ref, water.p, p_ref))
        return against_standard - of_baseline

    @cached_property
    def _paired_profiles(self) -> list[_PairedProfile]:
        """Each profile that has enough samples, with a baseline that is on other pressures."""
        state, baseline, pairs = self.state, self.baseline, []
        assert baseline is not None
        assert baseline.p is not None
        for column in range(self.pressure.shape[1]):
            in_state = ~np.isnan(self.pressure[:, column])
            in_baseline = ~np.isnan(baseline.p[:, column])
            if min(in_state.sum(), in_baseline.sum()) < MIN_SAMPLES:
                continue
            state_p, baseline_p = self.pressure[in_state, column], baseline.p[in_baseline, column]
            p = np.union1d(state_p, baseline_p)
            p = p[p <= min(state_p[-1], baseline_p[-1])]
            water = _PairedWater(
                p,
                sa=gsw.pchip_interp(state_p, state.sa[in_state, column], p),
                ct=gsw.pchip_interp(state_p, state.ct[in_state, column], p),
                sa_ref=gsw.pchip_interp(baseline_p, baseline.sa[in_baseline, column], p),
                ct_ref=gsw.pchip_interp(baseline_p, baseline.ct[in_baseline, column], p),
            )
            is_within_reach = in_state & (self.pressure[:, column] <= p[-1])
            pairs.append(_PairedProfile(column, is_within_reach, water))
        return pairs
