"""Draws the area means against time."""

from collections.abc import Mapping
from itertools import cycle
from math import prod
from typing import Any

import numpy as np

from ..._core import Array, printable
from ..._ocean.water.constants import METRES_PER_DBAR
from ..plan.product import DiagnosticsProduct
from .colours import MM_PER_METRE
from .time_axis import date_axis

_MAX_CURVES = 15  # The panel draws no more curves, to keep it legible.
_COLOUR_COUNT = 10  # matplotlib's colours repeat after this many.
_DENSE_RECORDS = 50  # A curve of this many records or more is drawn without dots.
_MAX_LEGEND_ROWS = 5  # A longer legend would hide the curves, so it goes beside them.
_LINE_STYLES = "-", "--", ":", "-.", (0, (6, 1, 1, 1, 1, 1))


def drawable_series(product: DiagnosticsProduct, means: Mapping[str, Array]) -> dict[str, Array]:
    """Return the means that fit an axis of height [m], by their labels, if there are several times.

    A change of pressure becomes the height of the water that would cause it.
    """
    times = product.run.grid.times
    if not means or len(times) != 1 or product.sizes[times[0]] < 2:
        return {}
    series = {}
    for variable in product.job.averaged:
        values, name = means[variable.mean_name], variable.name.replace("_", " ")
        if variable.cf["units"] == "m":
            series[name] = values
        elif variable.cf["units"] == "dbar":
            series[f"{name}'s change"] = (values - values[0]) * METRES_PER_DBAR
    return series


def draw_series(axes: Any, product: DiagnosticsProduct, series: Mapping[str, Array]) -> None:
    """Draw some series in mm. With several regions, each has a colour, and each series a dash."""
    time_dim, *other_dims = product.mean_sizes
    times = _set_time_axis(axes, product, time_dim)
    legend_names = [_legend_names(product, dim) for dim in other_dims]
    part_count = prod(map(len, legend_names))
    drawn_count = min(part_count, _COLOUR_COUNT, max(1, _MAX_CURVES // len(series)))
    marker = "." if len(times) < _DENSE_RECORDS else ""
    for (name, heights), line_style in zip(series.items(), cycle(_LINE_STYLES)):
        for number, index in enumerate(list(np.ndindex(heights.shape[1:]))[:drawn_count]):
            which = (names[k] for names, k in zip(legend_names, index, strict=True))
            label = _plain_text(", ".join([name, *which]))
            style = {"color": f"C{number}", "linestyle": line_style} if part_count > 1 else {}
            axes.plot(times, MM_PER_METRE * heights[:, *index], marker=marker, label=label, **style)
    beside = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "fontsize": "small"}
    axes.legend(
        title=f"the first {drawn_count} of {part_count}" if drawn_count < part_count else None,
        **(beside if len(axes.lines) > _MAX_LEGEND_ROWS else {}),
    )
    axes.grid(color="0.9")
    axes.set(ylabel="mm")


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
    """Return what the legend calls each region, or each member of an ensemble."""
    coordinate = product.coordinates.get(dim)
    if coordinate and "flag_meanings" in coordinate.attrs:
        return str(coordinate.attrs["flag_meanings"]).split()
    labels = coordinate.values if coordinate else range(product.sizes[dim])
    return [f"{dim} {label}".removesuffix(".0") for label in labels]
