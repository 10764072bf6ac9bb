"""Draws the area means against time."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, printable
from ..._ocean.water.constants import METRES_PER_DBAR
from ..plan.product import RANGE_DIM, DiagnosticsProduct
from ..plan.variables import BOUSSINESQ_CORRECTION
from .colours import MM_PER_METRE
from .time_axis import date_axis

_MAX_CURVES = 16  # The panel draws no more curves, to keep it legible.
_COLOUR_COUNT = 10  # matplotlib's colours repeat after this many.
_DENSE_RECORDS = 50  # A curve of this many records or more is drawn without dots.
_MAX_LEGEND_ROWS = 5  # A longer legend would hide the curves, so it goes beside them.
_LINE_STYLES = "-", "--", ":", "-.", (0, (6, 1, 1, 1, 1, 1))
_CORRECTION, _SURFACE_CHANGE = "Boussinesq correction", "surface height change"


class Curve(NamedTuple):
    """One area mean against time."""

    quantity: str
    part: str  # Its region, range of depths or member of an ensemble, or "" if it has none
    heights: Array  # [m]


def drawable_series(product: DiagnosticsProduct, means: Mapping[str, Array]) -> list[Curve]:
    """Return the means that fit an axis of height, if there are several times.

    A change of pressure becomes the height of the water that would cause it.
    """
    times = product.run.grid.times
    if not means or len(times) != 1 or product.sizes[times[0]] < 2:
        return []
    curves = []

    def add(quantity: str, name: str, heights: Array) -> None:
        labels = [_legend_names(product, dim) for dim in product.mean_dims[name][1:]]
        for index in np.ndindex(heights.shape[1:]):
            part = ", ".join(names[k] for names, k in zip(labels, index, strict=True))
            curves.append(Curve(quantity, part, heights[:, *index]))

    for variable in product.job.averaged:
        name, quantity = variable.mean_name, variable.name.replace("_", " ")
        if variable.cf["units"] == "m":
            add(quantity, name, means[name])
        elif variable.cf["units"] == "dbar":
            add(f"{quantity}'s change", name, (means[name] - means[name][0]) * METRES_PER_DBAR)
    if BOUSSINESQ_CORRECTION in means:
        add(_CORRECTION, BOUSSINESQ_CORRECTION, means[BOUSSINESQ_CORRECTION])
    return curves


def title_of_means(product: DiagnosticsProduct) -> str:
    """Return the title of the panel, which names any one region, since the legend does not."""
    averaging = product.job.averaging
    if averaging and averaging.box:
        return "Area means of {:g} to {:g}°E, {:g} to {:g}°N".format(*averaging.box)
    if averaging and averaging.masks and len(averaging.masks.shares) == 1:
        return "Area means of one region"
    return "Area means"


def draw_series(axes: Any, product: DiagnosticsProduct, curves: list[Curve]) -> None:
    """Draw curves in mm. With several parts, each has a colour, and each quantity a dash."""
    times = _set_time_axis(axes, product, product.run.grid.times[0])
    quantities = list(dict.fromkeys(curve.quantity for curve in curves))
    parts = list(dict.fromkeys(curve.part for curve in curves if curve.part))
    drawn_parts = parts[:_COLOUR_COUNT]
    while len(drawn_parts) > 1 and sum(x.part in drawn_parts for x in curves) > _MAX_CURVES:
        drawn_parts.pop()
    for quantity, part, heights in curves:
        if part and part not in drawn_parts:
            continue
        style: dict[str, Any] = {"marker": "." if len(times) < _DENSE_RECORDS else ""}
        if len(parts) > 1:
            style["marker"] = ""  # Dots would hide the dashes that tell the quantities apart.
            style["color"] = f"C{parts.index(part)}" if part else "black"
            style["linestyle"] = _LINE_STYLES[quantities.index(quantity) % len(_LINE_STYLES)]
        elif quantity == _CORRECTION:  # Over the whole sea, it would hide the mean steric height.
            style = {"color": "black", "linestyle": ":"}
        elif product.job.budget and quantity == _SURFACE_CHANGE:
            style["linewidth"] = 4  # One of its parts is often nearly all of it, and would hide it.
        label = _plain_text(f"{quantity}, {part}" if part else quantity)
        axes.plot(times, MM_PER_METRE * heights, label=label, **style)
    beside = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "fontsize": "small"}
    axes.legend(
        handlelength=4,  # A shorter line would not show its dashes beside its dot.
        title=f"the first {len(drawn_parts)} of {len(parts)}" if drawn_parts != parts else None,
        **(beside if len(axes.lines) > _MAX_LEGEND_ROWS else {}),
    )
    axes.grid(color="0.9")
    axes.set(ylabel="height [mm]")


def _plain_text(text: str) -> str:
    """Return text from a file without dollar signs, which matplotlib takes for mathematics."""
    return printable(text).replace("$", "")


def _set_time_axis(axes: Any, product: DiagnosticsProduct, dim: str) -> Array:
    """Label the axis, with dates if the records have any, and return where the records lie."""
    if dates := date_axis(product.run.axis(dim)):
        axes.set_xticks(list(dates.ticks), list(dates.ticks.values()))
        axes.set(xlabel=_plain_text(dates.label))
        return dates.days
    if time := product.coordinates.get(dim):
        units = f" [{time.attrs['units']}]" if "units" in time.attrs else ""
        axes.set(xlabel=_plain_text(dim + units))
        return time.values
    axes.set(xlabel=f"{_plain_text(dim)} (index)")
    return np.arange(product.sizes[dim])


def _legend_names(product: DiagnosticsProduct, dim: str) -> list[str]:
    """Return what the legend calls each region, range of depths, or member of an ensemble."""
    if dim == RANGE_DIM:
        return [f"{top:g} to {bottom:g} m" for top, bottom in product.job.depth_ranges]
    coordinate = product.coordinates.get(dim)
    if coordinate and "flag_meanings" in coordinate.attrs:
        return str(coordinate.attrs["flag_meanings"]).split()
    labels = coordinate.values if coordinate else range(product.sizes[dim])
    return [x if isinstance(x, str) else f"{dim} {x}".removesuffix(".0") for x in labels]
