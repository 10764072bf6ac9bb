"""Finds the profiles in a table that has a row for each sample.

Rows are grouped by identifier, time and position together, or failing that by identifier alone. A
grouping is taken for profiles if its groups overlap in depth, which the stretches of one cast do
not. A glider's time and position change with each sample, so only the numbers that it gives its
profiles tell them apart.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..variables.source import Entry
from ..variables.times import marks_time

NO_OWNER = -1  # This stands for the owner of a sample that belongs to no profile.
_POSITION_NAMES = "lat", "latitude", "lon", "longitude"
_PROFILE_NUMBER = re.compile("(profile|cast)_?(number|num|no|index|id)?", re.IGNORECASE)
# Groups of rows are separate profiles if, together, they cover their range of depths this often.
_LEAST_OVERLAP = 1.05
# One number stands for several profiles if the groups by time and position cover this many times
# its depths. A glider that lingers at one depth adds less, and a second profile adds more.
_LEAST_OVERLAP_WITHIN_NUMBER = 1.5


class Profiles(NamedTuple):
    """The profiles in a table."""

    owner: Array  # The index of each row's profile, or NO_OWNER
    shared_names: list[str]  # The variables of which each profile keeps one value
    number_name: str | None  # The variable that numbers the profiles


def find_profiles(table: Mapping[str, Entry], levels: Array, feature_type: str) -> Profiles | None:
    """Return a table's profiles, or None if it is not known to hold more than one."""
    numbered = (name for name in table if _PROFILE_NUMBER.fullmatch(name))
    number = next((name for name in numbered if np.isfinite(table[name].all_values()).any()), None)
    roles = {name: str(entry.attrs.get("cf_role")) for name, entry in table.items()}
    if feature_type == "trajectory" and not number and "profile_id" not in roles.values():
        return None
    identifiers = [name for name in table if name == number or roles[name].endswith("_id")]
    when_and_where = [name for name, entry in table.items() if _is_when_or_where(name, entry)]
    ids, places = (
        [table[x].all_values() for x in names] for names in (identifiers, when_and_where)
    )

    if number and feature_type.startswith("trajectory"):
        groupings = _groupings_of_trajectory(table[number].all_values(), ids, places, levels)
    else:
        every_row = np.ones(len(levels), bool)
        groupings = (_group_rows(keys, every_row) for keys in (ids + places, ids) if keys)
    whole_range = np.fmax.reduce(levels, initial=-np.inf) - np.fmin.reduce(levels, initial=np.inf)
    for owner in groupings if whole_range > 0 else ():
        if _sum_of_ranges(owner, levels) > _LEAST_OVERLAP * whole_range:
            return Profiles(owner, identifiers + when_and_where, number)
    return None


def _is_when_or_where(name: str, entry: Entry) -> bool:
    """Return whether a variable is a time, a latitude or a longitude."""
    labels = name.lower(), str(entry.attrs.get("standard_name"))
    return marks_time(entry.attrs) or any(label in _POSITION_NAMES for label in labels)


def _groupings_of_trajectory(
    numbers: Array, ids: list[Array], places: list[Array], levels: Array
) -> Iterator[Array]:
    """Yield the ways in which the rows of numbered profiles may be grouped, the likeliest first."""
    is_owned = _is_within_profile(numbers)
    if not is_owned.any():
        return
    # Numbers may start again in a later deployment, so each stretch of one number is a profile.
    stretches = np.zeros(len(numbers))
    stretches[is_owned] = np.cumsum(np.diff(numbers[is_owned], prepend=np.nan) != 0)
    by_stretch = _group_rows([*ids, stretches], is_owned)
    by_place = _group_rows(ids + places, is_owned)
    least_sum = _LEAST_OVERLAP_WITHIN_NUMBER * _sum_of_ranges(by_stretch, levels)
    if _sum_of_ranges(by_place, levels) > least_sum:
        yield by_place
    yield by_stretch
    yield _group_rows(ids, is_owned)


def _is_within_profile(numbers: Array) -> Array:
    """Return which samples belong to a profile, by the number of each sample's profile.

    Between its profiles a glider has no number, a negative one, a half, or 0 again and again.
    """
    is_zero = numbers == 0
    stretches_of_zeros = np.count_nonzero(np.diff(is_zero.astype(np.int8), prepend=0) > 0)
    is_whole = (numbers >= 0) & (numbers == np.round(numbers))
    return np.asarray(is_whole & ~is_zero if stretches_of_zeros > 1 else is_whole)


def _group_rows(columns: list[Array], is_owned: Array) -> Array:
    """Return each row's group of equal rows. Groups are numbered as they first appear."""
    rows = np.stack([np.nan_to_num(column[is_owned]) for column in columns], axis=1)
    _, first_rows, groups = np.unique(rows, return_index=True, return_inverse=True, axis=0)
    owner = np.full(len(is_owned), NO_OWNER)
    owner[is_owned] = np.argsort(np.argsort(first_rows))[groups.ravel()]
    return owner


def _sum_of_ranges(owner: Array, levels: Array) -> float:
    """Return the sum, over groups of samples, of each group's range of levels."""
    is_owned = owner != NO_OWNER
    top, bottom = np.full((2, owner.max() + 1), np.nan)
    np.fmin.at(top, owner[is_owned], levels[is_owned])
    np.fmax.at(bottom, owner[is_owned], levels[is_owned])
    return float(np.nansum(bottom - top))
