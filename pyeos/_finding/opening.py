"""From what the user named to a run: which model, and which of its streams of output."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, Protocol

import numpy as np

from .._core import InputError, MissingDataError, listing
from .._core.arrays.heap import reuse_freed_memory
from .._files.catalog import Catalog, Inputs
from .._files.folders import Folders, matches
from .._files.variables.periods import Period
from .._ocean.evidence import Assumption, or_raise
from .._ocean.run import Run
from .areas.areas import area_files, find_area, find_regions
from .options import Options
from .records import lead_within, run_within
from .stream_choice import ranked_streams, refuse_rivals, stream_evidence
from .variables.conventions import RESTART_FILES, Conventions
from .variables.files import Files
from .variables.frame import Dimensions, Frame

Purpose = Literal["fields", "layers", "means", "water"]


class Model(Protocol):
    """What a model's module holds."""

    CONVENTIONS: Conventions

    def recognise(self, catalog: Catalog) -> str | None:
        """Return what shows that this model wrote the files, if anything does."""

    def describe(self, files: Files) -> Run:
        """Return the run."""


@np.errstate(all="ignore")  # Samples of the data are read, and land may hold anything
def find_run(
    models: Mapping[str, Model],
    inputs: Inputs,
    options: Options,
    purpose: Purpose,
    periods: Sequence[Period],
) -> Run:
    """Return the first stream that has fields to check, or layers, or at least water.

    For "means" it has layers, and any areas. With `periods`, it has only their records.
    """
    reuse_freed_memory()  # The NetCDF library takes 8 MB to open each file
    patterns = [name for model in models.values() for name in model.CONVENTIONS.parameter_files]
    named = [x for x in options.values() if isinstance(x, str)]
    folders = Folders(patterns, [x.CONVENTIONS.folders for x in dict.fromkeys(models.values())])
    catalog, first_error = Catalog(inputs, folders, purpose in ("layers", "means"), named), None

    def attempt() -> Run | MissingDataError:
        try:
            return _first_stream(models, catalog, options, purpose, periods)
        except MissingDataError as error:
            return error

    # The folders for output, and then those for restarts, are read only if they are needed.
    found = attempt()
    for reserve in (folders.outputs, folders.restarts):
        if isinstance(found, Run) and (reserve is folders.restarts or not _is_restart(found)):
            break
        if reserve:
            if isinstance(found, MissingDataError) and _has_output(catalog):
                first_error = first_error or found
            catalog.open(folders.files_in(reserve))
            found = attempt()
    if isinstance(found, MissingDataError):
        raise first_error or found
    return run_within(found, periods) if periods else found


def _is_restart(run: Run) -> bool:
    return run.water.temperature.sources[0].is_restart


def _has_output(catalog: Catalog) -> bool:
    files = (source for source in catalog.sources if not source.is_restart)
    return any(len(entry.dims) > 2 for source in files for entry in source.entries.values())


def _recognise(
    models: Mapping[str, Model], catalog: Catalog, options: Options
) -> tuple[Model, str]:
    """Return the model that wrote the files, and the evidence for that."""
    if "model" in options:
        return models[options["model"]], "--model"
    found = {m: why for m in dict.fromkeys(models.values()) if (why := m.recognise(catalog))}
    if len(found) > 1:
        names = listing(f"{model.CONVENTIONS.model} (by {why})" for model, why in found.items())
        raise InputError(f"{catalog.name}: the files could be from {names}; choose with --model")
    return found.popitem() if found else (models["cf"], "no model that pyeos knows is recognised")


def _first_stream(
    models: Mapping[str, Model],
    catalog: Catalog,
    options: Options,
    purpose: Purpose,
    periods: Sequence[Period],
) -> Run:
    model, why = _recognise(models, catalog, options)
    conventions = model.CONVENTIONS
    catalog.open(catalog.folders.grid_files(conventions.grid_files))
    if purpose == "means":
        catalog.open(catalog.folders.grid_files(area_files(catalog)))
    for source in catalog.sources:
        source.is_restart = matches(source.path, (*RESTART_FILES, *conventions.restart_files))
    if conventions.amend:
        conventions.amend(catalog)
    dimensions = Dimensions(catalog, conventions)
    leads = ranked_streams(dimensions, options, of_fields=purpose == "fields")

    errors, incomplete = [], []
    for rank, stream in leads:
        try:
            refuse_rivals(stream, [s for r, s in leads if r[:-1] == rank[:-1] and s is not stream])
            lead = lead_within(stream.stored, dimensions.is_time, periods)
            levels = conventions.chosen_levels and conventions.chosen_levels(catalog, lead)
            frame = Frame(dimensions, lead, levels)
            files = Files(frame, options, needs_layers=purpose != "fields")
            run = model.describe(files)
            evidence = (
                Assumption("conventions", run.model, why),
                *(Assumption(*note, "the files") for note in lead.sources[0].notes.items()),
                *stream_evidence(stream, [s for _, s in leads]),
            )
            run = replace(run, evidence=evidence, labels=lead.axes, files=tuple(catalog.files()))
            if purpose == "means":
                area, regions = find_area(files, run), find_regions(files)
                run = replace(
                    run, area=area, regions=regions, unused={**run.unused, **files.unused}
                )
            if purpose == "fields" and run.physics.refusal:
                raise run.physics.refusal
            part = run.pressure if purpose == "fields" else run.column
            incomplete += [run] if isinstance(part, MissingDataError) else []
            or_raise(part)
            return run
        except MissingDataError as error:
            errors.append(error)
    # Without layers there is still water to give, and without pressure a potential density.
    for run in incomplete[:1]:
        has_potential = any(f.meaning.p_ref is not None for f in run.fields)
        if purpose == "water" or (purpose == "fields" and has_potential):
            return run
    raise errors[0]
