"""The interface of a vertical coordinate, and the one check that several of them share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError
from ..._files.variables.stored import Stored
from .ends import ColumnEnds
from .extent import Extent
from .layers import Layers
from .surface import Surface


@dataclass(frozen=True)
class Vertical(ABC):
    """A vertical coordinate: the variables that place a run's layers, and the way in which they do.

    A subclass must supply `text` and `place`.
    """

    text: ClassVar[str]  # How a report describes the coordinate
    is_in_pressure: ClassVar[bool] = False  # Whether the layers are placed by sea pressure
    is_sampled: ClassVar[bool] = False  # Whether columns end at their samples, and not at the floor
    is_at_points: ClassVar[bool] = False  # Whether the water is given at points, and not in layers
    is_cut_by_floor: ClassVar[bool] = False  # Whether levels below the floor are left out
    guesses_interfaces: ClassVar[bool] = False  # Whether the files give levels without bounds
    variable: Stored  # The main variable that places the layers, which errors name

    @abstractmethod
    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers of some whole columns."""

    @property
    def has_shared_levels(self) -> bool:
        """Whether `variable` has no dimension but the vertical, so that it serves every column."""
        return len(self.variable.sizes) <= 1

    def is_fixed(self, block: Block) -> bool:
        """Return whether the `depth` of the layers is the same at all times."""
        return block.is_fixed(self.variable)

    def moves(self, block: Block) -> bool:
        """Return whether a layer may change its place in the column, as an isopycnal one does."""
        fills_grid = self.variable.sizes.keys() == block.plan.grid.sizes.keys()
        return fills_grid and not self.is_fixed(block)

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        """Return whether the layers say where the surface is, without the surface variable."""
        return False

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        """Return whether the layers say where the floor is, without the floor's variable."""
        return False

    def is_unsteady(self, block: Block) -> Array:
        """Return which columns are much taller or shorter than in the first record."""
        return np.zeros(1, bool)

    @property
    def excess_mass(self) -> Stored | None:
        """Each column's mass less the sum of its layers', if the files give it [kg/m2]."""
        return None

    def as_series(self, times: tuple[str, ...]) -> "Vertical":
        """Return the coordinate on which records along the dimensions `times` are compared."""
        return self


def check_order(variable: Stored, levels: Array, wet: Array) -> None:
    """Refuse depths or pressures that do not increase downward."""
    if ((levels[1:] < levels[:-1]) & wet[1:] & wet[:-1]).any():
        raise InputError(
            f"{variable.label} does not increase down each column, so it cannot place layers; sort "
            "the levels, or name another variable"
        )
