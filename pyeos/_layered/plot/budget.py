"""Lays out the picture of the budget of sea level: four maps, and their area means."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._core import Array
from ..plan.product import DiagnosticsProduct
from .colours import MM_PER_METRE, Scale, add_key
from .maps import Chart
from .series import draw_series, drawable_series, title_of_means
from .snapshot import record_name, take_snapshot

_FIGURE_SIZE = 13, 7.8  # [inches]
# These three maps share one scale, so that the eye can add the second and the third.
_TITLES = {
    "surface_height_change": "(a) Change of the surface's height",
    "steric_height": "(b) Steric part",
    "manometric_height": "(c) Manometric part",
}
# Tides or sea ice may dwarf the steric part. Below this share of the scale, it gets its own.
_LEAST_SHARE_OF_SCALE = 0.2
_RESIDUAL = "budget_residual"


def draw_budget(figure: Any, product: DiagnosticsProduct, means: Mapping[str, Array]) -> None:
    """Draw each term of the budget in one record, and the means in all."""
    job, snapshot = product.job, take_snapshot(product)
    assert job.budget
    maps, series = snapshot.budget, drawable_series(product, means)
    figure.set_size_inches(*_FIGURE_SIZE)
    title = [f"Budget of sea level, against {job.reference_text}", record_name(product)]
    figure.suptitle(", ".join(filter(None, title)))
    upper, lower = figure.subfigures(2)

    chart = Chart.of(product.run, snapshot, maps["surface_height_change"])
    # Each term has its own outliers, so the shared scale is the widest that any of them needs.
    scales = {name: Scale.of(maps[name], is_change=True) for name in _TITLES}
    widest = max(scales.values(), key=lambda scale: scale.high)
    is_shared = scales["steric_height"].high > _LEAST_SHARE_OF_SCALE * widest.high
    panels = upper.subplots(1, len(_TITLES), sharex=True, sharey=True)
    for axes, (name, text) in zip(panels, _TITLES.items(), strict=True):
        scale = scales[name] if name == "steric_height" and not is_shared else widest
        coloured = chart.draw(axes, maps[name], scale)
        axes.set_title(text, loc="left")
        axes.label_outer()
        if not is_shared:
            scale.add_bar(coloured, axes)
    if is_shared:
        widest.add_bar(coloured, panels)

    of_residual, of_means = lower.subplots(1, 2, width_ratios=[1, 1.75])
    scale = Scale.of(maps[_RESIDUAL], is_change=True)
    scale.add_bar(chart.draw(of_residual, maps[_RESIDUAL], scale), of_residual)
    of_residual.set_title(_residual_title(maps[_RESIDUAL], job.budget.is_test), loc="left")
    if series:
        draw_series(of_means, product, series)
        of_means.set_title(f"(e) {title_of_means(product)}", loc="left")
    else:
        of_means.set_axis_off()
    if (snapshot.is_sea & np.isnan(maps[_RESIDUAL])).any():
        add_key(figure, "sea that has a gap")


def _residual_title(residual: Array, is_test: bool) -> str:
    """Return the title of the residual's map, with the root mean square of its columns."""
    known = residual[np.isfinite(residual)]
    rms = f": {MM_PER_METRE * np.sqrt(np.mean(known**2)):.2g} mm rms" if len(known) else ""
    caveat = "" if is_test else "\nIt is small by construction"
    return f"(d) Residual, a \N{MINUS SIGN} b \N{MINUS SIGN} c{rms}{caveat}"
