"""A block of a run as columns: every array is (levels, columns), from the top down.

Only this module knows the order of the files' dimensions, and of their levels.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import prod
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .._core import Array, cached_property, tuning
from .._files.series.window import Index, Window, read
from .._files.variables.coding import Coding
from .._files.variables.stored import Stored
from .bundles import Bundled, BundleShelves
from .grid import Grid, divide_rounding_up
from .shelves import Shelf

Result = TypeVar("Result")

# A cached result is kept for this many different masks of wet cells, such as one with a gap and one
# without. Where the mask changes more often than that, the result is computed each time.
_MAX_MASKS = 3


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
    index_without_margins: Index
    flag_tests: Mapping[Hashable, Callable[[Array], Array]]  # For variables that are kept as flags
    piece_rows: int  # The most values that the job computes for one column
    # For each variable that is read in bundles: which of the task's shelves are its `BundleShelves`
    shelf_numbers: Mapping[Hashable, tuple[int, int]]
    beyond: tuple["BlockPlan", ...] = ()  # The boxes of neighbours that the margins do not hold
    is_of_beyond: bool = False  # Whether the columns are those boxes', and not the block's own

    @classmethod
    def of(
        cls,
        grid: Grid,
        index: Index,
        variables: Sequence[Stored],
        piece_rows: int,
        shelf_numbers: Mapping[Hashable, tuple[int, int]] | None = None,
        window_of: Callable[[Stored, Index], tuple[Window, list[Any]]] = Window.of,
    ) -> tuple["BlockPlan", list[list[Any]]]:
        """Return the plan, and the data that each of its windows refers to."""
        vertical_first = sorted(grid.sizes, key=lambda dim: dim != grid.vertical)
        to_read = {dim: grid.with_margins(dim, index[dim]) for dim in vertical_first}
        if grid.vertical and to_read[grid.vertical] == slice(0, grid.levels):
            to_read[grid.vertical] = slice(None)  # A variable on interfaces has one more level
        windows, data = {}, []
        for stored in variables:
            windows[stored.key], window_data = window_of(stored, to_read)
            data.append(window_data)
        flag_tests = {stored.key: stored.flag_test for stored in variables if stored.flag_test}
        return cls(grid, to_read, windows, index, flag_tests, piece_rows, shelf_numbers or {}), data

    @cached_property
    def spans(self) -> dict[str, range]:
        """The block's indices along each dimension, margins included."""
        return {dim: range(self.grid.sizes[dim])[span] for dim, span in self.index.items()}

    @cached_property
    def footprint(self) -> Hashable:
        """The block's extent in space, and its number of records, whichever times those are."""
        spans = (len(span) if dim in self.grid.times else span for dim, span in self.spans.items())
        return *spans, self.is_of_beyond

    def read(self, data: Sequence[Sequence[Any]], shelves: Sequence[Any] = (None,)) -> "Block":
        """Return the block. The first of the shelves, if any, keeps what is fixed in time.

        The data of the block's own windows come first, and then those of each plan `beyond` it.
        """
        shelf, raw, to_read, count = shelves[0], {}, {}, len(self.windows)
        for key, parts in zip(self.windows, data[:count], strict=True):
            if self._is_cached(key, shelf) and (cached := shelf.get((key, self.footprint))):
                raw[key] = cached
            else:
                to_read[key] = self._with_shelves(key, parts, shelves)
        # Variables that become flags are read first, and one by one, so that their full values are
        # never in memory beside those of another variable.
        for key in [key for key in self.flag_tests if key in to_read]:
            raw |= self._read_from_files({key: to_read.pop(key)}, shelf)
        raw |= self._read_from_files(to_read, shelf)
        beyond = self._read_beyond(data[count:], shelves) if self.beyond else None
        return Block(self, raw, slice(0, prod(self.across)), shelf, beyond)

    def _read_beyond(self, data: Sequence[Sequence[Any]], shelves: Sequence[Any]) -> "Block":
        """Return one block that has the columns of each box in turn. Each file is opened once."""
        plan, shelf, raw = replace(self, is_of_beyond=True), shelves[0], {}
        windows, data_to_read = [], []
        for k, key in enumerate(self.windows):
            if self._is_cached(key, shelf) and (cached := shelf.get((key, plan.footprint))):
                raw[key] = cached
                continue
            for box, parts in zip(self.beyond, data[k :: len(self.windows)], strict=True):
                windows.append(box.windows[key])
                data_to_read.append(box._with_shelves(key, parts, shelves))
        boxes_read = iter(read(windows, data_to_read))
        for key in [key for key in self.windows if key not in raw]:
            parts_of_boxes = [box._undecoded(key, *next(boxes_read)) for box in self.beyond]
            raw[key] = self._side_by_side(key, parts_of_boxes)
            if self._is_cached(key, shelf):
                shelf.keep((key, plan.footprint), raw[key])
        return Block(plan, raw, slice(0, sum(prod(box.across) for box in self.beyond)), shelf)

    def _side_by_side(self, key: Hashable, parts: Sequence[_Undecoded]) -> _Undecoded:
        """Return a variable in all the boxes beyond the block, from its part in each."""
        if parts[0].numbers.shape[1] == 1 and set(self.grid.linked).isdisjoint(
            self.windows[key].dims
        ):
            return parts[0]
        is_alike = len({(coding, numbers.dtype) for numbers, coding in parts}) == 1
        arrays = [
            np.broadcast_to(x if is_alike else coding.decode(x), (len(x), prod(box.across)))
            for (x, coding), box in zip(parts, self.beyond, strict=True)
        ]
        numbers = np.ascontiguousarray(np.concatenate(arrays, axis=1))
        return _Undecoded(numbers, parts[0].coding if is_alike else Coding())

    def _is_cached(self, key: Hashable, shelf: Shelf | None) -> bool:
        return shelf is not None and not self.grid.has_time(self.windows[key].dims)

    def _with_shelves(
        self, key: Hashable, parts: Sequence[Any], shelves: Sequence[Any]
    ) -> Sequence[Any]:
        """Return a variable's data, ready to be read, after inflating any unclaimed bundles."""
        if key not in self.shelf_numbers:
            return parts
        own_shelves = BundleShelves(*(shelves[number] for number in self.shelf_numbers[key]))
        parts = [replace(x, shelves=own_shelves) if isinstance(x, Bundled) else x for x in parts]
        for data, part in zip(parts, self.windows[key].parts, strict=True):
            if isinstance(data, Bundled) and part.box:
                data.inflate_unclaimed(part.box)
        return parts

    def _read_from_files(
        self, data_by_key: Mapping[Hashable, Sequence[Any]], shelf: Shelf | None
    ) -> dict[Hashable, _Undecoded]:
        """Return some variables as columns, and cache those that do not change with time."""
        raw = {}
        blocks = read([self.windows[key] for key in data_by_key], list(data_by_key.values()))
        for key in data_by_key:
            # A block is popped, so that it is freed once it has been copied.
            raw[key] = self._undecoded(key, *blocks.pop(0))
            if shelf and self._is_cached(key, shelf):
                shelf.keep((key, self.footprint), raw[key])
        return raw

    def _undecoded(self, key: Hashable, values: Array, coding: Coding) -> _Undecoded:
        """Return a variable as columns, or as flags if it is kept as those."""
        if test := self.flag_tests.get(key):
            # Decoding one level at a time avoids a float64 copy of the whole block.
            values = np.stack([test(coding.decode(level[None]))[0] for level in values])
            coding = Coding()
        return _Undecoded(self._as_columns(values), coding)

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
    shelf: Shelf | None  # It keeps what is fixed in time, if a later block may use that
    beyond: "Block | None" = None  # The columns of each box of `plan.beyond`, if there is any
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
        _, width = self.shape
        count_for_cache = divide_rounding_up(width * self.plan.piece_rows, tuning.PIECE_CELLS)
        piece_count = max(min(count_for_cache, width // tuning.MIN_PIECE_COLUMNS), 1)
        piece_width = divide_rounding_up(width, piece_count)
        for start in range(0, width, piece_width):
            columns = slice(start, min(start + piece_width, width))
            yield Block(self.plan, self.raw, columns, self.shelf)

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
        static: bool,
        is_costly: bool = True,
    ) -> Result:
        """Return `compute()`. A `static` result is reused at times when the same cells are `wet`.

        Only a result that `is_costly` is worth reading from disk.
        """
        shelf = self.shelf
        if shelf is None or not static or (shelf.is_on_disk and not is_costly):
            return compute()
        result: Result
        for mask_number in range(_MAX_MASKS):
            key = name, self.plan.footprint, self.columns.start, mask_number
            if (kept := shelf.get(key)) is None:
                shelf.keep(key, (wet, result := compute()))
                return result
            earlier_wet, result = kept
            if earlier_wet is wet or np.array_equal(earlier_wet, wet):
                return result
        return compute()
