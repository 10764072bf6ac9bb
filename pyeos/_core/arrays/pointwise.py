"""Calls a pointwise kernel on scalars or on any kind of array.

A call takes the first of these ways that applies. The two cheapest come first, because for a small
input the time in Python exceeds the time in the kernel.

1. Scalars go to the Fortran routine `<name>_point`.
2. Contiguous float64 arrays of one shape go to the routine `<name>_array` as they lie.
3. DataArrays and pandas Series lose their labels, and go on by way 4 or 5.
4. Dask arrays stay lazy, and each chunk goes on by way 5.
5. Anything else is broadcast, cast and converted a block at a time, and any mask is put back.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from .. import kernels
from ..units import NO_CONVERSION, Conversion
from . import blocks
from .containers import (
    FLOAT64,
    Array,
    any_is_instance,
    as_real_array,
    as_tuple,
    run_in_dask_task,
    unwrap_single,
)

_SCALAR_TYPES = frozenset({float, int, np.float64, np.float32, np.int64})


class _Limits(NamedTuple):
    """The range of an argument, and advice on the mistake that a value outside it suggests."""

    low: float
    high: float
    advice: str


_LIMITS = {
    # The sea surface may stand a few metres above 0. A greater height is taken for a depth.
    "z": _Limits(low=-np.inf, high=5, advice="height is negative in the ocean, so pass -depth"),
    "lat": _Limits(
        low=-90, high=90, advice="it must be -90 to 90 degrees; check the order of the arguments"
    ),
    "saturation_fraction": _Limits(
        low=0, high=1, advice="it must be 0 to 1, and follows p among the arguments"
    ),
}


class Pointwise:
    """A function of arrays that works point by point.

    Parameters
    ----------
    name
        The name of the Fortran kernel, without `_point` or `_array`.
    inputs, results
        Names with spaces between them, by which `names` gives units and attributes. By default
        there is one result, called `name`.
    kernel
        A kernel in Python, to call instead of the Fortran.
    dtype
        The type of the results.
    shortcut
        A faster way to compute a single result from plain arrays. It returns None for arrays that
        it does not suit.
    """

    def __init__(
        self,
        name: str,
        *,
        inputs: str = "SA CT p",
        results: str = "",
        kernel: blocks.Kernel | None = None,
        dtype: type = float,
        shortcut: Callable[..., Array | None] | None = None,
    ) -> None:
        self.inputs = inputs.split()
        self.results = (results or name).split()
        self._kernel, self._shortcut = kernel, shortcut
        self._dtypes: list[np.dtype[Any]] = [np.dtype(dtype)] * len(self.results)
        self._point_routine, self._array_routine = f"{name}_point", f"{name}_array"
        self._limited_inputs = [(k, name) for k, name in enumerate(self.inputs) if name in _LIMITS]

    def __call__(self, kernel_args: tuple[int, ...], *values: Any) -> Any:
        """Return the function's result, or a tuple if it has several results."""
        if self._kernel is None and _SCALAR_TYPES.issuperset(map(type, values)):
            for k, name in self._limited_inputs:
                _check_range(name, values[k], values[k])
            result = getattr(kernels.fortran, self._point_routine)(*kernel_args, *values)
            if type(result) is float:
                return np.float64(result)
            return tuple(map(np.float64, result))
        shape = getattr(values[0], "shape", ())
        if (
            shape
            and self._dtypes[0] == FLOAT64
            and all(blocks.is_contiguous_float64(value, shape) for value in values)
        ):
            for k, name in self._limited_inputs:
                _check_array_range(name, values[k], NO_CONVERSION)
            kernel = self._kernel or getattr(kernels.fortran, self._array_routine)
            results = blocks.run_contiguous(kernel, kernel_args, values, len(self.results))
            return unwrap_single(tuple(results))
        if any_is_instance("xarray", "DataArray", values):
            from .labelled import apply_to_points

            compute = partial(self._run_unlabelled, kernel_args)
            return unwrap_single(apply_to_points(compute, self.inputs, self.results, values))
        if any_is_instance("pandas", "Series", values):
            return unwrap_single(self._run_on_series(kernel_args, values))
        return unwrap_single(
            self._run_unlabelled(kernel_args, [NO_CONVERSION] * len(values), *values)
        )

    def _run_on_series(
        self, kernel_args: tuple[int, ...], values: Sequence[Any]
    ) -> tuple[Any, ...]:
        """Return the results as pandas Series on the union of the inputs' indexes, as ufuncs do."""
        series_type = sys.modules["pandas"].Series
        index = reduce(
            lambda union, other: union if union.equals(other) else union.union(other),
            (value.index for value in values if isinstance(value, series_type)),
        )
        arrays = (
            value.reindex(index).to_numpy(na_value=np.nan, dtype=FLOAT64)
            if isinstance(value, series_type)
            else value
            for value in values
        )
        results = self._run_unlabelled(kernel_args, [NO_CONVERSION] * len(values), *arrays)
        return tuple(series_type(result, index) for result in results)

    def _run_unlabelled(
        self, kernel_args: tuple[int, ...], conversions: Sequence[Conversion], *values: Any
    ) -> tuple[Any, ...]:
        """Return the results for dask, masked or plain arrays."""
        if any_is_instance("dask.array", "Array", values):
            import dask.array as da

            signature = ",".join("()" for _ in values) + "->" + ",".join("()" for _ in self.results)
            task = partial(
                run_in_dask_task, partial(self._run_unlabelled, kernel_args, conversions)
            )
            dtypes = unwrap_single(tuple(self._dtypes))
            return as_tuple(
                da.apply_gufunc(task, signature, *values, output_dtypes=dtypes, allow_rechunk=True)
            )

        arrays = [
            as_real_array(value, name) for value, name in zip(values, self.inputs, strict=True)
        ]
        for k, name in self._limited_inputs:
            _check_array_range(name, arrays[k], conversions[k], np.ma.getmask(values[k]))
        results = self._run_plain(kernel_args, arrays, conversions)
        masked_inputs = [value for value in values if isinstance(value, np.ma.MaskedArray)]
        if masked_inputs:
            return tuple(_masked_like(result, masked_inputs) for result in results)
        # Indexing with () turns an array of no dimensions into a scalar.
        return tuple(result if result.ndim else result[()] for result in results)

    def _run_plain(
        self, kernel_args: tuple[int, ...], arrays: list[Array], conversions: Sequence[Conversion]
    ) -> list[Array]:
        """Return the results for plain arrays of any dtype and layout."""
        try:
            np.broadcast(*arrays)
        except ValueError:
            shapes = (
                f"{name} {array.shape}" for name, array in zip(self.inputs, arrays, strict=True)
            )
            raise ValueError(f"the shapes do not broadcast together: {', '.join(shapes)}") from None
        if self._shortcut and all(convert == NO_CONVERSION for convert in conversions):
            result = self._shortcut(*kernel_args, *arrays)
            if result is not None:
                return [result]
        kernel = self._kernel or getattr(kernels.fortran, self._array_routine)
        return blocks.run_buffered(kernel, kernel_args, arrays, conversions, self._dtypes)


def _masked_like(result: Array, inputs: list[Any]) -> Any:
    """Return a result that is masked wherever any of the inputs is masked."""
    mask = np.zeros_like(result, bool)
    for array in inputs:
        mask |= np.ma.getmask(array)
    if result.dtype == FLOAT64:
        # A result that was computed from a fill value could otherwise pass for a true value.
        np.copyto(result, np.nan, where=mask)
    return np.ma.MaskedArray(result, mask)


def _check_range(name: str, least: float, most: float) -> None:
    """Refuse an argument whose smallest or largest value is beyond its limits."""
    limits = _LIMITS[name]
    if least < limits.low or most > limits.high:
        culprit = least if least < limits.low else most
        raise ValueError(f"{name} reaches {culprit:g}: {limits.advice}")


def _check_array_range(
    name: str, array: Array, convert: Conversion, mask: Any = np.ma.nomask
) -> None:
    """Refuse an array that has a value beyond its limits, unless that value is masked."""
    is_unmasked = True if mask is np.ma.nomask else ~mask
    if array.size:
        # fmin and fmax pass over NaN. They start from 0, which is within every argument's limits.
        # The two are sorted because a conversion, such as from degrees south, may change the sign.
        least, most = sorted(
            convert(extreme.reduce(array, axis=None, initial=0, where=is_unmasked))
            for extreme in (np.fmin, np.fmax)
        )
        _check_range(name, least, most)
