"""What every job for a block has in common: it fills some variables, a piece at a time."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from ..._blocks.block import Block
from ..._core import Array
from ..checks.checks import Check
from ..integrals.baseline import Baseline
from ..integrals.means import Averaging

Location = Literal["interfaces", "layers", "columns", "levels"]  # The last are pressure surfaces


class Result(NamedTuple):
    """One block of each variable, in the files' order, and some sums over it."""

    arrays: dict[str, Array]
    counts: Counter[str]
    sums: dict[str, Array]  # For each area mean, at the block's times: those of `Averaging`
    extremes: dict[str, Array]  # For each check, at the block's times: the rows of its Agreement


class Job(ABC):
    """Fills some variables, a piece of a block at a time."""

    dtype: str = "f8"
    checks: tuple[Check, ...] = ()
    levels: tuple[float, ...] = ()  # The pressures of the location "levels" [dbar]
    averaging: Averaging | None = None

    @property
    @abstractmethod
    def locations(self) -> Mapping[str, Location]:
        """Where each of its variables lies."""

    @property
    def means(self) -> tuple[str, ...]:
        """The area means that it gives."""
        return ()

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
            name: plan.as_in_files(found[name], at != "levels")
            for name, at in self.locations.items()
        }
        return Result(arrays, counts, sums, extremes)
