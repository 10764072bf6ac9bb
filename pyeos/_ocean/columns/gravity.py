"""Converts between height and geopotential, with a model's constant gravity or with the Earth's."""

from dataclasses import dataclass

import numpy as np

from ..._core import EOS, Array, cached_property, kernels
from ..water.constants import MEAN_LATITUDE

_GAMMA = 2.26e-7  # The vertical gradient in TEOS-10's g = g(lat, 0) (1 - gamma z) [1/m]


@dataclass(frozen=True)
class Gravity:
    """The gravity of some columns: a constant, or TEOS-10's function of latitude and height."""

    eos: EOS
    constant: float | None  # The model's gravity, if it has one [m/s2]
    known_lat: Array  # The latitude of each column, or NaN where it is not known [degrees]

    @cached_property
    def lat(self) -> Array:
        """The latitude of each column, with MEAN_LATITUDE where it is not known [degrees]."""
        return np.where(np.isnan(self.known_lat), MEAN_LATITUDE, self.known_lat)

    def at(self, p: Array | float) -> Array:
        """Return gravity at a sea pressure [m/s2]."""
        return np.asarray(self.constant or self.eos.grav(self.lat, p))

    @cached_property
    def _at_surface(self) -> Array:
        return self.at(0)

    def surface_and_gradient(self, column_count: int) -> tuple[Array, float]:
        """Return each column's g0 [m/s2], and gamma [1/m], in g = g0 (1 - gamma z)."""
        return np.broadcast_to(self._at_surface, column_count), 0.0 if self.constant else _GAMMA

    def geopotential(self, height: Array) -> Array:
        """Return the geopotential of some heights [m2/s2]."""
        shape = np.broadcast_shapes(height.shape, self._at_surface.shape)
        rows = np.broadcast_to(height, shape).reshape(-1, shape[-1])
        phi = np.empty(rows.shape)
        kernels.fortran.of_heights(rows.T, *self.surface_and_gradient(shape[-1]), phi.T)
        return phi.reshape(shape)

    def height(self, geopotential: Array) -> Array:
        """Return the height of some geopotentials [m]."""
        if self.constant:
            return geopotential / self.constant
        return np.asarray(self.eos.interface_height(geopotential, lat=self.lat))
