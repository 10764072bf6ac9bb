"""Turns flat cells back into places, for the report and its plot."""

from typing import Any

import numpy as np

from .._core.eos import FITS
from .._models.cf import Run
from .cells import joined, subset
from .report import Cell, Picture
from .tally import Question, Survey, Tally

_LISTED = 5


def _coordinate(value: Any) -> Any:
    return float(value) if isinstance(value, np.floating) else str(value)


def worst_cells(run: Run, question: Question, tally: Tally) -> list[Cell]:
    """Return the cells that are furthest beyond their tolerance."""
    cells = subset(tally.worst, slice(_LISTED))
    trial, sizes = question.trial(cells, run.settings), run.grid.sizes
    listed = []
    for k, flat in enumerate(cells["index"]):
        index = dict(
            zip(sizes, map(int, np.unravel_index(flat, tuple(sizes.values()))), strict=True)
        )
        axes = {dim: run.grid.axis(dim).values for dim in sizes}
        place = {dim: values[index[dim]] for dim, values in axes.items() if values is not None}
        for role in ("depth", "latitude", "longitude"):
            if role in cells and run.inputs[role].name not in place:
                place[role] = abs(cells[role][k]) if role == "depth" else cells[role][k]
        numbers = trial.sa, trial.ct, trial.p, trial.residual, trial.tolerance
        coordinates = {name: _coordinate(value) for name, value in place.items()}
        listed.append(Cell(question.name, index, coordinates, *(float(x[k]) for x in numbers)))
    return listed


def picture(run: Run, question: Question, survey: Survey, tally: Tally) -> Picture:
    """Return what the plot needs."""
    cells = joined(survey.sample, tally.worst)
    trials = {
        fit: Question(question.name, question.spec, fit).trial(cells, run.settings) for fit in FITS
    }
    own = trials[question.fit]
    worst = survey.maps[question.name, question.fit]
    axes = []
    for dim, side in zip(run.map_dims, worst.shape, strict=True):
        values, size = run.grid.axis(dim).values, run.grid.sizes[dim]
        if values is None or values.dtype.kind != "f" or not (np.diff(values) > 0).all():
            dim, values = f"{dim} (index)", np.arange(size)
        axes.append((dim, values[(2 * np.arange(side) + 1) * size // (2 * side)]))
    return Picture(
        own.sa,
        own.ct,
        cells["p"],
        abs(cells["depth"]) if "depth" in cells else None,
        own.impossible() if own.inexact else abs(own.residual) > own.tolerance,
        {fit: trial.residual for fit, trial in trials.items()},
        own.tolerance,
        worst,
        axes,
    )
