"""A hypothesis of how a field was computed: the equation, and what it was given."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..._core import Array
from ..._ocean.density.equations import Eos80, Equation, EquationInputs
from ..._ocean.density.fields import Field
from ..._ocean.water.kinds import AtlasPoint, convert_salinity, convert_temperature
from .cells import BlockCells, Cells

# Each takes a cell's own pressure, longitude and latitude.
ATLAS_POINTS: dict[str, Callable[..., AtlasPoint]] = {
    "own": lambda p, lon, lat: (p, lon, lat),
    "at the surface": lambda p, lon, lat: (0 * p, lon, lat),
    "with longitude and latitude swapped": lambda p, lon, lat: (p, lat, lon),
    "with east for west": lambda p, lon, lat: (p, -lon, lat),
    "with north for south": lambda p, lon, lat: (p, lon, -lat),
    "at longitude and latitude 0": lambda p, lon, lat: (p, 0 * lon, 0 * lat),
}


@dataclass(frozen=True)
class Hypothesis:
    """With its defaults it is what the run says of itself. A fault changes one or two of them."""

    equation: Equation
    temperature: tuple[str, str]  # The kind that is stored, and the kind that the equation had
    salinity: tuple[str, str]
    converted_with: str = ""  # The kind that salinity was taken for in converting temperature
    atlas: str = "own"  # Where the atlas of salinity anomalies was read; a key of ATLAS_POINTS
    swapped: bool = False
    pressure: Literal["labelled", "in_situ", "depth", "constant"] = "labelled"
    p_factor: float = 1.0
    p_shift: float = 0.0  # [dbar]
    p_in_conversions: bool = False  # Whether the water too was converted at that pressure
    offset: float = 0.0  # By which the field is too high
    offset_in_pressure: bool = False  # Whether it is of a rho0 that also made the pressure
    factor: float = 1.0  # By which the stored numbers are too large
    single_precision: bool = False
    stale: str = ""  # If the field is of the water of another time step: why
    rounding: tuple[tuple[str, float], ...] = ()  # Half the last decimal, by variable or role
    tolerance_factor: float = 1.0  # Allows for a number that was estimated from these data

    @property
    def converts(self) -> bool:
        """Whether the equation had other water than is stored."""
        return len({*self.temperature}) > 1 or len({*self.salinity}) > 1

    @property
    def eos80_in_situ(self) -> Eos80 | None:
        """The equation, if it finds a potential density's temperature by its own method."""
        is_in_situ = self.temperature[1] == "in_situ"
        return self.equation if isinstance(self.equation, Eos80) and is_in_situ else None

    def water(self, cells: Cells | BlockCells) -> tuple[Array, Array]:
        """Return the salinity and the temperature that the equation had."""
        if not self.converts:
            return cells.salinity, cells.temperature

        p, lon, lat = cells.p, *cells.atlas_point[1:]
        line = (self.p_factor, self.p_shift) if self.p_in_conversions else ()
        p = line[0] * p + line[1] if line else p

        def salinity(kind: str, wanted: str) -> Array:
            if (key := (kind, wanted, self.atlas, line)) not in cells.cache:
                point = ATLAS_POINTS[self.atlas](p, lon, lat)
                cells.cache[key] = convert_salinity(cells.salinity, kind, wanted, point)
            converted: Array = cells.cache[key]
            return converted

        key = *self.temperature, self.converted_with or self.salinity[0], self.atlas, line
        if key not in cells.cache:
            sa = salinity(key[2], "absolute") if key[0] != key[1] else cells.salinity
            cells.cache[key] = convert_temperature(cells.temperature, *self.temperature, sa, p)
        return salinity(*self.salinity), cells.cache[key]

    def inputs(self, field: Field, cells: Cells | BlockCells) -> EquationInputs:
        """Return what the equation was given."""
        s, t = self.water(cells)
        p_ref = field.meaning.p_ref
        if self.pressure == "depth":
            p = cells.depth
        elif self.pressure == "constant" or (self.pressure == "labelled" and p_ref is not None):
            level = p_ref if self.pressure == "labelled" else 0.0
            p = np.full(s.shape if s.ndim == 1 else (1, 1), level)
        else:
            p = cells.p
        factor = self.p_factor
        if self.offset_in_pressure:
            factor *= 1 - self.offset / field.meaning.offset
        if factor != 1 or self.p_shift:
            p = factor * p + self.p_shift
        if p_ref is not None and self.pressure == "labelled" and (eos80 := self.eos80_in_situ):
            t = eos80.temperature_at(EquationInputs(s, t, cells.p, cells.level), p_ref)
        s, t = (t, s) if self.swapped else (s, t)
        return EquationInputs(s, t, p, cells.level)

    def predict(self, field: Field, cells: Cells | BlockCells) -> Array:
        """Return what the field's quantity should be."""
        return self.equation.evaluate(field.meaning.quantity, self.inputs(field, cells))

    def stored_to_quantity(self, field: Field) -> tuple[float, float]:
        """Return a and b, such that the field's quantity is a times the stored number, plus b."""
        times, over, plus = field.variable.convert
        scale = field.meaning.scale
        intercept = (plus + field.meaning.offset) / scale - self.offset
        return times / over / self.factor / scale, intercept

    def found(self, field: Field, cells: Cells) -> Array:
        """Return the field's quantity, as the files have it."""
        a, b = self.stored_to_quantity(field)
        return a * cells.values[field.name] + b
