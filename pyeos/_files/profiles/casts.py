"""Joins files of profiles that each have their own levels, as Argo's file for each cycle has."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

import numpy as np

from ..._core import Array, InputError
from ..variables.source import Box, Entry, Source
from ..variables.times import describe_time, in_units_of, marks_time
from .measured import is_measured, level_dim

_NEW_DIMENSION = "profile"  # For files that each hold one profile


@dataclass(frozen=True)
class _Joined:
    """One variable of all the files, as (profile,) or (profile, level)."""

    parts: tuple[Entry | None, ...]
    edges: tuple[int, ...]  # Where each file's profiles start, and where the last's end
    dims: tuple[str, ...]
    shape: tuple[int, ...]

    def __getitem__(self, box: Box) -> Array:
        spans = [range(size)[cut] for size, cut in zip(self.shape, box, strict=True)]
        values = np.full([len(span) for span in spans], np.nan)
        for part, start, end in zip(self.parts, self.edges, self.edges[1:], strict=False):
            first, last = max(start, spans[0].start), min(end, spans[0].stop)
            if part is None or first >= last:
                continue
            own = part.all_values()
            axes = [part.dims.index(dim) for dim in self.dims if dim in part.dims]
            own = np.moveaxis(own, axes, range(len(axes)))
            own = own.reshape(end - start if self.dims[0] in part.dims else 1, -1)
            own = np.broadcast_to(own, (end - start, own.shape[1]))[first - start : last - start]
            rows = slice(first - spans[0].start, last - spans[0].start)
            if len(spans) == 1:
                values[rows] = own[:, 0]
            else:
                own = own[:, spans[1].start : spans[1].stop]
                values[rows, : own.shape[1]] = own
        return values


def _layout(source: Source) -> tuple[str, str, str] | None:
    """Return a file's temperature, the dimension of its profiles, and that of their levels."""
    levels = level_dim(source) if is_measured(source) else None
    for name, entry in source.entries.items():
        standard = str(entry.attrs.get("standard_name"))
        is_temperature = standard.startswith("sea_water") and standard.endswith("temperature")
        if levels in entry.dims and (
            is_temperature or name.lower() in ("temp", "temperature", "ct")
        ):
            others = [dim for dim in entry.dims if dim != levels]
            if len(others) < 2 and levels and (others or not _is_a_series(source, levels)):
                return name, others[0] if others else _NEW_DIMENSION, levels
    return None


def _is_a_series(source: Source, dim: str) -> bool:
    """Return whether samples follow each other in time, and so from one file into the next."""
    return dim in source.coords and marks_time(source.entries[dim].attrs)


def join_profiles(sources: Sequence[Source]) -> list[Source]:
    """Return the sources, with one in place of each set of profile files."""
    sets: dict[tuple[str, str, str] | None, list[Source]] = {}
    for source in sources:
        sets.setdefault(_layout(source), []).append(source)
    for (a, first), (b, second) in combinations(sets.items(), 2):
        if not (a and b and a[1:] == b[1:]):
            continue
        if _labels(first[0].entries[a[0]]) == _labels(second[0].entries[b[0]]):
            raise InputError(
                f"{first[0].path} calls its temperature {a[0]!r}, and {second[0].path} calls it "
                f"{b[0]!r}, so their profiles cannot be joined; take the files separately"
            )
    found = []
    for kind, members in sets.items():
        if kind is None or len(members) == 1 or _share_a_grid(members, *kind):
            found += members
        else:
            found.insert(0, _join(members, *kind))
    return found if len(found) < len(sources) else list(sources)


def _labels(entry: Entry) -> dict[str, str]:
    """Return the attributes that say what a variable's numbers mean."""
    keys = "units", "standard_name", "positive", "flag_values", "flag_masks", "flag_meanings"
    return {key: str(entry.attrs[key]).strip().lower() for key in keys if key in entry.attrs}


def _length(source: Source, name: str, dim: str) -> int:
    entry = source.entries[name]
    return entry.shape[entry.dims.index(dim)] if dim in entry.dims else 1


def _share_a_grid(members: list[Source], name: str, profiles: str, levels: str) -> bool:
    """Return whether the files have the same levels and label their profiles, as a model's do."""
    first = members[0].coords.get(levels)
    return first is not None and all(
        profiles in source.coords and np.array_equal(source.coords.get(levels, ()), first)
        for source in members
    )


def _dates(members: list[Source], profiles: str) -> tuple[str, list[Array]] | None:
    """Return the variable that dates the profiles, and each file's dates in the first's units."""
    for name, first in members[0].entries.items():
        if (
            marks_time(first.attrs)
            and first.dims in ((), (profiles,))
            and first.dtype.kind in "fiu"
        ):
            if any(name not in source.entries for source in members):
                continue
            dates = []
            for source in members:
                entry = source.entries[name]
                own = np.ravel(entry.all_values())
                if (shared := in_units_of(first.attrs, entry.attrs, own)) is None:
                    raise InputError(
                        f"{source.path} has {describe_time(entry.attrs)}, and {members[0].path} "
                        f"has {describe_time(first.attrs)}, so their times cannot be joined; take "
                        "the files separately"
                    )
                dates.append(shared)
            return name, dates
    return None


def _refuse_repeats(members: list[Source], dates: list[Array]) -> None:
    """Refuse two files with a profile of the same time and place, such as R and D of one cycle."""
    seen: dict[float, Source] = {}
    for source, own in zip(members, dates, strict=True):
        for k, date in enumerate(own.tolist()):
            other = seen.setdefault(date, source)
            if other is not source and _latitude(source, k) in _latitude(other, slice(None)):
                raise InputError(
                    f"{other.path} and {source.path} hold a profile of the same time and place; "
                    "name the files to use"
                )


def _latitude(source: Source, at: int | slice) -> Array:
    for name, entry in source.entries.items():
        if name.lower() in ("lat", "latitude") and len(entry.dims) < 2:
            values = np.ravel(entry.all_values()).round(2)
            return np.asarray(values[at] if len(values) > 1 or isinstance(at, slice) else values[0])
    return np.zeros(1)


def _join(members: list[Source], lead: str, profiles: str, levels: str) -> Source:
    dated = _dates(members, profiles)
    if dated:
        _refuse_repeats(members, dated[1])
        order = np.argsort([np.fmin.reduce(x, initial=np.inf) for x in dated[1]], kind="stable")
        time = members[0].entries[dated[0]]
        members, dates = [members[k] for k in order], np.concatenate([dated[1][k] for k in order])
    edges = tuple(np.cumsum([0, *(_length(source, lead, profiles) for source in members)]).tolist())
    longest = max(_length(source, lead, levels) for source in members)
    first = members[0]
    joined = Source(first.path, {}, first.attrs, padded=first.padded)
    joined.notes = {key: x for source in members for key, x in source.notes.items()}
    joined.notes["profiles"] = f"of {len(members)} files, to {Path(members[-1].path).name}"
    for name in dict.fromkeys(name for source in members for name in source.entries):
        parts = tuple(_usable(source.entries.get(name), profiles, levels) for source in members)
        given = [(source, part) for source, part in zip(members, parts, strict=True) if part]
        if not given or name == profiles:
            continue
        entry = given[0][1]
        dims = (profiles, levels) if levels in entry.dims else (profiles,)
        shape = (edges[-1], longest)[: len(dims)]
        joined.entries[name] = entry.derived(dims, shape, _Joined(parts, edges, dims, shape))
        for source, part in given if not marks_time(entry.attrs) else ():
            own, usual = _labels(part), _labels(entry)
            for key in (key for key in own if own[key] != usual.get(key, own[key])):
                joined.entries[name].defect = (
                    f"{source.path}: {name!r} has the {key} {own[key]!r}, but {usual[key]!r} in "
                    f"{given[0][0].path}; take the files separately"
                )
    if dated and len(dates) == edges[-1]:
        joined.entries[dated[0]] = time.derived((profiles,), dates.shape, dates)
        if dated[0] == profiles:
            joined.coords[profiles] = dates
    return joined


def _usable(entry: Entry | None, *dims: str) -> Entry | None:
    if entry is None or entry.dtype.kind not in "fiuM":
        return None
    fits = all(dim in dims or size == 1 for dim, size in zip(entry.dims, entry.shape, strict=True))
    return entry if fits else None


def move_positions_to_profiles(source: Source) -> None:
    """Move positions from a dimension of their own, as Copernicus In Situ has them."""
    if not is_measured(source):
        return
    largest = max(source.entries.values(), key=lambda entry: entry.size, default=None)
    if largest is None or not largest.dims:
        return
    profiles, count = largest.dims[0], largest.shape[0]
    in_use = {dim for entry in source.entries.values() if len(entry.dims) > 1 for dim in entry.dims}
    for name, entry in source.entries.items():
        alone = entry.shape == (count,) and entry.dims[0] not in in_use | {profiles}
        if alone and entry.dims[0].upper() in ("LATITUDE", "LONGITUDE", "POSITION", "LAT", "LON"):
            source.coords.pop(name, None)
            entry.dims = (profiles,)
