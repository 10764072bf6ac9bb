"""Calls a pointwise kernel on scalars or on any kind of array."""

import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from .. import kernels
from ..units import SAME, Conversion
from . import blocks
from .containers import FLOAT, Array, any_is_instance, as_tuple, numbers, run_in_dask_task, unwrap

_SCALARS = frozenset({float, int, np.float64, np.float32, np.int64})

# The range of an argument, and what a value outside it most likely is.
_LIMITS = {
    "z": (-np.inf, 5, "height is negative in the ocean, so pass -depth"),
    "lat": (-90, 90, "it must be -90 to 90 degrees; check the order of the arguments"),
    "saturation_fraction": (0, 1, "it must be 0 to 1, and follows p among the arguments"),
}


class Pointwise:
    """A function of arrays, point by point, whose kernel is in Fortran unless one is given."""

    def __init__(
        self,
        name: str,
        inputs: str = "SA CT p",
        results: str = "",
        kernel: blocks.Kernel | None = None,
        dtype: type = float,
        shortcut: Callable[..., Array | None] | None = None,  # Gives None where it does not apply
    ) -> None:
        self.inputs = inputs.split()
        self.results = (results or name).split()
        self._kernel, self._shortcut = kernel, shortcut
        self._dtypes: list[np.dtype[Any]] = [np.dtype(dtype)] * len(self.results)
        self._point, self._array = f"{name}_point", f"{name}_array"
        self._limited = [(k, name) for k, name in enumerate(self.inputs) if name in _LIMITS]

    def __call__(self, kernel_args: tuple[int, ...], *values: Any) -> Any:
        """Return the result, or a tuple of them."""
        if self._kernel is None and _SCALARS.issuperset(map(type, values)):
            for k, name in self._limited:
                _check(name, values[k], values[k])
            result = getattr(kernels.fortran, self._point)(*kernel_args, *values)
            if type(result) is float:
                return np.float64(result)
            return tuple(map(np.float64, result))
        shape = getattr(values[0], "shape", ())
        if (
            shape
            and self._dtypes[0] == FLOAT
            and all(blocks.is_contiguous_float64(x, shape) for x in values)
        ):
            for k, name in self._limited:
                _check_array(name, values[k], SAME)
            kernel = self._kernel or getattr(kernels.fortran, self._array)
            return unwrap(
                tuple(blocks.run_contiguous(kernel, kernel_args, values, len(self.results)))
            )
        if any_is_instance("xarray", "DataArray", values):
            from .labelled import label_points

            compute = partial(self.unlabelled, kernel_args)
            return unwrap(label_points(compute, self.inputs, self.results, values))
        if any_is_instance("pandas", "Series", values):
            return unwrap(self._on_series(kernel_args, values))
        return unwrap(self.unlabelled(kernel_args, [SAME] * len(values), *values))

    def _on_series(self, kernel_args: tuple[int, ...], values: Sequence[Any]) -> tuple[Any, ...]:
        """Return Series, on the union of the indexes, as a ufunc would."""
        series = sys.modules["pandas"].Series
        index = reduce(
            lambda a, b: a if a.equals(b) else a.union(b),
            (value.index for value in values if isinstance(value, series)),
        )
        arrays = (
            v.reindex(index).to_numpy(na_value=np.nan, dtype=FLOAT) if isinstance(v, series) else v
            for v in values
        )
        results = self.unlabelled(kernel_args, [SAME] * len(values), *arrays)
        return tuple(series(result, index) for result in results)

    def unlabelled(
        self, kernel_args: tuple[int, ...], conversions: Sequence[Conversion], *values: Any
    ) -> tuple[Any, ...]:
        """Return the results for dask, masked or plain arrays."""
        if any_is_instance("dask.array", "Array", values):
            import dask.array as da

            signature = ",".join("()" for _ in values) + "->" + ",".join("()" for _ in self.results)
            task = partial(run_in_dask_task, partial(self.unlabelled, kernel_args, conversions))
            dtypes = unwrap(tuple(self._dtypes))
            return as_tuple(
                da.apply_gufunc(task, signature, *values, output_dtypes=dtypes, allow_rechunk=True)
            )

        arrays = [numbers(value, name) for value, name in zip(values, self.inputs, strict=True)]
        for k, name in self._limited:
            _check_array(name, arrays[k], conversions[k], np.ma.getmask(values[k]))
        results = self._compute(kernel_args, arrays, conversions)
        masked = [value for value in values if isinstance(value, np.ma.MaskedArray)]
        if masked:
            return tuple(_masked_like(result, masked) for result in results)
        return tuple(result if result.ndim else result[()] for result in results)

    def _compute(
        self, kernel_args: tuple[int, ...], arrays: list[Array], conversions: Sequence[Conversion]
    ) -> list[Array]:
        try:
            np.broadcast(*arrays)
        except ValueError:
            shapes = (f"{n} {a.shape}" for n, a in zip(self.inputs, arrays, strict=True))
            raise ValueError(f"the shapes do not broadcast together: {', '.join(shapes)}") from None
        if self._shortcut and all(convert == SAME for convert in conversions):
            result = self._shortcut(*kernel_args, *arrays)
            if result is not None:
                return [result]
        kernel = self._kernel or getattr(kernels.fortran, self._array)
        return blocks.run_any(kernel, kernel_args, arrays, conversions, self._dtypes)


def _masked_like(result: Array, inputs: list[Any]) -> Any:
    mask = np.zeros_like(result, bool)
    for array in inputs:
        mask |= np.ma.getmask(array)
    if result.dtype == FLOAT:
        np.copyto(result, np.nan, where=mask)  # What a fill value gave would pass for a number
    return np.ma.MaskedArray(result, mask)


def _check(name: str, least: float, most: float) -> None:
    low, high, advice = _LIMITS[name]
    if least < low or most > high:
        raise ValueError(f"{name} reaches {least if least < low else most:g}: {advice}")


def _check_array(name: str, array: Array, convert: Conversion, mask: Any = np.ma.nomask) -> None:
    where = True if mask is np.ma.nomask else ~mask
    if array.size:
        least, most = (
            convert(extreme.reduce(array, axis=None, initial=0, where=where))
            for extreme in (np.fmin, np.fmax)
        )
        _check(name, least, most)
