"""Turns a product into an xarray.Dataset of dask arrays.

The tasks are those of `schedule`, so one task computes a block of all the variables. Those tasks
form one layer of the graph, which every variable shares. Each variable adds a thin layer that picks
its array from each block's result. A chunk of an area mean adds up the totals of all the blocks
that have its times. Each result also passes through a `_Warner`, because a lazy Dataset has no end
of a pass at which to give its warnings.
"""

import os
import sys
import uuid
import warnings
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

import dask.array as da
import xarray as xr
from dask.base import is_dask_collection
from dask.highlevelgraph import HighLevelGraph

from ..._blocks.cutting import Blocking
from ..._blocks.pool import current_budget
from ..._blocks.shelves import Shelf, ShelfOrder, Storeroom
from ..._core import Array, tuning, uninterrupted
from ..._files.series.window import Index
from ..._system.forks import fork_safe_lock
from ..plan.global_attributes import global_attributes
from ..plan.jobs import BlockResult
from ..plan.product import Product, block_slices
from ..plan.totals import Totals, Warnings
from .schedule import Schedule, added

_Chunk = tuple[int, ...]  # The number of a chunk along each of an array's dimensions

_TOTALS_LOCK = fork_safe_lock()  # It is not in `_Warner`, which dask must be able to pickle


def empty_dataset(product: Product) -> xr.Dataset:
    """Return a Dataset that has only a product's coordinates and global attributes."""
    coords = {
        name: xr.Variable(dims, values, attrs, encoding={"_FillValue": None})
        for name, (dims, values, attrs) in product.coordinates.items()
    }
    return xr.Dataset(coords=coords, attrs=global_attributes(product))


class _Warner:
    """Gives the command's warnings, and its refusal of an empty result, as blocks are computed.

    A user may compute only some blocks, so each kind of warning is given by the first block that
    shows it. What only the whole run can show is given once every block has been computed. That
    needs the blocks to share this object, as they do unless they run in several processes.
    """

    def __init__(self, product: Product, block_count: int) -> None:
        self._checks, self._run_label = product.job.checks, product.run.grid.label
        self._time_shape, self._block_count = product.time_shape, block_count
        self._wanted = product.job.wanted_results()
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
            self._totals = self._totals or Totals.empty(self._checks, self._time_shape, {})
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
        self._warn(number, result.totals.warnings_of_part(self._checks, self._wanted, self._where))
        if run_totals := self._add(number, in_time, result.totals):
            run_totals.refuse_empty(self._run_label, self._wanted)
            self._warn(
                "run", run_totals.warnings_of_run(self._checks, len(self._time_shape), self._wanted)
            )
        return result

    def means(self, chunk: _Chunk, start: Totals, totals: Totals) -> dict[str, Array]:
        """Return a chunk of the means, after comparing their area with that at the `start`."""
        self._warn(chunk, totals.warnings_of_coverage(start, len(self._time_shape), self._where))
        return totals.means()


def _run_task(
    function: Any, data: list[list[Any]], slots: list[tuple[int, int]], *computed: Any
) -> Any:
    """Run a task of `schedule` whose data had dask arrays or the keys of shelves in some `slots`.

    `computed` holds the values of those, and then any baseline.
    """
    data = [list(parts) for parts in data]
    for (variable, part), value in zip(slots, computed, strict=False):
        data[variable][part] = value
    return function(data, *computed[len(slots) :])


def _pick_array(name: str, result: BlockResult) -> Array:
    return result.arrays[name]


def _new_shelf(order: ShelfOrder, storeroom: Storeroom, *_made_earlier: Any) -> Shelf:
    return storeroom.new_shelf(order)


def _kept_shelf(shelf: Shelf, process: int, storeroom: Storeroom) -> Shelf:
    """Return a shelf that outlasts a computation. In a forked child, its locks might be held."""
    return shelf if os.getpid() == process else storeroom.new_shelf(shelf.order)


class _Key(NamedTuple):
    """The name of a task of the shared layer. Dask is given it as a plain tuple."""

    layer: str
    number: int


class _SharedLayer:
    """The tasks that all of a Dataset's variables share."""

    def __init__(self) -> None:
        self.name = f"pyeos-block-{uuid.uuid4().hex}"
        self.tasks: dict[Any, Any] = {}
        self.inputs: list[Any] = []  # The dask arrays that the tasks read, if the run is lazy too
        # Each computation has a storeroom of its own, so that no scratch file outlasts it.
        self.storeroom = self.add(Storeroom(current_budget().shelf_bytes).fresh)
        self._kept_bytes = 0

    def add(self, function: Callable[..., Any], *arguments: Any) -> _Key:
        """Add a task, and return its key. Its arguments are keys, None, or first a block's data."""
        if arguments and isinstance(arguments[0], list):
            data, slots, keys = self._without_lazy_parts(arguments[0])
            function, arguments = partial(_run_task, function, data, slots), (*keys, *arguments[1:])
        key = _Key(self.name, len(self.tasks))
        self.tasks[tuple(key)] = function, *(x and tuple(x) for x in arguments)
        return key

    def _without_lazy_parts(
        self, data: list[list[Any]]
    ) -> tuple[list[list[Any]], list[tuple[int, int]], list[Any]]:
        """Return a block's data without what dask computes, and the slots and keys of that."""
        slots, keys = [], []
        for variable, parts in enumerate(data):
            for part, value in enumerate(parts):
                if is_dask_collection(value):
                    self.inputs.append(array := value.rechunk(-1))
                    keys.append((array.name, *[0] * array.ndim))
                elif isinstance(value, _Key):
                    keys.append(value)
                else:
                    continue
                slots.append((variable, part))
                parts[part] = None
        return data, slots, keys

    def add_shelf(self, order: ShelfOrder, *made_earlier: _Key) -> _Key:
        """Add a task that gives a shelf, which dask then drops once its blocks are computed."""
        if order.is_short_lived or self._kept_bytes + order.size > tuning.KEPT_SHELF_BYTES:
            return self.add(partial(_new_shelf, order), self.storeroom, *made_earlier)
        self._kept_bytes += order.size
        kept = Storeroom(room=order.size).new_shelf(order)
        return self.add(partial(_kept_shelf, kept, os.getpid()), self.storeroom)


def _chunk_tasks(
    product: Product, blocking: Blocking, shared: _SharedLayer
) -> dict[str, dict[_Chunk, Any]]:
    """Fill the shared layer, and return the task that gives each chunk of each variable."""
    grid, mean_names = product.run.grid, list(product.mean_dims)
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
    schedule = Schedule(product, product.job, blocking)
    block_tasks = schedule.for_dask(shared.add, shared.add_shelf, shared.storeroom)
    for number, (index, task) in enumerate(block_tasks):
        in_time = block_slices(grid.times, index, grid)
        result_key = shared.add(partial(warner.pass_block, number, in_time), shared.add(*task))
        for name, dims in product.dims.items():
            tasks[name][chunk_of(index, dims)] = partial(_pick_array, name), tuple(result_key)
        if mean_names:
            parts = block_totals.setdefault(chunk_of(index, product.dims_kept_by_means), [])
            parts.append(shared.add(attrgetter("totals"), result_key))

    totals = {chunk: shared.add(added, *parts) for chunk, parts in block_totals.items()}
    for chunk, totals_key in totals.items():
        first_chunk = (0,) * len(grid.times) + chunk[len(grid.times) :]  # A mean's times come first
        means_key = shared.add(partial(warner.means, chunk), totals[first_chunk], totals_key)
        for name in mean_names:
            of_other_dims = (0,) * (len(product.mean_dims[name]) - len(chunk))
            tasks[name][chunk + of_other_dims] = itemgetter(name), tuple(means_key)
    return tasks


def as_dataset(product: Product) -> xr.Dataset:
    """Return a product as a Dataset of dask arrays."""
    shared, blocking = _SharedLayer(), product.blocking(tuning.LAZY_BLOCK_CELLS)
    chunk_tasks = _chunk_tasks(product, blocking, shared)
    shared_graph = HighLevelGraph.from_collections(shared.name, shared.tasks, shared.inputs)

    def chunk_lengths(dim: str) -> tuple[int, ...]:
        if dim in product.run.grid.across:
            return tuple(span.stop - span.start for span in blocking.cuts[dim])
        return (product.sizes[dim],)

    variables, attrs = {}, product.job.attributes()
    for name, tasks in chunk_tasks.items():
        is_mean = name not in product.dims
        dims = product.mean_dims[name] if is_mean else product.dims[name]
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
