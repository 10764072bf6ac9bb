"""Gathers what the plot of a report shows: some cells of one field, and a map."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..._core import Array
from ..._files.series.window import load
from ..._files.variables.stored import Stored
from ..._ocean.run import Run
from ..compare.comparison import Comparison
from ..compare.hypothesis import Hypothesis
from ..compare.survey import Survey

_PLOTTED_CELLS = 1 << 14  # A plot shows at most about this many cells of the sample.


class Errors(NamedTuple):
    """The signed errors of some cells under one hypothesis."""

    residual: Array
    tolerance: Array
    failing: Array


class MapSide(NamedTuple):
    """One dimension of the map."""

    dim: str
    indices: Array  # The grid's index at the middle of each bin


@dataclass(frozen=True)
class Picture:
    """What the plot shows of one field."""

    field: str
    inputs: dict[str, Array]  # Each cell's temperature, salinity and pressure, by an axis's label
    errors: Errors
    remaining: Errors | None  # What is left after allowing for the cause, if one was found
    longitude: Array  # Of each cell, or NaN
    latitude: Array
    worst_map: Array  # The largest residual in each column, or in each bin of columns
    map_sides: list[MapSide]
    position: tuple[Stored, Stored] | None  # Longitude and latitude, if they vary only over the map

    def map_positions(self) -> tuple[Array, Array] | None:
        """Return the longitude and latitude of each point of the map, which are read only now."""

        def on_map(variable: Stored) -> Array:
            dims = [side.dim for side in self.map_sides if side.dim in variable.sizes]
            whole = load(variable, dict.fromkeys(dims, slice(None)))
            indices = np.ix_(*(side.indices for side in self.map_sides))
            of_variable = (
                x for side, x in zip(self.map_sides, indices, strict=True) if side.dim in dims
            )
            return np.broadcast_to(whole[tuple(of_variable)], self.worst_map.shape).ravel()

        return (on_map(self.position[0]), on_map(self.position[1])) if self.position else None


def picture_of(
    run: Run, comparison: Comparison, survey: Survey, cause: Hypothesis | None
) -> Picture:
    """Return the picture of a survey's leading field: its worst cells, a sample and a map."""
    cells, grid = comparison.cells, run.grid
    is_drawn = np.random.default_rng(seed=0).random(len(cells)) * len(cells) < _PLOTTED_CELLS
    is_shown = ~cells.in_sample | is_drawn
    shown = replace(comparison, cells=cells.take(is_shown))
    remaining = None
    if cause:
        after = replace(shown, hypothesis=cause)
        remaining = Errors(after.residual, after.tolerance, after.failing)
    assert survey.worst_map is not None
    sides = [
        MapSide(dim, (2 * np.arange(count) + 1) * grid.sizes[dim] // (2 * count))
        for dim, count in zip(grid.map_dims, survey.worst_map.shape, strict=True)
    ]
    lon, lat = run.position.longitude, run.position.latitude
    is_on_map = lon and lat and {*lon.sizes, *lat.sizes} <= {*grid.map_dims}
    return Picture(
        field=comparison.field.name,
        inputs={
            f"{run.water.temperature.name} [degC]": shown.cells.temperature,
            run.water.salinity.name: shown.cells.salinity,
            "sea pressure [dbar]": shown.cells.p,
        },
        errors=Errors(shown.residual, shown.tolerance, comparison.failing[is_shown]),
        remaining=remaining,
        longitude=shown.cells.longitude,
        latitude=shown.cells.latitude,
        worst_map=survey.worst_map,
        map_sides=sides,
        position=(lon, lat) if lon and lat and is_on_map else None,
    )
