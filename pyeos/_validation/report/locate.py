"""Gives cells their indices and coordinates again, for the report and its plot."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._core import FITS
from ..._ocean.density.equations import Fit
from ..._ocean.run import Run
from ..compare.comparison import Comparison
from ..compare.survey import Survey
from .report import Cell, Picture

_LISTED = 5  # Worst cells in a report
_PLOTTED = 1 << 14  # Cells of the sample in a plot


def _coordinate(value: Any) -> Any:
    return float(value) if isinstance(value, np.floating) else str(value)


def worst_cells(run: Run, comparison: Comparison) -> list[Cell]:
    """Return the cells that are furthest beyond their tolerance."""
    cells, grid = comparison.cells, run.grid
    size = np.where(comparison.known, np.nan_to_num(abs(comparison.residual), nan=np.inf), np.inf)
    over = ~(size <= comparison.tolerance)
    rank = np.where(over, size, size / comparison.tolerance - 1)
    order = np.lexsort(
        (cells.level, cells.column, -rank, ~(comparison.failing | ~comparison.known))
    )
    once = {(int(cells.column[k]), int(cells.level[k])): k for k in order[: 20 * _LISTED]}
    labels = {axis.dim: axis.values for axis in run.labels}
    at, (s, t) = comparison.indices(), comparison.hypothesis.water(cells)
    if grid.vertical:
        at[grid.vertical] = grid.level_in_files(cells.level)
    positions = {"depth": cells.depth, "latitude": cells.latitude, "longitude": cells.longitude}
    sources = getattr(run.depth, "variable", None), run.position.latitude, run.position.longitude
    listed = []
    for k in list(once.values())[:_LISTED]:
        index = {dim: int(at[dim][k]) for dim in grid.sizes}
        where = {dim: values[index[dim]] for dim in index if (values := labels[dim]) is not None}
        for (name, values), source in zip(positions.items(), sources, strict=True):
            if not np.isnan(values[k]) and not (source and source.name in where):
                where[name] = values[k]
        numbers = s, t, comparison.inputs.p, comparison.residual, comparison.tolerance
        coordinates = {name: _coordinate(value) for name, value in where.items()}
        listed.append(
            Cell(comparison.field.name, index, coordinates, *(float(x[k]) for x in numbers))
        )
    return listed


def picture(run: Run, comparison: Comparison, found: Survey) -> Picture:
    """Return what the plot needs."""
    cells, hypothesis = comparison.cells, comparison.hypothesis
    shown = ~cells.in_sample | (np.random.default_rng(0).random(len(cells)) * len(cells) < _PLOTTED)
    own, equation = replace(comparison, cells=cells.take(shown)), hypothesis.equation
    names = FITS if isinstance(equation, Fit) else [equation.name]
    residuals = {name: own.with_fit(name).residual for name in names}
    assert found.worst_map is not None
    labels, axes = {axis.dim: axis.values for axis in run.labels}, []
    for dim, side in zip(run.grid.map_dims, found.worst_map.shape, strict=True):
        values, size = labels[dim], run.grid.sizes[dim]
        middles = (2 * np.arange(side) + 1) * size // (2 * side)
        if values is None or values.dtype.kind != "f" or not (np.diff(values) > 0).all():
            axes.append((f"{dim} (index)", middles))
        else:
            axes.append((dim, values[middles]))
    depth = own.cells.depth if run.depth else None
    sa, ct = hypothesis.water(own.cells)
    water, failing = (sa, ct, own.cells.p, depth), comparison.failing[shown]
    return Picture(*water, failing, residuals, own.tolerance, found.worst_map, axes)
