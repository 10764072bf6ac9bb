"""The job that computes the diagnostics which are asked for, of layers or of profiles."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._files.catalog import OWN_TITLE
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean
from ..checks.checks import Check
from ..checks.column_counts import add_counts, count_columns
from ..integrals.area_means import Averaging, terms
from ..integrals.baseline import Baseline
from ..integrals.currents import Currents
from ..integrals.integrals import Reference
from ..integrals.layer_integrals import LayerIntegrals
from ..integrals.profile_integrals import ProfileIntegrals
from .jobs import Job
from .reference_records import ReferenceState
from .variables import VELOCITY, Location, Origin, OutputVariable, output_variable

_STREAMFUNCTION = "streamfunction"


@dataclass(frozen=True)
class Diagnostics(Job):
    """Computes the output variables that have the given `names`."""

    title = OWN_TITLE
    renames_vertical = True

    ocean: Ocean
    names: tuple[str, ...]
    p_ref: Reference = "bottom"
    surface: bool = False  # Whether only the top of each column is kept
    dtype: str = "f8"
    checks: tuple[Check, ...] = ()
    levels: tuple[float, ...] = ()
    depth_range: tuple[float, float] | None = None  # Of the water that steric heights are of [m]
    averaging: Averaging | None = None
    currents: Currents | None = None
    reference: str = ReferenceState().text  # The state that anomalies are measured against

    @property
    def variables(self) -> list[OutputVariable]:
        """The records of its variables. A job holds only their names, which can be pickled."""
        return [output_variable(name) for name in self.names]

    @property
    def locations(self) -> Mapping[str, Location]:
        return {variable.name: self._location(variable) for variable in self.variables}

    def _location(self, variable: OutputVariable) -> Location:
        if self.surface:
            return "columns"
        location = variable.location(self.ocean.vertical.is_at_points, on_levels=bool(self.levels))
        assert location
        return location

    @property
    def averaged(self) -> tuple[OutputVariable, ...]:
        return tuple(x for x in self.variables if x.has_mean) if self.averaging else ()

    @property
    def lacks_surface(self) -> bool:
        return not self.ocean.has_surface

    @property
    def comments(self) -> dict[Origin, str]:
        comments, zero = super().comments, "Zero at each column's bottom"
        if self.depth_range:
            zero = "Of the water between {:g} and {:g} m".format(*self.depth_range)
        elif self.p_ref != "bottom":
            zero = f"Zero at {self.p_ref:g} dbar"
            comments["flow_at_p_ref"] = f"Relative to the flow at {self.p_ref:g} dbar"
        comments["reference_state"] = f"{zero}, against {self.reference}"
        return comments

    def attributes(self) -> dict[str, dict[str, str]]:
        attrs = {x.name: x.attributes(self._location(x), self.comments) for x in self.variables}
        for variable in self.averaged:
            attrs |= variable.attributes_of_mean(self.comments)
        return attrs

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> Mapping[str, Array]:
        kind = ProfileIntegrals if self.ocean.vertical.is_at_points else LayerIntegrals
        state, levels = read_state(self.ocean, piece), np.array(self.levels)[:, None]
        columns = kind(state, self.p_ref, baseline and baseline.on(piece), self.depth_range)
        incomplete, reaching, is_sea = (
            columns.incomplete,
            columns.reaches_p_ref(),
            state.span.is_sea,
        )
        count_columns(state, incomplete, counts)
        kinds = {
            "columns_reaching_p_ref": reaching,
            "too_shallow": is_sea & ~reaching & ~incomplete,
        }
        found = {check.key: check.rows(state) for check in self.checks}
        for variable in self.variables:
            location = self._location(variable)
            if location != "levels":
                values = variable.values(columns, only_top=self.surface)
                found[variable.name] = state.in_cells(values) if location == "layers" else values
            elif variable.on_levels:  # Velocity is left to `finish`
                found[variable.name] = variable.on_levels(columns, levels)
        if self.currents:  # They are of the whole density, whatever the reference
            whole = kind(state, self.p_ref, None, None) if baseline or self.depth_range else columns
            found[_STREAMFUNCTION] = whole.anomaly_at("dynamic_height", levels)
        if self.averaging:
            weights = self.averaging.weights(piece, is_sea | incomplete)
            kinds["no_area"] = np.isnan(weights)
            kinds["zero_area"] = is_sea & self.averaging.area.is_zero(piece)
            if piece.plan.is_within_margins is not None:
                weights = np.where(piece.plan.is_within_margins[piece.columns], weights, 0)
            for variable in self.averaged:
                at_top = variable.values(columns, only_top=True)
                found[variable.mean_name] = terms(weights, at_top, incomplete)
        add_counts(piece, kinds, counts)
        return found

    def finish(self, block: Block, found: dict[str, Array]) -> None:
        if self.currents:
            both = self.currents.velocity(block, found.pop(_STREAMFUNCTION))
            for name, values in zip(VELOCITY, both, strict=True):
                found[name] = values.astype(self.dtype)
