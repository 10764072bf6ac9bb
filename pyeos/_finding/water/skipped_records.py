"""Finds the records that have water but no field to check, where the field was due.

A model may write density less often than its tracers, and that is ordinary. So the usual number of
records from one density to the next is found first. Only a longer stretch without density is
reported: at the start, within the series, or at its end.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._core import Array
from ..._files.series.streams import streams
from ..._files.variables.stored import Stored
from ..variables.files import Files

# A step that is this many times the usual one has missed a turn. Months differ by much less.
_LEAST_SKIP = 1.75


def why_records_skipped(files: Files, temperature: Stored) -> Iterator[str]:
    """Yield a sentence for each way in which the lead's series falls short of the temperature's."""
    if "time" in files.options or len(files.times) != 1 or files.times[0] not in temperature.sizes:
        return
    axis = temperature.axis(files.times[0])
    places, record_count = np.sort(axis.picks), axis.edges[-1]
    if fuller := _places_in_fuller_series(files, temperature, record_count):
        places, record_count = fuller
    elif len(places) < 2:  # A lone record does not show how often they come.
        return
    steps = np.diff(places) if len(places) > 1 else np.ones(1, int)
    is_hole = steps >= _LEAST_SKIP * np.sort(steps)[(len(steps) - 1) // 2]
    longest_step = steps[~is_hole].max()
    lead, name, effect = files.lead.name, temperature.name, "so the water of those is not checked"
    # One more record is allowed at the start, because an initial state often has no density.
    if places[0] > longest_step:
        yield f"{lead} starts {places[0]:,} record(s) after {name} does, {effect}."
    if is_hole.any():
        count, first = (steps[is_hole] - 1).sum(), places[is_hole.argmax()] + 1
        yield (
            f"{lead} skips {count:,} record(s) of {name}, the first at its time index {first}, "
            f"{effect}."
        )
    if (count := record_count - 1 - places[-1]) >= longest_step:
        yield f"{lead} ends {count:,} record(s) before {name} does, {effect}."


def _places_in_fuller_series(
    files: Files, temperature: Stored, record_count: int
) -> tuple[Array, int] | None:
    """Return the places of the lead's records among all of temperature's, and the number of those.

    A temperature is taken from the lead's own files if it can be, and then lacks the records of
    any files of the same series that have no density. The result is None if there are none.
    """
    name, is_time = temperature.name, files.frame.dimensions.is_time
    holders = files.catalog.variables.get(name, ())
    lead_files = set(map(id, files.lead.sources))
    if len(holders) == len(lead_files) or set(map(id, temperature.sources)) != lead_files:
        return None
    for stream in streams(name, holders, is_time, static=False):
        if lead_files <= set(map(id, stream.sources)) and len(stream.times) > record_count:
            of_lead = replace(stream, sources=files.lead.sources)
            places = np.flatnonzero(np.isin(stream.times, of_lead.times))
            return (places, len(stream.times)) if len(places) == record_count else None
    return None
