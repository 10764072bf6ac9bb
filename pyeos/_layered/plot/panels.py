"""Draws each panel of the picture: the map, the section, and the curves of the area means.

The map shows the columns as pixels, laid out by `raster.py`, or as dots if they are measured or
cover no area. `draw_map` also chooses the line of the section, so that the two panels agree.
"""

from collections.abc import Mapping
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array, printable
from ..._files.variables.periods import decimal_years
from ..._ocean.water.constants import METRES_PER_DBAR
from ..._ocean.water.raster import (
    Raster,
    by_index,
    by_position,
    covers_no_area,
    in_columns,
    pixel_edges,
    unbroken_longitudes,
)
from ..plan.product import DiagnosticsProduct
from ..plan.variables import OutputVariable
from .snapshot import Snapshot

_COLOUR_MAP = "RdYlBu_r"
_OUTLIER_PERCENT = 2  # This percentage of the values, at each end, may lie beyond a scale.


_ARROW_COUNT = 32  # The number of arrows along the longer side of the map
_KEY_ARROW_LENGTH = 1.5  # The length of the key's arrow, as a multiple of the arrows' spacing
# An arrow is cut to this many times the key's length, or a few would hide the rest.
_MAX_ARROW_IN_KEYS = 2
_TINY_SPEED = 1e-30  # This speed stands in for 0 as a divisor [m/s].

_MAX_CURVES = 12  # The panel of means draws no more curves, to keep it legible.
_DENSE_RECORDS = 50  # A curve of this many records or more is drawn without dots.
_MM_PER_METRE = 1000


class Section(NamedTuple):
    """A line across the map."""

    columns: Array  # The number of the column at each point, or NO_COLUMN
    places: Array  # Where each point lies on the horizontal axis
    label: str  # The label of the horizontal axis


def _colour_scale(values: Array) -> dict[str, Any]:
    """Return the keywords of a colour scale that a few outliers do not stretch."""
    finite = values[np.isfinite(values)]
    percentiles = [_OUTLIER_PERCENT, 100 - _OUTLIER_PERCENT]
    low, high = np.percentile(finite, percentiles) if len(finite) else (0, 1)
    return {"cmap": _COLOUR_MAP, **({"vmin": low, "vmax": high} if low < high else {})}


# ---- The map


def draw_map(axes: Any, product: DiagnosticsProduct, snapshot: Snapshot, values: Array) -> Section:
    """Draw a value for each column, with any currents. Return the section to show beside it."""
    lon, lat = snapshot.lon, snapshot.lat
    x_label, y_label = "longitude", "latitude"
    if lon is None or lat is None or not np.isfinite(lon + lat).any():
        no_dim = "", 1  # This name and size stand in for a dimension that the map lacks.
        (y_dim, rows), (x_dim, _) = [no_dim, no_dim, *snapshot.map_sizes.items()][-2:]
        raster = by_index(values.reshape(rows, -1), product.run.facets.may_be_folded)
        x_label = f"{printable(x_dim)} (index)"
        y_label = f"{printable(y_dim)} (index)" if y_dim else ""
    elif product.run.water.measured or covers_no_area(lon, lat):
        return _draw_dots(axes, lon, lat, values)
    else:
        raster = by_position(lon, lat, tuple(snapshot.map_sizes.values()))

    image = np.ma.masked_invalid(in_columns(values, raster.columns))
    x_edges, y_edges = pixel_edges(raster.x), pixel_edges(raster.y)
    mesh = axes.pcolormesh(x_edges, y_edges, image, rasterized=True, **_colour_scale(values))
    axes.figure.colorbar(mesh, label="m", extend="both")
    axes.set(xlabel=x_label, ylabel=y_label)
    if snapshot.velocity is not None:
        _draw_currents(axes, raster, snapshot.velocity, product.job.pressure_levels[0])

    if len(raster.y) == 1:
        return Section(raster.columns[0], raster.x, x_label)
    # The section runs up the map, along the middle one of the lines that cross the most water.
    wet_pixels = image.count(axis=0)
    wettest = np.flatnonzero(wet_pixels == wet_pixels.max())
    line = int(wettest[len(wettest) // 2])
    axes.axvline(raster.x[line], color="0.2", linewidth=1, linestyle="--")
    return Section(raster.columns[:, line], raster.y, y_label)


def _draw_dots(axes: Any, lon: Array, lat: Array, values: Array) -> Section:
    """Draw a dot for each column, and return a section through them all, in the files' order."""
    dots = axes.scatter(
        unbroken_longitudes(lon),
        lat,
        s=60,
        c=values,
        edgecolors="0.3",
        plotnonfinite=True,
        **_colour_scale(values),
    )
    axes.figure.colorbar(dots, label="m", extend="both")
    axes.set(xlabel="longitude", ylabel="latitude")
    columns = np.arange(len(values))
    return Section(columns, places=columns, label="column (index)")


def _draw_currents(axes: Any, raster: Raster, velocity: Array, pressure: float) -> None:
    """Draw arrows of the velocity at a pressure, and a key that shows their scale."""
    step = ceil(max(raster.columns.shape) / _ARROW_COUNT)
    spaced = slice(step // 2, None, step)
    x, y = np.meshgrid(raster.x[spaced], raster.y[spaced])
    # A column that is wider than the arrows' spacing gets one arrow, in its middle.
    columns, arrow_of_point, point_counts = np.unique(
        raster.columns[spaced, spaced], return_inverse=True, return_counts=True
    )
    x = np.bincount(arrow_of_point.ravel(), weights=x.ravel()) / point_counts
    y = np.bincount(arrow_of_point.ravel(), weights=y.ravel()) / point_counts
    u, v = np.ma.masked_invalid(in_columns(velocity, columns))
    speeds = np.hypot(u, v).compressed()
    if not speeds.any():
        return
    fast_speed = np.percentile(speeds[speeds > 0], 100 - _OUTLIER_PERCENT)
    key_speed = float(f"{fast_speed:.1g}")  # Rounded to one digit
    max_speed = _MAX_ARROW_IN_KEYS * key_speed
    shortening = np.minimum(1, max_speed / np.maximum(np.hypot(u, v), _TINY_SPEED))
    arrows = axes.quiver(
        x,
        y,
        u * shortening,
        v * shortening,
        scale=key_speed * _ARROW_COUNT / _KEY_ARROW_LENGTH,
        scale_units="width",
        width=0.003,
        pivot="middle",
    )
    label = f"{key_speed:g} m/s at {pressure:g} dbar"
    axes.quiverkey(arrows, X=0.75, Y=-0.12, U=key_speed, label=label, labelpos="E")


# ---- The section


def draw_section(axes: Any, section: Section, values: Array, z: Array) -> None:
    """Draw the values at the heights `z` in the columns of a section.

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

    mesh_z, mesh_values = heights.repeat(2, axis=1), in_cells.repeat(2, axis=1)[:, :-1]
    mesh_x = np.broadcast_to(pixel_edges(section.places).repeat(2)[1:-1], mesh_z.shape)
    image = np.ma.masked_invalid(mesh_values)
    mesh = axes.pcolormesh(mesh_x, mesh_z, image, rasterized=True, **_colour_scale(mesh_values))
    axes.figure.colorbar(mesh, label="m", extend="both")
    axes.set(ylabel="height [m]")


# ---- The area means


def drawable_means(product: DiagnosticsProduct) -> list[OutputVariable]:
    """Return the variables whose area means fit an axis of height: heights and pressures."""
    return [variable for variable in product.job.averaged if variable.cf["units"] in ("m", "dbar")]


def draw_means(axes: Any, product: DiagnosticsProduct, means: Mapping[str, Array]) -> None:
    """Draw heights in mm, and a change of pressure as the water that would cause it."""
    time_dim, *other_dims = product.mean_sizes
    times, time_label = _time_axis(product, time_dim)
    legend_names = [_legend_names(product, dim) for dim in other_dims]
    variables, marker = drawable_means(product), "." if len(times) < _DENSE_RECORDS else ""
    for variable in variables:
        heights, name = means[variable.mean_name], variable.name.replace("_", " ")
        if variable.cf["units"] == "dbar":
            heights, name = (heights - heights[0]) * METRES_PER_DBAR, f"{name}'s change"
        for index in list(np.ndindex(heights.shape[1:]))[: _MAX_CURVES // len(variables)]:
            which = (names[k] for names, k in zip(legend_names, index, strict=True))
            label = _plain_text(", ".join([name, *which]))
            axes.plot(times, _MM_PER_METRE * heights[:, *index], marker=marker, label=label)
    title = f"Area means, against {product.job.reference_text}"
    axes.set(title=title, xlabel=time_label, ylabel="mm")
    axes.legend()


def _plain_text(text: str) -> str:
    """Return text from a file without dollar signs, which matplotlib takes for mathematics."""
    return printable(text).replace("$", "")


def _time_axis(product: DiagnosticsProduct, dim: str) -> tuple[Array, str]:
    """Return the times and their label. A series of a year or more is drawn against the year."""
    years = decimal_years(product.run.axis(dim))
    if years is not None and np.ptp(years) >= 1:
        return years, "year"
    if time := product.coordinates.get(dim):
        return time.values, _plain_text(time.attrs.get("units", dim))
    return np.arange(product.sizes[dim]), _plain_text(dim)


def _legend_names(product: DiagnosticsProduct, dim: str) -> list[str]:
    """Return what the legend calls each region, or each member of an ensemble."""
    coordinate = product.coordinates.get(dim)
    if coordinate and "flag_meanings" in coordinate.attrs:
        return str(coordinate.attrs["flag_meanings"]).split()
    labels = coordinate.values if coordinate else range(product.sizes[dim])
    return [f"{dim} {label}".removesuffix(".0") for label in labels]
