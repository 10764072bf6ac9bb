"""The tasks of a product, patch by patch, for a pool of workers or for dask.

In each patch, the records of the baseline come first, if there is one. The sums are exact, so they
may be added in any order, and results have the same bits whoever runs the tasks.

Workers on one machine add their sums to a shelf, where the later blocks find them. Dask may run a
task again, or on another machine, so there each baseline is the result of a task.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import partial, reduce
from itertools import chain, islice
from operator import itemgetter
from typing import Any, TypeVar

from ..._blocks.block import Block
from ..._blocks.cutting import Blocking
from ..._blocks.planning import BlockFunction, JobPlanner, Patch, patches
from ..._blocks.pool import Pause, Task, current_budget, thread_pool
from ..._blocks.shelves import NewShelf, Shelf, ShelfOrder, Storeroom
from ..._core import tuning
from ..._files.series.window import Index
from ..integrals.baseline import Baseline, BaselineJob, TimeSums
from ..plan.product import Product
from ..plan.totals import Totals

_Summable = TypeVar("_Summable", TimeSums, Totals)
# This gives dask a function and its arguments, and returns the key or the future of the result.
AddTask = Callable[..., Any]


class Schedule:
    """The tasks of one pass, in which `job` is the product's job or a wrapper of it."""

    def __init__(self, product: Product, job: BlockFunction, blocking: Blocking) -> None:
        self._product, self._job, self._blocking = product, job, blocking

    def _planners(self, job: BlockFunction, summing_job: BlockFunction | None) -> list[JobPlanner]:
        """Return the planner of any baseline's job, followed by that of the results."""
        planners = [JobPlanner(self._product.run.grid, job, self._blocking)]
        if (baseline_job := self._product.baseline_job) and summing_job:
            blocking = baseline_job.blocking(self._blocking)
            planners.insert(0, JobPlanner(baseline_job.grid, summing_job, blocking))
        return planners

    def on_shelves(
        self, new_shelf: NewShelf, min_footprints: int
    ) -> Iterator[tuple[Index | None, Task] | Pause]:
        """Yield the tasks for workers that share shelves. Those of the baseline have no index."""
        if baseline_job := self._product.baseline_job:
            planners = self._planners(_AgainstShelf(self._job), _SummingOnShelf(baseline_job))
        else:
            planners = self._planners(self._job, summing_job=None)
        for patch in _patches(planners, baseline_job, new_shelf, min_footprints):
            if baseline_job is None:
                yield from planners[-1].tasks(patch)
                continue
            summing, computing = planners
            sums_shelf = new_shelf(_order_for_sums(baseline_job, summing, patch))
            for _, task in summing.tasks(_patch_of_baseline(baseline_job, summing, patch)):
                yield None, (*task, sums_shelf)
            for number, (index, task) in enumerate(computing.tasks(patch)):
                if number < len(patch.footprints):
                    # Since this footprint's last sum, each other footprint has had one task.
                    yield Pause(latest_count=len(patch.footprints) - 1)
                yield index, (*task, sums_shelf)

    def for_dask(
        self, add: AddTask, new_shelf: NewShelf, storeroom: Any
    ) -> Iterator[tuple[Index, Task]]:
        """Yield the task of each block, after adding those that make its shelves and baseline.

        `storeroom` is a `Storeroom`, or the key of one.
        """
        baseline_job = self._product.baseline_job
        planners = self._planners(self._job, baseline_job)
        for patch in _patches(planners, baseline_job, new_shelf, min_footprints=None):
            if baseline_job is None:
                yield from planners[-1].tasks(patch)
                continue
            summed = _patch_of_baseline(baseline_job, planners[0], patch)
            if len(patch.footprints) == 1:
                baselines = [_add_baseline(add, planners[0], summed)]
            else:
                of_patch = partial(_baselines_of, baseline_job, self._blocking, summed.footprints)
                together = add(of_patch, storeroom, summed.shelf, summed.pass_shelf)
                baselines = [add(itemgetter(k), together) for k in range(len(patch.footprints))]
                patch.prerequisites.append(add(_wait_for, *baselines))
            for number, (index, task) in enumerate(planners[-1].tasks(patch)):
                yield index, (*task, baselines[number % len(baselines)])


def _patches(
    planners: list[JobPlanner],
    baseline_job: BaselineJob | None,
    new_shelf: NewShelf,
    min_footprints: int | None,
) -> Iterator[Patch]:
    return patches(
        planners,
        new_shelf,
        min_footprints,
        cached_bytes=tuning.CACHED_BYTES_PER_CELL,
        baseline_bytes=baseline_job.bytes_per_cell if baseline_job else 0,
    )


def _patch_of_baseline(job: BaselineJob, summing: JobPlanner, patch: Patch) -> Patch:
    """Return the patch in which a baseline is summed.

    Another run has its own levels, and needs shelves of its own: what a block caches, such as the
    atlas or the layers, goes by its place alone.
    """
    if job.other_run is None:
        return patch
    levels = {dim: summing.blocking.cuts[dim][0] for dim in [job.grid.vertical] if dim}
    footprints = [{**footprint, **levels} for footprint in patch.footprints]
    shelf = None
    if len(summing.steps) > 1:
        cached_bytes = int(tuning.CACHED_BYTES_PER_CELL * summing.cells(footprints))
        shelf = patch.new_shelf(ShelfOrder(cached_bytes + summing.static_bytes(footprints)))
    return Patch(list(footprints), shelf, patch.pass_shelf, patch.new_shelf)


# ---- Baselines on a shelf


def _order_for_sums(job: BaselineJob, summing: JobPlanner, patch: Patch) -> ShelfOrder:
    return ShelfOrder(job.bytes_per_cell * summing.cells(patch.footprints))


def _place(index: Index, times: Sequence[str]) -> Hashable:
    """Return the key of a footprint on a shelf of sums."""
    return tuple(span.start for dim, span in sorted(index.items()) if dim not in times)


def _place_of(block: Block) -> Hashable:
    return _place(block.plan.index_without_margins, block.plan.grid.times)


def _baseline_from(sums_shelf: Shelf, place: Hashable) -> Baseline:
    """Return a footprint's baseline. The first worker to ask for it turns the sums into means."""
    sums: TimeSums = sums_shelf.get(place)
    with sums_shelf.claim(place):
        if not sums_shelf.has(masks_key := ("masks", place)):
            sums_shelf.keep(masks_key, sums.divide())
    return sums.as_baseline(sums_shelf.get(masks_key))


@dataclass(frozen=True)
class _SummingOnShelf:
    """Adds a block to its footprint's sums."""

    job: BaselineJob

    def __call__(self, block: Block, sums_shelf: Shelf) -> None:
        place = _place_of(block)
        with sums_shelf.claim(place, wait=False) as is_claimed:
            if is_claimed:
                sums_shelf.keep(place, self.job(block, sums_shelf.get(place)))
                return
        sums = self.job(block)  # Another worker is adding to the total, and this need not wait.
        with sums_shelf.claim(place):
            if total := sums_shelf.get(place):  # There is none if that worker has failed.
                total.add(sums)


@dataclass(frozen=True)
class _AgainstShelf:
    """Runs a job on a block, with its footprint's baseline."""

    job: BlockFunction

    def __call__(self, block: Block, sums_shelf: Shelf) -> Any:
        return self.job(block, _baseline_from(sums_shelf, _place_of(block)))


# ---- Baselines under dask


def _add_baseline(add: AddTask, summing: JobPlanner, patch: Patch) -> Any:
    """Add the tasks that give the baseline of a patch with one footprint, and return the last."""
    tasks, parts = (task for _, task in summing.tasks(patch)), []
    while group := list(islice(tasks, tuning.BLOCKS_PER_PARTIAL_SUM)):
        functions, data = zip(*group, strict=True)
        parts.append(add(partial(_run_in_turn, functions), list(chain(*data))))
    *earlier_parts, last_part = parts
    total = [reduce(partial(add, added), earlier_parts)] if earlier_parts else []
    return add(_mean_state, *total, last_part)


def _wait_for(*_results: Any) -> None:
    """Do nothing, as a task that dask runs only after some others."""


def _run_in_turn(functions: Sequence[Callable[..., Any]], data: Sequence[Any]) -> Any:
    """Call each function on its equal share of the data, and on the result of the call before."""
    result, share = None, len(data) // len(functions)
    for k, function in enumerate(functions):
        result = function(data[k * share : (k + 1) * share], result)
    return result


def added(first: _Summable, *others: _Summable) -> _Summable:
    """Return a sum without changing its terms, which dask may use again."""
    total = deepcopy(first)
    for other in others:
        total.add(other)
    return total


def _mean_state(*parts: TimeSums) -> Baseline:
    total = added(*parts)
    return total.as_baseline(total.divide())


def _baselines_of(
    job: BaselineJob,
    blocking: Blocking,
    footprints: list[Index],
    storeroom: Storeroom,
    shelf: Shelf,
    pass_shelf: Shelf | None,
) -> list[Baseline]:
    """Return the baselines of footprints that share chunks, as one task with threads of its own.

    As separate tasks, dask would sum one footprint at a time, and keep every record inflated.
    """
    summing = JobPlanner(job.grid, _SummingOnShelf(job), job.blocking(blocking))
    patch = Patch(footprints, shelf, pass_shelf, storeroom.new_shelf)
    sums_shelf = storeroom.new_shelf(_order_for_sums(job, summing, patch))
    with thread_pool(current_budget().workers.amount, storeroom) as pool:
        for _ in pool.in_order((x, (*task, sums_shelf)) for x, task in summing.tasks(patch)):
            pass
    return [_baseline_from(sums_shelf, _place(x, job.grid.times)) for x in footprints]
