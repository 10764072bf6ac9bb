"""The jobs that give a run's state itself, for open_dataset."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._core.arrays.names import attributes
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean
from ..._ocean.density.pressure import Recipe
from ..._ocean.water.flags import flagged
from ..._ocean.water.kinds import convert_salinity, convert_temperature
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from ..checks.column_counts import add_counts, count_columns
from .jobs import Job
from .variables import Location, output_variable

_IN_CELLS: Mapping[str, Location] = {"SA": "layers", "CT": "layers", "p": "layers"}
_AT_INTERFACES: Mapping[str, Location] = {
    "interface_height": "interfaces",
    "interface_pressure": "interfaces",
}


@dataclass(frozen=True)
class Layered(Job):
    """The state of a run that has layers."""

    ocean: Ocean
    pressure: Recipe | None

    @property
    def locations(self) -> Mapping[str, Location]:
        return {**_IN_CELLS, **_AT_INTERFACES}

    @property
    def lacks_surface(self) -> bool:
        return not self.ocean.has_surface

    def attributes(self) -> dict[str, dict[str, str]]:
        attrs = {name: attributes(name) for name in _IN_CELLS}
        for name, location in _AT_INTERFACES.items():
            attrs[name] = output_variable(name).attributes(location, self.comments)
        return attrs

    def compute(self, piece: Block, _: Any, counts: Counter[str]) -> Mapping[str, Array]:
        state = read_state(self.ocean, piece)
        count_columns(state, state.incomplete, counts)
        if self.pressure is not None:
            p = np.where(state.span.wet, self.pressure.at(piece, state.span.wet), np.nan)
        else:
            p = state.in_cells(state.cell_pressure)
        values = state.in_cells(state.sa), state.in_cells(state.ct), p, state.height, state.pressure
        return dict(zip(self.locations, values, strict=True))


@dataclass(frozen=True)
class Unlayered(Job):
    """The state of samples that are not in columns, such as a glider's."""

    water: Water
    position: Position
    pressure: Recipe

    @property
    def locations(self) -> Mapping[str, Location]:
        return _IN_CELLS

    def attributes(self) -> dict[str, dict[str, str]]:
        return {name: attributes(name) for name in _IN_CELLS}

    def compute(self, piece: Block, _: Any, counts: Counter[str]) -> Mapping[str, Array]:
        s, t, wet = self.water.read(piece)
        wet = wet & ~flagged(piece, self.water.flags)
        add_counts(piece, {"with_water": np.asarray(wet.any(0))}, counts)
        p = np.where(wet, self.pressure.at(piece, wet), np.nan)
        point = p, self.position.lon(piece), self.position.lat(piece, wet)
        sa = np.where(wet, convert_salinity(s, self.water.salinity_kind, "absolute", point), np.nan)
        ct = convert_temperature(
            np.where(wet, t, np.nan), self.water.temperature_kind, "conservative", sa, p
        )
        return {"SA": sa, "CT": ct, "p": p}
