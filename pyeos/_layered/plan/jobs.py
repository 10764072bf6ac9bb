"""What every job for a block has in common: it fills some variables, a piece at a time."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from typing import ClassVar, NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..checks.checks import Check
from ..integrals.area_means import Averaging
from ..integrals.baseline import Baseline
from .totals import Totals
from .variables import Location, Origin, OutputVariable

NO_SURFACE = (
    "Heights are below the sea surface, whose own height is not in the files, so horizontal "
    "gradients of geopotential lack its slope."
)


class Result(NamedTuple):
    """One block of each variable, in the files' order, and the block's totals."""

    arrays: dict[str, Array]
    totals: Totals


class Job(ABC):
    """Fills some variables, a piece of a block at a time."""

    title: ClassVar[str] = "Ocean state by pyeos"  # How the title of its result starts
    # Whether the vertical dimension is renamed if one of the variables has its name
    renames_vertical: ClassVar[bool] = False
    dtype: str = "f8"
    checks: tuple[Check, ...] = ()
    levels: tuple[float, ...] = ()  # The pressures of the location "levels" [dbar]
    averaging: Averaging | None = None

    @property
    @abstractmethod
    def locations(self) -> Mapping[str, Location]:
        """Where each of its variables lies."""

    @abstractmethod
    def attributes(self) -> dict[str, dict[str, str]]:
        """Return the CF attributes of each variable, area mean and coverage, by its name."""

    @property
    def averaged(self) -> tuple[OutputVariable, ...]:
        """The variables of which it gives area means."""
        return ()

    @property
    def means(self) -> tuple[str, ...]:
        """The names of those area means."""
        return tuple(variable.mean_name for variable in self.averaged)

    @property
    def lacks_surface(self) -> bool:
        """Whether its heights are counted from the sea surface, and not from sea level."""
        return False

    @property
    def comments(self) -> dict[Origin, str]:
        """The comment that a variable gets, by what the variable is measured from."""
        return {"sea_level": NO_SURFACE} if self.lacks_surface else {}

    @abstractmethod
    def compute(
        self, piece: Block, baseline: Baseline | None, counts: Counter[str]
    ) -> Mapping[str, Array]:
        """Return each variable on a piece, and add to any counts.

        Under a mean's name it gives its three terms, and under the key of a check the rows of its
        Agreement. Anything else is for `finish`.
        """

    def finish(self, block: Block, found: dict[str, Array]) -> None:  # noqa: B027
        """Fill the variables that need a whole block."""

    def __call__(self, block: Block, baseline: Baseline | None = None) -> Result:
        (levels, width), plan, counts = block.shape, block.plan, Counter[str]()
        rows = {"interfaces": [levels + 1], "layers": [levels], "levels": [len(self.levels)]}
        found = {
            name: np.empty((*rows.get(location, []), width), self.dtype)
            for name, location in self.locations.items()
        }
        for piece in block.pieces():
            for name, values in self.compute(piece, baseline, counts).items():
                if name not in found:
                    found[name] = np.empty((len(values), width))
                found[name][..., piece.columns] = values
        self.finish(block, found)
        sums = {x: self.averaging.sums(block, found[x]) for x in self.means if self.averaging}
        space = tuple(k for k, dim in enumerate(plan.grid.across, 1) if dim not in plan.grid.times)
        extremes = {
            check.key: np.fmax.reduce(found[check.key].reshape(-1, *plan.across), space)
            for check in self.checks
        }
        arrays = {
            name: plan.in_file_layout(found[name], at != "levels")
            for name, at in self.locations.items()
        }
        return Result(arrays, Totals(counts, sums, extremes))
