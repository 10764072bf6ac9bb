"""Reads a few blocks of a run, to judge from them what holds for the whole of it."""

from collections.abc import Iterator

import numpy as np

from ..._blocks.block import Block
from ..._blocks.planning import sample_blocks
from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.layers import WetSpan
from ..._ocean.water.water import Water
from ..variables.files import Files


def sampled_columns(files: Files, water: Water, *parts: object) -> Iterator[tuple[Block, WetSpan]]:
    """Yield blocks that hold the variables of some parts of a run, and their wet cells."""
    for block in sample_blocks(files.grid, water, *parts):
        yield block, WetSpan.of(water.read(block)[2])


def values_at_sea(files: Files, water: Water, variable: Stored) -> Array:
    """Return a sample of a variable that has no levels, in the columns that have water."""
    blocks = sampled_columns(files, water, variable)
    return np.concatenate([block.row(variable)[span.is_sea] for block, span in blocks])


def inner_cells(span: WetSpan) -> Array:
    """Return the wet cells that neither the floor nor an ice shelf cuts."""
    level = np.arange(len(span.wet))[:, None]
    return span.wet & (level < span.last) & ((level > span.first) | (span.first == 0))
