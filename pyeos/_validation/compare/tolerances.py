"""How far a correct field may be from a hypothesis. docs/validation.md explains the method."""

from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.density.fields import QUANTITIES, Field
from .hypothesis import Hypothesis

CONVERSION_ERROR = 1e-12  # Of a conversion between kinds of temperature or salinity [K, g/kg]
EOS80_CONVERSION_ERROR = 1e-7  # Its published routine has constants of eight digits [K]
FLOAT32 = 2.0**-24  # The relative error of one rounding
_OTHER_ACCURACY = 1e-11  # Of a sound float64 quantity other than density, relative to its scale
SLOPE_MARGIN = 1.01  # A slope is taken at the cell's own inputs, which is good to 1%

# Upper bounds on how an error passes through a conversion of temperature.
KELVIN_PER_DBAR = 4e-4  # The adiabatic lapse rate
KELVIN_PER_KELVIN = 1.06  # The slope of one kind of temperature against another
KELVIN_PER_SALINITY = 0.05  # Salinity changes heat capacity, and so CT, by this much in warm water
SALTIEST = 40  # Open-ocean salinity, by which an error in MOM5's fdelta is multiplied [g/kg]


class InputUncertainty(NamedTuple):
    """Where no exact check exists: how far the inputs may be from those that the model used."""

    salinity: float  # Of a mean [g/kg]
    fresh: float  # More for each g/kg from 35, in a mean near the surface
    spread_factor: float  # Temperature varies within a mean by this times `usual_spread`,
    spread: float  # plus this [K]
    lag: float  # As a part of the largest lag of pressure
    step: float  # Of temperature in one time step [K]
    surface_step: float  # More near the surface [K]
    mixed: float  # Relative, of a field that mixes two steps


# 2.5e-4 g/kg and 0.1 dbar move density by about half the gap between the two fits.
MOST_CELLS = InputUncertainty(2.5e-4, 0.0, 1.0, 0.0, 0.05, 0.003, 0.1, 3e-3)
# For most cells of one level, region or time, which may be a front or a river's plume.
ANY_GROUP = InputUncertainty(5e-3, 0.01, 1.0, 0.0, 0.25, 0.03, 0.5, 1e-2)
ANY_CELL = InputUncertainty(0.2, 0.0, 1.5, 2.0, 1.0, 1.0, 4.0, 5e-2)
MOST_ATYPICAL = 1 / 3  # The share of the sample that may be beyond MOST_CELLS
MOST_OF_GROUP = 2 / 3  # The share of a group that may be beyond ANY_GROUP


def near_surface(p: Array) -> Array:
    """Return a weight that falls from 1 to 0 across the mixed layer."""
    return np.exp(-p / 100)


def usual_spread(p: Array) -> Array:
    """Return how far temperature varies within a mean: by seasons above, by eddies below [K]."""
    return 8 * np.exp(-p / 500) + 0.3


def round_off(field: Field, hypothesis: Hypothesis) -> float:
    """Return the round-off of the model and of pyeos together, relative to the field's scale."""
    precise = QUANTITIES[field.meaning.quantity].is_density
    ours = hypothesis.equation.accuracy if precise else _OTHER_ACCURACY
    # Some 150 operations, on terms up to twice their sum, leave up to a dozen roundings' worth.
    return 2 * ours + hypothesis.single_precision * FLOAT32 * (16 if precise else 256)
