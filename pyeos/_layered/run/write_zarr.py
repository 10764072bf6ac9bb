"""Writes a product as a Zarr store, which is whole or absent. Each worker writes its own blocks."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import dask.array as da
import zarr

from ..._blocks.block import Block
from ..._blocks.planning import Blocking
from ..._core import uninterrupted
from ..._files.formats.zarr_stores import refuse_double_colon
from ..._output.atomic import atomically, link_target
from ..integrals.baseline import Baseline
from ..plan.jobs import Job, Result
from ..plan.product import Product, region_in
from .execution import Execution
from .graph import skeleton
from .old_store import added_attributes, not_by_pyeos
from .write_netcdf import chunk_sizes


@dataclass(frozen=True)
class _Writing:
    job: Job
    store: str
    dims: Mapping[str, tuple[str, ...]]

    def __call__(self, block: Block, baseline: Baseline | None = None) -> Result:
        result = self.job(block, baseline)
        for name, values in result.arrays.items():
            region = region_in(self.dims[name], block.plan.index_without_margins, block.plan.grid)
            with uninterrupted():
                zarr.open_array(f"{self.store}/{name}", mode="r+")[region] = values
        return result._replace(arrays={})


def write_zarr(product: Product, blocking: Blocking, path: Path, overwrite: bool) -> Execution:
    """Write the store, and return the pass that made it."""
    refuse_double_colon(link_target(path))
    names = {*product.dims, *product.mean_names, *product.coordinates}
    to_keep = partial(not_by_pyeos, names, product.sizes)
    kept = to_keep(path) if path.is_dir() else []
    execution, cuts, empty = Execution(product, blocking), blocking.cuts, {}
    attrs = product.job.attributes()
    for name, dims in product.dims.items():
        shape = [product.sizes[dim] for dim in dims]
        values = da.empty(shape, dtype=product.job.dtype, chunks=-1)
        empty[name] = dims, values, attrs[name]
    encoding = {name: {"chunks": tuple(chunk_sizes(product, name, cuts))} for name in empty}
    for name, values in execution.totals.means().items():
        empty[name] = tuple(product.mean_sizes), values, attrs[name]
    with atomically(path, overwrite, to_keep) as temporary:
        layout = skeleton(product).assign(empty)
        with uninterrupted():
            layout.to_zarr(
                temporary,
                compute=False,
                encoding=encoding,
                safe_chunks=False,
                zarr_format=2,
                consolidated=True,
            )
        job = _Writing(product.job, str(temporary.absolute()), product.dims)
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
    if kept:
        # Zarr warns of each file that is no array, such as the user's notes.
        with uninterrupted(), warnings.catch_warnings(action="ignore", category=UserWarning):
            zarr.consolidate_metadata(str(path))
    return execution
