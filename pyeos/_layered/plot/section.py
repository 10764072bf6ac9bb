"""Draws steric height along a line across the map."""

from typing import Any, NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.water.raster import in_columns, pixel_edges
from .colours import Scale, draw_mesh


class Section(NamedTuple):
    """A line across the map."""

    columns: Array  # The number of the column at each point, or NO_COLUMN
    places: Array  # Where each point lies on the horizontal axis
    label: str  # The label of the horizontal axis


def draw_section(
    axes: Any, section: Section, values: Array, z: Array, is_change: bool, deepest: float
) -> None:
    """Draw the values at the heights `z` in the columns of a section, down to some depth [m].

    Each column keeps its own interfaces. So the mesh has two vertical lines for each column, which
    are its sides, and the cells between one column and the next have no width.
    """
    if len(z) < 2:
        return
    values, z = in_columns(values, section.columns), in_columns(z, section.columns)
    # A missing interface or sample repeats the one above it, so that its cell has no height.
    heights = np.nan_to_num(np.fmin.accumulate(z))
    last_known = np.maximum.accumulate(np.isfinite(z) * np.arange(len(z))[:, None])
    filled = np.take_along_axis(values, last_known, axis=0)
    in_cells = np.where(np.isnan(z[1:]), np.nan, (filled[:-1] + values[1:]) / 2)

    mesh_z = heights.repeat(2, axis=1)
    mesh_values, is_sea = (x.repeat(2, axis=1)[:, :-1] for x in (in_cells, np.isfinite(z[1:])))
    mesh_x = np.broadcast_to(pixel_edges(section.places).repeat(2)[1:-1], mesh_z.shape)
    scale = Scale.of(in_cells[heights[:-1] > -deepest], is_change)
    scale.add_bar(draw_mesh(axes, mesh_x, mesh_z, mesh_values, is_sea, scale), axes)
    axes.set(xlabel=section.label, ylabel="height [m]")
    if heights.min() < -deepest < heights.max():
        axes.set_ylim(-deepest, heights.max())
