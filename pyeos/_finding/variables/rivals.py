"""Tells a quantity from the other variables that share its standard name.

The problem
-----------
Archives give one standard name to a measurement, to its statistics, to its uncorrected copy and to
the few bottle samples that calibrated it. Only one of these is meant for use. But the two sensors
of one instrument are real rivals, and to choose between them would be a guess.

The method
----------
A statistic is known by its labels alone, in `is_statistic`, because its units may be of another
kind. The other candidates go through the tests of `narrow_down` in turn. Each test passes over the
candidates that fail it, unless all of them do. If several candidates are left, they are rivals.
"""

import re
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ..._files.catalog import Catalog
from ..._files.series.window import have_same_values, load, sample_indices
from ..._files.variables.stored import Stored

_METHOD_OF_STATISTIC = re.compile(
    r":\s*(max|min|(max|min)imum\w*|standard_deviation|variance|range|sum_of_squares)\b"
)
_COMMENT_IN_CELL_METHODS = re.compile(r"\(.*?\)")
_LONG_NAME_OF_STATISTIC = re.compile(
    r"^\s*(the )?(standard (deviation|error)|std|variance|uncertainty|number) (of|about|in)\b"
    r"|\bminus the\b"
)
# These mark a statistic only in a name such as TEMP_max, beside a variable TEMP or TEMP_mean.
_SUFFIXES_OF_STATISTIC = {
    "max", "min", "std", "stdev", "stddev", "sd", "se", "var", "variance", "err", "error",
    "uncertainty", "count", "anom", "anomaly",
}  # fmt: skip
# The World Ocean Atlas has these beside its analysis, NAME_an. Even NAME_mn is only the mean of the
# samples in each cell, and is missing where there were none.
_SUFFIXES_BESIDE_ANALYSIS = {"mn", "ma", "oa", "sd", "sdo", "se", "sea", "dd", "gp"}

_WORDS_OF_COPY = {
    "raw", "uncorrected", "unadjusted", "uncalibrated", "original", "orig", "copy", "smoothed",
    "interpolated",
}  # fmt: skip
_WORDS_OF_BOTTLE = {"bottle", "btl", "discrete", "niskin", "salinometer"}
_SUFFIXES_OF_CORRECTION = "_corrected", "_corr", "_adjusted", "_calibrated"
# A variable is sparse if it has less than this share of another's values. A second sensor that
# failed for a part of the time still has more, and so stays a rival.
_SPARSE_SHARE = 1 / 3
# Only these can be sparse samples. A load, for example, may rightly be given only under ice.
_SAMPLED_ROLES = "temperature", "salinity", "pressure", "depth"

# These formats reserve a name for each main measurement, and number those of further sensors.
_FORMATS_WITH_MAIN_NAMES = re.compile(r"\b(og-?1|argo|oceansites|ego)\b")
_MAIN_NAME = re.compile("temp|psal|pres|depth|deph")
_NAME_OF_FURTHER_SENSOR = re.compile(rf"({_MAIN_NAME.pattern})_?\d+")


def is_statistic(catalog: Catalog, name: str) -> bool:
    """Return whether a variable is an extreme, a spread or a difference of some quantity."""
    attrs = catalog.attrs(name)
    methods = _COMMENT_IN_CELL_METHODS.sub("", str(attrs.get("cell_methods", "")))
    stem, _, suffix = name.rpartition("_")
    has_main_variable = stem in catalog.variables or f"{stem}_mean" in catalog.variables
    return bool(
        _METHOD_OF_STATISTIC.search(methods)
        or _LONG_NAME_OF_STATISTIC.search(str(attrs.get("long_name", "")).lower())
        or (suffix.lower() in _SUFFIXES_OF_STATISTIC and has_main_variable)
        or (suffix in _SUFFIXES_BESIDE_ANALYSIS and f"{stem}_an" in catalog.variables)
    )


def _words_of_label(catalog: Catalog, name: str) -> set[str]:
    """Return the words of a variable's name, and the first word of its long name."""
    long_name = str(catalog.attrs(name).get("long_name", "")).lower()
    return {*re.findall("[a-z]+", name.lower()), *re.findall("[a-z]+", long_name)[:1]}


def likeliest_first(catalog: Catalog, names: Sequence[str]) -> list[str]:
    """Return some names, with those last that are labelled as copies, bottles or statistics."""

    def doubts(name: str) -> tuple[bool, bool]:
        words = _words_of_label(catalog, name)
        return is_statistic(catalog, name), bool(words & (_WORDS_OF_COPY | _WORDS_OF_BOTTLE))

    return sorted(names, key=doubts)


def narrow_down(
    catalog: Catalog, lead: Stored, candidates: Sequence[Stored]
) -> tuple[list[Stored], dict[str, str]]:
    """Return the candidates that no test passes over, and the reason for each of the others."""
    left = list(candidates)
    reasons: dict[str, str] = {}
    coordinates = lead.text("coordinates").split()
    conventions = str(lead.sources[0].attrs.get("Conventions")).lower() if lead.sources else ""
    share_given = cache(_share_given)

    def is_empty(candidate: Stored) -> bool:
        return candidate.role in _SAMPLED_ROLES and not share_given(candidate)

    def is_labelled_copy(candidate: Stored) -> bool:
        return bool(_words_of_label(catalog, candidate.name) & _WORDS_OF_COPY)

    def is_sparse(candidate: Stored) -> bool:
        is_of_bottles = _words_of_label(catalog, candidate.name) & _WORDS_OF_BOTTLE
        fullest = max(map(share_given, left))
        least_share = fullest * (1 if is_of_bottles else _SPARSE_SHARE)
        return candidate.role in _SAMPLED_ROLES and share_given(candidate) < least_share

    def is_of_other_instrument(candidate: Stored) -> bool:
        # A bottle's salinity calibrates the CTD's, which is the one that goes with its temperature.
        is_of_bottles = _words_of_label(catalog, candidate.name) & _WORDS_OF_BOTTLE
        return bool(is_of_bottles and not _words_of_label(catalog, lead.name) & _WORDS_OF_BOTTLE)

    def has_correction(candidate: Stored) -> bool:
        names = {other.name.lower() for other in left}
        return any(candidate.name.lower() + end in names for end in _SUFFIXES_OF_CORRECTION)

    def is_nominal(candidate: Stored) -> bool:
        # A mooring lists one nominal depth as its coordinate, beside the depth that it measured.
        has_fewer_dims = any(candidate.sizes.keys() < other.sizes.keys() for other in left)
        return candidate.role in _SAMPLED_ROLES and has_fewer_dims

    def is_not_coordinate(candidate: Stored) -> bool:
        return candidate.name not in coordinates

    def is_outside_format(candidate: Stored) -> bool:
        name = candidate.name.lower()
        return bool(
            _FORMATS_WITH_MAIN_NAMES.search(conventions)
            and any(_MAIN_NAME.fullmatch(other.name.lower()) for other in left)
            and not (_MAIN_NAME.fullmatch(name) or _NAME_OF_FURTHER_SENSOR.fullmatch(name))
        )

    def repeats_first(candidate: Stored) -> bool:
        # Two variables that are empty wherever they were compared may still differ elsewhere.
        is_comparable = candidate is not left[0] and not is_empty(candidate)
        return is_comparable and have_same_values(left[0], candidate)

    tests: list[tuple[str, Callable[[Stored], bool]]] = [
        ("empty", is_empty),
        ("a copy", is_labelled_copy),
        ("sparse", is_sparse),
        ("bottle samples", is_of_other_instrument),
        ("uncorrected", has_correction),
        ("nominal", is_nominal),
        (f"not among the coordinates of {lead.name}", is_not_coordinate),
        ("not the format's main variable", is_outside_format),
        ("the same values", repeats_first),
    ]
    for reason, fails in tests:
        failing = list(filter(fails, left)) if len(left) > 1 else []
        if len(failing) < len(left):
            reasons |= {candidate.name: reason for candidate in failing}
            left = [candidate for candidate in left if candidate not in failing]
    return left, reasons


def _share_given(stored: Stored) -> float:
    """Return the share of a variable's values that are not missing, in a few blocks of it."""
    blocks = (load(stored, index) for index in sample_indices(stored.sizes, uncut_dim=None))
    return float(np.mean([np.mean(~np.isnan(block)) for block in blocks]))
