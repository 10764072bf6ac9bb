"""The pressure at the floor as a model wrote it, and how to read that as a sea pressure."""

from dataclasses import dataclass

import numpy as np

from .._core import Array
from .._files.variables.stored import Stored
from .columns.state import State
from .density.equations import Equation

_FLOAT32_SUM_ERROR = 2e-6  # The relative round-off of a column that is summed from float32 layers


@dataclass(frozen=True)
class BottomPressure:
    """The pressure at the floor as the model wrote it, and how the model computed it."""

    variable: Stored  # [dbar]
    per_metre: float = 0.0  # The variable is an anomaly from this times the floor's depth [dbar/m].
    written: Stored | None = None  # Positive at the times that have the variable; None if all do
    between_centres: bool = False  # Whether density is summed from one level's centre to the next
    has_load: bool = True  # Whether the variable includes the pressure on the sea surface
    may_hold_atmosphere: bool = False  # Whether the variable may be an absolute pressure
    equation: Equation | None = None  # The equation of the summed density, if not the water's
    rho0_g: float | None = None  # rho0 g by the run's parameters, whatever the options say [dbar/m]
    # The share of the first record's steps in which the model took its density to be rho0.
    cold_start_share: float = 0.0
    first_record: Stored | None = None  # 1 in the first record, and 0 in the others

    def at(self, state: State) -> Array:
        """Return the variable as a whole sea pressure, or NaN at times that lack it [dbar]."""
        pressure = np.array(state.block.row(self.variable))
        if not self.has_load:
            pressure += state.span.at_top(state.pressure)
        if self.per_metre:
            pressure -= self.per_metre * state.span.at_floor(state.height)
        if self.written is not None:
            pressure[~(state.block.row(self.written) > 0)] = np.nan
        return pressure

    def is_cold_start(self, state: State, pressure: Array) -> Array:
        """Return where `pressure`, from `at`, is the weight of water of the density rho0 alone."""
        if self.rho0_g is None:
            return np.zeros(len(pressure), bool)
        span = state.span
        weight = self.rho0_g * (span.at_top(state.height) - span.at_floor(state.height))
        misfit = pressure - span.at_top(state.pressure) - weight
        return np.asarray(abs(misfit) < _FLOAT32_SUM_ERROR * pressure)

    def cold_share(self, state: State) -> Array | float:
        """Return the share of each column's mean over time that may be of a cold start."""
        if self.first_record is None:
            return 0.0
        return state.block.row(self.first_record) * self.cold_start_share
