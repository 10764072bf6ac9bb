"""The one state that any run gives: SA and CT in layers, with pressure and geopotential.

The files give the interfaces' heights, the layers' masses, or the interfaces' pressures. There is a
subclass of `State` for each, which finds the other coordinates by the hydrostatic relation.
`read_state` makes them.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..._core import EOS, Array, cached_property
from ..evidence import Constant
from ..water.constants import LIGHTEST_SHELF, MEAN_GRAVITY, PA_PER_DBAR
from ..water.position import Position
from ..water.water import Water
from .ends import ColumnEnds
from .extent import Extent
from .gravity import Gravity
from .layers import Heights, Layers, Masses, Pressures, midway
from .linear import LinearWater, Rise
from .moving import Mass
from .sampled import SampledLayers
from .surface import Load, Surface
from .sweeps import pressure_from_top
from .vertical import Vertical

_MASS_PER_DBAR = PA_PER_DBAR / MEAN_GRAVITY  # The mass of water that weighs 1 dbar [kg/m2]


@dataclass(frozen=True)
class Ocean:
    """The parts of a run that its state follows from.

    Without a constant `gravity`, the Earth's gravity at each latitude applies.
    """

    water: Water
    position: Position
    vertical: Vertical
    extent: Extent
    surface: Surface | None
    load: Load | None
    gravity: Constant | None
    eos: EOS
    is_linear: bool = False  # Whether SA and CT vary linearly within each layer

    @property
    def has_surface(self) -> bool:
        """Whether the height of the sea surface is known.

        If it is, heights are measured from the model's sea level, and otherwise from the surface.
        """
        return self.surface is not None or self.vertical.finds_surface(self.extent, surface=None)

    @property
    def has_given_heights(self) -> bool:
        """Whether the files give the layers' heights, and not their masses or pressures."""
        return not (self.vertical.is_in_pressure or isinstance(self.vertical, Mass))


@dataclass
class State(ABC):
    """Some whole columns of an ocean. Each array is computed when it is first asked for.

    A gap is a cell of water whose temperature, salinity or size is missing. Whatever depends on
    one is NaN.
    """

    has_given_heights: ClassVar[bool] = False  # Whether the files give the interfaces' heights
    has_given_masses: ClassVar[bool] = False  # Whether the files give the layers' masses
    # Under a lighter load than this, such as sea ice, the top layer's water is taken to go on up to
    # 0 dbar, so that a result can be interpolated to any pressure above the floor [dbar].
    max_continued_top: ClassVar[float] = LIGHTEST_SHELF

    ocean: Ocean
    ends: ColumnEnds
    layers: Layers
    gravity: Gravity
    sa: Array  # [g/kg]
    ct: Array  # [degC]
    # These two are None if every wet cell has its temperature, its salinity and its size.
    absent: Array | None  # The wet cells that lack temperature or salinity in the files
    gaps: Array | None  # The gaps, which leave out vanished layers and samples that are passed over
    has_fresh_water: bool  # Whether SA is exactly 0 anywhere

    def __post_init__(self) -> None:
        self.eos, self.block, self.span = self.ocean.eos, self.ends.block, self.layers.span

    @cached_property
    @abstractmethod
    def pressure(self) -> Array:
        """Sea pressure at the interfaces [dbar]."""

    @cached_property
    @abstractmethod
    def geopotential(self) -> Array:
        """Geopotential at the interfaces [m2/s2]."""

    @cached_property
    def linear(self) -> LinearWater | None:
        """The water as linear layers. This is None if layers are uniform, or if there are none."""
        if not self.ocean.is_linear or self.ocean.vertical.is_at_points:
            return None
        return self.reconstruct(self.sa, self.ct)

    @cached_property
    def sizes(self) -> Array:
        """The rough thickness of each layer [m]."""
        return self.layers.sizes

    def reconstruct(self, sa: Array, ct: Array) -> LinearWater:
        """Return some water as linear layers, which lie where the state's layers do."""
        return LinearWater.of(self.sizes, sa, ct)

    @cached_property
    def linear_rise(self) -> Rise | None:
        """The rise of geopotential from the floor, if the layers are linear."""
        return Rise(self.eos, self.linear, self.pressure) if self.linear else None

    @cached_property
    def height(self) -> Array:
        """The height of the interfaces [m]."""
        return self.gravity.height(self.geopotential)

    @property
    def cell_pressure(self) -> Array:
        """Sea pressure in the middle of each layer [dbar]."""
        return midway(self.pressure)

    @property
    def top_by_layers(self) -> Array | None:
        """The height of the top by the layers and the floor alone, if they give it [m]."""
        return None

    @cached_property
    def load(self) -> Array:
        """The pressure on each column. An ice shelf weighs what it displaces at rest [dbar]."""
        draft, load = self.layers.conditions.draft, self.ends.load_under(self.top_by_layers)
        if draft.any():
            ice_weight = self._displaced_weight(draft)
            # A load of less than half the ice's weight is only the air's. Where that weight is
            # unknown, the draft in metres stands in for it.
            includes_ice = (draft == 0) | (load >= np.fmin(ice_weight, draft) / 2)
            load = np.where(includes_ice, load, load + ice_weight)
        return np.where(self.layers.conditions.lacks_top, np.nan, load)

    def _displaced_weight(self, draft: Array) -> Array:
        """Return the weight of the top layer's water, if it filled the depth `draft` [dbar]."""
        at_base = self.gravity.geopotential(-draft)
        at_sea_level = np.where(np.isfinite(at_base), 0.0, np.nan)  # A missing draft stays missing.
        sa, ct = self.span.at_top(self.sa)[None], self.span.at_top(self.ct)[None]
        return np.asarray(self.eos.interface_pressure(sa, ct, np.stack([at_sea_level, at_base]))[1])

    @property
    def lacks_position(self) -> Array:
        """Which columns have a missing value for a latitude or longitude that a result needs."""
        ocean, is_missing = self.ocean, np.zeros(1, bool)
        uses_atlas = ocean.water.salinity_kind in ("practical", "preformed")
        if ocean.position.latitude and (uses_atlas or ocean.gravity is None):
            is_missing = np.isnan(self.gravity.known_lat)
        if uses_atlas and (lon := ocean.position.lon(self.block)) is not None:
            is_missing = is_missing | np.isnan(lon).all(0)
        return is_missing & self.span.is_sea

    @property
    def has_unsorted_samples(self) -> Array:
        """Which columns are profiles that ran neither downward nor upward in the files."""
        return np.zeros(1, bool)

    @property
    def has_depths_unlike_pressures(self) -> Array:
        """Which columns are profiles whose depths and pressures disagree."""
        return np.zeros(1, bool)

    @cached_property
    def lacks_bottom(self) -> Array:
        """Which columns lack their lower levels, or have a gap in their bottom layer."""
        lacks_levels = self.layers.conditions.lacks_bottom
        return lacks_levels if self.gaps is None else lacks_levels | self.span.at_lowest(self.gaps)

    @cached_property
    def incomplete(self) -> Array:
        """Which columns have a gap, or lack an end."""
        conditions, is_sea = self.layers.conditions, self.span.is_sea
        is_incomplete = conditions.lacks_top | conditions.lacks_bottom | self._lacks_anchor()
        lost_cells = self.absent if self.ocean.water.measured else self.gaps
        if lost_cells is not None:
            is_incomplete |= lost_cells.any(0)
        has_water_but_no_layers = self.ends.span.is_sea & ~is_sea
        return np.asarray((is_incomplete & is_sea) | has_water_but_no_layers)

    def in_cells(self, values: Array) -> Array:
        """Return values of the layers in the files' order, with NaN where the water is unknown."""
        return values if self.absent is None else np.where(self.absent, np.nan, values)

    def _lacks_anchor(self) -> Array:
        """Return the columns that lack the value from which their sum starts."""
        return np.isnan(self.load)

    def _nan_beyond_gaps(self, values: Array, *, upward: bool) -> Array:
        """Put NaN, in place, at the interfaces that a sum reaches only through a gap.

        The kernels do that for a gap within a column, but take a gap at either end for land.
        """
        if self.gaps is not None and upward:
            values[:-1][np.logical_or.accumulate(self.gaps[::-1])[::-1]] = np.nan
        elif self.gaps is not None:
            values[1:][np.logical_or.accumulate(self.gaps)] = np.nan
        return values

    def _geopotential_from(self, anchor: Array, *, upward: bool) -> Array:
        """Return geopotential, summed from its value at the floor, or else at the top [m2/s2]."""
        if self.linear_rise is None:
            return self._geopotential_of_means(anchor, upward=upward)
        rise = self.linear_rise.at_interfaces
        phi = anchor + (rise if upward else rise - rise[0])
        phi[np.isnan(self.pressure)] = np.nan
        if self.gaps is not None:  # The sum over uniform layers shows what lies beyond a gap.
            is_unknown = np.isnan(self._geopotential_of_means(anchor, upward=upward))
            phi[is_unknown & self.gaps.any(axis=0)] = np.nan
        return np.asarray(phi)

    def _geopotential_of_means(self, anchor: Array, *, upward: bool) -> Array:
        """Return `_geopotential_from`, with each layer taken as uniform."""
        top, bottom = (None, anchor) if upward else (anchor, None)
        phi = self.eos.geopotential(self.sa, self.ct, self.pressure, top=top, bottom=bottom)
        return self._nan_beyond_gaps(np.asarray(phi), upward=upward)


class HeightState(State):
    """Layers at known heights. Pressure follows from the weight of the water."""

    has_given_heights = True
    layers: Heights

    @cached_property
    def pressure(self) -> Array:
        p = self._pressure_of_uniform_layers()
        if self.linear:
            p = np.ascontiguousarray(p)
            self.linear.add_weight(self.eos, p)
        return p

    def _pressure_of_uniform_layers(self) -> Array:
        sa, ct = self.sa, self.ct
        if self.gaps is None:
            return pressure_from_top(self.eos, self.layers, sa, ct, self.gravity, self.load)
        p = self.eos.interface_pressure(sa, ct, self.geopotential, top=self.load)
        return self._nan_beyond_gaps(np.asarray(p), upward=False)

    @cached_property
    def geopotential(self) -> Array:
        return self.gravity.geopotential(self.height)

    @cached_property
    def height(self) -> Array:
        return self.layers.interfaces + 0  # Adding 0 makes a copy, and turns -0 into 0.

    @property
    def top_by_layers(self) -> Array | None:
        return self.layers.top_by_layers


class MassState(State):
    """Layers of known mass. Pressure is their weight, and geopotential follows from enthalpy."""

    has_given_masses = True
    layers: Masses

    @cached_property
    def pressure(self) -> Array:
        mass = self.layers.interfaces
        # The mean gravity of the water above an interface is the gravity halfway down to it.
        mean_gravity = self.gravity.at(mass / (2 * _MASS_PER_DBAR))
        return np.asarray(self.load + mean_gravity * mass / PA_PER_DBAR)

    @cached_property
    def geopotential(self) -> Array:
        is_on_floor, anchor = self.layers.is_on_floor, self.gravity.geopotential(self.layers.anchor)
        if is_on_floor.all() or not is_on_floor.any():
            return self._geopotential_from(anchor, upward=bool(is_on_floor.any()))
        from_floor = self._geopotential_from(anchor, upward=True)
        from_top = self._geopotential_from(anchor, upward=False)
        return np.where(is_on_floor, from_floor, from_top)

    def _lacks_anchor(self) -> Array:
        return np.asarray(np.isnan(self.load) | np.isnan(self.layers.anchor))


class PressureState(State):
    """Layers at known pressures. Geopotential follows from enthalpy, from the surface down."""

    layers: Pressures

    @cached_property
    def pressure(self) -> Array:
        return self.layers.interfaces

    @cached_property
    def geopotential(self) -> Array:
        layers, at_top = self.layers, self.span.at_top
        # The levels may start below the surface. The first level's water fills the space above.
        drop = self.eos.enthalpy_diff(at_top(self.sa), at_top(self.ct), 0, at_top(self.pressure))
        top = np.where(layers.conditions.lacks_top, np.nan, self.gravity.geopotential(layers.top))
        return self._geopotential_from(top - drop, upward=False)

    @property
    def cell_pressure(self) -> Array:
        return np.where(self.span.wet, self.layers.depth, np.nan)

    def _lacks_anchor(self) -> Array:
        return np.isnan(self.layers.top)


class SampleState(PressureState):
    """Profiles, with their samples sorted from the top down."""

    max_continued_top = np.inf  # The first sample stands for all the water above it.
    layers: SampledLayers

    @property
    def has_unsorted_samples(self) -> Array:
        return self.layers.samples.is_shuffled

    @property
    def has_depths_unlike_pressures(self) -> Array:
        return self.layers.has_depths_unlike_pressures

    @cached_property
    def incomplete(self) -> Array:
        """Which profiles have a sample that is passed over, or too few samples."""
        is_used, in_files, is_sea = self.layers.samples.is_used, self.ends.span, self.span.is_sea
        is_measured, vertical = self.ocean.water.measured, self.ocean.vertical
        # A measured profile may start at any level, but a model's should start at the first.
        is_expected = in_files.wet if is_measured else in_files.from_the_top(is_sea).wet
        if not vertical.has_shared_levels:  # A profile should have a sample at each of its levels.
            is_expected = is_expected | (~np.isnan(self.block[vertical.variable]) & in_files.is_sea)
        lacks_a_sample = (is_expected & ~is_used).any(0)
        has_too_few = (is_used.sum(0) == 1) | (~is_sea & is_measured)
        return np.asarray(lacks_a_sample | has_too_few | (self._lacks_anchor() & is_sea))

    def in_cells(self, values: Array) -> Array:
        return self.layers.samples.unsort(super().in_cells(values))
