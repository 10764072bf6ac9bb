"""Finds the two ends of each cell of a file's coordinates."""

from collections.abc import Callable

import numpy as np

from ..._core import Array
from .source import Box, Entry, Source
from .times import marks_time


def find_bounds(source: Source, read: Callable[[Entry, Box], Array]) -> None:
    """Fill a source's `bounds`. `read` decodes a box of a variable as its coordinates were."""
    for dim, values in source.coords.items():
        own = source.entries[dim]
        listed = {**own.encoding, **own.attrs}.get("bounds")
        is_time = own.dtype.kind in "MO" or marks_time(own.attrs)
        for entry in map(source.entries.get, (str(listed), f"{dim}_bnds", f"{dim}_bounds")):
            if not entry or entry.dims[:1] != own.dims or entry.shape[1:2] != (2,):
                continue
            ends = _two_ends(entry, read) if is_time or len(entry.dims) == 2 else None
            if ends is not None and ends.dtype.kind == values.dtype.kind:
                source.bounds[dim] = ends
                break


def _two_ends(entry: Entry, read: Callable[[Entry, Box], Array]) -> Array | None:
    """Return bounds as (n, 2). `Dataset.where` spreads them over space, and masks some places."""
    whole, point = slice(None), []
    if len(entry.dims) > 2:
        first = read(entry, (slice(0, 1), slice(0, 1), *[whole] * (len(entry.dims) - 2)))
        if not len(known := np.argwhere(first == first)):  # Of dates too, which isnan refuses
            return None
        point = [slice(k, k + 1) for k in known[0, 2:].tolist()]
    return read(entry, (whole, whole, *point)).reshape(entry.shape[:2])
