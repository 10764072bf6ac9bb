"""A hypothesis of how a model computed a field: the equation, and the inputs that it was given.

A hypothesis predicts a field in three steps. `water_used` converts the stored temperature and
salinity to the kinds that the equation was given. `inputs` adds the pressure, and `predict`
evaluates the equation. `model_values` undoes the units and the offset of the stored field, so that
the two can be subtracted.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..._core import Array
from ..._ocean.density.equations import NO_LIMITS, Eos80, Equation, EquationInputs, Limits
from ..._ocean.density.fields import Field
from ..._ocean.water.kinds import AtlasPoint, convert_salinity, convert_temperature
from .cells import BlockCells, Cells

AT_THE_CELL = "at the cell"
# These are the ways to read the atlas of salinity anomalies: the right way, then the wrong ones.
# Each maps a cell's pressure, longitude and latitude to the point that is read, and its key ends a
# finding's sentence. `0 * x` gives zeros of the shape of x, and keeps its NaNs.
ATLAS_READINGS: dict[str, Callable[..., AtlasPoint]] = {
    AT_THE_CELL: lambda p, lon, lat: (p, lon, lat),
    "at the surface": lambda p, lon, lat: (0 * p, lon, lat),
    "with longitude and latitude swapped": lambda p, lon, lat: (p, lat, lon),
    "with east for west": lambda p, lon, lat: (p, -lon, lat),
    "with north for south": lambda p, lon, lat: (p, lon, -lat),
    "at longitude and latitude 0": lambda p, lon, lat: (p, 0 * lon, 0 * lat),
}

# Half the step to which each variable was rounded, by the variable's name or as "pressure"
Rounding = tuple[tuple[str, float], ...]


class Kinds(NamedTuple):
    """The kind of temperature or salinity that the files hold, and the kind that was used."""

    stored: str
    used: str  # The kind that the equation was given

    @property
    def differ(self) -> bool:
        """Whether the stored values must be converted."""
        return self.stored != self.used


class StoredToQuantity(NamedTuple):
    """A field's quantity is `slope` times the stored number, plus `intercept`."""

    slope: float
    intercept: float


@dataclass(frozen=True)
class Hypothesis:
    """The defaults describe a run without faults. Each fault changes a few of the attributes."""

    equation: Equation
    temperature: Kinds
    salinity: Kinds
    # The kind that the stored salinity was taken for in converting temperature, if not its label
    salinity_taken_for: str = ""
    atlas_reading: str = AT_THE_CELL  # A key of ATLAS_READINGS
    swapped: bool = False  # True if temperature was given as salinity, and salinity as temperature
    # The equation was given p_factor * source + p_shift. The source is the pressure that the
    # field's label names, the cell's pressure, the cell's depth, or for "constant" zero.
    pressure_source: Literal["labelled", "in_situ", "depth", "constant"] = "labelled"
    p_factor: float = 1.0
    p_shift: float = 0.0  # [dbar]
    p_in_conversions: bool = False  # True if the factor and shift also applied in converting water
    # After any conversion, each tracer was kept within `earlier_limits`, multiplied by its factor,
    # and then given its shift.
    earlier_limits: Limits = NO_LIMITS
    s_factor: float = 1.0
    s_shift: float = 0.0
    t_factor: float = 1.0
    t_shift: float = 0.0  # [K]
    # The input that is named here as "s", "t" or "p" was kept from passing `limit`.
    limited_input: str = ""
    is_lower_limit: bool = False
    limit: float = 0.0
    result_factor: float = 1.0  # The factor by which the whole quantity is too large
    offset: float = 0.0  # The amount by which the field is too high
    offset_in_pressure: bool = False  # True if the offset is of a rho0 that also made the pressure
    unit_factor: float = 1.0  # The factor by which the stored numbers are too large
    single_precision: bool = False
    why_stale: str = ""  # Why the field is computed from the water of another time step, if it is
    rounding: Rounding = ()
    tolerance_factor: float = 1.0  # Above 1 where a number was estimated from the same data

    @property
    def converts_water(self) -> bool:
        """Whether the equation was given another kind of temperature or salinity than is stored."""
        return self.temperature.differ or self.salinity.differ

    @property
    def eos80_in_situ(self) -> Eos80 | None:
        """The equation if it is EOS-80 of in-situ temperature, and otherwise None.

        For a potential density, EOS-80 computes potential temperature by a formula of its own.
        """
        is_in_situ = self.temperature.used == "in_situ"
        return self.equation if isinstance(self.equation, Eos80) and is_in_situ else None

    def water_used(self, cells: Cells | BlockCells) -> tuple[Array, Array]:
        """Return salinity and temperature, as the kinds that the equation was given."""
        if not self.converts_water:
            return cells.salinity, cells.temperature

        p, lon, lat = cells.p, *cells.atlas_point[1:]
        p_change = None
        if self.p_in_conversions:
            p_change = self.p_factor, self.p_shift
            p = self.p_factor * p + self.p_shift

        def converted_salinity(stored_kind: str, wanted_kind: str) -> Array:
            needs_atlas = stored_kind in ("practical", "preformed") and wanted_kind == "absolute"
            is_at_cell = self.atlas_reading == AT_THE_CELL and p_change is None
            is_usual = needs_atlas and is_at_cell
            if is_usual and isinstance(cells, BlockCells) and cells.checked.has_fixed_atlas_points:
                return cells.absolute_salinity(stored_kind)
            point = ATLAS_READINGS[self.atlas_reading](p, lon, lat)
            return convert_salinity(cells.salinity, stored_kind, wanted_kind, point)

        # Each key of the cache holds everything on which its conversion depends.
        def salinity_as(stored_kind: str, wanted_kind: str) -> Array:
            if (key := (stored_kind, wanted_kind, self.atlas_reading, p_change)) not in cells.cache:
                cells.cache[key] = converted_salinity(stored_kind, wanted_kind)
            converted: Array = cells.cache[key]
            return converted

        salinity_kind = self.salinity_taken_for or self.salinity.stored
        key = *self.temperature, salinity_kind, self.atlas_reading, p_change
        if key not in cells.cache:
            needs_sa = self.temperature.differ
            sa = salinity_as(salinity_kind, "absolute") if needs_sa else cells.salinity
            cells.cache[key] = convert_temperature(cells.temperature, *self.temperature, sa, p)
        return salinity_as(*self.salinity), cells.cache[key]

    def inputs(self, field: Field, cells: Cells | BlockCells) -> EquationInputs:
        """Return the salinity, temperature and pressure that the equation was given for a field."""
        s, t = self.water_used(cells)
        p_ref = field.meaning.p_ref
        is_as_labelled = self.pressure_source == "labelled"
        if self.pressure_source == "depth":
            p = cells.depth
        elif self.pressure_source == "constant" or (is_as_labelled and p_ref is not None):
            # Flat cells need a value each, but in a block a single value broadcasts.
            p = np.full(s.shape if s.ndim == 1 else (1, 1), p_ref if is_as_labelled else 0.0)
        else:
            p = cells.p
        p_factor = self.p_factor
        if self.offset_in_pressure:
            # The field is an anomaly from rho0, so the model's rho0 is lower by the offset.
            p_factor *= 1 - self.offset / field.meaning.offset
        if p_factor != 1 or self.p_shift:
            p = p_factor * p + self.p_shift
        # A model that stores no in-situ temperature means sigma-theta when it says sigma-t.
        if field.meaning.is_sigma_t and self.temperature.stored == "in_situ":
            t = convert_temperature(cells.temperature, *self.temperature, s, np.zeros_like(s))
        elif p_ref is not None and is_as_labelled and (eos80 := self.eos80_in_situ):
            t = eos80.temperature_at(EquationInputs(s, t, cells.p, cells.level), p_ref)
        s, t = (t, s) if self.swapped else (s, t)
        inputs = EquationInputs(s, t, p, cells.level)
        if (self.s_factor, self.s_shift, self.t_factor, self.t_shift) != (1, 0, 1, 0):
            s, t, _, _ = self.earlier_limits.clip(inputs)
            s, t = self.s_factor * s + self.s_shift, self.t_factor * t + self.t_shift
            inputs = inputs._replace(s=s, t=t)
        if name := self.limited_input:
            keep_within = np.maximum if self.is_lower_limit else np.minimum
            return inputs._replace(**{name: keep_within(getattr(inputs, name), self.limit)})
        return inputs

    def predict(self, field: Field, cells: Cells | BlockCells) -> Array:
        """Return the values that a field's quantity has if this hypothesis is true."""
        return self.equation.evaluate(field.meaning.quantity, self.inputs(field, cells))

    def stored_to_quantity(self, field: Field) -> StoredToQuantity:
        """Return the conversion that undoes a field's units and offset, and any fault in them."""
        times, over, plus = field.variable.convert
        scale = field.meaning.scale * self.result_factor
        return StoredToQuantity(
            slope=times / over / self.unit_factor / scale,
            intercept=(plus + field.meaning.offset) / scale - self.offset,
        )

    def model_values(self, field: Field, cells: Cells) -> Array:
        """Return the values of a field's quantity that the model wrote."""
        slope, intercept = self.stored_to_quantity(field)
        return slope * cells.values[field.name] + intercept

    def residual(self, field: Field, cells: Cells) -> Array:
        """Return the model's values less the predicted values."""
        return self.model_values(field, cells) - self.predict(field, cells)
