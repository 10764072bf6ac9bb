"""Says whether a vertical variable holds depths or heights, as `_finding` has decided."""

from enum import Enum

from ..._core import Array


class Positive(Enum):
    """The direction in which a variable is positive, like CF's attribute `positive`.

    The value of DOWN or UP is the factor that turns the variable into a depth.
    """

    DOWN = 1
    UP = -1
    EITHER = 0  # Only the magnitude counts, so nothing lies above sea level.

    def depths(self, values: Array) -> Array:
        """Return a variable's values as depths."""
        return abs(values) if self is Positive.EITHER else self.value * values
