"""Draws maps, with any currents, and chooses the line of the section across them.

A map shows the columns as pixels, laid out by `raster.py`, or as dots if they are measured or cover
no area. The layout is slow to find, so all the maps of a picture share one.
"""

from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np

from ..._core import Array, printable
from ..._ocean.run import Run
from ..._ocean.water.raster import (
    Raster,
    by_index,
    by_position,
    covers_no_area,
    in_columns,
    on_axes,
    pixel_edges,
    unbroken_longitudes,
)
from .colours import BLANK_SEA_COLOUR, LAND_COLOUR, Scale, draw_mesh
from .section import Section
from .snapshot import Ruler, Snapshot

_ARROWS_ACROSS, _ARROWS_UP = 32, 22  # The panel has the same shape, whatever the map's extent.
# The key is about this percentile of the speeds. The fastest tenth or so is often near the equator,
# and a scale that suited it would shrink the other arrows to dots.
_KEY_PERCENTILE = 70
_KEY_ARROW_LENGTH = 0.9  # The length of the key's arrow, as a multiple of the arrows' spacing
# An arrow is cut to this many times the key's length, or a few would hide the rest.
_MAX_ARROW_IN_KEYS = 2
_TINY_SPEED = 1e-30  # This speed stands in for 0 as a divisor [m/s].


@dataclass(frozen=True)
class Chart:
    """Where the columns of a snapshot lie on a map."""

    snapshot: Snapshot
    raster: Raster | None  # None if the columns are drawn as dots
    x_label: str = "longitude [°E]"
    y_label: str = "latitude [°N]"

    @classmethod
    def of(cls, run: Run, snapshot: Snapshot, heights: Array) -> "Chart":
        """Return the layout. Without positions, some heights show how the facets are folded."""
        lon, lat = snapshot.lon, snapshot.lat
        if lon is None or lat is None or not np.isfinite(lon + lat).any():
            no_dim = "", 1  # This name and size stand in for a dimension that the map lacks.
            (y_dim, rows), (x_dim, _) = [no_dim, no_dim, *snapshot.map_sizes.items()][-2:]
            raster = by_index(heights.reshape(rows, -1), run.facets.may_be_folded)
            x, y = snapshot.rulers.get(x_dim), snapshot.rulers.get(y_dim)
            raster = on_axes(raster, x.values if x else None, y.values if y else None)
            return cls(snapshot, raster, _label(x_dim, x), _label(y_dim, y) if y_dim else "")
        if run.water.measured or covers_no_area(lon, lat):
            return cls(snapshot, raster=None)
        return cls(snapshot, by_position(lon, lat, tuple(snapshot.map_sizes.values())))

    def draw(self, axes: Any, heights: Array, scale: Scale) -> Any:
        """Draw a height for each column [m], and return what a colour bar needs."""
        axes.set(xlabel=self.x_label, ylabel=self.y_label)
        if self.raster is None:
            return self._draw_dots(axes, heights, scale)
        x, y, columns = self.raster
        is_sea = in_columns(self.snapshot.is_sea, columns) == 1
        in_pixels = in_columns(heights, columns)
        return draw_mesh(axes, pixel_edges(x), pixel_edges(y), in_pixels, is_sea, scale)

    def _draw_dots(self, axes: Any, heights: Array, scale: Scale) -> Any:
        lon, lat = self.snapshot.lon, self.snapshot.lat
        assert lon is not None
        assert lat is not None
        x, style = unbroken_longitudes(lon), {"s": 60, "edgecolors": "0.3"}
        dots = axes.scatter(x, lat, c=scale.per_metre * heights, **style, **scale.keywords)
        if (is_blank := np.isnan(heights)).any():
            colours = np.where(self.snapshot.is_sea[is_blank], BLANK_SEA_COLOUR, LAND_COLOUR)
            axes.scatter(x[is_blank], lat[is_blank], c=colours.tolist(), zorder=0.5, **style)
        return dots

    def draw_currents(self, axes: Any, meaning: str) -> None:
        """Draw arrows of any velocity that the snapshot has."""
        if self.raster is not None and self.snapshot.velocity is not None:
            _draw_arrows(axes, self.raster, self.snapshot.velocity, meaning)

    def mark_section(self, axes: Any, heights: Array) -> Section:
        """Choose the section, and draw its line. Dots are all in it, in the files' order."""
        if self.raster is None:
            columns = np.arange(len(heights))
            return Section(columns, places=columns, label="column (index)")
        x, y, columns = self.raster
        if len(y) == 1:
            return Section(columns[0], x, self.x_label)
        # The section runs up the map, along the middle one of the lines that cross the most values.
        value_counts = np.isfinite(in_columns(heights, columns)).sum(axis=0)
        fullest = np.flatnonzero(value_counts == value_counts.max())
        line = int(fullest[len(fullest) // 2])
        axes.axvline(x[line], color="0.2", linewidth=1, linestyle="--")
        return Section(columns[:, line], y, self.y_label)


def _label(dim: str, ruler: Ruler | None) -> str:
    return printable(f"{dim} [{ruler.units}]" if ruler else f"{dim} (index)")


def _evenly_spaced(length: int, count: int) -> slice:
    """Return a slice that takes at most `count` of some pixels."""
    step = ceil(length / count)
    return slice(step // 2, None, step)


def _draw_arrows(axes: Any, raster: Raster, velocity: Array, meaning: str) -> None:
    """Draw arrows of the velocity, and a key that shows their scale and their meaning."""
    across = _evenly_spaced(len(raster.x), _ARROWS_ACROSS)
    up = _evenly_spaced(len(raster.y), _ARROWS_UP)
    x, y = np.meshgrid(raster.x[across], raster.y[up])
    # A column that is wider than the arrows' spacing gets one arrow, in its middle.
    columns, arrow_of_point, point_counts = np.unique(
        raster.columns[up, across], return_inverse=True, return_counts=True
    )
    x = np.bincount(arrow_of_point.ravel(), weights=x.ravel()) / point_counts
    y = np.bincount(arrow_of_point.ravel(), weights=y.ravel()) / point_counts
    u, v = np.ma.masked_invalid(in_columns(velocity, columns))
    speeds = np.hypot(u, v).compressed()
    if not speeds.any():
        return
    fast_speed = np.percentile(speeds[speeds > 0], _KEY_PERCENTILE)
    key_speed = float(f"{fast_speed:.1g}")  # Rounded to one digit
    max_speed = _MAX_ARROW_IN_KEYS * key_speed
    shortening = np.minimum(1, max_speed / np.maximum(np.hypot(u, v), _TINY_SPEED))
    arrows = axes.quiver(
        x,
        y,
        u * shortening,
        v * shortening,
        scale=key_speed * _ARROWS_ACROSS / _KEY_ARROW_LENGTH,
        scale_units="width",
        width=0.004,
        pivot="middle",
        edgecolor="white",  # It shows the arrows against the darkest colours.
        linewidth=0.4,
    )
    label = f"{key_speed:g} m/s {meaning}"
    axes.quiverkey(arrows, X=0.68, Y=-0.11, U=key_speed, label=label, labelpos="E")
