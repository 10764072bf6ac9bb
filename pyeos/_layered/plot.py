"""The picture of layered diagnostics: a map of steric height, a section, and any means."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import xarray as xr

from .._core import Array, printable
from .._ocean.constants import METRES_PER_DBAR
from .._ocean.sampled import Points
from .diagnostics import Diagnostics
from .graph import as_dataset
from .product import Product

_SIDE = 400  # Points along each side of the map, at most
_USUAL_REFERENCE = 2000.0  # [dbar]


def draw(figure: Any, product: Product, means: Mapping[str, Array]) -> None:
    """Draw one time, whichever variables were written, and the area means at all times.

    That is the first time, or of a change the last.
    """
    run, job = product.run, product.job
    assert isinstance(job, Diagnostics)
    at_points = isinstance(job.ocean.vertical, Points)
    names = (
        "steric_height",
        *(("p", "z") if at_points else ("interface_pressure", "interface_height")),
    )
    flat = list(run.grid.map_dims)
    first = {dim: -1 if product.baseline_job else 0 for dim in run.grid.across if dim not in flat}
    thinned = {dim: slice(None, None, -(-run.grid.sizes[dim] // _SIDE)) for dim in flat}
    whole = as_dataset(
        replace(product, job=replace(job, names=names, surface=False, averaging=None, checks=()))
    )
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # The summary gave them
        data = whole[list(names)].isel(first | thinned).load()
    for name in ("y_", "x_")[len(flat) :]:
        data, flat = data.expand_dims(name), [name, *flat]
    if run.position.latitude and list(run.position.latitude.sizes) == flat[1:]:
        flat.reverse()
    data = data.transpose(..., *flat)
    order = run.grid.top_first(np.arange(len(data.steric_height)))
    steric, p, z = (data[name].values[order] for name in names)
    if product.baseline_job:
        reference = product.reference
    else:
        steric, reference = _rereferenced(steric, p, job.p_ref)
    (y, y_label), (x, x_label) = (_side(data, flat, k) for k in (0, 1))

    series = bool(means) and len(run.grid.times) == 1
    panels = figure.subplot_mosaic("ab;cc" if series else "ab", width_ratios=[1.4, 1])
    plan, section = panels["a"], panels["b"]
    figure.set_size_inches(13, 7.6 if series else 4.4)
    if series:
        _draw_means(panels["c"], product, means)
    surface = np.take_along_axis(steric, np.isfinite(p).argmax(0)[None], 0)[0]
    plan.set(title=f"Surface steric height, relative to {reference}", facecolor="0.85")
    plan.set(xlabel=x_label, ylabel=y_label)
    figure.colorbar(
        plan.pcolormesh(x, y, np.ma.masked_invalid(surface), cmap="RdYlBu_r"), label="m"
    )

    water = np.isfinite(steric).sum((0, 1))
    fullest = np.flatnonzero(water == water.max())
    i = int(fullest[len(fullest) // 2])
    plan.axvline(x[i], color="0.2", lw=1, ls="--")
    section.set(title=f"Steric height at {x_label} {x[i]:.6g}", facecolor="0.85")
    section.set(xlabel=y_label, ylabel="height [m]")
    edges = cell_edges(y)
    # Each column is drawn as it is, with its own interfaces; the strips between them are empty.
    heights = np.nan_to_num(np.fmin.accumulate(z[:, :, i])).repeat(2, 1)
    middles = ((steric[:-1, :, i] + steric[1:, :, i]) / 2).repeat(2, 1)[:, :-1]
    across = np.broadcast_to(edges.repeat(2)[1:-1], heights.shape)
    figure.colorbar(
        section.pcolormesh(across, heights, np.ma.masked_invalid(middles), cmap="RdYlBu_r"),
        label="m",
    )


def _draw_means(axes: Any, product: Product, means: Mapping[str, Array]) -> None:
    """Draw heights in mm, and the change of bottom pressure as the water that would cause it."""
    (dim,) = product.run.grid.times
    time = product.coordinates.get(dim)
    for name, values in means.items():
        label = name.removesuffix("_mean").replace("_", " ")
        if label == "bottom pressure":
            values, label = (values - values[0]) * METRES_PER_DBAR, "bottom pressure's change"
        x = time.values if time else np.arange(len(values))
        axes.plot(x, 1000 * values, marker="." if len(values) < 50 else "", label=label)
    units = printable(time.attrs.get("units", dim) if time else dim).replace("$", "")
    axes.set(title=f"Area means, against {product.reference}", xlabel=units, ylabel="mm")
    axes.legend()


def _rereferenced(steric: Array, p: Array, p_ref: Any) -> tuple[Array, str]:
    """Return steric height from a level that shows the circulation: not the floor, not the top."""
    if p_ref not in ("bottom", 0):
        return steric, f"{p_ref:g} dbar"
    floor = np.fmax.reduce(p)
    deep = 2 * (floor >= _USUAL_REFERENCE).sum() > np.isfinite(floor).sum()
    level = np.full_like(floor, _USUAL_REFERENCE) if deep else floor
    inside = (p[:-1] < level) & (level <= p[1:])
    with np.errstate(all="ignore"):
        between = steric[:-1] + np.diff(steric, axis=0) * (level - p[:-1]) / np.diff(p, axis=0)
    zero = np.fmax.reduce(np.where(inside, between, np.nan))
    return steric - zero, f"{_USUAL_REFERENCE:g} dbar" if deep else "the bottom"


def _side(data: xr.Dataset, flat: list[str], k: int) -> tuple[Array, str]:
    """Return the positions along a side of the map: degrees if the grid is regular in them."""
    for name in (("latitude", "longitude")[k], flat[k]):
        if name in data.coords and flat[k] in data[name].dims:
            rows = data[name].transpose(..., flat[k]).values.reshape(-1, data.sizes[flat[k]])
            if np.allclose(rows, rows[0]) and (np.diff(rows[0]) > 0).all():
                return rows[0].astype(float), printable(name)
    return np.arange(data.sizes[flat[k]], dtype=float), f"{printable(flat[k])} (index)"


def cell_edges(centres: Array) -> Array:
    padded = np.pad(centres, 1, "reflect", reflect_type="odd")
    return np.asarray((padded[:-1] + padded[1:]) / 2)
