"""DataArrays in and out: broadcasting by name, units, and each result's own attributes."""

import warnings
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any

import xarray as xr

from ..units import SAME, Conversion, conversion
from .containers import as_tuple, unwrap
from .names import COLUMNS, FACES, KINDS, LAYERS, MISTAKEN, attributes

Compute = Callable[..., tuple[Any, ...]]  # Takes the inputs' conversions, then plain arrays


def _conversions(values: Sequence[Any], names: Collection[str], **kinds: str) -> list[Conversion]:
    for value, name in zip(values, names, strict=True):
        label = str(value.attrs.get("standard_name")) if isinstance(value, xr.DataArray) else ""
        if label in MISTAKEN.get(name, ()):
            warnings.warn(
                f"{name} has the standard_name {label}, but is used as {name} all the same; "
                "convert it, or correct that label",
                stacklevel=5,
            )
    return [
        conversion(value.attrs.get("units"), kinds.get(name, KINDS[name]), name)
        if isinstance(value, xr.DataArray)
        else SAME
        for value, name in zip(values, names, strict=True)
    ]


def _with_result_labels(result: xr.DataArray, name: str) -> xr.DataArray:
    result = result.rename(name.removeprefix("model."))
    result.attrs = attributes(name)
    result.encoding = {}
    return result


def label_points(
    compute: Compute, inputs: list[str], outputs: list[str], values: Sequence[Any]
) -> tuple[xr.DataArray, ...]:
    """Return the results of a pointwise function as DataArrays."""
    conversions = _conversions(values, inputs)
    results = xr.apply_ufunc(
        lambda *arrays: unwrap(compute(conversions, *arrays)),
        *values,
        output_core_dims=[[] for _ in outputs],
        dask="allowed",
        keep_attrs=True,  # For the coordinates' sake
    )
    return tuple(map(_with_result_labels, as_tuple(results), outputs))


def vertical_dim(values: Sequence[Any], axis: int, dim: Hashable | None) -> Hashable:
    """Return the dimension of the layers: `dim`, else that at `axis` of the largest DataArray."""
    arrays = [value for value in values if isinstance(value, xr.DataArray) and value.ndim]
    if not arrays:
        raise TypeError("with other arguments as DataArrays, SA or CT must be one too")
    lead = max(arrays, key=lambda array: array.ndim)
    if dim is None:
        dim = lead.dims[axis]
        marks = lead[dim].attrs
        if str(dim).lower().startswith("time") or marks.get("axis") in ("T", "X", "Y"):
            raise ValueError(f"axis {axis} is {dim!r}, which is not vertical; name that with dim=")
    if all(dim not in array.dims for array in arrays):
        raise ValueError(f"dim={dim!r} is not among the dimensions {lead.dims}")
    return dim


def _interface_dim(
    faces: xr.DataArray, name: str, layered: list[xr.DataArray], dim: Hashable
) -> Hashable:
    if dim in faces.dims:
        return dim
    shared = {d for array in layered for d in array.dims}
    own = [d for d in faces.dims if d not in shared]
    size = next(array.sizes[dim] for array in layered if dim in array.dims)
    fitting = own if len(own) == 1 else [d for d in own if faces.sizes[d] == size + 1]
    if len(fitting) != 1:
        raise ValueError(
            f"{name} needs one dimension of its own, for the {size + 1} interfaces of the layers "
            f"along {dim!r}; it has {dict(faces.sizes)}"
        )
    return fitting[0]


def label_columns(
    compute: Compute,
    inputs: Mapping[str, str],
    outputs: Mapping[str, str],
    kinds: Mapping[str, str],
    values: Sequence[Any],
    axis: int,
    dim: Hashable | None,
) -> tuple[xr.DataArray, ...]:
    """Return the results of a column function as DataArrays, in the inputs' dimension order."""
    dim = vertical_dim(values[:2], axis, dim)
    conversions = _conversions(values, inputs, **kinds)
    layered = [value for value in values[:2] if isinstance(value, xr.DataArray)]
    lead = max(layered, key=lambda array: array.ndim)
    dims = {LAYERS: dim, FACES: f"{dim}_interface"}
    arrays, core = [], []
    for value, (name, location) in zip(values, inputs.items(), strict=True):
        if not isinstance(value, xr.DataArray):
            value = _name_dims(value, name, location, lead, dim, dims)
        elif location == FACES:
            found = _interface_dim(value, name, layered, dim)
            if found == dim:
                value = value.rename({dim: dims[FACES]})
            else:
                dims[FACES] = found
        elif location == COLUMNS and dim in value.dims:
            raise ValueError(f"{name} is one value for each column, so it cannot have {dim!r}")
        # A reference cut from a field still has the label of its level, which no result has.
        value = value.drop_vars(
            [c for c in dims.values() if c in value.coords and c not in value.dims]
        )
        if location != COLUMNS and dims[location] not in value.dims and value.ndim:
            value = value.expand_dims({dims[location]: lead.sizes[dim]}, axis=-1)
        arrays.append(value)
        core.append([d for d in value.dims if d in dims.values()])

    horizontal = {d for array in arrays for d in array.dims} - set(dims.values())

    def apply(*blocks: Any) -> Any:
        padded = [
            block[(None,) * (len(horizontal) + 1 - block.ndim)] if vertical else block
            for block, vertical in zip(blocks, core, strict=True)
        ]
        return unwrap(compute(conversions, -1, *padded))

    results = xr.apply_ufunc(
        apply,
        *arrays,
        input_core_dims=core,
        output_core_dims=[[dims[location]] for location in outputs.values()],
        dask="allowed",
        keep_attrs=True,
    )
    return tuple(
        _with_result_labels(
            result.transpose(..., *(dims[location] if d == dim else d for d in lead.dims)), name
        )
        for result, (name, location) in zip(as_tuple(results), outputs.items(), strict=True)
    )


def _name_dims(
    value: Any,
    name: str,
    location: str,
    lead: xr.DataArray,
    dim: Hashable,
    dims: dict[str, Hashable],
) -> xr.DataArray:
    """Label a bare array: a number, a profile, or a field laid out as `lead` is."""
    array = xr.DataArray(value)
    if location == COLUMNS:
        layout = [d for d in lead.dims if d != dim]
    else:
        layout = [
            dims[location] if d == dim else d for d in lead.dims if array.ndim > 1 or d == dim
        ]
    if array.ndim not in (0, len(layout)):
        raise ValueError(f"{name} has shape {array.shape}; make it a DataArray, to name its axes")
    return xr.DataArray(array.data, dims=layout[: array.ndim])
