"""The stand-ins for the sea surface, and for the load on it."""

from collections.abc import Iterator

import numpy as np

from ..._ocean.evidence import StandIn
from ..._ocean.run import PART_OF_LOAD, ROLES_OF_LOAD, Column, Run
from ..columns.layer_sizes import keeps_still
from ..columns.sampling import sampled_columns
from ..variables.conventions import SIGNS_OF_LOAD, STANDARD_SIGNS_OF_LOAD, ColumnConventions
from ..variables.files import Files

_LEAST_LOAD = 1e-3  # A smaller difference of two surfaces is round-off [dbar].
_WITH_STERIC_RISE = {"SSH", "SSHNOIBC"}  # ECCO adds the global steric rise to these surfaces.
_SIZE_OF_SEA_ICE = "0.9 dbar, or 9 m2/s2, for each metre of sea ice"
_SIZE_OF_SURFACE = "about 1 m, 1 dbar or 10 m2/s2"
SIZE_OF_SURFACE_IN_ANOMALIES = "about 0.05 m2/s2 or 5 mm"


def of_surface(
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
        is_chosen = "surface_height" in files.options
        if not (surface or is_chosen) and keeps_still(files, run.water, vertical, column.extent):
            yield StandIn(
                "surface",
                f"No sea surface height is found, and {vertical.variable.name!r} is as at rest, so "
                "the surface is taken to be at rest",
                _SIZE_OF_SURFACE,
                "Name it with --surface-height, or pass --surface-height none",
                size_in_anomalies=SIZE_OF_SURFACE_IN_ANOMALIES,
            )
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
                size_in_anomalies=SIZE_OF_SURFACE_IN_ANOMALIES,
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
            is_uniform=True,
        )
    elif surface.corrected_for and run.rho0 is None:
        yield StandIn(
            "surface",
            f"The surface is {name!r} less the load {load.evidence.value} over rho0 g, and rho0 is "
            "not known",
            "up to 1% of the load",
            "Pass --rho0",
        )


def _sign_of_load(files: Files) -> str | None:
    """Return the name of any variable that shows ice or air on the sea."""
    by_name = {name.lower(): name for name in files.catalog.variables}
    signs = [by_name[name] for name in SIGNS_OF_LOAD.lower().split() if name in by_name]
    for standard_name in STANDARD_SIGNS_OF_LOAD:
        signs += files.catalog.standard_names.get(standard_name, [])
    return signs[0] if signs else None


def of_load(files: Files, run: Run, column: Column, rules: ColumnConventions) -> Iterator[StandIn]:
    """Yield a stand-in if the files show that there is a load, but do not give it."""
    surface, parts = column.surface, column.load.parts if column.load else ()
    if surface and surface.kind == "corrected" and surface.variable.name in _WITH_STERIC_RISE:
        yield StandIn(
            "mean surface",
            f"ECCO's {surface.variable.name!r} also holds the global mean steric rise, which a "
            "boussinesq_correction would count again",
            "that rise, some 0.01 m or dbar a decade",
            "Add ETAN",
        )
    elif column.load and (of_ecco := {part.name for part in parts} & _WITH_STERIC_RISE):
        # The rise then shows as a load on open water.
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
    # A corrected surface already holds the load's weight. So does a dynamic one, unless it serves
    # only to check layers that stand on the floor.
    kind = surface.kind if surface else None
    is_only_check = column.vertical.finds_surface(column.extent, surface)
    holds_load = kind == "corrected" or (kind == "dynamic" and not is_only_check)
    if holds_load or "surface_pressure" in files.options:
        return
    unread = files.unused.keys() & ([PART_OF_LOAD] if column.load else ROLES_OF_LOAD)
    if unread:
        what = "A variable that gives the load cannot be used, so that load is taken as zero"
    elif column.load or not rules.feels_sea_ice:
        return
    elif sign := _sign_of_load(files):
        what = f"{sign!r} shows ice or air on the sea, but no load is found, so it is taken as zero"
    elif rules.product_with_ice:
        what = f"{rules.product_with_ice} has sea ice, but no load is found, so it is taken as zero"
    else:
        return
    yield StandIn(
        "load",
        what,
        f"{_SIZE_OF_SEA_ICE} that presses on the water",
        "Name it with --surface-pressure, or pass --surface-pressure none",
    )
