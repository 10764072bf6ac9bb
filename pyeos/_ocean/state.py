"""The one state that any run gives: SA and CT in layers, with pressure and geopotential."""

from dataclasses import dataclass
from functools import partial

import gsw
import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._core.eos import EOS
from .._core.errors import InputError
from .._files.stored import Stored
from .block import Block
from .evidence import Constant
from .layers import (
    DEEPEST,
    DEEPEST_SURFACE,
    Heights,
    Layers,
    Masses,
    Pressures,
    Span,
    too_deep,
)
from .pressure import PA_PER_DBAR
from .vertical import Vertical
from .water import MEAN_LATITUDE, Position, Water, convert_salinity, convert_temperature

MEAN_GRAVITY = 9.7963  # [m/s2]
_GAMMA = 2.26e-7  # In g = g(lat, 0) (1 - gamma z) [1/m]
_OVERTURNED = 0.3  # No sea is this much denser at its top than at its floor [kg/m3]


@dataclass(frozen=True)
class Ocean:
    """The parts of a run that its state follows from.

    Without `gravity`, that of latitude applies.
    """

    water: Water
    position: Position
    vertical: Vertical
    load: Stored | None
    gravity: Constant | None
    eos: EOS


class State:
    """Some whole columns of an ocean. Each array is computed when it is first asked for."""

    def __init__(self, ocean: Ocean, block: Block) -> None:
        self.ocean, self.block, self.eos = ocean, block, ocean.eos
        salinity, temperature, wet = ocean.water.read(block, refuse_zeros=True)
        self.layers: Layers = ocean.vertical.place(block, wet)
        self.span: Span = self.layers.span
        self._lat = ocean.position.lat(block, wet)
        placed = ocean.position.latitude, ocean.position.longitude
        self._fixed = ocean.vertical.is_fixed(block) and block.is_fixed(*placed)
        self._resting = self._fixed and not ocean.vertical.has_surface  # The interfaces never move
        if self._resting:
            block.remember("checked", self.span.wet, self._check_layers, 0)
        else:
            self._check_layers()
        self.sa = self._absolute_salinity(salinity)
        self.ct = self._conservative_temperature(temperature)
        self._check_stratification()

    def _check_layers(self) -> None:
        layers, source = self.layers, self.ocean.vertical.source
        if isinstance(layers, Heights):
            deepest = -self.span.at_floor(layers.interfaces)
            if (layers.interfaces[1:] > layers.interfaces[:-1]).any():
                raise InputError(
                    f"{source.label} gives a wet layer a negative size, "
                    f"{-np.nanmax(np.diff(layers.interfaces, axis=0)):g} m; check it, and which "
                    "way is down"
                )
        elif isinstance(layers, Masses):
            deepest = self.span.at_floor(layers.above) / 1050
        else:
            deepest = self.span.at_floor(layers.interfaces) / 1.03
        if (deepest > DEEPEST).any():
            raise too_deep(source, np.nanmax(deepest))

    def _check_stratification(self) -> None:
        span = self.span
        p = span.at_lowest(self._level_pressure) / 2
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

    @property
    def _level_pressure(self) -> Array:
        """Near enough to each level's pressure for the atlas of salinity anomalies [dbar]."""
        layers = self.layers
        return layers.centres if isinstance(layers, Pressures) else layers.depth

    def _absolute_salinity(self, salinity: Array) -> Array:
        block, wet, kind = self.block, self.span.wet, self.ocean.water.salinity_kind
        if kind == "absolute":
            return np.where(wet, salinity, np.nan)
        position = self.ocean.position

        def line() -> tuple[Array, Array | None]:
            """SA is a + b S at each place, and a is 0 outside the Baltic. b is NaN on land."""
            lon, one = position.lon(block), np.where(wet, 1.0, np.nan)
            place = np.nan_to_num(self._level_pressure), lon, self._lat
            flat = lon is not None and self._lat is not None and len(lon) == len(self._lat) == 1
            at_zero = convert_salinity(
                np.zeros((1, 1)), kind, "absolute", (np.zeros(1), *place[1:]) if flat else place
            )
            return convert_salinity(
                one, kind, "absolute", place
            ) - at_zero, at_zero if at_zero.any() else None

        slope, intercept = block.remember("atlas", wet, line, 8) if self._fixed else line()
        return slope * salinity if intercept is None else slope * salinity + intercept

    def _conservative_temperature(self, temperature: Array) -> Array:
        kind, p = self.ocean.water.temperature_kind, self._level_pressure
        if kind == "conservative":
            return np.where(self.span.wet, temperature, np.nan)
        if kind == "in_situ" and not isinstance(self.layers, Pressures):
            p = gsw.p_from_z(np.minimum(-p, 0), self.lat)
        return convert_temperature(temperature, kind, "conservative", self.sa, p)

    @cached_property
    def lat(self) -> Array:
        """The latitude for gravity: where it is not known, that of the mean gravity."""
        lat = np.full(1, np.nan) if self._lat is None else self._lat[0]
        return np.where(np.isnan(lat), MEAN_LATITUDE, lat)

    def geopotential_at(self, height: Array) -> Array:
        """Return the geopotential of some heights in its columns [m2/s2]."""
        if self.ocean.gravity is not None:
            return self.ocean.gravity.value * height
        phi = height * (-_GAMMA / 2)
        phi += 1
        phi *= height
        phi *= self.eos.grav(self.lat, 0)
        return phi

    def _load(self, top: Array | None) -> Array:
        """Return the pressure on each column. Floating ice displaces water like the top layer's."""
        given = (
            self.block.row(self.ocean.load) if self.ocean.load else np.zeros(self.block.shape[1])
        )
        if self.ocean.load and ((abs(given) > DEEPEST / 2) & self.span.ocean).any():
            raise InputError(
                f"{self.ocean.load.label} reaches {np.nanmax(abs(given)):.4g} dbar, which no ice "
                "weighs; check its units, or name another --surface-pressure"
            )
        if top is None or not (top < DEEPEST_SURFACE).any():
            return given
        drop = self.geopotential_at(np.where(top < DEEPEST_SURFACE, top, 0))
        water = self.span.at_top(self.sa)[None], self.span.at_top(self.ct)[None]
        ice = self.eos.interface_pressure(*water, np.stack([0 * drop, drop]))[1]
        return np.where(given < ice / 2, given + ice, given)  # The load may be only the air's

    @cached_property
    def of_heights(self) -> Array:
        """The geopotential of the interfaces, where their heights are given [m2/s2]."""
        assert isinstance(self.layers, Heights)
        compute = partial(self.geopotential_at, self.layers.interfaces)
        if self._resting:
            return self.block.remember("geopotential", self.span.wet, compute, 8)
        return compute()

    @cached_property
    def pressure(self) -> Array:
        """Sea pressure at the interfaces [dbar]."""
        layers = self.layers
        if isinstance(layers, Pressures):
            return layers.interfaces
        if isinstance(layers, Heights):
            load = self._load(self.span.at_top(layers.interfaces))
            return np.asarray(
                self.eos.interface_pressure(self.sa, self.ct, self.of_heights, top=load)
            )
        gravity = self.ocean.gravity
        g = (
            gravity.value if gravity else self.eos.grav(self.lat, layers.above / 2000)
        )  # Half way down
        return np.asarray(self._load(layers.top) + g * layers.above / PA_PER_DBAR)

    @cached_property
    def _unknown(self) -> Array:
        """NaN at the interfaces that have no pressure, and elsewhere 0, which turns -0 into 0."""
        return self.pressure - self.pressure

    @cached_property
    def geopotential(self) -> Array:
        """Geopotential at the interfaces [m2/s2]."""
        layers = self.layers
        if isinstance(layers, Heights):
            return self.of_heights + self._unknown
        state = self.sa, self.ct, self.pressure
        if isinstance(layers, Masses) and layers.floor is not None:
            return np.asarray(
                self.eos.geopotential(*state, bottom=self.geopotential_at(layers.floor))
            )
        top = 0.0 if layers.top is None else self.geopotential_at(layers.top)
        if isinstance(layers, Pressures):  # The levels may start below the surface
            water = self.span.at_top(self.sa), self.span.at_top(self.ct)
            top = top - self.eos.enthalpy_diff(*water, 0, self.span.at_top(self.pressure))
        return np.asarray(self.eos.geopotential(*state, top=top))

    @cached_property
    def height(self) -> Array:
        """The height of the interfaces [m]."""
        if isinstance(self.layers, Heights):
            return self.layers.interfaces + self._unknown
        return self.height_at(self.geopotential)

    def height_at(self, geopotential: Array) -> Array:
        """Return the inverse of `geopotential_at` [m]."""
        if self.ocean.gravity is not None:
            return geopotential / self.ocean.gravity.value
        return np.asarray(self.eos.interface_height(geopotential, lat=self.lat))
