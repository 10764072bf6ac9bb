"""Turns a product into an xarray.Dataset of dask arrays.

The tasks are those of `schedule`, so one task computes a block of all the variables. Those tasks
form one layer of the graph, which every variable shares. Each variable adds a thin layer that picks
its array from each block's result. A chunk of an area mean adds up the totals of all the blocks
that have its times. Each result also passes through a `_Warner`, because a lazy Dataset has no end
of a pass at which to give its warnings.
"""

import sys
import uuid
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator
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
from ..._system.forks import fork_safe_lock
from ..integrals.baseline import Baseline, TimeSums
from ..plan.global_attributes import global_attributes
from ..plan.jobs import BlockResult
from ..plan.product import Product, block_slices
from ..plan.totals import Totals, Warnings
from .schedule import Tasks, stages

_Summable = TypeVar("_Summable", TimeSums, Totals)
_Key = tuple[str, int]  # It names a task of the shared layer
_Chunk = tuple[int, ...]  # The number of a chunk along each of an array's dimensions

_TOTALS_LOCK = fork_safe_lock()  # It is not in `_Warner`, which dask must be able to pickle
_COPIES_OF_SUMS = 3  # `_sum` holds a baseline's total so far, its copy, and the part to add


def empty_dataset(product: Product) -> xr.Dataset:
    """Return a Dataset that has only a product's coordinates and global attributes."""
    coords = {
        name: xr.Variable(dims, values, attrs, encoding={"_FillValue": None})
        for name, (dims, values, attrs) in product.coordinates.items()
    }
    return xr.Dataset(coords=coords, attrs=global_attributes(product))


class _Warner:
    """Gives the command's warnings, and its refusal of a run with no water, as blocks are computed.

    A user may compute only some blocks, so each kind of warning is given by the first block that
    shows it. What only the whole run can show is given once every block has been computed. That
    needs the blocks to share this object, as they do unless they run in several processes.
    """

    def __init__(self, product: Product, block_count: int) -> None:
        self._checks, self._run_label = product.job.checks, product.run.grid.label
        self._time_shape, self._block_count = product.time_shape, block_count
        self._where = ""
        if block_count > 1:
            self._where = f" of one of {block_count:,} blocks, and perhaps in others"
        self._first_task_by_kind = dict[str, Hashable]()
        self._added_blocks = set[int]()  # The numbers of the blocks that are in `_totals`
        self._totals: Totals | None = None

    def _warn(self, task: Hashable, new_warnings: Warnings) -> None:
        """Give each warning whose kind no other task has given. A rerun task warns again."""
        for kind, text in new_warnings:
            if self._first_task_by_kind.setdefault(kind, task) == task:
                # On a cluster, an ordinary warning goes to the worker's log and not to the user.
                getattr(sys.modules.get("distributed"), "warn", warnings.warn)(text)

    def _add(self, number: int, in_time: tuple[slice, ...], totals: Totals) -> Totals | None:
        """Add a block's totals. If it is the last block, return the run's, and start afresh."""
        with uninterrupted(), _TOTALS_LOCK:
            self._totals = self._totals or Totals.empty(self._checks, self._time_shape)
            if number not in self._added_blocks:
                self._added_blocks.add(number)
                self._totals.add(totals, in_time)
            if len(self._added_blocks) < self._block_count:
                return None
            run_totals, self._totals, self._added_blocks = self._totals, None, set()
        return run_totals

    def pass_block(
        self, number: int, in_time: tuple[slice, ...], result: BlockResult
    ) -> BlockResult:
        """Return a block's result unchanged, after warning of what it shows."""
        self._warn(number, result.totals.warnings_of_part(self._checks, self._where))
        if run_totals := self._add(number, in_time, result.totals):
            run_totals.refuse_no_water(self._run_label)
            self._warn("run", run_totals.warnings_of_run(self._checks, len(self._time_shape)))
        return result

    def means(self, chunk: _Chunk, start: Totals, totals: Totals) -> dict[str, Array]:
        """Return a chunk of the means, after comparing their area with that at the `start`."""
        self._warn(chunk, totals.warnings_of_coverage(start, len(self._time_shape), self._where))
        return totals.means()


def _run_task(
    function: Any, data: list[list[Any]], slots: list[tuple[int, int]], *computed: Any
) -> Any:
    """Run a task of `schedule` whose data had dask arrays in some `slots`.

    `computed` holds the values of those arrays, and then any baseline.
    """
    data = [list(parts) for parts in data]
    for (variable, part), array in zip(slots, computed, strict=False):
        data[variable][part] = array
    return function(data, *computed[len(slots) :])


def _pick_array(name: str, result: BlockResult) -> Array:
    return result.arrays[name]


def _sum(first: _Summable, *others: _Summable) -> _Summable:
    total = deepcopy(first)  # A task must not change its inputs: dask may run it again
    for other in others:
        total.add(other)
    return total


def _sum_to_mean(make_sums: Callable[..., TimeSums], *arguments: Any) -> Baseline:
    return make_sums(*arguments).as_mean()


class _SharedLayer:
    """The tasks that all of a Dataset's variables share."""

    def __init__(self) -> None:
        self.name = f"pyeos-block-{uuid.uuid4().hex}"
        self.tasks: dict[Any, Any] = {}
        self.inputs: list[Any] = []  # The dask arrays that the tasks read, if the run is lazy too

    def add(self, function: Callable[..., Any], *argument_keys: Any) -> _Key:
        """Add a task, and return its key."""
        key = self.name, len(self.tasks)
        self.tasks[key] = function, *argument_keys
        return key

    def add_tasks(self, tasks: Tasks, *shared_keys: _Key) -> Iterator[tuple[Index, _Key]]:
        """Add some tasks of `schedule`, and yield the index and the key of each."""
        for index, (function, data) in tasks:
            # A dask array in the data becomes one chunk, whose key is an argument of the task.
            lazy_parts = {
                (variable, part): array.rechunk(-1)
                for variable, parts in enumerate(data)
                for part, array in enumerate(parts)
                if is_dask_collection(array)
            }
            for variable, part in lazy_parts:
                data[variable][part] = None
            self.inputs += lazy_parts.values()
            chunk_keys = ((array.name, *[0] * array.ndim) for array in lazy_parts.values())
            run_task = partial(_run_task, function, data, list(lazy_parts))
            yield index, self.add(run_task, *chunk_keys, *shared_keys)

    def add_mean_state(self, part_keys: Iterator[_Key]) -> _Key:
        """Add the tasks that average some partial sums, and return the key of the baseline."""
        total_key = reduce(partial(self.add, _sum), part_keys)
        # The task that makes the total also turns it into the mean, which saves a copy.
        make_total, *argument_keys = self.tasks[total_key]
        self.tasks[total_key] = partial(_sum_to_mean, make_total), *argument_keys
        return total_key


def _chunk_tasks(
    product: Product, blocking: Blocking, shared: _SharedLayer
) -> dict[str, dict[_Chunk, Any]]:
    """Fill the shared layer, and return the task that gives each chunk of each variable."""
    grid, mean_names = product.run.grid, product.means_and_coverages
    chunk_numbers = {
        dim: {span.start: number for number, span in enumerate(blocking.cuts[dim])}
        for dim in grid.across
    }

    def chunk_of(index: Index, dims: Iterable[str]) -> _Chunk:
        return tuple(
            chunk_numbers[dim][index[dim].start] if dim in chunk_numbers else 0 for dim in dims
        )

    tasks: dict[str, dict[_Chunk, Any]] = {name: {} for name in [*product.dims, *mean_names]}
    warner = _Warner(product, blocking.count)
    block_totals: dict[_Chunk, list[_Key]] = {}  # The parts of each chunk of the means
    blocks = chain.from_iterable(
        stage.run(shared.add_tasks, shared.add_mean_state)
        for stage in stages(product, product.job, blocking)
    )
    for number, (index, block_key) in enumerate(blocks):
        in_time = block_slices(grid.times, index, grid)
        result_key = shared.add(partial(warner.pass_block, number, in_time), block_key)
        for name, dims in product.dims.items():
            tasks[name][chunk_of(index, dims)] = partial(_pick_array, name), result_key
        if mean_names:
            parts = block_totals.setdefault(chunk_of(index, product.mean_sizes), [])
            parts.append(shared.add(attrgetter("totals"), result_key))

    totals = {chunk: shared.add(_sum, *parts) for chunk, parts in block_totals.items()}
    for chunk, totals_key in totals.items():
        first_chunk = (0,) * len(grid.times) + chunk[len(grid.times) :]  # A mean's times come first
        means_key = shared.add(partial(warner.means, chunk), totals[first_chunk], totals_key)
        for name in mean_names:
            tasks[name][chunk] = itemgetter(name), means_key
    return tasks


def lazy_blocking(product: Product) -> Blocking:
    """Return the blocks that become the chunks of a product's dask arrays."""
    return product.blocking(
        tuning.LAZY_BLOCK_CELLS, with_xarray=True, copies_of_sums=_COPIES_OF_SUMS
    )


def as_dataset(product: Product, blocking: Blocking) -> xr.Dataset:
    """Return a product as a Dataset of dask arrays."""
    shared = _SharedLayer()
    chunk_tasks = _chunk_tasks(product, blocking, shared)
    shared_graph = HighLevelGraph.from_collections(shared.name, shared.tasks, shared.inputs)

    def chunk_lengths(dim: str) -> tuple[int, ...]:
        if dim in product.run.grid.across:
            return tuple(span.stop - span.start for span in blocking.cuts[dim])
        return (product.sizes[dim],)

    variables, attrs = {}, product.job.attributes()
    for name, tasks in chunk_tasks.items():
        is_mean = name not in product.dims
        dims = tuple(product.mean_sizes) if is_mean else product.dims[name]
        dtype = "f8" if is_mean else product.job.dtype
        layer_name = f"{name}-{uuid.uuid4().hex}"
        layer: dict[Any, Any] = {(layer_name, *chunk): task for chunk, task in tasks.items()}
        graph = HighLevelGraph(
            layers={**shared_graph.layers, layer_name: layer},
            dependencies={**shared_graph.dependencies, layer_name: {shared.name}},
        )
        chunks = tuple(chunk_lengths(dim) for dim in dims)
        variables[name] = dims, da.Array(graph, layer_name, chunks, dtype), attrs[name]
    return empty_dataset(product).assign(variables)
