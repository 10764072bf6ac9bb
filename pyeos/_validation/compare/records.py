"""Finds records that have lost their water, which would otherwise pass for land.

Without a mask that has levels, a cell counts as land wherever it lacks temperature and salinity. A
record that was never written would then be all land, and would pass unchecked. So the survey counts
the wet cells of each record, and compares every record with the fullest.
"""

from collections import Counter
from math import prod
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._core import Array
from .cells import CheckedRun


class LostWater(NamedTuple):
    """The wet cells that some records lack, compared with the fullest record."""

    empty_records: tuple[int, ...] = ()  # The numbers of the records that have no water at all
    cells: int = 0  # The wet cells that the empty records should have
    doubtful_cells: int = 0  # The cells that the other records lack, which may have fallen dry


def needs_counts_by_record(checked: CheckedRun, block: Block) -> bool:
    """Return whether every record should have the same wet cells, though no mask ensures that."""
    grid, water, position = checked.grid, checked.water, checked.position
    markers = (
        water.mask,
        water.deepest_level,
        water.top_level,
        position.latitude,
        position.longitude,
    )
    water_moves = any(grid.has_time(marker.sizes) for marker in markers if marker)
    is_series = prod(grid.sizes[dim] for dim in grid.times) > 1
    return is_series and not (water_moves or water.has_mask_of_cells(block) or water.measured)


def records_of(grid: Grid, column_numbers: Array) -> Array:
    """Return the number of the record that each of some columns lies in."""
    if not grid.times:
        return np.zeros_like(column_numbers)
    indices = grid.indices(column_numbers)
    sizes = [grid.sizes[dim] for dim in grid.times]
    return np.asarray(np.ravel_multi_index([indices[dim] for dim in grid.times], sizes))


def count_by_record(
    piece: Block, wet: Array, column_numbers: Array, wet_by_record: Counter[int]
) -> None:
    """Add the wet cells of a piece to `wet_by_record`, with 0 for a record that has none."""
    grid = piece.plan.grid
    if all(len(piece.plan.spans[dim]) == 1 for dim in grid.times):
        # The piece lies in one record, so its first column can stand for all of its columns.
        column_numbers, wet_counts = column_numbers[:1], np.array([np.count_nonzero(wet)])
    else:
        wet_counts = wet.sum(axis=0)
    records = records_of(grid, column_numbers)
    totals = np.bincount(records - records.min(), weights=wet_counts).astype(int)
    wet_by_record.update(dict(enumerate(totals.tolist(), start=int(records.min()))))


def lost_water(checked: CheckedRun, wet_by_record: Counter[int]) -> LostWater:
    """Return the water that is lost, given the counts of wet cells from a whole survey."""
    fullest = max(wet_by_record.values(), default=0)
    is_single_column = checked.grid.columns == len(wet_by_record)
    if is_single_column:  # The column may lie on a tidal flat, so even an empty record may be dry.
        return LostWater(doubtful_cells=fullest * len(wet_by_record) - wet_by_record.total())
    empty = tuple(sorted(record for record, wet in wet_by_record.items() if fullest and not wet))
    lacking = sum(fullest - wet for wet in wet_by_record.values() if wet)
    return LostWater(
        empty_records=empty,
        cells=len(empty) * fullest,
        # The layers' sizes say which cells have vanished, so with them no cell is in doubt.
        doubtful_cells=0 if checked.water.layer_size else lacking,
    )
