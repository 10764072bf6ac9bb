"""Shares a product's blocks among workers, hands them to a writer, and adds up their totals."""

from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from typing import Any

from ..._blocks.cutting import Blocking
from ..._blocks.planning import BlockFunction
from ..._blocks.pool import Pool, open_pool
from ..._core import Array, uninterrupted
from ..._core.progress import report_progress
from ..._files.series.window import Index
from ..checks.checks import Outcome
from ..plan.global_attributes import global_attributes
from ..plan.jobs import BlockResult
from ..plan.product import Product, block_slices
from ..plan.totals import Totals
from .schedule import Schedule

_BlockArrays = Iterator[tuple[Index, dict[str, Array]]]


class Execution:
    """One pass over a product's blocks, and the totals that it has found."""

    def __init__(self, product: Product, blocking: Blocking) -> None:
        self._product, self._blocking = product, blocking
        self.totals = Totals.empty(product.job.checks, product.time_shape, product.mean_shapes)

    @contextmanager
    def blocks(self, job: BlockFunction, result_bytes: float) -> Iterator[_BlockArrays]:
        """Give an iterator of each block's index and arrays, as the workers compute them.

        `job` is the product's job, or a wrapper of it, and returns `result_bytes` for each cell.
        When the context ends, no worker is still busy with a block.
        """
        cells, divides_chunks = self._product.run.grid.cells, self._blocking.divides_chunks
        with (
            open_pool(job, cells, result_bytes, divides_chunks) as pool,
            closing(block_results(Schedule(self._product, job, self._blocking), pool)) as in_order,
        ):
            yield self._adding_totals(in_order)

    def _adding_totals(self, in_order: Iterator[tuple[Index, BlockResult]]) -> _BlockArrays:
        """Add each block's totals, and yield its arrays. At the end, refuse an empty result."""
        grid = self._product.run.grid
        for done, (index, result) in enumerate(in_order, start=1):
            in_time = block_slices(grid.times, index, grid)
            in_means = block_slices(self._product.dims_kept_by_means, index, grid)
            self.totals.add(result.totals, in_time, in_means)
            report_progress("Computing", done, self._blocking.count)
            yield index, result.arrays
        self.totals.refuse_empty(grid.label, self._product.job.wanted_results())

    def outcomes(self) -> list[Outcome]:
        """Return the outcome of each check."""
        return self.totals.outcomes(self._product.job.checks)

    def warnings(self) -> list[str]:
        """Return the warnings that are known only after the pass."""
        checks, time_ndim = self._product.job.checks, len(self._product.time_shape)
        wanted = self._product.job.wanted_results()
        return [text for _, text in self.totals.warnings_of_run(checks, time_ndim, wanted)]

    def attributes(self) -> dict[str, Any]:
        """Return the global attributes that are known only after the pass."""
        attrs: dict[str, Any] = {"columns_with_gaps": self.totals.counts["columns_with_gaps"]}
        if outcomes := self.outcomes():
            attrs["checks"] = "\n".join(outcome.text for outcome in outcomes)
        if warnings := self.warnings():
            earlier_comment = global_attributes(self._product).get("comment", "")
            attrs["comment"] = " ".join([earlier_comment, *warnings]).strip()
        return attrs


def block_results(
    schedule: Schedule, pool: Pool
) -> Generator[tuple[Index, BlockResult], None, None]:
    """Yield the index and the result of each block."""
    if pool.kind == "cluster":
        submit = uninterrupted()(pool.submit)
        yield from pool.in_order(schedule.for_dask(submit, pool.new_shelf, pool.storeroom))
        return
    for index, result in pool.in_order(schedule.on_shelves(pool.new_shelf, pool.min_footprints)):
        if index is not None:
            yield index, result
