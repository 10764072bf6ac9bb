"""Calls a column kernel along any axis of any kind of array, a tile of columns at a time."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import prod
from typing import Any

import numpy as np
from numpy.lib.array_utils import normalize_axis_index

from .. import kernels, tuning
from ..threads import share, threads_for
from ..units import SAME, Conversion
from .blocks import is_contiguous_float64
from .column_errors import disorder
from .containers import FLOAT, Array, any_is_instance, as_tuple, numbers, run_in_dask_task, unwrap
from .names import COLUMNS, FACES, LAYERS

Slices = tuple[slice, ...]


@dataclass(frozen=True)
class Columnwise:
    """A function of columns. Its inputs start with SA, CT and what places the layers."""

    name: str
    inputs: dict[str, str]  # Where each input lives: on LAYERS, on FACES, or one for all COLUMNS
    results: dict[str, str]
    kernel: Callable[..., int] | None = None  # Where the Fortran one is not called `name`
    kinds: tuple[tuple[str, str], ...] = ()  # Inputs whose units are not those of their name

    def __call__(self, kernel_args: tuple[int, ...], *values: Any, axis: int, dim: Any) -> Any:
        """Return the result, or a tuple of them."""
        if any_is_instance("xarray", "DataArray", values):
            from .labelled import label_columns

            parts = partial(self.unlabelled, kernel_args), self.inputs, self.results
            return unwrap(label_columns(*parts, dict(self.kinds), values, axis, dim))
        if dim is not None:
            raise TypeError("dim= names a dimension of a DataArray; for other arrays pass axis=")
        results = self._run_contiguous(kernel_args, axis, values)
        return unwrap(results or self.unlabelled(kernel_args, [SAME] * len(values), axis, *values))

    def _run_contiguous(
        self, kernel_args: tuple[int, ...], axis: int, values: Sequence[Any]
    ) -> tuple[Any, ...]:
        """Return the results where one call of the kernel on the inputs gives them, else none."""
        shape = values[0].shape if type(values[0]) is np.ndarray else ()
        if self.kernel or not -len(shape) <= axis < len(shape):
            return ()
        axis %= len(shape)
        slow, layers, fast = shape[:axis], shape[axis], shape[axis + 1 :]
        flat = prod(slow), prod(fast)
        if 0 in shape or prod(flat) > tuning.TILE_COLUMNS or threads_for(prod(shape)) > 1:
            return ()
        shapes = {LAYERS: shape, FACES: (*slow, layers + 1, *fast), COLUMNS: (*slow, *fast)}

        def as_fortran(array: Array, location: str) -> Array:
            return array.reshape(flat if location == COLUMNS else (flat[0], -1, flat[1])).T

        inputs = []
        for value, location in zip(values, self.inputs.values(), strict=True):
            if location == COLUMNS and type(value) is float:
                inputs.append(np.full(flat, value).T)
            elif is_contiguous_float64(value, shapes[location]):
                inputs.append(as_fortran(value, location))
            else:
                return ()
        results = tuple(np.empty(shapes[location]) for location in self.results.values())
        outputs = map(as_fortran, results, self.results.values())
        failed = getattr(kernels.fortran, self.name)(*kernel_args, *inputs, *outputs)
        return () if failed else results  # The tiled way then finds the column at fault

    def unlabelled(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        axis: int,
        *values: Any,
    ) -> tuple[Any, ...]:
        """Return the results for dask, masked or plain arrays."""
        named = zip(values, self.inputs, strict=True)
        arrays = [v if _is_lazy_or_masked(v) else numbers(v, name) for v, name in named]
        arrays, axis, sizes = self._vertical_last(arrays, axis)
        if any_is_instance("dask.array", "Array", arrays):
            results = self._run_dask(kernel_args, conversions, arrays, sizes)
        else:
            results = self._run_tiles(kernel_args, conversions, arrays, sizes, "")
        return tuple(np.moveaxis(result, -1, axis) for result in results)

    def _vertical_last(self, arrays: list[Any], axis: int) -> tuple[list[Any], int, dict[str, int]]:
        """Give each input a vertical last axis (of length 1 if it has none), and check it."""
        locations = list(self.inputs.values())
        ndim = max(
            a.ndim for a, location in zip(arrays, locations, strict=True) if location != COLUMNS
        )
        if ndim == 0:
            raise ValueError("a column needs arrays, with its layers along one axis")
        axis = normalize_axis_index(axis, ndim)
        moved = []
        for array, location in zip(arrays, locations, strict=True):
            if location == COLUMNS or array.ndim == 0:
                moved.append(array[..., None])
            elif array.ndim == 1:  # A profile that all columns share
                moved.append(array)
            else:
                moved.append(np.moveaxis(array[(None,) * (ndim - array.ndim)], axis, -1))

        names = list(self.inputs)
        given = [a.shape[-1] for a, b in zip(moved[:2], arrays[:2], strict=True) if b.ndim]
        layers = max(given, default=moved[2].shape[-1] - (locations[2] == FACES))
        sizes = {LAYERS: layers, FACES: layers + 1, COLUMNS: 1}
        if layers < 1:
            raise ValueError(f"there is no layer along axis {axis}")
        for name, location, array in zip(names, locations, moved, strict=True):
            found = array.shape[-1]
            if location == FACES and found != layers + 1:
                raise ValueError(
                    f"{name} has {found} values along axis {axis}, but {layers} layers have "
                    f"{layers + 1} interfaces; pass the top of each layer and the bottom of the "
                    "last, not the layer centres, and check axis= or dim="
                )
            if location == LAYERS and found not in (1, layers):
                raise ValueError(f"{name} has {found} layers along axis {axis}, not {layers}")
        try:
            fits = len(np.broadcast_shapes(*(array.shape[:-1] for array in moved))) < ndim
        except ValueError:
            fits = False
        if not fits:
            shapes = ", ".join(f"{n} {a.shape[:-1]}" for n, a in zip(names, moved, strict=True))
            raise ValueError(f"without axis {axis}, the shapes do not agree: {shapes}")
        return moved, axis, sizes

    def _run_dask(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        arrays: list[Any],
        sizes: dict[str, int],
    ) -> tuple[Any, ...]:
        import dask.array as da

        def whole_columns(array: Any) -> Any:
            array = da.asanyarray(array)
            if array.numblocks[-1] == 1:
                return array
            too_large = prod(array.chunksize[:-1]) * array.shape[-1] > tuning.DASK_CHUNK_CELLS
            return array.rechunk(
                {**dict.fromkeys(range(array.ndim - 1) if too_large else (), "auto"), -1: -1}
            )

        signature = ",".join(f"(in{k})" for k in range(len(arrays))) + "->"
        signature += ",".join(f"({location})" for location in self.results.values())
        results = da.apply_gufunc(
            partial(run_in_dask_task, partial(self._run_chunk, kernel_args, conversions, sizes)),
            signature,
            *map(whole_columns, arrays),
            output_dtypes=unwrap((FLOAT,) * len(self.results)),
            output_sizes=sizes,
            allow_rechunk=True,
        )
        return as_tuple(results)

    def _run_chunk(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        sizes: Any,
        *arrays: Any,
    ) -> tuple[Any, ...]:
        return self._run_tiles(kernel_args, conversions, list(arrays), sizes, " of a dask chunk")

    def _run_tiles(
        self,
        kernel_args: tuple[int, ...],
        conversions: Sequence[Conversion],
        arrays: list[Any],
        sizes: dict[str, int],
        within: str,
    ) -> tuple[Any, ...]:
        shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
        full = [(*shape, sizes[location]) for location in self.inputs.values()]
        data = [
            np.broadcast_to(numbers(a, n), s)
            for a, n, s in zip(arrays, self.inputs, full, strict=True)
        ]
        masks = [np.ma.getmask(array) for array in arrays]

        # Work in the order in which the largest input lies in memory.
        largest = data[max(range(3), key=lambda k: arrays[k].size // arrays[k].shape[-1])]
        order = sorted(range(largest.ndim), key=lambda k: -abs(largest.strides[k]) or -np.inf)
        vertical = order.index(largest.ndim - 1)
        data = [array.transpose(order) for array in data]
        masks = [
            None if mask is np.ma.nomask else np.broadcast_to(mask, size).transpose(order)
            for mask, size in zip(masks, full, strict=True)
        ]
        results = [
            np.empty([(*shape, sizes[location])[k] for k in order])
            for location in self.results.values()
        ]
        kernel = self.kernel or getattr(kernels.fortran, self.name)
        locations = list(self.inputs.values())

        def as_fortran(tile: Array) -> Array:
            return tile.reshape(prod(tile.shape[:vertical]), tile.shape[vertical], -1).T

        def work(indices: Iterable[Slices]) -> None:
            for at in indices:
                tiles = [_tile(*parts, at) for parts in zip(data, masks, conversions, strict=True)]
                targets = [result[at] for result in results]
                outs = [t if t.flags.c_contiguous else np.empty(t.shape) for t in targets]
                inputs = [
                    as_fortran(tile)[:, 0] if location == COLUMNS else as_fortran(tile)
                    for tile, location in zip(tiles, locations, strict=True)
                ]
                if kernel(*kernel_args, *inputs, *map(as_fortran, outs)):
                    back = np.argsort(order)
                    water = (tile.transpose(back) for tile in tiles[:3])
                    origin = [at[k].start or 0 for k in back[:-1]]
                    raise disorder(list(self.inputs)[2], *water, origin=origin, within=within)
                for target, out in zip(targets, outs, strict=True):
                    if out is not target:
                        target[...] = out

        if largest.size:
            threads, shape = threads_for(largest.size), data[0].shape
            columns = max(tuning.TILE_CELLS // shape[vertical], 64)
            in_place = all(
                is_contiguous_float64(array, array.shape) and mask is None and convert == SAME
                for array, mask, convert, location in zip(
                    data, masks, conversions, locations, strict=True
                )
                if location != COLUMNS
            )
            # Tiles that cut only the slower axes are contiguous, and so need no copy.
            slab = prod(shape[vertical + 1 :])
            if in_place and slab <= tuning.TILE_COLUMNS and prod(shape[:vertical]) >= threads:
                columns = max(4 * columns, slab)
            share(work, list(_tiles(shape, vertical, columns)), threads)
        results = [result.transpose(np.argsort(order)) for result in results]
        if any(isinstance(array, np.ma.MaskedArray) for array in arrays):
            return tuple(np.ma.MaskedArray(result, np.isnan(result)) for result in results)
        return tuple(results)


def _is_lazy_or_masked(value: Any) -> bool:
    return isinstance(value, np.ma.MaskedArray) or any_is_instance("dask.array", "Array", [value])


def _tile(array: Array, mask: Array | None, convert: Conversion, at: Slices) -> Array:
    tile = convert(array[at])
    if mask is not None:
        tile = np.where(mask[at], np.nan, tile)
    return np.ascontiguousarray(tile, FLOAT)


def _tiles(shape: tuple[int, ...], vertical: int, columns: int) -> Iterator[Slices]:
    """Cut an array into tiles of at most `columns` whole columns, as contiguous as can be."""
    cuts = []
    for k in reversed(range(len(shape))):
        step = shape[k] if k == vertical else min(shape[k], columns)
        columns = columns if k == vertical else max(columns // shape[k], 1)
        starts = range(0, shape[k], step)
        cuts.append([slice(None)] if k == vertical else [slice(i, i + step) for i in starts])
    return product(*reversed(cuts))
