"""The methods of EOS for a line of stations. Arguments are gsw's."""

from __future__ import annotations  # So that help() shows ArrayLike by its name

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays.containers import Array, numbers
from .point_methods import PointMethods
from .units import conversion

EARTH_RADIUS = 6_371_000.0  # [m]
_ROTATION = 7.292115e-5  # Of the Earth [1/s]


def coriolis(lat: Array) -> Array:
    """Return the Coriolis parameter [1/s]."""
    return np.asarray(2 * _ROTATION * np.sin(np.radians(lat)))


def _plain(value: Any, name: str, kind: str) -> Array:
    """Return an argument as float64 in pyeos's units, with NaN where it is masked."""
    convert = conversion(getattr(value, "attrs", {}).get("units"), kind, name)
    if np.ma.isMaskedArray(value):
        value = np.ma.filled(value.astype(float), np.nan)
    return np.asarray(convert(numbers(getattr(value, "values", value), name).astype(float)))


class SectionMethods(PointMethods):
    """Stations follow each other along one axis, and pressure along any other."""

    def geostrophic_velocity(
        self, geo_strf: ArrayLike, lon: ArrayLike, lat: ArrayLike, p: ArrayLike = 0, axis: int = 0
    ) -> tuple[Any, Any, Any]:
        """Return the velocity across a section [m/s], and the longitude and latitude it is at.

        It is between each pair of stations, relative to the streamfunction's own reference, and
        positive to the left of the way along them. On the equator it is NaN. Results are arrays.

        Parameters
        ----------
        geo_strf
            Dynamic height [m2/s2] on pressure surfaces, with one or two dimensions.
        lon, lat
            The position of each station [degrees].
        p
            Sea pressure [dbar], which shortens the distances by up to 0.1%.
        axis
            The axis of `geo_strf` along which pressure changes, if it has two.
        """
        psi = _plain(geo_strf, "geo_strf", "geopotential")
        east, north = _plain(lon, "lon", "longitude"), _plain(lat, "lat", "latitude")
        if psi.ndim not in (1, 2) or (psi.ndim == 2 and axis not in (-2, -1, 0, 1)):
            raise ValueError(
                f"geo_strf has the shape {psi.shape} and axis is {axis}; give one section"
            )
        along = 0 if psi.ndim == 1 else 1 - axis % 2
        if not east.shape == north.shape == (psi.shape[along],) or len(east) < 2:
            raise ValueError(
                f"lon and lat have the shapes {east.shape} and {north.shape}, but geo_strf has "
                f"{psi.shape[along]} stations; check axis, and give at least two"
            )
        if (abs(north) > 90).any():
            raise ValueError("lat is beyond 90 degrees; are lon and lat swapped?")
        pressure = _plain(p, "p", "pressure")
        if pressure.ndim == 1 < psi.ndim and len(pressure) == psi.shape[1 - along]:
            pressure = np.expand_dims(pressure, along)
        sections, pressure = (np.moveaxis(x, along, -1) for x in np.broadcast_arrays(psi, pressure))

        turn, phi = (np.diff(east) + 180) % 360 - 180, np.radians(north)
        haversine = np.sin(np.diff(phi) / 2) ** 2
        haversine += np.cos(phi[:-1]) * np.cos(phi[1:]) * np.sin(np.radians(turn) / 2) ** 2
        mid_lon, mid_lat = (east[:-1] + turn / 2 + 180) % 360 - 180, (north[:-1] + north[1:]) / 2
        height = self.z_from_p((pressure[..., :-1] + pressure[..., 1:]) / 2, mid_lat)
        scale = coriolis(mid_lat) * (EARTH_RADIUS + height) * 2 * np.arcsin(np.sqrt(haversine))
        velocity = np.diff(sections) / np.where(scale == 0, np.nan, scale)
        velocity = np.ma.masked_invalid(velocity) if np.ma.isMaskedArray(geo_strf) else velocity
        return np.moveaxis(velocity, -1, along), mid_lon, mid_lat
