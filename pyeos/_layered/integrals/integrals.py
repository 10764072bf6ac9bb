"""The quantities from which the output variables of some columns are made.

Dynamic height, and the two parts of steric height, are called anomalies here. Each is an integral
over pressure, of specific volume less that of a reference state. The reference is the Standard
Ocean, or a `Baseline` from the run itself. The integral is zero at `p_ref`, or at the lower end of
a range of depths. A subclass evaluates it for layers or for profiles, and this module limits it to
the range. Nothing is computed until it is asked for.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from ..._core import Array, cached_property
from ..._ocean.columns.state import State
from ..._ocean.water.constants import DEEPEST_FLOOR
from .baseline import Baseline

ReferencePressure = float | Literal["bottom"]  # [dbar]
# Each anomaly has the name of the method of EOS that computes it.
Anomaly = Literal["dynamic_height", "thermosteric_height", "halosteric_height"]

_RANGE_SLACK = 1.0  # So little water adds less than the accuracy of steric height [m].


class _PressureRange(NamedTuple):
    """The pressures at the ends of a range of depths, in each column [dbar]."""

    top: Array
    bottom: Array  # NaN where the range holds no water


def zero_unless_nan(values: Array) -> Array:
    """Return 0 in place of each number, and NaN in place of each NaN."""
    return 0 * values + 0  # Adding 0 turns -0 into 0


@dataclass
class Integrals(ABC):
    """What layers and profiles have in common.

    Pressures that are given as `p` have the shape (levels, columns) or (levels, 1) [dbar].
    """

    state: State
    p_ref: ReferencePressure
    baseline: Baseline | None = None  # Without one, the reference is the Standard Ocean
    depth_range: tuple[float, float] | None = None  # Only water between these depths counts [m]
    _anomalies: dict[Anomaly, Array] = field(default_factory=dict, init=False)

    @property
    @abstractmethod
    def pressure(self) -> Array:
        """Sea pressure at the interfaces or samples [dbar]."""

    @property
    @abstractmethod
    def bottom_pressure(self) -> Array:
        """Sea pressure at the floor, or at a profile's deepest sample [dbar]."""

    @property
    @abstractmethod
    def geopotential(self) -> Array:
        """Geopotential at the interfaces or samples [m2/s2]."""

    @abstractmethod
    def geopotential_at(self, p: Array) -> Array:
        """Return geopotential at some pressures [m2/s2]."""

    @property
    @abstractmethod
    def incomplete(self) -> Array:
        """Which columns have a gap, in the state or in the baseline."""

    @abstractmethod
    def _integral(self, name: Anomaly) -> Array:
        """Return an anomaly at the interfaces or samples, not yet limited to a range of depths."""

    @abstractmethod
    def _integral_at(self, name: Anomaly, p: Array) -> Array:
        """Return an anomaly at some pressures, not yet limited to a range of depths."""

    @abstractmethod
    def _pressure_at_depth(self, depth: float) -> Array:
        """Return the pressure at a depth, or at the end of a column that does not reach it."""

    @abstractmethod
    def _includes_p_ref(self) -> Array:
        """Return which columns include the reference pressure."""

    @cached_property
    def _pressure_range(self) -> _PressureRange:
        assert self.depth_range
        top_depth, bottom_depth = self.depth_range
        # A range that starts at sea level includes the water that stands above sea level.
        top = self._pressure_at_depth(top_depth or -np.inf)
        bottom = self._pressure_at_depth(bottom_depth)
        return _PressureRange(top, np.where(top < bottom, bottom, np.nan))

    @property
    def _zero_pressure(self) -> ReferencePressure | Array:
        """The pressure at which the anomalies are 0."""
        return self._pressure_range.bottom if self.depth_range else self.p_ref

    @property
    def _starts_at_floor(self) -> bool:
        """Whether the anomalies are 0 at the bottom of each column."""
        return self.p_ref == "bottom" and not self.depth_range

    def reaches_p_ref(self) -> Array:
        """Return which columns include p_ref, or have water in the range of depths."""
        if self.depth_range:
            return ~np.isnan(self._pressure_range.bottom)
        return self._includes_p_ref()

    def stops_within_range(self) -> Array:
        """Return which columns stop within the range of depths, though the sea may go on."""
        state, ocean = self.state, self.state.ocean
        if self.depth_range is None or self.depth_range[1] > DEEPEST_FLOOR:
            return np.zeros(1, bool)
        may_go_on = state.span.is_sea
        if not ocean.water.measured:  # Only the last of some fixed levels may be a false floor.
            has_fixed_levels = ocean.vertical.has_shared_levels
            marks = ocean.extent.floor, ocean.extent.deepest_level, ocean.water.mask
            if any(marks) or not has_fixed_levels:
                return np.zeros(1, bool)
            may_go_on = state.span.last == len(state.span.wet) - 1
        lowest = state.gravity.height(np.fmin.reduce(self.geopotential))
        is_short = -lowest < self.depth_range[1] - _RANGE_SLACK
        return np.asarray(may_go_on & is_short & self.reaches_p_ref())

    def anomaly(self, name: Anomaly) -> Array:
        """Return an anomaly at the interfaces or samples."""
        if name not in self._anomalies:
            self._anomalies[name] = self._integral_within_range(name)
        return self._anomalies[name]

    def _integral_within_range(self, name: Anomaly) -> Array:
        """Return an anomaly that is 0 below any range of depths, and constant above it."""
        integral = self._integral(name)
        if self.depth_range is None:
            return integral
        (top, bottom), p = self._pressure_range, self.pressure
        of_whole_range = self._integral_at(name, top[None])
        integral = np.where(p >= bottom, zero_unless_nan(of_whole_range), integral)
        return np.where(p <= top, of_whole_range, integral)

    def anomaly_at_top(self, name: Anomaly) -> Array:
        """Return an anomaly at the top of each column."""
        return self.state.span.at_top(self.anomaly(name))

    def anomaly_at(self, name: Anomaly, p: Array) -> Array:
        """Return an anomaly at some pressures."""
        if self.depth_range:
            is_outside_water = np.isnan(self.geopotential_at(p))
            p = np.where(is_outside_water, np.nan, np.clip(p, *self._pressure_range))
        integral = self._integral_at(name, p)
        if self._starts_at_floor:
            return integral
        # Round-off would leave a small value where the anomaly is 0 by definition.
        return np.where(p == self._zero_pressure, zero_unless_nan(integral), integral)
