"""The job of `geopotential`, which computes the output variables, their means and the checks.

Each piece of a block is read as a `State`, whose `Integrals` give each variable by its record in
`variables`. Several ranges of depths share that state, and each has integrals of its own. The
budget of sea level follows from steric height and the ends of the columns. Velocity needs
neighbouring columns, so it is computed last, for the whole block.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.catalog import RESULT_TITLE
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean
from ..._ocean.evidence import Part
from ..checks.checks import Check
from ..checks.column_counts import (
    add_counts,
    count_columns,
    count_doubts_of_reference,
    has_samples_far_apart,
)
from ..integrals.area_means import Averaging
from ..integrals.baseline import Baseline
from ..integrals.budget import Budget
from ..integrals.currents import Currents
from ..integrals.integrals import Integrals, ReferencePressure
from ..integrals.layer_integrals import LayerIntegrals
from ..integrals.profile_integrals import ProfileIntegrals
from .dependence import Setting
from .jobs import ColumnValues, Job
from .reference_records import ReferenceState
from .totals import WantedResults, kind_within
from .variables import (
    BOUSSINESQ_CORRECTION,
    Location,
    Origin,
    OutputVariable,
    attributes_of_correction,
    output_variable,
)

_STREAMFUNCTION = "streamfunction"  # The potential whose slope gives the velocity


@dataclass(frozen=True, kw_only=True)
class DiagnosticsJob(Job):
    """Computes the output variables that have the given `names`, from layers or from profiles."""

    title = RESULT_TITLE
    renames_vertical = True

    ocean: Ocean
    names: tuple[str, ...]
    p_ref: ReferencePressure = "bottom"
    only_top: bool = False  # Whether only the top of each column is kept
    dtype: str = "f8"
    checks: tuple[Check, ...] = ()
    pressure_levels: tuple[float, ...] = ()
    depth_ranges: tuple[tuple[float, float], ...] = ()
    averaging: Averaging | None = None
    currents: Currents | None = None
    budget: Budget | None = None
    is_change: bool = False  # Whether anomalies are measured against a state of the run itself
    reference_text: str = ReferenceState().text  # It names what anomalies are measured against

    @property
    def variables(self) -> list[OutputVariable]:
        """The records of its variables. A job holds only their names, which can be pickled."""
        return [output_variable(name) for name in self.names]

    @property
    def locations(self) -> Mapping[str, Location]:
        return {variable.name: self._location(variable) for variable in self.variables}

    @property
    def parts_by_result(self) -> dict[str, set[Part]]:
        setting = Setting(
            has_given_heights=self.ocean.has_given_heights,
            only_top=self.only_top,
            on_levels=bool(self.pressure_levels),
            is_change=self.is_change,
            reaches_floor=self.p_ref == "bottom",
            has_range=bool(self.depth_ranges),
            is_absolute=bool(self.currents and self.currents.is_absolute),
        )
        return {variable.name: setting.parts_of(variable.kind) for variable in self.variables}

    def wanted_results(self) -> WantedResults:
        where = "the pressures of --levels" if self.pressure_levels else ""
        if self.depth_ranges:
            where = "the range of depths"
        elif self.p_ref != "bottom":
            where = f"p_ref, {self.p_ref:g} dbar" + (f", and {where}" if where else "")
        return WantedResults(self.parts_by_result, where, self.range_labels)

    def _location(self, variable: OutputVariable) -> Location:
        if self.only_top or (self.budget and variable.has_mean):
            return "columns"
        at_points, on_levels = self.ocean.vertical.is_at_points, bool(self.pressure_levels)
        location = variable.location(at_points, on_levels)
        assert location  # The request has refused any variable that has none
        return location

    @property
    def averaged(self) -> tuple[OutputVariable, ...]:
        if not self.averaging:
            return ()
        return tuple(variable for variable in self.variables if variable.has_mean)

    @property
    def means(self) -> dict[str, Averaging]:
        means = super().means
        if self.averaging and self.budget and self.budget.is_boussinesq:
            means[BOUSSINESQ_CORRECTION] = self.averaging.of_whole_sea
        return means

    @property
    def by_range(self) -> frozenset[str]:
        if len(self.depth_ranges) < 2:
            return frozenset()
        anomalies = [variable for variable in self.variables if variable.kind == "anomaly"]
        return frozenset(name for x in anomalies for name in (x.name, x.mean_name))

    @property
    def lacks_surface(self) -> bool:
        return not self.ocean.has_surface

    @property
    def comments(self) -> dict[Origin, str]:
        comments = super().comments
        comments["baseline"] = f"Against {self.reference_text}"
        if len(self.depth_ranges) > 1:
            limits = "Of the water between the depths of each range"
        elif self.depth_ranges:
            limits = "Of the water between {:g} and {:g} m".format(*self.depth_ranges[0])
        elif self.p_ref == "bottom":
            limits = "Zero at each column's bottom"
        else:
            limits = f"Zero at {self.p_ref:g} dbar"
        if self.currents:
            comments["flow_at_p_ref"] = self.currents.comment(self.p_ref)
        comments["reference_state"] = f"{limits}, against {self.reference_text}"
        return comments

    def attributes(self) -> dict[str, dict[str, str]]:
        attrs = {
            variable.name: variable.attributes(self._location(variable), self.comments)
            for variable in self.variables
        }
        for name in (variable.name for variable in self.variables if variable.is_velocity):
            assert self.currents
            attrs[name] = self.currents.attributes(name, attrs[name])
        for variable in self.averaged:
            attrs |= variable.attributes_of_mean(self.comments)
        if BOUSSINESQ_CORRECTION in self.means:
            attrs |= attributes_of_correction(self.comments)
        return attrs

    def integrals(self, piece: Block, baseline: Baseline | None) -> list[Integrals]:
        """Return the integrals of a piece: one for each range of depths, or else just one."""
        state = read_state(self.ocean, piece)
        integrals_of = ProfileIntegrals if self.ocean.vertical.is_at_points else LayerIntegrals
        piece_baseline = baseline.for_state(state) if baseline else None
        ranges = self.depth_ranges or [None]
        return [integrals_of(state, self.p_ref, piece_baseline, depths) for depths in ranges]

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> ColumnValues:
        of_ranges = self.integrals(piece, baseline)
        columns, levels = of_ranges[0], np.array(self.pressure_levels)[:, None]
        self._count(of_ranges, counts)
        check_rows = {check.name: check.rows(columns.state) for check in self.checks}

        at_top = self._budget_terms(columns, counts)
        for variable in self.variables:
            is_averaged = variable.has_mean and self.averaging
            is_wanted = is_averaged or self._location(variable) == "columns"
            if is_wanted and variable.name not in at_top:
                at_top[variable.name] = self._for_each_range(
                    variable, of_ranges, partial(variable.values, only_top=True)
                )
        variables = {}
        for variable in self.variables:
            if self._location(variable) == "columns":
                variables[variable.name] = at_top[variable.name]
            elif not variable.is_velocity:  # Velocity is left to `finish`.
                throughout = partial(self._throughout, variable, levels)
                variables[variable.name] = self._for_each_range(variable, of_ranges, throughout)
        intermediates = {}
        if self.currents:
            intermediates[_STREAMFUNCTION] = self.currents.streamfunction(columns, levels)
        mean_terms = self._mean_terms(columns, at_top, counts)
        return ColumnValues(variables, mean_terms, check_rows, intermediates)

    def _for_each_range(
        self,
        variable: OutputVariable,
        of_ranges: list[Integrals],
        compute: Callable[[Integrals], Array],
    ) -> Array:
        """Return a variable, with a first axis of ranges if it has a value for each."""
        if variable.name in self.by_range:
            return np.stack([compute(columns) for columns in of_ranges])
        return compute(of_ranges[0])

    def _throughout(self, variable: OutputVariable, levels: Array, columns: Integrals) -> Array:
        """Return a variable at the interfaces, in the layers, or on the pressure surfaces."""
        location = self._location(variable)
        if location == "levels":
            assert variable.on_levels
            return variable.on_levels(columns, levels)
        values = variable.values(columns, only_top=False)
        return columns.state.in_cells(values) if location == "layers" else values

    def _count(self, of_ranges: list[Integrals], counts: Counter[str]) -> None:
        """Count the doubtful columns, and those that do and do not reach p_ref or every range."""
        first = of_ranges[0]
        state, incomplete = first.state, first.incomplete
        count_columns(state, incomplete, counts)
        reaches_each = [columns.reaches_p_ref() for columns in of_ranges]
        reaches = reduce(np.logical_and, reaches_each)
        by_depth = {
            "columns_reaching_p_ref": reaches,
            "too_shallow": state.span.is_sea & ~reaches & ~incomplete,
            "short_of_range": reduce(np.logical_or, (x.stops_within_range() for x in of_ranges)),
        }
        by_depth |= zip(map(kind_within, self.range_labels), reaches_each, strict=False)
        if self.ocean.vertical.is_sampled:
            by_depth["far_apart"] = has_samples_far_apart(state, self._deepest_needed)
        if (baseline := first.baseline) and baseline.doubts is not None:
            count_doubts_of_reference(state.block, baseline.doubts, counts)
        add_counts(state.block, by_depth, counts)

    @property
    def _deepest_needed(self) -> float:
        """The pressure below which no result depends on the water [dbar, or about as many m]."""
        if not (self.only_top or self.pressure_levels):
            return np.inf
        if self.depth_ranges:
            return max(bottom for _, bottom in self.depth_ranges)
        return np.inf if self.p_ref == "bottom" else max([self.p_ref, *self.pressure_levels])

    def _budget_terms(self, columns: Integrals, counts: Counter[str]) -> dict[str, Array]:
        """Return each term of any budget of sea level, by its name."""
        if self.budget is None:
            return {}
        assert columns.baseline
        steric = output_variable("steric_height").values(columns, only_top=True)
        terms = self.budget.terms(columns.state, columns.baseline, steric)
        doubts = {"other_floor": terms.has_other_floor, "open_budget": terms.is_open}
        if "budget_residual" in self.names:
            doubts["lacks_model_pressure"] = terms.lacks_model_pressure
        add_counts(columns.state.block, doubts, counts)
        return terms.variables | {"steric_height": steric}

    def _mean_terms(
        self, columns: Integrals, at_top: Mapping[str, Array], counts: Counter[str]
    ) -> dict[str, Array]:
        """Return the terms of each area mean, and count the columns whose area is doubtful."""
        if not self.averaging:
            return {}
        piece, is_sea, incomplete = (
            columns.state.block,
            columns.state.span.is_sea,
            columns.incomplete,
        )
        areas = self.averaging.areas(piece, is_sea | incomplete)
        by_area = {
            "no_area": np.isnan(areas),
            "zero_area": is_sea & self.averaging.area.is_zero(piece),
        }
        add_counts(piece, by_area, counts)

        def terms_of(variable: OutputVariable, averaging: Averaging, areas: Array) -> Array:
            if piece.plan.is_within_margins is not None:  # Another block adds a margin's columns
                areas = np.where(piece.plan.is_within_margins[piece.columns], areas, 0)
            # No sea is too shallow for the budget, so any NaN in it counts as a gap.
            has_gap = incomplete | is_sea if variable.is_of_budget else incomplete
            of_values, values = partial(averaging.terms, piece, areas), at_top[variable.name]
            if variable.name in self.by_range:
                return np.stack([of_values(of_range, has_gap) for of_range in values])
            return of_values(values, has_gap)

        terms = {x.mean_name: terms_of(x, self.averaging, areas) for x in self.averaged}
        if whole_sea := self.means.get(BOUSSINESQ_CORRECTION):
            steric = output_variable("steric_height")
            all_areas = whole_sea.areas(piece, is_sea | incomplete)
            terms[BOUSSINESQ_CORRECTION] = terms_of(steric, whole_sea, all_areas)
        return terms

    def finish(self, block: Block, values: ColumnValues) -> None:
        if self.currents:
            psi = [values.intermediates.pop(_STREAMFUNCTION)]
            if block.beyond:
                levels = np.array(self.pressure_levels)[:, None]
                columns = self.integrals(block.beyond, baseline=None)[0]
                psi.append(self.currents.streamfunction(columns, levels))
            found = self.currents.variables(block, psi)
            for name in found.keys() & self.names:
                values.variables[name] = found[name].astype(self.dtype, copy=False)
