"""Judges from a sample whether a layer's "mass" is a true one, or rho0 times its thickness."""

from dataclasses import replace

import numpy as np

from ..._core import EOS, Array
from ..._files.variables.stored import Stored
from ..._ocean.columns.resting import Bounds
from ..._ocean.columns.surface import Surface
from ..._ocean.density.pressure import to_centres
from ..._ocean.water.constants import MEAN_GRAVITY, PA_PER_DBAR
from ..._ocean.water.water import Water
from ..variables.files import Files
from .layer_sizes import NEARLY_ALL
from .sampling import inner_cells, sampled_columns

_RHO0_RANGE = 990, 1045  # Of any model's reference density [kg/m3]
_CLEARLY_BETTER = 3  # The ratio of the two readings' errors at which one of them is chosen
_WATER_ERROR = 1e-4  # The part by which the kind of temperature or salinity moves a column's height
_WHOLE_COLUMN = 0.05  # A column whose mass is further off its depth lacks some levels
_USUAL_WATER = 34.8, 4.0  # The salinity and the temperature that stand in for a gap
# Real water is 4e-6 denser for each metre, and float32 bounds give a thickness to about 1e-5.
_UNIFORM = 3e-5
_OUTLIER = 5e-3, 2.0  # A column is left out beyond this part of its height, plus this many metres
_SURFACE_DOUBT = 0.02, 1.0  # In the height of an actual surface, and of any other [m]


def boussinesq_density(
    files: Files,
    water: Water,
    mass: Stored,
    known: float | None,
    surface: Surface | None,
    floor: Stored | None,
    bounds: Bounds | None,
) -> float | None:
    """Return rho0 if the mass is that times thickness: by the floor, as `known`, or by bounds."""
    if floor is not None:
        total, height, as_mass = _column_sums(files, water, mass, surface, floor)
        if len(total) and height.min() > 0:
            exact = surface is not None and surface.kind == "actual"
            rho0 = known or _roundest(total, height, exact)
            mass_error, volume_error = (np.median(abs(x - height)) for x in (as_mass, total / rho0))
            if _CLEARLY_BETTER * mass_error < volume_error:
                return None
            volume_error += _WATER_ERROR * height.mean()
            if _is_rho0(rho0) and _CLEARLY_BETTER * volume_error < mass_error:
                return rho0
    return known or (_by_bounds(files, water, mass, bounds, surface) if bounds else None)


def _by_bounds(
    files: Files, water: Water, mass: Stored, bounds: Bounds, surface: Surface | None
) -> float | None:
    """Return the mass of a cubic metre, if it is the same at all depths, unlike real water's."""
    found, bounds = [], replace(bounds, centres=None)
    for block, span in sampled_columns(files, water, mass, bounds, surface):
        faces, cells = bounds.at_rest(block, span)[1], inner_cells(span)
        cells[0] = False  # A linear free surface changes this one alone
        density = np.where(cells, block[mass] / (faces[:-1] - faces[1:]), np.nan)
        least, most = np.fmin.reduce(density), np.fmax.reduce(density)
        height = surface.height(block, span.is_sea) if surface else 0
        unstretched = most * (1 - height * most / np.where(span.wet, block[mass], 0).sum(0))
        found.append(np.stack([least, most, unstretched])[:, cells.sum(0) > 1])
    least, most, unstretched = np.concatenate(found, 1)
    if not len(least) or np.mean(most - least < _UNIFORM * most) < NEARLY_ALL:
        return None
    # Under z* the surface stretches all the layers. Whichever reading is rounder is the model's.
    readings = (x[~np.isnan(x)] for x in (most, unstretched))
    best = min(
        (x for x in readings if len(x)), key=lambda x: np.mean(abs(x - np.median(x).round()))
    )
    rho0 = float(np.median(best))
    return round(rho0, 0 if abs(round(rho0) - rho0) < 0.2 else 1) if _is_rho0(rho0) else None


def _is_rho0(density: float) -> bool:
    return _RHO0_RANGE[0] < density < _RHO0_RANGE[1]


def _column_sums(
    files: Files, water: Water, mass: Stored, surface: Surface | None, floor: Stored
) -> tuple[Array, ...]:
    """Return some columns' masses, and their heights from the floor to the surface.

    The third array is the height that they would have if they were masses of real water.
    """
    found = []
    for block, span in sampled_columns(files, water, mass, surface, floor):
        s, t, wet = water.read(block)
        known = wet & ~np.isnan(s + t)
        s, t = np.where(known, s, _USUAL_WATER[0]), np.where(known, t, _USUAL_WATER[1])
        wet = span.from_the_top(span.is_sea).without_holes().wet
        sizes = np.where(wet, block[mass], 0)
        top = surface.height(block, span.is_sea) if surface else 0
        sa = s if water.salinity_kind == "absolute" else EOS(75).SR_from_SP(s)
        volume = EOS(75).specvol(sa, t, to_centres(sizes, wet, MEAN_GRAVITY / PA_PER_DBAR))
        heights = np.where(sizes > 0, sizes * volume, 0).sum(0)
        sums = np.stack([sizes.sum(0), top + abs(block.row(floor)), heights])
        whole = abs(sums[2] - sums[1]) < _WHOLE_COLUMN * sums[1]
        found.append(sums[:, span.is_sea & whole])
    return tuple(np.concatenate(found, 1))


def _roundest(mass: Array, height: Array, exact: bool) -> float:
    """Return the rho0 with the fewest decimals that suits the columns."""
    ratio = mass / height
    usual = (
        abs(ratio - np.median(ratio)) < _OUTLIER[0] * np.median(ratio) + 1000 * _OUTLIER[1] / height
    )
    rho0 = float(mass[usual].sum() / height[usual].sum())
    doubt = rho0 * _SURFACE_DOUBT[not exact] / height.mean()
    return next((x for x in (round(rho0, n) for n in range(3)) if abs(x - rho0) <= doubt), rho0)
