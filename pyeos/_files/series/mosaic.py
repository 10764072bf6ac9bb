"""Joins the files that hold one variable: by time, by tile, or both.

The problem is to find where each file's part lies in the whole, whatever the order of the files.
Each dimension is laid out alone, into slots, by the first of these that applies:

1. Every file says where its tile lies.
2. Every file has a numerical coordinate. Files with equal coordinates share a slot, and the slots
   are sorted by their first values.
3. The dimension is time, and there are no tiles. The files go by the numbers in their names.
4. Every file holds the whole dimension.

There must then be one file for each combination of slots. Several are allowed if they repeat a
variable that has no time, and none if the model leaves out tiles that are all land.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import NamedTuple

import numpy as np

from ..._core import Array, InputError, listing
from ..._core.units import are_same_units
from ..variables.coding import Precision
from ..variables.source import NAME_PLACEHOLDER, Source, fetch
from ..variables.stored import Axis, Stored
from ..variables.times import can_be_joined, describe_time

# Many files may repeat a variable that has no time. About this many are read, to see that it is the
# same in each.
_COMPARED_REPEATS = 4


class _Layout(NamedTuple):
    """How the files lie along one dimension."""

    axis: Axis
    slots: list[int]  # The slot of each file


def join_files(
    name: str,
    sources: Sequence[Source],
    is_time: Callable[[str], bool],
    averaged: bool,
    static: bool,
) -> Stored:
    """Return the variable, or raise InputError for a missing, doubled or mismatched file.

    A `static` variable is expected not to change, so a time dimension of one record is dropped.
    """
    for source in sources:
        if defect := source.defect or source.entries[name].defect:
            raise InputError(defect.replace(NAME_PLACEHOLDER, repr(name)))
    entries = [source.entries[name] for source in sources]
    dims = list(entries[0].dims)
    # Each file may hold one record, with a scalar time and no dimension for it.
    may_lack_time_dim = len(sources) > 1 and "time" not in dims and len(dims) > 1 and not static
    if may_lack_time_dim and all(
        "time" in source.coords and source.entries["time"].dims == () for source in sources
    ):
        dims = ["time", *dims]
    dummy_times = [
        dim
        for dim in dims
        if static and is_time(dim) and all(e.shape[e.dims.index(dim)] == 1 for e in entries)
    ]
    layouts = [
        _Layout(Axis(dim, dim=None, edges=(0, 1), picks=range(1)), slots=[0] * len(sources))
        if dim in dummy_times
        else _lay_out(name, dim, sources, is_time(dim))
        for dim in dims
    ]
    axes = tuple(layout.axis for layout in layouts)
    time_axes = [k for k, dim in enumerate(dims) if is_time(dim) and dim not in dummy_times]

    source_by_slots: dict[tuple[int, ...], Source] = {}
    repeats = []
    for k, source in enumerate(sources):
        first = source_by_slots.setdefault(tuple(layout.slots[k] for layout in layouts), source)
        if first is not source:
            repeats.append((first, source))
        units, first_units = (str(entry.attrs.get("units")) for entry in (entries[k], entries[0]))
        if units != first_units and not are_same_units(units, first_units):
            raise InputError(
                f"{source.path}: {name!r} has units {entries[k].attrs.get('units')!r}, but "
                f"{entries[0].attrs.get('units')!r} in {sources[0].path}; take the files separately"
            )
    stride = max(len(repeats) // _COMPARED_REPEATS, 1)
    for pair in repeats[::-stride]:
        if time_axes or not _is_only_repeated(name, *pair):
            if dummy_times and not time_axes:  # The variable changes with time after all
                return join_files(name, sources, is_time, averaged, static=False)
            raise _doubled_error(name, pair)
    _check_complete(name, axes, source_by_slots, time_axes)

    precision = Precision.worst([entry.precision for entry in entries])
    pieces = {slots: source.entries[name] for slots, source in source_by_slots.items()}
    return Stored(
        name, sources[0].path, axes, pieces, sources, entries[0].attrs, precision, averaged
    )


def _is_only_repeated(name: str, first: Source, second: Source) -> bool:
    """Return whether a variable without time, such as a mask, is only repeated in another file."""
    a, b = first.entries[name], second.entries[name]
    whole = (slice(None),) * len(a.dims)
    return a.dims == b.dims and np.array_equal(
        fetch(a.data, whole), fetch(b.data, whole), equal_nan=True
    )


def _doubled_error(name: str, sources: Sequence[Source]) -> InputError:
    return InputError(
        f"{name!r} is in more than one file for the same time and place: "
        f"{listing(source.path for source in sources)}; name the files to use"
    )


def _check_time_units(dim: str, sources: Sequence[Source]) -> None:
    """Raise InputError unless no file has times, or all have them in one unit and calendar."""
    first_dated = next((source for source in sources if dim in source.coords), None)
    if first_dated is None:
        return
    wanted = first_dated.entries[dim].attrs if dim in first_dated.entries else {}
    for source in sources:
        actual = source.entries[dim].attrs if dim in source.entries else {}
        if dim not in source.coords or not can_be_joined(wanted, actual):
            times = describe_time(actual) if dim in source.coords else "no times"
            raise InputError(
                f"{source.path} has {times}, "
                f"and {first_dated.path} has {describe_time(wanted)}, so their times cannot be "
                "joined; give them the same units and calendar, or take the files separately"
            )


def _order_by_name(sources: Sequence[Source]) -> list[int]:
    """Return the order of files without times: by the numbers in their names, else as given."""
    # Splitting puts text at the even places of each list, and numbers at the odd places.
    split_paths = [re.split(r"(\d+)", source.path) for source in sources]
    if any(parts[::2] != split_paths[0][::2] for parts in split_paths):
        return list(range(len(sources)))
    return sorted(range(len(sources)), key=lambda k: [int(x) for x in split_paths[k][1::2]])


def _lay_out(name: str, dim: str, sources: Sequence[Source], is_time: bool) -> _Layout:
    """Return how the files lie along one dimension, by the rules at the top of this module."""
    entries = [source.entries[name] for source in sources]
    lengths = [dict(zip(e.dims, e.shape, strict=True)).get(dim, 1) for e in entries]
    coords = [source.coords.get(dim) for source in sources]
    grids_differ = InputError(
        f"{listing(s.path for s in sources)}: the grids of {name!r} differ or overlap along "
        f"{dim!r}; name the files of one run"
    )
    values: Array | None
    if is_time:
        _check_time_units(dim, sources)
    if all(dim in source.tile for source in sources):
        starts = [source.tile[dim].start for source in sources]
        grid_sizes = {source.tile[dim].grid_size for source in sources}
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
        edges = sorted({0, *starts, *ends, *grid_sizes})
        slots = [bisect_left(edges, start) for start in starts]
        if len(grid_sizes) > 1 or [edges[slot + 1] for slot in slots] != ends:
            raise grids_differ
        values = None if coords[0] is None else np.full(edges[-1], np.nan)
        for start, end, coord in zip(starts, ends, coords, strict=True):
            if values is not None and coord is not None:
                values[start:end] = coord
    elif len(sources) > 1 and all(c is not None and c.dtype.kind == "f" for c in coords):
        # An array cannot be a key, so its bytes stand for it.
        distinct = {c.tobytes(): c for c in coords if c is not None}
        direction = -1 if any(coord[-1] < coord[0] for coord in distinct.values()) else 1
        keys = sorted(distinct, key=lambda key: direction * distinct[key][0])
        slot_of_key = {key: slot for slot, key in enumerate(keys)}
        slots = [slot_of_key[c.tobytes()] for c in coords if c is not None]
        edges = np.cumsum([0, *(len(distinct[key]) for key in keys)]).tolist()
        values = np.concatenate([distinct[key] for key in keys])
        if len(keys) > 1 and is_time:
            times, counts = np.unique(values, return_counts=True)
            if counts.max() > 1:
                doubled_time = times[counts.argmax()]
                raise _doubled_error(name, [s for s in sources if doubled_time in s.coords[dim]])
        elif len(keys) > 1 and (direction * np.diff(values) <= 0).any():
            raise grids_differ
    elif is_time and not any(source.tile for source in sources) and len(sources) > 1:
        file_order = _order_by_name(sources)
        slots, values = np.argsort(file_order).tolist(), None
        edges = np.cumsum([0, *(lengths[k] for k in file_order)]).tolist()
    elif len(set(lengths)) > 1:
        raise grids_differ
    else:
        slots, edges, values = [0] * len(sources), [0, lengths[0]], coords[0]
    attrs = (
        sources[0].entries[dim].attrs if dim in sources[0].entries and values is not None else {}
    )
    bounds_by_slot = {slot: s.bounds.get(dim) for slot, s in zip(slots, sources, strict=True)}
    known_bounds = [x for _, x in sorted(bounds_by_slot.items()) if x is not None]
    has_all_bounds = values is not None and sum(map(len, known_bounds)) == edges[-1] > 0
    bounds = np.concatenate(known_bounds) if has_all_bounds else None
    return _Layout(Axis(dim, dim, edges, range(edges[-1]), values, attrs, bounds), slots)


def _check_complete(
    name: str,
    axes: Sequence[Axis],
    source_by_slots: dict[tuple[int, ...], Source],
    time_axes: list[int],
) -> None:
    """Raise InputError if a tile is absent, unless each time has as many as the model wrote."""
    slot_counts = [len(axis.edges) - 1 for axis in axes]
    first = next(iter(source_by_slots.values()))
    files_at_each_time = Counter(tuple(slots[k] for k in time_axes) for slots in source_by_slots)
    has_all_written = set(files_at_each_time.values()) == {first.tiles_in_set}
    if len(source_by_slots) == prod(slot_counts) or has_all_written:
        return
    hole = next(x for x in product(*map(range, slot_counts)) if x not in source_by_slots)
    where = []
    for k, (axis, slot) in enumerate(zip(axes, hole, strict=True)):
        start, end = axis.edges[slot : slot + 2]
        if k in time_axes and slot_counts[k] > 1 and axis.values is not None:
            where.append(f"{axis.dim} {axis.values[start]}")
        elif slot_counts[k] > 1:
            where.append(f"{axis.dim}[{start}:{end}]")
    raise InputError(
        f"{first.path}: a tile of {name!r} is missing, at {', '.join(where)}, or the grids of its "
        "files differ; give all the tiles of one run"
    )
