"""Describes a run's columns: the vertical coordinate, the floor, the surface and the load.

`find_column` finds the load, the surface and the floor, then the vertical coordinate, and then the
extent, because each step needs the earlier ones. Last, it words a caution for each doubt that does
not stop the run.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._blocks.parts import variables
from ..._core import InputError
from ..._files.series.window import load as read_whole
from ..._files.series.window import sample_values
from ..._ocean.bottom_pressure import BottomPressure
from ..._ocean.columns.resting import DepthLevels
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.evidence import Constant
from ..._ocean.run import Column, Reported
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from ..variables.conventions import ColumnConventions
from ..variables.files import Files
from ..variables.fixed_salinity import OFFER_OF_FIXED_SALINITY
from .reach import has_room_above
from .surface_and_load import find_load, find_surface
from .vertical_choice import VerticalFinder
from .wet_cells import find_extent, find_floor


def find_column(
    files: Files,
    water: Water,
    position: Position,
    rules: ColumnConventions,
    *,
    gravity: Constant | None,
    rho0: Constant | None,
) -> Column:
    """Return the vertical coordinate, the extent, the surface, the load, and what checks them.

    The ends of the columns are found first, because they help to show what the layers are.
    """
    if water.measured:
        _refuse_empty_tracer(water)
    load = find_load(files, water, gravity, rho0, rules)
    surface, floor = None, None
    if not rules.in_pressure:
        surface = find_surface(files, load, gravity, rho0, rules)
    if not rules.in_pressure or files.is_named("floor_depth"):
        floor = find_floor(files, water)
    vertical = VerticalFinder(files, water, position, rules, surface, load, floor).find()

    if isinstance(vertical, TerrainFollowing):  # The formula names its floor and its surface.
        floor, eta = vertical.variable, vertical.eta
        if eta is None:
            surface = None
        elif surface is None or surface.variable.name != eta.name:
            files_naming_eta = replace(files, options=files.options | {"surface_height": eta.name})
            surface = find_surface(files_naming_eta, load, gravity, rho0, rules)

    extent = find_extent(files, water, vertical, floor, rules)
    reported = rules.reported or Reported()
    if rules.reported is None or "bottom_pressure" in files.options:
        pressure = files.find_unless_ambiguous("bottom_pressure")
        named_or_usual = BottomPressure(pressure, may_hold_atmosphere=True) if pressure else None
        known = reported.bottom_pressure
        if not (known and pressure and known.variable.name == pressure.name):
            reported = replace(reported, bottom_pressure=named_or_usual)
    column = Column(vertical, extent, surface, load, reported)
    cautions = *_cautions_of_absent_chunks(column), *_cautions_of_first_level(column)
    return replace(
        column, cautions=cautions, conserves_mass=rules.conserves_mass or rules.in_pressure
    )


def _refuse_empty_tracer(water: Water) -> None:
    """Refuse measurements with no value of a tracer, before other errors blame their depths."""
    for role, tracer in (("temperature", water.temperature), ("salinity", water.salinity)):
        if not len(sample_values(tracer)) and np.isnan(read_whole(tracer)).all():
            offer = f"; {OFFER_OF_FIXED_SALINITY}" if role == "salinity" else ""
            raise InputError(
                f"{tracer.label} has no value at all, so there is no {role}; use files that have "
                f"it, or name another variable with --{role}{offer}"
            )


def _cautions_of_absent_chunks(column: Column) -> Iterator[str]:
    for variable in variables(column.surface, column.load):
        if variable.has_absent_chunks:
            yield (
                f"{variable.label} lacks some chunks, which read as the store's fill value. Zarr "
                "leaves out a chunk that holds nothing else; if they are lost, results are wrong."
            )


def _cautions_of_first_level(column: Column) -> Iterator[str]:
    """Yield a caution if the first level is so deep that levels above it may be left out."""
    levels = column.vertical.variable
    if not isinstance(column.vertical, DepthLevels) or len(levels.sizes) != 1:
        return
    depths = np.sort(abs(read_whole(levels)))
    if has_room_above(depths):
        yield (
            f"The first level of {levels.name!r} is {depths[0]:.4g} m down, and its water is taken "
            "to reach the surface. If levels above it are left out, the results are wrong."
        )
