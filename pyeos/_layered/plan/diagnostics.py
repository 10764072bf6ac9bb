"""The job that computes the diagnostics which are asked for, of layers or of profiles."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._ocean.columns.reading import read_state
from ..._ocean.columns.state import Ocean
from ..checks.checks import Check
from ..checks.tally import add_counts, count_columns
from ..integrals.baseline import Baseline
from ..integrals.currents import Currents
from ..integrals.integrals import Reference
from ..integrals.layer_integrals import LayerIntegrals
from ..integrals.means import Averaging, terms
from ..integrals.profile_integrals import ProfileIntegrals
from .jobs import Job, Location


class Variable(NamedTuple):
    """An output variable. The property of its name in `Integrals` computes it."""

    in_layers: Location | None  # Where it lies if the water is in layers; None if they lack it
    in_profiles: bool  # Whether water that is given at points has it
    on_levels: bool  # Whether pressure surfaces have it
    is_default: bool = True
    has_mean: bool = False  # Over area

    @property
    def is_of_change(self) -> bool:
        """Whether asking for it is also asking for the area means."""
        return self.has_mean and not self.is_default


VARIABLES = {
    "geopotential": Variable("interfaces", True, True),
    "interface_pressure": Variable("interfaces", False, False),
    "interface_height": Variable("interfaces", False, False),
    "p": Variable(None, True, False),
    "z": Variable(None, True, True),
    "dynamic_height": Variable("interfaces", True, True),
    "steric_height": Variable("interfaces", True, True, has_mean=True),
    "montgomery_potential": Variable("layers", False, False),
    "thermosteric_height": Variable("interfaces", True, True, is_default=False, has_mean=True),
    "halosteric_height": Variable("interfaces", True, True, is_default=False, has_mean=True),
    "bottom_pressure": Variable("columns", False, False, is_default=False, has_mean=True),
    "u_geostrophic": Variable(None, False, True, is_default=False),
    "v_geostrophic": Variable(None, False, True, is_default=False),
}
VELOCITY = "u_geostrophic", "v_geostrophic"
LAYER_VARIABLES = {name: x.in_layers for name, x in VARIABLES.items() if x.in_layers}
_STREAMFUNCTION = "streamfunction"


def available_variables(ocean: Ocean, on_levels: bool) -> Mapping[str, Location]:
    """Return the variables that an ocean has, and where they lie."""
    own: Mapping[str, Location] = LAYER_VARIABLES
    if ocean.vertical.is_at_points:
        own = {name: "layers" for name, x in VARIABLES.items() if x.in_profiles}
    if not on_levels:
        return own
    levels: dict[str, Location] = {name: "levels" for name, x in VARIABLES.items() if x.on_levels}
    return levels | {name: location for name, location in own.items() if location == "columns"}


@dataclass(frozen=True)
class Diagnostics(Job):
    """Computes some of geopotential, pressure, height, dynamic and steric height, and velocity."""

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

    @property
    def locations(self) -> Mapping[str, Location]:
        own = available_variables(self.ocean, bool(self.levels))
        return {name: "columns" if self.surface else own[name] for name in self.names}

    @property
    def means(self) -> tuple[str, ...]:
        return tuple(f"{x}_mean" for x in self.names if self.averaging and VARIABLES[x].has_mean)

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
        for name, location in self.locations.items():
            if location == "levels" and name not in VELOCITY:
                found[name] = columns.on_levels(name, levels)
            elif location != "levels":
                values = columns.at_top(name) if self.surface else getattr(columns, name)
                found[name] = state.in_cells(values) if location == "layers" else values
        if self.currents:  # They are of the whole density, whatever the reference
            whole = kind(state, self.p_ref, None, None) if baseline or self.depth_range else columns
            found[_STREAMFUNCTION] = whole.on_levels("dynamic_height", levels)
        if self.averaging:
            weights = self.averaging.weights(piece, is_sea | incomplete)
            kinds["no_area"] = np.isnan(weights)
            kinds["zero_area"] = is_sea & self.averaging.area.is_zero(piece)
            if piece.plan.is_own is not None:
                weights = np.where(piece.plan.is_own[piece.columns], weights, 0)
            for name in self.means:
                found[name] = terms(weights, columns.at_top(name.removesuffix("_mean")), incomplete)
        add_counts(piece, kinds, counts)
        return found

    def finish(self, block: Block, found: dict[str, Array]) -> None:
        if self.currents:
            both = self.currents.velocity(block, found.pop(_STREAMFUNCTION))
            for name, values in zip(VELOCITY, both, strict=True):
                found[name] = values.astype(self.dtype)
