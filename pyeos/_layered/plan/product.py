"""A run with the job that is to be done on it, and the dimensions and blocks of the result.

Each of the job's variables has a location, such as "interfaces". Its dimensions are the run's, with
the vertical one replaced by that location's. Every kind of output takes them from here.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..._blocks.cutting import Blocking, Cuts, cut_into_blocks
from ..._blocks.grid import Grid
from ..._core import EOS, cached_property, tuning
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..integrals.area_means import REGION_DIM
from ..integrals.baseline import BaselineJob
from .coordinates import (
    BOUNDS_DIM,
    Coordinate,
    level_coordinates,
    region_coordinate,
    run_coordinates,
)
from .diagnostics_job import DiagnosticsJob
from .jobs import Job
from .variables import coverage_name

PRESSURE_DIM = "pressure"  # The dimension of the pressure surfaces
RANGE_DIM = "depth_range"  # The dimension of several ranges of depths
INTERFACE_SUFFIX = "_interface"  # It makes the name of the interfaces' dimension from the levels'


def block_slices(dims: Iterable[str], index: Mapping[str, slice], grid: Grid) -> tuple[slice, ...]:
    """Return where a block lies along some dimensions. It has all the levels, and all regions."""
    return tuple(index[dim] if dim in grid.across else slice(None) for dim in dims)


@dataclass(frozen=True)
class Product:
    """A run, and the job that is to be done on it."""

    run: Run
    job: Job
    eos: EOS
    evidence: tuple[Assumption, ...]
    warnings: tuple[str, ...] = ()  # The warnings that are known before any block is read
    baseline_job: BaselineJob | None = None  # The job that sums any reference state of the run

    @property
    def _interface_dim(self) -> str:
        return f"{self.run.grid.vertical}{INTERFACE_SUFFIX}"

    @property
    def _layer_dim(self) -> str:
        """The dimension of the layers or samples, which is renamed if a variable has its name."""
        name = str(self.run.grid.vertical)
        is_taken = self.job.renames_vertical and name in self.job.locations
        return f"{name}_level" if is_taken else name

    def _with_vertical(self, vertical_dim: str, dims: Iterable[str]) -> tuple[str, ...]:
        """Return some of the run's dimensions, with another in place of the vertical one."""
        return tuple(vertical_dim if dim == self.run.grid.vertical else dim for dim in dims)

    @cached_property
    def dims(self) -> dict[str, tuple[str, ...]]:
        """The dimensions of each variable, in the files' order. The area means are not included."""
        grid = self.run.grid
        by_location = {
            "layers": self._with_vertical(self._layer_dim, grid.sizes),
            "interfaces": self._with_vertical(self._interface_dim, grid.sizes),
            "levels": self._with_vertical(PRESSURE_DIM, grid.sizes),
            "columns": tuple(grid.across),
        }
        of_ranges = dict.fromkeys(self.job.by_range, (RANGE_DIM,))
        return {
            name: of_ranges.get(name, ()) + by_location[location]
            for name, location in self.job.locations.items()
        }

    @cached_property
    def _sizes_of_each_mean(self) -> dict[str, dict[str, int]]:
        sizes = {name: x.mean_sizes(self.run.grid) for name, x in self.job.means.items()}
        for name in self.job.by_range & sizes.keys():
            sizes[name][RANGE_DIM] = len(self.job.depth_ranges)
        return sizes

    @property
    def mean_shapes(self) -> dict[str, list[int]]:
        """The shape of each area mean."""
        return {name: list(sizes.values()) for name, sizes in self._sizes_of_each_mean.items()}

    @cached_property
    def mean_dims(self) -> dict[str, tuple[str, ...]]:
        """The dimensions of each area mean, followed by those of its coverage."""
        return {
            name: tuple(sizes)
            for mean, sizes in self._sizes_of_each_mean.items()
            for name in (mean, coverage_name(mean))
        }

    @cached_property
    def mean_sizes(self) -> dict[str, int]:
        """The length of each dimension that any area mean has."""
        return {dim: size for x in self._sizes_of_each_mean.values() for dim, size in x.items()}

    @property
    def dims_kept_by_means(self) -> list[str]:
        """The run's dimensions with which every mean starts: time, and any of an ensemble."""
        return [dim for dim in self.mean_sizes if dim in self.run.grid.across]

    @property
    def time_shape(self) -> list[int]:
        """The length of each dimension of time."""
        return [self.run.grid.sizes[dim] for dim in self.run.grid.times]

    @property
    def sizes(self) -> dict[str, int]:
        """The length of each dimension that the result has."""
        grid = self.run.grid
        run_dims = self._with_vertical(self._layer_dim, grid.sizes)
        sizes = dict(zip(run_dims, grid.sizes.values(), strict=True))
        sizes[self._interface_dim] = grid.levels + 1
        if self.job.pressure_levels:
            sizes[PRESSURE_DIM] = len(self.job.pressure_levels)
        sizes[RANGE_DIM] = len(self.job.depth_ranges)
        in_use = {dim for dims in self.dims.values() for dim in dims}
        if self._interface_dim in in_use:  # Interfaces have no coordinate, but the layers may
            in_use.add(self._layer_dim)
        return {dim: size for dim, size in sizes.items() if dim in in_use} | self.mean_sizes

    @cached_property
    def coordinates(self) -> dict[str, Coordinate]:
        """The coordinates that lie along the result's dimensions."""
        coordinates = {}
        for name, coordinate in run_coordinates(self.run).items():
            name = self._layer_dim if name == self.run.grid.vertical else name
            dims = self._with_vertical(self._layer_dim, coordinate.dims)
            coordinates[name] = coordinate._replace(dims=dims)
        if self.job.pressure_levels:
            coordinates.pop(self._layer_dim, None)
            coordinates |= level_coordinates(self.run, PRESSURE_DIM, self.job.pressure_levels)
        if REGION_DIM in self.mean_sizes and self.job.averaging:
            coordinates[REGION_DIM] = region_coordinate(self.job.averaging)
        if labels := self.job.range_labels:
            attrs = {"long_name": "range of depths below sea level, in m"}
            coordinates[RANGE_DIM] = Coordinate((RANGE_DIM,), np.array(labels), attrs)
        return {
            name: coordinate
            for name, coordinate in coordinates.items()
            if set(coordinate.dims) - {BOUNDS_DIM} <= self.sizes.keys()
        }

    @property
    def result_bytes(self) -> float:
        """The size of all the variables [bytes for each cell of the run]."""
        levels = self.run.grid.levels
        rows = {"columns": 1, "levels": len(self.job.pressure_levels)}
        copies = dict.fromkeys(self.job.by_range, len(self.job.depth_ranges))
        locations = self.job.locations.items()
        total_rows = sum(copies.get(name, 1) * rows.get(where, levels) for name, where in locations)
        return np.dtype(self.job.dtype).itemsize * total_rows / levels

    def blocking(self, usual_cells: int) -> Blocking:
        """Return blocks of about `usual_cells`."""
        grid = self.run.grid
        return cut_into_blocks(
            grid,
            [self.job, self.baseline_job],
            usual_cells,
            result_bytes=self.result_bytes + tuning.BYTES_PER_COLUMN / grid.levels,
            result_rows=len(self.job.pressure_levels),
        )

    def chunk_shape(self, name: str, cuts: Cuts) -> list[int]:
        """Return the chunks in which to store a variable, so that no two blocks share a chunk."""
        across = self.run.grid.across
        return [cuts[dim][0].stop if dim in across else self.sizes[dim] for dim in self.dims[name]]


@dataclass(frozen=True)
class DiagnosticsProduct(Product):
    """The product of `geopotential`, whose summary and plot need to know more about the job."""

    job: DiagnosticsJob

    def blocking(self, usual_cells: int) -> Blocking:
        blocking = super().blocking(usual_cells)
        factor = tuning.LINEAR_PIECE_DIVISOR if self.job.ocean.is_linear else 1
        return replace(blocking, piece_rows=factor * blocking.piece_rows)
