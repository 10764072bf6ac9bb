"""Runs a product's job over its blocks, for a writer, and keeps the sums over all of them."""

from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial
from itertools import chain
from math import prod
from operator import itemgetter
from typing import Any

import numpy as np

from ..._blocks.planning import BlockFunction, Blocking
from ..._blocks.pool import Pool, Task, open_pool
from ..._core import Array, InputError, tuning
from ..._core.progress import report_progress
from ..._files.series.window import Index
from ..checks.checks import Agreement, Outcome
from ..checks.tally import outcomes, warnings_of
from ..integrals.baseline import Baseline, Sums
from ..integrals.means import change_of_coverage, coverage_of, mean_of
from ..plan.jobs import Result
from ..plan.metadata import global_attributes
from ..plan.product import Product, Stage, region_in

# A worker that joins a footprint spends as long on its atlas and baseline as on this many times.
# Sharing by footprint instead leaves a worker idle, at the end, for part of one.
_TIMES_FOR_EACH_FOOTPRINT = 6

_Blocks = Iterator[tuple[Index, dict[str, Array]]]


class Execution:
    """One pass over a product."""

    def __init__(self, product: Product, blocking: Blocking) -> None:
        self._product, self._blocking, self.counts = product, blocking, Counter[str]()
        shape = [product.sizes[dim] for dim in product.run.grid.times]
        self._sums = {
            name: np.zeros((3, *product.mean_sizes.values())) for name in product.job.means
        }
        rows = len(Agreement._fields)
        self._extremes = {x.key: np.full((rows, *shape), np.nan) for x in product.job.checks}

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
        times, total = self._product.run.grid.times, self._blocking.count
        for done, (index, result) in enumerate(found, 1):
            self.counts.update(result.counts)
            when = slice(None), *(index[dim] for dim in times)
            for name, sums in result.sums.items():
                at = region_in(self._product.mean_sizes, index, self._product.run.grid)
                self._sums[name][:, *at] += sums
            for key, rows in result.extremes.items():
                self._extremes[key][when] = np.fmax(self._extremes[key][when], rows)
            report_progress("Computing", done, total)
            yield index, result.arrays
        if not self.counts["with_water"]:
            label = self._product.run.grid.label
            raise InputError(f"{label} has no wet cell; check the mask, fill values and flags")

    def means(self) -> dict[str, Array]:
        """Return each area mean, and the share of the area that it covers."""
        both = (("", mean_of), ("_coverage", coverage_of))
        return {name + end: of(sums) for name, sums in self._sums.items() for end, of in both}

    def checks(self) -> list[Outcome]:
        """Return how each check came out."""
        return outcomes(self._product.job.checks, self._extremes)

    def warnings(self) -> list[str]:
        """Return what the pass found that the user must know."""
        checked = self.checks()
        texts = [text for _, text in warnings_of(self.counts, checked)]
        first = self._product.first_record_of_means
        changes = (change_of_coverage(name, x[first], x) for name, x in self._sums.items())
        texts += list(filter(None, changes))[:1]
        if self.counts["wet_columns"] > self.counts["columns_with_gaps"]:
            done = {outcome.name for outcome in checked}
            idle = (check.against for check in self._product.job.checks if check.name not in done)
            texts += [
                f"{name!r} is missing wherever there is water, so it checks nothing."
                for name in idle
            ]
        return texts

    def attributes(self) -> dict[str, Any]:
        """Return the global attributes that are known only after the pass."""
        attrs: dict[str, Any] = {"columns_with_gaps": self.counts["columns_with_gaps"]}
        if checks := self.checks():
            attrs["checks"] = "\n".join(outcome.text for outcome in checks)
        if warnings := self.warnings():
            before = global_attributes(self._product).get("comment", "")
            attrs["comment"] = " ".join([before, *warnings]).strip()
        return attrs


def results(
    product: Product, job: BlockFunction, blocking: Blocking, pool: Pool, result_bytes: float
) -> Generator[tuple[Index, Result], None, None]:
    """Yield each block's result. Neither their order nor their bits depend on who computes them."""
    stages = product.stages(job, blocking)
    times = prod(len(blocking.cuts[dim]) for dim in product.run.grid.times)
    footprints = blocking.count // times
    is_short = times <= min(_TIMES_FOR_EACH_FOOTPRINT * (footprints - 1), tuning.FOOTPRINT_BLOCKS)
    is_small = times * blocking.cells * result_bytes <= tuning.FOOTPRINT_RESULT_BYTES
    if is_short and is_small and not pool.is_dask:
        for _, found in pool.in_order(enumerate(map(_as_one_task, stages))):
            yield from found
    elif product.baseline_job is None:
        yield from pool.in_order(chain.from_iterable(stage.blocks for stage in stages))
    else:
        for stage in stages:
            yield from pool.in_order(
                stage.blocks, _mean(map(itemgetter(1), pool.in_order(stage.sums)))
            )


def _mean(parts: Iterator[Sums]) -> Baseline:
    total = next(parts)
    for part in parts:
        total.add(part)
        del part  # Or it would be held while the next is made
    return total.as_mean()


def _as_one_task(stage: Stage) -> Task:
    return partial(_whole_stage, list(stage.sums), list(stage.blocks)), []


def _whole_stage(
    sums: list[tuple[Index, Task]], blocks: list[tuple[Index, Task]], _: Any
) -> list[tuple[Index, Result]]:
    baseline = [_mean(function(data) for _, (function, data) in sums)] if sums else []
    return [(index, function(data, *baseline)) for index, (function, data) in blocks]
