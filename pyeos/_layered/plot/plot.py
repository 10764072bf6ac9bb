"""The picture of layered diagnostics: a map of steric height, a section, any currents and means."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import prod
from textwrap import fill
from typing import Any

import numpy as np
import xarray as xr

from ..._core import Array, printable
from ..._files.series.window import load
from ..._files.variables.periods import decimal_years
from ..._files.variables.stored import Stored
from ..._ocean.water.constants import METRES_PER_DBAR
from ..._ocean.water.position import without_fill
from ..plan.product import PRESSURE, DiagnosticsProduct
from ..plan.variables import VELOCITY, OutputVariable
from ..run.graph import as_dataset, lazy_blocking
from .raster import Raster, by_index, eastward, raster

_MOST_COLUMNS = 160_000  # A larger grid is thinned
_USUAL_REFERENCE = 2000.0  # [dbar]
_OUTLIERS = 2  # This percentage at each end does not stretch the colour scale
_ARROWS = 32  # Along the longer side of the map
_MOST_CURVES = 12
_TITLE_WIDTH = 64  # Characters
_COLOURS, _LAND = "RdYlBu_r", "0.85"


@dataclass(frozen=True)
class _Columns:
    """One time of a run. Arrays are (levels, columns), from the top down."""

    steric: Array
    p: Array
    z: Array
    lon: Array | None
    lat: Array | None
    shape: dict[str, int]  # Of the map
    currents: Array | None  # East and north, on the first pressure surface


@np.errstate(all="ignore")  # Land is NaN
def draw(figure: Any, product: DiagnosticsProduct, means: Mapping[str, Array]) -> None:
    """Draw one time, whichever variables were written, and the area means at all times.

    That is the first time, or of a change the last.
    """
    job, columns = product.job, _one_time(product)
    steric, title = columns.steric, f"relative to {product.job.reference}"
    if job.depth_range:
        title = "of {:g} to {:g} m, ".format(*job.depth_range) + title
    elif product.baseline_job is None:
        steric, level = _rereferenced(steric, columns.p, job.p_ref)
        title = f"relative to {level}"
    times = product.run.grid.times
    has_series = (
        bool(means and _drawn_means(product)) and len(times) == 1 and product.sizes[times[0]] > 1
    )
    if any(product.run.grid.sizes[dim] > 1 for dim in times) and not product.run.water.measured:
        title += f", in the {'last' if product.baseline_job else 'first'} record"
    panels = figure.subplot_mosaic("ab;cc" if has_series else "ab", width_ratios=[1.4, 1])
    figure.set_size_inches(13, 7.6 if has_series else 4.4)
    if has_series:
        _draw_means(panels["c"], product, means)
    surface = np.take_along_axis(steric, np.isfinite(columns.p).argmax(0)[None], 0)[0]
    panels["a"].set(title=fill(f"Surface steric height, {title}", _TITLE_WIDTH), facecolor=_LAND)
    path, along, label = _draw_map(panels["a"], product, columns, surface)
    steric, z = (np.where(path < 0, np.nan, x[:, path]) for x in (steric, columns.z))
    _draw_section(panels["b"], steric, z, along)
    panels["b"].set(title="Steric height along the section", xlabel=label, facecolor=_LAND)


def _one_time(product: DiagnosticsProduct) -> _Columns:
    grid, position, job = product.run.grid, product.run.position, product.job
    at_points = job.ocean.vertical.is_at_points
    names = (
        "steric_height",
        *(("p", "z") if at_points else ("interface_pressure", "interface_height")),
    )
    placed = [d for x in (position.latitude, position.longitude) if x for d in x.sizes]
    flat = [dim for dim in grid.across if dim in placed or (not placed and dim in grid.map_dims)]
    flat = flat if product.run.water.measured else [dim for dim in flat if dim not in grid.times]
    step = np.ceil(
        (prod(grid.sizes[dim] for dim in flat) / _MOST_COLUMNS) ** (1 / min(len(flat) or 1, 2))
    )
    last = -1 if product.baseline_job else 0
    at: dict[str, Any] = {dim: last if dim in grid.times else 0 for dim in grid.across}
    at |= {dim: slice(None, None, int(step) if k < 2 else 1) for k, dim in enumerate(flat[::-1])}

    def computed(**changes: Any) -> xr.Dataset:
        own = replace(job, surface=False, averaging=None, checks=(), **changes)
        with warnings.catch_warnings(
            action="ignore", category=UserWarning
        ):  # The summary gave them
            single = replace(product, job=own)
            return as_dataset(single, lazy_blocking(single)).isel(at).load()

    def as_columns(values: xr.DataArray) -> Array:
        shape = {dim: data.sizes[dim] for dim in flat}
        spread = values.expand_dims(
            {d: n for d, n in shape.items() if d not in values.dims}
        ).transpose(..., *flat)
        return spread.values.reshape(-1, prod(shape.values()))

    data, currents = computed(names=names, levels=(), currents=None), None
    if job.currents:
        flow = computed(names=VELOCITY, levels=job.levels[:1]).isel({PRESSURE: 0})
        currents = np.concatenate([as_columns(flow[name]) for name in VELOCITY])
    steric, p, z = (grid.top_first(as_columns(data[name])) for name in names)

    def degrees(stored: Stored | None) -> Array | None:
        """Return a position for each column. A glider has one for each sample."""
        if stored is None:
            return None
        values = xr.DataArray(without_fill(load(stored)), dims=list(stored.sizes))
        values = values.isel(at, missing_dims="ignore")
        return np.asarray(np.fmax.reduce(as_columns(values)))

    lon, lat = degrees(position.longitude), degrees(position.latitude)
    return _Columns(steric, p, z, lon, lat, {dim: data.sizes[dim] for dim in flat}, currents)


def _scale(values: Array) -> dict[str, Any]:
    """Return a colour scale that a few outliers do not stretch."""
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [_OUTLIERS, 100 - _OUTLIERS]) if len(known) else (0, 1)
    return {"cmap": _COLOURS, **({"vmin": low, "vmax": high} if low < high else {})}


def _draw_map(
    axes: Any, product: DiagnosticsProduct, columns: _Columns, surface: Array
) -> tuple[Array, Array, str]:
    """Draw the map. Return the columns of a section, their places along it, and its label."""
    lon, lat, shape = columns.lon, columns.lat, columns.shape
    labels = "longitude", "latitude"
    if lon is None or lat is None or not np.isfinite(lon + lat).any():
        *_, (y, rows), (x, _) = ("", 1), ("", 1), *shape.items()
        picture = by_index(surface.reshape(rows, -1), product.run.facets.may_be_folded)
        labels = f"{printable(x)} (index)", f"{printable(y)} (index)" * bool(y)
    elif product.run.water.measured or _is_a_line(lon, lat):
        dots = axes.scatter(
            eastward(lon), lat, 60, surface, edgecolors="0.3", plotnonfinite=True, **_scale(surface)
        )
        axes.figure.colorbar(dots, label="m", extend="both")
        axes.set(xlabel=labels[0], ylabel=labels[1])
        path = np.arange(len(surface))
        return path, path, "column (index)"
    else:
        picture = raster(lon, lat, tuple(shape.values()))
    image = np.ma.masked_invalid(np.where(picture.nearest < 0, np.nan, surface[picture.nearest]))
    mesh = axes.pcolormesh(
        _edges(picture.lon), _edges(picture.lat), image, rasterized=True, **_scale(surface)
    )
    axes.figure.colorbar(mesh, label="m", extend="both")
    axes.set(xlabel=labels[0], ylabel=labels[1])
    if columns.currents is not None:
        _draw_currents(axes, picture, columns.currents, product.job.levels[0])
    if len(picture.lat) == 1:
        return picture.nearest[0], picture.lon, labels[0]
    water = image.count(0)
    fullest = np.flatnonzero(water == water.max())
    i = int(fullest[len(fullest) // 2])
    axes.axvline(picture.lon[i], color="0.2", lw=1, ls="--")
    return picture.nearest[:, i], picture.lat, labels[1]


def _is_a_line(lon: Array, lat: Array) -> bool:
    known = np.isfinite(lon + lat)
    return min(len(np.unique(x[known].round(5))) for x in (lon, lat)) < 2 or known.sum() < 4


def _edges(centres: Array) -> Array:
    """Return those of evenly spaced pixels."""
    step = centres[1] - centres[0] if len(centres) > 1 else 1
    return np.asarray(centres[0] + step * (np.arange(len(centres) + 1) - 0.5))


def _draw_currents(axes: Any, picture: Raster, currents: Array, level: float) -> None:
    step = -(-max(picture.nearest.shape) // _ARROWS)
    some = slice(step // 2, None, step)
    nearest = picture.nearest[some, some]
    x, y = np.meshgrid(picture.lon[some], picture.lat[some])
    # A column that is wider than the arrows' spacing gets one, in its middle.
    nearest, which, count = np.unique(nearest, return_inverse=True, return_counts=True)
    x, y = (np.bincount(which.ravel(), side.ravel()) / count for side in (x, y))
    u, v = np.ma.masked_invalid(np.where(nearest < 0, np.nan, currents[:, nearest]))
    speeds = np.hypot(u, v).compressed()
    if not speeds.any():
        return
    usual = float(f"{np.percentile(speeds[speeds > 0], 100 - _OUTLIERS):.1g}")
    # A few fast arrows would hide the rest, so none is drawn over twice as long as the key's.
    shortened = np.minimum(1, 2 * usual / np.maximum(np.hypot(u, v), 1e-30))
    arrows = axes.quiver(
        x, y, u * shortened, v * shortened,
        scale=usual * _ARROWS / 1.5, scale_units="width", width=0.003, pivot="middle",
    )  # fmt: skip
    axes.quiverkey(arrows, 0.75, -0.12, usual, f"{usual:g} m/s at {level:g} dbar", labelpos="E")


def _draw_section(axes: Any, steric: Array, z: Array, along: Array) -> None:
    """Draw each column as it is, with its own interfaces; the strips between them are empty."""
    if len(z) < 2:
        return
    heights = np.nan_to_num(np.fmin.accumulate(z)).repeat(2, 1)
    upper = np.take_along_axis(
        steric, np.maximum.accumulate(np.isfinite(z) * np.arange(len(z))[:, None]), 0
    )
    middles = ((upper[:-1] + np.where(np.isnan(z), upper, steric)[1:]) / 2).repeat(2, 1)[:, :-1]
    middles = np.where(np.isnan(z[1:]).repeat(2, 1)[:, :-1], np.nan, middles)
    across = np.broadcast_to(_edges(along).repeat(2)[1:-1], heights.shape)
    mesh = axes.pcolormesh(
        across, heights, np.ma.masked_invalid(middles), rasterized=True, **_scale(middles)
    )
    axes.figure.colorbar(mesh, label="m", extend="both")
    axes.set(ylabel="height [m]")


def _drawn_means(product: DiagnosticsProduct) -> list[OutputVariable]:
    """Return the variables whose area means fit an axis of height: heights and pressures."""
    return [variable for variable in product.job.averaged if variable.cf["units"] in ("m", "dbar")]


def _draw_means(axes: Any, product: DiagnosticsProduct, means: Mapping[str, Array]) -> None:
    """Draw heights in mm, and the change of bottom pressure as the water that would cause it."""
    dim, *others = product.mean_sizes
    time = product.coordinates.get(dim)
    x = time.values if time else np.arange(product.sizes[dim])
    units = printable(time.attrs.get("units", dim) if time else dim).replace("$", "")
    dates = decimal_years(product.run.axis(dim))
    if dates is not None and np.ptp(dates) >= 1:
        x, units = dates, "year"
    ticks = {d: _ticks(product, d) for d in others}
    variables = _drawn_means(product)
    for variable in variables:
        values, label = means[variable.mean_name], variable.name.replace("_", " ")
        if variable.cf["units"] == "dbar":
            values, label = (values - values[0]) * METRES_PER_DBAR, f"{label}'s change"
        for at in list(np.ndindex(values.shape[1:]))[: _MOST_CURVES // len(variables)]:
            parts = (ticks[d][k] for d, k in zip(others, at, strict=True))
            text = printable(", ".join([label, *parts])).replace("$", "")
            axes.plot(x, 1000 * values[:, *at], marker="." if len(x) < 50 else "", label=text)
    axes.set(title=f"Area means, against {product.job.reference}", xlabel=units, ylabel="mm")
    axes.legend()


def _ticks(product: DiagnosticsProduct, dim: str) -> list[str]:
    """Return what a legend calls each region or member."""
    own = product.coordinates.get(dim)
    if own and "flag_meanings" in own.attrs:
        return str(own.attrs["flag_meanings"]).split()
    return [
        f"{dim} {x}".removesuffix(".0") for x in (own.values if own else range(product.sizes[dim]))
    ]


def _rereferenced(steric: Array, p: Array, p_ref: Any) -> tuple[Array, str]:
    """Return steric height from a level that shows the circulation: not the floor, not the top."""
    if p_ref not in ("bottom", 0):
        return steric, f"{p_ref:g} dbar"
    floor = np.fmax.reduce(p)
    deep = 2 * (floor >= _USUAL_REFERENCE).sum() > np.isfinite(floor).sum()
    level = np.full_like(floor, _USUAL_REFERENCE) if deep else floor
    if not deep and p_ref == "bottom":
        return steric, "the bottom"
    inside = (p[:-1] < level) & (level <= p[1:])
    between = steric[:-1] + np.diff(steric, axis=0) * (level - p[:-1]) / np.diff(p, axis=0)
    zero = np.fmax.reduce(np.where(inside, between, np.nan))
    return steric - zero, f"{_USUAL_REFERENCE:g} dbar" if deep else "the bottom"
