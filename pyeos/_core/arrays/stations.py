"""Applies a function of neighbouring stations to DataArrays.

Such a function takes plain arrays whose last axis holds the stations, and returns arrays that are
one shorter along it. The results keep the name of the stations' dimension, and every other
dimension. Positions, times and the dimension's own coordinate are moved to the middle of each pair.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Literal

import numpy as np
import xarray as xr

from ..units import conversion, is_unit_of
from .containers import as_real_array, as_tuple

Role = Literal["latitude", "longitude"]
_USUAL_NAMES = {"latitude": ("latitude", "lat"), "longitude": ("longitude", "lon")}
_UNITS_WITH_DIRECTION = {
    "latitude": ("degrees_n", "degree_n"),
    "longitude": ("degrees_e", "degree_e"),
}
_KEPT_ATTRIBUTES = "units", "long_name", "standard_name", "calendar", "axis"


def in_own_units(array: xr.DataArray, name: str, kind: str) -> xr.DataArray:
    """Return a DataArray as float64, in pyeos's unit for a kind of quantity."""
    convert = conversion(array.attrs.get("units"), kind, name)
    return array.copy(deep=False, data=convert(array.data.astype(float, copy=False)))


def along_stations(value: Any, name: str, dim: Hashable, count: int) -> xr.DataArray:
    """Return a DataArray for one number, or for a bare array with a number for each station."""
    values = as_real_array(np.ma.filled(np.ma.asarray(value, float), np.nan), name)
    if values.shape not in ((), (count,)):
        raise ValueError(
            f"{name} has the shape {values.shape}, but there are {count} stations along {dim!r}"
        )
    return xr.DataArray(values, dims=[dim][: values.ndim], attrs=getattr(value, "attrs", None))


def count_stations(section: xr.DataArray, dim: Hashable) -> int:
    """Return the number of stations along a dimension, and refuse fewer than two."""
    if dim not in section.dims:
        raise ValueError(f"dim={dim!r} is not among the dimensions {section.dims}")
    if section.sizes[dim] < 2:
        raise ValueError(f"a section needs two stations, and {dim!r} has {section.sizes[dim]}")
    return section.sizes[dim]


def has_role(coordinate: xr.DataArray, role: Role) -> bool:
    """Return whether a coordinate is a latitude, or a longitude, by its labels or else its name."""
    units = coordinate.attrs.get("units")
    return (
        coordinate.attrs.get("standard_name") == role
        or str(units).lower().startswith(_UNITS_WITH_DIRECTION[role])
        or (
            str(coordinate.name).lower() in _USUAL_NAMES[role]
            and (units is None or is_unit_of(units, role))
        )
    )


def _midway(coordinate: xr.DataArray, dim: Hashable) -> xr.Variable:
    """Return a coordinate in the middle of each pair of neighbours."""
    values: Any = coordinate.variable.to_base_variable()
    if values.dtype.kind in "fiu":
        values = values.astype(float)
    first, second = values[{dim: slice(-1)}], values[{dim: slice(1, None)}]
    middle = first + (second - first) / 2
    if has_role(coordinate, "longitude"):
        # A pair that straddles the seam has its middle on the far side of the Earth from its mean.
        west = -180 * ((first < 0) | (second < 0))
        middle = middle.where(abs(second - first) <= 180, (middle + 180 - west) % 360 + west)
    attrs = {key: text for key, text in coordinate.attrs.items() if key in _KEPT_ATTRIBUTES}
    return xr.Variable(middle.dims, middle.data, attrs)


def _midway_coordinates(section: xr.DataArray, dim: Hashable) -> dict[Hashable, xr.Variable]:
    """Return those coordinates along the stations that have a meaning between them."""
    return {
        name: _midway(coordinate, dim)
        for name, coordinate in section.coords.items()
        if dim in coordinate.dims
        and coordinate.dtype.kind in "fiuM"  # Numbers and dates
        and (
            name == dim
            or coordinate.dtype.kind == "M"
            or " since " in str(coordinate.attrs.get("units"))
            or has_role(coordinate, "latitude")
            or has_role(coordinate, "longitude")
        )
    }


def apply_to_pairs(
    function: Callable[..., Any],
    section: xr.DataArray,
    others: Sequence[xr.DataArray],
    dim: Hashable,
    *,
    result_count: int = 1,
    summed_dims: Sequence[Hashable] = (),
) -> tuple[xr.DataArray, ...]:
    """Return the results of a function of `section` and `others`, lazily if any of them is lazy.

    The function gets each of `others` at every station. It gets `summed_dims`, which the results
    lack, just before the stations in `section`.
    """
    section, *aligned = xr.align(section, *others, join="exact", copy=False)
    count = section.sizes[dim]
    variables = [section.variable]
    for other in aligned:
        variable: Any = other.variable.to_base_variable()
        variables.append(variable.set_dims({**variable.sizes, dim: count}))
    core_dims = [[*summed_dims, dim], *([dim] for _ in others)]
    results = xr.apply_ufunc(
        function,
        *(
            variable.chunk(dict.fromkeys(dims, -1)) if variable.chunks else variable
            for variable, dims in zip(variables, core_dims, strict=True)
        ),
        input_core_dims=core_dims,
        output_core_dims=[[dim]] * result_count,
        exclude_dims={dim},
        keep_attrs=False,
        dask="parallelized",
        # With `meta`, dask does not try the function on empty arrays.
        dask_gufunc_kwargs={
            "output_sizes": {dim: count - 1},
            "allow_rechunk": True,
            "meta": (np.empty(0),) * result_count if result_count > 1 else np.empty(0),
        },
    )
    lost_dims = {dim, *summed_dims}
    coords: dict[Hashable, Any] = {}
    for array in (*reversed(aligned), section):
        lost = [name for name, coord in array.coords.items() if lost_dims & set(coord.dims)]
        coords |= {name: x.variable for name, x in array.drop_vars(lost).coords.items()}
    coords |= {
        name: middle
        for name, middle in _midway_coordinates(section, dim).items()
        if set(summed_dims).isdisjoint(middle.dims)
    }
    order = [d for d in section.dims if d not in summed_dims]
    return tuple(xr.DataArray(x.transpose(..., *order), coords) for x in as_tuple(results))
