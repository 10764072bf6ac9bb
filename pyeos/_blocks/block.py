"""A block of a run as columns: every array is (levels, columns), from the top down.

Only this module knows the order of the files' dimensions, and of their levels.
"""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any, TypeVar

import numpy as np

from .._core import Array, cached_property, tuning
from .._core.arrays.heap import return_freed_memory
from .._files.series.window import Index, Window, read
from .._files.variables.coding import Coding
from .._files.variables.stored import Stored
from .cache import Key, StaticCache
from .grid import Grid

Result = TypeVar("Result")
_Raw = tuple[Array, Coding]  # Numbers as they are stored, and how to decode them


@dataclass(frozen=True)
class BlockPlan:
    """How to read one block."""

    grid: Grid
    index: Index  # The vertical comes first
    windows: Mapping[Hashable, Window]
    cache: StaticCache | None
    own: Index  # The index without its margins
    tests: Mapping[Hashable, Callable[[Array], Array]]  # Of the variables that are kept as flags
    is_cramped: bool  # Whether it is only a part of its compressed chunks, for want of memory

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
        ordered = {dim: index[dim] for dim in sorted(grid.sizes, key=lambda d: d != grid.vertical)}
        for dim in grid.margins:
            ordered[dim] = slice(max(index[dim].start - 1, 0), index[dim].stop + 1)
        if grid.vertical and ordered[grid.vertical] == slice(0, grid.levels):
            ordered[grid.vertical] = slice(None)  # A variable on interfaces has one more
        pairs = [window_of(stored, ordered) for stored in variables]
        windows = {stored.key: pair[0] for stored, pair in zip(variables, pairs, strict=True)}
        tests = {stored.key: stored.test for stored in variables if stored.test}
        return cls(grid, ordered, windows, cache, index, tests, is_cramped), [
            data for _, data in pairs
        ]

    @cached_property
    def spans(self) -> dict[str, range]:
        """The block's indices along each dimension."""
        return {dim: range(self.grid.sizes[dim])[span] for dim, span in self.index.items()}

    @cached_property
    def footprint(self) -> Hashable:
        """The block's extent in space, which is the same at all times."""
        return tuple(len(span) if d in self.grid.times else span for d, span in self.spans.items())

    def read(self, data: Sequence[Sequence[Any]]) -> "Block":
        """Return the block."""
        if self.cache:
            self.cache.start(self.footprint)
        if self.is_cramped:
            return_freed_memory()  # Such a block fills its worker's memory, and is slow anyway
        raw, sources = {}, dict(zip(self.windows, data, strict=True))
        for key in sources:
            if self.cache and (kept := self.cache.get(Key(key, self.footprint))):
                raw[key] = kept
        # Flags come first and one by one, so that their values are never held beside others.
        for key in [key for key in self.tests if key not in raw]:
            raw |= self._read_afresh({key: sources[key]})
        raw |= self._read_afresh({key: x for key, x in sources.items() if key not in raw})
        return Block(self, raw, slice(0, prod(self.across)))

    def _read_afresh(self, sources: Mapping[Hashable, Sequence[Any]]) -> dict[Hashable, _Raw]:
        raw, blocks = {}, read([self.windows[key] for key in sources], list(sources.values()))
        for key in sources:
            values, coding = blocks.pop(0)
            if test := self.tests.get(key):
                values, coding = (
                    np.stack([test(coding.decode(x[None]))[0] for x in values]),
                    Coding(),
                )
            raw[key] = self._as_columns(values), coding
            if self.cache and not self.grid.has_time(self.windows[key].dims):
                self.cache.keep(Key(key, self.footprint), raw[key], raw[key][0].nbytes, True)
        return raw

    @property
    def across(self) -> list[int]:
        """The block's shape, without the vertical."""
        return [len(span) for dim, span in self.spans.items() if dim != self.grid.vertical]

    def _as_columns(self, values: Array) -> Array:
        values = values if self.grid.vertical else values[None]
        values = self.grid.top_first(values)
        if values[0].size > 1:
            values = np.broadcast_to(values, (len(values), *self.across))
        native = values.dtype.newbyteorder("=")
        return np.ascontiguousarray(values, native).reshape(len(values), -1)

    @cached_property
    def inner(self) -> tuple[slice, ...]:
        """Where its own columns lie among those that were read, along each dimension."""
        starts = {dim: self.spans[dim].start for dim in self.grid.margins}
        return tuple(
            slice(self.own[d].start - starts[d], self.own[d].stop - starts[d])
            if d in starts
            else slice(None)
            for d in self.grid.across
        )

    @cached_property
    def is_own(self) -> Array | None:
        """Which columns are not in its margins, if it has any."""
        if not self.grid.margins:
            return None
        own = np.zeros(self.across, bool)
        own[self.inner] = True
        return own.ravel()

    def as_in_files(self, values: Array, of_files: bool = True) -> Array:
        """Return (levels, columns), or (columns,), with the files' dimensions and no margins.

        Levels that are those `of_files` also get their direction.
        """
        if values.ndim == 1 or self.grid.vertical is None:
            return values.reshape(self.across)[self.inner or ...]
        values = (self.grid.top_first(values) if of_files else values).reshape(-1, *self.across)
        return np.moveaxis(
            values[:, *self.inner], 0, list(self.grid.sizes).index(self.grid.vertical)
        )


@dataclass
class Block:
    """Some columns. `block[variable]` is float64 in pyeos's units, and broadcasts to `shape`."""

    plan: BlockPlan
    raw: Mapping[Hashable, _Raw]
    columns: slice  # Which of the columns that were read are in this piece
    _decoded: dict[Hashable, Array] = field(default_factory=dict)

    @cached_property
    def levels(self) -> range:
        """The numbers of its levels, counted from the top."""
        grid = self.plan.grid
        if grid.vertical is None:
            return range(1)
        span = self.plan.spans[grid.vertical]
        return (
            range(grid.levels - span.stop, grid.levels - span.start) if grid.bottom_first else span
        )

    @cached_property
    def shape(self) -> tuple[int, int]:
        """Its levels and columns."""
        return len(self.levels), self.columns.stop - self.columns.start

    def pieces(self) -> Iterator["Block"]:
        """Yield the block in pieces that fit the CPU's cache."""
        levels, width = self.shape
        step = -(-width // max(width // max(tuning.PIECE_CELLS // levels, tuning.PIECE_COLUMNS), 1))
        for start in range(0, width, step):
            yield Block(self.plan, self.raw, slice(start, min(start + step, width)))

    def stored(self, variable: Stored) -> Array:
        """Return a variable in the files' own units. It must not be changed."""
        if variable.key not in self._decoded:
            raw, coding = self.raw[variable.key]
            columns = self.columns if raw.shape[1] > 1 else slice(0, 1)
            self._decoded[variable.key] = coding.decode_columns(raw, columns)
        return self._decoded[variable.key]

    def __getitem__(self, variable: Stored) -> Array:
        values: Array = variable.convert(self.stored(variable))
        return values

    def full(self, values: Array | float) -> Array:
        """Return values with the block's shape."""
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
        return not any(self.plan.grid.has_time(v.sizes) for v in variables if v)

    def cached(
        self,
        name: str,
        wet: Array,
        compute: Callable[[], Result],
        cell_bytes: int,
        static: bool,
        is_costly: bool = True,
    ) -> Result:
        """Return `compute()`. A `static` one is reused at other times with the same wet cells."""
        cache, key = self.plan.cache, Key(name, self.plan.footprint, self.columns.start)
        if cache is None or not static:
            return compute()
        kept = cache.get(key)
        if kept is None or not (kept[0] is wet or np.array_equal(kept[0], wet)):
            kept = wet, compute()
            cache.keep(key, kept, wet.size * (cell_bytes + 1), is_costly)
        result: Result = kept[1]
        return result
