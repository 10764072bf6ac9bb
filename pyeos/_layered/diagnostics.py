"""The jobs for each block: the layered diagnostics that are asked for, or the state itself."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from .._core.arrays.containers import Array
from .._ocean.block import Block
from .._ocean.layers import Pressures
from .._ocean.pressure import Recipe
from .._ocean.state import MEAN_GRAVITY, Ocean, State
from .._ocean.water import Position, Water, convert_salinity, convert_temperature

Place = Literal["interfaces", "layers", "columns"]
Reference = float | Literal["bottom"]

PLACES: Mapping[str, Place] = {
    "geopotential": "interfaces",
    "interface_pressure": "interfaces",
    "interface_height": "interfaces",
    "dynamic_height": "interfaces",
    "steric_height": "interfaces",
    "montgomery_potential": "layers",
}
USUAL = tuple(PLACES)[:6]


class Result(NamedTuple):
    """One block of each variable, in the files' order, and some sums over it."""

    arrays: dict[str, Array]
    counts: dict[str, int]


class Job(ABC):
    """Fills some variables, a piece of a block at a time."""

    dtype: str = "f8"

    @property
    @abstractmethod
    def places(self) -> Mapping[str, Place]:
        """Where each of its variables lies."""

    @abstractmethod
    def compute(self, piece: Block, counts: dict[str, int]) -> Mapping[str, Array]:
        """Return each variable on a piece, and add to any counts."""

    def __call__(self, block: Block) -> Result:
        levels, width = block.shape
        shapes = {"interfaces": (levels + 1, width), "layers": (levels, width), "columns": (width,)}
        arrays = {name: np.empty(shapes[place], self.dtype) for name, place in self.places.items()}
        counts: dict[str, int] = {}
        for piece in block.pieces():
            for name, values in self.compute(piece, counts).items():
                arrays[name][..., piece.columns] = values
        return Result({name: block.plan.as_in_files(x) for name, x in arrays.items()}, counts)


@dataclass(frozen=True)
class Diagnostics(Job):
    """Geopotential and its kin."""

    ocean: Ocean
    names: tuple[str, ...] = USUAL
    p_ref: Reference = "bottom"
    surface: bool = False  # Whether only the top of each column is kept
    dtype: str = "f8"

    @property
    def places(self) -> Mapping[str, Place]:
        return {name: "columns" if self.surface else PLACES[name] for name in self.names}

    def compute(self, piece: Block, counts: dict[str, int]) -> Mapping[str, Array]:
        columns = _Columns(self, State(self.ocean, piece))
        span = columns.state.span
        top, floor = span.at_top(columns.interface_pressure), columns.bottom_pressure
        reaching = (
            ~np.isnan(floor)
            if self.p_ref == "bottom"
            else (top <= self.p_ref) & (floor >= self.p_ref)
        )
        for key, where in (("wet_columns", ~np.isnan(floor)), ("columns_reaching_p_ref", reaching)):
            counts[key] = counts.get(key, 0) + int(np.count_nonzero(where))
        if not self.surface:
            return {name: getattr(columns, name) for name in self.names}
        return {name: columns.at_top(name) for name in self.names}


@dataclass
class _Columns:
    """Each diagnostic of some columns, under its own name, computed when it is asked for."""

    job: Diagnostics
    state: State

    @property
    def geopotential(self) -> Array:
        return self.state.geopotential

    @property
    def interface_pressure(self) -> Array:
        return self.state.pressure

    @property
    def interface_height(self) -> Array:
        return self.state.height

    @cached_property
    def bottom_pressure(self) -> Array:
        floor = self.state.span.at_floor(self.state.pressure)
        if (gaps := np.isnan(floor) & self.state.span.ocean).any():  # The water ends in a NaN
            floor[gaps] = np.fmax.reduce(self.state.pressure[:, gaps])
        return floor

    @cached_property
    def dynamic_height(self) -> Array:
        state = self.state
        return np.asarray(
            state.eos.dynamic_height(state.sa, state.ct, state.pressure, p_ref=self.job.p_ref)
        )

    @property
    def steric_height(self) -> Array:
        return self.dynamic_height / MEAN_GRAVITY

    @property
    def montgomery_potential(self) -> Array:
        state = self.state
        return np.asarray(
            state.geopotential[:-1]
            + state.eos.dynamic_enthalpy(state.sa, state.ct, state.pressure[:-1])
        )

    def at_top(self, name: str) -> Array:
        if name == "steric_height":
            return self.at_top("dynamic_height") / MEAN_GRAVITY
        values: Array = getattr(self, name)
        return values if values.ndim == 1 else self.state.span.at_top(values)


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

    def compute(self, piece: Block, counts: dict[str, int]) -> Mapping[str, Array]:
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

    def compute(self, piece: Block, counts: dict[str, int]) -> Mapping[str, Array]:
        s, t, wet = self.water.read(piece)
        p = np.where(wet, self.pressure.at(piece, wet), np.nan)
        place = p, self.position.lon(piece), self.position.lat(piece, wet)
        sa = np.where(wet, convert_salinity(s, self.water.salinity_kind, "absolute", place), np.nan)
        ct = convert_temperature(
            np.where(wet, t, np.nan), self.water.temperature_kind, "conservative", sa, p
        )
        return {"SA": sa, "CT": ct, "p": p}
