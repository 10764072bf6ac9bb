"""The job of `geopotential`, which computes the output variables, their means and the checks.

Each piece of a block is read as a `State`, whose `Integrals` give each variable by its record in
`variables`. Velocity needs neighbouring columns, so it is computed last, for the whole block.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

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
from ..integrals.area_means import Averaging, column_terms
from ..integrals.baseline import Baseline
from ..integrals.currents import Currents
from ..integrals.integrals import Integrals, ReferencePressure
from ..integrals.layer_integrals import LayerIntegrals
from ..integrals.profile_integrals import ProfileIntegrals
from .dependence import Setting
from .jobs import ColumnValues, Job
from .reference_records import ReferenceState
from .totals import WantedResults
from .variables import Location, Origin, OutputVariable, output_variable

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
    depth_range: tuple[float, float] | None = None  # Only water between these depths counts [m]
    averaging: Averaging | None = None
    currents: Currents | None = None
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
            has_range=self.depth_range is not None,
            is_absolute=bool(self.currents and self.currents.is_absolute),
        )
        return {variable.name: setting.parts_of(variable.kind) for variable in self.variables}

    def wanted_results(self) -> WantedResults:
        where = "the pressures of --levels" if self.pressure_levels else ""
        if self.depth_range:
            where = "the range of depths"
        elif self.p_ref != "bottom":
            where = f"p_ref, {self.p_ref:g} dbar" + (f", and {where}" if where else "")
        return WantedResults(self.parts_by_result, where)

    def _location(self, variable: OutputVariable) -> Location:
        if self.only_top:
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
    def lacks_surface(self) -> bool:
        return not self.ocean.has_surface

    @property
    def comments(self) -> dict[Origin, str]:
        comments = super().comments
        if self.depth_range:
            limits = "Of the water between {:g} and {:g} m".format(*self.depth_range)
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
        return attrs

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> ColumnValues:
        state = read_state(self.ocean, piece)
        integrals_of = ProfileIntegrals if self.ocean.vertical.is_at_points else LayerIntegrals
        piece_baseline = baseline.for_state(state) if baseline else None
        columns = integrals_of(state, self.p_ref, piece_baseline, self.depth_range)
        self._count(columns, counts)

        check_rows = {check.name: check.rows(state) for check in self.checks}
        levels = np.array(self.pressure_levels)[:, None]
        variables = self._variables(columns, levels)
        intermediates = {}
        if self.currents:
            intermediates[_STREAMFUNCTION] = self.currents.streamfunction(columns, levels)
        mean_terms = self._mean_terms(columns, counts)
        return ColumnValues(variables, mean_terms, check_rows, intermediates)

    def _count(self, columns: Integrals, counts: Counter[str]) -> None:
        """Count the doubtful columns, and those that do and do not reach p_ref."""
        state, incomplete, reaches = columns.state, columns.incomplete, columns.reaches_p_ref()
        count_columns(state, incomplete, counts)
        by_depth = {
            "columns_reaching_p_ref": reaches,
            "too_shallow": state.span.is_sea & ~reaches & ~incomplete,
            "short_of_range": columns.stops_within_range(),
        }
        if self.ocean.vertical.is_sampled:
            by_depth["far_apart"] = has_samples_far_apart(state, self._deepest_needed)
        if (baseline := columns.baseline) and baseline.doubts is not None:
            count_doubts_of_reference(state.block, baseline.doubts, counts)
        if self.pressure_levels:
            by_depth |= columns.doubts_on_levels(np.array(self.pressure_levels)[:, None])
        add_counts(state.block, by_depth, counts)

    @property
    def _deepest_needed(self) -> float:
        """The pressure below which no result depends on the water [dbar, or about as many m]."""
        if not (self.only_top or self.pressure_levels):
            return np.inf
        if self.depth_range:
            return self.depth_range[1]
        return np.inf if self.p_ref == "bottom" else max([self.p_ref, *self.pressure_levels])

    def _variables(self, columns: Integrals, levels: Array) -> dict[str, Array]:
        """Return each variable except velocity, which is left to `finish`."""
        arrays = {}
        for variable in self.variables:
            location = self._location(variable)
            if location != "levels":
                values = variable.values(columns, only_top=self.only_top)
                is_in_cells = location == "layers"
                arrays[variable.name] = columns.state.in_cells(values) if is_in_cells else values
            elif variable.on_levels:
                arrays[variable.name] = variable.on_levels(columns, levels)
        return arrays

    def _mean_terms(self, columns: Integrals, counts: Counter[str]) -> dict[str, Array]:
        """Return the terms of each area mean, and count the columns whose area is doubtful."""
        if not self.averaging:
            return {}
        piece, is_sea = columns.state.block, columns.state.span.is_sea
        areas = self.averaging.areas(piece, is_sea | columns.incomplete)
        by_area = {
            "no_area": np.isnan(areas),
            "zero_area": is_sea & self.averaging.area.is_zero(piece),
        }
        add_counts(piece, by_area, counts)
        if piece.plan.is_within_margins is not None:  # Another block adds the columns of a margin
            areas = np.where(piece.plan.is_within_margins[piece.columns], areas, 0)
        return {
            variable.mean_name: column_terms(
                areas, variable.values(columns, only_top=True), columns.incomplete
            )
            for variable in self.averaged
        }

    def finish(self, block: Block, values: ColumnValues) -> None:
        if self.currents:
            found = self.currents.variables(block, values.intermediates.pop(_STREAMFUNCTION))
            for name in found.keys() & self.names:
                values.variables[name] = found[name].astype(self.dtype)
