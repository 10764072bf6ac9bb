"""Opens the run of --reference-run, and tells the user what is assumed about it.

The reference run is described by itself, with its own model, kinds, files and direction of levels.
It is then laid on the run's dimensions by `same_grid`, and `same_levels` decides how its columns
are compared. Whatever would give equal water another salinity in the two runs is made the same.
"""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from math import prod
from typing import Any, NamedTuple

import gsw
import numpy as np

from ..._blocks.parts import with_variables
from ..._core.arrays.containers import any_is_instance
from ..._files.catalog import Inputs
from ..._files.series.window import load
from ..._files.variables.source import A_DATASET
from ..._files.variables.stored import Stored
from ..._finding.options import Options
from ..._finding.variables.borrowed_options import borrowed_options
from ..._models import open_run
from ..._ocean.columns.state import Ocean
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.evidence import Assumption, assumptions, or_raise
from ..._ocean.run import Run
from ..._ocean.water.kinds import KIND_NAMES
from ..._ocean.water.position import Position, without_fill
from ..checks.column_counts import doubts_of_reference
from ..integrals.baseline import OtherRun, Pairing
from ..integrals.same_columns import SameColumns, degrees_apart
from .same_grid import (
    ROLES,
    fixed_position,
    fixed_positions,
    on_grid_of,
    position_tolerance,
    unconfirmed_dims,
)
from .same_levels import confirm_levels, pairing_of

_REFERENCE_DATASET = "the reference Dataset"  # Messages show this in place of a path
_MAX_DRIFT = 50_000  # Water further away than this is seldom the same water [m].
_TRACERS = "temperature", "salinity"
_PRACTICAL_KINDS = {"practical", "scaled"}


def as_items(inputs: Inputs) -> tuple[Any, ...]:
    """Return each path or Dataset. An iterator could otherwise be used only once."""
    is_one = isinstance(inputs, str | os.PathLike) or any_is_instance("xarray", "Dataset", [inputs])
    return (inputs,) if is_one else tuple(inputs)  # type: ignore[arg-type]


def name_of(items: tuple[Any, ...]) -> str:
    """Return what a result calls a reference run."""
    first = items[0]
    if not isinstance(first, str | os.PathLike):
        source = getattr(first, "encoding", {}).get("source")
        first = f"a Dataset from {source}" if source else "a Dataset"
    return f"{first} and others" if len(items) > 1 else str(first)


def open_reference_run(items: tuple[Any, ...], options: Options, run: Run) -> Run:
    """Return the reference run, still on its own dimensions."""
    other = open_run(items, borrowed_options(options, run.water), "layers")

    def relabelled(variable: Stored) -> Stored:
        is_in_dataset = variable.path == A_DATASET
        return replace(variable, path=_REFERENCE_DATASET) if is_in_dataset else variable

    grid = other.grid
    label = grid.label.replace(A_DATASET, _REFERENCE_DATASET)
    other = with_variables(other, relabelled)
    return replace(other, grid=replace(grid, label=label))


def are_same_stations(run: Run, other: Run) -> bool:
    """Return whether dated profiles are the stations of a section, and not a series in time."""
    if not (run.dates or other.dates) or run.grid.times or other.grid.times:
        return False
    tolerance, is_spread = position_tolerance(run, other), False
    for role in ROLES:
        mine, theirs = getattr(run.position, role), getattr(other.position, role)
        if not (mine and theirs and len(mine.sizes) == len(theirs.sizes) == 1):
            return False
        expected, found = load(mine), load(theirs)
        if expected.shape != found.shape or (degrees_apart(found, expected) > tolerance).any():
            return False
        is_spread |= bool((degrees_apart(expected, expected[0]) > 2 * tolerance).any())
    return is_spread


class MatchedRuns(NamedTuple):
    """A run and its reference run, ready to be compared."""

    run: Run  # It has the files of both
    other: Run
    comparison: OtherRun
    warnings: tuple[str, ...]


def matched(run: Run, other: Run, ocean_of: Callable[[Run], Ocean]) -> MatchedRuns:
    """Return two runs with the same dimensions, or refuse them for being on different grids."""
    other = on_grid_of(run, other)
    pairing = pairing_of(run, other)
    if pairing == "pressures":
        run, other = _at_points(run), _at_points(other)
    doubts = list(_doubts_of_match(run, other))
    other = _with_same_anomaly(run, other)
    same = _same_columns(run, other, pairing)
    oceans = ocean_of(run), ocean_of(other)
    if pairing == "cells" and not confirm_levels((run, other), oceans, same):
        doubts.append("Its levels are taken for the run's, but no sample of the water shows that.")
    run = replace(run, files=(*run.files, *other.files))
    return MatchedRuns(run, other, OtherRun(pairing, same), tuple(doubts))


def _at_points(run: Run) -> Run:
    """Return a run whose samples are points of smooth profiles, and not layers."""
    column = or_raise(run.column)
    vertical = column.vertical.as_series(tuple(column.vertical.variable.sizes))
    return replace(run, column=replace(column, vertical=vertical))


def _with_same_anomaly(run: Run, other: Run) -> Run:
    """Return the other run, with its Practical Salinity converted as the run's is.

    Otherwise the atlas's anomaly in only one of them would pass for centimetres of steric change.
    """
    kind, position = run.water.salinity_kind, run.position
    if {kind, other.water.salinity_kind} <= _PRACTICAL_KINDS:
        other = replace(other, water=replace(other.water, salinity_kind=kind))
    has_position = position.latitude and position.longitude
    if has_position and other.position.latitude and other.position.longitude:
        return other
    if not has_position and other.water.salinity_kind != kind:
        return other
    position = Position(fixed_position(run, "latitude"), fixed_position(run, "longitude"))
    if has_position and not (position.latitude and position.longitude):
        return other
    # The run's own stand-ins for a position now hold for both.
    stand_ins = (x for x in other.stand_ins if x.part not in ("salinity anomaly", "gravity"))
    unused = {role: why for role, why in other.unused.items() if role not in ROLES}
    return replace(other, position=position, stand_ins=tuple(stand_ins), unused=unused)


def _same_columns(run: Run, other: Run, pairing: Pairing) -> SameColumns:
    """Return what must be compared in each column, as it is computed."""
    columns = [or_raise(x.column) for x in (run, other)]
    follows_terrain = any(isinstance(x.vertical, TerrainFollowing) for x in columns)
    return SameColumns(
        label=other.grid.label,
        position_roles=tuple(fixed_positions(run, other)),
        position_tolerance=position_tolerance(run, other),
        compares_floors=pairing == "fractions" or follows_terrain,
        has_given_floors=all(x.extent.floor for x in columns),
        doubts_of=doubts_of_reference,
    )


def assumptions_of(other: Run) -> Iterator[Assumption]:
    """Yield what is assumed about the water of a reference run, and about where it lies."""
    column = or_raise(other.column)
    conversions = "; ".join(other.water.conversions(other.position))
    converted = (Assumption("converted", conversions, "their kinds"),) if conversions else ()
    layers = Assumption("layers", column.vertical.text, "what the files hold")
    parts = other.evidence, other.water, converted, layers, column.vertical, column.extent
    for subject, value, source in assumptions(*parts):
        yield Assumption(f"reference's {subject}", value, source)


def _doubts_of_match(run: Run, other: Run) -> Iterator[str]:
    """Yield a warning for each way in which two runs with the same dimensions may not compare."""
    if dims := unconfirmed_dims(run, other):
        yield (
            f"Only its sizes show that it is on the run's grid, since one of them has no position "
            f"or coordinate along {' and '.join(dims)}."
        )
    if (distance := _farthest_profile(run, other)) > _MAX_DRIFT:
        yield (
            f"Its profiles and the run's lie up to {distance / 1000:,.0f} km from its middle, so "
            "the change is partly one of place."
        )
    for role in _TRACERS:
        name, other_name = (getattr(x.water, role).name for x in (run, other))
        kind, other_kind = (KIND_NAMES[getattr(x.water, f"{role}_kind")] for x in (run, other))
        if name == other_name and kind != other_kind:
            yield (
                f"{name!r} is taken for {other_kind}, and in the run for {kind}. If they are of "
                f"one kind, the change is wrong; pass --{role}-kind."
            )


def _farthest_profile(run: Run, other: Run) -> float:
    """Return how far any position that moves is from the reference's middle, or else 0 [m]."""
    if fixed_positions(run, other).keys() == set(ROLES):
        return 0.0
    if run.grid.columns > prod(run.grid.sizes[dim] for dim in run.grid.times):
        return 0.0  # There is no one middle, and `unconfirmed_dims` has the warning.
    places = []
    for lon, lat in ((x.position.longitude, x.position.latitude) for x in (other, run)):
        if not (lon and lat):
            return 0.0
        sizes = lon.sizes | lat.sizes
        index = dict.fromkeys(sizes, slice(None))
        degrees = np.broadcast_arrays(load(lon, index), load(lat, index))
        points = without_fill(np.stack([x.ravel() for x in degrees], axis=1))
        places.append(points[np.isfinite(points[:, 0]) & (abs(points[:, 1]) <= 90)])
    if not len(places[0]):
        return 0.0
    points = np.concatenate(places)
    middle = np.broadcast_to(places[0][len(places[0]) // 2], points.shape)
    lon_pairs, lat_pairs = np.stack([middle, points], axis=2).transpose(1, 0, 2)
    return float(gsw.distance(lon_pairs, lat_pairs).max())
