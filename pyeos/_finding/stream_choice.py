"""Ranks the streams of output that could set a run's grid, and refuses rivals among them."""

from typing import NamedTuple

from .._core import InputError, MissingDataError, listing
from .._files.catalog import Catalog
from .._files.series.streams import Stream, streams
from .._files.series.window import have_same_values
from .._ocean.evidence import Assumption
from .options import Options
from .variables.by_name import require_variable
from .variables.candidates import candidates_by_rank
from .variables.conventions import Conventions
from .variables.files import not_found
from .variables.frame import Dimensions
from .water.eos_output import meanings

_SAME_INTERVAL = 0.8, 1.25  # The ratio of two series' intervals, of which months may differ


class Rank(NamedTuple):
    """How well a stream suits. The least is best, and an earlier item outweighs the later."""

    is_restart: bool
    lacks_vertical: bool
    fewer_dimensions: int
    is_inexact: bool  # A mean cannot be checked exactly
    name_order: int
    fewer_records: int


def ranked_streams(
    dimensions: Dimensions, options: Options, of_fields: bool
) -> list[tuple[Rank, Stream]]:
    """Return each stream of a field to check, or of temperature, the best first."""
    catalog, conventions = dimensions.catalog, dimensions.conventions
    names = _leading_names(catalog, conventions, options, of_fields)
    found: dict[tuple[frozenset[str], str], tuple[Rank, Stream]] = {}
    for k, name in enumerate(names):
        for stream in streams(name, catalog.variables[name], dimensions.is_time, static=False):
            if stream.dims == (name,):
                continue
            space = [dim for dim in stream.dims if not dimensions.is_time(dim)]
            path = stream.sources[0].path
            rank = Rank(
                stream.is_restart,
                "Z" in conventions.dims and "Z" not in map(conventions.axis, space),
                -min(len(space), 3),
                stream.averaged and of_fields,
                k,
                -len(stream.times) * 2 + stream.averaged,
            )
            found.setdefault((frozenset(stream.dims), path), (rank, stream))
    if not found:
        path = catalog.variables[names[0]][0].path
        why = "holds no record; wait for the model to write one"
        raise MissingDataError(f"{path}: {names[0]!r} {why}")
    return sorted(found.values(), key=lambda pair: pair[0])


def _leading_names(
    catalog: Catalog, conventions: Conventions, options: Options, of_fields: bool
) -> list[str]:
    if of_fields:
        names = list(meanings(catalog, conventions, options, conventions.fields))
        asked = [*options["fields"], *([options["density"]] if "density" in options else [])]
    else:
        asked = [options["temperature"]] if "temperature" in options else []
        ranks = candidates_by_rank(catalog, conventions, "temperature")
        names = asked or list(dict.fromkeys(name for rank in ranks for name in rank))
    for name in asked:
        require_variable(catalog, name)
    if names:
        return names
    if not of_fields:
        raise not_found(catalog, "temperature")
    raise MissingDataError(
        f"{catalog.name}: there is no density to check, nor any other result of the equation of "
        f"state, among {listing(catalog.variables, 12)}; add one to the model's output, or name it "
        "with --density"
    )


def refuse_rivals(stream: Stream, rivals: list[Stream]) -> None:
    """Refuse another series of the same kind that has other values or times."""
    for rival in rivals:
        if _is_same_series(stream, rival) and (
            rival.times != stream.times or not have_same_values(stream.stored, rival.stored)
        ):
            raise InputError(
                f"{stream.name!r} is in more than one file for the same time and place, or on "
                f"grids that differ: {stream.sources[0].path}, {rival.sources[0].path}; name the "
                "files to use"
            )


def _is_same_series(stream: Stream, rival: Stream) -> bool:
    """Return whether two streams are of one kind. Another interval or other levels make another."""
    if not _are_alike(stream, rival):
        return False
    ratio = rival.step / stream.step if rival.step and stream.step else 1
    if not _SAME_INTERVAL[0] < ratio < _SAME_INTERVAL[1]:
        return False
    if "mds_stem" in stream.sources[0].attrs:
        shapes = [s.sources[0].entries[s.name].shape for s in (stream, rival)]
        return shapes[0] == shapes[1] and rival.times == stream.times
    is_longer_mean = stream.averaged and len(rival.times) == 1 < len(stream.times)
    return not (is_longer_mean and rival.times[0] not in stream.times)


def _are_alike(a: Stream, b: Stream) -> bool:
    return a.averaged == b.averaged and set(a.dims) == set(b.dims)


def stream_evidence(chosen: Stream, all_streams: list[Stream]) -> list[Assumption]:
    """Say which stream is taken, if there are others."""

    def text(stream: Stream) -> str:
        kind = "means" if stream.averaged else "snapshots"
        return f"{stream.name} in {stream.sources[0].name} ({kind})"

    others = [text(s) for s in all_streams if s.times != chosen.times or not _are_alike(s, chosen)]
    why = f"the first that can answer; name files for {listing(others, 3)}"
    return [Assumption("stream", text(chosen), why)] if others else []
