"""Checks what the user asks for, before any file is opened, and sets a run up to give it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from ..._core import EOS, FITS, InputError, MissingDataError, conversion, suggestion
from ..._files.catalog import Inputs
from ..._finding.options import Options
from ..._models import open_run
from ..._ocean.columns.state import Ocean
from ..._ocean.density.pressure import Recipe
from ..._ocean.evidence import Assumption, assumptions, or_raise
from ..._ocean.run import Column, Run
from ..._ocean.water.constants import DEEPEST_FLOOR
from ..checks.height_checks import height_checks
from ..checks.pressure_checks import pressure_checks
from ..integrals.area_means import Averaging
from ..integrals.baseline import BaselineJob
from ..integrals.currents import Currents
from ..integrals.integrals import Reference
from .diagnostics_job import Diagnostics
from .jobs import Job
from .notices import cautions, evidence_of
from .product import DiagnosticsProduct, Product
from .reference_records import ReferenceState, doubts_of_times, reference_records
from .state_jobs import Layered, Unlayered
from .variables import BOTH_VELOCITIES, VARIABLES, VELOCITY, available_variables

_Product = TypeVar("_Product", bound=Product)


@dataclass(frozen=True)
class Asked:
    """The arguments of `geopotential_dataset` that do not describe the run."""

    p_ref: Reference
    names: tuple[str, ...] | None
    surface: bool
    reference: ReferenceState
    levels: tuple[float, ...]
    depth_range: tuple[float, float] | None

    @classmethod
    def of(
        cls, p_ref: Any, variables: Any, surface: Any, reference: Any, levels: Any, depth_range: Any
    ) -> "Asked":
        """Return the checked arguments. Refuse any that are impossible, or that conflict."""
        state = ReferenceState.of(str(reference))
        asked = cls(
            _p_ref(p_ref),
            _names(variables),
            bool(surface),
            state,
            _levels(levels),
            _depth_range(depth_range),
        )
        if asked.levels and asked.surface:
            raise InputError("--levels and --surface each say where the results lie; give one")
        if asked.depth_range and asked.p_ref != "bottom":
            raise InputError("--depth-range and --p-ref each say where the integral ends; give one")
        if set(VELOCITY) & set(asked.names or ()) and (asked.p_ref == "bottom" or not asked.levels):
            raise InputError(
                "geostrophic velocity is on pressure surfaces, relative to one at rest; give both "
                "--levels and --p-ref, in dbar"
            )
        return asked

    @property
    def needs_means(self) -> bool:
        """Whether a reference, a range of depths or a variable calls for area means."""
        named = (variable for variable in VARIABLES if variable.name in (self.names or ()))
        return (
            self.reference.name != "standard"
            or bool(self.depth_range)
            or any(variable.calls_for_means for variable in named)
        )

    def variable_names(self, at_points: bool) -> tuple[str, ...]:
        """Return the variables to compute, of water that is given at points or in layers."""
        available = available_variables(at_points, on_levels=bool(self.levels))
        if self.names is None:
            return tuple(variable.name for variable in available if variable.is_default)
        known = [variable.name for variable in available]
        for name in self.names or [""]:
            if name not in known:
                where = " on --levels" if self.levels else ""
                advice = suggestion(name, [*known, BOTH_VELOCITIES])
                raise InputError(f"variables: there is no {name!r}{where}; {advice}")
        return self.names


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
) -> DiagnosticsProduct:
    """Return the diagnostics of a run."""
    asked = Asked.of(p_ref, variables, surface, reference, levels, depth_range)
    needs_means = asked.needs_means or bool({"region", "area"} & options.keys())
    run = open_run(data, options, "means" if needs_means else "layers", asked.reference.period)
    baseline_job, records = None, run
    if asked.reference.name != "standard":
        run, records, weights = reference_records(_as_series(run), options, asked.reference)
        baseline_job = BaselineJob(_ocean(records, options), records.grid, weights)
    ocean, column = _ocean(run, options), or_raise(run.column)
    names = asked.variable_names(ocean.vertical.is_at_points)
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
        asked.reference.text,
    )
    if "region" in options and not job.means:
        raise InputError(
            "--region is for means, and none of these variables has one; add steric_height"
        )
    product = _product(DiagnosticsProduct, run, options, job, ocean)
    doubts = doubts_of_times(records, options, asked.reference)
    if baseline_job:
        grid = replace(run.grid, sizes=baseline_job.grid.sizes)
        baseline_job = replace(baseline_job, grid=grid)
    return replace(product, warnings=(*product.warnings, *doubts), baseline_job=baseline_job)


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
    vertical = column.vertical.as_series(run.grid.times)
    return replace(run, column=replace(column, vertical=vertical))


def state_of(data: Inputs, options: Options) -> Product:
    """Return the state of a run."""
    run = open_run(data, options, "water")
    recipe = run.pressure if isinstance(run.pressure, Recipe) else None
    if isinstance(run.column, Column):
        if not isinstance(run.pressure, Recipe | MissingDataError):
            why = f"{run.pressure}. So p is the pressure in the middle of each layer"
            run = replace(run, unused={**run.unused, "pressure recipe": why})
        ocean = _ocean(run, options)
        return _product(Product, run, options, Layered(ocean, recipe), ocean)
    if recipe is None:
        raise run.column
    return _product(Product, run, options, Unlayered(run.water, run.position, recipe), None)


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


def _product(
    kind: type[_Product], run: Run, options: Options, job: Job, ocean: Ocean | None
) -> _Product:
    eos, why = _fit(run, options)
    more = Assumption("fit", eos.name, why), *evidence_of(run, ocean)
    evidence = tuple(assumptions(run.evidence, job, more))
    return kind(run, job, eos, evidence, tuple(cautions(run, ocean, job.locations)))


def _numbers(given: Any, kind: str) -> list[float]:
    """Return a number, a list or text with commas in pyeos's units, or else NaN."""
    try:
        convert = conversion(getattr(given, "attrs", {}).get("units"), kind, "")
        values = np.array(given.split(",") if isinstance(given, str) else given, float, ndmin=1)
    except (TypeError, ValueError):
        return [math.nan]
    return list(convert(values).tolist()) if values.ndim == 1 and len(values) else [math.nan]


def _p_ref(given: Any) -> Reference:
    if isinstance(given, str) and given.strip().lower() == "bottom":
        return "bottom"
    value, *others = _numbers(given, "pressure")
    if others or not 0 <= value <= DEEPEST_FLOOR:
        raise InputError(f"p_ref is {given!r}; it must be 'bottom', or 0 to 12000 dbar")
    return value


def _levels(given: Any) -> tuple[float, ...]:
    values = [] if given is None else _numbers(given, "pressure")
    steps = np.diff(values)
    if not all(0 <= x <= DEEPEST_FLOOR for x in values) or not (
        (steps > 0).all() or (steps < 0).all()
    ):
        raise InputError(f"levels is {given!r}; give pressures of 0 to 12000 dbar, in order")
    return tuple(values)


def _depth_range(given: Any) -> tuple[float, float] | None:
    if given is None:
        return None
    values = _numbers(given, "length")
    if len(values) != 2 or not 0 <= values[0] < values[1]:
        raise InputError(
            f"depth_range is {given!r}; give two depths in m, the upper first, as in 0,700"
        )
    return values[0], min(values[1], 2 * DEEPEST_FLOOR)


def _names(given: str | Iterable[str] | None) -> tuple[str, ...] | None:
    if given is None:
        return None
    listed = (str(name).strip() for name in (given.split(",") if isinstance(given, str) else given))
    names = (x for name in listed for x in (VELOCITY if name == BOTH_VELOCITIES else [name]))
    return tuple(dict.fromkeys(names))
