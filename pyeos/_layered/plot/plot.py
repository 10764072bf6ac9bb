"""Lays out the picture: a map of steric height with any currents, a section, and any area means."""

from collections.abc import Mapping
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np

from ..._core import Array
from ..integrals.integrals import ReferencePressure
from ..plan.product import DiagnosticsProduct
from .budget import draw_budget
from .colours import Scale, add_key
from .maps import Chart
from .section import draw_section
from .series import draw_series, drawable_series, title_of_means
from .snapshot import Snapshot, record_name, take_snapshot

_DEEP_REFERENCE = 2000.0  # Steric height from this level shows the circulation [dbar]
_TITLE_WIDTH = 64  # The map's title is wrapped at this many characters.
_FIGURE_WIDTH, _HEIGHT_WITHOUT_MEANS, _HEIGHT_WITH_MEANS = 13, 4.6, 7.8  # [inches]


class _Steric(NamedTuple):
    """The steric height to draw."""

    values: Array  # At the interfaces or samples [m]
    meaning: str  # It completes the map's title, and says what the values are relative to.
    needs: str = ""  # What a column must reach to have a value, if that is not simply its floor


@np.errstate(all="ignore")  # Land is NaN
def draw(figure: Any, product: DiagnosticsProduct, means: Mapping[str, Array]) -> None:
    """Draw steric height in one record, whichever variables were written, and the means in all."""
    if product.job.budget:
        draw_budget(figure, product, means)
        return
    job, snapshot = product.job, take_snapshot(product)
    series = drawable_series(product, means)
    # Each row has its own margins, so that a legend beside the means does not narrow the section.
    rows = figure.subfigures(2) if series else [figure]
    of_map, of_section = rows[0].subplots(1, 2, width_ratios=[1.4, 1])
    figure.set_size_inches(_FIGURE_WIDTH, _HEIGHT_WITH_MEANS if series else _HEIGHT_WITHOUT_MEANS)
    if series:
        of_means = rows[1].subplots()
        draw_series(of_means, product, series)
        of_means.set(title=f"{title_of_means(product)}, against {job.reference_text}")

    steric = _steric_to_draw(product, snapshot)
    at_surface = snapshot.at_surface(steric.values)
    chart, scale = Chart.of(product.run, snapshot, at_surface), Scale.of(at_surface, job.is_change)
    scale.add_bar(chart.draw(of_map, at_surface, scale), of_map)
    title = ", ".join(filter(None, ["Surface steric height", steric.meaning, record_name(product)]))
    of_map.set(title=fill(title, _TITLE_WIDTH))
    if job.currents:
        kind = ", absolute" if job.currents.is_absolute else ""
        chart.draw_currents(of_map, f"at {job.pressure_levels[0]:g} dbar{kind}")
    if (snapshot.is_sea & np.isnan(at_surface)).any():
        why = f"does not reach {steric.needs}, or has a gap" if steric.needs else "has a gap"
        add_key(figure, f"sea that {why}")

    section = chart.mark_section(of_map, at_surface)
    deepest = job.depth_ranges[0][1] if job.depth_ranges else np.inf  # All is 0 below a range.
    draw_section(of_section, section, steric.values, snapshot.z, job.is_change, deepest)
    of_section.set(title="Steric height along the section")


def _steric_to_draw(product: DiagnosticsProduct, snapshot: Snapshot) -> _Steric:
    job, steric = product.job, snapshot.steric_height
    if job.depth_ranges:
        top, bottom = job.depth_ranges[0]
        meaning = f"of {top:g} to {bottom:g} m, relative to {job.reference_text}"
        return _Steric(steric, meaning, needs="that range")
    if job.is_change:
        needs = "" if job.p_ref == "bottom" else f"{job.p_ref:g} dbar"
        return _Steric(steric, f"relative to {job.reference_text}", needs)
    steric, level = _from_useful_level(steric, snapshot.p, job.p_ref)
    needs = "" if level == "bottom" else f"{level:g} dbar"
    return _Steric(steric, f"relative to {needs or 'the bottom'}", needs)


def _from_useful_level(
    steric: Array, p: Array, p_ref: ReferencePressure
) -> tuple[Array, ReferencePressure]:
    """Return steric height from a level that shows the circulation, and that level.

    From the floor, a map would mostly show the bathymetry, and from the surface it would be blank.
    Either is replaced by a deep level if most columns reach that, and otherwise by the floor.
    """
    if p_ref not in ("bottom", 0):
        return steric, p_ref
    floor_pressure = np.fmax.reduce(p)
    is_mostly_deep = (
        2 * (floor_pressure >= _DEEP_REFERENCE).sum() > np.isfinite(floor_pressure).sum()
    )
    if not is_mostly_deep and p_ref == "bottom":
        return steric, "bottom"
    level = np.full_like(floor_pressure, _DEEP_REFERENCE) if is_mostly_deep else floor_pressure
    holds_level = (p[:-1] < level) & (level <= p[1:])
    interpolated = steric[:-1] + np.diff(steric, axis=0) * (level - p[:-1]) / np.diff(p, axis=0)
    at_level = np.fmax.reduce(np.where(holds_level, interpolated, np.nan))
    return steric - at_level, _DEEP_REFERENCE if is_mostly_deep else "bottom"
