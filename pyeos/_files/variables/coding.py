"""How the numbers in a file stand for values: what is missing, packing, and precision."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core import Array, kernels

# What NetCDF holds where nothing was written. A byte has no such value.
_FLOAT_FILL = 9.969209968386869e36
_INTEGER_FILLS = {f"i{n}": 1 - 2.0 ** (8 * n - 1) for n in (2, 4, 8)}
_INTEGER_FILLS |= {f"u{n}": 2.0 ** (8 * n) - 1 for n in (2, 4, 8)}  # As float64 rounds them
_DECODERS = {np.dtype("f4"): "decode_float32", np.dtype("f8"): "decode_float64"}
_LIMITS = ("valid_range", 0), ("valid_range", 1), ("valid_min", 0), ("valid_max", 1)  # 1 is upper
KEPT_BITS = "kept_bits"  # In an encoding: the bits of the significand that a Zarr filter keeps
_SLACK = 2.0**-22  # A valid range is often the data's own extremes, rounded to float32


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

    @classmethod
    def worst(cls, each: Sequence["Precision"]) -> "Precision":
        """Return a bound that holds for all of several."""
        return cls(max(x.relative for x in each), max(x.absolute for x in each))

    @classmethod
    def of(cls, dtype: np.dtype[Any], attrs: Mapping[str, Any]) -> "Precision":
        """Return the precision of a dtype, its packing, and any rounding that is declared.

        `attrs` includes xarray's encoding, where that has decoded the variable.
        """
        scale, offset = (np.ravel(attrs.get(key, 0))[0] for key in ("scale_factor", "add_offset"))
        scale, offset = (x if isinstance(x, np.number) else 0 for x in (scale, offset))
        dtypes = [dtype, np.dtype(attrs.get("dtype", "f8")), np.dtype("f8")]
        relative = max(float(np.finfo(dtype).eps) / 2 for dtype in dtypes if dtype.kind == "f")
        absolute = abs(float(offset)) * relative
        if any(dtype.kind in "iu" for dtype in dtypes) and scale:
            if np.result_type(scale) == np.float32:  # Packing then rounded twice in float32
                relative = 2.0**-22
            elif any(dtype.itemsize <= 2 for dtype in dtypes):
                relative = 2.0**-24  # What is packed so coarsely was most often float32 before
            absolute = abs(float(scale)) / 2 + abs(float(offset)) * relative
        for digits in _numbers(attrs, "least_significant_digit")[:1]:
            absolute += 0.5 * 10.0**-digits
        quantized = [0.0]
        for key in attrs:
            if str(key).startswith(("_Quantize", "quantization_ns")):
                in_bits = "Bits" in key or key.endswith("nsb")
                kept = _numbers(attrs, key)
                quantized += [2.0 ** -(n + 1) if in_bits else 10.0 ** (1 - n) for n in kept]
        quantized += [2.0 ** -(n + 1) for n in _numbers(attrs, KEPT_BITS)]
        return cls(relative + max(quantized), absolute)


@dataclass(frozen=True)
class Coding:
    """CF's rules for one variable. The fill values and the range are of the stored numbers."""

    fills: tuple[float, ...] = ()
    low: float = -np.inf
    high: float = np.inf
    scale: float = 1.0
    offset: float = 0.0
    unsigned: bool = False

    @classmethod
    def of(
        cls, dtype: np.dtype[Any], attrs: Mapping[str, Any], encoding: Mapping[str, Any]
    ) -> "Coding":
        """Return a variable's coding. `encoding` holds what xarray has already applied."""
        both = {**encoding, **attrs}
        stored = np.dtype(encoding.get("dtype", dtype))
        unsigned = str(both.get("_Unsigned")).lower() == "true" and stored.kind == "i"
        scale = (_numbers(both, "scale_factor") or [1.0])[0]
        offset = (_numbers(both, "add_offset") or [0.0])[0]
        unpacked = bool({"scale_factor", "add_offset"} & encoding.keys())

        def wrapped(x: float) -> float:
            return x % 256**stored.itemsize if unsigned and abs(x) < np.inf else x

        fills = [wrapped(x) for x in _numbers(attrs, "_FillValue", "missing_value")]
        low, high = -np.inf, np.inf
        if stored.kind == "f":
            fills.append(_FLOAT_FILL)
        elif "_FillValue" not in both and not unsigned and stored.str[1:] in _INTEGER_FILLS:
            default = _INTEGER_FILLS[stored.str[1:]]
            if not unpacked:
                fills.append(default)
            else:  # It lies at an end of the type's range
                low, high = (default + 0.5, high) if default < 0 else (low, default - 0.5)

        for key, side in _LIMITS:
            given = _numbers(attrs, key)
            is_reversed = bool(given) and given[0] > given[-1] and not unsigned
            if len(given) != (2 if key == "valid_range" else 1) or is_reversed:
                continue
            limit, margin, upper = wrapped(given[-side]), 0.5 if stored.kind in "iu" else 0.0, side
            if stored.kind in "iu" and np.ravel(attrs[key]).dtype.kind == "f" and scale:
                # A float limit on integers is in unpacked units. NCO packs with a negative scale.
                limit, upper = (given[-side] - offset) / scale, side == (scale > 0)
                margin = 1.0 if scale != 1 else margin
            margin = margin or _SLACK * abs(limit)
            if upper:
                high = min(high, limit + margin)
            else:
                low = max(low, limit - margin)

        if dtype.kind == "f":
            with np.errstate(over="ignore"):
                fills = [float(dtype.type(fill)) for fill in fills]
        kept = tuple(dict.fromkeys(fill for fill in fills if not np.isnan(fill)))
        if unpacked:
            ends = low * scale + offset, high * scale + offset
            return cls(kept, min(ends), max(ends))
        return cls(kept, low, high, scale, offset, unsigned)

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
        """Decode some columns of a C-contiguous (levels, columns) in one pass."""
        if raw.dtype not in _DECODERS or len(self.fills) > 2:
            return self.decode(raw[:, columns])
        values = np.empty((len(raw), columns.stop - columns.start))
        rules = [*(*self.fills, np.nan, np.nan)[:2], self.low, self.high]
        getattr(kernels.fortran, _DECODERS[raw.dtype])(raw.T, columns.start, rules, values.T)
        return self._unpack(values)

    def _unpack(self, values: Array) -> Array:
        if self.scale != 1:
            values *= self.scale
        if self.offset:
            values += self.offset
        return values


def _numbers(attrs: Mapping[str, Any], *keys: str) -> list[float]:
    """Return the numbers that some attributes hold. Text is not a number."""
    arrays = (np.ravel(attrs[key]) for key in keys if key in attrs)
    return [float(x) for array in arrays if array.dtype.kind in "fiu" for x in array]
