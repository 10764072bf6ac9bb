"""The jobs that give a run's state itself, for open_dataset."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._core.arrays.containers import Array
from .._ocean.block import Block
from .._ocean.layers import Pressures
from .._ocean.pressure import Recipe
from .._ocean.state import Ocean, State
from .._ocean.water import Position, Water, convert_salinity, convert_temperature
from .jobs import Job, Place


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

    def compute(self, piece: Block, *_: Any) -> Mapping[str, Array]:
        state = State(self.ocean, piece)
        if self.pressure is not None:
            p = self.pressure.at(piece, state.span.wet)
        elif isinstance(state.layers, Pressures):
            p = state.layers.centres
        else:
            p = (state.pressure[:-1] + state.pressure[1:]) / 2
        values = (
            state.sa,
            state.ct,
            np.where(state.span.wet, p, np.nan),
            state.height,
            state.pressure,
        )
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
        p = np.where(wet, self.pressure.at(piece, wet), np.nan)
        place = p, self.position.lon(piece), self.position.lat(piece, wet)
        sa = np.where(wet, convert_salinity(s, self.water.salinity_kind, "absolute", place), np.nan)
        ct = convert_temperature(
            np.where(wet, t, np.nan), self.water.temperature_kind, "conservative", sa, p
        )
        return {"SA": sa, "CT": ct, "p": p}
