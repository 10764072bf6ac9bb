"""The public functions that give a run, or its diagnostics, as a lazy xarray.Dataset."""

from __future__ import annotations

import os
import sys
import uuid
import warnings
from collections.abc import Iterable, Iterator, Sequence
from functools import partial, reduce
from math import prod
from typing import Any, Literal, Unpack

import dask.array as da
import xarray as xr
from dask.base import is_dask_collection
from dask.highlevelgraph import HighLevelGraph

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._files.catalog import Inputs
from .._files.window import Index
from .._finding.options import RunOptions
from .._models import read_options
from .._ocean.blockwise import Cuts, Job, places, tasks
from .._ocean.grid import Grid
from .baseline import Baseline
from .checks import Check
from .integrals import Reference
from .jobs import Result, area_mean
from .product import Product, diagnostics_of, state_of
from .tally import outcomes, warnings_of
from .write import COMPRESSION

# Cells. More than the command's, so that the graph of a long run is quick to make.
BLOCK = 1 << 22


def open_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> xr.Dataset:
    """Return a run's state, lazily, so that any function can be applied to it.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The fit that relates height to pressure. The default is the run's own, or else teos75.
    config, **options
        As for `validate`.

    Returns
    -------
    xarray.Dataset
        SA, CT and p in the cells, with NaN on land. p is the pressure that the model's equation of
        state had, where that is known. If the files place layers, it also has interface_height and
        interface_pressure.
    """
    product = state_of(data, read_options(config, {"eos": eos, **options}))
    product.warn()
    return as_dataset(product)


def geopotential_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    p_ref: Reference = "bottom",
    variables: str | Iterable[str] | None = None,
    reference: Literal["standard", "first", "mean"] = "standard",
    surface: bool = False,
    float32: bool = False,
    compress: bool = False,
    config: str | os.PathLike[str] | None = None,
    **options: Unpack[RunOptions],
) -> xr.Dataset:
    """Return the layered diagnostics of a model's output, lazily, as ``pyeos geopotential`` writes.

    Parameters
    ----------
    data
        A run's folder, files or globs, an xarray.Dataset, or a list of any of these.
    eos
        The fit. The default is the run's own, or else teos75.
    p_ref
        Where dynamic and steric height are zero [dbar], or "bottom".
    variables
        The ones to compute, as a list or with commas between them.
    reference
        What dynamic and steric height are measured against: the Standard Ocean, or the run's own
        first or mean state.
    surface
        Whether to keep only the top of each column.
    float32
        Whether to round the results to float32. The arithmetic is float64 all the same.
    compress
        Whether to set each variable's encoding, so that ``to_netcdf`` compresses it.
    config, **options
        As for `validate`.

    Returns
    -------
    xarray.Dataset
        By default geopotential, interface_pressure, interface_height, dynamic_height and
        steric_height at the interfaces, and montgomery_potential in the layers. Of water that is
        given at points: geopotential, p, z, dynamic_height and steric_height at those points.
        Gaps and failed checks give warnings when the values are computed.
    """
    product = diagnostics_of(
        data,
        read_options(config, {"eos": eos, **options}),
        p_ref,
        variables,
        surface,
        float32,
        reference,
    )
    product.warn()
    dataset = as_dataset(product)
    for name in product.dims if compress else ():
        dataset[name].encoding.update(COMPRESSION)
    return dataset


def skeleton(product: Product) -> xr.Dataset:
    """Return the coordinates and the global attributes."""
    coords = {
        name: xr.Variable(*c, encoding={"_FillValue": None})
        for name, c in product.coordinates.items()
    }
    return xr.Dataset(coords=coords, attrs=product.global_attributes())


def _run(function: Any, data: list[list[Any]], slots: list[tuple[int, int]], *given: Any) -> Any:
    data = [list(parts) for parts in data]
    for (i, j), array in zip(slots, given, strict=False):
        data[i][j] = array
    return function(data, *given[len(slots) :])


class _Warner:
    """Warns of what a block holds, when it is computed. Each trouble is told of one block alone."""

    def __init__(self, checks: Sequence[Check], blocks: int) -> None:
        self._checks, self._told = checks, dict[str, int]()
        self._where = f" of one of {blocks:,} blocks, and perhaps in others" if blocks > 1 else ""

    def __call__(self, number: int, result: Result) -> Result:
        # A worker's own warnings go to its log, where the user would not see them.
        warn = getattr(sys.modules.get("distributed"), "warn", warnings.warn)
        checked = outcomes(self._checks, result.extremes)
        for kind, text in warnings_of(result.counts, checked, self._where):
            if self._told.setdefault(kind, number) == number:
                warn(text)
        return result


def _one(name: str, result: Result) -> Array:
    return result.arrays[name]


def _sums(name: str, result: Result) -> Array:
    return result.sums[name]


def _total(*parts: Baseline) -> Baseline:
    return reduce(Baseline.plus, parts)


class _Graph:
    """The tasks that all of a dataset's variables share."""

    def __init__(self, grid: Grid) -> None:
        self.grid, self.name = grid, f"pyeos-block-{uuid.uuid4().hex}"
        self.tasks: dict[Any, Any] = {}
        self.inputs: list[Any] = []

    def add(self, *task: Any) -> Any:
        """Add a task, and return its key."""
        key = self.name, len(self.tasks)
        self.tasks[key] = task
        return key

    def blocks(self, job: Job[Any], cuts: Cuts, *shared: Any) -> Iterator[tuple[Index, Any]]:
        """Add a task for each block, and yield its place and key."""
        for index, (function, data) in tasks(self.grid, job, cuts):
            parts = ((i, j, x) for i, row in enumerate(data) for j, x in enumerate(row))
            lazy = {(i, j): x.rechunk(-1) for i, j, x in parts if is_dask_collection(x)}
            for i, j in lazy:
                data[i][j] = None
            self.inputs += lazy.values()
            keys = ((x.name, *[0] * x.ndim) for x in lazy.values())
            yield index, self.add(partial(_run, function, data, list(lazy)), *keys, *shared)

    def of(self, product: Product, cuts: Cuts) -> Iterator[tuple[Index, Any]]:
        """The same for a product, with any baseline that its blocks need."""
        if product.summing is None:
            yield from self.blocks(product.job, cuts)
            return
        for place in places(self.grid, cuts):
            parts = self.blocks(product.summing, product.summing.cuts(place, self.grid.times))
            keys = [key for _, key in parts]
            while len(keys) > 1:  # A tree, so that few are held at a time
                keys = [self.add(_total, *keys[k : k + 4]) for k in range(0, len(keys), 4)]
            yield from self.blocks(product.job, place, keys[0])


def as_dataset(product: Product) -> xr.Dataset:
    """Return it as dask arrays. One task computes a block of all the variables."""
    cuts, graph, means = product.cuts(BLOCK), _Graph(product.run.grid), product.job.means
    numbers = {dim: {span.start: k for k, span in enumerate(spans)} for dim, spans in cuts.items()}
    every = product.dims | dict.fromkeys(means, product.run.grid.times)
    keys = {name: f"{name}-{uuid.uuid4().hex}" for name in every}
    layers: dict[str, dict[Any, Any]] = {name: {} for name in every}
    warner = _Warner(product.job.checks, prod(map(len, cuts.values())))
    for number, (index, computed) in enumerate(graph.of(product, cuts)):
        block = graph.add(partial(warner, number), computed)
        for name, dims in every.items():
            at = keys[name], *(numbers[d][index[d].start] if d in cuts else 0 for d in dims)
            if name in means:
                sums = graph.add(partial(_sums, name), block)
                layers[name][at] = *layers[name].get(at, [area_mean]), sums
            else:
                layers[name][at] = partial(_one, name), block
    common = HighLevelGraph.from_collections(graph.name, graph.tasks, graph.inputs)
    arrays = {}
    for name, dims in every.items():
        key, dtype = keys[name], "f8" if name in means else product.job.dtype
        whole = HighLevelGraph(
            {**common.layers, key: layers[name]}, {**common.dependencies, key: {graph.name}}
        )
        chunks = tuple(
            tuple(s.stop - s.start for s in cuts[dim]) if dim in cuts else (product.sizes[dim],)
            for dim in dims
        )
        arrays[name] = dims, da.Array(whole, key, chunks, dtype), product.attributes(name)
    return skeleton(product).assign(arrays)
