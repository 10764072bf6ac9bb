"""Finds whether the atlas of salinity anomalies was read at some other, unknown place.

Each column may have a different wrong place, so no single hypothesis describes this fault, and a
second pass cannot confirm it. It is shown for a few columns of the sample instead.

For each of those columns, the problem is to find a longitude and a latitude at which every cell is
within its tolerance. The misfit is first evaluated on a coarse grid over the globe. Gauss-Newton
then refines the best points of that grid, all at once, until one of them fits.
"""

from dataclasses import replace
from itertools import takewhile

import numpy as np

from ..._core import Array
from ..._ocean.density.equations import Fit, Gibbs
from ..compare.comparison import Comparison

_MAX_COLUMNS = 4  # Up to this many columns are tried, and a place must be found for each.
_MIN_LEVELS = 6  # With fewer levels, a free longitude and latitude could fit by chance.
_MAX_LEVELS = 16  # More levels only take longer.
_MIN_ERROR_IN_TOLERANCES = 30  # A smaller error says too little of the shape of a profile.
_MAX_DENSITY_ANOMALY = 0.1  # Outside the Baltic, the atlas changes density by less [kg/m3].

# A row of (longitude, latitude) for every 2 degrees, which is half the spacing of the atlas
_COARSE_PLACES = np.stack(
    np.meshgrid(np.arange(1.0, 360, 2), np.arange(-85.0, 90, 2)), axis=-1
).reshape(-1, 2)
_STARTING_PLACES = 64  # This many of the best coarse places are refined.
_MAX_NEWTON_STEPS = 12  # If no place fits after this many steps, the column has none.
_DIFFERENCE_STEP = 1e-5  # The step of the finite differences that give slopes [degrees]
_MAX_MOVE = 2.0  # The atlas is bilinear only within its cells of 4 degrees [degrees].
_MISFIT_OF_NAN = 1e30  # A place that gives NaN ranks last, and its square stays finite.


def _misfit(column: Comparison, places: Array) -> Array:
    """Return a column's residuals in tolerances, as (places, cells), if it lay at each place."""
    cell_count = len(column.cells)
    copies = column.cells.take(np.tile(np.arange(cell_count), len(places)))
    longitude, latitude = np.repeat(places, cell_count, axis=0).T
    moved = replace(column, cells=replace(copies, longitude=longitude, latitude=latitude))
    misfit = moved.residual.reshape(-1, cell_count) / column.tolerance
    return np.nan_to_num(misfit, nan=_MISFIT_OF_NAN)


def _find_place(column: Comparison) -> Array | None:
    """Return a longitude and latitude at which a column is right, or None if none is found."""
    coarse_misfit = (_misfit(column, _COARSE_PLACES) ** 2).sum(axis=1)
    places = _COARSE_PLACES[np.argsort(coarse_misfit)[:_STARTING_PLACES]]
    for _ in range(_MAX_NEWTON_STEPS):
        misfit = _misfit(column, places)
        worst_by_place = abs(misfit).max(axis=1)
        if worst_by_place.min() <= 1:
            return np.asarray(places[worst_by_place.argmin()])
        slopes = [
            (_misfit(column, places + east_or_north) - misfit) / _DIFFERENCE_STEP
            for east_or_north in _DIFFERENCE_STEP * np.eye(2)
        ]
        moves = np.linalg.pinv(np.stack(slopes, axis=-1)) @ misfit[..., None]
        places = places - np.clip(moves[..., 0], -_MAX_MOVE, _MAX_MOVE)
    return None


def _columns_with_clear_error(comparison: Comparison) -> list[Comparison]:
    """Return a comparison for each of a few columns that are clearly wrong, all over the sample."""
    cells = comparison.cells
    usable = comparison.has_numbers & cells.in_sample
    is_clear = usable & (abs(comparison.residual) > _MIN_ERROR_IN_TOLERANCES * comparison.tolerance)
    column_numbers, clear_counts = np.unique(cells.column[is_clear], return_counts=True)
    column_numbers = column_numbers[clear_counts >= _MIN_LEVELS]
    column_stride = max(len(column_numbers) // _MAX_COLUMNS, 1)
    columns = []
    for number in column_numbers[::column_stride][:_MAX_COLUMNS]:
        in_column = np.flatnonzero(usable & (cells.column == number))
        level_stride = -(-len(in_column) // _MAX_LEVELS)  # Rounded up
        columns.append(replace(comparison, cells=cells.take(in_column[::level_stride])))
    return columns


def describe_wrong_place(comparison: Comparison) -> str | None:
    """Return a finding's message, if the anomaly of another place accounts for the error."""
    is_possible = comparison.uses_atlas and comparison.field.meaning.quantity == "rho"
    if not is_possible or comparison.inexact.any():
        return None
    if comparison.typical_error > _MAX_DENSITY_ANOMALY:
        return None
    if not (columns := _columns_with_clear_error(comparison)):
        return None
    # A run that does not select its equation may have used another form of TEOS-10.
    rivals = [] if comparison.checked.physics.selected else [Fit("teos48"), Gibbs()]
    for equation in dict.fromkeys([comparison.hypothesis.equation, *rivals]):
        hypothesis = replace(comparison.hypothesis, equation=equation)
        # The places are sought lazily, so that the first column without one ends the attempt.
        attempts = (_find_place(replace(column, hypothesis=hypothesis)) for column in columns)
        places = list(takewhile(lambda place: place is not None, attempts))
        if len(places) == len(columns) and (first_place := places[0]) is not None:
            cells, (longitude, latitude) = columns[0].cells, first_place
            return (
                "The anomaly of Absolute Salinity was taken at another place. Each column that "
                f"was tried ({len(columns)}) is right with {equation.name} and the atlas of some "
                f"other position: that at {cells.longitude[0]:.2f} E, {cells.latitude[0]:.2f} N "
                f"with {longitude % 360:.2f} E, {latitude:.2f} N."
            )
    return None
