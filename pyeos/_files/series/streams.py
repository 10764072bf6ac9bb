"""Sorts the files that hold a variable into streams: the sets that a model writes as one series."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..._core import InputError, cached_property
from ..variables.source import Source
from ..variables.stored import Stored
from ..variables.times import is_mean
from .mosaic import join_files

# Dates, steps and tiles, but not the 5 of "_5d_".
_COUNTER = re.compile(r"(?<![a-z\d])(\d{1,2}[a-z]+[_.-])|\d+")


@dataclass(frozen=True)
class Stream:
    """The files that together hold a variable."""

    name: str
    sources: Sequence[Source]
    averaged: bool
    is_time: Callable[[str], bool]
    static: bool  # Whether a time dimension of one record is a dummy, as in a grid file

    @cached_property
    def stored(self) -> Stored:
        """The variable. This raises InputError if a file is missing, doubled or damaged."""
        return join_files(self.name, self.sources, self.is_time, self.averaged, self.static)

    @property
    def is_restart(self) -> bool:
        """Whether its files are restarts or initial states."""
        return self.sources[0].is_restart

    @property
    def dims(self) -> tuple[str, ...]:
        """Its dimensions in the first file."""
        return self.sources[0].entries[self.name].dims

    @cached_property
    def times(self) -> list[float]:
        """The times of its records, where the files give them as numbers."""
        coords = (s.coords.get(dim) for s in self.sources for dim in self.dims if self.is_time(dim))
        numbers = [c for c in coords if c is not None and c.dtype.kind == "f"]
        return sorted({time for c in numbers for time in c.tolist()})

    @property
    def step(self) -> float:
        """The usual time between its records, or 0."""
        return float(np.median(np.diff(self.times))) if len(self.times) > 1 else 0.0


def _family(source: Source) -> str:
    """Return a file's name without the numbers that count dates, steps and tiles."""
    name = source.name.lower()
    return str(source.attrs.get("mds_stem") or _COUNTER.sub(lambda m: m[1] or "#", name))


def streams(
    name: str, sources: Sequence[Source], is_time: Callable[[str], bool], static: bool
) -> list[Stream]:
    """Return a variable's streams. Files of unlike names are one if they follow each other."""
    kinds: dict[tuple[frozenset[str], bool, bool], dict[str, list[Source]]] = {}
    for source in sources:
        entry = source.entries[name]
        if 0 not in entry.shape:
            averaged = not static and is_mean(name, source, is_time)
            kind = frozenset(entry.dims), averaged, source.is_restart
            kinds.setdefault(kind, {}).setdefault(_family(source), []).append(source)
    found = []
    for (_, averaged, _), families in kinds.items():
        apart = [Stream(name, held, averaged, is_time, static) for held in families.values()]
        whole = Stream(
            name, [s for held in families.values() for s in held], averaged, is_time, static
        )
        found += [whole] if len(apart) == 1 or _are_one(whole, apart) else apart
    return found


def _are_one(whole: Stream, apart: list[Stream]) -> bool:
    spans = sorted({(stream.times[0], stream.times[-1]) for stream in apart if stream.times})
    if any(later[0] <= earlier[1] for earlier, later in pairwise(spans)):
        return False
    try:
        return bool(whole.stored)
    except InputError:
        # Files that follow each other in time, on one grid, are one series that is broken.
        shapes = {
            tuple(n for dim, n in zip(e.dims, e.shape, strict=True) if not whole.is_time(dim))
            for e in (stream.sources[0].entries[whole.name] for stream in apart)
        }
        return len(spans) > 1 and len(shapes) == 1
