"""Finds a run's temperature and salinity, and ranks the evidence for what kind each is."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..._blocks.planning import sample_blocks
from ..._core import InputError
from ..._core.units import is_practical
from ..._files.profiles.measured import is_measured
from ..._files.series.window import load, sample_indices
from ..._files.variables.stored import Stored
from ..._ocean.evidence import Assumption
from ..._ocean.water.kinds import KIND_NAMES
from ..._ocean.water.water import Water
from ..options import flag
from ..variables.files import Files
from .measurements import find_flags

_STANDARD_NAMES = {
    "sea_water_conservative_temperature": "conservative",
    "sea_water_potential_temperature": "potential",
    "sea_water_temperature": "in_situ",
    "sea_water_absolute_salinity": "absolute",
    "sea_water_reference_salinity": "absolute",
    "sea_water_practical_salinity": "practical",
    "sea_water_preformed_salinity": "preformed",
}
_WORDS = {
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
_USUAL_NAMES = {
    **dict.fromkeys(["ct", "bigthetao"], "conservative"),
    **dict.fromkeys(["thetao", "pt", "ptemp", "theta"], "potential"),
    **dict.fromkeys(["sa", "absso"], "absolute"),
    **dict.fromkeys(["so", "sp", "psal"], "practical"),
}
_OLDER_THAN_TEOS = ("ppt", "permil", "per mil", "‰", "o/oo")
_GUESSES = {"temperature": "conservative", "salinity": "absolute"}
GUESS = "a guess: nothing in the files says"


class Kind(NamedTuple):
    """What a temperature or a salinity is, and what says so."""

    kind: Any
    source: str


def usual_kinds(source: str, teos10: bool = False) -> tuple[Kind, Kind]:
    """Return the kinds of a model that carries potential and practical, or TEOS-10's, water."""
    temperature, salinity = ("conservative", "absolute") if teos10 else ("potential", "practical")
    return Kind(temperature, source), Kind(salinity, source)


def _by_labels(role: str, stored: Stored) -> Iterator[Kind]:
    """Yield what the variable's own labels say, the most reliable first."""
    standard, units = stored.text("standard_name"), stored.text("units")
    if _STANDARD_NAMES.get(standard) in _WORDS[role].values():
        yield Kind(_STANDARD_NAMES[standard], "its standard_name")
    text = f"{stored.text('long_name')} {stored.text('description')}".lower()
    said = {kind for words, kind in _WORDS[role].items() if re.search(words, text)}
    if role == "salinity" and is_practical(units) and said != {"preformed"}:
        said.add("practical")
    if len(said) > 1:
        raise InputError(
            f"{stored.label} is labelled both {' and '.join(sorted(KIND_NAMES[k] for k in said))}; "
            f"say which with {flag(f'{role}_kind')}"
        )
    yield from (Kind(kind, "its long_name or units") for kind in said)
    if standard == "sea_water_salinity":
        yield Kind("practical", "its standard_name")
    if _USUAL_NAMES.get(stored.name.lower()) in _WORDS[role].values():
        yield Kind(_USUAL_NAMES[stored.name.lower()], "its name")
    # Units of g/kg say nothing: many write them for Practical Salinity.
    if role == "salinity" and units.lower() in _OLDER_THAN_TEOS:
        yield Kind("practical", "its units")
    if role == "temperature" and is_measured(stored.sources[0]):
        yield Kind("in_situ", "it is measured")


def _by_all_files(role: str, stored: Stored) -> Kind:
    """Return the kind that the labels give, which must be the same in every file that has one."""
    said: dict[str, tuple[Kind, Stored]] = {}
    for labelled in stored.as_labelled_in_each_file():
        if found := next(_by_labels(role, labelled), None):
            said.setdefault(found.kind, (found, labelled))
    if len(said) > 1:
        (first, here), (second, there), *_ = said.values()
        raise InputError(
            f"{here.label} is {KIND_NAMES[first.kind]}, but {KIND_NAMES[second.kind]} in "
            f"{there.path}; take the files separately, or if a label is wrong, pass "
            f"{flag(f'{role}_kind')}"
        )
    return next((kind for kind, _ in said.values()), Kind(_GUESSES[role], GUESS))


def kind_of(files: Files, role: str, stored: Stored, known: Kind | None = None) -> Kind:
    """Return the kind by an option, else as the model is `known` to have it, else by labels."""
    if (option := f"{role}_kind") in files.options:
        return Kind(files.options[option], flag(option))
    return known or _by_all_files(role, stored)


def find_water(
    files: Files, temperature: Kind | None = None, salinity: Kind | None = None
) -> Water:
    """Return the water, given what the run's parameters or the model's source say that it is."""
    t, s = files.require("temperature"), files.require("salinity")
    kinds = {
        "temperature": kind_of(files, "temperature", t, temperature),
        "salinity": kind_of(files, "salinity", s, salinity),
    }
    evidence = [Assumption(f"{role} is", KIND_NAMES[k.kind], k.source) for role, k in kinds.items()]
    if reason := files.why_unusable("mask"):
        raise reason  # Going on without it would hide a broken set of files
    mask, fill = files.find("mask"), files.options.get("fill_value")
    source = "--fill-value"
    if fill is None and mask is None and files.conventions.zero_is_land:
        fill, source = 0.0, f"{files.conventions.model}'s convention; no mask is found"
    if fill is not None:
        evidence.append(Assumption("land", f"where temperature and salinity are {fill:g}", source))
    elif mask is None:
        evidence.append(
            Assumption("land", "where temperature and salinity are missing", "no mask is found")
        )
    measured = files.conventions.may_be_measured and is_measured(t.sources[0])
    levels = (files.find_if_clear("pressure"), files.find_if_clear("depth")) if measured else ()
    deepest = None if mask else files.find_or_note("deepest_level")
    water = Water(
        t,
        s,
        kinds["temperature"].kind,
        kinds["salinity"].kind,
        guessed=tuple(role for role, kind in kinds.items() if kind.source == GUESS),
        mask=mask,
        deepest_level=deepest,
        layer_size=_layer_size(files) if mask and files.vertical not in mask.sizes else None,
        fill=fill,
        may_be_fresh="salinity_units" in files.options,
        measured=measured,
        flags=find_flags(files, t, s, *levels),
        evidence=tuple(evidence),
    )
    for block in sample_blocks(files.grid, water) if measured else ():
        water.check_samples(block)
    return water


def refuse_kg_per_kg(water: Water) -> None:
    """Refuse a salinity that is in kg/kg under another label. One salty block rules that out."""
    found = []
    for index in sample_indices(water.salinity.sizes, None):
        found.append(load(water.salinity, index).ravel())
        if water.is_salty(found[-1]):
            return
    water.refuse_kg_per_kg(np.concatenate(found))


def _layer_size(files: Files) -> Stored | None:
    size = files.find_if_clear("mass") or files.find_if_clear("thickness")
    return replace(size, role="") if size and size.sizes == files.lead.sizes else None
