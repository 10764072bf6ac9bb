"""Lists the parts that a run's files lack, each with what stands in for it and its likely error.

The problem
-----------
Files often lack a part, such as the floor or the sea surface, and a result can still be computed
with a default in its place. That result looks as sound as any other, and may be far off.

The method
----------
Whatever can be derived has been by now, such as a load from two surfaces. `find_stand_ins` goes
through the parts of the finished run, and gives a `StandIn` for each that is still a default or a
poorer substitute. It does not know which results are wanted: each result lists the parts that it
depends on, and is named in the warning about those parts alone.

A part that the user gives, or leaves out with "none", is a choice and has no stand-in.
"""

from collections.abc import Iterator
from itertools import permutations
from pathlib import Path

import numpy as np

from .._blocks.parts import variables
from .._files.series.window import load as read_whole
from .._files.variables.stored import Stored
from .._ocean.columns.resting import Resting, RestingThickness
from .._ocean.columns.terrain import TerrainFollowing
from .._ocean.density.equations import Linear, Simplified
from .._ocean.evidence import StandIn
from .._ocean.run import Column, Run
from .._ocean.water.kinds import KIND_NAMES
from .columns.sampling import sampled_columns
from .variables.conventions import SIGNS_OF_LOAD, ColumnConventions
from .variables.files import Files

# These sizes follow from Practical Salinity being 0.165 below Absolute Salinity, and from in-situ
# temperature being up to 0.4 K above Conservative Temperature.
_SIZE_OF_WRONG_SALINITY = "1.2 m2/s2, or 0.12 m or dbar, for each 1000 dbar"
_SIZE_OF_WRONG_GUESS = {
    "absolute": f"{_SIZE_OF_WRONG_SALINITY}, if it is Practical",
    "practical": f"{_SIZE_OF_WRONG_SALINITY}, if it is Absolute",
    "conservative": "0.03 m2/s2 over 4000 dbar if it is potential, or 1 m2/s2 if it is in-situ",
}
_LEAST_LOAD = 1e-3  # A smaller difference of two surfaces is round-off [dbar].
_SIZE_OF_SEA_ICE = "0.9 dbar, or 9 m2/s2, for each metre of sea ice"
_SIZE_OF_SURFACE = "about 1 m, 1 dbar or 10 m2/s2"
_SIZE_OF_SURFACE_IN_ANOMALIES = "about 0.05 m2/s2 or 5 mm"
_SIZE_OF_ANOMALY = "up to 1 m2/s2, or 0.1 m or dbar, in a deep column"


def find_stand_ins(files: Files, run: Run, rules: ColumnConventions) -> Iterator[StandIn]:
    """Yield what stands in for each part that the files lack."""
    yield from _of_water(files, run)
    yield from _of_packing(run)
    yield from _of_parameters(files, run)
    yield from _of_position(files, run)
    yield from _of_equation(files, run)
    if isinstance(run.column, Column) and not run.water.measured:
        yield from _of_surface(files, run, run.column, rules)
        yield from _of_load(files, run, run.column, rules)
        yield from _of_layers(files, run, run.column, rules)
        yield from _of_undated(files, run)


def _of_water(files: Files, run: Run) -> Iterator[StandIn]:
    water = run.water
    for role in water.guessed:
        name, kind = getattr(water, role).name, getattr(water, f"{role}_kind")
        yield StandIn(
            "water",
            f"It is a guess that {name!r} is {KIND_NAMES[kind]}: nothing in the files says",
            _SIZE_OF_WRONG_GUESS[kind],
            f"Pass --{role}-kind",
        )
    is_chosen = "salinity" in files.options or "salinity_kind" in files.options
    if water.salinity_kind == "preformed" and run.physics.input_kinds and not is_chosen:
        yield StandIn(
            "salinity anomaly",
            f"{water.salinity.name!r} is Preformed Salinity, and the model's own anomaly is not "
            "in the files",
            _SIZE_OF_ANOMALY,
            "Add the model's Absolute Salinity",
        )


def _packing(variable: Stored) -> set[str] | None:
    """Return which attributes unpack a variable, or None unless it is stored as short integers."""
    entry = next(iter(variable.pieces.values()))
    stated = entry.encoding | entry.attrs
    dtype = np.dtype(stated.get("dtype", entry.dtype))
    is_short = dtype.kind in "iu" and dtype.itemsize <= 2
    return {"scale_factor", "add_offset"} & stated.keys() if is_short else None


def _of_packing(run: Run) -> Iterator[StandIn]:
    """Yield a stand-in for each attribute that packed integers seem to have lost."""
    advice = "Restore the attribute, even if it changes nothing"
    for tracer, other in permutations((run.water.temperature, run.water.salinity)):
        if _packing(tracer) == {"scale_factor"} and "add_offset" in (_packing(other) or ()):
            what = f"{tracer.name!r} is packed with no add_offset, unlike {other.name!r}"
            yield StandIn("records", what, "any amount", advice)
    surface = run.column.surface if isinstance(run.column, Column) else None
    if surface and _packing(surface.variable) in (set(), {"add_offset"}):
        what = f"{surface.variable.name!r} is stored as integers with no scale_factor"
        yield StandIn("records", what, "any amount", advice)


def _of_parameters(files: Files, run: Run) -> Iterator[StandIn]:
    """Yield the defaults that stand in for the run's parameters, if those are not found."""
    if run.physics.selected:
        return
    parts, water = files.conventions.set_by_parameters, run.water
    unknown = f"The run's parameters are unknown ({run.physics.evidence.source})"
    # A salinity is taken for Absolute only if its name or its label says so.
    is_default = water.salinity_kind in ("practical", "scaled")
    if "water" in parts and is_default and "salinity_kind" not in files.options:
        yield StandIn(
            "water",
            f"{unknown}, so {water.salinity.name!r} is taken for Practical Salinity",
            _SIZE_OF_WRONG_GUESS["practical"],
            "Add the parameters, or pass --salinity-kind and --temperature-kind",
        )
    if "gravity" in parts and run.gravity and "gravity" not in files.options:
        yield StandIn(
            "gravity",
            f"{unknown}, so gravity is taken for {run.gravity.evidence.value}",
            "0.1% if the run had 0.01 m/s2 more or less",
            "Add the parameters, or pass --gravity",
        )
    if not (isinstance(column := run.column, Column) and column.surface):
        return
    uses_rho0 = column.load and (column.load.uses_rho0 or column.surface.corrected_for)
    if "rho0" in parts and uses_rho0 and run.rho0 and "rho0" not in files.options:
        yield StandIn(
            "load" if column.surface.corrected_for is None else "surface",
            f"{unknown}, so the load is related to the surface by a rho0 of "
            f"{run.rho0.evidence.value}",
            "up to 3% of the load",
            "Add the parameters, or pass --rho0",
        )
    if "stretching" in parts and isinstance(column.vertical, Resting):
        yield StandIn(
            "stretching",
            f"{unknown}, so nothing says whether the sea surface moves all layers or only the top",
            "the surface's height, about 1 m",
            "Add the parameters",
            size_in_anomalies=_SIZE_OF_SURFACE_IN_ANOMALIES,
        )


def _of_position(files: Files, run: Run) -> Iterator[StandIn]:
    position, options = run.position, files.options
    if position.is_cartesian:
        return
    if not (position.latitude or run.gravity or "latitude" in options):
        yield StandIn(
            "gravity",
            "No latitude is found, so gravity is the ocean's mean",
            "up to 0.4%",
            "Name a --latitude, or pass --gravity",
        )
    absent = [
        role
        for role in ("latitude", "longitude")
        if not getattr(position, role) and role not in options
    ]
    if absent and run.water.salinity_kind in ("practical", "preformed"):
        yield StandIn(
            "salinity anomaly",
            f"No {' or '.join(absent)} is found, so Absolute Salinity lacks its anomaly",
            _SIZE_OF_ANOMALY,
            "Add the grid's file",
        )


def _of_equation(files: Files, run: Run) -> Iterator[StandIn]:
    """Yield the ways in which TEOS-10 stands in for the density that drove the model."""
    physics, position = run.physics, run.position
    own = physics.equations[0] if physics.selected and physics.equations else None
    if isinstance(own, Linear | Simplified):
        kind = "linear" if isinstance(own, Linear) else "simplified"
        yield StandIn(
            "equation",
            f"The run's equation of state is {kind}, and TEOS-10 stands in for it",
            "tens of per cent from the model's own",
            "For the model's own, sum the density that it wrote",
        )
    uses_atlas = run.water.salinity_kind == "practical" and position.latitude and position.longitude
    if uses_atlas and files.conventions.writes_eos_inputs:
        yield StandIn(
            "atlas",
            "Absolute Salinity has the atlas's anomaly, which the model's own density lacked",
            "a few mm/s from the model's own",
            "The anomaly gives even a resting ocean such currents",
        )


def _of_surface(
    files: Files, run: Run, column: Column, rules: ColumnConventions
) -> Iterator[StandIn]:
    vertical, surface, load = column.vertical, column.surface, column.load
    if rules.in_pressure and vertical.excess_mass is None:
        yield StandIn(
            "load",
            "No anomaly of bottom pressure is found, so each column has its resting mass",
            _SIZE_OF_SURFACE,
            "Add the model's surface variable",
        )
    if vertical.finds_surface(column.extent, surface):
        return
    if surface is None:
        if (
            not vertical.finds_surface(column.extent, None)
            and "surface_height" not in files.options
        ):
            yield StandIn(
                "surface",
                "No sea surface height is found, so the surface is taken to be level and at rest",
                _SIZE_OF_SURFACE,
                "Name it with --surface-height, or pass --surface-height none",
                size_in_anomalies=_SIZE_OF_SURFACE_IN_ANOMALIES,
            )
        return
    name = surface.variable.name
    if load is None:
        if surface.kind == "dynamic":
            yield StandIn(
                "mean surface",
                f"The surface {name!r} has no global mean",
                "that mean and its change, some 0.1 dbar",
                "Add the model's actual surface, or its moving thickness and floor",
            )
        elif surface.kind == "corrected":
            yield StandIn(
                "top",
                f"The surface {name!r} is corrected for a load that is not in the files, so water "
                "stands in for any sea ice",
                f"{_SIZE_OF_SEA_ICE}, at the top interface",
                "Add the load, or the model's actual surface",
            )
    elif surface.kind == "unknown":
        yield StandIn(
            "surface",
            f"It is a guess that {name!r} is the top of the water. If it is corrected for the load "
            f"{load.evidence.value}, that counts twice",
            _SIZE_OF_SEA_ICE,
            "Say with --surface-height-kind",
        )
    elif surface.kind == "dynamic":
        yield StandIn(
            "surface",
            f"The surface is {name!r} less the load {load.evidence.value}. Its global mean is not "
            "in the files",
            "that mean, some 0.1 m or dbar",
            "Add the model's actual surface",
        )
    elif surface.corrected_for and run.rho0 is None:
        yield StandIn(
            "surface",
            f"The surface is {name!r} less the load {load.evidence.value} over rho0 g, and rho0 is "
            "not known",
            "up to 1% of the load",
            "Pass --rho0",
        )


def _of_load(files: Files, run: Run, column: Column, rules: ColumnConventions) -> Iterator[StandIn]:
    """Yield a stand-in if the files show that there is a load, but do not give it."""
    surface, parts = column.surface, column.load.parts if column.load else ()
    if column.load and (of_ecco := {part.name for part in parts} & {"SSH", "SSHNOIBC"}):
        # ECCO adds the global steric rise to these surfaces, which shows as a load on open water.
        blocks = sampled_columns(files, run.water, column.load)
        loads = np.concatenate(
            [column.load.at(block, span.is_sea)[span.is_sea] for block, span in blocks]
        )
        if abs(np.fmin.reduce(loads, initial=np.inf)) > _LEAST_LOAD:
            yield StandIn(
                "mean surface",
                f"The load is derived from {min(of_ecco)!r}, which may also hold the global mean "
                "steric rise",
                "that rise, some 0.01 dbar a decade",
                "Add sIceLoad and atmPload",
            )
    # A surface that is corrected for the load already holds its weight.
    holds_load = surface is not None and surface.kind in ("corrected", "dynamic")
    if column.load or holds_load or not rules.feels_sea_ice or "surface_pressure" in files.options:
        return
    if sign := next((x for x in SIGNS_OF_LOAD.split() if x in files.catalog.variables), None):
        yield StandIn(
            "load",
            f"{sign!r} shows ice or air on the sea, but no load is found, so it is taken as zero",
            f"{_SIZE_OF_SEA_ICE} that presses on the water",
            "Name it with --surface-pressure, or pass --surface-pressure none",
        )


def _of_layers(
    files: Files, run: Run, column: Column, rules: ColumnConventions
) -> Iterator[StandIn]:
    vertical, extent = column.vertical, column.extent
    name = vertical.variable.name
    lacks_terms = isinstance(vertical, TerrainFollowing) and vertical.interface_terms is None
    if (vertical.guesses_interfaces or lacks_terms) and "layers" not in files.options:
        levels = "the terrain-following levels" if lacks_terms else f"the levels {name!r}"
        yield StandIn(
            "interfaces",
            f"No bounds or thicknesses are found, so interfaces are put between {levels}",
            "a tenth of a layer's thickness",
            "Add them",
            size_in_anomalies="about 1%",
        )
    has_whole_tops = isinstance(vertical, Resting) and vertical.has_shared_levels
    lacks_draft = not (extent.ice_base or "ice_base" in files.options)
    if (
        has_whole_tops
        and lacks_draft
        and extent.top_level
        and (read_whole(extent.top_level) > 1).any()
    ):
        yield StandIn(
            "draft",
            f"{extent.top_level.name!r} shows ice shelves, but their draft is not found, so each "
            "ends at a whole level",
            "a part of the first wet layer, often tens of metres or dbar",
            "Name an --ice-base",
        )
    if extent.floor or "floor_depth" in files.options or rules.has_whole_cells:
        return
    # Sizes or fractions that differ between columns already end each column at its floor.
    is_by_size = isinstance(vertical, RestingThickness) or rules.in_pressure
    has_partial_cells = getattr(vertical, "fraction", None) or not vertical.has_shared_levels
    if not (vertical.is_cut_by_floor or rules.in_pressure) or (is_by_size and has_partial_cells):
        return
    is_slab = not files.conventions.writes_eos_inputs and _ends_at_one_level(files, run)
    yield StandIn(
        "floor of slab" if is_slab else "floor",
        f"No floor is found, so each column ends with a whole level of {name!r}, and any partial "
        "cells are lost",
        "a part of the last layer, often 100 m or dbar",
        "Add the grid's file, name a --floor-depth, or pass --floor-depth none",
        size_in_anomalies="about 0.5 m2/s2 or 0.05 m",
    )


def _ends_at_one_level(files: Files, run: Run) -> bool:
    """Return whether all sampled columns reach the last level, so that they show no topography."""
    spans = (span for _, span in sampled_columns(files, run.water))
    return all(np.all(span.last[span.is_sea] == len(span.wet) - 1) for span in spans)


def _of_undated(files: Files, run: Run) -> Iterator[StandIn]:
    """Yield a stand-in if records of different files are paired by their order alone."""
    lead = files.lead

    def is_paired_blindly(variable: Stored) -> bool:
        dims = [dim for dim in files.times if dim in variable.sizes]
        lacks_times = any(x.axis(dim).values is None for dim in dims for x in (variable, lead))
        return lacks_times and variable.path != lead.path

    assert isinstance(run.column, Column)
    used = variables(run.water.salinity, run.column.vertical, run.column.surface, run.column.load)
    if paired := next(filter(is_paired_blindly, used), None):
        yield StandIn(
            "records",
            f"{paired.name!r} in {Path(paired.path).name} and {lead.name!r} are paired by the "
            "order of their records, because a file lacks its times",
            "all that changes between their true times",
            "Add the times",
        )
