"""Judges from a sample whether a thickness moves with the sea, and whether levels are missing."""

import numpy as np

from ..._core import Array, InputError
from ..._files.series.window import sample_values
from ..._files.variables.stored import Stored
from ..._ocean.columns.layers import WetSpan, running_sum
from ..._ocean.columns.surface import Surface
from ..._ocean.water.constants import THINNEST_SHELF
from ..._ocean.water.water import Water
from ..variables.files import Files
from .sampling import inner_cells, sampled_columns

_NOTABLE_SURFACE = 0.01  # A lower surface would not show in a float32 thickness [m]
NEARLY_ALL = 0.9  # Of the columns. The rest may have gaps or partial cells
_SMALL_SHARE = 0.1  # Layers that follow less of the surface's height than this are at rest
_LOW_TIDE = 2.0  # The most that a low surface takes from the first layer [m]
_Z_LIKE = 0.05  # Levels whose thickness varies by less than this part stay at their depths


def is_at_rest(
    files: Files, water: Water, thickness: Stored, surface: Surface, floor: Stored | None
) -> bool:
    """Return whether a thickness stays as it is at rest, while the surface is elsewhere."""
    resting, first = files.find_if_clear("resting_thickness"), files.first_record(thickness)
    # Each kind of evidence gives a vote for each column, and any one of them may decide.
    votes: dict[str, list[Array]] = {"floor": [], "resting": [], "time": [], "space": []}
    for block, span in sampled_columns(files, water, thickness, first, resting, surface, floor):
        own, height = block.full(block[thickness]), surface.height(block, span.is_sea)
        displaced = _is_notable(height)
        close = _SMALL_SHARE * abs(height)
        if floor is not None:  # At rest, the layers reach from the floor to sea level
            top = np.where(span.wet, own, 0).sum(0) - abs(block.row(floor))
            votes["floor"].append((abs(top) < close)[span.is_sea & (span.first == 0) & displaced])
            moved = span.is_sea & ~displaced & _is_notable(top)
            votes["floor"].append(np.zeros(np.count_nonzero(moved), bool))
        if resting is not None:
            votes["resting"].append(_alike(span, own, block[resting], close, displaced))
        elif floor is None and displaced.any() and np.ptp(height[displaced]) > _NOTABLE_SURFACE:
            # At rest, a level has one thickness everywhere. This is the weakest evidence, since
            # layers may also move in their lowest cell alone.
            usual = np.fmax.reduce(np.where(inner_cells(span), own, np.nan), 1)[:, None]
            votes["space"].append(_alike(span, own, usual, close, displaced))
        if any(block.plan.spans[dim].stop > 1 for dim in files.times):
            same = np.asarray(((own == block[first]) | ~span.wet).all(0))
            votes["time"].append(same[displaced] & _surface_moves(files, surface))
    cast = (np.concatenate(x) for x in votes.values() if x)
    return any(len(x) and x.mean() > NEARLY_ALL for x in cast)


def _is_notable(height: Array) -> Array:
    """Return where a surface is clearly not at sea level, and not under an ice shelf."""
    return (abs(height) > _NOTABLE_SURFACE) & (abs(height) < THINNEST_SHELF)


def _alike(span: WetSpan, own: Array, other: Array, close: Array, displaced: Array) -> Array:
    """Return whether each displaced column has the same thicknesses as `other`, to `close`."""
    inner = inner_cells(span)
    part = np.where(inner, own, 0).sum(0) / np.maximum(np.where(span.wet, own, 0).sum(0), 1e-9)
    return (np.where(inner, abs(own - other), 0).sum(0) < close * part)[displaced & inner.any(0)]


def _surface_moves(files: Files, surface: Surface) -> bool:
    times = [dim for dim in files.times if dim in surface.variable.sizes]
    if not times:
        return False
    first, last = (sample_values(surface.variable.take(times[0], k)) for k in (0, -1))
    return not np.array_equal(first, last)


def refuse_some_levels(
    files: Files, water: Water, layers: Stored, depth: Stored, are_faces: bool = False
) -> None:
    """Refuse levels whose nominal depths are more than the layers above them can reach.

    This tests the first level always, and the others if they stay at their depths.
    """
    for block, span in sampled_columns(files, water, layers, depth):
        own = abs(np.diff(block[layers], axis=0)) if are_faces else block.full(block[layers])
        if not (open_sea := inner_cells(span) & (span.first == 0))[0].any():
            continue
        cells = np.where(open_sea, own, np.nan)
        most, least = np.fmax.reduce(cells, 1), np.fmin.reduce(cells, 1)
        z_like = not (least[1:] < (1 - _Z_LIKE) * most[1:]).any()
        nominal, reach = abs(block[depth][:, 0]), running_sum(most[:, None])[1:, 0]
        beyond = nominal > (1 + _Z_LIKE) * (reach - most / 4) + _LOW_TIDE * (len(layers.sizes) > 1)
        by_lower_faces = not (abs(nominal - reach) > _Z_LIKE * reach)[:2].any()
        beyond &= ~(most < 0).any()  # Those are refused for their sign
        if beyond[: None if z_like else 1].any() and not by_lower_faces:
            k = beyond.argmax()
            raise InputError(
                f"{depth.label} has a level at {nominal[k]:.4g} m, but {layers.name!r} puts it at "
                f"{reach[k] - most[k] / 2:.4g} m; give all the levels and check their units, or go "
                "by the layers alone with --depth none"
            )
        return


def refuse_unknown_ceiling(files: Files, water: Water, sizes: Stored) -> None:
    """Refuse layers of which no column starts at the first level, with nothing to say where."""
    starts = np.concatenate([span.first[span.is_sea] for _, span in sampled_columns(files, water)])
    if starts.size and starts.all():
        tops = (block[sizes][0] for block, _ in sampled_columns(files, water, sizes))
        if not any((top > 0).any() for top in tops):
            raise InputError(
                f"{sizes.label} does not say how deep the water starts under a dry top; name "
                "--interface-height, --ice-base or --surface-pressure, or pass --layers depth"
            )
