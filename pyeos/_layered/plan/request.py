"""Sets a run up to give what the user asks for."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..._core import EOS, FITS, InputError, MissingDataError
from ..._files.catalog import Inputs
from ..._finding.options import Options
from ..._models import open_run
from ..._ocean.columns.sampled import Casts, Points
from ..._ocean.columns.state import Ocean
from ..._ocean.density.pressure import Recipe
from ..._ocean.evidence import Assumption, assumptions, or_raise
from ..._ocean.run import Column, Run
from ..checks.height_checks import height_checks
from ..checks.pressure_checks import pressure_checks
from ..integrals.baseline import BaselineJob
from ..integrals.currents import Currents
from ..integrals.means import Averaging
from .asked import Asked
from .diagnostics import VELOCITY, Diagnostics, available_variables
from .jobs import Job
from .notices import cautions, evidence_of
from .product import Product
from .reference_records import doubts_of_times, reference_records
from .state_jobs import Layered, Unlayered


def diagnostics_of(
    data: Inputs,
    options: Options,
    p_ref: Any = "bottom",
    variables: str | Iterable[str] | None = None,
    surface: bool = False,
    float32: bool = False,
    reference: str = "standard",
    levels: Any = None,
    depth_range: Any = None,
) -> Product:
    """Return the diagnostics of a run."""
    asked = Asked.of(p_ref, variables, surface, reference, levels, depth_range)
    needs_means = asked.needs_means or bool({"region", "area"} & options.keys())
    run = open_run(data, options, "means" if needs_means else "layers", asked.period)
    baseline_job, records = None, run
    if asked.reference != "standard":
        run, records, weights = reference_records(_as_series(run), options, asked)
        baseline_job = BaselineJob(_ocean(records, options), records.grid, weights)
    ocean, column = _ocean(run, options), or_raise(run.column)
    names = asked.names_among(available_variables(ocean, bool(asked.levels)))
    currents = Currents.of(run) if set(VELOCITY) & set(names) else None
    if currents:
        margins = tuple(dim for dim in currents.dims if dim not in currents.wrapping)
        run = replace(run, grid=replace(run.grid, margins=margins, uncut=currents.wrapping))
    if needs_means and not run.area:
        run = _without_means(run, options)
    job = Diagnostics(
        ocean,
        names,
        asked.p_ref,
        asked.surface,
        "f4" if float32 else "f8",
        (*pressure_checks(run, column), *height_checks(column)),
        asked.levels,
        asked.depth_range,
        Averaging.of(run, options.get("region")) if run.area else None,
        currents,
    )
    if "region" in options and not job.means:
        raise InputError(
            "--region is for means, and none of these variables has one; add steric_height"
        )
    product = _product(run, options, job, ocean)
    doubts = doubts_of_times(records, options, asked)
    product = replace(product, warnings=(*product.warnings, *doubts))
    if baseline_job is None:
        return product
    grid = replace(run.grid, sizes=baseline_job.grid.sizes)
    return replace(
        product, baseline_job=replace(baseline_job, grid=grid), reference=asked.reference_text
    )


def _without_means(run: Run, options: Options) -> Run:
    why = run.unused.get("area", "no cell areas are found")
    if "region" in options:
        raise InputError(
            f"{run.grid.label}: --region needs means, and {why}; name them with --area"
        )
    unknown = Assumption("area", "unknown, so there are no means", why)
    return replace(run, evidence=(*run.evidence, unknown))


def _as_series(run: Run) -> Run:
    """Return a run of profiles as a series in time."""
    column = or_raise(run.column)
    if run.dates is not None:
        run = replace(run, grid=replace(run.grid, times=tuple(run.dates.sizes)))
    vertical = column.vertical
    if isinstance(vertical, Casts) and vertical.source.sizes.keys() & set(run.grid.times):
        # Casts with depths of their own have no layers in common.
        points = Points(vertical.source, vertical.position, vertical.depth, vertical.pressure)
        run = replace(run, column=replace(column, vertical=points))
    return run


def state_of(data: Inputs, options: Options) -> Product:
    """Return the state of a run."""
    run = open_run(data, options, "water")
    recipe = run.pressure if isinstance(run.pressure, Recipe) else None
    if isinstance(run.column, Column):
        if not isinstance(run.pressure, Recipe | MissingDataError):
            why = f"{run.pressure}. So p is the pressure in the middle of each layer"
            run = replace(run, unused={**run.unused, "pressure recipe": why})
        ocean = _ocean(run, options)
        return _product(run, options, Layered(ocean, recipe), ocean)
    if recipe is None:
        raise run.column
    return _product(run, options, Unlayered(run.water, run.position, recipe), None)


def _fit(run: Run, options: Options) -> tuple[EOS, str]:
    if "eos" not in options:
        own = run.physics.fit
        return (EOS(own), "the run's own") if own else (EOS("teos75"), "the default")
    if options["eos"] not in FITS:
        raise InputError(
            f"{options['eos']} has no enthalpy, so layers need a fit: pass --eos teos48 or teos75"
        )
    return EOS(options["eos"]), "as asked"


def _ocean(run: Run, options: Options) -> Ocean:
    column = or_raise(run.column)
    ends = column.extent, column.surface, column.load
    return Ocean(
        run.water, run.position, column.vertical, *ends, run.gravity, _fit(run, options)[0]
    )


def _product(run: Run, options: Options, job: Job, ocean: Ocean | None) -> Product:
    eos, why = _fit(run, options)
    more = Assumption("fit", eos.name, why), *evidence_of(run, ocean)
    evidence = tuple(assumptions(run.evidence, job, more))
    return Product(run, job, eos, evidence, tuple(cautions(run, ocean, job.locations)))
