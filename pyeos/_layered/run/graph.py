"""Turns a product into an xarray.Dataset of dask arrays."""

import sys
import uuid
import warnings
from collections.abc import Callable, Iterator, Sequence
from copy import deepcopy
from functools import partial, reduce
from typing import Any

import dask.array as da
import numpy as np
import xarray as xr
from dask.base import is_dask_collection
from dask.highlevelgraph import HighLevelGraph

from ..._blocks.planning import Blocking
from ..._blocks.pool import Task
from ..._core import Array, tuning
from ..._files.series.window import Index
from ..checks.checks import Check
from ..checks.tally import outcomes, warnings_of
from ..integrals.baseline import Baseline, Sums
from ..integrals.means import change_of_coverage, coverage_of, mean_of
from ..plan.jobs import Result
from ..plan.metadata import global_attributes
from ..plan.product import Product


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
    """Warns of what a block holds, when it is computed. Only one block warns of each trouble."""

    def __init__(self, checks: Sequence[Check], blocks: int) -> None:
        self._checks, self._told = checks, dict[str, object]()
        self._where = f" of one of {blocks:,} blocks, and perhaps in others" if blocks > 1 else ""

    def _warn(self, kind: str, teller: object, text: str) -> None:
        if self._told.setdefault(kind, teller) == teller:
            # A worker's own warnings go to its log, where the user would not see them.
            getattr(sys.modules.get("distributed"), "warn", warnings.warn)(text)

    def __call__(self, number: int, result: Result) -> Result:
        checked = outcomes(self._checks, result.extremes)
        for kind, text in warnings_of(result.counts, checked, self._where):
            self._warn(kind, number, text)
        return result

    def mean(self, name: str, teller: object, record: Any, first: Array, sums: Array) -> Array:
        """Return a mean, after comparing its area with that of a `record` of the `first` sums."""
        if text := change_of_coverage(name, first[record], sums, self._where):
            self._warn("coverage", teller, text)
        return mean_of(sums)


def _one(name: str, result: Result) -> Array:
    return result.arrays[name]


def _sums(name: str, result: Result) -> Array:
    return result.sums[name]


def _total(earlier: Sums, later: Sums) -> Sums:
    return deepcopy(earlier).add(later)  # A task must not change its inputs: dask may run it again


def _mean(finish: Callable[..., Sums], *arguments: Any) -> Baseline:
    return finish(*arguments).as_mean()


def _added(*parts: Array) -> Array:
    return reduce(np.add, parts)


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

    def blocks(
        self, planned: Iterator[tuple[Index, Task]], *shared: Any
    ) -> Iterator[tuple[Index, Any]]:
        """Add a task for each block, and yield its index and key."""
        for index, (function, data) in planned:
            parts = ((i, j, x) for i, row in enumerate(data) for j, x in enumerate(row))
            lazy = {(i, j): x.rechunk(-1) for i, j, x in parts if is_dask_collection(x)}
            for i, j in lazy:
                data[i][j] = None
            self.inputs += lazy.values()
            keys = ((x.name, *[0] * x.ndim) for x in lazy.values())
            yield index, self.add(partial(_run, function, data, list(lazy)), *keys, *shared)

    def baseline(self, planned: Iterator[tuple[Index, Task]]) -> list[Any]:
        """Add the tasks that sum a baseline, in the command's order, and return any key of it."""
        parts = [key for _, key in self.blocks(planned)]
        if not parts:
            return []
        last = reduce(partial(self.add, _total), parts)
        # The task that makes the total also turns it into the mean, which saves a copy.
        finish, *arguments = self.tasks[last]
        self.tasks[last] = partial(_mean, finish), *arguments
        return [last]

    def of(self, product: Product, blocking: Blocking) -> Iterator[tuple[Index, Any]]:
        """Add the tasks of a product, and yield each block's index and key."""
        for stage in product.stages(product.job, blocking):
            yield from self.blocks(stage.blocks, *self.baseline(stage.sums))


def lazy_blocking(product: Product) -> Blocking:
    """Return the blocks of its dask arrays."""
    return product.blocking(tuning.LAZY_BLOCK_CELLS, with_xarray=True, copies_of_sums=3)


def as_dataset(product: Product, blocking: Blocking) -> xr.Dataset:
    """Return it as dask arrays. One task computes a block of all the variables."""
    cuts, grid, graph = blocking.cuts, product.run.grid, _Graph()
    numbers = {dim: {span.start: k for k, span in enumerate(cuts[dim])} for dim in grid.across}
    every = product.dims | dict.fromkeys(product.mean_names, tuple(product.mean_sizes))
    keys = {name: f"{name}-{uuid.uuid4().hex}" for name in every}
    layers: dict[str, dict[Any, Any]] = {name: {} for name in every}
    parts: dict[str, dict[Any, list[Any]]] = {name: {} for name in product.job.means}
    warner = _Warner(product.job.checks, blocking.count)
    for number, (index, computed) in enumerate(graph.of(product, blocking)):
        block = graph.add(partial(warner, number), computed)
        for name in (*product.dims, *parts):
            at = tuple(numbers[d][index[d].start] if d in numbers else 0 for d in every[name])
            if name in parts:
                parts[name].setdefault(at, []).append(graph.add(partial(_sums, name), block))
            else:
                layers[name][keys[name], *at] = partial(_one, name), block
    for name, by_chunk in parts.items():
        sums = {at: graph.add(_added, *blocks) for at, blocks in by_chunk.items()}
        for at, key in sums.items():
            first = tuple(0 if d in grid.times else k for d, k in zip(every[name], at, strict=True))
            mean = partial(warner.mean, name, (name, at), product.first_record_of_means)
            layers[name][keys[name], *at] = mean, sums[first], key
            layers[f"{name}_coverage"][keys[f"{name}_coverage"], *at] = coverage_of, key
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
