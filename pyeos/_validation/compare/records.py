"""Finds records that have lost their water, which would otherwise pass for land."""

from collections import Counter
from math import prod
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from .cells import CheckedRun


class LostWater(NamedTuple):
    """What some records lack, beside the one that has most water."""

    records: tuple[int, ...] = ()  # The numbers of those that have no water at all
    cells: int = 0  # That those would have
    doubtful: int = 0  # The cells that the other records lack, which may have fallen dry


def keeps_its_water(checked: CheckedRun, block: Block) -> bool:
    """Return whether every record should have the same wet cells, though no mask ensures it."""
    grid, water, position = checked.grid, checked.water, checked.position
    marks = water.mask, water.deepest_level, water.top_level, position.latitude, position.longitude
    moves = any(grid.has_time(x.sizes) for x in marks if x)
    is_series = prod(grid.sizes[dim] for dim in grid.times) > 1
    return is_series and not (moves or water.has_mask_of_cells(block) or water.measured)


def count_by_record(piece: Block, wet: Array, numbers: Array, counts: Counter[int]) -> None:
    """Add a piece's wet cells to the count of each record. `numbers` are those of its columns."""
    grid = piece.plan.grid
    if all(len(piece.plan.spans[dim]) == 1 for dim in grid.times):
        numbers, cells = numbers[:1], np.array([np.count_nonzero(wet)])
    else:
        cells = wet.sum(0)
    at = grid.indices(numbers)
    records = np.ravel_multi_index([at[d] for d in grid.times], [grid.sizes[d] for d in grid.times])
    totals = np.bincount(records - records.min(), cells).astype(int)
    counts.update(dict(enumerate(totals.tolist(), int(records.min()))))


def lost_water(checked: CheckedRun, counts: Counter[int]) -> LostWater:
    """Return what the counts of a whole pass show."""
    most = max(counts.values(), default=0)
    if checked.grid.columns == len(counts):  # A single column may lie on a tidal flat
        return LostWater(doubtful=most * len(counts) - counts.total())
    empty = tuple(sorted(record for record, cells in counts.items() if most and not cells))
    lacking = sum(most - cells for cells in counts.values() if cells)
    # The layers' sizes say which cells have vanished.
    return LostWater(empty, len(empty) * most, 0 if checked.water.layer_size else lacking)
