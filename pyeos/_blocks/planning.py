"""Cuts a run into blocks that fit a worker's memory, and makes the task for each."""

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
from .._files.series.window import Index, WindowPlanner, samples
from .._files.variables.stored import Stored
from .block import Block, BlockPlan
from .cache import StaticCache
from .grid import Grid
from .parts import variables, with_variables
from .pool import Task, stop_if_asked

# A frozen dataclass, whose variables are what is read. It takes a block, and any shared values.
BlockFunction = Callable[..., Any]
Cuts = Mapping[str, Sequence[slice]]


@dataclass(frozen=True)
class Blocking:
    """How one pass over a run is cut, and the cache that its blocks share."""

    cuts: Cuts
    cache: StaticCache | None
    shortfall: float  # The memory that a worker lacks to decompress each chunk once [bytes]
    repeats: Mapping[Stored, int]  # How often each large variable's chunks are decompressed

    @property
    def count(self) -> int:
        """The number of blocks."""
        return prod(map(len, self.cuts.values()))

    @property
    def shape(self) -> dict[str, int]:
        """The sizes of the largest block."""
        return _shape(self.cuts)

    @property
    def cells(self) -> int:
        """The number of its cells."""
        return prod(self.shape.values())


def _shape(cuts: Cuts) -> dict[str, int]:
    return {dim: spans[0].stop for dim, spans in cuts.items()}


def worker_gigabytes() -> float:
    """Return the memory that each worker may use."""
    text = os.environ.get("PYEOS_WORKER_GB", "").strip()
    try:
        gigabytes = float(text or tuning.WORKER_GB)
    except ValueError:
        gigabytes = np.nan
    if not tuning.WORKER_GB <= gigabytes < np.inf:
        raise InputError(
            f"PYEOS_WORKER_GB is {text!r}; give each worker's memory as a number of gigabytes, "
            f"of at least {tuning.WORKER_GB}"
        )
    return gigabytes


def memory_for_blocks(with_xarray: bool = False) -> int:
    """Return the bytes that a worker has for a block, its results, its baseline and its cache."""
    return (
        int(min(worker_gigabytes(), 1e6) * 1e9)
        - tuning.OWN_BYTES
        - with_xarray * tuning.XARRAY_BYTES
    )


def _chunk_shapes(grid: Grid, inputs: Sequence[Stored]) -> dict[Stored, list[dict[str, int]]]:
    """Return those of the variables that have a value in each cell, and so take the time."""
    long = {dim for dim, size in grid.sizes.items() if size > 1}
    found = {x: x.chunk_shapes for x in inputs if x.sizes.keys() >= long}
    ones = dict.fromkeys(grid.sizes, 1)
    return {x: [ones | shape for shape in shapes] for x, shapes in found.items() if shapes}


def _bytes_to_arrange(grid: Grid, large: Sequence[Stored], chunk: Mapping[str, int]) -> float:
    """Return the further memory, for each cell, in which a block of whole chunks becomes columns.

    One variable at a time is copied, unless it lies in one file with its levels first, top down.
    """
    outer = takewhile(lambda dim: dim != grid.vertical, grid.sizes) if grid.vertical else grid.times
    is_tiled = any(len(a.edges) > 2 for x in large for a in x.axes if a.dim in grid.map_dims)
    may_join = is_tiled or any(chunk[dim] > 1 for dim in outer)
    kinds = {x: {(y.dtype, y.coding) for y in x.pieces_in_use.values()} for x in large}
    is_swapped = any(not dtype.isnative for dtype, _ in chain(*kinds.values()))
    if not (may_join or grid.bottom_first or is_swapped):
        return 0
    sizes = {x: x.bytes_per_cell(grid.sizes) for x in large}
    # Files that are stored in different ways are decoded one by one, and joined as float64.
    if unlike := [size for x, size in sizes.items() if may_join and len(kinds[x]) > 1]:
        return sum(8 - size for size in unlike) + max(unlike) + tuning.DECODING_BYTES
    return max(sizes.values(), default=0)


def cut_to_fit(
    grid: Grid,
    job: BlockFunction,
    usual: int,
    memory: int,
    *,
    whole_columns: bool = True,
    earlier: BlockFunction | None = None,
    held: float = 0,
    costly: float = 0,
    cheap: float = 0,
) -> Blocking:
    """Return blocks of about `usual` cells, or of whole compressed chunks, within `memory` bytes.

    For each cell the job has `held` bytes besides what it reads, and would cache `costly` and
    `cheap` bytes more. It gives up the cheap ones so that chunks are decompressed less often, and
    the costly ones too if that saves more time than it takes. An `earlier` job has the same cuts.
    """
    inputs = variables(job)
    fixed = sum(x.bytes_per_cell(grid.sizes) for x in inputs if not grid.has_time(x.sizes))
    shapes = _chunk_shapes(grid, variables(job, earlier))
    chunk = {d: max((x[d] for x in chain(*shapes.values())), default=1) for d in grid.sizes}
    needed = held + sum(x.bytes_per_cell(grid.sizes) for x in inputs)
    needed += _bytes_to_arrange(grid, [x for x in inputs if x in shapes and not x.test], chunk)

    def repeats(cuts: Cuts) -> dict[Stored, int]:
        return {x: max(grid.repeats(y, _shape(cuts)) for y in own) for x, own in shapes.items()}

    uncut = prod(_shape(grid.cuts(chunk, 1, grid.cells, whole_columns)).values())
    if shortfall := max(uncut * (needed + costly) - memory, 0):
        memory = int(memory * tuning.SHARE_BESIDE_LARGE_CHUNKS)
    usual = min(usual, int(memory / (needed + costly + cheap)))
    cuts, larger = (
        grid.cuts(chunk, usual, min(int(memory / size), tuning.LARGEST_BLOCK_CELLS), whole_columns)
        for size in (needed + costly, needed)
    )
    times = prod(len(cuts[dim]) for dim in grid.times)
    saved = max(repeats(cuts).values(), default=1) - max(repeats(larger).values(), default=1)
    if saved > tuning.ATLAS_REPEATS * times / (times + 1):
        cuts = larger
    cells = prod(_shape(cuts).values())
    room = max(memory - cells * (needed - fixed), cells * fixed)
    cache = StaticCache(int(room)) if times > 1 or costly else None
    return Blocking(cuts, cache, shortfall, repeats(cuts))


def fixed_fields_fit_cache(grid: Grid, job: BlockFunction) -> bool:
    """Return whether the cache has room for the whole of each variable that lacks time."""
    fixed = (x.sizes for x in variables(job) if not grid.has_time(x.sizes))
    maps = sum(grid.levels if grid.vertical in x and len(x) > 1 else 1 for x in fixed)
    columns = grid.columns // prod(grid.sizes[dim] for dim in grid.times)
    return 8 * maps * columns < tuning.STATIC_CACHE_BYTES


def _work(job: BlockFunction, plan: BlockPlan, data: Sequence[Sequence[Any]], *shared: Any) -> Any:
    stop_if_asked()
    reuse_freed_memory()
    with serial(), np.errstate(all="ignore"):  # Land may hold anything, and NaN is handled
        return job(plan.read(data), *shared)


def indices(grid: Grid, cuts: Cuts, by_time: bool) -> Iterator[Index]:
    """Yield each block's index.

    Time runs fastest, so that what is fixed in time is worked out once. With `by_time` it runs
    slowest, so that a time's files are opened once.
    """
    dims = sorted(cuts, key=lambda dim: (dim in grid.times) != by_time)
    for spans in product(*(cuts[dim] for dim in dims)):
        index = dict(zip(dims, spans, strict=True))
        yield {dim: index[dim] for dim in cuts}


def footprints(grid: Grid, cuts: Cuts) -> Iterator[Cuts]:
    """Yield the cuts of each footprint: one block of space, at all times."""
    space = [dim for dim in cuts if dim not in grid.times]
    for spans in product(*(cuts[dim] for dim in space)):
        yield {**cuts, **{dim: [span] for dim, span in zip(space, spans, strict=True)}}


def tasks(
    grid: Grid, job: BlockFunction, cuts: Cuts, blocking: Blocking, by_time: bool = False
) -> Iterator[tuple[Index, Task]]:
    """Yield the index of each block of some cuts, and the task that reads it and runs the job."""
    inputs, light = variables(job), with_variables(job, Stored.without_data)
    is_cramped = max(blocking.repeats.values(), default=1) > 1
    planner = WindowPlanner()
    for index in indices(grid, cuts, by_time):
        plan, data = BlockPlan.of(grid, index, inputs, blocking.cache, is_cramped, planner)
        yield index, (partial(_work, light, plan), data)


def _in_turn(functions: Sequence[Callable[..., Any]], data: Sequence[Any]) -> Any:
    result, step = None, len(data) // len(functions)
    for k, function in enumerate(functions):
        result = function(data[k * step : (k + 1) * step], result)
    return result


def chained(planned: Iterator[tuple[Index, Task]]) -> Iterator[tuple[Index, Task]]:
    """Yield one task for every few of a job that sums. It hands each result to the next."""
    while group := list(islice(planned, tuning.SUMMED_BLOCKS)):
        functions, data = zip(*(task for _, task in group), strict=True)
        yield group[0][0], (partial(_in_turn, functions), list(chain(*data)))


def sample_blocks(grid: Grid, *parts: Any) -> Iterator[Block]:
    """Yield a few small blocks of whole columns from across the grid, read here and now."""
    for index in samples(grid.sizes, grid.vertical):
        plan, data = BlockPlan.of(grid, index, variables(*parts))
        yield plan.read(data)
