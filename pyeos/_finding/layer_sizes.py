"""Reads from the numbers what a thickness or a mass is: at rest or moving, of volume or of mass.

These are properties of the run, and so are judged once, on a sample of its columns.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._core.errors import InputError
from .._files.stored import Stored
from .._ocean.block import Block
from .._ocean.blockwise import sample_blocks
from .._ocean.layers import THINNEST_SHELF, Span, running_sum
from .._ocean.pressure import to_centres
from .._ocean.resting import Bounds
from .._ocean.surface import Surface
from .._ocean.water import Water
from .files import Files

_NOTABLE_SURFACE = 0.01  # A lower surface would not show in a float32 thickness [m]
_NEARLY_ALL = 0.9  # Of the columns. The rest may have gaps or partial cells
_LOW_TIDE = 2.0  # [m]
_Z_LIKE = 0.05  # Levels whose thickness varies by less than this part stay at their depths


def _samples(files: Files, water: Water, *parts: object) -> Iterator[tuple[Block, Span]]:
    for block in sample_blocks(files.grid, water, *parts):
        with np.errstate(all="ignore"):
            span = Span.of(water.read(block)[2])
        yield block, span


def _inner(span: Span) -> Array:
    """Return the cells that neither the floor nor an ice shelf cuts."""
    level = np.arange(len(span.wet))[:, None]
    return span.wet & (level < span.last) & ((level > span.first) | (span.first == 0))


def first_record(files: Files, variable: Stored) -> Stored:
    """Return a variable at its first time."""
    for dim in files.grid.times:
        variable = variable.take(dim, 0) if dim in variable.sizes else variable
    return variable


def is_at_rest(
    files: Files, water: Water, thickness: Stored, surface: Surface, floor: Stored | None
) -> bool:
    """Return whether a thickness stays as it is at rest, while the surface is elsewhere."""
    resting, first = files.optional("resting_thickness"), first_record(files, thickness)
    votes: dict[str, list[Array]] = {"floor": [], "resting": [], "time": [], "space": []}
    for block, span in _samples(files, water, thickness, first, resting, surface, floor):
        own, height = block.full(block[thickness]), surface.height(block, span.ocean)
        away = (abs(height) > _NOTABLE_SURFACE) & (abs(height) < THINNEST_SHELF)
        # A moving thickness differs from that at rest by the surface's height, in all.
        close = abs(height) / 10
        if floor is not None:
            top = np.where(span.wet, own, 0).sum(0) - abs(block.row(floor))
            votes["floor"].append((abs(top) < close)[span.ocean & (span.first == 0) & away])
            moved = span.ocean & ~away & (abs(top) > _NOTABLE_SURFACE) & (abs(top) < THINNEST_SHELF)
            votes["floor"].append(np.zeros(np.count_nonzero(moved), bool))
        if resting is not None:
            votes["resting"].append(_alike(span, own, block[resting], close, away))
        if any(block.plan.spans[dim].stop > 1 for dim in files.grid.times):
            same = np.asarray(((own == block[first]) | ~span.wet).all(0))
            votes["time"].append(same[away] & _surface_moves(files, surface))
        usual = np.fmax.reduce(np.where(_inner(span), own, np.nan), 1)[:, None]
        if np.ptp(height[away]) > _NOTABLE_SURFACE if away.any() else False:
            votes["space"].append(_alike(span, own, usual, close, away))
    if floor is not None or resting is not None:  # Layers may also move in their lowest cell alone
        del votes["space"]
    cast = (np.concatenate(x) for x in votes.values() if x)
    return any(len(x) and x.mean() > _NEARLY_ALL for x in cast)


def _alike(span: Span, own: Array, other: Array, close: Array, away: Array) -> Array:
    inner = _inner(span)
    part = np.where(inner, own, 0).sum(0) / np.maximum(np.where(span.wet, own, 0).sum(0), 1e-9)
    return (np.where(inner, abs(own - other), 0).sum(0) < close * part)[away & inner.any(0)]


def _surface_moves(files: Files, surface: Surface) -> bool:
    times = [dim for dim in files.grid.times if dim in surface.variable.sizes]
    if not times:
        return False
    first, last = (files.first_values(surface.variable.take(times[0], k)) for k in (0, -1))
    return not np.array_equal(first, last)


def refuse_some_levels(
    files: Files, water: Water, layers: Stored, depth: Stored, are_faces: bool = False
) -> None:
    """Refuse levels whose nominal depths are more than the layers above them can reach.

    That is so of any first level, and of the others if they stay at their depths.
    """
    for block, span in _samples(files, water, layers, depth):
        own = abs(np.diff(block[layers], axis=0)) if are_faces else block.full(block[layers])
        if not (open_sea := _inner(span) & (span.first == 0))[0].any():
            continue
        cells = np.where(open_sea, own, np.nan)
        most, least = np.fmax.reduce(cells, 1), np.fmin.reduce(cells, 1)
        z_like = not (least[1:] < (1 - _Z_LIKE) * most[1:]).any()
        nominal, reach = abs(block[depth][:, 0]), running_sum(most[:, None])[1:, 0]
        # The surface may be low in all the sample, and take a metre or two from the first layer.
        beyond = nominal > (1 + _Z_LIKE) * (reach - most / 4) + _LOW_TIDE * (len(layers.sizes) > 1)
        by_lower_faces = not (abs(nominal - reach) > _Z_LIKE * reach)[:2].any()
        beyond &= ~(most < 0).any()  # Those are refused for their sign
        if beyond[: None if z_like else 1].any() and not by_lower_faces:
            k = beyond.argmax()
            raise InputError(
                f"{depth.label} has a level at {nominal[k]:.4g} m, but {layers.name!r} puts it at "
                f"{reach[k] - most[k] / 2:.4g} m; give all the levels and check their units, or go "
                "by the layers alone with --depth none"
            )
        return


def refuse_unknown_ceiling(files: Files, water: Water, sizes: Stored) -> None:
    """Refuse layers of which no column starts at the first level, with nothing to say where."""
    starts = np.concatenate([span.first[span.ocean] for _, span in _samples(files, water)])
    if starts.size and starts.all():
        tops = (block[sizes][0] for block, _ in _samples(files, water, sizes))
        if not any((top > 0).any() for top in tops):
            raise InputError(
                f"{sizes.label} does not say how deep the water starts under a dry top; name "
                "--interface-height, --ice-base or --surface-pressure, or pass --layers depth"
            )


def boussinesq_density(
    files: Files,
    water: Water,
    mass: Stored,
    known: float | None,
    surface: Surface | None,
    floor: Stored | None,
    bounds: Bounds | None,
) -> float | None:
    """Return rho0 if a "mass" is that times thickness: as the floor or the bounds show, or said."""
    if floor is not None:
        total, height, as_mass = _column_sums(files, water, mass, surface, floor)
        if len(total) and height.min() > 0:
            exact = surface is not None and surface.kind == "actual"
            rho0 = known or _roundest(total, height, exact)
            misfit_as_mass, misfit = (np.median(abs(x - height)) for x in (as_mass, total / rho0))
            if 3 * misfit_as_mass < misfit:
                return None
            if 990 < rho0 < 1045 and 3 * (misfit + 1e-4 * height.mean()) < misfit_as_mass:
                return rho0
    return known or (_by_bounds(files, water, mass, bounds, surface) if bounds else None)


def _by_bounds(
    files: Files, water: Water, mass: Stored, bounds: Bounds, surface: Surface | None
) -> float | None:
    """Return the mass of a cubic metre, if that is the same at all depths, as no water's is."""
    found, bounds = [], replace(bounds, centres=None)
    for block, span in _samples(files, water, mass, bounds, surface):
        faces, cells = bounds.at_rest(block, span)[1], _inner(span)
        cells[0] = False  # A linear free surface changes this one alone
        density = np.where(cells, block[mass] / (faces[:-1] - faces[1:]), np.nan)
        least, most = np.fmin.reduce(density), np.fmax.reduce(density)
        height = surface.height(block, span.ocean) if surface else 0
        with np.errstate(all="ignore"):
            unstretched = most * (1 - height * most / np.where(span.wet, block[mass], 0).sum(0))
        found.append(np.stack([least, most, unstretched])[:, cells.sum(0) > 1])
    least, most, unstretched = np.concatenate(found, 1)
    # Real water is 4e-6 denser for each metre, and float32 bounds give a thickness to about 1e-5.
    if not len(least) or np.mean(most - least < 3e-5 * most) < _NEARLY_ALL:
        return None
    # Under z* the surface stretches all the layers. Whichever reading is rounder is the model's.
    readings = (x[~np.isnan(x)] for x in (most, unstretched))
    best = min(
        (x for x in readings if len(x)), key=lambda x: np.mean(abs(x - np.median(x).round()))
    )
    rho0 = float(np.median(best))
    return round(rho0, 0 if abs(round(rho0) - rho0) < 0.2 else 1) if 990 < rho0 < 1045 else None


def _column_sums(
    files: Files, water: Water, mass: Stored, surface: Surface | None, floor: Stored
) -> tuple[Array, ...]:
    """Return some columns' masses, and their heights from the floor to the surface.

    The third array is the height that they would have if they were masses of real water.
    """
    found = []
    for block in sample_blocks(files.grid, water, mass, surface, floor):
        with np.errstate(all="ignore"):
            s, t, wet = water.read(block)
            span = Span.of(wet)
            # Usual water will do in a gap, where the mass is known.
            s, t = (np.where(wet & ~np.isnan(s + t), x, usual) for x, usual in ((s, 34.8), (t, 4)))
            wet = span.from_the_top(span.ocean).without_holes().wet
            sizes = np.where(wet, block[mass], 0)
            top = surface.height(block, span.ocean) if surface else 0
            # The kind of water moves this by 1e-4 of itself, and a wrong reading by 1e-2.
            sa = s if water.salinity_kind == "absolute" else 1.004715 * s
            volume = EOS(75).specvol(sa, t, 9.8e-4 * to_centres(sizes, wet))
            heights = np.where(sizes > 0, sizes * volume, 0).sum(0)
        sums = np.stack([sizes.sum(0), top + abs(block.row(floor)), heights])
        whole = abs(sums[2] - sums[1]) < 0.05 * sums[1]
        found.append(sums[:, span.ocean & whole])
    return tuple(np.concatenate(found, 1))


def _roundest(mass: Array, height: Array, exact: bool) -> float:
    """Return the roundest rho0 that fits. An unknown sea surface is within a metre of sea level."""
    ratio = mass / height
    usual = abs(ratio - np.median(ratio)) < 5e-3 * np.median(ratio) + 2000 / height
    rho0 = float(mass[usual].sum() / height[usual].sum())
    doubt = rho0 * (0.02 if exact else 1.0) / height.mean()
    return next((x for x in (round(rho0, n) for n in range(3)) if abs(x - rho0) <= doubt), rho0)
