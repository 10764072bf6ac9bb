"""What is checked, and its cells: whole pieces of a block, or any few of them as flat arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._ocean.block import Block
from .._ocean.fields import Field
from .._ocean.grid import Grid
from .._ocean.pressure import Depth, Recipe
from .._ocean.run import Physics
from .._ocean.water import Position, Water


@dataclass(frozen=True)
class Subject:
    """The parts of a run that a check rests on."""

    grid: Grid
    water: Water
    position: Position
    physics: Physics
    pressure: Recipe | None  # Without it, only fields at a reference pressure are checked
    depth: Depth | None
    fields: tuple[Field, ...]
    averaged: bool

    @property
    def whole_columns(self) -> bool:
        """Whether a block must hold all the levels."""
        return self.pressure is not None and self.pressure.whole_columns


@dataclass(frozen=True)
class Cells:
    """Some wet cells. What the files do not give is NaN."""

    level: Array  # From 0 at the top
    column: Array  # Its number among all columns at all times
    salinity: Array
    temperature: Array
    p: Array
    lag: Array  # How far p may be from the model's; 0 where it is the model's
    stale: Array  # Whether the water is only near that which the model used
    depth: Array
    latitude: Array
    longitude: Array
    drawn: Array  # Whether it is in the sample, which is of whole columns and unbiased
    values: Mapping[str, Array]  # Of each field, in the files' units
    cache: dict[Any, Any] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.level)

    @property
    def place(self) -> tuple[Array, Array | None, Array | None]:
        """Pressure, longitude and latitude, for the atlas of salinity anomalies."""
        return self.p, self.longitude, self.latitude

    def take(self, which: Array | slice) -> "Cells":
        """Return some of the cells."""
        arrays = {name: getattr(self, name)[which] for name in _ARRAYS}
        return Cells(**arrays, values={name: x[which] for name, x in self.values.items()})

    def undrawn(self) -> "Cells":
        """Return them as cells that were picked for their residuals."""
        return replace(self, drawn=np.zeros(len(self), bool))


_ARRAYS = [f.name for f in fields(Cells) if f.name not in ("values", "cache")]


def joined(parts: Sequence[Cells]) -> Cells:
    """Return the cells of all the parts, which are at least one."""
    if len(parts) == 1:
        return parts[0]
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in _ARRAYS
    }
    values = {
        name: np.concatenate([part.values[name] for part in parts]) for name in parts[0].values
    }
    return Cells(**arrays, values=values)


def column_numbers(block: Block) -> Array:
    """Return the number of each column that was read, among all of the grid's."""
    numbers, spans = np.zeros((), np.int64), block.plan.spans
    for dim, size in block.plan.grid.across.items():
        numbers = numbers[..., None] * size + np.arange(spans[dim].start, spans[dim].stop)
    return numbers.ravel()


class Piece:
    """All the cells of a piece of a block, land included. Arrays broadcast to (levels, columns)."""

    def __init__(self, subject: Subject, block: Block) -> None:
        self.subject, self.block = subject, block
        self.cache: dict[Any, Any] = {}
        self.level = np.arange(block.levels.start, block.levels.stop)[:, None]
        self.salinity, self.temperature, self.wet = subject.water.read(block)
        self.stale: Array = np.zeros((1, 1), bool)
        physics = subject.physics
        if physics.earlier:
            self.salinity, self.temperature, self.stale = physics.earlier.read(block)
        self.values = {f.name: block.full(block.stored(f.variable)) for f in subject.fields}
        self.left_out = 0  # Samples that have temperature or salinity, but cannot be checked
        if subject.water.measured:
            lead = subject.fields[0]
            whole = ~np.isnan(self.salinity + self.temperature + self.values[lead.name] + self.p)
            self.left_out = int(np.count_nonzero(self.wet & ~whole))
            self.wet = self.wet & whole

    @cached_property
    def p(self) -> Array:
        """The run's pressure. Where it has none, depth will do for the atlas."""
        if self.subject.pressure:
            return self.subject.pressure.at(self.block, self.wet)
        return np.nan_to_num(self.depth)

    @cached_property
    def depth(self) -> Array:
        """[m]"""
        return (
            self.subject.depth.depth(self.block) if self.subject.depth else np.full((1, 1), np.nan)
        )

    @cached_property
    def place(self) -> tuple[Array, Array | None, Array | None]:
        """Pressure, longitude and latitude, for the atlas of salinity anomalies."""
        position = self.subject.position
        return self.p, position.lon(self.block), position.lat(self.block, self.wet)

    def take(self, flat: Array, numbers: Array, drawn: Array) -> Cells:
        """Return some cells, given each column's number and whether it is in the sample."""
        k, i = np.divmod(flat, self.wet.shape[1])
        recipe = self.subject.pressure
        lag = recipe.lag(self.block, self.wet) if recipe else 0.0
        p, lon, lat = self.place

        def pick(values: Array | float | None) -> Array:
            values = np.asarray(np.nan if values is None else values)
            if values.size == 1:
                return values.ravel().repeat(len(flat))
            if values.size == self.wet.size and values.flags.c_contiguous:
                return values.take(flat)
            return np.asarray(self.block.full(values)[k, i])

        inputs = self.salinity, self.temperature, p, lag, self.stale, self.depth, lat, lon
        values = {name: pick(x) for name, x in self.values.items()}
        return Cells(self.level.take(k), numbers[i], *map(pick, inputs), drawn[i], values)  # type: ignore[call-arg, arg-type]

    def cells_of(self, columns: Array) -> Array:
        """Return the numbers of the wet cells in the columns that are flagged."""
        flat = np.arange(0, self.wet.size, len(columns))[:, None] + np.flatnonzero(columns)
        return np.asarray(flat[self.wet.take(flat)])
