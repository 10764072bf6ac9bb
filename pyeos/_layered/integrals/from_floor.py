"""Integrals from the floor in layers of known height, as one rise of geopotential less another.

That is quicker than an anomaly for each layer, because the heights give the state's own rise, and
the three kinds of change share the reference's. Round-off is then about 1e-11 m2/s2.
"""

from dataclasses import dataclass

import numpy as np

from ..._core import Array, cached_property
from ..._ocean.columns.state import State
from ..._ocean.columns.sweeps import rise_from_floor
from ..._ocean.water.constants import MEAN_GRAVITY
from .baseline import Baseline


def own_rise(state: State, only_top: bool) -> Array:
    """Return the rise from the floor to each interface, or to the top [m2/s2]."""
    span, z, geopotential = state.span, state.layers.interfaces, state.gravity.geopotential
    phi = geopotential(span.at_top(z)) if only_top else state.geopotential
    return np.asarray(phi - geopotential(span.at_floor(z)))


@dataclass
class ChangeFromFloor:
    """The change against a reference, which holds in the columns that have no gap in either."""

    state: State
    reference: Baseline
    only_top: bool

    def _rise(self, sa: Array, ct: Array) -> Array:
        state = self.state
        return rise_from_floor(state.eos, state.span, sa, ct, state.pressure, self.only_top)

    @cached_property
    def _own(self) -> Array:
        return own_rise(self.state, self.only_top)

    @cached_property
    def _of_reference(self) -> Array:
        """It is NaN outside the water, as the state's own is."""
        return np.asarray(self._rise(self.reference.sa, self.reference.ct) + 0 * self._own)

    @cached_property
    def dynamic_height(self) -> Array:
        state, reference, change = self.state, self.reference, self._own - self._of_reference
        if (state.span.at_top(state.ct) == state.span.at_top(reference.ct)).any():
            # The reference itself has no change, where round-off would leave some.
            differs = ((state.sa != reference.sa) | (state.ct != reference.ct)) & state.span.wet
            change = np.where(differs.any(0), change, 0 * change + 0)
        return np.asarray(change)

    @cached_property
    def thermosteric_height(self) -> Array:
        return self._height(self.reference.sa, self.state.ct)

    @cached_property
    def halosteric_height(self) -> Array:
        return self._height(self.state.sa, self.reference.ct)

    def _height(self, sa: Array, ct: Array) -> Array:
        return np.asarray((self._rise(sa, ct) - self._of_reference) / MEAN_GRAVITY)
