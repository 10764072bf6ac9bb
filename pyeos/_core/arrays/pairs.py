"""Computes Nsquared, whose kernel takes each pair of neighbouring samples along an axis.

Each input is sliced twice, without its last sample and without its first. A function of neighbours
is then a pointwise function of the two slices, and so works on any kind of array.
"""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.array_utils import normalize_axis_index

from .containers import any_is_instance
from .pointwise import Pointwise

_UPPER_AND_LOWER = "SA CT p SA CT p"
_N2_BY_CONSTANT_GRAVITY = Pointwise("nsquared", inputs=_UPPER_AND_LOWER, results="N2 p_mid")
_N2_BY_LOCAL_GRAVITY = Pointwise(
    "nsquared_full", inputs=f"{_UPPER_AND_LOWER} lat", results="N2 p_mid"
)


class _Neighbours(NamedTuple):
    """The upper and the lower sample of each pair. An input with no vertical axis is both."""

    upper: Any
    lower: Any


def nsquared(fit: int, values: list[Any], axis: int, dim: Hashable | None) -> Any:
    """Return N2 and p_mid from [SA, CT, p], or [SA, CT, p, lat]."""
    if any_is_instance("xarray", "DataArray", values):
        neighbours = _labelled_neighbours(values, axis, dim)
    elif dim is not None:
        raise TypeError("dim= names a dimension of a DataArray; for other arrays pass axis=")
    else:
        neighbours = _neighbours(values, axis)
    sa, ct, p, *optional_lat = neighbours
    _check_is_vertical(p)
    state = sa.upper, ct.upper, p.upper, sa.lower, ct.lower, p.lower
    if not optional_lat:
        return _N2_BY_CONSTANT_GRAVITY((fit,), *state)
    (lat,) = optional_lat
    mid_lat = lat.upper if lat.upper is lat.lower else (lat.upper + lat.lower) / 2
    if hasattr(lat.upper, "attrs"):  # Arithmetic may drop a DataArray's units.
        mid_lat = mid_lat.assign_attrs(lat.upper.attrs)
    return _N2_BY_LOCAL_GRAVITY((fit,), *state, mid_lat)


def _check_is_vertical(p: _Neighbours) -> None:
    """Refuse an axis along which pressure never changes. A lazy pressure is left uncomputed."""
    if hasattr(getattr(p.upper, "data", p.upper), "dask") or hasattr(p.upper, "dask"):
        return
    upper, lower = np.atleast_1d(np.asarray(p.upper), np.asarray(p.lower))
    # The first pair nearly always differs, which spares a comparison of the whole arrays.
    if (
        upper.size
        and upper.flat[0] == lower.flat[0]
        and np.array_equal(upper, lower, equal_nan=True)
    ):
        raise ValueError(
            "p is the same all along the axis, so that is not the vertical; pass axis= or dim="
        )


def _neighbours(values: list[Any], axis: int) -> list[_Neighbours]:
    """Return the neighbours along `axis` in each of some arrays that broadcast by position."""
    arrays = [
        value if any_is_instance("dask.array", "Array", [value]) else np.asanyarray(value)
        for value in values
    ]
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    # Broadcasting aligns the last axes, so the axis is counted from the end.
    axis = normalize_axis_index(axis, len(shape)) - len(shape)
    if shape[axis] < 2:
        raise ValueError(f"N2 needs two samples along the axis, but the shape is {shape}")
    later_axes = (slice(None),) * (-axis - 1)
    return [
        _Neighbours(array[..., :-1, *later_axes], array[..., 1:, *later_axes])
        if array.ndim >= -axis and array.shape[axis] > 1
        else _Neighbours(array, array)
        for array in arrays
    ]


def _labelled_neighbours(values: list[Any], axis: int, dim: Hashable | None) -> list[_Neighbours]:
    """Return the neighbours along the vertical, where at least one input is a DataArray."""
    import xarray as xr

    from .labelled import vertical_dim

    sa_ct_and_p = values[:3]
    dim = vertical_dim(sa_ct_and_p, axis, dim)
    template = max((value for value in values if isinstance(value, xr.DataArray)), key=np.ndim)
    if any(np.ndim(value) > template.ndim for value in values):
        raise TypeError("an array has more axes than the DataArrays; make it one, to name them")
    # A bare array broadcasts by position, as in gsw.
    data_arrays = [
        value if isinstance(value, xr.DataArray) else _named_by_position(value, template)
        for value in values
    ]
    neighbours = []
    for array in xr.align(*data_arrays, join="exact", copy=False):
        # The results lie between the samples, so coordinates along the vertical do not apply.
        bare = array.drop_vars([name for name, coord in array.coords.items() if dim in coord.dims])
        if dim in bare.dims:
            upper, lower = bare.isel({dim: slice(-1)}), bare.isel({dim: slice(1, None)})
            neighbours.append(_Neighbours(upper, lower))
        else:
            neighbours.append(_Neighbours(bare, bare))
    return neighbours


def _named_by_position(value: Any, template: Any) -> Any:
    """Give a bare array the last dimensions of `template`. Any of length 1 is dropped."""
    import xarray as xr

    array = xr.DataArray(np.asanyarray(value), dims=template.dims[template.ndim - np.ndim(value) :])
    return array.squeeze([dim for dim, size in array.sizes.items() if size == 1])
