"""Writes a product as a Zarr store, which is whole or absent. Each worker writes its own blocks."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import dask.array as da
import zarr

from ..._blocks.block import Block
from ..._blocks.cutting import Blocking, Cuts
from ..._core import Array, uninterrupted
from ..._files.formats.zarr_stores import refuse_double_colon
from ..._output.atomic import atomically, link_target
from ..integrals.baseline import Baseline
from ..plan.jobs import BlockResult, Job
from ..plan.product import Product, block_slices
from .execution import Execution
from .graph import empty_dataset
from .old_store import added_attributes, added_entries


@dataclass(frozen=True)
class _WritingJob:
    """Runs a job on a block and writes its arrays, so that only the totals are sent back."""

    job: Job
    store: str
    dims: Mapping[str, tuple[str, ...]]  # The dimensions of each variable

    def __call__(self, block: Block, baseline: Baseline | None = None) -> BlockResult:
        result, plan = self.job(block, baseline), block.plan
        for name, values in result.arrays.items():
            slices = block_slices(self.dims[name], plan.index_without_margins, plan.grid)
            with uninterrupted():
                zarr.open_array(f"{self.store}/{name}", mode="r+")[slices] = values
        return result._replace(arrays={})


def _create_store(path: Path, product: Product, cuts: Cuts, means: Mapping[str, Array]) -> None:
    """Write a store's coordinates and metadata, but no chunk of its output variables."""
    attrs, variables, encoding = product.job.attributes(), {}, {}
    for name, dims in product.dims.items():
        shape = [product.sizes[dim] for dim in dims]
        never_computed = da.empty(shape, dtype=product.job.dtype, chunks=-1)
        variables[name] = dims, never_computed, attrs[name]
        encoding[name] = {"chunks": tuple(product.chunk_shape(name, cuts))}
    for name, values in means.items():
        variables[name] = product.mean_dims[name], values, attrs[name]
    layout = empty_dataset(product).assign(variables)
    with uninterrupted():
        layout.to_zarr(
            path,
            compute=False,
            encoding=encoding,
            safe_chunks=False,
            zarr_format=2,
            consolidated=True,
        )


def write_zarr(product: Product, blocking: Blocking, path: Path, overwrite: bool) -> Execution:
    """Write the store, and return the pass that made it."""
    refuse_double_colon(link_target(path))
    new_names = {*product.dims, *product.mean_dims, *product.coordinates}
    entries_to_keep = partial(added_entries, new_names, product.sizes)
    # Asking now refuses a store that cannot be replaced, before any work is done.
    kept_entries = entries_to_keep(path) if path.is_dir() else []
    execution = Execution(product, blocking)
    with atomically(path, overwrite, entries_to_keep) as temporary:
        _create_store(temporary, product, blocking.cuts, execution.totals.means())
        job = _WritingJob(product.job, str(temporary.absolute()), product.dims)
        # The workers must have stopped before an unfinished store is removed.
        with execution.blocks(job, result_bytes=0) as blocks:
            for _ in blocks:
                pass
        with uninterrupted():
            for name, values in execution.totals.means().items():
                zarr.open_array(f"{temporary}/{name}", mode="r+")[...] = values
            zarr.open_group(str(temporary), mode="r+").attrs.update(
                added_attributes(path) | execution.attributes()
            )
            zarr.consolidate_metadata(str(temporary))
    if kept_entries:
        # The metadata must list the kept entries too. Zarr warns of any that is not an array.
        with uninterrupted(), warnings.catch_warnings(action="ignore", category=UserWarning):
            zarr.consolidate_metadata(str(path))
    return execution
