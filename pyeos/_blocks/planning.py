"""Cuts a run into blocks that fit a worker's memory, and makes the task for each block.

The problem
-----------
Choose one shape for all the blocks of a pass. A block, the job's results and the cache must fit a
worker's memory together. But a compressed chunk can only be decompressed whole, so a block that is
smaller than a chunk repeats that work; and the cache, which spares later times the work that does
not depend on time, takes memory that would let a block hold whole chunks.

The method, in `cut_to_fit`
---------------------------
1. Count the bytes that a block needs for each cell: the variables as they are read, a copy of one
   while it is arranged into columns, and the job's results.
2. Take the longest chunk along each dimension, among the variables that fill the grid. If the
   smallest block of such chunks does not fit beside the costly part of the cache, note the
   shortfall, for a warning, and set some memory aside for the reader of those chunks.
3. Lower the target size until a block fits beside the whole cache.
4. Cut the grid with `Grid.cuts`, which exceeds the target only to hold whole chunks. Do so twice:
   once leaving room for the costly part of the cache, and once leaving none.
5. Take the second cuts only if the decompression that they save would take longer than making the
   costly values again at each time.
6. Give the cache whatever memory the block leaves.
"""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice, product, takewhile
from math import prod
from typing import Any

import numpy as np

from .._core import InputError, tuning
from .._core.arrays.heap import reuse_freed_memory
from .._core.threads import serial
from .._files.series.window import Index, WindowPlanner, sample_indices
from .._files.variables.stored import Stored
from .block import Block, BlockPlan
from .cache import StaticCache
from .grid import Grid
from .parts import variables, with_variables
from .pool import Task, stop_if_asked

# A job is a frozen dataclass, whose variables are what is read. It is called with a block, and then
# any values that all blocks share.
BlockFunction = Callable[..., Any]
Cuts = Mapping[str, Sequence[slice]]

_FLOAT64_BYTES = 8
_MAX_WORKER_GB = 1e6  # A larger setting counts as this, so that its bytes cannot overflow a float


@dataclass(frozen=True)
class Blocking:
    """How one pass over a run is cut, and the cache that its blocks share."""

    cuts: Cuts
    cache: StaticCache | None
    shortfall_bytes: float  # The memory that a worker lacks to decompress each chunk once
    decompressions: Mapping[
        Stored, int
    ]  # How often each full-size variable's chunks are decompressed

    @property
    def count(self) -> int:
        """The number of blocks."""
        return prod(map(len, self.cuts.values()))

    @property
    def shape(self) -> dict[str, int]:
        """The sizes of the largest block."""
        return _block_shape(self.cuts)

    @property
    def cells(self) -> int:
        """The number of cells in the largest block."""
        return prod(self.shape.values())


def _block_shape(cuts: Cuts) -> dict[str, int]:
    """Return the sizes of the first block, which starts at 0 and is as large as any."""
    return {dim: spans[0].stop for dim, spans in cuts.items()}


def worker_gigabytes() -> float:
    """Return the memory that each worker may use [GB]."""
    text = os.environ.get("PYEOS_WORKER_GB", "").strip()
    try:
        gigabytes = float(text or tuning.DEFAULT_WORKER_GB)
    except ValueError:
        gigabytes = np.nan  # NaN fails the comparison below
    if not tuning.DEFAULT_WORKER_GB <= gigabytes < np.inf:
        raise InputError(
            f"PYEOS_WORKER_GB is {text!r}; give each worker's memory as a number of gigabytes, "
            f"of at least {tuning.DEFAULT_WORKER_GB}"
        )
    return gigabytes


def memory_for_blocks(with_xarray: bool = False) -> int:
    """Return the bytes that a worker has for a block, its results, its baseline and its cache."""
    worker_bytes = int(min(worker_gigabytes(), _MAX_WORKER_GB) * 1e9)
    return (
        worker_bytes
        - tuning.WORKER_OVERHEAD_BYTES
        - (tuning.XARRAY_OVERHEAD_BYTES if with_xarray else 0)
    )


def _chunk_shapes(grid: Grid, inputs: Sequence[Stored]) -> dict[Stored, list[dict[str, int]]]:
    """Return the shapes of the chunks of each full-size variable, which has a value in every cell.

    Smaller variables are left out, because they take little of the time that reading does.
    """
    long_dims = {dim for dim, size in grid.sizes.items() if size > 1}
    full_size = {x: x.chunk_shapes for x in inputs if x.sizes.keys() >= long_dims}
    one_cell = dict.fromkeys(grid.sizes, 1)
    return {x: [one_cell | shape for shape in shapes] for x, shapes in full_size.items() if shapes}


def _bytes_to_arrange(grid: Grid, full_size: Sequence[Stored], chunk: Mapping[str, int]) -> float:
    """Return the further memory, for each cell, in which a block of whole chunks becomes columns.

    One variable at a time is copied. No copy is needed if a block lies in one file, in native byte
    order, with its levels first and from the top down.
    """
    outer_dims = (
        takewhile(lambda dim: dim != grid.vertical, grid.sizes) if grid.vertical else grid.times
    )
    map_axes = (axis for x in full_size for axis in x.axes if axis.dim in grid.map_dims)
    is_tiled = any(len(axis.edges) > 2 for axis in map_axes)  # A single file has two edges
    may_join = is_tiled or any(chunk[dim] > 1 for dim in outer_dims)
    storages = {
        x: {(entry.dtype, entry.coding) for entry in x.pieces_in_use.values()} for x in full_size
    }
    is_byte_swapped = any(not dtype.isnative for dtype, _ in chain(*storages.values()))
    if not (may_join or grid.bottom_first or is_byte_swapped):
        return 0
    cell_bytes = {x: x.bytes_per_cell(grid.sizes) for x in full_size}
    # Files that are stored in different ways are decoded one by one, and joined as float64.
    if mixed := [size for x, size in cell_bytes.items() if may_join and len(storages[x]) > 1]:
        widening = sum(_FLOAT64_BYTES - size for size in mixed)
        return widening + max(mixed) + tuning.DECODING_BYTES_PER_CELL
    return max(cell_bytes.values(), default=0)


def cut_to_fit(
    grid: Grid,
    job: BlockFunction,
    usual_cells: int,
    memory: int,
    *,
    whole_columns: bool = True,
    baseline_job: BlockFunction | None = None,
    working_bytes: float = 0,
    atlas_bytes: float = 0,
    layer_bytes: float = 0,
) -> Blocking:
    """Return the blocks for a job, by the method at the top of this module.

    Parameters
    ----------
    usual_cells
        The number of cells to aim for in a block.
    memory
        What a worker has for a block, its results and its cache [bytes].
    whole_columns
        Whether each block must hold every level.
    baseline_job
        A job that runs first on the same cuts, such as a baseline's. Its chunks count too.
    working_bytes
        What the job holds besides the variables that it reads [bytes for each cell].
    atlas_bytes
        What the job would cache that is slow to make, such as the atlas [bytes for each cell].
    layer_bytes
        What the job would cache that is quick to make, such as the layers [bytes for each cell].
    """
    inputs = variables(job)
    chunk_shapes = _chunk_shapes(grid, variables(job, baseline_job))
    longest_chunk = {
        dim: max((shape[dim] for shape in chain(*chunk_shapes.values())), default=1)
        for dim in grid.sizes
    }

    def decompressions(cuts: Cuts) -> dict[Stored, int]:
        return {
            x: max(grid.decompressions(chunk, _block_shape(cuts)) for chunk in chunks)
            for x, chunks in chunk_shapes.items()
        }

    def most_decompressions(cuts: Cuts) -> int:
        return max(decompressions(cuts).values(), default=1)

    # 1. Count the bytes for each cell.
    cell_bytes = working_bytes + sum(x.bytes_per_cell(grid.sizes) for x in inputs)
    arranged = [x for x in inputs if x in chunk_shapes and not x.flag_test]
    cell_bytes += _bytes_to_arrange(grid, arranged, longest_chunk)

    # 2. See whether whole chunks fit.
    of_whole_chunks = grid.cuts(
        longest_chunk, target_cells=1, max_cells=grid.cells, whole_columns=whole_columns
    )
    fewest_cells = prod(_block_shape(of_whole_chunks).values())
    if shortfall_bytes := max(fewest_cells * (cell_bytes + atlas_bytes) - memory, 0):
        memory = int(memory * tuning.BLOCK_SHARE_BESIDE_LARGE_CHUNKS)

    # 3. Lower the target.
    target_cells = min(usual_cells, int(memory / (cell_bytes + atlas_bytes + layer_bytes)))

    # 4. Cut with and without room for the costly values.
    def cuts_within_memory(bytes_per_cell: float) -> Cuts:
        max_cells = min(int(memory / bytes_per_cell), tuning.MAX_BLOCK_CELLS)
        return grid.cuts(longest_chunk, target_cells, max_cells, whole_columns)

    with_cache = cuts_within_memory(cell_bytes + atlas_bytes)
    without_cache = cuts_within_memory(cell_bytes)

    # 5. Weigh the two in decompressions. The cache is worth more, the more blocks can reuse it.
    blocks_in_time = prod(len(with_cache[dim]) for dim in grid.times)
    worth_of_cache = tuning.ATLAS_COST_IN_DECOMPRESSIONS * blocks_in_time / (blocks_in_time + 1)
    saved = most_decompressions(with_cache) - most_decompressions(without_cache)
    cuts = without_cache if saved > worth_of_cache else with_cache

    # 6. The variables without time live in the cache, so their bytes are part of its room.
    cells = prod(_block_shape(cuts).values())
    static_bytes = sum(x.bytes_per_cell(grid.sizes) for x in inputs if not grid.has_time(x.sizes))
    room = max(memory - cells * (cell_bytes - static_bytes), cells * static_bytes)
    cache = StaticCache(int(room)) if blocks_in_time > 1 or atlas_bytes else None
    return Blocking(cuts, cache, shortfall_bytes, decompressions=decompressions(cuts))


def fixed_fields_fit_cache(grid: Grid, job: BlockFunction) -> bool:
    """Return whether the cache has room for the whole of each variable that lacks time."""
    static_sizes = (x.sizes for x in variables(job) if not grid.has_time(x.sizes))
    # A variable of both depth and place counts as a map for each level, and any other as one map.
    map_count = sum(
        grid.levels if grid.vertical in sizes and len(sizes) > 1 else 1 for sizes in static_sizes
    )
    columns_in_map = grid.columns // prod(grid.sizes[dim] for dim in grid.times)
    return _FLOAT64_BYTES * map_count * columns_in_map < tuning.STATIC_CACHE_BYTES


def _read_and_run(
    job: BlockFunction, plan: BlockPlan, data: Sequence[Sequence[Any]], *shared: Any
) -> Any:
    stop_if_asked()
    reuse_freed_memory()
    with serial(), np.errstate(all="ignore"):  # Land may hold anything, and NaN is handled
        return job(plan.read(data), *shared)


def indices(grid: Grid, cuts: Cuts, by_time: bool) -> Iterator[Index]:
    """Yield each block's index.

    Time runs fastest, so that what is fixed in time is worked out once. With `by_time`, time runs
    slowest, so that the files of each time are opened once.
    """
    slowest_first = sorted(cuts, key=lambda dim: (dim in grid.times) != by_time)
    for spans in product(*(cuts[dim] for dim in slowest_first)):
        index = dict(zip(slowest_first, spans, strict=True))
        yield {dim: index[dim] for dim in cuts}


def footprints(grid: Grid, cuts: Cuts) -> Iterator[Cuts]:
    """Yield the cuts of each footprint: one block of space, at all times."""
    space_dims = [dim for dim in cuts if dim not in grid.times]
    for spans in product(*(cuts[dim] for dim in space_dims)):
        yield {**cuts, **{dim: [span] for dim, span in zip(space_dims, spans, strict=True)}}


def tasks(
    grid: Grid, job: BlockFunction, cuts: Cuts, blocking: Blocking, by_time: bool = False
) -> Iterator[tuple[Index, Task]]:
    """Yield the index of each block of some cuts, and the task that reads it and runs the job."""
    inputs = variables(job)
    job_to_send = with_variables(job, Stored.without_data)  # Each task has its own block's data
    is_cramped = max(blocking.decompressions.values(), default=1) > 1
    planner = WindowPlanner()
    for index in indices(grid, cuts, by_time):
        plan, data = BlockPlan.of(grid, index, inputs, blocking.cache, is_cramped, planner)
        yield index, (partial(_read_and_run, job_to_send, plan), data)


def _run_in_turn(functions: Sequence[Callable[..., Any]], data: Sequence[Any]) -> Any:
    """Call each function on its equal share of the data, and on the result of the call before."""
    result, share = None, len(data) // len(functions)
    for k, function in enumerate(functions):
        result = function(data[k * share : (k + 1) * share], result)
    return result


def summed_in_groups(planned: Iterator[tuple[Index, Task]]) -> Iterator[tuple[Index, Task]]:
    """Join every few tasks of a job that sums, so that a worker sends back only their total.

    Each joined task comes with the index of its first block.
    """
    while group := list(islice(planned, tuning.BLOCKS_PER_PARTIAL_SUM)):
        first_index, _ = group[0]
        functions, data = zip(*(task for _, task in group), strict=True)
        yield first_index, (partial(_run_in_turn, functions), list(chain(*data)))


def sample_blocks(grid: Grid, *parts: Any) -> Iterator[Block]:
    """Yield a few small blocks of whole columns from across the grid, read in this thread."""
    for index in sample_indices(grid.sizes, grid.vertical):
        plan, data = BlockPlan.of(grid, index, variables(*parts))
        yield plan.read(data)
