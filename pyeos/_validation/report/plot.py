"""Draws a report: a field's errors against each input, what the cause leaves, and a map."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core import Array, printable
from ..._ocean.water.raster import (
    by_position,
    covers_no_area,
    in_columns,
    pixel_edges,
    unbroken_longitudes,
)
from .picture import Errors, Picture
from .render import headline

if TYPE_CHECKING:  # Report's methods call this module, so a real import would form a circle.
    from .report import Report

_BLUE, _ORANGE, _GREY = "#0072b2", "#d55e00", "0.8"
_PANEL_INCHES = 3.2
_MAP_WIDTH_IN_PANELS = 1.6
# The colours of the map reach down to no less than this share of the highest residual, and span at
# least this ratio.
_MIN_SHARE_OF_HIGHEST = 1e-6
_MIN_COLOUR_RATIO = 3
_HIGHEST_IF_ALL_ZERO = 1e-15  # A logarithmic scale needs a top, even if every residual is 0.


def draw(figure: Any, report: Report, picture: Picture) -> None:
    """Draw the panels on a matplotlib figure, under the verdict and the findings' codes."""
    shown = next(field for field in report.fields if field.name == picture.field)
    rows = {f"{printable(shown.name)} less {report.eos}": picture.errors}
    if picture.remaining:
        rows["left after the cause"] = picture.remaining
    has_map = report.model != "routine"
    widths = [1.0] * len(picture.inputs) + [_MAP_WIDTH_IN_PANELS] * has_map
    panels = figure.add_gridspec(len(rows), len(widths), width_ratios=widths)
    figure.set_size_inches(w=_PANEL_INCHES * sum(widths), h=_PANEL_INCHES * len(rows) + 0.5)
    codes = ", ".join(finding.code for finding in report.findings)
    figure.suptitle(headline(report) + (f"; {codes}" if codes else ""))
    legend: dict[str, Any] = {}
    for row, (title, errors) in enumerate(rows.items()):
        first = None
        for column, (label, values) in enumerate(picture.inputs.items()):
            axes = figure.add_subplot(panels[row, column], sharey=first)
            _draw_errors(axes, values, errors)
            axes.set(xlabel=printable(label))
            axes.tick_params(labelleft=first is None)
            first = first or axes
        assert first is not None
        first.set(ylabel=f"{title} [{shown.units}]")
        handles, labels = first.get_legend_handles_labels()
        legend |= zip(labels, handles, strict=True)
    figure.legend(legend.values(), legend, markerscale=3, ncols=3, loc="outside lower left")
    if has_map:
        _draw_map(figure.add_subplot(panels[:, -1]), picture, shown.units)


def _draw_errors(axes: Any, values: Array, errors: Errors) -> None:
    """Draw each cell's signed error against one input, over its tolerance to either side."""
    dots = {"s": 4, "lw": 0, "rasterized": True}
    limits = np.r_[errors.tolerance, -errors.tolerance]
    axes.scatter(np.r_[values, values], limits, c=_GREY, label="tolerance", **dots)
    for chosen, colour, name in (
        (~errors.failing, _BLUE, "agrees"),
        (errors.failing, _ORANGE, "disagrees"),
    ):
        if chosen.any():
            axes.scatter(values[chosen], errors.residual[chosen], c=colour, label=name, **dots)
    axes.ticklabel_format(axis="y", scilimits=(-3, 3), useOffset=False)
    axes.ticklabel_format(axis="x", useOffset=False)


def _colour_scale(worst: Array) -> dict[str, Any]:
    """Return a logarithmic scale for some residuals, on which those of 0 have the lowest colour."""
    from matplotlib.colors import LogNorm

    positive = worst[np.isfinite(worst) & (worst > 0)]
    high = positive.max() if positive.size else _HIGHEST_IF_ALL_ZERO
    low = max(positive.min(initial=high), high * _MIN_SHARE_OF_HIGHEST)
    return {"norm": LogNorm(min(low, high / _MIN_COLOUR_RATIO), high), "cmap": "magma_r"}


def _draw_map(axes: Any, picture: Picture, units: str) -> None:
    """Draw the largest residual of each column: at its position, or else at its index."""
    axes.set(title="Largest error of each column", facecolor="0.85")
    scale = _colour_scale(picture.worst_map)
    worst = np.maximum(picture.worst_map, scale["norm"].vmin)
    positions, values = picture.map_positions(), worst.ravel()
    if positions is None and np.isfinite(picture.longitude + picture.latitude).any():
        # The map's points merge several positions, as on the faces of a cube, so cells stand in.
        order = np.argsort(abs(picture.errors.residual))
        positions = picture.longitude[order], picture.latitude[order]
        values = np.maximum(abs(picture.errors.residual[order]), scale["norm"].vmin)
    if positions is None or not np.isfinite(sum(positions)).any():
        # A section or a single column lacks map dimensions, and gets unnamed axes of one point.
        sides = [("", np.zeros(1))] * 2 + [
            (f"{x.dim} (index)", x.indices) for x in picture.map_sides
        ]
        (y_name, y), (x_name, x) = sides[-2:]
        drawn = axes.pcolormesh(x, y, np.atleast_2d(worst), rasterized=True, **scale)
        axes.set(xlabel=printable(x_name), ylabel=printable(y_name))
    else:
        lon, lat = positions
        if picture.position is None or covers_no_area(lon, lat):
            drawn = axes.scatter(unbroken_longitudes(lon), lat, c=values, s=20, **scale)
        else:
            raster = by_position(lon, lat, worst.shape)
            edges, image = (
                map(pixel_edges, (raster.x, raster.y)),
                in_columns(values, raster.columns),
            )
            drawn = axes.pcolormesh(*edges, image, rasterized=True, **scale)
        axes.set(xlabel="longitude", ylabel="latitude")
    axes.figure.colorbar(drawn, ax=axes, label=units)
