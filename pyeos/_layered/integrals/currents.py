"""Geostrophic velocity, from the slope of dynamic height on pressure surfaces.

The problem
-----------
With psi for dynamic height, f u = -d(psi)/dy and f v = d(psi)/dx, where x is east and y is north.
But a grid's lines may run at any angle, with uneven spacing, and cells that are neighbours in the
files may lie far apart, as at the seams of a cubed sphere.

The method
----------
Along each of the two grid lines through a cell, a centred difference gives the slope of psi. The
same difference of the cells' positions gives the line's direction. Each slope is the gradient's
component in that direction, so the two give a pair of linear equations for the gradient. The
result is NaN where a line is not smooth, where the two are nearly parallel, and near the equator.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block, BlockPlan
from ..._blocks.grid import Grid
from ..._core import Array, InputError, listing
from ..._core.sections import EARTH_RADIUS, coriolis
from ..._files.variables.stored import Stored
from ..._finding.areas.grid_areas import on_map
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.position import without_fill
from ..._ocean.water.sphere import is_smooth, length, steps, unit_vectors
from .integrals import Integrals, ReferencePressure

_EQUATORIAL_BAND = 3.0  # Nearer the equator than this, the flow is not geostrophic [degrees]
# Grid lines must cross at an angle with a larger sine. In a facet whose rows a model has folded,
# both lines run the same way.
_MIN_SINE = 0.5
_MAJORITY = 0.5  # Whether two rows of cells are neighbours goes by most of the lines between them
_STENCIL_CELLS = 3  # A centred difference needs this many cells in a line


class _Seams(NamedTuple):
    """The seams that cross one dimension of a map."""

    dim: str
    cells_beside: tuple[int, ...]  # The indices of the cells on both sides of each seam


class _GridLine(NamedTuple):
    """One of the two grid lines through each cell."""

    east: Array  # The components of its unit vector
    north: Array
    slope: Array  # The slope of dynamic height [m2/s2 for each radian of arc]


@dataclass(frozen=True)
class Currents:
    """What must be known of a map to find the geostrophic velocity on it."""

    longitude: Stored
    latitude: Stored
    dims: tuple[str, str]
    cyclic_dims: tuple[str, ...]  # They go round the Earth, so a block must hold the whole of each
    seams: tuple[_Seams, ...]
    evidence: Assumption
    is_absolute: bool  # If not, the flow is relative to that at the reference pressure

    @classmethod
    def of(cls, run: Run, ocean: Ocean, *, is_absolute: bool) -> "Currents":
        """Return the description of a regular or a curvilinear grid. Refuse any other grid."""
        if is_absolute and not ocean.has_surface:
            raise InputError(
                f"{run.grid.label} has no height of the sea surface, which absolute velocity "
                "needs; name a --surface-height, or give a --p-ref at which the water is at rest"
            )
        lon, lat, grid = run.position.longitude, run.position.latitude, run.grid
        if lon is None or lat is None:
            raise InputError(
                f"{grid.label} has no latitude and longitude, which geostrophic velocity needs"
            )
        position_dims = [dim for dim in grid.across if dim in lon.sizes | lat.sizes]
        is_track = bool(set(position_dims) & set(grid.times)) or grid.vertical in lat.sizes
        if len(position_dims) < 2 or is_track:
            kind = "profiles" if run.water.measured else "an unstructured mesh, or a section"
            raise InputError(
                f"{grid.label} is of {kind}, along {listing(position_dims or grid.map_dims)}, and "
                "velocity needs a regular or a curvilinear grid; for a section, use the function "
                "pyeos.geostrophic_velocity"
            )
        dims = position_dims[-2], position_dims[-1]
        cyclic_dims, seams = [], []
        # With a third dimension, such as one of facets, each map simply ends at its sides.
        if len(position_dims) == 2:
            for along, across in (dims, dims[::-1]):
                size, width = grid.sizes[along], grid.sizes[across]
                if size >= _STENCIL_CELLS and _smooth_share(lon, lat, along, across, 0) > _MAJORITY:
                    cyclic_dims.append(along)
                may_be_facets = size / width in run.facets.counts and width >= _STENCIL_CELLS
                joints = range(width, size, width) if may_be_facets else ()
                if any(_smooth_share(lon, lat, along, across, at) < _MAJORITY for at in joints):
                    beside = (cell for edge in (0, *joints, size) for cell in (edge - 1, edge))
                    seams.append(_Seams(along, tuple(beside)))
        text = f"NaN beside land, and within {_EQUATORIAL_BAND:g} degrees of the equator"
        evidence = Assumption("velocity", text, "geostrophy")
        return cls(lon, lat, dims, tuple(cyclic_dims), tuple(seams), evidence, is_absolute)

    def with_margins(self, grid: Grid) -> Grid:
        """Return a grid whose blocks include the neighbours that the differences need."""
        margins = tuple(dim for dim in self.dims if dim not in self.cyclic_dims)
        return replace(grid, margins=margins, uncut=self.cyclic_dims)

    def comment(self, p_ref: ReferencePressure) -> str:
        """Return what the attributes say that the velocity is relative to."""
        if self.is_absolute:
            return "Absolute, from the slope of geopotential"
        return f"Relative to the flow at {p_ref:g} dbar"

    def attributes(self, name: str, usual: dict[str, str]) -> dict[str, str]:
        """Return the attributes of a variable of velocity on this grid."""
        return usual

    def streamfunction(self, columns: Integrals, levels: Array) -> Array:
        """Return what the flow on some pressure surfaces is the slope of [m2/s2]."""
        if self.is_absolute:
            return columns.geopotential_at(levels)
        # The flow follows from the whole density field, whatever the baseline or the range.
        if columns.baseline or columns.depth_range:
            columns = type(columns)(columns.state, columns.p_ref)
        return columns.anomaly_at("dynamic_height", levels)

    def variables(self, block: Block, dynamic_height: Array) -> dict[str, Array]:
        """Return each variable of velocity by its name. Each array is (levels, columns)."""
        plan, grid = block.plan, block.plan.grid
        first_record = tuple(slice(1 if dim in grid.times else None) for dim in grid.across)
        lon, lat = (
            without_fill(block.row(stored)).reshape(plan.across)[first_record]
            for stored in (self.longitude, self.latitude)
        )
        psi, points = dynamic_height.reshape(-1, *plan.across), unit_vectors(lon, lat)
        east = np.stack([-np.sin(np.radians(lon)), np.cos(np.radians(lon)), np.zeros_like(lon)])
        north = np.cross(points, east, axis=0)

        is_usable, lines = abs(lat) >= _EQUATORIAL_BAND, []
        for dim in self.dims:
            axis = 1 + list(grid.across).index(dim)  # The first axis is of levels, or of x, y and z
            to_previous, to_next = steps(points, axis, wraps=dim in self.cyclic_dims)
            is_usable = is_usable & is_smooth(to_previous, to_next) & ~self._beside_seam(plan, dim)
            # These weights keep the difference of second order where the spacing changes.
            a, b = length(to_previous), length(to_next)
            of_previous, of_next = -b / (a * (a + b)), a / (b * (a + b))
            direction = of_previous * to_previous + of_next * to_next
            slope = of_previous * (np.roll(psi, 1, axis) - psi)
            slope = slope + of_next * (np.roll(psi, -1, axis) - psi)
            lines.append(
                _GridLine((direction * east).sum(axis=0), (direction * north).sum(axis=0), slope)
            )

        # Cramer's rule solves for the gradient. The determinant is the sine between the lines.
        first, second = lines
        sine = first.east * second.north - second.east * first.north
        is_usable = is_usable & (abs(sine) > _MIN_SINE)
        factor = np.where(is_usable, 1 / (sine * EARTH_RADIUS * coriolis(lat)), np.nan)
        u = -factor * (first.east * second.slope - second.east * first.slope)
        v = factor * (second.north * first.slope - first.north * second.slope)
        found = {"u_geostrophic": u, "v_geostrophic": v, "one_sided_differences": 0 * u + 0}
        return {name: values.reshape(len(psi), -1) for name, values in found.items()}

    def _beside_seam(self, plan: BlockPlan, dim: str) -> Array:
        """Return which of a block's columns lie beside a seam that crosses a dimension."""
        cells = [cell for seams in self.seams if seams.dim == dim for cell in seams.cells_beside]
        other_axes = [axis for axis, other in enumerate(plan.grid.across) if other != dim]
        return np.expand_dims(np.isin(plan.spans[dim], cells), other_axes)


def _smooth_share(lon: Stored, lat: Stored, along: str, across: str, cell: int) -> float:
    """Return the share of the grid lines that run smoothly into a cell from the two before it.

    The cells before the first are the last ones.
    """
    stencil = np.arange(cell + 1 - _STENCIL_CELLS, cell + 1) % (lon.sizes | lat.sizes)[along]
    stencil_lon, stencil_lat = (
        on_map(stored.take(along, stencil) if along in stored.sizes else stored, (along, across))
        for stored in (lon, lat)
    )
    with np.errstate(invalid="ignore"):
        _, at_middle, _ = is_smooth(*steps(unit_vectors(stencil_lon, stencil_lat), axis=1))
    return float(at_middle.mean())
