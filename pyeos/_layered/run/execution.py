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
from ..plan.jobs import Result
from ..plan.product import Product, region_in
from ..plan.totals import Totals
from .schedule import Stage, Tasks, stages

# A worker that joins a footprint spends as long on its atlas and baseline as on this many times.
# Sharing by footprint instead leaves a worker idle, at the end, for part of one.
_TIMES_FOR_EACH_FOOTPRINT = 6

_Blocks = Iterator[tuple[Index, dict[str, Array]]]


class Execution:
    """One pass over a product."""

    def __init__(self, product: Product, blocking: Blocking) -> None:
        self._product, self._blocking, job = product, blocking, product.job
        mean_shape = list(product.mean_sizes.values())
        self.totals = Totals.empty(job.checks, product.time_shape, job.means, mean_shape)

    @contextmanager
    def blocks(self, job: BlockFunction, result_bytes: float) -> Iterator[_Blocks]:
        """Yield the blocks of a job that returns `result_bytes` for each cell, as they come.

        When the context ends, no worker is busy with them.
        """
        with (
            open_pool(job, self._product.run.grid.cells, result_bytes) as pool,
            closing(results(self._product, job, self._blocking, pool, result_bytes)) as found,
        ):
            yield self._summed(found)

    def _summed(self, found: Iterator[tuple[Index, Result]]) -> _Blocks:
        """Yield each block's index and arrays. A run with no water is an error."""
        grid = self._product.run.grid
        for done, (index, result) in enumerate(found, 1):
            in_means = region_in(self._product.mean_sizes, index, grid)
            self.totals.add(result.totals, region_in(grid.times, index, grid), in_means)
            report_progress("Computing", done, self._blocking.count)
            yield index, result.arrays
        self.totals.refuse_no_water(grid.label)

    def checks(self) -> list[Outcome]:
        """Return how each check came out."""
        return self.totals.outcomes(self._product.job.checks)

    def warnings(self) -> list[str]:
        """Return what the pass found that the user must know."""
        checks, time_dims = self._product.job.checks, len(self._product.time_shape)
        return [text for _, text in self.totals.warnings_of_run(checks, time_dims)]

    def attributes(self) -> dict[str, Any]:
        """Return the global attributes that are known only after the pass."""
        attrs: dict[str, Any] = {"columns_with_gaps": self.totals.counts["columns_with_gaps"]}
        if checks := self.checks():
            attrs["checks"] = "\n".join(outcome.text for outcome in checks)
        if warnings := self.warnings():
            before = global_attributes(self._product).get("comment", "")
            attrs["comment"] = " ".join([before, *warnings]).strip()
        return attrs


def results(
    product: Product, job: BlockFunction, blocking: Blocking, pool: Pool, result_bytes: float
) -> Generator[tuple[Index, Result], None, None]:
    """Yield each block's result. A worker takes a whole footprint, or else one block at a time.

    Neither the order of the results nor their bits depend on that choice.
    """
    all_stages = stages(product, job, blocking)
    times = prod(len(blocking.cuts[dim]) for dim in product.run.grid.times)
    footprints = blocking.count // times
    is_short = times <= min(
        _TIMES_FOR_EACH_FOOTPRINT * (footprints - 1), tuning.MAX_FOOTPRINT_TASK_BLOCKS
    )
    is_small = times * blocking.cells * result_bytes <= tuning.MAX_FOOTPRINT_TASK_RESULT_BYTES
    if is_short and is_small and not pool.is_dask:
        for _, found in pool.in_order(enumerate(map(_as_one_task, all_stages))):
            yield from found
    elif product.baseline_job is None:
        # No block waits for a baseline, so the workers need not pause between stages.
        yield from pool.in_order(chain.from_iterable(stage.blocks for stage in all_stages))
    else:
        for stage in all_stages:
            yield from stage.run(pool.in_order)


def _as_one_task(stage: Stage) -> Task:
    sums = None if stage.sums is None else list(stage.sums)
    return partial(_whole_stage, Stage(sums, list(stage.blocks))), []


def _whole_stage(stage: Stage, _: Any) -> list[tuple[Index, Result]]:
    return list(stage.run(_run_here))


def _run_here(tasks: Tasks, *shared: Any) -> Iterator[tuple[Index, Any]]:
    for index, (function, data) in tasks:
        yield index, function(data, *shared)
