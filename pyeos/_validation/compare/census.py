"""Counts a run's wet cells during a survey, and decides from the counts whether water may be lost.

The problem
-----------
Without a mask of cells, a cell that lacks temperature and salinity may be land or a gap. The run's
`GapFinder` tells them apart, but needs whole columns and the variables that place the layers. To
read those in every pass would slow the check of a sound run, and take much memory on a fine grid.

The method
----------
A "state" is one record of one member of an ensemble.

1. A survey counts the wet cells of each state, and outlines each column of the first state.
2. If all the states have the same count, the first stands for them all. `screen` gives its outline
   to the `GapFinder`, and so reads no water again.
3. Only if the counts differ, or the outline has gaps, is the survey repeated with the `GapFinder`.
4. The counts may still differ after that, where the files say too little of the extent. An empty
   state is then lost, and the cells that any other state lacks are in doubt. If the layers have
   sizes, a cell may also have vanished. Then, unless a floor shows any loss, a column is in doubt
   if its layers add up to much less in one state than in another.
"""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from math import prod
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._blocks.parts import variables, with_variables
from ..._core import Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.gaps import GapFinder
from ..._ocean.columns.layers import FRESH_WATER_DENSITY
from ..._ocean.columns.moving import LARGEST_CHANGE_OF_COLUMN, Mass, Thickness
from ..._ocean.columns.resting import RestingThickness
from .blockwise import run_on_blocks
from .cells import BlockCells, CheckedRun

_NAME_OF_MEMBERS = re.compile(r"(ens(emble)?_?)?members?(_id)?|ens(emble)?|reali[sz]ation|number")


def state_dims(checked: CheckedRun) -> tuple[str, ...]:
    """Return the dimensions of time and of an ensemble, along which the same cells are water."""
    grid, position = checked.grid, checked.position
    has_position = position.latitude and position.longitude
    placed_dims = {dim for x in (position.latitude, position.longitude) if x for dim in x.sizes}

    def is_of_members(dim: str) -> bool:
        is_named_so = bool(_NAME_OF_MEMBERS.fullmatch(dim.lower()))
        return dim not in placed_dims and (is_named_so or bool(has_position and placed_dims))

    return tuple(dim for dim in grid.across if dim in grid.times or is_of_members(dim))


def numbers_along(grid: Grid, dims: tuple[str, ...], column_numbers: Array) -> Array:
    """Return the place of some columns among all the positions along some dimensions."""
    if not dims:
        return np.zeros_like(column_numbers)
    indices, sizes = grid.indices(column_numbers), [grid.sizes[dim] for dim in dims]
    return np.asarray(np.ravel_multi_index([indices[dim] for dim in dims], sizes))


def _outline_of(wet: Array, levels: range, level_count: int) -> Array:
    """Return three rows: how many cells of each column are wet, and how far down and up they reach.

    The second row numbers the levels from 1 at the top, and the third from 1 at the bottom. Land
    has 0 in all three, so the outlines of a column's parts combine by a sum and two maxima.
    """
    dtype = np.min_scalar_type(level_count)
    from_top = np.arange(levels.start + 1, levels.stop + 1).astype(dtype)[:, None]
    from_bottom = level_count - from_top + 1
    flags = wet.view(np.uint8)
    return np.stack(
        [flags.sum(0, dtype=dtype), (flags * from_top).max(0), (flags * from_bottom).max(0)]
    )


def _sizes_without_floor(checked: CheckedRun) -> Stored | None:
    """Return the layers' thickness, or their mass in about metres, if the run has no floor."""
    finder = checked.gap_finder
    if finder is None or finder.extent.floor:
        return None
    vertical = finder.vertical
    if isinstance(vertical, Mass):
        return vertical.variable.scaled(over=FRESH_WATER_DENSITY)
    return vertical.variable if isinstance(vertical, Thickness | RestingThickness) else None


@dataclass
class Census:
    """The wet cells of one block, or of the whole run."""

    wet_by_state: Counter[int] = field(default_factory=Counter)
    outline: Array | None = None  # Of the first state; see `_outline_of`.
    place: tuple[slice, ...] = ()  # Where a block's outline lies in that of the run
    # The rest is counted only with a `GapFinder`, and is described in `Gaps`.
    gaps_by_state: Counter[int] = field(default_factory=Counter)
    wet_on_flats_by_state: Counter[int] = field(default_factory=Counter)
    dry_on_flats_by_state: Counter[int] = field(default_factory=Counter)
    guessed_ice: int = 0  # Columns whose dry top is only assumed to be an ice shelf
    open_columns: int = 0  # The other wet columns
    # Two rows: each column's greatest height in any state, and its least height negated [m]. They
    # are kept only if `_sizes_without_floor` gives a variable.
    heights: Array | None = None

    def add(self, other: "Census") -> None:
        """Include the census of a block in that of the run."""
        self.wet_by_state.update(other.wet_by_state)
        self.gaps_by_state.update(other.gaps_by_state)
        self.wet_on_flats_by_state.update(other.wet_on_flats_by_state)
        self.dry_on_flats_by_state.update(other.dry_on_flats_by_state)
        self.guessed_ice += other.guessed_ice
        self.open_columns += other.open_columns
        if self.outline is not None and other.outline is not None:
            part = self.outline[:, *other.place]
            part[:1] += other.outline[:1]
            np.maximum(part[1:], other.outline[1:], out=part[1:])
        if self.heights is not None and other.heights is not None:
            part = self.heights[:, *other.place]
            np.maximum(part, other.heights, out=part)

    @classmethod
    def of_run(cls, checked: CheckedRun) -> "Census":
        """Return an empty census, to which those of the blocks are added."""
        grid, dims = checked.grid, state_dims(checked)
        if not checked.may_hide_gaps:
            return cls()
        shape = [1 if dim in dims else size for dim, size in grid.across.items()]
        return cls(
            outline=np.zeros((3, *shape), np.min_scalar_type(grid.levels)),
            heights=np.full((2, *shape), -np.inf, "f4") if _sizes_without_floor(checked) else None,
        )

    def uneven_columns(self) -> int:
        """Return how many columns are much shorter in one state than in another."""
        if self.heights is None:
            return 0
        return int(np.count_nonzero(self.heights.sum(axis=0) > LARGEST_CHANGE_OF_COLUMN))

    def cells_within_water(self, level_count: int) -> int:
        """Return how many dry cells of the first state lie between wet cells."""
        if self.outline is None:
            return 0
        count, down, up = self.outline.reshape(3, -1)
        sea_columns = int(np.count_nonzero(count))
        spanned = int(down.sum()) + int(up.sum()) - level_count * sea_columns
        return spanned - int(count.sum())


class BlockCensus:
    """Takes the census of one block, piece by piece."""

    def __init__(self, checked: CheckedRun, block: Block) -> None:
        self._grid, self._dims, self._plan = checked.grid, state_dims(checked), block.plan
        spans = [block.plan.spans[dim] for dim in self._dims]
        self._has_one_state = all(len(span) == 1 for span in spans)
        self._has_first_state = all(span.start == 0 for span in spans)
        self._census = Census()
        self._outlines: list[Array] = []
        self._sizes = _sizes_without_floor(checked)
        self._heights: list[Array] = []

    def count(self, cells: BlockCells, column_numbers: Array) -> None:
        """Add the next piece."""
        census, wet, gaps = self._census, cells.has_water, cells.gaps
        census.wet_by_state.update(self._by_state(wet, column_numbers))
        if self._has_first_state:
            self._outlines.append(_outline_of(wet, cells.block.levels, self._grid.levels))
        if self._sizes:
            self._heights.append(np.nansum(np.where(wet, cells.block[self._sizes], 0), axis=0))
        if gaps is not None and (finder := cells.checked.gap_finder):
            for counts, is_counted in (
                (census.gaps_by_state, gaps.lost),
                (census.wet_on_flats_by_state, wet & finder.tidal_flats(cells.block)),
                (census.dry_on_flats_by_state, gaps.on_flats),
            ):
                counts.update(self._by_state(cells.block.full(is_counted), column_numbers))
            guessed_count = int(np.count_nonzero(gaps.guessed_ice))
            census.guessed_ice += guessed_count
            census.open_columns += int(np.count_nonzero(wet.any(0))) - guessed_count

    def _by_state(self, is_counted: Array, column_numbers: Array) -> dict[int, int]:
        """Return the number of some cells in each state of a piece, even where that is 0."""
        if self._has_one_state:  # The first column can then stand for all of them.
            column_numbers, counts = column_numbers[:1], np.array([np.count_nonzero(is_counted)])
        else:
            counts = is_counted.sum(axis=0)
        states = numbers_along(self._grid, self._dims, column_numbers)
        least = int(states.min())
        totals = np.bincount(states - least, weights=counts)
        present = np.flatnonzero(np.bincount(states - least))
        return dict(zip((least + present).tolist(), map(int, totals[present]), strict=True))

    def result(self) -> Census:
        """Return the census, once every piece is counted."""
        if not (self._outlines or self._heights):
            return self._census
        first, spans, dims = slice(0, 1), self._plan.index_without_margins, self._grid.across
        in_run = tuple(first if dim in self._dims else spans[dim] for dim in dims)
        census = replace(self._census, place=in_run)
        if self._outlines:
            outline = np.concatenate(self._outlines, axis=1).reshape(3, *self._plan.across)
            census.outline = outline[:, *(first if x in self._dims else slice(None) for x in dims)]
        if self._heights:
            height = np.concatenate(self._heights).reshape(self._plan.across)
            axes = tuple(axis for axis, dim in enumerate(dims, start=1) if dim in self._dims)
            census.heights = np.stack([height, -height]).max(axis=axes, keepdims=True)
        return census


class Screening(NamedTuple):
    """What the counts and the outline say of gaps."""

    may_have_gaps: bool
    why_unplaced: str = ""  # Why the layers cannot be placed, if they cannot


@dataclass(frozen=True)
class _ScreeningJob:
    """The job that looks for gaps beyond the outline of one block's water."""

    finder: GapFinder
    down: Stored  # The last two rows of the outline
    up: Stored

    def __call__(self, block: Block) -> Screening:
        level_count = block.plan.grid.levels
        dtype = np.min_scalar_type(level_count)
        level, why_unplaced = np.arange(level_count, dtype=dtype)[:, None], ""
        for piece in block.pieces():
            start, stop = level_count - piece.row(self.up), piece.row(self.down)
            has_water = (level >= start.astype(dtype)) & (level < stop.astype(dtype))
            gaps = self.finder.find(piece, has_water)
            why_unplaced = why_unplaced or gaps.why_unplaced
            if not gaps.is_empty:
                return Screening(True, why_unplaced)
        return Screening(False, why_unplaced)


def screen(checked: CheckedRun, finder: GapFinder, census: Census) -> Screening:
    """Return whether a run may have gaps, given the census of a survey without the `finder`."""
    grid, dims, outline = checked.grid, state_dims(checked), census.outline
    assert outline is not None
    if len(set(census.wet_by_state.values())) > 1 or census.cells_within_water(grid.levels):
        return Screening(True)

    extent = replace(finder.extent, other_records=())  # The counts have done their work.
    count, _, up = outline
    has_dry_top = ((count > 0) & (up < grid.levels)).any()
    markers = variables(extent, finder.water.mask)
    if not (markers or extent.is_wet_at_every_level or has_dry_top):
        return Screening(False)

    # Of the tracers only the top level is read, where a fill value may mark land.
    top = finder.water.temperature
    if grid.vertical:
        top = top.take(grid.vertical, grid.levels - 1 if grid.bottom_first else 0)
    water = replace(finder.water, temperature=top, salinity=top, layer_size=None)
    finder = replace(finder, water=water, extent=extent)

    def in_first_state(stored: Stored) -> Stored:
        for dim in stored.sizes.keys() & dims:
            stored = stored.take(dim, slice(0, 1))
        return stored

    grid = replace(grid, sizes={**grid.sizes, **dict.fromkeys(dims, 1)})
    down, up = (
        Stored.of(name, list(grid.across), row, top.path)
        for name, row in (("lowest wet level", outline[1]), ("highest wet level", outline[2]))
    )
    job = _ScreeningJob(with_variables(finder, in_first_state), down, up)
    found: list[Screening] = []
    run_on_blocks(grid, job, found.append, whole_columns=True)
    why_unplaced = next((x.why_unplaced for x in found if x.why_unplaced), "")
    return Screening(any(x.may_have_gaps for x in found), why_unplaced)


class LostWater(NamedTuple):
    """The water that the counts show to be lacking, beyond the gaps that a survey has checked."""

    empty_states: tuple[int, ...] = ()  # The numbers of the states that have no values at all
    cells: int = 0  # The further wet cells that the empty states should have
    on_flats: int = 0  # The cells of the other states that are taken to have fallen dry
    doubtful_cells: int = 0  # Other cells that may be lost, or dry
    uneven_columns: int = 0  # The columns that are much shorter in one state than in another
    guessed_ice: int = 0  # The columns whose dry top is only assumed to be an ice shelf
    has_open_sea: bool = True  # Whether there are any other wet columns

    @property
    def is_in_doubt(self) -> bool:
        """Whether cells that are not checked are as likely to be lost as to be dry.

        An ice shelf is likelier than a lost top, unless it would cover the whole sea.
        """
        is_all_ice = self.guessed_ice and not self.has_open_sea
        return bool(self.doubtful_cells or self.uneven_columns or is_all_ice)


def lost_water(checked: CheckedRun, census: Census) -> LostWater:
    """Return the water that is lost or in doubt, given the census of a whole survey."""
    lost = _lost_from_states(checked, census)
    guessed_ice, open_columns, within_water = census.guessed_ice, census.open_columns, 0
    if not checked.has_layers and census.outline is not None:  # The outline alone must then tell.
        count, _, up = census.outline
        open_columns = int(np.count_nonzero(up == checked.grid.levels))
        guessed_ice = 0 if checked.water.top_level else int(np.count_nonzero(count)) - open_columns
        within_water = census.cells_within_water(checked.grid.levels)
    return lost._replace(
        doubtful_cells=max(lost.doubtful_cells, within_water),
        guessed_ice=guessed_ice,
        has_open_sea=open_columns > 0,
    )


def _lost_from_states(checked: CheckedRun, census: Census) -> LostWater:
    """Return what each state lacks, compared with the fullest."""
    water, finder, dims = checked.water, checked.gap_finder, state_dims(checked)
    wet, gaps = census.wet_by_state, census.gaps_by_state
    wet_on_flats, dry_on_flats = census.wet_on_flats_by_state, census.dry_on_flats_by_state
    markers = water.mask, water.deepest_level, water.top_level
    if any(marker.sizes.keys() & dims for marker in markers if marker):
        return LostWater(on_flats=dry_on_flats.total())  # The markers say what else is dry.

    off_flats = {state: count + gaps[state] - wet_on_flats[state] for state, count in wet.items()}
    most_off_flats = max(off_flats.values(), default=0)
    most_on_flats = max((wet_on_flats + dry_on_flats).values(), default=0)
    # A single column may lie on a tidal flat, so there even an empty state may be dry.
    is_single_column = checked.grid.columns == prod(checked.grid.sizes[dim] for dim in dims)
    may_be_lost = wet.total() and not is_single_column
    empty = {state for state, count in wet.items() if may_be_lost and not count}
    others = wet.keys() - empty
    # The layers' sizes say which cells have vanished, so with them no cell is in doubt.
    has_sizes = finder is not None and (finder.extent.sizes or water.layer_size)
    return LostWater(
        empty_states=tuple(sorted(empty)),
        cells=sum(most_off_flats + most_on_flats - gaps[state] for state in empty),
        on_flats=sum(
            dry_on_flats[state] if has_sizes else most_on_flats - wet_on_flats[state]
            for state in others
        ),
        doubtful_cells=0 if has_sizes else sum(most_off_flats - off_flats[x] for x in others),
        # Water that is known to be lost would shorten its columns too.
        uneven_columns=census.uneven_columns() if has_sizes and not (empty or gaps.total()) else 0,
    )
