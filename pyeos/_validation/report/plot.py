"""Draws a report in three panels: the residual against depth, a map of it, and the water."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core import funnel, printable
from .render import headline

if TYPE_CHECKING:  # Report's methods call this module, so a real import would form a circle.
    from .report import Picture, Report

_BLUE, _ORANGE, _GREEN, _RED = "#0072b2", "#d55e00", "#009e73", "#cc3311"
_COLOUR_OF_FIT = {"teos48": _ORANGE, "teos75": _BLUE}
# A logarithmic axis has no zero, so a zero residual is drawn this many times below the tolerance.
_ZERO_BELOW_TOLERANCE = 1000
# The two fits are drawn apart, by the greatest depth over this, so that neither hides the other.
_DEPTH_PER_SEPARATION = 110
# The colours of the map reach down to no less than this share of the highest residual, and span at
# least this ratio.
_MIN_SHARE_OF_HIGHEST = 1e-6
_MIN_COLOUR_RATIO = 3
_HIGHEST_IF_ALL_ZERO = 1e-15  # A logarithmic scale needs a top, even if every residual is 0.
# The funnel's outline is drawn at each of these pressures [dbar], in its line style.
_FUNNEL_LINE_STYLES = {0: "-", 3000: "--", 6500: ":"}
# The outline is traced on a grid of SA [g/kg] and CT [degC] that reaches just beyond the funnel.
_SA_RANGE, _CT_RANGE, _OUTLINE_POINTS = (-1, 43), (-4, 41), 400


def draw(figure: Any, report: Report, picture: Picture) -> None:
    """Draw the three panels on a matplotlib figure, under the verdict and the findings' codes."""
    shown = next(field for field in report.fields if field.name == picture.field)
    residual_label = f"|{printable(shown.name)} - {report.eos}| [{shown.units}]"
    profile_axes, map_axes, water_axes = figure.subplots(ncols=3, width_ratios=[1, 1.5, 1])
    figure.set_size_inches(w=14, h=4.4)
    codes = ", ".join(finding.code for finding in report.findings)
    figure.suptitle(headline(report) + (f"; {codes}" if codes else ""))
    _draw_profile(profile_axes, picture, residual_label)
    _draw_map(map_axes, picture, residual_label, report.eos)
    _draw_water(water_axes, picture)


def _draw_profile(axes: Any, picture: Picture, residual_label: str) -> None:
    """Draw each cell's tolerance, and its residual under each equation, against depth."""
    depth = picture.p if picture.depth is None else picture.depth
    smallest_drawn = np.nanmin(picture.tolerance, initial=1) / _ZERO_BELOW_TOLERANCE
    axes.scatter(picture.tolerance, depth, s=6, c="0.5", lw=0, label="tolerance")
    for k, (equation, residual) in enumerate(picture.residuals.items()):
        shifted_depth = depth + (k - 0.5) * np.nanmax(depth) / _DEPTH_PER_SEPARATION
        error = np.maximum(abs(residual), smallest_drawn)
        colour = _COLOUR_OF_FIT.get(equation, _BLUE)
        axes.scatter(error, shifted_depth, s=4, c=colour, lw=0, alpha=0.5, label=equation)
    axes.set(
        xscale="log",
        xlabel=residual_label,
        ylabel="sea pressure [dbar]" if picture.depth is None else "depth [m]",
        title="Residual, in a sample of cells",
    )
    axes.invert_yaxis()
    axes.legend(markerscale=3, loc="lower left")


def _draw_map(axes: Any, picture: Picture, residual_label: str, equation: str) -> None:
    """Draw the largest residual of each column, on a logarithmic scale."""
    from matplotlib.colors import LogNorm

    axes.set(title=f"Worst residual of each column, against {equation}", facecolor="0.85")
    worst = np.atleast_2d(picture.worst_map)
    # A section or a single column lacks map dimensions, and gets unnamed axes of one point.
    sides = [("", np.zeros(1))] * (2 - len(picture.map_axes))
    sides += picture.map_axes
    (y_name, y), (x_name, x) = sides
    positive = worst[np.isfinite(worst) & (worst > 0)]
    high = positive.max() if positive.size else _HIGHEST_IF_ALL_ZERO
    low = max(positive.min(initial=high), high * _MIN_SHARE_OF_HIGHEST)
    low = min(low, high / _MIN_COLOUR_RATIO)
    mesh = axes.pcolormesh(x, y, np.clip(worst, low, high), norm=LogNorm(low, high), cmap="magma_r")
    axes.set(xlabel=printable(x_name), ylabel=printable(y_name))
    axes.figure.colorbar(mesh, ax=axes, label=residual_label)


def _draw_water(axes: Any, picture: Picture) -> None:
    """Draw the cells in the plane of SA and CT, with the outline of the funnel."""
    sa, ct = np.meshgrid(
        np.linspace(*_SA_RANGE, _OUTLINE_POINTS), np.linspace(*_CT_RANGE, _OUTLINE_POINTS)
    )
    for p, style in _FUNNEL_LINE_STYLES.items():
        inside = funnel.within_limits(sa, ct, p) & (ct >= funnel.lowest_ct(abs(sa[0]), p))
        axes.contour(sa, ct, inside, levels=[0.5], colors="0.3", linestyles=style, linewidths=1)
        # A contour has no entry in the legend, so an empty line stands for it.
        axes.plot([], [], style, color="0.3", lw=1, label=f"funnel at {p} dbar")
    for chosen, colour, name in (
        (~picture.failing, _GREEN, "agrees"),
        (picture.failing, _RED, "disagrees"),
    ):
        if chosen.any():
            axes.scatter(picture.sa[chosen], picture.ct[chosen], s=5, c=colour, lw=0, label=name)
    axes.set(xlabel="SA [g/kg]", ylabel="CT [degC]", title="The water")
    axes.legend(markerscale=3, loc="upper left", fontsize="small")
