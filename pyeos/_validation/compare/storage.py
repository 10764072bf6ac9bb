"""The precision with which each column is stored, where the files of one series differ.

A variable that spans several files has the precision of its coarsest file, and a tolerance made
from that precision would hide a fault in the finer files. So such a variable gets a table with the
precision of each file, in which a column is looked up by its indices.
"""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._blocks.grid import Grid
from ..._core import Array
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored


class _PrecisionByFile(NamedTuple):
    slots: dict[str, Array]  # For each dimension that files divide, the file's slot at each index
    table: Array  # An axis for each dimension in `slots`, and a last axis for (relative, absolute)
    finest: Precision


@dataclass(frozen=True)
class Storage:
    """The precision of each file, for the variables whose files differ in precision."""

    grid: Grid
    by_variable: Mapping[Hashable, _PrecisionByFile]

    @classmethod
    def of(cls, grid: Grid, variables: Iterable[Stored]) -> "Storage":
        """Return the storage of some variables on a grid."""
        tables = {variable.key: _precision_by_file(variable, grid) for variable in variables}
        return cls(grid, {key: by_file for key, by_file in tables.items() if by_file})

    def in_columns(self, variable: Stored, column_numbers: Array) -> Stored:
        """Return a copy of a variable whose precision has an element for each of some columns."""
        if (by_file := self.by_variable.get(variable.key)) is None:
            return variable
        indices = self.grid.indices(column_numbers)
        slots = tuple(slot_at[indices[dim]] for dim, slot_at in by_file.slots.items())
        return replace(variable, precision=Precision(*by_file.table[slots].T))

    def finest(self, variable: Stored) -> Precision:
        """Return a precision that is at least as fine as that of every file of a variable."""
        by_file = self.by_variable.get(variable.key)
        return by_file.finest if by_file else variable.precision


def _precision_by_file(variable: Stored, grid: Grid) -> _PrecisionByFile | None:
    """Return the table of a variable's precisions, or None if one precision serves every file."""
    precisions = list({entry.precision for entry in variable.pieces.values()})
    # If the variable's precision is not that of its coarsest file, a model's rule has set it, and
    # that rule holds for all the files.
    if len(precisions) == 1 or variable.precision != Precision.worst(precisions):
        return None
    divided_axes = {
        k: axis
        for k, axis in enumerate(variable.axes)
        if axis.dim in grid.across and len(axis.edges) - 1 > 1
    }
    files_along_axes = (len(axis.edges) - 1 for axis in divided_axes.values())
    table = np.zeros((*files_along_axes, 2))
    for place, entry in variable.pieces.items():
        slot = tuple(place[k] for k in divided_axes)
        table[slot] = np.maximum(table[slot], (entry.precision.relative, entry.precision.absolute))
    slots = {
        str(axis.dim): np.searchsorted(axis.edges, axis.picks, side="right") - 1
        for axis in divided_axes.values()
    }
    finest = Precision(
        relative=min(precision.relative for precision in precisions),
        absolute=min(precision.absolute for precision in precisions),
    )
    return _PrecisionByFile(slots, table, finest)
