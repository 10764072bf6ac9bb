"""Calls a column kernel along any axis of any kind of array, a tile of columns at a time.

A column kernel takes float64 arrays of shape (i, level, j) in Fortran order, and returns a status
that is not zero if the layers are out of order. A C-contiguous array already has that layout when
it is transposed: i runs over the axes after the vertical, which are faster in memory, and j over
the slower axes before it.

A call takes the first of these ways that applies:

1. DataArrays lose their labels in `labelled`, and go on by way 3 or 4.
2. Contiguous float64 arrays that are too small for threads go straight to the kernel.
3. Dask arrays are rechunked into whole columns, and each chunk goes on by way 4.
4. Other arrays are cut into tiles of whole columns, which threads share. A tile is converted and
   copied only if it has to be, so there is no temporary array of the full size.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import prod
from typing import Any

import numpy as np
from numpy.lib.array_utils import normalize_axis_index

from .. import kernels, tuning
from ..threads import run_in_threads, threads_for
from ..units import NO_CONVERSION, Conversion
from .blocks import is_contiguous_float64
from .column_errors import out_of_order_error
from .containers import (
    FLOAT64,
    Array,
    any_is_instance,
    as_real_array,
    as_tuple,
    run_in_dask_task,
    unwrap_single,
)
from .names import COLUMNS, INTERFACES, LAYERS

Slices = tuple[slice, ...]

# The inputs of every column function start with SA, CT and the position, which is the pressure,
# thickness or geopotential that places the layers.
_SA, _CT, _POSITION = 0, 1, 2


@dataclass(frozen=True)
class Columnwise:
    """A function of whole columns.

    `inputs` and `results` give the location of each array, by name and in the kernel's order: on
    LAYERS, on INTERFACES, or COLUMNS for an array that has one value for each column.
    """

    name: str  # The name of the Fortran kernel
    inputs: dict[str, str]
    results: dict[str, str]
    kernel: Callable[..., int] | None = None  # A kernel in Python, to call instead of the Fortran
    # These pairs of an input and its kind of unit override the kind that names.UNIT_KINDS gives.
    unit_kinds: tuple[tuple[str, str], ...] = ()

    def __call__(self, kernel_args: tuple[int, ...], *values: Any, axis: int, dim: Any) -> Any:
        """Return the function's result, or a tuple if it has several results."""
        if any_is_instance("xarray", "DataArray", values):
            from .labelled import apply_to_columns

            compute = partial(self._run_unlabelled, kernel_args)
            unit_kinds = dict(self.unit_kinds)
            return unwrap_single(
                apply_to_columns(compute, self.inputs, self.results, unit_kinds, values, axis, dim)
            )
        if dim is not None:
            raise TypeError("dim= names a dimension of a DataArray; for other arrays pass axis=")
        results = self._try_single_call(kernel_args, axis, values)
        if results is None:
            results = self._run_unlabelled(
                kernel_args, [NO_CONVERSION] * len(values), axis, *values
            )
        return unwrap_single(results)

    def _try_single_call(
        self, kernel_args: tuple[int, ...], axis: int, values: Sequence[Any]
    ) -> tuple[Any, ...] | None:
        """Return the results of one call of the kernel on the inputs as they lie, or else None."""
        shape = values[_SA].shape if type(values[_SA]) is np.ndarray else ()
        if self.kernel or not -len(shape) <= axis < len(shape):
            return None
        axis %= len(shape)
        slow_shape, layer_count, fast_shape = shape[:axis], shape[axis], shape[axis + 1 :]
        slow_size, fast_size = prod(slow_shape), prod(fast_shape)
        is_too_wide = slow_size * fast_size > tuning.MAX_UNCOPIED_TILE_COLUMNS
        if 0 in shape or is_too_wide or threads_for(prod(shape)) > 1:
            return None
        shapes = {
            LAYERS: shape,
            INTERFACES: (*slow_shape, layer_count + 1, *fast_shape),
            COLUMNS: (*slow_shape, *fast_shape),
        }

        def as_fortran(array: Array, location: str) -> Array:
            if location == COLUMNS:
                return array.reshape(slow_size, fast_size).T
            return array.reshape(slow_size, -1, fast_size).T

        inputs = []
        for value, location in zip(values, self.inputs.values(), strict=True):
            if location == COLUMNS and type(value) is float:
                inputs.append(np.full((slow_size, fast_size), value).T)
            elif is_contiguous_float64(value, shapes[location]):
                inputs.append(as_fortran(value, location))
            else:
                return None
        results = tuple(np.empty(shapes[location]) for location in self.results.values())
        outputs = map(as_fortran, results, self.results.values())
        failed = getattr(kernels.fortran, self.name)(*kernel_args, *inputs, *outputs)
        # After a failure the work is repeated in tiles, whose error names the column at fault.
        return None if failed else results

    def _run_unlabelled(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        axis: int,
        *values: Any,
    ) -> tuple[Any, ...]:
        """Return the results for dask, masked or plain arrays."""
        arrays = [
            value if _is_lazy_or_masked(value) else as_real_array(value, name)
            for value, name in zip(values, self.inputs, strict=True)
        ]
        arrays, axis, vertical_sizes = self._with_vertical_last(arrays, axis)
        if any_is_instance("dask.array", "Array", arrays):
            results = self._run_dask(kernel_args, conversions, arrays, vertical_sizes)
        else:
            results = self._run_tiles(kernel_args, conversions, arrays, vertical_sizes)
        return tuple(np.moveaxis(result, -1, axis) for result in results)

    def _with_vertical_last(
        self, arrays: list[Any], axis: int
    ) -> tuple[list[Any], int, dict[str, int]]:
        """Move each input's vertical axis to the end, and check that the shapes agree.

        An input with no vertical axis gets an axis of length 1. Return the moved inputs, `axis`
        counted from the front, and the length of the vertical axis at each location.
        """
        names, locations = list(self.inputs), list(self.inputs.values())
        ndim = max(
            array.ndim
            for array, location in zip(arrays, locations, strict=True)
            if location != COLUMNS
        )
        if ndim == 0:
            raise ValueError("a column needs arrays, with its layers along one axis")
        axis = normalize_axis_index(axis, ndim)
        moved = []
        for array, location in zip(arrays, locations, strict=True):
            if location == COLUMNS or array.ndim == 0:
                moved.append(array[..., None])
            elif array.ndim == 1:  # This is a profile that all columns share.
                moved.append(array)
            else:
                new_leading_axes = (None,) * (ndim - array.ndim)
                moved.append(np.moveaxis(array[new_leading_axes], axis, -1))

        # SA and CT set the number of layers. If both are scalars, the position sets it.
        tracer_layers = [moved[k].shape[-1] for k in (_SA, _CT) if arrays[k].ndim]
        position_layers = moved[_POSITION].shape[-1] - (
            1 if locations[_POSITION] == INTERFACES else 0
        )
        layer_count = max(tracer_layers, default=position_layers)
        if layer_count < 1:
            raise ValueError(f"there is no layer along axis {axis}")
        for name, location, array in zip(names, locations, moved, strict=True):
            length = array.shape[-1]
            if location == INTERFACES and length != layer_count + 1:
                raise ValueError(
                    f"{name} has {length} values along axis {axis}, but {layer_count} layers have "
                    f"{layer_count + 1} interfaces; pass the top of each layer and the bottom "
                    "of the last, not the layer centres, and check axis= or dim="
                )
            if location == LAYERS and length not in (1, layer_count):
                raise ValueError(f"{name} has {length} layers along axis {axis}, not {layer_count}")
        try:
            shapes_agree = len(np.broadcast_shapes(*(array.shape[:-1] for array in moved))) < ndim
        except ValueError:
            shapes_agree = False
        if not shapes_agree:
            shapes = ", ".join(
                f"{name} {array.shape[:-1]}" for name, array in zip(names, moved, strict=True)
            )
            raise ValueError(f"without axis {axis}, the shapes do not agree: {shapes}")
        return moved, axis, {LAYERS: layer_count, INTERFACES: layer_count + 1, COLUMNS: 1}

    def _run_dask(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        arrays: list[Any],
        vertical_sizes: dict[str, int],
    ) -> tuple[Any, ...]:
        """Return lazy results for arrays whose last axis is the vertical."""
        import dask.array as da

        def in_whole_columns(array: Any) -> Any:
            array = da.asanyarray(array)
            if array.numblocks[-1] == 1:
                return array
            joined_cells = prod(array.chunksize[:-1]) * array.shape[-1]
            is_too_large = joined_cells > tuning.MAX_DASK_CHUNK_CELLS
            narrowed_axes = range(array.ndim - 1) if is_too_large else ()
            one_vertical_chunk = {-1: -1}  # To dask, a chunk of size -1 is the whole axis.
            return array.rechunk({**dict.fromkeys(narrowed_axes, "auto"), **one_vertical_chunk})

        # Each input's vertical axis has a different name, because their lengths may differ.
        signature = ",".join(f"(in{k})" for k in range(len(arrays))) + "->"
        signature += ",".join(f"({location})" for location in self.results.values())
        run_chunk = partial(self._run_chunk, kernel_args, conversions, vertical_sizes)
        results = da.apply_gufunc(
            partial(run_in_dask_task, run_chunk),
            signature,
            *map(in_whole_columns, arrays),
            output_dtypes=unwrap_single((FLOAT64,) * len(self.results)),
            output_sizes=vertical_sizes,
            allow_rechunk=True,
        )
        return as_tuple(results)

    def _run_chunk(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        vertical_sizes: dict[str, int],
        *arrays: Any,
    ) -> tuple[Any, ...]:
        return self._run_tiles(
            kernel_args, conversions, list(arrays), vertical_sizes, chunk_note=" of a dask chunk"
        )

    def _run_tiles(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        arrays: list[Any],
        vertical_sizes: dict[str, int],
        chunk_note: str = "",
    ) -> tuple[Any, ...]:
        """Return the results for plain or masked arrays whose last axis is the vertical.

        An error puts `chunk_note` after the index of the column at fault.
        """
        names, locations = list(self.inputs), list(self.inputs.values())
        horizontal_shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
        shapes = {location: (*horizontal_shape, size) for location, size in vertical_sizes.items()}
        fields = [
            np.broadcast_to(as_real_array(array, name), shapes[location])
            for array, name, location in zip(arrays, names, locations, strict=True)
        ]

        # The work follows the layout in memory of whichever of SA, CT and the position has the most
        # columns, so that its tiles are as contiguous as they can be.
        widest = max((_SA, _CT, _POSITION), key=lambda k: arrays[k].size // arrays[k].shape[-1])
        template = fields[widest]
        memory_order = _axes_from_slowest(template)
        caller_order = np.argsort(memory_order)
        vertical_axis = memory_order.index(template.ndim - 1)
        fields = [field.transpose(memory_order) for field in fields]
        masks = [
            None
            if mask is np.ma.nomask
            else np.broadcast_to(mask, shapes[location]).transpose(memory_order)
            for mask, location in zip(map(np.ma.getmask, arrays), locations, strict=True)
        ]
        results = [
            np.empty([shapes[location][axis] for axis in memory_order])
            for location in self.results.values()
        ]
        kernel = self.kernel or getattr(kernels.fortran, self.name)

        def as_fortran(tile: Array) -> Array:
            return tile.reshape(prod(tile.shape[:vertical_axis]), tile.shape[vertical_axis], -1).T

        def work(tile_indices: Iterable[Slices]) -> None:
            for index in tile_indices:
                tiles = [
                    _read_tile(field, mask, convert, index)
                    for field, mask, convert in zip(fields, masks, conversions, strict=True)
                ]
                targets = [result[index] for result in results]
                outputs = [
                    target if target.flags.c_contiguous else np.empty(target.shape)
                    for target in targets
                ]
                inputs = [
                    as_fortran(tile)[:, 0] if location == COLUMNS else as_fortran(tile)
                    for tile, location in zip(tiles, locations, strict=True)
                ]
                failed = kernel(*kernel_args, *inputs, *map(as_fortran, outputs))
                if failed:
                    raise out_of_order_error(
                        names[_POSITION],
                        *(tiles[k].transpose(caller_order) for k in (_SA, _CT, _POSITION)),
                        first_column=[index[axis].start or 0 for axis in caller_order[:-1]],
                        chunk_note=chunk_note,
                    )
                for target, output in zip(targets, outputs, strict=True):
                    if output is not target:
                        target[...] = output

        if template.size:
            threads, shape = threads_for(template.size), fields[_SA].shape
            is_readable_in_place = all(
                is_contiguous_float64(field, field.shape)
                and mask is None
                and convert == NO_CONVERSION
                for field, mask, convert, location in zip(
                    fields, masks, conversions, locations, strict=True
                )
                if location != COLUMNS
            )
            columns = _columns_per_tile(shape, vertical_axis, threads, is_readable_in_place)
            run_in_threads(work, list(_tile_indices(shape, vertical_axis, columns)), threads)
        results = [result.transpose(caller_order) for result in results]
        if any(isinstance(array, np.ma.MaskedArray) for array in arrays):
            return tuple(np.ma.MaskedArray(result, mask=np.isnan(result)) for result in results)
        return tuple(results)


def _is_lazy_or_masked(value: Any) -> bool:
    return isinstance(value, np.ma.MaskedArray) or any_is_instance("dask.array", "Array", [value])


def _axes_from_slowest(array: Array) -> list[int]:
    """Return an array's axes by falling stride. A broadcast axis, of stride 0, comes first."""
    strides = [abs(stride) or np.inf for stride in array.strides]
    return sorted(range(array.ndim), key=lambda axis: -strides[axis])


def _read_tile(array: Array, mask: Array | None, convert: Conversion, index: Slices) -> Array:
    """Return a tile as contiguous float64 in pyeos's units, with NaN where it is masked."""
    tile = convert(array[index])
    if mask is not None:
        tile = np.where(mask[index], np.nan, tile)
    return np.ascontiguousarray(tile, FLOAT64)


def _columns_per_tile(
    shape: tuple[int, ...], vertical: int, threads: int, is_readable_in_place: bool
) -> int:
    """Return the most columns that a tile should hold, for a shape in the order of memory."""
    columns = max(tuning.COPIED_TILE_CELLS // shape[vertical], tuning.MIN_TILE_COLUMNS)
    # A slab is all the columns at one index of the axes that are slower than the vertical. A tile
    # of whole slabs is contiguous, and so needs no copy, but each thread must get a slab.
    slabs, slab_columns = prod(shape[:vertical]), prod(shape[vertical + 1 :])
    if (
        is_readable_in_place
        and slab_columns <= tuning.MAX_UNCOPIED_TILE_COLUMNS
        and slabs >= threads
    ):
        return max(tuning.UNCOPIED_TILE_FACTOR * columns, slab_columns)
    return columns


def _tile_indices(shape: tuple[int, ...], vertical: int, max_columns: int) -> Iterator[Slices]:
    """Cut a shape into tiles of at most `max_columns` whole columns.

    The fastest axis is filled first, so that each tile is as contiguous as it can be.
    """
    slices_by_axis = []
    room = max_columns  # The number of indices of the next axis that fit in a tile
    for axis in reversed(range(len(shape))):
        if axis == vertical:
            slices_by_axis.append([slice(None)])
            continue
        step = min(shape[axis], room)
        slices_by_axis.append([slice(start, start + step) for start in range(0, shape[axis], step)])
        room = max(room // shape[axis], 1)
    return product(*reversed(slices_by_axis))
