"""Joins the files that hold one variable: by time, by tile, or both."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import product
from math import prod

import numpy as np

from ..._core import Array, InputError, listing
from ..._core.units import are_same_units
from ..variables.coding import Precision
from ..variables.source import VARIABLE, Source, fetch
from ..variables.stored import Axis, Stored
from ..variables.times import can_be_joined, describe_time

_COMPARED = 4  # Of the files that repeat a variable without time, this many are compared


def join_files(
    name: str,
    sources: Sequence[Source],
    is_time: Callable[[str], bool],
    averaged: bool,
    static: bool,
) -> Stored:
    """Return the variable, or say which file is missing, doubled or of another grid."""
    for source in sources:
        if defect := source.defect or source.entries[name].defect:
            raise InputError(defect.replace(VARIABLE, repr(name)))
    entries = [source.entries[name] for source in sources]
    dims = list(entries[0].dims)
    if len(sources) > 1 and "time" not in dims and len(dims) > 1 and not static:
        # One time to a file, with no dimension for it
        scalar = (s.entries["time"].dims == () for s in sources if "time" in s.coords)
        dims = ["time", *dims] if sum(scalar) == len(sources) else dims
    dummy_times = [
        dim
        for dim in dims
        if static and is_time(dim) and all(e.shape[e.dims.index(dim)] == 1 for e in entries)
    ]
    layouts = [
        (Axis(dim, None, (0, 1), range(1)), [0] * len(sources))
        if dim in dummy_times
        else _lay_out(name, dim, sources, is_time(dim))
        for dim in dims
    ]
    axes = tuple(axis for axis, _ in layouts)
    timed = [k for k, dim in enumerate(dims) if is_time(dim) and dim not in dummy_times]

    by_slot: dict[tuple[int, ...], Source] = {}
    repeats = []
    for k, source in enumerate(sources):
        first = by_slot.setdefault(tuple(slots[k] for _, slots in layouts), source)
        if first is not source:
            repeats.append((first, source))
        own, first_units = (str(entry.attrs.get("units")) for entry in (entries[k], entries[0]))
        if own != first_units and not are_same_units(own, first_units):
            raise InputError(
                f"{source.path}: {name!r} has units {entries[k].attrs.get('units')!r}, but "
                f"{entries[0].attrs.get('units')!r} in {sources[0].path}; take the files separately"
            )
    for pair in repeats[:: -max(len(repeats) // _COMPARED, 1)]:
        if timed or not _same_values(name, *pair):
            if dummy_times and not timed:  # It changes with time after all
                return join_files(name, sources, is_time, averaged, static=False)
            raise _doubled(name, pair)
    _check_complete(name, axes, by_slot, timed)

    precision = Precision.worst([entry.precision for entry in entries])
    pieces = {slot: source.entries[name] for slot, source in by_slot.items()}
    return Stored(
        name, sources[0].path, axes, pieces, sources, entries[0].attrs, precision, averaged
    )


def _same_values(name: str, first: Source, second: Source) -> bool:
    """Return whether a variable without time, such as a mask, is only repeated in another file."""
    a, b = first.entries[name], second.entries[name]
    whole = (slice(None),) * len(a.dims)
    return a.dims == b.dims and np.array_equal(
        fetch(a.data, whole), fetch(b.data, whole), equal_nan=True
    )


def _doubled(name: str, sources: Sequence[Source]) -> InputError:
    return InputError(
        f"{name!r} is in more than one file for the same time and place: "
        f"{listing(source.path for source in sources)}; name the files to use"
    )


def _check_time_units(dim: str, dated: Sequence[Source], sources: Sequence[Source]) -> None:
    for source in sources if dated else ():
        wanted = dated[0].entries[dim].attrs if dim in dated[0].entries else {}
        own = source.entries[dim].attrs if dim in source.entries else {}
        if dim not in source.coords or not can_be_joined(wanted, own):
            raise InputError(
                f"{source.path} has {describe_time(own) if dim in source.coords else 'no times'}, "
                f"and {dated[0].path} has {describe_time(wanted)}, so their times cannot be "
                "joined; give them the same units and calendar, or take the files separately"
            )


def _by_name(sources: Sequence[Source]) -> list[int]:
    """Return the order of files without times: by the numbers in their names, else as given."""
    names = [re.split(r"(\d+)", source.path) for source in sources]
    if any(name[::2] != names[0][::2] for name in names):
        return list(range(len(names)))
    return sorted(range(len(names)), key=lambda k: [int(number) for number in names[k][1::2]])


def _lay_out(name: str, dim: str, sources: Sequence[Source], time: bool) -> tuple[Axis, list[int]]:
    """Return the axis along one dimension, and each file's slot on it."""
    entries = [source.entries[name] for source in sources]
    lengths = [dict(zip(e.dims, e.shape, strict=True)).get(dim, 1) for e in entries]
    coords = [source.coords.get(dim) for source in sources]
    differ = InputError(
        f"{listing(s.path for s in sources)}: the grids of {name!r} differ or overlap along "
        f"{dim!r}; name the files of one run"
    )
    values: Array | None
    if time:
        _check_time_units(dim, [s for s in sources if dim in s.coords], sources)
    if all(dim in source.tile for source in sources):
        starts, wholes = zip(*(source.tile[dim] for source in sources), strict=True)
        ends = [start + length for start, length in zip(starts, lengths, strict=True)]
        edges = sorted({0, *starts, *ends, *wholes})
        slots = [bisect_left(edges, start) for start in starts]
        if len(set(wholes)) > 1 or [edges[k + 1] for k in slots] != ends:
            raise differ
        values = None if coords[0] is None else np.full(edges[-1], np.nan)
        for start, end, coord in zip(starts, ends, coords, strict=True):
            if values is not None and coord is not None:
                values[start:end] = coord
    elif len(sources) > 1 and all(c is not None and c.dtype.kind == "f" for c in coords):
        parts = {c.tobytes(): c for c in coords if c is not None}
        sign = -1 if any(part[-1] < part[0] for part in parts.values()) else 1
        keys = sorted(parts, key=lambda key: sign * parts[key][0])
        order = {key: k for k, key in enumerate(keys)}
        slots = [order[c.tobytes()] for c in coords if c is not None]
        edges = np.cumsum([0, *(len(parts[key]) for key in keys)]).tolist()
        values = np.concatenate([parts[key] for key in keys])
        if len(keys) > 1 and time:
            times, counts = np.unique(values, return_counts=True)
            if counts.max() > 1:
                twice = times[counts.argmax()]
                raise _doubled(name, [source for source in sources if twice in source.coords[dim]])
        elif len(keys) > 1 and (sign * np.diff(values) <= 0).any():
            raise differ
    elif time and not any(source.tile for source in sources) and len(sources) > 1:
        ranked = _by_name(sources)
        slots, values = np.argsort(ranked).tolist(), None
        edges = np.cumsum([0, *(lengths[k] for k in ranked)]).tolist()
    elif len(set(lengths)) > 1:
        raise differ
    else:
        slots, edges, values = [0] * len(sources), [0, lengths[0]], coords[0]
    attrs = (
        sources[0].entries[dim].attrs if dim in sources[0].entries and values is not None else {}
    )
    by_slot = {slot: source.bounds.get(dim) for slot, source in zip(slots, sources, strict=True)}
    ends = [x for _, x in sorted(by_slot.items()) if x is not None]
    bounds = (
        np.concatenate(ends)
        if values is not None and sum(map(len, ends)) == edges[-1] > 0
        else None
    )
    return Axis(dim, dim, edges, range(edges[-1]), values, attrs, bounds), slots


def _check_complete(
    name: str, axes: Sequence[Axis], by_slot: dict[tuple[int, ...], Source], timed: list[int]
) -> None:
    counts = [len(axis.edges) - 1 for axis in axes]
    first = next(iter(by_slot.values()))
    at_each_time = Counter(tuple(slot[k] for k in timed) for slot in by_slot)
    if len(by_slot) == prod(counts) or set(at_each_time.values()) == {first.tiles_in_set}:
        return
    hole = next(slot for slot in product(*map(range, counts)) if slot not in by_slot)
    spans = []
    for k, (axis, slot) in enumerate(zip(axes, hole, strict=True)):
        start, end = axis.edges[slot : slot + 2]
        if k in timed and counts[k] > 1 and axis.values is not None:
            spans.append(f"{axis.dim} {axis.values[start]}")
        elif counts[k] > 1:
            spans.append(f"{axis.dim}[{start}:{end}]")
    raise InputError(
        f"{first.path}: a tile of {name!r} is missing, at {', '.join(spans)}, or the grids of its "
        "files differ; give all the tiles of one run"
    )
