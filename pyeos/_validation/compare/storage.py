"""How finely each column is stored, where the files of one series differ in that."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._blocks.grid import Grid
from ..._core import Array
from ..._files.variables.coding import Precision
from ..._files.variables.stored import Stored


class _ByFile(NamedTuple):
    slots: dict[str, Array]  # Along each dimension that files divide, the slot of each position
    precision: Array  # The relative and the absolute one, along an axis after those of the slots
    finest: Precision


@dataclass(frozen=True)
class Storage:
    """A variable has the precision of its coarsest file, which would hide a fault in the others."""

    grid: Grid
    by_file: Mapping[Hashable, _ByFile]

    @classmethod
    def of(cls, grid: Grid, variables: Iterable[Stored]) -> "Storage":
        """Return it for some variables."""
        return cls(grid, {x.key: found for x in variables if (found := _by_file(x, grid))})

    def at(self, variable: Stored, columns: Array) -> Stored:
        """Return a variable with the precision that it has in each of some columns."""
        if (own := self.by_file.get(variable.key)) is None:
            return variable
        at = self.grid.indices(columns)
        slots = tuple(slot[at[dim]] for dim, slot in own.slots.items())
        return replace(variable, precision=Precision(*own.precision[slots].T))

    def finest(self, variable: Stored) -> Precision:
        """Return a precision that no file of a variable is finer than."""
        own = self.by_file.get(variable.key)
        return own.finest if own else variable.precision


def _by_file(variable: Stored, grid: Grid) -> _ByFile | None:
    each = list({entry.precision for entry in variable.pieces.values()})
    # A model's own rule for the precision holds for all of its files.
    if len(each) == 1 or variable.precision != Precision.worst(each):
        return None
    axes = {k: x for k, x in enumerate(variable.axes) if x.dim in grid.across and len(x.edges) > 2}
    table = np.zeros((*(len(axis.edges) - 1 for axis in axes.values()), 2))
    for place, entry in variable.pieces.items():
        at = tuple(place[k] for k in axes)
        table[at] = np.maximum(table[at], (entry.precision.relative, entry.precision.absolute))
    slots = {str(x.dim): np.searchsorted(x.edges, x.picks, "right") - 1 for x in axes.values()}
    finest = Precision(min(x.relative for x in each), min(x.absolute for x in each))
    return _ByFile(slots, table, finest)
