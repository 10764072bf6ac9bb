"""One field against one account of how it was computed: residuals, and what they may be."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property

import gsw
import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._models.fields import QUANTITIES, Field
from .._models.state import Settings, conservative_temperature
from .cells import FLOOR, Cells, field_role

_STEPS = (1e-3, 1e-3, 0.1)  # In SA, CT and p, for the field's slopes
_CONVERSION_ERROR = 1e-12  # Of gsw's temperature and salinity conversions [K, g/kg]

# Where no exact check exists, how far the inputs may be from those that the model used: in most
# cells, and in any. 2.5e-4 g/kg and 0.1 dbar move density by about half the gap between the fits.
_TYPICAL, _UTMOST = 0, 1
_SA_OF_A_MEAN = (2.5e-4, 0.2)
_LAG_WITHIN_A_COLUMN = 0.1

Change = Callable[["Trial"], "Trial"]


def inexact_for(spec: Field, settings: Settings) -> list[str]:
    """Return the reasons why a field cannot be checked exactly. A lag spares a potential one."""
    return [code for code in settings.inexact if spec.p_ref is None or code != "lagged_pressure"]


def _spread(p: Array, level: int) -> Array:
    """Return how much CT may vary within a mean [K]: the seasons near the surface, eddies below."""
    typical: Array = 8 * np.exp(-np.maximum(p, 0) / 500) + 0.3
    return typical if level == _TYPICAL else 1.5 * typical + 2


@dataclass(frozen=True)
class Trial:
    """Some cells of a field, and the inputs to give the fit. An explanation changes a copy."""

    cells: Cells = field(repr=False)
    settings: Settings
    field: Field
    eos: EOS
    found: Array  # In the quantity's own terms
    found_error: Array
    sa: Array
    temperature_use: str  # How the stored temperature is taken: as a kind, or "to potential"
    p: Array
    p_error: Array
    floor: "Trial | None"  # Of the deepest cell in each cell's column, where pressure lags
    swapped: bool = False
    arithmetic: float = 0.0  # The model's own round-off, relative to the scale, beyond float64's
    slack: float = 1.0  # Widens the tolerance, for a number that was fitted to these data

    @classmethod
    def of(cls, cells: Cells, settings: Settings, name: str, spec: Field, eos: EOS) -> "Trial":
        """Return the trial of the run's own account."""
        role = field_role(name)
        p, p_error = cells["p"], cells["p error"]
        if spec.p_ref is not None:
            p, p_error = np.full_like(p, spec.p_ref), np.zeros_like(p)
        found, error = (cells[role] + spec.offset) / spec.scale, cells[f"{role} error"]
        use = "conservative" if settings.as_stored else settings.temperature_kind
        deepest = {k.removeprefix(FLOOR): x for k, x in cells.items() if k.startswith(FLOOR)}
        floor = (
            cls.of(deepest, settings, name, spec, eos) if deepest and spec.p_ref is None else None
        )
        return cls(
            cells,
            settings,
            spec,
            eos,
            found,
            error / abs(spec.scale),
            cells["sa"],
            use,
            p,
            p_error,
            floor,
        )

    def changed(self, change: Change) -> "Trial":
        """Return the trial with a change made."""
        return replace(change(self), floor=self.floor and change(self.floor))

    @property
    def inexact(self) -> list[str]:
        """The reasons why this field cannot be checked exactly."""
        return inexact_for(self.field, self.settings)

    @property
    def salinity_converted(self) -> bool:
        """Whether SA is other than the stored salinity."""
        return not np.array_equal(self.sa, self.cells["salinity"], equal_nan=True)

    @cached_property
    def ct(self) -> Array:
        """What goes into the fit as CT."""
        stored = self.cells["temperature"]
        if self.temperature_use == "to potential":
            return np.asarray(gsw.pt_from_CT(np.maximum(self.cells["sa"], 0), stored))
        return conservative_temperature(stored, self.temperature_use, self.sa)

    def predict(self, d_sa: float = 0, d_ct: Array | float = 0, d_p: float = 0) -> Array:
        """Return the fit's values, with the inputs moved by so much."""
        sa, ct, p = self.sa + d_sa, self.ct + d_ct, self.p + d_p
        return QUANTITIES[self.field.quantity](
            self.eos, *((ct, sa) if self.swapped else (sa, ct)), p
        )

    @cached_property
    def expected(self) -> Array:
        """What the fit gives."""
        return self.predict()

    @cached_property
    def residual(self) -> Array:
        """The model's value less the fit's."""
        return self.found - self.expected

    @cached_property
    def slopes(self) -> list[Array]:
        """The field's derivatives in SA, CT and p."""
        moved = (
            self.predict(d_sa=_STEPS[0]),
            self.predict(d_ct=_STEPS[1]),
            self.predict(d_p=_STEPS[2]),
        )
        return [(values - self.expected) / step for values, step in zip(moved, _STEPS, strict=True)]

    def _effect(self, *changes: Array | float) -> Array:
        terms = (abs(slope) * change for slope, change in zip(self.slopes, changes, strict=True))
        return np.asarray(sum(terms))

    @cached_property
    def tolerance(self) -> Array:
        """The output's rounding, plus each input's times its slope, plus that of arithmetic."""
        quantity = QUANTITIES[self.field.quantity]
        converted = self.temperature_use != "conservative" or self.salinity_converted
        extra = _CONVERSION_ERROR * converted
        sa_error, ct_error = (self.cells[f"{x} error"] + extra for x in ("salinity", "temperature"))
        inputs = 1.01 * self._effect(sa_error, ct_error, self.p_error)  # Slopes are good to 1%
        size = np.maximum(abs(self.expected), quantity.scale)
        arithmetic = (2 * quantity.accuracy + self.arithmetic) * size  # The model's, and ours
        return np.asarray(self.slack * (self.found_error + inputs + arithmetic))

    @cached_property
    def settled(self) -> Array:
        """The residual, less what a lag in the load on the column would cause.

        In a step, pressure changes by nearly the same at all depths; the floor says how much.
        """
        if self.floor is None:
            return self.residual
        lag, most = (
            np.nan_to_num(self.floor.residual / self.floor.slopes[2]),
            self.settings.largest_lag,
        )
        return np.asarray(self.residual - self.slopes[2] * np.where(abs(lag) <= most, lag, 0))

    def _beyond(self, level: int) -> Array:
        low = high = self.tolerance
        if "lagged_pressure" in self.inexact:
            settled = level == _TYPICAL and self.floor is not None
            lag = _LAG_WITHIN_A_COLUMN if settled else self.settings.largest_lag
            low = high = low + self._effect(0, 0, lag) + (self.floor.tolerance if self.floor else 0)
        if set(self.inexact) - {"lagged_pressure"}:
            low = high = low + self._effect(_SA_OF_A_MEAN[level], 0, 0)
            # Curvature in CT moves a mean to one side only: mixing makes water denser.
            spread = _spread(self.cells["p"], level)
            bias = (self.predict(d_ct=spread) + self.predict(d_ct=-spread)) / 2 - self.expected
            low, high = low - np.minimum(bias, 0), high + np.maximum(bias, 0)
        residual = self.settled if level == _TYPICAL else self.residual
        return np.asarray((residual < -low) | (residual > high))

    def atypical(self) -> Array:
        """Return where an inexact field is further off than most of its cells should be."""
        return self._beyond(_TYPICAL)

    def impossible(self) -> Array:
        """Return where an inexact field is further off than any cell can be."""
        return self._beyond(_UTMOST)

    @property
    def median(self) -> float:
        """The typical size of the residual."""
        size = abs(self.settled)
        return float(np.median(np.nan_to_num(size, nan=np.inf))) if size.size else 0.0
