"""What output variables are made from, for some columns. Each is computed when it is asked for."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ..._core import Array, cached_property
from ..._ocean.columns.state import State
from .baseline import Baseline

Reference = float | Literal["bottom"]
# The integrals against a reference. Each has the name of the method of EOS that computes it.
Anomaly = Literal["dynamic_height", "thermosteric_height", "halosteric_height"]


@dataclass
class Integrals(ABC):
    """What layers and profiles have in common."""

    state: State
    p_ref: Reference
    reference: Baseline | None
    depth_range: tuple[float, float] | None  # If only the water between two depths counts [m]
    _anomalies: dict[Anomaly, Array] = field(default_factory=dict, init=False)

    @abstractmethod
    def _integral(self, name: Anomaly) -> Array:
        """Return dynamic height, or a part of steric height, against the reference."""

    @abstractmethod
    def _integral_at(self, name: Anomaly, p: Array) -> Array:
        """Return the same at some pressures, which are (levels, columns) or (levels, 1)."""

    @abstractmethod
    def geopotential_at(self, p: Array) -> Array:
        """Return geopotential at pressures that are (levels, columns) or (levels, 1) [m2/s2]."""

    @abstractmethod
    def _pressure_at_depth(self, depth: float) -> Array:
        """Return the pressure at a depth, or at the end of a column that does not reach it."""

    @property
    @abstractmethod
    def pressure(self) -> Array:
        """Sea pressure at the interfaces or samples, where `_integral` is evaluated [dbar]."""

    @property
    @abstractmethod
    def geopotential(self) -> Array:
        """Geopotential at the interfaces or samples [m2/s2]."""

    @property
    @abstractmethod
    def bottom_pressure(self) -> Array:
        """Sea pressure at the floor, or at a profile's deepest sample [dbar]."""

    @abstractmethod
    def _reaches(self, p_ref: Reference) -> Array:
        """Return which columns include a pressure."""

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

    @property
    def _starts_at_floor(self) -> bool:
        """Whether the integrals are 0 at the bottom of each column."""
        return self.p_ref == "bottom" and not self.depth_range

    def reaches_p_ref(self) -> Array:
        """Return which columns include p_ref, or have water in the range of depths."""
        return ~np.isnan(self._range[1]) if self.depth_range else self._reaches(self.p_ref)

    def anomaly(self, name: Anomaly) -> Array:
        """Return an integral at the interfaces or samples."""
        if name not in self._anomalies:
            self._anomalies[name] = self._integral_within_range(name)
        return self._anomalies[name]

    def anomaly_at_top(self, name: Anomaly) -> Array:
        """Return an integral at the top of each column."""
        return self.state.span.at_top(self.anomaly(name))

    def _integral_within_range(self, name: Anomaly) -> Array:
        """Return an integral, which changes only within any range of depths."""
        found = self._integral(name)
        if self.depth_range is None:
            return found
        (top, bottom), p = self._range, self.pressure
        whole = self._integral_at(name, top[None])
        return np.where(p <= top, whole, np.where(p >= bottom, 0 * whole + 0, found))

    def anomaly_at(self, name: Anomaly, p: Array) -> Array:
        """Return an integral on some pressure surfaces."""
        if self.depth_range:
            p = np.where(np.isnan(self.geopotential_at(p)), np.nan, np.clip(p, *self._range))
        found = self._integral_at(name, p)
        return found if self._starts_at_floor else np.where(p == self._zero, 0 * found + 0, found)
