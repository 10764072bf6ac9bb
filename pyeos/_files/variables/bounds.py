"""Finds the two ends of each cell of a file's coordinates."""

from collections.abc import Callable

import numpy as np

from ..._core import Array
from .source import Box, Entry, Source
from .times import marks_time


def find_bounds(source: Source, read: Callable[[Entry, Box], Array]) -> None:
    """Fill a source's `bounds`. `read` must decode a box as the coordinates were decoded."""
    for dim, values in source.coords.items():
        coordinate = source.entries[dim]
        stated_name = {**coordinate.encoding, **coordinate.attrs}.get("bounds")
        is_time = coordinate.dtype.kind in "MO" or marks_time(coordinate.attrs)
        for entry in map(source.entries.get, (str(stated_name), f"{dim}_bnds", f"{dim}_bounds")):
            if not entry or entry.dims[:1] != coordinate.dims or entry.shape[1:2] != (2,):
                continue
            ends = _two_ends(entry, read) if is_time or len(entry.dims) == 2 else None
            if ends is not None and ends.dtype.kind == values.dtype.kind:
                source.bounds[dim] = ends
                break


def _two_ends(entry: Entry, read: Callable[[Entry, Box], Array]) -> Array | None:
    """Return bounds as (n, 2), or None if they are masked everywhere.

    `Dataset.where` spreads bounds over space, and masks some places. They are then taken from the
    first place that is not masked.
    """
    whole, place = slice(None), []
    if len(entry.dims) > 2:
        first_bound = read(entry, (slice(0, 1), slice(0, 1), *[whole] * (len(entry.dims) - 2)))
        # Only NaN and NaT differ from themselves. Unlike isnan, this test takes any kind of date.
        unmasked = np.argwhere(first_bound == first_bound)
        if not len(unmasked):
            return None
        place = [slice(k, k + 1) for k in unmasked[0, 2:].tolist()]
    return read(entry, (whole, whole, *place)).reshape(entry.shape[:2])
