"""Tells the kinds of array apart, without importing xarray or dask."""

import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..threads import serial
from ..units import SAME, conversion, is_unit_of
from .names import KINDS

Array = NDArray[Any]
FLOAT = np.dtype(np.float64)


def any_is_instance(module: str, name: str, values: Sequence[Any]) -> bool:
    """Return whether a value is of that class, which it cannot be if the module is not loaded."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and any(isinstance(value, kind) for value in values)


def numbers(value: Any, name: str) -> Array:
    """Return a plain array of real numbers, without copying one that is so already."""
    if hasattr(value, "magnitude") or hasattr(value, "unit"):
        raise TypeError(f"{name} carries units that would be lost; pass plain numbers")
    if not isinstance(value, np.ndarray | float | int | list):
        _refuse_other_units(value, name)
    array = np.asarray(value)
    if array.dtype.kind == "O" and value is not None:
        try:
            array = array.astype(FLOAT)
        except (TypeError, ValueError) as error:
            raise TypeError(f"{name} must hold real numbers: {error}") from None
    if array.dtype.kind not in "fiub":
        found = "None" if value is None else array.dtype
        raise TypeError(f"{name} must hold real numbers, not {found}")
    return array


def _refuse_other_units(value: Any, name: str) -> None:
    """Refuse a variable of xarray or of netCDF4 whose units only a DataArray's would convert."""
    units = getattr(value, "attrs", {}).get("units", getattr(value, "units", None))
    if (
        name in KINDS
        and is_unit_of(units, KINDS[name])
        and conversion(units, KINDS[name], name) != SAME
    ):
        raise TypeError(f"{name} has the units {units!r}, which would be lost; pass a DataArray")


def run_in_dask_task(function: Callable[..., tuple[Any, ...]], *blocks: Any) -> Any:
    """Run on one dask block, in one thread, and return results as dask and xarray want them."""
    with serial():
        return unwrap(function(*blocks))


def unwrap(results: tuple[Any, ...]) -> Any:
    """Return a lone result as itself."""
    return results[0] if len(results) == 1 else results


def as_tuple(results: Any) -> tuple[Any, ...]:
    """Undo unwrap."""
    return tuple(results) if isinstance(results, tuple | list) else (results,)
