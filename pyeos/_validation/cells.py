"""Wet cells as flat arrays: the canonical state, its stored precision, and the fields to check."""

from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from .._core.arrays.containers import Array
from .._models.state import Block, absolute_salinity

Cells = dict[str, Array]

FLOOR = "floor "  # Starts the keys of the deepest wet cell in each cell's column

_BATCH = 1 << 15  # Cells worked on at a time, so that temporaries stay in cache


def field_role(name: str) -> str:
    """Return the role under which a run holds a field to check."""
    return f"field {name}"


def wet_cells(block: Block, sizes: Mapping[str, int], fields: Iterable[str]) -> Iterator[Cells]:
    """Yield the block's wet cells in batches. `index` is each one's place in the whole grid."""
    settings = block.settings
    p, p_error = settings.recipe(block) if settings.recipe else (np.zeros(1), np.zeros(1))
    roles = ["temperature", "salinity", *map(field_role, fields)]
    index, stride = np.zeros((), np.int64), 1
    for k, (dim, span) in enumerate(reversed(list(block.index.items()))):
        index = index + stride * np.arange(span.start, span.stop).reshape(-1, *[1] * k)
        stride *= sizes[dim]
    whole = {"index": index, "p": p + settings.pressure_offset, "p error": p_error}
    whole |= {role: block.raw[role] for role in roles}
    extras = ("depth", "latitude", "longitude", "least_temperature")
    whole |= {role: block[role] for role in extras if role in block}
    groups = {"": whole}
    if "lagged_pressure" in settings.inexact and settings.vertical:
        wet_from_below = np.flip(block.downward(block.wet), block.axis)
        height = wet_from_below.argmax(block.axis, keepdims=True)
        level = height if settings.bottom_first else block.shape[block.axis] - 1 - height
        groups[FLOOR] = {
            k: np.take_along_axis(block.full(x), level, block.axis) for k, x in whole.items()
        }
    wet = {
        prefix: {key: block.full(values)[block.wet] for key, values in group.items()}
        for prefix, group in groups.items()
    }

    for start in range(0, len(wet[""]["index"]), _BATCH):
        batch = slice(start, start + _BATCH)
        states = {
            prefix: _state(block, subset(group, batch), roles) for prefix, group in wet.items()
        }
        yield {prefix + key: x for prefix, cells in states.items() for key, x in cells.items()}


def _state(block: Block, cells: Cells, roles: list[str]) -> Cells:
    for role in roles:
        cells[f"{role} error"] = block.error(role, cells[role])
        cells[role] = block.windows[role].convert(cells[role])
    if "least_temperature" in cells:
        cells["temperature"] = np.maximum(cells["temperature"], cells.pop("least_temperature"))
    settings = block.settings
    cells["sa"] = to_absolute(cells, "absolute" if settings.as_stored else settings.salinity_kind)
    return cells


def to_absolute(cells: Cells, kind: str) -> Array:
    """Return SA, were the stored salinity of that kind."""
    place = cells["p"], cells.get("longitude"), cells.get("latitude")
    return absolute_salinity(cells["salinity"], kind, *place)


def subset(cells: Cells, which: Array | slice) -> Cells:
    """Return some of the cells."""
    return {key: values[which] for key, values in cells.items()}


def joined(first: Cells, second: Cells) -> Cells:
    """Return the cells of both."""
    if not first or not second:
        return first or second
    return {key: np.concatenate([first[key], second[key]]) for key in first.keys() & second.keys()}


def highest(cells: Cells, key: str, count: int) -> Cells:
    """Return the cells with the highest values of a key, in that order."""
    return cells and subset(cells, np.lexsort((cells["index"], -cells[key]))[:count])
