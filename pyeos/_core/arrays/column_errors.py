"""Says which layer or sample a column kernel found out of order, and what to do.

A kernel returns only a status, so the tile on which it failed is searched again here.
"""

from collections.abc import Sequence

import numpy as np

from .containers import Array


def out_of_order_error(
    name: str,
    sa: Array,
    ct: Array,
    position: Array,
    *,
    first_column: Sequence[int],
    chunk_note: str,
) -> ValueError:
    """Return the error for the first layer or sample of a tile that is out of order.

    The tile's last axis is the vertical. `position` is the input that places the layers, and `name`
    is its argument's name. `first_column` is the tile's index in the whole array. If that array is
    only a dask chunk, `chunk_note` says so.
    """
    is_on_layers = position.shape == sa.shape
    if name == "p" and is_on_layers:
        # A pressure for each value of SA, and not for each interface, means point samples.
        return _unordered_samples_error(np.where(np.isnan(sa + ct), np.nan, position), chunk_note)
    thickness = position if is_on_layers else np.diff(position)
    # Pressure must increase downward, and geopotential must decrease.
    is_inverted = thickness > 0 if name == "geopotential" else thickness < 0
    inverted_cells = np.argwhere(is_inverted & ~np.isnan(sa + ct))
    if not len(inverted_cells):
        return ValueError(
            f"SA, CT or {name} holds values that no water has, which give a negative volume; "
            "replace fill values with NaN, or mask them"
        )
    *column, layer = inverted_cells[0].tolist()
    values = position[tuple(column)][layer : layer + 2]
    index = tuple(offset + start for offset, start in zip(column, first_column, strict=True))
    where = f"layer {layer}" + (f" of column {index}{chunk_note}" if index else "")
    if is_on_layers:
        return ValueError(f"{name} is negative, {values[0]:g}, in {where}; pass thicknesses")
    change = "increases" if name == "geopotential" else "decreases"
    return ValueError(
        f"{name} {change} downward, from {values[0]:g} to {values[1]:g}, in {where}; layers "
        "run from top to bottom, so reverse the vertical axis or check axis= or dim="
    )


def _unordered_samples_error(p: Array, chunk_note: str) -> ValueError:
    """Return the error for the first sample that is not deeper than every sample before it."""
    deepest_so_far = np.fmax.accumulate(p, axis=-1)  # fmax passes over missing samples.
    *column, k = np.argwhere(p[..., 1:] <= deepest_so_far[..., :-1])[0].tolist()
    return ValueError(
        f"p does not increase, from {deepest_so_far[*column, k]:g} to {p[*column, k + 1]:g}, "
        f"in sample {k + 1} of a profile{chunk_note}; sort the samples from the top "
        "down, and check axis= or dim="
    )
