"""The run that is checked, and its cells in two forms.

`BlockCells` holds a whole piece of a block, land included, as the survey reads it. `Cells` holds
any choice of wet cells as flat arrays, on which hypotheses are compared.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._blocks.parts import variables
from ..._core import Array, cached_property
from ..._ocean.columns.gaps import GapFinder
from ..._ocean.density.fields import Field
from ..._ocean.density.pressure import Depth, Recipe
from ..._ocean.derived.formula import BlockInputs, Setting
from ..._ocean.run import Physics
from ..._ocean.water.kinds import atlas_line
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
    pressure: Recipe | None  # Without a recipe, only fields at a reference pressure are checked.
    depth: Depth | None
    fields: tuple[Field, ...]  # The leading field comes first.
    is_time_mean: bool
    storage: Storage
    has_layers: bool  # Whether the files place the layers, and so can show gaps
    gap_finder: GapFinder | None = None  # Present only if the run may have gaps; see `census.py`.

    @property
    def may_hide_gaps(self) -> bool:
        """Whether a cell that has lost both tracers could pass for land."""
        return self.water.may_hide_gaps(self.grid, self.position)

    @property
    def whole_columns(self) -> bool:
        """Whether the pressure recipe or the search for gaps needs blocks with all the levels."""
        return bool(self.gap_finder or (self.pressure and self.pressure.whole_columns))

    @cached_property
    def has_fixed_atlas_points(self) -> bool:
        """Whether there are several records, which all look up the atlas at the same points."""
        grid, places = self.grid, variables(self.pressure or self.depth, self.position)
        is_series = any(grid.sizes[dim] > 1 for dim in grid.times)
        return is_series and not any(grid.has_time(stored.sizes) for stored in places)


@dataclass(frozen=True)
class Cells:
    """Some wet cells, as flat arrays. A value that the files do not give is NaN."""

    level: Array  # Counted from 0 at the top
    column: Array  # The number of the cell's column, among all columns at all times
    salinity: Array
    temperature: Array
    p: Array  # Sea pressure [dbar]
    lag: Array  # How far p may be from the model's pressure, or 0 where p is exact [dbar]
    stale: Array  # True where the water is from another time step than the model used
    depth: Array  # [m]
    latitude: Array
    longitude: Array
    in_sample: Array  # True in the unbiased sample of whole columns, False in the worst cells
    values: Mapping[str, Array]  # Each field by its name, in the files' units
    # Many hypotheses share their converted water and their allowances, which are kept here.
    cache: dict[Any, Any] = field(default_factory=dict, compare=False)

    def __len__(self) -> int:
        return len(self.level)

    @property
    def atlas_point(self) -> tuple[Array, Array | None, Array | None]:
        """Pressure, longitude and latitude, for the atlas of salinity anomalies."""
        return self.p, self.longitude, self.latitude

    def take(self, which: Array | slice) -> "Cells":
        """Return the cells that a mask, some indices or a slice selects."""
        arrays = {name: getattr(self, name)[which] for name in _ARRAY_NAMES}
        return Cells(**arrays, values={name: x[which] for name, x in self.values.items()})

    def marked_outside_sample(self) -> "Cells":
        """Return these cells with `in_sample` False, so that no statistic takes them as typical."""
        return replace(self, in_sample=np.zeros(len(self), bool))


_ARRAY_NAMES = [item.name for item in fields(Cells) if item.name not in ("values", "cache")]


def join_cells(parts: Sequence[Cells]) -> Cells:
    """Return the cells of one or more parts, in the order of the parts."""
    if len(parts) == 1:
        return parts[0]
    arrays: dict[str, Any] = {
        name: np.concatenate([getattr(part, name) for part in parts]) for name in _ARRAY_NAMES
    }
    values = {
        name: np.concatenate([part.values[name] for part in parts]) for name in parts[0].values
    }
    return Cells(**arrays, values=values)


def number_columns(block: Block) -> Array:
    """Return the number of each of a block's columns, among all the columns of the grid."""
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
        self._as_read = checked.water.read(block)
        self.salinity, self.temperature, self.wet = self._as_read
        self.gaps = checked.gap_finder.find(block, self.wet) if checked.gap_finder else None
        # Below, `wet` gains the gaps and loses the cells that are not checked.
        self.has_water = self.wet
        if self.gaps is not None:
            self.wet = self.wet | self.gaps.lost
        self.stale: Array = np.zeros((1, 1), bool)
        physics = checked.physics
        if physics.previous_water:
            self.salinity, self.temperature, self.stale = physics.previous_water.read(block)
            if physics.previous_water.skips_inexact_times:
                self.wet = self.wet & ~self.stale
        if self.gaps is not None:  # A gap may hold a fill value, which must not pass for water.
            self.temperature = np.where(self.gaps.lost, np.nan, self.temperature)
        self.values = {field.name: block.full(field.read(block)) for field in checked.fields}
        self.left_out = 0  # The number of measured samples that have water, but cannot be checked
        if checked.water.measured:
            lead = self.values[checked.fields[0].name]
            # A sum is NaN wherever any of its terms is.
            is_complete = ~np.isnan(self.salinity + self.temperature + lead + self.p)
            self.left_out = int(np.count_nonzero(self.wet & ~is_complete))
            self.wet = self.wet & is_complete

    @cached_property
    def p(self) -> Array:
        """The run's pressure, or else its depth, which is close enough for the salinity atlas."""
        if self.checked.pressure:
            return self.checked.pressure.at(self.block, self.wet)
        return np.nan_to_num(self.depth)

    @cached_property
    def depth(self) -> Array:
        """The depth of the cells, or NaN if the run has none [m]."""
        depth = self.checked.depth
        return depth.depth(self.block) if depth else np.full((1, 1), np.nan)

    @cached_property
    def atlas_point(self) -> tuple[Array, Array | None, Array | None]:
        """Pressure, longitude and latitude, for the atlas of salinity anomalies."""
        position = self.checked.position
        return self.p, position.lon(self.block), position.lat(self.block, self.wet)

    def inputs_of(self, setting: Setting) -> BlockInputs:
        """Return what the formulas of derived variables are given: the water as it was read."""
        # A recipe's pressure depends on which cells are wet.
        is_same_pressure = setting.pressure and self.wet is self.has_water
        return BlockInputs(setting, self.block, self._as_read, self.p if is_same_pressure else None)

    def absolute_salinity(self, kind: str) -> Array:
        """Return SA by a line that serves all records. The points of the atlas must be fixed."""
        line = partial(atlas_line, kind, self.atlas_point, self.wet)
        slope, intercept = self.block.cached(f"atlas of {kind}", self.wet, line, static=True)
        sa: Array = slope * self.salinity
        return sa if intercept is None else sa + intercept

    def take(self, flat_indices: Array, column_numbers: Array, in_sample: Array) -> Cells:
        """Return the cells at some indices into the flattened piece.

        `column_numbers` and `in_sample` have an element for each column of the piece.
        """
        rows, columns = np.divmod(flat_indices, self.wet.shape[1])
        recipe = self.checked.pressure
        lag = recipe.lag(self.block, self.wet) if recipe else 0.0
        p, longitude, latitude = self.atlas_point

        def pick(values: Array | float | None) -> Array:
            values = np.asarray(np.nan if values is None else values)
            if values.size == 1:
                return values.ravel().repeat(len(flat_indices))
            if values.size == self.wet.size and values.flags.c_contiguous:
                return values.take(flat_indices)
            return np.asarray(self.block.full(values)[rows, columns])

        return Cells(
            level=self.level.take(rows),
            column=column_numbers[columns],
            salinity=pick(self.salinity),
            temperature=pick(self.temperature),
            p=pick(p),
            lag=pick(lag),
            stale=pick(self.stale),
            depth=pick(self.depth),
            latitude=pick(latitude),
            longitude=pick(longitude),
            in_sample=in_sample[columns],
            values={name: pick(values) for name, values in self.values.items()},
        )

    def wet_indices(self, is_chosen: Array) -> Array:
        """Return the flat indices of the wet cells, in the columns where `is_chosen` is True."""
        level_starts = np.arange(0, self.wet.size, len(is_chosen))
        flat_indices = level_starts[:, None] + np.flatnonzero(is_chosen)
        return np.asarray(flat_indices[self.wet.take(flat_indices)])
