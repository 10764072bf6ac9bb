"""Whether a vertical variable holds depths or heights. `_finding` decides that for each."""

from enum import Enum

from ..._core import Array


class Positive(Enum):
    """The way in which a variable is positive, as CF names it. The value is the sign of a depth."""

    DOWN = 1
    UP = -1
    EITHER = 0  # Only the magnitude counts, so nothing lies above sea level

    def depths(self, values: Array) -> Array:
        """Return a variable's values as depths."""
        return abs(values) if self is Positive.EITHER else self.value * values
