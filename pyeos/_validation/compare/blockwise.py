"""Runs a job on every block of a run: the one loop of all the passes of `validate`."""

from collections.abc import Callable
from itertools import chain
from typing import Any

from ..._blocks.cutting import cut_into_blocks
from ..._blocks.grid import Grid
from ..._blocks.parts import variables
from ..._blocks.planning import BlockFunction, JobPlanner, patches
from ..._blocks.pool import open_pool
from ..._core import tuning
from ..._core.progress import report_progress


def run_on_blocks(
    grid: Grid,
    job: BlockFunction,
    use: Callable[[Any], object],
    *,
    whole_columns: bool,
    cached_bytes: float = 0,
) -> None:
    """Call `use` with the result of each block, in order.

    The blocks are smaller if the job reads many variables. The job may keep `cached_bytes` for each
    cell from one record to the next.
    """
    bytes_per_cell = sum(variable.bytes_per_cell(grid.sizes) for variable in variables(job))
    target_cells = min(
        tuning.VALIDATE_BLOCK_CELLS, int(tuning.MAX_VALIDATE_BLOCK_BYTES / bytes_per_cell)
    )
    blocking = cut_into_blocks(grid, [job], target_cells, whole_columns=whole_columns)
    planner = JobPlanner(grid, job, blocking)
    with open_pool(job, grid.cells, divides_chunks=blocking.divides_chunks) as pool:
        all_patches = patches(
            [planner], pool.new_shelf, pool.min_footprints, cached_bytes=cached_bytes
        )
        planned = chain.from_iterable(map(planner.tasks, all_patches))
        for blocks_done, (_, result) in enumerate(pool.in_order(planned), start=1):
            report_progress("Checking", blocks_done, blocking.count)
            use(result)
