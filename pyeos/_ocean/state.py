"""The one state that any run gives: SA and CT in layers, with pressure and geopotential."""

from dataclasses import dataclass
from functools import partial

import gsw
import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._core.eos import EOS
from .._core.errors import InputError
from .block import Block
from .ends import Ends
from .evidence import Constant
from .extent import Extent
from .flags import flagged
from .layers import DEEPEST, Heights, Layers, Masses, Pressures, Span, too_deep
from .pressure import PA_PER_DBAR
from .sampled import Sampled, Samples
from .surface import Load, Surface
from .vertical import Vertical
from .water import MEAN_LATITUDE, Position, Water, convert_salinity, convert_temperature

MEAN_GRAVITY = 9.7963  # [m/s2]
_GAMMA = 2.26e-7  # In g = g(lat, 0) (1 - gamma z) [1/m]
_OVERTURNED = 0.3  # No sea is this much denser at its top than at its floor [kg/m3]
_VANISHED = 2e-3  # Models keep an empty layer as thick as 1 mm, and may write no water in it [m]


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


def _nearest(values: Array, known: Array) -> Array:
    """Return the value of the nearest known cell above each, or else below it."""
    level = np.arange(len(values))[:, None]
    above = np.maximum.accumulate(np.where(known, level, -1))
    return np.take_along_axis(values, np.where(above < 0, known.argmax(0), above), 0)


class State:
    """Some whole columns of an ocean. Each array is computed when it is first asked for.

    A gap is a cell of water whose temperature, salinity or size is missing. Whatever depends on
    one is NaN.
    """

    def __init__(self, ocean: Ocean, block: Block) -> None:
        self.ocean, self.block, self.eos = ocean, block, ocean.eos
        water, vertical = ocean.water, ocean.vertical
        salinity, temperature, held = water.read(block, refuse_zeros=True)
        self.ends = Ends(block, water, ocean.extent, ocean.surface, ocean.load, held)
        usable = held & ~flagged(block, water.flags) if water.flags else held
        if ocean.extent.zeros_are_lost and (zero := (salinity == 0) & held).any():
            usable = usable & ~(zero & (block.stored(water.temperature) == 0))
        self.samples: Samples | None = None
        self.layers: Layers
        if isinstance(vertical, Sampled):
            usable = usable & ~np.isnan(salinity + temperature)
            self.layers, self.samples = vertical.place_samples(block, self.ends, usable)
            salinity, temperature = self.samples.sort(salinity), self.samples.sort(temperature)
            usable = self.samples.used
        else:
            self.layers = vertical.place(block, self.ends)
        self.span: Span = self.layers.span
        usable = usable & self.span.wet
        self._lat = ocean.position.lat(block, held)

        placed = ocean.position.latitude, ocean.position.longitude, ocean.extent.floor
        self._fixed = vertical.is_fixed(block) and block.is_fixed(*placed, ocean.extent.ice_base)
        self._fixed &= self.ends.top_is_marked or not self.ends.span.first.any()
        self._resting = self._fixed and not ocean.has_surface  # The interfaces never move
        if self._resting:
            whole_layers = block.remember("checked", self.span.wet, self._check_layers, 0)
        else:
            whole_layers = self._check_layers()
        self.sa = self._absolute_salinity(salinity, usable)
        self.ct = self._conservative_temperature(temperature, usable)
        self._check_stratification()

        self.absent: Array | None = None  # The cells of water that lack temperature or salinity
        self.gaps: Array | None = None
        land = self.span.wet.size - np.count_nonzero(self.span.wet)
        unknown = (np.count_nonzero(np.isnan(x)) for x in (self.sa, self.ct))
        if not whole_layers or any(count > land for count in unknown):
            self._find_gaps()

    def _find_gaps(self) -> None:
        """Set `absent` and `gaps`. A layer that weighs nothing takes the water next to it."""
        wet, sizes, known = self.span.wet, self.layers.sizes, ~np.isnan(self.sa + self.ct)
        self.absent = wet & ~known
        neither = np.isnan(self.sa) & np.isnan(self.ct)
        bridged = self.absent & ((sizes == 0) | (neither & (sizes <= _VANISHED)))
        if self.ocean.water.measured:
            bridged = self.absent
        self.gaps = wet & ((self.absent & ~bridged) | np.isnan(sizes))
        self.sa, self.ct = (np.where(bridged, _nearest(x, known), x) for x in (self.sa, self.ct))

    def _check_layers(self) -> bool:
        """Refuse layers that cannot be, and return whether every interface is known."""
        layers, source = self.layers, self.ocean.vertical.source
        if isinstance(layers, Heights):
            deepest = -self.span.at_floor(layers.interfaces)
            if (layers.interfaces[1:] > layers.interfaces[:-1]).any():
                raise InputError(
                    f"{source.label} gives a wet layer a negative size, "
                    f"{np.nanmin(layers.sizes):g} m; check it, and which way is down"
                )
        else:
            per_metre = 1050 if isinstance(layers, Masses) else 1.03
            deepest = self.span.at_floor(layers.interfaces) / per_metre
        if (deepest > DEEPEST).any() and self.samples is None:
            raise too_deep(source, np.nanmax(deepest))
        faces = np.count_nonzero(self.span.wet) + np.count_nonzero(self.span.ocean)
        return bool(layers.interfaces.size - np.count_nonzero(np.isnan(layers.interfaces)) == faces)

    def _check_stratification(self) -> None:
        span = self.span
        p = span.at_lowest(self.layers.depth) / 2
        top, floor = (
            self.eos.rho(at(self.sa), at(self.ct), p) for at in (span.at_top, span.at_lowest)
        )
        columns = np.count_nonzero((span.last > span.first) & ~np.isnan(top + floor))
        enough = min(8, self.block.plan.grid.columns)
        if columns >= enough and np.count_nonzero(top > floor + _OVERTURNED) > 0.75 * columns:
            raise InputError(
                f"{self.ocean.water.temperature.label} is upside down: the top of its columns is "
                f"denser than their floor, by up to {np.nanmax(top - floor):.2g} kg/m3; check the "
                "vertical coordinate's values and its attribute 'positive'"
            )

    def _absolute_salinity(self, salinity: Array, wet: Array) -> Array:
        block, kind = self.block, self.ocean.water.salinity_kind
        if kind == "absolute":
            return np.where(wet, salinity, np.nan)
        position = self.ocean.position

        def line() -> tuple[Array, Array | None]:
            """SA is a + b S at each place, and a is 0 outside the Baltic. b is NaN on land."""
            lon, one = position.lon(block), np.where(wet, 1.0, np.nan)
            place = np.nan_to_num(self.layers.depth), lon, self._lat
            flat = lon is not None and self._lat is not None and len(lon) == len(self._lat) == 1
            at_zero = convert_salinity(
                np.zeros((1, 1)), kind, "absolute", (np.zeros(1), *place[1:]) if flat else place
            )
            return convert_salinity(
                one, kind, "absolute", place
            ) - at_zero, at_zero if at_zero.any() else None

        slope, intercept = block.remember("atlas", wet, line, 8) if self._fixed else line()
        return slope * salinity if intercept is None else slope * salinity + intercept

    def _conservative_temperature(self, temperature: Array, wet: Array) -> Array:
        kind, p = self.ocean.water.temperature_kind, self.layers.depth
        if kind == "conservative":
            return np.where(wet, temperature, np.nan)
        if kind == "in_situ" and not isinstance(self.layers, Pressures):
            p = gsw.p_from_z(np.minimum(-p, 0), self.lat)
        return convert_temperature(temperature, kind, "conservative", self.sa, p)

    @cached_property
    def lat(self) -> Array:
        """The latitude for gravity: where it is not known, that of the mean gravity."""
        return np.where(np.isnan(self._known_lat), MEAN_LATITUDE, self._known_lat)

    @cached_property
    def _known_lat(self) -> Array:
        """The first that each column has. A glider has one for each sample."""
        if self._lat is None:
            return np.full(1, np.nan)
        return np.take_along_axis(self._lat, np.isnan(self._lat).argmin(0)[None], 0)[0]

    @property
    def unplaced(self) -> Array:
        """Which columns lack the position that others have, where a result depends on it."""
        ocean, lost = self.ocean, np.zeros(1, bool)
        by_atlas = ocean.water.salinity_kind in ("practical", "preformed")
        if ocean.position.latitude and (by_atlas or ocean.gravity is None):
            lost = np.isnan(self._known_lat)
        if by_atlas and (lon := ocean.position.lon(self.block)) is not None:
            lost = lost | np.isnan(lon).all(0)
        return lost & self.span.ocean

    def geopotential_at(self, height: Array) -> Array:
        """Return the geopotential of some heights in its columns [m2/s2]."""
        if self.ocean.gravity is not None:
            return self.ocean.gravity.value * height
        phi = height * (-_GAMMA / 2)
        phi += 1
        phi *= height
        phi *= self.eos.grav(self.lat, 0)
        return phi

    @cached_property
    def load(self) -> Array:
        """The pressure on each column. Ice displaces water like the top layer's, at rest [dbar]."""
        layers, edges = self.layers, self.layers.edges
        load = self.ends.load_under(layers.own_top if isinstance(layers, Heights) else None)
        if edges.draft.any():
            drop = self.geopotential_at(-edges.draft)
            water = self.span.at_top(self.sa)[None], self.span.at_top(self.ct)[None]
            ice = self.eos.interface_pressure(*water, np.stack([0 * drop, drop]))[1]
            # The load in the files may be only the air's.
            holds_ice = (edges.draft == 0) | (load >= np.fmin(ice, edges.draft) / 2)
            load = np.where(holds_ice, load, load + ice)
        return np.where(edges.lacks_top, np.nan, load)

    @cached_property
    def of_heights(self) -> Array:
        """The geopotential of the interfaces, where their heights are given [m2/s2]."""
        assert isinstance(self.layers, Heights)
        compute = partial(self.geopotential_at, self.layers.interfaces)
        if self._resting:
            return self.block.remember("geopotential", self.span.wet, compute, 8)
        return compute()

    def _beyond_gaps(self, values: Array, upward: bool = False) -> Array:
        """Put NaN at the interfaces past a gap. The kernels take one at either end for land."""
        if self.gaps is not None and upward:
            values[:-1][np.logical_or.accumulate(self.gaps[::-1])[::-1]] = np.nan
        elif self.gaps is not None:
            values[1:][np.logical_or.accumulate(self.gaps)] = np.nan
        return values

    @cached_property
    def pressure(self) -> Array:
        """Sea pressure at the interfaces [dbar]."""
        layers = self.layers
        if isinstance(layers, Pressures):
            return layers.interfaces
        if isinstance(layers, Heights):
            p = self.eos.interface_pressure(self.sa, self.ct, self.of_heights, top=self.load)
            return self._beyond_gaps(np.asarray(p))
        gravity = self.ocean.gravity
        halfway = layers.interfaces / 2000
        g = gravity.value if gravity else self.eos.grav(self.lat, halfway)
        return np.asarray(self.load + g * layers.interfaces / PA_PER_DBAR)

    @cached_property
    def geopotential(self) -> Array:
        """Geopotential at the interfaces [m2/s2]."""
        layers = self.layers
        if isinstance(layers, Heights):
            return self.of_heights + 0  # Which turns -0 into 0
        if isinstance(layers, Pressures):  # The levels may start below the surface
            water = self.span.at_top(self.sa), self.span.at_top(self.ct)
            above = self.eos.enthalpy_diff(*water, 0, self.span.at_top(self.pressure))
            top = np.where(layers.edges.lacks_top, np.nan, self.geopotential_at(layers.top))
            return self._from_one_end(top - above, upward=False)
        anchor = self.geopotential_at(layers.anchor)
        if layers.on_floor.all() or not layers.on_floor.any():
            return self._from_one_end(anchor, bool(layers.on_floor.any()))
        return np.where(layers.on_floor, *(self._from_one_end(anchor, up) for up in (True, False)))

    def _from_one_end(self, anchor: Array, upward: bool) -> Array:
        end = {"bottom" if upward else "top": anchor}
        phi = self.eos.geopotential(self.sa, self.ct, self.pressure, **end)  # type: ignore[arg-type]
        return self._beyond_gaps(np.asarray(phi), upward)

    @cached_property
    def height(self) -> Array:
        """The height of the interfaces [m]."""
        if isinstance(self.layers, Heights):
            return self.layers.interfaces + 0
        return self.height_at(self.geopotential)

    @cached_property
    def lacks_bottom(self) -> Array:
        """Which columns have water at the bottom that is not known."""
        lacks = self.layers.edges.lacks_bottom
        return lacks if self.gaps is None else lacks | self.span.at_lowest(self.gaps)

    @cached_property
    def broken(self) -> Array:
        """Which columns have a gap, or lack an end. A sample that is passed over counts."""
        layers, ocean = self.layers, self.span.ocean
        if self.samples is not None:
            assert isinstance(layers, Pressures)
            used, given, levels = self.samples.used, self.ends.span, self.ocean.vertical.source
            expected = given.wet if self.ocean.water.measured else given.from_the_top(ocean).wet
            if len(levels.sizes) > 1:
                expected = expected | (~np.isnan(self.block[levels]) & given.ocean)
            lacking = (expected & ~used).any(0) | (used.sum(0) == 1)
            lacking |= ~ocean & self.ocean.water.measured
            return np.asarray(lacking | (np.isnan(layers.top) & ocean))
        broken = layers.edges.lacks_top | layers.edges.lacks_bottom
        broken |= np.isnan(layers.top if isinstance(layers, Pressures) else self.load)
        if isinstance(layers, Masses):
            broken |= np.isnan(layers.anchor)
        lost = self.absent if self.ocean.water.measured else self.gaps
        if lost is not None:
            broken |= lost.any(0)
        return np.asarray((broken & ocean) | (self.ends.span.ocean & ~ocean))

    def in_cells(self, values: Array) -> Array:
        """Return values of its layers in the files' order, with NaN where the water is unknown."""
        if self.absent is not None:
            values = np.where(self.absent, np.nan, values)
        return self.samples.unsort(values) if self.samples else values

    def height_at(self, geopotential: Array) -> Array:
        """Return the inverse of `geopotential_at` [m]."""
        if self.ocean.gravity is not None:
            return geopotential / self.ocean.gravity.value
        return np.asarray(self.eos.interface_height(geopotential, lat=self.lat))
