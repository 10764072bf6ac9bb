"""The order of a product's tasks, which is the same for the command and for the lazy Dataset.

The work is cut into stages, one for each footprint, so that a worker holds one baseline at a time.
A stage first sums the records of the baseline, if there is one. It then gives their mean to each of
its blocks. The sums are always added in the same order, so results have the same bits whoever runs
the tasks: a pool, a single worker, or a dask graph.
"""

from collections.abc import Callable, Iterable, Iterator
from operator import itemgetter
from typing import Any, NamedTuple

from ..._blocks.planning import BlockFunction, Blocking, footprints, summed_in_groups, tasks
from ..._blocks.pool import Task
from ..._files.series.window import Index
from ..integrals.baseline import Baseline, TimeSums
from ..plan.product import Product

Tasks = Iterable[tuple[Index, Task]]


def mean_state(parts: Iterator[TimeSums]) -> Baseline:
    """Return the baseline that some partial sums make. The first of them is overwritten."""
    total = next(parts)
    for part in parts:
        total.add(part)
        del part  # Otherwise it would be held while the next part is computed
    return total.as_mean()


class Stage(NamedTuple):
    """The tasks of one footprint."""

    baseline_tasks: Tasks | None  # Each gives a partial sum of the baseline, if there is one
    block_tasks: Tasks

    def run(
        self,
        run_tasks: Callable[..., Iterator[tuple[Index, Any]]],
        average: Callable[[Iterator[Any]], Any] = mean_state,
    ) -> Iterator[tuple[Index, Any]]:
        """Return the index and the result of each block, in order.

        `run_tasks` takes some tasks and any further argument that they share, as `Pool.in_order`
        does. For a dask graph, it and `average` add tasks, and give their keys in place of results.
        """
        if self.baseline_tasks is None:
            return run_tasks(self.block_tasks)
        # Unlike a generator expression, `map` does not hold one sum while the next is computed.
        baseline = average(map(itemgetter(1), run_tasks(self.baseline_tasks)))
        return run_tasks(self.block_tasks, baseline)


def stages(product: Product, job: BlockFunction, blocking: Blocking) -> Iterator[Stage]:
    """Yield the stage of each footprint. Its tasks are made only as they are asked for."""
    grid, baseline_job = product.run.grid, product.baseline_job
    for cuts in footprints(grid, blocking.cuts):
        baseline_tasks = None
        if baseline_job:
            baseline_tasks = summed_in_groups(
                tasks(baseline_job.grid, baseline_job, baseline_job.cuts(cuts), blocking)
            )
        yield Stage(baseline_tasks, tasks(grid, job, cuts, blocking))
