"""What the jobs of this package have in common: each fills a block's variables, piece by piece."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from functools import partial
from typing import ClassVar, NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..._ocean.evidence import Part
from ..._ocean.water.constants import DEEPEST_FLOOR
from ..checks.checks import Check
from ..integrals.area_means import Averaging
from ..integrals.baseline import Baseline
from .totals import Totals, WantedResults, count_if_finite
from .variables import Location, Origin, OutputVariable

NO_SURFACE_COMMENT = (
    "Heights are below the sea surface, whose own height is not in the files, so horizontal "
    "gradients of geopotential lack its slope."
)


class ColumnValues(NamedTuple):
    """What a job computes for some columns. The last axis of every array is that of the columns."""

    variables: dict[str, Array]
    mean_terms: dict[str, Array]  # The `Averaging.terms` of each area mean
    check_rows: dict[str, Array]  # The `rows` of each check
    intermediates: dict[str, Array]  # What `Job.finish` needs

    @classmethod
    def of(cls, variables: dict[str, Array]) -> "ColumnValues":
        """Return a record that holds only variables so far."""
        return cls(variables, mean_terms={}, check_rows={}, intermediates={})

    def fill(self, columns: slice, of_piece: "ColumnValues", block_width: int) -> None:
        """Copy a piece's values into some of a block's columns, making any array that is new."""
        for block_arrays, piece_arrays in zip(self, of_piece, strict=True):
            for name, values in piece_arrays.items():
                if name not in block_arrays:
                    block_arrays[name] = np.empty((*values.shape[:-1], block_width))
                block_arrays[name][..., columns] = values


class BlockResult(NamedTuple):
    """What a job returns for a block."""

    arrays: dict[str, Array]  # Each variable, with its dimensions in the files' order
    totals: Totals


class Job(ABC):
    """A function of a block. A subclass says what its variables are, and computes each piece."""

    title: ClassVar[str] = "Ocean state by pyeos"  # How the title of its result starts
    # Whether the vertical dimension is renamed if one of the variables has its name
    renames_vertical: ClassVar[bool] = False
    dtype: str = "f8"
    checks: tuple[Check, ...] = ()
    pressure_levels: tuple[float, ...] = ()  # Where variables at the location "levels" lie [dbar]
    averaging: Averaging | None = None
    depth_ranges: tuple[tuple[float, float], ...] = ()  # Only water between these depths counts [m]

    @property
    @abstractmethod
    def locations(self) -> Mapping[str, Location]:
        """Where each variable lies, by its name."""

    @property
    @abstractmethod
    def parts_by_result(self) -> dict[str, set[Part]]:
        """The parts of the run on which each variable depends, by its name."""

    @abstractmethod
    def attributes(self) -> dict[str, dict[str, str]]:
        """Return the CF attributes of each variable, area mean and coverage, by its name."""

    def wanted_results(self) -> WantedResults:
        """Return the variables that should each have some finite value."""
        return WantedResults({x: self.parts_by_result.get(x, set()) for x in self.locations})

    @property
    def averaged(self) -> tuple[OutputVariable, ...]:
        """The variables that get area means."""
        return ()

    @property
    def means(self) -> dict[str, Averaging]:
        """How each area mean is taken, by its name."""
        averaging = self.averaging
        return {variable.mean_name: averaging for variable in self.averaged} if averaging else {}

    @property
    def range_labels(self) -> tuple[str, ...]:
        """The label of each range of depths, such as "0-700", if there are several."""
        ranges = self.depth_ranges if len(self.depth_ranges) > 1 else ()
        return tuple(
            f"{top:g}-" + (f"{bottom:g}" if bottom <= DEEPEST_FLOOR else "bottom")
            for top, bottom in ranges
        )

    @property
    def by_range(self) -> frozenset[str]:
        """The variables and means that have a value for each of several ranges of depths.

        The ranges lie along the first axis of a variable, and along the last axis of a mean.
        """
        return frozenset()

    @property
    def lacks_surface(self) -> bool:
        """Whether heights are counted from the sea surface, and not from sea level."""
        return False

    @property
    def comments(self) -> dict[Origin, str]:
        """The comment that a variable gets, by what the variable is measured from."""
        return {"sea_level": NO_SURFACE_COMMENT} if self.lacks_surface else {}

    @abstractmethod
    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> ColumnValues:
        """Return the values of a piece, and add its columns to the counts of each kind."""

    def finish(self, block: Block, values: ColumnValues) -> None:  # noqa: B027
        """Fill any variables that need neighbouring columns, once all the pieces are computed."""

    def __call__(self, block: Block, baseline: Baseline | None = None) -> BlockResult:
        levels, width = block.shape
        shapes = {
            "interfaces": (levels + 1, width),
            "layers": (levels, width),
            "levels": (len(self.pressure_levels), width),
            "columns": (width,),
        }
        values = ColumnValues.of({})
        for name, location in self.locations.items():
            of_ranges = [len(self.depth_ranges)] if name in self.by_range else []
            values.variables[name] = np.empty((*of_ranges, *shapes[location]), self.dtype)
        counts = Counter[str]()
        for piece in block.pieces():
            values.fill(piece.columns, self.compute(piece, baseline, counts), width)
        self.finish(block, values)
        count_if_finite(values.variables, counts)
        totals = self._totals(block, values, counts)
        arrays = {}
        for name, location in self.locations.items():
            in_layout = partial(block.plan.in_file_layout, has_file_levels=location != "levels")
            array = values.variables[name]
            is_by_range = name in self.by_range
            arrays[name] = np.stack([*map(in_layout, array)]) if is_by_range else in_layout(array)
        return BlockResult(arrays, totals)

    def _totals(self, block: Block, values: ColumnValues, counts: Counter[str]) -> Totals:
        """Return a block's totals, by reducing the terms and the checks' rows over space."""
        grid = block.plan.grid
        area_sums = {}
        for name, averaging in self.means.items():
            sums_of, terms = partial(averaging.sums, block), values.mean_terms[name]
            is_by_range = name in self.by_range
            area_sums[name] = (
                np.stack([*map(sums_of, terms)], -1) if is_by_range else sums_of(terms)
            )
        space_axes = tuple(
            axis for axis, dim in enumerate(grid.across, start=1) if dim not in grid.times
        )
        check_maxima = {
            name: np.fmax.reduce(rows.reshape(-1, *block.plan.across), axis=space_axes)
            for name, rows in values.check_rows.items()
        }
        return Totals(counts, area_sums, check_maxima)
