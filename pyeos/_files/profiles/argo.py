"""Argo's conventions, which other archives share: flags as characters, and adjusted variables."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..._core import Array
from ..variables.source import Box, Entry, Source, fetch

_LENGTH = re.compile("string|strlen|nchar", re.IGNORECASE)
_ZERO = ord("0")
_ADJUSTED_MODES = ord("A") - _ZERO, ord("D") - _ZERO
_CHECKED = 1, 2, 3, 4, 5, 8  # The flags that show an adjusted value to have been looked at


def is_code(name: str, attrs: Collection[str]) -> bool:
    """Return whether a variable of text holds flags or data modes."""
    return name.upper().endswith(("_QC", "DATA_MODE")) or "flag_meanings" in attrs


@dataclass(frozen=True)
class _Codes:
    """Single characters as numbers: a digit's value, and NaN for a blank."""

    data: Any
    has_length: bool  # Whether its last dimension is the text's length

    def __getitem__(self, box: Box) -> Array:
        text = fetch(self.data, (*box, slice(0, 1)) if self.has_length else box)
        text = text[..., 0] if self.has_length else text
        if text.dtype.kind == "O":  # xarray puts NaN for a blank
            known = (x if isinstance(x, str | bytes) else "" for x in text.flat)
            text = np.array([x[:1] for x in known], "S1").reshape(text.shape)
        codes = text.astype("S1").view(np.uint8)
        return np.where(codes > ord(" "), codes - float(_ZERO), np.nan)


def convert_codes_to_numbers(source: Source) -> None:
    """Make each variable of flags or data modes one of numbers."""
    for name, entry in source.entries.items():
        if entry.dtype.kind in "SUO" and is_code(name, entry.attrs):
            attrs = {
                k: x for k, x in entry.attrs.items() if k not in ("_FillValue", "missing_value")
            }
            attrs.setdefault("conventions", "Argo" if name.upper().endswith("_QC") else "")
            has_length = entry.dtype == "S1" and bool(_LENGTH.search("".join(entry.dims[-1:])))
            dims, shape = (x[: len(x) - has_length] for x in (entry.dims, entry.shape))
            codes = _Codes(entry.data, has_length)
            source.entries[name] = Entry(dims, shape, np.dtype("f8"), attrs, codes)  # type: ignore[arg-type]


@dataclass(frozen=True)
class _AdjustedOrRaw:
    """The adjusted values of the profiles that have been adjusted, and the raw ones of the rest."""

    raw: Entry
    adjusted: Entry
    mode: Entry | None  # Of each profile
    signs: tuple[Entry, ...]  # What shows an adjustment if there is no mode: values, and flags

    def __getitem__(self, box: Box) -> Array:
        if self.mode is not None:
            mode = self.mode.values(box[: len(self.mode.dims)])
            chosen = np.isin(mode, _ADJUSTED_MODES).reshape(
                mode.shape + (1,) * (len(box) - mode.ndim)
            )
        else:
            profiles = (*box[:-1], slice(None)) if len(box) > 1 else box
            values, *flags = (sign.values(profiles) for sign in self.signs)
            chosen = np.any([~np.isnan(values), *(np.isin(x, _CHECKED) for x in flags)], 0)
            chosen = chosen.any(-1, keepdims=True) if len(box) > 1 else chosen
        return np.where(chosen, self.adjusted.values(box), self.raw.values(box))


def prefer_adjusted_values(source: Source, named: Collection[str]) -> None:
    """Let NAME stand for NAME_ADJUSTED where that applies, unless the user `named` it."""
    entries = source.entries
    for whole in [name for name in entries if name.endswith(("_ADJUSTED", "_adjusted"))]:
        name, case = whole[: -len("_ADJUSTED")], str.upper if whole.endswith("D") else str.lower
        if name not in entries:
            continue
        raw, adjusted = entries[name], entries[whole]
        if raw.dims != adjusted.dims or not raw.dims:
            continue
        adjusted.is_copy = True
        if name in named:
            continue
        mode = entries.get(name + case("_DATA_MODE")) or entries.get(case("DATA_MODE"))
        mode = mode if mode and mode.dims == raw.dims[: len(mode.dims)] else None
        flags = [entries.get(name + case(suffix)) for suffix in ("_QC", "_ADJUSTED_QC")]
        flags = [flag if flag and flag.dims == raw.dims else None for flag in flags]
        best = _AdjustedOrRaw(raw, adjusted, mode, (adjusted, *filter(None, flags[1:])))
        entries[name] = raw.derived(raw.dims, raw.shape, best)
        if any(flags):
            own, other = flags[0] or flags[1], flags[1] or flags[0]
            assert own
            assert other
            chosen = replace(best, raw=own, adjusted=other)
            entries[name + case("_QC")] = own.derived(raw.dims, raw.shape, chosen)
        why = "its data mode is A or D" if mode else "it has them"
        source.notes["adjusted values"] = f"used for each profile where {why}"
