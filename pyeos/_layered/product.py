"""Sets a run up for a job, and describes the result as a CF dataset."""

import math
import re
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any

from .._core.arrays.names import attributes
from .._core.cached import cached_property
from .._core.eos import EOS, FITS
from .._core.errors import InputError, suggestion
from .._files.catalog import OWN_TITLE, Inputs
from .._finding.options import Options
from .._models import open_run
from .._ocean.blockwise import Cuts
from .._ocean.evidence import Assumption, assumptions, needed, variables
from .._ocean.pressure import Recipe
from .._ocean.run import Column, Run
from .._ocean.sampled import Casts, Points
from .._ocean.state import Ocean
from .area import area_factors
from .baseline import Summing
from .checks import checks_of
from .coordinates import Coordinate, coordinates
from .diagnostics import ON_REQUEST, Diagnostics, offered
from .integrals import Reference
from .jobs import Job
from .notices import cautions, evidence_of
from .state_jobs import Layered, Unlayered

BLOCK = 1 << 20  # Cells
_MOST_BYTES = 190_000_000  # Of a block that grows to hold whole chunks, with its results

NO_SURFACE = (
    "Heights are below the sea surface, whose own height is not in the files, so horizontal "
    "gradients of geopotential lack its slope."
)
REFERENCES = {
    "standard": "the Standard Ocean (35.16504 g/kg, 0 degC)",
    "first": "the run's first state",
    "mean": "the run's mean state",
}
_FROM_SEA_LEVEL = ("geopotential", "z", "interface_height", "montgomery_potential")


@dataclass(frozen=True)
class Product:
    """A run, and the job that is to be done on it."""

    run: Run
    job: Job
    eos: EOS
    evidence: tuple[Assumption, ...]
    warnings: tuple[str, ...] = ()
    summing: Summing | None = None  # If the job measures against the run's own state

    @property
    def faces(self) -> str:
        """The dimension of the interfaces."""
        return f"{self.run.grid.vertical}_interface"

    @property
    def reference(self) -> str:
        """The state that anomalies are measured against."""
        if self.summing is None:
            return REFERENCES["standard"]
        return REFERENCES["first" if self.summing.first else "mean"]

    @property
    def lacks_surface(self) -> bool:
        """Whether its heights are counted from the sea surface."""
        return isinstance(self.job, Diagnostics | Layered) and not self.job.ocean.has_surface

    @property
    def levels(self) -> str:
        """The dimension of the levels, which gives way to a variable of the same name."""
        name = str(self.run.grid.vertical)
        taken = isinstance(self.job, Diagnostics) and name in self.job.places
        return f"{name}_level" if taken else name

    def _named(self, dims: Iterable[str]) -> tuple[str, ...]:
        return tuple(self.levels if dim == self.run.grid.vertical else dim for dim in dims)

    @cached_property
    def dims(self) -> dict[str, tuple[str, ...]]:
        """The dimensions of each variable, in the files' order."""
        grid = self.run.grid
        by_place = {
            "layers": self._named(grid.sizes),
            "interfaces": tuple(self.faces if dim == grid.vertical else dim for dim in grid.sizes),
            "columns": tuple(grid.across),
        }
        return {name: by_place[place] for name, place in self.job.places.items()}

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension that is in use."""
        grid = self.run.grid
        sizes = dict(zip(self._named(grid.sizes), grid.sizes.values(), strict=True))
        sizes[self.faces] = grid.levels + 1
        used = {dim for dims in self.dims.values() for dim in dims}
        used |= {self.levels} if self.faces in used else set()
        return {dim: size for dim, size in sizes.items() if dim in used}

    def cuts(self, usual: int | None = None) -> Cuts:
        """Return the blocks."""
        grid, usual = self.run.grid, usual or BLOCK
        read = sum(variable.bytes_per_cell(grid.sizes) for variable in variables(self.job))
        written = int(self.job.dtype[1]) * sum(
            place != "columns" for place in self.job.places.values()
        )
        return grid.cuts(usual, max(int(_MOST_BYTES / (read + written)), usual), whole_columns=True)

    def region(self, name: str, index: Mapping[str, slice]) -> tuple[slice, ...]:
        """Return where a block lies in a variable."""
        return tuple(index.get(dim, slice(None)) for dim in self.dims[name])

    @cached_property
    def coordinates(self) -> dict[str, Coordinate]:
        """The coordinates of the dimensions in use, and the position."""
        named = {
            self._named([name])[0]: c._replace(dims=self._named(c.dims))
            for name, c in coordinates(self.run).items()
        }
        return {name: c for name, c in named.items() if set(c.dims) <= self.sizes.keys()}

    def attributes(self, name: str) -> dict[str, Any]:
        """Return the attributes of a variable."""
        is_mean, name = name in self.job.means, name.removesuffix("_mean")
        attrs: dict[str, Any] = attributes(name)
        if isinstance(self.job, Diagnostics):
            if self.job.places[name] == "layers":
                attrs["long_name"] = attrs["long_name"].removesuffix(" at layer interfaces")
            if name.endswith(("dynamic_height", "steric_height")):
                where = (
                    "each column's bottom"
                    if self.job.p_ref == "bottom"
                    else f"{self.job.p_ref:g} dbar"
                )
                attrs["comment"] = f"Zero at {where}, against {self.reference}"
            if (self.job.surface or is_mean) and name != "bottom_pressure":
                what = re.sub(" (at|of) layer interfaces", "", attrs["long_name"])
                attrs["long_name"] = f"{what} at the top of each column"
        if is_mean:
            attrs["long_name"] = f"area mean of {attrs['long_name']}"
            attrs["cell_methods"] = "area: mean"
        if name in _FROM_SEA_LEVEL and self.lacks_surface:
            attrs["comment"] = NO_SURFACE
        return attrs

    def global_attributes(self) -> dict[str, str]:
        """Return what made it, and each assumption."""
        title = OWN_TITLE if isinstance(self.job, Diagnostics) else "Ocean state by pyeos"
        comments = [*([NO_SURFACE] if self.lacks_surface else []), *self.warnings]
        return {
            "Conventions": "CF-1.8",
            "title": f"{title}, of {self.run.model} output",
            "source": f"pyeos {version('pyeos-ocean')}",
            "equation_of_state": self.eos.name,
            "history": "\n".join(f"{a.subject}: {a.value} ({a.source})" for a in self.evidence),
            **({"comment": " ".join(comments)} if comments else {}),
        }

    def warn(self) -> None:
        """Give each of its warnings to the caller of a public function."""
        for text in self.warnings:
            warnings.warn(text, stacklevel=3)


def diagnostics_of(
    data: Inputs,
    options: Options,
    p_ref: Any = "bottom",
    names: str | Iterable[str] | None = None,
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
    chosen = _names(names, offered(ocean))
    of_change = reference != "standard" or any(name in ON_REQUEST for name in chosen)
    area = area_factors(run) if of_change else ()
    checks = tuple(checks_of(run, needed(run.column)))
    records = math.prod(run.grid.sizes[dim] for dim in run.grid.times) if reference == "mean" else 1
    dtype = "f4" if float32 else "f8"
    job = Diagnostics(ocean, chosen, p_ref, bool(surface), dtype, area, checks, records)
    product = _product(run, options, job, ocean)
    if of_change and not area:
        why = run.unused.get("area", "no cell areas are found")
        unknown = Assumption("area", "unknown, so there are no means", why)
        product = replace(product, evidence=(*product.evidence, unknown))
    if reference == "standard":
        return product
    return replace(product, summing=Summing(ocean, reference == "first", run.earliest))


def _as_series(run: Run) -> Run:
    """Return a run of profiles as a series in time."""
    column = needed(run.column)
    if run.dates is not None:
        run = replace(run, grid=replace(run.grid, times=tuple(run.dates.sizes)))
    vertical = column.vertical
    if isinstance(vertical, Casts) and vertical.source.sizes.keys() & set(run.grid.times):
        # Casts with depths of their own have no layers in common.
        run = replace(
            run,
            column=replace(
                column,
                vertical=Points(
                    vertical.source, vertical.position, vertical.depth, vertical.pressure
                ),
            ),
        )
    return run


def state_of(data: Inputs, options: Options) -> Product:
    """Return the state of a run."""
    run = open_run(data, options, "water")
    recipe = run.pressure if isinstance(run.pressure, Recipe) else None
    if isinstance(run.column, Column):
        ocean = _ocean(run, options)
        return _product(run, options, Layered(ocean, recipe), ocean)
    if recipe is None:
        raise run.column
    return _product(run, options, Unlayered(run.water, run.position, recipe), None)


def _fit(run: Run, options: Options) -> tuple[EOS, str]:
    if "eos" not in options:
        return EOS(
            run.physics.fit or "teos75"
        ), "the run's own" if run.physics.fit else "the default"
    if options["eos"] not in FITS:
        raise InputError(
            f"{options['eos']} has no enthalpy, so layers need a fit: pass --eos teos48 or teos75"
        )
    return EOS(options["eos"]), "as asked"


def _ocean(run: Run, options: Options) -> Ocean:
    column = needed(run.column)
    ends = column.extent, column.surface, column.load
    return Ocean(
        run.water, run.position, column.vertical, *ends, run.gravity, _fit(run, options)[0]
    )


def _product(run: Run, options: Options, job: Job, ocean: Ocean | None) -> Product:
    eos, why = _fit(run, options)
    more = Assumption("fit", eos.name, why), *evidence_of(run, ocean)
    evidence = tuple(assumptions(run.evidence, job, more))
    return Product(run, job, eos, evidence, tuple(cautions(run, ocean, job.places)))


def _reference_pressure(p_ref: Any) -> Reference:
    if isinstance(p_ref, str) and p_ref.strip().lower() == "bottom":
        return "bottom"
    try:
        value = float(p_ref)
    except (TypeError, ValueError):
        value = math.nan
    if not 0 <= value <= 12000:
        raise InputError(f"p_ref is {p_ref!r}; it must be 'bottom', or 0 to 12000 dbar")
    return value


def _names(names: str | Iterable[str] | None, known: Collection[str]) -> tuple[str, ...]:
    if names is None:
        return tuple(name for name in known if name not in ON_REQUEST)
    listed = [str(name).strip() for name in (names.split(",") if isinstance(names, str) else names)]
    for name in listed or [""]:
        if name not in known:
            raise InputError(f"variables: there is no {name!r}; {suggestion(name, known)}")
    return tuple(dict.fromkeys(listed))
