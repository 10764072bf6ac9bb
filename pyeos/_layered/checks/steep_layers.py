"""Warns where uniform layers are steep enough to give a false flow on pressure surfaces.

The problem
-----------
A surface that cuts a layer of stratified water has an error if the layer is taken as uniform. That
matters only where it differs between columns, so not in level layers. In isopycnal layers it is no
error, because their water is uniform. One column cannot show how a layer lies, and the files often
do not say: thicknesses may be of z*, of terrain-following or of isopycnal layers.

The method
----------
Each of a few sample blocks is judged, so that the warning does not depend on how the run is cut. A
layer is steep if the depth of its top varies between columns by a fair part of its thickness, and
its density varies too, as it does where the layer crosses the isopycnals. Its bottom has no say,
and nor has a column's first cell, because the floor and ice cut level layers too. The error in a
steep layer is what a linear reconstruction would add within it.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from ..._blocks.grid import Grid
from ..._blocks.planning import sample_blocks
from ..._core import Array
from ..._core.threads import serial
from ..._ocean.columns.picking import at_levels
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean, State
from ..._ocean.columns.terrain import TerrainFollowing

_LEAST_ERROR = 0.005  # A smaller error gives under 5 mm/s across 10 km at mid-latitudes [m2/s2].
# The depths of a level layer spread over less than this share of its thickness. Tides, and the
# stretching of z*, stay within it wherever a layer is thick enough to matter.
_LEAST_TILT = 0.1
# Density varies along an isopycnal layer by less than this share of what its tilt would give.
_LEAST_CROSSING = 0.25
_ISOPYCNAL_PRESSURES = 0.0, 1000.0, 2000.0  # Models refer their densities to these [dbar].
_THINNEST = 1.0  # A thinner layer may have vanished, and then lies on the floor or the ice [m].


def warning_of_steep_layers(
    ocean: Ocean, grid: Grid, pressures: Collection[float], results: str
) -> Iterator[str]:
    """Yield any warning about some results, whose integrals end on some pressures [dbar]."""
    vertical = ocean.vertical
    varies_on_map = not vertical.variable.sizes.keys().isdisjoint(grid.map_dims)
    if vertical.is_sampled or not (varies_on_map or isinstance(vertical, TerrainFollowing)):
        return
    ocean, p = replace(ocean, is_linear=True), np.array(list(pressures))[:, None]
    blocks = sample_blocks(replace(grid, margins=()), ocean)
    with serial(), np.errstate(all="ignore"):  # Land may hold anything, and NaN is handled.
        error = max(_largest_error(read_state(ocean, block), p) for block in blocks)
    if error > _LEAST_ERROR:
        yield (
            "The layers are neither level nor isopycnal, and each is taken as uniform. So where a "
            "pressure surface cuts them, dynamic height or geopotential is off by up to about "
            f"{error:.1g} m2/s2 in a sample of the columns. Across 10 km at mid-latitudes that is "
            f"a false flow of {error:.1g} m/s. It affects {results}. Pass --reconstruction linear."
        )


def _largest_error(state: State, p: Array) -> float:
    """Return the largest error on some pressures that differs between the columns [m2/s2]."""
    rise = state.linear_rise
    assert rise
    layer, from_floor = rise.layers_and_rise_at(p)
    sa, ct, top = (at_levels(x, layer) for x in (state.sa, state.ct, state.pressure))
    bottom = at_levels(state.pressure, layer + 1)
    linear = from_floor - at_levels(rise.at_interfaces, layer + 1)
    error = abs(linear - state.eos.enthalpy_diff(sa, ct, p, bottom))
    is_cut = (top < p) & (p < bottom) & ~np.isnan(error)
    tilt = np.zeros(len(state.sa))
    for k in np.unique(layer[is_cut]):
        tilt[k] = _tilt_across_isopycnals(state, k)
    # The error is a parabola in the layer, so a shift by a quarter of the layer changes all of it.
    return float((error * np.minimum(4 * tilt[layer], 1)).max(where=is_cut, initial=0))


def _tilt_across_isopycnals(state: State, k: int) -> float:
    """Return the spread of a layer's depth over its thickness, or 0 if it is level or isopycnal."""
    top, bottom = state.height[k : k + 2]
    counts = (top < state.span.at_top(state.height) - _THINNEST) & (top - bottom > _THINNEST)
    counts &= ~state.incomplete
    if not counts.any():
        return 0.0
    top, thickness = top[counts], (top - bottom)[counts].mean()
    tilt = float(np.ptp(top) / thickness)
    if tilt < _LEAST_TILT:
        return 0.0
    # The step in density from the layer above says how much the tilt would change density.
    sa, ct = state.sa[k - 1 : k + 1, counts], state.ct[k - 1 : k + 1, counts]
    for reference_pressure in _ISOPYCNAL_PRESSURES:
        above, density = state.eos.rho(sa, ct, reference_pressure)
        by_tilt = abs(density - above).mean() * min(top.std() / thickness, 1)
        if density.std() <= _LEAST_CROSSING * by_tilt:
            return 0.0
    return tilt
