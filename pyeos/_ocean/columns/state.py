"""The one state that any run gives: SA and CT in layers, with pressure and geopotential.

There is a class for each kind of layer, which knows how the other two coordinates follow from its
own. `read_state` makes them.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from ..._core import EOS, Array, cached_property
from ..evidence import Constant
from ..water.constants import PA_PER_DBAR, THINNEST_SHELF
from ..water.position import Position
from ..water.water import Water
from .ends import ColumnEnds
from .extent import Extent
from .gravity import Gravity
from .layers import Heights, Layers, Masses, Pressures
from .sampled import SampledLayers
from .surface import Load, Surface
from .sweeps import pressure_from_top
from .vertical import Vertical


@dataclass(frozen=True)
class Ocean:
    """The parts of a run that its state follows from.

    Without `gravity`, that of latitude applies.
    """

    water: Water
    position: Position
    vertical: Vertical
    extent: Extent
    surface: Surface | None
    load: Load | None
    gravity: Constant | None
    eos: EOS

    @property
    def has_surface(self) -> bool:
        """Whether its heights are from the model's sea level, and not from the moving surface."""
        return self.surface is not None or self.vertical.finds_surface(self.extent, None)


@dataclass
class State(ABC):
    """Some whole columns of an ocean. Each array is computed when it is first asked for.

    A gap is a cell of water whose temperature, salinity or size is missing. Whatever depends on
    one is NaN.
    """

    has_given_heights: ClassVar[bool] = False  # Whether the files give the interfaces' heights
    has_given_masses: ClassVar[bool] = False  # Whether the files give the layers' masses
    # The water of a top at a lower pressure than this is continued up to 0 dbar, as under sea ice.
    max_continued_top: ClassVar[float] = THINNEST_SHELF

    ocean: Ocean
    ends: ColumnEnds
    layers: Layers
    gravity: Gravity
    sa: Array
    ct: Array
    absent: Array | None  # The cells of water that lack temperature or salinity, if any do
    gaps: Array | None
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
    def height(self) -> Array:
        """The height of the interfaces [m]."""
        return self.gravity.height(self.geopotential)

    @property
    def cell_pressure(self) -> Array:
        """Sea pressure in the middle of each layer [dbar]."""
        return (self.pressure[:-1] + self.pressure[1:]) / 2

    @property
    def top_by_layers(self) -> Array | None:
        """The height of the top by the layers and the floor alone, if they give it [m]."""
        return None

    @cached_property
    def load(self) -> Array:
        """The pressure on each column. An ice shelf weighs what it displaces at rest [dbar]."""
        edges, load = self.layers.edges, self.ends.load_under(self.top_by_layers)
        if edges.draft.any():
            drop = self.gravity.geopotential(-edges.draft)
            water = self.span.at_top(self.sa)[None], self.span.at_top(self.ct)[None]
            ice = self.eos.interface_pressure(*water, np.stack([0 * drop, drop]))[1]
            # A load of less than half the ice's weight is only the air's.
            holds_ice = (edges.draft == 0) | (load >= np.fmin(ice, edges.draft) / 2)
            load = np.where(holds_ice, load, load + ice)
        return np.where(edges.lacks_top, np.nan, load)

    @property
    def lacks_position(self) -> Array:
        """Which columns lack the position that others have, where a result depends on it."""
        ocean, lost = self.ocean, np.zeros(1, bool)
        by_atlas = ocean.water.salinity_kind in ("practical", "preformed")
        if ocean.position.latitude and (by_atlas or ocean.gravity is None):
            lost = np.isnan(self.gravity.known_lat)
        if by_atlas and (lon := ocean.position.lon(self.block)) is not None:
            lost = lost | np.isnan(lon).all(0)
        return lost & self.span.is_sea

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
        """Which columns have water at the bottom that is not known."""
        lacks = self.layers.edges.lacks_bottom
        return lacks if self.gaps is None else lacks | self.span.at_lowest(self.gaps)

    @cached_property
    def incomplete(self) -> Array:
        """Which columns have a gap, or lack an end."""
        edges, is_sea = self.layers.edges, self.span.is_sea
        incomplete = edges.lacks_top | edges.lacks_bottom | self._lacks_anchor()
        lost = self.absent if self.ocean.water.measured else self.gaps
        if lost is not None:
            incomplete |= lost.any(0)
        return np.asarray((incomplete & is_sea) | (self.ends.span.is_sea & ~is_sea))

    def in_cells(self, values: Array) -> Array:
        """Return values of its layers in the files' order, with NaN where the water is unknown."""
        return values if self.absent is None else np.where(self.absent, np.nan, values)

    def _lacks_anchor(self) -> Array:
        """Return the columns that lack the value from which their sum starts."""
        return np.isnan(self.load)

    def _nan_beyond_gaps(self, values: Array, upward: bool = False) -> Array:
        """Put NaN at the interfaces past a gap. The kernels take one at either end for land."""
        if self.gaps is not None and upward:
            values[:-1][np.logical_or.accumulate(self.gaps[::-1])[::-1]] = np.nan
        elif self.gaps is not None:
            values[1:][np.logical_or.accumulate(self.gaps)] = np.nan
        return values

    def _geopotential_from(self, anchor: Array, upward: bool) -> Array:
        top, bottom = (None, anchor) if upward else (anchor, None)
        phi = self.eos.geopotential(self.sa, self.ct, self.pressure, top=top, bottom=bottom)
        return self._nan_beyond_gaps(np.asarray(phi), upward)


class HeightState(State):
    """Layers at known heights. Pressure follows from the weight of the water."""

    has_given_heights = True
    layers: Heights

    @cached_property
    def pressure(self) -> Array:
        water = self.sa, self.ct
        if self.gaps is None:
            return pressure_from_top(self.eos, self.layers, *water, self.gravity, self.load)
        p = self.eos.interface_pressure(*water, self.geopotential, top=self.load)
        return self._nan_beyond_gaps(np.asarray(p))

    @cached_property
    def geopotential(self) -> Array:
        return self.gravity.geopotential(self.height)

    @cached_property
    def height(self) -> Array:
        return self.layers.interfaces + 0  # This copies it, and turns -0 into 0

    @property
    def top_by_layers(self) -> Array | None:
        return self.layers.top_by_layers


class MassState(State):
    """Layers of known mass. Pressure is its weight, and geopotential follows from enthalpy."""

    has_given_masses = True
    layers: Masses

    @cached_property
    def pressure(self) -> Array:
        mass = self.layers.interfaces
        halfway = mass / 2000  # The pressure at which gravity is the mean of that above [dbar]
        return np.asarray(self.load + self.gravity.at(halfway) * mass / PA_PER_DBAR)

    @cached_property
    def geopotential(self) -> Array:
        on_floor, anchor = self.layers.on_floor, self.gravity.geopotential(self.layers.anchor)
        if on_floor.all() or not on_floor.any():
            return self._geopotential_from(anchor, bool(on_floor.any()))
        return np.where(on_floor, *(self._geopotential_from(anchor, up) for up in (True, False)))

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
        above = self.eos.enthalpy_diff(at_top(self.sa), at_top(self.ct), 0, at_top(self.pressure))
        top = np.where(layers.edges.lacks_top, np.nan, self.gravity.geopotential(layers.top))
        return self._geopotential_from(top - above, upward=False)

    @property
    def cell_pressure(self) -> Array:
        return np.where(self.span.wet, self.layers.depth, np.nan)

    def _lacks_anchor(self) -> Array:
        return np.isnan(self.layers.top)


class SampleState(PressureState):
    """Profiles, with their samples sorted from the top down."""

    max_continued_top = np.inf
    layers: SampledLayers

    @property
    def has_unsorted_samples(self) -> Array:
        return self.layers.samples.shuffled

    @property
    def has_depths_unlike_pressures(self) -> Array:
        return self.layers.disagree

    @cached_property
    def incomplete(self) -> Array:
        """Which profiles have a sample that is passed over, or too few samples."""
        used, given, is_sea = self.layers.samples.used, self.ends.span, self.span.is_sea
        measured, levels = self.ocean.water.measured, self.ocean.vertical.source
        expected = given.wet if measured else given.from_the_top(is_sea).wet
        if len(levels.sizes) > 1:
            expected = expected | (~np.isnan(self.block[levels]) & given.is_sea)
        lacking = (expected & ~used).any(0) | (used.sum(0) == 1) | (~is_sea & measured)
        return np.asarray(lacking | (self._lacks_anchor() & is_sea))

    def in_cells(self, values: Array) -> Array:
        return self.layers.samples.unsort(super().in_cells(values))
