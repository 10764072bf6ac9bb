"""The output variables of some columns. Each is an attribute, computed when it is asked for."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from .._core import Array, cached_property
from .._ocean.constants import MEAN_GRAVITY
from .._ocean.state import HeightState, SampleState, State
from .baseline import ReferenceWater, on_common_layers

Reference = float | Literal["bottom"]


@dataclass
class Integrals(ABC):
    """What layers and profiles have in common."""

    state: State
    p_ref: Reference
    reference: ReferenceWater | None
    records: int = 1  # The number of records in the reference

    @abstractmethod
    def _integral(self, name: str) -> Array:
        """Return dynamic height, or a part of steric height, against the reference."""

    @abstractmethod
    def reaches_p_ref(self) -> Array:
        """Return which columns include p_ref."""

    @abstractmethod
    def at_top(self, name: str) -> Array:
        """Return a diagnostic at the top of each column."""

    @property
    @abstractmethod
    def incomplete(self) -> Array:
        """Which columns have a gap, now or in the reference."""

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


class LayerIntegrals(Integrals):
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
    def bottom_pressure(self) -> Array:
        state = self.state
        floor = state.span.at_floor(state.pressure)
        return np.where(state.layers.edges.lacks_bottom, np.nan, floor)

    @cached_property
    def _cells_without_reference(self) -> Array | None:
        """The cells that have a gap in the reference, or are water at only some of its times."""
        state, reference = self.state, self.reference
        if reference is None:
            return None
        unknown = (reference.weight > 0) & np.isnan(reference.sa + reference.ct)
        if state.ocean.vertical.moves(state.block):
            return state.block.full(unknown.any(0) | state.incomplete | ~reference.weight.any(0))
        if state.ocean.water.measured:  # A sample that a cast lacks is passed over in the mean
            return unknown | ((reference.weight > 0) != state.span.wet)
        return np.asarray(unknown | (reference.weight != self.records * state.span.wet))

    @cached_property
    def incomplete(self) -> Array:
        state, unlike = self.state, self._cells_without_reference
        if unlike is None or self.reference is None:
            return state.incomplete
        return state.incomplete | (
            unlike.any(0) & (state.span.is_sea | self.reference.weight.any(0))
        )

    def reaches_p_ref(self) -> Array:
        if self.p_ref == "bottom":
            return ~np.isnan(self.bottom_pressure)
        span, p = self.state.span, self.state.pressure
        deepest = span.at_floor(p) if self.state.gaps is None else np.fmax.reduce(p)
        return ((span.at_top(p) <= self.p_ref) | (isinstance(self.state, SampleState))) & (
            deepest >= self.p_ref
        )

    def _integral(self, name: str) -> Array:
        state, method = self.state, partial(getattr(self.state.eos, name), p_ref=self.p_ref)
        if isinstance(state, SampleState) and self.p_ref != "bottom":
            method = partial(self._from_above_a_cast, method)

        def against(sa: Array, ct: Array, p: Array, sa_ref: Array, ct_ref: Array) -> Array:
            return np.asarray(method(sa, ct, p, SA_ref=sa_ref, CT_ref=ct_ref))

        if (phi := self._known_geopotential(name)) is not None:
            return self._dynamic_height_from_floor(phi, np.asarray)
        unknown, unlike = (
            state.lacks_bottom & (self.p_ref == "bottom"),
            self._cells_without_reference,
        )
        if self.reference is None or unlike is None:
            found = np.asarray(method(state.sa, state.ct, state.pressure))
        elif state.ocean.vertical.moves(state.block):
            found, unknown = on_common_layers(state, self.reference, against), unlike[0]
        else:
            water = self.reference.sa, self.reference.ct
            if unlike.any():
                # Without a value there, the kernel ends a column at the cell before.
                water = tuple(np.where(unlike, np.nan, x) for x in water)  # type: ignore[assignment]
                below = np.arange(len(unlike))[:, None] >= state.span.last
                unknown = unknown | ((unlike & below).any(0) & (self.p_ref == "bottom"))
            found = against(state.sa, state.ct, state.pressure, *water)
        if self.p_ref == "bottom":  # The kernel takes the last known interface for the floor
            unknown = unknown | np.isnan(self.bottom_pressure)
        found[:, unknown] = np.nan
        return found

    def _from_above_a_cast(
        self, method: Callable[..., Array], sa: Array, ct: Array, p: Array, **reference: Array
    ) -> Array:
        """Return an integral from a p_ref that may be above a cast's first sample."""
        span, raised = self.state.span, p.copy()
        top = span.first, np.arange(p.shape[1])
        raised[top] = np.minimum(p[top], 0)
        found = np.array(method(sa, ct, raised, **reference))
        own = np.asarray(method(sa, ct, p, **reference, p_ref="bottom"))
        found[top] = span.at_top(found[1:]) + (own[top] - span.at_top(own[1:]))
        return found

    def _known_geopotential(self, name: str) -> Array | None:
        """Return geopotential, if it is given and dynamic height follows from it directly."""
        state, simplest = self.state, self.p_ref == "bottom" and self.reference is None
        if name == "dynamic_height" and simplest and isinstance(state, HeightState):
            return state.geopotential_of_heights
        return None

    def _dynamic_height_from_floor(self, phi: Array, at: Callable[[Array], Array]) -> Array:
        """Return dynamic height from geopotential, at the interfaces that `at` picks."""
        state, standard = self.state, self.state.eos.enthalpy_SSO_0
        rise = at(phi) - state.span.at_floor(phi)
        return np.asarray(rise - (standard(self.bottom_pressure) - standard(at(state.pressure))))

    @property
    def montgomery_potential(self) -> Array:
        state = self.state
        enthalpy = state.eos.dynamic_enthalpy(state.sa, state.ct, state.pressure[:-1])
        return np.asarray(state.geopotential[:-1] + enthalpy)

    def at_top(self, name: str) -> Array:
        if name == "steric_height":
            return self.at_top("dynamic_height") / MEAN_GRAVITY
        if (phi := self._known_geopotential(name)) is not None:
            return self._dynamic_height_from_floor(phi, self.state.span.at_top)
        values: Array = getattr(self, name)
        return values if values.ndim == 1 else self.state.span.at_top(values)
