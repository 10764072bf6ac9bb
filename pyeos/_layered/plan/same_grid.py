"""Lays a reference run on the dimensions of a run, or refuses it for being on another grid.

The problem
-----------
A climatology or a control run may name its dimensions differently, order them differently, and have
other times or none. But each of its columns must be the run's column of the same number, and
nothing is interpolated between columns.

The method, in `on_grid_of`
---------------------------
1. Pair the dimensions of the map: by name, and otherwise in the first way in which the sizes and
   the positions agree. A dimension that only the run has, such as an ensemble's, shares the
   reference. One that only the reference has must be its time, or have a single point.
2. Rename the reference's dimensions, and put them in the run's order.
3. Compare the positions, or without those the coordinates.

Land may hold any position, so a few points of a curvilinear grid may differ here. `SameColumns`
compares the position of every wet column as it is computed.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import permutations

import numpy as np

from ..._blocks.parts import with_variables
from ..._core import Array, InputError, listing
from ..._files.series.window import load, nearly_equal, sample_indices
from ..._files.variables.stored import Stored
from ..._ocean.run import Run
from ..._ocean.water.position import without_fill
from ..integrals.same_columns import POSITION_TOLERANCE, degrees_apart

_MAX_SHARE_OF_STRAY_POINTS = 0.5  # On land, the positions of a curvilinear grid may be anything.
_STATION_TOLERANCE = 0.1  # A ship that returns to a station comes this near to it [degrees].
ROLES = "latitude", "longitude"


def other_grid(run: Run, other: Run, how: str) -> InputError:
    """Return the error for a reference run that is on another grid."""
    return InputError(
        f"{other.grid.label} is on another grid than {run.grid.label}: {how}; put it on the "
        "run's grid first"
    )


def position_tolerance(run: Run, other: Run) -> float:
    """Return how far apart the positions of the same column may be [degrees]."""
    return _STATION_TOLERANCE if run.water.measured or other.water.measured else POSITION_TOLERANCE


def fixed_position(run: Run, role: str) -> Stored | None:
    """Return each column's latitude or longitude, unless that is unknown or the profiles move."""
    position: Stored | None = getattr(run.position, role)
    if position is None or run.grid.vertical in position.sizes:
        return None
    for dim in position.sizes.keys() & set(run.grid.times):
        if run.water.measured and position.sizes[dim] > 1:
            return None
        position = position.take(dim, 0)  # Joining files may repeat a model's grid at each time
    return position


def fixed_positions(run: Run, other: Run) -> dict[str, tuple[Stored, Stored]]:
    """Return the latitudes and the longitudes of two runs, if both have them fixed."""
    pairs = {role: (fixed_position(run, role), fixed_position(other, role)) for role in ROLES}
    return {role: (mine, theirs) for role, (mine, theirs) in pairs.items() if mine and theirs}


def _map_sizes(run: Run) -> dict[str, int]:
    """Return the dimensions that are neither vertical nor time, and have more than one point."""
    grid = run.grid
    return {dim: n for dim, n in grid.across.items() if dim not in grid.times and n > 1}


def on_grid_of(run: Run, other: Run) -> Run:
    """Return another run with the dimensions of `run`, besides its own times and levels."""
    refusals = []
    for names in _pairings(run, other):
        renamed = _renamed(run, other, names)
        if not (how := why_misplaced(run, renamed)):
            return renamed
        refusals.append(how)

    def in_words(sizes: Mapping[str, int]) -> str:
        return listing(f"{dim} of {size}" for dim, size in sizes.items()) or "a single column"

    by_sizes = f"it has {in_words(_map_sizes(other))}, against {in_words(_map_sizes(run))}"
    raise other_grid(run, other, refusals[0] if refusals else by_sizes)


def _pairings(run: Run, other: Run) -> Iterator[dict[str, str]]:
    """Yield each way to give the run's names to the other's map, such that the sizes agree."""
    sizes, other_sizes = _map_sizes(run), _map_sizes(other)
    positions = filter(None, (run.position.latitude, run.position.longitude))
    located_dims = {dim for position in positions for dim in position.sizes}
    # Without both positions, nothing shows that a dimension is not one of space.
    if not (run.position.latitude and run.position.longitude):
        located_dims |= set(run.grid.map_dims)
    for dims in permutations(sizes, len(other_sizes)):
        names = dict(zip(other_sizes, dims, strict=True))
        if (
            all(old == new for old, new in names.items() if old in sizes)
            and all(other_sizes[old] == sizes[new] for old, new in names.items())
            and located_dims & sizes.keys() <= set(dims)
        ):
            yield names


def _renamed(run: Run, other: Run, names: dict[str, str]) -> Run:
    """Return the other run with its map renamed, and with the run's dimensions in their order."""
    grid, own = run.grid, other.grid
    has_same_count = len(own.times) == len(grid.times)
    times = grid.times if has_same_count else tuple(f"{dim} of reference" for dim in own.times)
    names = names | dict(zip(own.times, times, strict=True))
    if own.vertical and grid.vertical:
        names[own.vertical] = grid.vertical

    def on_grid(variable: Stored) -> Stored:
        for dim in variable.sizes.keys() & own.sizes.keys() - names.keys():
            variable = variable.take(dim, 0)
        is_renamed = any(names.get(dim, dim) != dim for dim in variable.sizes)
        return variable.rename(names) if is_renamed else variable

    sizes = {names[dim]: own.sizes[dim] for dim in own.times}
    sizes |= {dim: size for dim, size in grid.sizes.items() if dim not in grid.times}
    if grid.vertical:
        sizes[grid.vertical] = own.levels
    labels = (replace(x, dim=names[x.dim]) for x in other.labels if x.dim and x.dim in names)
    renamed: Run = with_variables(other, on_grid)
    return replace(
        renamed,
        grid=replace(own, sizes=sizes, times=times, vertical=grid.vertical),
        labels=tuple(labels),
    )


def _sample(position: Stored, sizes: Mapping[str, int]) -> Array:
    """Return all of a position that has one dimension, or else some blocks of it [degrees]."""
    whole = [dict.fromkeys(sizes, slice(None))]
    values = []
    for index in sample_indices(sizes, uncut_dim=None) if len(sizes) > 1 else whole:
        shape = [len(range(sizes[dim])[span]) for dim, span in index.items()]
        values.append(np.broadcast_to(load(position, index), shape).ravel())
    return without_fill(np.concatenate(values))


def why_misplaced(run: Run, other: Run) -> str:
    """Return how the columns of two runs with the same dimensions differ in place, if they do."""
    located_dims = set[str]()
    for role, (mine, theirs) in fixed_positions(run, other).items():
        sizes = mine.sizes | theirs.sizes
        located_dims |= sizes.keys()
        expected, found = _sample(mine, sizes), _sample(theirs, sizes)
        distance = degrees_apart(found, expected)
        differs = distance > position_tolerance(run, other)
        max_share = _MAX_SHARE_OF_STRAY_POINTS if len(sizes) > 1 else 0
        if np.count_nonzero(differs) > max_share * np.count_nonzero(~np.isnan(distance)):
            return _how_different(f"its {role}s", found, expected, differs)
    for axis in other.labels:
        if axis.dim in _map_sizes(run).keys() - located_dims:
            run_axis = run.axis(axis.dim)
            if axis.values is None or run_axis.values is None:
                continue
            if not nearly_equal(axis.values, run_axis.values):
                differs = axis.values != run_axis.values
                what = f"the values of {axis.file_dim!r}"
                return _how_different(what, axis.values, run_axis.values, differs)
    return ""


def _how_different(what: str, found: Array, expected: Array, differs: Array) -> str:
    if nearly_equal(found[::-1], expected):
        return f"{what} are in reverse order"
    first = differs.argmax()
    return f"{what} differ, as {found[first]!s:.9} does from {expected[first]!s:.9}"


def unconfirmed_dims(run: Run, other: Run) -> list[str]:
    """Return the dimensions of the map along which only the sizes are known to agree."""
    confirmed = {
        axis.dim
        for axis in other.labels
        if axis.dim in _map_sizes(run)
        and axis.values is not None
        and run.axis(axis.dim).values is not None
    }
    for mine, _ in fixed_positions(run, other).values():
        confirmed |= mine.sizes.keys()
    shared = _map_sizes(run).keys() & other.water.temperature.sizes.keys()
    return sorted(shared - confirmed)
