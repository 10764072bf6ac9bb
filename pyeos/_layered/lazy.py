"""The public functions that give a run, or its diagnostics, as a lazy xarray.Dataset."""

import os
import uuid
from collections.abc import Iterable
from functools import partial
from typing import Any

import dask.array as da
import xarray as xr
from dask.base import is_dask_collection
from dask.highlevelgraph import HighLevelGraph

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._files.catalog import Inputs
from .._models.options import combine
from .._ocean.blockwise import tasks
from .diagnostics import Reference, Result
from .product import Product, diagnostics_of, state_of
from .write import COMPRESSION

BLOCK = (
    1 << 22
)  # Cells. Larger than the command's, so that the graph of a long run is quick to make


def open_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    config: str | os.PathLike[str] | None = None,
    **options: Any,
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
    product = state_of(data, combine(config, {"eos": eos, **options}))
    product.warn()
    return as_dataset(product)


def geopotential_dataset(
    data: Inputs,
    *,
    eos: EOS | str | int | None = None,
    p_ref: Reference = "bottom",
    variables: str | Iterable[str] | None = None,
    surface: bool = False,
    float32: bool = False,
    compress: bool = False,
    config: str | os.PathLike[str] | None = None,
    **options: Any,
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
        steric_height at the interfaces, and montgomery_potential in the layers.
    """
    product = diagnostics_of(
        data, combine(config, {"eos": eos, **options}), p_ref, variables, surface, float32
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


def _run(
    function: Any, data: list[list[Any]], places: list[tuple[int, int]], *arrays: Array
) -> Result:
    data = [list(parts) for parts in data]
    for (i, j), array in zip(places, arrays, strict=True):
        data[i][j] = array
    result: Result = function(data)
    return result


def _one(name: str, result: Result) -> Array:
    return result.arrays[name]


def as_dataset(product: Product) -> xr.Dataset:
    """Return it as dask arrays. One task computes a block of all the variables."""
    cuts, token = product.cuts(BLOCK), uuid.uuid4().hex
    numbers = {dim: {span.start: k for k, span in enumerate(spans)} for dim, spans in cuts.items()}
    shared, inputs = f"pyeos-block-{token}", []
    blocks: dict[Any, Any] = {}
    layers: dict[str, dict[Any, Any]] = {name: {} for name in product.dims}
    for k, (index, (function, data)) in enumerate(tasks(product.run.grid, product.job, cuts)):
        places = [
            (i, j)
            for i, parts in enumerate(data)
            for j, x in enumerate(parts)
            if is_dask_collection(x)
        ]
        lazy = [data[i][j].rechunk(-1) for i, j in places]
        for i, j in places:
            data[i][j] = None
        inputs += lazy
        blocks[shared, k] = (
            partial(_run, function, data, places),
            *((x.name, *[0] * x.ndim) for x in lazy),
        )
        for name, dims in product.dims.items():
            at = (numbers[dim][index[dim].start] if dim in cuts else 0 for dim in dims)
            layers[name][f"{name}-{token}", *at] = partial(_one, name), (shared, k)
    common = HighLevelGraph.from_collections(shared, blocks, inputs)
    arrays = {}
    for name, dims in product.dims.items():
        key = f"{name}-{token}"
        graph = HighLevelGraph(
            {**common.layers, key: layers[name]}, {**common.dependencies, key: {shared}}
        )
        chunks = [
            tuple(s.stop - s.start for s in cuts[dim]) if dim in cuts else (product.sizes[dim],)
            for dim in dims
        ]
        arrays[name] = (
            dims,
            da.Array(graph, key, chunks, product.job.dtype),
            product.attributes(name),
        )
    return skeleton(product).assign(arrays)
