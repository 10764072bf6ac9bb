"""Finds an index that is off by one: the inputs of another level, an interface, or another record.

A hypothesis sees one cell at a time, so it cannot describe such a slip, and a pass cannot confirm
it. It is shown on whole columns instead: those of the sample for levels, and for records a small
box around the worst cell, which is read with the records before and after it.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import prod

import numpy as np

from ...._blocks.block import BlockPlan
from ...._blocks.parts import variables
from ...._core import Array
from ...compare.cells import BlockCells, Cells, number_columns
from ...compare.comparison import Comparison

_MIN_MENDED_CELLS = 32  # Fewer cells could be mended by chance.
_MIN_IMPROVEMENT_IF_INEXACT = 100  # Wide bounds could let a wrong guess pass otherwise.
_BOX_SIDE = 8  # The box has up to this many columns along each side.
_WATER = "salinity", "temperature"
_PRESSURE = "p", "depth"
# The pressure of an interface is a sum over all the levels above, each of which adds its rounding.
_MARGIN_OF_INTERFACES = 8


def _neighbours(cells: Cells, *, levels: int = 0, columns: int = 0) -> Array:
    """Return the index of the cell that lies so far from each cell, or -1 if there is none."""
    level_slots = cells.level.max() + 2  # A slot that is never filled lies between two columns.
    places = cells.column * level_slots + cells.level
    wanted, order = places + columns * level_slots + levels, np.argsort(places)
    found = order[np.minimum(np.searchsorted(places[order], wanted), len(order) - 1)]
    return np.where(places[found] == wanted, found, -1)


def _inputs_at(cells: Cells, indices: Array, names: tuple[str, ...]) -> dict[str, Array]:
    return {name: np.where(indices < 0, np.nan, getattr(cells, name)[indices]) for name in names}


def _upper_interfaces(cells: Cells) -> Array:
    """Return the pressure at the top of each cell, if each cell's own is that at its middle."""
    above, upper = _neighbours(cells, levels=-1), np.where(cells.level == 0, 0.0, np.nan)
    for level in range(1, cells.level.max() + 1):
        on_level = np.flatnonzero((cells.level == level) & (above >= 0))
        upper[on_level] = 2 * cells.p[above[on_level]] - upper[above[on_level]]
    return upper


def _mended_count(base: Comparison, inputs: Mapping[str, Array], margin: float = 1) -> int:
    """Return how many cells other inputs mend, or 0 unless all that have them are then right."""
    # The margin holds for the right inputs too, so that it alone mends no cell.
    base = replace(base, hypothesis=replace(base.hypothesis, tolerance_factor=margin))
    has_inputs = np.isfinite(next(iter(inputs.values()))) & base.has_numbers
    mended_count = int(np.count_nonzero(base.failing & has_inputs))
    if mended_count < _MIN_MENDED_CELLS:
        return 0
    before = replace(base, cells=base.cells.take(has_inputs))
    cells = replace(base.cells, cache={}, **inputs).take(has_inputs)  # type: ignore[arg-type]
    after = replace(base, cells=cells)
    is_convincing = not after.inexact.any() or (
        _MIN_IMPROVEMENT_IF_INEXACT * after.typical_error < before.typical_error
    )
    return mended_count if after.agrees and is_convincing else 0


def _of_levels(comparison: Comparison) -> Iterator[tuple[str, int]]:
    """Yield each slip of a level's index, with the number of sampled cells that it mends."""
    base = replace(comparison, cells=comparison.cells.take(comparison.cells.in_sample))
    cells = base.cells
    if not len(cells):
        return
    upper = _upper_interfaces(cells)
    for step, side, interface in ((-1, "above", upper), (1, "below", 2 * cells.p - upper)):
        beside = _neighbours(cells, levels=step)
        pressure = _inputs_at(cells, beside, _PRESSURE)
        water = _inputs_at(cells, beside, _WATER)
        yield f"the pressure of the level {side}", _mended_count(base, pressure)
        yield f"the water of the level {side}", _mended_count(base, water)
        yield f"the water and pressure of the level {side}", _mended_count(base, water | pressure)
        for p in (interface, (cells.p + pressure["p"]) / 2):
            count = _mended_count(base, {"p": p}, _MARGIN_OF_INTERFACES)
            yield f"the pressure of the interface {side}", count


def _of_records(comparison: Comparison) -> Iterator[tuple[str, int]]:
    """Yield each slip of a record's index, with the number of cells of the box that it mends."""
    checked, grid = comparison.checked, comparison.checked.grid
    if len(grid.times) != 1 or not comparison.failing.any():
        return
    (time,) = grid.times
    worst = np.argmax(np.nan_to_num(abs(comparison.residual)) * comparison.failing)
    box = {dim: slice(0, size) for dim, size in grid.sizes.items()}
    for dim, indices in comparison.indices().items():
        reach = 1 if dim == time else _BOX_SIDE // 2
        middle = int(indices[worst])
        box[dim] = slice(max(middle - reach, 0), min(middle + reach + 1, grid.sizes[dim]))
    plan, data = BlockPlan.of(grid, box, list(variables(checked)), piece_rows=grid.levels)
    block = plan.read(data)
    in_block, numbers = BlockCells(checked, block), number_columns(block)
    every_column = np.ones(len(numbers), bool)
    cells = in_block.take(in_block.wet_indices(every_column), numbers, every_column)
    base, dims = replace(comparison, cells=cells), list(grid.across)
    columns_per_record = prod(grid.sizes[dim] for dim in dims[dims.index(time) + 1 :])
    for step, side in ((-1, "before"), (1, "after")):
        beside = _neighbours(cells, columns=step * columns_per_record)
        for what, names in (("", _WATER + _PRESSURE), ("water of the ", _WATER)):
            yield f"the {what}record {side}", _mended_count(base, _inputs_at(cells, beside, names))
        count = _mended_count(base, _inputs_at(cells, beside, _PRESSURE))
        yield f"the pressure of the record {side}", count


def _describe_first(slips: Iterator[tuple[str, int]]) -> str | None:
    for source, count in slips:
        if count:
            return (
                f"It was computed from {source}. That leaves only round-off in all the {count:,} "
                "wrong cells on which it was tried."
            )
    return None


def describe_wrong_level(comparison: Comparison) -> str | None:
    """Return a finding's message, if the inputs of another level account for the error."""
    return _describe_first(_of_levels(comparison))


def describe_wrong_record(comparison: Comparison) -> str | None:
    """Return a finding's message, if the inputs of another record account for the error."""
    return _describe_first(_of_records(comparison))
