"""The latitude and longitude of a run's columns."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from .flags import Flag, flagged

_MAX_DEGREES = 720  # The longitudes of a grid may wrap around the Earth twice.


@dataclass(frozen=True)
class Position:
    """Where the columns are on the Earth [degrees]."""

    latitude: Stored | None = None
    longitude: Stored | None = None
    flags: tuple[Flag, ...] = ()  # The quality flags of the position
    is_cartesian: bool = False  # Whether the grid is a plane, which has no position to lack

    def lat(self, block: Block, wet: Array) -> Array | None:
        """Return latitude, with NaN where it is missing or flagged.

        A value beyond the poles counts as missing on land. In wet cells it is refused, unless it is
        the only such value and is large enough to be a fill value.
        """
        if self.latitude is None:
            return None
        lat = self._unless_flagged(block, block[self.latitude])
        if not (is_beyond_pole := abs(lat) > 90).any():
            return lat
        impossible = np.unique(block.full(lat)[is_beyond_pole & wet])
        if len(impossible) > 1 or np.isfinite(without_fill(impossible)).any():
            raise InputError(f"{self.latitude.label} is beyond 90 degrees; name --latitude")
        return np.where(is_beyond_pole, np.nan, lat)

    def lon(self, block: Block) -> Array | None:
        """Return longitude, with NaN where it is missing or flagged."""
        if self.longitude is None:
            return None
        return self._unless_flagged(block, without_fill(block[self.longitude]))

    def _unless_flagged(self, block: Block, degrees: Array) -> Array:
        return np.where(flagged(block, self.flags), np.nan, degrees) if self.flags else degrees


def without_fill(degrees: Array) -> Array:
    """Return degrees with NaN in place of an undeclared fill value, such as -999."""
    return np.where(abs(degrees) <= _MAX_DEGREES, degrees, np.nan)
