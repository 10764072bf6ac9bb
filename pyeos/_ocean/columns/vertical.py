"""What every way of placing layers has in common."""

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
    """What places a run's layers."""

    text: ClassVar[str]  # How a report describes it
    is_in_pressure: ClassVar[bool] = False  # Whether it places the layers by sea pressure
    is_sampled: ClassVar[bool] = False  # Whether columns end at their samples, and not at the floor
    is_at_points: ClassVar[bool] = False  # Whether the water is given at points, and not in layers
    is_cut_by_floor: ClassVar[bool] = False  # Whether levels below the floor are left out
    guesses_interfaces: ClassVar[bool] = False  # Whether resting levels lack stated interfaces
    source: Stored  # The main variable that places them, which errors name

    @abstractmethod
    def place(self, block: Block, ends: ColumnEnds) -> Layers:
        """Return the layers of some whole columns."""

    def is_fixed(self, block: Block) -> bool:
        """Return whether the `depth` of its layers is the same at all times."""
        return block.is_fixed(self.source)

    def moves(self, block: Block) -> bool:
        """Return whether a layer may change its place in the column, as an isopycnal one does."""
        return self.source.sizes.keys() == block.plan.grid.sizes.keys() and not self.is_fixed(block)

    def finds_surface(self, extent: Extent, surface: Surface | None) -> bool:
        """Return whether its layers say where the sea surface is, so that it can be checked."""
        return False

    def finds_floor(self, extent: Extent, surface: Surface | None) -> bool:
        """Return whether its layers say where the floor is, so that it can be checked."""
        return False

    def is_unsteady(self, block: Block) -> Array:
        """Return which columns are much taller or shorter than in the first record."""
        return np.zeros(1, bool)

    @property
    def excess_mass(self) -> Stored | None:
        """Each column's mass less that of its layers, if the files give it [kg/m2]."""
        return None

    def as_series(self, times: tuple[str, ...]) -> "Vertical":
        """Return the vertical on which records along the dimensions `times` are compared."""
        return self


def check_order(source: Stored, levels: Array, wet: Array) -> None:
    """Refuse depths or pressures that do not increase downward."""
    if ((levels[1:] < levels[:-1]) & wet[1:] & wet[:-1]).any():
        raise InputError(
            f"{source.label} does not increase down each column, so it cannot place layers; sort "
            "the levels, or name another variable"
        )
