"""CF's ragged arrays, in which the samples of all profiles lie end to end (CF, chapter 9)."""

from dataclasses import dataclass

import numpy as np

from .._core.arrays.containers import Array
from .._core.errors import InputError
from .profiles import PROFILES, feature_type, level_dim
from .source import Box, Entry, Source


@dataclass(frozen=True)
class _Spread:
    """A value of each profile or station, at each of the things that belong to it."""

    entry: Entry
    owner: Array  # -1 for none

    def __getitem__(self, box: Box) -> Array:
        return np.append(self.entry.values((slice(None),)), np.nan)[self.owner[box]]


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


def _sizes(source: Source) -> dict[str, int]:
    return {d: n for e in source.entries.values() for d, n in zip(e.dims, e.shape, strict=True)}


def _whole_numbers(source: Source, name: str, missing: int) -> Array:
    return np.nan_to_num(source.entries[name].values((slice(None),)), nan=missing).astype(np.intp)


def _counts(source: Source, name: str, dim: str) -> Array:
    counts, size = _whole_numbers(source, name, 0), _sizes(source)[dim]
    if (counts < 0).any() or counts.sum() > size:
        raise InputError(
            f"{source.path}: {name!r} counts {counts.sum():,} samples, but {dim!r} has {size:,}; "
            "if the file was cut along one dimension alone, take the whole file"
        )
    return counts


def _owners(source: Source, name: str, dim: str) -> Array:
    owner, size = _whole_numbers(source, name, -1), _sizes(source)[dim]
    if (owner >= size).any() or (owner < -1).any():
        raise InputError(
            f"{source.path}: {name!r} goes up to {owner.max():,}, but {dim!r} has {size:,} places, "
            "counted from 0; take the whole file"
        )
    return owner


def _marked(source: Source, key: str) -> dict[str, str]:
    """Return the variables that have an attribute, and the dimension that it names."""
    found = {n: str(e.attrs.get(key)) for n, e in source.entries.items() if len(e.dims) == 1}
    dims = _sizes(source) if any(dim != "None" for dim in found.values()) else {}
    return {name: dim for name, dim in found.items() if dim in dims}


def _along(source: Source, dim: str) -> dict[str, Entry]:
    return {n: e for n, e in source.entries.items() if e.dims == (dim,) and e.dtype.kind in "fiu"}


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


def unravel(source: Source, as_profiles: bool) -> None:
    """Pad a file's profiles to one length; or else give each sample its profile's position."""
    counted, indexed = _marked(source, "sample_dimension"), _marked(source, "instance_dimension")
    if not counted and not indexed:
        return
    levels = level_dim(source)
    as_profiles = as_profiles and levels is not None and feature_type(source) in (*PROFILES, "")
    for name, dim in indexed.items():
        (own,), owner = source.entries[name].dims, _owners(source, name, dim)
        if as_profiles and own == levels:
            counts = np.bincount(owner + 1, minlength=_sizes(source)[dim] + 1)
            order = np.argsort(owner, kind="stable")
            _pad(source, own, (dim, own), counts[1:].max(), counts.cumsum()[:-1], counts[1:], order)
        else:
            _spread(source, dim, own, owner)
    rows = {dim: (name, _counts(source, name, dim)) for name, dim in counted.items()}
    if levels not in rows:
        return
    assert levels
    (profiles,), counts = source.entries[rows[levels][0]].dims, rows[levels][1]
    if not as_profiles:
        owner = np.repeat(np.arange(len(counts)), counts)
        owner = np.pad(owner, (0, _sizes(source)[levels] - len(owner)), constant_values=-1)
        _spread(source, profiles, levels, owner)
        return
    # The World Ocean Database counts each variable's samples apart: a cast has them all, or none.
    for dim, (name, own_counts) in rows.items():
        if source.entries[name].dims == (profiles,):
            starts, given = own_counts.cumsum() - own_counts, counts * (own_counts == counts)
            _pad(source, dim, (profiles, levels), counts.max(), starts, given)
            del source.entries[name]
