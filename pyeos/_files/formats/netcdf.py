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

MOST_VARIABLES = 100_000  # In one file, with its groups
DEEPEST_GROUP = 16

_FEW_CELLS = 1 << 15  # Of a variable that is quicker to read through the cache than without


def _numbers(variable: Any, spans: Sequence[range]) -> Array:
    """Return a box of a variable, undecoded."""
    # Indexing takes longer to work out these lists than a small variable takes to read.
    if spans and hasattr(variable, "_get") and np.dtype(variable.dtype).kind in "fiu":
        starts, counts = [span.start for span in spans], [len(span) for span in spans]
        return np.asarray(variable._get(starts, counts, [span.step for span in spans]))
    variable.set_auto_maskandscale(False)
    if hasattr(variable, "set_auto_chartostring"):
        variable.set_auto_chartostring(False)
    return np.asarray(variable[tuple(slice(x.start, x.stop, x.step) for x in spans) or ...])


@dataclass(frozen=True)
class NetcdfVariable:
    """Where a variable is. It holds no open file, so it can be sent to a worker."""

    stamp: FileStamp
    name: str
    shape: tuple[int, ...]
    deflated: Deflated | None  # If pyeos inflates its chunks itself

    def spans(self, box: Box) -> list[range]:
        """Return the indices of a box along each dimension."""
        return [range(size)[cut] for size, cut in zip(self.shape, box, strict=True)]

    def __getitem__(self, box: Box) -> Array:
        return read_together([(self, box)])[0]


def read_together(wanted: Sequence[tuple[NetcdfVariable, Box]]) -> list[Array]:
    """Return blocks of several variables of one file, which the library opens once."""
    stamp, blocks, left = wanted[0][0].stamp, {}, {}
    stamp.check()
    for k, (place, box) in enumerate(wanted):
        spans = place.spans(box)
        values = place.deflated.read(stamp, place.name, spans) if place.deflated else None
        if values is None:
            left[k] = place, spans
        else:
            blocks[k] = values
    if left:
        with opened(stamp, stamp.path) as file:
            blocks |= {k: _by_library(file, *parts) for k, parts in left.items()}
    else:
        stamp.check()  # As opened does when it ends
    return [blocks[k] for k in range(len(wanted))]


def _by_library(file: netCDF4.Dataset, place: NetcdfVariable, spans: Sequence[range]) -> Array:
    variable = file[place.name]
    chunked = prod(place.shape) > _FEW_CELLS and isinstance(variable.chunking(), list)
    # To change its cache, the library opens it again by name, and would get the dimension.
    is_renamed = variable.name in variable.group().dimensions
    if chunked and not is_renamed and variable.get_var_chunk_cache()[0] > 1:
        variable.set_var_chunk_cache(1)  # So that HDF5 reads only the part that is wanted
    return _filled(file, place, spans)


def _filled(file: netCDF4.Dataset, place: NetcdfVariable, spans: Sequence[range]) -> Array:
    """Return a box of a variable, in which what was never written is missing."""
    read = partial(_numbers, variable := file[place.name])
    if is_left_to_library(file, variable):
        return read(spans)
    return read_written(read, variable, place.stamp, place.name, spans)


def _decoded(file: netCDF4.Dataset, entry: Entry, box: Box) -> Array:
    """Return a box of a coordinate or of its bounds, while the file is open."""
    values = _filled(file, entry.data, entry.data.spans(box))
    return entry.coding.without_range().decode(np.atleast_1d(values))


def _groups(group: Any, shown: str, depth: int = 0) -> Iterator[Any]:
    if depth > DEEPEST_GROUP:
        raise InputError(f"{shown}: its groups nest beyond the limit of {DEEPEST_GROUP} levels")
    yield group
    for inner in group.groups.values():
        yield from _groups(inner, shown, depth + 1)


def open_netcdf(path: Path) -> Source:
    """Return a NetCDF file's variables, having read only its coordinates.

    A variable or dimension in a group goes by its own name, or by its path if that is not unique.
    """
    stamp = FileStamp.of(path)
    refuse_backslash(path)
    check_whole(path)
    with opened(stamp, str(path)) as file:
        source = Source(str(path), {}, file.__dict__)
        groups = list(_groups(file, str(path)))
        variables = Counter(name for group in groups for name in group.variables)
        dimensions = Counter(name for group in groups for name in group.dimensions)
        if variables.total() > MOST_VARIABLES:
            raise InputError(f"{path}: it is over the limit of {MOST_VARIABLES:,} variables")

        # The library looks through every variable to find the length of an unlimited dimension.
        lengths = {name: len(dimension) for name, dimension in file.dimensions.items()}

        def in_full(item: Any) -> str:
            return f"{item.group().path}/{item.name}".lstrip("/")

        for variable in (v for group in groups for v in group.variables.values()):
            dtype = np.dtype(object) if variable.dtype is str else variable.datatype
            if not isinstance(dtype, np.dtype) or (
                dtype.kind not in "fiu"
                and not is_code(variable.name, variable.ncattrs())
                and not variable.name.startswith("xtime")  # MPAS's times are text
            ):
                continue
            name, dims = variable.name, variable.dimensions
            if len(groups) > 1:
                name = in_full(variable) if variables[name] > 1 else name
                dims = tuple(
                    in_full(d) if dimensions[d.name] > 1 else d.name for d in variable.get_dims()
                )
            # Any part of a chunk can be read alone, unless the chunk is compressed.
            chunking = (
                len(dims) > 1 and any((variable.filters() or {}).values()) and variable.chunking()
            )
            shape = tuple(lengths[dim] for dim in dims) if len(groups) == 1 else variable.shape
            has_chunked_numbers = isinstance(chunking, list) and dtype.kind in "fiu"
            deflated = Deflated.of(variable, shape) if has_chunked_numbers else None
            entry = source.entries[name] = Entry(
                dims,
                shape,
                dtype,
                variable.__dict__,
                NetcdfVariable(stamp, in_full(variable), shape, deflated),
                tuple(chunking) if isinstance(chunking, list) else None,
            )
            entry.check_size(f"{path}: {name!r}")
            is_coordinate = dims == (name,) and entry.shape[0] <= LONGEST_COORDINATE
            if is_coordinate or (name == "time" and not dims):
                whole = (slice(None),) * len(dims)
                source.coords[name] = _decoded(file, entry, whole)
        find_bounds(source, partial(_decoded, file))
    return source
