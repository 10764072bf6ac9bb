"""Runs a job over the blocks of a run: on this machine, or on the user's dask scheduler."""

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from contextvars import copy_context
from functools import partial
from itertools import chain, islice, product
from math import prod
from typing import Any, TypeVar

import numpy as np

from .._core import tuning, uninterrupted
from .._core.arrays.heap import reuse_freed_memory
from .._core.threads import get_num_threads, serial
from .._files.stored import Stored
from .._files.window import Index, samples
from .block import Block, BlockPlan, StaticCache
from .evidence import variables, with_variables
from .grid import Grid
from .processes import PROCESSES, sent_once

Result = TypeVar("Result")
# A frozen dataclass, whose variables are what is read. It takes a block, and any shared values.
BlockFunction = Callable[..., Result]
Cuts = Mapping[str, Sequence[slice]]
Task = tuple[Callable[..., Any], list[list[Any]]]  # A function, and its one argument
_Results = Generator[tuple[Index, Any], None, None]

_BETWEEN_INTERRUPTS = 0.5  # How often Ctrl-C is looked for while a cluster works [s]


def _work(
    job: BlockFunction[Result], plan: BlockPlan, data: Sequence[Sequence[Any]], *shared: Any
) -> Result:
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
    grid: Grid,
    job: BlockFunction[Any],
    cuts: Cuts,
    by_time: bool = False,
    cache: StaticCache | None = None,
) -> Iterator[tuple[Index, Task]]:
    """Yield each block's index, and the task that reads it and runs the job."""
    inputs, light = variables(job), with_variables(job, Stored.without_data)
    if cache is None and any(len(cuts[dim]) > 1 for dim in grid.times):
        cache = StaticCache()
    for index in indices(grid, cuts, by_time):
        plan, data = BlockPlan.of(grid, index, inputs, cache)
        yield index, (partial(_work, light, plan), data)


def _in_turn(functions: Sequence[Callable[..., Result]], data: Sequence[Any]) -> Result | None:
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


def _client() -> Any:
    # Another thread may be half way through importing distributed, and then no client exists yet.
    default_client = getattr(sys.modules.get("distributed"), "default_client", None)
    try:
        return default_client() if default_client else None
    except ValueError:
        return None


def _dask_setting(key: str) -> Any:
    get = getattr(sys.modules.get("dask.config"), "get", None)
    return get(key, None) if get else None


def stream(
    grid: Grid,
    job: BlockFunction[Result],
    cuts: Cuts,
    *shared: Any,
    by_time: bool = False,
    cache: StaticCache | None = None,
    sums: bool = False,
    has_large_results: bool = False,
) -> Generator[tuple[Index, Result], None, None]:
    """Yield each block's result, in an order that no scheduler changes.

    Only a few blocks are under way at a time, so memory does not grow with the data. A job that
    `sums` is given its result for the block before, and one result is yielded for every few blocks.
    """
    planned, count = tasks(grid, job, cuts, by_time, cache), prod(map(len, cuts.values()))
    if sums:
        planned, count = chained(planned), -(-count // tuning.SUMMED_BLOCKS)
    lazy = any(hasattr(e.data, "dask") for v in variables(job) for e in v.pieces.values())
    client, workers = _client(), _dask_setting("num_workers") or get_num_threads()
    with ExitStack() as stack:
        if client or lazy or _dask_setting("scheduler"):
            results = _with_dask(_given(planned, shared), client, workers)
        elif min(workers, count) == 1:
            results = ((at, f(data)) for at, (f, data) in _given(planned, shared))
        elif (pool := PROCESSES.get()) and _is_long(grid, cuts) and not has_large_results:
            shared = tuple(stack.enter_context(sent_once(x)) for x in shared)
            results = _in_order(_given(planned, shared), pool.submit, workers)
        else:
            threads = stack.enter_context(ThreadPoolExecutor(workers, "pyeos"))
            submit = partial(_submit_in_context, threads)
            results = _in_order(_given(planned, shared), submit, workers)
        yield from stack.enter_context(closing(results))


def _is_long(grid: Grid, cuts: Cuts) -> bool:
    """Return whether a pass is long enough to repay the start of processes."""
    cells = prod(spans[-1].stop - spans[0].start for spans in cuts.values())
    is_compressed = prod(grid.chunks.values()) > 1
    return cells >= (tuning.PROCESS_CELLS_COMPRESSED if is_compressed else tuning.PROCESS_CELLS)


def _given(
    planned: Iterator[tuple[Index, Task]], shared: tuple[Any, ...]
) -> Iterator[tuple[Index, Task]]:
    return ((at, (partial(_call, function, shared), data)) for at, (function, data) in planned)


def _call(function: Callable[..., Result], shared: tuple[Any, ...], data: Any) -> Result:
    return function(data, *shared)


def _submit_in_context(
    threads: ThreadPoolExecutor, function: Callable[[Any], Any], data: Any
) -> Future[Any]:
    return threads.submit(copy_context().run, function, data)


def _in_order(
    queue: Iterator[tuple[Index, Task]], submit: Callable[..., Future[Any]], workers: int
) -> _Results:
    waiting: deque[tuple[Index, Future[Any]]] = deque()

    def oldest() -> tuple[Index, Any]:
        with uninterrupted():
            return waiting[0][0], waiting.popleft()[1].result()

    try:
        for index, (function, data) in queue:
            with uninterrupted():
                waiting.append((index, submit(function, data)))
            if len(waiting) > workers:
                yield oldest()
        while waiting:
            yield oldest()
    finally:
        with uninterrupted():
            wait([future for _, future in waiting if not future.cancel()])


def _with_dask(queue: Iterator[tuple[Index, Task]], client: Any, threads: int) -> _Results:
    from dask.base import compute
    from dask.delayed import delayed

    with uninterrupted():
        threads = max(sum(client.nthreads().values()), 1) if client else threads
    while batch := list(islice(queue, 2 * threads)):
        graph = [delayed(f, name="pyeos-block", pure=False)(data) for _, (f, data) in batch]
        if client:
            results = _on_cluster(client, graph)
        else:
            with uninterrupted():
                results = compute(*graph, num_workers=threads)
        yield from zip((index for index, _ in batch), results, strict=True)


def _on_cluster(client: Any, graph: list[Any]) -> Any:
    """Return the results. Wait in short steps, so that Ctrl-C can stop the wait."""
    import distributed

    with uninterrupted():
        futures = client.compute(graph)
    while True:
        with uninterrupted():
            try:
                distributed.wait(futures, timeout=_BETWEEN_INTERRUPTS)
            except TimeoutError:
                continue
            return client.gather(futures)
