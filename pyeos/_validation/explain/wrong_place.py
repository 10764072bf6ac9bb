"""Finds whether the atlas of salinity anomalies was read at some other, unknown place.

Each column may have its own wrong place. So this is shown for a few columns, and not for all cells.
"""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from ..._core import Array
from ..._ocean.density.equations import Fit, Gibbs
from ..compare.comparison import Comparison

_COLUMNS = 4  # This many must all be accounted for
_LEAST_LEVELS = 6  # With fewer, a free longitude and latitude could fit by chance
_MOST_LEVELS = 16  # More only take longer
_STARTS = 64  # The best points of the coarse search, from each of which a place is refined
_STEP = 1e-5  # Of finite differences [degrees]
_LONGEST_MOVE = 2.0  # The atlas is bilinear only within its cells of 4 degrees
_LEAST_ERROR = 30  # In tolerances. A smaller error says too little of the shape of a profile
_LARGEST_ANOMALY = 0.1  # Outside the Baltic, the atlas changes density by less [kg/m3]
_COARSE = np.stack(np.meshgrid(np.arange(1.0, 360, 2), np.arange(-85.0, 90, 2)), -1).reshape(-1, 2)


def _misfit(column: Comparison, places: Array) -> Array:
    """Return the residual of each cell, in tolerances, with the column at each of some places."""
    count = len(column.cells)
    cells = column.cells.take(np.tile(np.arange(count), len(places)))
    longitude, latitude = np.repeat(places, count, 0).T
    moved = replace(column, cells=replace(cells, longitude=longitude, latitude=latitude))
    return np.nan_to_num(moved.residual.reshape(-1, count) / column.tolerance, nan=1e30)


def _place(column: Comparison) -> Array | None:
    """Return a longitude and latitude at which a column is right, if there is one."""
    places = _COARSE[np.argsort((_misfit(column, _COARSE) ** 2).sum(1))[:_STARTS]]
    for _ in range(12):  # Gauss-Newton, from all the starts at once
        now = _misfit(column, places)
        if (worst := abs(now).max(1)).min() <= 1:
            return np.asarray(places[worst.argmin()])
        slopes = [(_misfit(column, places + step) - now) / _STEP for step in _STEP * np.eye(2)]
        move = np.linalg.pinv(np.stack(slopes, -1)) @ now[..., None]
        places = places - np.clip(move[..., 0], -_LONGEST_MOVE, _LONGEST_MOVE)
    return None


def _telling_columns(comparison: Comparison) -> list[Comparison]:
    """Return some columns, spread over the sample, whose error is clear."""
    cells = comparison.cells
    usable = comparison.known & cells.in_sample
    clear = usable & (abs(comparison.residual) > _LEAST_ERROR * comparison.tolerance)
    numbers, counts = np.unique(cells.column[clear], return_counts=True)
    numbers, found = numbers[counts >= _LEAST_LEVELS], []
    for number in numbers[:: max(len(numbers) // _COLUMNS, 1)][:_COLUMNS]:
        at = np.flatnonzero(usable & (cells.column == number))
        found.append(replace(comparison, cells=cells.take(at[:: -(-len(at) // _MOST_LEVELS)])))
    return found


def describe_wrong_place(comparison: Comparison) -> str | None:
    """Return a finding's message, if the anomaly of another place accounts for the error."""
    is_possible = comparison.uses_atlas and comparison.field.meaning.quantity == "rho"
    if not is_possible or comparison.inexact.any() or comparison.typical_error > _LARGEST_ANOMALY:
        return None
    own, columns = comparison.hypothesis, _telling_columns(comparison)
    others = [] if comparison.checked.physics.selected else [Fit("teos48"), Gibbs()]
    for equation in dict.fromkeys([own.equation, *others]) if columns else ():
        tried = (replace(x, hypothesis=replace(own, equation=equation)) for x in columns)
        places = list(takewhile(lambda place: place is not None, map(_place, tried)))
        if len(places) == len(columns) and (first := places[0]) is not None:
            cells = columns[0].cells
            return (
                "The anomaly of Absolute Salinity was taken at another place. Each column that "
                f"was tried ({len(columns)}) is right with {equation.name} and the atlas of some "
                f"other position: that at {cells.longitude[0]:.2f} E, {cells.latitude[0]:.2f} N "
                f"with {first[0] % 360:.2f} E, {first[1]:.2f} N."
            )
    return None
