"""How the numbers in a file stand for values: what is missing, packing, and precision.

`Coding` follows CF: a fill value, or a number outside the valid range, becomes NaN, and the rest
are unpacked. `Precision` bounds the error of storage, from the type, packing and declared rounding.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core import Array, kernels

KEPT_BITS = "kept_bits"  # An encoding's key for the bits of significand that a Zarr filter keeps

# NetCDF holds these default fill values where nothing was written. A byte has no such value. Those
# of 64-bit integers are given as float64 rounds them.
_FLOAT_FILL = 9.969209968386869e36
_INTEGER_FILLS = {f"i{size}": 1 - 2.0 ** (8 * size - 1) for size in (2, 4, 8)}
_INTEGER_FILLS |= {f"u{size}": 2.0 ** (8 * size) - 1 for size in (2, 4, 8)}

_DECODING_KERNELS = {np.dtype("f4"): "decode_float32", np.dtype("f8"): "decode_float64"}
_FILLS_IN_KERNEL = 2  # The number of fill values that those kernels take

# The attributes that limit the valid range, each with whether it gives the upper limit.
_RANGE_LIMITS = (
    ("valid_range", False),
    ("valid_range", True),
    ("valid_min", False),
    ("valid_max", True),
)
# A valid range is widened by this fraction: it is often the data's extremes, rounded to float32.
_RANGE_SLACK = 2.0**-22

# The attributes that give the digits or bits that were kept: NetCDF's, CF's, and NCO's new and old.
_MARKS_OF_QUANTIZATION = "_Quantize", "quantization_ns", "Quantize", "number_of_significant_"

_EXPONENT_BITS = 0x7FF0000000000000  # The mask of a float64's exponent
_FLOAT32_ROUNDING = 2.0**-24  # The relative error of one rounding to float32
_PACKING_OF_COUNTS = 4e-3  # Packing into shorts moves a count of up to 500 by less than this
_FLOAT32_PACKING = 2.0**-22  # The relative error allowed for packing that rounds twice in float32


@dataclass(frozen=True)
class Precision:
    """How far storage may have moved a value."""

    relative: float = 2.0**-53  # Half a unit in the last place of a value in [1, 2)
    absolute: float = 0.0

    def error(self, values: Array) -> Array:
        """Return the bound on the error of each of these float64 values."""
        # Clearing the sign and the significand leaves the largest power of two within |value|.
        bound: Array = (values.view(np.int64) & _EXPONENT_BITS).view(np.float64)
        bound *= self.relative
        bound += self.absolute
        return bound

    @classmethod
    def worst(cls, each: Sequence["Precision"]) -> "Precision":
        """Return a precision that is no finer than any of several."""
        return cls(max(x.relative for x in each), max(x.absolute for x in each))

    @classmethod
    def of(cls, dtype: np.dtype[Any], attrs: Mapping[str, Any]) -> "Precision":
        """Return the precision of a dtype, its packing, and any rounding that is declared.

        `attrs` includes xarray's encoding, if xarray has decoded the variable.
        """
        scale, offset = (np.ravel(attrs.get(key, 0))[0] for key in ("scale_factor", "add_offset"))
        scale, offset = (x if isinstance(x, np.number) else 0 for x in (scale, offset))
        # A value passes through each of these: as it is given, as it was stored, and as it is used.
        dtypes = [dtype, np.dtype(attrs.get("dtype", "f8")), np.dtype("f8")]
        relative = max(float(np.finfo(dtype).eps) / 2 for dtype in dtypes if dtype.kind == "f")
        absolute = abs(float(offset)) * relative
        is_packed = any(dtype.kind in "iu" for dtype in dtypes) and scale
        if is_packed:
            if np.result_type(scale) == np.float32:
                relative = _FLOAT32_PACKING
            elif any(dtype.itemsize <= 2 for dtype in dtypes):
                relative = _FLOAT32_ROUNDING  # Values packed so coarsely were most often float32
            absolute = abs(float(scale)) / 2 + abs(float(offset)) * relative
        for digits in _numbers_in(attrs, "least_significant_digit")[:1]:
            absolute += 0.5 * 10.0**-digits
        return cls(relative + _quantization_error(attrs), absolute)


def _quantization_error(attrs: Mapping[str, Any]) -> float:
    """Return the relative error of keeping only some significant bits or digits, or else 0."""
    errors = [0.0]
    for key in attrs:
        if str(key).startswith(_MARKS_OF_QUANTIZATION):
            # NCO's HalfShave keeps so many bits, although its attribute calls them digits.
            counts_bits = key.endswith(("Bits", "bits", "nsb")) or "HalfShave" in key
            kept_counts = _numbers_in(attrs, key)
            errors += [2.0 ** -(n + 1) if counts_bits else 10.0 ** (1 - n) for n in kept_counts]
    errors += [2.0 ** -(bits + 1) for bits in _numbers_in(attrs, KEPT_BITS)]
    return max(errors)


@dataclass(frozen=True)
class Coding:
    """CF's rules for one variable. The fill values and the range apply before unpacking."""

    fills: tuple[float, ...] = ()
    low: float = -np.inf  # The least valid number
    high: float = np.inf  # The greatest valid number
    scale: float = 1.0
    offset: float = 0.0
    unsigned: bool = False  # Whether signed integers are to be read as unsigned
    restores_whole: bool = False  # Whether values that packing moved off whole numbers go back

    @classmethod
    def of(
        cls, dtype: np.dtype[Any], attrs: Mapping[str, Any], encoding: Mapping[str, Any]
    ) -> "Coding":
        """Return a variable's coding. `encoding` holds what xarray has already applied."""
        declared = {**encoding, **attrs}
        file_dtype = np.dtype(encoding.get("dtype", dtype))
        is_integer = file_dtype.kind in "iu"
        unsigned = str(declared.get("_Unsigned")).lower() == "true" and file_dtype.kind == "i"
        scale = (_numbers_in(declared, "scale_factor") or [1.0])[0]
        offset = (_numbers_in(declared, "add_offset") or [0.0])[0]
        is_unpacked = bool({"scale_factor", "add_offset"} & encoding.keys())

        def as_read(x: float) -> float:
            """Return an attribute's number, wrapped as the data are if they are unsigned."""
            return x % 256**file_dtype.itemsize if unsigned and abs(x) < np.inf else x

        fills = [as_read(x) for x in _numbers_in(attrs, "_FillValue", "missing_value")]
        low, high = -np.inf, np.inf
        type_code = file_dtype.str[1:]  # Without the byte order
        if file_dtype.kind == "f":
            fills.append(_FLOAT_FILL)
        elif "_FillValue" not in declared and not unsigned and type_code in _INTEGER_FILLS:
            default_fill = _INTEGER_FILLS[type_code]
            # Once unpacked, the fill value cannot be matched exactly. But it lies at an end of the
            # type's range, so a limit half a step inside it leaves it out.
            if not is_unpacked:
                fills.append(default_fill)
            elif default_fill < 0:
                low = default_fill + 0.5
            else:
                high = default_fill - 0.5

        for key, is_upper in _RANGE_LIMITS:
            numbers = _numbers_in(attrs, key)
            is_reversed = bool(numbers) and numbers[0] > numbers[-1] and not unsigned
            if len(numbers) != (2 if key == "valid_range" else 1) or is_reversed:
                continue
            stated_limit = numbers[-1] if is_upper else numbers[0]
            limit = as_read(stated_limit)
            margin = 0.5 if is_integer else 0.0  # In steps of the stored integers
            if is_integer and np.ravel(attrs[key]).dtype.kind == "f" and scale:
                # A float limit on integers is in unpacked units. NCO packs with a negative scale,
                # which turns an upper limit into a lower limit.
                limit = (stated_limit - offset) / scale
                is_upper = is_upper == (scale > 0)
                margin = 1.0 if scale != 1 else margin
            margin = margin or _RANGE_SLACK * abs(limit)
            if is_upper:
                high = min(high, limit + margin)
            else:
                low = max(low, limit - margin)

        if dtype.kind == "f":
            # A fill value matches the data only after it is rounded to their type.
            with np.errstate(over="ignore"):
                fills = [float(dtype.type(fill)) for fill in fills]
        distinct_fills = tuple(dict.fromkeys(fill for fill in fills if not np.isnan(fill)))
        if is_unpacked:
            ends = low * scale + offset, high * scale + offset
            return cls(distinct_fills, low=min(ends), high=max(ends))
        return cls(distinct_fills, low, high, scale, offset, unsigned)

    def without_range(self) -> "Coding":
        """Return the coding without its valid range."""
        return replace(self, low=-np.inf, high=np.inf)

    def decode(self, raw: Array) -> Array:
        """Return stored numbers as float64, unpacked, with NaN for what is missing."""
        if self.unsigned and raw.dtype.kind == "i":
            raw = raw.view(raw.dtype.str.replace("i", "u"))
        values = np.array(raw, np.float64, order="C")
        missing = (values < self.low) | (values > self.high)
        for fill in self.fills:
            missing |= values == fill
        values[missing] = np.nan
        return self._unpack(values)

    def decode_columns(self, raw: Array, columns: slice) -> Array:
        """Decode some columns of a C-contiguous (levels, columns), in one pass if a kernel can."""
        if raw.dtype not in _DECODING_KERNELS or len(self.fills) > _FILLS_IN_KERNEL:
            return self.decode(raw[:, columns])
        values = np.empty((len(raw), columns.stop - columns.start))
        # NaN equals no number, so it stands in for a fill value that the variable lacks.
        fills = (*self.fills, np.nan, np.nan)[:_FILLS_IN_KERNEL]
        kernel = getattr(kernels.fortran, _DECODING_KERNELS[raw.dtype])
        kernel(raw.T, columns.start, [*fills, self.low, self.high], values.T)
        return self._unpack(values)

    def _unpack(self, values: Array) -> Array:
        if self.scale != 1:
            values *= self.scale
        if self.offset:
            values += self.offset
        if self.restores_whole:
            whole = values.round()
            np.copyto(values, whole, where=abs(values - whole) < _PACKING_OF_COUNTS)
        return values


def unstorable_fill(dtype: np.dtype[Any], attrs: Mapping[str, Any]) -> float | None:
    """Return the fill value of packed integers, if their type can hold none that is declared.

    NCO's ncpdq leaves a fill value of 1e20 on a short, and stores the missing cells as 0. They then
    unpack to the middle of the range, and cannot be told from data. `attrs` includes xarray's
    encoding, if xarray has decoded the variable.
    """
    file_dtype = np.dtype(attrs.get("dtype", dtype))
    if file_dtype.kind not in "iu" or not {"scale_factor", "add_offset"} & attrs.keys():
        return None
    # With _Unsigned, a fill value may be given either as it is stored or as it is read.
    limits = np.iinfo(file_dtype)
    highest = 2**limits.bits - 1 if str(attrs.get("_Unsigned")).lower() == "true" else limits.max
    fills = _numbers_in(attrs, "_FillValue", "missing_value")
    can_hold_one = any(x.is_integer() and limits.min <= x <= float(highest) for x in fills)
    return fills[0] if fills and not can_hold_one else None


def _numbers_in(attrs: Mapping[str, Any], *keys: str) -> list[float]:
    """Return the numbers that some attributes hold, passing over any that hold text."""
    arrays = (np.ravel(attrs[key]) for key in keys if key in attrs)
    return [float(x) for array in arrays if array.dtype.kind in "fiu" for x in array]
