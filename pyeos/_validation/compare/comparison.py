"""A field against a hypothesis, on some cells: the residuals, and how large they may be."""

from dataclasses import dataclass, replace
from math import prod

import numpy as np

from ..._core import Array, cached_property
from ..._files.variables.stored import Stored
from ..._ocean.density.equations import EquationInputs, Fit
from ..._ocean.density.fields import QUANTITIES, Field
from . import tolerances
from .cells import Cells, CheckedRun
from .hypothesis import Hypothesis
from .tolerances import ANY_CELL, ANY_GROUP, MOST_CELLS, InputUncertainty, round_off

_SEA_WATER = Hypothesis(Fit("teos75"), ("conservative",) * 2, ("absolute",) * 2)
_STEPS = {"s": 1e-3, "t": 1e-3, "p": 0.1}  # Of finite differences [g/kg, K, dbar]
_REGIONS = 6  # Along each side of the map
_LEAST_GROUP = 8  # A level, a region or a time with fewer sampled cells is not judged by itself
# In `typical_error`, so that of two hypotheses the one that needs less of a lag is the closer.
_WEIGHT_OF_LAG = 0.005


@dataclass(frozen=True)
class Comparison:
    """Errors are the model's value less the hypothesis's."""

    checked: CheckedRun
    field: Field
    hypothesis: Hypothesis
    cells: Cells

    @cached_property
    def inputs(self) -> EquationInputs:
        """What the equation was given."""
        return self.hypothesis.inputs(self.field, self.cells)

    @property
    def uses_atlas(self) -> bool:
        """Whether Absolute Salinity is found from Practical Salinity and the position."""
        position = self.checked.position
        is_placed = bool(position.latitude and position.longitude)
        return is_placed and self.hypothesis.salinity == ("practical", "absolute")

    def with_fit(self, name: str) -> "Comparison":
        """Return the same comparison with one of the two fits."""
        equation = replace(self.hypothesis.equation, name=name)
        return replace(self, hypothesis=replace(self.hypothesis, equation=equation))

    def _evaluated(self, **changes: Array | float) -> Array:
        """Return what the hypothesis gives after some changes to its inputs."""
        moved = {k: getattr(self.inputs, k) + x for k, x in changes.items()}
        inputs = self.inputs._replace(**moved)
        return self.hypothesis.equation.evaluate(self.field.meaning.quantity, inputs)

    @cached_property
    def expected(self) -> Array:
        """What the hypothesis gives."""
        return self._evaluated()

    @cached_property
    def residual(self) -> Array:
        """The model's value less that."""
        return self.hypothesis.found(self.field, self.cells) - self.expected

    @cached_property
    def known(self) -> Array:
        """Where the field and its inputs are numbers."""
        cells = self.cells
        total = cells.values[self.field.name] + cells.salinity + cells.temperature
        # A potential density needs pressure only where the water must be converted.
        needs_p = self.field.meaning.p_ref is None or np.isnan(self.residual)
        return np.isfinite(total + np.where(needs_p, cells.p, 0))

    @cached_property
    def slopes(self) -> tuple[Array, ...]:
        """The field's derivatives in the stored salinity and temperature, and per dbar."""
        equation = self.hypothesis.equation
        if self.field.meaning.quantity == "rho":
            s, t, p = equation.slopes(equation.clipped(self.inputs))
            p = 1e4 * p
        else:
            s, t, p = (
                (self._evaluated(**{k: step}) - self.expected) / step for k, step in _STEPS.items()
            )
        return (t, s, p) if self.hypothesis.swapped else (s, t, p)

    def _effect(self, *changes: Array | float) -> Array:
        """Return the most that changes of salinity, temperature and pressure move the field."""
        return np.asarray(sum(abs(a) * x for a, x in zip(self.slopes, changes, strict=True)))

    @cached_property
    def tolerance(self) -> Array:
        """The field's rounding, plus each input's times its slope, plus that of arithmetic."""
        h, field = self.hypothesis, self.field
        stored = np.ascontiguousarray(self.cells.values[field.name])
        precision = self.checked.storage.at(field.variable, self.cells.column).precision
        own = precision.error(stored) + dict(h.rounding).get(field.name, 0)
        own = abs(h.stored_to_quantity(field)[0]) * own
        size = np.maximum(abs(self.expected), QUANTITIES[field.meaning.quantity].scale)
        inputs = tolerances.SLOPE_MARGIN * self._effect(*self._input_errors())
        return np.asarray(h.tolerance_factor * (own + inputs + round_off(field, h) * size))

    def _input_errors(self) -> tuple[Array, Array, Array]:
        """Return how far storage and conversion may have moved salinity, temperature and p."""
        cells, water, h = self.cells, self.checked.water, self.hypothesis
        rounding, single = dict(h.rounding), h.single_precision * tolerances.FLOAT32

        def error(variable: Stored, values: Array) -> Array:
            variable = self.checked.storage.at(variable, cells.column)
            stored = variable.error(values) + rounding.get(variable.name, 0)
            return stored + (tolerances.CONVERSION_ERROR * h.converts + single * abs(values))

        s, t = error(water.salinity, cells.salinity), error(water.temperature, cells.temperature)
        if water.anomaly_ratio:
            s = 2 * s + tolerances.SALTIEST * water.anomaly_ratio.precision.absolute
        p: Array | float = 0.0
        if recipe := self.checked.depth if h.pressure == "depth" else self.checked.pressure:
            own = recipe.precision
            p = own.relative * abs(cells.p) + own.absolute + rounding.get("pressure", 0)
        if h.temperature[0] != h.temperature[1]:
            t = t + tolerances.KELVIN_PER_DBAR * p if "in_situ" in h.temperature else t
            t = tolerances.KELVIN_PER_KELVIN * t + tolerances.KELVIN_PER_SALINITY * s
        if h.eos80_in_situ and self.field.meaning.p_ref is not None:
            t = t + tolerances.KELVIN_PER_DBAR * p + tolerances.EOS80_CONVERSION_ERROR
        uses_pressure = self.field.meaning.p_ref is None or h.pressure == "in_situ"
        p = p * (abs(h.p_factor) if uses_pressure else 0)
        return s, t, p + (8 * single + 2.0**-52) * abs(self.inputs.p)  # A sum of some terms made p

    @cached_property
    def lag(self) -> Array:
        """How far each cell's pressure may be off [dbar]."""
        return self.cells.lag * (self.field.meaning.p_ref is None)

    @cached_property
    def stale(self) -> Array:
        """Where the water is of another step."""
        return self.cells.stale | bool(self.field.meaning.stale or self.hypothesis.stale)

    @cached_property
    def inexact(self) -> Array:
        """Where no exact check exists."""
        everywhere = self.checked.averaged or bool(self.field.meaning.mixed_steps)
        return (self.lag > 0) | self.stale | everywhere

    def bounds(self, uncertainty: InputUncertainty) -> tuple[Array, Array]:
        """Return how far below and above zero each residual may be."""
        low, high = self._allowance(uncertainty)
        return self.tolerance + low, self.tolerance + high

    @cached_property
    def typical_bounds(self) -> tuple[Array, Array]:
        """The bounds that most cells keep, by which a regression weighs them."""
        sides = self.bounds(MOST_CELLS) if self.inexact.any() else (self.tolerance,) * 2
        return np.nan_to_num(sides[0], nan=1.0), np.nan_to_num(sides[1], nan=1.0)

    def _allowance(self, uncertainty: InputUncertainty) -> tuple[Array, Array]:
        """Return what inexactness adds to the tolerance.

        It is worked out for real sea water, so that a wild hypothesis gains no wider bounds.
        """
        cells, key = self.cells, (self.field.name, uncertainty, self.hypothesis.stale)
        if key not in cells.cache:
            clean = replace(self, hypothesis=_SEA_WATER)
            p = np.maximum(cells.p, 0)
            shallow = tolerances.near_surface(p)
            step = self.stale * (uncertainty.step + uncertainty.surface_step * shallow)
            salt = uncertainty.salinity + uncertainty.fresh * shallow * (
                1 + abs(35 - cells.salinity)
            )
            salt = salt * self.checked.averaged + step / 3  # A step moves salinity less
            low = high = clean._effect(salt, step, uncertainty.lag * clean.lag)
            if self.field.meaning.mixed_steps:
                low = high = low + uncertainty.mixed * abs(clean.expected)
            if self.checked.averaged:
                # The equation's curvature moves a mean one way only.
                spread = uncertainty.spread_factor * tolerances.usual_spread(p) + uncertainty.spread
                bias = (
                    clean._evaluated(t=spread) + clean._evaluated(t=-spread)
                ) / 2 - clean.expected
                low, high = low - np.minimum(bias, 0), high + np.maximum(bias, 0)
            cells.cache[key] = np.nan_to_num(low), np.nan_to_num(high)
        allowance: tuple[Array, Array] = cells.cache[key]
        return allowance

    @cached_property
    def residual_without_lag(self) -> Array:
        """The residual, less what a lag of pressure would cause in each column of the sample.

        In one step a column's pressure changes by a constant, and under r* by a multiple of itself.
        """
        as_lag = self.residual / self.slopes[2]
        use = np.flatnonzero((self.lag > 0) & self.cells.in_sample & np.isfinite(as_lag))
        if not len(use):
            return self.residual
        column = np.unique(self.cells.column[use], return_inverse=True)[1]
        p, lag = self.cells.p[use], as_lag[use]
        # A mean's own bias is least at depth, and a cell of doubtful depth says little.
        weight = (p**2 + 1 if self.checked.averaged else 1) / self.lag[use] ** 4

        def mean(values: Array) -> Array:
            return (np.bincount(column, weight * values) / np.bincount(column, weight))[column]

        p = p - mean(p)
        trend = 0 if self.checked.averaged else np.nan_to_num(p * mean(p * lag) / mean(p * p))
        estimate, remaining = mean(lag) + trend, self.residual.copy()
        remaining[use] -= self.slopes[2][use] * np.where(
            abs(estimate) <= self.lag[use], estimate, 0
        )
        return remaining

    def beyond(self, uncertainty: InputUncertainty) -> Array:
        """Return where a residual is beyond its bounds, or in an exact cell its tolerance."""
        if not self.inexact.any():
            return ~(abs(self.residual) <= self.tolerance) & self.known
        low, high = self.bounds(uncertainty)
        within = (self.residual >= -low) & (self.residual <= high)
        if uncertainty is not ANY_CELL:
            within |= (self.residual_without_lag >= -low) & (self.residual_without_lag <= high)
        return np.asarray(~within & self.known)

    def groups(self) -> dict[str, Array]:
        """Return each cell's level, region and time."""
        grid, at = self.checked.grid, self.indices()
        region, time = np.zeros(len(self.cells), int), np.zeros(len(self.cells), int)
        for dim in grid.map_dims:
            region = region * _REGIONS + at[dim] * _REGIONS // grid.sizes[dim]
        for dim in grid.times:
            time = time * grid.sizes[dim] + at[dim]
        if prod(grid.sizes[dim] for dim in grid.times) > len(self.cells):
            time = 0 * time
        return {"level": self.cells.level, "region": region, "time": time}

    def indices(self) -> dict[str, Array]:
        """Return each cell's index along the dimensions other than the vertical."""
        return self.checked.grid.indices(self.cells.column)

    @cached_property
    def failing(self) -> Array:
        """Where the hypothesis is contradicted: by a cell alone, or by most of those like it."""
        failing = self.beyond(ANY_CELL)
        judged = self.inexact & self.cells.in_sample & self.known
        if not judged.any():
            return failing
        atypical = self.beyond(MOST_CELLS) & judged
        if atypical.sum() > tolerances.MOST_ATYPICAL * judged.sum():
            failing = failing | atypical
        far = self.beyond(ANY_GROUP) & judged
        for group in self.groups().values() if far.any() else ():
            size, count = np.bincount(group, judged), np.bincount(group, far)
            is_off = (size >= _LEAST_GROUP) & (count > tolerances.MOST_OF_GROUP * size)
            failing = failing | (far & is_off[group])
        return failing

    @property
    def agrees(self) -> bool:
        """Whether all the cells that hold numbers agree with the hypothesis."""
        return not self.failing.any()

    @cached_property
    def typical_error(self) -> float:
        """The median size of the residual; for a mean, in the deeper half of the cells."""
        use = self.known & (self.cells.in_sample | ~self.cells.in_sample.any())
        if not use.any():
            return 0.0
        if self.checked.averaged:
            use &= self.cells.p >= np.median(self.cells.p[use])
        without, whole = abs(self.residual_without_lag[use]), abs(self.residual[use])
        size = np.nan_to_num((1 - _WEIGHT_OF_LAG) * without + _WEIGHT_OF_LAG * whole, nan=np.inf)
        return max(float(np.median(size)), float(np.nanmedian(self.tolerance[use])) / 2)

    def largest_unseen_faults(self) -> tuple[float, float]:
        """Return the largest faults that could pass: in one cell, and over a level or a region."""
        judged = self.inexact & self.known
        cell, group = (
            np.maximum(*self.bounds(uncertainty))[judged] for uncertainty in (ANY_CELL, ANY_GROUP)
        )
        # A fault that looks like a lag is taken for one.
        group = np.maximum(group, self._effect(0, 0, self.lag)[judged])
        size = np.bincount(self.cells.level[judged])
        by_level = np.bincount(self.cells.level[judged], group)[size > 0] / size[size > 0]
        return float(cell.max()), float(by_level.max())
