"""Converts between height and geopotential, with a model's constant gravity or with the Earth's."""

from dataclasses import dataclass

import numpy as np

from ..._core import EOS, Array, cached_property, kernels
from ..water.constants import MEAN_LATITUDE

_GAMMA = 2.26e-7  # In TEOS-10's g = g(lat, 0) (1 - gamma z) [1/m]


@dataclass(frozen=True)
class Gravity:
    """The gravity of some columns."""

    eos: EOS
    constant: float | None  # [m/s2]
    known_lat: Array  # Of each column; NaN where it is not known

    @cached_property
    def lat(self) -> Array:
        """The latitude of each column, or that of the mean gravity where it is not known."""
        return np.where(np.isnan(self.known_lat), MEAN_LATITUDE, self.known_lat)

    def at(self, p: Array | float) -> Array:
        """Return gravity at a sea pressure [m/s2]."""
        return np.asarray(self.constant or self.eos.grav(self.lat, p))

    @cached_property
    def _at_surface(self) -> Array:
        return self.at(0)

    def terms(self, columns: int) -> tuple[Array, float]:
        """Return g0 of each column, and gamma, in g = g0 (1 - gamma z)."""
        return np.broadcast_to(self._at_surface, columns), 0.0 if self.constant else _GAMMA

    def geopotential(self, height: Array) -> Array:
        """Return the geopotential of some heights [m2/s2]."""
        shape = np.broadcast_shapes(height.shape, self._at_surface.shape)
        rows = np.broadcast_to(height, shape).reshape(-1, shape[-1])
        phi = np.empty(rows.shape)
        kernels.fortran.of_heights(rows.T, *self.terms(shape[-1]), phi.T)
        return phi.reshape(shape)

    def height(self, geopotential: Array) -> Array:
        """Return the height of some geopotentials [m]."""
        if self.constant:
            return geopotential / self.constant
        return np.asarray(self.eos.interface_height(geopotential, lat=self.lat))
