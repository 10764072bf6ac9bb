"""FVCOM's equations, by the value of SEA_WATER_DENSITY_FUNCTION."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..._core import Array
from ..._ocean.density.eos80 import potential_temperature
from ..._ocean.density.equations import Equation, EquationInputs, equation


@dataclass(frozen=True)
class CooledEos80(Equation):
    """unesco81, after FVCOM takes its temperature for in situ and lifts it to the surface."""

    accuracy = 1e-12  # Its routines have constants of eight digits
    name: str = "unesco81"

    @property
    def text(self) -> str:
        return "unesco81, of the potential temperature of temp"

    def rho(self, x: EquationInputs) -> Array:
        return equation(self.name).rho(x._replace(t=potential_temperature(x.s, x.t, x.p, 0.0)))


@dataclass(frozen=True)
class Knudsen(Equation):
    """Density at the surface by Knudsen's (1901) tables, whatever the pressure."""

    name: str = "knudsen"

    def rho(self, x: EquationInputs) -> Array:
        s, t, _ = np.broadcast_arrays(*x[:3])
        of_salt = polyval(s, (0, 0.814876577, -4.8249614e-4, 6.76786136e-6))
        of_heat = polyval(t, (1, -4.786e-3, 9.8185e-5, -1.0843e-6))
        of_both = (of_salt - 0.22584586) * polyval(t, (0, 1.803e-5, -8.164e-7, 1.667e-8))
        fresh = -((t - 3.98) ** 2) * (t + 283) / (503.57 * (t + 67.26))
        return np.asarray(1000 + fresh + (of_salt + 0.03895414) * (of_heat + of_both))


EQUATIONS = {"dens2": Knudsen(), "dens3": equation("jmd95"), "dens1": CooledEos80()}
