"""Lays out the picture: a map of steric height with any currents, a section, and any area means."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any

import numpy as np

from ..._core import Array
from ..integrals.integrals import ReferencePressure
from ..plan.product import DiagnosticsProduct
from .panels import draw_map, draw_means, draw_section, drawable_means
from .snapshot import Snapshot, take_snapshot

_DEEP_REFERENCE = 2000.0  # Steric height from this level shows the circulation [dbar]
_TITLE_WIDTH = 64  # The map's title is wrapped at this many characters.
_LAND_COLOUR = "0.85"  # Light grey
_FIGURE_WIDTH, _HEIGHT_WITHOUT_MEANS, _HEIGHT_WITH_MEANS = 13, 4.4, 7.6  # [inches]


@np.errstate(all="ignore")  # Land is NaN
def draw(figure: Any, product: DiagnosticsProduct, means: Mapping[str, Array]) -> None:
    """Draw steric height in one record, whichever variables were written, and the means in all."""
    snapshot = take_snapshot(product)
    steric, title = _steric_and_title(product, snapshot)
    times = product.run.grid.times
    has_means = (
        bool(means and drawable_means(product)) and len(times) == 1 and product.sizes[times[0]] > 1
    )
    rows = [["map", "section"], ["means", "means"]] if has_means else [["map", "section"]]
    panels = figure.subplot_mosaic(rows, width_ratios=[1.4, 1])
    height = _HEIGHT_WITH_MEANS if has_means else _HEIGHT_WITHOUT_MEANS
    figure.set_size_inches(_FIGURE_WIDTH, height)
    if has_means:
        draw_means(panels["means"], product, means)

    first_wet = np.isfinite(snapshot.p).argmax(axis=0)
    at_surface = np.take_along_axis(steric, first_wet[None], axis=0)[0]
    panels["map"].set(title=fill(title, _TITLE_WIDTH), facecolor=_LAND_COLOUR)
    section = draw_map(panels["map"], product, snapshot, at_surface)

    draw_section(panels["section"], section, steric, snapshot.z)
    panels["section"].set(
        title="Steric height along the section", xlabel=section.label, facecolor=_LAND_COLOUR
    )


def _steric_and_title(product: DiagnosticsProduct, snapshot: Snapshot) -> tuple[Array, str]:
    """Return the steric height to draw, and the map's title, which says what it is relative to."""
    job, steric = product.job, snapshot.steric_height
    if job.depth_range:
        top, bottom = job.depth_range
        meaning = f"of {top:g} to {bottom:g} m, relative to {job.reference_text}"
    elif product.baseline_job:
        meaning = f"relative to {job.reference_text}"
    else:
        steric, level_name = _from_useful_level(steric, snapshot.p, job.p_ref)
        meaning = f"relative to {level_name}"
    if any(size > 1 for size in product.time_shape) and not product.run.water.measured:
        meaning += f", in the {'last' if product.baseline_job else 'first'} record"
    return steric, f"Surface steric height, {meaning}"


def _from_useful_level(steric: Array, p: Array, p_ref: ReferencePressure) -> tuple[Array, str]:
    """Return steric height from a level that shows the circulation, and the name of that level.

    From the floor, a map would mostly show the bathymetry, and from the surface it would be blank.
    Either is replaced by a deep level if most columns reach that, and otherwise by the floor.
    """
    if p_ref not in ("bottom", 0):
        return steric, f"{p_ref:g} dbar"
    floor_pressure = np.fmax.reduce(p)
    is_mostly_deep = (
        2 * (floor_pressure >= _DEEP_REFERENCE).sum() > np.isfinite(floor_pressure).sum()
    )
    if not is_mostly_deep and p_ref == "bottom":
        return steric, "the bottom"
    level = np.full_like(floor_pressure, _DEEP_REFERENCE) if is_mostly_deep else floor_pressure
    holds_level = (p[:-1] < level) & (level <= p[1:])
    interpolated = steric[:-1] + np.diff(steric, axis=0) * (level - p[:-1]) / np.diff(p, axis=0)
    at_level = np.fmax.reduce(np.where(holds_level, interpolated, np.nan))
    return steric - at_level, f"{_DEEP_REFERENCE:g} dbar" if is_mostly_deep else "the bottom"
