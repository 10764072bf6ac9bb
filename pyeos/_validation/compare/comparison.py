"""Compares a field with a hypothesis on some cells: the residuals, and how large they may be.

The problem is to decide whether the residuals could be those of a correct model.

A cell is exact if the files hold the very inputs that the model used. Its residual must then be
within its tolerance. That is the field's rounding, plus each input's rounding times the field's
slope in that input, plus the round-off of arithmetic.

A cell is inexact in a time mean, or if its pressure or water is from another time step. Its bounds
are the tolerance plus an allowance for the uncertainty of the inputs. An allowance wide enough for
every cell would hide most faults, so the three sets of limits in `tolerances.py` must all hold:

1. Every cell is within ANY_CELL.
2. Most cells of the sample are within MOST_CELLS.
3. Enough sampled cells of each level, region and time are within ANY_GROUP.

For the last two, a cell also passes if it is within the limits once its column's lag of pressure
has been estimated and removed.
"""

from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

import numpy as np

from ..._core import Array, cached_property
from ..._files.variables.stored import Stored
from ..._ocean.density.equations import EquationInputs, Fit
from ..._ocean.density.fields import QUANTITIES, Field
from ..._ocean.water.constants import PA_PER_DBAR
from . import tolerances
from .cells import Cells, CheckedRun
from .hypothesis import Hypothesis, Kinds
from .tolerances import ANY_CELL, ANY_GROUP, MOST_CELLS, InputUncertainty, round_off

_SEA_WATER = Hypothesis(
    Fit("teos75"),
    temperature=Kinds(stored="conservative", used="conservative"),
    salinity=Kinds(stored="absolute", used="absolute"),
)
_DIFFERENCE_STEPS = {"s": 1e-3, "t": 1e-3, "p": 0.1}  # For slopes [g/kg, K, dbar]
_REGIONS_PER_SIDE = 6  # The map is divided into this many regions along each side.
_MIN_GROUP_CELLS = 8  # A level, a region or a time with fewer sampled cells is not judged alone.
# In estimating a column's lag, a cell's weight falls as this power of its largest possible lag,
# because a cell of doubtful depth says little.
_LAG_WEIGHT_POWER = 4
# `typical_error` keeps this share of the residual that a lag would explain, so that of two
# hypotheses the one that needs the smaller lag is the closer.
_SHARE_OF_LAG_KEPT = 0.005


class Slopes(NamedTuple):
    """A field's derivatives with respect to the stored water, and to pressure."""

    per_salinity: Array
    per_kelvin: Array
    per_dbar: Array


class Bounds(NamedTuple):
    """How far below and above zero each residual may be. Neither distance is negative."""

    below: Array
    above: Array


class UnseenFaults(NamedTuple):
    """The largest faults that could pass an inexact check, in the units of the field's quantity."""

    in_cell: float
    in_group: float  # Over a whole level or region


@dataclass(frozen=True)
class Comparison:
    """One field under one hypothesis, on some cells. Each array has an element for each cell."""

    checked: CheckedRun
    field: Field
    hypothesis: Hypothesis
    cells: Cells

    @cached_property
    def inputs(self) -> EquationInputs:
        """The salinity, temperature and pressure that the equation was given."""
        return self.hypothesis.inputs(self.field, self.cells)

    @property
    def uses_atlas(self) -> bool:
        """Whether Absolute Salinity is found from Practical Salinity and the position."""
        position = self.checked.position
        has_position = bool(position.latitude and position.longitude)
        return has_position and self.hypothesis.salinity == Kinds("practical", "absolute")

    def with_fit(self, name: str) -> "Comparison":
        """Return this comparison with the named fit as its equation, within the same limits."""
        equation = replace(self.hypothesis.equation, name=name)
        return replace(self, hypothesis=replace(self.hypothesis, equation=equation))

    def _expected_after(self, **increments: Array | float) -> Array:
        """Return the hypothesis's values after adding increments to the inputs s, t or p."""
        moved = {name: getattr(self.inputs, name) + step for name, step in increments.items()}
        inputs = self.inputs._replace(**moved)
        return self.hypothesis.equation.evaluate(self.field.meaning.quantity, inputs)

    @cached_property
    def expected(self) -> Array:
        """The values that the field's quantity has if the hypothesis is true."""
        return self._expected_after()

    @cached_property
    def residual(self) -> Array:
        """The model's values less the expected values."""
        return self.hypothesis.model_values(self.field, self.cells) - self.expected

    @cached_property
    def has_numbers(self) -> Array:
        """True where the field and its inputs are all finite."""
        cells = self.cells
        # A sum is finite only where all of its terms are.
        total = cells.values[self.field.name] + cells.salinity + cells.temperature
        # A potential density needs pressure only to convert its water, and there a missing pressure
        # shows as a NaN residual.
        needs_p = self.field.meaning.p_ref is None or np.isnan(self.residual)
        return np.isfinite(total + np.where(needs_p, cells.p, 0))

    @cached_property
    def slopes(self) -> Slopes:
        """The field's derivatives: the equation's for density, and otherwise by differences."""
        equation = self.hypothesis.equation
        if self.field.meaning.quantity == "rho":
            per_s, per_t, per_pascal = equation.slopes(equation.clipped(self.inputs))
            per_dbar = PA_PER_DBAR * per_pascal
        else:
            per_s, per_t, per_dbar = (
                (self._expected_after(**{name: step}) - self.expected) / step
                for name, step in _DIFFERENCE_STEPS.items()
            )
        if self.hypothesis.swapped:
            return Slopes(per_salinity=per_t, per_kelvin=per_s, per_dbar=per_dbar)
        return Slopes(per_salinity=per_s, per_kelvin=per_t, per_dbar=per_dbar)

    def _largest_effect(
        self, salinity: Array | float = 0, temperature: Array | float = 0, p: Array | float = 0
    ) -> Array:
        """Return the most by which errors of these sizes in the inputs move the field."""
        terms = zip(self.slopes, (salinity, temperature, p), strict=True)
        return np.asarray(sum(abs(slope) * error for slope, error in terms))

    @cached_property
    def tolerance(self) -> Array:
        """The largest residual that rounding can cause: of the field, the inputs and arithmetic."""
        hypothesis, field = self.hypothesis, self.field
        stored = np.ascontiguousarray(self.cells.values[field.name])
        precision = self.checked.storage.in_columns(field.variable, self.cells.column).precision
        stored_error = precision.error(stored) + dict(hypothesis.rounding).get(field.name, 0)
        from_field = abs(hypothesis.stored_to_quantity(field).slope) * stored_error
        from_inputs = tolerances.SLOPE_MARGIN * self._largest_effect(*self._input_errors())
        magnitude = np.maximum(abs(self.expected), QUANTITIES[field.meaning.quantity].scale)
        from_arithmetic = round_off(field, hypothesis) * magnitude
        total = from_field + from_inputs + from_arithmetic
        return np.asarray(hypothesis.tolerance_factor * total + field.added_tolerance)

    def _input_errors(self) -> tuple[Array, Array, Array]:
        """Return how far storage and conversion may have moved salinity, temperature and p."""
        cells, water, hypothesis = self.cells, self.checked.water, self.hypothesis
        half_steps = dict(hypothesis.rounding)
        float32_error = tolerances.FLOAT32_ROUNDING if hypothesis.single_precision else 0.0
        conversion_error = tolerances.CONVERSION_ERROR if hypothesis.converts_water else 0.0

        def tracer_error(variable: Stored, values: Array) -> Array:
            variable = self.checked.storage.in_columns(variable, cells.column)
            stored_error = variable.error(values) + half_steps.get(variable.name, 0)
            return stored_error + (conversion_error + float32_error * abs(values))

        s_error = tracer_error(water.salinity, cells.salinity)
        t_error = tracer_error(water.temperature, cells.temperature)
        if water.anomaly_ratio:  # Salinity is then a product of two stored variables.
            s_error = 2 * s_error + tolerances.SALTIEST * water.anomaly_ratio.precision.absolute

        p_error: Array | float = 0.0
        is_from_depth = hypothesis.pressure_source == "depth"
        if source := self.checked.depth if is_from_depth else self.checked.pressure:
            precision = source.precision
            p_error = precision.relative * abs(cells.p) + precision.absolute
            p_error = p_error + half_steps.get("pressure", 0)

        # A conversion of temperature passes on the errors of salinity and pressure too.
        is_at_reference = self.field.meaning.p_ref is not None
        if hypothesis.temperature.differ:
            if "in_situ" in hypothesis.temperature:
                t_error = t_error + tolerances.KELVIN_PER_DBAR * p_error
            t_error = (
                tolerances.KELVIN_PER_KELVIN * t_error + tolerances.KELVIN_PER_SALINITY * s_error
            )
        if hypothesis.eos80_in_situ and is_at_reference:
            t_error = (
                t_error + tolerances.KELVIN_PER_DBAR * p_error + tolerances.EOS80_CONVERSION_ERROR
            )

        uses_cell_pressure = not is_at_reference or hypothesis.pressure_source == "in_situ"
        p_error = p_error * (abs(hypothesis.p_factor) if uses_cell_pressure else 0)
        p_round_off = (
            tolerances.FLOAT32_ROUNDINGS_OF_PRESSURE * float32_error
            + tolerances.FLOAT64_ERROR_OF_PRESSURE
        )
        return s_error, t_error, p_error + p_round_off * abs(self.inputs.p)

    @cached_property
    def lag(self) -> Array:
        """How far each cell's pressure may be off, or 0 for a reference pressure [dbar]."""
        return self.cells.lag * (self.field.meaning.p_ref is None)

    @cached_property
    def stale(self) -> Array:
        """True where the water is from another time step than the model used."""
        return self.cells.stale | bool(self.field.meaning.why_stale or self.hypothesis.why_stale)

    @cached_property
    def inexact(self) -> Array:
        """True where no exact check exists."""
        everywhere = self.checked.is_time_mean or bool(self.field.meaning.why_mixed_steps)
        return (self.lag > 0) | self.stale | everywhere

    def bounds(self, uncertainty: InputUncertainty) -> Bounds:
        """Return the tolerance, widened by the allowance for uncertain inputs."""
        allowance = self._allowance(uncertainty)
        return Bounds(self.tolerance + allowance.below, self.tolerance + allowance.above)

    @cached_property
    def typical_bounds(self) -> Bounds:
        """The bounds that most cells keep. A regression weighs cells by them, so none is NaN."""
        is_exact = not self.inexact.any()
        below, above = (self.tolerance, self.tolerance) if is_exact else self.bounds(MOST_CELLS)
        return Bounds(np.nan_to_num(below, nan=1.0), np.nan_to_num(above, nan=1.0))

    def _allowance(self, uncertainty: InputUncertainty) -> Bounds:
        """Return what uncertain inputs add to the tolerance.

        The allowance is worked out for real sea water, so that a wild hypothesis gains no wider
        bounds. Hypotheses can therefore share it, through the cache of the cells.
        """
        cells, key = self.cells, (self.field.name, uncertainty, self.hypothesis.why_stale)
        if key not in cells.cache:
            sea_water = replace(self, hypothesis=_SEA_WATER)
            p = np.maximum(cells.p, 0)
            near_surface = tolerances.near_surface(p)
            t_step = self.stale * (
                uncertainty.step_temperature + uncertainty.surface_step_temperature * near_surface
            )
            s_step = t_step / tolerances.STEP_KELVIN_PER_SALINITY
            from_open_ocean = abs(tolerances.OPEN_OCEAN_SALINITY - cells.salinity)
            s_of_plume = uncertainty.plume_salinity * near_surface * (1 + from_open_ocean)
            s_of_mean = (uncertainty.mean_salinity + s_of_plume) * self.checked.is_time_mean
            below = above = sea_water._largest_effect(
                salinity=s_of_mean + s_step,
                temperature=t_step,
                p=uncertainty.share_of_lag * sea_water.lag,
            )
            if self.field.meaning.why_mixed_steps:
                below = above = below + sea_water._error_of_mixed_steps(uncertainty)
            if self.checked.is_time_mean:
                # The equation's curvature biases a mean one way, so only that side is widened.
                spread = uncertainty.spread_factor * tolerances.typical_spread(p)
                spread = spread + uncertainty.extra_spread
                warmer = sea_water._expected_after(t=spread)
                colder = sea_water._expected_after(t=-spread)
                bias = (warmer + colder) / 2 - sea_water.expected
                below, above = below - np.minimum(bias, 0), above + np.maximum(bias, 0)
            cells.cache[key] = Bounds(np.nan_to_num(below), np.nan_to_num(above))
        allowance: Bounds = cells.cache[key]
        return allowance

    def _error_of_mixed_steps(self, uncertainty: InputUncertainty) -> Array:
        """Return how far a field may be off for having the denominator of another time step."""
        p, indices = np.maximum(self.cells.p, 0), self.indices()
        at_depth = uncertainty.mixed_steps_error
        if self.checked.is_time_mean:
            at_depth *= tolerances.MIXED_STEPS_FACTOR_OF_MEANS
        t_step = uncertainty.surface_step_temperature * tolerances.near_surface(p)
        relative = at_depth + tolerances.DENOMINATOR_PER_KELVIN * t_step
        recipe = self.checked.pressure
        is_first = np.all([indices[dim] == 0 for dim in self.checked.grid.times], axis=0)
        may_be_cold = is_first & (recipe is None or recipe.may_start_cold)
        relative = relative + may_be_cold * tolerances.COLD_START_ERROR
        p_error = may_be_cold * tolerances.COLD_START_PRESSURE_ERROR * p
        return np.asarray(relative * abs(self.expected) + self._largest_effect(p=p_error))

    @cached_property
    def residual_without_lag(self) -> Array:
        """The residual, less what a lag of pressure would cause in each column of the sample.

        In one step a column's pressure changes by a constant, and under r* also by a multiple of
        itself. So each residual is expressed as a lag, and a line in pressure is fitted to each
        column's lags by weighted least squares. For a time mean only the constant is fitted. A
        fitted lag is not removed from a cell where it is larger than the cell's lag can be.
        """
        per_dbar = self.slopes.per_dbar
        residual_in_dbar = self.residual / per_dbar
        used = np.flatnonzero((self.lag > 0) & self.cells.in_sample & np.isfinite(residual_in_dbar))
        if not len(used):
            return self.residual
        _, column = np.unique(self.cells.column[used], return_inverse=True)
        p, apparent_lag, largest_lag = self.cells.p[used], residual_in_dbar[used], self.lag[used]
        # The bias of a time mean is least at depth, so deep cells show its lag best.
        depth_weight = p**2 + 1 if self.checked.is_time_mean else 1
        weight = depth_weight / largest_lag**_LAG_WEIGHT_POWER

        def column_mean(values: Array) -> Array:
            sums = np.bincount(column, weights=weight * values)
            return (sums / np.bincount(column, weights=weight))[column]

        trend: Array | float = 0
        if not self.checked.is_time_mean:
            p_anomaly = p - column_mean(p)
            covariance = column_mean(p_anomaly * apparent_lag)
            trend = np.nan_to_num(p_anomaly * covariance / column_mean(p_anomaly * p_anomaly))
        fitted_lag = column_mean(apparent_lag) + trend
        remaining = self.residual.copy()
        remaining[used] -= per_dbar[used] * np.where(abs(fitted_lag) <= largest_lag, fitted_lag, 0)
        return remaining

    def beyond(self, uncertainty: InputUncertainty) -> Array:
        """Return where a residual is beyond its bounds, which in an exact cell are its tolerance.

        The test is "not within", so that a hypothesis that gives NaN from finite inputs fails.
        """
        if not self.inexact.any():
            return ~(abs(self.residual) <= self.tolerance) & self.has_numbers
        below, above = self.bounds(uncertainty)
        within = (self.residual >= -below) & (self.residual <= above)
        if uncertainty is not ANY_CELL:  # ANY_CELL already allows for the whole lag.
            within |= (self.residual_without_lag >= -below) & (self.residual_without_lag <= above)
        return np.asarray(~within & self.has_numbers)

    def _groupings(self) -> tuple[Array, Array, Array]:
        """Return the number of each cell's level, of its region and of its time."""
        grid, indices = self.checked.grid, self.indices()
        region, time = np.zeros(len(self.cells), int), np.zeros(len(self.cells), int)
        for dim in grid.map_dims:
            along_side = indices[dim] * _REGIONS_PER_SIDE // grid.sizes[dim]
            region = region * _REGIONS_PER_SIDE + along_side
        for dim in grid.times:
            time = time * grid.sizes[dim] + indices[dim]
        if prod(grid.sizes[dim] for dim in grid.times) > len(self.cells):
            time = np.zeros_like(time)  # With more times than cells, all times form one group.
        return self.cells.level, region, time

    def indices(self) -> dict[str, Array]:
        """Return each cell's index along the dimensions other than the vertical."""
        return self.checked.grid.indices(self.cells.column)

    @cached_property
    def failing(self) -> Array:
        """True in the cells that contradict the hypothesis: alone, or with many others."""
        failing = self.beyond(ANY_CELL)
        judged = self.inexact & self.cells.in_sample & self.has_numbers
        if not judged.any():
            return failing
        atypical = self.beyond(MOST_CELLS) & judged
        if atypical.sum() > tolerances.MAX_SHARE_OF_SAMPLE * judged.sum():
            failing = failing | atypical
        far_off = self.beyond(ANY_GROUP) & judged
        if not far_off.any():
            return failing
        for group in self._groupings():
            group_size = np.bincount(group, weights=judged)
            far_off_count = np.bincount(group, weights=far_off)
            is_mostly_off = far_off_count > tolerances.MAX_SHARE_OF_GROUP * group_size
            group_fails = (group_size >= _MIN_GROUP_CELLS) & is_mostly_off
            failing = failing | (far_off & group_fails[group])
        return failing

    @property
    def agrees(self) -> bool:
        """Whether all the cells that hold numbers agree with the hypothesis."""
        return not self.failing.any()

    @cached_property
    def typical_error(self) -> float:
        """The median size of the residual in the sample, by which hypotheses are ranked.

        A time mean is judged by the deeper half of its cells, where its bias is least. The result
        is at least half the median tolerance, so that rounding does not rank hypotheses.
        """
        has_no_sample = ~self.cells.in_sample.any()
        used = self.has_numbers & (self.cells.in_sample | has_no_sample)
        if not used.any():
            return 0.0
        if self.checked.is_time_mean:
            used &= self.cells.p >= np.median(self.cells.p[used])
        without_lag, with_lag = abs(self.residual_without_lag[used]), abs(self.residual[used])
        error = (1 - _SHARE_OF_LAG_KEPT) * without_lag + _SHARE_OF_LAG_KEPT * with_lag
        median_error = float(np.median(np.nan_to_num(error, nan=np.inf)))
        return max(median_error, float(np.nanmedian(self.tolerance[used])) / 2)

    def largest_unseen_faults(self) -> UnseenFaults:
        """Return the largest faults that could pass in the inexact cells."""
        judged = self.inexact & self.has_numbers
        cell_bound = np.maximum(*self.bounds(ANY_CELL))[judged]
        group_bound = np.maximum(*self.bounds(ANY_GROUP))[judged]
        # A fault that looks like a lag is removed as a lag, so it too could pass.
        group_bound = np.maximum(group_bound, self._largest_effect(p=self.lag)[judged])
        level = self.cells.level[judged]
        counts, sums = np.bincount(level), np.bincount(level, weights=group_bound)
        level_means = sums[counts > 0] / counts[counts > 0]
        return UnseenFaults(in_cell=float(cell_bound.max()), in_group=float(level_means.max()))
