"""Takes an xarray.Dataset as a source of variables."""

from collections.abc import Mapping
from typing import Any

import xarray as xr

from ..._core import Array, uninterrupted
from ..variables.bounds import find_bounds
from ..variables.coding import KEPT_BITS
from ..variables.source import A_DATASET, LONGEST_COORDINATE, Box, Entry, Source, fetch

# With decode_coords="all", xarray moves these attributes to the encoding.
_LINKING_ATTRIBUTES = "coordinates", "bounds", "cell_measures", "formula_terms"


def _rounding_by_filters(encoding: Mapping[Any, Any]) -> dict[str, int]:
    """Return the rounding that a Zarr array's filters declare, in either version of the format."""
    rounding = {}
    for codec in encoding.get("filters") or ():
        config = getattr(codec, "codec_config", None) or getattr(codec, "__dict__", {})
        if "keepbits" in config:
            rounding[KEPT_BITS] = config["keepbits"]
        if "digits" in config:
            rounding["least_significant_digit"] = config["digits"]
    return rounding


@uninterrupted()
def from_dataset(dataset: xr.Dataset, path: str = A_DATASET) -> Source:
    """Return a Dataset's variables, whether or not xarray has decoded them."""
    source = Source(path, entries={}, attrs=dict(dataset.attrs))
    for key, variable in dataset.variables.items():
        chunks: Any = variable.encoding.get("chunks") or variable.encoding.get("chunksizes")
        is_dask = variable.chunks is not None  # A lazy scalar has an empty tuple of chunks
        if is_dask:  # Dask's chunks are computed whole, whatever the file's were
            chunks = [sizes[0] for sizes in variable.chunks or ()]
        elif variable._in_memory:  # A loaded variable still has the encoding of its file
            chunks = None
        links = {name: x for name, x in variable.encoding.items() if name in _LINKING_ATTRIBUTES}
        entry = source.entries[str(key)] = Entry(
            dims=tuple(map(str, variable.dims)),
            shape=variable.shape,
            dtype=variable.dtype,
            attrs=links | variable.attrs,
            data=variable.data if is_dask else variable.to_base_variable(),
            chunks=tuple(chunks) if chunks and len(chunks) == variable.ndim else None,
            encoding={**variable.encoding, **_rounding_by_filters(variable.encoding)},
        )
        entry.check_size(f"{path}: {key!r}")
        if variable.dims == (key,) and variable.size <= LONGEST_COORDINATE:
            source.coords[str(key)] = _decoded(entry)
    find_bounds(source, _decoded)
    return source


def _decoded(entry: Entry, box: Box | None = None) -> Array:
    """Return a coordinate or its bounds as float64. Dates and text are left as they are."""
    values = fetch(entry.data, box)
    return entry.coding.without_range().decode(values) if values.dtype.kind in "fiu" else values
