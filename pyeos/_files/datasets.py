"""Takes an xarray.Dataset as a source of variables."""

from typing import Any

import xarray as xr

from .._core import uninterrupted
from .source import LONGEST_COORDINATE, Entry, Source


@uninterrupted()
def from_dataset(dataset: xr.Dataset, path: str = "the Dataset") -> Source:
    """Return a Dataset's variables, whether or not xarray has decoded them."""
    source = Source(path, {}, dict(dataset.attrs))
    for key, variable in dataset.variables.items():
        chunks: Any = variable.encoding.get("chunks") or variable.encoding.get("chunksizes")
        if variable.chunks:
            chunks = [sizes[0] for sizes in variable.chunks]
        entry = source.entries[str(key)] = Entry(
            tuple(map(str, variable.dims)),
            variable.shape,
            variable.dtype,
            dict(variable.attrs),
            variable.data if variable.chunks else variable.to_base_variable(),
            tuple(chunks) if chunks and len(chunks) == variable.ndim else None,
            dict(variable.encoding),
        )
        entry.check_size(f"{path}: {key!r}")
        if variable.dims == (key,) and variable.size <= LONGEST_COORDINATE:
            values = variable.values
            numeric = values.dtype.kind in "fiu"
            source.coords[str(key)] = (
                entry.coding.without_range().decode(values) if numeric else values
            )
    return source
