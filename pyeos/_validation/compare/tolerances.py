"""How far a correct field may be from a hypothesis. docs/reports.md explains the method.

An exact check allows only for rounding: in storage, in conversions and in arithmetic. An inexact
check also allows for inputs that are not quite those that the model used. `comparison.py` turns
these numbers into bounds for each cell.
"""

from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.density.fields import QUANTITIES, Field
from .hypothesis import Hypothesis

RESIDUAL_CAP = 1e100  # Residuals are capped here, so that their squares do not overflow.
FLOAT32_ROUNDING = 2.0**-24  # The relative error of one rounding to float32
# A density takes some 150 operations, on terms up to twice their sum, and so errs by up to a dozen
# roundings. The terms of a derivative are up to 250 times their sum, in Roquet's polynomials.
_FLOAT32_ROUNDINGS_OF_DENSITY = 16
_FLOAT32_ROUNDINGS_OF_OTHERS = 1024
# The error of a sound float64 quantity other than density, relative to the quantity's scale
_FLOAT64_ACCURACY_OF_OTHERS = 1e-11
# A model makes its pressure as a sum of several terms, each of which is rounded.
FLOAT32_ROUNDINGS_OF_PRESSURE = 8
FLOAT64_ERROR_OF_PRESSURE = 2.0**-52  # The relative error of that sum in float64

CONVERSION_ERROR = 1e-12  # Round-off in converting between kinds of water [K, g/kg]
# EOS-80's published routine for potential temperature has constants of only eight digits.
EOS80_CONVERSION_ERROR = 1e-7  # [K]
SLOPE_MARGIN = 1.01  # A slope is taken at the cell's stored inputs, where it is good to 1%.

# These are upper bounds on how an error passes through a conversion of temperature.
KELVIN_PER_DBAR = 4e-4  # The adiabatic lapse rate
KELVIN_PER_KELVIN = 1.06  # The slope of one kind of temperature against another
KELVIN_PER_SALINITY = 0.05  # Salinity changes heat capacity, and so CT, by this much in warm water.

SALTIEST = 40  # Open-ocean salinity, by which an error in MOM5's fdelta is multiplied [g/kg]
OPEN_OCEAN_SALINITY = 35  # Shallow water far from this may be a front or a river's plume [g/kg].
STEP_KELVIN_PER_SALINITY = 3  # A time step moves temperature [K] more than salinity [g/kg].

# A field that mixes two time steps has the other step's denominator of the equation.
DENOMINATOR_PER_KELVIN = 1e-2  # The most by which temperature changes that, relatively [1/K]
MIXED_STEPS_FACTOR_OF_MEANS = 10  # In a mean, temperature and salinity also vary together.
# At a cold start the two steps differ more, and one of them has rho0 g depth for its pressure.
COLD_START_ERROR = 3e-3  # The further relative error of the field
COLD_START_PRESSURE_ERROR = 1e-2  # The relative error of that pressure

_MIXED_LAYER_PRESSURE = 100  # The e-folding scale of what is allowed near the surface [dbar]
# Within a time mean, temperature varies with the seasons near the surface, and with eddies below.
_SEASONAL_SPREAD = 8  # The seasonal spread at the surface [K]
_SEASONAL_PRESSURE = 500  # The e-folding scale of the seasonal spread [dbar]
_EDDY_SPREAD = 0.3  # The spread that eddies cause at any depth [K]


class InputUncertainty(NamedTuple):
    """How far the stored inputs may be from the model's inputs, where no exact check exists."""

    mean_salinity: float  # The error of salinity in a time mean [g/kg]
    plume_salinity: float  # More error near the surface, for each g/kg from open-ocean salinity
    spread_factor: float  # Temperature varies within a mean by this times `typical_spread`.
    extra_spread: float  # The variation of temperature that is added to the scaled spread [K]
    share_of_lag: float  # The lag of pressure, as a share of the largest possible lag
    step_temperature: float  # The change of temperature in one time step [K]
    surface_step_temperature: float  # The further change in one step near the surface [K]
    mixed_steps_error: float  # The relative error, at depth, of a field that mixes two time steps


# Most of the sample must keep these limits. 2.5e-4 g/kg, or a lag of 0.1 dbar, moves density by
# about half the gap between the two fits.
MOST_CELLS = InputUncertainty(
    mean_salinity=2.5e-4,
    plume_salinity=0.0,
    spread_factor=1.0,
    extra_spread=0.0,
    share_of_lag=0.05,
    step_temperature=0.003,
    surface_step_temperature=0.1,
    mixed_steps_error=1e-4,
)
# Part of each level, region and time must keep these limits. They are wider, because such a group
# may be a front or a river's plume.
ANY_GROUP = InputUncertainty(
    mean_salinity=5e-3,
    plume_salinity=0.01,
    spread_factor=1.0,
    extra_spread=0.0,
    share_of_lag=0.25,
    step_temperature=0.03,
    surface_step_temperature=0.5,
    mixed_steps_error=5e-4,
)
# Every cell must keep these limits.
ANY_CELL = InputUncertainty(
    mean_salinity=0.2,
    plume_salinity=0.0,
    spread_factor=1.5,
    extra_spread=2.0,
    share_of_lag=1.0,
    step_temperature=1.0,
    surface_step_temperature=4.0,
    mixed_steps_error=1e-2,
)
MAX_SHARE_OF_SAMPLE = 1 / 3  # The share of the sample that may be beyond MOST_CELLS
MAX_SHARE_OF_GROUP = 2 / 3  # The share of a group that may be beyond ANY_GROUP

# Of two hypotheses that both agree, one is preferred only if its typical error is this many times
# smaller, so that noise does not decide.
CLEARLY_CLOSER = 3


def near_surface(p: Array) -> Array:
    """Return a weight that falls from 1 to 0 across the mixed layer."""
    return np.exp(-p / _MIXED_LAYER_PRESSURE)


def typical_spread(p: Array) -> Array:
    """Return how far temperature varies within a time mean [K]."""
    return _SEASONAL_SPREAD * np.exp(-p / _SEASONAL_PRESSURE) + _EDDY_SPREAD


def round_off(field: Field, hypothesis: Hypothesis) -> float:
    """Return the round-off of the model and of pyeos together, relative to the field's scale."""
    if QUANTITIES[field.meaning.quantity].is_density:
        in_float64, roundings = hypothesis.equation.accuracy, _FLOAT32_ROUNDINGS_OF_DENSITY
    else:
        in_float64, roundings = _FLOAT64_ACCURACY_OF_OTHERS, _FLOAT32_ROUNDINGS_OF_OTHERS
    in_float32 = FLOAT32_ROUNDING * roundings if hypothesis.single_precision else 0.0
    return 2 * in_float64 + in_float32
