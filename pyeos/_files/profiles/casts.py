"""Joins files of profiles whose levels differ from file to file, as Argo's cycles do.

Files belong together if their temperature has the same name and dimensions. They become one source,
in order of time, whose variables are (profile,) or (profile, level). A profile with fewer levels
than the longest is padded with NaN. Files that share a grid are left to be joined as a model's are.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._core import Array, InputError
from ..variables.source import Box, Entry, Source
from ..variables.times import describe_time, in_units_of, marks_time
from .measured import is_measured, level_dim

_NEW_PROFILE_DIM = "profile"  # Files that each hold one profile are joined along this dimension
_POSITION_DIMS = "LATITUDE", "LONGITUDE", "POSITION", "LAT", "LON"
_LATITUDE_DECIMALS = 2  # Profiles whose latitudes agree to this many decimals are in one place


class _Layout(NamedTuple):
    """The names that files must share for their profiles to be joined."""

    temperature: str
    profile_dim: str
    level_dim: str


class _Dates(NamedTuple):
    """The dates of the profiles in some files."""

    name: str  # The variable that holds the dates
    by_file: list[Array]  # Each file's dates, in the units of the first file


@dataclass(frozen=True)
class _Joined:
    """Reads one variable from all the files, as (profile,) or (profile, level)."""

    parts: tuple[Entry | None, ...]  # The variable in each file, or None where a file lacks it
    file_starts: tuple[int, ...]  # The index of each file's first profile, and then the total count
    dims: tuple[str, ...]
    shape: tuple[int, ...]

    def __getitem__(self, box: Box) -> Array:
        spans = [range(size)[cut] for size, cut in zip(self.shape, box, strict=True)]
        values = np.full([len(span) for span in spans], np.nan)
        for part, (start, end) in zip(self.parts, pairwise(self.file_starts), strict=True):
            first, stop = max(start, spans[0].start), min(end, spans[0].stop)
            if part is None or first >= stop:
                continue
            table = self._as_table(part, profile_count=end - start)[first - start : stop - start]
            rows = slice(first - spans[0].start, stop - spans[0].start)
            if len(spans) == 1:
                values[rows] = table[:, 0]
            else:
                table = table[:, spans[1].start : spans[1].stop]
                values[rows, : table.shape[1]] = table
        return values

    def _as_table(self, part: Entry, profile_count: int) -> Array:
        """Return one file's values with a row for each profile. A shared value is repeated."""
        values = part.all_values()
        axes = [part.dims.index(dim) for dim in self.dims if dim in part.dims]
        values = np.moveaxis(values, axes, range(len(axes)))
        values = values.reshape(profile_count if self.dims[0] in part.dims else 1, -1)
        return np.broadcast_to(values, (profile_count, values.shape[1]))


def _layout(source: Source) -> _Layout | None:
    """Return a file's layout, or None if it holds no measured profiles of temperature."""
    levels = level_dim(source) if is_measured(source) else None
    for name, entry in source.entries.items():
        standard_name = str(entry.attrs.get("standard_name"))
        is_temperature = (
            standard_name.startswith("sea_water") and standard_name.endswith("temperature")
        ) or name.lower() in ("temp", "temperature", "ct")
        if levels in entry.dims and is_temperature:
            other_dims = [dim for dim in entry.dims if dim != levels]
            if len(other_dims) < 2 and levels and (other_dims or not _is_a_series(source, levels)):
                return _Layout(name, other_dims[0] if other_dims else _NEW_PROFILE_DIM, levels)
    return None


def _is_a_series(source: Source, dim: str) -> bool:
    """Return whether samples follow each other in time, and so from one file into the next."""
    return dim in source.coords and marks_time(source.entries[dim].attrs)


def join_profiles(sources: Sequence[Source]) -> list[Source]:
    """Return the sources, with a joined source in place of each set of profile files."""
    by_layout: dict[_Layout | None, list[Source]] = {}
    for source in sources:
        by_layout.setdefault(_layout(source), []).append(source)
    _refuse_rival_names({layout: members[0] for layout, members in by_layout.items() if layout})
    result = []
    for layout, members in by_layout.items():
        if layout is None or len(members) == 1 or _share_a_grid(members, layout):
            result += members
        else:
            result.insert(0, _join(members, layout))
    # If nothing was joined, the sources keep their order.
    return result if len(result) < len(sources) else list(sources)


def _refuse_rival_names(first_files: dict[_Layout, Source]) -> None:
    """Refuse two sets of files that would be joined, but for the name of their temperature."""
    for (a, file_a), (b, file_b) in combinations(first_files.items(), 2):
        if (a.profile_dim, a.level_dim) != (b.profile_dim, b.level_dim):
            continue
        if _labels(file_a.entries[a.temperature]) == _labels(file_b.entries[b.temperature]):
            raise InputError(
                f"{file_a.path} calls its temperature {a.temperature!r}, and {file_b.path} calls "
                f"it {b.temperature!r}, so their profiles cannot be joined; take the files "
                "separately"
            )


def _labels(entry: Entry) -> dict[str, str]:
    """Return the attributes that say what a variable's numbers mean."""
    keys = "units", "standard_name", "positive", "flag_values", "flag_masks", "flag_meanings"
    return {key: str(entry.attrs[key]).strip().lower() for key in keys if key in entry.attrs}


def _length(source: Source, name: str, dim: str) -> int:
    entry = source.entries[name]
    return entry.shape[entry.dims.index(dim)] if dim in entry.dims else 1


def _share_a_grid(members: list[Source], layout: _Layout) -> bool:
    """Return whether the files have the same levels and label their profiles, as a model's do."""
    first_levels = members[0].coords.get(layout.level_dim)
    return first_levels is not None and all(
        layout.profile_dim in source.coords
        and np.array_equal(source.coords.get(layout.level_dim, ()), first_levels)
        for source in members
    )


def _profile_dates(members: list[Source], profile_dim: str) -> _Dates | None:
    """Return the dates of the profiles, if one variable gives them in every file."""
    for name, first in members[0].entries.items():
        if (
            marks_time(first.attrs)
            and first.dims in ((), (profile_dim,))
            and first.dtype.kind in "fiu"
        ):
            if any(name not in source.entries for source in members):
                continue
            by_file = []
            for source in members:
                entry = source.entries[name]
                dates = in_units_of(first.attrs, entry.attrs, np.ravel(entry.all_values()))
                if dates is None:
                    raise InputError(
                        f"{source.path} has {describe_time(entry.attrs)}, and {members[0].path} "
                        f"has {describe_time(first.attrs)}, so their times cannot be joined; take "
                        "the files separately"
                    )
                by_file.append(dates)
            return _Dates(name, by_file)
    return None


def _refuse_repeats(members: list[Source], dates_by_file: list[Array]) -> None:
    """Refuse two files with a profile of the same time and place.

    Argo's real-time and delayed-mode files of one cycle are such a pair.
    """
    first_with_date: dict[float, Source] = {}
    for source, dates in zip(members, dates_by_file, strict=True):
        for k, date in enumerate(dates.tolist()):
            earlier = first_with_date.setdefault(date, source)
            if earlier is not source and _latitude(source, k) in _latitude(earlier, slice(None)):
                raise InputError(
                    f"{earlier.path} and {source.path} hold a profile of the same time "
                    "and place; name the files to use"
                )


def _latitude(source: Source, at: int | slice) -> Array:
    """Return the rounded latitude of some profiles, or 0 if the file gives none."""
    for name, entry in source.entries.items():
        if name.lower() in ("lat", "latitude") and len(entry.dims) < 2:
            values = np.ravel(entry.all_values()).round(_LATITUDE_DECIMALS)
            return np.asarray(values[at] if len(values) > 1 or isinstance(at, slice) else values[0])
    return np.zeros(1)


def _join(members: list[Source], layout: _Layout) -> Source:
    """Return one source with the profiles of all the files, sorted by each file's earliest date."""
    temperature, profiles, levels = layout
    dates = _profile_dates(members, profiles)
    if dates:
        _refuse_repeats(members, dates.by_file)
        earliest = [np.fmin.reduce(x, initial=np.inf) for x in dates.by_file]
        order = np.argsort(earliest, kind="stable")
        time_entry = members[0].entries[dates.name]  # The dates are in this entry's units
        members = [members[k] for k in order]
        all_dates = np.concatenate([dates.by_file[k] for k in order])
    profile_counts = [_length(source, temperature, profiles) for source in members]
    file_starts = tuple(np.cumsum([0, *profile_counts]).tolist())
    most_levels = max(_length(source, temperature, levels) for source in members)
    first = members[0]
    joined = Source(first.path, entries={}, attrs=first.attrs, padded=first.padded)
    joined.notes = {key: note for source in members for key, note in source.notes.items()}
    joined.notes["profiles"] = f"of {len(members)} files, to {Path(members[-1].path).name}"
    for name in dict.fromkeys(name for source in members for name in source.entries):
        parts = tuple(
            _if_joinable(source.entries.get(name), profiles, levels) for source in members
        )
        holders = [(source, part) for source, part in zip(members, parts, strict=True) if part]
        if not holders or name == profiles:
            continue
        first_holder, entry = holders[0]
        dims = (profiles, levels) if levels in entry.dims else (profiles,)
        shape = (file_starts[-1], most_levels)[: len(dims)]
        joined.entries[name] = entry.derived(dims, shape, _Joined(parts, file_starts, dims, shape))
        if marks_time(entry.attrs):  # Each file may count its times from another origin
            continue
        first_labels = _labels(entry)
        for source, part in holders:
            for key, label in _labels(part).items():
                if label != first_labels.get(key, label):
                    joined.entries[name].defect = (
                        f"{source.path}: {name!r} has the {key} {label!r}, but "
                        f"{first_labels[key]!r} in {first_holder.path}; take the files separately"
                    )
    if dates and len(all_dates) == file_starts[-1]:
        joined.entries[dates.name] = time_entry.derived((profiles,), all_dates.shape, all_dates)
        if dates.name == profiles:
            joined.coords[profiles] = all_dates
    return joined


def _if_joinable(entry: Entry | None, *dims: str) -> Entry | None:
    """Return a variable if it holds numbers or dates, and varies along none but these `dims`."""
    if entry is None or entry.dtype.kind not in "fiuM":
        return None
    fits = all(dim in dims or size == 1 for dim, size in zip(entry.dims, entry.shape, strict=True))
    return entry if fits else None


def move_positions_to_profiles(source: Source) -> None:
    """Put latitudes and longitudes along the dimension of the profiles.

    Copernicus In Situ gives them separate dimensions of the same length.
    """
    if not is_measured(source):
        return
    largest = max(source.entries.values(), key=lambda entry: entry.size, default=None)
    if largest is None or not largest.dims:
        return
    profile_dim, profile_count = largest.dims[0], largest.shape[0]
    data_dims = {dim for x in source.entries.values() if len(x.dims) > 1 for dim in x.dims}
    data_dims.add(profile_dim)
    for name, entry in source.entries.items():
        is_apart = entry.shape == (profile_count,) and entry.dims[0] not in data_dims
        if is_apart and entry.dims[0].upper() in _POSITION_DIMS:
            source.coords.pop(name, None)
            entry.dims = (profile_dim,)
