"""The job that computes the diagnostics which are asked for, of layers or of profiles."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from math import prod
from typing import NamedTuple

import numpy as np

from .._core import Array
from .._files.stored import Stored
from .._ocean.block import Block
from .._ocean.reading import read_state
from .._ocean.sampled import Points
from .._ocean.state import Ocean
from .baseline import Baseline
from .checks import Check
from .integrals import LayerIntegrals, Reference
from .jobs import Job, Location
from .profile_integrals import ProfileIntegrals
from .tally import count_columns


class Variable(NamedTuple):
    """An output variable. The property of its name in `Integrals` computes it."""

    in_layers: Location | None  # Where it lies if the water is in layers; None if they lack it
    in_profiles: bool  # Whether water that is given at points has it
    is_default: bool = True
    has_mean: bool = False  # Over area

    @property
    def is_of_change(self) -> bool:
        """Whether asking for it is also asking for the area means."""
        return self.has_mean and not self.is_default


VARIABLES = {
    "geopotential": Variable("interfaces", True),
    "interface_pressure": Variable("interfaces", False),
    "interface_height": Variable("interfaces", False),
    "p": Variable(None, True),
    "z": Variable(None, True),
    "dynamic_height": Variable("interfaces", True),
    "steric_height": Variable("interfaces", True, has_mean=True),
    "montgomery_potential": Variable("layers", False),
    "thermosteric_height": Variable("interfaces", True, is_default=False, has_mean=True),
    "halosteric_height": Variable("interfaces", True, is_default=False, has_mean=True),
    "bottom_pressure": Variable("columns", False, is_default=False, has_mean=True),
}
LAYER_VARIABLES = {name: x.in_layers for name, x in VARIABLES.items() if x.in_layers}


def available_variables(ocean: Ocean) -> Mapping[str, Location]:
    """Return the variables that an ocean has, and where they lie."""
    if isinstance(ocean.vertical, Points):
        return {name: "layers" for name, x in VARIABLES.items() if x.in_profiles}
    return LAYER_VARIABLES


@dataclass(frozen=True)
class Diagnostics(Job):
    """Computes some of geopotential, pressure, height, and dynamic and steric height."""

    ocean: Ocean
    names: tuple[str, ...]
    p_ref: Reference = "bottom"
    surface: bool = False  # Whether only the top of each column is kept
    dtype: str = "f8"
    area: tuple[Stored, ...] = ()  # Its factors, if there are to be means
    checks: tuple[Check, ...] = ()
    records: int = 1  # The number of records in the reference

    @property
    def locations(self) -> Mapping[str, Location]:
        own = available_variables(self.ocean)
        return {name: "columns" if self.surface else own[name] for name in self.names}

    @property
    def means(self) -> tuple[str, ...]:
        return tuple(f"{x}_mean" for x in self.names if self.area and VARIABLES[x].has_mean)

    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> Mapping[str, Array]:
        kind = ProfileIntegrals if isinstance(self.ocean.vertical, Points) else LayerIntegrals
        state = read_state(self.ocean, piece)
        columns = kind(state, self.p_ref, baseline and baseline.on(piece), self.records)
        incomplete, reaching = columns.incomplete, columns.reaches_p_ref()
        count_columns(state, incomplete, counts)
        counts["columns_reaching_p_ref"] += int(np.count_nonzero(reaching))
        counts["too_shallow"] += int(np.count_nonzero(state.span.is_sea & ~reaching & ~incomplete))
        found = {check.key: check.rows(state) for check in self.checks}
        for name, location in self.locations.items():
            values = columns.at_top(name) if self.surface else getattr(columns, name)
            found[name] = state.in_cells(values) if location == "layers" else values
        area = prod((piece.row(factor) for factor in self.area), start=np.ones(1))
        counts["no_area"] += int(np.count_nonzero(np.isnan(area) & state.span.is_sea))
        for name in self.means:
            values = columns.at_top(name.removesuffix("_mean"))
            # A column with a gap is not left out: the mean of the rest would be biased.
            left_out = np.isnan(values) & ~incomplete
            found[name] = np.where(left_out, 0, [area * values, area + 0 * values])
        return found
