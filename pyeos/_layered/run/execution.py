"""Shares a product's blocks among workers, hands them to a writer, and adds up their totals."""

from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain
from math import prod
from typing import Any

from ..._blocks.planning import BlockFunction, Blocking
from ..._blocks.pool import Pool, Task, open_pool
from ..._core import Array, tuning
from ..._core.progress import report_progress
from ..._files.series.window import Index
from ..checks.checks import Outcome
from ..plan.global_attributes import global_attributes
from ..plan.jobs import BlockResult
from ..plan.product import Product, block_slices
from ..plan.totals import Totals
from .schedule import Stage, Tasks, stages

# Setting up a footprint's atlas and baseline costs a worker as much as computing this many blocks.
# If workers share each footprint, they all pay that. If each takes whole footprints, only one pays,
# but at the end some are idle while the last footprint is finished.
_TIMES_FOR_EACH_FOOTPRINT = 6

_BlockArrays = Iterator[tuple[Index, dict[str, Array]]]


class Execution:
    """One pass over a product's blocks, and the totals that it has found."""

    def __init__(self, product: Product, blocking: Blocking) -> None:
        self._product, self._blocking = product, blocking
        job, mean_shape = product.job, list(product.mean_sizes.values())
        self.totals = Totals.empty(job.checks, product.time_shape, job.means, mean_shape)

    @contextmanager
    def blocks(self, job: BlockFunction, result_bytes: float) -> Iterator[_BlockArrays]:
        """Give an iterator of each block's index and arrays, as the workers compute them.

        `job` is the product's job, or a wrapper of it, and returns `result_bytes` for each cell.
        When the context ends, no worker is still busy with a block.
        """
        with (
            open_pool(job, self._product.run.grid.cells, result_bytes) as pool,
            closing(results(self._product, job, self._blocking, pool, result_bytes)) as in_order,
        ):
            yield self._adding_totals(in_order)

    def _adding_totals(self, in_order: Iterator[tuple[Index, BlockResult]]) -> _BlockArrays:
        """Add each block's totals, and yield its arrays. At the end, refuse a run with no water."""
        grid = self._product.run.grid
        for done, (index, result) in enumerate(in_order, start=1):
            in_time = block_slices(grid.times, index, grid)
            in_means = block_slices(self._product.mean_sizes, index, grid)
            self.totals.add(result.totals, in_time, in_means)
            report_progress("Computing", done, self._blocking.count)
            yield index, result.arrays
        self.totals.refuse_no_water(grid.label)

    def checks(self) -> list[Outcome]:
        """Return the outcome of each check."""
        return self.totals.outcomes(self._product.job.checks)

    def warnings(self) -> list[str]:
        """Return the warnings that are known only after the pass."""
        checks, time_ndim = self._product.job.checks, len(self._product.time_shape)
        return [text for _, text in self.totals.warnings_of_run(checks, time_ndim)]

    def attributes(self) -> dict[str, Any]:
        """Return the global attributes that are known only after the pass."""
        attrs: dict[str, Any] = {"columns_with_gaps": self.totals.counts["columns_with_gaps"]}
        if outcomes := self.checks():
            attrs["checks"] = "\n".join(outcome.text for outcome in outcomes)
        if warnings := self.warnings():
            earlier_comment = global_attributes(self._product).get("comment", "")
            attrs["comment"] = " ".join([earlier_comment, *warnings]).strip()
        return attrs


def results(
    product: Product, job: BlockFunction, blocking: Blocking, pool: Pool, result_bytes: float
) -> Generator[tuple[Index, BlockResult], None, None]:
    """Yield each block's result. A worker takes a whole footprint, or else one block at a time.

    Neither the order of the results nor their bits depend on that choice.
    """
    all_stages = stages(product, job, blocking)
    if _is_best_by_footprint(product, blocking, result_bytes) and not pool.is_dask:
        for _, stage_results in pool.in_order(enumerate(map(_as_one_task, all_stages))):
            yield from stage_results
    elif product.baseline_job is None:
        # No block waits for a baseline, so the workers need not pause between stages.
        yield from pool.in_order(chain.from_iterable(stage.block_tasks for stage in all_stages))
    else:
        for stage in all_stages:
            yield from stage.run(pool.in_order)


def _is_best_by_footprint(product: Product, blocking: Blocking, result_bytes: float) -> bool:
    """Return whether a task for each footprint saves time, and its results fit in memory."""
    blocks_in_time = prod(len(blocking.cuts[dim]) for dim in product.run.grid.times)
    footprint_count = blocking.count // blocks_in_time
    saved_blocks = _TIMES_FOR_EACH_FOOTPRINT * (footprint_count - 1)
    is_short = blocks_in_time <= min(saved_blocks, tuning.MAX_FOOTPRINT_TASK_BLOCKS)
    footprint_bytes = blocks_in_time * blocking.cells * result_bytes
    return is_short and footprint_bytes <= tuning.MAX_FOOTPRINT_TASK_RESULT_BYTES


def _as_one_task(stage: Stage) -> Task:
    """Return one task that runs a whole stage. Its tasks become lists, which can be pickled."""
    baseline_tasks = None if stage.baseline_tasks is None else list(stage.baseline_tasks)
    return partial(_whole_stage, Stage(baseline_tasks, list(stage.block_tasks))), []


def _whole_stage(stage: Stage, _data: Any) -> list[tuple[Index, BlockResult]]:
    """Run a stage within one worker. The stage's tasks hold their data, so `_data` is empty."""
    return list(stage.run(_run_in_this_worker))


def _run_in_this_worker(tasks: Tasks, *shared: Any) -> Iterator[tuple[Index, Any]]:
    for index, (function, data) in tasks:
        yield index, function(data, *shared)
