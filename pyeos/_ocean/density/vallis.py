"""The simplified equation of state of Vallis (2006), of which Veros has three forms."""

from dataclasses import dataclass

import numpy as np

from ..._core import Array
from ..water.constants import PA_PER_DBAR
from .equations import Equation, EquationInputs

RHO0 = 1024.0  # The density of the reference water at the surface [kg/m3]
S0 = 35.0  # The reference salinity
T0 = 283.0 - 273.15  # The reference temperature [degC]
THERMAL_EXPANSION = 1.67e-4  # [1/K]
HALINE_CONTRACTION = 0.78e-3  # For each unit of salinity

_CABBELING = 1e-5  # The change of thermal expansion with temperature [1/K2]
_THERMOBARICITY = 1.1e-8  # The relative change of thermal expansion with pressure [1/Pa]
_SOUND_SPEED = 1490.0  # [m/s]
_GRAVITY = 9.81  # Veros has this in its equation, whatever the run's gravity is [m/s2].


@dataclass(frozen=True)
class Vallis(Equation):
    """A density that is quadratic in temperature. It takes depth [m] in place of pressure."""

    name: str = "vallis"
    has_depth: bool = True
    has_salinity: bool = True

    def _anomalies(self, inputs: EquationInputs) -> tuple[Array, Array, Array]:
        """Return salinity and temperature less their references, and rho0 g depth [Pa]."""
        s, t, depth = np.broadcast_arrays(inputs.s, inputs.t, inputs.p)
        # An input that the equation lacks is multiplied by 0, so that a missing one still shows.
        return self.has_salinity * (s - S0), t - T0, self.has_depth * RHO0 * _GRAVITY * depth

    def rho(self, inputs: EquationInputs) -> Array:
        s, t, pascals = self._anomalies(inputs)
        expansion = THERMAL_EXPANSION * (1 + _THERMOBARICITY * pascals) + _CABBELING * t / 2
        compression = pascals / _SOUND_SPEED**2
        return np.asarray(RHO0 + (RHO0 * (HALINE_CONTRACTION * s - expansion * t) + compression))

    def slopes(self, inputs: EquationInputs) -> tuple[Array, ...]:
        s, t, pascals = self._anomalies(inputs)
        per_s = np.full_like(s, self.has_salinity * RHO0 * HALINE_CONTRACTION)
        per_t = -RHO0 * (THERMAL_EXPANSION * (1 + _THERMOBARICITY * pascals) + _CABBELING * t)
        per_pascal = 1 / _SOUND_SPEED**2 - RHO0 * THERMAL_EXPANSION * _THERMOBARICITY * t
        # The callers count each metre of depth as one dbar.
        return per_s, per_t, self.has_depth * RHO0 * _GRAVITY / PA_PER_DBAR * per_pascal
