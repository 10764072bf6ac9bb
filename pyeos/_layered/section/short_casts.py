"""Finds the casts that end far above those on both sides of them.

A pair of stations counts only the water that both reach. So an aborted cast takes the deep water
from both of its pairs, though the flow passes under it. The numbers cannot tell it from a cast on a
seamount. But a slope has deeper water on one side only, and a broad ridge rises over many stations.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..._core import Array

_REACH = 3  # So many stations on each side are looked at, as several casts in a row may be short.
_LEAST_SHARE = 0.75  # A cast is short if it ends above this share of the pressure on both sides.
_MAX_NAMED = 8  # A warning names no more stations than this.


def warning_of_short_casts(potential: Array, levels: Array) -> str:
    """Return any warning about some values, which are (levels, ..., stations), or else ""."""
    has_value = ~np.isnan(potential)
    last = len(levels) - 1 - has_value[::-1].argmax(axis=0)
    ends = np.where(has_value.any(axis=0), levels[last], 0).reshape(-1, potential.shape[-1])
    padded = np.pad(ends, [(0, 0), (_REACH, _REACH)])
    deepest = sliding_window_view(padded, _REACH, axis=-1).max(axis=-1)
    on_both_sides = np.minimum(deepest[:, : -_REACH - 1], deepest[:, _REACH + 1 :])
    is_short = ends < _LEAST_SHARE * on_both_sides
    stations = np.flatnonzero(is_short.any(axis=0))
    if not len(stations):
        return ""
    sections = is_short.argmax(axis=0)  # The first section in which each station is short
    named = [
        f"station {k} at {ends[sections[k], k]:g} dbar for {on_both_sides[sections[k], k]:g}"
        for k in stations[:_MAX_NAMED]
    ]
    if len(stations) > _MAX_NAMED:
        named.append(f"and {len(stations) - _MAX_NAMED} more")
    return (
        f"Some stations end far above those on both sides: {', '.join(named)}, counting from 0. "
        "Their pairs lack the flow below, which may lose most of the transport. Unless the sea "
        "floor is there, leave them out with drop_isel."
    )
