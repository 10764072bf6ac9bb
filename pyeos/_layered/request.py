"""Checks what the user asks for, and sets a run up to give it."""

import math
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from .._core import EOS, FITS, InputError, MissingDataError, conversion, suggestion
from .._files.catalog import Inputs
from .._finding.options import Options
from .._models import open_run
from .._ocean.constants import DEEPEST_FLOOR
from .._ocean.evidence import Assumption, assumptions, or_raise
from .._ocean.pressure import Recipe
from .._ocean.run import Column, Run
from .._ocean.sampled import Casts, Points
from .._ocean.state import Ocean
from .area import area_factors
from .baseline import BaselineJob
from .diagnostics import VARIABLES, Diagnostics, available_variables
from .height_checks import height_checks
from .integrals import Reference
from .jobs import Job
from .notices import cautions, evidence_of
from .pressure_checks import pressure_checks
from .product import REFERENCES, Product
from .state_jobs import Layered, Unlayered


def diagnostics_of(
    data: Inputs,
    options: Options,
    p_ref: Any = "bottom",
    variables: str | Iterable[str] | None = None,
    surface: bool = False,
    float32: bool = False,
    reference: str = "standard",
) -> Product:
    """Return the diagnostics of a run."""
    p_ref = _reference_pressure(p_ref)
    if reference not in REFERENCES:
        raise InputError(f"reference is {reference!r}; {suggestion(str(reference), REFERENCES)}")
    run = open_run(data, options, "layers")
    run = run if reference == "standard" else _as_series(run)
    if reference != "standard" and not run.grid.times:
        raise InputError(
            f"{run.grid.label} has no dimension of time, so it has no {reference} state; give a "
            "series, or leave --reference out"
        )
    ocean = _ocean(run, options)
    chosen = _names(variables, available_variables(ocean))
    needs_means = reference != "standard" or any(VARIABLES[name].is_of_change for name in chosen)
    area = area_factors(run) if needs_means else ()
    if needs_means and "area" in run.unused:
        run = replace(run, unused={**run.unused, "area of the means": run.unused["area"]})
    checks = *pressure_checks(run, or_raise(run.column)), *height_checks(or_raise(run.column))
    records = math.prod(run.grid.sizes[dim] for dim in run.grid.times) if reference == "mean" else 1
    dtype = "f4" if float32 else "f8"
    job = Diagnostics(ocean, chosen, p_ref, bool(surface), dtype, area, checks, records)
    product = _product(run, options, job, ocean)
    if needs_means and not area:
        why = run.unused.get("area", "no cell areas are found")
        unknown = Assumption("area", "unknown, so there are no means", why)
        product = replace(product, evidence=(*product.evidence, unknown))
    if reference == "standard":
        return product
    return replace(product, baseline_job=BaselineJob(ocean, reference == "first", run.earliest))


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


def _reference_pressure(p_ref: Any) -> Reference:
    if isinstance(p_ref, str) and p_ref.strip().lower() == "bottom":
        return "bottom"
    try:
        units = getattr(p_ref, "attrs", {}).get("units")
        value = float(conversion(units, "pressure", "p_ref")(float(p_ref)))
    except (TypeError, ValueError):
        value = math.nan
    if not 0 <= value <= DEEPEST_FLOOR:
        raise InputError(f"p_ref is {p_ref!r}; it must be 'bottom', or 0 to 12000 dbar")
    return value


def _names(names: str | Iterable[str] | None, known: Collection[str]) -> tuple[str, ...]:
    if names is None:
        return tuple(name for name in known if VARIABLES[name].is_default)
    listed = [str(name).strip() for name in (names.split(",") if isinstance(names, str) else names)]
    for name in listed or [""]:
        if name not in known:
            raise InputError(f"variables: there is no {name!r}; {suggestion(name, known)}")
    return tuple(dict.fromkeys(listed))
