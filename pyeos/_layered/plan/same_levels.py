"""Decides how the water of a reference run is paired with a run's, down each column.

- If the layers of both may lie anywhere in a column, as isopycnals do, they are compared at the
  same fraction of the column.
- Measured profiles that have other levels than their reference are compared at equal pressures.
- Otherwise they are compared cell by cell, and so must have the same levels.
"""

from dataclasses import replace

import numpy as np

from ..._blocks.grid import Grid
from ..._blocks.planning import sample_blocks
from ..._core import Array
from ..._files.series.window import load
from ..._finding.columns.sampling import inner_cells
from ..._finding.records import run_at
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean, State
from ..._ocean.evidence import or_raise
from ..._ocean.run import Run
from ..integrals.baseline import Pairing
from ..integrals.same_columns import SameColumns
from .same_grid import other_grid

_LEVEL_ROUNDING = 1e-3  # Files may round the depth of a level by this share of it.
_LEVEL_SLACK = 0.01  # Or by this much [m or dbar]
# If two runs place a level in different ways, one may take the point that the files label, and the
# other the middle of a layer that moves with the surface. These allow for that.
_SHARE_OF_LAYER = 0.25
_SURFACE_SLACK = 3.0  # [m]
_DBAR_PER_METRE_SLACK = 0.04  # Masses and pressures give a depth only to this share of it.


def _is_free(run: Run) -> bool:
    """Return whether a run's layers may lie elsewhere in the column than another run's do."""
    vertical = or_raise(run.column).vertical
    if vertical.is_sampled or vertical.has_shared_levels:
        return False
    dims = vertical.variable.sizes.keys()
    if run.grid.has_time(run.water.temperature.sizes):
        # Only a block's grid is looked at, so it needs no variable.
        own_grid = replace(run.grid, sizes=run.water.temperature.sizes)
        return vertical.moves(next(sample_blocks(own_grid)))
    return dims == run.water.temperature.sizes.keys()


def _shared_levels(run: Run) -> Array | None:
    """Return the values that place the levels of all the columns, from the top down, if any do."""
    variable = or_raise(run.column).vertical.variable
    if list(variable.sizes) != [run.grid.vertical]:
        return None
    return run.grid.top_first(abs(load(variable)))


def _why_other_shared_levels(run: Run, other: Run) -> str | None:
    """Return how the levels differ, or "" if they do not, or None if only columns can show that."""
    if other.grid.levels != run.grid.levels:
        return f"it has {other.grid.levels} levels, against {run.grid.levels}"
    mine, theirs = (or_raise(x.column).vertical for x in (run, other))
    expected, found = _shared_levels(run), _shared_levels(other)
    if expected is None or found is None:
        return None
    roles = theirs.variable.role, mine.variable.role
    if roles[0] != roles[1]:
        return "its levels are of {}, against {}".format(*roles) if "pressure" in roles else None
    differs = ~np.isclose(found, expected, _LEVEL_ROUNDING, _LEVEL_SLACK, equal_nan=True)
    if differs.any():
        first = differs.argmax()
        values = f"{found[first]:g} where the run has {expected[first]:g}"
        return f"its levels differ: {theirs.variable.name!r} has {values}"
    return ""


def pairing_of(run: Run, other: Run) -> Pairing:
    """Return how two runs with the same dimensions are compared. Refuse levels that cannot be."""
    mine, theirs = (or_raise(x.column).vertical for x in (run, other))
    how = _why_other_shared_levels(run, other)
    if how == "":
        return "cells"
    if mine.is_sampled and theirs.is_sampled:
        if how is None or run.water.measured or other.water.measured:
            return "pressures"
    elif mine.is_sampled or theirs.is_sampled:
        how = how or "one has profiles with levels of their own, and the other has layers"
    if how:
        raise other_grid(run, other, how)
    return "fractions" if _is_free(run) and _is_free(other) else "cells"


def _first_record(run: Run, ocean: Ocean) -> tuple[Grid, Ocean]:
    """Return the grid and the ocean of a run's first record."""
    for dim in run.grid.times:
        run = run_at(run, dim, slice(0, 1))
    column = or_raise(run.column)
    parts = {name: getattr(column, name) for name in ("vertical", "extent", "surface", "load")}
    return run.grid, replace(ocean, water=run.water, position=run.position, **parts)


@np.errstate(all="ignore")  # Land may hold anything
def confirm_levels(runs: tuple[Run, Run], oceans: tuple[Ocean, Ocean], same: SameColumns) -> bool:
    """Refuse cells that lie at other depths, and return whether any could be compared."""
    if _why_other_shared_levels(*runs) == "":
        return True
    (grid, ocean), (its_grid, other_ocean) = map(_first_record, runs, oceans)
    blocks = sample_blocks(grid, ocean), sample_blocks(its_grid, other_ocean)
    for block, other_block in zip(*blocks, strict=True):
        state, other_state = read_state(ocean, block), read_state(other_ocean, other_block)
        is_compared = inner_cells(state.span) & inner_cells(other_state.span)
        is_compared &= ~same.has_other_floor(state, same.rows(other_state))
        expected, found = block.full(state.layers.depth), block.full(other_state.layers.depth)
        differs = is_compared & (abs(found - expected) > _tolerance(state, other_state))
        if differs.any():
            level, column = np.argwhere(differs)[0]
            how = f"{found[level, column]:.5g} m down, against {expected[level, column]:.5g}"
            raise other_grid(*runs, f"its level {level + 1} lies {how}")
        if is_compared.any():
            return True
    return False


def _tolerance(state: State, other: State) -> Array:
    """Return how far apart the depths of the same cell may be in two states [m]."""
    depth, states = abs(state.layers.depth), (state, other)
    are_at_rest = all(x.ocean.vertical.is_fixed(x.block) and x.has_given_heights for x in states)
    if are_at_rest and type(state.ocean.vertical) is type(other.ocean.vertical):
        return np.asarray(_LEVEL_SLACK + _LEVEL_ROUNDING * depth)
    share = 0 if all(x.has_given_heights for x in states) else _DBAR_PER_METRE_SLACK
    return np.asarray(_SURFACE_SLACK + _SHARE_OF_LAYER * state.layers.sizes + share * depth)
