"""Reads a few blocks of a run, from which to judge what holds for the whole run."""

from collections.abc import Iterator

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


def sampled_columns(files: Files, water: Water, *parts: object) -> Iterator[tuple[Block, WetSpan]]:
    """Yield a few blocks with their wet cells. Each holds the variables of some parts of a run."""
    for block in sample_blocks(files.grid, water, *parts):
        _, _, is_wet = water.read(block)
        yield block, WetSpan.of(is_wet)


def values_at_sea(files: Files, water: Water, variable: Stored) -> Array:
    """Return a sample of a variable that has no levels, in the columns that have water."""
    blocks = sampled_columns(files, water, variable)
    return np.concatenate([block.row(variable)[span.is_sea] for block, span in blocks])


def inner_cells(span: WetSpan) -> Array:
    """Return where cells are wet, and neither the floor nor an ice shelf may cut them."""
    level = np.arange(len(span.wet))[:, None]
    is_clear_of_ice = (level > span.first) | (span.first == 0)
    return span.wet & (level < span.last) & is_clear_of_ice
