"""FVCOM's three equations of state, by the value of SEA_WATER_DENSITY_FUNCTION."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from ..._core import Array
from ..._ocean.density.eos80 import potential_temperature
from ..._ocean.density.equations import Equation, EquationInputs, equation


@dataclass(frozen=True)
class Eos80OfCooledWater(Equation):
    """FVCOM's use of unesco81.

    FVCOM treats its temperature as in situ, and gives the equation the potential temperature of
    that.
    """

    accuracy = 1e-12  # FVCOM's routines have constants of only eight digits.
    name: str = "unesco81"

    @property
    def text(self) -> str:
        return "unesco81, of the potential temperature of temp"

    def rho(self, inputs: EquationInputs) -> Array:
        cooled = potential_temperature(inputs.s, inputs.t, inputs.p, p_ref=0.0)
        return equation(self.name).rho(inputs._replace(t=cooled))


@dataclass(frozen=True)
class Knudsen(Equation):
    """Density at the surface by Knudsen's (1901) tables, whatever the pressure."""

    name: str = "knudsen"

    def rho(self, inputs: EquationInputs) -> Array:
        # Pressure is broadcast too, only so that the result has the shape of all three inputs.
        s, t, _ = np.broadcast_arrays(inputs.s, inputs.t, inputs.p)
        # Each tuple holds a polynomial's coefficients, from the constant term upward.
        salinity_term = polyval(s, (0, 0.814876577, -4.8249614e-4, 6.76786136e-6))
        temperature_term = polyval(t, (1, -4.786e-3, 9.8185e-5, -1.0843e-6))
        cross_term = (salinity_term - 0.22584586) * polyval(t, (0, 1.803e-5, -8.164e-7, 1.667e-8))
        fresh_water_sigma = -((t - 3.98) ** 2) * (t + 283) / (503.57 * (t + 67.26))
        salt_sigma = (salinity_term + 0.03895414) * (temperature_term + cross_term)
        return np.asarray(1000 + fresh_water_sigma + salt_sigma)


# Without a namelist, the equations are tried in this order.
EQUATIONS = {"dens2": Knudsen(), "dens3": equation("jmd95"), "dens1": Eos80OfCooledWater()}
