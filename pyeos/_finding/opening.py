"""Leads from the paths that the user named to a run: one model, and one stream of its output.

The problem
-----------
A run's folder may hold snapshots, means at several intervals and restarts, each with different
variables. The user does not say which model wrote them, or which of them has what a command needs.

The method, in `find_run`
-------------------------
1. Open the output at the named paths, and ask each model whether it recognises the files.
2. Open that model's grid files, and rank the streams of output, as `stream_choice.py` describes.
3. Let the model describe each stream in turn, and take the first that serves the purpose. A
   MissingDataError moves on to the next stream; any other error ends the search.
4. If no stream serves, or only a restart does, open the run's folders for output and start again.
   If there is still none, do the same with its folders of restarts.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Literal, Protocol

import numpy as np

from .._core import InputError, MissingDataError, listing
from .._core.arrays.heap import reuse_freed_memory
from .._files.catalog import Catalog, Inputs, Precisions
from .._files.folders import Folders, name_matches
from .._files.series.streams import Stream
from .._files.variables.periods import Period
from .._ocean.evidence import Assumption, or_raise
from .._ocean.run import Run
from .columns.reach import why_levels_absent
from .options import Options
from .origins import why_mixed
from .records import lead_within, run_within
from .restarts import mark_restarts
from .stream_choice import (
    ranked_streams,
    refuse_rival_streams,
    stand_in_for_output,
    stream_evidence,
)
from .variables.borrowed_options import options_that_apply
from .variables.conventions import RESTART_FILES, Conventions
from .variables.files import Files
from .variables.frame import Dimensions, Frame

# A purpose says what the caller needs of a run:
#   "fields"  results of the equation of state to check, and their pressure
#   "layers"  something that places the layers
#   "means"   the layers, and also any areas and regions
#   "water"   temperature and salinity, with the layers if any stream has them
Purpose = Literal["fields", "layers", "means", "water"]

_DEFAULT_MODEL = "cf"  # CF's conventions apply to files that no model recognises.
_DIMS_OF_MAP = 2  # A file whose variables have no more dimensions does not count as output.


class Model(Protocol):
    """The names that each model's module defines."""

    CONVENTIONS: Conventions

    def recognise(self, catalog: Catalog) -> str | None:
        """Return the evidence that this model wrote the files, or None if there is none."""

    def describe(self, files: Files) -> Run:
        """Return the run that one stream of the files holds."""


@np.errstate(all="ignore")  # Samples of the data are read, and land may hold anything
def find_run(
    models: Mapping[str, Model],
    inputs: Inputs,
    options: Options,
    purpose: Purpose,
    periods: Sequence[Period],
    precisions: Precisions | None = None,
) -> Run:
    """Return the run of the best stream that serves a purpose.

    `models` maps each name that --model takes to its module. If there are `periods`, the run has
    only the records within them. `precisions` overrule those that the files state.
    """
    reuse_freed_memory()  # The NetCDF library takes 8 MB to open each file
    all_conventions = [model.CONVENTIONS for model in _distinct(models)]
    folders = Folders(
        [pattern for conventions in all_conventions for pattern in conventions.parameter_files],
        [conventions.folders for conventions in all_conventions],
    )
    catalog = Catalog(
        inputs,
        folders,
        as_profiles=purpose in ("layers", "means"),
        named_variables=[value for value in options.values() if isinstance(value, str)],
        precisions=precisions,
    )

    def attempt() -> Run | MissingDataError:
        try:
            return _run_of_best_stream(models, catalog, options, purpose, periods)
        except MissingDataError as error:
            return error

    outcome = attempt()
    # If everything fails, the user is told what the first real output lacked.
    error_of_first_output = None
    for further_folders in (folders.output_folders, folders.restart_folders):
        are_restarts = further_folders is folders.restart_folders
        if isinstance(outcome, Run) and (are_restarts or not _may_be_restart(outcome)):
            break
        if further_folders:
            if isinstance(outcome, MissingDataError) and _has_output(catalog):
                error_of_first_output = error_of_first_output or outcome
            catalog.open(folders.output_in(further_folders))
            outcome = attempt()
    if isinstance(outcome, MissingDataError):
        raise error_of_first_output or outcome
    return run_within(outcome, periods) if periods else outcome


def _distinct(models: Mapping[str, Model]) -> list[Model]:
    """Return each model's module once, although it may have several names."""
    return list(dict.fromkeys(models.values()))


def _may_be_restart(run: Run) -> bool:
    """Return whether a run is of a restart, or has a name that only other output can show false."""
    source = run.water.temperature.sources[0]
    return source.is_restart or name_matches(source.path, RESTART_FILES)


def _has_output(catalog: Catalog) -> bool:
    """Return whether any open file, other than a restart, has more dimensions than a map."""
    sources = (source for source in catalog.sources if not source.is_restart)
    entries = (entry for source in sources for entry in source.entries.values())
    return any(len(entry.dims) > _DIMS_OF_MAP for entry in entries)


def _recognise(
    models: Mapping[str, Model], catalog: Catalog, options: Options
) -> tuple[Model, str]:
    """Return the model that wrote the files, and the evidence for that."""
    if "model" in options:
        return models[options["model"]], "--model"
    claims = {model: why for model in _distinct(models) if (why := model.recognise(catalog))}
    if len(claims) > 1:
        names = listing(f"{model.CONVENTIONS.model} (by {why})" for model, why in claims.items())
        raise InputError(f"{catalog.name}: the files could be from {names}; choose with --model")
    if claims:
        return claims.popitem()
    return models[_DEFAULT_MODEL], "no model that pyeos knows is recognised"


def _complete_catalog(catalog: Catalog, conventions: Conventions, purpose: Purpose) -> None:
    """Open the model's grid files, mark its restarts, and let it add what its files leave out."""
    catalog.open(catalog.folders.grid_files(conventions.grid_files))
    if purpose == "means":
        from .areas.areas import area_file_patterns  # Other purposes start sooner without it.

        catalog.open(catalog.folders.grid_files(area_file_patterns(catalog)))
    mark_restarts(Dimensions(catalog, conventions))
    if conventions.amend_catalog:
        conventions.amend_catalog(catalog)


def _run_of_best_stream(
    models: Mapping[str, Model],
    catalog: Catalog,
    options: Options,
    purpose: Purpose,
    periods: Sequence[Period],
) -> Run:
    """Return the run of the best stream in the open files, or raise what the first one lacks."""
    model, why_this_model = _recognise(models, catalog, options)
    conventions, checks_fields = model.CONVENTIONS, purpose == "fields"
    _complete_catalog(catalog, conventions, purpose)
    options = options_that_apply(options, catalog, conventions)
    dimensions = Dimensions(catalog, conventions)
    ranked = ranked_streams(dimensions, options, checks_fields=checks_fields)

    refused: list[tuple[Stream, MissingDataError]] = []
    first_incomplete: Run | None = None  # A run that lacks only its pressure, or only its layers
    for candidate in ranked:
        try:
            refuse_rival_streams(candidate, ranked)
            lead = lead_within(candidate.stream.stored, dimensions.is_time, periods)
            level_indices = conventions.chosen_levels and conventions.chosen_levels(catalog, lead)
            files = Files(
                Frame(dimensions, lead, level_indices), options, needs_layers=not checks_fields
            )
            run = model.describe(files)
            evidence = (
                Assumption("conventions", run.model, why_this_model),
                *(Assumption(*note, "the files") for note in lead.sources[0].notes.items()),
                *stream_evidence(candidate.stream, [other.stream for other in ranked]),
            )
            run = replace(run, evidence=evidence, labels=lead.axes, files=tuple(catalog.files()))
            if not checks_fields and not {"temperature", "salinity"} & options.keys():
                of_stream = stand_in_for_output(candidate.stream, dimensions, refused)
                run = replace(run, stand_ins=(*of_stream, *run.stand_ins))
            if checks_fields:
                run = replace(run, unchecked=(*run.unchecked, *_beyond_the_check(files, run)))
            if purpose == "means":
                run = _with_areas(run, files)
            if checks_fields and run.physics.refusal:
                raise run.physics.refusal
            needed_part = run.pressure if checks_fields else run.column
            if isinstance(needed_part, MissingDataError):
                first_incomplete = first_incomplete or run
            or_raise(needed_part)
            return run
        except MissingDataError as error:
            refused.append((candidate.stream, error))

    # A run without layers still has water, and a potential density needs no pressure to be checked.
    if first_incomplete:
        has_potential_density = any(
            field.meaning.p_ref is not None for field in first_incomplete.fields
        )
        if purpose == "water" or (checks_fields and has_potential_density):
            return first_incomplete
    _, first_error = refused[0]
    raise first_error


def _beyond_the_check(files: Files, run: Run) -> Iterator[str]:
    """Yield a sentence for each reason why a check of these files is no check of a whole run."""
    yield from why_levels_absent(files, run)
    if why := why_mixed(run):
        yield f"{why}, so neither run is checked against its own water; name the files of one run."


def _with_areas(run: Run, files: Files) -> Run:
    from .areas.areas import find_area
    from .areas.regions import find_regions

    area, regions = find_area(files, run), find_regions(files, run)
    return replace(run, area=area, regions=regions, unused={**run.unused, **files.unused})
