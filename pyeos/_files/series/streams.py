"""Sorts the files that hold a variable into streams: the sets that a model writes as one series.

A folder may hold a variable several times over, as snapshots and as means at several intervals.
The files are first parted by kind: their dimensions, whether they are means, and whether they are
restarts. Each kind is parted again into families, whose names differ only in their numbers. Each
family is a stream, unless all the families of a kind fit together as one series.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._core import InputError, cached_property
from ..variables.source import Source
from ..variables.stored import Stored
from ..variables.times import is_mean
from .mosaic import join_files

# This matches the numbers that count dates, steps and tiles. Its group catches an interval, such as
# the "5d_" of "_5d_", which is part of a stream's name.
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
        """The joined variable. A missing, doubled or damaged file raises InputError."""
        return join_files(self.name, self.sources, self.is_time, self.averaged, self.static)

    @property
    def is_restart(self) -> bool:
        """Whether the files are restarts or initial states."""
        return self.sources[0].is_restart

    @property
    def dims(self) -> tuple[str, ...]:
        """The variable's dimensions in the first file."""
        return self.sources[0].entries[self.name].dims

    @cached_property
    def times(self) -> list[float]:
        """The sorted times of the records, where the files give them as numbers."""
        coords = (s.coords.get(dim) for s in self.sources for dim in self.dims if self.is_time(dim))
        numbers = [c for c in coords if c is not None and c.dtype.kind == "f"]
        return sorted({time for c in numbers for time in c.tolist()})

    @property
    def step(self) -> float:
        """The median time between records, or 0 if there are fewer than two."""
        return float(np.median(np.diff(self.times))) if len(self.times) > 1 else 0.0


class _Kind(NamedTuple):
    """What all the files of a stream have in common."""

    dims: frozenset[str]
    averaged: bool
    is_restart: bool


def _family(source: Source) -> str:
    """Return a file's name without the numbers that count dates, steps and tiles."""
    name = source.name.lower()
    return str(source.attrs.get("mds_stem") or _COUNTER.sub(lambda match: match[1] or "#", name))


def streams(
    name: str, sources: Sequence[Source], is_time: Callable[[str], bool], static: bool
) -> list[Stream]:
    """Return a variable's streams, passing over any file in which the variable is empty."""
    families_by_kind: dict[_Kind, dict[str, list[Source]]] = {}
    for source in sources:
        entry = source.entries[name]
        if 0 not in entry.shape:
            averaged = not static and is_mean(name, source, is_time)
            kind = _Kind(frozenset(entry.dims), averaged, source.is_restart)
            families_by_kind.setdefault(kind, {}).setdefault(_family(source), []).append(source)
    result = []
    for kind, families in families_by_kind.items():
        separate = [Stream(name, x, kind.averaged, is_time, static) for x in families.values()]
        all_sources = [source for family in families.values() for source in family]
        joined = Stream(name, all_sources, kind.averaged, is_time, static)
        result += [joined] if len(separate) == 1 or _are_one_series(joined, separate) else separate
    return result


def _are_one_series(joined: Stream, separate: list[Stream]) -> bool:
    """Return whether some streams are parts of one, whose periods are equal or do not overlap."""
    periods = sorted({(stream.times[0], stream.times[-1]) for stream in separate if stream.times})
    if any(next_start <= end for (_, end), (next_start, _) in pairwise(periods)):
        return False
    try:
        return bool(joined.stored)  # This is true whenever the files can be joined
    except InputError:
        # Files that follow each other in time, on one grid, are one series that is broken.
        entries = (stream.sources[0].entries[joined.name] for stream in separate)
        shapes_in_space = {
            tuple(n for dim, n in zip(e.dims, e.shape, strict=True) if not joined.is_time(dim))
            for e in entries
        }
        return len(periods) > 1 and len(shapes_in_space) == 1
