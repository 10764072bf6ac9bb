"""Finds variables or records that come from different runs, by what CMIP's files say of themselves.

The problem
-----------
An archive has one file for each variable, and the files of other members, experiments and models
often have the same grid and times. They join without any error, and give the water of no run.

The method
----------
A file's `Origin` is its model, experiment and member, by its attributes or else by its name. Only
the tracers and the variables that have records are compared, because a file of the grid is often
rightly borrowed from another run.

- At each record, all the variables must have the same origin. If the files of an ensemble were
  joined, they must have the same set of origins.
- From one record to the next, the origin may change only to a run that goes on from the earlier
  one, as a scenario goes on from the historical run.
"""

import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from .._blocks.parts import variables
from .._core import listing
from .._files.variables.source import Source
from .._files.variables.stored import Stored
from .._ocean.run import Run

# CMIP5, CMIP6 and CMIP7 all have the model, the experiment and the member in a row in a name.
_ORIGIN_IN_NAME = re.compile(r"_([^_]+)_([^_]+)_((?:s\d+-)?r\d+i\d+p\d+(?:f\d+)?)[_.]")
_CMIP5_MEMBER = {"r": "realization", "i": "initialization_method", "p": "physics_version"}


class Origin(NamedTuple):
    """The run that a file is of. An item that the file does not give is empty."""

    model: str
    experiment: str
    member: str

    def differs_from(self, other: "Origin") -> bool:
        """Return whether an item that both give differs. Names leave out some punctuation."""
        keys = ([re.sub(r"[\W_]", "", x.lower()) for x in origin] for origin in (self, other))
        return any(a and b and a != b for a, b in zip(*keys, strict=True))

    def __str__(self) -> str:
        return " ".join(filter(None, self))


class _Stated(NamedTuple):
    """What a file says of its run, and of the run from which that branched."""

    origin: Origin
    parent: Origin


def _first_text(attrs: Mapping[str, Any], *keys: str) -> str:
    return next((str(attrs[key]).strip() for key in keys if key in attrs), "")


def _stated_by(source: Source) -> _Stated:
    attrs, in_name = source.attrs, _ORIGIN_IN_NAME.search(source.name)
    member = _first_text(attrs, "variant_label")
    if not member and attrs.keys() >= set(_CMIP5_MEMBER.values()):
        member = "".join(f"{letter}{attrs[key]}" for letter, key in _CMIP5_MEMBER.items())
    if member and (start := _first_text(attrs, "sub_experiment_id")) not in ("", "none"):
        member = f"{start}-{member}"
    stated = (
        _first_text(attrs, "source_id", "model_id"),
        _first_text(attrs, "experiment_id"),
        member,
    )
    named = in_name.groups() if in_name else ("", "", "")
    parent = Origin(
        _first_text(attrs, "parent_source_id"),
        _first_text(attrs, "parent_experiment_id"),
        _first_text(attrs, "parent_variant_label", "parent_experiment_rip"),
    )
    return _Stated(Origin(*(a or b for a, b in zip(stated, named, strict=True))), parent)


def _by_record(variable: Stored, time_dim: str | None) -> list[frozenset[_Stated]]:
    """Return what the files of each of a variable's records state."""
    # A piece may be a copy of its file's entry, but it shares that entry's attributes.
    holders = (source for source in variable.sources if variable.name in source.entries)
    stated = {id(source.entries[variable.name].attrs): _stated_by(source) for source in holders}
    place = next((k for k, x in enumerate(variable.axes) if time_dim and x.dim == time_dim), None)
    by_slot = defaultdict(set)
    for slots, entry in variable.pieces_in_use.items():
        if id(entry.attrs) in stated:
            by_slot[0 if place is None else slots[place]].add(stated[id(entry.attrs)])
    if place is None:
        return [frozenset(by_slot[0])]
    axis = variable.axes[place]
    return [frozenset(by_slot[k]) for k in np.searchsorted(axis.edges, axis.picks, "right") - 1]


def _series(run: Run) -> dict[str, list[frozenset[_Stated]]]:
    """Return the origins of each record by variable, or nothing if the run has only one origin."""
    time_dim = run.grid.times[0] if run.grid.times else None
    used = variables(run.column, run.pressure, run.fields)
    compared = run.water.temperature, run.water.salinity, *(x for x in used if time_dim in x.sizes)
    sources = {id(source): source for x in compared for source in x.sources}
    if len({_stated_by(source).origin for source in sources.values()}) < 2:
        return {}
    return {variable.name: _by_record(variable, time_dim) for variable in compared}


def _has_stranger(files: frozenset[_Stated], others: frozenset[_Stated]) -> bool:
    """Return whether any of some files is of another run than all the others."""
    return bool(others) and any(all(x.origin.differs_from(y.origin) for y in others) for x in files)


def _in_words(files: frozenset[_Stated]) -> str:
    return listing(sorted({str(file.origin) for file in files}))


def why_mixed(run: Run) -> str:
    """Return a sentence, without its full stop, if a record has variables of different runs."""
    series = _series(run)
    lead_name = run.water.temperature.name
    for name, records in series.items():
        for files, of_lead in zip(records, series[lead_name], strict=False):
            if _has_stranger(files, of_lead) or _has_stranger(of_lead, files):
                return (
                    f"{name!r} is of the run {_in_words(files)}, and {lead_name!r} of "
                    f"{_in_words(of_lead)}"
                )
    return ""


def _goes_on_from(later: _Stated, earlier: _Stated) -> bool:
    if not later.origin.differs_from(earlier.origin):
        return True
    # Where the parent is not named, it is taken to be the same member of the same model.
    usual = later.origin._replace(experiment="")
    parent = Origin(*(a or b for a, b in zip(later.parent, usual, strict=True)))
    return not parent.differs_from(earlier.origin)


def why_spliced(run: Run) -> str:
    """Return a sentence, without its full stop, if the records pass to an unrelated run."""
    name = run.water.temperature.name
    for earlier, later in pairwise(_series(run).get(name, ())):
        if earlier and not all(any(_goes_on_from(x, y) for y in earlier) for x in later):
            return (
                f"The records of {name!r} pass from the run {_in_words(earlier)} to "
                f"{_in_words(later)}, which does not go on from it"
            )
    return ""
