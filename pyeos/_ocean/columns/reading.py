"""Makes the `State` of a block's columns, in these steps:

1. Read temperature and salinity, and see which cells have usable values.
2. Have the vertical coordinate place the layers, and refuse layers that no ocean has.
3. Convert the water to SA and CT, and refuse water that is upside down.
4. Find the gaps, which are the cells of water whose temperature, salinity or size is missing.

Usually the check of the layers and the atlas of salinity anomalies give the same result at all
times, and they are then cached.
"""

from functools import partial
from typing import NamedTuple

import gsw
import numpy as np

from ..._blocks.block import Block
from ..._core import Array, InputError, kernels
from ..._files.variables.stored import Stored
from ..water.flags import flagged
from ..water.kinds import atlas_line, convert_temperature
from .ends import ColumnEnds
from .gaps import THICKEST_VANISHED_LAYER
from .gravity import Gravity
from .layers import Heights, Layers, Masses, Pressures
from .sampled import SampledLayers
from .state import HeightState, MassState, Ocean, PressureState, SampleState, State

_MAX_INVERSION = 0.3  # No sea is this much denser at its top than at its floor [kg/m3].
_MAX_INVERTED_SHARE = 0.75  # If more of the columns are inverted, the levels are reversed.
_FEWEST_COLUMNS = 8  # That share is judged only from this many columns, or from the whole grid.

_STATE_OF_LAYERS: dict[type, type[State]] = {
    Heights: HeightState,
    Masses: MassState,
    Pressures: PressureState,
    SampledLayers: SampleState,
}


def read_state(ocean: Ocean, block: Block) -> State:
    """Return the state of a block's columns, or refuse columns that no ocean has."""
    water, vertical, position, extent = ocean.water, ocean.vertical, ocean.position, ocean.extent

    # 1. Read the water.
    salinity, temperature, has_water = water.read(block, refuse_zeros=True)
    is_usable = _usable_cells(ocean, block, salinity, temperature, has_water)

    # 2. Place the layers, and check them.
    ends = ColumnEnds(
        block, water, extent, ocean.surface, ocean.load, has_water=has_water, is_usable=is_usable
    )
    layers = vertical.place(block, ends)
    if isinstance(layers, SampledLayers):
        salinity, temperature = layers.samples.sort(salinity), layers.samples.sort(temperature)
        is_usable = layers.samples.is_used
    wet, lat = layers.span.wet, position.lat(block, has_water)
    is_usable = is_usable & wet
    constant_gravity = ocean.gravity.value if ocean.gravity else None
    gravity = Gravity(ocean.eos, constant_gravity, _latitude_of_columns(lat))

    geometry = position.latitude, position.longitude, extent.floor, extent.ice_base
    depths_are_static = vertical.is_fixed(block) and block.is_fixed(*geometry)
    depths_are_static &= ends.ceiling_is_static
    interfaces_are_static = depths_are_static and not ocean.has_surface
    check = partial(_check_layers, layers, vertical.variable)
    is_all_placed = block.cached("checked", wet, check, static=interfaces_are_static)

    # 3. Convert the water, and check it.
    slope = None
    if water.salinity_kind != "absolute":
        lon = position.lon(block)
        atlas = partial(_atlas_line, water.salinity_kind, layers, lon, lat, is_usable)
        slope, intercept = block.cached("atlas", is_usable, atlas, static=depths_are_static)
        if intercept is not None:  # The kernel can apply only a slope.
            salinity, slope = slope * salinity + intercept, None
    sa, ct, known_count, fresh_count = _sa_and_ct(
        is_usable, salinity, temperature, slope, is_potential=water.temperature_kind == "potential"
    )
    if water.temperature_kind == "in_situ":
        ct = _ct_from_in_situ(layers, gravity.lat, sa, t=ct)
        known_count = int(np.count_nonzero(~np.isnan(ct)))
    _refuse_upside_down(ocean, layers, sa, ct, columns_in_grid=block.plan.grid.columns)

    # 4. Find the gaps, if there can be any.
    absent = gaps = None
    if not is_all_placed or known_count < np.count_nonzero(wet):
        sa, ct, absent, gaps = _find_gaps(layers, sa, ct, is_measured=water.measured)
    return _STATE_OF_LAYERS[type(layers)](
        ocean,
        ends,
        layers,
        gravity,
        sa,
        ct,
        absent=absent,
        gaps=gaps,
        has_fresh_water=fresh_count > 0,
    )


def _usable_cells(ocean: Ocean, block: Block, s: Array, t: Array, has_water: Array) -> Array:
    """Return the cells of water that are not flagged, nor hold zeros that stand for lost values.

    A sample of a profile must also have both tracers.
    """
    water = ocean.water
    is_usable = has_water & ~flagged(block, water.flags) if water.flags else has_water
    if ocean.extent.zeros_are_lost and (has_no_salt := (s == 0) & has_water).any():
        is_usable = is_usable & ~(has_no_salt & (block.stored(water.temperature) == 0))
    return is_usable & ~np.isnan(s + t) if ocean.vertical.is_sampled else is_usable


def _latitude_of_columns(lat: Array | None) -> Array:
    """Return the first known latitude of each column, or NaN. A glider has one for each sample."""
    if lat is None:
        return np.full(1, np.nan)
    first_known = np.isnan(lat).argmin(0)
    return np.take_along_axis(lat, first_known[None], axis=0)[0]


def _check_layers(layers: Layers, variable: Stored) -> bool:
    """Refuse layers that no ocean has, and return whether every wet interface is known."""
    layers.check(variable)
    # A wet column has one more interface than it has layers.
    wet_count = np.count_nonzero(layers.span.wet) + np.count_nonzero(layers.span.is_sea)
    known_count = layers.interfaces.size - np.count_nonzero(np.isnan(layers.interfaces))
    return bool(known_count == wet_count)


def _atlas_line(
    kind: str, layers: Layers, lon: Array | None, lat: Array | None, is_usable: Array
) -> tuple[Array, Array | None]:
    p = np.nan_to_num(layers.depth)  # Depth in metres stands in for dbar.
    return atlas_line(kind, (p, lon, lat), is_usable)


class _ConvertedWater(NamedTuple):
    """SA and CT, which are NaN in the cells that are not usable."""

    sa: Array
    ct: Array
    known_count: int  # The number of cells that have both
    fresh_count: int  # The number of cells whose SA is 0


def _sa_and_ct(
    is_usable: Array, s: Array, t: Array, slope: Array | None, *, is_potential: bool
) -> _ConvertedWater:
    """Return SA as `s` times any slope, and CT. A temperature that is not potential is copied."""
    sa, ct = np.empty(is_usable.shape), np.empty(is_usable.shape)
    # The kernel takes an empty slope to mean that there is none.
    inputs = is_usable.view(np.int8), s, t, np.empty(0) if slope is None else slope
    known_count, fresh_count = kernels.fortran.sa_and_ct(
        *map(np.ravel, inputs), is_potential, sa.ravel(), ct.ravel()
    )
    return _ConvertedWater(sa, ct, known_count, fresh_count)


def _ct_from_in_situ(layers: Layers, lat: Array, sa: Array, t: Array) -> Array:
    """Return CT from in-situ temperature, at each level's pressure or at that of its depth."""
    if isinstance(layers, Pressures):
        p = layers.depth
    else:
        p = gsw.p_from_z(np.minimum(-layers.depth, 0), lat)
    return convert_temperature(t, "in_situ", "conservative", sa, p)


def _refuse_upside_down(
    ocean: Ocean, layers: Layers, sa: Array, ct: Array, columns_in_grid: int
) -> None:
    """Refuse water of which most columns are denser at the top than at the floor."""
    span = layers.span
    p = span.at_lowest(layers.depth) / 2  # Both ends are compared at about mid-depth [dbar].
    top_density = ocean.eos.rho(span.at_top(sa), span.at_top(ct), p)
    floor_density = ocean.eos.rho(span.at_lowest(sa), span.at_lowest(ct), p)
    judged_count = np.count_nonzero(
        (span.last > span.first) & ~np.isnan(top_density + floor_density)
    )
    inverted_count = np.count_nonzero(top_density > floor_density + _MAX_INVERSION)
    has_enough_columns = judged_count >= min(_FEWEST_COLUMNS, columns_in_grid)
    if has_enough_columns and inverted_count > _MAX_INVERTED_SHARE * judged_count:
        inversion = np.nanmax(top_density - floor_density)
        raise InputError(
            f"{ocean.water.temperature.label} is upside down: the top of its columns is "
            f"denser than their floor, by up to {inversion:.2g} kg/m3; check the "
            "vertical coordinate's values and its attribute 'positive'"
        )


class _WaterWithGaps(NamedTuple):
    """SA and CT, with the harmless holes filled, and the two masks that `State` keeps."""

    sa: Array
    ct: Array
    absent: Array
    gaps: Array


def _find_gaps(layers: Layers, sa: Array, ct: Array, *, is_measured: bool) -> _WaterWithGaps:
    """Return the water and its gaps.

    A vanished layer, or a sample that is passed over, weighs nothing and so is no gap. It takes the
    nearest water above it, or else the first below, so that a sum can go on through it.
    """
    wet, sizes, is_known = layers.span.wet, layers.sizes, ~np.isnan(sa + ct)
    absent = wet & ~is_known
    if is_measured:
        to_fill = absent
    else:
        lacks_both = np.isnan(sa) & np.isnan(ct)
        to_fill = absent & ((sizes == 0) | (lacks_both & (sizes <= THICKEST_VANISHED_LAYER)))
    known_level_above = np.maximum.accumulate(np.where(is_known, np.arange(len(sa))[:, None], -1))
    donor_level = np.where(known_level_above < 0, is_known.argmax(0), known_level_above)
    sa = np.where(to_fill, np.take_along_axis(sa, donor_level, axis=0), sa)
    ct = np.where(to_fill, np.take_along_axis(ct, donor_level, axis=0), ct)
    return _WaterWithGaps(sa, ct, absent, gaps=wet & ((absent & ~to_fill) | np.isnan(sizes)))
