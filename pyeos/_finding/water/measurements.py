"""Finds what only measurements have: quality flags, a date for each profile, and dives.

The same number means opposite things in different schemes of flags. So a flag is judged by the
words of its `flag_meanings`, and its numbers decide only in files that follow Argo's scheme.
"""

import re
from dataclasses import replace

import numpy as np

from ..._core import Array, InputError, MissingDataError, listing
from ..._files.profiles.measured import feature_type
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._files.variables.times import marks_time
from ..._ocean.water.flags import ALL_BITS, Flag
from ..variables.files import Files

_BAD_MEANING = re.compile(
    r"bad|fail|suspect|questionable|doubtful|dubious|reject|invalid|error|(?<!de)spike|missing|"
    r"not_(good|acceptable|valid)|unaccept|do_not_use|range|inversion|gradient|anomaly|bullseye|"
    r"erroneous|incorrect|not_correct(?!ed)|wrong|unusable|unreliable|implausible|spurious|outlier"
)
# A meaning such as "no_spike" or "within_range" has a bad word, but denies it.
_DENIAL_OF_BAD = re.compile(
    r"(^|_)(no|not|none|never|within|in)_(\w+_)?(bad|fail|suspect|spike|erro|range|outlier)"
)
_LONGEST_MEANING = 200  # The search for a denial is slow in a long word, so it goes only so far
# A meaning that is neither bad nor usable is kept, and the user is told.
_USABLE_MEANING = re.compile(
    r"good|pass|accept|^ok$|^valid|correct|changed|adjusted|interpolated|estimated|nominal|despiked|"
    r"unknown|unchecked|no_qc|no_q|no_flag|not_|detection|excess|modified|no_change|unsampled|"
    r"replicate|no_problem|"
    # GTSPP gives these words to its flag 2, which the other schemes call probably good.
    r"inconsistent_with_other"
)
# A flag's name is often its variable's name with one of these suffixes.
_FLAG_SUFFIX = re.compile("_(qc|flag|qartod|quality)", re.IGNORECASE)
_BITS_OF_FLAG = 63  # Flags are compared as int64, whose last bit is the sign

_ARGO_BAD_VALUES = 3, 4, 9  # These mean probably bad, bad and missing
_ARGO_DIMS = {"N_PROF", "N_POINTS"}
_CONVENTIONS_WITH_ARGO_FLAGS = re.compile("argo|oceansites|copernicus")


def find_flags(files: Files, *measured: Stored | None, extra_flag: str = "") -> tuple[Flag, ...]:
    """Return the quality flags of some variables, unless the user keeps flagged samples.

    A flag is among a variable's `ancillary_variables`, or has its name with a suffix such as _QC.
    `extra_flag` names one more that applies if the files have it.
    """
    if files.options.get("keep_flagged"):
        return ()
    names, all_names = [extra_flag], files.catalog.variables
    for variable in filter(None, measured):
        names += variable.text("ancillary_variables").replace(",", " ").split()
        longer_names = (name for name in all_names if name.startswith(variable.name))
        names += (name for name in longer_names if _FLAG_SUFFIX.match(name, len(variable.name)))
    flags = []
    for name in dict.fromkeys(names):
        is_flag = "flag_meanings" in files.catalog.attrs(name) or _FLAG_SUFFIX.search(name)
        if name in all_names and is_flag and (stored := files.first_usable(name)):
            stored = replace(stored, has_valid_range=False, role=f"flags in {name}")
            if bad_codes := _bad_codes(files, stored):
                flags.append(Flag(stored, bad_codes))
    return tuple(flags)


def _is_bad(meaning: str) -> bool:
    is_denied = _DENIAL_OF_BAD.search(meaning[:_LONGEST_MEANING])
    return bool(_BAD_MEANING.search(meaning)) and not is_denied


def _is_understood(meaning: str) -> bool:
    return bool(_BAD_MEANING.search(meaning) or _USABLE_MEANING.search(meaning))


def _integers_in_attribute(stored: Stored, key: str) -> list[int]:
    """Return the integers that an attribute lists, whether as numbers or as text."""
    attribute = stored.attrs.get(key, [])
    if isinstance(attribute, bytes | str):
        text = attribute.decode("latin-1") if isinstance(attribute, bytes) else attribute
        return [int(number) for number in re.findall(r"-?\d+", text)]
    return [int(number) for number in np.ravel(attribute)]


def _bad_codes(files: Files, flag: Stored) -> tuple[tuple[int, int], ...]:
    """Return the bit mask and the value of each code by which a flag marks a sample as bad."""
    meanings = flag.text("flag_meanings").lower().replace(",", " ").split()
    values = _integers_in_attribute(flag, "flag_values")
    masks = _integers_in_attribute(flag, "flag_masks")
    # In CF a value without a mask is the whole flag.
    codes = list(zip(masks or [ALL_BITS] * len(values), values or masks, strict=False))
    if meanings and len(codes) == len(meanings):
        bad_codes = tuple(
            code for code, meaning in zip(codes, meanings, strict=True) if _is_bad(meaning)
        )
        if not values:  # A mask without a value is met by any one of its bits.
            bits = [1 << k for k in range(_BITS_OF_FLAG)]
            bad_codes = tuple((bit, bit) for mask, _ in bad_codes for bit in bits if mask & bit)
        unknown_meanings = [meaning for meaning in meanings if not _is_understood(meaning)]
        is_about_quality = bad_codes or _FLAG_SUFFIX.search(flag.name)
        if unknown_meanings and is_about_quality:
            listed = listing(unknown_meanings)
            why = f"{flag.label} has flags that pyeos cannot judge, and keeps: {listed}"
            files.note_unused(flag.name, InputError(why))
        return bad_codes
    if _follows_argo(files, flag):
        return tuple((ALL_BITS, value) for value in _ARGO_BAD_VALUES)
    why = "has no flag_meanings that match its flag_values, so its flags are not applied"
    files.note_unused(flag.name, InputError(f"{flag.label} {why}"))
    return ()


def _follows_argo(files: Files, flag: Stored) -> bool:
    """Return whether a flag has Argo's numbers, by its name and dimensions or its conventions."""
    has_argo_names = flag.name.upper().endswith("_QC") and _ARGO_DIMS & files.lead.sizes.keys()
    conventions = f"{flag.text('conventions')} {files.attribute('Conventions')}".lower()
    return bool(has_argo_names or _CONVENTIONS_WITH_ARGO_FLAGS.search(conventions))


def find_dates(files: Files) -> Stored | None:
    """Return the time of each profile, where the dimension of the profiles is not itself time."""
    catalog, profile_dims = files.catalog, files.grid.across
    if files.times or len(profile_dims) != 1:
        return None

    def holds_dates(name: str) -> bool:
        entry = catalog.entry(name)
        if entry.dims != tuple(profile_dims):
            return False
        is_datetime, is_number = entry.dtype.kind == "M", entry.dtype.kind in "fiu"
        return is_datetime or (is_number and marks_time(entry.attrs))

    names = filter(holds_dates, catalog.variables)
    # The variable that is marked as the time axis comes before any other dates.
    return files.first_usable(*sorted(names, key=lambda name: "axis" not in catalog.attrs(name)))


def trusted_dates(files: Files, dates: Stored) -> Array:
    """Return the profiles' dates, with NaN for any date that is flagged as bad."""
    values = load(dates)
    for flag in find_flags(files, dates):
        is_bad = flag.is_bad(load(flag.variable)).reshape(len(values), -1).any(axis=1)
        values = np.where(is_bad, np.nan, values)
    return values


def refuse_several_dives(files: Files, levels: Stored) -> None:
    """Refuse a trajectory that goes both down and up, because its samples are not one column."""
    if feature_type(files.lead.sources[0]) in ("", "profile") or len(files.lead.sizes) > 1:
        return
    depths = load(levels)
    depths = depths[~np.isnan(depths)]
    if not len(depths):
        return
    # So that noise does not count, a pass must cross the whole middle third of the range of depths.
    third = np.ptp(depths) / 3
    is_shallow, is_deep = depths < depths.min() + third, depths >= depths.max() - third
    pass_count = np.count_nonzero(np.diff(is_deep[is_shallow | is_deep]))
    if pass_count > 1:
        raise MissingDataError(
            f"{levels.label} goes down or up {pass_count} times, so it is a trajectory and not one "
            "profile; split it into profiles"
        )
