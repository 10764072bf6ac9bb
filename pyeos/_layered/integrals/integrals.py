"""The output variables of some columns. Each is an attribute, computed when it is asked for."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._core import Array, cached_property
from ..._ocean.columns.state import State
from ..._ocean.water.constants import MEAN_GRAVITY
from .baseline import Baseline

Reference = float | Literal["bottom"]


@dataclass
class Integrals(ABC):
    """What layers and profiles have in common."""

    state: State
    p_ref: Reference
    reference: Baseline | None
    depth_range: tuple[float, float] | None  # If only the water between two depths counts [m]

    @abstractmethod
    def _integral(self, name: str) -> Array:
        """Return dynamic height, or a part of steric height, against the reference."""

    @abstractmethod
    def _integral_at(self, name: str, p: Array) -> Array:
        """Return the same at some pressures, which are (levels, columns) or (levels, 1)."""

    @abstractmethod
    def _geopotential_at(self, p: Array) -> Array:
        """Return geopotential at such pressures."""

    @abstractmethod
    def _pressure_at_depth(self, depth: float) -> Array:
        """Return the pressure at a depth, or at the end of a column that does not reach it."""

    @property
    @abstractmethod
    def _pressures(self) -> Array:
        """Those at which `_integral` lies."""

    @abstractmethod
    def _reaches(self, p_ref: Reference) -> Array:
        """Return which columns include a pressure."""

    @abstractmethod
    def at_top(self, name: str) -> Array:
        """Return a diagnostic at the top of each column."""

    @property
    @abstractmethod
    def incomplete(self) -> Array:
        """Which columns have a gap, now or in the reference."""

    @cached_property
    def _range(self) -> tuple[Array, Array]:
        """The pressures at the ends of `depth_range`, which are NaN where it holds no water."""
        assert self.depth_range
        top, bottom = self.depth_range
        # A range that starts at sea level includes the water that stands above that.
        ends = self._pressure_at_depth(top or -np.inf), self._pressure_at_depth(bottom)
        return ends[0], np.where(ends[0] < ends[1], ends[1], np.nan)

    @property
    def _zero(self) -> Reference | Array:
        """The pressure at which the integrals are 0."""
        return self._range[1] if self.depth_range else self.p_ref

    def reaches_p_ref(self) -> Array:
        """Return which columns include p_ref, or have water in the range of depths."""
        return ~np.isnan(self._range[1]) if self.depth_range else self._reaches(self.p_ref)

    def _height(self, name: str) -> Array:
        """Return an integral, which changes only within any range of depths."""
        found = self._integral(name)
        if self.depth_range is None:
            return found
        (top, bottom), p = self._range, self._pressures
        whole = self._integral_at(name, top[None])
        return np.where(p <= top, whole, np.where(p >= bottom, 0 * whole + 0, found))

    def on_levels(self, name: str, p: Array) -> Array:
        """Return a variable on some pressure surfaces."""
        if name in ("geopotential", "z"):
            phi = self._geopotential_at(p)
            return phi if name == "geopotential" else self.state.gravity.height(phi)
        if name == "steric_height":
            return self.on_levels("dynamic_height", p) / MEAN_GRAVITY
        if self.depth_range:
            p = np.where(np.isnan(self._geopotential_at(p)), np.nan, np.clip(p, *self._range))
        found = self._integral_at(name, p)
        return (
            found
            if isinstance(self._zero, str)
            else np.where(p == self._zero, 0 * found + 0, found)
        )

    @cached_property
    def dynamic_height(self) -> Array:
        return self._height("dynamic_height")

    @property
    def steric_height(self) -> Array:
        return self.dynamic_height / MEAN_GRAVITY

    @cached_property
    def thermosteric_height(self) -> Array:
        return self._height("thermosteric_height")

    @cached_property
    def halosteric_height(self) -> Array:
        return self._height("halosteric_height")
