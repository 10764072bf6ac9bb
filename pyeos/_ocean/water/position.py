"""The latitude and longitude of a run's columns."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from .flags import Flag, flagged


@dataclass(frozen=True)
class Position:
    """Where the columns are on the Earth [degrees]."""

    latitude: Stored | None = None
    longitude: Stored | None = None
    flags: tuple[Flag, ...] = ()

    def lat(self, block: Block, wet: Array) -> Array | None:
        """Return latitude, with NaN where it is missing."""
        if self.latitude is None:
            return None
        lat = self._unless_flagged(block, block[self.latitude])
        if not (beyond := abs(lat) > 90).any():
            return lat
        odd = np.unique(block.full(lat)[beyond & wet])
        if len(odd) > 1 or np.isfinite(without_fill(odd)).any():
            raise InputError(f"{self.latitude.label} is beyond 90 degrees; name --latitude")
        return np.where(beyond, np.nan, lat)

    def lon(self, block: Block) -> Array | None:
        """Return longitude, with NaN where it is missing."""
        if self.longitude is None:
            return None
        return self._unless_flagged(block, without_fill(block[self.longitude]))

    def _unless_flagged(self, block: Block, degrees: Array) -> Array:
        return np.where(flagged(block, self.flags), np.nan, degrees) if self.flags else degrees


def without_fill(degrees: Array) -> Array:
    """Return NaN for an undeclared fill value, such as -999. A grid may wrap around twice."""
    return np.where(abs(degrees) <= 720, degrees, np.nan)
