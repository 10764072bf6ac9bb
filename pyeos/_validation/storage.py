"""How finely each record is stored, where the files of one series differ in that."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from .._core import Array
from .._files.coding import Precision
from .._files.stored import Stored
from .._ocean.grid import Grid


@dataclass(frozen=True)
class Storage:
    """A variable has the precision of its coarsest file, which would hide a fault in the others."""

    grid: Grid
    by_record: Mapping[Hashable, Array]  # The relative and absolute precision, as (2, records)

    @classmethod
    def of(cls, grid: Grid, variables: Iterable[Stored]) -> "Storage":
        """Return it for some variables."""
        found = {x.key: _by_record(x, grid) for x in variables}
        return cls(grid, {key: rows for key, rows in found.items() if rows is not None})

    def at(self, variable: Stored, columns: Array) -> Stored:
        """Return a variable with the precision that it has in each of some columns."""
        if (rows := self.by_record.get(variable.key)) is None:
            return variable
        across = self.grid.across
        indices = dict(zip(across, np.unravel_index(columns, tuple(across.values())), strict=True))
        return replace(variable, precision=Precision(*rows[:, indices[self.grid.times[0]]]))

    def finest(self, variable: Stored) -> Precision:
        """Return a precision that no record of a variable is finer than."""
        rows = self.by_record.get(variable.key)
        return variable.precision if rows is None else Precision(*rows.min(1).tolist())


def _by_record(variable: Stored, grid: Grid) -> Array | None:
    each = list({entry.precision for entry in variable.pieces.values()})
    # A model's own rule for the precision holds for all of its files.
    is_of_files = len(each) > 1 and variable.precision == Precision.worst(each)
    if not (is_of_files and grid.times and grid.times[0] in variable.sizes):
        return None
    axis = variable.axis(grid.times[0])
    place = [other.dim for other in variable.axes].index(axis.dim)
    by_slot = np.zeros((2, len(axis.edges) - 1))
    for slots, entry in variable.pieces.items():  # One time may lie in several tiles
        own = entry.precision.relative, entry.precision.absolute
        by_slot[:, slots[place]] = np.maximum(by_slot[:, slots[place]], own)
    return by_slot[:, np.searchsorted(axis.edges, axis.picks, "right") - 1]
