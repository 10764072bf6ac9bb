"""Geostrophic velocity, east and north, from the slope of dynamic height on pressure surfaces."""

from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError, listing
from ..._core.sections import EARTH_RADIUS, coriolis
from ..._files.variables.stored import Stored
from ..._finding.areas.grid_areas import on_map
from ..._ocean.evidence import Assumption
from ..._ocean.run import Run
from ..._ocean.water.position import without_fill
from ..._ocean.water.sphere import is_smooth, length, steps, unit_vectors

EQUATORIAL_BAND = 3.0  # Nearer the equator than this, the flow is not geostrophic [degrees]
_LEAST_SINE = 0.5  # Of the angle between grid lines. Rows that a model folded run alongside


@dataclass(frozen=True)
class Currents:
    """Centred differences along both sides of a map, whose lines need not run east and north."""

    longitude: Stored
    latitude: Stored
    dims: tuple[str, str]
    wrapping: tuple[str, ...]  # The dimensions that go round the Earth. A block holds all of them
    seams: tuple[tuple[str, tuple[int, ...]], ...]  # For a dimension, the cells beside a seam
    evidence: Assumption

    @classmethod
    def of(cls, run: Run) -> "Currents":
        """Return them for a regular or a curvilinear grid, and refuse any other."""
        lon, lat, grid = run.position.longitude, run.position.latitude, run.grid
        if lon is None or lat is None:
            raise InputError(
                f"{grid.label} has no latitude and longitude, which geostrophic velocity needs"
            )
        placed = [dim for dim in grid.across if dim in lon.sizes | lat.sizes]
        if len(placed) < 2 or set(placed) & set(grid.times) or grid.vertical in lat.sizes:
            kind = "profiles" if run.water.measured else "an unstructured mesh, or a section"
            raise InputError(
                f"{grid.label} is of {kind}, along {listing(placed or grid.map_dims)}, and "
                "velocity needs a regular or a curvilinear grid; for a section, use the function "
                "pyeos.geostrophic_velocity"
            )
        dims, wrapping, seams = (placed[-2], placed[-1]), [], []
        for dim, other in (dims, dims[::-1]) if len(placed) == 2 else ():
            size, side = grid.sizes[dim], grid.sizes[other]
            if size > 2 and _is_joined(lon, lat, (dim, other), 0).mean() > 0.5:
                wrapping.append(dim)
            may_be_facets = size / side in run.facets.counts and side > 2
            joints = range(side, size, side) if may_be_facets else ()
            if any(_is_joined(lon, lat, (dim, other), k).mean() < 0.5 for k in joints):
                seams.append(
                    (dim, tuple(k + shift for k in (0, *joints, size) for shift in (-1, 0)))
                )
        text = f"NaN beside land, and within {EQUATORIAL_BAND:g} degrees of the equator"
        return cls(
            lon,
            lat,
            dims,
            tuple(wrapping),
            tuple(seams),
            Assumption("velocity", text, "geostrophy"),
        )

    def velocity(self, block: Block, psi: Array) -> tuple[Array, Array]:
        """Return the eastward and the northward flow [m/s], of dynamic height (levels, columns)."""
        plan, across = block.plan, list(block.plan.grid.across)
        once = tuple(slice(1 if d in plan.grid.times else None) for d in across)
        lon, lat = (
            without_fill(block.row(x)).reshape(plan.across)[once]
            for x in (self.longitude, self.latitude)
        )
        psi, points = psi.reshape(-1, *plan.across), unit_vectors(lon, lat)
        east = np.stack([-np.sin(np.radians(lon)), np.cos(np.radians(lon)), 0 * lon])
        north = np.cross(points, east, axis=0)
        usable, lines = abs(lat) >= EQUATORIAL_BAND, []
        for dim in self.dims:
            axis = 1 + across.index(dim)
            before, after = steps(points, axis, dim in self.wrapping)
            usable = usable & is_smooth(before, after)
            beside = np.isin(plan.spans[dim], dict(self.seams).get(dim, ()))
            usable &= ~np.expand_dims(beside, [k for k, d in enumerate(across) if d != dim])
            # These weights keep the difference of second order where the spacing changes.
            a, b = length(before), length(after)
            back, forward = -b / (a * (a + b)), a / (b * (a + b))
            along = back * before + forward * after
            slope = back * (np.roll(psi, 1, axis) - psi) + forward * (np.roll(psi, -1, axis) - psi)
            lines.append(((along * east).sum(0), (along * north).sum(0), slope))
        (east_1, north_1, slope_1), (east_2, north_2, slope_2) = lines
        sine = east_1 * north_2 - east_2 * north_1
        factor = np.where(
            usable & (abs(sine) > _LEAST_SINE), 1 / (sine * EARTH_RADIUS * coriolis(lat)), np.nan
        )
        u = -factor * (east_1 * slope_2 - east_2 * slope_1)
        v = factor * (north_2 * slope_1 - north_1 * slope_2)
        return u.reshape(len(psi), -1), v.reshape(len(psi), -1)


def _is_joined(lon: Stored, lat: Stored, dims: tuple[str, str], start: int) -> Array:
    """Return which grid lines run smoothly into the cell at `start`, from the two before it."""
    at = np.arange(start - 2, start + 1) % (lon.sizes | lat.sizes)[dims[0]]
    sides = (on_map(x.take(dims[0], at) if dims[0] in x.sizes else x, dims) for x in (lon, lat))
    with np.errstate(invalid="ignore"):
        return np.asarray(is_smooth(*steps(unit_vectors(*sides), 1))[1])
