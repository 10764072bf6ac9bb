"""Makes a `State` of a block: places the layers, converts the water, and finds the gaps."""

from functools import partial

import gsw
import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError, kernels
from ..._files.variables.stored import Stored
from ..water.flags import flagged
from ..water.kinds import convert_salinity, convert_temperature
from .ends import ColumnEnds
from .gravity import Gravity
from .layers import Heights, Layers, Masses, Pressures
from .sampled import SampledLayers
from .state import HeightState, MassState, Ocean, PressureState, SampleState, State

_OVERTURNED = 0.3  # No sea is this much denser at its top than at its floor [kg/m3]
_MOSTLY = 0.75  # The share of overturned columns that shows the levels to be reversed
_FEWEST_COLUMNS = 8  # From which that share is judged, unless the grid has fewer
_VANISHED = 2e-3  # Models keep an empty layer as thick as 1 mm, and may write no water in it [m]

_STATES: dict[type, type[State]] = {
    Heights: HeightState,
    Masses: MassState,
    Pressures: PressureState,
    SampledLayers: SampleState,
}


def read_state(ocean: Ocean, block: Block) -> State:
    """Return the state of a block's columns, or refuse columns that no ocean has."""
    water, vertical, position, extent = ocean.water, ocean.vertical, ocean.position, ocean.extent
    salinity, temperature, has_water = water.read(block, refuse_zeros=True)
    usable = _usable_cells(ocean, block, salinity, temperature, has_water)
    ends = ColumnEnds(block, water, extent, ocean.surface, ocean.load, has_water, usable)
    layers = vertical.place(block, ends)
    if isinstance(layers, SampledLayers):
        salinity, temperature = layers.samples.sort(salinity), layers.samples.sort(temperature)
        usable = layers.samples.used
    wet, lat = layers.span.wet, position.lat(block, has_water)
    usable = usable & wet
    gravity = Gravity(ocean.eos, ocean.gravity.value if ocean.gravity else None, _first_known(lat))

    geometry = position.latitude, position.longitude, extent.floor, extent.ice_base
    same_depths = vertical.is_fixed(block) and block.is_fixed(*geometry)
    same_depths &= ends.top_is_marked or not ends.span.first.any()
    is_static = same_depths and not ocean.has_surface
    check = partial(_check_layers, layers, vertical.source)
    all_placed = block.cached("checked", wet, check, 0, is_static)

    slope = None
    if water.salinity_kind != "absolute":
        atlas = partial(_atlas_line, water.salinity_kind, layers, position.lon(block), lat, usable)
        slope, intercept = block.cached("atlas", usable, atlas, 8, same_depths)
        if intercept is not None:
            salinity, slope = slope * salinity + intercept, None
    is_potential = water.temperature_kind == "potential"
    sa, ct, known, fresh = _sa_and_ct(usable, salinity, temperature, slope, is_potential)
    if water.temperature_kind == "in_situ":
        ct = _from_in_situ(layers, gravity.lat, sa, ct)
        known = int(np.count_nonzero(~np.isnan(ct)))
    _check_stratification(ocean, layers, sa, ct, block.plan.grid.columns)

    absent = gaps = None
    if not all_placed or known < np.count_nonzero(wet):
        sa, ct, absent, gaps = _with_gaps(layers, sa, ct, water.measured)
    return _STATES[type(layers)](ocean, ends, layers, gravity, sa, ct, absent, gaps, fresh > 0)


def _usable_cells(ocean: Ocean, block: Block, s: Array, t: Array, has_water: Array) -> Array:
    water = ocean.water
    usable = has_water & ~flagged(block, water.flags) if water.flags else has_water
    if ocean.extent.zeros_are_lost and (zero := (s == 0) & has_water).any():
        usable = usable & ~(zero & (block.stored(water.temperature) == 0))
    return usable & ~np.isnan(s + t) if ocean.vertical.is_sampled else usable


def _first_known(lat: Array | None) -> Array:
    """Return one latitude for each column. A glider has one for each sample."""
    if lat is None:
        return np.full(1, np.nan)
    return np.take_along_axis(lat, np.isnan(lat).argmin(0)[None], 0)[0]


def _check_layers(layers: Layers, source: Stored) -> bool:
    """Refuse layers that cannot be, and return whether every interface is known."""
    layers.check(source)
    expected = np.count_nonzero(layers.span.wet) + np.count_nonzero(layers.span.is_sea)
    return bool(layers.interfaces.size - np.count_nonzero(np.isnan(layers.interfaces)) == expected)


def _atlas_line(
    kind: str, layers: Layers, lon: Array | None, lat: Array | None, wet: Array
) -> tuple[Array, Array | None]:
    """Return b and a of SA = b S + a, which spares later records the slow atlas.

    b is NaN on land. a is None outside the Baltic, where it is 0.
    """
    p = np.nan_to_num(layers.depth)
    by_column = lon is not None and lat is not None and len(lon) == len(lat) == 1
    point = np.zeros(1) if by_column else p, lon, lat
    intercept = convert_salinity(np.zeros((1, 1)), kind, "absolute", point)
    slope = (
        convert_salinity(np.where(wet, 1.0, np.nan), kind, "absolute", (p, lon, lat)) - intercept
    )
    return slope, intercept if intercept.any() else None


def _sa_and_ct(
    usable: Array, s: Array, t: Array, slope: Array | None, is_potential: bool
) -> tuple[Array, Array, int, int]:
    """Return both with NaN on land, how many cells have both, and how many have an SA of 0."""
    sa, ct = np.empty(usable.shape), np.empty(usable.shape)
    given = usable.view(np.int8), s, t, np.empty(0) if slope is None else slope
    results = sa.ravel(), ct.ravel()
    known, fresh = kernels.fortran.sa_and_ct(*map(np.ravel, given), is_potential, *results)
    return sa, ct, known, fresh


def _from_in_situ(layers: Layers, lat: Array, sa: Array, t: Array) -> Array:
    p = layers.depth
    if not isinstance(layers, Pressures):
        p = gsw.p_from_z(np.minimum(-p, 0), lat)
    return convert_temperature(t, "in_situ", "conservative", sa, p)


def _check_stratification(ocean: Ocean, layers: Layers, sa: Array, ct: Array, total: int) -> None:
    """Refuse water that is upside down, in a grid of `total` columns."""
    span = layers.span
    p = span.at_lowest(layers.depth) / 2
    top, floor = (ocean.eos.rho(at(sa), at(ct), p) for at in (span.at_top, span.at_lowest))
    columns = np.count_nonzero((span.last > span.first) & ~np.isnan(top + floor))
    overturned = np.count_nonzero(top > floor + _OVERTURNED)
    if columns >= min(_FEWEST_COLUMNS, total) and overturned > _MOSTLY * columns:
        raise InputError(
            f"{ocean.water.temperature.label} is upside down: the top of its columns is "
            f"denser than their floor, by up to {np.nanmax(top - floor):.2g} kg/m3; check the "
            "vertical coordinate's values and its attribute 'positive'"
        )


def _with_gaps(layers: Layers, sa: Array, ct: Array, measured: bool) -> tuple[Array, ...]:
    """Return SA, CT, the cells that lack them, and the gaps.

    A vanished layer, or a sample that is passed over, is no gap: it takes the water next to it.
    """
    wet, sizes, known = layers.span.wet, layers.sizes, ~np.isnan(sa + ct)
    absent, neither = wet & ~known, np.isnan(sa) & np.isnan(ct)
    bridged = absent if measured else absent & ((sizes == 0) | (neither & (sizes <= _VANISHED)))
    above = np.maximum.accumulate(np.where(known, np.arange(len(sa))[:, None], -1))
    nearest = np.where(above < 0, known.argmax(0), above)
    sa, ct = (np.where(bridged, np.take_along_axis(x, nearest, 0), x) for x in (sa, ct))
    return sa, ct, absent, wet & ((absent & ~bridged) | np.isnan(sizes))
