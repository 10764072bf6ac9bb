"""The methods of EOS for a line of stations. Their arguments are those of gsw."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays.containers import Array, as_real_array
from .point_methods import PointMethods
from .units import conversion

EARTH_RADIUS = 6_371_000.0  # [m]
_EARTH_ROTATION_RATE = 7.292115e-5  # [rad/s]


def coriolis(lat: Array) -> Array:
    """Return the Coriolis parameter [1/s] at a latitude [degrees north]."""
    return np.asarray(2 * _EARTH_ROTATION_RATE * np.sin(np.radians(lat)))


def _as_plain_array(value: Any, name: str, kind: str) -> Array:
    """Return an argument as float64 in pyeos's units, with NaN where it is masked."""
    convert = conversion(getattr(value, "attrs", {}).get("units"), kind, name)
    if np.ma.isMaskedArray(value):
        value = np.ma.filled(value.astype(float), np.nan)
    return np.asarray(convert(as_real_array(getattr(value, "values", value), name).astype(float)))


def _named_station_axis(geo_strf: Any, lon: Any, lat: Any) -> int | None:
    """Return the axis of geo_strf that has the dimension of the positions, if there is one."""
    station_dims = {dim for position in (lon, lat) for dim in getattr(position, "dims", ())}
    if len(station_dims) != 1 or not station_dims <= set(getattr(geo_strf, "dims", ())):
        return None
    return int(geo_strf.dims.index(*station_dims))


def _with_dims_of(geo_strf: Any, p: Any) -> Any:
    """Return p with the dimensions of geo_strf in their order, if both are DataArrays."""
    if not (hasattr(geo_strf, "dims") and hasattr(p, "dims") and set(p.dims) <= set(geo_strf.dims)):
        return p
    return p.variable.set_dims(geo_strf.dims)


def _wrapped(degrees: Array) -> Array:
    """Return a longitude, or a difference of longitudes, in the range from -180 to 180."""
    return (degrees + 180) % 360 - 180


def _central_angles(lon_steps: Array, lat: Array) -> Array:
    """Return the angle [rad] at the Earth's centre between each station and the next.

    This is the haversine formula. Both arguments are in degrees.
    """
    phi = np.radians(lat)
    haversine = np.sin(np.diff(phi) / 2) ** 2
    haversine += np.cos(phi[:-1]) * np.cos(phi[1:]) * np.sin(np.radians(lon_steps) / 2) ** 2
    return np.asarray(2 * np.arcsin(np.sqrt(haversine)))


class SectionMethods(PointMethods):
    """Functions of a section, with stations along one axis and pressure along the other."""

    def geostrophic_velocity(
        self, geo_strf: ArrayLike, lon: ArrayLike, lat: ArrayLike, p: ArrayLike = 0, axis: int = 0
    ) -> tuple[Any, Any, Any]:
        """Return the velocity across a section [m/s], and the longitude and latitude of each value.

        The velocity lies midway between neighbouring stations, and is relative to the reference
        pressure of `geo_strf`. It is positive to the left of the direction in which the stations
        are listed, and NaN on the equator. The results are NumPy arrays, without labels.

        Parameters
        ----------
        geo_strf
            Dynamic height [m2/s2] on pressure surfaces, with one or two dimensions.
        lon, lat
            The position of each station [degrees].
        p
            Sea pressure [dbar], which shortens the distances by up to 0.1%.
        axis
            The axis of `geo_strf` along which pressure changes, if `geo_strf` has two axes. It is
            not used if `lon` or `lat` is a DataArray along a named dimension of `geo_strf`.
        """
        psi = _as_plain_array(geo_strf, "geo_strf", kind="geopotential")
        station_lon = _as_plain_array(lon, "lon", kind="longitude")
        station_lat = _as_plain_array(lat, "lat", kind="latitude")
        if psi.ndim not in (1, 2) or (psi.ndim == 2 and axis not in (-2, -1, 0, 1)):
            raise ValueError(
                f"geo_strf has the shape {psi.shape} and axis is {axis}; give one section"
            )
        station_axis = _named_station_axis(geo_strf, lon, lat)
        if station_axis is None:
            station_axis = 0 if psi.ndim == 1 else 1 - axis % 2
        if (
            not station_lon.shape == station_lat.shape == (psi.shape[station_axis],)
            or len(station_lon) < 2
        ):
            raise ValueError(
                f"lon and lat have the shapes {station_lon.shape} and {station_lat.shape}, but "
                f"geo_strf has {psi.shape[station_axis]} stations; check axis, and give at "
                "least two"
            )
        if (abs(station_lat) > 90).any():
            raise ValueError("lat is beyond 90 degrees; are lon and lat swapped?")
        pressure = _as_plain_array(_with_dims_of(geo_strf, p), "p", kind="pressure")
        if pressure.ndim == 1 and psi.ndim == 2 and len(pressure) == psi.shape[1 - station_axis]:
            pressure = np.expand_dims(pressure, station_axis)  # All stations share these levels.
        # From here on, the stations lie along the last axis.
        psi, pressure = (
            np.moveaxis(array, station_axis, -1) for array in np.broadcast_arrays(psi, pressure)
        )

        lon_steps = _wrapped(np.diff(station_lon))
        mid_lon = _wrapped(station_lon[:-1] + lon_steps / 2)
        mid_lat = (station_lat[:-1] + station_lat[1:]) / 2
        height = self.z_from_p((pressure[..., :-1] + pressure[..., 1:]) / 2, mid_lat)
        angles = _central_angles(lon_steps, station_lat)
        f_times_distance = coriolis(mid_lat) * (EARTH_RADIUS + height) * angles
        velocity = np.diff(psi) / np.where(f_times_distance == 0, np.nan, f_times_distance)
        velocity = np.ma.masked_invalid(velocity) if np.ma.isMaskedArray(geo_strf) else velocity
        return np.moveaxis(velocity, -1, station_axis), mid_lon, mid_lat
