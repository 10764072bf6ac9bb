"""Anomalies from the floor in layers of known height, as one rise of geopotential less another.

The integral of specific volume from the floor up to an interface is the rise of geopotential
between them. So an anomaly is the rise of one water less that of another, at the same pressures.
That is quicker than a difference in each layer, because the heights already give the state's rise,
and the three anomalies share the baseline's rise. The price is a round-off of about 1e-11 m2/s2.
"""

from dataclasses import dataclass

import numpy as np

from ..._core import Array, cached_property
from ..._ocean.columns.state import State
from ..._ocean.columns.sweeps import rise_from_floor
from ..._ocean.water.constants import MEAN_GRAVITY
from .baseline import Baseline
from .integrals import Anomaly, zero_unless_nan
from .linear_anomalies import LinearAnomalies


def rise_of_state(state: State, only_top: bool) -> Array:
    """Return the rise of geopotential from the floor to each interface, or to the top [m2/s2]."""
    span, z, geopotential = state.span, state.layers.interfaces, state.gravity.geopotential
    phi = geopotential(span.at_top(z)) if only_top else state.geopotential
    return np.asarray(phi - geopotential(span.at_floor(z)))


@dataclass
class ChangeFromFloor:
    """The anomalies against a baseline. They hold only in columns where neither has a gap.

    Each public property has the name of an `Anomaly`.
    """

    state: State
    baseline: Baseline
    linear: LinearAnomalies | None  # The rises, if the layers are linear
    only_top: bool

    def _rise(self, name: Anomaly | None, sa: Array, ct: Array) -> Array:
        """Return the rise of an anomaly's water, or the baseline's, at the state's pressures."""
        state = self.state
        if self.linear is None:
            return rise_from_floor(state.eos, state.span, sa, ct, state.pressure, self.only_top)
        rise = self.linear.of_water(name) if name else self.linear.of_baseline
        assert rise
        return rise.at_top if self.only_top else rise.at_interfaces

    @cached_property
    def _state_rise(self) -> Array:
        return rise_of_state(self.state, self.only_top)

    @cached_property
    def _baseline_rise(self) -> Array:
        nan_outside_water = 0 * self._state_rise
        return np.asarray(self._rise(None, self.baseline.sa, self.baseline.ct) + nan_outside_water)

    @cached_property
    def dynamic_height(self) -> Array:
        state, baseline = self.state, self.baseline
        change = self._state_rise - self._baseline_rise
        # A column that equals its baseline must have no change, but round-off would leave some.
        # Comparing only the top cells first is a quick way to rule that out.
        if (state.span.at_top(state.ct) == state.span.at_top(baseline.ct)).any():
            differs = ((state.sa != baseline.sa) | (state.ct != baseline.ct)) & state.span.wet
            change = np.where(differs.any(axis=0), change, zero_unless_nan(change))
        return np.asarray(change)

    @cached_property
    def thermosteric_height(self) -> Array:
        return self._steric_height("thermosteric_height", self.baseline.sa, self.state.ct)

    @cached_property
    def halosteric_height(self) -> Array:
        return self._steric_height("halosteric_height", self.state.sa, self.baseline.ct)

    def _steric_height(self, name: Anomaly, sa: Array, ct: Array) -> Array:
        return np.asarray((self._rise(name, sa, ct) - self._baseline_rise) / MEAN_GRAVITY)
