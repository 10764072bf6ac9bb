"""Ranks the streams of output that could set a run's grid, and refuses rivals among them.

The problem
-----------
The files may hold the leading variable, a density to check or else temperature, in several streams
and under several names. Some of those are different output of one run, such as daily snapshots and
monthly means, and the best should be taken. Others come from two runs that share a folder, and to
choose between them would be a guess.

The method
----------
Each stream gets a `Rank`, and the streams are tried in that order. Before a stream is used, it is
compared with those that tie with it in all but their records. If one of them looks like the same
series, but has other times or values, the user must say which files are meant.
"""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

from .._core import InputError, MissingDataError, listing
from .._files.catalog import Catalog
from .._files.series.streams import Stream, streams
from .._files.series.window import have_same_values
from .._ocean.evidence import Assumption, StandIn
from .options import Options
from .variables.by_name import require_variable
from .variables.candidates import candidates_by_rank
from .variables.conventions import Conventions, Role
from .variables.files import MAX_LISTED_VARIABLES, not_found
from .variables.frame import Dimensions
from .water.eos_output import field_meanings

_MAX_LISTED_STREAMS = 3  # A report names at most this many of the streams that were not taken.
_OTHER_TIMES = "all that changes between the records that are read and those that are not"
_DIMS_OF_VOLUME = 3  # More dimensions than these, such as an ensemble's, make a stream no better
# Two series have the same interval if the ratio of their steps is within these limits, which allow
# for months of different lengths.
_MIN_STEP_RATIO, _MAX_STEP_RATIO = 0.8, 1.25


class Rank(NamedTuple):
    """How well a stream suits. The lowest rank is best, and each item outweighs the later ones."""

    is_restart: bool
    lacks_vertical: bool
    minus_space_dims: int  # Negated, so that more dimensions come first
    is_inexact: bool  # A mean cannot be checked exactly
    name_order: int  # The place of its variable among the possible leading names
    minus_records: int  # Negated, so that more records come first
    is_mean: bool

    @property
    def apart_from_records(self) -> "Rank":
        """The rank with the items that describe the records left blank."""
        return self._replace(minus_records=0, is_mean=False)


class RankedStream(NamedTuple):
    """A stream of a variable that could lead, and its rank."""

    rank: Rank
    stream: Stream


def ranked_streams(
    dimensions: Dimensions, options: Options, *, checks_fields: bool
) -> list[RankedStream]:
    """Return the streams of the fields to check, or else of temperature, the best first."""
    catalog, conventions = dimensions.catalog, dimensions.conventions
    list_names = _names_of_fields if checks_fields else _names_of_temperature
    names = list_names(catalog, conventions, options)
    # Variables on the same grid in the same files would give the same run, so the first is kept.
    by_grid_and_file: dict[tuple[frozenset[str], str], RankedStream] = {}
    for name_order, name in enumerate(names):
        for stream in streams(name, catalog.variables[name], dimensions.is_time, static=False):
            if stream.dims == (name,):  # A coordinate only labels its dimension
                continue
            space_dims = [dim for dim in stream.dims if not dimensions.is_time(dim)]
            has_vertical = "Z" in map(conventions.axis, space_dims)
            rank = Rank(
                is_restart=stream.is_restart,
                lacks_vertical="Z" in conventions.dims and not has_vertical,
                minus_space_dims=-min(len(space_dims), _DIMS_OF_VOLUME),
                is_inexact=stream.averaged and checks_fields,
                name_order=name_order,
                minus_records=-len(stream.times),
                is_mean=stream.averaged,
            )
            key = frozenset(stream.dims), stream.sources[0].path
            by_grid_and_file.setdefault(key, RankedStream(rank, stream))
    if not by_grid_and_file:
        path = catalog.variables[names[0]][0].path
        why = "holds no record; wait for the model to write one"
        raise MissingDataError(f"{path}: {names[0]!r} {why}")
    return sorted(by_grid_and_file.values(), key=lambda candidate: candidate.rank)


def _names_of_fields(catalog: Catalog, conventions: Conventions, options: Options) -> list[str]:
    """Return the variables that are results of the equation of state, in-situ density first."""
    names = list(field_meanings(catalog, conventions, options, conventions.fields))
    for name in options["fields"]:
        require_variable(catalog, name)
    if "density" in options:
        require_variable(catalog, options["density"])
    if not names:
        raise MissingDataError(
            f"{catalog.name}: there is no density to check, nor any other result of the equation "
            f"of state, among {listing(catalog.variables, MAX_LISTED_VARIABLES)}; add one to the "
            "model's output, or name it with --density"
        )
    return names


def _names_of_temperature(
    catalog: Catalog, conventions: Conventions, options: Options
) -> list[str]:
    """Return the variables that may be the temperature, the likeliest first."""
    if "temperature" in options:
        require_variable(catalog, options["temperature"])
        return [options["temperature"]]
    ranks = candidates_by_rank(catalog, conventions, "temperature")
    names = list(dict.fromkeys(name for rank in ranks for name in rank))
    if not names:
        raise not_found(catalog, "temperature")
    return names


def refuse_rival_streams(chosen: RankedStream, ranked: Sequence[RankedStream]) -> None:
    """Refuse a stream if an equally good one is the same series with other values or times."""
    stream = chosen.stream
    for rank, rival in ranked:
        if rival is stream or rank.apart_from_records != chosen.rank.apart_from_records:
            continue
        if _is_same_series(stream, rival) and (
            rival.times != stream.times or not have_same_values(stream.stored, rival.stored)
        ):
            raise InputError(
                f"{stream.name!r} is in more than one file for the same time and place, or on "
                f"grids that differ: {stream.sources[0].path}, {rival.sources[0].path}; name the "
                "files to use"
            )


def _is_same_series(stream: Stream, rival: Stream) -> bool:
    """Return whether two streams look like one series, and not like two that one run writes."""
    if not _are_of_same_kind(stream, rival):
        return False
    step_ratio = rival.step / stream.step if rival.step and stream.step else 1
    if not _MIN_STEP_RATIO < step_ratio < _MAX_STEP_RATIO:
        return False
    if "mds_stem" in stream.sources[0].attrs:
        # All .data files have the same names of dimensions, so only shapes and times can differ.
        shape, rival_shape = (s.sources[0].entries[s.name].shape for s in (stream, rival))
        return shape == rival_shape and rival.times == stream.times
    # A lone mean whose time no other has is over a longer period, such as a year beside months.
    is_lone_mean = stream.averaged and len(rival.times) == 1 and len(stream.times) > 1
    return not (is_lone_mean and rival.times[0] not in stream.times)


def _are_of_same_kind(first: Stream, second: Stream) -> bool:
    return first.averaged == second.averaged and set(first.dims) == set(second.dims)


def stream_evidence(chosen: Stream, all_streams: list[Stream]) -> list[Assumption]:
    """Return a line that says which stream is taken, unless there was nothing else to take."""

    def describe(stream: Stream) -> str:
        kind = "means" if stream.averaged else "snapshots"
        return f"{stream.name} in {stream.sources[0].name} ({kind})"

    streams_not_taken = [
        describe(stream)
        for stream in all_streams
        if stream.times != chosen.times or not _are_of_same_kind(stream, chosen)
    ]
    listed = listing(streams_not_taken, most=_MAX_LISTED_STREAMS)
    why = f"the first that can answer; name files for {listed}"
    return [Assumption("stream", describe(chosen), why)] if streams_not_taken else []


def _in_words(stream: Stream) -> str:
    return f"{'the restart' if stream.is_restart else 'the series of'} {stream.sources[0].name}"


def stand_in_for_output(
    chosen: Stream, dimensions: Dimensions, refused: Sequence[tuple[Stream, InputError]]
) -> list[StandIn]:
    """Return a stand-in if `chosen` is read because a fuller stream lacks something.

    `refused` holds each stream that was tried before it, with what that stream lacks.
    """
    for stream, error in refused:
        if not stream.is_restart and (chosen.is_restart or len(stream.times) > len(chosen.times)):
            what = f"Only {_in_words(chosen)} is read, because {error}"
            return [
                StandIn("records", what, _OTHER_TIMES, "Complete the output, or name the files")
            ]
    catalog, conventions = dimensions.catalog, dimensions.conventions

    def output_of(role: Role) -> list[Stream]:
        ranks = candidates_by_rank(catalog, conventions, role)
        return [
            stream
            for name in dict.fromkeys(name for rank in ranks for name in rank)
            for stream in streams(name, catalog.variables[name], dimensions.is_time, static=False)
            if not stream.is_restart and count_space_dims(stream) >= count_space_dims(chosen)
        ]

    def count_space_dims(stream: Stream) -> int:
        return sum(not dimensions.is_time(dim) for dim in stream.dims)

    output = {"temperature": output_of("temperature"), "salinity": output_of("salinity")}
    for present, absent in permutations(output):
        for stream in output[present]:
            is_fuller = chosen.is_restart or len(stream.times) >= len(chosen.times)
            is_lone = not any(set(stream.times) <= set(other.times) for other in output[absent])
            is_read = stream.times == chosen.times and not chosen.is_restart
            if is_fuller and is_lone and not is_read:
                what = (
                    f"{stream.name!r} in {stream.sources[0].name} has records with no {absent} "
                    f"beside them, so only {_in_words(chosen)} is read"
                )
                return [
                    StandIn("records", what, _OTHER_TIMES, f"Add the {absent}, or name the files")
                ]
    return []
