"""Argo's conventions, which other archives share: flags as characters, and adjusted variables.

Flags and data modes are read as numbers, so that they can be handled like any other variable. A
variable NAME may have a corrected copy, NAME_ADJUSTED. Each profile takes the copy if its data mode
is A or D. If the file has no data mode, a profile takes the copy if it has any adjusted value, or
any flag that shows the copy to have been checked.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core import Array
from ..variables.source import Box, Entry, Source, fetch

_STRING_LENGTH_DIM = re.compile("string|strlen|nchar", re.IGNORECASE)
# A character becomes its distance from "0", so that a digit becomes its value.
_ZERO = ord("0")
_ADJUSTED_MODES = ord("A") - _ZERO, ord("D") - _ZERO  # Adjusted in real time, and delayed mode
_CHECKED_FLAGS = 1, 2, 3, 4, 5, 8  # These show that an adjusted value has been looked at


def is_code(name: str, attrs: Collection[str]) -> bool:
    """Return whether a variable of text holds flags or data modes."""
    return name.upper().endswith(("_QC", "DATA_MODE")) or "flag_meanings" in attrs


@dataclass(frozen=True)
class _CodesAsNumbers:
    """Reads single characters as numbers, with NaN for a blank."""

    data: Any
    has_length_dim: bool  # Whether the data's last dimension is the length of a string

    def __getitem__(self, box: Box) -> Array:
        text = fetch(self.data, (*box, slice(0, 1)) if self.has_length_dim else box)
        text = text[..., 0] if self.has_length_dim else text
        if text.dtype.kind == "O":  # xarray puts NaN for a blank
            strings = (x if isinstance(x, str | bytes) else "" for x in text.flat)
            text = np.array([x[:1] for x in strings], "S1").reshape(text.shape)
        codes = text.astype("S1").view(np.uint8)
        return np.where(codes > ord(" "), codes - float(_ZERO), np.nan)


def convert_codes_to_numbers(source: Source) -> None:
    """Replace each variable of flags or data modes, stored as text, with a numerical one."""
    for name, entry in source.entries.items():
        if entry.dtype.kind in "SUO" and is_code(name, entry.attrs):
            attrs = {
                k: x for k, x in entry.attrs.items() if k not in ("_FillValue", "missing_value")
            }
            attrs.setdefault("conventions", "Argo" if name.upper().endswith("_QC") else "")
            last_dim = entry.dims[-1] if entry.dims else ""
            has_length_dim = entry.dtype == "S1" and bool(_STRING_LENGTH_DIM.search(last_dim))
            axes_of_codes = slice(-1) if has_length_dim else slice(None)
            dims, shape = entry.dims[axes_of_codes], entry.shape[axes_of_codes]
            codes = _CodesAsNumbers(entry.data, has_length_dim)
            source.entries[name] = Entry(dims, shape, np.dtype("f8"), attrs, data=codes)


@dataclass(frozen=True)
class _AdjustedOrRaw:
    """Reads adjusted values for the profiles that have been adjusted, and raw values otherwise."""

    raw: Entry
    adjusted: Entry
    mode: Entry | None  # The data mode of each profile
    evidence: tuple[Entry, ...]  # The adjusted values and their flags, which decide without a mode

    def __getitem__(self, box: Box) -> Array:
        if self.mode is not None:
            mode = self.mode.values(box[: len(self.mode.dims)])
            shape_to_broadcast = mode.shape + (1,) * (len(box) - mode.ndim)
            is_adjusted = np.isin(mode, _ADJUSTED_MODES).reshape(shape_to_broadcast)
        else:
            # One adjusted value or checked flag, at any level, marks the whole profile.
            has_profiles = len(box) > 1
            all_levels = (*box[:-1], slice(None)) if has_profiles else box
            values, *flags = (entry.values(all_levels) for entry in self.evidence)
            signs = [~np.isnan(values), *(np.isin(flag, _CHECKED_FLAGS) for flag in flags)]
            is_adjusted = np.any(signs, axis=0)
            if has_profiles:
                is_adjusted = is_adjusted.any(axis=-1, keepdims=True)
        return np.where(is_adjusted, self.adjusted.values(box), self.raw.values(box))


def prefer_adjusted_values(source: Source, named: Collection[str]) -> None:
    """Let NAME read from NAME_ADJUSTED in each adjusted profile, unless the user `named` NAME.

    NAME_QC then reads from NAME_ADJUSTED_QC in the same profiles.
    """
    entries = source.entries
    for adjusted_name in [name for name in entries if name.endswith(("_ADJUSTED", "_adjusted"))]:
        name = adjusted_name[: -len("_ADJUSTED")]
        in_case = str.upper if adjusted_name.endswith("_ADJUSTED") else str.lower
        if name not in entries:
            continue
        raw, adjusted = entries[name], entries[adjusted_name]
        if raw.dims != adjusted.dims or not raw.dims:
            continue
        adjusted.is_copy = True
        if name in named:
            continue
        mode = entries.get(name + in_case("_DATA_MODE")) or entries.get(in_case("DATA_MODE"))
        mode = mode if mode and mode.dims == raw.dims[: len(mode.dims)] else None
        flags = (entries.get(name + in_case(suffix)) for suffix in ("_QC", "_ADJUSTED_QC"))
        raw_flags, adjusted_flags = (x if x and x.dims == raw.dims else None for x in flags)
        evidence = (adjusted, adjusted_flags) if adjusted_flags else (adjusted,)
        best_values = _AdjustedOrRaw(raw, adjusted, mode, evidence)
        entries[name] = raw.derived(raw.dims, raw.shape, best_values)
        # If only one of the two sets of flags is there, it serves for both.
        if raw_flags := raw_flags or adjusted_flags:
            best_flags = replace(best_values, raw=raw_flags, adjusted=adjusted_flags or raw_flags)
            entries[name + in_case("_QC")] = raw_flags.derived(raw.dims, raw.shape, best_flags)
        condition = "its data mode is A or D" if mode else "it has them"
        source.notes["adjusted values"] = f"used for each profile where {condition}"
