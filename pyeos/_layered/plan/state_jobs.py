"""The jobs of `open_dataset`, which give a run's state itself."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core.arrays.names import attributes
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean
from ..._ocean.density.pressure import Recipe
from ..._ocean.evidence import Part
from ..._ocean.water.flags import flagged
from ..._ocean.water.kinds import convert_salinity, convert_temperature
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from ..checks.column_counts import add_counts, count_columns
from ..integrals.baseline import Baseline
from .dependence import Setting
from .jobs import ColumnValues, Job
from .variables import Kind, Location, output_variable

_IN_CELLS: Mapping[str, Location] = {"SA": "layers", "CT": "layers", "p": "layers"}
_KINDS_OF_WATER: Mapping[str, Kind] = {"SA": "salinity", "CT": "temperature"}
_AT_INTERFACES: Mapping[str, Location] = {
    "interface_height": "interfaces",
    "interface_pressure": "interfaces",
}


@dataclass(frozen=True)
class LayeredStateJob(Job):
    """Gives the state of a run that has layers."""

    ocean: Ocean
    recipe: Recipe | None  # Without one, p is the pressure in the middle of each layer

    @property
    def locations(self) -> Mapping[str, Location]:
        return {**_IN_CELLS, **_AT_INTERFACES}

    @property
    def parts_by_result(self) -> dict[str, set[Part]]:
        setting = Setting(has_given_heights=self.ocean.has_given_heights)
        parts = {name: setting.parts_of(kind) for name, kind in _KINDS_OF_WATER.items()}
        if self.recipe is None:
            parts["p"] = setting.parts_of("pressure")
        return parts | {x: setting.parts_of(output_variable(x).kind) for x in _AT_INTERFACES}

    @property
    def lacks_surface(self) -> bool:
        return not self.ocean.has_surface

    def attributes(self) -> dict[str, dict[str, str]]:
        attrs = {name: attributes(name) for name in _IN_CELLS}
        for name, location in _AT_INTERFACES.items():
            attrs[name] = output_variable(name).attributes(location, self.comments)
        return attrs

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> ColumnValues:
        state = read_state(self.ocean, piece)
        count_columns(state, state.incomplete, counts)
        if self.recipe is not None:
            p = np.where(state.span.wet, self.recipe.at(piece, state.span.wet), np.nan)
        else:
            p = state.in_cells(state.cell_pressure)
        variables = {
            "SA": state.in_cells(state.sa),
            "CT": state.in_cells(state.ct),
            "p": p,
            "interface_height": state.height,
            "interface_pressure": state.pressure,
        }
        return ColumnValues.of(variables)


@dataclass(frozen=True)
class UnlayeredStateJob(Job):
    """Gives the state of samples that are not in columns, such as a glider's."""

    water: Water
    position: Position
    recipe: Recipe

    @property
    def locations(self) -> Mapping[str, Location]:
        return _IN_CELLS

    @property
    def parts_by_result(self) -> dict[str, set[Part]]:
        return {name: Setting().parts_of(kind) for name, kind in _KINDS_OF_WATER.items()}

    def attributes(self) -> dict[str, dict[str, str]]:
        return {name: attributes(name) for name in _IN_CELLS}

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> ColumnValues:
        water = self.water
        salinity, temperature, wet = water.read(piece)
        wet = wet & ~flagged(piece, water.flags)
        add_counts(piece, {"with_water": np.asarray(wet.any(axis=0))}, counts)
        p = np.where(wet, self.recipe.at(piece, wet), np.nan)
        point = p, self.position.lon(piece), self.position.lat(piece, wet)
        sa = convert_salinity(salinity, water.salinity_kind, "absolute", point)
        sa, temperature = np.where(wet, sa, np.nan), np.where(wet, temperature, np.nan)
        ct = convert_temperature(temperature, water.temperature_kind, "conservative", sa, p)
        return ColumnValues.of({"SA": sa, "CT": ct, "p": p})
