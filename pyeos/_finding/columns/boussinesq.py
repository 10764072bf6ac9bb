"""Judges from a sample whether a layer's "mass" is a true mass, or rho0 times its thickness.

The problem
-----------
A Boussinesq model conserves volume, and what it writes as mass is its reference density rho0 times
the thickness. The variable has the same name and units as a true mass. To read one as the other
gives wrong heights and pressures, and the files often give neither the model nor its rho0.

The method, in `boussinesq_density`
-----------------------------------
1. If there is a floor, each column's height is known. Predict it in both ways: as the column's mass
   over rho0, and by giving each layer the specific volume of its water. If rho0 is not known, take
   the roundest value that suits the columns. Accept a reading whose error is clearly the smaller.
2. Otherwise trust any rho0 that the model or the user gives.
3. Otherwise divide each cell's mass by the thickness that its depth bounds give. Real water grows
   denser with depth, so a ratio that is the same at all depths is rho0.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..._core import EOS, Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.resting import Bounds
from ..._ocean.columns.surface import Surface
from ..._ocean.density.pressure import to_centres
from ..._ocean.water.constants import MEAN_GRAVITY, PA_PER_DBAR
from ..._ocean.water.water import Water
from ..variables.files import Files
from .sampling import NEARLY_ALL_COLUMNS, ROUGH_DENSITY, inner_cells, sampled_columns

_MIN_RHO0, _MAX_RHO0 = 990, 1045  # Any model's reference density lies between these [kg/m3]

# Step 1
# Of the two readings of a mass, one is accepted if its error is this many times smaller.
_CLEARLY_BETTER = 3
# A wrong kind of temperature or salinity moves a column's height by this share, so the reading as a
# true mass may be out by as much and still be right.
_HEIGHT_ERROR_FROM_KINDS = 1e-4
_MAX_MISFIT_OF_WHOLE_COLUMN = 0.05  # A column that misses its height by a larger share lacks levels
_SALINITY_OF_GAP, _TEMPERATURE_OF_GAP = 34.8, 4.0  # Typical water, to stand in for missing values
# A column is left out of the estimate of rho0 if its mass per height is further from the median
# than this share, plus what these metres of error in its height would make.
_OUTLIER_SHARE, _OUTLIER_METRES = 5e-3, 2.0
# The top of the water is in doubt by this much, with and without an actual surface [m].
_DOUBT_OF_ACTUAL_SURFACE, _DOUBT_OF_OTHER_SURFACE = 0.02, 1.0
_MAX_DECIMALS_OF_RHO0 = 2  # If no rho0 this round suits the columns, the estimate is not rounded.

# Step 3
# A column's density counts as uniform if it varies by less than this share. Real water is denser by
# 4e-6 for each metre down, and float32 bounds give a thickness to about 1e-5.
_MAX_SPREAD_OF_UNIFORM = 3e-5
_NEAR_WHOLE_NUMBER = 0.2  # An estimate this close to a whole number is taken for it [kg/m3]


class _ColumnTotals(NamedTuple):
    """A value for each of some columns, which reach from the floor to the surface."""

    mass: Array  # The sum of the layers' "masses" [kg/m2]
    height: Array  # The distance from the floor to the surface [m]
    height_if_true_mass: Array  # The height of that mass of the column's water [m]


def boussinesq_density(
    files: Files,
    water: Water,
    mass: Stored,
    *,
    known_rho0: float | None,
    surface: Surface | None,
    floor: Stored | None,
    bounds: Bounds | None,
) -> float | None:
    """Return rho0 if `mass` is rho0 times thickness, or None if it is taken for a true mass."""
    if floor is not None:
        columns = _column_totals(files, water, mass, surface, floor)
        height = columns.height
        if len(height) and height.min() > 0:
            rho0 = known_rho0 or _roundest_rho0(columns, surface)
            error_as_mass = np.median(abs(columns.height_if_true_mass - height))
            error_as_volume = np.median(abs(columns.mass / rho0 - height))
            if _CLEARLY_BETTER * error_as_mass < error_as_volume:
                return None
            error_as_volume += _HEIGHT_ERROR_FROM_KINDS * height.mean()
            if _may_be_rho0(rho0) and _CLEARLY_BETTER * error_as_volume < error_as_mass:
                return rho0
    return known_rho0 or (_rho0_by_bounds(files, water, mass, bounds, surface) if bounds else None)


def _may_be_rho0(density: float) -> bool:
    return _MIN_RHO0 < density < _MAX_RHO0


def _column_totals(
    files: Files, water: Water, mass: Stored, surface: Surface | None, floor: Stored
) -> _ColumnTotals:
    """Return the totals of each sampled column that seems to have all its levels."""
    eos, of_each_block = EOS("teos75"), []
    for block, span in sampled_columns(files, water, mass, surface, floor):
        s, t, is_wet = water.read(block)
        is_known = is_wet & ~(np.isnan(s) | np.isnan(t))
        s, t = np.where(is_known, s, _SALINITY_OF_GAP), np.where(is_known, t, _TEMPERATURE_OF_GAP)
        in_column = span.from_the_top(span.is_sea).without_holes().wet
        masses = np.where(in_column, block[mass], 0)
        top = surface.height(block, span.is_sea) if surface else 0
        sa = s if water.salinity_kind == "absolute" else eos.SR_from_SP(s)
        specvol = eos.specvol(sa, t, to_centres(masses, in_column, MEAN_GRAVITY / PA_PER_DBAR))
        totals = _ColumnTotals(
            mass=masses.sum(axis=0),
            height=top + abs(block.row(floor)),
            height_if_true_mass=np.where(masses > 0, masses * specvol, 0).sum(axis=0),
        )
        misfit = abs(totals.height_if_true_mass - totals.height)
        is_whole = misfit < _MAX_MISFIT_OF_WHOLE_COLUMN * totals.height
        of_each_block.append(np.stack(totals)[:, span.is_sea & is_whole])
    return _ColumnTotals(*np.concatenate(of_each_block, axis=1))


def _roundest_rho0(columns: _ColumnTotals, surface: Surface | None) -> float:
    """Return the rho0 with the fewest decimals that suits the columns, within their doubt."""
    mass, height = columns.mass, columns.height
    density = mass / height
    median = np.median(density)
    slack = _OUTLIER_SHARE * median + ROUGH_DENSITY * _OUTLIER_METRES / height
    is_typical = abs(density - median) < slack
    rho0 = float(mass[is_typical].sum() / height[is_typical].sum())

    is_actual = surface is not None and surface.kind == "actual"
    doubt_of_top = _DOUBT_OF_ACTUAL_SURFACE if is_actual else _DOUBT_OF_OTHER_SURFACE
    doubt_of_rho0 = rho0 * doubt_of_top / height.mean()
    for decimals in range(_MAX_DECIMALS_OF_RHO0 + 1):
        if abs(round(rho0, decimals) - rho0) <= doubt_of_rho0:
            return round(rho0, decimals)
    return rho0


def _rho0_by_bounds(
    files: Files, water: Water, mass: Stored, bounds: Bounds, surface: Surface | None
) -> float | None:
    """Return the mass per resting thickness, if nearly every column has one value at all depths."""
    bounds = replace(bounds, centres=None)  # This skips the check that they enclose the levels
    of_each_block = []
    for block, span in sampled_columns(files, water, mass, bounds, surface):
        _, interfaces = bounds.at_rest(block, span)
        is_used = inner_cells(span)
        is_used[0] = False  # A linear free surface changes the top layer alone
        density = np.where(is_used, block[mass] / (interfaces[:-1] - interfaces[1:]), np.nan)
        least, most = np.fmin.reduce(density), np.fmax.reduce(density)
        # Under z* the surface stretches all the layers, by its height over the column's height.
        top = surface.height(block, span.is_sea) if surface else 0
        unstretched = most * (1 - top * most / np.where(span.wet, block[mass], 0).sum(axis=0))
        has_cells_to_compare = is_used.sum(axis=0) > 1
        of_each_block.append(np.stack([least, most, unstretched])[:, has_cells_to_compare])
    least, most, unstretched = np.concatenate(of_each_block, axis=1)
    if not len(least) or np.mean(most - least < _MAX_SPREAD_OF_UNIFORM * most) < NEARLY_ALL_COLUMNS:
        return None

    # Whether the model stretches its layers is not known, so the rounder of the readings is taken.
    readings = (values[~np.isnan(values)] for values in (most, unstretched))
    roundest = min(filter(len, readings), key=_distance_from_whole_number)
    rho0 = float(np.median(roundest))
    decimals = 0 if abs(round(rho0) - rho0) < _NEAR_WHOLE_NUMBER else 1
    return round(rho0, decimals) if _may_be_rho0(rho0) else None


def _distance_from_whole_number(values: Array) -> float:
    """Return the mean distance of some values from the whole number nearest to their median."""
    return float(np.mean(abs(values - np.median(values).round())))
