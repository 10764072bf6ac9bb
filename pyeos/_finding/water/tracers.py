"""Finds a run's temperature and salinity, what kind each is, and what marks the land.

The problem
-----------
A temperature may be Conservative, potential or in-situ, and a salinity Absolute, Practical or
Preformed. The values cannot tell these apart, and a variable's labels may be absent or disagree.

The method, in `kind_of`
------------------------
The first of these that says anything decides:

1. the user's option;
2. what the model's module knows, from the run's parameters or the model's source;
3. the variable's labels, in the order of `_kinds_by_labels`. All its files must agree;
4. a guess that it is TEOS-10's own kind. The `Water` records that this was a guess.

Beside a potential or in-situ temperature, the guess for a salinity that is not in g/kg is Practical
Salinity, because those were the kinds in use before TEOS-10. A salinity that the user fixes is
Practical, whatever the model's is.

Practical and Preformed Salinity get their anomaly from the atlas. `_with_anomaly` changes the kind
to one that needs no atlas if the user asks for that, or if all the water is to have one salinity.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._blocks.planning import sample_blocks
from ..._core import InputError
from ..._core.units import are_same_units, is_practical
from ..._files.profiles.measured import is_measured
from ..._files.series.window import load, sample_indices
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.water.kinds import KIND_NAMES, SalinityKind
from ..._ocean.water.water import Water
from ..options import flag
from ..variables.borrowed_options import kind_for_guess
from ..variables.files import Files
from .measurements import find_flags

_KIND_BY_STANDARD_NAME = {
    "sea_water_conservative_temperature": "conservative",
    "sea_water_potential_temperature": "potential",
    "sea_water_temperature": "in_situ",
    "sea_water_absolute_salinity": "absolute",
    "sea_water_reference_salinity": "absolute",
    "sea_water_practical_salinity": "practical",
    "sea_water_preformed_salinity": "preformed",
}
# For each role, these are regular expressions for the words in a long name or a description.
_KIND_BY_WORDS = {
    "temperature": {
        "conservative": "conservative",
        "potential": "potential",
        "in.?situ": "in_situ",
    },
    "salinity": {
        "absolute|reference": "absolute",
        "practical": "practical",
        "preformed": "preformed",
    },
}
_KIND_BY_NAME = {
    **dict.fromkeys(["ct", "bigthetao"], "conservative"),
    **dict.fromkeys(["thetao", "pt", "ptemp", "theta"], "potential"),
    **dict.fromkeys(["potemp", "potential_temperature"], "potential"),
    **dict.fromkeys(["ctdtmp", "t090c", "t090", "tv290c", "t068c", "t068"], "in_situ"),
    **dict.fromkeys(["sa", "absso"], "absolute"),
    **dict.fromkeys(["so", "sp", "psal", "ctdsal", "sal00"], "practical"),
}
_UNITS_OLDER_THAN_TEOS10 = ("ppt", "permil", "per mil", "‰", "o/oo")
_GUESSED_KINDS = {"temperature": "conservative", "salinity": "absolute"}
_SOURCE_OF_GUESS = "a guess: nothing in the files says"
# Without an anomaly, Preformed Salinity and Reference Salinity are each Absolute Salinity.
_KIND_BY_ANOMALY: dict[str, dict[str, SalinityKind]] = {
    "none": {"practical": "scaled", "preformed": "absolute"},
    "atlas": {"scaled": "practical"},
}
_MAX_SHARE_OF_ZEROS = 0.01  # If more temperatures are exactly 0, they may well be land.


class Kind(NamedTuple):
    """The kind of a temperature or a salinity, and the evidence for it."""

    kind: Any  # A key of KIND_NAMES
    source: str


def kinds_of_model(source: str, teos10: bool = False) -> tuple[Kind, Kind]:
    """Return potential temperature and Practical Salinity, or with `teos10`, CT and SA."""
    temperature, salinity = ("conservative", "absolute") if teos10 else ("potential", "practical")
    return Kind(temperature, source), Kind(salinity, source)


def _qualifies(words: str, text: str) -> bool:
    """Return whether a label has one of some words as the kind of its temperature or salinity.

    The word must lead up to the quantity, end its phrase, or follow the quantity as a kind. So
    "salinity of the reference run" names no kind.
    """
    word = rf"(?<![a-z])(?<!non-)(?:{words})"
    before_quantity = rf"{word}(?:[ _-]+(?:sea|water|seawater|ocean))*[ _-]*(?:temp|sal|[ts]\b)"
    at_end = rf"{word}(?: scale)? *(?:$|[,;()\[\]])"
    after_quantity = rf"(?:temperature|salinity)[ _,(-]+(?!reference){word}"
    return bool(re.search(f"{before_quantity}|{at_end}|{after_quantity}", text))


def _kinds_by_labels(role: str, stored: Stored) -> Iterator[Kind]:
    """Yield the kind that each of a variable's labels gives, the most reliable label first."""
    standard_name, units = stored.text("standard_name"), stored.text("units")
    possible_kinds = _KIND_BY_WORDS[role].values()
    if (kind := _KIND_BY_STANDARD_NAME.get(standard_name)) in possible_kinds:
        yield Kind(kind, "its standard_name")

    text = f"{stored.text('long_name')} {stored.text('description')}".lower()
    described = {kind for words, kind in _KIND_BY_WORDS[role].items() if _qualifies(words, text)}
    if role == "salinity" and is_practical(units) and described != {"preformed"}:
        described.add("practical")
    if len(described) > 1:
        names = " and ".join(sorted(KIND_NAMES[kind] for kind in described))
        raise InputError(
            f"{stored.label} is labelled both {names}; say which with {flag(f'{role}_kind')}"
        )
    yield from (Kind(kind, "its long_name or units") for kind in described)

    if standard_name == "sea_water_salinity":  # This name states no kind, so it counts for less
        yield Kind("practical", "its standard_name")
    if (kind := _KIND_BY_NAME.get(stored.name.lower())) in possible_kinds:
        yield Kind(kind, "its name")
    # Units of g/kg are no evidence, because many files have them for Practical Salinity.
    if role == "salinity" and units.lower() in _UNITS_OLDER_THAN_TEOS10:
        yield Kind("practical", "its units")
    if role == "temperature" and is_measured(stored.sources[0]):
        yield Kind("in_situ", "it is measured")


def _kind_in_all_files(role: str, stored: Stored) -> Kind:
    """Return the kind that the labels give, which must be the same in every file that gives one."""
    first_with_each_kind: dict[str, tuple[Kind, Stored]] = {}
    for labelled in stored.as_labelled_in_each_file():
        if best := next(_kinds_by_labels(role, labelled), None):
            first_with_each_kind.setdefault(best.kind, (best, labelled))
    if not first_with_each_kind:
        return Kind(_GUESSED_KINDS[role], _SOURCE_OF_GUESS)
    (kind, variable), *disagreeing = first_with_each_kind.values()
    if disagreeing:
        other_kind, other_variable = disagreeing[0]
        raise InputError(
            f"{variable.label} is {KIND_NAMES[kind.kind]}, but {KIND_NAMES[other_kind.kind]} in "
            f"{other_variable.path}; take the files separately, or if a label is wrong, pass "
            f"{flag(f'{role}_kind')}"
        )
    return kind


def kind_of(files: Files, role: str, stored: Stored, known: Kind | None = None) -> Kind:
    """Return the kind of "temperature" or "salinity". `known` is what the model's module knows."""
    if (option := f"{role}_kind") in files.options:
        return Kind(files.options[option], flag(option))
    if role == "salinity" and files.fixed_salinity:
        return Kind("practical", "the default for a number")
    kind = known or _kind_in_all_files(role, stored)
    if kind.source == _SOURCE_OF_GUESS and kind_for_guess(role) in files.options:
        return Kind(files.options[kind_for_guess(role)], flag(option))
    return kind


def find_water(
    files: Files, temperature: Kind | None = None, salinity: Kind | None = None
) -> Water:
    """Return the water. `temperature` and `salinity` are their kinds, if the model knows them."""
    t, s = files.require("temperature"), files.require("salinity")
    kinds = {
        "temperature": kind_of(files, "temperature", t, known=temperature),
        "salinity": kind_of(files, "salinity", s, known=salinity),
    }
    if (
        kinds["salinity"].source == _SOURCE_OF_GUESS
        and kinds["temperature"].kind in ("potential", "in_situ")
        and not are_same_units(s.text("units"), "g/kg")
    ):
        kinds["salinity"] = Kind("practical", _SOURCE_OF_GUESS)
    evidence = [
        Assumption(f"{role} is", KIND_NAMES[kind], source) for role, (kind, source) in kinds.items()
    ]

    if reason := files.why_unusable("mask"):
        raise reason  # To go on without the mask would hide a broken set of files
    mask = files.find("mask")
    fill, source = files.options.get("fill_value"), "--fill-value"
    if fill is None and mask is None and files.conventions.zero_is_land:
        fill, source = 0.0, f"{files.conventions.model}'s convention; no mask is found"
    is_fixed = files.fixed_salinity is not None
    tracers_are = "temperature is" if is_fixed else "temperature and salinity are"
    if fill is not None:
        evidence.append(Assumption("land", f"where {tracers_are} {fill:g}", source))
    elif mask is None:
        evidence.append(Assumption("land", f"where {tracers_are} missing", "no mask is found"))

    measured = files.conventions.may_be_measured and is_measured(t.sources[0])
    # A sample is also bad if its pressure or its depth is flagged.
    levels = (
        (files.find_unless_ambiguous("pressure"), files.find_unless_ambiguous("depth"))
        if measured
        else ()
    )
    has_mask_of_columns = mask is not None and files.vertical not in mask.sizes
    water = Water(
        temperature=t,
        salinity=s,
        temperature_kind=kinds["temperature"].kind,
        salinity_kind=kinds["salinity"].kind,
        guessed=tuple(role for role, kind in kinds.items() if kind.source == _SOURCE_OF_GUESS),
        mask=mask,
        deepest_level=None if mask else files.find_noting_unusable("deepest_level"),
        layer_size=_size_of_each_cell(files) if has_mask_of_columns else None,
        fill=fill,
        may_be_fresh="salinity_units" in files.options or (is_fixed and bool(load(s) == 0)),
        is_salinity_fixed=is_fixed,
        zeros_may_be_land=not measured and (mask is None or files.conventions.zero_is_land),
        measured=measured,
        flags=find_flags(files, t, s, *levels),
        evidence=tuple(evidence),
    )
    if measured:
        for block in sample_blocks(files.grid, water):
            water.check_samples(block)
    elif is_fixed and mask is None and fill is None and water.deepest_level is None:
        _refuse_many_zeros(files, water)
    return _with_anomaly(files, water)


def _refuse_many_zeros(files: Files, water: Water) -> None:
    """Refuse a temperature that is often exactly 0, since no salinity shows whether it is land."""
    for block in sample_blocks(files.grid, water):
        _, t, wet = water.read(block)
        is_zero = water.are_zero(np.zeros(1), t) & wet
        if np.count_nonzero(is_zero) > max(_MAX_SHARE_OF_ZEROS * np.count_nonzero(wet), 1):
            raise water.unmarked_zeros()


def _with_anomaly(files: Files, water: Water) -> Water:
    """Return the water with the kind of salinity that gets the anomaly which the user wants."""
    # A check of density must convert the files' salinity as the model did.
    is_open_to_choice = files.needs_layers or water.is_salinity_fixed
    if is_open_to_choice and "salinity_anomaly" in files.options:
        anomaly, source = files.options["salinity_anomaly"], "--salinity-anomaly"
    elif water.is_salinity_fixed:
        anomaly, source = "none", "all the water has one salinity"
    else:
        return water
    if water.salinity_kind == "absolute":
        if "salinity_anomaly" in files.options:
            why = (
                f"--salinity-anomaly {anomaly}, because {water.salinity.label} is taken for "
                "Absolute Salinity, which holds any anomaly already"
            )
            files.note_unused("salinity anomaly", InputError(why))
        return water
    kind = _KIND_BY_ANOMALY[anomaly].get(water.salinity_kind, water.salinity_kind)
    text = "from the atlas" if anomaly == "atlas" else "none"
    evidence = *water.evidence, Assumption("salinity anomaly", text, source)
    return replace(water, salinity_kind=kind, evidence=evidence)


def refuse_kg_per_kg(water: Water) -> None:
    """Refuse a salinity that is in kg/kg under another label. One salty block rules that out."""
    samples = []
    for index in sample_indices(water.salinity.sizes, uncut_dim=None):
        sample = load(water.salinity, index).ravel()
        if water.is_salty(sample):
            return
        samples.append(sample)
    water.refuse_kg_per_kg(np.concatenate(samples))


def _size_of_each_cell(files: Files) -> Stored | None:
    """Return a mass or a thickness that fills the grid, and so can show which cells are wet."""
    size = files.find_unless_ambiguous("mass") or files.find_unless_ambiguous("thickness")
    # A variable without a role is left out of a report's assumptions.
    return replace(size, role="") if size and size.sizes == files.lead.sizes else None
