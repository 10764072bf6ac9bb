"""From what the user named to a run: which model, and which of its streams of output."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal, Protocol

from .._core.arrays.heap import reuse_freed_memory
from .._core.errors import InputError, LackingError, some, suggestion
from .._files.catalog import Catalog, Inputs, matches
from .._files.streams import Stream, streams
from .._ocean.evidence import Assumption, needed
from .._ocean.fields import Meaning
from .._ocean.run import Run
from .conventions import Conventions
from .eos_output import meanings
from .files import Files, lacking, same_numbers, tiers
from .frame import Dimensions, Frame
from .options import Options

Purpose = Literal["fields", "layers", "water"]


class Model(Protocol):
    """What a model's module holds."""

    CONVENTIONS: Conventions

    def recognise(self, catalog: Catalog) -> str | None:
        """Return what shows that this model wrote the files, if anything does."""

    def describe(self, files: Files) -> Run:
        """Return the run."""


def find_run(
    models: Mapping[str, Model], inputs: Inputs, options: Options, purpose: Purpose
) -> Run:
    """Return the first stream that has fields to check, or layers, or at least water."""
    reuse_freed_memory()  # The NetCDF library takes 8 MB to open each file
    patterns = [name for model in models.values() for name in model.CONVENTIONS.parameter_files]
    catalog = Catalog(
        inputs, patterns, purpose == "layers", [x for x in options.values() if isinstance(x, str)]
    )
    try:
        return _first_stream(models, catalog, options, purpose)
    except LackingError as error:
        if not catalog.restarts:
            raise
        had_output = any(len(e.dims) > 2 for s in catalog.sources for e in s.entries.values())
        catalog.add_restarts()
        try:
            return _first_stream(models, catalog, options, purpose)
        except LackingError:
            if had_output:
                raise error from None
            raise


def _recognise(
    models: Mapping[str, Model], catalog: Catalog, options: Options
) -> tuple[Model, str]:
    """Return the model that wrote the files, and the evidence for that."""
    if "model" in options:
        return models[options["model"]], "--model"
    found = {m: why for m in dict.fromkeys(models.values()) if (why := m.recognise(catalog))}
    if len(found) > 1:
        names = some(f"{model.CONVENTIONS.model} (by {why})" for model, why in found.items())
        raise InputError(f"{catalog.name}: the files could be from {names}; choose with --model")
    return found.popitem() if found else (models["cf"], "no model that pyeos knows is recognised")


def _first_stream(
    models: Mapping[str, Model], catalog: Catalog, options: Options, purpose: Purpose
) -> Run:
    model, why = _recognise(models, catalog, options)
    conventions = model.CONVENTIONS
    catalog.add_beside(conventions.grid_files)
    if conventions.mark_means:
        conventions.mark_means(catalog)
    dimensions = Dimensions(catalog, conventions)
    leads = sorted(_leads(dimensions, options, purpose), key=lambda lead: lead[0])

    first_error, partial = None, None
    for rank, stream in leads:
        try:
            _refuse_rivals(stream, [s for r, s in leads if r[:-1] == rank[:-1] and s is not stream])
            lead = stream.stored
            levels = conventions.chosen_levels and conventions.chosen_levels(catalog, lead)
            run = model.describe(
                Files(Frame(dimensions, lead, levels), options, purpose != "fields")
            )
            evidence = (
                Assumption("conventions", run.model, why),
                *(Assumption(*note, "the files") for note in lead.sources[0].notes.items()),
                *_choice(stream, [s for _, s in leads]),
            )
            run = replace(run, evidence=evidence, labels=lead.axes, files=tuple(catalog.files()))
            if purpose == "fields" and run.physics.obstacle:
                raise run.physics.obstacle
            if isinstance(run.pressure if purpose == "fields" else run.column, LackingError):
                partial = partial or run
            needed(run.pressure if purpose == "fields" else run.column)
            return run
        except LackingError as error:
            first_error = first_error or error
    if partial and (
        purpose == "water"
        or (purpose == "fields" and any(f.meaning.p_ref is not None for f in partial.fields))
    ):
        return partial
    assert first_error
    raise first_error


def _leads(
    dimensions: Dimensions, options: Options, purpose: Purpose
) -> Iterator[tuple[tuple[int, ...], Stream]]:
    """Yield each stream of a variable that could set the grid, with its rank. The least is best."""
    catalog, conventions = dimensions.catalog, dimensions.conventions
    if purpose == "fields":
        own = {
            name: Meaning(p_ref=0.0 if k or name == "rhop" else None)
            for k, name in enumerate(conventions.fields.split())
        }
        names = list(meanings(catalog, conventions, options, own))
        asked = [*options["fields"], *([options["density"]] if "density" in options else [])]
    else:
        names = [name for tier in tiers(catalog, conventions, "temperature") for name in tier]
        asked = [options["temperature"]] if "temperature" in options else []
        names = asked or list(dict.fromkeys(names))
    for name in asked:
        if name not in catalog.holders:
            raise LackingError(
                f"{catalog.name}: there is no variable {name!r}; "
                f"{suggestion(name, catalog.holders)}"
            )
    if not names and purpose == "fields":
        raise LackingError(
            f"{catalog.name}: there is no density to check, nor any other result of the equation "
            f"of state, among {some(catalog.holders, 12)}; add one to the model's output, or name "
            "it "
            "with --density"
        )
    if not names:
        raise lacking(catalog, "temperature")

    seen: set[tuple[object, ...]] = set()
    for k, name in enumerate(names):
        for stream in streams(name, catalog.holders[name], dimensions.is_time, False):
            place = frozenset(stream.dims), stream.sources[0].path
            if place in seen or stream.dims == (name,):
                continue
            seen.add(place)
            space = [dim for dim in stream.dims if not dimensions.is_time(dim)]
            yield (
                (
                    matches(stream.sources[0].path, conventions.restart_files),
                    "Z" in conventions.dims
                    and not any(conventions.axis(dim) == "Z" for dim in space),
                    -min(len(space), 3),
                    stream.averaged and purpose == "fields",
                    k,
                    -len(stream.times) * 2 + stream.averaged,
                ),
                stream,
            )
    if not seen:
        path = catalog.holders[names[0]][0].path
        raise LackingError(f"{path}: {names[0]!r} holds no record; wait for the model to write one")


def _refuse_rivals(stream: Stream, rivals: list[Stream]) -> None:
    """Refuse another series of the same kind that says something else of the same times."""
    for rival in rivals:
        alike = rival.averaged == stream.averaged and set(rival.dims) == set(stream.dims)
        # A series at another interval, or of other levels, is another stream and no rival.
        if not alike or (rival.step and stream.step and not 0.8 < rival.step / stream.step < 1.25):
            continue
        shapes = [s.sources[0].entries[s.name].shape for s in (stream, rival)]
        is_mds = "mds_stem" in stream.sources[0].attrs
        if is_mds and (shapes[0] != shapes[1] or rival.times != stream.times):
            continue
        if (
            stream.averaged
            and len(rival.times) == 1 < len(stream.times)
            and rival.times[0] not in stream.times
        ):
            continue
        if rival.times != stream.times or not same_numbers(stream.stored, rival.stored):
            raise InputError(
                f"{stream.name!r} is in more than one file for the same time and place, or on "
                "grids "
                f"that differ: {stream.sources[0].path}, {rival.sources[0].path}; name the files "
                "to use"
            )


def _choice(chosen: Stream, all_streams: list[Stream]) -> list[Assumption]:
    """Say which stream is taken, if others hold the same kind of output."""

    def text(stream: Stream) -> str:
        kind = "means" if stream.averaged else "snapshots"
        return f"{stream.name} in {Path(stream.sources[0].path).name} ({kind})"

    others = [
        s
        for s in all_streams
        if s.times != chosen.times
        or s.averaged != chosen.averaged
        or set(s.dims) != set(chosen.dims)
    ]
    if not others:
        return []
    return [
        Assumption(
            "stream",
            text(chosen),
            f"the first that can answer; name files for {some(map(text, others), 3)}",
        )
    ]
