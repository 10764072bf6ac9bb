"""Reads a few blocks of a run, from which to judge what holds for the whole run."""

from collections.abc import Iterator
from math import prod

import numpy as np

from ..._blocks.block import Block
from ..._blocks.planning import sample_blocks
from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.layers import WetSpan
from ..._ocean.water.water import Water
from ..variables.files import Files

# What holds in this share of the columns holds for the run. Others may have gaps or partial cells.
NEARLY_ALL_COLUMNS = 0.9
# This turns a mass into a thickness, where a few per cent do not matter.
ROUGH_DENSITY = 1000  # [kg/m3]
_COSTLY_SAMPLE_CELLS = 1 << 22  # To inflate this many cells of both tracers takes about 0.05 s.


def sampled_columns(files: Files, water: Water, *parts: object) -> Iterator[tuple[Block, WetSpan]]:
    """Yield a few blocks with their wet cells. Each holds the variables of some parts of a run."""
    # Further blocks would take longer than the whole check of density in a record of a fine grid.
    is_one_enough = not files.needs_layers and _cells_inflated(files, water) > _COSTLY_SAMPLE_CELLS
    for block in sample_blocks(files.grid, water, *parts):
        _, _, is_wet = water.read(block)
        yield block, WetSpan.of(is_wet)
        if is_one_enough and is_wet.any():
            return


def _cells_inflated(files: Files, water: Water) -> int:
    """Return how many cells of temperature must be inflated to read one column."""
    grid = files.grid
    chunks = water.temperature.chunk_shapes
    return grid.levels * max(
        (prod(x.get(dim, 1) for dim in grid.across) for x in chunks), default=0
    )


def values_at_sea(files: Files, water: Water, variable: Stored) -> Array:
    """Return a sample of a variable that has no levels, in the columns that have water."""
    blocks = sampled_columns(files, water, variable)
    return np.concatenate([block.row(variable)[span.is_sea] for block, span in blocks])


def inner_cells(span: WetSpan) -> Array:
    """Return where cells are wet, and neither the floor nor an ice shelf may cut them."""
    level = np.arange(len(span.wet))[:, None]
    is_clear_of_ice = (level > span.first) | (span.first == 0)
    return span.wet & (level < span.last) & is_clear_of_ice
