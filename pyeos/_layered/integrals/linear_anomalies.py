"""The anomalies on a `Stack` of linear layers.

An anomaly is the `Rise` of geopotential in one water, less that in the reference. A baseline's rise
is found in the same way, so water that equals its baseline has an anomaly of exactly 0. The
Standard Ocean's rise is a difference of its enthalpy. Nothing here allows for gaps.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from ..._core import Array, cached_property
from ..._core.column_methods import SSO
from ..._ocean.columns.linear import LinearTracer, Rise
from ..._ocean.columns.state import State
from ..._ocean.water.constants import MEAN_GRAVITY
from .integrals import Anomaly
from .stacks import Stack


@dataclass
class LinearAnomalies:
    """Each anomaly, in its own units. Pressures are (levels, columns) or (levels, 1) [dbar]."""

    state: State
    stack: Stack
    _rises: dict[Anomaly, Rise] = field(default_factory=dict, init=False)

    @cached_property
    def of_baseline(self) -> Rise | None:
        """The rise in the baseline, if there is one."""
        water = self.stack.linear_reference
        return Rise(self.state.eos, water, self.stack.p) if water else None

    def of_water(self, name: Anomaly) -> Rise:
        """Return the rise in the water that an anomaly compares with the reference."""
        if name not in self._rises:
            self._rises[name] = self._find_rise(name)
        return self._rises[name]

    def _find_rise(self, name: Anomaly) -> Rise:
        state, water, baseline = self.state, self.stack.linear, self.stack.linear_reference
        assert water
        assert state.linear_rise
        shape = self.stack.sa.shape
        if name == "thermosteric_height":
            water = replace(water, sa=baseline.sa if baseline else LinearTracer.uniform(SSO, shape))
        elif name == "halosteric_height":
            water = replace(water, ct=baseline.ct if baseline else LinearTracer.uniform(0.0, shape))
        return state.linear_rise if water is state.linear else Rise(state.eos, water, self.stack.p)

    @cached_property
    def _reference_at_interfaces(self) -> Array:
        """The reference's rise, with a constant for each column. It is NaN where a layer is dry."""
        if self.of_baseline:
            return np.where(np.isnan(self.stack.p), np.nan, self.of_baseline.at_interfaces)
        return self._reference_at(self.stack.p)

    def _reference_at(self, p: Array) -> Array:
        if self.of_baseline:
            return self.of_baseline.at(p)
        return np.asarray(-self.state.eos.enthalpy_SSO_0(p))

    def _at(self, name: Anomaly, p: Array) -> Array:
        return np.asarray(self.of_water(name).at(p) - self._reference_at(p))

    def at_interfaces(self, name: Anomaly, zero_pressure: Array) -> Array:
        """Return an anomaly that is 0 at one pressure in each column."""
        anomaly = self.of_water(name).at_interfaces - self._reference_at_interfaces
        anomaly -= self._at(name, zero_pressure[None])
        return _in_units(name, anomaly)

    def at(self, name: Anomaly, p: Array, zero_pressure: Array) -> Array:
        """Return the same anomaly at some pressures. The water goes on above a column's top."""
        return _in_units(name, self._at(name, p) - self._at(name, zero_pressure[None]))


def _in_units(name: Anomaly, anomaly: Array) -> Array:
    """Return an anomaly of geopotential as it is, or as a steric height."""
    return anomaly if name == "dynamic_height" else anomaly / MEAN_GRAVITY
