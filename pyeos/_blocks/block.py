"""A block of a run as columns: every array is (levels, columns), from the top down.

Only this module knows the order of the files' dimensions, and of their levels.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._core import Array, cached_property, tuning
from .._core.arrays.heap import return_freed_memory
from .._files.series.window import Index, Window, read
from .._files.variables.coding import Coding
from .._files.variables.stored import Stored
from .cache import Key, StaticCache
from .grid import Grid, divide_rounding_up

Result = TypeVar("Result")


class _Undecoded(NamedTuple):
    """A block of one variable, before it becomes float64."""

    numbers: Array  # As the files store them, shaped (levels, columns)
    coding: Coding


@dataclass(frozen=True)
class BlockPlan:
    """How to read one block. The mappings go by each variable's `Stored.key`."""

    grid: Grid
    index: Index  # What is read, margins included, with the vertical dimension first
    windows: Mapping[Hashable, Window]
    cache: StaticCache | None
    index_without_margins: Index
    flag_tests: Mapping[Hashable, Callable[[Array], Array]]  # For variables that are kept as flags
    is_cramped: bool  # Whether memory is too short for the block to hold whole compressed chunks

    @classmethod
    def of(
        cls,
        grid: Grid,
        index: Index,
        variables: Sequence[Stored],
        cache: StaticCache | None = None,
        is_cramped: bool = False,
        window_of: Callable[[Stored, Index], tuple[Window, list[Any]]] = Window.of,
    ) -> tuple["BlockPlan", list[list[Any]]]:
        """Return the plan, and the data that each of its windows refers to."""
        vertical_first = sorted(grid.sizes, key=lambda dim: dim != grid.vertical)
        to_read = {dim: index[dim] for dim in vertical_first}
        for dim in grid.margins:
            to_read[dim] = slice(max(index[dim].start - 1, 0), index[dim].stop + 1)
        if grid.vertical and to_read[grid.vertical] == slice(0, grid.levels):
            to_read[grid.vertical] = slice(None)  # A variable on interfaces has one more level
        windows, data = {}, []
        for stored in variables:
            windows[stored.key], window_data = window_of(stored, to_read)
            data.append(window_data)
        flag_tests = {stored.key: stored.flag_test for stored in variables if stored.flag_test}
        return cls(grid, to_read, windows, cache, index, flag_tests, is_cramped), data

    @cached_property
    def spans(self) -> dict[str, range]:
        """The block's indices along each dimension, margins included."""
        return {dim: range(self.grid.sizes[dim])[span] for dim, span in self.index.items()}

    @cached_property
    def footprint(self) -> Hashable:
        """The block's extent in space, and its number of records, whichever times those are."""
        return tuple(
            len(span) if dim in self.grid.times else span for dim, span in self.spans.items()
        )

    def read(self, data: Sequence[Sequence[Any]]) -> "Block":
        """Return the block, taking from the cache any variable that does not change with time."""
        if self.cache:
            self.cache.start(self.footprint)
        if self.is_cramped:
            return_freed_memory()  # Such a block fills its worker's memory, and is slow anyway
        raw, data_by_key = {}, dict(zip(self.windows, data, strict=True))
        for key in data_by_key:
            if self.cache and (cached := self.cache.get(Key(key, self.footprint))):
                raw[key] = cached
        # Variables that become flags are read first, and one by one, so that their full values are
        # never in memory beside those of another variable.
        for key in [key for key in self.flag_tests if key not in raw]:
            raw |= self._read_from_files({key: data_by_key[key]})
        raw |= self._read_from_files({key: x for key, x in data_by_key.items() if key not in raw})
        return Block(self, raw, columns=slice(0, prod(self.across)))

    def _read_from_files(
        self, data_by_key: Mapping[Hashable, Sequence[Any]]
    ) -> dict[Hashable, _Undecoded]:
        """Return some variables as columns, and cache those that do not change with time."""
        raw = {}
        blocks = read([self.windows[key] for key in data_by_key], list(data_by_key.values()))
        for key in data_by_key:
            values, coding = blocks.pop(0)  # Popped, so that it is freed once it has been copied
            if test := self.flag_tests.get(key):
                # Decoding one level at a time avoids a float64 copy of the whole block.
                values = np.stack([test(coding.decode(level[None]))[0] for level in values])
                coding = Coding()
            raw[key] = _Undecoded(self._as_columns(values), coding)
            if self.cache and not self.grid.has_time(self.windows[key].dims):
                size = raw[key].numbers.nbytes
                self.cache.keep(Key(key, self.footprint), raw[key], size, is_costly=True)
        return raw

    @property
    def across(self) -> list[int]:
        """The block's shape, without the vertical."""
        return [len(span) for dim, span in self.spans.items() if dim != self.grid.vertical]

    def _as_columns(self, values: Array) -> Array:
        """Return values as contiguous (levels, columns), from the top down, in native byte order.

        A variable with one value on each level keeps a single column, which broadcasts.
        """
        values = values if self.grid.vertical else values[None]
        values = self.grid.top_first(values)
        if values[0].size > 1:
            values = np.broadcast_to(values, (len(values), *self.across))
        native_dtype = values.dtype.newbyteorder("=")
        return np.ascontiguousarray(values, native_dtype).reshape(len(values), -1)

    @cached_property
    def _within_margins(self) -> tuple[slice, ...]:
        """The slices that cut the margins from an array of the shape `across`."""
        starts = {dim: self.spans[dim].start for dim in self.grid.margins}
        return tuple(
            slice(
                self.index_without_margins[dim].start - starts[dim],
                self.index_without_margins[dim].stop - starts[dim],
            )
            if dim in starts
            else slice(None)
            for dim in self.grid.across
        )

    @cached_property
    def is_within_margins(self) -> Array | None:
        """Whether each column lies within the margins. This is None if there are no margins."""
        if not self.grid.margins:
            return None
        is_within = np.zeros(self.across, bool)
        is_within[self._within_margins] = True
        return is_within.ravel()

    def in_file_layout(self, values: Array, has_file_levels: bool = True) -> Array:
        """Return (levels, columns), or (columns,), with the files' dimensions and no margins.

        With `has_file_levels`, the levels are the files' levels, and go back into their order.
        """
        if values.ndim == 1 or self.grid.vertical is None:
            # A grid of one column has no slices, and `...` keeps its value an array.
            return values.reshape(self.across)[self._within_margins or ...]
        values = (self.grid.top_first(values) if has_file_levels else values).reshape(
            -1, *self.across
        )
        vertical_axis = list(self.grid.sizes).index(self.grid.vertical)
        return np.moveaxis(values[:, *self._within_margins], source=0, destination=vertical_axis)


@dataclass
class Block:
    """Some columns. `block[variable]` is float64 in pyeos's units, and broadcasts to `shape`."""

    plan: BlockPlan
    raw: Mapping[Hashable, _Undecoded]
    columns: slice  # Which of the columns that were read are in this piece
    _decoded: dict[Hashable, Array] = field(default_factory=dict)

    @cached_property
    def levels(self) -> range:
        """The indices of the block's levels, counted from the top."""
        grid = self.plan.grid
        if grid.vertical is None:
            return range(1)
        span = self.plan.spans[grid.vertical]
        return (
            range(grid.levels - span.stop, grid.levels - span.start) if grid.bottom_first else span
        )

    @cached_property
    def shape(self) -> tuple[int, int]:
        """The numbers of levels and of columns."""
        return len(self.levels), self.columns.stop - self.columns.start

    def pieces(self) -> Iterator["Block"]:
        """Yield the block in pieces of nearly equal width that fit the CPU's cache."""
        levels, width = self.shape
        target_width = max(tuning.PIECE_CELLS // levels, tuning.MIN_PIECE_COLUMNS)
        piece_count = max(width // target_width, 1)
        piece_width = divide_rounding_up(width, piece_count)
        for start in range(0, width, piece_width):
            yield Block(self.plan, self.raw, slice(start, min(start + piece_width, width)))

    def stored(self, variable: Stored) -> Array:
        """Return a variable in the files' units. Callers share the array, and may not change it."""
        if variable.key not in self._decoded:
            numbers, coding = self.raw[variable.key]
            columns = self.columns if numbers.shape[1] > 1 else slice(0, 1)
            self._decoded[variable.key] = coding.decode_columns(numbers, columns)
        return self._decoded[variable.key]

    def __getitem__(self, variable: Stored) -> Array:
        values: Array = variable.convert(self.stored(variable))
        return values

    def full(self, values: Array | float) -> Array:
        """Return values broadcast to the block's shape, without a copy."""
        if isinstance(values, np.ndarray) and values.shape == self.shape:
            return values
        return np.broadcast_to(values, self.shape)

    def dense(self, values: Array | float) -> Array:
        """Return values with the block's shape, contiguous as a kernel needs them."""
        return np.ascontiguousarray(self.full(values))

    def row(self, variable: Stored) -> Array:
        """Return a variable that has no levels, with a value for each column."""
        return np.broadcast_to(self[variable][0], self.shape[1:])

    def is_fixed(self, *variables: Stored | None) -> bool:
        """Return whether none of these variables changes with time."""
        return not any(self.plan.grid.has_time(stored.sizes) for stored in variables if stored)

    def cached(
        self,
        name: str,
        wet: Array,
        compute: Callable[[], Result],
        cell_bytes: int,
        static: bool,
        is_costly: bool = True,
    ) -> Result:
        """Return `compute()`, whose result takes `cell_bytes` for each cell.

        A `static` result is reused at other times, as long as the same cells are `wet`. A full
        cache drops a result that `is_costly` only after the others.
        """
        cache, key = self.plan.cache, Key(name, self.plan.footprint, self.columns.start)
        if cache is None or not static:
            return compute()
        result: Result
        if (kept := cache.get(key)) is not None:
            earlier_wet, result = kept
            if earlier_wet is wet or np.array_equal(earlier_wet, wet):
                return result
        result = compute()
        size = wet.size * (cell_bytes + 1)  # The mask is kept too, at one byte for each cell
        cache.keep(key, (wet, result), size, is_costly)
        return result
