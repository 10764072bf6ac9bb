"""The jobs that give a run's state itself, for open_dataset."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.arrays.containers import Array
from .._ocean.block import Block
from .._ocean.flags import flagged
from .._ocean.layers import Pressures
from .._ocean.pressure import Recipe
from .._ocean.state import Ocean, State
from .._ocean.water import Position, Water, convert_salinity, convert_temperature
from .jobs import Job, Place
from .tally import count_columns


@dataclass(frozen=True)
class Layered(Job):
    """The state of a run that has layers."""

    ocean: Ocean
    pressure: Recipe | None

    @property
    def places(self) -> Mapping[str, Place]:
        return {
            "SA": "layers",
            "CT": "layers",
            "p": "layers",
            "interface_height": "interfaces",
            "interface_pressure": "interfaces",
        }

    def compute(self, piece: Block, _: Any, counts: Counter[str]) -> Mapping[str, Array]:
        state = State(self.ocean, piece)
        count_columns(state, state.broken, counts)
        if self.pressure is not None:
            p = np.where(state.span.wet, self.pressure.at(piece, state.span.wet), np.nan)
        elif isinstance(state.layers, Pressures):
            p = state.in_cells(np.where(state.span.wet, state.layers.depth, np.nan))
        else:
            p = state.in_cells((state.pressure[:-1] + state.pressure[1:]) / 2)
        values = state.in_cells(state.sa), state.in_cells(state.ct), p, state.height, state.pressure
        return dict(zip(self.places, values, strict=True))


@dataclass(frozen=True)
class Unlayered(Job):
    """The state of samples that are not in columns, such as a glider's."""

    water: Water
    position: Position
    pressure: Recipe

    @property
    def places(self) -> Mapping[str, Place]:
        return {"SA": "layers", "CT": "layers", "p": "layers"}

    def compute(self, piece: Block, *_: Any) -> Mapping[str, Array]:
        s, t, wet = self.water.read(piece)
        wet = wet & ~flagged(piece, self.water.flags)
        p = np.where(wet, self.pressure.at(piece, wet), np.nan)
        place = p, self.position.lon(piece), self.position.lat(piece, wet)
        sa = np.where(wet, convert_salinity(s, self.water.salinity_kind, "absolute", place), np.nan)
        ct = convert_temperature(
            np.where(wet, t, np.nan), self.water.temperature_kind, "conservative", sa, p
        )
        return {"SA": sa, "CT": ct, "p": p}
