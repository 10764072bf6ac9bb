"""The model's own bottom pressure and depth, which pyeos compares its results with."""

from dataclasses import dataclass

from .._files.variables.stored import Stored
from .density.equations import Equation


@dataclass(frozen=True)
class BottomPressure:
    """The model's own pressure at the floor."""

    variable: Stored  # [dbar]
    per_metre: float = 0.0  # It is an anomaly from this times the floor's depth [dbar/m]
    written: Stored | None = None  # Positive at the times that have it, unless all do
    between_centres: bool = False  # Whether it sums density from one level's centre to the next
    has_load: bool = True
    may_hold_atmosphere: bool = False
    equation: Equation | None = None  # Of the density that it sums, if that is not the water's
    weight: float | None = None  # rho0 g by the run's own parameters, whatever the options [dbar/m]
    # The share of the first record's steps in which the model weighed its water as rho0
    cold_start: float = 0.0
    first_record: Stored | None = None  # 1 in the first record, and 0 in the others


@dataclass(frozen=True)
class Reported:
    """The variables that serve only for checks."""

    bottom_pressure: BottomPressure | None = None
    water_depth: Stored | None = None  # From the resting top to the floor [m]
    resting_pressure: Stored | None = None  # At the floor, in pressure coordinates [dbar]
