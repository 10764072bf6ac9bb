"""One file, as every format presents it, and how its stored numbers become values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._core.arrays.containers import Array

_NETCDF_FILL = 9.969209968386869e36  # What NetCDF holds where nothing was written


@dataclass(frozen=True)
class Precision:
    """How far storage may have moved a value."""

    relative: float = 2.0**-53  # Half a unit in the last place of a value in [1, 2)
    absolute: float = 0.0

    def error(self, values: Array) -> Array:
        """Return the bound for each of these float64 values."""
        power_of_two = (values.view(np.int64) & 0x7FF0000000000000).view(np.float64)
        bound: Array = power_of_two * self.relative + self.absolute
        return bound


@dataclass
class Entry:
    """A variable in one file. `data` takes a tuple of slices, and reads nothing until then."""

    dims: tuple[str, ...]
    shape: tuple[int, ...]
    dtype: np.dtype[Any]
    attrs: dict[str, Any]
    data: Any
    chunks: tuple[int, ...] | None = None
    encoding: Mapping[str, Any] = field(default_factory=dict)  # If xarray has decoded it

    @property
    def precision(self) -> Precision:
        """The precision of its dtype, its packing and any rounding that it declares."""
        storage = {**self.encoding, **self.attrs}
        scale, offset = (np.ravel(storage.get(key, 0))[0] for key in ("scale_factor", "add_offset"))
        dtypes = [self.dtype, np.dtype(self.encoding.get("dtype", "f8")), np.dtype("f8")]
        relative = max(float(np.finfo(dtype).eps) / 2 for dtype in dtypes if dtype.kind == "f")
        absolute = abs(float(offset)) * relative
        if any(dtype.kind in "iu" for dtype in dtypes) and scale:
            if np.result_type(scale) == np.float32:  # Packing then rounded twice in float32
                relative = 2.0**-22
            absolute = abs(float(scale)) / 2 + abs(float(offset)) * relative
        if "least_significant_digit" in storage:
            absolute += 0.5 * 10.0 ** -int(storage["least_significant_digit"])
        for key, digits in storage.items():
            if str(key).startswith("_Quantize"):
                relative += (
                    2.0 ** -(int(digits) + 1) if "Bits" in key else 10.0 ** (1 - int(digits))
                )
        return Precision(relative, absolute)

    @property
    def coding(self) -> dict[str, Any]:
        """The attributes that `decode` needs."""
        keys = ("_FillValue", "missing_value", "scale_factor", "add_offset", "_Unsigned")
        return {key: self.attrs[key] for key in keys if key in self.attrs}


def decode(raw: Array, coding: Mapping[str, Any]) -> Array:
    """Return stored numbers as float64, unpacked, with NaN for the fill values."""
    declared = (np.ravel(coding[key]) for key in ("_FillValue", "missing_value") if key in coding)
    fills = {float(x) for values in declared if values.dtype.kind in "fiu" for x in values}
    missing = np.zeros(raw.shape, bool)
    with np.errstate(over="ignore"):
        for fill in fills | {_NETCDF_FILL}:
            missing |= raw == fill
    if str(coding.get("_Unsigned")).lower() == "true" and raw.dtype.kind == "i":
        raw = raw.view(raw.dtype.str.replace("i", "u"))
    values = np.array(raw, np.float64)
    if "scale_factor" in coding:
        values *= np.ravel(coding["scale_factor"])[0]
    if "add_offset" in coding:
        values += np.ravel(coding["add_offset"])[0]
    values[missing] = np.nan
    return values


@dataclass
class Source:
    """A file, or a Dataset."""

    path: str
    entries: dict[str, Entry]
    attrs: dict[str, Any] = field(default_factory=dict)
    coords: dict[str, Array] = field(default_factory=dict)  # The values along each dimension
    tile: dict[str, tuple[int, int]] = field(default_factory=dict)  # Start, and the whole's size
    tiles_in_set: int | None = None  # Where the model leaves out tiles that are all land
    averaged: bool | None = None  # Where the format says so for the whole file
