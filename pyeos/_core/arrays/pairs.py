"""Calls a pointwise kernel on each pair of neighbours along an axis, as Nsquared does."""

from collections.abc import Hashable
from typing import Any

import numpy as np
from numpy.lib.array_utils import normalize_axis_index

from .containers import any_is_instance
from .pointwise import Pointwise

_PAIR = "SA CT p SA CT p"
_CONSTANT_GRAVITY = Pointwise("nsquared", _PAIR, "N2 p_mid")
_LOCAL_GRAVITY = Pointwise("nsquared_full", _PAIR + " lat", "N2 p_mid")


def nsquared(fit: int, values: list[Any], axis: int, dim: Hashable | None) -> Any:
    """Return N2 and p_mid from [SA, CT, p], or [SA, CT, p, lat]."""
    if any_is_instance("xarray", "DataArray", values):
        halves = _labelled_halves(values, axis, dim)
    elif dim is not None:
        raise TypeError("dim= names a dimension of a DataArray; for other arrays pass axis=")
    else:
        halves = _halves(values, axis)
    _check_axis(*halves[2])
    state = [half[k] for k in (0, 1) for half in halves[:3]]
    if len(values) == 3:
        return _CONSTANT_GRAVITY((fit,), *state)
    upper, lower = halves[3]
    lat = upper if upper is lower else (upper + lower) / 2
    if hasattr(upper, "attrs"):
        lat = lat.assign_attrs(upper.attrs)
    return _LOCAL_GRAVITY((fit,), *state, lat)


def _check_axis(upper: Any, lower: Any) -> None:
    """Refuse an axis along which pressure never changes, unless seeing that would compute it."""
    if hasattr(getattr(upper, "data", upper), "dask") or hasattr(upper, "dask"):
        return
    upper, lower = np.atleast_1d(np.asarray(upper), np.asarray(lower))
    if upper.size and upper.flat[0] == lower.flat[0] and np.array_equal(upper, lower, True):
        raise ValueError(
            "p is the same all along the axis, so that is not the vertical; pass axis= or dim="
        )


def _halves(values: list[Any], axis: int) -> list[tuple[Any, Any]]:
    arrays = [
        v if any_is_instance("dask.array", "Array", [v]) else np.asanyarray(v) for v in values
    ]
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    axis = normalize_axis_index(axis, len(shape)) - len(shape)
    if shape[axis] < 2:
        raise ValueError(f"N2 needs two samples along the axis, but the shape is {shape}")
    rest = (slice(None),) * (-axis - 1)
    return [
        (array[..., :-1, *rest], array[..., 1:, *rest])
        if array.ndim >= -axis and array.shape[axis] > 1
        else (array, array)
        for array in arrays
    ]


def _labelled_halves(values: list[Any], axis: int, dim: Hashable | None) -> list[tuple[Any, Any]]:
    import xarray as xr

    from .labelled import vertical_dim

    dim = vertical_dim(values[:3], axis, dim)
    lead = max((value for value in values if isinstance(value, xr.DataArray)), key=np.ndim)
    if any(np.ndim(value) > lead.ndim for value in values):
        raise TypeError("an array has more axes than the DataArrays; make it one, to name them")
    # A bare array broadcasts by position, as in gsw.
    named = [
        value if isinstance(value, xr.DataArray) else _by_position(value, lead) for value in values
    ]
    halves = []
    for array in xr.align(*named, join="exact", copy=False):
        # Midpoints are not at the samples' coordinates.
        bare = array.drop_vars([name for name, c in array.coords.items() if dim in c.dims])
        if dim in bare.dims:
            halves.append((bare.isel({dim: slice(-1)}), bare.isel({dim: slice(1, None)})))
        else:
            halves.append((bare, bare))
    return halves


def _by_position(value: Any, lead: Any) -> Any:
    import xarray as xr

    array = xr.DataArray(np.asanyarray(value), dims=lead.dims[lead.ndim - np.ndim(value) :])
    return array.squeeze([dim for dim, size in array.sizes.items() if size == 1])
