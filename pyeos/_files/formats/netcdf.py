"""Lists the variables of a NetCDF file, and reads blocks of them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import prod
from pathlib import Path
from typing import Any

import netCDF4
import numpy as np

from ..._core import Array, InputError
from ..profiles.argo import is_code
from ..variables.bounds import find_bounds
from ..variables.source import LONGEST_COORDINATE, Box, Entry, FileStamp, Source
from .chunks import Deflated
from .handles import opened, refuse_backslash
from .netcdf3 import check_whole
from .unwritten import is_left_to_library, read_written

# A file is refused if it has more variables than this in all its groups, or if they nest deeper.
MOST_VARIABLES = 100_000
DEEPEST_GROUP = 16

# A variable of up to this many cells is quicker to read through HDF5's chunk cache than without it.
_MOST_CELLS_THROUGH_CACHE = 1 << 15
_NO_CACHE_BYTES = 1  # No chunk fits a cache of this size
_NAMES_OF_REGIONS = {"region", "basin"}  # Text along such a dimension labels some masks.


def _read_undecoded(variable: Any, spans: Sequence[range]) -> Array:
    """Return a box of a netCDF4.Variable, with its numbers as they are stored."""
    # netCDF4's indexing takes longer to work out these lists than a small variable takes to read.
    if spans and hasattr(variable, "_get") and np.dtype(variable.dtype).kind in "fiu":
        starts, counts = [span.start for span in spans], [len(span) for span in spans]
        return np.asarray(variable._get(starts, counts, [span.step for span in spans]))
    variable.set_auto_maskandscale(False)
    if hasattr(variable, "set_auto_chartostring"):
        variable.set_auto_chartostring(False)
    box = tuple(slice(span.start, span.stop, span.step) for span in spans)
    return np.asarray(variable[box or ...])  # A scalar has no spans, and is indexed with `...`


@dataclass(frozen=True)
class NetcdfVariable:
    """The location of a variable. This holds no open file, so it can be sent to a worker."""

    stamp: FileStamp
    name: str
    shape: tuple[int, ...]
    deflated: Deflated | None  # How the chunks are stored, if pyeos can inflate them itself

    def spans(self, box: Box) -> list[range]:
        """Return the indices of a box along each dimension."""
        return [range(size)[cut] for size, cut in zip(self.shape, box, strict=True)]

    def __getitem__(self, box: Box) -> Array:
        return read_together([(self, box)])[0]


def read_together(requests: Sequence[tuple[NetcdfVariable, Box]]) -> list[Array]:
    """Return boxes of several variables of one file, which the library opens once."""
    first_variable, _ = requests[0]
    stamp, blocks, for_library = first_variable.stamp, {}, {}
    stamp.check()
    for k, (location, box) in enumerate(requests):
        spans = location.spans(box)
        values = location.deflated.read(stamp, location.name, spans) if location.deflated else None
        if values is None:
            for_library[k] = location, spans
        else:
            blocks[k] = values
    if for_library:
        with opened(stamp, stamp.path) as file:
            blocks |= {k: _read_by_library(file, *request) for k, request in for_library.items()}
    else:
        stamp.check()  # In the other branch, `opened` checks this as it ends
    return [blocks[k] for k in range(len(requests))]


def _read_by_library(
    file: netCDF4.Dataset, location: NetcdfVariable, spans: Sequence[range]
) -> Array:
    variable = file[location.name]
    is_large = prod(location.shape) > _MOST_CELLS_THROUGH_CACHE
    is_large_and_chunked = is_large and isinstance(variable.chunking(), list)
    # To change a variable's cache, the library opens it again by name. If a dimension has the same
    # name, the library would get the dimension.
    has_name_of_dim = variable.name in variable.group().dimensions
    if is_large_and_chunked and not has_name_of_dim:
        cache_bytes, *_ = variable.get_var_chunk_cache()
        if cache_bytes > _NO_CACHE_BYTES:
            # Without a cache, HDF5 reads only the wanted part of a chunk.
            variable.set_var_chunk_cache(size=_NO_CACHE_BYTES)
    return _read_with_gaps(file, location, spans)


def _read_with_gaps(
    file: netCDF4.Dataset, location: NetcdfVariable, spans: Sequence[range]
) -> Array:
    """Return a box of a variable, with missing values wherever nothing was written."""
    read = partial(_read_undecoded, variable := file[location.name])
    if is_left_to_library(file, variable):
        return read(spans)
    return read_written(read, variable, location.stamp, location.name, spans)


def _read_coordinate(file: netCDF4.Dataset, entry: Entry, box: Box) -> Array:
    """Return a box of a coordinate or of its bounds, while the file is open."""
    values = _read_with_gaps(file, entry.data, entry.data.spans(box))
    if entry.dtype.kind == "O":
        return values
    return entry.coding.without_range().decode(np.atleast_1d(values))


def _all_groups(group: Any, shown_path: str, depth: int = 0) -> Iterator[Any]:
    if depth > DEEPEST_GROUP:
        raise InputError(
            f"{shown_path}: its groups nest beyond the limit of {DEEPEST_GROUP} levels"
        )
    yield group
    for inner in group.groups.values():
        yield from _all_groups(inner, shown_path, depth + 1)


def _is_listed(variable: Any, dtype: Any) -> bool:
    """Return whether a variable holds numbers, or a kind of text that pyeos reads."""
    return isinstance(dtype, np.dtype) and (
        dtype.kind in "fiu"
        or is_code(variable.name, variable.ncattrs())
        or variable.name.startswith("xtime")  # MPAS's times are text
        or (dtype.kind == "O" and variable.name in _NAMES_OF_REGIONS & {*variable.dimensions})
    )


def open_netcdf(path: Path) -> Source:
    """Return a NetCDF file's variables, having read only its coordinates.

    A variable or dimension in a group goes by its name, or by its path if the name is not unique.
    """
    stamp = FileStamp.of(path)
    refuse_backslash(path)
    check_whole(path)
    with opened(stamp, str(path)) as file:
        source = Source(str(path), entries={}, attrs=file.__dict__)
        groups = list(_all_groups(file, str(path)))
        variable_names = Counter(name for group in groups for name in group.variables)
        dim_names = Counter(name for group in groups for name in group.dimensions)
        if variable_names.total() > MOST_VARIABLES:
            raise InputError(f"{path}: it is over the limit of {MOST_VARIABLES:,} variables")

        # Each length is asked for only once, because the library looks through every variable to
        # find the length of an unlimited dimension.
        lengths = {name: len(dimension) for name, dimension in file.dimensions.items()}

        def full_path(item: Any) -> str:
            return f"{item.group().path}/{item.name}".lstrip("/")

        for variable in (v for group in groups for v in group.variables.values()):
            dtype = np.dtype(object) if variable.dtype is str else variable.datatype
            if not _is_listed(variable, dtype):
                continue
            name, dims = variable.name, variable.dimensions
            if len(groups) > 1:
                name = full_path(variable) if variable_names[name] > 1 else name
                dims = tuple(
                    full_path(d) if dim_names[d.name] > 1 else d.name for d in variable.get_dims()
                )
            # Any part of a chunk can be read alone, unless the chunk is compressed.
            has_filters = len(dims) > 1 and any((variable.filters() or {}).values())
            chunking = variable.chunking() if has_filters else None
            chunks = tuple(chunking) if isinstance(chunking, list) else None
            shape = tuple(lengths[dim] for dim in dims) if len(groups) == 1 else variable.shape
            has_chunked_numbers = chunks is not None and dtype.kind in "fiu"
            deflated = Deflated.of(variable, shape) if has_chunked_numbers else None
            entry = source.entries[name] = Entry(
                dims,
                shape,
                dtype,
                attrs=variable.__dict__,
                data=NetcdfVariable(stamp, full_path(variable), shape, deflated),
                chunks=chunks,
            )
            entry.check_size(f"{path}: {name!r}")
            is_coordinate = dims == (name,) and entry.shape[0] <= LONGEST_COORDINATE
            if is_coordinate or (name == "time" and not dims):
                whole = (slice(None),) * len(dims)
                source.coords[name] = _read_coordinate(file, entry, whole)
        find_bounds(source, partial(_read_coordinate, file))
    return source
