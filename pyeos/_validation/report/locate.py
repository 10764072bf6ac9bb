"""Gives cells their indices and coordinates again, for the report and its plot."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import FITS
from ..._ocean.density.equations import Fit
from ..._ocean.run import Run
from ..compare.comparison import Comparison
from ..compare.survey import Survey
from .report import Cell, MapAxis, Picture

_LISTED_CELLS = 5  # The worst cells that a report lists
# A cell may be in the sample, and among the worst cells of several fields and passes. So the listed
# cells are taken from this many, which leaves room for the repeats.
_SHORTLISTED_CELLS = 20 * _LISTED_CELLS
_PLOTTED_CELLS = 1 << 14  # A plot shows at most about this many cells of the sample.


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


def _map_axes(run: Run, map_shape: tuple[int, ...]) -> list[MapAxis]:
    """Return the axes of the map: a coordinate if it is real and increasing, or else an index."""
    labels, axes = {axis.dim: axis.values for axis in run.labels}, []
    for dim, bin_count in zip(run.grid.map_dims, map_shape, strict=True):
        values, size = labels[dim], run.grid.sizes[dim]
        bin_middles = (2 * np.arange(bin_count) + 1) * size // (2 * bin_count)
        if values is None or values.dtype.kind != "f" or not (np.diff(values) > 0).all():
            axes.append(MapAxis(f"{dim} (index)", bin_middles))
        else:
            axes.append(MapAxis(dim, values[bin_middles]))
    return axes


def picture(run: Run, comparison: Comparison, survey: Survey) -> Picture:
    """Return what the plot shows of a survey's leading field: worst cells, a sample and a map."""
    cells, hypothesis = comparison.cells, comparison.hypothesis
    is_drawn = np.random.default_rng(seed=0).random(len(cells)) * len(cells) < _PLOTTED_CELLS
    is_shown = ~cells.in_sample | is_drawn
    shown = replace(comparison, cells=cells.take(is_shown))
    names = FITS if isinstance(hypothesis.equation, Fit) else [hypothesis.equation.name]
    sa, ct = hypothesis.water_used(shown.cells)
    assert survey.worst_map is not None
    return Picture(
        field=comparison.field.name,
        sa=sa,
        ct=ct,
        p=shown.cells.p,
        depth=shown.cells.depth if run.depth else None,
        failing=comparison.failing[is_shown],
        residuals={name: shown.with_fit(name).residual for name in names},
        tolerance=shown.tolerance,
        worst_map=survey.worst_map,
        map_axes=_map_axes(run, survey.worst_map.shape),
    )
