"""Sees whether MOM6's output still holds every layer above its deepest one.

The pressure is a sum from the top, so only lower layers may be left out. The parameter `NK` gives
the number of layers. The coordinates `zl` and `zi` give their nominal places, as depths or as
densities, and each `zl` lies halfway between two `zi`. A nominal depth starts from 0.
"""

import numpy as np

from ..._core import Array, MissingDataError, is_unit_of
from ..._files.series.window import sample_values
from ..._finding.variables.files import Files
from .parameters import Parameters

_SLACK = 1e-4  # Two nominal depths that differ by less than this share are the same.
_LOWEST_SURFACE = -3.0  # Open water is nowhere lower than this [m].
_LEAST_RATIO = 0.6  # A nominal layer is at least this many times as thick as the one above.


def doubt_of_layers(files: Files, parameters: Parameters) -> str:
    """Return why layers may be missing from the sum, or "". Raise an error if they surely are."""
    count, full_count = files.grid.levels, parameters.number("NK", default=0)
    axis = files.lead.axis(files.require_vertical())
    if count == full_count:
        return ""
    full_count = full_count or files.lead.sources[0].sizes.get("zi", 0) - 1
    why = f"the model has {full_count:g} layers, and {count} are here" if count < full_count else ""
    if axis.values is None or axis.dim != "zl":
        return why
    # The coordinates grow downward, so sorting puts the top first.
    middles, edges = np.sort(abs(axis.values)), files.lead.sources[0].coords.get("zi")
    is_depth = is_unit_of(axis.attrs.get("units"), "length")
    if edges is None and is_depth:
        return why or ("" if _can_start_at_top(middles) else "zl skips some depths")
    if edges is None:
        return why or _doubt_of_top(files)

    edges = np.sort(abs(edges))
    upper, lower = edges[:-1][:count], edges[1:][:count]
    is_enclosed = len(upper) == count and ((middles - upper) * (lower - middles) >= 0).all()
    if not is_enclosed or (is_depth and edges[0] > _SLACK * lower[0]):
        raise MissingDataError(
            f"{files.lead.path}: MOM6's pressure is the weight of all the layers above, and zl and "
            "zi show that some are left out; keep the layers from the top down"
        )
    if is_depth or (why and len(edges) == full_count + 1):
        return ""
    return why or _doubt_of_top(files)


def _doubt_of_top(files: Files) -> str:
    """Return a doubt if the first interface is everywhere far below sea level."""
    interfaces = None if files.needs_layers else files.find_unless_ambiguous("interface_height")
    if interfaces is None:
        return ""
    top = -1 if files.grid.bottom_first else 0
    heights = sample_values(interfaces.take(files.require_vertical(), top))
    # Land may hold 0.
    is_low = heights.any() and heights[heights != 0].max() < _LOWEST_SURFACE
    return f"{interfaces.name} starts far below sea level" if is_low else ""


def _can_start_at_top(middles: Array) -> bool:
    """Return whether layers that follow each other from 0 may have these middles.

    If some are left out, the thicknesses that fit the others are thick and thin by turns.
    """
    edges = [0.0]
    for middle in middles:
        edges.append(2 * middle - edges[-1])
    sizes = np.diff(edges)[: max(len(middles) - 1, 2)]  # The deepest layer may be cut short.
    return len(sizes) > 1 and bool((sizes[1:] > _LEAST_RATIO * sizes[:-1]).all())
