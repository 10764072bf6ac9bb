"""Applies a function of plain arrays to DataArrays.

The inputs are broadcast by the names of their dimensions, and converted from the units that they
state. Each result gets the name and attributes of its quantity, and never those of an input.

A pointwise function needs only `xarray.apply_ufunc`. For a function of columns, `apply_to_columns`
takes these steps:
1. Find the layers' dimension in SA and CT. The one of those two that has more dimensions is the
   template, whose layout bare arrays and results follow.
2. Give the interfaces a dimension with another name, because they are one more than the layers.
3. Call the function with each input's vertical dimension last, and put the results back in the
   template's order.
"""

import sys
import warnings
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any

import xarray as xr

from ..units import NO_CONVERSION, Conversion, conversion
from .containers import as_tuple, unwrap_single
from .names import COLUMNS, INTERFACES, LAYERS, UNIT_KINDS, WRONG_STANDARD_NAMES, attributes

# The function of plain arrays takes the inputs' conversions, the vertical axis if it works on
# columns, and then the inputs without their labels.
Compute = Callable[..., tuple[Any, ...]]


def _stack_level_of_user() -> int:
    """Return the `stacklevel` with which the caller's warning names the first line outside pyeos.

    The frames are counted because some methods, such as Nsquared, pass through more than others.
    """
    level = 1
    frame = sys._getframe(1)  # The caller's frame
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("pyeos."):
        level, frame = level + 1, frame.f_back
    return level


def _conversions(
    values: Sequence[Any], names: Collection[str], **unit_kinds: str
) -> list[Conversion]:
    """Return each input's conversion to pyeos's units, and warn if it is the wrong quantity."""
    # Nsquared passes each input twice. The dict keeps one of the two, so that one warning is given.
    for name, value in dict(zip(names, values, strict=True)).items():
        standard_name = (
            str(value.attrs.get("standard_name")) if isinstance(value, xr.DataArray) else ""
        )
        if standard_name in WRONG_STANDARD_NAMES.get(name, ()):
            warnings.warn(
                f"{name} has the standard_name {standard_name}, but is used as {name} all the "
                "same; convert it, or correct that label",
                stacklevel=_stack_level_of_user(),
            )
    return [
        conversion(value.attrs.get("units"), unit_kinds.get(name, UNIT_KINDS[name]), name)
        if isinstance(value, xr.DataArray)
        else NO_CONVERSION
        for value, name in zip(values, names, strict=True)
    ]


def _with_result_labels(result: xr.DataArray, name: str) -> xr.DataArray:
    """Replace the name, attributes and encoding that a result has inherited from the inputs."""
    result = result.rename(name.removeprefix("model."))
    result.attrs = attributes(name)
    result.encoding = {}
    return result


def apply_to_points(
    compute: Compute, inputs: list[str], outputs: list[str], values: Sequence[Any]
) -> tuple[xr.DataArray, ...]:
    """Return the results of a pointwise function as DataArrays."""
    conversions = _conversions(values, inputs)
    results = xr.apply_ufunc(
        lambda *arrays: unwrap_single(compute(conversions, *arrays)),
        *values,
        output_core_dims=[[] for _ in outputs],
        dask="allowed",
        keep_attrs=True,  # Otherwise the coordinates would lose their attributes.
    )
    return tuple(map(_with_result_labels, as_tuple(results), outputs))


def vertical_dim(values: Sequence[Any], axis: int, dim: Hashable | None) -> Hashable:
    """Return `dim`, or else the dimension at `axis` of the DataArray with the most dimensions."""
    arrays = [value for value in values if isinstance(value, xr.DataArray) and value.ndim]
    if not arrays:
        raise TypeError("with other arguments as DataArrays, SA or CT must be one too")
    template = max(arrays, key=lambda array: array.ndim)
    if dim is None:
        dim = template.dims[axis]
        coordinate_attrs = template[dim].attrs
        if str(dim).lower().startswith("time") or coordinate_attrs.get("axis") in ("T", "X", "Y"):
            raise ValueError(f"axis {axis} is {dim!r}, which is not vertical; name that with dim=")
    if all(dim not in array.dims for array in arrays):
        raise ValueError(f"dim={dim!r} is not among the dimensions {template.dims}")
    return dim


def _dim_beside_interfaces(values: Sequence[Any]) -> str | None:
    """Return a dimension NAME for which the inputs also have NAME_interface, as pyeos's own do."""
    dims = {str(dim) for value in values if isinstance(value, xr.DataArray) for dim in value.dims}
    with_interfaces = [dim for dim in dims if f"{dim}_interface" in dims]
    return with_interfaces[0] if len(with_interfaces) == 1 else None


def _interface_dim(
    on_interfaces: xr.DataArray, name: str, tracers: list[xr.DataArray], dim: Hashable
) -> Hashable:
    """Return the vertical dimension of an input that lies on the layers' interfaces.

    The result is the layers' `dim` if the input has it, or else a dimension that SA and CT lack.
    Among several such dimensions, the length decides.
    """
    if dim in on_interfaces.dims:
        return dim
    tracer_dims = {d for array in tracers for d in array.dims}
    extra_dims = [d for d in on_interfaces.dims if d not in tracer_dims]
    layer_count = next(array.sizes[dim] for array in tracers if dim in array.dims)
    candidates = extra_dims
    if len(extra_dims) > 1:
        candidates = [d for d in extra_dims if on_interfaces.sizes[d] == layer_count + 1]
    if len(candidates) != 1:
        raise ValueError(
            f"{name} needs one dimension of its own, for the {layer_count + 1} interfaces of "
            f"the layers along {dim!r}; it has {dict(on_interfaces.sizes)}"
        )
    return candidates[0]


def apply_to_columns(
    compute: Compute,
    inputs: Mapping[str, str],
    outputs: Mapping[str, str],
    unit_kinds: Mapping[str, str],
    values: Sequence[Any],
    axis: int,
    dim: Hashable | None,
) -> tuple[xr.DataArray, ...]:
    """Return the results of a column function as DataArrays, in the inputs' dimension order.

    `inputs` and `outputs` give each array's location in the column, as in `Columnwise`.
    """
    sa_and_ct = values[:2]
    if dim is None and axis == 0:
        dim = _dim_beside_interfaces(values)
    dim = vertical_dim(sa_and_ct, axis, dim)
    conversions = _conversions(values, inputs, **unit_kinds)
    tracers = [value for value in sa_and_ct if isinstance(value, xr.DataArray)]
    template = max(tracers, key=lambda array: array.ndim)
    vertical_dims = {LAYERS: dim, INTERFACES: f"{dim}_interface"}
    arrays, core_dims = [], []
    for value, (name, location) in zip(values, inputs.items(), strict=True):
        if not isinstance(value, xr.DataArray):
            value = _as_data_array(value, name, location, template, dim, vertical_dims)
        elif location == INTERFACES:
            interface_dim = _interface_dim(value, name, tracers, dim)
            if interface_dim == dim:
                # Layers and interfaces differ in length, so they need two names.
                value = value.rename({dim: vertical_dims[INTERFACES]})
            else:
                vertical_dims[INTERFACES] = interface_dim
        elif location == COLUMNS and dim in value.dims:
            raise ValueError(f"{name} is one value for each column, so it cannot have {dim!r}")
        # A reference that was cut from one level of a field still has that level as a scalar
        # coordinate, which does not belong on the results.
        value = value.drop_vars(
            [d for d in vertical_dims.values() if d in value.coords and d not in value.dims]
        )
        if location != COLUMNS and vertical_dims[location] not in value.dims and value.ndim:
            value = value.expand_dims({vertical_dims[location]: template.sizes[dim]}, axis=-1)
        arrays.append(value)
        core_dims.append([d for d in value.dims if d in vertical_dims.values()])

    horizontal_dims = {d for array in arrays for d in array.dims} - set(vertical_dims.values())

    def apply(*bare_arrays: Any) -> Any:
        # xarray puts the vertical last, and leaves out any leading axes that an input lacks.
        ndim, vertical_axis = len(horizontal_dims) + 1, -1
        padded = [
            array[(None,) * (ndim - array.ndim)] if input_core_dims else array
            for array, input_core_dims in zip(bare_arrays, core_dims, strict=True)
        ]
        return unwrap_single(compute(conversions, vertical_axis, *padded))

    results = xr.apply_ufunc(
        apply,
        *arrays,
        input_core_dims=core_dims,
        output_core_dims=[[vertical_dims[location]] for location in outputs.values()],
        dask="allowed",
        keep_attrs=True,
    )
    return tuple(
        _with_result_labels(
            result.transpose(
                ..., *(vertical_dims[location] if d == dim else d for d in template.dims)
            ),
            name,
        )
        for result, (name, location) in zip(as_tuple(results), outputs.items(), strict=True)
    )


def _as_data_array(
    value: Any,
    name: str,
    location: str,
    template: xr.DataArray,
    dim: Hashable,
    vertical_dims: dict[str, Hashable],
) -> xr.DataArray:
    """Return a DataArray for a number, a profile, or a bare field laid out like `template`."""
    array = xr.DataArray(value)
    if location == COLUMNS:
        layout = [d for d in template.dims if d != dim]
    elif array.ndim > 1:
        layout = [vertical_dims[location] if d == dim else d for d in template.dims]
    else:  # A profile has only the vertical.
        layout = [vertical_dims[location] for d in template.dims if d == dim]
    if array.ndim not in (0, len(layout)):
        raise ValueError(f"{name} has shape {array.shape}; make it a DataArray, to name its axes")
    return xr.DataArray(array.data, dims=layout[: array.ndim])
