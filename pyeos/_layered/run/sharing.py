"""Shares a product's blocks among workers: a footprint to each, or a time of one footprint."""

from collections.abc import Generator, Iterator
from functools import partial
from itertools import chain
from math import prod
from operator import itemgetter
from typing import Any

from ..._blocks.planning import BlockFunction, Blocking
from ..._blocks.pool import Pool, Task
from ..._core import tuning
from ..._files.series.window import Index
from ..integrals.baseline import Baseline, Sums
from ..plan.jobs import Result
from ..plan.product import Product, Stage

# A worker that joins a footprint spends as long on its atlas and baseline as on this many times.
# Sharing by footprint instead leaves a worker idle, at the end, for part of one.
_TIMES_FOR_EACH_FOOTPRINT = 6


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
