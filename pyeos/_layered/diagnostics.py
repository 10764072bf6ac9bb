"""The job that computes the diagnostics which are asked for, of layers or of profiles."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from math import prod
from typing import Literal

import numpy as np

from .._core.arrays.containers import Array
from .._core.column_methods import SSO
from .._core.errors import InputError
from .._files.stored import Stored
from .._ocean.block import Block
from .._ocean.layers import Heights, Pressures
from .._ocean.state import MEAN_GRAVITY, Ocean, State
from .._ocean.vertical import Points
from .baseline import Baseline, on_common_layers
from .jobs import Job, Place

Reference = float | Literal["bottom"]

OF_LAYERS: Mapping[str, Place] = {
    "geopotential": "interfaces",
    "interface_pressure": "interfaces",
    "interface_height": "interfaces",
    "dynamic_height": "interfaces",
    "steric_height": "interfaces",
    "montgomery_potential": "layers",
    "thermosteric_height": "interfaces",
    "halosteric_height": "interfaces",
    "bottom_pressure": "columns",
}
ON_REQUEST = ("thermosteric_height", "halosteric_height", "bottom_pressure")
OF_POINTS: Mapping[str, Place] = dict.fromkeys(
    ["geopotential", "p", "z", "dynamic_height", "steric_height", *ON_REQUEST[:2]], "layers"
)


def offered(ocean: Ocean) -> Mapping[str, Place]:
    """Return the variables that an ocean has, and where they lie."""
    return OF_POINTS if isinstance(ocean.vertical, Points) else OF_LAYERS


@dataclass(frozen=True)
class Diagnostics(Job):
    """Geopotential and its kin."""

    ocean: Ocean
    names: tuple[str, ...]
    p_ref: Reference = "bottom"
    surface: bool = False  # Whether only the top of each column is kept
    dtype: str = "f8"
    area: tuple[Stored, ...] = ()  # Its factors, if there are to be means

    @property
    def places(self) -> Mapping[str, Place]:
        own = offered(self.ocean)
        return {name: "columns" if self.surface else own[name] for name in self.names}

    @property
    def means(self) -> tuple[str, ...]:
        averaged = ("steric_height", *ON_REQUEST) if self.area else ()
        return tuple(f"{name}_mean" for name in self.names if name in averaged)

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> Mapping[str, Array]:
        kind = _Profiles if isinstance(self.ocean.vertical, Points) else _Columns
        columns = kind(State(self.ocean, piece), self.p_ref, baseline and baseline.on(piece))
        counts["wet_columns"] += int(np.count_nonzero(~np.isnan(columns.bottom_pressure)))
        counts["columns_reaching_p_ref"] += int(np.count_nonzero(columns.reaching()))
        found = {
            name: columns.at_top(name) if self.surface else getattr(columns, name)
            for name in self.names
        }
        for name in self.means:
            values = columns.at_top(name.removesuffix("_mean"))
            area = prod((piece.row(factor) for factor in self.area), start=np.ones(1))
            found[name] = np.where(np.isnan(values), 0, [area * values, area + 0 * values])
        return found


@dataclass
class _Columns:
    """Each diagnostic of some columns, under its own name, computed when it is asked for."""

    state: State
    p_ref: Reference
    reference: tuple[Array, Array, Array] | None  # As Baseline.on gives it

    @property
    def geopotential(self) -> Array:
        return self.state.geopotential

    @property
    def interface_pressure(self) -> Array:
        return self.state.pressure

    @property
    def interface_height(self) -> Array:
        return self.state.height

    @cached_property
    def bottom_pressure(self) -> Array:
        floor = self.state.span.at_floor(self.state.pressure)
        if (gaps := np.isnan(floor) & self.state.span.ocean).any():  # The water ends in a NaN
            floor[gaps] = np.fmax.reduce(self.state.pressure[:, gaps])
        return floor

    def reaching(self) -> Array:
        """Return which columns include p_ref."""
        if self.p_ref == "bottom":
            return ~np.isnan(self.bottom_pressure)
        top = self.state.span.at_top(self.state.pressure)
        return (top <= self.p_ref) & (self.bottom_pressure >= self.p_ref)

    def _integral(self, name: str) -> Array:
        """Return what a method of EOS gives, against the reference."""
        state, method = self.state, partial(getattr(self.state.eos, name), p_ref=self.p_ref)

        def against(sa: Array, ct: Array, p: Array, sa_ref: Array, ct_ref: Array) -> Array:
            return np.asarray(method(sa, ct, p, SA_ref=sa_ref, CT_ref=ct_ref))

        if self.reference is None:
            return np.asarray(method(state.sa, state.ct, state.pressure))
        if state.ocean.vertical.moves(state.block):
            return on_common_layers(state, self.reference, against)
        return against(state.sa, state.ct, state.pressure, *self.reference[:2])

    @cached_property
    def dynamic_height(self) -> Array:
        if self._from_heights:
            return self._over_the_floor(self.state.of_heights, self.state.pressure)
        return self._integral("dynamic_height")

    @property
    def _from_heights(self) -> bool:
        """Whether the integral of the water's own volume is known already, as geopotential."""
        given = isinstance(self.state.layers, Heights)
        return given and self.p_ref == "bottom" and self.reference is None

    def _over_the_floor(self, phi: Array, p: Array) -> Array:
        """Return dynamic height from the geopotential and the pressure of some interfaces."""
        state, standard = self.state, self.state.eos.enthalpy_SSO_0
        floor = state.span.at_floor(state.of_heights)
        if (gaps := np.isnan(state.span.at_floor(state.pressure)) & state.span.ocean).any():
            floor[gaps] = np.fmin.reduce(state.geopotential[:, gaps])
        return np.asarray((phi - floor) - (standard(self.bottom_pressure) - standard(p)))

    @property
    def steric_height(self) -> Array:
        return self.dynamic_height / MEAN_GRAVITY

    @cached_property
    def thermosteric_height(self) -> Array:
        return self._integral("thermosteric_height")

    @cached_property
    def halosteric_height(self) -> Array:
        return self._integral("halosteric_height")

    @property
    def montgomery_potential(self) -> Array:
        state = self.state
        enthalpy = state.eos.dynamic_enthalpy(state.sa, state.ct, state.pressure[:-1])
        return np.asarray(state.geopotential[:-1] + enthalpy)

    def at_top(self, name: str) -> Array:
        """Return a diagnostic at the top of each column."""
        if name == "steric_height":
            return self.at_top("dynamic_height") / MEAN_GRAVITY
        state = self.state
        if name == "dynamic_height" and self._from_heights:
            return self._over_the_floor(*map(state.span.at_top, (state.of_heights, state.pressure)))
        values: Array = getattr(self, name)
        return values if values.ndim == 1 else self.state.span.at_top(values)


class _Profiles(_Columns):
    """The same for water that is given at points."""

    @cached_property
    def p(self) -> Array:
        state = self.state
        assert isinstance(state.layers, Pressures)
        return np.where(np.isnan(state.sa + state.ct), np.nan, state.layers.centres)

    @cached_property
    def bottom_pressure(self) -> Array:
        return np.asarray(np.fmax.reduce(self.p))

    def reaching(self) -> Array:
        return ~np.isnan(self.at_top("dynamic_height"))

    def _from(self, p_ref: Reference, sa: Array | float, ct: Array | float) -> Array:
        try:
            return np.asarray(self.state.eos.geo_strf_dyn_height(sa, ct, self.p, p_ref))
        except ValueError as error:
            cause = str(error).split(", in ")[0]
            raise InputError(
                f"{self.state.ocean.vertical.source.label}: {cause}; mask repeated samples, or "
                "pass --layers pressure"
            ) from None

    def _integral(self, name: str) -> Array:
        sa_ref, ct_ref = self.reference[:2] if self.reference else (SSO, 0.0)
        sa = sa_ref if name == "thermosteric_height" else self.state.sa
        ct = ct_ref if name == "halosteric_height" else self.state.ct
        found = self._from(self.p_ref, sa, ct)
        if self.reference:
            found = found - self._from(self.p_ref, sa_ref, ct_ref)
        return found if name == "dynamic_height" else found / MEAN_GRAVITY

    @cached_property
    def geopotential(self) -> Array:
        state = self.state
        assert isinstance(state.layers, Pressures)
        top = 0.0 if state.layers.top is None else state.geopotential_at(state.layers.top)
        anomaly = self._from(0.0, state.sa, state.ct)
        return np.asarray(top + anomaly - state.eos.enthalpy_SSO_0(self.p))

    @property
    def z(self) -> Array:
        return self.state.height_at(self.geopotential)

    def at_top(self, name: str) -> Array:
        first = np.isnan(self.p).argmin(0)[None]
        return np.take_along_axis(getattr(self, name), first, 0)[0]
