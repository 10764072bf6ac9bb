"""A run with the job that is to be done on it, and the shape of the result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from ..._blocks.grid import Grid
from ..._blocks.planning import (
    Blocking,
    cut_to_fit,
    memory_for_blocks,
)
from ..._core import EOS, cached_property, tuning
from ..._core.arrays.names import attributes
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..integrals.area_means import REGION
from ..integrals.baseline import BaselineJob
from .coordinates import ENDS, Coordinate, coordinates, region_coordinate
from .diagnostics_job import Diagnostics
from .jobs import Job
from .variables import coverage_name

PRESSURE = "pressure"  # The dimension of the pressure surfaces
_DOWN = {"positive": "down", "axis": "Z"}


def region_in(dims: Iterable[str], index: Mapping[str, slice], grid: Grid) -> tuple[slice, ...]:
    """Return where a block lies along some dimensions. It has the whole of any vertical."""
    return tuple(index[dim] if dim in grid.across else slice(None) for dim in dims)


@dataclass(frozen=True)
class Product:
    """A run, and the job that is to be done on it."""

    run: Run
    job: Job
    eos: EOS
    evidence: tuple[Assumption, ...]
    warnings: tuple[str, ...] = ()
    baseline_job: BaselineJob | None = None  # If the job measures against the run's own state

    @property
    def faces(self) -> str:
        """The dimension of the interfaces."""
        return f"{self.run.grid.vertical}_interface"

    @property
    def levels(self) -> str:
        """The dimension of the levels, which gives way to a variable of the same name."""
        name = str(self.run.grid.vertical)
        taken = self.job.renames_vertical and name in self.job.locations
        return f"{name}_level" if taken else name

    def _named(self, dims: Iterable[str]) -> tuple[str, ...]:
        return tuple(self.levels if dim == self.run.grid.vertical else dim for dim in dims)

    @cached_property
    def dims(self) -> dict[str, tuple[str, ...]]:
        """The dimensions of each variable, in the files' order."""
        grid = self.run.grid
        by_location = {
            "layers": self._named(grid.sizes),
            "interfaces": tuple(self.faces if dim == grid.vertical else dim for dim in grid.sizes),
            "columns": tuple(grid.across),
            "levels": tuple(PRESSURE if dim == grid.vertical else dim for dim in grid.sizes),
        }
        return {name: by_location[location] for name, location in self.job.locations.items()}

    @cached_property
    def mean_sizes(self) -> dict[str, int]:
        """The dimensions of the area means."""
        averaging = self.job.averaging
        return averaging.kept(self.run.grid) if averaging and self.job.means else {}

    @property
    def mean_names(self) -> list[str]:
        """The area means, each followed by the share of the area that it covers."""
        return [name for mean in self.job.means for name in (mean, coverage_name(mean))]

    @property
    def time_shape(self) -> list[int]:
        """The length of each dimension of time."""
        return [self.run.grid.sizes[dim] for dim in self.run.grid.times]

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension that is in use."""
        grid = self.run.grid
        sizes = dict(zip(self._named(grid.sizes), grid.sizes.values(), strict=True))
        sizes[self.faces] = grid.levels + 1
        used = {dim for dims in self.dims.values() for dim in dims}
        used |= {self.levels} if self.faces in used else set()
        sizes |= {PRESSURE: len(self.job.levels)} if self.job.levels else {}
        return {dim: size for dim, size in sizes.items() if dim in used} | self.mean_sizes

    @property
    def result_bytes(self) -> float:
        """The size of its variables, for each cell of the run."""
        levels = self.run.grid.levels
        rows = {"columns": 1, "levels": len(self.job.levels)}
        total = sum(rows.get(location, levels) for location in self.job.locations.values())
        return np.dtype(self.job.dtype).itemsize * total / levels

    def blocking(self, usual: int, with_xarray: bool, copies_of_sums: int = 2) -> Blocking:
        """Return blocks of about `usual` cells, which fit a worker's memory."""
        grid, summing = self.run.grid, self.baseline_job
        held = self.result_bytes + tuning.BYTES_PER_COLUMN / grid.levels
        held += 2 * min(self.result_bytes, 8)  # A writer copies a variable, and compresses that
        held += summing.bytes_per_cell(copies_of_sums) if summing else 0
        is_series = bool(summing) or any(grid.sizes[dim] > 1 for dim in grid.times)
        costly, cheap = (
            (tuning.ATLAS_CACHE_BYTES_PER_CELL, tuning.LAYER_CACHE_BYTES_PER_CELL)
            if is_series
            else (0, 0)
        )
        memory = memory_for_blocks(with_xarray)
        return cut_to_fit(
            grid,
            self.job,
            usual,
            memory,
            baseline_job=summing,
            working_bytes=held,
            atlas_bytes=costly,
            layer_bytes=cheap,
        )

    def region(self, name: str, index: Mapping[str, slice]) -> tuple[slice, ...]:
        """Return where a block lies in a variable."""
        return region_in(self.dims[name], index, self.run.grid)

    @cached_property
    def coordinates(self) -> dict[str, Coordinate]:
        """The coordinates of the dimensions in use, and the position."""
        named = {
            self._named([name])[0]: c._replace(dims=self._named(c.dims))
            for name, c in coordinates(self.run).items()
        }
        if self.job.levels:
            named.pop(self.levels, None)
            named[PRESSURE] = Coordinate(
                (PRESSURE,), np.array(self.job.levels), attributes("p") | _DOWN
            )
        if REGION in self.mean_sizes and self.job.averaging:
            named[REGION] = region_coordinate(self.job.averaging)
        return {name: c for name, c in named.items() if set(c.dims) - {ENDS} <= self.sizes.keys()}


@dataclass(frozen=True)
class DiagnosticsProduct(Product):
    """The product of `geopotential`, whose summary and plot use more of the job."""

    job: Diagnostics
