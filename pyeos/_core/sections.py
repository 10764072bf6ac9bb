"""The methods of EOS for a line of stations. Their arguments are those of gsw."""

from __future__ import annotations  # This makes help() show ArrayLike by its name.

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .arrays.containers import Array, any_is_instance, as_real_array
from .point_methods import PointMethods
from .units import conversion

EARTH_RADIUS = 6_371_000.0  # [m]
_EARTH_ROTATION_RATE = 7.292115e-5  # [rad/s]
SIGN_CONVENTION = "Positive to the left of the direction in which the stations are listed."

_VELOCITY_ATTRIBUTES = {
    "units": "m s-1",
    "long_name": "geostrophic velocity across the section",
    "comment": SIGN_CONVENTION,
}
_POSITION_ATTRIBUTES = {
    "mid_lon": {"units": "degrees_east", "standard_name": "longitude"},
    "mid_lat": {"units": "degrees_north", "standard_name": "latitude"},
}


def coriolis(lat: Array) -> Array:
    """Return the Coriolis parameter [1/s] at a latitude [degrees north]."""
    return np.asarray(2 * _EARTH_ROTATION_RATE * np.sin(np.radians(lat)))


def refuse_beyond_poles(lat: Array) -> None:
    """Refuse latitudes that no place has."""
    if (abs(lat) > 90).any():
        raise ValueError("lat is beyond 90 degrees; are lon and lat swapped?")


def _as_plain_array(value: Any, name: str, kind: str) -> Array:
    """Return an argument as float64 in pyeos's units, with NaN where it is masked."""
    convert = conversion(getattr(value, "attrs", {}).get("units"), kind, name)
    if np.ma.isMaskedArray(value):
        value = np.ma.filled(value.astype(float), np.nan)
    return np.asarray(convert(as_real_array(getattr(value, "values", value), name).astype(float)))


def _wrapped(degrees: Array) -> Array:
    """Return a longitude, or a difference of longitudes, in the range from -180 to 180."""
    return (degrees + 180) % 360 - 180


def _mid_lon(lon: Array) -> Array:
    """Return the longitude midway between each station and the next, along the last axis."""
    return _wrapped(lon[..., :-1] + _wrapped(np.diff(lon)) / 2)


def _mid_lat(lat: Array) -> Array:
    """Return the latitude midway between each station and the next, along the last axis."""
    return np.asarray((lat[..., :-1] + lat[..., 1:]) / 2)


def _central_angles(lon: Array, lat: Array) -> Array:
    """Return the angle [rad] at the Earth's centre between each station and the next.

    This is the haversine formula. Both arguments are in degrees.
    """
    phi, lon_steps = np.radians(lat), np.radians(_wrapped(np.diff(lon)))
    haversine = np.sin(np.diff(phi) / 2) ** 2
    haversine = (
        haversine + np.cos(phi[..., :-1]) * np.cos(phi[..., 1:]) * np.sin(lon_steps / 2) ** 2
    )
    return np.asarray(2 * np.arcsin(np.sqrt(haversine)))


def _station_axis(shape: tuple[int, ...], axis: int) -> int:
    """Return the axis of the stations in one section, given the axis of its pressure."""
    if len(shape) not in (1, 2) or (len(shape) == 2 and axis not in (-2, -1, 0, 1)):
        raise ValueError(
            f"geo_strf has the shape {shape} and axis is {axis}; give one section, or DataArrays "
            "and the stations' dim="
        )
    return 0 if len(shape) == 1 else 1 - axis % 2


def _pressure_like(p: Any, shape: tuple[int, ...], station_axis: int) -> Array:
    """Return pressure that broadcasts by position against a section of some shape."""
    pressure = _as_plain_array(p, "p", kind="pressure")
    if pressure.ndim == 1 and len(shape) == 2 and len(pressure) == shape[1 - station_axis]:
        return np.expand_dims(pressure, station_axis)  # All stations share these levels.
    return pressure


def _shares_dims(value: Any, geo_strf: Any) -> bool:
    """Return whether an argument is a DataArray whose dimensions are all among geo_strf's."""
    return any_is_instance("xarray", "DataArray", [value]) and set(value.dims) <= set(geo_strf.dims)


def _station_dim(geo_strf: Any, lon: Any, lat: Any, axis: int) -> Hashable:
    """Return the one dimension of the positions, or else the one that `axis` leaves."""
    dims = {dim for x in (lon, lat) if _shares_dims(x, geo_strf) for dim in x.dims}
    if len(dims) > 1:
        raise ValueError(
            f"lon and lat have the dimensions {sorted(map(str, dims))}; choose one with dim="
        )
    dim: Hashable = dims.pop() if dims else geo_strf.dims[_station_axis(geo_strf.shape, axis)]
    return dim


class SectionMethods(PointMethods):
    """Functions of a section, with stations along one axis."""

    def geostrophic_velocity(
        self,
        geo_strf: ArrayLike,
        lon: ArrayLike,
        lat: ArrayLike,
        p: ArrayLike = 0,
        axis: int = 0,
        *,
        dim: Hashable | None = None,
    ) -> tuple[Any, Any, Any]:
        """Return the velocity across a section [m/s], and the longitude and latitude of each value.

        The velocity lies midway between neighbouring stations, and is relative to the reference
        pressure of `geo_strf`. It is positive to the left of the direction in which the stations
        are listed, and NaN on the equator and between two stations at one place. As in gsw, no
        band about the equator is left out, though the flow there is not geostrophic.

        Parameters
        ----------
        geo_strf
            Dynamic height [m2/s2] on pressure surfaces. A DataArray may have any dimensions, and
            other arrays one or two.
        lon, lat
            The position of each station [degrees]. Beside a DataArray, either may be one number.
        p
            Sea pressure [dbar], which shortens the distances by up to 0.1%.
        axis
            The axis of `geo_strf` along which pressure changes, if `geo_strf` has two axes. It is
            not used if the stations' dimension is known by name.
        dim
            The dimension of the stations. The default is the one that `lon` and `lat` have. With
            `dim`, or with more than two dimensions, the results are DataArrays, and lazy if the
            input is. Otherwise they are NumPy arrays, as gsw's are.
        """
        if any_is_instance("xarray", "DataArray", [geo_strf]):
            stations = _station_dim(geo_strf, lon, lat, axis) if dim is None else dim
            velocity, mid_lon, mid_lat = self._labelled_velocity(geo_strf, lon, lat, p, stations)
            if dim is None and np.ndim(geo_strf) <= 2:  # Programs rely on NumPy arrays from these.
                return velocity.values, mid_lon.values, mid_lat.values
            return velocity, mid_lon, mid_lat
        if dim is not None:
            raise TypeError("dim= names a dimension of a DataArray; for other arrays pass axis=")
        psi = _as_plain_array(geo_strf, "geo_strf", kind="geopotential")
        station_lon = _as_plain_array(lon, "lon", kind="longitude")
        station_lat = _as_plain_array(lat, "lat", kind="latitude")
        station_axis = _station_axis(psi.shape, axis)
        if (
            not station_lon.shape == station_lat.shape == (psi.shape[station_axis],)
            or len(station_lon) < 2
        ):
            raise ValueError(
                f"lon and lat have the shapes {station_lon.shape} and {station_lat.shape}, but "
                f"geo_strf has {psi.shape[station_axis]} stations; check axis, and give at "
                "least two"
            )
        pressure = _pressure_like(p, psi.shape, station_axis)
        psi, pressure = (
            np.moveaxis(array, station_axis, -1) for array in np.broadcast_arrays(psi, pressure)
        )
        velocity = self._velocity(psi, station_lon, station_lat, pressure)
        velocity = np.ma.masked_invalid(velocity) if np.ma.isMaskedArray(geo_strf) else velocity
        return np.moveaxis(velocity, -1, station_axis), _mid_lon(station_lon), _mid_lat(station_lat)

    def _velocity(self, psi: Array, lon: Array, lat: Array, p: Array) -> Array:
        """Return the velocity between stations that lie along the last axis of each array."""
        refuse_beyond_poles(lat)
        mid_lat = _mid_lat(lat)
        height = self.z_from_p((p[..., :-1] + p[..., 1:]) / 2, mid_lat)
        f_times_distance = coriolis(mid_lat) * (EARTH_RADIUS + height) * _central_angles(lon, lat)
        return np.asarray(np.diff(psi) / np.where(f_times_distance == 0, np.nan, f_times_distance))

    def _labelled_velocity(
        self, geo_strf: Any, lon: Any, lat: Any, p: Any, dim: Hashable
    ) -> tuple[Any, Any, Any]:
        """Return the results as DataArrays. Arguments without geo_strf's names go by position."""
        import xarray as xr

        from .arrays.stations import along_stations, apply_to_pairs, count_stations, in_own_units

        count = count_stations(geo_strf, dim)

        def position(value: Any, name: str, kind: str) -> Any:
            if not _shares_dims(value, geo_strf):
                value = along_stations(value, name, dim, count)
            value = in_own_units(value, name, kind)
            return (
                value
                if dim in value.dims
                else value.drop_vars(dim, errors="ignore").expand_dims({dim: count})
            )

        lon, lat = position(lon, "lon", "longitude"), position(lat, "lat", "latitude")
        if _shares_dims(p, geo_strf):
            p = in_own_units(p, "p", "pressure")
        else:
            p = _pressure_like(p, geo_strf.shape, geo_strf.dims.index(dim))
            if p.ndim and geo_strf.ndim > 2 and p.shape != geo_strf.shape:
                raise ValueError(
                    f"p has the shape {p.shape}; make it a DataArray, to name its axes"
                )
            p = (
                xr.DataArray(np.broadcast_to(p, geo_strf.shape), dims=geo_strf.dims)
                if p.ndim
                else xr.DataArray(p)
            )
        psi = in_own_units(geo_strf, "geo_strf", "geopotential")
        (velocity,) = apply_to_pairs(self._velocity, psi, [lon, lat, p], dim)
        (mid_lon,), (mid_lat,) = (
            apply_to_pairs(_mid_lon, lon, [], dim),
            apply_to_pairs(_mid_lat, lat, [], dim),
        )
        return (
            velocity.rename("geostrophic_velocity").assign_attrs(_VELOCITY_ATTRIBUTES),
            mid_lon.rename("mid_lon").assign_attrs(_POSITION_ATTRIBUTES["mid_lon"]),
            mid_lat.rename("mid_lat").assign_attrs(_POSITION_ATTRIBUTES["mid_lat"]),
        )
