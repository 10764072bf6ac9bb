"""Tells the kinds of array apart, without importing xarray or dask."""

import sys
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..threads import serial
from ..units import NO_CONVERSION, conversion, is_unit_of
from .names import UNIT_KINDS

Array = NDArray[Any]
FLOAT64 = np.dtype(np.float64)


def any_is_instance(module: str, name: str, values: Sequence[Any]) -> bool:
    """Return whether any value is an instance of the class `module.name`.

    The module is never imported. If it has not been loaded, no value can be of its class.
    """
    cls = getattr(sys.modules.get(module), name, None)
    return cls is not None and any(isinstance(value, cls) for value in values)


def as_real_array(value: Any, name: str) -> Array:
    """Return the argument called `name` as a plain array of real numbers, if possible uncopied."""
    # The Quantity of pint has a magnitude, and the Quantity of astropy has a unit.
    if hasattr(value, "magnitude") or hasattr(value, "unit"):
        raise TypeError(f"{name} carries units that would be lost; pass plain numbers")
    if not isinstance(value, np.ndarray | float | int | list):
        _refuse_unconverted_units(value, name)
    array = np.asarray(value)
    if array.dtype.kind == "O" and value is not None:
        try:
            array = array.astype(FLOAT64)
        except (TypeError, ValueError) as error:
            raise TypeError(f"{name} must hold real numbers: {error}") from None
    if array.dtype.kind not in "fiub":  # Floats, signed and unsigned integers, and booleans
        actual_type = "None" if value is None else array.dtype
        raise TypeError(f"{name} must hold real numbers, not {actual_type}")
    return array


def _refuse_unconverted_units(value: Any, name: str) -> None:
    """Refuse an xarray or netCDF4 Variable in other units, since only DataArrays are converted."""
    units = getattr(value, "attrs", {}).get("units", getattr(value, "units", None))
    if (
        name in UNIT_KINDS
        and is_unit_of(units, UNIT_KINDS[name])
        and conversion(units, UNIT_KINDS[name], name) != NO_CONVERSION
    ):
        raise TypeError(f"{name} has the units {units!r}, which would be lost; pass a DataArray")


def run_in_dask_task(function: Callable[..., tuple[Any, ...]], *chunks: Any) -> Any:
    """Call a function on one chunk of each input, in one thread, since dask fills the cores."""
    with serial():
        return unwrap_single(function(*chunks))


def unwrap_single(results: tuple[Any, ...]) -> Any:
    """Return a single result without its tuple, as callers, dask and xarray expect it."""
    return results[0] if len(results) == 1 else results


def as_tuple(results: Any) -> tuple[Any, ...]:
    """Return one result or several as a tuple, which undoes `unwrap_single`."""
    return tuple(results) if isinstance(results, tuple | list) else (results,)
