"""One block of a run, and the canonical state that it gives: SA, CT and a wet mask."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import gsw
import numpy as np

from .._core.arrays.containers import Array
from .._core.errors import InputError
from .._files.stored import Index, Window

# Wide enough for a model that has gone wrong, and for swapped inputs; no fill value lies within.
_POSSIBLE = {"temperature": (-50, 150), "salinity": (-24, 200)}


@dataclass
class Settings:
    """What a task must know about the run, besides the numbers that it reads."""

    gravity: float | None = None  # [m/s2]
    rho0: float | None = None  # [kg/m3]
    eos: str | None = None  # The fit that the run selects
    other_eos: str | None = None  # Or what else it selects
    temperature_kind: str = "conservative"  # Or potential
    salinity_kind: str = "absolute"  # Or practical; or reference, if SA = SP*35.16504/35 exactly
    as_stored: bool = False  # The model's equation of state took them unconverted
    fill_value: float | None = None  # Of land, in both temperature and salinity
    recipe: Callable[["Block"], tuple[Array, Array]] | None = None  # Gives p and its error [dbar]
    pressure_offset: float = 0.0  # Added by the recipe [dbar]
    largest_lag: float = 2.0  # By which a lagged pressure may be off [dbar]
    vertical: str | None = None
    whole_columns: bool = False  # Whether a block must not be cut along the vertical
    bottom_first: bool = False
    inexact: dict[str, str] = field(default_factory=dict)  # Finding code: why it is


class Block:
    """The run's variables over one block, by role, in pyeos's units. All broadcast together."""

    def __init__(
        self,
        settings: Settings,
        index: Index,
        windows: Mapping[str, Window],
        data: Mapping[str, Any],
    ) -> None:
        self.settings, self.index, self.windows = settings, index, windows
        self.shape = tuple(span.stop - span.start for span in index.values())
        self.axis = list(index).index(settings.vertical) if settings.vertical else 0
        self.raw = {role: window.read(data[role]) for role, window in windows.items()}
        self.wet = self._find_wet()
        for role in _POSSIBLE:
            self._check_range(role)

    def __contains__(self, role: str) -> bool:
        return role in self.raw

    def __getitem__(self, role: str) -> Array:
        return np.asarray(self.windows[role].convert(self.raw[role]))

    def error(self, role: str, raw: Array | None = None) -> Array:
        """Return how far storage may have moved each value."""
        window = self.windows[role]
        error = window.precision.error(self.raw[role] if raw is None else raw)
        return error * abs(window.convert.times / window.convert.over)

    def full(self, values: Array) -> Array:
        """Return values with the block's shape."""
        return np.broadcast_to(values, self.shape)

    def downward(self, values: Array) -> Array:
        """Return values with the top layer first, or put such values back in the files' order."""
        return np.flip(values, self.axis) if self.settings.bottom_first else values

    def check_latitude(self) -> None:
        """Raise InputError if what was taken for latitude cannot be."""
        if "latitude" in self and (abs(self["latitude"]) > 90).any():
            label = self.windows["latitude"].label
            raise InputError(f"{label} is beyond 90 degrees; name --latitude")

    def _find_wet(self) -> Array:
        t, s = self.raw["temperature"], self.raw["salinity"]
        wet = ~(np.isnan(t) & np.isnan(s))
        if "mask" in self:
            # A map of the coast does not say where the floor is, but a layer with a size is wet.
            for role in {"mass", "thickness"} & self.raw.keys():
                wet = wet | (self.raw[role] > 0 if self.raw[role].shape == t.shape else False)
            in_depth = self.settings.vertical in self.windows["mask"].dims
            wet = (self.raw["mask"] > 0) & (in_depth or wet)
        if (fill := self.settings.fill_value) is not None:
            wet = wet & ~((abs(t - fill) <= 1e-6 * abs(fill)) & (abs(s - fill) <= 1e-6 * abs(fill)))
        return self.full(wet)

    def _check_range(self, role: str) -> None:
        raw, window = self.full(self.raw[role]), self.windows[role]
        least = np.fmin.reduce(raw, None, initial=np.inf, where=self.wet)
        most = np.fmax.reduce(raw, None, initial=-np.inf, where=self.wet)
        low, high = _POSSIBLE[role]
        if low <= window.convert(least) and window.convert(most) <= high:
            return
        ranges = f"ranges {least:.4g} to {most:.4g}"
        if role == "temperature" and not window.convert.plus and 200 < most < 400:
            raise InputError(
                f"{window.label} is labelled degC but {ranges}; if it is in kelvin, pass "
                "--temperature-units K"
            )
        if role == "temperature" and window.convert.plus and low < least <= most < high:
            raise InputError(
                f"{window.label} is labelled kelvin but {ranges}; if it is in degC, pass "
                "--temperature-units degC"
            )
        odd = most if window.convert(most) > high else least
        raise InputError(
            f"{window.label} {ranges} in cells that nothing marks as land; if {odd:g} is a fill "
            f"value, pass --fill-value={odd:g} or name a --mask; if not, check its units"
        )


def unmarked_zeros(label: str) -> InputError:
    """Return the error for cells that may be land, or may be fresh water at 0 degC."""
    return InputError(
        f"{label} and salinity are both exactly 0 in cells that nothing marks as land; if they "
        "are land, pass --fill-value 0; if not, name a --mask"
    )


def absolute_salinity(salinity: Array, kind: str, p: Array, lon: Any, lat: Any) -> Array:
    """Return SA, from the atlas of anomalies where the position is known."""
    if kind == "absolute":
        return salinity
    reference = np.asarray(gsw.SR_from_SP(salinity))
    if kind == "reference" or lon is None or lat is None:
        return reference
    with np.errstate(invalid="ignore"):
        sa = gsw.SA_from_SP(salinity, p, lon, lat)
    return np.where(np.isnan(sa), reference, sa)  # The atlas ends at 86 degrees south


def conservative_temperature(temperature: Array, kind: str, sa: Array) -> Array:
    """Return CT."""
    if kind == "conservative":
        return temperature
    with np.errstate(invalid="ignore"):
        return np.asarray(gsw.CT_from_pt(np.maximum(sa, 0), temperature))
