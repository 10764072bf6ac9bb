"""Each diagnostic of some columns, under its own name, computed when it is asked for."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._core.column_methods import SSO
from .._core.errors import InputError, UnorderedError
from .._ocean.layers import Heights, Pressures
from .._ocean.state import MEAN_GRAVITY, State
from .baseline import on_common_layers

Reference = float | Literal["bottom"]


@dataclass
class Columns(ABC):
    """What layers and profiles have in common."""

    state: State
    p_ref: Reference
    reference: tuple[Array, Array, Array] | None  # As Baseline.on gives it

    @abstractmethod
    def _integral(self, name: str) -> Array:
        """Return dynamic height, or a part of steric height, against the reference."""

    @abstractmethod
    def reaching(self) -> Array:
        """Return which columns include p_ref."""

    @abstractmethod
    def at_top(self, name: str) -> Array:
        """Return a diagnostic at the top of each column."""

    @cached_property
    def dynamic_height(self) -> Array:
        return self._integral("dynamic_height")

    @property
    def steric_height(self) -> Array:
        return self.dynamic_height / MEAN_GRAVITY

    @cached_property
    def thermosteric_height(self) -> Array:
        return self._integral("thermosteric_height")

    @cached_property
    def halosteric_height(self) -> Array:
        return self._integral("halosteric_height")


class LayerColumns(Columns):
    """Water that is given in layers."""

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
    def _cut_short(self) -> Array:
        """The columns whose water ends in a NaN above their floor."""
        span = self.state.span
        return np.isnan(span.at_floor(self.state.pressure)) & span.ocean

    @cached_property
    def bottom_pressure(self) -> Array:
        floor = self.state.span.at_floor(self.state.pressure)
        if self._cut_short.any():
            floor[self._cut_short] = np.fmax.reduce(self.state.pressure[:, self._cut_short])
        return floor

    def reaching(self) -> Array:
        if self.p_ref == "bottom":
            return ~np.isnan(self.bottom_pressure)
        top = self.state.span.at_top(self.state.pressure)
        return (top <= self.p_ref) & (self.bottom_pressure >= self.p_ref)

    def _integral(self, name: str) -> Array:
        state, method = self.state, partial(getattr(self.state.eos, name), p_ref=self.p_ref)

        def against(sa: Array, ct: Array, p: Array, sa_ref: Array, ct_ref: Array) -> Array:
            return np.asarray(method(sa, ct, p, SA_ref=sa_ref, CT_ref=ct_ref))

        if name == "dynamic_height" and self._from_heights:
            return self._over_the_floor(state.of_heights, state.pressure)
        if self.reference is None:
            return np.asarray(method(state.sa, state.ct, state.pressure))
        if state.ocean.vertical.moves(state.block):
            return on_common_layers(state, self.reference, against)
        return against(state.sa, state.ct, state.pressure, *self.reference[:2])

    @property
    def _from_heights(self) -> bool:
        """Whether the integral of the water's own volume is known already, as geopotential."""
        given = isinstance(self.state.layers, Heights)
        return given and self.p_ref == "bottom" and self.reference is None

    def _over_the_floor(self, phi: Array, p: Array) -> Array:
        """Return dynamic height from the geopotential and the pressure of some interfaces."""
        state, standard = self.state, self.state.eos.enthalpy_SSO_0
        floor = state.span.at_floor(state.of_heights)
        if self._cut_short.any():
            floor[self._cut_short] = np.fmin.reduce(state.geopotential[:, self._cut_short])
        return np.asarray((phi - floor) - (standard(self.bottom_pressure) - standard(p)))

    @property
    def montgomery_potential(self) -> Array:
        state = self.state
        enthalpy = state.eos.dynamic_enthalpy(state.sa, state.ct, state.pressure[:-1])
        return np.asarray(state.geopotential[:-1] + enthalpy)

    def at_top(self, name: str) -> Array:
        if name == "steric_height":
            return self.at_top("dynamic_height") / MEAN_GRAVITY
        state = self.state
        if name == "dynamic_height" and self._from_heights:
            return self._over_the_floor(*map(state.span.at_top, (state.of_heights, state.pressure)))
        values: Array = getattr(self, name)
        return values if values.ndim == 1 else self.state.span.at_top(values)


class ProfileColumns(Columns):
    """Water that is given at points."""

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
        except UnorderedError as error:
            raise InputError(
                f"{self.state.ocean.vertical.source.label}: {error.cause}; mask repeated samples, "
                "or pass --layers pressure"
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
