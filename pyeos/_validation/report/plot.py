"""The picture of a validation."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._core import funnel, printable
from .render import headline

if TYPE_CHECKING:  # The methods of Report call this module
    from .report import Picture, Report

_COLOURS = {"teos48": "#d55e00", "teos75": "#0072b2"}


def draw(figure: Any, report: Report, picture: Picture) -> None:
    """Draw the residual against depth, its map, and the water."""
    lead = report.fields[0]
    label = f"|{printable(lead.name)} - {report.eos}| [{lead.units}]"
    profile, plan, plane = figure.subplots(1, 3, width_ratios=[1, 1.5, 1])
    figure.set_size_inches(14, 4.4)
    codes = ", ".join(finding.code for finding in report.findings)
    figure.suptitle(headline(report) + f"; {codes}" * bool(codes))
    _profile(profile, picture, label)
    _map(plan, picture, label, report.eos)
    _plane(plane, picture)


def _profile(axes: Any, picture: Picture, label: str) -> None:
    depth = picture.p if picture.depth is None else picture.depth
    floor = np.nanmin(picture.tolerance, initial=1) / 1000  # Where an exact zero is drawn
    axes.scatter(picture.tolerance, depth, 6, "0.5", lw=0, label="tolerance")
    for k, (fit, residual) in enumerate(picture.residuals.items()):
        beside = depth + (k - 0.5) * np.nanmax(depth) / 110  # So that neither hides the other
        size, colour = np.maximum(abs(residual), floor), _COLOURS.get(fit, "#0072b2")
        axes.scatter(size, beside, 4, colour, lw=0, alpha=0.5, label=fit)
    vertical = "sea pressure [dbar]" if picture.depth is None else "depth [m]"
    axes.set(xscale="log", xlabel=label, ylabel=vertical, title="Residual, in a sample of cells")
    axes.invert_yaxis()
    axes.legend(markerscale=3, loc="lower left")


def _map(axes: Any, picture: Picture, label: str, fit: str) -> None:
    from matplotlib.colors import LogNorm

    axes.set(title=f"Worst residual of each column, against {fit}", facecolor="0.85")
    worst = np.atleast_2d(picture.worst)
    sides = [("", np.zeros(1))] * (2 - len(picture.axes)) + picture.axes
    positive = worst[np.isfinite(worst) & (worst > 0)]
    high = positive.max() if positive.size else 1e-15
    low = min(max(positive.min(initial=high), high * 1e-6), high / 3)
    mesh = axes.pcolormesh(
        sides[1][1], sides[0][1], np.clip(worst, low, high), norm=LogNorm(low, high), cmap="magma_r"
    )
    axes.set(xlabel=printable(sides[1][0]), ylabel=printable(sides[0][0]))
    axes.figure.colorbar(mesh, ax=axes, label=label)


def _plane(axes: Any, picture: Picture) -> None:
    sa, ct = np.meshgrid(np.linspace(-1, 43, 400), np.linspace(-4, 41, 400))
    for p, style in ((0, "-"), (3000, "--"), (6500, ":")):
        inside = funnel.within_limits(sa, ct, p) & (ct >= funnel.freezing(abs(sa[0]), p))
        axes.contour(sa, ct, inside, [0.5], colors="0.3", linestyles=style, linewidths=1)
        axes.plot([], [], style, color="0.3", lw=1, label=f"funnel at {p} dbar")
    for chosen, colour, name in (
        (~picture.failing, "#009e73", "agrees"),
        (picture.failing, "#cc3311", "disagrees"),
    ):
        if chosen.any():
            axes.scatter(picture.sa[chosen], picture.ct[chosen], 5, colour, lw=0, label=name)
    axes.set(xlabel="SA [g/kg]", ylabel="CT [degC]", title="The water")
    axes.legend(markerscale=3, loc="upper left", fontsize="small")
