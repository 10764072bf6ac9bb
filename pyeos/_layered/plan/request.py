"""Checks what the user asks for, before any file is opened, and sets a run up to give it.

`diagnostics_of` serves the command and `geopotential_dataset`. `state_of` serves `open_dataset`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar

from ..._core import EOS, FITS, InputError, MissingDataError, suggestion
from ..._files.catalog import Inputs
from ..._finding.opening import Purpose
from ..._finding.options import Options
from ..._models import open_run
from ..._ocean.columns.state import Ocean
from ..._ocean.density.pressure import Recipe
from ..._ocean.evidence import Assumption, assumptions, or_raise
from ..._ocean.run import Run
from ..checks.height_checks import height_checks
from ..checks.pressure_checks import pressure_checks
from ..integrals.area_means import Averaging
from ..integrals.baseline import BaselineJob
from ..integrals.budget import Budget, EndsOfColumns
from ..integrals.currents import Currents
from ..integrals.integrals import ReferencePressure
from .arguments import parse_depth_ranges, parse_levels, parse_names, parse_p_ref, parse_reference
from .diagnostics_job import DiagnosticsJob
from .jobs import Job
from .notices import NOTHING_TO_RECONSTRUCT, further_assumptions, warnings_of_inputs
from .product import DiagnosticsProduct, Product
from .reference_notices import warnings_of_reference_run
from .reference_records import ReferenceState, RunWithReference, open_with_reference
from .state_jobs import LayeredStateJob, UnlayeredStateJob
from .variables import GROUPS, VARIABLES, available_variables

_Product = TypeVar("_Product", bound=Product)


@dataclass(frozen=True, kw_only=True)
class _Request:
    """What is to be computed, whatever the run. Arguments that conflict are refused."""

    p_ref: ReferencePressure
    has_p_ref: bool  # Whether the user gave p_ref. If not, velocity is absolute.
    names: tuple[str, ...] | None  # None asks for the default variables
    only_top: bool
    reference: ReferenceState
    pressure_levels: tuple[float, ...]  # [dbar]
    depth_ranges: tuple[tuple[float, float], ...]  # [m]

    def __post_init__(self) -> None:
        if self.pressure_levels and self.only_top:
            raise InputError("--levels and --surface each say where the results lie; give one")
        if self.depth_ranges and self.p_ref != "bottom":
            raise InputError("--depth-range and --p-ref each say where the integral ends; give one")
        if self.needs_currents and not self.pressure_levels:
            raise InputError("geostrophic velocity is on pressure surfaces; give --levels, in dbar")
        if self.needs_currents and self.has_p_ref and self.p_ref == "bottom":
            raise InputError(
                "geostrophic velocity cannot be relative to the floor, which is no pressure "
                "surface; give --p-ref in dbar, or leave it out for the absolute velocity"
            )
        if self.needs_budget and not self.reference.needs_baseline:
            raise InputError(
                "the budget of sea level is of a change; give --reference first, mean or a period"
            )
        if self.needs_budget and (self.depth_ranges or self.p_ref != "bottom"):
            raise InputError(
                "the budget of sea level is of whole columns; leave out --p-ref and --depth-range"
            )

    @property
    def needs_budget(self) -> bool:
        """Whether any term of the budget of sea level, other than steric height, is named."""
        return any(x.is_of_budget and x.name in (self.names or ()) for x in VARIABLES)

    @property
    def needs_currents(self) -> bool:
        """Whether any variable of velocity is named."""
        return any(x.is_velocity and x.name in (self.names or ()) for x in VARIABLES)

    @property
    def needs_means(self) -> bool:
        """Whether a reference, a range of depths or a variable calls for area means."""
        named = (variable for variable in VARIABLES if variable.name in (self.names or ()))
        return (
            self.reference.needs_baseline
            or bool(self.depth_ranges)
            or any(variable.calls_for_means for variable in named)
        )

    def variable_names(self, at_points: bool) -> tuple[str, ...]:
        """Return the variables to compute. Refuse any that water of this kind cannot give."""
        available = available_variables(at_points, on_levels=bool(self.pressure_levels))
        if self.names is None:
            return tuple(variable.name for variable in available if variable.is_default)
        available_names = [variable.name for variable in available]
        for name in self.names or [""]:  # An empty list is refused as an empty name is
            if name not in available_names:
                where = " on --levels" if self.pressure_levels else ""
                advice = suggestion(name, [*available_names, *GROUPS])
                raise InputError(f"variables: there is no {name!r}{where}; {advice}")
        return self.names


def diagnostics_of(
    data: Inputs,
    options: Options,
    *,
    p_ref: Any = None,
    variables: str | Iterable[str] | None = None,
    surface: bool = False,
    float32: bool = False,
    reference: str | slice | None = None,
    reference_run: "Inputs | None" = None,
    levels: Any = None,
    depth_range: Any = None,
) -> DiagnosticsProduct:
    """Return the product that gives a run's diagnostics. See `geopotential_dataset`."""
    request = _Request(
        reference=ReferenceState.of(parse_reference(reference), reference_run),
        p_ref="bottom" if p_ref is None else parse_p_ref(p_ref),
        has_p_ref=p_ref is not None,
        names=parse_names(variables),
        only_top=bool(surface),
        pressure_levels=parse_levels(levels),
        depth_ranges=parse_depth_ranges(depth_range),
    )
    needs_means = request.needs_means or "region" in options or "area" in options
    purpose: Purpose = "means" if needs_means else "layers"
    opened = open_with_reference(
        data, options, purpose, request.reference, partial(_ocean, options=options)
    )
    run, baseline_job = opened.run, opened.job
    ocean, column = _ocean(run, options), or_raise(run.column)
    budget = None
    if request.needs_budget:
        budget, baseline_job = _budget_and_baseline(opened, ocean)
    names = request.variable_names(ocean.vertical.is_at_points)
    currents = None
    if request.needs_currents:
        currents = Currents.of(run, ocean, is_absolute=not request.has_p_ref)
        run = replace(run, grid=currents.with_margins(run.grid))
    if needs_means and not run.area:
        run = _without_means(run, options)
    job = DiagnosticsJob(
        ocean=ocean,
        names=names,
        p_ref=request.p_ref,
        only_top=request.only_top,
        dtype="f4" if float32 else "f8",
        checks=(*pressure_checks(run, column), *height_checks(column)),
        pressure_levels=request.pressure_levels,
        depth_ranges=request.depth_ranges,
        averaging=Averaging.of(run, options.get("region")) if run.area else None,
        currents=currents,
        budget=budget,
        is_change=baseline_job is not None,
        reference_text=request.reference.text,
    )
    if "region" in options and not job.means:
        raise InputError(
            "--region is for means, and none of these variables has one; add steric_height"
        )

    product = _product(DiagnosticsProduct, run, options, job, ocean)
    if baseline_job:
        baseline_job = baseline_job.with_margins_of(run.grid)
    of_reference_run = warnings_of_reference_run(opened, job, product.warnings)
    warnings = (*product.warnings, *opened.warnings, *of_reference_run)
    if budget:
        warnings = (*warnings, *budget.warnings(ocean, names))
    evidence = (*product.evidence, *opened.evidence)
    return replace(product, evidence=evidence, warnings=warnings, baseline_job=baseline_job)


def _budget_and_baseline(opened: RunWithReference, ocean: Ocean) -> tuple[Budget, BaselineJob]:
    """Return the budget of sea level, and a job for the baseline that also sums what it needs."""
    baseline_run, job = opened.baseline_run, opened.job
    assert baseline_run
    assert job
    ends, grid = EndsOfColumns.of(baseline_run, job.ocean), baseline_run.grid
    is_mean = any(grid.sizes[dim] > 1 for dim in grid.times)
    job = replace(job, column_values=replace(ends, is_for_mean=is_mean))
    return Budget.of(opened.run, ocean, job), job


def _without_means(run: Run, options: Options) -> Run:
    """Return a run that has no areas, with the evidence why. Refuse it if a region is asked for."""
    why = run.unused.get("area", "no cell areas are found")
    if "region" in options:
        raise InputError(
            f"{run.grid.label}: --region needs means, and {why}; name them with --area"
        )
    no_area = Assumption("area", "unknown, so there are no means", why)
    return replace(run, evidence=(*run.evidence, no_area))


def state_of(data: Inputs, options: Options) -> Product:
    """Return the product that gives a run's state. See `open_dataset`."""
    run = open_run(data, options, "water")
    recipe = run.pressure if isinstance(run.pressure, Recipe) else None
    if isinstance(run.column, InputError):  # Nothing places the water in layers
        if recipe is None:
            raise run.column
        if options.get("reconstruction") == "linear":
            run = replace(run, unused={**run.unused, "reconstruction": NOTHING_TO_RECONSTRUCT})
        job = UnlayeredStateJob(run.water, run.position, recipe)
        return _product(Product, run, options, job, ocean=None)
    # A recipe that the files simply lack needs no warning, but one that is unusable does.
    if recipe is None and not isinstance(run.pressure, MissingDataError):
        why = f"{run.pressure}. So p is the pressure in the middle of each layer"
        run = replace(run, unused={**run.unused, "pressure recipe": why})
    ocean = _ocean(run, options)
    return _product(Product, run, options, LayeredStateJob(ocean, recipe), ocean)


def _choose_fit(run: Run, options: Options) -> tuple[EOS, str]:
    """Return the fit to use, and why that one."""
    if "eos" not in options:
        fit = run.physics.fit
        return (EOS(fit), "the run's own") if fit else (EOS("teos75"), "the default")
    if options["eos"] not in FITS:
        raise InputError(
            f"{options['eos']} has no enthalpy, so layers need a fit: pass --eos teos48 or teos75"
        )
    return EOS(options["eos"]), "as asked"


def _ocean(run: Run, options: Options) -> Ocean:
    """Return the parts of a run from which its state follows."""
    column = or_raise(run.column)
    eos, _ = _choose_fit(run, options)
    return Ocean(
        water=run.water,
        position=run.position,
        vertical=column.vertical,
        extent=column.extent,
        surface=column.surface,
        load=column.load,
        gravity=run.gravity,
        eos=eos,
        is_linear=options.get("reconstruction") == "linear",
    )


def _product(
    product_class: type[_Product], run: Run, options: Options, job: Job, ocean: Ocean | None
) -> _Product:
    """Return the product of a job, with its assumptions and its warnings."""
    eos, why = _choose_fit(run, options)
    further = Assumption("fit", eos.name, why), *further_assumptions(run, ocean)
    evidence = tuple(assumptions(run.evidence, job, further))
    warnings = tuple(warnings_of_inputs(run, ocean, job))
    return product_class(run, job, eos, evidence, warnings)
