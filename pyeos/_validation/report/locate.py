"""Gives cells their indices and coordinates again, for the report."""

from typing import Any

import numpy as np

from ..._ocean.run import Run
from ..compare.comparison import Comparison
from .report import Cell

_LISTED_CELLS = 5  # The worst cells that a report lists
# A cell may be in the sample, and among the worst cells of several fields and passes. So the listed
# cells are taken from this many, which leaves room for the repeats.
_SHORTLISTED_CELLS = 20 * _LISTED_CELLS


def _plain_coordinate(value: Any) -> float | str:
    return float(value) if isinstance(value, np.floating) else str(value)


def _worst_indices(comparison: Comparison) -> list[int]:
    """Return the indices of the worst cells, each cell once, with the failing cells first."""
    cells, has_numbers = comparison.cells, comparison.has_numbers
    error = np.where(has_numbers, np.nan_to_num(abs(comparison.residual), nan=np.inf), np.inf)
    # A cell over tolerance ranks by its error. Any other cell ranks from -1 to 0, by the share of
    # its tolerance that it uses.
    is_over = ~(error <= comparison.tolerance)
    rank = np.where(is_over, error, error / comparison.tolerance - 1)
    passes = has_numbers & ~comparison.failing
    order = np.lexsort((cells.level, cells.column, -rank, passes))  # The last key sorts first.
    by_place = {(int(cells.column[k]), int(cells.level[k])): k for k in order[:_SHORTLISTED_CELLS]}
    return list(by_place.values())[:_LISTED_CELLS]


def worst_cells(run: Run, comparison: Comparison) -> list[Cell]:
    """Return the worst cells of a comparison, with their places in the files."""
    cells, grid = comparison.cells, run.grid
    labels = {axis.dim: axis.values for axis in run.labels}
    indices = comparison.indices()
    if grid.vertical:
        indices[grid.vertical] = grid.level_in_files(cells.level)
    salinity, temperature = comparison.hypothesis.water_used(cells)
    positions = (
        ("depth", cells.depth, getattr(run.depth, "variable", None)),
        ("latitude", cells.latitude, run.position.latitude),
        ("longitude", cells.longitude, run.position.longitude),
    )
    listed = []
    for k in _worst_indices(comparison):
        index = {dim: int(indices[dim][k]) for dim in grid.sizes}
        coordinates = {
            dim: values[index[dim]] for dim in index if (values := labels[dim]) is not None
        }
        for name, values, variable in positions:
            is_already_given = variable and variable.name in coordinates
            if not np.isnan(values[k]) and not is_already_given:
                coordinates[name] = values[k]
        listed.append(
            Cell(
                field=comparison.field.name,
                index=index,
                coordinates={name: _plain_coordinate(x) for name, x in coordinates.items()},
                SA=float(salinity[k]),
                CT=float(temperature[k]),
                p=float(comparison.inputs.p[k]),
                error=float(comparison.residual[k]),
                tolerance=float(comparison.tolerance[k]),
            )
        )
    return listed
