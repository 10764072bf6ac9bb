"""What is checked, and its cells: whole pieces of a block, or any few of them as flat arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._core import Array, cached_property
from ..._ocean.density.fields import Field
from ..._ocean.density.pressure import Depth, Recipe
from ..._ocean.run import Physics
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from .storage import Storage


@dataclass(frozen=True)
class CheckedRun:
    """The parts of a run that a check needs."""

    grid: Grid
    water: Water
    position: Position
    physics: Physics
    pressure: Recipe | None  # Without it, only fields at a reference pressure are checked
    depth: Depth | None
    fields: tuple[Field, ...]
    averaged: bool
    storage: Storage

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
    stale: Array  # Whether the water is of another time step than the model used
    depth: Array
    latitude: Array
    longitude: Array
    in_sample: Array  # Whether it is in the sample, which is of whole columns and unbiased
    values: Mapping[str, Array]  # Of each field, in the files' units
    cache: dict[Any, Any] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.level)

    @property
    def atlas_point(self) -> tuple[Array, Array | None, Array | None]:
        """Pressure, longitude and latitude, for the atlas of salinity anomalies."""
        return self.p, self.longitude, self.latitude

    def take(self, which: Array | slice) -> "Cells":
        """Return some of the cells."""
        arrays = {name: getattr(self, name)[which] for name in _ARRAYS}
        return Cells(**arrays, values={name: x[which] for name, x in self.values.items()})

    def outside_sample(self) -> "Cells":
        """Return them as cells that were picked for their residuals."""
        return replace(self, in_sample=np.zeros(len(self), bool))


_ARRAYS = [f.name for f in fields(Cells) if f.name not in ("values", "cache")]


def joined(parts: Sequence[Cells]) -> Cells:
    """Return the cells of all the parts, which are at least one."""
    if len(parts) == 1:
        return parts[0]
    arrays: dict[str, Any] = {n: np.concatenate([getattr(x, n) for x in parts]) for n in _ARRAYS}
    values = {name: np.concatenate([x.values[name] for x in parts]) for name in parts[0].values}
    return Cells(**arrays, values=values)


def column_numbers(block: Block) -> Array:
    """Return the number of each column that was read, among all of the grid's."""
    numbers, spans = np.zeros((), np.int64), block.plan.spans
    for dim, size in block.plan.grid.across.items():
        numbers = numbers[..., None] * size + np.arange(spans[dim].start, spans[dim].stop)
    return numbers.ravel()


class BlockCells:
    """All the cells of a piece of a block, land included. Arrays broadcast to (levels, columns)."""

    def __init__(self, checked: CheckedRun, block: Block) -> None:
        self.checked, self.block = checked, block
        self.cache: dict[Any, Any] = {}
        self.level = np.arange(block.levels.start, block.levels.stop)[:, None]
        self.salinity, self.temperature, self.wet = checked.water.read(block)
        self.has_water = self.wet  # Even in the records that are not checked
        self.stale: Array = np.zeros((1, 1), bool)
        physics = checked.physics
        if physics.previous_water:
            self.salinity, self.temperature, self.stale = physics.previous_water.read(block)
            if physics.previous_water.skips_others:
                self.wet = self.wet & ~self.stale
        self.values = {f.name: block.full(f.read(block)) for f in checked.fields}
        self.left_out = 0  # Samples that have temperature or salinity, but cannot be checked
        if checked.water.measured:
            lead = checked.fields[0]
            whole = ~np.isnan(self.salinity + self.temperature + self.values[lead.name] + self.p)
            self.left_out = int(np.count_nonzero(self.wet & ~whole))
            self.wet = self.wet & whole

    @cached_property
    def p(self) -> Array:
        """The run's pressure, or else its depth, which is close enough for the salinity atlas."""
        if self.checked.pressure:
            return self.checked.pressure.at(self.block, self.wet)
        return np.nan_to_num(self.depth)

    @cached_property
    def depth(self) -> Array:
        """The depth of the cells, or NaN [m]."""
        depth = self.checked.depth
        return depth.depth(self.block) if depth else np.full((1, 1), np.nan)

    @cached_property
    def atlas_point(self) -> tuple[Array, Array | None, Array | None]:
        """Pressure, longitude and latitude, for the atlas of salinity anomalies."""
        position = self.checked.position
        return self.p, position.lon(self.block), position.lat(self.block, self.wet)

    def take(self, flat: Array, numbers: Array, in_sample: Array) -> Cells:
        """Return some cells, given each column's number and whether it is in the sample."""
        k, i = np.divmod(flat, self.wet.shape[1])
        recipe = self.checked.pressure
        lag = recipe.lag(self.block, self.wet) if recipe else 0.0
        p, lon, lat = self.atlas_point

        def pick(values: Array | float | None) -> Array:
            values = np.asarray(np.nan if values is None else values)
            if values.size == 1:
                return values.ravel().repeat(len(flat))
            if values.size == self.wet.size and values.flags.c_contiguous:
                return values.take(flat)
            return np.asarray(self.block.full(values)[k, i])

        inputs = self.salinity, self.temperature, p, lag, self.stale, self.depth, lat, lon
        values = {name: pick(x) for name, x in self.values.items()}
        return Cells(self.level.take(k), numbers[i], *map(pick, inputs), in_sample[i], values)  # type: ignore[call-arg, arg-type]

    def cells_of(self, columns: Array) -> Array:
        """Return the numbers of the wet cells in the columns that are flagged."""
        flat = np.arange(0, self.wet.size, len(columns))[:, None] + np.flatnonzero(columns)
        return np.asarray(flat[self.wet.take(flat)])
