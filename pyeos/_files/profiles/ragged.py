"""CF's ragged arrays, in which the samples of all profiles lie end to end (CF, chapter 9).

A contiguous array counts the samples of each profile, in a variable with a `sample_dimension`. An
indexed array gives each sample's owner, in a variable with an `instance_dimension`. A plain table
does neither, and `tables.py` tells its profiles apart.

If profiles are wanted, the samples are padded to (profile, level). Otherwise they stay in one row,
and each is given the values of its profile, such as the position.
"""

from dataclasses import dataclass

import numpy as np

from ..._core import Array, InputError
from ..variables.source import Box, Entry, Source
from .measured import (
    PRESSURE_NAMES,
    PROFILE_FEATURE_TYPES,
    feature_type,
    is_depth_or_pressure,
    level_dim,
)
from .tables import NO_OWNER, find_profiles

_NEW_PROFILE_DIM = "profile"
_NEW_SAMPLE_DIM = "sample"  # This replaces a dimension of time, once it runs along each profile
_FLAG_SUFFIXES = "_QC", "_qc"


@dataclass(frozen=True)
class _Spread:
    """Reads the value of a profile at each of its samples, or of a station at each profile."""

    entry: Entry
    owner: Array  # The index into `entry` for each item, or NO_OWNER

    def __getitem__(self, box: Box) -> Array:
        # NO_OWNER indexes the last value, so a NaN is appended for it.
        return np.append(self.entry.all_values(), np.nan)[self.owner[box]]


@dataclass(frozen=True)
class _Padded:
    """Reads samples as (profile, level), with NaN after each profile's last sample."""

    entry: Entry
    most_levels: int
    starts: Array  # Where each profile's samples start
    counts: Array  # How many samples each profile has
    # The indices that sort the samples by profile; None if they are sorted
    order: Array | None = None

    def __getitem__(self, box: Box) -> Array:
        profiles, levels = box[0], np.arange(self.most_levels)[box[1]]
        has_sample = levels < self.counts[profiles, None]
        indices = (self.starts[profiles, None] + levels)[has_sample]
        values = np.full(has_sample.shape, np.nan)
        if len(indices):
            indices = indices if self.order is None else self.order[indices]
            # A file is read by slices, so all is read from the first wanted sample to the last.
            first, last = indices.min(), indices.max()
            values[has_sample] = self.entry.values((slice(first, last + 1),))[indices - first]
        return values


def _whole_numbers(source: Source, name: str, missing: int) -> Array:
    return np.nan_to_num(source.entries[name].all_values(), nan=missing).astype(np.intp)


def _sample_counts(source: Source, name: str, dim: str) -> Array:
    """Return how many samples each profile has along `dim`, from the variable that counts them."""
    counts, size = _whole_numbers(source, name, missing=0), source.sizes[dim]
    # CF lets a file have room to spare after its last sample, but that room must be empty.
    levels = _levels_along(source, dim) if counts.sum() < size else None
    has_uncounted = levels is not None and not np.isnan(levels[counts.sum() :]).all()
    if (counts < 0).any() or counts.sum() > size or has_uncounted:
        raise InputError(
            f"{source.path}: {name!r} counts {counts.sum():,} samples, but {dim!r} has {size:,}; "
            "if the file was cut along one dimension alone, take the whole file"
        )
    return counts


def _owners(source: Source, name: str, dim: str) -> Array:
    """Return the index along `dim` of each item's owner, from the variable that lists them."""
    owner, size = _whole_numbers(source, name, missing=NO_OWNER), source.sizes[dim]
    if (owner >= size).any() or (owner < NO_OWNER).any():
        raise InputError(
            f"{source.path}: {name!r} goes up to {owner.max():,}, but {dim!r} has {size:,} places, "
            "counted from 0; take the whole file"
        )
    return owner


def _dims_named_by(source: Source, attribute: str) -> dict[str, str]:
    """Return the dimension that an attribute names, for each variable that has the attribute."""
    named_dims = {
        name: str(entry.attrs.get(attribute))
        for name, entry in source.entries.items()
        if len(entry.dims) == 1
    }
    # Most files have no such attribute, and are spared the listing of their dimensions.
    dims = source.sizes if any(dim != "None" for dim in named_dims.values()) else {}
    return {name: dim for name, dim in named_dims.items() if dim in dims}


def _variables_along(source: Source, dim: str) -> dict[str, Entry]:
    """Return the variables of numbers or dates that have only this dimension."""
    return {
        name: entry
        for name, entry in source.entries.items()
        if entry.dims == (dim,) and entry.dtype.kind in "fiuM"
    }


def _spread(source: Source, owner_dim: str, item_dim: str, owner: Array) -> None:
    """Move the owners' variables to the dimension of their items, such as samples."""
    for name, entry in _variables_along(source, owner_dim).items():
        is_bookkeeping = {"sample_dimension", "instance_dimension"} & entry.attrs.keys()
        if name != owner_dim and not is_bookkeeping:
            source.entries[name] = entry.derived((item_dim,), owner.shape, _Spread(entry, owner))


def _pad(
    source: Source,
    sample_dim: str,
    new_dims: tuple[str, str],
    *,
    most_levels: int,
    starts: Array,
    counts: Array,
    order: Array | None = None,
) -> None:
    """Make each variable along `sample_dim` a (profile, level). `_Padded` explains the arrays."""
    for name, entry in _variables_along(source, sample_dim).items():
        padded = _Padded(entry, most_levels, starts, counts, order)
        source.entries[name] = entry.derived(new_dims, (len(starts), most_levels), padded)
        source.entries[name].attrs.pop("instance_dimension", None)
    source.coords.pop(sample_dim, None)
    source.padded = True


def _pad_by_owner(
    source: Source, profile_dim: str, sample_dim: str, owner: Array, profile_count: int
) -> None:
    """Pad samples that lie in any order, given the profile that owns each."""
    # Samples without an owner are counted in the first bin, and are sorted before all the others.
    bins = np.bincount(owner - NO_OWNER, minlength=profile_count + 1)
    starts, counts = bins.cumsum()[:-1], bins[1:]
    order = np.argsort(owner, kind="stable")
    _pad(
        source,
        sample_dim,
        (profile_dim, sample_dim),
        most_levels=counts.max(),
        starts=starts,
        counts=counts,
        order=order,
    )


def _levels_along(source: Source, dim: str) -> Array | None:
    """Return the depth or the pressure of each sample along a dimension, if the file has either."""
    for name, entry in _variables_along(source, dim).items():
        if is_depth_or_pressure(entry.attrs) or name in PRESSURE_NAMES:
            return entry.all_values()
    return None


def _split_table(source: Source) -> None:
    """Pad a table with a row for each sample, if `find_profiles` finds profiles in it."""
    dim = level_dim(source)
    if dim is None or any(dim in e.dims and len(e.dims) > 1 for e in source.entries.values()):
        return
    table, levels = _variables_along(source, dim), _levels_along(source, dim)
    found = None if levels is None else find_profiles(table, levels, feature_type(source))
    if found is None:
        return
    for name in _dims_named_by(source, "sample_dimension"):  # These counted whole trajectories
        del source.entries[name]
    owner = found.owner
    _pad_by_owner(source, _NEW_PROFILE_DIM, dim, owner, profile_count=owner.max() + 1)
    for name in found.shared_names:
        rows = _first_rows_with_value(owner, table[name].all_values())
        flag_names = [name + suffix for suffix in _FLAG_SUFFIXES]
        flag_names += ["POSITION_QC"] if name.lower() == "latitude" else []
        for moved in {name, *flag_names} & table.keys():
            values = _Spread(table[moved], rows)
            source.entries[moved] = table[moved].derived((_NEW_PROFILE_DIM,), rows.shape, values)
    if dim in found.shared_names or dim.lower().startswith("time"):
        for entry in source.entries.values():
            entry.dims = tuple(_NEW_SAMPLE_DIM if x == dim else x for x in entry.dims)
    if found.number_name:
        _label_profiles(source, source.entries[found.number_name])


def _first_rows_with_value(owner: Array, values: Array) -> Array:
    """Return the first row of each profile that has a value, or NO_OWNER if none has."""
    (rows,) = np.nonzero((owner != NO_OWNER) & ~np.isnan(values))
    profiles, firsts = np.unique(owner[rows], return_index=True)
    first_rows = np.full(owner.max() + 1, NO_OWNER)
    first_rows[profiles] = rows[firsts]
    return first_rows


def _label_profiles(source: Source, numbers: Entry) -> None:
    """Make the profiles' numbers their coordinate, if no two profiles have the same number."""
    values = numbers.all_values()
    if len(np.unique(values)) == len(values) and not np.isnan(values).any():
        attrs = {"long_name": "profile number"}
        source.entries[_NEW_PROFILE_DIM] = Entry(
            numbers.dims, values.shape, values.dtype, attrs, data=values
        )
        source.coords[_NEW_PROFILE_DIM] = values


def unpack_ragged(source: Source, as_profiles: bool) -> None:
    """Pad a ragged array's profiles to one length, or give each sample its profile's position."""
    _unpack_counted_or_indexed(source, as_profiles)
    may_hold_profiles = feature_type(source) in (*PROFILE_FEATURE_TYPES, "trajectory")
    if as_profiles and may_hold_profiles and not source.padded:
        _split_table(source)


def _unpack_counted_or_indexed(source: Source, as_profiles: bool) -> None:
    """Unpack the arrays of a file that has a `sample_dimension` or an `instance_dimension`."""
    counted_dims = _dims_named_by(source, "sample_dimension")
    indexed_dims = _dims_named_by(source, "instance_dimension")
    if not counted_dims and not indexed_dims:
        return
    sample_dim = level_dim(source)
    as_profiles = (
        as_profiles
        and sample_dim is not None
        and feature_type(source) in (*PROFILE_FEATURE_TYPES, "")
    )
    for name, owner_dim in indexed_dims.items():
        (item_dim,), owner = source.entries[name].dims, _owners(source, name, owner_dim)
        if as_profiles and item_dim == sample_dim:
            _pad_by_owner(source, owner_dim, item_dim, owner, profile_count=source.sizes[owner_dim])
        else:
            _spread(source, owner_dim, item_dim, owner)
    counter_names = {dim: name for name, dim in counted_dims.items()}
    counts_by_dim = {dim: _sample_counts(source, name, dim) for name, dim in counted_dims.items()}
    if sample_dim is None or sample_dim not in counts_by_dim:
        return
    (profile_dim,) = source.entries[counter_names[sample_dim]].dims
    level_counts = counts_by_dim[sample_dim]
    if not as_profiles:
        owner = np.repeat(np.arange(len(level_counts)), level_counts)
        spare_room = source.sizes[sample_dim] - len(owner)
        owner = np.pad(owner, (0, spare_room), constant_values=NO_OWNER)
        _spread(source, profile_dim, sample_dim, owner)
        return
    # The World Ocean Database counts each variable's samples apart: a cast has them all, or none.
    for dim, counts in counts_by_dim.items():
        if source.entries[counter_names[dim]].dims == (profile_dim,):
            starts = counts.cumsum() - counts
            usable_counts = np.where(counts == level_counts, level_counts, 0)
            _pad(
                source,
                dim,
                (profile_dim, sample_dim),
                most_levels=level_counts.max(),
                starts=starts,
                counts=usable_counts,
            )
            del source.entries[counter_names[dim]]
