"""A field against a hypothesis, on some cells: the residuals, and how large they may be."""

from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

import numpy as np

from .._core.arrays.containers import Array
from .._core.cached import cached_property
from .._ocean.equations import Fit, Inputs
from .._ocean.fields import QUANTITIES, Field
from .cells import Cells, Subject
from .hypothesis import Hypothesis

_CONVERSION_ERROR = 1e-12  # Of gsw's temperature and salinity conversions [K, g/kg]
_OTHER_ACCURACY = 1e-11  # Of a sound float64 quantity other than density, relative to its scale
_SEA_WATER = Hypothesis(Fit("teos75"), ("conservative",) * 2, ("absolute",) * 2)
_STEPS = {"s": 1e-3, "t": 1e-3, "p": 0.1}
_REGIONS = 6  # Along each side of the map
_LEAST_GROUP = 8  # Cells


class Reach(NamedTuple):
    """Where no exact check exists: how far the inputs may be from those that the model used."""

    salinity: float  # Of a mean [g/kg]
    fresh: float  # More, in a mean near the surface
    spread: tuple[
        float, float
    ]  # Of temperature within a mean: a factor of the usual, and a sum [K]
    lag: float  # As a part of the largest lag of pressure
    step: tuple[float, float]  # Of temperature in one step: anywhere, and near the surface [K]
    mixed: float  # Relative, of a field that mixes two steps


# 2.5e-4 g/kg and 0.1 dbar move density by about half the gap between the two fits.
MOST_CELLS = Reach(2.5e-4, 0.0, (1.0, 0.0), 0.05, (0.003, 0.1), 3e-3)
ANY_GROUP = Reach(5e-3, 0.01, (1.0, 0.0), 0.25, (0.03, 0.5), 1e-2)
ANY_CELL = Reach(0.2, 0.0, (1.5, 2.0), 1.0, (1.0, 4.0), 5e-2)


def arithmetic(field: Field, hypothesis: Hypothesis) -> float:
    """Return the round-off of the model and of pyeos together, relative to the field's scale."""
    precise = QUANTITIES[field.meaning.quantity].is_density
    ours = hypothesis.equation.accuracy if precise else _OTHER_ACCURACY
    # Some 150 operations, on terms up to twice their sum, leave up to a dozen roundings' worth.
    return 2 * ours + hypothesis.single_precision * 2.0**-24 * (16 if precise else 256)


@dataclass(frozen=True)
class Comparison:
    """Errors are the model's value less the hypothesis's."""

    subject: Subject
    field: Field
    hypothesis: Hypothesis
    cells: Cells

    @cached_property
    def inputs(self) -> Inputs:
        """What the equation was given."""
        return self.hypothesis.inputs(self.field, self.cells)

    def _moved(self, **changes: Array | float) -> Array:
        inputs = self.inputs._replace(
            **{k: getattr(self.inputs, k) + x for k, x in changes.items()}
        )
        return self.hypothesis.equation.evaluate(self.field.meaning.quantity, inputs)

    @cached_property
    def expected(self) -> Array:
        """What the hypothesis gives."""
        return self._moved()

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
                (self._moved(**{k: step}) - self.expected) / step for k, step in _STEPS.items()
            )
        return (t, s, p) if self.hypothesis.swapped else (s, t, p)

    def _effect(self, *changes: Array | float) -> Array:
        return np.asarray(
            sum(abs(slope) * x for slope, x in zip(self.slopes, changes, strict=True))
        )

    @property
    def _uses_pressure(self) -> bool:
        return self.field.meaning.p_ref is None or self.hypothesis.pressure == "in_situ"

    @cached_property
    def tolerance(self) -> Array:
        """The field's rounding, plus each input's times its slope, plus that of arithmetic."""
        cells, water, h = self.cells, self.subject.water, self.hypothesis
        rounding, single = dict(h.rounding), h.single_precision * 2.0**-24
        errors = [
            np.maximum(variable.error(values), rounding.get(variable.name, 0))
            + (_CONVERSION_ERROR * h.converts + single * abs(values))
            for variable, values in (
                (water.salinity, cells.salinity),
                (water.temperature, cells.temperature),
            )
        ]
        if water.anomaly_ratio:
            errors[0] = 2 * errors[0] + 40 * water.anomaly_ratio.precision.absolute
        p_error: Array | float = 0.0
        if recipe := self.subject.depth if h.pressure == "depth" else self.subject.pressure:
            own = recipe.precision
            p_error = own.relative * abs(cells.p) + max(own.absolute, rounding.get("pressure", 0))
        if "in_situ" in h.temperature and len({*h.temperature}) > 1:
            errors[1] = errors[1] + 4e-4 * p_error
        if h.temperature[0] != h.temperature[1]:
            errors[1] = 1.06 * errors[1] + 0.05 * errors[0]
        p_error = p_error * (abs(h.p_factor) if self._uses_pressure else 0) + (
            8 * single + 2.0**-52
        ) * abs(self.inputs.p)
        stored = np.ascontiguousarray(cells.values[self.field.name])
        own_error = np.maximum(
            self.field.variable.precision.error(stored), rounding.get(self.field.name, 0)
        )
        size = np.maximum(abs(self.expected), QUANTITIES[self.field.meaning.quantity].scale)
        inputs = 1.01 * self._effect(*errors, p_error)  # Slopes are good to 1%
        return np.asarray(
            h.slack
            * (abs(h.line(self.field)[0]) * own_error + inputs + arithmetic(self.field, h) * size)
        )

    @cached_property
    def lag(self) -> Array:
        """How far each cell's pressure may be off [dbar]."""
        return self.cells.lag * (self.field.meaning.p_ref is None)

    @cached_property
    def stale(self) -> Array:
        """Where the water is of another step."""
        return self.cells.stale | bool(self.field.meaning.stale)

    @cached_property
    def inexact(self) -> Array:
        """Where no exact check exists."""
        everywhere = self.subject.averaged or bool(self.field.meaning.mixed_steps)
        return (self.lag > 0) | self.stale | everywhere

    def bounds(self, reach: Reach) -> tuple[Array, Array]:
        """Return how far below and above zero each residual may be."""
        low, high = self._allowance(reach)
        return self.tolerance + low, self.tolerance + high

    @cached_property
    def room(self) -> tuple[Array, Array]:
        """The bounds of most cells, by which a fit weighs them."""
        sides = self.bounds(MOST_CELLS) if self.inexact.any() else (self.tolerance,) * 2
        return np.nan_to_num(sides[0], nan=1.0), np.nan_to_num(sides[1], nan=1.0)

    def _allowance(self, reach: Reach) -> tuple[Array, Array]:
        """Return what inexactness adds to the tolerance.

        It is that of sea water, whatever the hypothesis, so that a wild one gains no room.
        """
        cells, key = self.cells, (self.field.name, reach)
        if key not in cells.cache:
            clean = replace(self, hypothesis=_SEA_WATER)
            p = np.maximum(cells.p, 0)
            shallow = np.exp(-p / 100)
            step = self.stale * (reach.step[0] + reach.step[1] * shallow)
            salt = reach.salinity + reach.fresh * shallow * (1 + abs(35 - cells.salinity))
            salt = salt * self.subject.averaged + step / 3
            low = high = clean._effect(salt, step, reach.lag * clean.lag)
            if self.field.meaning.mixed_steps:
                low = high = low + reach.mixed * abs(clean.expected)
            if self.subject.averaged:
                # The seasons near the surface, eddies below. Curvature moves a mean one way only.
                spread = reach.spread[0] * (8 * np.exp(-p / 500) + 0.3) + reach.spread[1]
                bias = (clean._moved(t=spread) + clean._moved(t=-spread)) / 2 - clean.expected
                low, high = low - np.minimum(bias, 0), high + np.maximum(bias, 0)
            cells.cache[key] = np.nan_to_num(low), np.nan_to_num(high)
        allowance: tuple[Array, Array] = cells.cache[key]
        return allowance

    @cached_property
    def settled(self) -> Array:
        """The residual, less what a lag of pressure would cause in each column of the sample.

        In one step a column's pressure changes by a constant, and under r* by a multiple of itself.
        """
        use = np.flatnonzero(
            (self.lag > 0) & self.cells.drawn & np.isfinite(self.residual / self.slopes[2])
        )
        if not len(use):
            return self.residual
        column = np.unique(self.cells.column[use], return_inverse=True)[1]
        p, lag = self.cells.p[use], (self.residual / self.slopes[2])[use]
        # A mean's own bias is least at depth, and a cell of doubtful depth says little.
        weight = (p**2 + 1 if self.subject.averaged else 1) / self.lag[use] ** 4

        def mean(values: Array) -> Array:
            return (np.bincount(column, weight * values) / np.bincount(column, weight))[column]

        p = p - mean(p)
        fitted = mean(lag) + (
            0 if self.subject.averaged else np.nan_to_num(p * mean(p * lag) / mean(p * p))
        )
        settled = self.residual.copy()
        settled[use] -= self.slopes[2][use] * np.where(abs(fitted) <= self.lag[use], fitted, 0)
        return settled

    def beyond(self, reach: Reach) -> Array:
        """Return where a residual is out of reach.

        In a cell that is exact, that is its tolerance.
        """
        if not self.inexact.any():
            return ~(abs(self.residual) <= self.tolerance) & self.known
        low, high = self.bounds(reach)
        within = (self.residual >= -low) & (self.residual <= high)
        if reach is not ANY_CELL:
            within |= (self.settled >= -low) & (self.settled <= high)
        return np.asarray(~within & self.known)

    def groups(self) -> dict[str, Array]:
        """Return each cell's level, region and time."""
        grid, at = self.subject.grid, self.places()
        region, time = np.zeros(len(self.cells), int), np.zeros(len(self.cells), int)
        for dim in grid.map_dims:
            region = region * _REGIONS + at[dim] * _REGIONS // grid.sizes[dim]
        for dim in grid.times:
            time = time * grid.sizes[dim] + at[dim]
        if prod(grid.sizes[dim] for dim in grid.times) > len(self.cells):
            time = 0 * time
        return {"level": self.cells.level, "region": region, "time": time}

    def places(self) -> dict[str, Array]:
        """Return each cell's index along the dimensions other than the vertical."""
        across = self.subject.grid.across
        return (
            dict(
                zip(
                    across, np.unravel_index(self.cells.column, tuple(across.values())), strict=True
                )
            )
            if across
            else {}
        )

    @cached_property
    def failing(self) -> Array:
        """Where the hypothesis is contradicted: by a cell alone, or by most of those like it."""
        failing = self.beyond(ANY_CELL)
        judged = self.inexact & self.cells.drawn & self.known
        if not judged.any():
            return failing
        atypical = self.beyond(MOST_CELLS) & judged
        if 3 * atypical.sum() > judged.sum():
            failing = failing | atypical
        far = self.beyond(ANY_GROUP) & judged
        for group in self.groups().values() if far.any() else ():
            size, count = np.bincount(group, judged), np.bincount(group, far)
            failing = failing | (far & ((size >= _LEAST_GROUP) & (3 * count > 2 * size))[group])
        return failing

    @property
    def agrees(self) -> bool:
        """Whether the cells that hold numbers bear the hypothesis out."""
        return not self.failing.any()

    @cached_property
    def typical(self) -> float:
        """The median size of the residual; for a mean, in the deeper half of the cells."""
        use = self.known & (self.cells.drawn | ~self.cells.drawn.any())
        if not use.any():
            return 0.0
        if self.subject.averaged:
            use &= self.cells.p >= np.median(self.cells.p[use])
        size = np.nan_to_num(
            0.995 * abs(self.settled[use]) + 0.005 * abs(self.residual[use]), nan=np.inf
        )
        return max(float(np.median(size)), float(np.nanmedian(self.tolerance[use])) / 2)

    def unseen(self) -> tuple[float, float]:
        """Return the largest faults that could pass: in one cell, and over a level or a region."""
        judged = self.inexact & self.known
        cell, group = (np.maximum(*self.bounds(reach))[judged] for reach in (ANY_CELL, ANY_GROUP))
        # A fault that looks like a lag is taken for one.
        group = np.maximum(group, self._effect(0, 0, self.lag)[judged])
        size = np.bincount(self.cells.level[judged])
        by_level = np.bincount(self.cells.level[judged], group)[size > 0] / size[size > 0]
        return float(cell.max()), float(by_level.max())
