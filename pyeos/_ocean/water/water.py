"""Temperature and salinity: which variables they are, and where they show water.

Reading them also screens them. A model's value that no water could have is refused, with the
likely cause: the wrong units, or a fill value that the file does not declare. A measurement that no
sensor could give is only left out, because profiles often have a few bad samples.

A `role` in this module is "temperature" or "salinity".
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._blocks.grid import Grid
from ..._core import Array, InputError, kernels
from ..._core.model_eos import TemperatureKind
from ..._files.variables.stored import Stored
from ..evidence import Assumption
from .flags import Flag
from .kinds import SalinityKind
from .position import Position


class _Range(NamedTuple):
    """The least and the greatest value of some quantity."""

    low: float
    high: float

    def excludes(self, values: Array) -> Array:
        """Return where values lie outside the range. NaN is not outside it."""
        return (values < self.low) | (values > self.high)


# These ranges allow for a model that has gone wrong, and for swapped inputs, but for no fill value.
_POSSIBLE = {"temperature": _Range(-50, 150), "salinity": _Range(-24, 200)}  # [degC], [g/kg]
# A sensor in any sea or lagoon reads within these. Undeclared fills such as -9 and 99.99 do not.
_MEASURABLE = {"temperature": _Range(-4, 50), "salinity": _Range(-0.1, 80)}  # [degC], [g/kg]
_SEA_IN_KG_PER_KG = _Range(low=0.02, high=0.045)  # The salinity of the sea [kg/kg]
KELVIN_RANGE = _Range(low=200, high=400)  # A temperature in this range is taken to be in kelvin.
_FILL_ROUNDING = 1e-6  # The most by which float32 moves a fill value, relative to that value
_LEVELS_OF_LAND = 3  # No sea is at exactly 0 degC in this many of a grid's last levels.


def is_fill(values: Array, fill: float | None, offset: float = 0) -> Array:
    """Return where values equal a fill value, which float32 may have rounded.

    `offset` converts the values to pyeos's units. Land may have been converted with the sea, so a
    fill value of 0 also matches 273.15 K.
    """
    if fill is None:
        return np.zeros((1,) * values.ndim, bool)
    if offset:
        return is_fill(values, fill) | is_fill(values, fill - offset)
    return values == 0 if fill == 0 else abs(values - fill) <= _FILL_ROUNDING * abs(fill)


def is_given(values: Array, fill: float | None, offset: float = 0) -> Array:
    """Return where values are neither missing nor a fill value."""
    return ~(np.isnan(values) | is_fill(values, fill, offset))


@dataclass(frozen=True)
class Water:
    """The run's temperature [degC] and salinity, and what marks its land."""

    temperature: Stored
    salinity: Stored
    temperature_kind: TemperatureKind
    salinity_kind: SalinityKind
    guessed: tuple[str, ...] = ()  # The roles whose kind is a guess, because nothing shows it
    anomaly_ratio: Stored | None = None  # r, where SA is the salinity times (1 + r)
    written_factor: Stored | None = None  # What the model multiplied both tracers by, to write them
    mask: Stored | None = None  # Positive in wet cells, or in wet columns if it has no levels
    deepest_level: Stored | None = None  # Each column's last wet level, counted from 1 at the top
    # Each column's first wet level, counted from 1. The cells above it may hold anything.
    top_level: Stored | None = None
    # A thickness or a mass. In a column that the mask calls wet, a cell is wet if this is positive.
    layer_size: Stored | None = None
    fill: float | None = None  # The value that both tracers hold on land
    may_be_fresh: bool = False  # Whether the user gave salinity's units, as one must for a lake
    is_salinity_fixed: bool = False  # Whether salinity is one number, which cannot show any land
    zeros_may_be_land: bool = False  # Whether a temperature of exactly 0 may be that of no water
    measured: bool = False  # Whether the tracers are measurements, whose bad samples are left out
    flags: tuple[Flag, ...] = ()  # The quality flags of both tracers, and of the levels
    evidence: tuple[Assumption, ...] = ()

    @property
    def has_uniform_sa(self) -> bool:
        """Whether all the water has the same Absolute Salinity."""
        return self.is_salinity_fixed and self.salinity_kind in ("absolute", "scaled")

    def has_mask_of_cells(self, block: Block) -> bool:
        """Return whether there is a mask that marks single cells, and not only whole columns."""
        return self.mask is not None and block.plan.grid.vertical in self.mask.sizes

    def may_hide_gaps(self, grid: Grid, position: Position) -> bool:
        """Return whether a cell that has lost both tracers would pass for land in `read`."""
        is_masked = self.mask is not None and grid.vertical in self.mask.sizes
        moves = any(grid.has_time(x.sizes) for x in (position.latitude, position.longitude) if x)
        return not (is_masked or moves or self.measured)

    def read(self, block: Block, refuse_zeros: bool = False) -> tuple[Array, Array, Array]:
        """Return salinity, temperature, and which cells are wet. Dry cells may hold anything.

        With `refuse_zeros`, a wet cell in which both tracers are 0 is an error, unless a mask shows
        that it is water. The block must then hold whole columns.
        """
        # Until they are converted below, the tracers are in the files' units.
        s, t = block.stored(self.salinity), block.dense(block.stored(self.temperature))
        if self.is_salinity_fixed:
            s = self._fixed_salinity_beside(t, s, has_whole_columns=refuse_zeros)
        s = block.dense(s)
        has_tracer = np.empty(block.shape, bool)
        limits = *_possible("salinity", self.salinity), *_possible("temperature", self.temperature)
        # One pass fills `has_tracer` and counts the odd values, so that a block without any is
        # spared the slower tests below.
        impossible_count, zero_salinity_count = kernels.fortran.known_water(
            s.ravel(), t.ravel(), limits, has_tracer.view(np.int8).ravel()
        )
        wet = self._wet_cells(block, s, t, has_tracer)
        if self.written_factor is not None:
            t = t / block[self.written_factor]
            s = s if self.is_salinity_fixed else s / block[self.written_factor]
        if self.measured:
            is_outlier = (t == 0) & (s == 0) & (not self.is_salinity_fixed)
            is_outlier |= _MEASURABLE["temperature"].excludes(self.temperature.convert(t))
            is_outlier |= _MEASURABLE["salinity"].excludes(self.salinity.convert(s))
            s, t = np.where(is_outlier, np.nan, s), np.where(is_outlier, np.nan, t)
        elif impossible_count or self.written_factor is not None:
            _refuse_impossible("temperature", self.temperature, t, wet)
            _refuse_impossible("salinity", self.salinity, s, wet)
        s, t = self.salinity.convert(s), self.temperature.convert(t)
        zeros_are_errors = refuse_zeros and self.mask is None and self.fill != 0
        if zeros_are_errors and zero_salinity_count and (self.are_zero(s, t) & wet).any():
            raise self.unmarked_zeros()
        if self.anomaly_ratio:
            s = s * (1 + block[self.anomaly_ratio])
        return s, t, wet

    def _fixed_salinity_beside(self, t: Array, value: Array, *, has_whole_columns: bool) -> Array:
        """Return a salinity that marks the same cells as land, or as lost, as temperature does."""
        s = np.where(np.isnan(t), np.nan, value)
        if self.zeros_may_be_land and has_whole_columns and not (t[-1] != 0).all():
            is_zero_to_bottom = np.logical_and.accumulate(t[::-1] == 0)[::-1]
            s[is_zero_to_bottom & is_zero_to_bottom[-_LEVELS_OF_LAND:].all(axis=0)] = 0
        if self.fill is not None:
            s[is_fill(t, self.fill, self.temperature.convert.plus)] = self.fill
        return s

    def are_zero(self, s: Array, t: Array) -> Array:
        """Return where both tracers are 0. In float32, 273.15 K is not quite 0 degC."""
        rounding = _FILL_ROUNDING * abs(self.temperature.convert.plus)
        return np.asarray((s == 0) & (abs(t) <= rounding))

    def is_salty(self, salinity: Array) -> bool:
        """Return whether any salinity, other than a fill value, is too high to be in kg/kg."""
        is_high = salinity > _SEA_IN_KG_PER_KG.high
        return bool((is_high & (salinity < _POSSIBLE["salinity"].high)).any())

    def refuse_kg_per_kg(self, sample: Array) -> None:
        """Refuse a sample of salinity that is everywhere a thousandth of the sea's."""
        values = sample[(sample > 0) & (sample <= _SEA_IN_KG_PER_KG.high)]
        if self.may_be_fresh or self.is_salty(sample) or not len(values):
            return
        if np.median(values) > _SEA_IN_KG_PER_KG.low:
            raise InputError(
                f"{self.salinity.label} is about {np.median(values):.2g} everywhere, as if in "
                f"kg/kg, but is labelled {self.salinity.text('units') or 'with no units'}; pass "
                "--salinity-units kg/kg, or if this is a lake, --salinity-units g/kg"
            )

    def check_samples(self, block: Block) -> None:
        """Refuse measurements that are mostly impossible: their units or fill value are wrong."""
        for role, variable in (("temperature", self.temperature), ("salinity", self.salinity)):
            stored = block.full(block.stored(variable))
            has_value = is_given(stored, self.fill)
            is_impossible = _possible(role, variable).excludes(stored) & has_value
            if np.count_nonzero(is_impossible) > has_value.sum() / 2:
                _refuse_impossible(role, variable, stored, has_value)

    def _wet_cells(self, block: Block, s: Array, t: Array, has_tracer: Array) -> Array:
        """Return which cells are wet. The result is written over `has_tracer`."""
        wet = has_tracer
        if self.mask is not None and self.has_mask_of_cells(block):
            wet[...] = block[self.mask] > 0
        elif self.mask is not None:
            if self.layer_size is not None:
                wet |= block[self.layer_size] > 0
            wet &= block[self.mask] > 0
        if self.deepest_level is not None:
            wet &= np.array(block.levels)[:, None] < block[self.deepest_level]
        if self.top_level is not None:
            # The test is negated so that a column whose top level is missing keeps its cells.
            wet &= ~(np.array(block.levels)[:, None] + 1 < block[self.top_level])
        if self.fill is not None:
            offset = self.temperature.convert.plus
            wet &= ~(is_fill(t, self.fill, offset) & is_fill(s, self.fill))
        return wet

    def conversions(self, position: Position) -> list[str]:
        """Return the steps that turn the tracers into SA and CT, as a report words them."""
        steps = []
        if self.salinity_kind != "absolute":
            uses_atlas = self.salinity_kind != "scaled" and position.latitude and position.longitude
            if self.salinity_kind != "preformed":
                how = "with gsw.SA_from_SP" if uses_atlas else "with SR_from_SP"
            elif uses_atlas:
                how = "with gsw.SA_from_Sstar"
            else:
                how = "unchanged, for want of a position"
            steps.append(f"{self.salinity.name} to SA {how}")
        if self.temperature_kind != "conservative":
            how = "with CT_from_pt" if self.temperature_kind == "potential" else "with CT_from_t"
            steps.append(f"{self.temperature.name} to CT {how}")
        return steps

    def unmarked_zeros(self) -> InputError:
        """Return the error for cells that may be land, or may be fresh water at 0 degC."""
        verb = "is" if self.is_salinity_fixed else "and salinity are both"
        return InputError(
            f"{self.temperature.label} {verb} exactly 0 in cells that nothing marks as land; if "
            "they are land, pass --fill-value 0; if not, name a --mask"
        )


def _possible(role: str, variable: Stored) -> _Range:
    """Return the range of a tracer's possible values, in the files' units."""
    times, over, plus = variable.convert
    return _Range(*((limit - plus) * over / times for limit in _POSSIBLE[role]))


def _refuse_impossible(role: str, variable: Stored, stored: Array, wet: Array) -> None:
    """Refuse a tracer that is impossible in any wet cell. `stored` is in the files' units."""
    if not (_possible(role, variable).excludes(stored) & wet).any():
        return
    convert, possible = variable.convert, _POSSIBLE[role]
    least, most = np.nanmin(stored[wet]), np.nanmax(stored[wet])
    ranges = f"ranges {least:.4g} to {most:.4g}"
    if role == "temperature":
        is_labelled_kelvin = bool(convert.plus)
        if not is_labelled_kelvin and KELVIN_RANGE.low < most < KELVIN_RANGE.high:
            raise InputError(
                f"{variable.label} is labelled degC but {ranges}; if it is in kelvin, pass "
                "--temperature-units K"
            )
        if is_labelled_kelvin and possible.low < least <= most < possible.high:
            raise InputError(
                f"{variable.label} is labelled kelvin but {ranges}; if it is in degC, pass "
                "--temperature-units degC"
            )
    outlier = most if convert(most) > possible.high else least
    raise InputError(
        f"{variable.label} {ranges} in cells that nothing marks as land; if {outlier:g} is a fill "
        f"value, pass --fill-value={outlier:g} or name a --mask; if not, check its units"
    )
