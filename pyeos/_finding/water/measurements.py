"""What only measurements have: quality flags, dates along their profiles, and dives."""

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

# Numbers mean opposite things in different schemes, so the words of flag_meanings decide.
_BAD = re.compile(
    r"bad|fail|suspect|questionable|doubtful|dubious|reject|invalid|error|(?<!de)spike|missing|"
    r"not_(good|acceptable|valid)|unaccept|do_not_use|range|inversion|gradient|anomaly|bullseye"
)
_USABLE = re.compile(
    r"good|pass|accept|^ok$|^valid|correct|changed|adjusted|interpolated|estimated|nominal|despiked|"
    r"unknown|unchecked|no_qc|no_q|no_flag|not_|detection|excess"
)
_DENIED = re.compile(
    r"(^|_)(no|not|none|never|within|in)_(\w+_)?(bad|fail|suspect|spike|error|range)"
)
_ARGO_BAD = 3, 4, 9  # Probably bad, bad and missing
_FLAG = re.compile("_(qc|flag|qartod|quality)", re.IGNORECASE)  # After its variable's name


def find_flags(files: Files, *measured: Stored | None, also: str = "") -> tuple[Flag, ...]:
    """Return the quality flags of some variables, unless the user keeps flagged samples."""
    if files.options.get("keep_flagged"):
        return ()
    names, variables = [also], files.catalog.variables
    for variable in filter(None, measured):
        names += variable.text("ancillary_variables").replace(",", " ").split()
        longer = (name for name in variables if name.startswith(variable.name))
        names += (name for name in longer if _FLAG.match(name, len(variable.name)))
    flags = []
    for name in dict.fromkeys(names):
        attrs = files.catalog.attrs(name)
        is_flag = "flag_meanings" in attrs or _FLAG.search(name)
        if name in variables and is_flag and (stored := files.first_usable(name)):
            stored = replace(stored, has_valid_range=False, role=f"flags in {name}")
            flags += [Flag(stored, bad)] if (bad := _bad_values(files, stored)) else []
    return tuple(flags)


def _is_bad(meaning: str) -> bool:
    return bool(_BAD.search(meaning)) and not _DENIED.search(meaning)


def _listed(stored: Stored, key: str) -> list[int]:
    given = stored.attrs.get(key, [])
    if isinstance(given, bytes | str):
        text = given.decode("latin-1") if isinstance(given, bytes) else given
        return [int(number) for number in re.findall(r"-?\d+", text)]
    return [int(x) for x in np.ravel(given)]


def _bad_values(files: Files, stored: Stored) -> tuple[tuple[int, int], ...]:
    meanings = stored.text("flag_meanings").lower().replace(",", " ").split()
    values, masks = _listed(stored, "flag_values"), _listed(stored, "flag_masks")
    pairs = list(zip(masks or [ALL_BITS] * len(values), values or masks, strict=False))
    if meanings and len(pairs) == len(meanings):
        unknown = [word for word in meanings if not (_BAD.search(word) or _USABLE.search(word))]
        bad = tuple(pair for pair, word in zip(pairs, meanings, strict=True) if _is_bad(word))
        if unknown and (bad or _FLAG.search(stored.name)):
            why = f"{stored.label} has flags that pyeos cannot judge, and keeps: {listing(unknown)}"
            files.note_unused(stored.name, InputError(why))
        return bad
    said = f"{stored.text('conventions')} {files.attribute('Conventions')}".lower()
    is_argo = (
        stored.name.upper().endswith("_QC") and {"N_PROF", "N_POINTS"} & files.lead.sizes.keys()
    )
    if is_argo or re.search("argo|oceansites|copernicus", said):
        return tuple((ALL_BITS, value) for value in _ARGO_BAD)
    why = "has no flag_meanings that match its flag_values, so its flags are not applied"
    files.note_unused(stored.name, InputError(f"{stored.label} {why}"))
    return ()


def find_dates(files: Files) -> Stored | None:
    """Return the time of each profile, where the dimension of the profiles is not itself time."""
    catalog, across = files.catalog, files.grid.across
    if files.times or len(across) != 1:
        return None
    names = [
        name
        for name, (source, *_) in catalog.variables.items()
        if source.entries[name].dims == tuple(across)
        and source.entries[name].dtype.kind in "fiuM"
        and (marks_time(catalog.attrs(name)) or source.entries[name].dtype.kind == "M")
    ]
    return files.first_usable(*sorted(names, key=lambda name: "axis" not in catalog.attrs(name)))


def trusted_dates(files: Files, dates: Stored) -> Array:
    """Return the profiles' dates, with NaN for those that are flagged."""
    values = load(dates)
    for flag in find_flags(files, dates):
        bad = flag.is_bad(load(flag.variable)).reshape(len(values), -1).any(1)
        values = np.where(bad, np.nan, values)
    return values


def refuse_several_dives(files: Files, levels: Stored) -> None:
    """Refuse a trajectory that goes down and up as one profile: its samples are not a column."""
    if feature_type(files.lead.sources[0]) in ("", "profile") or len(files.lead.sizes) > 1:
        return
    path = load(levels)
    path = path[~np.isnan(path)]
    if not len(path):
        return
    # Noise does not count: a dive is the stretch between the upper and the lower third.
    third = np.ptp(path) / 3
    sides = np.digitize(path, [path.min() + third, path.max() - third])
    if (passes := np.count_nonzero(np.diff(sides[sides != 1]))) > 1:
        raise MissingDataError(
            f"{levels.label} goes down or up {passes} times, so it is a trajectory and not one "
            "profile; split it into profiles"
        )
