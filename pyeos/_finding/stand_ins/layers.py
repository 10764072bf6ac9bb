"""The stand-ins for what places the interfaces, and the two ends of the layers."""

from collections.abc import Iterator

import numpy as np

from ..._files.series.window import load as read_whole
from ..._ocean.columns.resting import Resting, RestingThickness
from ..._ocean.columns.terrain import TerrainFollowing
from ..._ocean.evidence import StandIn
from ..._ocean.run import Column, Run
from ..columns.reach import false_floor
from ..columns.sampling import sampled_columns
from ..variables.conventions import ColumnConventions
from ..variables.files import Files


def of_layers(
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
        size_in_anomalies="about 0.5 m2/s2 or 0.05 m, or in a change by a tenth of that",
    )


def _ends_at_one_level(files: Files, run: Run) -> bool:
    """Return whether all sampled columns reach the last level, so that they show no topography."""
    spans = (span for _, span in sampled_columns(files, run.water))
    return all(np.all(span.last[span.is_sea] == len(span.wet) - 1) for span in spans)


def of_lower_levels(files: Files, run: Run, column: Column) -> Iterator[StandIn]:
    """Yield a stand-in if nothing says where the sea ends, and its levels seem to be cut off."""
    vertical, extent = column.vertical, column.extent
    ends = extent.floor, extent.deepest_level, column.reported.water_depth
    is_settled = any(ends) or extent.lacks_lower_levels or "floor_depth" in files.options
    # A run that has its parameters, or is on a plane, may well be of an idealised basin.
    is_as_written = run.physics.selected or run.position.is_cartesian
    if is_settled or vertical.is_sampled or not (flat := false_floor(files, run.water, vertical)):
        return
    is_slab = flat.share == 1
    if is_slab and (is_as_written or vertical.has_shared_levels):
        return  # Under shared levels, `of_layers` tells of the floor of a slab.
    yield StandIn(
        "floor of slab" if is_slab else "lower levels",
        f"No floor is found, and {flat.share:.0%} of the sampled columns end with the last level, "
        f"at about {flat.depth:.0f} m, which is taken for the floor",
        "all the water below, if levels are left out",
        "Add those levels or a --floor-depth, or pass --floor-depth none",
    )
