"""CF's ragged arrays, in which the samples of all profiles lie end to end (CF, chapter 9)."""

from dataclasses import dataclass

import numpy as np

from ..._core import Array, InputError
from ..variables.source import Box, Entry, Source
from ..variables.times import marks_time
from .measured import PROFILES, feature_type, is_level, level_dim

_PROFILE = "profile"
_POSITION = "lat", "latitude", "lon", "longitude"
_OVERLAP = 1.05  # Stretches that cover their depth range this many times are separate profiles


@dataclass(frozen=True)
class _Spread:
    """A value of each profile or station, at each of the things that belong to it."""

    entry: Entry
    owner: Array  # -1 for none

    def __getitem__(self, box: Box) -> Array:
        return np.append(self.entry.all_values(), np.nan)[self.owner[box]]


@dataclass(frozen=True)
class _Padded:
    """Samples as (profile, level), with NaN after each profile's last."""

    entry: Entry
    longest: int
    starts: Array
    counts: Array
    order: Array | None = None  # Of the samples by profile, unless they lie so

    def __getitem__(self, box: Box) -> Array:
        levels = np.arange(self.longest)[box[1]]
        given = levels < self.counts[box[0], None]
        at = (self.starts[box[0], None] + levels)[given]
        values = np.full(given.shape, np.nan)
        if len(at):
            at = at if self.order is None else self.order[at]
            values[given] = self.entry.values((slice(at.min(), at.max() + 1),))[at - at.min()]
        return values


def _whole_numbers(source: Source, name: str, missing: int) -> Array:
    return np.nan_to_num(source.entries[name].all_values(), nan=missing).astype(np.intp)


def _counts(source: Source, name: str, dim: str) -> Array:
    counts, size = _whole_numbers(source, name, 0), source.sizes[dim]
    # CF lets a file have room to spare after its last sample.
    spare = _levels_along(source, dim) if counts.sum() < size else None
    unclaimed = spare is not None and not np.isnan(spare[counts.sum() :]).all()
    if (counts < 0).any() or counts.sum() > size or unclaimed:
        raise InputError(
            f"{source.path}: {name!r} counts {counts.sum():,} samples, but {dim!r} has {size:,}; "
            "if the file was cut along one dimension alone, take the whole file"
        )
    return counts


def _owners(source: Source, name: str, dim: str) -> Array:
    owner, size = _whole_numbers(source, name, -1), source.sizes[dim]
    if (owner >= size).any() or (owner < -1).any():
        raise InputError(
            f"{source.path}: {name!r} goes up to {owner.max():,}, but {dim!r} has {size:,} places, "
            "counted from 0; take the whole file"
        )
    return owner


def _marked(source: Source, key: str) -> dict[str, str]:
    """Return the variables that have an attribute, and the dimension that it names."""
    found = {n: str(e.attrs.get(key)) for n, e in source.entries.items() if len(e.dims) == 1}
    dims = source.sizes if any(dim != "None" for dim in found.values()) else {}
    return {name: dim for name, dim in found.items() if dim in dims}


def _along(source: Source, dim: str) -> dict[str, Entry]:
    return {n: e for n, e in source.entries.items() if e.dims == (dim,) and e.dtype.kind in "fiuM"}


def _spread(source: Source, dim: str, onto: str, owner: Array) -> None:
    for name, entry in _along(source, dim).items():
        if name != dim and not {"sample_dimension", "instance_dimension"} & entry.attrs.keys():
            source.entries[name] = entry.derived((onto,), owner.shape, _Spread(entry, owner))


def _pad(source: Source, dim: str, dims: tuple[str, str], longest: int, *layout: Array) -> None:
    for name, entry in _along(source, dim).items():
        shape = len(layout[0]), longest
        source.entries[name] = entry.derived(dims, shape, _Padded(entry, longest, *layout))
        source.entries[name].attrs.pop("instance_dimension", None)
    source.coords.pop(dim, None)
    source.padded = True


def _pad_by_owner(source: Source, dims: tuple[str, str], owner: Array, profiles: int) -> None:
    counts, order = np.bincount(owner + 1, minlength=profiles + 1), np.argsort(owner, kind="stable")
    _pad(source, dims[1], dims, counts[1:].max(), counts.cumsum()[:-1], counts[1:], order)


def _levels_along(source: Source, dim: str) -> Array | None:
    entries = _along(source, dim)
    found = (x for n, x in entries.items() if is_level(x.attrs) or n.lower() == "pres")
    return next((entry.all_values() for entry in found), None)


def _split_table(source: Source) -> None:
    """Pad a table with a row for each sample, in which each profile has a number or a time."""
    dim = level_dim(source)
    if dim is None or any(dim in e.dims and len(e.dims) > 1 for e in source.entries.values()):
        return
    entries, levels = _along(source, dim), _levels_along(source, dim)
    numbers = [n for n, x in entries.items() if str(x.attrs.get("cf_role")).endswith("_id")]
    when_and_where = [
        n for n, x in entries.items() if marks_time(x.attrs) or n.lower() in _POSITION
    ]
    for keys in filter(None, ([*numbers, *when_and_where], numbers)) if levels is not None else ():
        assert levels is not None
        rows = np.stack([np.nan_to_num(entries[name].all_values()) for name in keys], 1)
        _, first, owner = np.unique(rows, return_index=True, return_inverse=True, axis=0)
        owner = np.argsort(np.argsort(first))[owner.ravel()]
        top, bottom = np.full((2, len(first)), np.nan)
        np.fmin.at(top, owner, levels)
        np.fmax.at(bottom, owner, levels)
        # The stretches of one cast, each with its own time, do not cover the same depths again.
        if np.nansum(bottom - top) > _OVERLAP * (np.fmax.reduce(bottom) - np.fmin.reduce(top)):
            _pad_by_owner(source, (_PROFILE, dim), owner, len(first))
            for name in {*keys, *when_and_where}:
                at_first = _Spread(entries[name], np.sort(first))
                source.entries[name] = entries[name].derived((_PROFILE,), first.shape, at_first)
            return


def unpack_ragged(source: Source, as_profiles: bool) -> None:
    """Pad a ragged array's profiles to one length, or give each sample its profile's position."""
    counted, indexed = _marked(source, "sample_dimension"), _marked(source, "instance_dimension")
    if not counted and not indexed:
        if as_profiles and feature_type(source) in PROFILES:
            _split_table(source)
        return
    levels = level_dim(source)
    as_profiles = as_profiles and levels is not None and feature_type(source) in (*PROFILES, "")
    for name, dim in indexed.items():
        (own,), owner = source.entries[name].dims, _owners(source, name, dim)
        if as_profiles and own == levels:
            _pad_by_owner(source, (dim, own), owner, source.sizes[dim])
        else:
            _spread(source, dim, own, owner)
    rows = {dim: (name, _counts(source, name, dim)) for name, dim in counted.items()}
    if levels not in rows:
        return
    assert levels
    (profiles,), counts = source.entries[rows[levels][0]].dims, rows[levels][1]
    if not as_profiles:
        owner = np.repeat(np.arange(len(counts)), counts)
        owner = np.pad(owner, (0, source.sizes[levels] - len(owner)), constant_values=-1)
        _spread(source, profiles, levels, owner)
        return
    # The World Ocean Database counts each variable's samples apart: a cast has them all, or none.
    for dim, (name, own_counts) in rows.items():
        if source.entries[name].dims == (profiles,):
            starts, given = own_counts.cumsum() - own_counts, counts * (own_counts == counts)
            _pad(source, dim, (profiles, levels), counts.max(), starts, given)
            del source.entries[name]
