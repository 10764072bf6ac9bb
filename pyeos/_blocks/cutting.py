"""Chooses the shape of a pass's blocks.

A block holds whole compressed chunks if it can, because it then needs nothing from another block.
Where that would make it too large, it has the usual size, and shares its chunks with other blocks.
The shape never depends on the memory or on the number of workers.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

from .._core import tuning
from .grid import Grid
from .parts import variables

Cuts = Mapping[str, Sequence[slice]]

# The two rows of a block's margins are computed twice, so it should have this many of its own.
_ROWS_BETWEEN_MARGINS = 24
_MAX_GROWTH_FOR_MARGINS = 4


@dataclass(frozen=True)
class Blocking:
    """How one pass over a run is cut."""

    cuts: Cuts
    piece_rows: int  # The most values that the job computes for one column
    divides_chunks: bool  # Whether a block is too small to hold whole chunks

    @property
    def count(self) -> int:
        """The number of blocks."""
        return prod(map(len, self.cuts.values()))


def cut_into_blocks(
    grid: Grid,
    jobs: Sequence[Any],
    usual_cells: int,
    *,
    whole_columns: bool = True,
    result_bytes: float = 0,
    result_rows: int = 0,
) -> Blocking:
    """Return the blocks for some jobs, of which the first gives the results.

    Parameters
    ----------
    usual_cells
        The number of cells to aim for in a block.
    whole_columns
        Whether each block must hold every level.
    result_bytes
        What the job holds besides the variables that it reads [bytes for each cell].
    result_rows
        The number of surfaces on which the job gives results, if they are not the run's levels.
    """
    # Only the variables that fill the grid set the shape. Others take little time to read.
    long_dims = {dim for dim, size in grid.sizes.items() if size > 1}
    full_size = [stored for stored in variables(*jobs) if stored.sizes.keys() >= long_dims]
    chunk_shapes = [shape for stored in full_size for shape in stored.chunk_shapes]
    longest_chunk = {
        dim: max((shape.get(dim, 1) for shape in chunk_shapes), default=1) for dim in grid.sizes
    }
    cell_bytes = result_bytes + sum(x.bytes_per_cell(grid.sizes) for x in variables(jobs[0]))
    max_cells = max(int(tuning.MAX_BLOCK_BYTES / cell_bytes), 1)
    if grid.margins:
        usual_cells = _with_room_for_margins(grid, usual_cells)
    cuts = grid.cuts(longest_chunk, min(usual_cells, max_cells), max_cells, whole_columns)
    levels_in_block = cuts[grid.vertical][0].stop if grid.vertical else 1
    divides_chunks = any(len(x) > 1 and x[0].stop < longest_chunk[dim] for dim, x in cuts.items())
    return Blocking(cuts, max(levels_in_block, result_rows), divides_chunks)


def _with_room_for_margins(grid: Grid, usual_cells: int) -> int:
    """Return a number of cells at which the margins are a small part of a block of whole rows."""
    row_cells = grid.levels * grid.sizes[grid.margins[-1]]
    wanted_cells = max(usual_cells, _ROWS_BETWEEN_MARGINS * row_cells)
    return min(wanted_cells, _MAX_GROWTH_FOR_MARGINS * usual_cells)
