"""Says which layer or sample a column kernel found out of order, and what to do."""

from collections.abc import Sequence

import numpy as np

from ..errors import UnorderedError
from .containers import Array


def disorder(
    name: str, sa: Array, ct: Array, position: Array, *, origin: Sequence[int], within: str
) -> ValueError:
    """Return the error for the first such place in a tile, whose vertical axis is the last.

    `position`, the input called `name`, places the layers. `origin` is the tile's first column.
    """
    on_layers = position.shape == sa.shape
    if name == "p" and on_layers:
        return _unordered(np.where(np.isnan(sa + ct), np.nan, position), within)
    thickness = position if on_layers else np.diff(position)
    wrong = thickness > 0 if name == "geopotential" else thickness < 0
    found = np.argwhere(wrong & ~np.isnan(sa + ct))
    if not len(found):
        return ValueError(
            f"SA, CT or {name} holds values that no water has, which give a negative volume; "
            "replace fill values with NaN, or mask them"
        )
    *column, k = found[0].tolist()
    values = position[tuple(column)][k : k + 2]
    index = tuple(i + start for i, start in zip(column, origin, strict=True))
    where = f"layer {k}" + (f" of column {index}{within}" if index else "")
    if on_layers:
        return ValueError(f"{name} is negative, {values[0]:g}, in {where}; pass thicknesses")
    change = "increases" if name == "geopotential" else "decreases"
    return ValueError(
        f"{name} {change} downward, from {values[0]:g} to {values[1]:g}, in {where}; layers "
        "run from top to bottom, so reverse the vertical axis or check axis= or dim="
    )


def _unordered(p: Array, within: str) -> UnorderedError:
    """Return the error for the first sample of some profiles that is not below those before it."""
    deepest = np.fmax.accumulate(p, -1)
    *column, k = np.argwhere(p[..., 1:] <= deepest[..., :-1])[0].tolist()
    cause = f"p does not increase, from {deepest[*column, k]:g} to {p[*column, k + 1]:g}"
    return UnorderedError(
        f"{cause}, in sample {k + 1} of a profile{within}; sort the samples from the top down, and "
        "check axis= or dim=",
        cause,
    )
