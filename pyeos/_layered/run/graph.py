"""Turns a product into an xarray.Dataset of dask arrays."""

import sys
import threading
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from copy import deepcopy
from functools import partial, reduce
from itertools import chain
from operator import attrgetter, itemgetter
from typing import Any, TypeVar

import dask.array as da
import xarray as xr
from dask.base import is_dask_collection
from dask.highlevelgraph import HighLevelGraph

from ..._blocks.planning import Blocking
from ..._core import Array, tuning, uninterrupted
from ..._files.series.window import Index
from ..integrals.baseline import Baseline, Sums
from ..plan.global_attributes import global_attributes
from ..plan.jobs import Result
from ..plan.product import Product, region_in
from ..plan.totals import Totals, Warnings
from .schedule import Tasks, stages

Summed = TypeVar("Summed", Sums, Totals)

_ADDING_TOTALS = threading.Lock()  # It is not in `_Warner`, which dask must be able to pickle


def skeleton(product: Product) -> xr.Dataset:
    """Return the coordinates and the global attributes."""
    coords = {
        name: xr.Variable(*c, encoding={"_FillValue": None})
        for name, c in product.coordinates.items()
    }
    return xr.Dataset(coords=coords, attrs=global_attributes(product))


def _run(function: Any, data: list[list[Any]], slots: list[tuple[int, int]], *given: Any) -> Any:
    data = [list(parts) for parts in data]
    for (i, j), array in zip(slots, given, strict=False):
        data[i][j] = array
    return function(data, *given[len(slots) :])


class _Warner:
    """Gives the command's warnings, and its refusal of a run with no water, as blocks are computed.

    A user may compute only some blocks, so each kind of trouble is told by the first block that
    shows it. What only the whole run can show is told once every block has been computed. That
    needs the blocks to share this object, as they do unless they run in several processes.
    """

    def __init__(self, product: Product, blocks: int) -> None:
        self._checks, self._label = product.job.checks, product.run.grid.label
        self._time_shape, self._blocks = product.time_shape, blocks
        self._where = f" of one of {blocks:,} blocks, and perhaps in others" if blocks > 1 else ""
        self._tellers = dict[str, object]()  # The task that gives each kind of warning
        self._added = set[int]()  # The numbers of the blocks that are in `_totals`
        self._totals: Totals | None = None

    def _warn(self, teller: object, found: Warnings) -> None:
        for kind, text in found:
            if self._tellers.setdefault(kind, teller) == teller:
                # A worker's own warnings go to its log, where the user would not see them.
                getattr(sys.modules.get("distributed"), "warn", warnings.warn)(text)

    def _add(self, number: int, in_time: tuple[slice, ...], totals: Totals) -> Totals | None:
        """Add a block's totals. If it is the last, return those of the run, and start afresh."""
        with uninterrupted(), _ADDING_TOTALS:
            self._totals = self._totals or Totals.empty(self._checks, self._time_shape)
            if number not in self._added:
                self._added.add(number)
                self._totals.add(totals, in_time)
            if len(self._added) < self._blocks:
                return None
            of_run, self._totals, self._added = self._totals, None, set()
        return of_run

    def block(self, number: int, in_time: tuple[slice, ...], result: Result) -> Result:
        """Return a block's result, after warning of what it shows."""
        self._warn(number, result.totals.warnings_of_part(self._checks, self._where))
        if of_run := self._add(number, in_time, result.totals):
            of_run.refuse_no_water(self._label)
            self._warn("run", of_run.warnings_of_run(self._checks, len(self._time_shape)))
        return result

    def means(self, chunk: tuple[int, ...], start: Totals, totals: Totals) -> dict[str, Array]:
        """Return a chunk of the means, after comparing their area with that at the `start`."""
        self._warn(chunk, totals.warnings_of_coverage(start, len(self._time_shape), self._where))
        return totals.means()


def _one(name: str, result: Result) -> Array:
    return result.arrays[name]


def _sum(first: Summed, *others: Summed) -> Summed:
    total = deepcopy(first)  # A task must not change its inputs: dask may run it again
    for other in others:
        total.add(other)
    return total


def _mean(finish: Callable[..., Sums], *arguments: Any) -> Baseline:
    return finish(*arguments).as_mean()


class _Graph:
    """The tasks that all of a dataset's variables share."""

    def __init__(self) -> None:
        self.name = f"pyeos-block-{uuid.uuid4().hex}"
        self.tasks: dict[Any, Any] = {}
        self.inputs: list[Any] = []

    def add(self, *task: Any) -> Any:
        """Add a task, and return its key."""
        key = self.name, len(self.tasks)
        self.tasks[key] = task
        return key

    def blocks(self, planned: Tasks, *shared: Any) -> Iterator[tuple[Index, Any]]:
        """Add a task for each block, and yield its index and key."""
        for index, (function, data) in planned:
            parts = ((i, j, x) for i, row in enumerate(data) for j, x in enumerate(row))
            lazy = {(i, j): x.rechunk(-1) for i, j, x in parts if is_dask_collection(x)}
            for i, j in lazy:
                data[i][j] = None
            self.inputs += lazy.values()
            keys = ((x.name, *[0] * x.ndim) for x in lazy.values())
            yield index, self.add(partial(_run, function, data, list(lazy)), *keys, *shared)

    def mean_state(self, parts: Iterator[Any]) -> Any:
        """Add the tasks that average the sums of some keys, and return the key of the baseline."""
        last = reduce(partial(self.add, _sum), parts)
        # The task that makes the total also turns it into the mean, which saves a copy.
        finish, *arguments = self.tasks[last]
        self.tasks[last] = partial(_mean, finish), *arguments
        return last


def lazy_blocking(product: Product) -> Blocking:
    """Return the blocks of its dask arrays."""
    return product.blocking(tuning.LAZY_BLOCK_CELLS, with_xarray=True, copies_of_sums=3)


def as_dataset(product: Product, blocking: Blocking) -> xr.Dataset:
    """Return it as dask arrays. One task computes a block of all the variables."""
    cuts, grid, graph = blocking.cuts, product.run.grid, _Graph()
    numbers = {dim: {span.start: k for k, span in enumerate(cuts[dim])} for dim in grid.across}
    mean_names = product.mean_names
    every = product.dims | dict.fromkeys(mean_names, tuple(product.mean_sizes))
    keys = {name: f"{name}-{uuid.uuid4().hex}" for name in every}
    layers: dict[str, dict[Any, Any]] = {name: {} for name in every}
    warner = _Warner(product, blocking.count)
    totals_by_chunk: dict[tuple[int, ...], list[Any]] = {}  # For each chunk of the means

    def chunk_of(index: Index, dims: Iterable[str]) -> tuple[int, ...]:
        return tuple(numbers[dim][index[dim].start] if dim in numbers else 0 for dim in dims)

    planned = (
        x.run(graph.blocks, graph.mean_state) for x in stages(product, product.job, blocking)
    )
    for number, (index, computed) in enumerate(chain.from_iterable(planned)):
        in_time = region_in(grid.times, index, grid)
        block = graph.add(partial(warner.block, number, in_time), computed)
        for name, dims in product.dims.items():
            layers[name][keys[name], *chunk_of(index, dims)] = partial(_one, name), block
        if mean_names:
            parts = totals_by_chunk.setdefault(chunk_of(index, product.mean_sizes), [])
            parts.append(graph.add(attrgetter("totals"), block))
    totals = {chunk: graph.add(_sum, *parts) for chunk, parts in totals_by_chunk.items()}
    for chunk, key in totals.items():
        start = (0,) * len(grid.times) + chunk[len(grid.times) :]  # A mean's times come first
        means = graph.add(partial(warner.means, chunk), totals[start], key)
        for name in mean_names:
            layers[name][keys[name], *chunk] = itemgetter(name), means
    common = HighLevelGraph.from_collections(graph.name, graph.tasks, graph.inputs)
    arrays, attrs = {}, product.job.attributes()
    for name, dims in every.items():
        key, dtype = keys[name], product.job.dtype if name in product.dims else "f8"
        whole = HighLevelGraph(
            {**common.layers, key: layers[name]}, {**common.dependencies, key: {graph.name}}
        )
        chunks = tuple(
            tuple(s.stop - s.start for s in cuts[dim]) if dim in numbers else (product.sizes[dim],)
            for dim in dims
        )
        arrays[name] = dims, da.Array(whole, key, chunks, dtype), attrs[name]
    return skeleton(product).assign(arrays)
