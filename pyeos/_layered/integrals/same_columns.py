"""Checks that each column of a baseline from another run is the state's column.

A wet column at another position shows that the grids differ, which is an error. A column with
another floor is a gap. Levels that stay at their depths show that by their wet cells. Layers that
move, or that follow the terrain, are all wet over any floor, so for them the floors are compared.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..._core import Array, InputError
from ..._ocean.columns.state import State
from ..._ocean.water.position import without_fill

POSITION_TOLERANCE = 2e-4  # Positions that were computed in float32 differ by less [degrees].
_FLOOR_ROUNDING = 1e-4  # Files may round the floor's depth by this share of it.
_FLOOR_SLACK = 0.01  # Or by this much [m]
# Where the floor follows from the layers, it moves with tides and with the weight of the water.
_IMPLIED_FLOOR_SLACK = 10.0  # [m]


def degrees_apart(first: Array, second: Array) -> Array:
    """Return the difference of two angles, which is 0 for longitudes a whole turn apart."""
    return np.asarray(abs((first - second + 180) % 360 - 180))


@dataclass(frozen=True)
class SameColumns:
    """What is compared between the columns of a run and those of its reference run."""

    label: str  # The reference run's file and variable, to start a message
    position_roles: tuple[str, ...]  # Which of latitude and longitude are compared
    position_tolerance: float  # [degrees]
    compares_floors: bool
    has_given_floors: bool  # Whether both runs have a variable for the floor
    doubts_of: Callable[[State], Array]  # Marks a reference's doubtful columns, as (kinds, columns)

    def _floor(self, state: State) -> Array:
        """Return the height of the floor, or NaN on land [m]."""
        floor = state.ends.floor if self.has_given_floors else None
        return state.span.at_floor(state.height) if floor is None else floor

    def _positions(self, state: State) -> list[Array]:
        position = state.ocean.position
        return [without_fill(state.block.row(getattr(position, x))) for x in self.position_roles]

    @property
    def _floor_row(self) -> int:
        return len(self.position_roles)

    def rows(self, state: State) -> Array:
        """Return what is kept of a reference, as (rows, columns): positions, floor and doubts."""
        floor = self._floor(state) if self.compares_floors else np.zeros(state.block.shape[1])
        return np.stack([*self._positions(state), floor, *self.doubts_of(state)])

    def doubts(self, rows: Array) -> Array:
        """Return the doubts among a reference's `rows`."""
        return rows[self._floor_row + 1 :]

    def refuse_misplaced(self, state: State, rows: Array, is_sea: Array) -> None:
        """Refuse a reference whose `rows` put a column of sea elsewhere than the state's."""
        for role, expected, found in zip(
            self.position_roles, self._positions(state), rows, strict=False
        ):
            differs = is_sea & (degrees_apart(found, expected) > self.position_tolerance)
            if differs.any():
                raise InputError(
                    f"--reference-run: {self.label} is on another grid: it has a {role} of "
                    f"{found[differs][0]:.7g} where the run has {expected[differs][0]:.7g}; put it "
                    "on the run's grid first"
                )

    def has_other_floor(self, state: State, rows: Array) -> Array:
        """Return which columns have another floor in a reference's `rows`, or none."""
        if not self.compares_floors:
            return np.zeros(state.block.shape[1], bool)
        expected, found = self._floor(state), rows[self._floor_row]
        slack = _FLOOR_SLACK if self.has_given_floors else _IMPLIED_FLOOR_SLACK
        return ~np.isclose(found, expected, _FLOOR_ROUNDING, slack, equal_nan=True)
