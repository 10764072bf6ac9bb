"""Describes a run's columns: the vertical coordinate, the floor, the surface and the load."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..._blocks.parts import variables
from ..._files.series.window import load as read_whole
from ..._ocean.columns.resting import DepthLevels
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.evidence import Constant
from ..._ocean.run import BottomPressure, Column, Reported
from ..._ocean.water.constants import THINNEST_SHELF
from ..._ocean.water.position import Position
from ..._ocean.water.water import Water
from ..variables.conventions import ColumnConventions
from ..variables.files import Files
from .surface_and_load import find_load, find_surface
from .vertical_choice import VerticalFinder
from .wet_cells import find_extent, find_floor

_THICKEST_TOP = 100.0  # Even coarse models have a thinner top layer [m]


def find_column(
    files: Files,
    water: Water,
    position: Position,
    rules: ColumnConventions,
    gravity: Constant | None,
    rho0: Constant | None,
) -> Column:
    """Return the vertical coordinate, the extent, the surface, the load, and what checks them."""
    load = find_load(files, water, gravity, rules)
    surface, floor = None, None
    if not rules.in_pressure:
        surface = find_surface(files, load, gravity, rho0, rules)
    if not rules.in_pressure or files.is_named("floor_depth"):
        floor = find_floor(files, water)
    vertical = VerticalFinder(files, water, position, rules, surface, load, floor).find()
    if isinstance(vertical, TerrainFollowing):  # Its formula names its own floor and surface
        floor, eta = vertical.source, vertical.eta
        if eta and not (surface and surface.variable.name == eta.name):
            own = replace(files, options=files.options | {"surface_height": eta.name})
            surface = find_surface(own, load, gravity, rho0, rules)
        surface = surface if eta else None
    extent = find_extent(files, water, vertical, floor, rules)
    reported = rules.reported or Reported()
    if rules.reported is None and (pressure := files.find_if_clear("bottom_pressure")):
        reported = Reported(BottomPressure(pressure, may_hold_atmosphere=True))
    column = Column(vertical, extent, surface, load, reported)
    return replace(column, cautions=tuple(_cautions(column, rho0)))


def _cautions(column: Column, rho0: Constant | None) -> Iterator[str]:
    surface, load, levels = column.surface, column.load, column.vertical.source
    for variable in variables(surface, load):
        if variable.has_absent_chunks:
            yield (
                f"{variable.label} lacks some chunks, which read as the store's fill value. Zarr "
                "leaves out a chunk that holds nothing else; if they are lost, results are wrong."
            )
    if isinstance(column.vertical, DepthLevels) and len(levels.sizes) == 1:
        first, *others = np.sort(abs(read_whole(levels)))
        if first > _THICKEST_TOP / 2 or (others and first > max(others[0] - first, THINNEST_SHELF)):
            yield (
                f"The first level of {levels.name!r} is {first:.4g} m down, and its water is taken "
                "to reach the surface. If levels above it are left out, the results are wrong."
            )
    if surface is None or load is None or column.vertical.finds_surface(column.extent, surface):
        return
    name, loads = surface.variable.name, load.evidence.value
    if surface.kind == "unknown":
        yield (
            f"It is a guess that {name!r} is the top of the water. If it is corrected for the load "
            f"{loads}, that counts twice; say with --surface-height-kind."
        )
    elif surface.kind == "dynamic":
        yield (
            f"The surface is {name!r} less the load {loads}. Its global mean is not in the files, "
            "so heights and bottom pressure lack that; add the model's actual surface."
        )
    elif surface.corrected_for and rho0 is None:
        yield (
            f"The surface is {name!r} less the load {loads} over rho0 g, and rho0 is not known, "
            "which leaves up to 1% of the load; pass --rho0."
        )
